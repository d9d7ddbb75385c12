//! A proof in sentences, for a reader who knows the field and not the logic.
//!
//! ```text
//! Endocarditis is a HeartDisease
//! ├── by HeartDisease EquivalentTo Disease and hasLocation some Heart     heart.kb:16
//! ├─▸ it is a Disease, via Inflammation                                      2 axioms
//! └─▸ it hasLocation some Heart                                              4 axioms
//! ```
//!
//! Each node of the [`Outline`] is one line. "It" is always the subject of the line above in the
//! tree, and "so" rests on the sibling before.

mod grammar;
mod sentences;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::explanation::as_used;
use super::picture::Glyphs;
use super::tree::{self, Sibling};
use super::{Line, Part, Target, count};
use crate::debugger::{Justification, Outline, Proof, ProofEntry, ProofStep};
use crate::kb::{Axiom, AxiomId, Kb};

pub use self::sentences::sentence;

/// What stands in place of a proof that the calculus does not give.
pub const NO_STEPS: &str = "The method that decides this has no steps to show; see the axioms.";

/// The proof of one justification, which gives the line for any node of its outline.
pub struct ProofTree {
    /// Holds the expressions of the lines.
    pub kb: Arc<Kb>,
    pub outline: Outline,
    proof: Proof,
    glyphs: Glyphs,
}

/// Whether the children of a line are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    /// They are not, so the line sums them up.
    Closed,
    Open,
    /// They are, on a page that cannot be folded.
    Fixed,
}

impl ProofTree {
    /// None where the calculus has no steps to show.
    pub fn new(justification: &Justification, glyphs: Glyphs) -> Option<ProofTree> {
        let proof = justification.proof.clone()?;
        Some(ProofTree {
            kb: justification.kb.clone(),
            outline: Outline::new(&justification.kb, &proof),
            proof,
            glyphs,
        })
    }

    /// The whole proof, with at most `most_levels` of connectors before a line.
    pub fn lines(&self, most_levels: usize) -> Vec<Line> {
        (0..self.outline.nodes.len())
            .map(|position| self.line(position, Fold::Fixed, most_levels))
            .collect()
    }

    /// The line of the node at `position`. `fold` does not matter to one without children.
    pub fn line(&self, position: usize, fold: Fold, most_levels: usize) -> Line {
        let node = &self.outline.nodes[position];
        let line = match node.entry {
            ProofEntry::Axiom(axiom) => as_used(axiom, Some(&self.proof)).after("by "),
            ProofEntry::Repeat(step) => self.said(position, step).note("shown above"),
            ProofEntry::Link(step) => self.step(position, step, fold).after("so "),
            ProofEntry::Step(step) | ProofEntry::Chain(step) => self.step(position, step, fold),
        };
        line.at(node.depth)
            .connected(self.connectors(position, fold, most_levels))
    }

    /// Whether more is below the node than axioms and what is read off them, one after the other.
    pub fn has_reasoning_below(&self, position: usize) -> bool {
        let outline = &self.outline;
        let mut children = outline.children(position);
        match outline.nodes[position].entry {
            ProofEntry::Chain(_) => children.any(|child| self.has_reasoning_below(child)),
            _ => children.any(|child| outline.nodes[child].entry.step().is_some()),
        }
    }

    fn step(&self, position: usize, step: usize, fold: Fold) -> Line {
        let line = self.said(position, step);
        let is_leaf = !self.outline.has_children(position);
        if !is_leaf && fold != Fold::Closed {
            return line;
        }

        let line = line.then_all(self.via(position, &self.proof.steps[step]));
        let axioms = self.axioms_below(position);
        match axioms.iter().next() {
            None if is_leaf && self.proof.steps[step].premises.is_empty() => {
                line.note(self.without_grounds(&self.proof.steps[step]))
            }
            None => line,
            Some(&only) if axioms.len() == 1 => line.target(Target::Written(only)),
            Some(_) => line.note(count(axioms.len(), "axiom")),
        }
    }

