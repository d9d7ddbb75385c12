//! The `.kb` language, in files and at prompts.
//!
//! ```text
//! text ──cursor, parser──▶ ast ──lower, names──▶ Axiom
//! ```
//!
//! Text is parsed into statements whose names are still as written, then lowered to axioms. For a
//! file, `file` gathers labels in between, and `sorts` the kinds of properties, so the order of
//! lines does not matter. `plain` is a short way for the commonest statements, `from` repeats a statement over a table, `query` reads queries, and
//! `writer` is the way back.
//! `docs/language.md` describes the language for its users.
//!
//! Invariants:
//!
//! - Whatever [`Renderer`](super::Renderer) prints reads back as the same axiom.
//! - Reading stops at the first flaw. Nesting is bounded, so no text can exhaust the stack.

mod ast;
mod cursor;
mod file;
mod from;
mod keywords;
mod lower;
mod names;
mod parser;
mod pieces;
mod plain;
mod query;
mod slips;
mod sorts;
#[cfg(test)]
mod tests;
mod writer;

pub(super) use ast::Quantifier;
pub use cursor::Content;
pub use file::{read, read_header};
pub use from::{BadCells, ColumnUse, Form, RowSink, StatementKind, Tables, Template};
pub use keywords::is_keyword;
pub(super) use keywords::{
    bound_symbol, bound_word, characteristic_heading, closure_heading, diamond_word, is_heading,
};
pub use lower::{has_leading_zero, literal_from_value};
pub use query::{QUERY_WORDS, SavedQueries, nearest_names, parse_query, unconnected};
pub use writer::{declarations, write};

use self::ast::{NameRef, ParsedStatement};
use self::cursor::{Cursor, Dialect};
use self::lower::Lowering;
use self::names::Resolver;
use super::{Flaw, Lookup, WrittenName};
use crate::kb::{Axiom, ExprId, Kb, Kind, Name};

/// What a text typed at a prompt is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It is asked about: every name must be known.
    Question,
    /// It is added: an unknown name is a new entity.
    Addition,
}

/// Reads an axiom typed at a prompt. Its expressions are added to `kb`, but the axiom is not.
pub fn parse_axiom(
    kb: &mut Kb,
    lookup: &Lookup,
    text: &str,
    purpose: Purpose,
) -> Result<Axiom, Flaw> {
    let axiom = parse_whole(kb, text, parser::axiom)?;
    let resolver = Resolver::for_prompt(lookup, purpose);
    Lowering::new(kb, resolver).axiom(&axiom, &(0..text.len()))
}

/// Reads a class expression over known names.
pub fn parse_class(kb: &mut Kb, lookup: &Lookup, text: &str) -> Result<ExprId, Flaw> {
    let class = parse_whole(kb, text, parser::class)?;
    let resolver = Resolver::for_prompt(lookup, Purpose::Question);
    Lowering::new(kb, resolver).class(&class)
}

/// A known entity. Alone, a label needs no quotes and an IRI no brackets.
pub fn parse_name(kb: &Kb, lookup: &Lookup, text: &str, kind: Option<Kind>) -> Result<Name, Flaw> {
    let resolver = Resolver::for_prompt(lookup, Purpose::Question);
    let verbatim = NameRef {
        written: WrittenName::Word(text.trim().into()),
        span: 0..text.len(),
    };
    let Ok(parsed) = parse_whole(kb, text, Cursor::name) else {
        return resolver.known(kb, &verbatim, kind);
    };

    // A label may look like a CURIE. If it is neither, the flaw is that of the parsed name.
    match resolver.known(kb, &parsed, kind) {
        Ok(name) => Ok(name),
        Err(flaw) => resolver.known(kb, &verbatim, kind).or(Err(flaw)),
    }
}

/// The one entity that `text` is a written name of. Unlike [`parse_name`], it fails quickly.
pub fn find_name(kb: &Kb, lookup: &Lookup, text: &str) -> Option<Name> {
    let written = parse_whole(kb, text, Cursor::name).ok()?;
    let resolver = Resolver::for_prompt(lookup, Purpose::Question);
    let name = resolver.find(kb, &written, None).ok()??;
    kb.names.kind(name).is_some().then_some(name)
}

/// The entities that the `.kb` file `text`, which is loaded in `kb`, declares by a heading.
pub fn declared_in(kb: &Kb, lookup: &Lookup, text: &str) -> Vec<Name> {
    let resolver = Resolver::for_prompt(lookup, Purpose::Question);
    let mut cursor = Cursor::for_file(text, 0, Dialect::of(kb.clock));
    let mut declared = Vec::new();
    while cursor.next_statement() {
        if let Ok(ParsedStatement::Declaration(kind, names)) = parser::statement(&mut cursor) {
            let known = |name| resolver.known(kb, name, Some(kind)).ok();
            declared.extend(names.iter().filter_map(known));
        }
        cursor.skip_statement();
    }
    declared
}

/// Runs `parse`, which must take all of `text`.
fn parse_whole<'t, T>(
    kb: &Kb,
    text: &'t str,
    parse: impl FnOnce(&mut Cursor<'t>) -> Result<T, Flaw>,
) -> Result<T, Flaw> {
    let mut cursor = Cursor::for_prompt(text, Dialect::of(kb.clock));
    let parsed = parse(&mut cursor)?;
    cursor.expect_end()?;
    Ok(parsed)
}
