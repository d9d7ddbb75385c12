//! The axioms of one derivation of a subsumption.
//!
//! [`trace`](super::trace) lists every inference, from which all justifications can be had. This
//! follows only the first that each conclusion has, which is quick enough for thousands of goals.
//! The axioms that it gives are enough, but one of them may be spare.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Atom, Context, Index, Relation};
use super::saturation::{Conclusion, Derivation, Premise, Saturation, Scratch};
use crate::kb::AxiomId;

/// Finds supports in one saturation, and keeps the contexts that it has replayed.
pub struct SupportFinder<'a> {
    index: &'a Index,
    saturation: &'a Saturation,
    first_derivations: FxHashMap<Context, FxHashMap<Conclusion, Derivation>>,
    scratch: Scratch,
}

/// A step of the walk down from a goal.
enum Walk {
    Enter(Premise),
    Leave(Premise),
}

impl<'a> SupportFinder<'a> {
    pub fn new(index: &'a Index, saturation: &'a Saturation) -> SupportFinder<'a> {
        SupportFinder {
            index,
            saturation,
            first_derivations: FxHashMap::default(),
            scratch: Scratch::default(),
        }
    }

    /// From the subclass on. None if a subsumption does not hold, and also where the first
    /// derivations of contexts that link to each other lead in a circle.
    pub fn support(&mut self, subsumptions: &[(Context, Atom)]) -> Option<Vec<AxiomId>> {
        let goals = subsumptions.iter().rev();
        let mut walk: Vec<Walk> = goals
            .map(|&(context, atom)| Walk::Enter(Premise::subsumer(context, atom)))
            .collect();
        let mut open = FxHashSet::default();
        let mut done = FxHashSet::default();
        let mut axioms = Vec::new();

        while let Some(step) = walk.pop() {
            match step {
                Walk::Enter(premise) if premise.is_trivial() || done.contains(&premise) => {}
                Walk::Enter(Premise::SubRelation(sub, sup)) => {
                    axioms.extend(self.inclusions_between(sub, sup)?);
                }
                Walk::Enter(premise @ Premise::Derived(context, conclusion)) => {
                    if !open.insert(premise) {
                        return None;
                    }
                    walk.push(Walk::Leave(premise));
                    let derivation = self.first_derivation(context, conclusion)?;
                    let premises = derivation.premises(self.index, context);
                    walk.extend(premises.into_iter().rev().map(Walk::Enter));
                }
                Walk::Leave(premise) => {
                    done.insert(premise);
                    if let Premise::Derived(context, conclusion) = premise {
                        let derivation = self.first_derivation(context, conclusion)?;
                        axioms.extend(derivation.axiom(self.index));
                    }
                }
            }
        }

        let mut seen = FxHashSet::default();
        axioms.retain(|&axiom| seen.insert(axiom));
        Some(axioms)
    }

    fn first_derivation(&mut self, context: Context, conclusion: Conclusion) -> Option<Derivation> {
        let known = self.first_derivations.entry(context).or_insert_with(|| {
            let log = self
                .saturation
                .replay(self.index, context, &mut self.scratch);
            // The last to be inserted stays.
            log.into_iter().rev().collect()
        });
        known.get(&conclusion).copied()
    }

    /// The axioms on a shortest way up from `sub` to `sup`.
    fn inclusions_between(&self, sub: Relation, sup: Relation) -> Option<Vec<AxiomId>> {
        let mut ways = VecDeque::from([(sub, Vec::new())]);
        let mut seen = FxHashSet::from_iter([sub]);
        while let Some((relation, axioms)) = ways.pop_front() {
            if relation == sup {
                return Some(axioms);
            }
            for &(next, inclusion) in &self.index.roles.direct_supers[relation] {
                if seen.insert(next) {
                    let further = axioms.iter().copied().chain(inclusion.axiom());
                    ways.push_back((next, further.collect()));
                }
            }
        }
        None
    }
}
