//! Things that hold at some times, as CSV.

use std::borrow::Cow;

use rayon::prelude::*;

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
    fn new(bytes: &'a mut Vec<u8>, clock: Clock) -> Spreadsheet<'a> {
        let writer = csv::Writer::from_writer(bytes);
        Spreadsheet { writer, clock }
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
    /// Adds a [`Spreadsheet`] in which `add` makes rows of each of `items`, on all cores.
    pub fn spreadsheet<T: Sync>(
        &mut self,
        clock: Clock,
        columns: &[&str],
        items: &[T],
        add: impl Fn(&mut Spreadsheet<'_>, &T) + Sync,
    ) {
        const PIECE: usize = 2048;
        let piece = |items: &[T]| {
            let mut bytes = Vec::new();
            let mut table = Spreadsheet::new(&mut bytes, clock);
            for item in items {
                add(&mut table, item);
            }
            drop(table);
            bytes
        };
        let pieces: Vec<Vec<u8>> = items.par_chunks(PIECE).map(piece).collect();

        Spreadsheet::new(&mut self.bytes, clock).row(columns, "start", "end");
        self.add_blocks(pieces);
    }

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
        self.spreadsheet(kb.clock, &columns, profiles, |table, profile| {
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
        });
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
