//! Axioms and facts.
//!
//! ```text
//! axiom  = heading ":" operand,…                   Transitive: r
//!        | keyword "(" term… ")"                   DLSafeRule(Body(…) Head(…))
//!        | class verb operand                      A SubClassOf B
//!        | property ("o" property)… "SubPropertyOf" property
//!        | name ("Type" class | name name | name "=" value) ["at" period,…]
//!        | name "not" (["inverse"] name name | name "=" value)
//! period = time | [time] ".." [time]
//! ```

use super::classes::class;
use super::properties::{diamond_length, property};
use super::terms::{functional_keyword, terms, value};
use crate::kb::Characteristic;
use crate::syntax::language::ast::{
    NameRef, ParsedAxiom, ParsedClass, ParsedDiamond, ParsedFact, ParsedProperty, Period,
};
use crate::syntax::language::cursor::{Cursor, QUOTE_LABELS};
use crate::syntax::language::keywords::{
    PLAIN_DIAMONDS, UNRESERVED_VERBS, characteristic_heading, closure_heading, verb_near,
};
use crate::syntax::{Flaw, Span};

/// What stands before the verb. It is parsed as a class, and the verb tells what it really is.
struct LeftSide {
    class: ParsedClass,
    span: Span,
}

impl LeftSide {
    fn into_property(self) -> Result<ParsedProperty, Flaw> {
        self.class
            .as_property()
            .ok_or_else(|| Flaw::new(self.span, "a property must stand here"))
    }

    fn into_individual(self) -> Result<NameRef, Flaw> {
        match self.class {
            ParsedClass::Name(name) => Ok(name),
            _ => Err(Flaw::new(
                self.span,
                "the name of an individual must stand here",
            )),
        }
    }
}

pub fn axiom(cursor: &mut Cursor<'_>) -> Result<ParsedAxiom, Flaw> {
    if let Some(axiom) = headed_axiom(cursor)? {
        return Ok(axiom);
    }
    if let Some(keyword) = functional_keyword(cursor) {
        return Ok(ParsedAxiom::Functional(keyword, terms(cursor)?));
    }

    let mut again = cursor.clone();
    let parsed = left_side(cursor).and_then(|left| axiom_with_verb(cursor, left));
    let awaits_times = matches!(parsed, Ok(ParsedAxiom::Fact(_))) && cursor.word() == "at";
    if (parsed.is_err() || !(cursor.at_end() || awaits_times))
        && let Some(fact) = fact_with_keyword_as_name(&mut again)
    {
        *cursor = again;
        return Ok(fact);
    }
    parsed
}

fn left_side(cursor: &mut Cursor<'_>) -> Result<LeftSide, Flaw> {
    let start = cursor.position();
    let class = class(cursor)?;
    let span = cursor.since(start);
    Ok(LeftSide { class, span })
}

/// A fact such as `a max 3` or `inverse r b`, which starts as an expression would.
fn fact_with_keyword_as_name(cursor: &mut Cursor<'_>) -> Option<ParsedAxiom> {
    let subject_is_keyword = cursor.word() == "inverse";
    let subject = cursor.name().ok()?;
    let property = cursor.word();
    let property_is_keyword = matches!(property, "only" | "min" | "max" | "exactly")
        || UNRESERVED_VERBS.contains(&property);
    if !subject_is_keyword && !property_is_keyword {
        return None;
    }

    let left = LeftSide {
        span: subject.span.clone(),
        class: ParsedClass::Name(subject),
    };
    fact_without_verb(cursor, left).ok().map(ParsedAxiom::Fact)
}

