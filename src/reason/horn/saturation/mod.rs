//! Runs the rules of an [`Index`] to their fixed point, with sets of atoms as contexts.
//!
//! In EL the successor for `r some B` is the context of B, whoever asks. Here universals push
//! atoms down the edge, so it is the context of B *and all that is pushed*:
//!
//! ```text
//! Leg SubClassOf hasPart some Femur         {Leg} –hasPart→ {Femur, partOf some Leg}
//! hasPart InverseOf partOf
//! Femur and partOf some Leg SubClassOf LegBone
//! ```
//!
//! Contexts are made only as links lead to them. The rules are in four files: `within` for those
//! within an element, `edges` for those between neighbours, `counting` for those that find two
//! elements to be one, and `individuals` for those that need an element to exist.
//!
//! An individual has a context of its own, which takes atoms only from contexts that are known to
//! have an element. A class that would tell an individual something new is therefore saturated a
//! second time, [`Saturation::supposing`] that it has a member.

mod context;
mod counting;
mod edges;
mod individuals;
mod log;
mod visit;
mod within;

use std::collections::VecDeque;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

pub use self::context::{Context, ContextId, Existence};
pub use self::log::{Application, Conclusion, Log, Premise, Recording};
use self::visit::Visit;
use super::index::{Atom, Index};
use crate::kb::Id;
use crate::progress::{Progress, Stopped};

/// Whether a context goes on once it is unsatisfiable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// It stops, as everything follows there.
    Decide,
    /// It goes on, so that every way to the contradiction is there to be traced.
    Exhaust,
}

/// The contexts met so far. Once [`Saturation::run`] has ended, they are closed under the rules.
pub struct Saturation {
    pub index: Index,
    pub log: Log,
    effort: Effort,
    contexts: Vec<Context>,
    by_core: FxHashMap<Arc<[Atom]>, ContextId>,
    /// New contexts go to the front, so that a successor is settled before its source goes on.
    agenda: VecDeque<ContextId>,
    queued: FixedBitSet,
    /// The atoms of the context that is being visited.
    current_atoms: FixedBitSet,
    /// The first context that is unsatisfiable although it has an element.
    contradiction: Option<ContextId>,
    /// An individual has been visited since the keys were last applied.
    are_keys_due: bool,
    undo: Option<Undo>,
}

/// What is needed to take back a supposition.
struct Undo {
    context_count: usize,
    originals: FxHashMap<ContextId, Context>,
}

impl Saturation {
    /// With the contexts of Thing and of the individuals, which are yet to be run.
    pub fn new(index: Index, effort: Effort, recording: Recording) -> Saturation {
        let mut saturation = Saturation {
            index,
            log: Log {
                recording,
                applications: Vec::new(),
            },
            effort,
            contexts: Vec::new(),
            by_core: FxHashMap::default(),
            agenda: VecDeque::new(),
            queued: FixedBitSet::new(),
            current_atoms: FixedBitSet::new(),
            contradiction: None,
            are_keys_due: false,
            undo: None,
        };
        let thing = saturation.context_of(&[]);
        saturation.establish(thing, Existence::Anything);
        for (_, nominal) in saturation.index.individuals.clone() {
            let context = saturation.context_of(&[nominal]);
            saturation.establish(context, Existence::Individual(nominal));
        }
        saturation
    }

    pub fn context(&self, id: ContextId) -> &Context {
        &self.contexts[id.index()]
    }

    /// The context of the individual whose nominal this is.
    pub fn individual(&self, nominal: Atom) -> ContextId {
        self.by_core[&[nominal][..]]
    }

    /// A context that shows the axioms, and any supposition, to be inconsistent.
    pub fn contradiction(&self) -> Option<ContextId> {
        self.contradiction
    }

    /// The context of the conjunction of `atoms`, to be saturated by the next run.
    pub fn ask(&mut self, atoms: &[Atom]) -> ContextId {
        let id = self.context_of(atoms);
        if self.context(id).atoms.is_empty() {
            self.enqueue(id);
        }
        id
    }

    /// Whether more may follow in `context` once it is supposed to have an element.
    pub fn needs_supposing(&self, context: ContextId) -> bool {
        let context = self.context(context);
        context.bears_on_individuals && !context.exists() && !context.is_unsatisfiable
    }

