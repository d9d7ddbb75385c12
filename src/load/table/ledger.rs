//! Keeps account of the rows of one table: those that fail, and those that may be misread.

use super::TableError;
use super::layout::Place;
use super::page::Page;
use super::report::{Doubt, StatementReport, TableReport};
use super::scan::Scan;
use crate::kb::FileId;
use crate::load::{Cause, CellDoubt, Diagnostic, Location, RowFault, Severity, TableFault};
use crate::syntax::language::Template;

/// How many bad rows of one table are shown. The rest are counted.
const MAX_REPORTED: usize = 100;

/// The report and the warnings of a table, as far as it is read.
pub struct Ledger {
    pub report: TableReport,
    pub warnings: Vec<Diagnostic>,
    /// Some file is JSON lines, where no header tells which columns there are.
    pub has_json: bool,
    statements: Vec<StatementLedger>,
    /// A row is skipped once, however many statements cannot read it.
    last_skipped: Option<RowId>,
}

#[derive(PartialEq, Eq)]
struct RowId {
    file: FileId,
    lines_before: usize,
    place: Place,
}

struct StatementLedger {
    has_read_a_row: bool,
    first_fault: Option<FirstFault>,
    columns: Vec<ColumnLedger>,
}

/// The first row whose fault may be that of the statement.
struct FirstFault {
    file: String,
    line: u32,
    fault: RowFault,
}

struct ColumnLedger {
    title: String,
    is_filled: bool,
    has_quantity: bool,
    /// The first cell of each kind, with its warning.
    doubts: Vec<(Doubt, Diagnostic)>,
}

impl Ledger {
    pub fn new(name: &str, templates: &[&Template<'_>]) -> Ledger {
        let column = |title: &String| ColumnLedger {
            title: title.clone(),
            is_filled: false,
            has_quantity: false,
            doubts: Vec::new(),
        };
        let statement = |template: &&Template<'_>| StatementLedger {
            has_read_a_row: false,
            first_fault: None,
            columns: template.form.selection.columns.iter().map(column).collect(),
        };
        Ledger {
            report: TableReport {
                name: name.into(),
                statements: vec![StatementReport::default(); templates.len()],
                ..TableReport::default()
            },
            warnings: Vec::new(),
            has_json: false,
            statements: templates.iter().map(statement).collect(),
            last_skipped: None,
        }
    }

    /// Takes in all of `scan` but its entries.
    pub fn count(&mut self, scan: &Scan, page: Page<'_>) {
        self.report.rows += scan.records;
        self.report.filtered += scan.records - scan.unfiltered;
        self.report.open_periods += scan.open_periods;
        if let Some((place, lines)) = scan.joined_rows
            && self.report.joined_rows.is_none()
        {
            self.report.joined_rows = Some((page.name.into(), page.line(place)));
            self.warnings
                .push(page.warning(Cause::JoinedRows { lines }, place));
        }

        for (statement, scanned) in self.statements.iter_mut().zip(&scan.statements) {
            statement.has_read_a_row |= scanned.has_passed_over_a_row;
            for (column, scanned) in statement.columns.iter_mut().zip(&scanned.doubts) {
                column.is_filled |= scanned.is_filled;
                column.has_quantity |= scanned.has_quantity;
                for cell in &scanned.cells {
                    column.note(cell.doubt, &cell.cell, cell.place, page);
                }
            }
        }
    }

    #[inline]
    pub fn has_read_a_row(&mut self, statement: usize) {
        self.statements[statement].has_read_a_row = true;
    }

    pub fn skip(&mut self, statement: usize, fault: RowFault, place: Place, page: Page<'_>) {
        // Under a header, an empty cell says nothing against the statement.
        let may_be_at_fault = self.has_json || !matches!(fault, RowFault::EmptyCell { .. });
        let first_fault = &mut self.statements[statement].first_fault;
        if may_be_at_fault && first_fault.is_none() {
            *first_fault = Some(FirstFault {
                file: page.name.into(),
                line: page.line(place),
                fault: fault.clone(),
            });
        }

        let row = Some(RowId {
            file: page.file,
            lines_before: page.lines_before,
            place,
        });
        if self.last_skipped == row {
            return;
        }
        self.last_skipped = row;
        self.report.skipped += 1;
        if self.report.skipped <= MAX_REPORTED {
            self.warnings
                .push(page.warning(Cause::SkippedRow(fault), place));
        }
    }

    /// Fails if a statement could read no row at all, since then the fault is not in the rows.
    pub fn close(
        mut self,
        templates: &[&Template<'_>],
    ) -> Result<(TableReport, Vec<Diagnostic>), TableError> {
        let statements = std::mem::take(&mut self.statements);
        for (position, statement) in statements.into_iter().enumerate() {
            if !statement.has_read_a_row
                && let Some(FirstFault { file, line, fault }) = statement.first_fault
            {
                let fault = TableFault::NoReadableRow { line, fault };
                let span = &templates[position].span;
                return Err(TableError::unusable(&file, fault, span));
            }
            for column in statement.columns {
                self.close_column(position, column);
            }
        }

        if self.report.skipped > MAX_REPORTED {
            let count = self.report.skipped - MAX_REPORTED;
            self.warn_once(self.about_table(Cause::MoreSkippedRows { count }));
        }
        Ok((self.report, self.warnings))
    }

    fn close_column(&mut self, statement: usize, column: ColumnLedger) {
        if self.has_json && !column.is_filled {
            let path = column.title;
            self.warn_once(self.about_table(Cause::AbsentPath { path }));
        }
        for (doubt, warning) in column.doubts {
            // A column that is all text or all codes is as it should be.
            let needs_quantity = matches!(doubt.doubt, CellDoubt::Text | CellDoubt::LeadingZero);
            if column.has_quantity || !needs_quantity {
                self.report.statements[statement].doubts.push(doubt);
                self.warn_once(warning);
            }
        }
    }

    fn about_table(&self, cause: Cause) -> Diagnostic {
        let location = Location::whole_file(&self.report.name);
        Diagnostic::new(Severity::Warning, cause, location)
    }

    /// Several statements may use one column.
    fn warn_once(&mut self, warning: Diagnostic) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

impl ColumnLedger {
    fn note(&mut self, doubt: CellDoubt, cell: &str, place: Place, page: Page<'_>) {
        if self.doubts.iter().any(|(known, _)| known.doubt == doubt) {
            return;
        }
        let cause = Cause::DoubtfulCell {
            cell: cell.into(),
            doubt,
        };
        let doubt = Doubt {
            doubt,
            cell: cell.into(),
            file: page.name.into(),
            line: page.line(place),
        };
        self.doubts.push((doubt, page.warning(cause, place)));
    }
}
