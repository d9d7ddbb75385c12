//! Class expressions and data ranges, in Manchester's words or in the symbols of description logic.
//!
//! ```text
//! class       = conjunction ("or" conjunction)…
//! conjunction = operand ("and" operand)…
//! operand     = (diamond | modality | "not" | ("∃" | "∀") property ".") operand
//!             | ("≥" | "≤" | "=") count property ["." operand]
//!             | primary [restriction]
//! restriction = ("some" | "only") operand | ("min" | "max" | "exactly") count [operand]
//!             | "value" name | "Self" | "=" value
//! primary     = "inverse" primary | ("(" class ")" | name [facets]) ["⁻"] | enumeration | "⊤" | "⊥"
//! ```

use super::data::{enumeration, facets};
use super::properties::{diamond, eat_inverse, property};
use super::terms::value;
use crate::kb::{Bound, Cardinality, vocabulary};
use crate::syntax::language::ast::{NameRef, ParsedClass, ParsedProperty, Quantifier};
use crate::syntax::language::cursor::Cursor;
use crate::syntax::language::keywords::{UNRESERVED_VERBS, VERBS, bound_symbol, bound_word};
use crate::syntax::{Flaw, Span, WrittenName};

pub fn class(cursor: &mut Cursor<'_>) -> Result<ParsedClass, Flaw> {
    let first = conjunction(cursor)?;
    if !cursor.eat_operator("or", "⊔") {
        return Ok(first);
    }
    let mut disjuncts = vec![first, conjunction(cursor)?];
    while cursor.eat_operator("or", "⊔") {
        disjuncts.push(conjunction(cursor)?);
    }
    Ok(ParsedClass::Or(disjuncts))
}

fn conjunction(cursor: &mut Cursor<'_>) -> Result<ParsedClass, Flaw> {
    let first = operand(cursor)?;
    if !cursor.eat_operator("and", "⊓") {
        return Ok(first);
    }
    let mut conjuncts = vec![first, operand(cursor)?];
    while cursor.eat_operator("and", "⊓") {
        conjuncts.push(operand(cursor)?);
    }
    Ok(ParsedClass::And(conjuncts))
}

/// Everything that binds tighter than `and`.
fn operand(cursor: &mut Cursor<'_>) -> Result<ParsedClass, Flaw> {
    cursor.nested(|cursor| {
        let start = cursor.position();
        if let Some(diamond) = diamond(cursor)? {
            let span = cursor.since(start);
            let operand = Box::new(operand(cursor)?);
            Ok(ParsedClass::Diamond {
                diamond,
                span,
                operand,
            })
        } else if let Some(modality) = cursor.eat_modality() {
            Ok(ParsedClass::Modal(modality, Box::new(operand(cursor)?)))
        } else if cursor.eat_operator("not", "¬") {
            Ok(ParsedClass::Not(Box::new(operand(cursor)?)))
        } else if let Some(quantifier) = quantifier_symbol(cursor)? {
            symbolic_restriction(cursor, quantifier)
        } else {
            let primary = primary(cursor)?;
            if starts_restriction(cursor)
                && let Some(property) = primary.as_property()
            {
                restriction(cursor, property)
            } else {
                Ok(primary)
            }
        }
    })
}

/// Whether an operand comes next, rather than something that can only follow one.
pub fn starts_operand(cursor: &Cursor<'_>) -> bool {
    if cursor.word().is_empty() {
        return cursor.rest().starts_with(|c| "({'<:¬∃∀≥≤=⊤⊥".contains(c));
    }
    let mut followers = ["and", "or", "some", "at"]
        .iter()
        .chain(&VERBS)
        .chain(&UNRESERVED_VERBS);
    !followers.any(|word| cursor.at_word(word))
}

fn primary(cursor: &mut Cursor<'_>) -> Result<ParsedClass, Flaw> {
    let start = cursor.position();
    if eat_inverse(cursor) {
        let inner = cursor.nested(primary)?;
        return inverse(&inner, cursor.since(start));
    }
    if !cursor.at_hole() && cursor.eat("{") {
        return enumeration(cursor, start);
    }
    for (symbol, iri) in [("⊤", vocabulary::THING), ("⊥", vocabulary::NOTHING)] {
        if cursor.eat(symbol) {
            let written = WrittenName::Iri(iri.into());
            let span = cursor.since(start);
            return Ok(ParsedClass::Name(NameRef { written, span }));
        }
    }

    let inner = if cursor.eat("(") {
        let inner = class(cursor)?;
        cursor.expect(")")?;
        inner
    } else {
        name_with_facets(cursor)?
    };
    if cursor.eat("⁻") {
        inverse(&inner, cursor.since(start))
    } else {
        Ok(inner)
    }
}

