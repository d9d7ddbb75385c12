//! Lays out a frame: the tabs, the view with any overlay on it, the notices, the bottom line.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::Workspace;
use crate::present::{Line, Tone};
use crate::tui::chrome::{self, TabLabel};
use crate::tui::overlays::Overlay;
use crate::tui::views::Tab;
use crate::tui::widgets::Pane;

const MOST_NOTICE_ROWS: u16 = 4;

impl Workspace {
    pub fn draw(&mut self, buffer: &mut Buffer, screen: Rect) {
        let notices = self.notices();
        let context = &self.context;
        let ink = context.ink(context.kb());
        let notice_rows = Pane::height(screen, &ink, &notices).min(MOST_NOTICE_ROWS);
        let rows = [1.into(), Constraint::Fill(1), notice_rows.into(), 1.into()];
        let [top, body, notice_area, bottom] = Layout::vertical(rows).areas(screen);

        let files = &context.debugger().loaded().kb.files;
        self.buttons = chrome::top_line(buffer, top, &self.tab_labels(), files);
        Pane::show(buffer, notice_area, &ink, &notices);
        self.body = body;
        self.draw_view(buffer);
        if let Some(Overlay::Filter(input)) = &mut self.overlay {
            input.field = self
                .filter
                .as_ref()
                .map_or(Rect::ZERO, |report| report.field);
        }

        let available = self.available();
        let context = &self.context;
        match &mut self.overlay {
            Some(overlay) => {
                overlay.draw(buffer, body, context, &self.names);
                overlay.draw_hints(buffer, bottom);
            }
            None => chrome::bottom_line(buffer, bottom, &context.snapshot, &available),
        }
    }

    fn tab_labels(&self) -> Vec<TabLabel> {
        let has_changes =
            self.context.snapshot.delta.is_some() || self.context.last_commit.is_some();
        let mut labels = Vec::new();
        for tab in Tab::ALL {
            let is_current = tab == self.tab;
            if tab != Tab::Changes || has_changes || is_current {
                labels.push(TabLabel {
                    title: self.views.title(tab),
                    action: tab.action(),
                    is_current,
                });
            }
        }
        labels
    }

    fn notices(&self) -> Vec<Line> {
        let mut notices = Vec::new();
        if let Some(error) = self.revisions.failure() {
            let words = format!("{}. The last good state is shown.", error.summary());
            notices.push(Line::words(words).tone(Tone::Bad));
        }
        let message = match self.revisions.status() {
            // A warning that nobody sees would be none.
            Some(status) if !self.warned_of_loss => Some(status),
            _ if self.inquiries.is_blaming() && !self.warned_of_loss => Some("Asking git…".into()),
            _ => self.message.clone(),
        };
        if let Some(message) = message {
            notices.push(Line::heading(message));
        }
        notices
    }
}
