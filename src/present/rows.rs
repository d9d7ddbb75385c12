//! The words for what is wrong with a table, a row or a cell.

use super::diagnostic::cannot_read;
use crate::load::{CellDoubt, CellFault, JsonFault, RowFault, TableFault};

pub fn table_fault(table: &str, fault: &TableFault) -> String {
    match fault {
        TableFault::Unreadable(reason) => cannot_read(table, reason),
        TableFault::MissingColumn { column, .. } => format!("{table} has no column `{column}`"),
        TableFault::RepeatedColumn { column } => {
            format!("{table} has several columns named `{column}`")
        }
        TableFault::AmbiguousCell { line, ambiguity } => format!(
            "{table}:{line}: `{}` may be {} or {}, and the table does not show which",
            ambiguity.cell, ambiguity.first.text, ambiguity.second.text
        ),
        TableFault::NoReadableRow { line, fault } => {
            let fault = row_fault(fault);
            format!("no row of {table} can be read; on line {line}, {fault}")
        }
    }
}

pub fn table_hint(fault: &TableFault) -> Option<String> {
    const COLUMNS_LISTED: usize = 40;
    match fault {
        TableFault::Unreadable(_) => {
            Some("the path of a table is relative to the .kb file, or to --data".into())
        }
        TableFault::MissingColumn { header, .. } => {
            let listed = &header[..header.len().min(COLUMNS_LISTED)];
            Some(format!("its columns are {}", listed.join(", ")))
        }
        TableFault::AmbiguousCell { ambiguity, .. } => Some(format!(
            "say which after the table's name: `From \"…\" ({}):` or `({})`",
            ambiguity.first.convention.word(),
            ambiguity.second.convention.word()
        )),
        TableFault::RepeatedColumn { .. } | TableFault::NoReadableRow { .. } => None,
    }
}

pub fn row_fault(fault: &RowFault) -> String {
    match fault {
        RowFault::UnclosedQuote => "a quote is not closed".into(),
        RowFault::Json(fault) => json_fault(fault),
        RowFault::FieldCount { expected, found } => {
            format!("the header has {expected} fields and this has {found}")
        }
        RowFault::EmptyCell { column } => format!("{column} is empty"),
        RowFault::BadCell { column, fault } => match column {
            Some(column) => format!("in {column}, {}", cell_fault(fault)),
            None => cell_fault(fault),
        },
    }
}

fn cell_fault(fault: &CellFault) -> String {
    match fault {
        CellFault::Syntax(message) => message.clone(),
        CellFault::LineBreakInName => "a name runs over two lines".into(),
        CellFault::StopsBeforeStart => "it stops before it starts".into(),
        CellFault::NoNumber { cell } => format!("`{cell}` is not a number"),
        CellFault::NoWholeNumber { cell } => format!("`{cell}` is not a whole number"),
        CellFault::NoDate { cell } => format!("`{cell}` is not a date"),
        CellFault::AgainstConvention { cell, stated } => {
            format!("`{cell}` is not {}", stated.word())
        }
        CellFault::SerialDate { cell } => {
            format!("`{cell}` looks like a spreadsheet's count of days: save the column as dates")
        }
    }
}

fn json_fault(fault: &JsonFault) -> String {
    match fault {
        JsonFault::NoObject => "the line is not one whole JSON object, as JSON lines need".into(),
        JsonFault::Malformed(error) => format!("the line is not valid JSON: {error}"),
        JsonFault::NoValue { path } => format!("{path} is an object: name one of its members"),
        JsonFault::RepeatedKey { key } => format!("an object has the key `{key}` twice"),
        JsonFault::TooDeep { limit } => format!("it is nested more than {limit} levels deep"),
        JsonFault::TooManyRows { limit } => {
            format!("its arrays give more rows than the limit of {limit}")
        }
    }
}

pub fn doubt(cell: &str, doubt: CellDoubt) -> String {
    let what = match doubt {
        CellDoubt::Text => "is text among numbers or dates",
        CellDoubt::LeadingZero => "has a leading zero, so it is text among numbers",
        CellDoubt::UnitOrBound => "has a unit or a bound, so it is text and no number",
        CellDoubt::DotOrThousands => "is read with a decimal point, but may have thousands",
        CellDoubt::ZoneName => "has a zone that is known only by name, and is passed over",
        CellDoubt::MangledCode => "looks like a code that was saved as a decimal number",
    };
    format!("`{cell}` {what}")
}

pub fn doubt_hint(doubt: CellDoubt) -> &'static str {
    match doubt {
        CellDoubt::Text => {
            "it is kept as text, like any other such cell, so no `<` or `>` matches it"
        }
        CellDoubt::LeadingZero => "if these are codes, put the column in quotes: `= \"{CODE}\"`",
        CellDoubt::UnitOrBound => {
            "no `<` or `>` matches it: keep the number in a column of its own, \
             or put the column in quotes if it is text"
        }
        CellDoubt::DotOrThousands => {
            "say which after the table's name: `From \"…\" (decimal-point):` or `(decimal-comma)`"
        }
        CellDoubt::ZoneName => {
            "it is compared as it is written; an offset such as +01:00 makes it an instant"
        }
        CellDoubt::MangledCode => {
            "it is taken as it stands; to keep codes whole, save the column as text"
        }
    }
}
