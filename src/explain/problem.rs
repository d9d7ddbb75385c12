//! Whether the goal follows from some of the axioms, and how to shrink those to one justification.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{HornClauses, Var};
use super::propagation::{IndexedClauses, Propagator};
use crate::kb::{AxiomId, Id};
use crate::progress::{Progress, Stopped};
use crate::reason::{Evidence, FactId, InferenceGraph};

/// A pinpointing problem: a goal, and the axioms that may be taken out to see if it still follows.
///
/// With evidence for several goals, the goal is that any of them holds, so a repair ends them all.
/// The goal is monotone: what follows from some axioms follows from more.
pub struct Problem {
    /// The axioms that may be taken out, by their variables.
    refutable: Vec<AxiomId>,
    protected: Vec<AxiomId>,
    /// The inverse of `refutable`.
    vars: FxHashMap<AxiomId, Var>,
    /// The inferences of all evidence that shows any.
    indexed: IndexedClauses,
    evidence: Vec<Arc<Evidence>>,
}

/// Whether an axiom is there when the goal is tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presence {
    /// It may be taken out.
    Refutable,
    Always,
    Never,
}

impl Problem {
    /// Protected axioms are always there, so they are in no justification and no repair.
    pub fn new(evidence: &[Arc<Evidence>], is_protected: impl Fn(AxiomId) -> bool) -> Problem {
        Problem::of(evidence, |axiom| {
            if is_protected(axiom) {
                Presence::Always
            } else {
                Presence::Refutable
            }
        })
    }

    /// A problem on the same evidence.
    pub(super) fn with_presence(&self, presence: impl Fn(AxiomId) -> Presence) -> Problem {
        Problem::of(&self.evidence, presence)
    }

    fn of(evidence: &[Arc<Evidence>], presence: impl Fn(AxiomId) -> Presence) -> Problem {
        let axioms = CitedAxioms::new(evidence, presence);

        let mut clauses = HornClauses::new(axioms.refutable.len());
        for evidence in evidence {
            if let Evidence::Inferences(graph) = &**evidence {
                add_inferences(&mut clauses, graph, &axioms);
            }
        }

        Problem {
            refutable: axioms.refutable,
            protected: axioms.protected.into_iter().collect(),
            vars: axioms.vars,
            indexed: IndexedClauses::new(clauses),
            evidence: evidence.to_vec(),
        }
    }

    /// The first variables of `clauses` stand for `axioms`.
    pub(super) fn of_clauses(axioms: Vec<AxiomId>, clauses: HornClauses) -> Problem {
        Problem {
            vars: axioms.iter().copied().zip((0..).map(Var::new)).collect(),
            refutable: axioms,
            protected: Vec::new(),
            indexed: IndexedClauses::new(clauses),
            evidence: Vec::new(),
        }
    }

    pub(super) fn any_justification(
        &self,
        progress: &Progress,
    ) -> Result<Option<Vec<AxiomId>>, Stopped> {
        let all: Vec<Var> = (0..self.axiom_count()).map(Var::new).collect();
        let justification = self.justify(&all, &mut Propagator::default(), progress)?;
        Ok(justification.map(|vars| self.axiom_ids(&vars)))
    }

    /// What the clauses and their index take.
    pub(super) fn bytes(&self) -> usize {
        self.indexed.bytes()
    }

    pub fn holds_without(&self, removed: &[AxiomId], progress: &Progress) -> Result<bool, Stopped> {
        let kept: Vec<Var> = (0..self.axiom_count())
            .map(Var::new)
            .filter(|&var| !removed.contains(&self.axiom(var)))
            .collect();
        let support = self.support(&kept, &mut Propagator::default(), progress)?;
        Ok(support.is_some())
    }

    pub(super) fn follows_from(
        &self,
        axioms: &[AxiomId],
        propagation: &mut Propagator,
        progress: &Progress,
    ) -> Result<bool, Stopped> {
        let support = self.support(&self.vars(axioms), propagation, progress)?;
        Ok(support.is_some())
    }

    /// Those of `suspects` that are in every justification, sorted. The goal must follow.
    ///
    /// An axiom is in every one exactly if the goal does not follow from all the others. So this
    /// takes at most one test for each suspect, however many justifications there are.
    pub fn necessary(
        &self,
        suspects: &[AxiomId],
        progress: &Progress,
    ) -> Result<Vec<AxiomId>, Stopped> {
        let all: Vec<Var> = (0..self.axiom_count()).map(Var::new).collect();
        let mut propagation = Propagator::default();
        let essential = self.essential(&all, &mut propagation);

        let mut necessary = Vec::new();
        let mut suspects = self.vars(suspects);
        while let Some(axiom) = suspects.pop() {
            if essential.contains(axiom.index()) {
                necessary.push(axiom);
                continue;
            }
            progress.check()?;
            let others = [&all[..axiom.index()], &all[axiom.index() + 1..]].concat();
            match self.support(&others, &mut propagation, progress)? {
                Some(support) => suspects.retain(|var| support.binary_search(var).is_ok()),
                None => necessary.push(axiom),
            }
        }
        Ok(self.axiom_ids(&necessary))
    }

    /// Some of `axioms` that are plainly in every support among them. These need no test, which
    /// keeps a long chain from costing the square of its length.
    fn essential(&self, axioms: &[Var], propagation: &mut Propagator) -> FixedBitSet {
        if self.is_glass_box() {
            propagation.essential(&self.indexed, axioms)
        } else {
            FixedBitSet::new()
        }
    }

