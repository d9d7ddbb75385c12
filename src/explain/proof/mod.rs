//! The [`shortest`] derivation within one justification, retold as steps between axioms.
//!
//! A calculus derives many facts that mean nothing to a user. Those get no step: what they rest on
//! goes to the steps that use them. Steps that would add little are then [merged](merging).
//!
//! A [`Proof`] is a graph. Its [`Outline`] is the tree in which it is read.

mod idle;
mod merging;
mod outline;
mod shortest;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::outline::{Outline, ProofEntry, ProofSubject};
use crate::kb::{Axiom, AxiomId, ExprId, Kb};
use crate::reason::{FactId, InferenceGraph};

/// One line of a proof: its conclusion follows from its premises and its axioms.
#[derive(Clone, Debug)]
pub struct ProofStep {
    pub conclusion: Axiom,
    /// The positions of earlier steps.
    pub premises: Vec<usize>,
    /// The written axioms used, in the order they apply.
    pub axioms: Vec<AxiomId>,
}

/// How the goal follows from one justification.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    /// Each step comes after its premises. Only those that `root` leads to belong to the proof.
    pub steps: Vec<ProofStep>,
    /// The position of the step that concludes the goal.
    pub root: usize,
    /// For each axiom, the conjuncts that the proof has no use for.
    pub idle: FxHashMap<AxiomId, FxHashSet<ExprId>>,
}

impl Proof {
    /// None if the goal does not follow from `justification`. Expressions for the steps are added
    /// to `kb`.
    pub fn new(kb: &mut Kb, graph: &InferenceGraph, justification: &[AxiomId]) -> Option<Proof> {
        let derivation = shortest::derivation(graph, justification)?;
        let mut proof = Proof {
            idle: idle::conjuncts(kb, graph, &derivation),
            ..Proof::default()
        };

        let mut citations: FxHashMap<FactId, Citations> = FxHashMap::default();
        let mut step_of: FxHashMap<Axiom, usize> = FxHashMap::default();
        for inference in derivation {
            let mut cited = Citations::default();
            for premise in &inference.premises {
                cited.include(&citations[premise]);
            }
            extend_distinct(&mut cited.axioms, inference.axiom.as_slice());

            if let Some(conclusion) = graph.wording.statement(inference.conclusion, kb) {
                let step = *step_of.entry(conclusion.clone()).or_insert_with(|| {
                    let step = ProofStep {
                        conclusion,
                        premises: cited.steps,
                        axioms: cited.axioms,
                    };
                    merging::add(&mut proof.steps, step, kb)
                });
                // The goal is derived last.
                proof.root = step;
                cited = Citations::of_step(step);
            }
            citations.insert(inference.conclusion, cited);
        }

        Some(proof)
    }
}

/// What a step cites for having a fact as a premise: the fact's own step if it has one, or else all
/// that the fact rests on.
#[derive(Default)]
struct Citations {
    steps: Vec<usize>,
    axioms: Vec<AxiomId>,
}

impl Citations {
    fn of_step(step: usize) -> Citations {
        Citations {
            steps: vec![step],
            axioms: Vec::new(),
        }
    }

    fn include(&mut self, other: &Citations) {
        extend_distinct(&mut self.steps, &other.steps);
        extend_distinct(&mut self.axioms, &other.axioms);
    }
}

fn extend_distinct<T: Copy + PartialEq>(list: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !list.contains(item) {
            list.push(*item);
        }
    }
}
