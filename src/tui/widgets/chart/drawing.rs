//! Scrolls a chart to its cursor, and draws it: headings above, labels at the left, and the bars.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::ticks::{Tick, ticks};
use super::{Chart, Fitting, TimeAxis};
use crate::present::picture::{Bar, Column, Mark, fitting};
use crate::tui::theme;
use crate::tui::widgets::abridge::shorten;
use crate::tui::widgets::filter::Entry;
use crate::tui::widgets::{Ink, part, put, put_right};

/// For the cursor's mark, before the labels.
const GUTTER: usize = 2;
const WIDEST_LABELS: usize = 60;
/// A chart that is to open on all of its time stays folded if it takes no more screens than this.
const MOST_SCREENS: usize = 2;

impl Chart {
    /// A row of headings, then `rows` bars, each with its label. Only those on screen are built.
    /// A label that starts with blanks is under the last one with fewer.
    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        ink: &Ink<'_>,
        focused: bool,
        rows: usize,
        bar: impl Fn(usize) -> (String, Bar),
    ) {
        self.row = self.row.min(rows.saturating_sub(1));
        let port = ink.port(focused);
        self.filter.update(port, rows, self.row, |row| {
            let (label, _) = bar(row);
            Entry::heading(&label, indent_of(&label))
        });
        let area = self.filter.draw(buffer, area, port);

        let width = usize::from(area.width);
        let height = usize::from(area.height).saturating_sub(1);
        let shown_rows = self.filter.row_count(rows);
        self.scroll_to_row(shown_rows, height);
        let on_screen = (self.first_row..shown_rows).take(height);
        let positions = on_screen.filter_map(|row| self.filter.position(row));
        let (labels, bars): (Vec<String>, Vec<Bar>) = positions.map(bar).unzip();

        self.decide_on_fitting(width);
        let bars_start = self.bars_start(&labels, rows, width);
        self.area = part(
            area,
            bars_start,
            1,
            width.saturating_sub(bars_start + 1),
            height,
        );
        if self.fitting == Fitting::Always {
            self.scale_to_fit();
        }
        self.shown = self.scroll_to_time(self.area.width.into());

        let label_width = bars_start.saturating_sub(1);
        let ticks = self.draw_headings(buffer, part(area, label_width, 0, width, 1));
        let cursor = self.filter.row(self.row);
        let cursor_y = cursor - self.first_row;
        draw_labels(
            buffer,
            part(area, 0, 1, label_width, height),
            &labels,
            cursor_y,
        );
        for (y, bar) in bars.iter().enumerate() {
            self.draw_bar(buffer, y, bar, y == cursor_y && focused, &ticks);
        }

        if shown_rows > height {
            let corner = part(area, 0, 0, label_width, 1);
            let place = format!("row {} of {shown_rows}", cursor + 1);
            put(buffer, corner, GUTTER, 0, &place, theme::FAINT);
        }
    }

    fn scroll_to_row(&mut self, rows: usize, height: usize) {
        let cursor = self.filter.row(self.row);
        let earliest = (cursor + 1).saturating_sub(height.max(1));
        let last_page = rows.saturating_sub(height);
        self.first_row = self.first_row.min(last_page).clamp(earliest, cursor);
    }

    fn decide_on_fitting(&mut self, width: usize) {
        if self.fitting == Fitting::WhereNeeded {
            let is_long = fitting(&self.folded, MOST_SCREENS * width) < self.folded.len();
            self.fitting = if is_long {
                Fitting::Always
            } else {
                Fitting::Never
            };
        }
    }

    /// Returns the columns that then fit into `width`.
    fn scroll_to_time(&mut self, width: usize) -> Vec<Column> {
        if let TimeAxis::ToScale { start, per_cell } = self.axis {
            let cells = width.max(1);
            let cell = self.cell(start, per_cell);
            let cells_off_screen = cell - cell.clamp(0, cells as i128 - 1);

            let start = start.plus(cells_off_screen * per_cell);
            self.axis = TimeAxis::ToScale { start, per_cell };
            return Column::scaled(start, per_cell, cells);
        }

        let cursor = self.cursor_column();
        let earliest = cursor.saturating_sub(width);
        self.first_column = self.first_column.clamp(earliest, cursor);
        while self.first_column + fitting(&self.folded[self.first_column..], width) <= cursor {
            self.first_column += 1;
        }
        let rest = &self.folded[self.first_column..];
        rest[..fitting(rest, width)].to_vec()
    }

    /// The column after `labels`, which are those on screen of `rows`. They get up to two fifths
    /// of `width`, or what the bars leave.
    fn bars_start(&self, labels: &[String], rows: usize, width: usize) -> usize {
        // The scale must not change with the rows that happen to be on screen.
        let is_to_scale =
            self.fitting == Fitting::Always || matches!(self.axis, TimeAxis::ToScale { .. });
        if is_to_scale && labels.len() < rows {
            return (width / 2).min(WIDEST_LABELS);
        }
        let label_widths = labels.iter().map(|label| GUTTER + label.width() + 1);
        let wanted = label_widths.max().unwrap_or(0);

        let columns = self.folded.iter().take(width);
        let bars_width: usize = columns.map(|column| column.width).sum();
        let left_over = width.saturating_sub(bars_width + 1);
        wanted.min(left_over.max(width * 2 / 5))
    }

    /// The position in `shown` of the column that holds the cursor.
    fn shown_cursor(&self) -> Option<usize> {
        self.shown
            .iter()
            .position(|column| column.span.contains(self.time))
    }

    /// With `ticks`, dots stand only below those and in the cursor's row, or they would drown the rest.
    fn draw_bar(
        &self,
        buffer: &mut Buffer,
        y: usize,
        bar: &Bar,
        shows_cursor: bool,
        ticks: &[Tick],
    ) {
        let cursor = self.shown_cursor();
        let mut x = 0;
        for (position, column) in self.shown.iter().enumerate() {
            let cell = part(self.area, x, y, column.width, 1);
            let is_dotted =
                shows_cursor || ticks.is_empty() || ticks.iter().any(|tick| tick.cell == position);
            for (text, mark) in bar.cell(column, self.glyphs) {
                let text = if mark == Mark::Absent && !is_dotted {
                    " "
                } else {
                    &text
                };
                x = put(buffer, self.area, x, y, text, theme::mark(mark));
            }
            if shows_cursor && cursor == Some(position) {
                buffer.set_style(cell, theme::SELECTED);
            }
        }
    }

    /// `area` starts one cell before the bars. Returns the ticks, if the chart is to scale.
    fn draw_headings(&self, buffer: &mut Buffer, area: Rect) -> Vec<Tick> {
        if let TimeAxis::Folded = self.axis {
            self.draw_folded_headings(buffer, area);
            return Vec::new();
        }
        let ticks = ticks(self.clock, &self.shown);
        for Tick { cell, label } in &ticks {
            put(
                buffer,
                area,
                cell + 1,
                0,
                &format!("│{label}"),
                theme::FAINT,
            );
        }
        ticks
    }

    /// An arrow at either end says that there is more.
    fn draw_folded_headings(&self, buffer: &mut Buffer, area: Rect) {
        let cursor = self.shown_cursor();
        let mut x = 1;
        for (position, column) in self.shown.iter().enumerate() {
            let is_cursor = cursor == Some(position);
            let style = if is_cursor { theme::KEY } else { theme::FAINT };
            x = put(buffer, area, x, 0, &column.heading(), style);
        }

        if self.first_column > 0 {
            put(buffer, area, 0, 0, "←", theme::KEY);
        }
        if self.first_column + self.shown.len() < self.folded.len() {
            put_right(buffer, area, 0, 0, "→", theme::KEY);
        }
    }
}

fn draw_labels(buffer: &mut Buffer, area: Rect, labels: &[String], cursor: usize) {
    let siblings: Vec<&str> = labels.iter().map(|label| label.trim_start()).collect();
    for (y, label) in labels.iter().enumerate() {
        let x = GUTTER + indent_of(label);
        let room = usize::from(area.width).saturating_sub(x);
        let label = shorten(label.trim_start(), room.max(1), &siblings);
        if y == cursor {
            put(buffer, area, 0, y, "▶", theme::PLAIN);
            put(buffer, area, x, y, &label, theme::STRONG);
        } else {
            put(buffer, area, x, y, &label, theme::PLAIN);
        }
    }
}

fn indent_of(label: &str) -> usize {
    label.len() - label.trim_start().len()
}
