//! A short list to choose from: the palette, the names on a line, the ways to write.

use std::borrow::Cow;
use std::cmp::Reverse;

use crossterm::event::Event;
use nucleo::pattern::{CaseMatching, Normalization, Pattern};
use nucleo::{Matcher, Utf32Str};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use tui_input::Input;

use super::input::{draw_input, list_gesture, type_into};
use super::{Reply, below, window};
use crate::present::Line;
use crate::tui::actions::Action;
use crate::tui::effects::Effect;
use crate::tui::views::ViewContext;
use crate::tui::widgets::{Gesture, Pane, centred};

const WIDTH: usize = 76;
const MOST_ROWS: usize = 20;

/// A fixed list of effects, narrowed by typing.
pub struct Menu {
    title: String,
    items: Vec<MenuItem>,
    /// The positions of the items that match, best first.
    shown: Vec<usize>,
    input: Input,
    list: Pane,
}

/// A row of a [`Menu`], and what choosing it does.
#[derive(Clone)]
pub struct MenuItem {
    words: String,
    /// Stands at the right, and is not searched.
    note: Cow<'static, str>,
    effect: Effect,
}

impl MenuItem {
    pub fn new(
        words: impl Into<String>,
        note: impl Into<Cow<'static, str>>,
        effect: Effect,
    ) -> MenuItem {
        MenuItem {
            words: words.into(),
            note: note.into(),
            effect,
        }
    }

    fn line(&self) -> Line {
        Line::words(self.words.clone()).note(self.note.clone())
    }
}

impl Menu {
    pub fn new(title: impl Into<String>, items: Vec<MenuItem>) -> Menu {
        Menu {
            title: title.into(),
            shown: (0..items.len()).collect(),
            items,
            input: Input::default(),
            list: Pane::default(),
        }
    }

    pub fn handle(&mut self, event: &Event) -> Reply<Effect> {
        match list_gesture(event) {
            Some(Gesture::Act(Action::Stop)) => return Reply::Close,
            Some(Gesture::Act(Action::Open)) => return self.choose(),
            Some(Gesture::Click(position)) => {
                // The first click only selects.
                if self.list.click(position).is_some() {
                    return self.choose();
                }
            }
            Some(Gesture::Act(action) | Gesture::Wheel(_, action)) => {
                self.list.step(action, self.shown.len(), |_| true);
            }
            None => {
                if type_into(&mut self.input, event) {
                    self.narrow();
                }
            }
        }
        Reply::Stay
    }

    fn choose(&self) -> Reply<Effect> {
        match self.shown.get(self.list.cursor()) {
            Some(&position) => Reply::Done(self.items[position].effect.clone()),
            None => Reply::Stay,
        }
    }

    fn narrow(&mut self) {
        let pattern = Pattern::parse(
            self.input.value(),
            CaseMatching::Ignore,
            Normalization::Smart,
        );
        let mut matcher = Matcher::default();
        let mut scratch = Vec::new();
        let mut scored = Vec::new();
        for (position, item) in self.items.iter().enumerate() {
            let words = Utf32Str::new(&item.words, &mut scratch);
            if let Some(score) = pattern.score(words, &mut matcher) {
                scored.push((Reverse(score), position));
            }
        }

        scored.sort_unstable();
        self.shown = scored.into_iter().map(|(_, position)| position).collect();
        self.list.jump(0);
    }

    pub fn draw(&mut self, buffer: &mut Buffer, screen: Rect, context: &ViewContext) {
        let height = (self.items.len() + 4).min(MOST_ROWS);
        let inner = window(buffer, screen, &self.title, WIDTH, height);
        draw_input(buffer, inner, 1, &self.input, 0..0);

        let area = below(inner, 1);
        let ink = context.ink(context.kb());
        let line = |row: usize| self.items[self.shown[row]].line();
        self.list
            .draw(buffer, area, &ink, true, self.shown.len(), line);
        if self.shown.is_empty() {
            centred(buffer, area, &["Nothing here matches."]);
        }
    }
}
