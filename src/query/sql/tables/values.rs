//! Comparing the values of a column with a constant or with the time of evaluation.

use std::cmp::Ordering;

use super::cells::Cell;
use crate::kb::query::{Comparison, Length};
use crate::kb::{Kb, Literal};
use crate::query::memory::ValueSort;
use crate::query::sql::calendar::Calendar;
use crate::query::sql::relation::{FAR_FUTURE, Form, Relation, SUBJECT, keys};
use crate::query::sql::script::{Cost, Draft, Steps};
use crate::time::{Unit, from_compact_date};

/// Whether a value compares so with `literal`. None if that cannot be put in SQL.
pub fn compares(
    kb: &Kb,
    value: &Cell,
    comparison: Comparison,
    literal: &Literal,
) -> Option<String> {
    let text = literal.text.trim();
    match ValueSort::of(kb, literal) {
        ValueSort::Text => Some(value.value_compares_with_text(comparison, &literal.text)),
        ValueSort::Date => value.compares_with_date(comparison, text),
        // Eight digits are a date beside a date, and a number beside a number.
        ValueSort::Number if let Some(date) = from_compact_date(text) => Some(format!(
            "CASE WHEN {} THEN {} ELSE {} END",
            value.is_moment(),
            value.compares_with_date(comparison, &date)?,
            value.value_compares_with_number(comparison, text)
        )),
        ValueSort::Number if text.parse().is_ok_and(f64::is_finite) => {
            Some(value.value_compares_with_number(comparison, text))
        }
        ValueSort::Number => None,
    }
}

/// Whether `value` is a value at all. A `-` is one only among text, which takes a look at all `rows`.
pub fn is_value(value: &Cell, rows: &Relation) -> String {
    let text = &value.text;
    format!(
        "({text} <> '-' OR (SELECT max(CASE WHEN {} THEN 2 WHEN {text} <> '-' THEN 1 END) \
         FROM {} AS t) = 1)",
        value.is_quantity(),
        rows.source
    )
}

/// The subjects of `rows`, at those of their times at which `value` compares so with the time
/// itself, moved by `offset`.
pub fn against_now(
    steps: &mut Steps<'_>,
    rows: &Relation,
    value: &Cell,
    comparison: Comparison,
    offset: Length,
) -> Relation {
    let Some(points) = offset.points.finite() else {
        return Relation::empty(keys(&[SUBJECT]));
    };
    let points = steps.script.length(points);
    let reaching = |point| first_reaching(value.calendar, point, offset, points);
    let bounds = steps.add(Draft {
        method: "When the moved time reaches each value, and when it has passed it.",
        select: format!(
            "SELECT {SUBJECT}, lo, hi,\n  {} AS reached,\n  {} AS passed\nFROM (\n\
               SELECT {SUBJECT}, lo, hi, {} AS point FROM {} AS t\n\
             ) AS t WHERE point IS NOT NULL",
            reaching("point"),
            reaching("(point + 1)"),
            value.point_of_value(),
            rows.source
        ),
        inputs: &[rows],
        keys: keys(&[SUBJECT]),
        form: Form::Loose,
        cost: Cost::Heavy,
    });

    let open_start = format!("-{FAR_FUTURE}");
    let open_end = FAR_FUTURE.to_string();
    let stretches = [
        (Ordering::Greater, [open_start.as_str(), "reached - 1"]),
        (Ordering::Equal, ["reached", "passed - 1"]),
        (Ordering::Less, ["passed", open_end.as_str()]),
    ];
    let mut selects = Vec::new();
    for (order, [start, end]) in stretches {
        if comparison.accepts(order) {
            let lo = format!("greatest(t.lo, {start})");
            let hi = format!("least(t.hi, {end})");
            selects.push(format!(
                "SELECT {SUBJECT}, {lo} AS lo, {hi} AS hi\nFROM {} AS t WHERE {lo} <= {hi}",
                bounds.source
            ));
        }
    }
    steps.add(Draft {
        method: "Before, during or after that, as the comparison asks.",
        select: selects.join("\nUNION ALL\n"),
        inputs: &vec![&bounds; selects.len()],
        keys: keys(&[SUBJECT]),
        form: Form::Loose,
        cost: Cost::Slight,
    })
}

/// The first time that is not before `point` once it is moved by `offset`, which is about so many
/// `points`. Months and years go by the calendar.
fn first_reaching(calendar: Calendar, point: &str, offset: Length, points: i128) -> String {
    let months = match offset.written {
        Some((amount, Unit::Month)) => Some(i128::from(amount)),
        Some((amount, Unit::Year)) => Some(i128::from(amount) * 12),
        _ => None,
    };
    match (months, calendar.unit) {
        (Some(months), Some(unit)) if unit < Unit::Month => {
            calendar.first_reaching(unit, point, months)
        }
        _ => format!("{point} - ({points})"),
    }
}
