//! What differs between two states of a knowledge base.
//!
//! `elucid diff` compares two versions of the files, and the Changes view the states before and
//! after an edit or a reload. Both list the edited axioms, sum up what is gained and lost, and
//! then give the direct entailments.

mod edits;

use std::fmt;

pub use self::edits::{Comparison, edits};
use super::document::section;
use super::words::enumeration;
use super::{Line, Part, Target, count, grouped, place};
use crate::debugger::{Caveat, Changes, Debugger, EditedAxioms};
use crate::kb::{Axiom, AxiomId, Kb};
use crate::syntax::Style;

const MOVES_SHOWN: usize = 8;

pub const NO_DIFFERENCE: &str = "No entailment is gained or lost.";

/// Which of the two states has an entailment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The later one.
    Gained,
    /// The earlier one.
    Lost,
}

impl Direction {
    /// `3 entailments gained`
    fn heading(self, number: usize, noun: &str) -> String {
        format!("{} {}", count(number, noun), self.participle())
    }

    fn participle(self) -> &'static str {
        match self {
            Direction::Gained => "gained",
            Direction::Lost => "lost",
        }
    }

    /// What one class does to a superclass, and what several do.
    fn verbs(self) -> (&'static str, &'static str) {
        match self {
            Direction::Gained => (" joins ", " join "),
            Direction::Lost => (" leaves ", " leave "),
        }
    }

    /// What was done to an axiom that is behind such a change.
    fn edit(self) -> &'static str {
        match self {
            Direction::Gained => "added: ",
            Direction::Lost => "removed: ",
        }
    }

    /// What a class becomes if the entailment is that it is empty.
    fn satisfiability(self) -> &'static str {
        match self {
            Direction::Gained => "unsatisfiable",
            Direction::Lost => "satisfiable",
        }
    }
}

/// What one version entails and the other does not.
pub struct Difference<'a> {
    pub version: &'a Debugger,
    pub changes: Changes,
    /// For each of the changes, the axioms of `version` behind it that the other lacks.
    pub causes: Vec<Vec<AxiomId>>,
}

impl Difference<'_> {
    pub fn is_empty(&self) -> bool {
        self.changes.axioms.is_empty() && totals(&self.changes).is_none()
    }

    /// Each with its causes.
    pub fn entailments(&self) -> impl Iterator<Item = (&Axiom, &Vec<AxiomId>)> {
        self.changes.axioms.iter().zip(&self.causes)
    }

    /// The totals and the largest moves. Their names are added to `kb`.
    pub fn extent(&self, kb: &mut Kb, direction: Direction) -> Vec<Line> {
        extent(kb, &self.changes, direction, MOVES_SHOWN)
    }

    /// The expressions of the lines are in the knowledge base of the changes.
    pub fn lines(&self, direction: Direction) -> Vec<Line> {
        let heading = direction.heading(self.changes.axioms.len(), "entailment");
        let mut lines = vec![Line::heading(heading)];
        for (axiom, causes) in self.entailments() {
            lines.push(Line::statement(axiom.clone()).at(1));
            for &cause in causes {
                lines.push(Line::written(cause).after(direction.edit()).at(2));
            }
        }
        lines
    }
}

/// Why a difference may have been missed: a caveat of one of the two versions.
pub enum VersionCaveat {
    Old(Caveat),
    New(Caveat),
}

impl VersionCaveat {
    pub fn all(old: &Debugger, new: &Debugger) -> Vec<VersionCaveat> {
        let old = old.caveats().into_iter().map(VersionCaveat::Old);
        let new = new.caveats().into_iter().map(VersionCaveat::New);
        old.chain(new).collect()
    }
}

impl fmt::Display for VersionCaveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            VersionCaveat::Old(caveat) => write!(f, "{caveat} in the old version"),
            VersionCaveat::New(caveat) => write!(f, "{caveat} in the new version"),
        }
    }
}

/// `1,506 subsumptions, 12 disjoint pairs and 2 facts`; None if there are none of these.
pub fn totals(changes: &Changes) -> Option<String> {
    let counts = [
        (changes.moves.subsumptions, "subsumption"),
        (changes.disjoint_pairs, "disjoint pair"),
        (changes.facts(), "fact"),
    ];
    let some = counts.into_iter().filter(|&(number, _)| number > 0);
    let phrases: Vec<String> = some.map(|(number, noun)| count(number, noun)).collect();
    enumeration(&phrases)
}

