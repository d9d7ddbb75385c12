//! How the text of a file falls into rows, and each row into the cells that a statement names.

use smallvec::SmallVec;

use super::TableError;
use super::csv::{self, Record, Records};
use super::json::{self, JsonLayout};
use crate::load::{RowFault, TableFault};
use crate::syntax::language::Form;

const SEPARATORS: [u8; 4] = *b",;\t|";

/// How many rows of titles and notes may stand above the header.
const PREAMBLE: usize = 50;

/// The format of one file, with the place of each column that its statements name.
pub enum Layout {
    Csv(CsvLayout),
    Json(JsonLayout),
}

/// Where a record of a CSV file or a line of JSON starts in its block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// How many line breaks lie before it.
    pub line: u32,
    pub offset: u32,
}

/// What is told of the rows of a block, in their order.
pub trait RowVisitor {
    /// The calls that follow are about the record at `place`.
    fn record(&mut self, place: Place);

    /// `cells` has one for each column of the statement. A line of JSON may give several rows.
    fn row(&mut self, statement: usize, cells: &[&str]);

    /// The record gives no row to this statement, or to any if it is None.
    fn fault(&mut self, _statement: Option<usize>, _fault: RowFault) {}

    /// The record is read as one, but looks like several that two stray quotes have joined.
    fn joined_rows(&mut self, _lines: u32) {}
}

/// The separator and the header of a CSV file.
pub struct CsvLayout {
    header: HeaderRow,
    /// For each statement, the position of each of its columns.
    positions: Vec<Vec<usize>>,
    /// How many fields a row must have to reach the last column that is used.
    needed_fields: usize,
}

/// A row, split at one separator, that may be the header.
struct HeaderRow {
    separator: u8,
    titles: Vec<String>,
    /// How many of the wanted columns are among the titles.
    hits: usize,
    /// How many records stand above it.
    preamble: usize,
}

impl Layout {
    /// `head` is the start of the file called `name`.
    pub fn find(name: &str, head: &str, forms: &[&Form]) -> Result<Layout, TableError> {
        if json::starts(head) {
            Ok(Layout::Json(JsonLayout::new(forms)))
        } else {
            CsvLayout::find(name, head, forms).map(Layout::Csv)
        }
    }

    /// How many bytes of `lines` make whole rows.
    pub fn whole_rows(&self, lines: &[u8]) -> usize {
        match self {
            Layout::Csv(layout) => csv::whole_records(lines, layout.header.separator),
            Layout::Json(_) => lines.len(),
        }
    }

    /// Goes through a block. Only the first block of a file has the header.
    pub fn visit(&self, text: &str, is_first: bool, visitor: &mut impl RowVisitor) {
        match self {
            Layout::Csv(layout) if is_first => {
                layout.visit(text, layout.header.preamble + 1, visitor);
            }
            Layout::Csv(layout) => layout.visit(text, 0, visitor),
            Layout::Json(layout) => layout.visit(text, visitor),
        }
    }
}

impl CsvLayout {
    fn find(name: &str, head: &str, forms: &[&Form]) -> Result<CsvLayout, TableError> {
        let wanted = forms.iter().flat_map(|form| &form.selection.columns);
        let header = HeaderRow::find(head, &wanted.collect::<Vec<_>>());

        let mut positions = Vec::new();
        for form in forms {
            let position = |(column, span): (&String, _)| {
                let position = header.only_column(column);
                position.map_err(|fault| TableError::unusable(name, fault, span))
            };
            let columns = form.selection.columns.iter().zip(&form.spans);
            positions.push(columns.map(position).collect::<Result<Vec<_>, _>>()?);
        }
        Ok(CsvLayout {
            header,
            needed_fields: positions.iter().flatten().max().map_or(0, |last| last + 1),
            positions,
        })
    }

    /// Passes over the first `skipped` records, empty rows, and the header where joined files
    /// repeat it.
    fn visit(&self, text: &str, skipped: usize, visitor: &mut impl RowVisitor) {
        let mut records = Records::new(text, self.header.separator);
        let mut record = Record::default();
        for _ in 0..skipped {
            records.read(&mut record);
        }

        let titles = &self.header.titles;
        let mut fields = vec![""; titles.len()];
        let mut cells = vec![""; self.positions.iter().map(Vec::len).max().unwrap_or(0)];
        loop {
            let mut ahead = records.clone();
            if let Some((line, start)) = ahead.read_plain(&mut fields)
                && !fields[0].is_empty()
                && fields[0] != titles[0]
            {
                records = ahead;
                let offset = start as u32;
                visitor.record(Place { line, offset });
                for (statement, positions) in self.positions.iter().enumerate() {
                    for (cell, &position) in cells.iter_mut().zip(positions) {
                        *cell = fields[position];
                    }
                    visitor.row(statement, &cells[..positions.len()]);
                }
            } else if records.read(&mut record) {
                self.visit_record(&record, visitor);
            } else {
                return;
            }
        }
    }

