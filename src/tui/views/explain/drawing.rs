//! Where the question, the list of justifications and the current page go.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::page::Page;
use super::stream::Stream;
use super::{ExplainFocus, ExplainView};
use crate::debugger::Question;
use crate::present::{Line, Tone, explanation};
use crate::tui::views::ViewContext;
use crate::tui::widgets::{Ink, Pane, bordered, centred, placeholder};

const ADVICE: [&str; 3] = [
    "Press a to ask why an axiom follows, or why not.",
    "",
    "Or press e on a class in the hierarchy, to see why it stands there.",
];

const NARROWED_TREE: [&str; 2] = [
    "The search tree is that of all justifications.",
    "Press D to undo the narrowing.",
];

/// From this width on, the list of justifications stands beside the page and not in its place.
const TWO_PANES: u16 = 120;
const WIDEST_LIST: u16 = 72;

impl ExplainView {
    pub(super) fn draw_panes(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let (Some(question), Some(stream)) = (&self.question, self.stream.clone()) else {
            return placeholder(buffer, area, "Explain", &ADVICE);
        };
        let body = draw_question(buffer, area, context, question, &stream);
        match stream.explanation() {
            None => placeholder(buffer, body, "", &[&stream.status()]),
            Some(explanation) if explanation.verdict.entailed => {
                self.draw_entailment(buffer, body, context, &stream);
            }
            Some(_) => {
                let inner = bordered(buffer, body, "What is missing", true);
                self.missing.draw(buffer, inner, context, true);
            }
        }
    }

    fn draw_entailment(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        stream: &Stream,
    ) {
        let has_list = self.has_list();
        if !has_list {
            self.focus = ExplainFocus::Page;
        }
        let list_width = match self.focus {
            _ if has_list && area.width >= TWO_PANES => (area.width / 5 * 2).min(WIDEST_LIST),
            ExplainFocus::List => area.width,
            ExplainFocus::Page => 0,
        };
        let [left, right] =
            Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]).areas(area);

        // Drawn even without a width, so that they take no clicks where they used to be.
        let in_list = self.focus == ExplainFocus::List;
        self.justifications
            .draw_list(buffer, left, context, in_list, &stream.arrived());
        if right.is_empty() {
            self.page_labels.draw(buffer, right, self.page());
        } else {
            self.draw_page(buffer, right, context, stream);
        }
    }

    fn draw_page(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        stream: &Stream,
    ) {
        let page = self.page();
        let is_narrowed = !stream.narrowings().is_empty();
        let (area, below) = match page {
            Page::SearchTree if !is_narrowed => split_off_account(area),
            _ => (area, Rect::ZERO),
        };
        let focused = self.focus == ExplainFocus::Page;
        let inner = bordered(buffer, area, "", focused);
        self.page_labels.draw(buffer, area, page);

        let ink = context.ink(context.kb());
        let body = draw_top(buffer, inner, &ink, self.caption(stream).as_slice());
        let panes = &mut self.justifications;
        match page {
            Page::Repairs => self.repairs.pane.draw(buffer, body, context, focused),
            Page::SearchTree if is_narrowed => centred(buffer, body, &NARROWED_TREE),
            _ if stream.count() == 0 => centred(buffer, body, &[why_none(stream)]),
            Page::Common => self.common.pane.draw(buffer, body, context, focused),
            Page::Axioms => panes.draw_axioms(buffer, body, context, focused, &stream.arrived()),
            Page::Proof => panes.proof.draw(buffer, body, context, focused),
            Page::SearchTree => {
                self.tree.draw(buffer, area, body, context, stream);
                self.tree.draw_account(buffer, below, context, stream);
            }
        }
    }

    /// Which justification the page is about, where there is a choice.
    fn caption(&self, stream: &Stream) -> Option<Line> {
        match self.page() {
            Page::Axioms => self.justifications.caption_of_axioms(&stream.arrived()),
            Page::Proof => self.justifications.caption(&stream.arrived()),
            Page::Common | Page::SearchTree | Page::Repairs => None,
        }
    }
}

/// Draws the question at the top of `area`, and returns the rest.
fn draw_question(
    buffer: &mut Buffer,
    area: Rect,
    context: &ViewContext,
    question: &Question,
    stream: &Stream,
) -> Rect {
    let may_follow = stream
        .explanation()
        .is_none_or(|explanation| explanation.verdict.entailed);
    let title = explanation::title(&question.kb, &question.axiom, may_follow);
    let lines = [title.tone(Tone::Heading).note(stream.summary())];
    draw_top(buffer, area, &context.ink(&question.kb), &lines)
}

/// Draws `lines` in at most the top quarter of `area`, and returns the rest.
fn draw_top(buffer: &mut Buffer, area: Rect, ink: &Ink<'_>, lines: &[Line]) -> Rect {
    let height = Pane::height(area, ink, lines).min(area.height / 4);
    let [head, body] =
        Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(area);
    Pane::show(buffer, head, ink, lines);
    body
}

/// The room for the search tree, and for the account of one node below it.
fn split_off_account(area: Rect) -> (Rect, Rect) {
    let [tree, account] = Layout::vertical([Constraint::Fill(3), Constraint::Fill(2)]).areas(area);
    (tree, account)
}

/// Why no justification is listed.
fn why_none(stream: &Stream) -> &'static str {
    if stream.is_running() {
        "Searching for justifications…"
    } else if stream.is_complete() {
        "No justification is like that. Press D to undo the last choice."
    } else {
        "The search was stopped before it found a justification."
    }
}
