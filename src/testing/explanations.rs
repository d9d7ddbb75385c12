//! Checks of an explanation against all of its justifications, as trying every subset gave them.

use std::collections::BTreeSet;

use super::unwatched;
use crate::debugger::{Explanation, Justification, Limits, Narrowing, Outline, ProofEntry};
use crate::kb::AxiomId;

/// What is said to be in every justification is, and narrowing by any one or two of their axioms
/// gives exactly the justifications that it should.
pub fn check_overview(explanation: &Explanation, justifications: &[Vec<AxiomId>]) {
    let only_one = Limits {
        count: Some(1),
        ..Limits::default()
    };
    let found = explanation.justifications(only_one, &unwatched());
    let necessary = explanation.necessary(&found, &unwatched()).unwrap();
    assert_eq!(necessary, in_all(justifications));

    let mut choices = Vec::new();
    for axiom in BTreeSet::from_iter(justifications.concat()) {
        choices.push([Narrowing::With(axiom), Narrowing::Without(axiom)]);
    }
    check_narrowed(explanation, &[], justifications);
    for (position, &ways) in choices.iter().enumerate() {
        for first in ways {
            check_narrowed(explanation, &[first], justifications);
            for &second in choices.get(position + 1).into_iter().flatten() {
                check_narrowed(explanation, &[first, second], justifications);
            }
        }
    }
}

fn check_narrowed(explanation: &Explanation, narrowings: &[Narrowing], all: &[Vec<AxiomId>]) {
    let mut expected = all.to_vec();
    for narrowing in narrowings {
        match narrowing {
            Narrowing::With(axiom) => expected.retain(|set| set.contains(axiom)),
            Narrowing::Without(axiom) => expected.retain(|set| !set.contains(axiom)),
        }
    }
    expected.sort();

    let narrowed = explanation.narrowed(narrowings);
    let search = narrowed.justifications(&unwatched());
    let mut sets: Vec<_> = search.map(Result::unwrap).collect();
    sets.sort();
    assert_eq!(sets, expected, "{narrowings:?}");

    let Some(any) = sets.first() else {
        return;
    };
    let necessary = narrowed.necessary(any, &unwatched()).unwrap();
    let shared = in_all(&sets);
    if narrowings.iter().any(|by| matches!(by, Narrowing::With(_))) {
        assert!(necessary.iter().all(|axiom| shared.contains(axiom)));
    } else {
        assert_eq!(necessary, shared, "{narrowings:?}");
    }
}

fn in_all(sets: &[Vec<AxiomId>]) -> Vec<AxiomId> {
    let mut shared = sets[0].clone();
    shared.retain(|axiom| sets.iter().all(|set| set.contains(axiom)));
    shared
}

/// The outline of the proof has every step with all its premises, and so every axiom; and a step
/// that is said to be shown above is.
pub fn check_outline(read: &Justification) {
    let proof = read.proof.as_ref().expect("a justification has a proof");
    let outline = Outline::new(&read.kb, proof);
    let step_at = |position: usize| outline.nodes[position].entry.step();

    let mut axioms = BTreeSet::new();
    for (position, node) in outline.nodes.iter().enumerate() {
        let mut grounds: BTreeSet<usize> = outline.children(position).filter_map(step_at).collect();
        let step = match node.entry {
            ProofEntry::Axiom(_) => continue,
            ProofEntry::Chain(step) => {
                assert_eq!(
                    outline.children(position).last().and_then(step_at),
                    Some(step)
                );
                continue;
            }
            ProofEntry::Repeat(step) => {
                assert!(outline.proof_of(step).is_some_and(|above| above < position));
                continue;
            }
            ProofEntry::Link(step) => {
                let siblings = outline.children(node.parent.unwrap());
                let before = siblings.take_while(|&sibling| sibling < position).last();
                grounds.extend(before.and_then(step_at));
                step
            }
            ProofEntry::Step(step) => step,
        };
        let step = &proof.steps[step];
        assert_eq!(grounds, step.premises.iter().copied().collect());
        axioms.extend(step.axioms.iter().copied());
    }
    assert_eq!(
        axioms,
        read.order.iter().map(|placed| placed.axiom).collect()
    );
}
