//! Filters the list that has the focus, whichever view it is in.

use crossterm::event::Event;
use ratatui::buffer::Buffer;

use super::Workspace;
use crate::tui::actions::Action;
use crate::tui::effects::Effect;
use crate::tui::overlays::{FilterInput, FilterKey, Overlay, Reply};
use crate::tui::widgets::{FilterReport, FilterRequest};

impl Workspace {
    /// Draws the current view, and notes what its list with the focus reports.
    pub(super) fn draw_view(&mut self, buffer: &mut Buffer) {
        let port = &self.context.filter;
        port.report.set(None);
        let view = self.views.get(self.tab);
        view.draw(buffer, self.body, &self.context);
        port.request.set(None);
        self.filter = port.report.take();
    }

    pub(super) fn is_filtered(&self) -> bool {
        let report = self.filter.as_ref();
        report.is_some_and(|report| report.pattern.is_some())
    }

    /// If so, the line under the cursor is hidden too, and no key may act on it.
    pub(super) fn filter_hides_all(&self) -> bool {
        self.filter.as_ref().is_some_and(|report| report.hides_all)
    }

    pub(super) fn open_filter(&mut self) {
        self.send_to_list(None);
        let Some(FilterReport { pattern, .. }) = self.filter.clone() else {
            return self.say("There is no list here to filter.");
        };
        let pattern = pattern.unwrap_or_default();
        self.set_filter(&pattern);
        self.overlay = Some(Overlay::Filter(FilterInput::new(pattern)));
    }

    pub(super) fn end_filter(&mut self) {
        self.send_to_list(Some(FilterRequest::ShowAll));
    }

    pub(super) fn handle_in_filter(
        &mut self,
        input: &mut FilterInput,
        event: &Event,
    ) -> Reply<Effect> {
        match input.handle(event) {
            Some(FilterKey::Typed) => self.set_filter(input.pattern()),
            Some(FilterKey::Move(action)) => self.act(action),
            Some(FilterKey::Keep) if !input.pattern().is_empty() && !self.filter_hides_all() => {
                return Reply::Close;
            }
            Some(FilterKey::Keep | FilterKey::Cancel) => {
                self.end_filter();
                return Reply::Close;
            }
            None => {}
        }
        Reply::Stay
    }

    fn set_filter(&mut self, pattern: &str) {
        self.send_to_list(Some(FilterRequest::Keep(pattern.into())));
        // The view makes the move itself, so that its other panes follow.
        if self.filter.as_ref().is_some_and(|report| report.is_astray) {
            self.act(Action::Down);
        }
    }

    /// A list sees its lines only while it is drawn, so this draws a frame that nobody sees.
    fn send_to_list(&mut self, request: Option<FilterRequest>) {
        self.context.filter.request.set(request);
        self.draw_view(&mut Buffer::empty(self.body));
    }
}
