//! Labelled bars over time, with a cursor. This file moves the cursor; `drawing` follows it.

mod drawing;
mod ticks;

use ratatui::layout::{Position, Rect};

use super::filter::Filter;
use crate::present::picture::{Column, Glyphs};
use crate::time::{Clock, Interval, Intervals, Time};
use crate::tui::actions::Action;

/// Far beyond the span of 64-bit time, and far from overflow.
const MOST_POINTS_PER_CELL: i128 = 1 << 66;

/// The cursor and the scrolling of a chart. Like a [`Pane`](super::Pane), it holds no rows, but is
/// told how many there are.
pub struct Chart {
    /// The cursor's time point.
    pub time: Time,
    /// The cursor's row.
    pub row: usize,
    clock: Clock,
    glyphs: Glyphs,
    /// All of time, in order, in stretches within which no bar changes.
    folded: Vec<Column>,
    axis: TimeAxis,
    fitting: Fitting,
    filter: Filter,
    /// The first of `folded` on screen.
    first_column: usize,
    /// Among those that the filter leaves.
    first_row: usize,
    /// From the last drawing: where the bars went.
    area: Rect,
    /// From the last drawing: the columns in `area`.
    shown: Vec<Column>,
}

#[derive(Clone, Copy)]
enum TimeAxis {
    /// A gap in which nothing changes is one column, however long it lasts.
    Folded,
    /// Each cell stands for equally many time points, from `start` at the left edge.
    ToScale { start: Time, per_cell: i128 },
}

/// When a drawing chooses the scale at which all changes are on screen.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fitting {
    Never,
    /// If the folded columns would take several screens.
    WhereNeeded,
    Always,
}

impl Chart {
    /// `folded` must cover all of time. The cursor starts on the first time point.
    pub fn new(clock: Clock, glyphs: Glyphs, folded: Vec<Column>) -> Chart {
        Chart {
            time: folded.get(1).map_or(Time::ZERO, |column| column.span.start),
            row: 0,
            clock,
            glyphs,
            folded,
            axis: TimeAxis::Folded,
            fitting: Fitting::Never,
            filter: Filter::default(),
            first_column: 0,
            first_row: 0,
            area: Rect::default(),
            shown: Vec::new(),
        }
    }

    /// A chart that opens on all of its time: to scale, if it is long.
    pub fn showing_all(self) -> Chart {
        Chart {
            fitting: Fitting::WhereNeeded,
            ..self
        }
    }

    pub fn unfilter(&mut self) {
        self.filter.end();
    }

    /// Scrolls to the `count` rows after the cursor's, as far as that stays in view.
    pub fn scroll_to_unfolded(&mut self, count: usize) {
        let earliest = (self.row + count + 1).saturating_sub(self.area.height.into());
        self.first_row = self.first_row.max(earliest);
    }

    /// To scale, a cell has many time points. This picks one that is among `times`, if any is.
    pub fn prefer(&mut self, times: &Intervals) {
        let TimeAxis::ToScale { start, per_cell } = self.axis else {
            return;
        };
        let cell = Column::scaled(
            start.plus(self.cell(start, per_cell) * per_cell),
            per_cell,
            1,
        );
        let in_cell = times.intersection(&cell[0].span.into());
        if !times.contains(self.time)
            && let Some(first) = in_cell.iter().next()
        {
            self.time = first.witness();
        }
    }

    /// The number of the cursor's cell on a scale, which may be off screen.
    fn cell(&self, start: Time, per_cell: i128) -> i128 {
        let distance = self.time.finite().unwrap_or(0) - start.finite().unwrap_or(0);
        distance.div_euclid(per_cell)
    }

    /// Takes over the cursor and the scale of the chart that this one replaces.
    pub fn continue_from(&mut self, old: &Chart) {
        self.time = old.time;
        self.row = old.row;
        self.axis = old.axis;
        self.fitting = old.fitting;
        self.area = old.area;
    }

    /// The stretch of time around the cursor in which nothing changes.
    pub fn span(&self) -> Interval {
        self.folded[self.cursor_column()].span
    }

    pub fn describe_cursor(&self) -> String {
        let span = self.span();
        if span == Interval::ALWAYS {
            return "at all times".into();
        }
        let time = self.clock.show(self.time);
        if span.start == span.end || matches!(self.axis, TimeAxis::ToScale { .. }) {
            format!("at {time}")
        } else {
            format!("at {time}, in the gap {}", self.clock.show_interval(span))
        }
    }

