//! Saturation: runs the rules of an [`Index`] to their fixed point, one context at a time.
//!
//! The rules are in `visit` and [`links`], and `digest` lays them out for speed.
//! `rounds` and `agenda` say which context runs when.
//!
//! ELK sends conclusions backwards along links, into other contexts' queues. Here a context never
//! writes to another: it *pulls* what the targets of its links have [`Published`]. So a block of
//! contexts runs in parallel, and the result does not depend on the number of threads. Targets
//! run first, which settles most contexts in one visit.

mod agenda;
mod derived;
mod digest;
mod heights;
mod inference;
pub mod links;
mod rounds;
mod visit;

use fixedbitset::FixedBitSet;

use self::agenda::Agenda;
use self::digest::Digest;
pub use self::inference::{Beyond, Conclusion, Derivation, Premise};
pub use self::visit::Scratch;
use self::visit::{Visit, Without};
use super::index::{Atom, Context, Index, Link, Mode, Propagation, Relation};
use crate::kb::{AxiomId, Id};
use crate::progress::{Progress, Stopped};

/// The number of a block of contexts that ran together, from 1.
type Round = u32;

/// The subsumers and links of each context, closed under the rules.
///
/// If X is indexed negatively, C ⊑ X follows from the axioms exactly when that atom is among the
/// subsumers of the context of C, or Nothing is.
#[derive(Debug)]
pub struct Saturation {
    digest: Digest,
    private: Vec<Private>,
    published: Vec<Published>,
}

/// The subsumers that are wanted in the end: some atoms of some contexts.
pub struct Kept {
    pub contexts: FixedBitSet,
    pub atoms: FixedBitSet,
}

/// The part of a context that those which link to it read.
#[derive(Debug, Default)]
pub struct Published {
    /// Sorted by relation.
    propagations: Box<[Propagation]>,
    /// Sorted.
    links: Box<[Link]>,
    changed: Round,
    unsatisfiable: bool,
    /// Nothing here can change any more.
    settled: bool,
}

/// The part of a context that no other reads.
#[derive(Debug, Default)]
struct Private {
    atoms: Box<[Atom]>,
    /// 0 before the first visit.
    visited: Round,
}

impl Published {
    pub fn is_unsatisfiable(&self) -> bool {
        self.unsatisfiable
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    #[inline]
    fn propagations(&self, relation: Relation) -> impl Iterator<Item = Propagation> {
        // Mostly all have one relation.
        let first = match self.propagations.first() {
            Some(first) if first.relation >= relation => 0,
            _ => self
                .propagations
                .partition_point(|own| own.relation < relation),
        };
        let rest = self.propagations[first..].iter().copied();
        rest.take_while(move |own| own.relation == relation)
    }
}

impl Saturation {
    /// Saturates every context.
    pub fn new(index: &Index, progress: &Progress) -> Result<Saturation, Stopped> {
        Saturation::of(index, index.contexts(), None, progress)
    }

    /// Saturates `contexts`, which must include all fillers, remembering only what is `kept`.
    pub fn of(
        index: &Index,
        contexts: impl Iterator<Item = Context>,
        kept: Option<&Kept>,
        progress: &Progress,
    ) -> Result<Saturation, Stopped> {
        let contexts: Vec<Context> = contexts.collect();
        let empty = || Saturation {
            digest: Digest::new(index),
            private: index.contexts().map(|_| Private::default()).collect(),
            published: index.contexts().map(|_| Published::default()).collect(),
        };
        let agenda = || Agenda::new(index, &contexts);
        let (agenda, empty) = if contexts.len() < agenda::MANY {
            (agenda(), empty())
        } else {
            rayon::join(agenda, empty)
        };
        rounds::Rounds::new(index, empty, agenda, kept).run(progress)
    }

    /// The subsumers of `context`, in the order derived.
    pub fn atoms(&self, context: Context) -> &[Atom] {
        &self.private[context.index()].atoms
    }

    /// The same, taken out of the saturation.
    pub fn take_atoms(&mut self, context: Context) -> Box<[Atom]> {
        std::mem::take(&mut self.private[context.index()].atoms)
    }

    pub fn holds(&self, context: Context, atom: Atom) -> bool {
        // Without an early exit inside a chunk, the comparisons are vectorised.
        let has_atom = |chunk: &[Atom]| {
            chunk
                .iter()
                .fold(false, |found, &own| found | (own == atom))
        };
        self.atoms(context).chunks(32).any(has_atom)
    }

    pub fn published(&self, context: Context) -> &Published {
        &self.published[context.index()]
    }

    /// Whether `context` derives `atom` if it does not apply `axiom` itself. What its successors
    /// have derived with that axiom still counts.
    pub fn holds_without(
        &self,
        index: &Index,
        context: Context,
        atom: Atom,
        axiom: AxiomId,
        scratch: &mut Scratch,
    ) -> bool {
        let recorder = &mut Without(axiom);
        let visit = Visit::new(index, self, context, scratch, recorder);
        let is_unsatisfiable = visit.run(&Private::default(), &[]);
        is_unsatisfiable || scratch.derived.contains(atom)
    }

    /// Runs `context` again from nothing, and gives every way in which each conclusion is derived.
    pub fn replay(
        &self,
        index: &Index,
        context: Context,
        scratch: &mut Scratch,
    ) -> Vec<(Conclusion, Derivation)> {
        debug_assert_eq!(index.mode, Mode::Thorough);
        let mut log = Vec::new();
        Visit::new(index, self, context, scratch, &mut log).run(&Private::default(), &[]);
        log
    }
}
