//! What only a data range has, and enumerations, which classes have too.
//!
//! ```text
//! enumeration = "{" (name,… | value,…) "}"
//! facets      = "[" [facet value,…] "]"
//! facet       = "<" | "<=" | ">" | ">=" | "length" | "pattern" | … | curie | iri
//! ```

use super::terms::value;
use crate::syntax::language::ast::{NameRef, ParsedClass, ParsedFacet};
use crate::syntax::language::cursor::Cursor;
use crate::syntax::{Flaw, WrittenName, owl};

/// What follows the opening brace, which is at `start`.
pub fn enumeration(cursor: &mut Cursor<'_>, start: usize) -> Result<ParsedClass, Flaw> {
    let mut as_values = cursor.clone();
    let flaw = match members(cursor, Cursor::name) {
        Ok(names) => return Ok(ParsedClass::OneOf(names)),
        Err(flaw) => flaw,
    };

    let starts_with_value = as_values
        .rest()
        .starts_with(|c: char| c.is_ascii_digit() || "\"+-".contains(c));
    if !starts_with_value {
        return Err(flaw);
    }
    let values = members(&mut as_values, value)?;
    *cursor = as_values;
    Ok(ParsedClass::Values(values, cursor.since(start)))
}

fn members<'t, T>(
    cursor: &mut Cursor<'t>,
    member: impl FnMut(&mut Cursor<'t>) -> Result<T, Flaw>,
) -> Result<Vec<T>, Flaw> {
    let members = cursor.separated(member)?;
    cursor.expect("}")?;
    Ok(members)
}

/// What follows the opening bracket.
pub fn facets(cursor: &mut Cursor<'_>) -> Result<Vec<ParsedFacet>, Flaw> {
    if cursor.eat("]") {
        return Ok(Vec::new());
    }
    let facets = cursor.separated(|cursor| {
        Ok(ParsedFacet {
            name: facet(cursor)?,
            value: value(cursor)?,
        })
    })?;
    cursor.expect("]")?;
    Ok(facets)
}

fn facet(cursor: &mut Cursor<'_>) -> Result<NameRef, Flaw> {
    let rest = cursor.rest();
    let is_iri = rest
        .strip_prefix('<')
        .is_some_and(|iri| iri.starts_with(char::is_alphabetic));
    let is_curie = rest[cursor.word().len()..].starts_with(':');
    if is_iri || is_curie {
        return cursor.name();
    }

    let symbol = ["<=", ">=", "<", ">"]
        .into_iter()
        .find(|symbol| rest.starts_with(symbol));
    let word = symbol.unwrap_or(cursor.word());
    let Some(iri) = owl::built_in_facet(word) else {
        let hint = "write `<`, `<=`, `>`, `>=`, `length`, `minLength`, `maxLength` or `pattern`";
        return Err(cursor.expected("a facet").hint(hint));
    };

    let start = cursor.position();
    cursor.advance(word.len());
    Ok(NameRef {
        written: WrittenName::Iri(iri.into()),
        span: cursor.since(start),
    })
}
