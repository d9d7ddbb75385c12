//! Redundant axioms, each with what it follows from.

use super::{Line, count, document};
use crate::debugger::{Redundancy, RedundantAxiom};

pub fn section(redundant: &[RedundantAxiom]) -> Vec<Line> {
    let mut lines = Vec::new();
    for RedundantAxiom { axiom, because } in redundant {
        lines.push(Line::written(*axiom));
        if because.is_empty() {
            lines.push(Line::faint("holds by logic alone").at(1));
        }
        let mut joint = "follows from ";
        for &reason in because {
            lines.push(Line::written(reason).after(joint).at(1));
            joint = "and ";
        }
    }
    document::section(count(redundant.len(), "redundant axiom"), lines)
}

/// Why further axioms may be redundant, a sentence each.
pub fn omissions(found: &Redundancy) -> Vec<String> {
    let mut sentences = Vec::new();
    if found.about_unsatisfiable > 0 {
        let axioms = count(found.about_unsatisfiable, "axiom");
        sentences.push(format!("passed over {axioms} about unsatisfiable classes"));
    }
    if found.untested > 0 {
        let axioms = count(found.untested, "axiom");
        sentences.push(format!(
            "passed over {axioms} that would each need a test of their own, such as facts"
        ));
    }
    if found.is_within_el {
        sentences.push("looked only for what follows in EL, since the ontology is large".into());
    }
    sentences
}
