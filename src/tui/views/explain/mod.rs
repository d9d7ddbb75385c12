//! Why something follows, or what is missing if it does not.
//!
//! A question starts a [`Stream`], which decides it and then finds its justifications one by one.
//! What follows has five pages:
//!
//! | Page | Shows | File |
//! |---|---|---|
//! | In common | the axioms in all justifications, and the others by frequency | `common` |
//! | Axioms, Proof | the justification that is chosen in the list | `justifications`, `proof` |
//! | Search tree | a hitting-set tree, as a search of its own | `search_tree`, `grown_tree`, `tree_lines` |
//! | Repairs | the ways to end the entailment | `repairs`, `constraints` |

mod common;
mod constraints;
mod drawing;
mod grown_tree;
mod justifications;
mod narrowing;
mod page;
mod proof;
mod repairs;
mod search_tree;
mod stream;
mod tree_lines;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use self::common::CommonPage;
use self::justifications::JustificationPanes;
use self::page::{Page, PageLabels};
use self::repairs::RepairsPage;
use self::search_tree::SearchTreePage;
use self::stream::Stream;
use super::{Handled, Selection, View, ViewContext};
use crate::debugger::{Explanation, Question, WhyNot};
use crate::kb::{Kb, Kind, Name};
use crate::load::Diagnostic;
use crate::present::{Line, explanation};
use crate::time::Clock;
use crate::tui::actions::Action;
use crate::tui::effects::{Effect, Prompting};
use crate::tui::widgets::DocumentPane;

/// With more justifications than this, an answer opens on what they have in common.
const FEW: usize = 10;
/// A list of more axioms than this outgrows a small screen, so the answer opens on its folded proof.
const SHORT: usize = 12;

/// The answer to one question. A change of state asks it again, on the same page.
#[derive(Default)]
pub struct ExplainView {
    question: Option<Question>,
    stream: Option<Stream>,
    /// None until the user does something, and so long it depends on how many justifications come.
    chosen_page: Option<Page>,
    page_labels: PageLabels,
    focus: ExplainFocus,
    common: CommonPage,
    justifications: JustificationPanes,
    tree: SearchTreePage,
    repairs: RepairsPage,
    /// In place of the pages, if the question does not follow.
    missing: DocumentPane,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum ExplainFocus {
    /// The list of justifications.
    List,
    #[default]
    Page,
}

impl ExplainView {
    pub fn question(&self) -> Option<&Question> {
        self.question.as_ref()
    }

    /// The class that the question is about.
    pub fn class(&self) -> Option<Name> {
        let Question { kb, axiom } = self.question.as_ref()?;
        let mut names = Vec::new();
        kb.axiom_names(axiom, &mut |name| names.push(name));
        names
            .into_iter()
            .find(|&name| kb.names.is(name, Kind::Class))
    }

    /// `question` must be of the current state. Asking the same again keeps what was found.
    pub fn show(&mut self, question: Question) {
        if let Some(own) = &self.question
            && Kb::clone(&own.kb).adopt(&question.kb, &question.axiom) == own.axiom
        {
            return;
        }
        *self = ExplainView {
            question: Some(question),
            ..ExplainView::default()
        };
    }

    /// None until the question is decided.
    fn explanation(&self) -> Option<&Explanation> {
        self.stream.as_ref()?.explanation()
    }

    /// The page on screen. There is none unless the question is known to follow.
    fn open_page(&self) -> Option<Page> {
        self.explanation()?.verdict.entailed.then(|| self.page())
    }

    fn page(&self) -> Page {
        match self.chosen_page {
            Some(page) => page,
            None if self.justification_count() > FEW => Page::Common,
            None if self.is_better_read_as_proof() => Page::Proof,
            None => Page::Axioms,
        }
    }

    fn is_better_read_as_proof(&self) -> bool {
        let (Some(question), Some(stream)) = (&self.question, &self.stream) else {
            return false;
        };
        let has_steps = question.kb.clock != Clock::Branching;
        has_steps
            && stream
                .arrived()
                .sets
                .first()
                .is_some_and(|set| set.len() > SHORT)
    }

    /// Whether the page has justifications to choose from.
    fn has_list(&self) -> bool {
        self.open_page().is_some_and(Page::shows_one_justification)
            && self.justification_count() > 1
    }

