//! Comparing data values with constants and with the time of evaluation.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::kb::query::{Comparison, Length, Operand};
use crate::kb::value::Value;
use crate::kb::{Kb, Literal, vocabulary};
use crate::time::{Clock, Interval, Intervals, Time, compare_moments, from_compact_date};

/// When `value` compares so with `operand`. Values of different sorts never do.
pub fn when_compares(
    kb: &Kb,
    value: &Literal,
    comparison: Comparison,
    operand: Operand,
) -> Intervals {
    match operand {
        Operand::Literal(other) => {
            let order = compare(kb, value, &kb[other]);
            always_if(order.is_some_and(|order| comparison.accepts(order)))
        }
        Operand::Now(offset) => {
            when_compares_with_now(kb, value, comparison, offset).unwrap_or_default()
        }
    }
}

/// The times of something that does not depend on time.
pub fn always_if(holds: bool) -> Intervals {
    if holds {
        Intervals::always()
    } else {
        Intervals::default()
    }
}

/// The datatypes whose values can be compared with each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ValueSort {
    Number,
    Date,
    Text,
}

impl ValueSort {
    pub fn of(kb: &Kb, literal: &Literal) -> ValueSort {
        let iri = literal.datatype.map(|datatype| kb.names.iri(datatype));
        let Some(datatype) = iri.and_then(|iri| iri.strip_prefix(vocabulary::XSD)) else {
            return ValueSort::Text;
        };
        match datatype {
            "date" | "dateTime" | "dateTimeStamp" => ValueSort::Date,
            "decimal" | "double" | "float" => ValueSort::Number,
            "integer" | "long" | "int" | "short" | "byte" => ValueSort::Number,
            _ if datatype.ends_with("Integer") || datatype.starts_with("unsigned") => {
                ValueSort::Number
            }
            _ => ValueSort::Text,
        }
    }
}

fn compare(kb: &Kb, left: &Literal, right: &Literal) -> Option<Ordering> {
    match (ValueSort::of(kb, left), ValueSort::of(kb, right)) {
        (ValueSort::Text, ValueSort::Text) => Some(left.text.cmp(&right.text)),
        (ValueSort::Number, ValueSort::Number) => compare_numbers(kb, left, right),
        _ => compare_moments(&as_date(kb, left)?, &as_date(kb, right)?),
    }
}

fn compare_numbers(kb: &Kb, left: &Literal, right: &Literal) -> Option<Ordering> {
    if let Some(left) = Value::of(kb, left)
        && let Some(right) = Value::of(kb, right)
    {
        return left.compare_numbers(&right);
    }
    compare_as_written(left.text.trim(), right.text.trim())
}

/// For numbers that have no [`Value`]: very long ones, and those such as `"1.5"^^xsd:integer`.
/// Integers are compared exactly, even where a float could not tell them apart.
fn compare_as_written(left: &str, right: &str) -> Option<Ordering> {
    if let Ok(left) = left.parse::<i128>()
        && let Ok(right) = right.parse::<i128>()
    {
        return Some(left.cmp(&right));
    }
    let left: f64 = left.parse().ok()?;
    left.partial_cmp(&right.parse().ok()?)
}

/// A date, or eight digits that spell one, as exports write a date of birth.
fn as_date<'l>(kb: &Kb, literal: &'l Literal) -> Option<Cow<'l, str>> {
    match ValueSort::of(kb, literal) {
        ValueSort::Date => Some(literal.text.trim().into()),
        ValueSort::Number => from_compact_date(literal.text.trim()).map(Cow::Owned),
        ValueSort::Text => None,
    }
}

/// When `value` compares so with the time of evaluation moved by `offset`. None if it is no time.
fn when_compares_with_now(
    kb: &Kb,
    value: &Literal,
    comparison: Comparison,
    offset: Length,
) -> Option<Intervals> {
    if ValueSort::of(kb, value) == ValueSort::Text {
        return None;
    }
    let mut clock = kb.clock;
    let value = match as_date(kb, value) {
        Some(date) if matches!(clock, Clock::Calendar(_)) => clock.read(&date).ok()?,
        _ => clock.read(value.text.trim()).ok()?,
    };
    let points = offset.points.finite()?;

    // Months and years go by the calendar, so that one is 18 on one's birthday.
    let moved = |now: i128| {
        let by_calendar = offset
            .written
            .and_then(|(amount, unit)| clock.shift(Time::new(now), amount, unit));
        by_calendar.unwrap_or(Time::new(now + points))
    };
    // The calendar strays from the nominal length by far less than a quarter.
    let estimate = value.finite()? - points;
    let slack = points.abs() / 4 + 1;
    let reached = first_near(estimate, slack, |now| moved(now) >= value);
    let passed = first_near(estimate, slack, |now| moved(now) > value);

    let before = Interval::new(Time::NEG_INF, reached.plus(-1));
    let during = Interval::new(reached, passed.plus(-1));
    let after = Interval::new(passed, Time::INF);
    let stretches = [
        (Ordering::Greater, before),
        (Ordering::Equal, during),
        (Ordering::Less, after),
    ];
    let accepted = stretches
        .into_iter()
        .filter(|&(order, _)| comparison.accepts(order));
    Some(accepted.filter_map(|(_, stretch)| stretch).collect())
}

/// The first time within `slack` of `estimate` from which `holds` is true, by bisection.
fn first_near(estimate: i128, slack: i128, holds: impl Fn(i128) -> bool) -> Time {
    let mut low = estimate - slack;
    let mut high = estimate + slack;
    while low < high {
        // Below zero, the midpoint rounds up.
        let middle = low.midpoint(high).min(high - 1);
        if holds(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    Time::new(low)
}

#[cfg(test)]
mod tests {
    use std::cmp::Ordering::{Equal, Greater, Less};

    use super::compare;
    use crate::kb::{Kb, vocabulary};

    #[test]
    fn numbers_compare_across_datatypes_and_beyond_what_a_value_holds() {
        let mut kb = Kb::default();
        for (left, right, order) in [
            ("25 integer", "+025.0 decimal", Some(Equal)),
            ("0.1 float", "0.1 decimal", Some(Equal)),
            ("1e2 double", "99 byte", Some(Greater)),
            (
                "9007199254740992.5 decimal",
                "9007199254740992 long",
                Some(Greater),
            ),
            ("1.5 integer", "2 integer", Some(Less)),
            (
                "1000000000000000000000001 integer",
                "1000000000000000000000000 integer",
                Some(Greater),
            ),
            ("NaN double", "1 integer", None),
        ] {
            let literals = [left, right].map(|written| {
                let (text, datatype) = written.split_once(' ').unwrap();
                let datatype = kb.names.intern(&[vocabulary::XSD, datatype].concat());
                kb.typed_literal(text.into(), datatype)
            });
            assert_eq!(
                compare(&kb, &literals[0], &literals[1]),
                order,
                "{left}, {right}"
            );
        }
    }
}
