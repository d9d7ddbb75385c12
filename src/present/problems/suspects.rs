//! The suspects, each with its reasons in a few words.

use super::Length;
use crate::debugger::{Clue, Clues, MOST_COUNTED, Removal, Sign, Suspect, Suspects};
use crate::present::document;
use crate::present::{Line, count, grouped};

/// How many stand in the open, so that the errors themselves are on the first screen too.
pub const LISTED: usize = 4;
const CLUES_SHOWN: usize = 3;

pub fn section(suspects: &Suspects, length: Length) -> Vec<Line> {
    let entry = |suspect: &Suspect| {
        let reasons = reasons(suspect, suspects.unsatisfiable).join("; ");
        [Line::written(suspect.axiom), Line::faint(reasons).at(1)]
    };

    let (likely, others) = suspects.ranked.split_at(LISTED.min(suspects.ranked.len()));
    let mut lines: Vec<Line> = likely.iter().flat_map(entry).collect();
    if length == Length::Whole && !others.is_empty() {
        lines.push(Line::words(format!("{} less likely", grouped(others.len()))).folded());
        lines.extend(others.iter().flat_map(entry).map(Line::indented));
    }
    document::section("Suspects, the likeliest first", lines)
}

/// What its removal does, and then the weightiest clues. `unsatisfiable` classes are at stake.
pub fn reasons(suspect: &Suspect, unsatisfiable: usize) -> Vec<String> {
    let removal = match &suspect.removal {
        Removal::Leaves(left) if left.is_empty() => "removing it mends all".into(),
        Removal::Leaves(left) if left.len() < unsatisfiable => format!(
            "removing it mends {} of {}",
            grouped(unsatisfiable - left.len()),
            grouped(unsatisfiable)
        ),
        Removal::Leaves(_) | Removal::EndsNothing => "removing it alone is not enough".into(),
        Removal::Untried => format!("behind {}", count(suspect.errors, "error")),
    };
    let mut reasons = vec![removal];
    reasons.extend(clues_in_words(&suspect.clues));
    reasons
}

/// Those against the axiom come first.
pub fn clues_in_words(clues: &Clues) -> Vec<String> {
    let notable = clues.notable().into_iter().take(CLUES_SHOWN);
    let (against, in_favour): (Vec<Clue>, Vec<Clue>) = notable.partition(|clue| clue.weight > 0.0);

    let mut words: Vec<String> = against.iter().chain(&in_favour).map(in_words).collect();
    if let Some(first_in_favour) = words.get_mut(against.len()) {
        first_in_favour.insert_str(0, "in its favour: ");
    }
    words
}

fn at_least(number: usize, noun: &str) -> String {
    if number < MOST_COUNTED {
        count(number, noun)
    } else {
        format!("{} or more", count(MOST_COUNTED, noun))
    }
}

fn in_words(clue: &Clue) -> String {
    let either = |against: &str, in_favour: &str| {
        let words = if clue.weight > 0.0 {
            against
        } else {
            in_favour
        };
        words.to_owned()
    };
    match clue.sign {
        Sign::Changed => "just changed".into(),
        Sign::Newest => "the newest of these".into(),
        Sign::Imported => "from an import".into(),
        Sign::SmallFile => "in a small file".into(),
        Sign::ClassesRely(classes) => format!("serves {}", at_least(classes, "sound class")),
        Sign::AxiomsRely(axioms) => format!("bears on {}", at_least(axioms, "other axiom")),
        Sign::Definition => "a logical definition".into(),
        Sign::Disjointness => "a disjointness is seldom a slip".into(),
        Sign::Namespace => either("crosses namespaces", "within its namespace"),
        Sign::Words => either("named unlike its siblings", "named like its siblings"),
        Sign::Relations => either("related unlike its siblings", "related like its siblings"),
        Sign::Label => either("not named after the parent", "named after the parent"),
        Sign::TextDefinition => either(
            "its definition has another genus",
            "its definition names the parent",
        ),
        Sign::Siblings(0) => "the parent has no other child".into(),
        Sign::Siblings(siblings) => format!("has {}", count(siblings, "sibling")),
    }
}
