//! How each new state is worked out. All of this runs in jobs.

use std::sync::Arc;

use super::trail::{Toward, Trail};
use crate::debugger::{Debugger, Edit, Rereading};
use crate::kb::{AxiomId, Kb};
use crate::load::Diagnostic;
use crate::present::count;
use crate::progress::{Progress, Stopped};
use crate::tui::snapshot::Snapshot;

/// An edit, with the ids of `kb`, which was on screen when it was asked for.
#[derive(Clone)]
pub struct AskedEdit {
    pub edit: Edit,
    pub kb: Arc<Kb>,
}

/// A state that is to go on screen, and what to say of it.
pub struct Revised {
    pub snapshot: Snapshot,
    pub message: String,
}

/// A state that undo or redo can lead to. It is always one of the files as they were last read:
/// undo takes back edits, and never a reload.
#[derive(Clone)]
pub enum Revision {
    Ready(Snapshot),
    /// Its edits were carried over a reload. It is classified only if it is wanted.
    Carried(Debugger),
}

/// All that changes when the files are read again.
pub struct Reloaded {
    pub unedited: Debugger,
    /// With the edits made again.
    pub revised: Revised,
    pub undo: Trail<Revision>,
}

impl AskedEdit {
    /// The same edit, with the ids of `state`.
    pub fn applied_to(&self, state: &Debugger) -> Edit {
        let find = |axioms: &[AxiomId]| {
            let found = |&axiom| state.find_axiom(&self.kb, axiom);
            axioms.iter().filter_map(found).collect()
        };
        match &self.edit {
            edit if Arc::ptr_eq(&self.kb, state.kb()) => edit.clone(),
            Edit::Remove(axioms) => Edit::Remove(find(axioms)),
            Edit::Restore(axioms) => Edit::Restore(find(axioms)),
            Edit::Add(trials) => Edit::Add(trials.clone()),
        }
    }
}

impl Revision {
    fn debugger(&self) -> &Debugger {
        match self {
            Revision::Ready(snapshot) => &snapshot.debugger,
            Revision::Carried(debugger) => debugger,
        }
    }
}

impl Revised {
    /// After undo or redo.
    pub fn retraced(snapshot: Snapshot, toward: Toward) -> Revised {
        let done = match toward {
            Toward::Past => "Undone",
            Toward::Future => "Redone",
        };
        let message = format!("{done}. {} in all.", count(snapshot.edit_count(), "edit"));
        Revised { snapshot, message }
    }
}

pub fn apply(
    edit: &Edit,
    current: &Debugger,
    unedited: &Debugger,
    progress: &Progress,
) -> Result<Revised, Stopped> {
    let snapshot = Snapshot::new(current.edited(edit, progress)?, Some(unedited), progress)?;
    let done = match edit {
        Edit::Remove(axioms) => format!("Switched off {}", count(axioms.len(), "axiom")),
        Edit::Restore(axioms) => format!("Switched on {}", count(axioms.len(), "axiom")),
        Edit::Add(trials) => format!("Added {}", count(trials.len(), "trial axiom")),
    };
    let in_all = snapshot.summary();
    let message = format!("{done}. In all: {in_all}. u undoes, c lists, w writes.");
    Ok(Revised { snapshot, message })
}

/// Classifies a [`Revision::Carried`].
pub fn revive(
    carried: &Debugger,
    unedited: &Debugger,
    progress: &Progress,
) -> Result<Snapshot, Stopped> {
    let edited = unedited.with_edits_of(carried, progress)?;
    let mut snapshot = Snapshot::new(edited, Some(unedited), progress)?;
    if snapshot.edit_count() == 0 {
        snapshot.delta = None;
    }
    Ok(snapshot)
}

/// `as_last_read` is `current` without its edits.
pub fn reload(
    rereading: Rereading,
    current: &Debugger,
    as_last_read: &Debugger,
    undo: &Trail<Revision>,
    progress: &Progress,
) -> Result<Result<Reloaded, Diagnostic>, Stopped> {
    let unedited = match current.reload(rereading, progress) {
        Ok(unedited) => unedited,
        Err(refusal) => return Ok(Err(refusal.into())),
    };

    // An edit of a state that is not classified yet costs no reasoning.
    let carry = |state: &Debugger| {
        unedited
            .with_edits_of(state, progress)
            .map(Revision::Carried)
    };
    let mut undo = undo.try_map(|revision| carry(revision.debugger()))?;
    // An edit that the files now hold leaves nothing to undo.
    undo.dedup(&carry(current)?, |a, b| {
        have_same_edits(a.debugger(), b.debugger())
    });

    // From now on, an edit reclassifies only what it touches.
    unedited.classes_after(as_last_read, progress)?;
    let edited = unedited.with_edits_of(current, progress)?;
    let snapshot = Snapshot::new(edited, Some(current), progress)?;

    let edit_count = current.removed().len() + current.added().len();
    let summary = snapshot.summary();
    let message = match edit_count.saturating_sub(snapshot.edit_count()) {
        0 => format!("Reloaded: {summary}. c lists the changes."),
        absorbed => format!(
            "The files now hold {} of yours. Beyond that: {summary}.",
            count(absorbed, "edit")
        ),
    };
    Ok(Ok(Reloaded {
        unedited,
        revised: Revised { snapshot, message },
        undo,
    }))
}

/// For two states of the same load.
fn have_same_edits(a: &Debugger, b: &Debugger) -> bool {
    let is_in_b = |&trial: &AxiomId| {
        b.find_axiom(a.kb(), trial)
            .is_some_and(|found| !b.is_off(found))
    };
    a.removed() == b.removed()
        && a.added().len() == b.added().len()
        && a.added().iter().all(is_in_b)
}
