//! The tree in which a proof is read: from the goal down, with each chain of steps laid flat.
//!
//! A step *continues* a premise if that is its only one about the same subject. Steps that continue
//! each other would nest as a staircase. They are listed as the links of one chain instead, in the
//! order in which they follow:
//!
//! ```text
//! A ⊑ D                      A ⊑ D          the chain
//! └ A ⊑ C          is read   ├ A ⊑ B        where it starts
//!   └ A ⊑ B                  ├ so A ⊑ C     a link
//!                            └ so A ⊑ D     a link
//! ```

use fixedbitset::FixedBitSet;

use super::{Proof, ProofStep};
use crate::kb::{Axiom, AxiomId, ExprId, Kb, Name};

/// The nodes of a tree in pre-order, so the goal is first and a node's descendants come right after
/// it. Every axiom of the proof is in it, and no step is proved twice.
pub struct Outline {
    pub nodes: Vec<OutlineNode>,
}

/// A line of an [`Outline`].
#[derive(Clone, Debug)]
pub struct OutlineNode {
    pub entry: ProofEntry,
    /// The position of the node above; None for the goal.
    pub parent: Option<usize>,
    pub depth: usize,
    /// The position after its last descendant.
    pub end: usize,
}

/// What a node tells. Steps are known by their positions in the [`Proof`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofEntry {
    /// It follows from its children.
    Step(usize),
    /// It follows from the sibling before it, and its children.
    Link(usize),
    /// The conclusion of its last child. All its children but the first are links.
    Chain(usize),
    /// A step that an earlier node proves.
    Repeat(usize),
    /// An axiom that the parent uses. One that the parent only restates has no node.
    Axiom(AxiomId),
}

/// What a step is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofSubject {
    /// Any member of the class.
    Class(ExprId),
    Individual(Name),
}

impl ProofEntry {
    pub fn step(self) -> Option<usize> {
        match self {
            ProofEntry::Step(step)
            | ProofEntry::Link(step)
            | ProofEntry::Chain(step)
            | ProofEntry::Repeat(step) => Some(step),
            ProofEntry::Axiom(_) => None,
        }
    }
}

impl ProofStep {
    /// Its subject, and the class that it puts that in. None for a step about properties.
    pub fn claim(&self) -> Option<(ProofSubject, ExprId)> {
        match self.conclusion {
            Axiom::SubClass(sub, sup) => Some((ProofSubject::Class(sub), sup)),
            Axiom::Fact {
                individual, class, ..
            } => Some((ProofSubject::Individual(individual), class)),
            _ => None,
        }
    }

    pub fn subject(&self) -> Option<ProofSubject> {
        self.claim().map(|(subject, _)| subject)
    }
}

/// A node that is still to be placed.
enum Pending {
    /// Whether it becomes a step, a chain or a repeat depends on what is shown by its turn.
    Premise(usize),
    Entry(ProofEntry),
}

struct Outliner<'a> {
    kb: &'a Kb,
    steps: &'a [ProofStep],
    shown: FixedBitSet,
}

impl Outline {
    pub fn new(kb: &Kb, proof: &Proof) -> Outline {
        let mut outliner = Outliner {
            kb,
            steps: &proof.steps,
            shown: FixedBitSet::with_capacity(proof.steps.len()),
        };
        let mut nodes: Vec<OutlineNode> = Vec::new();
        let mut open = vec![(Pending::Premise(proof.root), None)];
        while let Some((pending, parent)) = open.pop() {
            let position = nodes.len();
            let (entry, children) = outliner.expand(pending);
            nodes.push(OutlineNode {
                entry,
                parent,
                depth: parent.map_or(0, |parent: usize| nodes[parent].depth + 1),
                end: position + 1,
            });
            for child in children.into_iter().rev() {
                open.push((child, Some(position)));
            }
        }

        for position in (0..nodes.len()).rev() {
            if let Some(parent) = nodes[position].parent {
                nodes[parent].end = nodes[parent].end.max(nodes[position].end);
            }
        }
        Outline { nodes }
    }

    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let end = self.nodes[parent].end;
        let within = move |position: usize| (position < end).then_some(position);
        std::iter::successors(within(parent + 1), move |&child| {
            within(self.nodes[child].end)
        })
    }

    pub fn has_children(&self, position: usize) -> bool {
        self.nodes[position].end > position + 1
    }

    /// From the node at `position` up to the goal.
    pub fn ancestry(&self, position: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(position), |&node| self.nodes[node].parent)
    }

    /// The position of the node that proves `step`.
    pub fn proof_of(&self, step: usize) -> Option<usize> {
        let proves = [ProofEntry::Step(step), ProofEntry::Link(step)];
        self.nodes
            .iter()
            .position(|node| proves.contains(&node.entry))
    }
}

