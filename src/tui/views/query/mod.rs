//! Queries: who matches and when, and for any individual the witness or the part that fails.
//!
//! Each of the four panes depends on the cursor of the one before:
//!
//! | Pane | Shows | File |
//! |---|---|---|
//! | Queries | those that are saved, then those that were typed | this one |
//! | Answers | who matches the chosen query | `answering` |
//! | Parts | when each part of the query holds of the *subject*, who need not match | `detail` |
//! | Account | why one part holds or fails at one time | `detail` |
//!
//! A criterion in English covers them all until it is run or closed; see `english`. So do the
//! rewriting and the attrition table; see `sheet`.

mod answering;
mod detail;
mod drawing;
mod english;
mod input;
mod sheet;

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use rustc_hash::FxHashSet;

use self::answering::Answering;
use self::detail::Detail;
use self::drawing::PaneAreas;
use self::english::EnglishDraft;
use self::sheet::Sheet;
use super::{Handled, Selection, View, ViewContext};
use crate::debugger::{ParsedQuery, Why};
use crate::kb::query::Query;
use crate::kb::{Kb, Kind, Name};
use crate::load::Diagnostic;
use crate::present::{Line, Part, Target, answers};
use crate::tui::actions::Action;
use crate::tui::effects::{Effect, Prompting};
use crate::tui::jobs::Job;
use crate::tui::widgets::Pane;

/// The queries, and all that is found for one of them. A query is known by its *entry*: its name if
/// it is saved, and else its text. Unlike ids, entries outlast a change of state.
pub struct QueryView {
    /// The entries of the queries that are not saved.
    typed: Vec<String>,
    /// The entry on screen.
    current: Option<String>,
    /// The same, parsed in the current state.
    parsed: Option<ParsedQuery>,
    answering: Answering,
    /// An individual for each head variable: whom the detail is about. At first, the first answer.
    subject: Option<Vec<Name>>,
    /// The start of the next subject, while its individuals are being picked.
    picked: Vec<Name>,
    /// Finds what `detail` is made of.
    why: Option<Job<Why>>,
    detail: Option<Detail>,
    /// While there is one, it is shown in place of all else.
    draft: Option<EnglishDraft>,
    /// While there is one, it is shown in place of the panes.
    sheet: Option<Sheet>,
    focus: QueryFocus,
    query_list: Pane,
    answer_list: Pane,
    /// From the last drawing.
    areas: PaneAreas,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum QueryFocus {
    Queries,
    Answers,
    Parts,
    Account,
}

impl Default for QueryView {
    fn default() -> QueryView {
        QueryView {
            typed: Vec::new(),
            current: None,
            parsed: None,
            answering: Answering::NotStarted,
            subject: None,
            picked: Vec::new(),
            why: None,
            detail: None,
            draft: None,
            sheet: None,
            focus: QueryFocus::Queries,
            query_list: Pane::clipped(),
            answer_list: Pane::clipped(),
            areas: PaneAreas::default(),
        }
    }
}

impl QueryView {
    /// Opens on a saved query or on the text of one.
    pub fn show(&mut self, context: &ViewContext, text: &str) -> Result<(), Diagnostic> {
        let query = ParsedQuery::parse(context.debugger(), text)?.query;
        let mut saved = context.kb().queries.iter();
        let entry = match saved.find(|saved| saved.is_same_as(&query)) {
            Some(saved) => saved.name.clone(),
            None => text.trim().to_owned(),
        };
        if !self.entries(context).contains(&entry) {
            self.typed.push(entry.clone());
        }

        self.choose(entry);
        self.draft = None;
        self.sheet = None;
        self.focus = QueryFocus::Answers;
        Ok(())
    }

    /// The individuals in the answers so far.
    pub fn matching(&self) -> FxHashSet<Name> {
        let rows = self
            .answering
            .answers()
            .map_or(&[][..], |answers| &answers.rows);
        rows.iter()
            .flat_map(|row| row.bindings.iter().copied())
            .collect()
    }

    /// The texts of the queries that were typed or drafted here.
    pub fn written(&self) -> Vec<String> {
        let mut written = self.typed.clone();
        if let Some(drafted) = self.draft.as_ref().and_then(EnglishDraft::query)
            && !written.contains(&drafted)
        {
            written.push(drafted);
        }
        written
    }

    /// The one of them that is on screen.
    pub fn written_on_screen(&self) -> Option<String> {
        match &self.draft {
            Some(draft) => draft.query(),
            None => self
                .current
                .clone()
                .filter(|entry| self.typed.contains(entry)),
        }
    }

