//! Visits blocks of contexts in parallel, and publishes what they found between blocks.

use std::sync::{Mutex, PoisonError};

use crossbeam_utils::CachePadded;
use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::agenda::Agenda;
use super::visit::{Scratch, Silent, Visit};
use super::{Kept, Round, Saturation};
use crate::kb::Id;
use crate::prefetch;
use crate::progress::{Progress, Stopped};
use crate::reason::el::index::{Atom, Context, Index, Link, Mode, Propagation};

/// Below this, handing work to other threads costs more than it saves.
const WORTH_SHARING: usize = 32;

/// A saturation under way.
pub struct Rounds<'a> {
    index: &'a Index,
    /// What to remember of a settled context; None for all.
    kept: Option<&'a Kept>,
    saturation: Saturation,
    agenda: Agenda,
    /// For each context that is not settled, those that link to it: ELK's backward links.
    predecessors: FxHashMap<Context, Vec<Context>>,
    /// One for each thread of the pool and one for the caller's, so no lock is ever waited for.
    scratches: Vec<CachePadded<Mutex<Scratch>>>,
    round: Round,
}

/// What a visit found. None stands for no change.
struct Update {
    atoms: Option<Box<[Atom]>>,
    propagations: Option<Box<[Propagation]>>,
    links: Option<Box<[Link]>>,
    unsatisfiable: bool,
    settled: bool,
    /// The targets of new links that may still change.
    unsettled_targets: Vec<Context>,
}