    pub fn actions(&self) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.folded.len() > 1 {
            actions.push(Action::FlipScale);
        }
        if let TimeAxis::ToScale { .. } = self.axis {
            actions.extend([Action::ZoomIn, Action::ZoomOut]);
        }
        actions.extend([Action::Left, Action::Right]);
        actions
    }

    /// Returns whether `action` is one of the chart's.
    pub fn act(&mut self, action: Action, rows: usize) -> bool {
        self.act_on_time(action) || self.move_among_rows(action, rows)
    }

    fn act_on_time(&mut self, action: Action) -> bool {
        let column = self.cursor_column();
        let last = self.folded.len() - 1;
        match self.axis {
            _ if action == Action::First => self.go_to(0),
            _ if action == Action::Last => self.go_to(last),
            TimeAxis::Folded => match action {
                Action::Left => self.go_to(column.saturating_sub(1)),
                Action::Right => self.go_to((column + 1).min(last)),
                Action::FlipScale => {
                    self.fitting = Fitting::Always;
                    self.scale_to_fit();
                }
                _ => return false,
            },
            TimeAxis::ToScale { per_cell, .. } => match action {
                Action::Left => self.time = self.time.plus(-per_cell),
                Action::Right => self.time = self.time.plus(per_cell),
                Action::FlipScale => {
                    self.fitting = Fitting::Never;
                    self.axis = TimeAxis::Folded;
                }
                Action::ZoomIn => self.zoom((per_cell + 1) / 2),
                Action::ZoomOut => self.zoom((per_cell * 2).min(MOST_POINTS_PER_CELL)),
                _ => return false,
            },
        }
        true
    }

    fn move_among_rows(&mut self, action: Action, rows: usize) -> bool {
        let page = usize::from(self.area.height);
        let row = self.filter.row(self.row);
        let aim = match action {
            Action::Up => row.saturating_sub(1),
            Action::Down => row + 1,
            Action::PageUp => row.saturating_sub(page),
            Action::PageDown => row + page,
            _ => return false,
        };
        self.select(aim, rows);
        if let Some(first_match) = self.filter.take_destination() {
            self.row = first_match;
        }
        true
    }

    /// Puts the cursor on one of the rows that the filter leaves of `rows`, or on the last.
    fn select(&mut self, shown: usize, rows: usize) {
        let last = self.filter.row_count(rows).saturating_sub(1);
        self.row = self.filter.position(shown.min(last)).unwrap_or(self.row);
    }

    /// The position in `folded` of the column that holds the cursor.
    fn cursor_column(&self) -> usize {
        self.folded
            .partition_point(|column| column.span.end < self.time)
    }

    fn go_to(&mut self, column: usize) {
        self.time = self.folded[column].span.witness();
    }

    /// Draws to a scale at which every change is on screen, with a few cells to spare.
    fn scale_to_fit(&mut self) {
        let point = |column: usize| self.folded[column].span.witness().finite().unwrap_or(0);
        let first = point(0);
        let last = point(self.folded.len() - 1);
        let cells = i128::from(self.area.width.max(8) - 4);

        let per_cell = (last - first) / cells + 1;
        let start = Time::new(first - per_cell);
        self.axis = TimeAxis::ToScale { start, per_cell };
    }

    /// Changes the scale, with the cursor in the middle.
    fn zoom(&mut self, per_cell: i128) {
        self.fitting = Fitting::Never;
        let start = self.time.plus(-per_cell * i128::from(self.area.width / 2));
        self.axis = TimeAxis::ToScale { start, per_cell };
    }

    /// A click on a label chooses only the row, and one on a heading only the time.
    pub fn click(&mut self, position: Position, rows: usize) {
        if (self.area.top()..self.area.bottom()).contains(&position.y) {
            let row = self.first_row + usize::from(position.y - self.area.y);
            self.select(row, rows);
        }
        if let Some(column) = self.column_at(position.x) {
            self.time = column.span.witness();
        }
    }

    fn column_at(&self, x: u16) -> Option<&Column> {
        let offset = usize::from(x.checked_sub(self.area.x)?);
        let mut end = 0;
        for column in &self.shown {
            end += column.width;
            if offset < end {
                return Some(column);
            }
        }
        None
    }
}
