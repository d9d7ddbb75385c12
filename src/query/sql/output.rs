//! The end of a script: from the answers to the rows that a user sees.

use std::collections::BTreeSet;

use super::Obstacle;
use super::calendar::Calendar;
use super::facts::Facts;
use super::layout;
use super::relation::{FAR_FUTURE, Form, Relation, SUBJECT, all_times, keys, leading};
use super::script::{Cost, Draft, Script};
use crate::kb::Kb;
use crate::kb::query::Query;
use crate::time::Intervals;

/// A row for each maximal interval, and for each name of each individual.
pub fn rows(script: &mut Script, kb: &Kb, facts: &dyn Facts, answers: &Relation) -> Relation {
    let dialect = script.dialect;
    let mut steps = script.about("answers", "The whole query");
    let answers = steps.merge(answers);
    let further = facts.further_names();
    if further.is_empty() || answers.is_empty() || answers.keys.is_empty() {
        return answers;
    }

    let mut pairs = BTreeSet::new();
    for name in further {
        let first = facts.first_name(name);
        pairs.extend([(first, first), (first, name)]);
    }
    let row = |(first, name)| {
        let cells = [first, name].map(|own| dialect.literal(kb.names.iri(own)));
        (cells.into(), Intervals::always())
    };
    let rows: Vec<_> = pairs.into_iter().map(row).collect();
    let mut steps = script.about("names", "The individuals with several names");
    let names = steps.listed(keys(&[SUBJECT, "other_name"]), &rows);

    let mut columns = String::new();
    let mut joins = String::new();
    let mut inputs = vec![&answers];
    for key in &answers.keys {
        columns += &format!("coalesce(of_{key}.other_name, t.{key}) AS {key}, ");
        joins += &format!(
            "\nLEFT JOIN {} AS of_{key} ON of_{key}.{SUBJECT} = t.{key}",
            names.source
        );
        inputs.push(&names);
    }
    steps.add(Draft {
        method: "An answer holds under each of them.",
        select: format!(
            "SELECT {columns}t.lo, t.hi\nFROM {} AS t{joins}",
            answers.source
        ),
        inputs: &inputs,
        keys: answers.keys.clone(),
        form: answers.form,
        cost: Cost::Slight,
    })
}

/// `rows`, or an error if anyone is `contradictory`. As a part of the last statement, the check
/// holds even in a client that goes on after an error.
pub fn unless_inconsistent(
    script: &mut Script,
    rows: Relation,
    contradictory: &Relation,
) -> Relation {
    if contradictory.is_empty() {
        return rows;
    }
    let failure = script.dialect.fail(
        "the facts are inconsistent; they contradict each other for ",
        SUBJECT,
    );
    let stand_ins: String = rows.keys.iter().map(|_| format!("{SUBJECT}, ")).collect();
    let select = format!(
        "SELECT {}lo, hi FROM {} AS t\nUNION ALL\nSELECT {stand_ins}{failure}, hi FROM {} AS t",
        leading("", &rows.keys),
        source(script, &rows),
        contradictory.source
    );
    script.about("checked", "Consistency").add(Draft {
        method: "Inconsistent facts have no minimal world, so any member of Nothing is an error.",
        select,
        inputs: &[&rows, contradictory],
        keys: rows.keys.clone(),
        form: Form::Maximal,
        cost: Cost::Slight,
    })
}

/// All statements, ending in the `SELECT` of `rows`.
pub fn statements(
    script: &Script,
    calendar: Calendar,
    query: &Query,
    rows: &Relation,
) -> Result<String, Obstacle> {
    if !script.is_in_range() {
        return Err(Obstacle::OutOfRange);
    }
    let start = calendar.shown(&format!("nullif(t.lo, -{FAR_FUTURE})"));
    let end = calendar.shown(&format!("nullif(t.hi, {FAR_FUTURE})"));
    let individuals = rows.keys.iter().map(|key| format!("t.{key}"));
    let titles = query.variables[..query.arity].iter().map(String::as_str);

    let mut columns = Vec::new();
    for (value, title) in individuals
        .chain([start, end])
        .zip(titles.chain(["start", "end"]))
    {
        let Some(title) = script.dialect.identifier(title) else {
            return Err(Obstacle::Identifier(title.into()));
        };
        columns.push(format!("  {value} AS {title}"));
    }
    let positions: Vec<String> = (1..=query.arity + 1).map(|own| own.to_string()).collect();
    let last = format!(
        "SELECT\n{}\nFROM {} AS t\nORDER BY {} NULLS FIRST",
        columns.join(",\n"),
        source(script, rows),
        positions.join(", ")
    );
    Ok(layout::statements(script, &last, &rows.reads))
}

/// What stands for `relation` after `FROM`, even if it is empty.
fn source(script: &Script, relation: &Relation) -> String {
    if !relation.is_empty() {
        return relation.source.clone();
    }
    let text = script.dialect.as_text("NULL");
    let columns: String = relation
        .keys
        .iter()
        .map(|key| format!("{text} AS {key}, "))
        .collect();
    format!("(SELECT {columns}{} WHERE FALSE)", all_times())
}
