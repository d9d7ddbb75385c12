//! Queries as text.
//!
//! They are read after the axioms of all files, so they need no syntax tree: each name is resolved
//! as it is met. Only the saved queries that one uses are put in afterwards, by [`linking`].
//! A query that is read without a flaw has only guarded negations in its patterns,
//! and is rooted if time is involved.
//!
//! ```text
//! query       = [name "(" variable,… ")" ":="] disjunction
//! disjunction = conjunction ("or" conjunction)…
//! conjunction = until ("and" until)…
//! until       = operand [("until" | "since") window until]
//! operand     = "(" disjunction ")" | "{" condition,… "}" | "true" | "false"
//!             | name "(" argument,… ")"
//!             | ("not" | "next" | "previous" | "first" | diamond) operand
//!             | ("sometime" | "always" | "atleast" count "in") window operand
//!             | "during" "[" time "," time "]"
//!             | "latest" "[" bound "]" "{" condition,… "}"
//! window      = "[" bound "," bound "]"
//! condition   = ["not"] name "(" argument,… ")" [comparison (value | "now" [("+" | "-") length])]
//! ```

mod calls;
mod files;
mod formulas;
mod linking;
mod patterns;
mod render;
#[cfg(test)]
mod tests;

pub use self::calls::nearest_names;
pub use self::files::SavedQueries;
use self::formulas::QueryParser;
pub use self::patterns::unconnected;
use super::Purpose;
use super::cursor::{Cursor, Dialect};
use super::lower::Lowering;
use super::names::Resolver;
use crate::kb::Kb;
use crate::kb::query::{Query, Tense};
use crate::syntax::{Flaw, Lookup};

/// The words that a prompt for queries can complete.
pub const QUERY_WORDS: [&str; 17] = [
    "and", "or", "not", "next", "previous", "sometime", "always", "between", "until", "since",
    "first", "atleast", "during", "latest", "true", "false", "now",
];

fn step_word(tense: Tense) -> &'static str {
    match tense {
        Tense::Future => "next",
        Tense::Past => "previous",
    }
}

fn until_word(tense: Tense) -> &'static str {
    match tense {
        Tense::Future => "until",
        Tense::Past => "since",
    }
}

/// Whether the head of a query comes next: `name(?` or `name() :=`.
pub(super) fn starts_here(cursor: &Cursor<'_>) -> bool {
    // This is asked of every statement, and a search for the bracket is quicker than a name.
    let rest = cursor.rest().as_bytes();
    if let Some(end) = memchr::memchr2(b'(', b'\n', rest)
        && let [b'\n', b'$'..=b'~', ..] = rest[end..]
    {
        return false;
    }

    let mut ahead = cursor.clone();
    let opens = ahead.name().is_ok() && ahead.eat("(");
    opens && (ahead.rest().starts_with('?') || (ahead.eat(")") && ahead.eat(":=")))
}

/// Whether `name(…) :=` comes next. At a prompt, `name(?x)` may also be a use of a saved query.
fn is_defined_here(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    let opens = ahead.name().is_ok() && ahead.eat("(");
    let Some(closer) = ahead.rest().find(')') else {
        return starts_here(cursor);
    };
    ahead.advance(closer + 1);
    opens && starts_here(cursor) && ahead.eat(":=")
}

/// Reads a query typed at a prompt. Without a head, the first variable is the one asked for.
pub fn parse_query(kb: &mut Kb, lookup: &Lookup, text: &str) -> Result<Query, Flaw> {
    let names: Vec<String> = kb.queries.iter().map(|query| query.name.clone()).collect();
    let mut cursor = Cursor::for_prompt(text, Dialect::Linear);
    let mut lowering = Lowering::new(kb, Resolver::for_prompt(lookup, Purpose::Question));
    let mut warnings = Vec::new();

    let parser = QueryParser::new(&mut lowering, &mut warnings, &names);
    let parsed = if is_defined_here(&cursor) {
        parser.with_head(&mut cursor)?
    } else {
        parser.without_head(&mut cursor)?
    };
    let calls = parsed.calls.iter();
    let targets: Vec<_> = calls.map(|call| &kb.queries[call.target]).collect();
    parsed.link(kb, &targets)
}
