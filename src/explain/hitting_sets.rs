//! Reiter's hitting-set tree (HST), as in Suntisrivaraporn's thesis, section 5.2.2, Algorithm 9.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::clauses::Var;
use super::problem::Problem;
use super::propagation::Propagator;
use super::subsets::{Fingerprint, SetTries};
use crate::kb::{AxiomId, Id};
use crate::progress::{Progress, Stopped};

/// What was found at a node. Justifications and repairs are each numbered from 0, as they are
/// found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HstLabel {
    /// The justification with this number was found here.
    New(u32),
    /// A justification found earlier avoids the path: the thesis's *MinA reuse*.
    Reused(u32),
    /// No justification avoids the path, which is the repair with this number: the thesis's ⊙.
    Closed(u32),
    /// The path holds the repair with this number, so it is no minimal one: *early path
    /// termination*, ⊗.
    HoldsRepair(u32),
    /// An earlier branch removes the last axiom of the path, and covers all that could follow.
    /// This too is early path termination.
    Covered,
}

/// A node of a [`HittingSetTree`]. Nodes are known by their positions in the order of growth.
#[derive(Clone, Copy, Debug)]
pub struct HstNode {
    /// The parent's position and the axiom removed on the way here; None for the root.
    pub edge: Option<(u32, AxiomId)>,
    pub outcome: HstLabel,
    /// The variable of the edge's axiom.
    removed: Var,
}

/// Finds all justifications and all repairs, with no more than a way to find one justification.
///
/// Each edge removes an axiom. A node's *path*, H(n) in the thesis, is the set of axioms removed on
/// the way from the root. The node is labelled with a justification that avoids its path, and has a
/// child for each axiom of that. Where none avoids it, the path is a repair.
///
/// ```text
/// {α, β} new
///  ├─α─ {γ} new
///  │     └─γ─ closed: the repair {α, γ}
///  └─β─ {γ} reused
///        └─γ─ closed: the repair {β, γ}
/// ```
///
/// The thesis goes depth first. This tree grows breadth first, so that repairs come in order of
/// size and each closed path is minimal. Justifications come in no particular order.
pub struct HittingSetTree {
    problem: Arc<Problem>,
    nodes: Vec<HstNode>,
    justifications: FoundSets,
    repairs: FoundSets,
    /// Justifications from elsewhere, to be taken in this order before any is searched for.
    preferred: Vec<Vec<Var>>,
    /// The position of the node that is being given its children.
    expanding: usize,
    /// How many it has so far.
    child_count: usize,
    propagation: Propagator,
}

impl HittingSetTree {
    pub fn new(problem: Arc<Problem>) -> HittingSetTree {
        HittingSetTree {
            problem,
            nodes: Vec::new(),
            justifications: FoundSets::new(),
            repairs: FoundSets::new(),
            preferred: Vec::new(),
            expanding: 0,
            child_count: 0,
            propagation: Propagator::default(),
        }
    }

    /// Where a node needs a new justification, it takes the first of these that avoids its path.
    pub fn preferring(mut self, justifications: &[Vec<AxiomId>]) -> HittingSetTree {
        let as_vars = justifications.iter().map(|set| self.problem.vars(set));
        self.preferred = as_vars.collect();
        self
    }

    pub fn justification(&self, number: u32) -> Vec<AxiomId> {
        self.problem.axiom_ids(self.justifications.get(number))
    }

    /// The axioms of a justification, in the order of the edges that leave its nodes.
    pub fn branches(&self, number: u32) -> impl Iterator<Item = AxiomId> {
        let vars = self.justifications.get(number).iter();
        vars.map(|&var| self.problem.axiom(var))
    }

    pub fn repair(&self, number: u32) -> Vec<AxiomId> {
        self.problem.axiom_ids(self.repairs.get(number))
    }

    pub fn bytes(&self) -> usize {
        self.nodes.len() * size_of::<HstNode>()
            + self.justifications.bytes()
            + self.repairs.bytes()
            + self.propagation.bytes()
    }

    /// Roughly the nanoseconds spent so far, but the same on every machine.
    pub fn work(&self) -> usize {
        let lookups = self.justifications.trie.visits() + self.repairs.trie.visits();
        100 * self.nodes.len() + 5 * (lookups + self.propagation.visits())
    }

    /// Adds the next node; None when the tree is complete.
    pub fn grow(&mut self, progress: &Progress) -> Result<Option<HstNode>, Stopped> {
        let node = if self.nodes.is_empty() {
            self.root(progress)?
        } else if let Some(removed) = self.next_edge() {
            self.child(removed, progress)?
        } else {
            return Ok(None);
        };
        self.nodes.push(node);
        Ok(Some(node))
    }

