//! The order in which a justification reads best: from the subclass on, each axiom under the one
//! that brings in its subject. For the goal `A ⊑ E`:
//!
//! ```text
//! A ⊑ B ⊓ ∃r.C
//!     B ⊑ D
//!     C ⊑ F
//! D ⊓ ∃r.F ⊑ E
//! ```
//!
//! A run of axioms that each bring in only the next is indented once, and not as a staircase.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Proof;
use crate::kb::{Axiom, AxiomId, Expr, ExprId, Kb, Name};

/// A line of a justification. It belongs under the last line before it that is less deep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed {
    pub axiom: AxiomId,
    pub depth: usize,
}

/// Each axiom of `justification` once. What no name leads to follows as the proof uses it.
pub fn reading_order(
    kb: &Kb,
    goal: &Axiom,
    justification: &[AxiomId],
    proof: Option<&Proof>,
) -> Vec<Placed> {
    let mut by_subject = BySubject::new(kb, justification);

    let mut outermost = by_subject.take(&starting_names(kb, goal));
    if let Some(proof) = proof {
        outermost.extend(proof.steps.iter().flat_map(|step| &step.axioms));
    }
    outermost.extend(justification);

    let mut order = Vec::new();
    let mut unplaced: FxHashSet<AxiomId> = justification.iter().copied().collect();
    let mut open = Vec::new();
    push_reversed(&mut open, outermost, 0);
    while let Some(Waiting { placed, is_alone }) = open.pop() {
        if !unplaced.remove(&placed.axiom) {
            continue;
        }
        order.push(placed);

        let mut names = Vec::new();
        kb.axiom_names(&kb[placed.axiom], &mut |name| names.push(name));
        let mut next = by_subject.take(&names);
        next.retain(|axiom| unplaced.contains(axiom));

        let continues_run = is_alone && placed.depth > 0 && next.len() == 1;
        let depth = placed.depth + usize::from(!continues_run);
        push_reversed(&mut open, next, depth);
    }
    order
}

/// An axiom that has come up, and is placed here unless it comes up again sooner.
struct Waiting {
    placed: Placed,
    /// No other axiom came up with it.
    is_alone: bool,
}

/// So that the first of `axioms` is the first to come off the stack.
fn push_reversed(stack: &mut Vec<Waiting>, axioms: Vec<AxiomId>, depth: usize) {
    let is_alone = axioms.len() == 1;
    for axiom in axioms.into_iter().rev() {
        let placed = Placed { axiom, depth };
        stack.push(Waiting { placed, is_alone });
    }
}

/// For each name that has not come up yet, the axioms that describe it.
struct BySubject(FxHashMap<Name, Vec<AxiomId>>);

impl BySubject {
    fn new(kb: &Kb, axioms: &[AxiomId]) -> BySubject {
        let mut by_subject: FxHashMap<Name, Vec<AxiomId>> = FxHashMap::default();
        for &axiom in axioms {
            for subject in subjects(kb, &kb[axiom]) {
                by_subject.entry(subject).or_default().push(axiom);
            }
        }
        BySubject(by_subject)
    }

    fn take(&mut self, names: &[Name]) -> Vec<AxiomId> {
        let lists = names.iter().filter_map(|name| self.0.remove(name));
        lists.flatten().collect()
    }
}

/// What `goal` describes, or else the names on its left.
fn starting_names(kb: &Kb, goal: &Axiom) -> Vec<Name> {
    let mut names = subjects(kb, goal);
    if names.is_empty()
        && let Some(&sub) = goal.classes().first()
    {
        kb.expr_names(sub, &mut |name| names.push(name));
    }
    names
}

/// The classes or the individual that `axiom` describes.
fn subjects(kb: &Kb, axiom: &Axiom) -> Vec<Name> {
    let named = |&class: &ExprId| match kb[class] {
        Expr::Diamond(_, inner) => kb.class_name(inner),
        _ => kb.class_name(class),
    };
    match axiom {
        Axiom::SubClass(sub, _) | Axiom::ClosedClass(sub) => Vec::from_iter(named(sub)),
        Axiom::Equivalent(sides) => sides.iter().filter_map(named).collect(),
        Axiom::Fact { individual, .. } => vec![*individual],
        _ => Vec::new(),
    }
}
