//! Code tables: what the terminology says of the codes of one column.

use super::names::Spelling;
use crate::kb::Kb;
use crate::query::sql::dialect::{Dialect, comment};

/// A table of up to so many rows has a line for each, with the label of its code.
const MOST_LABELLED: usize = 200;
/// In a longer one, a literal holds so many codes. Engines parse that far faster than rows.
const CODES_IN_A_LINE: usize = 64;

/// Codes that a step asks for together.
pub struct CodeList<'a> {
    /// The number by which the step picks its rows.
    pub goal: usize,
    pub item: usize,
    pub codes: Vec<&'a Spelling>,
}

/// The `SELECT` of a table with the columns `goal`, `item` and `code`. A list must have a code.
pub fn select(dialect: Dialect, kb: &Kb, lists: &[CodeList<'_>]) -> String {
    let is_short = lists.iter().map(|list| list.codes.len()).sum::<usize>() <= MOST_LABELLED;
    let mut single = Vec::new();
    let mut packed = Vec::new();
    for CodeList { goal, item, codes } in lists {
        let row = |text: &str| format!("({goal}, {item}, {})", dialect.literal(text));
        let mut packable = Vec::new();
        for spelling in codes {
            if is_short || spelling.code.contains(',') {
                let label = spelling.entity.and_then(|class| kb.names.label(class));
                single.push((row(&spelling.code), label));
            } else {
                packable.push(spelling.code.as_str());
            }
        }
        for line in packable.chunks(CODES_IN_A_LINE) {
            packed.push((row(&line.join(",")), None));
        }
    }

    let mut selects = Vec::new();
    if !single.is_empty() {
        selects.push(format!("SELECT goal, item, code FROM {}", values(&single)));
    }
    if !packed.is_empty() {
        let code = dialect.split("t.code");
        selects.push(format!(
            "SELECT goal, item, {code} AS code FROM {}",
            values(&packed)
        ));
    }
    selects.join("\nUNION ALL\n")
}

fn values(rows: &[(String, Option<&str>)]) -> String {
    let mut text = "(VALUES\n".to_owned();
    for (position, (row, label)) in rows.iter().enumerate() {
        let separator = if position + 1 < rows.len() { "," } else { "" };
        text += &match label {
            Some(label) => format!("  {row}{separator}  {}", comment(label)),
            None => format!("  {row}{separator}\n"),
        };
    }
    text + ") AS t (goal, item, code)"
}
