//! Things that hold at some times, as CSV.

use std::borrow::Cow;

use super::Printout;
use crate::cli::json::FactNames;
use crate::debugger::Profile;
use crate::kb::Kb;
use crate::syntax::printable;
use crate::time::{Clock, Intervals, Time};

const INFALLIBLE: &str = "rows have one length, and memory takes any write";

/// A CSV table whose last two columns are `start` and `end`. It is complete when it is dropped.
pub struct Spreadsheet<'a> {
    writer: csv::Writer<&'a mut Vec<u8>>,
    clock: Clock,
}

impl<'a> Spreadsheet<'a> {
    /// `columns` are those before `start` and `end`.
    pub fn new(out: &'a mut Printout, clock: Clock, columns: &[&str]) -> Spreadsheet<'a> {
        let writer = csv::Writer::from_writer(&mut out.bytes);
        let mut table = Spreadsheet { writer, clock };
        table.row(columns, "start", "end");
        table
    }

    /// Adds a row of `cells` for each interval of `times`.
    pub fn add(&mut self, cells: &[&str], times: &Intervals) {
        for interval in times.iter() {
            self.row(cells, &self.time(interval.start), &self.time(interval.end));
        }
    }

    /// An open end is an empty cell.
    fn time(&self, time: Time) -> String {
        match time.finite() {
            Some(_) => self.clock.show(time),
            None => String::new(),
        }
    }

    fn row(&mut self, cells: &[&str], start: &str, end: &str) {
        for cell in cells.iter().chain(&[start, end]) {
            self.writer
                .write_field(defuse(cell).as_bytes())
                .expect(INFALLIBLE);
        }
        self.writer.write_record(None::<&[u8]>).expect(INFALLIBLE);
    }
}

impl Printout {
    /// Adds a table that has no times.
    pub fn csv<const N: usize>(
        &mut self,
        header: [&str; N],
        rows: impl Iterator<Item = [String; N]>,
    ) {
        let mut writer = csv::Writer::from_writer(&mut self.bytes);
        writer.write_record(header).expect(INFALLIBLE);
        for row in rows {
            let cells = row.iter().map(|cell| defuse(cell).into_owned());
            writer.write_record(cells).expect(INFALLIBLE);
        }
    }

    /// Adds all that `profiles` hold as a table.
    pub fn facts_as_csv(&mut self, kb: &Kb, profiles: &[Profile]) {
        let columns = ["subject", "class", "property", "object"];
        let mut table = Spreadsheet::new(self, kb.clock, &columns);
        for profile in profiles {
            for (row, times) in &profile.rows {
                let names = FactNames::new(kb, profile.individual, *row);
                let cells = [
                    Some(names.subject),
                    names.class,
                    names.property,
                    names.object,
                ];
                table.add(&cells.map(Option::unwrap_or_default), times);
            }
        }
    }
}

/// A cell that a spreadsheet would run as a formula gets a leading apostrophe.
fn defuse(cell: &str) -> Cow<'_, str> {
    let is_formula =
        cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<i128>().is_err();
    if is_formula {
        format!("'{}", printable(cell)).into()
    } else {
        printable(cell)
    }
}
