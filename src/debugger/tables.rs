//! What the tables leave in doubt: codes that no axiom knows, and cells that may be misread.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::{Caveat, Debugger};
use crate::kb::query::{Formula, Query};
use crate::kb::{Axiom, Id, Kb, Name};
use crate::load::{CodeUse, StatementReport, TableReport};
use crate::query::relevance::RelevantNames;
use crate::syntax::Style;

/// How many unknown codes a caveat names.
const CODES_NAMED: usize = 3;

/// The classes that the cells of some statements name in facts.
#[derive(Clone, Debug, Default)]
pub struct Codes {
    pub count: usize,
    /// Those that only facts mention, the commonest first. Nothing follows from such a code, so a
    /// query for any other class passes it by.
    pub unknown: Vec<CodeUse>,
}

impl Codes {
    /// For each table that was read.
    pub fn by_table(debugger: &Debugger) -> Vec<(&TableReport, Codes)> {
        let tables = &debugger.loaded().tables;
        if tables.is_empty() {
            return Vec::new();
        }
        let known = known_names(debugger);
        let codes = |table: &TableReport| Codes::of(&table.statements, |code| known[code.index()]);
        tables.iter().map(|table| (table, codes(table))).collect()
    }

    fn of<'a>(
        statements: impl IntoIterator<Item = &'a StatementReport>,
        is_known: impl Fn(Name) -> bool,
    ) -> Codes {
        let statements = statements.into_iter();
        let mut codes: Vec<CodeUse> = statements.flat_map(|own| &own.codes).copied().collect();
        // Several statements may take the same rows, so counts do not add up.
        codes.sort_by_key(|used| (used.code, Reverse(used.rows)));
        codes.dedup_by_key(|used| used.code);

        let count = codes.len();
        codes.retain(|used| !is_known(used.code));
        codes.sort_by_key(|used| Reverse(used.rows));
        Codes {
            count,
            unknown: codes,
        }
    }
}

/// Why the tables may not give `query` the answers that its author expects. It is in `kb`.
pub(super) fn caveats(debugger: &Debugger, kb: &Kb, query: &Query) -> Vec<Caveat> {
    let tables = &debugger.loaded().tables;
    let mut caveats = Vec::new();
    for table in tables {
        if let Some((file, line)) = table.joined_rows.clone() {
            caveats.push(Caveat::JoinedRows { file, line });
        }
    }

    let mut statements: Vec<_> = tables.iter().flat_map(|table| &table.statements).collect();
    let has_negation = has_negation(query);
    statements.retain(|own| !own.doubts.is_empty() || has_negation && !own.codes.is_empty());
    if statements.is_empty() {
        return caveats;
    }

    let relevant = RelevantNames::new(kb, &debugger.axioms(), query);
    statements.retain(|statement| bears_on(statement, &relevant));
    for doubt in statements.iter().flat_map(|statement| &statement.doubts) {
        let caveat = Caveat::DoubtfulCell {
            cell: doubt.cell.clone(),
            file: doubt.file.clone(),
            line: doubt.line,
        };
        if !caveats.contains(&caveat) {
            caveats.push(caveat);
        }
    }

    if has_negation {
        // The query knows the codes that it names.
        let known = known_names(debugger);
        let is_known = |code: Name| known[code.index()] || relevant.contains(code);
        let codes = Codes::of(statements, is_known);
        if !codes.unknown.is_empty() {
            caveats.push(unknown_codes(debugger, &codes));
        }
    }
    caveats
}

fn unknown_codes(debugger: &Debugger, codes: &Codes) -> Caveat {
    let renderer = debugger.renderer(debugger.kb(), Style::default());
    let commonest = codes.unknown.iter().take(CODES_NAMED);
    Caveat::UnknownCodes {
        count: codes.unknown.len(),
        among: codes.count,
        commonest: commonest
            .map(|used| renderer.id(used.code).to_string())
            .collect(),
    }
}

/// `Type c:{CODE}` has no name of its own, and may be about anything.
fn bears_on(statement: &StatementReport, relevant: &RelevantNames) -> bool {
    let names = &statement.vocabulary;
    names.is_empty() || names.iter().any(|&name| relevant.contains(name))
}

/// `first p` says that p did not hold before.
fn has_negation(query: &Query) -> bool {
    let negates = |formula: &Formula| match formula {
        Formula::Not(_) | Formula::First(_) => true,
        Formula::Pattern(conditions) => conditions.iter().any(|condition| condition.negated),
        _ => false,
    };
    let queries = query.with_saved();
    queries.iter().any(|own| own.formulas.iter().any(negates))
}

/// The names in the axioms that are switched on and are no facts.
fn known_names(debugger: &Debugger) -> FixedBitSet {
    let kb = debugger.kb();
    let mut known = FixedBitSet::with_capacity(kb.names.count());
    for axiom in kb.axiom_ids() {
        if !matches!(kb[axiom], Axiom::Fact { .. }) && !debugger.is_off(axiom) {
            kb.axiom_names(&kb[axiom], &mut |name| known.insert(name.index()));
        }
    }
    known
}
