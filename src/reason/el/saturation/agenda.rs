//! The order of visits: a context comes after those that its stated existentials lead to.

use std::collections::{BTreeSet, VecDeque};

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::heights::Heights;
use crate::kb::Id;
use crate::reason::el::index::{Context, Index};

/// So many contexts no longer fit in the cache, and are worth a second thread to prepare for.
pub const MANY: usize = 20_000;
/// How many contexts run between two publications. In a cycle, smaller blocks see fresher results.
const BLOCK_IN_CYCLE: usize = 512;
const BLOCK: usize = 4096;

/// The contexts that wait for a visit, by *level*: the longest path of links from them.
///
/// It sweeps the levels from the bottom, finishing each before the next. Work that turns up for a
/// level already passed waits for the next sweep, so that it is gathered rather than repeated.
pub struct Agenda {
    /// By context.
    levels: Vec<u32>,
    /// By level.
    queues: Vec<VecDeque<Context>>,
    queued: FixedBitSet,
    cyclic_levels: FixedBitSet,
    /// The levels whose queue is not empty.
    waiting: BTreeSet<u32>,
    current: u32,
}

impl Agenda {
    pub fn new(index: &Index, contexts: &[Context]) -> Agenda {
        let heights = Heights::new(index);
        let level = |context| {
            let atoms = index.root(context).atoms();
            atoms.map(|atom| heights.level(atom)).fold(0, u32::max)
        };
        let levels: Vec<u32> = index.contexts().map(level).collect();
        let top = levels.iter().copied().fold(0, u32::max);
        let mut agenda = Agenda {
            queues: vec![VecDeque::new(); top as usize + 1],
            queued: FixedBitSet::with_capacity(levels.len()),
            cyclic_levels: heights
                .cyclic_levels
                .iter()
                .map(|&level| level as usize)
                .collect(),
            levels,
            waiting: BTreeSet::new(),
            current: 0,
        };

        // Outside cycles any order will do. Contexts that are akin read the same rules, which then stay in the cache.
        let by_kinship = (contexts.len() >= MANY).then(|| heights.by_kinship());
        let place = |context: Context| {
            let finished = heights.finished(index.root(context).atom);
            let level = agenda.levels[context.index()] as usize;
            match &by_kinship {
                Some(places) if !agenda.cyclic_levels.contains(level) => places[finished as usize],
                _ => finished,
            }
        };
        let mut order: Vec<(u32, Context)> = contexts
            .par_iter()
            .with_min_len(MANY)
            .map(|&context| (place(context), context))
            .collect();
        order.par_sort_unstable();
        for (_, context) in order {
            agenda.push(context);
        }
        agenda
    }

    pub fn push(&mut self, context: Context) {
        if self.queued.put(context.index()) {
            return;
        }
        let level = self.levels[context.index()];
        let queue = &mut self.queues[level as usize];
        if queue.is_empty() {
            self.waiting.insert(level);
        }
        queue.push_back(context);
    }

    /// Some contexts of one level.
    pub fn next_block(&mut self) -> Option<Vec<Context>> {
        let in_this_sweep = self.waiting.range(self.current..).next();
        self.current = *in_this_sweep.or(self.waiting.first())?;
        let size = if self.cyclic_levels.contains(self.current as usize) {
            BLOCK_IN_CYCLE
        } else {
            BLOCK
        };
        let queue = &mut self.queues[self.current as usize];
        let block: Vec<Context> = queue.drain(..size.min(queue.len())).collect();
        if queue.is_empty() {
            self.waiting.remove(&self.current);
        }
        for context in &block {
            self.queued.remove(context.index());
        }
        Some(block)
    }
}
