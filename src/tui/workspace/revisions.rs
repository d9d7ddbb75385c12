//! The order of states: edits, undo, and reloads when a file is saved.

use std::collections::VecDeque;

use super::states::{self, AskedEdit, Reloaded, Revised, Revision};
use super::trail::{Toward, Trail};
use super::watcher::FileWatcher;
use crate::debugger::{Debugger, Edit, Rereading};
use crate::load::Diagnostic;
use crate::tui::jobs::Job;
use crate::tui::saving::Coverage;
use crate::tui::snapshot::Snapshot;
use crate::tui::views::ViewContext;

/// The states before and after the one on screen. One new state is worked out at a time, in the
/// order in which they were asked for, and the screen keeps the old one meanwhile.
pub struct Revisions {
    /// The files as they were last read, which the edits are compared with.
    unedited: Debugger,
    undo: Trail<Revision>,
    pending: Option<PendingState>,
    waiting: VecDeque<Transition>,
    watcher: FileWatcher,
    /// Why the files as they are now could not be loaded.
    failure: Option<Diagnostic>,
    /// All edits of the state on screen are in some file.
    is_saved: bool,
}

/// A change of state that was asked for and is not begun.
enum Transition {
    Edit(AskedEdit),
    Retrace(Toward),
    Reload(Rereading),
}

enum PendingState {
    Edit(Job<Revised>, AskedEdit),
    Retrace(Job<Snapshot>, Toward),
    Reload(Job<Result<Reloaded, Diagnostic>>),
}

