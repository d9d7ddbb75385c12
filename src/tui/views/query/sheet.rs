//! A document about the whole query, which covers the panes until it is closed.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::answering::refusal;
use crate::debugger::{Answers, ParsedQuery, Rewritten};
use crate::present::{Document, attrition, rewriting};
use crate::syntax::Style;
use crate::tui::actions::Action;
use crate::tui::overlays::error_lines;
use crate::tui::views::ViewContext;
use crate::tui::widgets::{DocumentPane, bordered, footnote};

/// What a [`Sheet`] shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Rewriting,
    Attrition,
}

/// It is blank until the view has what it is made from.
pub struct Sheet {
    topic: Topic,
    pub pane: DocumentPane,
}

impl Sheet {
    pub fn new(topic: Topic) -> Sheet {
        let pane = DocumentPane::foldable();
        Sheet { topic, pane }
    }

    pub fn tick(&mut self, parsed: &ParsedQuery, answers: Option<&Answers>, context: &ViewContext) {
        if self.pane.is_blank() {
            match (self.topic, answers) {
                (Topic::Rewriting, _) => self.start_rewriting(parsed.clone(), context),
                (Topic::Attrition, Some(answers)) => self.start_counting(answers.clone(), context),
                (Topic::Attrition, None) => {}
            }
        }
        self.pane.tick();
    }

    fn start_rewriting(&mut self, parsed: ParsedQuery, context: &ViewContext) {
        let job = context.spawn(move |debugger, progress| {
            let refusal = match Rewritten::new(debugger, &parsed, progress) {
                Ok(rewritten) => return Ok(rewriting::document(&rewritten)),
                Err(unanswered) => refusal(unanswered)?,
            };
            Ok(Document {
                kb: parsed.kb,
                lines: error_lines(refusal.message(), &refusal),
            })
        });
        self.pane.await_update(job);
    }

    fn start_counting(&mut self, answers: Answers, context: &ViewContext) {
        let job = context.spawn(move |debugger, progress| {
            let counts = answers.attrition(None, progress)?;
            let ParsedQuery { kb, query } = answers.parsed;
            let lines =
                attrition::table(&debugger.renderer(&kb, Style::default()), &query, &counts);
            Ok(Document { kb, lines })
        });
        self.pane.await_update(job);
    }

    pub fn actions(&self) -> Vec<Action> {
        let mut actions = vec![Action::CloseSheet];
        if self.pane.can_fold() {
            actions.push(Action::Fold);
        }
        if self.topic == Topic::Attrition {
            actions.push(Action::Open);
        }
        actions
    }

    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let title = match self.topic {
            Topic::Rewriting => "Rewriting: the same answers from named individuals alone",
            Topic::Attrition => "Attrition: how many are left after each conjunct",
        };
        let inner = bordered(buffer, area, title, true);
        if self.topic == Topic::Attrition {
            footnote(buffer, area, "Enter shows why that one is dropped");
        }
        self.pane.draw(buffer, inner, context, true);
    }
}
