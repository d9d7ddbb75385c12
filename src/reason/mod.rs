//! The reasoner. Axioms are compiled to rules over integers ([`index`]), which run to a fixed
//! point for classes ([`saturation`]) and for individuals over time ([`temporal`]). The same
//! rules, run with a recorder, give the graph of inferences behind an answer ([`trace`]).

pub mod branching;
mod clashes;
mod entailment;
mod goal;
mod graph;
pub mod index;
mod model;
pub mod saturation;
mod support;
mod taxonomy;
pub mod temporal;
mod trace;

pub use clashes::ClashGraph;
pub use entailment::Entailment;
pub use goal::Goal;
pub use graph::{Evidence, FactId, Inference, InferenceGraph, Wording};
pub use model::Model;
pub use support::{Shortfall, Use, shortfalls};
pub use taxonomy::Taxonomy;