    /// Why a step holds that has neither premises nor axioms.
    fn without_grounds(&self, step: &ProofStep) -> &'static str {
        match step.conclusion {
            Axiom::SubClass(sub, sup) if self.kb.conjuncts(sub).contains(&sup) => "as supposed",
            _ => "by logic alone",
        }
    }

    /// The sentence of a step, whose subject is "it" if the line above has the same.
    fn said(&self, position: usize, step: usize) -> Line {
        let step = &self.proof.steps[step];
        let above = self.outline.nodes[position].parent;
        let known = above.and_then(|above| self.step_at(above)?.subject());
        sentence(&self.kb, step, known).target(Target::Statement(step.conclusion.clone()))
    }

    fn step_at(&self, position: usize) -> Option<&ProofStep> {
        Some(&self.proof.steps[self.outline.nodes[position].entry.step()?])
    }

    /// `, via A → … → D`: the names that a folded chain of classes or properties passes.
    fn via(&self, position: usize, step: &ProofStep) -> Vec<Part> {
        let passed = match self.outline.nodes[position].entry {
            ProofEntry::Chain(_) => self.classes_passed(position, step),
            _ => self.properties_passed(step),
        };
        let gap = match passed.len() {
            0 => return Vec::new(),
            1 => return vec![", via ".into(), passed[0].clone()],
            2 => self.glyphs.pick(" → ", " > "),
            _ => self.glyphs.pick(" → … → ", " > ... > "),
        };
        let last = passed[passed.len() - 1].clone();
        vec![", via ".into(), passed[0].clone(), gap.into(), last]
    }

    fn classes_passed(&self, chain: usize, last: &ProofStep) -> Vec<Part> {
        let links = self.outline.children(chain);
        links
            .filter_map(|link| self.step_at(link)?.claim())
            .filter(|&claim| Some(claim) != last.claim() && self.kb.class_name(claim.1).is_some())
            .map(|(_, class)| Part::Class(class))
            .collect()
    }

    fn properties_passed(&self, step: &ProofStep) -> Vec<Part> {
        let Axiom::SubProperty(_, last) = step.conclusion else {
            return self.narrower_properties(step);
        };
        let passed = step
            .axioms
            .iter()
            .filter_map(|&axiom| match self.kb[axiom] {
                Axiom::SubProperty(_, sup) if sup != last => Some(Part::Role(sup)),
                _ => None,
            });
        passed.collect()
    }

    /// The properties that `step` starts from, where it goes on to wider ones.
    fn narrower_properties(&self, step: &ProofStep) -> Vec<Part> {
        let narrower = |&premise: &usize| match &self.proof.steps[premise].conclusion {
            Axiom::SubProperty(chain, _) if let [sub] = chain[..] => Some(Part::Role(sub)),
            _ => None,
        };
        step.premises.iter().filter_map(narrower).collect()
    }

    /// Those of the node and of all below it, but not those of a step that is shown above.
    fn axioms_below(&self, position: usize) -> FxHashSet<AxiomId> {
        let nodes = &self.outline.nodes;
        let mut axioms = FxHashSet::default();
        for node in &nodes[position..nodes[position].end] {
            if let ProofEntry::Step(step) | ProofEntry::Link(step) = node.entry {
                axioms.extend(&self.proof.steps[step].axioms);
            }
        }
        axioms
    }

    fn connectors(&self, position: usize, fold: Fold, most_levels: usize) -> String {
        let nodes = &self.outline.nodes;
        let standings = self.outline.ancestry(position).filter_map(|node| {
            let is_last = nodes[node].end == nodes[nodes[node].parent?].end;
            Some(if is_last {
                Sibling::Last
            } else {
                Sibling::Earlier
            })
        });
        let stem = tree::stem(standings, most_levels, self.glyphs);

        let has_children = self.outline.has_children(position);
        let tip = match fold {
            Fold::Closed if has_children => self.glyphs.pick("▸ ", "+ "),
            Fold::Open if has_children => self.glyphs.pick("▾ ", "v "),
            _ if stem.is_empty() => "",
            _ if has_children => self.glyphs.pick("┬ ", "+ "),
            _ => self.glyphs.pick("─ ", "- "),
        };
        stem + tip
    }
}
