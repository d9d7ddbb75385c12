//! A stream of justifications or repairs, from either algorithm or from both in turn.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::hitting_sets::{HittingSetTree, HstLabel};
use super::problem::Problem;
use super::resolution::{Resolution, ResolutionStep};
use crate::kb::AxiomId;
use crate::progress::{Progress, Stopped};

/// How a search finds its sets. All find the same ones, in different orders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    /// Resolution, helped by the tree when the smallest sets are slow to come
    #[default]
    Auto,
    /// The hitting-set tree: quick to start, slow to finish
    Hst,
    /// Resolution: in order of size
    Resolution,
}

/// Which minimal sets of axioms a search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// Those from which the goal follows.
    Justifications,
    /// Those without which it does not.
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

/// So many justifications come at once, even when the smallest would take long.
pub const PROMPTLY: usize = 10;

/// Resolution does this much work on justifications alone, about as long as a blink.
const HEAD_START: usize = 20_000_000;
/// Resolution has stalled once it does this much work without a result.
const STALL: usize = 5 * HEAD_START;
/// Once enough sets are known, the tree goes on with one part of the work in so many. On a few
/// cyclic axioms it can finish at once where resolution would take minutes.
const SMALL_SHARE: usize = 16;
/// How much work is done between two looks at the clock and the memory.
const CHECK_INTERVAL: usize = 200_000;

/// An iterator over all justifications or all repairs of a [`Problem`].
///
/// Each set is sorted and comes once. After the end or a [`Cutoff`] there is nothing more.
///
/// Resolution gives the smallest sets first, but may be long in finding any. The tree has a
/// justification at once, but may be long in showing that there are no more. So under
/// [`Algorithm::Auto`] the two take turns, and the search ends when either does. A black box has no
/// clauses to resolve, and always gets the tree.
pub struct Search {
    problem: Arc<Problem>,
    wanted: Wanted,
    progress: Progress,
    /// None if it is not used, or once the tree is complete.
    resolution: Option<Resolution>,
    /// None if it is not used, or once it is complete.
    tree: Option<HittingSetTree>,

    /// The work that resolution does before the tree has a turn.
    head_start: usize,
    /// Until this many sets are given, those of the tree are given at once.
    eager_for: usize,
    /// What the tree found after that. It is given only if the tree finishes first.
    held_back: Vec<Vec<AxiomId>>,
    /// In a [steady](Search::steady) search, the work that resolution had done at its last result.
    last_result_at: Option<usize>,

    /// What has been given, if both algorithms run and so may find the same.
    given: Option<FxHashSet<Vec<AxiomId>>>,
    given_count: usize,
    /// Of the sets that were given or held back.
    set_bytes: usize,
    is_in_order: bool,
    is_over: bool,

    /// The amount of work at which the limits are next checked.
    next_check: usize,
    memory_limit: usize,
}

/// What came of a little work by one of the algorithms.
enum Turn {
    Working,
    /// No set still to come is smaller.
    Smallest(Vec<AxiomId>),
    /// Smaller sets may follow.
    AnySize(Vec<AxiomId>),
    Exhausted,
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
        let uses_resolution = algorithm != Algorithm::Hst && problem.is_glass_box();
        let uses_tree = algorithm == Algorithm::Auto || !uses_resolution;
        let resolution = uses_resolution.then(|| match wanted {
            Wanted::Justifications => Resolution::for_justifications(problem.clauses()),
            Wanted::Repairs => Resolution::for_repairs(problem.clauses()),
        });
        let tree = uses_tree.then(|| HittingSetTree::new(problem.clone()));

        // Both give repairs in order of size, so there the two race as equals from start to end.
        let (head_start, eager_for) = match wanted {
            Wanted::Justifications => (HEAD_START, eager_for),
            Wanted::Repairs => (0, usize::MAX),
        };

