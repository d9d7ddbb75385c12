//! The canonical model: all that query answering sees of the reasoner.
//!
//! Forkel's thesis builds it in Definition 3.6, and for each time point in Definition 5.4:
//!
//! 1. The [`NamedPart`] has the individuals, in the classes and relations that are entailed.
//! 2. An element may call for an `r some B` that no named successor satisfies. Of those
//!    existentials, each that is minimal under structural subsumption (Definition 3.4) gets a fresh
//!    anonymous successor, with which this step is repeated.
//!
//! ```text
//! p Type has some Cancer                  p ──has──▶ ○ BreastCancer ──site──▶ ○ Breast
//! p Type has some BreastCancer
//! BreastCancer SubClassOf Cancer          `has some Cancer` is not minimal,
//! BreastCancer SubClassOf site some Breast       so it gets no successor of its own
//! ```
//!
//! The trees of anonymous elements may be infinite, but all that lies below an element follows
//! from its [`ElementKind`], and the [`AnonymousPart`] describes the finitely many kinds. An
//! anonymous element is there only at the times at which its named ancestor calls for it.
//!
//! A [`CanonicalModel`] is built for a [`Signature`], and tells nothing of other classes and
//! properties. The types here are plain data; those that read a calculus's results are defined
//! beside that calculus.

mod derivations;
mod minimality;
mod named;

pub use self::derivations::{
    Assertable, Call, Derivations, Implication, Inference, InferenceId, Node, NodeMeaning,
    Premises, Source,
};
pub use self::named::{DataValue, NamedEdge, NamedIndividual, NamedPart, TimedSuccessor};
pub use super::el::canonical::{AnonymousPart, CanonicalModel, Consequences, PropertyHierarchy};
use crate::kb::{AxiomId, ExprId, Name, RoleId, id_type};

/// The classes and properties that are to be read off a canonical model. Repeats do no harm.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub classes: Vec<ExprId>,
    pub properties: Vec<RoleId>,
    pub data_properties: Vec<Name>,
    /// For each of these, the properties of the [`ComplexInclusion`]s into it are wanted too.
    pub derived_properties: Vec<RoleId>,
    /// Whether every object property is wanted, listed or not.
    pub has_all_properties: bool,
}

id_type! {
    /// The anonymous elements that are made for one filler. They are in the same classes, and have
    /// the same tree below them.
    ElementKind
}

id_type! {
    /// What the edge to an anonymous element is labelled with. The edge is in each property that
    /// its label [implies](AnonymousPart::implies).
    EdgeLabel
}

/// An existential `r some B` that an element calls for, as the successor that would be made for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Successor {
    pub label: EdgeLabel,
    pub kind: ElementKind,
}

/// An axiom that puts pairs into a property from a path or from another time.
///
/// If an anonymous element takes part in one, the model is no tree, and the thesis defines no
/// minimal one.
#[derive(Clone, Copy, Debug)]
pub struct ComplexInclusion {
    pub left: LeftSide,
    pub axiom: AxiomId,
}

/// What a [`ComplexInclusion`] takes its pairs from.
#[derive(Clone, Copy, Debug)]
pub enum LeftSide {
    /// Two properties that follow each other in a chain. A longer chain has one for each joint.
    Chain { first: RoleId, second: RoleId },
    /// A property under `past`, `future` or `ever`. The bounded operators need two occurrences
    /// of a pair, and an anonymous element is made at one time only.
    Temporal(RoleId),
}
