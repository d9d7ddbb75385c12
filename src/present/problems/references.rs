//! Broken references, by the name that is misused.

use super::sections::group;
use crate::debugger::{BrokenReference, Defect};
use crate::kb::{Kb, Name};
use crate::present::{Line, Part, count, document};

pub fn section(kb: &Kb, references: &[BrokenReference]) -> Vec<Line> {
    let mut lines = Vec::new();
    for uses in references.chunk_by(|one, other| one.name == other.name) {
        let mut entry = reference_in_words(kb, &uses[0]);
        if uses.len() > 1 {
            entry = entry.note(count(uses.len(), "axiom"));
        }
        let axioms = uses.iter().map(|broken| Line::written(broken.axiom));
        lines.extend(group(entry, axioms.collect()));
    }
    document::section(count(references.len(), "broken reference"), lines)
}

/// What is wrong with the name, and what to use in its place.
pub fn reference_in_words(kb: &Kb, broken: &BrokenReference) -> Line {
    let line = Line::new(with_id(kb, broken.name));
    match broken.defect {
        Defect::Merged(owner) => line.then(" was merged into ").then_all(with_id(kb, owner)),
        Defect::Obsolete => line
            .then(" is obsolete")
            .then_all(successors(kb, broken.name)),
        Defect::PropertyAsClass => line.then(" is a property, and is used as a class"),
        Defect::ClassAsProperty => line.then(" is a class, and is used as a property"),
        Defect::Undefined(None) => line.then(" is not defined"),
        Defect::Undefined(Some(nearest)) => line
            .then(" is not defined; did you mean ")
            .then_all(with_id(kb, nearest))
            .then("?"),
    }
}

/// As JSON and SARIF name it.
pub fn defect_word(defect: Defect) -> &'static str {
    match defect {
        Defect::Merged(_) => "merged",
        Defect::Obsolete => "obsolete",
        Defect::PropertyAsClass | Defect::ClassAsProperty => "punned",
        Defect::Undefined(_) => "undefined",
    }
}

fn successors(kb: &Kb, obsolete: Name) -> Vec<Part> {
    let (mut joint, names) = match kb.obsolescence.replacements(obsolete) {
        [] => ("; consider ", kb.obsolescence.to_consider(obsolete)),
        replacements => ("; use ", replacements),
    };
    let mut parts = Vec::new();
    for &name in names {
        parts.push(joint.into());
        parts.extend(with_id(kb, name));
        joint = " or ";
    }
    parts
}

/// The id is what stands in the file, so it is always given.
fn with_id(kb: &Kb, name: Name) -> Vec<Part> {
    match kb.names.label(name) {
        Some(_) => vec![Part::Title(name), " ".into(), Part::Id(name)],
        None => vec![Part::Id(name)],
    }
}
