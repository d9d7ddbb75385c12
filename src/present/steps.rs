//! The steps of a timeline, each in a plain sentence.

use super::words::{INTERVALS_SPELT, duration, when};
use super::{Line, Part, Target};
use crate::debugger::{Cause, Row, Step};
use crate::kb::{ExprId, Kb, Name};
use crate::time::{Diamond, Interval, Intervals, Time};

/// `FlareUp`, or `treatedBy drSmith`.
pub fn row(row: Row) -> Vec<Part> {
    match row {
        Row::Class(class) => vec![Part::Class(class)],
        Row::Relation(role, object) => vec![Part::Role(role), " ".into(), Part::Title(object)],
    }
}

/// A line of `label` and the times, which stands for the fact that `row` holds of `individual` then.
pub fn fact(kb: &mut Kb, label: Vec<Part>, individual: Name, row: Row, times: Intervals) -> Line {
    let mut line = Line::new(label);
    if !times.is_always() {
        line = line.then(format!(" {}", when(kb.clock, &times)));
    }
    line.target(Target::Statement(row.fact(kb, individual, times)))
}

/// `FlareUp holds at 4 and at 7, less than 4 apart, so it holds from 5 to 6.`
pub fn sentence(kb: &Kb, step: &Step) -> Line {
    let subject = Part::Title(step.individual);
    let gained = when(kb.clock, &step.gained);
    // A reason that holds at other times than the conclusion, and one that holds at the same.
    let across_time =
        |reason: Line, conclusion| reason.then_all(conclusion).then(format!(" {gained}."));
    let at_once = |reason: Line| {
        reason
            .then(format!(" {gained}, so "))
            .then_all(conclusion(step.row))
            .then(" then too.")
    };

    match step.cause {
        Cause::Diamond(diamond, premise, ref times) => {
            let mut anchored = when(kb.clock, &anchors(diamond, times, &step.gained));
            if let Diamond::Within(length) = diamond {
                anchored += &format!(", less than {} apart", duration(kb.clock, length));
            }
            let reason = Line::new(row(premise)).then(format!(" holds {anchored}, so "));
            if premise == step.row && premise != Row::Class(ExprId::BOTTOM) {
                across_time(reason, vec!["it holds".into()])
            } else {
                across_time(reason, conclusion(step.row))
            }
        }
        Cause::Lingering(role, filler, diamond, ref births) => {
            let made = when(kb.clock, &anchors(diamond, births, &step.gained));
            let lasts = if diamond == Diamond::Past {
                "after"
            } else {
                "before"
            };
            let reason = Line::words("The ")
                .then(Part::Class(filler))
                .then(" that ")
                .then(subject)
                .then(" has by ")
                .then(Part::Role(role))
                .then(format!(" {made} counts ever {lasts}, so "));
            across_time(reason, conclusion(step.row))
        }
        Cause::Together(ref premises) => {
            if premises
                .iter()
                .all(|&(_, row)| row == Row::Class(ExprId::TOP))
            {
                Line::new(conclusion(step.row)).then(format!(" {gained}."))
            } else {
                at_once(conjunction(premises, step.individual))
            }
        }
        Cause::Successor(role, filler) => at_once(
            Line::new([subject])
                .then(" has some ")
                .then(Part::Class(filler))
                .then(" by ")
                .then(Part::Role(role)),
        ),
        Cause::Subject(role) => at_once(
            Line::new([subject])
                .then(" has some ")
                .then(Part::Role(role)),
        ),
        Cause::BeyondEl => at_once(Line::words("Axioms beyond EL apply to ").then(subject)),
        Cause::Object(role) => at_once(
            Line::words("Something is related to ")
                .then(subject)
                .then(" by ")
                .then(Part::Role(role)),
        ),
    }
}

fn conclusion(derived: Row) -> Vec<Part> {
    if derived == Row::Class(ExprId::BOTTOM) {
        return vec!["there is a contradiction".into()];
    }
    let mut parts = row(derived);
    parts.push(" holds".into());
    parts
}

/// `A and B (of p2) hold`, where what is not about `individual` says whom it is about.
fn conjunction(premises: &[(Name, Row)], individual: Name) -> Line {
    let mut line = Line::blank();
    for &(subject, premise) in premises {
        if !line.is_blank() {
            line = line.then(" and ");
        }
        line = line.then_all(row(premise));
        if subject != individual {
            line = line.then(" (of ").then(Part::Title(subject)).then(")");
        }
    }
    line.then(if premises.len() == 1 {
        " holds"
    } else {
        " hold"
    })
}

/// The facts about the step's own individual that it rests on, and their conjuncts.
pub fn premises(kb: &Kb, step: &Step) -> Vec<(Row, Intervals)> {
    let mut premises = Vec::new();
    let mut add = |row: Row, times: &Intervals| {
        if let Row::Class(class) = row {
            for conjunct in kb.conjuncts(class) {
                premises.push((row_of(kb, conjunct), times.clone()));
            }
        }
        premises.push((row, times.clone()));
    };
    match &step.cause {
        Cause::Diamond(diamond, row, times) => add(*row, &anchors(*diamond, times, &step.gained)),
        Cause::Together(facts) => {
            for &(subject, row) in facts {
                if subject == step.individual {
                    add(row, &step.gained);
                }
            }
        }
        Cause::Successor(..)
        | Cause::Lingering(..)
        | Cause::Subject(_)
        | Cause::Object(_)
        | Cause::BeyondEl => {}
    }
    premises
}

fn row_of(kb: &Kb, class: ExprId) -> Row {
    match kb.as_has_value(class) {
        Some((role, object)) => Row::Relation(role, object),
        None => Row::Class(class),
    }
}

/// The occurrences from which `diamond` reaches the times in `gained`.
fn anchors(diamond: Diamond, occurrences: &Intervals, gained: &Intervals) -> Intervals {
    let (Some(first), Some(hull)) = (occurrences.iter().next(), occurrences.hull()) else {
        return Intervals::default();
    };
    let points: Vec<Time> = match diamond {
        Diamond::Past | Diamond::Ever if first.start.finite().is_none() => return first.into(),
        Diamond::Past | Diamond::Ever => vec![hull.start],
        Diamond::Future => vec![hull.end],
        Diamond::Between => vec![hull.start, hull.end],
        Diamond::Within(_) => {
            let gaps = gained.iter().take(INTERVALS_SPELT + 1);
            gaps.flat_map(|gap| neighbours(occurrences, gap)).collect()
        }
    };
    let finite: Intervals = points
        .into_iter()
        .filter(|time| time.finite().is_some())
        .map(Interval::point)
        .collect();
    if finite.is_empty() {
        occurrences.clone()
    } else {
        finite
    }
}

/// The nearest occurrence on either side of `gap`.
fn neighbours(occurrences: &Intervals, gap: Interval) -> Vec<Time> {
    let mut neighbours = Vec::new();
    if let Some(before) = occurrences.iter().rfind(|own| own.start <= gap.start) {
        neighbours.push(before.end.min(gap.start));
    }
    if let Some(after) = occurrences.iter().find(|own| own.end >= gap.end) {
        neighbours.push(after.start.max(gap.end));
    }
    neighbours
}
