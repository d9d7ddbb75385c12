//! The grammar, by recursive descent: one function for each of its rules.
//!
//! A function that gives an `Option` has taken nothing when it gives None. Nothing here knows the
//! knowledge base, so a parse depends on the text and the dialect alone.
//!
//! ```text
//! statement = directive
//!           | ("Class:" | "Property:" | "Individual:" | "DataProperty:" | "Datatype:") name,…
//!           | "Link:" (name | "Type") "to" name,…
//!           | "BirthDate:" name
//!           | name ("Label" | "Synonym" | "Definition" | "Shorthand") string
//!           | ["[" name "]"] axiom
//! directive = "Prefix:" word ":" iri | "Import:" (iri | string) | "Time:" word
//! ```

mod axioms;
mod classes;
mod data;
mod properties;
mod terms;

pub use self::axioms::{axiom, periods};
pub use self::classes::class;
pub use self::properties::diamond;
pub use self::terms::value;
use super::ast::{Directive, NameRef, NoteKind, ParsedStatement};
use super::cursor::Cursor;
use super::keywords::{DATATYPE_HEADING, DECLARATIONS};
use crate::kb::Kind;
use crate::syntax::Flaw;

pub fn statement(cursor: &mut Cursor<'_>) -> Result<ParsedStatement, Flaw> {
    if let Some(directive) = directive(cursor)? {
        return Ok(ParsedStatement::Directive(directive));
    }
    for (heading, kind) in DECLARATIONS {
        if cursor.eat_heading(heading) {
            let names = cursor.separated(Cursor::name)?;
            return Ok(ParsedStatement::Declaration(kind, names));
        }
    }
    if cursor.eat_unreserved_heading(DATATYPE_HEADING) {
        let names = cursor.separated(Cursor::name)?;
        return Ok(ParsedStatement::Declaration(Kind::Datatype, names));
    }
    if cursor.eat_heading("Link") {
        return link(cursor);
    }
    if cursor.eat_heading("BirthDate") {
        return Ok(ParsedStatement::BirthDate(cursor.name()?));
    }
    if let Some((subject, kind)) = note_opening(cursor) {
        let text = cursor.string()?;
        return Ok(ParsedStatement::Note {
            subject,
            kind,
            text,
        });
    }

    let tag = tag(cursor)?;
    let axiom = axiom(cursor)?;
    Ok(ParsedStatement::Axiom { tag, axiom })
}

pub fn directive(cursor: &mut Cursor<'_>) -> Result<Option<Directive>, Flaw> {
    let directive = if cursor.eat_heading("Prefix") {
        let prefix = cursor.word();
        cursor.advance(prefix.len());
        cursor.expect(":")?;
        Directive::Prefix {
            prefix: prefix.into(),
            iri: cursor.iri()?,
        }
    } else if cursor.eat_heading("Import") {
        let target = if cursor.rest().starts_with('<') {
            cursor.iri()?
        } else {
            cursor.string()?
        };
        Directive::Import(target)
    } else if cursor.eat_heading("Time") {
        Directive::Time(cursor.scalar("a unit such as `day`")?)
    } else {
        return Ok(None);
    };
    Ok(Some(directive))
}

/// What follows `Link:`.
fn link(cursor: &mut Cursor<'_>) -> Result<ParsedStatement, Flaw> {
    let property = if cursor.eat_word("Type") {
        None
    } else {
        Some(cursor.name()?)
    };
    if !cursor.eat_word("to") {
        let hint = "a link is written `Link: diagnosedWith to Disorder`";
        return Err(cursor.expected("`to`").hint(hint));
    }
    let branches = cursor.separated(Cursor::name)?;
    Ok(ParsedStatement::Link { property, branches })
}

/// The subject and the verb of a note. Up to its verb, a note looks like an axiom.
fn note_opening(cursor: &mut Cursor<'_>) -> Option<(NameRef, NoteKind)> {
    let mut ahead = cursor.clone();
    let subject = ahead.name().ok()?;
    let kind = NoteKind::ALL
        .into_iter()
        .find(|kind| ahead.eat_word(kind.verb()))?;
    // This verb is no keyword, so `a Shorthand b` is a fact.
    if kind == NoteKind::Shorthand && !ahead.rest().starts_with('"') {
        return None;
    }
    *cursor = ahead;
    Some((subject, kind))
}

fn tag(cursor: &mut Cursor<'_>) -> Result<Option<String>, Flaw> {
    if !cursor.eat("[") {
        return Ok(None);
    }
    let tag = cursor.name()?.written.to_string();
    cursor.expect("]")?;
    Ok(Some(tag))
}
