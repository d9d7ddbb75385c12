//! A stream of justifications or repairs, from either algorithm or from both in turn.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::hitting_sets::{HittingSetTree, Outcome};
use super::problem::Problem;
use super::resolution::{Resolution, Step};
use crate::kb::AxiomId;
use crate::progress::{Progress, Stopped};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Algorithm {
    /// Resolution, helped by the tree when the smallest sets are slow to come
    #[default]
    Auto,
    /// The hitting-set tree: quick to start, slow to finish
    Hst,
    /// Resolution: in order of size
    Resolution,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Justifications,
    Repairs,
}

/// Why a search ended before it was complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cutoff {
    Stopped,
    Memory,
}

impl From<Stopped> for Cutoff {
    fn from(_: Stopped) -> Cutoff {
        Cutoff::Stopped
    }
}

/// In bytes, for one search and what it has found.
pub const MEMORY_LIMIT: usize = 1 << 30;

/// Resolution does this much work alone, about as long as a blink. Then the tree gets as much as it.
/// Work is counted and not timed, so that results do not depend on the machine.
const HEAD_START: usize = 20_000_000;
/// How much work is done between two looks at the clock and the memory.
const CHECK_INTERVAL: usize = 200_000;

pub struct Search {
    problem: Arc<Problem>,
    wanted: Wanted,
    progress: Progress,
    resolution: Option<Resolution>,
    tree: Option<HittingSetTree>,
    /// The tree takes turns until this many sets are known.
    eager_for: usize,
    next_check: usize,
    found: usize,
    found_bytes: usize,
    /// What either algorithm has given while both run.
    given: FxHashSet<Vec<AxiomId>>,
    in_order: bool,
    memory_limit: usize,
}

impl Search {
    /// `eager_for` is the number of sets that should come without a wait, smallest or not.
    pub fn new(
        problem: Arc<Problem>,
        wanted: Wanted,
        algorithm: Algorithm,
        eager_for: usize,
        progress: &Progress,
    ) -> Search {
        let resolution = (algorithm != Algorithm::Hst && problem.is_transparent()).then(|| match wanted {
            Wanted::Justifications => Resolution::for_justifications(&problem.clauses),
            Wanted::Repairs => Resolution::for_repairs(&problem.clauses),
        });
        let tree = (algorithm == Algorithm::Auto || resolution.is_none()).then(|| HittingSetTree::new(problem.clone()));
        Search {
            problem,
            wanted,
            progress: progress.clone(),
            resolution,
            tree,
            // Both give repairs in order of size, so there the two race to the end.
            eager_for: if wanted == Wanted::Repairs { usize::MAX } else { eager_for },
            next_check: 0,
            found: 0,
            found_bytes: 0,
            given: FxHashSet::default(),
            in_order: true,
            memory_limit: MEMORY_LIMIT,
        }
    }

    #[cfg(test)]
    pub fn with_memory_limit(self, memory_limit: usize) -> Search {
        Search { memory_limit, ..self }
    }

    /// Whether no set still to come is smaller than one already given.
    pub fn is_in_order(&self) -> bool {
        self.in_order
    }

    fn advance(&mut self) -> Result<Option<Vec<AxiomId>>, Cutoff> {
        loop {
            let resolution_work = self.resolution.as_ref().map_or(0, Resolution::work);
            let tree_work = self.tree.as_ref().map_or(0, HittingSetTree::work);
            if resolution_work + tree_work >= self.next_check {
                self.check_limits()?;
                self.next_check = resolution_work + tree_work + CHECK_INTERVAL;
            }
            let head_start = if self.wanted == Wanted::Repairs { 0 } else { HEAD_START };
            let trees_turn = tree_work + head_start < resolution_work && self.found < self.eager_for;
            let (set, from_tree) = match (&mut self.resolution, &mut self.tree) {
                (resolution, Some(tree)) if trees_turn || resolution.is_none() => {
                    match (tree.grow(&self.progress)?.map(|node| node.outcome), self.wanted) {
                        (None, _) => return Ok(None),
                        (Some(Outcome::New(number)), Wanted::Justifications) => (tree.justification(number), true),
                        (Some(Outcome::Closed(number)), Wanted::Repairs) => (tree.repair(number), true),
                        _ => continue,
                    }
                }
                (Some(resolution), _) => match resolution.step() {
                    Step::Exhausted => return Ok(None),
                    Step::Found(items) => (self.problem.written(&items), false),
                    Step::Working => continue,
                },
                (None, _) => return Ok(None),
            };
            let both_run = self.resolution.is_some() && self.tree.is_some() && self.found < self.eager_for;
            if if both_run { self.given.insert(set.clone()) } else { !self.given.contains(&set) } {
                self.in_order &= !from_tree || self.wanted == Wanted::Repairs;
                self.found += 1;
                self.found_bytes += (1 + usize::from(both_run)) * (size_of_val(&set[..]) + size_of_val(&set));
                return Ok(Some(set));
            }
        }
    }

    fn check_limits(&self) -> Result<(), Cutoff> {
        self.progress.check()?;
        let bytes =
            self.resolution.as_ref().map_or(0, Resolution::bytes) + self.tree.as_ref().map_or(0, HittingSetTree::bytes);
        // A vector that doubles holds its old and new buffer for a moment.
        if 2 * (bytes + self.found_bytes) > self.memory_limit { Err(Cutoff::Memory) } else { Ok(()) }
    }
}

/// Each set is sorted. After the end or a cutoff there is nothing more.
impl Iterator for Search {
    type Item = Result<Vec<AxiomId>, Cutoff>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.resolution.is_none() && self.tree.is_none() {
            return None;
        }
        let next = self.advance().transpose();
        if !matches!(next, Some(Ok(_))) {
            (self.resolution, self.tree) = (None, None);
        }
        next
    }
}
