//! Stated axioms that follow from the rest.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::explanation::some_justifications;
use super::{Algorithm, Debugger, Edit, Logic, Question};
use crate::kb::{Axiom, AxiomId};
use crate::progress::{Progress, Stopped};
use crate::reason::{Consistency, Pruning, RedundantAxiom};

/// A test of one axiom alone costs a module and a saturation. More than so many are not begun.
const MOST_SINGLE_TESTS: usize = 2000;

/// Axioms that can all be removed together without changing any entailment. Unless some were
/// passed over, no further one could join them.
///
/// Imports and tables are not the user's to edit, so their axioms are never among these.
#[derive(Clone, Debug, Default)]
pub struct Redundancy {
    /// Sorted. What each follows from is not removed.
    pub axioms: Vec<RedundantAxiom>,
    /// How many were passed over because they mention an unsatisfiable class. Anything follows of
    /// such a class, but only until it is mended.
    pub about_unsatisfiable: usize,
    /// How many were passed over because there is no quick test for their kind, and they are many.
    pub untested: usize,
    /// There were too many to test beyond EL, so only what follows in EL was found.
    pub is_within_el: bool,
}

impl Redundancy {
    /// None for an inconsistent knowledge base, in which nearly everything is redundant.
    pub fn find(debugger: &Debugger, progress: &Progress) -> Result<Option<Redundancy>, Stopped> {
        if !debugger.consistency(progress)?.holds() {
            return Ok(None);
        }
        let mut found = Redundancy::default();
        let mut candidates = found.candidates(debugger, progress)?;

        // What follows in EL follows in any logic, and there it is quick to find.
        let in_el = debugger.in_logic(Logic::El);
        let Pruning {
            redundant,
            mut undecided,
            mut unscreened,
        } = in_el.calculus.prune(&candidates, progress)?;
        found.axioms = redundant;
        if unscreened.len() > MOST_SINGLE_TESTS {
            found.untested = unscreened.len();
            unscreened.clear();
        }
        undecided.extend(unscreened);
        let mut reduced = found.test_singly(&in_el, undecided, progress)?;

        if debugger.logic != Logic::El && !in_el.gaps().is_empty() {
            candidates.retain(|&axiom| !reduced.is_off(axiom));
            found.is_within_el = candidates.len() > MOST_SINGLE_TESTS;
            if !found.is_within_el {
                reduced = found.test_singly(debugger, candidates, progress)?;
            }
        }

        found.axioms.sort_by_key(|redundant| redundant.axiom);
        found.complete_reasons(&reduced, progress)?;
        Ok(Some(found))
    }

    pub fn ids(&self) -> Vec<AxiomId> {
        self.axioms.iter().map(|own| own.axiom).collect()
    }

    fn candidates(
        &mut self,
        debugger: &Debugger,
        progress: &Progress,
    ) -> Result<Vec<AxiomId>, Stopped> {
        let kb = debugger.kb();
        let mut candidates = debugger.axioms();
        candidates.retain(|&axiom| {
            kb.origins(axiom).all(|origin| {
                let source = debugger.loaded().source(origin.file);
                source.is_some_and(|source| !source.is_import)
            })
        });

        let classes = debugger.classes(progress)?;
        let editable = candidates.len();
        candidates.retain(|&axiom| {
            let mut is_sound = true;
            kb.axiom_names(&kb[axiom], &mut |name| {
                is_sound &= !classes.is_unsatisfiable(name);
            });
            is_sound
        });
        self.about_unsatisfiable = editable - candidates.len();
        Ok(candidates)
    }

    /// Takes in each of `candidates` that follows without itself and all that is taken in by then.
    /// Returns `debugger` without all those.
    fn test_singly(
        &mut self,
        debugger: &Debugger,
        mut candidates: Vec<AxiomId>,
        progress: &Progress,
    ) -> Result<Debugger, Stopped> {
        let kb = debugger.kb();
        let (mut reduced, _) = debugger.unclassified(&Edit::Remove(self.ids()));
        candidates.retain(|&axiom| !debugger.ignores(kb, &kb[axiom]));

        // What does not follow now will not follow from less, so this much can be done in parallel.
        progress.begin("Testing axioms one by one", candidates.len());
        let test = |&axiom: &AxiomId| {
            progress.advance(1);
            Ok((
                axiom,
                without_if_it_follows(&reduced, axiom, progress)?.is_some(),
            ))
        };
        let mut tested: Vec<_> = candidates.par_iter().map(test).collect::<Result<_, _>>()?;
        tested.retain(|&(_, follows)| follows);

        // Of several that imply each other, a definition stays rather than a link, or else the first.
        tested
            .sort_by_key(|&(axiom, _)| (matches!(kb[axiom], Axiom::Equivalent(_)), Reverse(axiom)));
        for (axiom, _) in tested {
            if let Some(without) = without_if_it_follows(&reduced, axiom, progress)? {
                reduced = without;
                let because = Vec::new();
                self.axioms.push(RedundantAxiom { axiom, because });
            }
        }
        Ok(reduced)
    }

    /// Gives a justification in `reduced` to each axiom that has none there yet.
    fn complete_reasons(&mut self, reduced: &Debugger, progress: &Progress) -> Result<(), Stopped> {
        let removed: FxHashSet<AxiomId> = self.ids().into_iter().collect();
        self.axioms.par_iter_mut().try_for_each(|redundant| {
            let because = &mut redundant.because;
            if because.is_empty() || because.iter().any(|reason| removed.contains(reason)) {
                let question = Question::stated(reduced, redundant.axiom);
                *because =
                    some_justifications(reduced, &question, 1, Algorithm::Hst, progress)?.concat();
            }
            progress.check()
        })
    }
}

/// `state` must be consistent.
fn without_if_it_follows(
    state: &Debugger,
    axiom: AxiomId,
    progress: &Progress,
) -> Result<Option<Debugger>, Stopped> {
    let kb = state.kb();
    let (without, _) = state.unclassified(&Edit::Remove(vec![axiom]));
    let consistency = without.caches.consistency.get_or_init(Consistency::default);
    let questions = std::slice::from_ref(&kb[axiom]);
    let verdicts = without
        .calculus
        .entails(kb, questions, consistency, progress)?;
    Ok(verdicts[0].then_some(without))
}
