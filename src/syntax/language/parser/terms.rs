//! Data values, and terms in functional syntax.
//!
//! ```text
//! value = scalar | string ["^^" name] ["@" language]
//! term  = [keyword] "(" term… ")" | value | name
//! ```

use crate::kb::Keyword;
use crate::syntax::Flaw;
use crate::syntax::language::ast::{ParsedTerm, ParsedValue, Scalar};
use crate::syntax::language::cursor::{Content, Cursor};
use crate::syntax::language::{has_leading_zero, literal_from_value};

pub fn value(cursor: &mut Cursor<'_>) -> Result<ParsedValue, Flaw> {
    if cursor.at_hole() {
        return value_in_hole(cursor);
    }
    if !cursor.rest().starts_with('"') {
        let scalar = cursor.scalar("a number, a date or text in double quotes")?;
        return Ok(ParsedValue::Bare(scalar));
    }

    let text = cursor.string()?;
    let datatype = if cursor.eat("^^") {
        Some(cursor.name()?)
    } else {
        None
    };
    let language = if cursor.eat("@") {
        Some(cursor.scalar("a language tag")?.text)
    } else {
        None
    };
    Ok(ParsedValue::Quoted {
        text,
        datatype,
        language,
    })
}

/// A cell needs no quotes: what is neither a number nor a date is text.
fn value_in_hole(cursor: &mut Cursor<'_>) -> Result<ParsedValue, Flaw> {
    let start = cursor.position();
    let text = cursor.hole(Content::Value)?.to_owned();
    if literal_from_value(&text).is_some() && !has_leading_zero(&text) {
        let span = cursor.since(start);
        Ok(ParsedValue::Bare(Scalar { text, span }))
    } else {
        Ok(ParsedValue::Quoted {
            text,
            datatype: None,
            language: None,
        })
    }
}

/// A keyword of functional syntax with its opening bracket, as in `SubClassOf(`.
pub fn functional_keyword(cursor: &mut Cursor<'_>) -> Option<Keyword> {
    let word = cursor.word();
    if !cursor.rest()[word.len()..].starts_with('(') {
        return None;
    }
    let keyword = Keyword::from_word(word)?;
    cursor.advance(word.len() + 1);
    Some(keyword)
}

/// The terms after an opening bracket, and the bracket that closes them.
pub fn terms(cursor: &mut Cursor<'_>) -> Result<Vec<ParsedTerm>, Flaw> {
    cursor.nested(|cursor| {
        let mut terms = Vec::new();
        while !cursor.eat(")") {
            terms.push(term(cursor)?);
        }
        Ok(terms)
    })
}

fn term(cursor: &mut Cursor<'_>) -> Result<ParsedTerm, Flaw> {
    if let Some(keyword) = functional_keyword(cursor) {
        return Ok(ParsedTerm::Apply(keyword, terms(cursor)?));
    }
    if cursor.eat("(") {
        return Ok(ParsedTerm::List(terms(cursor)?));
    }

    if cursor.at_number() || cursor.rest().starts_with('"') {
        value(cursor).map(ParsedTerm::Value)
    } else {
        cursor.name().map(ParsedTerm::Name)
    }
}
