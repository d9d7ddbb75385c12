//! Reads the files again after a save, and reasons only about what that may have changed.

use std::sync::{Arc, OnceLock};

use super::stated::Parents;
use super::{Debugger, Edit, EditedAxioms, Question, Refusal, Taxonomy};
use crate::kb::{AxiomId, Id, Kind, Name};
use crate::load::{self, Foundation, Input, Options};
use crate::progress::{Progress, Stopped};
use crate::reason::Theory;

/// Fewer classes than this are placed anew in a few frames.
const MANY: usize = 5000;

/// The large files, which one load hands on to the next.
#[derive(Clone)]
pub(super) struct Base {
    foundation: Arc<Foundation>,
    /// It is kept for its index.
    pub theory: Arc<Theory>,
    pub stated: Arc<OnceLock<Arc<Parents>>>,
}

/// Which files a reload reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rereading {
    All,
    /// A large one is passed over while it has the same size and date.
    Changed,
}

impl Debugger {
    /// Like [`Debugger::open`], for files that will be [reloaded](Debugger::reload).
    pub fn open_to_follow(
        inputs: &[Input],
        options: &Options,
        progress: &Progress,
    ) -> Result<Debugger, Refusal> {
        Debugger::open_on(None, inputs, options, progress)
    }

    /// The same files as they are now, without any edits.
    pub fn reload(&self, rereading: Rereading, progress: &Progress) -> Result<Debugger, Refusal> {
        let inputs = self.inputs();
        let options = &self.files.options;
        let reloaded = match rereading {
            Rereading::All => Debugger::open_to_follow(inputs, options, progress)?,
            Rereading::Changed => self.open_beside(inputs, options, progress)?,
        };
        Ok(reloaded.in_logic(self.logic))
    }

    /// Opens other versions of the files, and shares the large ones if they are the same.
    pub(super) fn open_beside(
        &self,
        inputs: &[Input],
        options: &Options,
        progress: &Progress,
    ) -> Result<Debugger, Refusal> {
        match &self.files.base {
            Some(base) => Debugger::open_on(Some(base), inputs, options, progress),
            None => Debugger::open(inputs, options, progress),
        }
    }

    fn open_on(
        earlier: Option<&Base>,
        inputs: &[Input],
        options: &Options,
        progress: &Progress,
    ) -> Result<Debugger, Refusal> {
        let foundation = earlier.map(|base| &base.foundation);
        let founded = load::load_on_foundation(inputs, options, foundation, progress)?;
        let base = founded.foundation.map(|foundation| match earlier {
            Some(base) if Arc::ptr_eq(&base.foundation, &foundation) => base.clone(),
            _ => Base {
                theory: Arc::new(Theory::new(Arc::new(foundation.loaded.kb.clone()))),
                stated: Arc::default(),
                foundation,
            },
        });
        Debugger::of(inputs, options, founded.loaded, base)
    }

    /// [`Debugger::classes`], worked out from those of an `earlier` load where that is quicker.
    /// Neither state may have edits.
    pub fn classes_after(
        &self,
        earlier: &Debugger,
        progress: &Progress,
    ) -> Result<&Taxonomy, Stopped> {
        if let Some(updated) = self.reclassified(earlier, progress)? {
            self.caches.classes.get_or_init(|| updated);
        }
        self.classes(progress)
    }

    /// None unless the two have the same foundation, and some classes keep their places.
    fn reclassified(
        &self,
        earlier: &Debugger,
        progress: &Progress,
    ) -> Result<Option<Taxonomy>, Stopped> {
        let kb = self.kb();
        let shared = kb.shared_with(earlier.kb());
        let Some(old) = earlier.caches.classes.get() else {
            return Ok(None);
        };
        if shared.names == 0 || !earlier.consistency(progress)?.holds() {
            return Ok(None);
        }

        let (consistency, dependents) = rayon::join(
            || self.consistency(progress),
            || self.dependents_of(&EditedAxioms::between(earlier, self)),
        );
        let Some(mut moved) = dependents else {
            return Ok(None);
        };
        if !consistency?.holds() {
            return Ok(None);
        }

        // The names of the small files are numbered anew, so whatever touches one is placed anew.
        let is_shared = |name: &Name| name.index() < shared.names;
        let is_class =
            |name: Name| name.index() < kb.names.count() && kb.names.is(name, Kind::Class);
        moved.retain(|&name| is_class(name));
        for class in self.theory.names(Kind::Class) {
            if !is_shared(&class)
                || !old.contains(class)
                || !old.parents(class).iter().all(is_shared)
            {
                moved.push(class);
            }
        }

        // The module of so many costs more to find than the rest costs to classify.
        if moved.len() > MANY.max(kb.names.count() / 4) {
            return Ok(None);
        }

        let placements = self.calculus.classify_some(&moved, progress)?;
        let stays = |name: Name| is_shared(&name) && is_class(name);
        Ok(Some(old.updated(stays, &placements)))
    }

    /// At least the names whose module holds one of the `edited` axioms, in either version.
    fn dependents_of(&self, edited: &EditedAxioms) -> Option<Vec<Name>> {
        let stated_earlier = |&axiom: &AxiomId| Question {
            kb: edited.earlier.clone(),
            axiom: edited.earlier[axiom].clone(),
        };
        let removed = edited.removed.iter().map(stated_earlier).collect();
        let (both, mut changed) = self.unclassified(&Edit::Add(removed));
        changed.extend(&edited.added);
        both.calculus.dependents(&changed)
    }
}
