//! A scrolling list of lines with a cursor.

use std::collections::VecDeque;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use unicode_width::UnicodeWidthStr;

use super::abridge::label_of;
use super::filter::{Entry, Filter};
use super::typeset::{Overflow, PaintedName, TypesetLine, Typesetter};
use super::{Ink, part, put};
use crate::kb::Name;
use crate::present::{Line, Tone};
use crate::tui::actions::Action;
use crate::tui::effects::Effect;
use crate::tui::theme;

/// How many lines a move looks at for one to stop on. Few, since text that is no stop must still
/// scroll into view.
const LOOKAHEAD: usize = 4;

/// The cursor and the scrolling of a list, whose lines are known by their positions.
///
/// It holds no lines. [`Pane::draw`] asks for those near the cursor, so a frame costs the same
/// however long the list is. After a drawing, the cursor is within the list and on screen.
#[derive(Default)]
pub struct Pane {
    cursor: usize,
    /// The first row on screen, among those that the filter leaves.
    top: usize,
    /// How many lines after the cursor's the next drawing is to bring into view.
    unfolded: usize,
    filter: Filter,
    overflow: Overflow,
    /// From the last drawing, as are the two below.
    area: Rect,
    lines: Vec<PaintedLine>,
    /// Those on the cursor's line.
    names: Vec<PaintedName>,
}

struct PaintedLine {
    area: Rect,
    position: usize,
}

/// A click on the line that the cursor was on already.
pub struct SecondClick {
    /// The name under the pointer.
    name: Option<Name>,
}

impl SecondClick {
    /// It follows the name under it, or opens the line.
    pub fn effect(self) -> Effect {
        match self.name {
            Some(name) => Effect::Reveal(name),
            None => Effect::Act(Action::Open),
        }
    }
}

impl Pane {
    /// The actions that [`Pane::step`] knows.
    pub const MOVES: [Action; 6] = [
        Action::Up,
        Action::Down,
        Action::PageUp,
        Action::PageDown,
        Action::First,
        Action::Last,
    ];

    /// A pane whose lines are abridged instead of wrapped.
    pub fn clipped() -> Pane {
        Pane {
            overflow: Overflow::Clip,
            ..Pane::default()
        }
    }

    /// The same for a list of names, where a note goes before a name is cut.
    pub fn of_names() -> Pane {
        Pane {
            overflow: Overflow::KeepName,
            ..Pane::default()
        }
    }

    /// Shows all lines again, with the cursor well inside the pane.
    pub fn unfilter(&mut self) {
        if self.filter.is_on() {
            self.filter.end();
            self.jump(self.cursor);
        }
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn select(&mut self, line: usize) {
        self.cursor = line;
    }

    /// Selects the line, and scrolls so that it is well inside the pane.
    pub fn jump(&mut self, line: usize) {
        // A pane that was never drawn has no height yet.
        let height = usize::from(self.area.height).max(12);
        self.cursor = line;
        self.top = self.filter.row(line).saturating_sub(height / 2);
    }

    /// Scrolls to the `count` lines after the cursor's, as far as that stays in view.
    pub fn scroll_to_unfolded(&mut self, count: usize) {
        self.unfolded = count;
    }

    pub fn contains(&self, position: Position) -> bool {
        self.area.contains(position)
    }

    /// Moves among `count` lines, preferring those that are `stops`. Returns whether `action` is a
    /// move.
    pub fn step(&mut self, action: Action, count: usize, stops: impl Fn(usize) -> bool) -> bool {
        let page = self.lines.len().max(2) - 1;
        let rows = self.filter.row_count(count);
        let last = rows.saturating_sub(1);
        let row = self.filter.row(self.cursor);
        let aim = match action {
            Action::Up => row.saturating_sub(1),
            Action::Down => row + 1,
            Action::PageUp => row.saturating_sub(page),
            Action::PageDown => row + page,
            Action::First => 0,
            Action::Last => last,
            _ => return false,
        };
        let aim = aim.min(last);

        let is_stop = |&row: &usize| row < rows && self.filter.position(row).is_some_and(&stops);
        let stop = if matches!(action, Action::Down | Action::PageDown | Action::First) {
            (aim..).take(LOOKAHEAD).find(is_stop)
        } else {
            (0..=aim).rev().take(LOOKAHEAD).find(is_stop)
        };
        let next = self.filter.position(stop.unwrap_or(aim));
        self.cursor = self
            .filter
            .take_destination()
            .or(next)
            .unwrap_or(self.cursor);
        true
    }

    /// Moves the cursor to the line at `position`, unless it is there.
    pub fn click(&mut self, position: Position) -> Option<SecondClick> {
        let line = self
            .lines
            .iter()
            .find(|line| line.area.contains(position))?;
        if line.position != self.cursor {
            self.cursor = line.position;
            return None;
        }
        let painted = self.names.iter().find(|name| name.area.contains(position));
        Some(SecondClick {
            name: painted.map(|painted| painted.name),
        })
    }

    /// The rows that [`Pane::show`] needs for `lines`.
    pub fn height(area: Rect, ink: &Ink<'_>, lines: &[Line]) -> u16 {
        let typesetter = Typesetter::plain(*ink, area.width.into());
        let heights = lines
            .iter()
            .map(|line| typesetter.set(line.clone(), &[]).height);
        u16::try_from(heights.sum::<usize>()).unwrap_or(u16::MAX)
    }

    /// Draws lines that have no cursor.
    pub fn show(buffer: &mut Buffer, area: Rect, ink: &Ink<'_>, lines: &[Line]) {
        let typesetter = Typesetter::plain(*ink, area.width.into());
        let mut y = 0;
        for line in lines {
            let line = typesetter.set(line.clone(), &[]);
            line.paint(buffer, part(area, 0, y, area.width.into(), line.height));
            y += line.height;
        }
    }

    /// Draws a list of `count` lines, of which `line` builds the one at a position.
    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        ink: &Ink<'_>,
        focused: bool,
        count: usize,
        line: impl Fn(usize) -> Line,
    ) {
        self.cursor = self.cursor.min(count.saturating_sub(1));
        let port = ink.port(focused);
        let entry = |position| entry(&line(position), ink);
        if self.filter.update(port, count, self.cursor, entry) {
            self.top = 0;
        }
        self.area = self.filter.draw(buffer, area, port);
        let rows = self.filter.row_count(count);
        self.scroll_near_cursor(rows);

        let height = usize::from(self.area.height);
        let end = rows.min(self.cursor_row() + height + 1);
        let positions = (self.top..end).filter_map(|row| self.filter.position(row));
        let shown = self.fit(positions.map(&line).collect(), ink);
        self.paint(buffer, &shown, focused);

        let used: usize = shown.iter().map(|line| line.height).sum();
        if self.top > 0 || self.top + shown.len() < rows || used > height {
            self.draw_scroll_thumb(buffer, rows);
        }
    }