    fn justification_count(&self) -> usize {
        self.stream.as_ref().map_or(0, Stream::count)
    }

    fn is_running(&self) -> bool {
        self.stream.as_ref().is_some_and(Stream::is_running)
            || self.tree.is_running()
            || self.repairs.is_running()
            || self.missing.is_running()
    }

    fn stop(&mut self) {
        if let Some(stream) = &self.stream {
            stream.stop();
        }
        self.tree.pause();
        self.repairs.stop();
        self.missing.stop();
    }

    fn turn_to(&mut self, page: Page) {
        self.chosen_page = Some(page);
        self.focus = ExplainFocus::Page;
    }

    fn flip_focus(&mut self) {
        self.focus = match self.focus {
            ExplainFocus::List => ExplainFocus::Page,
            ExplainFocus::Page => ExplainFocus::List,
        };
    }

    /// Returns whether `action` is a move.
    fn move_in_list(&mut self, action: Action) -> bool {
        let count = self.justification_count();
        self.justifications.list.step(action, count, |_| true)
    }

    fn actions_on_page(&self, page: Page, stream: &Stream) -> Vec<Action> {
        match page {
            _ if self.focus == ExplainFocus::List => vec![Action::OpenJustification],
            Page::Common | Page::Axioms => self.actions_that_narrow(),
            Page::Proof => self.justifications.proof.actions(),
            Page::SearchTree if stream.narrowings().is_empty() => self.tree.actions(stream),
            Page::SearchTree => Vec::new(),
            Page::Repairs => self.repairs.actions(),
        }
    }

    fn act_on_page(&mut self, action: Action, context: &ViewContext) -> Handled {
        match self.open_page() {
            None => self.missing.act(action).into(),
            Some(Page::Common) => self.common.pane.act(action).into(),
            Some(Page::Axioms) => self.justifications.axioms.act(action).into(),
            Some(Page::Proof) => self.justifications.proof.act(action).into(),
            Some(Page::SearchTree) => self.act_on_tree(action, context),
            Some(Page::Repairs) => self.repairs.act(action),
        }
    }

    fn act_on_tree(&mut self, action: Action, context: &ViewContext) -> Handled {
        let Some(stream) = &self.stream else {
            return Handled::No;
        };
        if !matches!(action, Action::Open | Action::OpenJustification) {
            return self.tree.act(action, context, stream).into();
        }
        let Some(position) = self.tree.selected_justification(stream) else {
            return Effect::Say("This node has no justification to open.".into()).into();
        };
        self.tree.pause();
        self.justifications.list.jump(position);
        self.turn_to(Page::Axioms);
        Handled::Yes
    }

    fn click_on_page(&mut self, position: Position) -> Option<Effect> {
        match self.open_page() {
            None => self.missing.click(position),
            Some(Page::Common) => self.common.pane.click(position),
            Some(Page::Axioms) => self.justifications.axioms.click(position),
            Some(Page::Proof) => self.justifications.proof.click(position),
            Some(Page::SearchTree) => {
                let is_second = self.tree.click(position);
                is_second.then_some(Effect::Act(Action::OpenJustification))
            }
            Some(Page::Repairs) => self.repairs.pane.click(position),
        }
    }

    fn find_what_is_missing(&mut self, context: &ViewContext, question: Question) {
        if self.missing.is_blank() {
            let job = context.spawn(move |debugger, progress| {
                let why_not = WhyNot::new(debugger, &question, progress)?;
                let mut document = explanation::why_not(&why_not);
                for caveat in debugger.caveats_of(&question) {
                    document.lines.push(Line::blank());
                    document
                        .lines
                        .push(Line::faint(format!("It may still follow: {caveat}.")));
                }
                Ok(document)
            });
            self.missing.await_new(job);
        }
        self.missing.tick();
    }
}

impl View for ExplainView {
    fn tick(&mut self, context: &ViewContext) {
        let page = self.page();
        let Some(question) = &self.question else {
            return;
        };
        let stream = self
            .stream
            .get_or_insert_with(|| Stream::start(context, question.clone()));
        let Some(explanation) = stream.explanation() else {
            return;
        };

        if !explanation.verdict.entailed {
            self.find_what_is_missing(context, question.clone());
            return;
        }
        match page {
            Page::Common => self.common.tick(context, stream),
            Page::Axioms | Page::Proof => self.justifications.tick(context, stream),
            Page::SearchTree => self.tree.tick(context, stream),
            Page::Repairs => self.repairs.tick(context, explanation),
        }
    }