impl Revisions {
    pub fn new(debugger: &Debugger) -> Revisions {
        Revisions {
            unedited: debugger.clone(),
            undo: Trail::default(),
            pending: None,
            waiting: VecDeque::new(),
            watcher: FileWatcher::new(debugger.kb()),
            failure: None,
            is_saved: false,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.pending.is_some()
    }

    /// How far the next state has come, if one is on its way.
    pub fn status(&self) -> Option<String> {
        Some(match self.pending.as_ref()? {
            PendingState::Edit(job, _) => job.status(),
            PendingState::Retrace(job, _) => job.status(),
            PendingState::Reload(job) => format!("Reloading: {}", job.status()),
        })
    }

    pub fn failure(&self) -> Option<&Diagnostic> {
        self.failure.as_ref()
    }

    /// An edit that is still on its way counts too.
    pub fn has_unsaved_edits(&self, context: &ViewContext) -> bool {
        self.coming_edits().next().is_some()
            || (!self.is_saved && context.snapshot.edit_count() > 0)
    }

    /// The edits that are on their way, in order.
    pub fn coming_edits(&self) -> impl Iterator<Item = &AskedEdit> {
        let begun = match &self.pending {
            Some(PendingState::Edit(_, asked)) => Some(asked),
            _ => None,
        };
        let waiting = self
            .waiting
            .iter()
            .filter_map(|transition| match transition {
                Transition::Edit(asked) => Some(asked),
                _ => None,
            });
        begun.into_iter().chain(waiting)
    }

    pub fn note_written(&mut self, coverage: Coverage) {
        self.is_saved = coverage == Coverage::AllEdits;
    }

    pub fn can_go(&self, toward: Toward) -> bool {
        self.undo.can_go(toward)
    }

    pub fn edit(&mut self, edit: Edit, context: &ViewContext) {
        let kb = context.kb().clone();
        self.waiting
            .push_back(Transition::Edit(AskedEdit { edit, kb }));
    }

    /// Undoes or redoes. If the last edit is still on its way, that is the one to undo.
    pub fn retrace(&mut self, toward: Toward) {
        match (toward, self.waiting.back(), &self.pending) {
            (Toward::Past, Some(Transition::Edit(_)), _) => _ = self.waiting.pop_back(),
            (Toward::Past, None, Some(PendingState::Edit(..))) => self.pending = None,
            _ => self.waiting.push_back(Transition::Retrace(toward)),
        }
    }

    pub fn reload(&mut self, rereading: Rereading) {
        if matches!(self.pending, Some(PendingState::Reload(_))) {
            self.pending = None;
        }
        self.waiting.push_back(Transition::Reload(rereading));
    }

    /// Drops all that is on its way.
    pub fn cancel(&mut self) {
        self.waiting.clear();
        self.pending = None;
    }

    /// Moves on as far as it can without waiting. The caller must put a state that comes of it on
    /// screen, and then call again.
    pub fn advance(&mut self, context: &ViewContext) -> Option<Revised> {
        let mut revised = self.take_finished(context);
        while revised.is_none() && !self.is_busy() {
            match self.waiting.pop_front() {
                Some(Transition::Edit(asked)) => self.start_edit(asked, context),
                Some(Transition::Retrace(toward)) => revised = self.start_retrace(toward, context),
                Some(Transition::Reload(rereading)) => self.start_reload(rereading, context),
                None if self.watcher.has_changed() => {
                    self.start_reload(Rereading::Changed, context);
                }
                None => break,
            }
        }
        if revised.is_some() {
            self.is_saved = false;
        }
        revised
    }

    fn start_edit(&mut self, asked: AskedEdit, context: &ViewContext) {
        let edit = asked.applied_to(context.debugger());
        let unedited = self.unedited.clone();
        let job = context
            .spawn(move |current, progress| states::apply(&edit, current, &unedited, progress));
        self.pending = Some(PendingState::Edit(job, asked));
    }

    /// Returns the state if it is at hand.
    fn start_retrace(&mut self, toward: Toward, context: &ViewContext) -> Option<Revised> {
        match self.undo.peek(toward)?.clone() {
            Revision::Ready(snapshot) => Some(self.finish_retrace(snapshot, toward, context)),
            Revision::Carried(carried) => {
                let unedited = self.unedited.clone();
                let job =
                    context.spawn(move |_, progress| states::revive(&carried, &unedited, progress));
                self.pending = Some(PendingState::Retrace(job, toward));
                None
            }
        }
    }

    fn start_reload(&mut self, rereading: Rereading, context: &ViewContext) {
        self.watcher = FileWatcher::new(context.kb());
        let undo = self.undo.clone();
        let unedited = self.unedited.clone();
        let job = context.spawn(move |current, progress| {
            states::reload(rereading, current, &unedited, &undo, progress)
        });
        self.pending = Some(PendingState::Reload(job));
    }

    fn take_finished(&mut self, context: &ViewContext) -> Option<Revised> {
        let revised = match self.pending.as_mut()? {
            PendingState::Edit(job, _) => {
                let revised = job.take()?;
                self.undo.push(Revision::Ready(context.snapshot.clone()));
                Some(revised)
            }
            &mut PendingState::Retrace(ref mut job, toward) => {
                let snapshot = job.take()?;
                Some(self.finish_retrace(snapshot, toward, context))
            }
            PendingState::Reload(job) => {
                let outcome = job.take()?;
                self.finish_reload(outcome)
            }
        };
        self.pending = None;
        revised
    }

    fn finish_retrace(
        &mut self,
        snapshot: Snapshot,
        toward: Toward,
        context: &ViewContext,
    ) -> Revised {
        self.undo
            .go(toward, Revision::Ready(context.snapshot.clone()));
        Revised::retraced(snapshot, toward)
    }

    fn finish_reload(&mut self, outcome: Result<Reloaded, Diagnostic>) -> Option<Revised> {
        match outcome {
            Ok(reloaded) => {
                self.watcher.follow(reloaded.unedited.kb());
                self.unedited = reloaded.unedited;
                self.undo = reloaded.undo;
                self.failure = None;
                Some(reloaded.revised)
            }
            Err(error) => {
                self.failure = Some(error);
                None
            }
        }
    }
}