    fn root(&mut self, progress: &Progress) -> Result<HstNode, Stopped> {
        Ok(HstNode {
            edge: None,
            outcome: self.label(Vec::new(), progress)?,
            removed: Var::default(),
        })
    }

    fn child(&mut self, removed: Var, progress: &Progress) -> Result<HstNode, Stopped> {
        let parent = self.expanding;
        let outcome = match self.path_to_child(parent, removed) {
            Some(path) => self.label(path, progress)?,
            None => HstLabel::Covered,
        };
        self.child_count += 1;
        Ok(HstNode {
            edge: Some((parent as u32, self.problem.axiom(removed))),
            outcome,
            removed,
        })
    }

    /// The axioms on the edges that leave `node`, sorted.
    fn edges(&self, node: usize) -> &[Var] {
        match self.nodes[node].outcome {
            HstLabel::New(number) | HstLabel::Reused(number) => self.justifications.get(number),
            HstLabel::Closed(_) | HstLabel::HoldsRepair(_) | HstLabel::Covered => &[],
        }
    }

    /// Moves on to the first node that lacks a child, and gives the axiom on the edge to that.
    fn next_edge(&mut self) -> Option<Var> {
        while self.expanding < self.nodes.len() {
            if let Some(&axiom) = self.edges(self.expanding).get(self.child_count) {
                return Some(axiom);
            }
            self.expanding += 1;
            self.child_count = 0;
        }
        None
    }

    /// The path of the child of `parent` that removes `last`, sorted.
    ///
    /// None if an ancestor has an earlier edge that removes `last`. Every path that could follow
    /// here is met under that edge, in another order.
    fn path_to_child(&self, parent: usize, last: Var) -> Option<Vec<Var>> {
        let mut path = vec![last];
        let mut node = self.nodes[parent];
        while let Some((ancestor, _)) = node.edge {
            let ancestor = ancestor as usize;
            if last < node.removed && self.edges(ancestor).binary_search(&last).is_ok() {
                return None;
            }
            path.push(node.removed);
            node = self.nodes[ancestor];
        }
        path.sort_unstable();
        Some(path)
    }

    /// Looks among the sets found so far, and only then asks for a new justification.
    fn label(&mut self, path: Vec<Var>, progress: &Progress) -> Result<HstLabel, Stopped> {
        let mut removed = FixedBitSet::with_capacity(self.problem.axiom_count());
        removed.extend(path.iter().map(|axiom| axiom.index()));

        let is_removed = |axiom: Var| removed.contains(axiom.index());
        if let Some(number) = self.repairs.find_subset(Fingerprint::of(&path), is_removed) {
            return Ok(HstLabel::HoldsRepair(number));
        }
        let is_present = |axiom: Var| !is_removed(axiom);
        if let Some(number) = self
            .justifications
            .find_subset(Fingerprint::FULL, is_present)
        {
            return Ok(HstLabel::Reused(number));
        }

        let avoids_path = |set: &&Vec<Var>| set.iter().copied().all(is_present);
        if let Some(known) = self.preferred.iter().find(avoids_path) {
            return Ok(HstLabel::New(self.justifications.push(known.clone())));
        }

        progress.check()?;
        let present: Vec<Var> = removed.zeroes().map(Var::new).collect();
        let justification = self
            .problem
            .justify(&present, &mut self.propagation, progress)?;
        Ok(match justification {
            Some(justification) => HstLabel::New(self.justifications.push(justification)),
            None => HstLabel::Closed(self.repairs.push(path)),
        })
    }
}

/// Sorted sets of axioms, numbered as they come.
struct FoundSets {
    sets: Vec<Vec<Var>>,
    total_size: usize,
    /// The same sets, as its only family.
    trie: SetTries,
}

impl FoundSets {
    const FAMILY: usize = 0;

    fn new() -> FoundSets {
        FoundSets {
            sets: Vec::new(),
            total_size: 0,
            trie: SetTries::new(1),
        }
    }

    fn get(&self, number: u32) -> &[Var] {
        &self.sets[number as usize]
    }

    fn push(&mut self, set: Vec<Var>) -> u32 {
        let number = self.sets.len();
        self.trie.insert(Self::FAMILY, &set, number);
        self.total_size += set.len();
        self.sets.push(set);
        number as u32
    }

    fn find_subset(
        &mut self,
        fingerprint: Fingerprint,
        contains: impl Fn(Var) -> bool,
    ) -> Option<u32> {
        let number = self.trie.find_subset(Self::FAMILY, fingerprint, contains)?;
        Some(number as u32)
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.sets[..]) + self.total_size * size_of::<Var>() + self.trie.bytes()
    }
}