    fn refresh(&mut self, context: &ViewContext, old: &Kb) {
        let adopt = |own: &Question| Question::adopt(context.debugger(), &own.kb, &own.axiom);
        *self = ExplainView {
            question: self.question.as_ref().map(adopt),
            chosen_page: self.chosen_page,
            repairs: self.repairs.carried_over(context, old),
            ..ExplainView::default()
        };
    }

    fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        self.draw_panes(buffer, area, context);
    }

    fn actions(&self, _: &ViewContext) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.is_running() {
            actions.push(Action::Stop);
        }
        let (Some(page), Some(stream)) = (self.open_page(), &self.stream) else {
            return actions;
        };

        actions.push(Action::NextTab);
        if self.has_list() {
            actions.push(Action::NextJustification);
        }
        actions.extend(self.actions_on_page(page, stream));
        if page != Page::Repairs && !stream.narrowings().is_empty() {
            actions.push(Action::UndoNarrowing);
        }
        if self.has_list() {
            actions.extend([Action::ListJustifications, Action::PreviousJustification]);
        }
        if page != Page::Repairs && stream.can_resume() {
            actions.push(Action::MoreJustifications);
        }
        actions.push(Action::PreviousTab);
        actions
    }

    fn act(&mut self, action: Action, context: &ViewContext) -> Handled {
        // The page must not change under a user who has begun to use it.
        self.chosen_page = self.open_page().or(self.chosen_page);
        let page = self.page();
        let Some(stream) = &mut self.stream else {
            return Handled::No;
        };
        match (action, self.focus) {
            (Action::Stop, _) => self.stop(),
            // In every other tree this key unfolds.
            (Action::NextTab, ExplainFocus::Page)
                if page == Page::Proof && self.justifications.proof.is_on_folded_step() =>
            {
                self.justifications.proof.act(Action::Fold);
            }
            (Action::NextTab, _) => self.turn_to(page.next()),
            (Action::PreviousTab, _) => self.turn_to(page.previous()),
            (Action::ListJustifications, _) | (Action::OpenJustification, ExplainFocus::List) => {
                self.flip_focus();
            }
            (Action::MoreJustifications, _) => stream.resume(context),
            (Action::OnlyWith | Action::OnlyWithout, _) => return self.narrow(action, context),
            (Action::UndoNarrowing, _) => self.undo_narrowing(context),
            (Action::NextJustification, _) => return self.move_in_list(Action::Down).into(),
            (Action::PreviousJustification, _) => return self.move_in_list(Action::Up).into(),
            (_, ExplainFocus::List) => return self.move_in_list(action).into(),
            (_, ExplainFocus::Page) => return self.act_on_page(action, context),
        }
        Handled::Yes
    }

    fn selection(&self, context: &ViewContext) -> Option<Selection> {
        if self.focus == ExplainFocus::List {
            return None;
        }
        match self.open_page() {
            None => self.missing.selection(),
            Some(Page::Common) => self.common.pane.selection(),
            Some(Page::Axioms) => self.justifications.axioms.selection(),
            Some(Page::Proof) => self.justifications.proof.selection(),
            Some(Page::SearchTree) => self.tree.selection(context, self.stream.as_ref()?),
            Some(Page::Repairs) => self.repairs.pane.selection(),
        }
    }

    fn focus_at(&mut self, position: Position) {
        self.focus = if self.has_list() && self.justifications.list.contains(position) {
            ExplainFocus::List
        } else {
            ExplainFocus::Page
        };
    }

    fn click(&mut self, position: Position, _: &ViewContext) -> Option<Effect> {
        if let Some(page) = self.page_labels.page_at(position) {
            self.turn_to(page);
        } else if self.focus == ExplainFocus::List {
            self.justifications.list.click(position)?;
            self.flip_focus();
        } else {
            return self.click_on_page(position);
        }
        None
    }

    /// Takes an entailment that repairs must keep, or end as well.
    fn submit(
        &mut self,
        purpose: Prompting,
        text: &str,
        context: &ViewContext,
    ) -> Result<Option<Effect>, Diagnostic> {
        let question = Question::parse(context.debugger(), text)?;
        self.repairs.constrain(purpose, question);
        Ok(None)
    }
}
