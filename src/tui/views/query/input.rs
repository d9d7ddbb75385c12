//! What keys and clicks do in the Query view.

use ratatui::layout::Position;

use super::sheet::{Sheet, Topic};
use super::{QueryFocus, QueryView};
use crate::present::Target;
use crate::tui::actions::Action;
use crate::tui::effects::{Effect, Prompting};
use crate::tui::views::{Handled, View, ViewContext};

/// What the prompt for a new query starts with.
const TEMPLATE: &str = "q(?x) := { ";

impl QueryView {
    pub(super) fn pane_actions(&self) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.answering.is_running() {
            actions.push(Action::Stop);
        }
        if self.current.is_some() {
            actions.extend([
                Action::EditQuery,
                Action::NewQuery,
                Action::NextPane,
                Action::Open,
            ]);
        } else {
            actions.push(Action::NewQuery);
        }
        if self.answering.answers().is_some() {
            actions.extend([Action::ShowAttrition, Action::ShowRewriting]);
        }
        if let Some(detail) = &self.detail {
            if self.focus == QueryFocus::Account && detail.account.can_fold() {
                actions.push(Action::Fold);
            }
            actions.extend(detail.chart_actions());
            actions.extend([Action::NextAnswer, Action::PreviousAnswer]);
        }
        actions.push(Action::Criterion);
        actions
    }

    pub(super) fn act_on_draft(&mut self, action: Action, context: &ViewContext) -> Handled {
        let Some(draft) = &mut self.draft else {
            return Handled::No;
        };
        match (action, draft.query()) {
            (Action::Criterion, _) => prompt(Prompting::Criterion, &draft.sentence),
            (Action::EditQuery, Some(query)) => prompt(Prompting::Query, &query),
            (Action::RunDraft, Some(query)) => match self.show(context, &query) {
                Ok(()) => Handled::Yes,
                Err(error) => Effect::Say(error.message()).into(),
            },
            (Action::PickClass, _) => draft.pick(context).into(),
            (Action::CloseDraft, _) => {
                self.draft = None;
                Handled::Yes
            }
            _ => draft.pane.act(action).into(),
        }
    }

    pub(super) fn act_on_sheet(&mut self, action: Action, context: &ViewContext) -> Handled {
        let Some(sheet) = &mut self.sheet else {
            return Handled::No;
        };
        match (action, sheet.pane.target()) {
            (Action::CloseSheet, _) => {
                self.sheet = None;
                Handled::Yes
            }
            (Action::Open, Some(Target::Name(dropped))) => match self.pick(dropped, context) {
                Some(effect) => effect.into(),
                None => Handled::Yes,
            },
            _ => sheet.pane.act(action).into(),
        }
    }

    fn open_sheet(&mut self, topic: Topic) -> Handled {
        self.sheet = Some(Sheet::new(topic));
        Handled::Yes
    }

    pub(super) fn act_on_panes(&mut self, action: Action, context: &ViewContext) -> Handled {
        let in_list = matches!(self.focus, QueryFocus::Queries | QueryFocus::Answers);
        match action {
            Action::Stop => self.answering.stop().into(),
            Action::Criterion => prompt(Prompting::Criterion, ""),
            Action::ShowAttrition => self.open_sheet(Topic::Attrition),
            Action::ShowRewriting => self.open_sheet(Topic::Rewriting),
            Action::NewQuery => prompt(Prompting::Query, TEMPLATE),
            Action::EditQuery => prompt(Prompting::Query, &self.query_text(context)),
            Action::Open if in_list && self.answering.is_cut_short() => {
                self.forget_results();
                Handled::Yes
            }
            Action::Open if self.focus == QueryFocus::Account => Handled::No,
            Action::Open | Action::NextPane => {
                self.focus = self.next_focus();
                Handled::Yes
            }
            Action::NextAnswer => self.move_among_answers(Action::Down, context).into(),
            Action::PreviousAnswer => self.move_among_answers(Action::Up, context).into(),
            _ => {
                // The keys of the chart work from every pane that has no use for them.
                let handled =
                    self.act_in_focused_pane(action, context) || self.act_in_chart(action, context);
                handled.into()
            }
        }
    }

    pub(super) fn click_in_panes(
        &mut self,
        position: Position,
        context: &ViewContext,
    ) -> Option<Effect> {
        match self.areas.pane_at(position)? {
            QueryFocus::Queries => {
                let second_click = self.query_list.click(position);
                if second_click.is_some() {
                    return Some(Effect::Act(Action::EditQuery));
                }
                self.choose_at_cursor(context);
            }
            QueryFocus::Answers => {
                self.answer_list.click(position);
                self.look_at_cursor(context);
            }
            QueryFocus::Parts => self.detail.as_mut()?.click_in_chart(position, context),
            QueryFocus::Account => return self.detail.as_mut()?.account.click(position),
        }
        None
    }

    /// Without a detail, only the two lists take the focus.
    fn next_focus(&self) -> QueryFocus {
        let has_detail = self.detail.is_some();
        match self.focus {
            QueryFocus::Answers if has_detail => QueryFocus::Parts,
            QueryFocus::Parts if has_detail => QueryFocus::Account,
            QueryFocus::Queries | QueryFocus::Parts => QueryFocus::Answers,
            QueryFocus::Answers | QueryFocus::Account => QueryFocus::Queries,
        }
    }

    fn act_in_focused_pane(&mut self, action: Action, context: &ViewContext) -> bool {
        match (self.focus, &mut self.detail) {
            (QueryFocus::Queries, _) => self.move_among_queries(action, context),
            (QueryFocus::Answers, _) => self.move_among_answers(action, context),
            (QueryFocus::Account, Some(detail)) => detail.account.act(action),
            (QueryFocus::Account | QueryFocus::Parts, _) => false,
        }
    }

    fn act_in_chart(&mut self, action: Action, context: &ViewContext) -> bool {
        match &mut self.detail {
            Some(detail) => detail.act_in_chart(action, context),
            None => false,
        }
    }

    /// Returns whether `action` is a move.
    fn move_among_queries(&mut self, action: Action, context: &ViewContext) -> bool {
        let count = self.entries(context).len();
        // With one query there is nothing to choose, so the arrows go to its answers.
        if count == 1 && self.move_among_answers(action, context) {
            self.focus = QueryFocus::Answers;
            return true;
        }
        let moved = self.query_list.step(action, count, |_| true);
        if moved {
            self.choose_at_cursor(context);
        }
        moved
    }

    /// Returns whether `action` is a move.
    fn move_among_answers(&mut self, action: Action, context: &ViewContext) -> bool {
        let answers = self.answering.answers();
        let count = answers.map_or(0, |answers| answers.rows.len());
        let moved = self.answer_list.step(action, count, |_| true);
        if moved {
            self.look_at_cursor(context);
        }
        moved
    }

    fn choose_at_cursor(&mut self, context: &ViewContext) {
        if let Some(entry) = self.entries(context).get(self.query_list.cursor()) {
            self.choose(entry.clone());
        }
    }

    /// The query on screen, as one would type it.
    fn query_text(&self, context: &ViewContext) -> String {
        match &self.parsed {
            Some(saved) if saved.query.origin.is_some() => {
                let renderer = context.ink(&saved.kb).renderer;
                renderer.query(&saved.query).to_string()
            }
            _ => self.current.clone().unwrap_or_default(),
        }
    }
}

fn prompt(purpose: Prompting, text: &str) -> Handled {
    Effect::Prompt(purpose, text.into()).into()
}
