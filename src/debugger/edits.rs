//! What-if: states with axioms switched off or added, reclassified only where that can matter.

use std::sync::Arc;

use super::{Debugger, Limitation, Question, Refusal, Taxonomy};
use crate::kb::{AxiomId, File, FileId, Id, Kb, Kind, Origin};
use crate::progress::{Progress, Stopped};
use crate::time::Clock;

/// A change from one state to the next. No file is touched.
#[derive(Clone, Debug)]
pub enum Edit {
    Remove(Vec<AxiomId>),
    Restore(Vec<AxiomId>),
    /// Trial axioms.
    Add(Vec<Question>),
}

/// Stands where a file name would, for an axiom that was typed.
const TRIAL: &str = "(trial)";

impl Debugger {
    pub fn is_trial(&self, axiom: AxiomId) -> bool {
        axiom.index() >= self.loaded().kb.axiom_ids().len()
    }

    /// The loaded axioms that are switched off, sorted.
    pub fn removed(&self) -> Vec<AxiomId> {
        let off = self.theory.off().iter().copied();
        let mut removed: Vec<AxiomId> = off.filter(|&axiom| !self.is_trial(axiom)).collect();
        removed.sort_unstable();
        removed
    }

    /// The trial axioms that are switched on.
    pub fn added(&self) -> Vec<AxiomId> {
        let loaded_count = self.loaded().kb.axiom_ids().len();
        let trials = self.kb().axiom_ids().skip(loaded_count);
        trials.filter(|&axiom| !self.is_off(axiom)).collect()
    }

    /// The id here of what is `axiom` in `from`, if it is stated here too.
    pub fn find_axiom(&self, from: &Kb, axiom: AxiomId) -> Option<AxiomId> {
        let Question { kb, axiom } = Question::adopt(self, from, &from[axiom]);
        kb.find_axiom(&axiom)
    }

    /// The state after `edit`. If this one is classified, so is that.
    pub fn edited(&self, edit: &Edit, progress: &Progress) -> Result<Debugger, Stopped> {
        let (edited, changed) = self.unclassified(edit);
        if let Some(classes) = self.caches.classes.get() {
            if let Some(updated) = reclassify(self, &edited, classes, &changed, progress)? {
                edited.caches.classes.get_or_init(|| updated);
            }
            edited.classes(progress)?;
        }
        Ok(edited)
    }

    /// This state, with those edits of `other` that still mean something here.
    pub fn with_edits_of(
        &self,
        other: &Debugger,
        progress: &Progress,
    ) -> Result<Debugger, Stopped> {
        let from = other.kb();
        let find = |axiom| self.find_axiom(from, axiom);
        let removed: Vec<AxiomId> = other.removed().into_iter().filter_map(find).collect();
        let adopt = |axiom| Question::adopt(self, from, &from[axiom]);
        let added: Vec<Question> = other.added().into_iter().map(adopt).collect();

        let mut state = self.clone();
        if !removed.is_empty() {
            state = state.edited(&Edit::Remove(removed), progress)?;
        }
        if !added.is_empty() {
            state = state.edited(&Edit::Add(added), progress)?;
        }
        Ok(state)
    }

    /// The state after `edit` with nothing cached, and the axioms that the edit touches.
    pub fn unclassified(&self, edit: &Edit) -> (Debugger, Vec<AxiomId>) {
        let mut kb = self.kb().clone();
        let changed = match edit {
            Edit::Remove(axioms) | Edit::Restore(axioms) => axioms.clone(),
            Edit::Add(trials) => trials
                .iter()
                .map(|trial| add(Arc::make_mut(&mut kb), trial))
                .collect(),
        };
        let mut off = self.theory.off().clone();
        match edit {
            Edit::Remove(_) => off.extend(&changed),
            Edit::Restore(_) | Edit::Add(_) => off.retain(|axiom| !changed.contains(axiom)),
        }
        let theory = self.theory.edited(kb, off);
        (
            Debugger::new(self.files.clone(), Arc::new(theory), self.logic),
            changed,
        )
    }

    /// Fails if `edit`, which was typed as `text`, brings in an axiom that the calculus refuses.
    pub(super) fn admit(&self, edit: &Edit, text: &str) -> Result<(), Refusal> {
        let (edited, _) = self.unclassified(edit);
        match edited.refusal_since(self) {
            Some(limitation) => Err(Refusal::Typed {
                text: text.into(),
                limitation,
            }),
            None => Ok(()),
        }
    }

    /// Why the calculus refuses an axiom here that it did not refuse in `earlier`.
    pub(super) fn refusal_since(&self, earlier: &Debugger) -> Option<Limitation> {
        let known = earlier.calculus.refusals();
        let mut refusals = self.calculus.refusals().into_iter();
        refusals
            .find(|gap| !known.contains(gap))
            .map(|gap| gap.limitation)
    }
}

/// A class keeps its place unless its module holds a changed axiom, so only the others are
/// classified again. None if everything may have changed.
fn reclassify(
    before: &Debugger,
    after: &Debugger,
    old: &Taxonomy,
    changed: &[AxiomId],
    progress: &Progress,
) -> Result<Option<Taxonomy>, Stopped> {
    if !before.consistency(progress)?.holds() || !after.consistency(progress)?.holds() {
        return Ok(None);
    }
    let kb = after.kb();
    let Some(mut moved) = after.calculus.dependents(changed) else {
        return Ok(None);
    };
    for &axiom in changed {
        kb.axiom_names(&kb[axiom], &mut |name| {
            if !old.contains(name) {
                moved.push(name);
            }
        });
    }
    moved.retain(|&name| kb.names.is(name, Kind::Class));
    Ok(Some(
        old.with(&after.calculus.classify_some(&moved, progress)?),
    ))
}

fn add(kb: &mut Kb, trial: &Question) -> AxiomId {
    let axiom = kb.adopt(&trial.kb, &trial.axiom);
    if kb.clock == Clock::Unset {
        kb.clock = trial.kb.clock;
    }
    if let Some(known) = kb.find_axiom(&axiom) {
        return known;
    }
    let file = trial_file(kb);
    kb.add_axiom(
        axiom,
        Origin {
            file,
            line: 0,
            span: 0..0,
        },
    )
}

fn trial_file(kb: &mut Kb) -> FileId {
    let is_for_trials = |file: &File| file.path.is_none() && file.name == TRIAL;
    match kb.files.iter().position(is_for_trials) {
        Some(position) => FileId::new(position),
        None => kb.add_file(File {
            name: TRIAL.into(),
            path: None,
        }),
    }
}