    /// Those of the saved queries, then the typed ones.
    fn entries(&self, context: &ViewContext) -> Vec<String> {
        let saved = context.kb().queries.iter().map(|query| &query.name);
        saved.chain(&self.typed).cloned().collect()
    }

    /// A typed query that a reload has found in the files is a saved one from now on.
    fn merge_with_saved(&mut self, context: &ViewContext) {
        self.typed.retain(|text| {
            let Some(name) = saved_name(context, text) else {
                return true;
            };
            if self.current.as_ref() == Some(text) {
                self.current = Some(name);
            }
            false
        });
    }

    fn choose(&mut self, entry: String) {
        if self.current.as_ref() != Some(&entry) {
            self.current = Some(entry);
            self.subject = None;
            self.forget_results();
        }
    }

    /// The next tick starts on them again.
    fn forget_results(&mut self) {
        self.why = None;
        self.detail = None;
        self.answering.reset();
        self.parsed = None;
        self.answer_list = Pane::clipped();
        self.picked.clear();
        if let Some(sheet) = &mut self.sheet {
            sheet.pane.clear();
        }
    }

    /// Keeps the cursor on the current entry. If that is gone, the first takes its place.
    fn find_current_entry(&mut self, context: &ViewContext) {
        let entries = self.entries(context);
        let is_current = |entry: &String| self.current.as_ref() == Some(entry);
        if let Some(position) = entries.iter().position(is_current) {
            self.query_list.select(position);
        } else {
            self.current = entries.first().cloned();
            self.subject = None;
        }
    }

    fn start_answering(&mut self, context: &ViewContext) {
        let Some(entry) = &self.current else {
            return;
        };
        self.answering = match ParsedQuery::parse(context.debugger(), entry) {
            Ok(parsed) => {
                self.parsed = Some(parsed.clone());
                Answering::start(context, parsed)
            }
            Err(refusal) => Answering::Refused(refusal.into()),
        };
    }

    /// With new answers, the detail returns to its subject if that still fits the query.
    fn resume_subject(&mut self, context: &ViewContext) {
        let arity = self.parsed.as_ref().map(|parsed| parsed.query.arity);
        match self.subject.take() {
            Some(subject) if Some(subject.len()) == arity => self.look_at(subject, context),
            _ => self.look_at_cursor(context),
        }
    }

    /// Turns the detail to `subject`, which need not be an answer.
    fn look_at(&mut self, subject: Vec<Name>, context: &ViewContext) {
        self.subject = Some(subject.clone());
        let Some(answers) = self.answering.answers().cloned() else {
            return;
        };
        let found = answers
            .rows
            .binary_search_by(|row| row.bindings[..].cmp(&subject));
        if let Ok(row) = found
            && row != self.answer_list.cursor()
        {
            self.answer_list.jump(row);
        }
        self.why = Some(context.spawn(move |_, progress| answers.why(&subject, progress)));
    }

    fn look_at_cursor(&mut self, context: &ViewContext) {
        let Some(answers) = self.answering.answers() else {
            return;
        };
        // A query with no head variables has its one subject whether it matches or not.
        if answers.parsed.query.arity == 0 {
            self.look_at(Vec::new(), context);
        } else if let Some(row) = answers.rows.get(self.answer_list.cursor()) {
            self.look_at(row.bindings.to_vec(), context);
        }
    }

    /// How many head variables the current query has, even before it is started on.
    fn arity(&self, context: &ViewContext) -> Option<usize> {
        let parsed = ParsedQuery::parse(context.debugger(), self.current.as_ref()?).ok()?;
        Some(parsed.query.arity)
    }
}

/// The name of the saved query that `text` writes out. Saving may have given it another.
fn saved_name(context: &ViewContext, text: &str) -> Option<String> {
    let typed = ParsedQuery::parse(context.debugger(), text).ok()?.query;
    let is_it = |saved: &&Arc<Query>| {
        let name = saved.name.clone();
        name.starts_with(&typed.name)
            && saved.is_same_as(&Query {
                name,
                ..Query::clone(&typed)
            })
    };
    Some(context.kb().queries.iter().find(is_it)?.name.clone())
}

impl View for QueryView {
    fn tick(&mut self, context: &ViewContext) {
        if let Some(draft) = &mut self.draft {
            draft.tick(context);
        }

        self.find_current_entry(context);
        if let Answering::NotStarted = self.answering {
            self.start_answering(context);
        }
        if self.answering.tick() {
            self.resume_subject(context);
        }

        if let Some(why) = self.why.as_mut().and_then(Job::take)
            && let Some(answers) = self.answering.answers()
        {
            self.detail = Some(Detail::new(answers, why, context));
        }
        if let Some(detail) = &mut self.detail {
            detail.account.tick();
        }

        match (&mut self.sheet, &self.parsed, &self.answering) {
            // The panes say why there is nothing to show.
            (_, None, _) | (_, _, Answering::Refused(_)) => self.sheet = None,
            (Some(sheet), Some(parsed), answering) => {
                sheet.tick(parsed, answering.answers(), context);
            }
            (None, ..) => {}
        }
    }

