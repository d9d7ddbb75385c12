//! A line to type in, with earlier entries, completion of names, and errors underlined in place.

use std::ops::Range;

use crossterm::event::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use tui_input::Input;
use unicode_width::UnicodeWidthStr;

use super::completion::Completion;
use super::input::{draw_input, list_gesture, type_into};
use super::{NameMatcher, Reply, below, error_lines, window};
use crate::load::Diagnostic;
use crate::present::Line;
use crate::tui::actions::Action;
use crate::tui::effects::Prompting;
use crate::tui::views::ViewContext;
use crate::tui::widgets::{Gesture, Pane};

/// A longer entry scrolls, and so does a longer list of completions.
const MOST_ROWS: usize = 8;
const ERROR_ROWS: usize = 5;

/// Asks for a text. If that is [rejected](Prompt::reject), it stays open to have it mended.
pub struct Prompt {
    pub purpose: Prompting,
    input: Input,
    /// What it was opened with.
    proposal: String,
    error: Option<Diagnostic>,
    /// Oldest first.
    earlier: Vec<String>,
    /// How far back in `earlier` the entry shown is; 0 for a new one.
    recalled: usize,
    completion: Option<Completion>,
    /// The rows of the completion.
    list: Pane,
    /// A row was chosen with the arrows, so Enter takes it.
    is_choosing: bool,
}

impl Prompt {
    pub fn new(purpose: Prompting, text: String, earlier: Vec<String>) -> Prompt {
        Prompt {
            purpose,
            input: Input::new(text.clone()),
            proposal: text,
            error: None,
            earlier,
            recalled: 0,
            completion: None,
            list: Pane::of_names(),
            is_choosing: false,
        }
    }

    /// The text, if the user has put work into it.
    pub fn unfinished_text(&self) -> Option<&str> {
        let text = self.input.value();
        let is_work =
            !self.purpose.is_file_name() && !text.trim().is_empty() && text != self.proposal;
        is_work.then_some(text)
    }

    /// Shows what is wrong with the text, until that is changed.
    pub fn reject(&mut self, error: Diagnostic) {
        self.error = Some(error);
    }

    pub fn handle(
        &mut self,
        event: &Event,
        context: &ViewContext,
        names: &mut NameMatcher,
    ) -> Reply<String> {
        let Some(gesture) = list_gesture(event) else {
            self.edit(event, names);
            return Reply::Stay;
        };

        let rows = self.completion_rows(names);
        match gesture {
            Gesture::Act(Action::Stop) => return Reply::Close,
            Gesture::Act(Action::Open) if self.is_choosing && rows > 0 => {
                self.complete(context, names);
            }
            Gesture::Act(Action::Open) => return self.submit(),
            Gesture::Act(Action::NextPane) => self.complete(context, names),
            Gesture::Act(action) | Gesture::Wheel(_, action) if rows > 0 => {
                self.is_choosing = self.list.step(action, rows, |_| true);
            }
            Gesture::Act(action) => self.recall(action),
            Gesture::Click(position) if rows > 0 && self.list.contains(position) => {
                self.list.click(position);
                self.complete(context, names);
            }
            Gesture::Click(_) | Gesture::Wheel(..) => {}
        }
        Reply::Stay
    }

    fn edit(&mut self, event: &Event, names: &mut NameMatcher) {
        if type_into(&mut self.input, event) {
            self.error = None;
            self.completion = Completion::start(self.purpose, &self.input, names);
            self.is_choosing = false;
            self.list.jump(0);
        } else if event.is_key() {
            // The cursor may have left the word.
            self.completion = None;
        }
    }

    fn submit(&mut self) -> Reply<String> {
        self.completion = None;
        if self.input.value().trim().is_empty() {
            Reply::Close
        } else {
            Reply::Done(self.input.value().into())
        }
    }

    /// Goes to an older entry for the arrow up, and else to a newer one.
    fn recall(&mut self, action: Action) {
        if self.earlier.is_empty() {
            return;
        }
        self.recalled = match action {
            Action::Up => (self.recalled + 1).min(self.earlier.len()),
            _ => self.recalled.saturating_sub(1),
        };
        let entry = self.earlier.get(self.earlier.len() - self.recalled);
        self.input = Input::new(entry.cloned().unwrap_or_default());
        self.error = None;
        self.completion = None;
    }

    fn completion_rows(&self, names: &NameMatcher) -> usize {
        self.completion
            .as_ref()
            .map_or(0, |completion| completion.row_count(names))
    }

    fn complete(&mut self, context: &ViewContext, names: &mut NameMatcher) {
        if let Some(completion) = self.completion.take() {
            names.finish();
            completion.apply(self.list.cursor(), &mut self.input, context, names);
        }
        self.is_choosing = false;
    }

    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        screen: Rect,
        context: &ViewContext,
        names: &NameMatcher,
    ) {
        let completions = self.completion_rows(names);
        let width = (usize::from(screen.width) * 4 / 5).max(78);
        let input_rows = (self.input.value().width() / (width - 6) + 1).min(MOST_ROWS);
        let other_rows = match self.error {
            Some(_) => ERROR_ROWS,
            None => completions.clamp(1, MOST_ROWS),
        };
        let height = input_rows + other_rows + 2;
        let inner = window(buffer, screen, self.purpose.title(), width, height);
        draw_input(
            buffer,
            inner,
            input_rows,
            &self.input,
            self.wrong_characters(),
        );

        let area = below(inner, input_rows);
        let ink = context.ink(context.kb());
        if let Some(error) = &self.error {
            Pane::show(buffer, area, &ink, &error_lines(error.message(), error));
        } else if let Some(completion) = &self.completion
            && completions > 0
        {
            let line = |row| completion.line(row, context, names);
            self.list
                .draw(buffer, area, &ink, self.is_choosing, completions, line);
        } else {
            Pane::show(buffer, area, &ink, &[Line::faint(self.purpose.advice())]);
        }
    }

    /// Those that the error points at.
    fn wrong_characters(&self) -> Range<usize> {
        let Some(excerpt) = self.error.as_ref().and_then(Diagnostic::excerpt) else {
            return 0..0;
        };
        let start = excerpt.column - 1;
        let length = excerpt.source[excerpt.marked.clone()].chars().count();
        start..start + length.max(1)
    }
}
