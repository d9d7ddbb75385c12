//! The edits so far or the last reload, and what is not committed, each with its consequences.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::{Handled, Selection, View, ViewContext};
use crate::debugger::{Baseline, Changes, Scope};
use crate::kb::Kb;
use crate::present::changes::{self, Comparison};
use crate::present::{Document, Line};
use crate::progress::{Progress, Stopped};
use crate::tui::actions::Action;
use crate::tui::effects::Effect;
use crate::tui::snapshot::{Delta, Snapshot};
use crate::tui::widgets::{DocumentPane, bordered};

/// One document, which is made off the drawing thread whenever the state has changed.
pub struct ChangesView {
    pane: DocumentPane,
}

impl Default for ChangesView {
    fn default() -> Self {
        ChangesView {
            pane: DocumentPane::foldable(),
        }
    }
}

fn document(
    snapshot: &Snapshot,
    last_commit: Option<&Baseline>,
    progress: &Progress,
) -> Result<Document, Stopped> {
    let debugger = &snapshot.debugger;
    let latest = snapshot.delta.as_deref().map(Delta::comparison);
    let mut document = match last_commit {
        None => changes::edits(debugger, latest, None),
        Some(Baseline { state, edited }) => {
            let uncommitted = Comparison {
                edited: Some(edited),
                gained: &Changes::between(debugger, state, Scope::Quick, progress)?,
                lost: &Changes::between(state, debugger, Scope::Quick, progress)?,
            };
            changes::edits(debugger, latest, Some(uncommitted))
        }
    };
    if document.lines.is_empty() {
        let hint = "Nothing has changed. x switches an axiom off, and + adds one on trial.";
        document.lines.push(Line::words(hint));
    }
    Ok(document)
}

impl View for ChangesView {
    fn tick(&mut self, context: &ViewContext) {
        if self.pane.is_blank() {
            let snapshot = context.snapshot.clone();
            let last_commit = context.last_commit.clone();
            let job = context
                .workers
                .spawn(move |progress| document(&snapshot, last_commit.as_deref(), progress));
            self.pane.await_update(job);
        }
        self.pane.tick();
    }

    fn refresh(&mut self, _: &ViewContext, _: &Kb) {
        self.pane.clear();
    }

    fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let inner = bordered(buffer, area, "Changes", true);
        self.pane.draw(buffer, inner, context, true);
    }

    fn actions(&self, context: &ViewContext) -> Vec<Action> {
        let mut actions = Vec::new();
        if context.snapshot.edit_count() > 0 {
            actions.push(Action::Write);
        }
        if self.pane.can_fold() {
            actions.push(Action::Fold);
        }
        actions
    }

    fn act(&mut self, action: Action, _: &ViewContext) -> Handled {
        self.pane.act(action).into()
    }

    fn selection(&self, _: &ViewContext) -> Option<Selection> {
        self.pane.selection()
    }

    fn click(&mut self, position: Position, _: &ViewContext) -> Option<Effect> {
        self.pane.click(position)
    }
}
