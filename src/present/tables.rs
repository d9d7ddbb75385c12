//! The report on the data: what became of the rows of each table.

use super::{Line, Part, Target, count, document, grouped};
use crate::debugger::{Codes, Debugger};
use crate::kb::Kb;
use crate::load::{CodeUse, TableReport};
use crate::syntax::printable;

/// How many of the unknown codes of a table are listed.
const CODES_LISTED: usize = 3;

/// A heading, each table below it, and below a table what needs a look. Empty without tables.
pub fn section(debugger: &Debugger) -> Vec<Line> {
    let mut tables = Codes::by_table(debugger);
    // A short report has room only for the first few.
    tables.sort_by_key(|(table, codes)| {
        table.skipped == 0 && table.open_periods == 0 && codes.unknown.is_empty()
    });

    let mut lines = Vec::new();
    for (table, codes) in &tables {
        lines.push(Line::words(summary(table)));
        if codes.unknown.is_empty() {
            continue;
        }

        let unknown = grouped(codes.unknown.len());
        let all = count(codes.count, "code");
        lines.push(Line::words(format!("no axiom knows {unknown} of its {all}")).at(1));
        for &used in codes.unknown.iter().take(CODES_LISTED) {
            lines.push(code(debugger.kb(), used).at(2));
        }
    }

    let rows = tables.iter().map(|(table, _)| table.rows).sum();
    let heading = format!(
        "{}, with {}",
        count(tables.len(), "table"),
        count(rows, "row")
    );
    document::section(heading, lines)
}

/// `visits.csv: 1,200 rows, 30 filtered, 2 skipped, 7 periods left open`
fn summary(table: &TableReport) -> String {
    let mut rows = count(table.rows, "row");
    if table.files > 1 {
        rows += &format!(" in {}", count(table.files, "file"));
    }

    let mut counts = vec![rows];
    if table.filtered > 0 {
        counts.push(format!("{} filtered", grouped(table.filtered)));
    }
    if table.skipped > 0 {
        counts.push(format!("{} skipped", grouped(table.skipped)));
    }
    if table.open_periods > 0 {
        counts.push(format!("{} left open", count(table.open_periods, "period")));
    }
    format!("{}: {}", printable(&table.name), counts.join(", "))
}

fn code(kb: &Kb, CodeUse { code, rows }: CodeUse) -> Line {
    let mut line = Line::new([Part::Id(code)]);
    if kb.names.label(code).is_some() {
        line = line.then(" ").then(Part::Title(code));
    }
    line.note(count(rows, "row")).target(Target::Name(code))
}
