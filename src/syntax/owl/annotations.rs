//! The annotations that matter here: labels, synonyms, definitions, and QUELK's time.

use smallvec::{SmallVec, smallvec};

use crate::kb::{Axiom, Expr, Kb, Keyword, Literal, Name, Role, Term, vocabulary};
use crate::time::{Diamond, Intervals, Unit};

/// Keeps an annotation value if it is a label, synonym or definition.
pub fn note(kb: &mut Kb, subject: Name, property: Name, value: &Literal) {
    let names = &mut kb.names;
    match (names.iri(property), names.local_name(property)) {
        (vocabulary::LABEL, _) | (_, "prefLabel") => names.add_label(subject, &value.text, value.language.as_deref()),
        (vocabulary::DEFINITION, _) | (_, "definition") => names.add_definition(subject, &value.text),
        (_, "hasExactSynonym" | "hasNarrowSynonym" | "hasBroadSynonym" | "hasRelatedSynonym" | "hasSynonym")
        | (vocabulary::SYNONYM, _) => names.add_synonym(subject, &value.text),
        (vocabulary::SHORTHAND, _) => names.add_shorthand(subject, &value.text),
        _ => {}
    }
}

/// `axiom` once for each `diamond` or `instant` annotation on it, or as it is if it has none.
pub fn with_time(kb: &mut Kb, axiom: Axiom, annotations: &[Term]) -> Result<SmallVec<[Axiom; 1]>, String> {
    let mut timed = SmallVec::new();
    for annotation in annotations {
        let Term::Apply(Keyword::Annotation, parts) = annotation else { continue };
        let [.., Term::Name(property), Term::Literal(value)] = &parts[..] else { continue };
        let property = kb.names.iri(*property);
        if property.ends_with("diamond") {
            let diamond = read_diamond(kb, value.text.trim())?;
            timed.push(under_diamond(kb, &axiom, diamond)?);
        } else if let (true, &Axiom::Fact { individual, class, .. }) = (property.ends_with("instant"), &axiom) {
            let at = kb.clock.read(value.text.trim()).map_err(|error| error.to_string())?;
            timed.push(Axiom::Fact { individual, class, when: kb.when(Intervals::point(at)) });
        }
    }
    Ok(if timed.is_empty() { smallvec![axiom] } else { timed })
}

fn under_diamond(kb: &mut Kb, axiom: &Axiom, diamond: Diamond) -> Result<Axiom, String> {
    match axiom {
        &Axiom::SubClass(sub, sup) => Ok(Axiom::SubClass(kb.expr(Expr::Diamond(diamond, sub)), sup)),
        Axiom::SubProperty(chain, sup) if chain.len() == 1 => {
            let sub = kb.role(Role { name: kb[chain[0]].name, diamond: Some(diamond) });
            Ok(Axiom::SubProperty(smallvec![sub], *sup))
        }
        Axiom::Unsupported(_) => Ok(axiom.clone()),
        _ => Err("a `diamond` annotation belongs on a sub-class or sub-property axiom".into()),
    }
}

fn read_diamond(kb: &mut Kb, text: &str) -> Result<Diamond, String> {
    match text.split_whitespace().collect::<Vec<_>>()[..] {
        ["rigid"] => Ok(Diamond::Ever),
        ["increasing"] => Ok(Diamond::Past),
        ["decreasing"] => Ok(Diamond::Future),
        ["convex"] => Ok(Diamond::Between),
        ["convex", duration] => read_duration(kb, duration).map(Diamond::Within),
        _ => Err(format!("`{text}` is not a diamond: use rigid, increasing, decreasing, convex, or `convex P30D`")),
    }
}

/// An ISO 8601 duration in the unit of the knowledge base.
fn read_duration(kb: &mut Kb, text: &str) -> Result<u64, String> {
    let unreadable = || format!("`{text}` is not a positive ISO 8601 duration such as P30D");
    let span: jiff::Span = text.parse().map_err(|_| unreadable())?;
    let seconds = i64::from(span.get_hours()) * 3600 + span.get_minutes() * 60 + span.get_seconds();
    let parts = [
        (span.get_years().into(), Unit::Year),
        (span.get_months().into(), Unit::Month),
        (i64::from(span.get_weeks()) * 7 + i64::from(span.get_days()), Unit::Day),
        (seconds, Unit::Second),
    ];
    let mut length = 0;
    for (amount, unit) in parts {
        length += kb.clock.length(amount, unit).map_err(|error| error.to_string())?;
    }
    u64::try_from(length).ok().filter(|&length| length > 0).ok_or_else(unreadable)
}
