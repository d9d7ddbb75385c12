//! The answers to a query, as lines and as bars.

pub use super::account::account;
use super::document::titles;
use super::picture::{Bar, Column, Mark};
use super::words::when;
use super::{Line, Part, count};
use crate::debugger::{Answer, Match, Why};
use crate::kb::query::{Formula, FormulaId, Query};
use crate::kb::{Kb, Name};
use crate::syntax::{Renderer, printable};
use crate::time::{Intervals, Time};

pub const NO_MODEL: &str = "The knowledge base is inconsistent, so it has no minimal model.";

/// Deeper parts of a query are not indented further, or no room would be left for their words.
const DEEPEST_LABEL: usize = 20;

/// `3 answers`, or `Yes` or `No` where the head has no variable.
pub fn summary(query: &Query, answers: usize) -> String {
    match (query.arity, answers) {
        (0, 0) => "No".into(),
        (0, _) => "Yes".into(),
        _ => count(answers, "answer"),
    }
}

/// `p1, p2`, or `yes` where the head has no variable.
pub fn bindings(head: &[Name]) -> Vec<Part> {
    if head.is_empty() {
        vec!["yes".into()]
    } else {
        titles(head)
    }
}

/// The bar of a query that matches at `times`.
pub fn matching(times: &Intervals) -> Bar {
    Bar {
        holds: times.clone(),
        stroke: Mark::Match,
        marks: Vec::new(),
    }
}

/// At most `width` columns to scale that span every end of an answer; none if no answer has one.
pub fn scale<'a>(answers: impl IntoIterator<Item = &'a Answer>, width: usize) -> Vec<Column> {
    let mut ends = answers
        .into_iter()
        .flat_map(|answer| answer.times.finite_ends())
        .filter_map(Time::finite);
    let Some(mut first) = ends.next() else {
        return Vec::new();
    };
    let mut last = first;
    for end in ends {
        first = first.min(end);
        last = last.max(end);
    }

    // One more column on either side shows what goes on for ever.
    let inner_width = width as i128 - 2;
    if inner_width <= 0 {
        return Vec::new();
    }
    let step = (last - first) / inner_width + 1;
    let inner_columns = (last - first) / step + 1;
    Column::scaled(Time::new(first - step), step, inner_columns as usize + 2)
}

/// The parts of `query` that get a bar, each with its depth. A saved query that is one pattern has
/// the same bar as that.
pub fn outline(query: &Query) -> Vec<(FormulaId, usize)> {
    let mut outline = query.outline();
    outline.dedup_by(|&mut (next, _), &mut (kept, _)| {
        matches!(query[kept], Formula::Saved { body, .. } if body == next)
            && query[next].parts().is_empty()
    });
    outline
}

/// The label and the bar of a part of the query, as [`outline`] gives it.
pub fn part(
    renderer: &Renderer<'_>,
    why: &Why,
    (formula, depth): (FormulaId, usize),
) -> (String, Bar) {
    let indent = " ".repeat(depth.min(DEEPEST_LABEL));
    let label = format!("{indent}{}", renderer.gist(&why.query, formula));
    let mut bar = matching(why.times(formula));
    if depth > 0 {
        bar.stroke = Mark::Inferred;
    }
    (label, bar)
}

/// The label and the bar of a query on a timeline, once `made` steps are made.
pub fn track(matched: &Match, made: usize) -> (String, Bar) {
    let mut label = format!("? {}", printable(&matched.query.name));
    if matched.changes.is_empty() {
        label += " (refused)";
    }
    let appears = matched.gained_at(made);
    let mut bar = matching(&matched.after(made));
    bar.marks.push((Mark::Fresh, appears));
    (label, bar)
}

/// What step number `made` does to the matches; for 0, where they stand before the first.
pub fn changes(kb: &Kb, matches: &[Match], made: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    for matched in matches {
        let mut tell = |verb: &str, times: Intervals| {
            if !times.is_empty() {
                let name = &matched.query.name;
                lines.push(Line::words(format!(
                    "{name} {verb} {}.",
                    when(kb.clock, &times)
                )));
            }
        };
        if made == 0 {
            tell("matches", matched.after(0));
        } else {
            tell("now matches", matched.gained_at(made));
            tell("no longer matches", matched.lost_at(made));
        }
    }
    lines
}

/// `p1 matches from 6 to 179.`
pub fn verdict(kb: &Kb, why: &Why) -> Line {
    let (subject, verb) = match why.head.len() {
        0 => (vec!["The query".into()], "holds"),
        1 => (titles(&why.head), "matches"),
        _ => (titles(&why.head), "match"),
    };
    let times = why.times(why.query.root());
    let predicate = if times.is_empty() {
        format!(" never {verb}.")
    } else {
        format!(" {verb} {}.", when(kb.clock, times))
    };
    Line::new(subject).then(predicate)
}
