//! The whole stack below the front ends, against a naive chase, brute force and the literature.

mod branching;
mod costs;
mod criteria;
mod edits;
mod examples;
mod explanations;
mod expressions;
mod properties;
mod reasoning;
mod records;
mod redundancy;
mod references;
mod reloading;
mod screening;
mod suspects;

use super::{Algorithm, Debugger, Explanation, Limits, Question, Verdict, WhyNot};
use crate::kb::{Axiom, AxiomId, Kb, Name};
use crate::syntax::Style;
use crate::testing::unwatched;

fn question(debugger: &Debugger, axiom: &str) -> Question {
    Question::parse(debugger, axiom).unwrap()
}

fn follows(debugger: &Debugger, question: &Question) -> bool {
    let verdict = Verdict::of(debugger, question, &unwatched());
    verdict.unwrap().entailed
}

fn entails(debugger: &Debugger, axiom: &str) -> bool {
    follows(debugger, &question(debugger, axiom))
}

fn explain(debugger: &Debugger, axiom: &str) -> Explanation {
    Explanation::new(debugger, &question(debugger, axiom), &unwatched()).unwrap()
}

fn all(algorithm: Algorithm) -> Limits {
    Limits {
        count: None,
        algorithm,
    }
}

fn at_most(count: usize) -> Limits {
    Limits {
        count: Some(count),
        ..Limits::default()
    }
}

fn justifications_by(algorithm: Algorithm, explanation: &Explanation) -> Vec<Vec<AxiomId>> {
    let found = explanation.justifications(all(algorithm), &unwatched());
    found.sets
}

fn justifications(debugger: &Debugger, axiom: &str) -> Vec<Vec<AxiomId>> {
    justifications_by(Algorithm::Auto, &explain(debugger, axiom))
}

/// Each set of axioms that why-not offers to add for `axiom` to follow.
fn additions(debugger: &Debugger, axiom: &str) -> Vec<Vec<String>> {
    let answer = WhyNot::new(debugger, &question(debugger, axiom), &unwatched()).unwrap();
    let show = |axiom: &Axiom| text(debugger, &answer.kb, axiom);
    let sets = answer.additions.iter();
    sets.map(|set| set.iter().map(show).collect()).collect()
}

fn text(debugger: &Debugger, kb: &Kb, axiom: &Axiom) -> String {
    let renderer = debugger.renderer(kb, Style::default());
    renderer.axiom(axiom).to_string()
}

fn stated_text(debugger: &Debugger, axiom: AxiomId) -> String {
    text(debugger, debugger.kb(), &debugger.kb()[axiom])
}

fn name(debugger: &Debugger, word: &str) -> Name {
    debugger.name(word, None).unwrap()
}

/// Those of `axioms` whose bits are set in `mask`.
fn subset(axioms: &[AxiomId], mask: usize) -> Vec<AxiomId> {
    let positions = (0..axioms.len()).filter(|position| mask & (1 << position) != 0);
    positions.map(|position| axioms[position]).collect()
}

/// As results are: the small sets first.
fn sort_by_size(sets: &mut [Vec<AxiomId>]) {
    sets.sort_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
}

/// Each class with its equivalents and its parents' equivalents, in words that do not depend on ids.
fn outline(debugger: &Debugger) -> Vec<String> {
    let names = &debugger.kb().names;
    let classes = debugger.classes(&unwatched()).unwrap();
    let with_equivalents = |nodes: &[Name]| {
        let mut members: Vec<&str> = nodes
            .iter()
            .flat_map(|&node| classes.equivalents(node))
            .map(|&member| names.iri(member))
            .collect();
        members.sort_unstable();
        members.join(" ")
    };

    let mut lines = Vec::new();
    for class in classes.names() {
        let equivalents = with_equivalents(&[class]);
        let parents = with_equivalents(classes.parents(class));
        lines.push(format!("{} = {equivalents} < {parents}", names.iri(class)));
    }
    lines.sort();
    lines
}
