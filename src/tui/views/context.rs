//! What every view reads.

use std::sync::Arc;

use crate::debugger::{Baseline, Debugger};
use crate::kb::{Kb, Name};
use crate::present::picture::Glyphs;
use crate::progress::{Progress, Stopped};
use crate::syntax::Style;
use crate::tui::jobs::{Job, Workers};
use crate::tui::snapshot::Snapshot;
use crate::tui::widgets::{FilterPort, Ink};

/// The current state, how to write it, and where to run work on it. Only the workspace changes it.
pub struct ViewContext {
    pub snapshot: Snapshot,
    /// The files as they were committed, once they are known to differ from that.
    pub last_commit: Option<Arc<Baseline>>,
    pub style: Style,
    pub glyphs: Glyphs,
    pub workers: Workers,
    pub filter: FilterPort,
}

impl ViewContext {
    pub fn debugger(&self) -> &Debugger {
        &self.snapshot.debugger
    }

    pub fn kb(&self) -> &Arc<Kb> {
        self.debugger().kb()
    }

    /// For lines whose expressions are in `kb`.
    pub fn ink<'a>(&'a self, kb: &'a Kb) -> Ink<'a> {
        Ink {
            renderer: self.debugger().renderer(kb, self.style),
            debugger: Some(self.debugger()),
            filter: Some(&self.filter),
        }
    }

    pub fn title(&self, name: Name) -> String {
        self.ink(self.kb()).renderer.title(name).to_string()
    }

    /// Runs `work` on the current state, off the drawing thread.
    pub fn spawn<T: Send + Sync + 'static>(
        &self,
        work: impl FnOnce(&Debugger, &Progress) -> Result<T, Stopped> + Send + 'static,
    ) -> Job<T> {
        let debugger = self.debugger().clone();
        self.workers
            .spawn(move |progress| work(&debugger, progress))
    }

    /// What `old` called `name`, if it is still there.
    pub fn follow(&self, old: &Kb, name: Name) -> Option<Name> {
        self.kb()
            .counterpart(old, name)
            .filter(|&name| self.kb().names.kind(name).is_some())
    }
}
