//! `From` statements: one statement with holes, repeated for each row of a table.
//!
//! ```text
//! From "visits.csv" where {KIND} = "ward": {PATIENT} Type Admitted at {START}..{STOP}
//! ```
//!
//! The statement is parsed once into a [`Template`]. This layer opens no files, so it hands a
//! [`RowSink`] to the loader's [`Tables`], which picks the rows, reads their times, and asks the
//! sink what their other cells mean.

mod mapping;
mod selection;
mod sink;
mod template;

pub use self::sink::{BadCells, RowSink};
pub use self::template::{ColumnUse, Form, StatementKind, Template};
use super::ast::ParsedStatement;
use super::lower::Lowering;
use crate::syntax::Flaw;

/// Where the rows come from.
pub trait Tables: Send {
    /// Gives each row of the table to each template of `sink`.
    fn feed(&mut self, sink: RowSink<'_, '_, '_>) -> Result<(), Flaw>;

    /// Whether a statement of facts is to become a [`Mapping`](crate::kb::mapping::Mapping), and
    /// get no rows.
    fn leaves_facts_unread(&self) -> bool;
}

/// Reads each table once, in the order they are first named.
pub(super) fn read_tables(
    lowering: &mut Lowering<'_>,
    templates: &[Template<'_>],
    tables: &mut dyn Tables,
) -> Result<(), Flaw> {
    let (mapped, mut waiting): (Vec<_>, Vec<_>) = templates
        .iter()
        .partition(|template| tables.leaves_facts_unread() && template.fact().is_some());

    while let Some(&first) = waiting.first() {
        let mut of_table: Vec<_> = waiting
            .extract_if(.., |template| template.table == first.table)
            .collect();
        // Axioms go last, so that a row may use the label that it gives.
        of_table
            .sort_by_key(|template| matches!(template.statement, ParsedStatement::Axiom { .. }));
        tables.feed(RowSink::new(of_table, lowering))?;
    }

    for template in mapped {
        mapping::add(lowering, template)?;
    }
    Ok(())
}
