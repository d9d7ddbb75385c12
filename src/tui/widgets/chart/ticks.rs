//! The times that are written above a chart that is drawn to scale.

use crate::present::picture::Column;
use crate::time::Clock;

const YEAR_STEPS: [i32; 7] = [1, 2, 5, 10, 20, 50, 100];
/// Ticks that mark no period stand at multiples of this many cells.
const PLAIN_STEP: usize = 6;
/// Dates are cut short only if that leaves at least so many different ones.
const FEWEST_TICKS: usize = 2;

/// What the ticks of a calendar may mark.
#[derive(Clone, Copy)]
enum Period {
    /// So many, from a multiple of their number.
    Years(i32),
    Month,
    Day,
}

/// A time, to be written from the cell that it is in.
pub struct Tick {
    pub cell: usize,
    pub label: String,
}

/// As many as fit over `cells`. By a calendar they are round years if there are enough of those, or
/// else months or days.
pub fn ticks(clock: Clock, cells: &[Column]) -> Vec<Tick> {
    if let Clock::Calendar(_) = clock {
        let periods = YEAR_STEPS.map(Period::Years).into_iter();
        for period in periods.chain([Period::Month, Period::Day]) {
            let ticks = beginnings(clock, cells, period);
            let is_dense = ticks
                .array_windows()
                .any(|[one, next]| next.cell <= one.end());
            let has_longer_period = matches!(period, Period::Years(_));
            if ticks.len() >= FEWEST_TICKS && !(is_dense && has_longer_period) {
                return spaced(ticks, cells.len());
            }
        }
    }
    let all = cells.iter().enumerate().map(|(cell, column)| Tick {
        cell,
        label: clock.show(column.span.start),
    });
    spaced(all.step_by(PLAIN_STEP).collect(), cells.len())
}

/// The cells in which a `period` begins.
fn beginnings(clock: Clock, cells: &[Column], period: Period) -> Vec<Tick> {
    let mut ticks = Vec::new();
    for (cell, column) in cells.iter().enumerate() {
        let before = period.around(&clock.show(column.span.start.plus(-1)));
        if let Some(label) = period.around(&clock.show(column.span.end))
            && Some(&label) != before.as_ref()
        {
            ticks.push(Tick { cell, label });
        }
    }
    ticks
}

impl Period {
    /// The name of the one that `date` is in. None for a point beyond the calendar, which is shown
    /// as a number.
    fn around(self, date: &str) -> Option<String> {
        let (year, _) = date.split_once('-')?;
        let year: i32 = year.parse().ok()?;
        match self {
            Period::Years(step) => Some((year / step * step).to_string()),
            Period::Month => date.get(.."2024-01".len()).map(String::from),
            Period::Day => date.get(.."2024-01-31".len()).map(String::from),
        }
    }
}

impl Tick {
    /// The first cell after its line and its label.
    fn end(&self) -> usize {
        self.cell + 1 + self.label.len()
    }
}

/// Those of `ticks` that leave a gap after the one before, and end within `width`.
fn spaced(mut ticks: Vec<Tick>, width: usize) -> Vec<Tick> {
    let mut free_from = 0;
    ticks.retain(|tick| {
        let fits = tick.cell >= free_from && tick.end() <= width;
        if fits {
            free_from = tick.end() + 1;
        }
        fits
    });
    ticks
}
