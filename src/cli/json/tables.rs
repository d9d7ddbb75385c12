//! The report on the data, which is a part of that of `check`.

use serde::Serialize;

use crate::debugger::{Codes, Debugger};
use crate::load::CodeUse;

/// What became of the rows of one table.
#[derive(Serialize)]
pub struct TableJson<'a> {
    /// The path, which may be a pattern.
    table: &'a str,
    files: usize,
    /// All of them, the filtered and the skipped included.
    rows: usize,
    filtered: usize,
    skipped: usize,
    open_periods: usize,
    /// How many classes its cells name in facts.
    codes: usize,
    /// Those that no axiom knows, the commonest first.
    unknown_codes: Vec<CodeJson<'a>>,
}

#[derive(Serialize)]
struct CodeJson<'a> {
    code: &'a str,
    label: Option<&'a str>,
    rows: usize,
}

impl<'a> TableJson<'a> {
    pub fn all(debugger: &'a Debugger) -> Vec<TableJson<'a>> {
        let names = &debugger.kb().names;
        let code = |&CodeUse { code, rows }: &CodeUse| CodeJson {
            code: names.iri(code),
            label: names.label(code),
            rows,
        };

        let mut tables = Vec::new();
        for (table, codes) in Codes::by_table(debugger) {
            tables.push(TableJson {
                table: &table.name,
                files: table.files,
                rows: table.rows,
                filtered: table.filtered,
                skipped: table.skipped,
                open_periods: table.open_periods,
                codes: codes.count,
                unknown_codes: codes.unknown.iter().map(code).collect(),
            });
        }
        tables
    }
}
