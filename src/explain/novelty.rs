//! Which new axioms each of many goals owes to, at about the cost of deriving them all once.
//!
//! Most consequences of an edit need one new axiom, and a single pass over the inferences finds that
//! for all of them. Only a goal that needs several gets a search of its own.

use std::collections::VecDeque;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::clauses::{HornClauses, Var};
use super::problem::Problem;
use crate::kb::{AxiomId, Id};
use crate::lists::Lists;
use crate::progress::{Progress, Stopped};
use crate::reason::{FactId, Inference, SharedInferences};

/// The new axioms that some derivation of a fact takes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Nothing,
    One(AxiomId),
    /// No derivation with fewer was found.
    Several,
}

impl Need {
    fn and(self, other: Need) -> Need {
        match (self, other) {
            (Need::Nothing, need) | (need, Need::Nothing) => need,
            _ if self == other => self,
            _ => Need::Several,
        }
    }
}

/// For each goal of `graph`, a minimal set of the `new` axioms with which it follows from the
/// others. All sets are sorted, as `new` must be.
pub fn new_axioms_behind(
    graph: &SharedInferences,
    new: &[AxiomId],
    progress: &Progress,
) -> Result<Vec<Vec<AxiomId>>, Stopped> {
    let novelty = Novelty::new(graph, new);
    let behind = |&goal: &FactId| match novelty.needs[goal.index()] {
        Need::Nothing => Ok(Vec::new()),
        Need::One(axiom) => Ok(vec![axiom]),
        Need::Several => {
            progress.check()?;
            let justification = novelty.problem_of(goal).any_justification(progress)?;
            Ok(justification.unwrap_or_default())
        }
    };
    graph.goals.par_iter().map(behind).collect()
}

/// A graph of inferences, with what each fact needs.
struct Novelty<'a> {
    new: &'a [AxiomId],
    by_conclusion: Lists<FactId, &'a Inference>,
    /// By fact.
    needs: Vec<Need>,
}

impl<'a> Novelty<'a> {
    fn new(graph: &'a SharedInferences, new: &'a [AxiomId]) -> Novelty<'a> {
        let concluded = |inference: &'a Inference| (inference.conclusion, inference);
        let pairs: Vec<_> = graph.inferences.iter().map(concluded).collect();
        let mut novelty = Novelty {
            new,
            by_conclusion: Lists::from_pairs(graph.fact_count, &pairs),
            needs: vec![Need::Several; graph.fact_count],
        };
        novelty.settle(graph);
        novelty
    }

    fn new_axiom(&self, inference: &Inference) -> Option<AxiomId> {
        let is_new = |axiom: &AxiomId| self.new.binary_search(axiom).is_ok();
        inference.axiom.filter(is_new)
    }

    /// Derives what needs nothing before anything that needs one axiom.
    fn settle(&mut self, graph: &SharedInferences) {
        let inferences = &graph.inferences;
        let uses = Inference::by_premise(inferences, graph.fact_count);
        let premise_count = |inference: &Inference| inference.premises.len();
        let mut unsettled: Vec<usize> = inferences.iter().map(premise_count).collect();

        let mut ready = VecDeque::new();
        for inference in inferences {
            if inference.premises.is_empty() {
                self.offer(inference, &mut ready);
            }
        }
        while let Some((fact, need)) = ready.pop_front() {
            if self.needs[fact.index()] != Need::Several {
                continue;
            }
            self.needs[fact.index()] = need;
            for &position in &uses[fact] {
                let position = position as usize;
                unsettled[position] -= 1;
                if unsettled[position] == 0 {
                    self.offer(&inferences[position], &mut ready);
                }
            }
        }
    }

    /// Queues the conclusion of `inference`, whose premises are settled.
    fn offer(&self, inference: &Inference, ready: &mut VecDeque<(FactId, Need)>) {
        let own = self.new_axiom(inference).map_or(Need::Nothing, Need::One);
        let premises = inference.premises.iter();
        let need = premises.fold(own, |need, premise| need.and(self.needs[premise.index()]));
        match need {
            Need::Nothing => ready.push_front((inference.conclusion, need)),
            Need::One(_) => ready.push_back((inference.conclusion, need)),
            Need::Several => {}
        }
    }

    fn open_premises(&self, inference: &'a Inference) -> impl Iterator<Item = FactId> {
        let premises = inference.premises.iter().copied();
        premises.filter(|premise| self.needs[premise.index()] != Need::Nothing)
    }

    /// The inferences below `goal`, down to the facts that need nothing.
    fn problem_of(&self, goal: FactId) -> Problem {
        let mut facts = vec![goal];
        let mut positions = FxHashMap::from_iter([(goal, 0)]);
        let mut inferences: Vec<&Inference> = Vec::new();
        let mut next = 0;
        while let Some(&fact) = facts.get(next) {
            next += 1;
            for &inference in &self.by_conclusion[fact] {
                inferences.push(inference);
                for premise in self.open_premises(inference) {
                    positions.entry(premise).or_insert_with(|| {
                        facts.push(premise);
                        facts.len() - 1
                    });
                }
            }
        }

        let cited = inferences.iter().filter_map(|&it| self.new_axiom(it));
        let mut axioms: Vec<AxiomId> = cited.collect();
        axioms.sort_unstable();
        axioms.dedup();

        let mut clauses = HornClauses::new(axioms.len());
        let mut vars = vec![clauses.goal()];
        vars.extend(facts[1..].iter().map(|_| clauses.add_fact()));
        let var = |fact: FactId| vars[positions[&fact]];
        for inference in inferences {
            let axiom = inference
                .axiom
                .and_then(|it| axioms.binary_search(&it).ok());
            let premises = self.open_premises(inference).map(var);
            clauses.add(
                var(inference.conclusion),
                premises.chain(axiom.map(Var::new)),
            );
        }
        Problem::of_clauses(axioms, clauses)
    }
}