fn headed_axiom(cursor: &mut Cursor<'_>) -> Result<Option<ParsedAxiom>, Flaw> {
    let axiom = if let Some(diamond) = closure_opening(cursor)? {
        ParsedAxiom::Closed(diamond, cursor.name()?)
    } else if cursor.eat_heading("Transitive") {
        ParsedAxiom::Transitive(property(cursor)?)
    } else if cursor.eat_heading("Reflexive") {
        ParsedAxiom::Reflexive(property(cursor)?)
    } else if cursor.eat_heading("EquivalentClasses") {
        ParsedAxiom::Equivalent(cursor.separated(class)?)
    } else if cursor.eat_heading("DisjointClasses") {
        ParsedAxiom::Disjoint(cursor.separated(class)?)
    } else if cursor.eat_heading("EquivalentProperties") {
        ParsedAxiom::EquivalentProperties(cursor.separated(property)?)
    } else if cursor.eat_unreserved_heading("DisjointProperties") {
        ParsedAxiom::DisjointProperties(cursor.separated(property)?)
    } else if let Some(characteristic) = characteristic_opening(cursor) {
        ParsedAxiom::Characteristic(characteristic, property(cursor)?)
    } else if cursor.eat_heading("SameIndividual") {
        ParsedAxiom::Equivalent(cursor.separated(nominal)?)
    } else if cursor.eat_heading("DifferentIndividuals") {
        ParsedAxiom::Disjoint(cursor.separated(nominal)?)
    } else {
        return Ok(None);
    };
    Ok(Some(axiom))
}

fn characteristic_opening(cursor: &mut Cursor<'_>) -> Option<Characteristic> {
    Characteristic::ALL.into_iter().find(|&characteristic| {
        cursor.eat_unreserved_heading(characteristic_heading(characteristic))
    })
}

/// The heading of a short form, such as `Rigid:` or `Convex[3]:`.
fn closure_opening(cursor: &mut Cursor<'_>) -> Result<Option<ParsedDiamond>, Flaw> {
    for diamond in PLAIN_DIAMONDS {
        if cursor.eat_heading(closure_heading(diamond)) {
            return Ok(Some(ParsedDiamond::Plain(diamond)));
        }
    }
    if !cursor.eat("Convex[") {
        return Ok(None);
    }
    let diamond = diamond_length(cursor)?;
    cursor.expect(":")?;
    Ok(Some(diamond))
}

fn axiom_with_verb(cursor: &mut Cursor<'_>, left: LeftSide) -> Result<ParsedAxiom, Flaw> {
    let axiom = if cursor.eat_word("SubClassOf") {
        ParsedAxiom::SubClass(left.class, class(cursor)?)
    } else if cursor.eat("⊑") {
        ParsedAxiom::Inclusion(left.class, class(cursor)?)
    } else if cursor.eat_operator("EquivalentTo", "≡") {
        ParsedAxiom::Equivalent(vec![left.class, class(cursor)?])
    } else if cursor.eat_word("DisjointWith") {
        ParsedAxiom::Disjoint(vec![left.class, class(cursor)?])
    } else if cursor.eat_word("DisjointUnionOf") {
        ParsedAxiom::DisjointUnion(left.class, cursor.separated(class)?)
    } else if cursor.eat_word("Domain") {
        ParsedAxiom::Domain(left.into_property()?, class(cursor)?)
    } else if cursor.eat_word("Range") {
        ParsedAxiom::Range(left.into_property()?, class(cursor)?)
    } else if cursor.eat_word("SameAs") {
        ParsedAxiom::Equivalent(two_nominals(cursor, left)?)
    } else if cursor.eat_word("DifferentFrom") {
        ParsedAxiom::Disjoint(two_nominals(cursor, left)?)
    } else if cursor.eat_word("Type") {
        ParsedAxiom::Fact(ParsedFact {
            subject: left.into_individual()?,
            class: class(cursor)?,
            periods: periods(cursor)?,
        })
    } else if cursor.eat_word("SubPropertyOf") {
        ParsedAxiom::SubProperty(vec![left.into_property()?], property(cursor)?)
    } else if cursor.eat_operator("o", "∘") {
        chain(cursor, left.into_property()?)?
    } else if cursor.eat_word("InverseOf") {
        ParsedAxiom::Inverse(left.into_property()?, property(cursor)?)
    } else if cursor.eat_word("HasKey") {
        ParsedAxiom::HasKey(left.class, key(cursor)?)
    } else if cursor.eat_word("not") {
        ParsedAxiom::NegativeFact(left.into_individual()?, denied(cursor)?)
    } else {
        ParsedAxiom::Fact(fact_without_verb(cursor, left)?)
    };
    Ok(axiom)
}

