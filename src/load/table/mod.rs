//! The CSV, TSV and JSON-lines files behind `From` statements.
//!
//! ```text
//! From "visits.csv" where {KIND} = "ward": {PATIENT} Type Admitted at {START}..{STOP}
//! ```
//!
//! The `.kb` reader parses such a statement into a template with holes. A file is never held
//! whole. It goes through these steps a few blocks at a time:
//!
//! | Module | Does | On |
//! |---|---|---|
//! | `files`, `blocks` | Finds the files, unpacks them, and cuts them between rows | one thread |
//! | `layout`, `csv`, `json` | Splits a block into rows and cells | all cores |
//! | `rules`, `plain`, `spelling` | Decides what a row says, and reads its dates and numbers | all cores |
//! | `scan`, `dictionary` | Looks its cells up among those of earlier blocks | all cores |
//! | `intake` | Makes names of the new ones, and states the facts in the order of the rows, or has them `held` | one thread |
//!
//! So ids never depend on threads. A bad row is reported and the rest goes on. Only what would
//! spoil many rows alike, such as a missing column or an ambiguous date, ends the load.

mod blocks;
mod csv;
mod dates;
mod dictionary;
mod doubts;
mod evidence;
mod files;
mod held;
mod intake;
mod json;
mod layout;
mod ledger;
mod numbers;
mod packing;
mod page;
mod pass;
mod plain;
mod report;
mod rules;
mod scan;
mod spelling;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use self::held::{Chunk as HeldChunk, HeldFact, HeldFacts, RowFact};
use self::intake::Intake;
use self::pass::Pass;
pub use self::report::{CodeUse, StatementReport, TableReport};
use super::{Cause, Diagnostic, FactRows, Location, Options, Severity, TableFault};
use crate::progress::{Progress, Stopped};
use crate::syntax::language::{RowSink, Tables};
use crate::syntax::{Flaw, Span};

/// Finds the tables of one `.kb` file, and gathers what there is to say of them.
pub struct TableReader<'a> {
    /// None for a text that is not in a file, which has only the tables of the samples.
    folder: Option<&'a Path>,
    options: &'a Options,
    held: &'a mut HeldFacts,
    progress: &'a Progress,
    pub warnings: Vec<Diagnostic>,
    pub reports: Vec<TableReport>,
    /// Why reading was broken off. The `.kb` reader can pass on only a [`Flaw`], so it waits here.
    pub error: Option<TableError>,
}

/// What ends the load while a table is read.
pub enum TableError {
    /// It is shown at `span` of the `.kb` file.
    AtStatement {
        cause: Box<Cause>,
        span: Option<Span>,
    },
    InTable(Diagnostic),
}

impl TableError {
    fn at(span: &Span, cause: Cause) -> TableError {
        TableError::AtStatement {
            cause: Box::new(cause),
            span: Some(span.clone()),
        }
    }

    fn unusable(table: &str, fault: TableFault, span: &Span) -> TableError {
        let table = table.into();
        TableError::at(span, Cause::UnusableTable { table, fault })
    }

    /// `file` and `text` are those of the `.kb` file.
    pub fn into_diagnostic(self, file: &str, text: &str) -> Diagnostic {
        match self {
            TableError::AtStatement { cause, span } => {
                Diagnostic::new(Severity::Error, *cause, Location::in_text(file, text, span))
            }
            TableError::InTable(diagnostic) => diagnostic,
        }
    }
}

impl From<Stopped> for TableError {
    fn from(_: Stopped) -> TableError {
        TableError::AtStatement {
            cause: Box::new(Cause::Stopped),
            span: None,
        }
    }
}

impl Tables for TableReader<'_> {
    fn feed(&mut self, sink: RowSink<'_, '_, '_>) -> Result<(), Flaw> {
        self.read(sink).map_err(|error| {
            self.error = Some(error);
            Flaw::stopped()
        })
    }

    fn leaves_facts_unread(&self) -> bool {
        self.options.facts == FactRows::Unread
    }
}

impl<'a> TableReader<'a> {
    pub fn new(
        folder: Option<&'a Path>,
        options: &'a Options,
        held: &'a mut HeldFacts,
        progress: &'a Progress,
    ) -> TableReader<'a> {
        TableReader {
            folder,
            options,
            held,
            progress,
            warnings: Vec::new(),
            reports: Vec::new(),
            error: None,
        }
    }

    fn read(&mut self, sink: RowSink<'_, '_, '_>) -> Result<(), TableError> {
        let first = sink.templates[0];
        let forms: Vec<_> = sink.templates.iter().map(|own| &own.form).collect();
        let found = files::find(&self.options.disk, self.folder, &first.table)
            .map_err(|cause| TableError::at(&first.span, cause))?;

        let held = (self.options.facts == FactRows::Held).then_some(&mut *self.held);
        let mut intake = Intake::new(&found.name, sink, held);
        for file in &found.files {
            if let Some(pass) = Pass::open(file, &forms, &first.span, self.progress)? {
                pass.run(&mut intake)?;
            }
        }

        let (report, warnings) = intake.finish()?;
        self.reports.push(report);
        self.warnings.extend(warnings);
        Ok(())
    }
}
