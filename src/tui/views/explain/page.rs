//! The row of pages on the top border of an explanation.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use crate::tui::theme;
use crate::tui::widgets::{part, put, top_edge};

/// One way to look at an entailment. What does not follow has no pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Common,
    Axioms,
    Proof,
    SearchTree,
    Repairs,
}

impl Page {
    const ALL: [Page; 5] = [
        Page::Common,
        Page::Axioms,
        Page::Proof,
        Page::SearchTree,
        Page::Repairs,
    ];

    fn name(self) -> &'static str {
        match self {
            Page::Common => "In common",
            Page::Axioms => "Axioms",
            Page::Proof => "Proof",
            Page::SearchTree => "Search tree",
            Page::Repairs => "Repairs",
        }
    }

    pub fn next(self) -> Page {
        match self {
            Page::Common => Page::Axioms,
            Page::Axioms => Page::Proof,
            Page::Proof => Page::SearchTree,
            Page::SearchTree => Page::Repairs,
            Page::Repairs => Page::Common,
        }
    }

    pub fn previous(self) -> Page {
        match self {
            Page::Common => Page::Repairs,
            Page::Axioms => Page::Common,
            Page::Proof => Page::Axioms,
            Page::SearchTree => Page::Proof,
            Page::Repairs => Page::SearchTree,
        }
    }

    /// Whether it is about one justification, rather than all of them.
    pub fn shows_one_justification(self) -> bool {
        matches!(self, Page::Axioms | Page::Proof)
    }
}

/// Where the name of each page was last drawn.
#[derive(Default)]
pub struct PageLabels {
    areas: Vec<(Rect, Page)>,
}

impl PageLabels {
    /// Writes the names on the top border of `area`.
    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect, current: Page) {
        let edge = top_edge(area);
        self.areas.clear();
        let mut x = 0;
        for page in Page::ALL {
            let mut style = Style::reset();
            if page == current {
                style = style.patch(theme::KEY.reversed());
            }
            let end = put(buffer, edge, x, 0, &format!(" {} ", page.name()), style);
            self.areas.push((part(edge, x, 0, end - x, 1), page));
            x = end + 1;
        }
    }

    pub fn page_at(&self, position: Position) -> Option<Page> {
        let &(_, page) = self
            .areas
            .iter()
            .find(|(area, _)| area.contains(position))?;
        Some(page)
    }
}
