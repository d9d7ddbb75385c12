//! The window that `/` opens.

use crossterm::event::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use tui_input::Input;

use super::input::{draw_input, list_gesture, type_into};
use super::{NameMatcher, Reply, below, window};
use crate::kb::Name;
use crate::tui::actions::Action;
use crate::tui::views::ViewContext;
use crate::tui::widgets::{Gesture, Pane, centred};

/// A pattern, and under it the entities that the [`NameMatcher`] finds for it.
pub struct Finder {
    pub recipient: Recipient,
    input: Input,
    list: Pane,
}

/// Who gets the name that is chosen in a [`Finder`].
#[derive(Clone, Copy)]
pub enum Recipient {
    Hierarchy,
    CurrentView,
}

impl Finder {
    pub fn new(names: &mut NameMatcher, recipient: Recipient) -> Finder {
        names.search("");
        Finder {
            recipient,
            input: Input::default(),
            list: Pane::of_names(),
        }
    }

    pub fn handle(&mut self, event: &Event, names: &mut NameMatcher) -> Reply<Name> {
        match list_gesture(event) {
            Some(Gesture::Act(Action::Stop)) => return Reply::Close,
            Some(Gesture::Act(Action::Open | Action::NextPane)) => return self.choose(names),
            Some(Gesture::Click(position)) if self.list.contains(position) => {
                self.list.click(position);
                return self.choose(names);
            }
            Some(Gesture::Click(_)) => {}
            Some(Gesture::Act(action) | Gesture::Wheel(_, action)) => {
                self.list.step(action, names.match_count(), |_| true);
            }
            None => {
                if type_into(&mut self.input, event) {
                    names.search(self.input.value());
                    self.list.jump(0);
                }
            }
        }
        Reply::Stay
    }

    fn choose(&self, names: &mut NameMatcher) -> Reply<Name> {
        names.finish();
        names
            .get(self.list.cursor())
            .map_or(Reply::Stay, Reply::Done)
    }

    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        screen: Rect,
        context: &ViewContext,
        names: &NameMatcher,
    ) {
        let width = (usize::from(screen.width) * 2 / 3).max(74);
        let inner = window(buffer, screen, "Find by label, synonym or ID", width, 20);
        draw_input(buffer, inner, 1, &self.input, 0..0);

        let area = below(inner, 1);
        let ink = context.ink(context.kb());
        let line = |row| names.line(context, row);
        self.list
            .draw(buffer, area, &ink, true, names.match_count(), line);
        if names.match_count() == 0 {
            let remark = if names.is_matching() {
                "Searching…"
            } else {
                "Nothing matches. Try fewer letters."
            };
            centred(buffer, area, &[remark]);
        }
    }
}
