//! What a draft says of a patient: the formula, its [`text`] in the query language, what it is to
//! take one from another ([`difference`]), and whether it can match at all ([`emptiness`]).

mod difference;
mod emptiness;
mod text;

use super::quantities::{Bounds, Lookback, Ranges, Sign, TimeLength, Years};
use super::vocabulary::{AgeSource, DIAGNOSED_WITH, Via};
use crate::kb::{Kind, Name};
use crate::time::Unit;

/// A condition on one patient, `?x`. Its leaves are the basic sub-formulas of Forkel's Table 6.5.
///
/// `history of lung disease other than asthma` is a `Has` inside a `Sometime`, and is written
///
/// ```text
/// sometime[-inf,0] { diagnosedWith(?x, ?y), LungDisease(?y), not Asthma(?y) }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DraftFormula {
    Has(Occurrence),
    /// The patient is in a class that the knowledge base does not have.
    IsNew(&'static str),
    /// One value meets all the bounds.
    Value(ValueProperty, Bounds<Limit>),
    /// The same, for the last value in the window.
    Latest(Option<TimeLength>, ValueProperty, Bounds<Limit>),
    During(Years),
    Not(Box<DraftFormula>),
    And(Vec<DraftFormula>),
    Or(Vec<DraftFormula>),
    Sometime(Lookback, Box<DraftFormula>),
    Always(TimeLength, Box<DraftFormula>),
    /// At so many time points of the window, which are more than one.
    AtLeast(u32, Lookback, Box<DraftFormula>),
    First(Box<DraftFormula>),
    Previous(Box<DraftFormula>),
}

/// One diagnosis, drug or procedure of the patient, or by [`Via::Type`] the patient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub via: Via,
    pub class: Name,
    /// It is in none of these.
    pub except: Vec<Name>,
    pub site: Option<Location>,
}

/// One site of an [`Occurrence`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub property: Name,
    pub class: Name,
    /// It is in none of these.
    pub except: Vec<Name>,
}

/// The data property that leads from a patient to a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueProperty {
    Known(Name),
    /// One that the knowledge base does not have.
    New(String),
}

/// What a value is compared with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Limit {
    /// A number, or text in quotes.
    Literal(String),
    /// The date so long before screening.
    Ago(TimeLength),
}

impl DraftFormula {
    /// The conjunction, flat and without repeats.
    pub fn all(parts: Vec<DraftFormula>) -> DraftFormula {
        let conjuncts = parts.iter().flat_map(DraftFormula::conjuncts);
        DraftFormula::joined(conjuncts.cloned(), DraftFormula::And)
    }

    /// The disjunction, flat and without repeats. Neighbours share a `sometime`.
    pub(super) fn any(parts: Vec<DraftFormula>) -> DraftFormula {
        let mut disjuncts: Vec<DraftFormula> = Vec::new();
        for part in parts.iter().flat_map(DraftFormula::disjuncts) {
            match (disjuncts.last_mut(), part) {
                (Some(DraftFormula::Sometime(shared, known)), DraftFormula::Sometime(own, new))
                    if shared == own =>
                {
                    **known = DraftFormula::any(vec![(**known).clone(), (**new).clone()]);
                }
                _ => disjuncts.push(part.clone()),
            }
        }
        DraftFormula::joined(disjuncts, DraftFormula::Or)
    }

    fn joined(
        parts: impl IntoIterator<Item = DraftFormula>,
        join: fn(Vec<DraftFormula>) -> DraftFormula,
    ) -> DraftFormula {
        let mut distinct = Vec::new();
        for part in parts {
            if !distinct.contains(&part) {
                distinct.push(part);
            }
        }
        if distinct.len() == 1 {
            distinct.remove(0)
        } else {
            join(distinct)
        }
    }

    fn conjuncts(&self) -> &[DraftFormula] {
        match self {
            DraftFormula::And(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub(super) fn disjuncts(&self) -> &[DraftFormula] {
        match self {
            DraftFormula::Or(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn negated(self) -> DraftFormula {
        match self {
            DraftFormula::Not(inner) => *inner,
            _ => DraftFormula::Not(self.into()),
        }
    }

    /// That it holds, and did not just before.
    pub(super) fn beginning(self) -> DraftFormula {
        let before = DraftFormula::Previous(self.clone().into());
        DraftFormula::all(vec![self, before.negated()])
    }

    /// That a value is in one of `ranges`, whose bounds are literals.
    pub(super) fn value(property: &ValueProperty, ranges: &Ranges<String>) -> DraftFormula {
        let each = ranges.iter().map(|bounds| {
            let bounds = bounds.iter().cloned();
            let limits = bounds.map(|(sign, text)| (sign, Limit::Literal(text)));
            DraftFormula::Value(property.clone(), limits.collect())
        });
        DraftFormula::any(each.collect())
    }

    /// None if `source` cannot tell an age in the units of `ranges`.
    pub(super) fn age(source: &AgeSource, ranges: &Ranges<TimeLength>) -> Option<DraftFormula> {
        let mut choices = Vec::new();
        for bounds in ranges {
            choices.push(match source {
                AgeSource::BirthDate(date) => {
                    let dates = bounds.iter().flat_map(|&(sign, age)| born(sign, age));
                    DraftFormula::Value(date.clone(), dates.collect())
                }
                AgeSource::Years(_) if bounds.iter().any(|(_, age)| age.unit != Unit::Year) => {
                    return None;
                }
                AgeSource::Years(years) => {
                    let ages = bounds
                        .iter()
                        .map(|(sign, age)| (*sign, age.amount.to_string()));
                    DraftFormula::value(&ValueProperty::Known(*years), &vec![ages.collect()])
                }
            });
        }
        Some(DraftFormula::any(choices))
    }

    /// The names that it uses and the knowledge base does not have, with repeats.
    pub fn new_names(&self) -> Vec<(&str, Kind)> {
        match self {
            DraftFormula::Has(own) if own.via == Via::Default => {
                vec![(DIAGNOSED_WITH, Kind::Property)]
            }
            DraftFormula::IsNew(class) => vec![(class, Kind::Class)],
            DraftFormula::Value(ValueProperty::New(name), _)
            | DraftFormula::Latest(_, ValueProperty::New(name), _) => {
                vec![(name, Kind::DataProperty)]
            }
            DraftFormula::Has(_)
            | DraftFormula::Value(..)
            | DraftFormula::Latest(..)
            | DraftFormula::During(_) => Vec::new(),
            DraftFormula::Not(inner)
            | DraftFormula::Sometime(_, inner)
            | DraftFormula::Always(_, inner)
            | DraftFormula::AtLeast(.., inner)
            | DraftFormula::First(inner)
            | DraftFormula::Previous(inner) => inner.new_names(),
            DraftFormula::And(parts) | DraftFormula::Or(parts) => {
                parts.iter().flat_map(DraftFormula::new_names).collect()
            }
        }
    }
}

/// Bounds on the birth date. An age counts completed units, so one is 70 until the 71st birthday.
fn born(sign: Sign, age: TimeLength) -> Bounds<Limit> {
    let reached = Limit::Ago(age);
    let outgrown = Limit::Ago(TimeLength {
        amount: age.amount.saturating_add(1),
        ..age
    });
    match sign {
        Sign::Less => vec![(Sign::Greater, reached)],
        Sign::AtMost => vec![(Sign::Greater, outgrown)],
        Sign::Equal => vec![(Sign::AtMost, reached), (Sign::Greater, outgrown)],
        Sign::AtLeast => vec![(Sign::AtMost, reached)],
        Sign::Greater => vec![(Sign::Less, reached)],
    }
}
