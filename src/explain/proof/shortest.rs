//! A derivation with the fewest inferences, by Knuth's generalisation of Dijkstra's algorithm.
//!
//! The cost of an inference is one more than the costs of its premises together, and that of a fact
//! is that of its cheapest inference. Facts are settled from the cheapest on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::kb::{AxiomId, Id};
use crate::reason::{FactId, Inference, InferenceGraph};

/// The inferences that derive the goal with no axioms but `axioms`, each after those of its
/// premises; None if there are none.
pub fn derivation<'g>(graph: &'g InferenceGraph, axioms: &[AxiomId]) -> Option<Vec<&'g Inference>> {
    let mut cheapest = cheapest_inferences(graph, axioms);

    let mut derivation = Vec::new();
    // Each with the number of its premises that have been visited.
    let mut open = vec![(cheapest[FactId::GOAL.index()]?, 0)];
    while let Some((inference, visited)) = open.pop() {
        let Some(premise) = inference.premises.get(visited) else {
            derivation.push(inference);
            continue;
        };
        open.push((inference, visited + 1));
        // Taking it out has a shared premise derived only once.
        if let Some(above) = cheapest[premise.index()].take() {
            open.push((above, 0));
        }
    }
    Some(derivation)
}

/// An inference whose premises are being settled.
struct Costing {
    unsettled_premises: usize,
    cost_so_far: u64,
}

/// By fact, its cheapest inference. It stops at the goal, so dearer facts have none.
fn cheapest_inferences<'g>(
    graph: &'g InferenceGraph,
    axioms: &[AxiomId],
) -> Vec<Option<&'g Inference>> {
    let axioms: FxHashSet<AxiomId> = axioms.iter().copied().collect();
    let is_usable = |inference: &Inference| inference.axiom.is_none_or(|own| axioms.contains(&own));
    let uses = Inference::by_premise(&graph.inferences, graph.fact_count);

    let mut costings = Vec::with_capacity(graph.inferences.len());
    let mut ready = BinaryHeap::new();
    for (inference, position) in graph.inferences.iter().zip(0u32..) {
        costings.push(Costing {
            unsettled_premises: inference.premises.len(),
            cost_so_far: 1,
        });
        if inference.premises.is_empty() && is_usable(inference) {
            ready.push(Reverse((1, position)));
        }
    }

    let mut cheapest = vec![None; graph.fact_count];
    while cheapest[FactId::GOAL.index()].is_none()
        && let Some(Reverse((cost, position))) = ready.pop()
    {
        let inference = &graph.inferences[position as usize];
        let fact = inference.conclusion;
        if cheapest[fact.index()].is_some() {
            continue;
        }
        cheapest[fact.index()] = Some(inference);

        for &user in &uses[fact] {
            let costing = &mut costings[user as usize];
            costing.unsettled_premises -= 1;
            costing.cost_so_far = costing.cost_so_far.saturating_add(cost);
            if costing.unsettled_premises == 0 && is_usable(&graph.inferences[user as usize]) {
                ready.push(Reverse((costing.cost_so_far, user)));
            }
        }
    }
    cheapest
}