fn name_with_facets(cursor: &mut Cursor<'_>) -> Result<ParsedClass, Flaw> {
    let name = cursor.name()?;
    if cursor.eat("[") {
        Ok(ParsedClass::Faceted(name, facets(cursor)?))
    } else {
        Ok(ParsedClass::Name(name))
    }
}

fn inverse(inner: &ParsedClass, span: Span) -> Result<ParsedClass, Flaw> {
    let Some(mut property) = inner.as_property() else {
        return Err(Flaw::new(span, "only a property has an inverse"));
    };
    property.invert();
    property.span = span;
    Ok(ParsedClass::Inverse(property.into()))
}

/// Whether what comes next makes a property of what came before.
pub fn starts_restriction(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    match cursor.word() {
        "" => ahead.eat("="),
        // In the fact `a value = 3`, `value` is the name of a property.
        word @ "value" => ahead.eat_word(word) && !ahead.eat("="),
        word @ ("some" | "only" | "Self") => ahead.eat_word(word),
        word @ ("min" | "max" | "exactly") => ahead.eat_word(word) && ahead.at_number(),
        _ => false,
    }
}

/// What follows the property in a restriction.
fn restriction(cursor: &mut Cursor<'_>, property: ParsedProperty) -> Result<ParsedClass, Flaw> {
    if let Some(quantifier) = quantifier_word(cursor)? {
        let filler = match quantifier {
            Quantifier::Count(_) if !starts_operand(cursor) => None,
            _ => Some(Box::new(operand(cursor)?)),
        };
        return Ok(ParsedClass::Restriction(
            quantifier,
            property.into(),
            filler,
        ));
    }
    if cursor.eat_word("Self") {
        return Ok(ParsedClass::HasSelf(property.into()));
    }
    if cursor.eat_word("value") && !cursor.rest().starts_with('"') {
        return Ok(ParsedClass::HasValue(property.into(), cursor.name()?));
    }

    // What is left is `p = 3`, or `p value "text"` with its `value` taken.
    property.check_is_simple()?;
    cursor.eat("=");
    Ok(ParsedClass::HasData(property.name, value(cursor)?.into()))
}

/// What follows the `∃` of `∃r.C`, or the `≥2` of `≥2 r.C`.
fn symbolic_restriction(
    cursor: &mut Cursor<'_>,
    quantifier: Quantifier,
) -> Result<ParsedClass, Flaw> {
    let property = Box::new(property(cursor)?);
    if matches!(quantifier, Quantifier::Count(_)) && !cursor.rest().starts_with('.') {
        return Ok(ParsedClass::Restriction(quantifier, property, None));
    }
    cursor.expect(".")?;
    let filler = Box::new(operand(cursor)?);
    Ok(ParsedClass::Restriction(quantifier, property, Some(filler)))
}

fn quantifier_word(cursor: &mut Cursor<'_>) -> Result<Option<Quantifier>, Flaw> {
    if cursor.eat_word("some") {
        return Ok(Some(Quantifier::Some));
    }
    if cursor.eat_word("only") {
        return Ok(Some(Quantifier::Only));
    }
    let bound = Bound::ALL
        .into_iter()
        .find(|&bound| cursor.eat_word(bound_word(bound)));
    bound.map(|bound| count(cursor, bound)).transpose()
}

fn quantifier_symbol(cursor: &mut Cursor<'_>) -> Result<Option<Quantifier>, Flaw> {
    if cursor.eat("∃") {
        return Ok(Some(Quantifier::Some));
    }
    if cursor.eat("∀") {
        return Ok(Some(Quantifier::Only));
    }
    let bound = Bound::ALL
        .into_iter()
        .find(|&bound| cursor.eat(bound_symbol(bound)));
    bound.map(|bound| count(cursor, bound)).transpose()
}

fn count(cursor: &mut Cursor<'_>, bound: Bound) -> Result<Quantifier, Flaw> {
    let word = cursor.word();
    let Ok(count) = word.parse() else {
        return Err(cursor.expected(&format!("a number from 0 to {}", u32::MAX)));
    };
    cursor.advance(word.len());
    Ok(Quantifier::Count(Cardinality { bound, count }))
}