    /// For any record that [`Records::read_plain`] leaves.
    #[inline(never)]
    fn visit_record(&self, record: &Record<'_>, visitor: &mut impl RowVisitor) {
        let is_blank = record.cells().all(str::is_empty) && !record.has_stray_quote;
        if is_blank || record.cells().eq(&self.header.titles) {
            return;
        }

        visitor.record(Place {
            line: record.line,
            offset: record.start as u32,
        });
        if let Some(fault) = self.misalignment(record) {
            return visitor.fault(None, fault);
        }
        if record.inner_lines > 0 && self.is_each_line_a_row(record) {
            visitor.joined_rows(record.inner_lines + 1);
        }

        for (statement, positions) in self.positions.iter().enumerate() {
            let cells = positions.iter().map(|&position| record.cell(position));
            visitor.row(statement, &cells.collect::<SmallVec<[&str; 8]>>());
        }
    }

    /// Why the cells of `record` may not stand under their titles.
    #[inline]
    fn misalignment(&self, record: &Record<'_>) -> Option<RowFault> {
        if record.has_stray_quote {
            return Some(RowFault::UnclosedQuote);
        }

        let expected = self.header.titles.len();
        let found = record.width();
        let overflows = (expected..found).any(|column| !record.cell(column).is_empty());
        // Such as a note below the table.
        let is_unsplit = found == 1 && expected > 1 && !self.header.titles[1].is_empty();
        if overflows || is_unsplit || found < self.needed_fields {
            return Some(RowFault::FieldCount { expected, found });
        }
        None
    }

    fn is_each_line_a_row(&self, record: &Record<'_>) -> bool {
        let separator = char::from(self.header.separator);
        let width = self.header.titles.len();
        let is_row = |line: &str| line.split(separator).count() == width;
        width > 1 && record.raw.lines().all(is_row)
    }
}

impl HeaderRow {
    /// The first row that has the most of the `wanted` columns, under any separator.
    fn find(text: &str, wanted: &[&String]) -> HeaderRow {
        let mut best = HeaderRow {
            separator: SEPARATORS[0],
            titles: Vec::new(),
            hits: 0,
            preamble: 0,
        };
        for separator in SEPARATORS {
            let mut records = Records::new(text, separator);
            let mut record = Record::default();
            for preamble in 0..PREAMBLE {
                if !records.read(&mut record) {
                    break;
                }
                let titles: Vec<String> = record.cells().map(String::from).collect();
                let is_hit = |column: &&&String| !columns_named(&titles, column).is_empty();
                let candidate = HeaderRow {
                    separator,
                    hits: wanted.iter().filter(is_hit).count(),
                    titles,
                    preamble,
                };
                if candidate.beats(&best) {
                    best = candidate;
                }
            }
        }
        best
    }

    fn beats(&self, earlier: &HeaderRow) -> bool {
        if self.hits != earlier.hits {
            return self.hits > earlier.hits;
        }
        // Width decides between separators, and between rows that have none of the columns.
        let width_decides = self.separator != earlier.separator || self.hits == 0;
        width_decides && self.titles.len() > earlier.titles.len()
    }

    fn only_column(&self, name: &str) -> Result<usize, TableFault> {
        match columns_named(&self.titles, name)[..] {
            [position] => Ok(position),
            [] => Err(TableFault::MissingColumn {
                column: name.into(),
                header: self.titles.clone(),
            }),
            _ => Err(TableFault::RepeatedColumn {
                column: name.into(),
            }),
        }
    }
}

/// The columns that `name` may mean: those spelt just so, or else those in another case.
fn columns_named(titles: &[String], name: &str) -> Vec<usize> {
    let columns = 0..titles.len();
    let exact: Vec<usize> = columns
        .clone()
        .filter(|&column| titles[column] == name)
        .collect();
    if !exact.is_empty() {
        return exact;
    }
    let name = name.to_lowercase();
    columns
        .filter(|&column| titles[column].to_lowercase() == name)
        .collect()
}