impl<'a> Rounds<'a> {
    pub fn new(
        index: &'a Index,
        saturation: Saturation,
        agenda: Agenda,
        kept: Option<&'a Kept>,
    ) -> Rounds<'a> {
        let threads = rayon::current_num_threads();
        Rounds {
            index,
            kept,
            saturation,
            agenda,
            predecessors: FxHashMap::default(),
            scratches: (0..=threads).map(|_| CachePadded::default()).collect(),
            round: 0,
        }
    }

    pub fn run(mut self, progress: &Progress) -> Result<Saturation, Stopped> {
        while let Some(block) = self.agenda.next_block() {
            progress.check()?;
            let is_new = |context: &&Context| self.saturation.private[context.index()].visited == 0;
            progress.advance(block.iter().filter(is_new).count());
            self.run_block(&block);
        }
        Ok(self.saturation)
    }

    fn run_block(&mut self, block: &[Context]) {
        self.round += 1;
        let updates: Vec<Vec<Update>> = if block.len() < WORTH_SHARING {
            vec![self.visit_all(block)]
        } else {
            let pieces = block
                .par_chunks(block.len() / WORTH_SHARING)
                .with_max_len(1);
            pieces.map(|contexts| self.visit_all(contexts)).collect()
        };

        // All predecessors are registered before any change is announced, since the block ran at once.
        for (&context, update) in block.iter().zip(updates.iter().flatten()) {
            self.prefetch_parts(context);
            for &target in &update.unsettled_targets {
                self.predecessors.entry(target).or_default().push(context);
            }
        }
        for (&context, update) in block.iter().zip(updates.into_iter().flatten()) {
            self.publish(context, update);
        }
    }

    fn visit_all(&self, contexts: &[Context]) -> Vec<Update> {
        let thread = rayon::current_thread_index().map_or(0, |thread| thread + 1);
        let scratch = &self.scratches[thread % self.scratches.len()];
        let mut scratch = scratch.lock().unwrap_or_else(PoisonError::into_inner);

        self.prefetch_starts(contexts);
        let visit = |&context: &Context| self.visit(context, &mut scratch);
        contexts.iter().map(visit).collect()
    }

    /// Fetches into the cache what the visits of `contexts` read first. Each loop needs what the
    /// one before has asked for.
    fn prefetch_starts(&self, contexts: &[Context]) {
        let root = |&context: &Context| self.index.root(context).atom;
        let roots: Vec<Atom> = contexts.iter().map(root).collect();
        for (&context, &root) in contexts.iter().zip(&roots) {
            self.prefetch_parts(context);
            self.saturation.digest.prefetch(root);
            self.index.rules.prefetch_bounds(root);
        }
        for root in roots {
            prefetch::start(&self.index.rules[root]);
        }
    }

    fn prefetch_parts(&self, context: Context) {
        prefetch::at(&self.saturation.private, context.index());
        prefetch::at(&self.saturation.published, context.index());
    }

    fn visit(&self, context: Context, scratch: &mut Scratch) -> Update {
        let published = &self.saturation.published[..];
        let own = &published[context.index()];
        let private = &self.saturation.private[context.index()];
        let unsatisfiable = Visit::new(self.index, &self.saturation, context, scratch, &mut Silent)
            .run(private, &own.links);

        let is_settled = |link: &Link| published[link.target.index()].settled;
        let unsettled = scratch.links.iter().filter(|link| !is_settled(link));
        let mut unsettled_targets: Vec<Context> = unsettled.map(|link| link.target).collect();
        unsettled_targets.sort_unstable();
        unsettled_targets.dedup();
        let settled = unsettled_targets.is_empty() && own.links.iter().all(is_settled);

        let mut update = Update {
            atoms: None,
            propagations: None,
            links: None,
            unsatisfiable,
            settled,
            unsettled_targets,
        };
        if settled && let Some(kept) = self.kept {
            update.atoms = Some(if kept.contexts.contains(context.index()) {
                those_in(scratch.derived.atoms(), &kept.atoms)
            } else {
                Box::default()
            });
        } else if scratch.derived.count() > private.atoms.len() {
            update.atoms = Some(scratch.derived.atoms().into());
        }
        let is_linked_to = self.index.root(context).is_filler || self.index.has_loops;
        if is_linked_to {
            update.propagations =
                merged(&own.propagations, &scratch.propagations, |own| own.relation);
        }
        if is_linked_to || !settled || self.index.mode == Mode::Thorough {
            update.links = merged(&own.links, &scratch.links, |&link| link);
        }
        update
    }

    fn publish(&mut self, context: Context, update: Update) {
        let private = &mut self.saturation.private[context.index()];
        private.visited = self.round;
        if let Some(atoms) = update.atoms {
            private.atoms = atoms;
        }

        let own = &mut self.saturation.published[context.index()];
        let has_changed = update.propagations.is_some()
            || update.links.is_some()
            || update.unsatisfiable != own.unsatisfiable;
        if has_changed {
            own.changed = self.round;
            for &predecessor in self.predecessors.get(&context).into_iter().flatten() {
                self.agenda.push(predecessor);
            }
        }
        if let Some(propagations) = update.propagations {
            own.propagations = propagations;
        }
        if let Some(links) = update.links {
            own.links = links;
        }
        own.unsatisfiable = update.unsatisfiable;
        own.settled = update.settled;
        if own.settled && !self.predecessors.is_empty() {
            self.predecessors.remove(&context);
        }
    }
}

/// Each is written down, and written over unless it is kept. A branch could not be foreseen.
fn those_in(atoms: &[Atom], kept: &FixedBitSet) -> Box<[Atom]> {
    let mut found: SmallVec<[Atom; 128]> = SmallVec::from_slice(atoms);
    let room = &mut found[..];
    let mut count = 0;
    for &atom in atoms {
        room[count] = atom;
        count += usize::from(kept.contains(atom.index()));
    }
    room[..count].into()
}

/// `old` with `new` added, if there is anything new. Both `old` and the result are sorted by `key`.
fn merged<T: Copy, K: Ord>(old: &[T], new: &[T], key: impl Fn(&T) -> K) -> Option<Box<[T]>> {
    if new.is_empty() {
        return None;
    }
    let mut all = [old, new].concat();
    all[old.len()..].sort_unstable_by_key(&key);
    if !old.is_empty() {
        // The stable sort finds the two runs and merges them.
        all.sort_by_key(&key);
    }
    Some(all.into())
}
