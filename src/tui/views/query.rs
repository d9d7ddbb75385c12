//! Queries and their answers.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::{Context, Handled, Selection, View};
use crate::kb::Kb;
use crate::load::Diagnostic;
use crate::tui::actions::Action;
use crate::tui::effects::Effect;
use crate::tui::widgets::{bordered, centred};

#[derive(Default)]
pub struct QueryView;

impl QueryView {
    /// Opens on a saved query or on the text of one.
    pub fn show(&mut self, _: &Context, _query: &str) -> Result<(), Diagnostic> {
        Err(Diagnostic::error("the debugger cannot run queries yet"))
    }
}

impl View for QueryView {
    fn tick(&mut self, _: &Context) {}

    fn refresh(&mut self, _: &Context, _: &Kb) {}

    fn draw(&mut self, buffer: &mut Buffer, area: Rect, _: &Context) {
        let inner = bordered(buffer, area, "Query", true);
        centred(buffer, inner, &["The debugger cannot run queries yet."]);
    }

    fn actions(&self, _: &Context) -> Vec<Action> {
        Vec::new()
    }

    fn act(&mut self, _: Action, _: &Context) -> Handled {
        Handled::No
    }

    fn selection(&self, _: &Context) -> Option<Selection> {
        None
    }

    fn point(&mut self, _: Position, _: bool, _: &Context) -> Option<Effect> {
        None
    }
}
