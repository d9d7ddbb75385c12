//! Repairs, each with what speaks for it and what it costs.

use super::changes::{self, Direction};
use super::{Document, Line, Target, Tone, count, explanation, grouped, problems};
use crate::debugger::{Clues, Cost, Found, Repair};
use crate::kb::{Axiom, Kb};

const MOVES_SHOWN: usize = 2;
const LOSSES_SHOWN: usize = 3;

/// `found` is None while the search or the costing goes on.
pub fn document(kb: &Kb, repairs: &[Repair], found: Option<&Found>) -> Document {
    let summary = match found {
        None => format!(
            "{} so far; their costs follow…",
            count(repairs.len(), "repair")
        ),
        Some(found) if repairs.is_empty() && found.is_complete() => {
            "No repair exists: it follows from logic alone, from what is protected, \
             or from what must be kept."
                .into()
        }
        Some(found) => explanation::summary(found, "repair"),
    };

    let mut kb = kb.clone();
    let mut lines = vec![Line::faint(summary)];
    for (repair, number) in repairs.iter().zip(1..) {
        let axioms = count(repair.axioms.len(), "axiom");
        let heading = Line::heading(format!("Repair {number}: remove {axioms}"));
        lines.push(heading.target(Target::Removal(repair.axioms.clone())));

        for (position, &axiom) in repair.axioms.iter().enumerate() {
            lines.push(Line::written(axiom).at(1));
            let clues = repair.clues.get(position).map(Clues::besides_cost);
            let words = problems::clues_in_words(&clues.unwrap_or_default());
            if !words.is_empty() {
                lines.push(Line::faint(words.join("; ")).at(2));
            }
        }
        if let Some(cost) = &repair.cost {
            lines.extend(side_effects(&mut kb, cost).into_iter().map(Line::indented));
        }
    }
    Document {
        kb: kb.into(),
        lines,
    }
}

/// The expressions of the lines are added to `kb`.
fn side_effects(kb: &mut Kb, cost: &Cost) -> Vec<Line> {
    let lost = &cost.lost;
    let mut lines = Vec::from_iter(mending(cost));

    let mut losses = changes::totals(lost).unwrap_or_else(|| "no subsumption".into());
    if lost.individuals_skipped {
        losses += " (facts about individuals not compared)";
    }
    lines.push(Line::words(format!("loses {losses}")));
    let moves = changes::moves(kb, lost, Direction::Lost, MOVES_SHOWN);
    lines.extend(moves.into_iter().map(|line| line.tone(Tone::Faint).at(1)));

    let is_fact = |axiom: &&Axiom| matches!(axiom, Axiom::Fact { .. });
    for fact in lost.axioms.iter().filter(is_fact).take(LOSSES_SHOWN) {
        let line = Line::statement(kb.adopt(&lost.kb, fact));
        lines.push(line.tone(Tone::Faint).at(1));
    }
    lines
}

fn mending(cost: &Cost) -> Option<Line> {
    let classes = count(cost.mended, "unsatisfiable class");
    let left = grouped(cost.unsatisfiable_left);
    Some(match (cost.mended, cost.unsatisfiable_left) {
        _ if !cost.is_consistent => Line::words("leaves it inconsistent").tone(Tone::Bad),
        (0, _) => return None,
        (_, 0) => Line::words(format!("mends {classes}, and leaves none")).tone(Tone::Good),
        _ => Line::words(format!("mends {classes}, and leaves {left}")),
    })
}
