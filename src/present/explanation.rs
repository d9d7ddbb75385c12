//! Justifications, and what is missing.

use super::{Document, Line, Part, Target, Tone, caveats, count, raw_title};
use crate::debugger::{
    Caveat, Cutoff, Finding, FindingStatus, Found, Gap, Justification, MEMORY_LIMIT, Proof, WhyNot,
};
use crate::kb::{Axiom, AxiomId, ExprId, Kb};
use crate::syntax::printable;

/// The question that an explanation answers.
pub fn title(kb: &Kb, axiom: &Axiom, entailed: bool) -> Line {
    let not = if entailed { "" } else { " not" };
    match *axiom {
        Axiom::SubClass(ExprId::TOP, ExprId::BOTTOM) if entailed => {
            Line::words("Why is the knowledge base inconsistent?")
        }
        Axiom::SubClass(ExprId::TOP, ExprId::BOTTOM) => {
            Line::words("The knowledge base is consistent.")
        }
        Axiom::SubClass(sub, ExprId::BOTTOM) if entailed => Line::words("Why is ")
            .then(Part::Class(sub))
            .then(" unsatisfiable?"),
        Axiom::SubClass(sub, ExprId::BOTTOM) => {
            Line::new([Part::Class(sub)]).then(" is satisfiable.")
        }
        Axiom::Domain(role, ExprId::BOTTOM) if entailed => {
            why_unsatisfiable_property(Part::Role(role))
        }
        Axiom::DataDomain(name, ExprId::BOTTOM) if entailed => {
            why_unsatisfiable_property(Part::Title(name))
        }
        Axiom::SubClass(sub, sup) if kb.class_name(sub).and(kb.class_name(sup)).is_some() => {
            Line::words("Why is ")
                .then(Part::Class(sub))
                .then(format!("{not} a kind of "))
                .then(Part::Class(sup))
                .then("?")
        }
        _ => Line::words(format!("Why{not} "))
            .then(Part::Statement(axiom.clone()))
            .then("?"),
    }
}

fn why_unsatisfiable_property(property: Part) -> Line {
    Line::words("Why is the property ")
        .then(property)
        .then(" unsatisfiable?")
}

/// That `axiom` does not follow, and what leaves that in doubt.
pub fn not_entailed(axiom: &Axiom, doubts: &[Caveat]) -> Line {
    let mut verdict = String::from(" is not entailed");
    if !doubts.is_empty() {
        verdict += &format!(", as far as can be told: {}", caveats::list(doubts));
    }
    Line::new([Part::Statement(axiom.clone())]).then(verdict + ".")
}

/// How many sets were found, and whether those are all.
pub fn summary(found: &Found, noun: &str) -> String {
    let state = match found.cutoff {
        Some(Cutoff::Stopped) => "incomplete: the search was stopped".into(),
        Some(Cutoff::Memory) => {
            let mebibytes = MEMORY_LIMIT >> 20;
            format!("incomplete: the search reached its memory limit of {mebibytes} MiB")
        }
        None if !found.has_more => "complete".into(),
        None if found.may_miss_smaller => "more exist, maybe smaller ones".into(),
        None => "more exist".into(),
    };
    format!("{}, {state}", count(found.sets.len(), noun))
}

/// The axioms in reading order.
pub fn axioms(justification: &Justification) -> Vec<Line> {
    if justification.order.is_empty() {
        return vec![Line::faint("It holds by logic alone; no axiom is needed.")];
    }
    let proof = justification.proof.as_ref();
    let placed = justification.order.iter();
    placed
        .map(|placed| as_used(placed.axiom, proof).at(placed.depth))
        .collect()
}

/// `axiom`, with the conjuncts dimmed that `proof` has no use for.
pub fn as_used(axiom: AxiomId, proof: Option<&Proof>) -> Line {
    let idle = proof.and_then(|proof| proof.idle.get(&axiom)).cloned();
    Line::new([Part::Written(axiom, idle)]).target(Target::Written(axiom))
}

/// The parts of a question that hold and that do not, and the additions that would be enough.
pub fn why_not(answer: &WhyNot) -> Document {
    let mut lines = Vec::new();
    if let [only] = &answer.findings[..]
        && only.axiom.classes().last() == Some(&ExprId::BOTTOM)
    {
        lines.push(Line::words("No contradiction follows.").tone(Tone::Good));
    } else {
        for found in &answer.findings {
            lines.push(finding(&answer.kb, found));
            let unused = answer.unused_definitions(found).map(unused_definition);
            lines.extend(unused.map(|line| line.at(found.depth + 1)));
        }
        lines.push(Line::blank());
        lines.extend(additions(&answer.additions));
    }
    Document {
        kb: answer.kb.clone(),
        lines,
    }
}

fn finding(kb: &Kb, finding: &Finding) -> Line {
    let line = Line::statement(finding.axiom.clone()).at(finding.depth);
    match finding.status {
        FindingStatus::Holds => line.lead("yes:").tone(Tone::Good),
        FindingStatus::Missing => line.lead("no:").tone(Tone::Bad),
        FindingStatus::Primitive => line
            .lead("no:")
            .tone(Tone::Bad)
            .note(no_definition(kb, &finding.axiom)),
        FindingStatus::Definition => line.after("through ").tone(Tone::Faint),
        FindingStatus::NearestMiss => line.lead("yes:").tone(Tone::Good).note("nearest miss"),
    }
}

/// Names the superclass of `axiom`, since a bare remark could be about either side.
fn no_definition(kb: &Kb, axiom: &Axiom) -> String {
    let superclass = axiom.classes().last().and_then(|&sup| kb.class_name(sup));
    let title = match superclass {
        Some(name) => raw_title(kb, name),
        None => "the superclass",
    };
    format!("{} has no definition", printable(title))
}

fn unused_definition(gap: &Gap) -> Line {
    Line::written(gap.axiom)
        .after(format!("{}: ", caveats::usage(&gap.limitation)))
        .note(gap.limitation.to_string())
}

fn additions(additions: &[Vec<Axiom>]) -> Vec<Line> {
    if additions.is_empty() {
        return vec![Line::faint(
            "No small addition was found, short of stating it.",
        )];
    }
    let mut lines = vec![Line::heading(
        "Any one of these additions is enough (each was checked)",
    )];
    for (addition, number) in additions.iter().zip(1..) {
        let mut lead = format!("{number}.");
        for axiom in addition {
            let target = Target::Addition(addition.clone());
            lines.push(Line::statement(axiom.clone()).lead(lead).target(target));
            lead = "and".into();
        }
    }
    lines
}