    /// Saturates as if something had all of `atoms`, lets `read` look at its context, and takes
    /// that back. With [`Effort::Decide`] it stops at `goal`. The saturation must have been run.
    pub fn supposing<T>(
        &mut self,
        atoms: &[Atom],
        goal: Atom,
        progress: &Progress,
        read: impl FnOnce(&mut Saturation, ContextId) -> T,
    ) -> Result<T, Stopped> {
        let context_count = self.contexts.len();
        let application_count = self.log.applications.len();
        let contradiction = self.contradiction;
        self.undo = Some(Undo {
            context_count,
            originals: FxHashMap::default(),
        });

        let root = self.context_of(atoms);
        self.establish(root, Existence::Supposed);
        self.run_until(progress, |this| {
            this.effort == Effort::Decide && this.entails(root, goal)
        })?;
        let result = read(self, root);

        if let Some(undo) = self.undo.take() {
            for (id, original) in undo.originals {
                self.contexts[id.index()] = original;
            }
        }
        for context in self.contexts.drain(context_count..) {
            self.by_core.remove(&context.core);
        }
        for id in self.agenda.drain(..) {
            self.queued.remove(id.index());
        }
        self.log.applications.truncate(application_count);
        self.contradiction = contradiction;
        Ok(result)
    }

    /// Whether the elements of `context` are known to have `atom`, if only by a contradiction.
    pub fn entails(&self, context: ContextId, atom: Atom) -> bool {
        let context = self.context(context);
        self.contradiction.is_some() || context.is_unsatisfiable || context.holds(atom)
    }

    pub fn run(&mut self, progress: &Progress) -> Result<(), Stopped> {
        self.run_until(progress, |_| false)
    }

    /// Stops early once `is_done`.
    fn run_until(
        &mut self,
        progress: &Progress,
        is_done: impl Fn(&Saturation) -> bool,
    ) -> Result<(), Stopped> {
        for step in 0usize.. {
            if step % 256 == 0 {
                progress.check()?;
            }
            if is_done(self) {
                break;
            }
            if self.agenda.is_empty() && std::mem::take(&mut self.are_keys_due) {
                self.apply_keys();
            }
            let Some(context) = self.agenda.pop_front() else {
                break;
            };
            if self.queued.contains(context.index()) {
                self.queued.remove(context.index());
                self.are_keys_due |= self.context(context).is_individual();
                Visit::new(self, context).run();
            }
        }
        Ok(())
    }

    /// Every application of a rule in `context`. The saturation must have been run to its end.
    pub fn replay(&mut self, context: ContextId) -> Vec<Application> {
        let log = Log {
            recording: Recording::All,
            applications: Vec::new(),
        };
        let earlier = std::mem::replace(&mut self.log, log);
        Visit::new(self, context).replay();
        std::mem::replace(&mut self.log, earlier).applications
    }

    fn context_of(&mut self, atoms: &[Atom]) -> ContextId {
        let mut core = atoms.to_vec();
        core.retain(|&atom| atom != Atom::TOP);
        core.sort_unstable();
        core.dedup();
        if let Some(&known) = self.by_core.get(&core[..]) {
            return known;
        }
        let id = ContextId::new(self.contexts.len());
        let core: Arc<[Atom]> = core.into();
        self.by_core.insert(core.clone(), id);
        self.contexts.push(Context {
            core,
            ..Context::default()
        });
        id
    }

    /// Every change to a context goes through here first, so that it can be taken back.
    fn context_mut(&mut self, id: ContextId) -> &mut Context {
        let context = &mut self.contexts[id.index()];
        if let Some(undo) = &mut self.undo
            && id.index() < undo.context_count
        {
            undo.originals.entry(id).or_insert_with(|| context.clone());
        }
        context
    }

    /// Notes that `id` has an element, unless that is known.
    fn establish(&mut self, id: ContextId, existence: Existence) {
        if !self.context(id).exists() {
            self.context_mut(id).existence = existence;
            self.enqueue(id);
        }
    }

    fn enqueue(&mut self, id: ContextId) {
        if self.mark_queued(id) {
            self.agenda.push_back(id);
        }
    }

    /// Its place further back, if it had one, is passed over when that comes up.
    fn enqueue_first(&mut self, id: ContextId) {
        self.mark_queued(id);
        self.agenda.push_front(id);
    }

    /// False if it was queued already.
    fn mark_queued(&mut self, id: ContextId) -> bool {
        self.queued.grow(self.contexts.len());
        !self.queued.put(id.index())
    }

    fn wake_readers(&mut self, id: ContextId) {
        for position in 0..self.context(id).readers.len() {
            let reader = self.context(id).readers[position];
            // A supposition does not concern the contexts that it does not reach.
            let is_bystander =
                |undo: &Undo| reader.index() < undo.context_count && !self.context(reader).exists();
            if !self.undo.as_ref().is_some_and(is_bystander) {
                self.enqueue(reader);
            }
        }
    }
}
