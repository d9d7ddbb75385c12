//! Windows over the current view. At most one is open, and it takes all keys.
//!
//! An overlay only collects a choice or a text. It answers each event with a [`Reply`], and the
//! workspace acts on that.

mod completion;
mod filter;
mod finder;
mod help;
mod input;
mod matcher;
mod menu;
mod prompt;
mod slips;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Clear, Widget};

pub use self::filter::{FilterInput, FilterKey};
pub use self::finder::{Finder, Recipient};
pub use self::help::Help;
pub use self::matcher::{NameMatcher, People};
pub use self::menu::{Menu, MenuItem};
pub use self::prompt::Prompt;
use super::views::ViewContext;
use super::widgets::{bordered, hints, part};
use crate::load::Diagnostic;
use crate::present::{Line, Tone};

/// The window that is open.
pub enum Overlay {
    Filter(FilterInput),
    Finder(Finder),
    Menu(Menu),
    Prompt(Prompt),
    Help(Help),
}

/// What came of an event in an overlay.
pub enum Reply<T> {
    Stay,
    /// It was dismissed.
    Close,
    Done(T),
}

impl Overlay {
    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        screen: Rect,
        context: &ViewContext,
        names: &NameMatcher,
    ) {
        match self {
            Overlay::Filter(input) => input.draw(buffer),
            Overlay::Finder(finder) => finder.draw(buffer, screen, context, names),
            Overlay::Menu(menu) => menu.draw(buffer, screen, context),
            Overlay::Prompt(prompt) => prompt.draw(buffer, screen, context, names),
            Overlay::Help(help) => help.draw(buffer, screen, context),
        }
    }

    /// Its keys take the place of the bottom line.
    pub fn draw_hints(&self, buffer: &mut Buffer, area: Rect) {
        let keys: &[(&str, &str)] = match self {
            Overlay::Help(_) => &[("↑/↓", "scroll"), ("PgDn", "next page")],
            Overlay::Prompt(prompt) if prompt.purpose.is_file_name() => &[("Enter", "save")],
            Overlay::Prompt(_) => &[
                ("Enter", "go"),
                ("Tab", "complete"),
                ("↑/↓", "choose, or earlier entries"),
            ],
            Overlay::Filter(_) => &[("type", "to narrow"), ("↑/↓", "move"), ("Enter", "keep")],
            Overlay::Finder(_) | Overlay::Menu(_) => {
                &[("type", "to narrow"), ("↑/↓", "choose"), ("Enter", "go")]
            }
        };
        hints(buffer, area, keys, &[("Esc", "close")]);
    }
}

impl<T> Reply<T> {
    pub fn and_then<U>(self, next: impl FnOnce(T) -> Reply<U>) -> Reply<U> {
        match self {
            Reply::Stay => Reply::Stay,
            Reply::Close => Reply::Close,
            Reply::Done(value) => next(value),
        }
    }
}

/// `headline` in red, and under it what can be done about `error`.
pub fn error_lines(headline: String, error: &Diagnostic) -> Vec<Line> {
    let mut lines = vec![Line::words(headline).tone(Tone::Bad)];
    if let Some(help) = error.help() {
        lines.push(Line::words(help));
    }
    lines
}

/// Clears and frames a window of at most this size near the top of `screen`. Returns its inside.
fn window(buffer: &mut Buffer, screen: Rect, title: &str, width: usize, height: usize) -> Rect {
    let spare_columns = usize::from(screen.width).saturating_sub(width);
    let spare_rows = usize::from(screen.height).saturating_sub(height);
    let top = spare_rows.min(2).max(spare_rows / 6);
    let area = part(screen, spare_columns / 2, top, width, height);
    Clear.render(area, buffer);
    bordered(buffer, area, title, true)
}

/// What is left of `area` below its first `rows`.
fn below(area: Rect, rows: usize) -> Rect {
    part(area, 0, rows, area.width.into(), area.height.into())
}