/// `753 classes leave X` for the `most` largest moves. Their names are added to `kb`.
pub fn moves(kb: &mut Kb, changes: &Changes, direction: Direction, most: usize) -> Vec<Line> {
    let summary = &changes.moves.summary;
    let mut lines = Vec::new();
    for moved in summary.iter().take(most) {
        let example = changes.kb.subsumption(moved.first, moved.superclass);
        let example = kb.adopt(&changes.kb, &example);
        let Axiom::SubClass(first, superclass) = example else {
            continue;
        };
        let (one, many) = direction.verbs();
        let line = match moved.classes {
            1 => Line::new([Part::Class(first)]).then(one),
            classes => Line::words(count(classes, "class")).then(many),
        };
        let line = line.then(Part::Class(superclass));
        lines.push(line.target(Target::Statement(example)));
    }
    if summary.len() > most {
        let others = count(summary.len() - most, "other superclass");
        lines.push(Line::faint(format!("and {others}")));
    }
    lines
}

/// The totals of `changes`, with the largest moves below them.
fn extent(kb: &mut Kb, changes: &Changes, direction: Direction, most: usize) -> Vec<Line> {
    let Some(totals) = totals(changes) else {
        return Vec::new();
    };
    let mut lines = vec![Line::heading(format!(
        "{totals} {}",
        direction.participle()
    ))];
    let moves = moves(kb, changes, direction, most);
    lines.extend(moves.into_iter().map(Line::indented));
    lines
}

/// `3 mended, 1 broken, 2 left`, where `left` classes are unsatisfiable in the later state. None if
/// they are the same.
pub fn errors(gained: &Changes, lost: &Changes, left: usize) -> Option<String> {
    let mut phrases = Vec::new();
    for (number, participle) in [(lost.errors(), "mended"), (gained.errors(), "broken")] {
        if number > 0 {
            phrases.push(format!("{} {participle}", grouped(number)));
        }
    }
    match left.saturating_sub(gained.errors()) {
        _ if phrases.is_empty() => return None,
        0 if gained.errors() > 0 => {}
        0 => phrases.push("none left".into()),
        old => phrases.push(format!("{} left", grouped(old))),
    }
    Some(phrases.join(", "))
}

/// What an edit or a reload has come to, in one sentence without its full stop. `unsatisfiable`
/// classes are left after it.
pub fn summary(
    debugger: &Debugger,
    gained: &Changes,
    lost: &Changes,
    unsatisfiable: usize,
) -> String {
    let mut clauses = Vec::from_iter(errors(gained, lost, unsatisfiable));
    let mut kb = Kb::clone(debugger.kb());
    for (direction, changes) in [(Direction::Gained, gained), (Direction::Lost, lost)] {
        let lines = extent(&mut kb, changes, direction, 1);
        let renderer = debugger.renderer(&kb, Style::default());
        match &lines[..] {
            [] => {}
            [totals] => clauses.push(totals.plain(&renderer)),
            [totals, largest, ..] => clauses.push(format!(
                "{} ({})",
                totals.plain(&renderer),
                largest.plain(&renderer)
            )),
        }
    }
    if clauses.is_empty() {
        "no entailment changed".into()
    } else {
        clauses.join("; ")
    }
}

/// The axioms that only one version of the files has: a section for the added and one for the
/// removed. `kb` is the later version, and takes in the expressions of the removed.
pub fn edited_axioms(kb: &mut Kb, edited: &EditedAxioms, when: &str) -> Vec<Vec<Line>> {
    let heading = |axioms: &[AxiomId], done| {
        let words = format!("{} {done} {when}", count(axioms.len(), "axiom"));
        words.trim_end().to_owned()
    };
    let earlier = &edited.earlier;
    let removed = edited.removed.iter().map(|&axiom| {
        let was_at = place(earlier, earlier.origin(axiom));
        Line::statement(kb.adopt(earlier, &earlier[axiom])).note(format!("was {was_at}"))
    });
    let added = edited.added.iter().copied().map(Line::written);
    vec![
        section(heading(&edited.added, "added"), added),
        section(heading(&edited.removed, "removed"), removed),
    ]
}
