//! The attrition table: how many are left after each conjunct of a query.

use std::sync::Arc;

use super::document::titles;
use super::{Line, Part, Target, Tone, grouped};
use crate::debugger::{Attrition, Conjunct};
use crate::kb::query::Query;
use crate::syntax::Renderer;

/// What the first row of a table counts.
pub const EVERYONE: &str = "all individuals";

pub fn conjunct(query: &Arc<Query>, conjunct: Conjunct) -> Part {
    match conjunct {
        Conjunct::Formula(formula) => Part::Formula(query.clone(), formula),
        Conjunct::Atom(condition) => Part::Condition(query.clone(), condition),
    }
}

/// A row for each conjunct. It stands for an individual that is dropped there.
pub fn table(renderer: &Renderer<'_>, query: &Arc<Query>, attrition: &Attrition) -> Vec<Line> {
    let lefts = attrition.remainders.iter().map(|remainder| remainder.left);
    let most = lefts.fold(attrition.individuals, usize::max);
    let width = grouped(most).len().max("Dropped".len());
    let columns = |left: &str, dropped: &str| format!("{left:>width$} {dropped:>width$} ");

    let heading = Line::words("After").lead(columns("Left", "Dropped"));
    let mut lines = vec![heading.tone(Tone::Faint)];
    if query.arity == 1 {
        lines.push(Line::words(EVERYONE).lead(columns(&grouped(attrition.individuals), "")));
    }
    for (remainder, dropped) in attrition
        .remainders
        .iter()
        .zip(attrition.dropped(query.arity))
    {
        let others = match dropped {
            Some(count @ 2..) => format!(" and {} more", grouped(count - 1)),
            _ => String::new(),
        };
        let dropped = dropped.map(grouped).unwrap_or_default();
        let mut line = Line::new([conjunct(query, remainder.conjunct)])
            .lead(columns(&grouped(remainder.left), &dropped));
        if let Some(example @ [first, ..]) = remainder.example.as_deref() {
            let names = Line::new(titles(example)).plain(renderer);
            line = line
                .note(format!("drops {names}{others}"))
                .target(Target::Name(*first));
        }
        lines.push(line);
    }
    lines
}