    fn cursor_row(&self) -> usize {
        self.filter.row(self.cursor)
    }

    /// Scrolls among `rows` as far as can be known without measuring lines.
    fn scroll_near_cursor(&mut self, rows: usize) {
        if self.overflow != Overflow::Wrap {
            let last_page = rows.saturating_sub(self.area.height.into());
            self.top = self.top.min(last_page);
        }

        let cursor = self.cursor_row();
        let earliest = cursor.saturating_sub(self.area.height.into());
        // One line above the cursor stays in view, which is often its heading.
        let latest = cursor.saturating_sub(1).max(earliest);
        self.top = self.top.clamp(earliest, latest);
    }

    /// Sets `lines`, which start at the top, until the pane is full. Scrolls on for as long as the
    /// cursor's line would be cut off, or one that has just been unfolded.
    fn fit(&mut self, lines: Vec<Line>, ink: &Ink<'_>) -> VecDeque<TypesetLine> {
        let height = usize::from(self.area.height);
        let cursor = self.cursor_row();
        let last_wanted = cursor + std::mem::take(&mut self.unfolded);
        let mut labels = Vec::new();
        if self.overflow != Overflow::Wrap {
            let label = |line: &Line| (line.depth, label_of(&line.text(&ink.renderer)));
            labels = lines.iter().map(label).collect();
        }

        let lead_widths = lines.iter().map(|line| line.lead.width());
        let typesetter = Typesetter {
            ink: *ink,
            width: self.area.width.into(),
            lead_width: lead_widths.max().unwrap_or(0),
            overflow: self.overflow,
        };

        let mut shown = VecDeque::new();
        let mut rows = 0;
        for (line, row) in lines.into_iter().zip(self.top..) {
            // How far the pane may scroll to make room for this line.
            let latest_top = if row <= cursor {
                row
            } else if row <= last_wanted {
                cursor.saturating_sub(1)
            } else {
                self.top
            };
            if row > cursor && rows >= height && self.top >= latest_top {
                break;
            }
            let level = labels.iter().filter(|(depth, _)| *depth == line.depth);
            let siblings: Vec<&str> = level.map(|(_, label)| label.as_str()).collect();
            let line = typesetter.set(line, &siblings);
            rows += line.height;
            shown.push_back(line);

            while rows > height && self.top < latest_top {
                rows -= shown[0].height;
                shown.pop_front();
                self.top += 1;
            }
        }
        shown
    }

    fn paint(&mut self, buffer: &mut Buffer, shown: &VecDeque<TypesetLine>, focused: bool) {
        self.lines.clear();
        self.names.clear();
        let mut y = 0;
        let positions = (self.top..).map_while(|row| self.filter.position(row));
        for (line, position) in shown.iter().zip(positions) {
            let area = part(self.area, 0, y, self.area.width.into(), line.height);
            let names = line.paint(buffer, area);
            if position == self.cursor {
                mark_cursor(buffer, area, focused);
                self.names = names;
            }
            self.lines.push(PaintedLine { area, position });
            y += line.height;
        }
    }

    /// It sits on the border beside the pane.
    fn draw_scroll_thumb(&self, buffer: &mut Buffer, count: usize) {
        let last_row = usize::from(self.area.height).saturating_sub(1);
        let y = self.cursor_row() * last_row / count.saturating_sub(1).max(1);
        let with_border = Rect {
            width: self.area.width + 1,
            ..self.area
        };
        let area = with_border.intersection(buffer.area);
        put(buffer, area, self.area.width.into(), y, "┃", theme::PLAIN);
    }
}

/// A line as a filter sees it.
fn entry(line: &Line, ink: &Ink<'_>) -> Entry {
    let text = format!("{} {} {}", line.lead, line.text(&ink.renderer), line.note);
    if line.tone == Tone::Heading {
        Entry::heading(&text, line.depth)
    } else {
        Entry::new(&text, line.depth)
    }
}

fn mark_cursor(buffer: &mut Buffer, line: Rect, focused: bool) {
    if focused {
        put(buffer, line, 0, 0, "▶", theme::PLAIN);
        buffer.set_style(line, theme::SELECTED);
    } else {
        put(buffer, line, 0, 0, "▶", theme::FAINT);
    }
}
