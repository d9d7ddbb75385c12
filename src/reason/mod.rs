//! The reasoner: what follows from a [`Theory`], and on what evidence.
//!
//! Each logic has a [`Calculus`] in a folder of its own, and `for_theory` beside that trait picks one.
//! Code above this folder asks that interface and never which calculus answers.
//!
//! | Folder | Logic | Source |
//! |---|---|---|
//! | [`el`] | EL+, with individuals in linear time | Kazakov, Krötzsch and Simančík, *The Incredible ELK*; Borgwardt, Forkel and Kovtunova, *Finding New Diamonds* |
//! | [`horn`] | Horn-SRIQ and OWL 2 EL, wherever a module is not EL | Kazakov, *Consequence-driven reasoning for Horn SHIQ ontologies* |
//! | [`branching`] | Acyclic definitions with `EX`, `EF` and `AG` | Gutiérrez-Basulto and others, on EL with branching time |
//!
//! Every calculus is sound. Where it may miss something it names a [`Gap`], and
//! [`completeness`] turns the gaps into the caveats of an answer. Queries are answered over the
//! [`canonical`] model.

pub mod branching;
mod calculus;
pub mod canonical;
mod clashes;
pub mod completeness;
pub mod el;
mod evidence;
mod horn;
mod taxonomy;
mod theory;

pub use calculus::{Calculus, Consistency, EvidenceWithKb, Logic, Pruning, RedundantAxiom, Topic};
pub use clashes::ClashGraph;
pub use completeness::{Caveat, Gap, Limitation, Usage};
pub use evidence::{
    BlackBox, Evidence, FactId, Inference, InferenceGraph, SharedInferences, Wording,
};
pub use taxonomy::{Placement, Taxonomy};
pub use theory::Theory;
