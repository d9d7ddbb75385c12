//! The classes and instances of an expression, as in Protégé's DL Query.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::debugger::Expression;
use crate::load::Diagnostic;
use crate::present::{Document, expression};
use crate::tui::actions::Action;
use crate::tui::effects::{Effect, Prompting};
use crate::tui::overlays::error_lines;
use crate::tui::views::{Handled, ViewContext};
use crate::tui::widgets::{DocumentPane, bordered, footnote};

/// The answer to one expression. It is known by its text, which outlasts a change of state.
pub struct ExpressionPage {
    pub text: String,
    pub pane: DocumentPane,
}

impl ExpressionPage {
    pub fn new(text: String) -> ExpressionPage {
        ExpressionPage {
            text,
            pane: DocumentPane::foldable(),
        }
    }

    pub fn tick(&mut self, context: &ViewContext) {
        if self.pane.is_blank() {
            self.start(context);
        }
        self.pane.tick();
    }

    fn start(&mut self, context: &ViewContext) {
        let text = self.text.clone();
        let job = context.spawn(move |debugger, progress| {
            match Expression::parse(debugger, &text) {
                Ok(parsed) => {
                    let surroundings = parsed.surroundings(debugger, progress)?;
                    Ok(expression::page(&parsed, surroundings))
                }
                // A reload can take a name away.
                Err(refusal) => {
                    let error = Diagnostic::from(refusal);
                    Ok(Document {
                        kb: debugger.kb().clone(),
                        lines: error_lines(error.message(), &error),
                    })
                }
            }
        });
        self.pane.await_update(job);
    }

    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let inner = bordered(buffer, area, "DL query", true);
        footnote(buffer, area, "F filter  Q edit");
        self.pane.draw(buffer, inner, context, true);
    }

    pub fn actions(&self) -> Vec<Action> {
        let mut actions = vec![Action::CloseExpression, Action::AskExpression];
        if self.pane.can_fold() {
            actions.push(Action::Fold);
        }
        actions
    }

    pub fn act(&mut self, action: Action) -> Handled {
        match action {
            Action::AskExpression => {
                Effect::Prompt(Prompting::Expression, self.text.clone()).into()
            }
            _ => self.pane.act(action).into(),
        }
    }
}