impl Outliner<'_> {
    fn expand(&mut self, pending: Pending) -> (ProofEntry, Vec<Pending>) {
        let entry = match pending {
            Pending::Entry(entry) => entry,
            Pending::Premise(step) if self.is_proved(step) => ProofEntry::Repeat(step),
            Pending::Premise(step) if self.ends_chain(step) => ProofEntry::Chain(step),
            Pending::Premise(step) => ProofEntry::Step(step),
        };
        let children = match entry {
            ProofEntry::Step(step) => self.grounds(step, None),
            ProofEntry::Link(step) => self.grounds(step, self.continued(step)),
            ProofEntry::Chain(last) => self.links(last),
            ProofEntry::Repeat(_) | ProofEntry::Axiom(_) => Vec::new(),
        };
        (entry, children)
    }

    /// What is read off one axiom is as quickly said again as referred to.
    fn is_proved(&self, step: usize) -> bool {
        let ProofStep {
            premises, axioms, ..
        } = &self.steps[step];
        self.shown.contains(step) && (!premises.is_empty() || axioms.len() > 1)
    }

    /// The premise that `step` continues.
    fn continued(&self, step: usize) -> Option<usize> {
        let subject = self.steps[step].subject()?;
        let premises = self.steps[step].premises.iter().copied();
        let mut alike = premises.filter(|&premise| self.steps[premise].subject() == Some(subject));
        let only = alike.next()?;
        alike.next().is_none().then_some(only)
    }

    /// A step with premises about other things as well is better read with all of them below it,
    /// unless the step before is like that too, and so the start of a staircase.
    fn ends_chain(&self, step: usize) -> bool {
        let Some(before) = self.continued(step) else {
            return false;
        };
        let has_side_premises = |step: usize| self.steps[step].premises.len() > 1;
        let is_staircase = has_side_premises(before)
            && self.continued(before).is_some()
            && !self.is_proved(before);
        !has_side_premises(step) || is_staircase
    }

    /// The children of the chain that ends in `last`. It starts at a step that continues none, or
    /// is proved already.
    fn links(&self, last: usize) -> Vec<Pending> {
        let mut links = Vec::new();
        let mut step = last;
        while !self.is_proved(step)
            && let Some(before) = self.continued(step)
        {
            links.push(Pending::Entry(ProofEntry::Link(step)));
            step = before;
        }
        links.push(Pending::Premise(step));
        links.reverse();
        links
    }

    /// The axioms of a step, and then its premises but `said`. Those about its own subject come
    /// first, so that the subject can go unsaid.
    fn grounds(&mut self, position: usize, said: Option<usize>) -> Vec<Pending> {
        self.shown.insert(position);
        let step = &self.steps[position];
        if self.restates_its_axiom(step, said) {
            return Vec::new();
        }

        let mut premises = step.premises.clone();
        premises.retain(|&premise| Some(premise) != said);
        premises.sort_by_key(|&premise| self.steps[premise].subject() != step.subject());

        let axioms = step.axioms.iter().copied().map(ProofEntry::Axiom);
        let axioms = axioms.map(Pending::Entry);
        axioms
            .chain(premises.into_iter().map(Pending::Premise))
            .collect()
    }

    /// Whether the step, read after the premise that is `said`, tells all that its axiom does.
    fn restates_its_axiom(&self, step: &ProofStep, said: Option<usize>) -> bool {
        let [axiom] = step.axioms[..] else {
            return false;
        };
        match step.premises[..] {
            [] => self.kb[axiom] == step.conclusion,
            [only]
                if said == Some(only)
                    && let Some((_, sub)) = self.steps[only].claim()
                    && let Some((_, sup)) = step.claim() =>
            {
                self.kb[axiom] == Axiom::SubClass(sub, sup)
            }
            _ => false,
        }
    }
}