    /// One justification among `axioms`; None if they have none. Both are sorted.
    ///
    /// Each axiom in turn is left out, and stays out if the goal still follows: the linear
    /// extraction of Suntisrivaraporn's Algorithm 7. Here a success also drops every other axiom
    /// that the new derivation does not use, and a run of successes goes on in ever longer strides.
    pub(super) fn justify(
        &self,
        axioms: &[Var],
        propagation: &mut Propagator,
        progress: &Progress,
    ) -> Result<Option<Vec<Var>>, Stopped> {
        let Some(mut candidates) = self.support(axioms, propagation, progress)? else {
            return Ok(None);
        };
        let essential = self.essential(&candidates, propagation);

        // The first `needed` candidates are in every support, so sorted order keeps them in front.
        let mut needed = 0;
        let mut dropped_in_a_row = 0;
        while let Some(&axiom) = candidates.get(needed) {
            if essential.contains(axiom.index()) {
                needed += 1;
                continue;
            }
            progress.check()?;
            let stride = (dropped_in_a_row / 2).clamp(1, candidates.len() - needed);
            let others = [&candidates[..needed], &candidates[needed + stride..]].concat();
            if let Some(smaller) = self.support(&others, propagation, progress)? {
                candidates = smaller;
                dropped_in_a_row += stride;
            } else {
                dropped_in_a_row = 0;
                if stride == 1 {
                    needed += 1;
                }
            }
        }
        Ok(Some(candidates))
    }

    /// Some of `axioms` from which the goal follows, not always minimal; None if it does not
    /// follow.
    fn support(
        &self,
        axioms: &[Var],
        propagation: &mut Propagator,
        progress: &Progress,
    ) -> Result<Option<Vec<Var>>, Stopped> {
        if let Some(support) = propagation.support(&self.indexed, axioms) {
            return Ok(Some(support));
        }

        for evidence in &self.evidence {
            let Evidence::BlackBox(black_box) = &**evidence else {
                continue;
            };
            let mut present = self.axiom_ids(axioms);
            present.extend(&self.protected);
            present.retain(|axiom| black_box.axioms().binary_search(axiom).is_ok());
            present.sort_unstable();
            if let Some(support) = black_box.support(&present, progress)? {
                let is_used = |&var: &Var| support.binary_search(&self.axiom(var)).is_ok();
                return Ok(Some(axioms.iter().copied().filter(is_used).collect()));
            }
        }
        Ok(None)
    }

    /// Whether all evidence shows its inferences, so that the clauses say all there is.
    pub(super) fn is_glass_box(&self) -> bool {
        self.evidence
            .iter()
            .all(|evidence| matches!(**evidence, Evidence::Inferences(_)))
    }

    pub(super) fn clauses(&self) -> &HornClauses {
        &self.indexed.clauses
    }

    /// How many axioms may be taken out. They are the first variables.
    pub(super) fn axiom_count(&self) -> usize {
        self.refutable.len()
    }

    pub(super) fn axiom(&self, var: Var) -> AxiomId {
        self.refutable[var.index()]
    }

    /// The variables of those of `axioms` that may be taken out, sorted.
    pub(super) fn vars(&self, axioms: &[AxiomId]) -> Vec<Var> {
        let known = axioms.iter().filter_map(|axiom| self.vars.get(axiom));
        let mut vars: Vec<Var> = known.copied().collect();
        vars.sort_unstable();
        vars
    }

    /// The axioms that `vars` stand for, sorted.
    pub(super) fn axiom_ids(&self, vars: &[Var]) -> Vec<AxiomId> {
        let mut axioms: Vec<AxiomId> = vars.iter().map(|&var| self.axiom(var)).collect();
        axioms.sort_unstable();
        axioms
    }
}

/// The axioms that the evidence mentions, the refutable ones in the order in which it first does.
#[derive(Default)]
struct CitedAxioms {
    refutable: Vec<AxiomId>,
    /// They are left out of the clauses, as if they were true.
    protected: FxHashSet<AxiomId>,
    vars: FxHashMap<AxiomId, Var>,
}

impl CitedAxioms {
    fn new(evidence: &[Arc<Evidence>], presence: impl Fn(AxiomId) -> Presence) -> CitedAxioms {
        let mut axioms = CitedAxioms::default();
        for axiom in evidence.iter().flat_map(|evidence| evidence.axioms()) {
            if axioms.vars.contains_key(&axiom) || axioms.protected.contains(&axiom) {
                continue;
            }
            match presence(axiom) {
                Presence::Refutable => {
                    axioms.vars.insert(axiom, Var::new(axioms.refutable.len()));
                    axioms.refutable.push(axiom);
                }
                Presence::Always => _ = axioms.protected.insert(axiom),
                Presence::Never => {}
            }
        }
        axioms
    }
}

/// Adds a clause for each inference whose axiom can be there. Graphs share the axioms and the goal,
/// but no other fact.
fn add_inferences(clauses: &mut HornClauses, graph: &InferenceGraph, axioms: &CitedAxioms) {
    let mut fact_vars = Vec::with_capacity(graph.fact_count);
    for fact in (0..graph.fact_count).map(FactId::new) {
        fact_vars.push(if fact == FactId::GOAL {
            clauses.goal()
        } else {
            clauses.add_fact()
        });
    }

    for inference in &graph.inferences {
        let head = fact_vars[inference.conclusion.index()];
        let premises = inference
            .premises
            .iter()
            .map(|fact| fact_vars[fact.index()]);
        let axiom = match inference.axiom {
            Some(axiom) if let Some(&var) = axioms.vars.get(&axiom) => Some(var),
            Some(axiom) if !axioms.protected.contains(&axiom) => continue,
            _ => None,
        };
        clauses.add(head, premises.chain(axiom));
    }
}