/// An individual, as the class `{a}`.
fn nominal(cursor: &mut Cursor<'_>) -> Result<ParsedClass, Flaw> {
    Ok(ParsedClass::OneOf(vec![cursor.name()?]))
}

fn two_nominals(cursor: &mut Cursor<'_>, left: LeftSide) -> Result<Vec<ParsedClass>, Flaw> {
    let first = ParsedClass::OneOf(vec![left.into_individual()?]);
    Ok(vec![first, nominal(cursor)?])
}

/// What follows the first `o` of a role inclusion.
fn chain(cursor: &mut Cursor<'_>, first: ParsedProperty) -> Result<ParsedAxiom, Flaw> {
    let mut chain = vec![first, property(cursor)?];
    while cursor.eat_operator("o", "∘") {
        chain.push(property(cursor)?);
    }
    if !cursor.eat_operator("SubPropertyOf", "⊑") {
        return Err(cursor.expected("`SubPropertyOf` after the chain"));
    }
    Ok(ParsedAxiom::SubProperty(chain, property(cursor)?))
}

/// OWL's grammar lets a key have no properties.
fn key(cursor: &mut Cursor<'_>) -> Result<Vec<ParsedProperty>, Flaw> {
    if cursor.at_end() {
        return Ok(Vec::new());
    }
    cursor.separated(property)
}

/// What follows the `not` of a negative fact.
fn denied(cursor: &mut Cursor<'_>) -> Result<ParsedClass, Flaw> {
    let mut ahead = cursor.clone();
    if ahead.eat_word("inverse")
        && let Ok(ParsedClass::HasValue(mut property, object)) = property_and_object(&mut ahead)
    {
        *cursor = ahead;
        property.invert();
        return Ok(ParsedClass::HasValue(property, object));
    }
    property_and_object(cursor)
}

/// `a r b` or `a p = 3`. Text that is neither more likely lacks its verb than is a faulty fact,
/// so that is what the flaw says.
fn fact_without_verb(cursor: &mut Cursor<'_>, left: LeftSide) -> Result<ParsedFact, Flaw> {
    if let Some(verb) = verb_near(cursor.word()) {
        return Err(cursor
            .expected("a keyword")
            .hint(format!("did you mean `{verb}`?")));
    }

    let at_verb = cursor.clone();
    if let Ok(subject) = left.into_individual()
        && let Ok(class) = property_and_object(cursor)
        && (cursor.at_end() || cursor.word() == "at")
    {
        let periods = periods(cursor)?;
        return Ok(ParsedFact {
            subject,
            class,
            periods,
        });
    }

    let flaw = at_verb.expected("a keyword such as `SubClassOf`, `EquivalentTo` or `Type`");
    Err(flaw.hint(QUOTE_LABELS))
}

/// `r b` or `p = 3`, as the class of all that have it.
fn property_and_object(cursor: &mut Cursor<'_>) -> Result<ParsedClass, Flaw> {
    let name = cursor.name()?;
    if cursor.eat("=") {
        Ok(ParsedClass::HasData(name, value(cursor)?.into()))
    } else {
        Ok(ParsedClass::HasValue(Box::new(name.into()), cursor.name()?))
    }
}

/// A `From` statement has more ways to give a time, and parses them itself.
pub fn periods(cursor: &mut Cursor<'_>) -> Result<Vec<Period>, Flaw> {
    if !cursor.has_holes() && cursor.eat_word("at") {
        cursor.separated(period)
    } else {
        Ok(Vec::new())
    }
}

fn period(cursor: &mut Cursor<'_>) -> Result<Period, Flaw> {
    let position = cursor.position();
    let start = if cursor.rest().starts_with("..") {
        None
    } else {
        Some(cursor.scalar("a time")?)
    };
    let end = if cursor.eat("..") {
        cursor.scalar("a time").ok()
    } else {
        start.clone()
    };
    Ok(Period {
        start,
        end,
        span: cursor.since(position),
    })
}