    fn refresh(&mut self, context: &ViewContext, old: &Kb) {
        if let Some(draft) = &mut self.draft {
            draft.refresh(context, old);
        }
        if let Some(subject) = self.subject.take() {
            let names = subject.into_iter();
            self.subject = names.map(|name| context.follow(old, name)).collect();
        }
        self.merge_with_saved(context);
        self.forget_results();
    }

    fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        match (&mut self.draft, &mut self.sheet) {
            (Some(draft), _) => draft.draw(buffer, area, context),
            (None, Some(sheet)) => sheet.draw(buffer, area, context),
            (None, None) => self.draw_panes(buffer, area, context),
        }
    }

    fn actions(&self, _: &ViewContext) -> Vec<Action> {
        match (&self.draft, &self.sheet) {
            (Some(draft), _) => draft.actions(),
            (None, Some(sheet)) => sheet.actions(),
            (None, None) => self.pane_actions(),
        }
    }

    fn act(&mut self, action: Action, context: &ViewContext) -> Handled {
        if self.draft.is_some() {
            self.act_on_draft(action, context)
        } else if self.sheet.is_some() {
            self.act_on_sheet(action, context)
        } else {
            self.act_on_panes(action, context)
        }
    }

    fn selection(&self, _: &ViewContext) -> Option<Selection> {
        if let Some(draft) = &self.draft {
            return draft.pane.selection();
        }
        if let Some(sheet) = &self.sheet {
            return sheet.pane.selection();
        }
        let ParsedQuery { kb, query } = self.parsed.clone()?;
        let line = match self.focus {
            QueryFocus::Queries => {
                let target = match &query.origin {
                    Some(origin) => {
                        Target::Place(kb[origin.file].name.clone(), origin.line as usize)
                    }
                    None => Target::None,
                };
                Line::new([Part::Query(query)]).target(target)
            }
            QueryFocus::Answers => {
                let subject = self.subject.as_ref()?;
                Line::new(answers::bindings(subject)).target(Target::Name(*subject.first()?))
            }
            QueryFocus::Parts => return self.detail.as_ref().map(Detail::selection),
            QueryFocus::Account => return self.detail.as_ref()?.account.selection(),
        };
        Some(Selection { kb, line })
    }

    fn focus_at(&mut self, position: Position) {
        if self.draft.is_none()
            && self.sheet.is_none()
            && let Some(pane) = self.areas.pane_at(position)
        {
            self.focus = pane;
        }
    }

    fn click(&mut self, position: Position, context: &ViewContext) -> Option<Effect> {
        match (&mut self.draft, &mut self.sheet) {
            (Some(draft), _) => draft.pane.click(position),
            (None, Some(sheet)) => sheet.pane.click(position),
            (None, None) => self.click_in_panes(position, context),
        }
    }

    /// Takes a query, or a criterion to draft one from.
    fn submit(
        &mut self,
        purpose: Prompting,
        text: &str,
        context: &ViewContext,
    ) -> Result<Option<Effect>, Diagnostic> {
        if purpose == Prompting::Criterion {
            self.draft = Some(EnglishDraft::new(context, text));
        } else {
            self.show(context, text)?;
        }
        Ok(None)
    }

    /// One individual for each head variable, in turn.
    fn pick(&mut self, name: Name, context: &ViewContext) -> Option<Effect> {
        let arity = self.arity(context).unwrap_or(0);
        if arity == 0 || !context.kb().names.is(name, Kind::Individual) {
            return Some(Effect::Reveal(name));
        }
        self.picked.push(name);
        if self.picked.len() < arity {
            return Some(Effect::Pick);
        }

        let subject = std::mem::take(&mut self.picked);
        self.look_at(subject, context);
        self.sheet = None;
        self.focus = QueryFocus::Parts;
        None
    }
}