        Search {
            problem,
            wanted,
            progress: progress.clone(),
            resolution,
            tree,
            head_start,
            eager_for,
            held_back: Vec::new(),
            last_result_at: None,
            given: (uses_resolution && uses_tree).then(FxHashSet::default),
            given_count: 0,
            set_bytes: 0,
            is_in_order: true,
            is_over: false,
            next_check: 0,
            memory_limit: MEMORY_LIMIT,
        }
    }

    /// For somebody who is watching: whenever resolution stalls, the sets of the tree are given at
    /// once again.
    pub fn steady(self) -> Search {
        Search {
            last_result_at: Some(0),
            ..self
        }
    }

    #[cfg(test)]
    pub fn with_memory_limit(self, memory_limit: usize) -> Search {
        Search {
            memory_limit,
            ..self
        }
    }

    /// Whether no set still to come is smaller than one already given.
    pub fn is_in_order(&self) -> bool {
        self.is_in_order
    }

    fn next_set(&mut self) -> Result<Option<Vec<AxiomId>>, Cutoff> {
        loop {
            self.check_limits()?;
            match self.take_turn()? {
                Turn::Exhausted => return Ok(None),
                Turn::Smallest(set) if self.note_if_new(&set) => return Ok(Some(set)),
                Turn::AnySize(set) if self.note_if_new(&set) => {
                    self.is_in_order = false;
                    return Ok(Some(set));
                }
                _ => {}
            }
        }
    }

    fn take_turn(&mut self) -> Result<Turn, Stopped> {
        if self.has_stalled()
            && let Some(set) = self.held_back.pop()
        {
            return Ok(Turn::AnySize(set));
        }

        if self.is_turn_of_tree()
            && let Some(tree) = &mut self.tree
        {
            let Some(node) = tree.grow(&self.progress)? else {
                self.finish_with_tree();
                return Ok(Turn::Working);
            };
            return Ok(match (self.wanted, node.outcome) {
                (Wanted::Justifications, HstLabel::New(number)) => {
                    let justification = tree.justification(number);
                    self.give_or_hold_back(justification)
                }
                (Wanted::Repairs, HstLabel::Closed(number)) => Turn::Smallest(tree.repair(number)),
                _ => Turn::Working,
            });
        }

        if let Some(resolution) = &mut self.resolution {
            return Ok(match resolution.step() {
                ResolutionStep::Working => Turn::Working,
                ResolutionStep::Found(axioms) => {
                    self.last_result_at = self.last_result_at.map(|_| resolution.work());
                    Turn::Smallest(self.problem.axiom_ids(&axioms))
                }
                ResolutionStep::Exhausted => Turn::Exhausted,
            });
        }

        Ok(self.held_back.pop().map_or(Turn::Exhausted, Turn::Smallest))
    }

    /// Whether the tree has done less than its share of the work.
    fn is_turn_of_tree(&self) -> bool {
        let Some(resolution) = &self.resolution else {
            return true;
        };
        let weight = if self.is_eager() { 1 } else { SMALL_SHARE };
        self.head_start + weight * self.tree_work() < resolution.work()
    }

    fn is_eager(&self) -> bool {
        self.given_count < self.eager_for || self.has_stalled()
    }

    fn has_stalled(&self) -> bool {
        match (self.last_result_at, &self.resolution) {
            (Some(last), Some(resolution)) => resolution.work() > last + STALL,
            _ => false,
        }
    }

    fn tree_work(&self) -> usize {
        self.tree.as_ref().map_or(0, HittingSetTree::work)
    }

    fn give_or_hold_back(&mut self, justification: Vec<AxiomId>) -> Turn {
        if self.is_eager() || self.resolution.is_none() {
            Turn::AnySize(justification)
        } else {
            self.set_bytes += bytes_of(&justification);
            self.held_back.push(justification);
            Turn::Working
        }
    }

    /// The tree has found every set, so all that is left is to give those held back, smallest
    /// first.
    fn finish_with_tree(&mut self) {
        self.held_back.sort_by_key(|set| Reverse(set.len()));
        self.resolution = None;
        self.tree = None;
    }

    /// Counts `set` as given. False if it has been given before.
    fn note_if_new(&mut self, set: &[AxiomId]) -> bool {
        if let Some(given) = &mut self.given
            && !given.insert(set.to_vec())
        {
            return false;
        }
        self.given_count += 1;
        // One copy is kept here, and one by the caller.
        self.set_bytes += 2 * bytes_of(set);
        true
    }

    fn check_limits(&mut self) -> Result<(), Cutoff> {
        let work = self.resolution.as_ref().map_or(0, Resolution::work) + self.tree_work();
        if work < self.next_check {
            return Ok(());
        }
        self.next_check = work + CHECK_INTERVAL;
        self.progress.check()?;

        let bytes = self.resolution.as_ref().map_or(0, Resolution::bytes)
            + self.tree.as_ref().map_or(0, HittingSetTree::bytes)
            + self.set_bytes;
        // A vector that doubles holds its old and new buffer for a moment.
        if 2 * bytes + self.problem.bytes() > self.memory_limit {
            return Err(Cutoff::Memory);
        }
        Ok(())
    }
}

fn bytes_of(set: &[AxiomId]) -> usize {
    size_of_val(set) + size_of::<Vec<AxiomId>>()
}

impl Iterator for Search {
    type Item = Result<Vec<AxiomId>, Cutoff>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_over {
            return None;
        }
        let next = self.next_set().transpose();
        self.is_over = !matches!(next, Some(Ok(_)));
        next
    }
}
