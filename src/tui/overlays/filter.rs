//! The pattern of a filter while it is typed. It has no window, but stands in the list itself.

use crossterm::event::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Clear, Widget};
use tui_input::Input;

use super::input::{draw_input, list_gesture, type_into};
use crate::tui::actions::Action;
use crate::tui::widgets::Gesture;

/// The words typed so far.
pub struct FilterInput {
    input: Input,
    /// Where the list showed them in this frame.
    pub field: Rect,
}

/// What an event in a [`FilterInput`] asks of the list.
pub enum FilterKey {
    /// The pattern has changed.
    Typed,
    Move(Action),
    Keep,
    Cancel,
}

impl FilterInput {
    pub fn new(pattern: String) -> FilterInput {
        FilterInput {
            input: Input::new(pattern),
            field: Rect::default(),
        }
    }

    pub fn pattern(&self) -> &str {
        self.input.value().trim()
    }

    pub fn handle(&mut self, event: &Event) -> Option<FilterKey> {
        let Some(gesture) = list_gesture(event) else {
            return type_into(&mut self.input, event).then_some(FilterKey::Typed);
        };
        Some(match gesture {
            Gesture::Act(Action::Stop) => FilterKey::Cancel,
            Gesture::Act(Action::Open | Action::NextPane) | Gesture::Click(_) => FilterKey::Keep,
            Gesture::Act(action) | Gesture::Wheel(_, action) => FilterKey::Move(action),
        })
    }

    pub fn draw(&self, buffer: &mut Buffer) {
        Clear.render(self.field, buffer);
        draw_input(buffer, self.field, 1, &self.input, 0..0);
    }
}
