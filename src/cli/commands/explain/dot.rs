//! Proofs as one graph for Graphviz, with a cluster for each justification.
//!
//! A step is a box, with arrows from its premises and from a note for each of its axioms. A step
//! that is needed twice is drawn once.

use rustc_hash::FxHashSet;

use super::{Justified, text};
use crate::cli::printout::Printout;
use crate::debugger::{Justification, Proof};
use crate::kb::{AxiomId, Id};
use crate::present::proof::sentence;
use crate::present::{Line, count, place};
use crate::syntax::{Renderer, Style};

pub const OPENING: &str = "digraph {\n    rankdir=BT\n    node [shape=box, style=rounded]";
pub const CLOSING: &str = "}";

/// Graphviz does not wrap, so labels are broken at about this many characters.
const LABEL_WIDTH: usize = 48;

/// `position` is that of the question among those asked. It keeps the names of the nodes apart.
pub fn print(answer: &Justified<'_>, position: usize, out: &mut Printout) {
    let renderer = answer
        .debugger
        .renderer(&answer.question.kb, Style::default());
    let heading = text::heading(answer);
    let caption: Vec<String> = heading.iter().map(|line| line.plain(&renderer)).collect();
    out.line(format!("    subgraph cluster_q{position} {{"));
    out.line(format!("        label={}", label(&caption)));

    match &answer.explanation {
        Some(explained) if !answer.found.sets.is_empty() => {
            for (set, number) in answer.found.sets.iter().zip(1..) {
                let justification = explained.read(set);
                let mut cluster = Cluster {
                    name: format!("q{position}_j{number}"),
                    renderer: answer
                        .debugger
                        .renderer(&justification.kb, Style::default()),
                    out,
                };
                cluster.draw(answer, &justification, number);
            }
        }
        // A cluster without a node is not drawn.
        _ => out.line(format!("        q{position} [style=invis]")),
    }
    out.line("    }");
}

/// The nodes of one justification, whose names all begin with its own.
struct Cluster<'a> {
    name: String,
    renderer: Renderer<'a>,
    out: &'a mut Printout,
}

impl Cluster<'_> {
    fn draw(&mut self, answer: &Justified<'_>, justification: &Justification, number: usize) {
        let axioms = &justification.order;
        let title = format!("Justification {number}: {}", count(axioms.len(), "axiom"));
        self.out
            .line(format!("        subgraph cluster_{} {{", self.name));
        self.statement(&format!("label={}", label(&[title])));
        for placed in axioms {
            self.axiom(placed.axiom);
        }

        if let Some(proof) = &justification.proof {
            self.steps(proof);
        } else {
            let goal = self.step_name(0);
            self.step(&goal, &Line::statement(answer.question.axiom.clone()));
            for placed in axioms {
                self.arrow(&self.axiom_name(placed.axiom), &goal);
            }
        }
        self.out.line("        }");
    }

    fn steps(&mut self, proof: &Proof) {
        let mut seen = FxHashSet::default();
        let mut open = vec![proof.root];
        while let Some(position) = open.pop() {
            if !seen.insert(position) {
                continue;
            }
            let step = &proof.steps[position];
            let name = self.step_name(position);
            self.step(&name, &sentence(self.renderer.kb, step, None));
            for &premise in &step.premises {
                self.arrow(&self.step_name(premise), &name);
            }
            for &axiom in &step.axioms {
                self.arrow(&self.axiom_name(axiom), &name);
            }
            open.extend(&step.premises);
        }
    }

    fn step(&mut self, name: &str, line: &Line) {
        let label = label(&[line.plain(&self.renderer)]);
        self.statement(&format!("{name} [label={label}]"));
    }

    fn axiom(&mut self, axiom: AxiomId) {
        let kb = self.renderer.kb;
        let text = Line::written(axiom).plain(&self.renderer);
        let label = label(&[text, place(kb, kb.origin(axiom))]);
        let name = self.axiom_name(axiom);
        self.statement(&format!("{name} [shape=note, style=solid, label={label}]"));
    }

    fn arrow(&mut self, from: &str, to: &str) {
        self.statement(&format!("{from} -> {to}"));
    }

    fn statement(&mut self, statement: &str) {
        self.out.line(format!("            {statement}"));
    }

    fn step_name(&self, position: usize) -> String {
        format!("{}_s{position}", self.name)
    }

    fn axiom_name(&self, axiom: AxiomId) -> String {
        format!("{}_a{}", self.name, axiom.index())
    }
}

/// A quoted string in which each of `paragraphs` starts a row, and nothing else has a meaning.
fn label(paragraphs: &[String]) -> String {
    let mut rows: Vec<String> = Vec::new();
    for paragraph in paragraphs {
        let mut row = String::new();
        for word in paragraph.split_inclusive(' ') {
            if !row.is_empty() && row.len() + word.len() > LABEL_WIDTH {
                rows.push(std::mem::take(&mut row));
            }
            row += word;
        }
        rows.push(row);
    }

    let escaped: Vec<String> = rows
        .iter()
        .map(|row| {
            let row = row.trim_end().replace('\\', "\\\\");
            row.replace('"', "\\\"").replace('&', "&amp;")
        })
        .collect();
    format!("\"{}\"", escaped.join("\\n"))
}
