//! What is known of the elements that have some set of atoms.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::kb::id_type;
use crate::reason::horn::index::{Atom, ExistentialId, Universal};

id_type! {
    /// A [`Context`] of a saturation.
    ContextId
}

/// The consequences of one conjunction of atoms, its *core*: Kazakov's M in M ⊑ A.
///
/// The lists only grow, so a reader remembers how far it has got in each.
#[derive(Clone, Default)]
pub struct Context {
    /// Sorted, and without Thing.
    pub core: Arc<[Atom]>,
    /// In the order derived.
    pub atoms: Vec<Atom>,
    /// Atoms that other contexts have sent since the last visit. Only an individual gets any.
    pub(super) inbox: Vec<Atom>,
    /// All that have ever been in the inbox.
    pub(super) received: FxHashSet<Atom>,
    /// The positions of the conjunctions whose rarest conjunct is derived, but not all the others.
    pub(super) waiting: Vec<u32>,
    pub(super) universals: Vec<Universal>,
    pub(super) successors: Vec<Successor>,
    /// The positions of the `max` restrictions that hold.
    pub(super) maximums: Vec<u32>,
    /// The positions of the unions that hold.
    pub(super) unions: Vec<u32>,
    /// The atoms that hold of one element only: nominals and single values.
    pub(super) identities: Vec<Atom>,
    /// The contexts whose atoms all hold here too.
    pub(super) sources: Vec<ImpliedContext>,
    pub(super) has_loops: bool,
    pub is_unsatisfiable: bool,
    pub existence: Existence,
    /// More would follow about some individual if this context had an element.
    pub(super) bears_on_individuals: bool,
    /// The contexts that look into this one, and so are visited again when it changes.
    pub(super) readers: Vec<ContextId>,
}

/// Why every model has an element of a context, if that is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Existence {
    #[default]
    Unknown,
    /// It is the context of this nominal.
    Individual(Atom),
    /// It is the context of Thing, and no model is empty.
    Anything,
    /// A question supposes so.
    Supposed,
    /// An element of that context has it as its successor for the existential.
    Successor(ContextId, ExistentialId),
}

/// An existential that holds, and the context that its successor is in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Successor {
    pub existential: ExistentialId,
    /// None until it is first linked.
    pub target: Option<ContextId>,
    /// How many universals of this context were looked at in choosing the target.
    pub pushed: usize,
    /// How many universals of the target were looked at; None before the first look.
    pub pulled: Option<usize>,
    /// How many universals of this context a target that is an individual was told of; None before
    /// it was told anything.
    pub told: Option<usize>,
    /// A stronger existential has taken its place.
    pub is_superseded: bool,
}

/// A context that is implied by the atom `because`.
#[derive(Clone, Copy, Debug)]
pub(super) struct ImpliedContext {
    pub context: ContextId,
    pub because: Atom,
    /// How many of its atoms have been copied.
    pub copied: usize,
}

impl Context {
    pub fn holds(&self, atom: Atom) -> bool {
        // Without an early exit inside a chunk, the comparisons are vectorised.
        let has_atom = |chunk: &[Atom]| {
            chunk
                .iter()
                .fold(false, |found, &own| found | (own == atom))
        };
        self.atoms.chunks(32).any(has_atom)
    }

    pub fn exists(&self) -> bool {
        self.existence != Existence::Unknown
    }

    pub fn is_individual(&self) -> bool {
        matches!(self.existence, Existence::Individual(_))
    }

    /// The existentials whose place a stronger one has taken.
    pub fn superseded(&self) -> impl Iterator<Item = ExistentialId> {
        let superseded = self.successors.iter().filter(|own| own.is_superseded);
        superseded.map(|successor| successor.existential)
    }

    /// The existentials that are in force, each with its target.
    pub fn links(&self) -> impl Iterator<Item = (ExistentialId, ContextId)> {
        let in_force = self
            .successors
            .iter()
            .filter(|successor| !successor.is_superseded);
        in_force.filter_map(|successor| Some((successor.existential, successor.target?)))
    }
}
