//! From OWL terms to axioms, labels and imports: the step that all OWL readers share.
//!
//! A reader only has to spell its input as [`Term`](crate::kb::Term)s, which mirror the functional
//! syntax of OWL 2, and hand each top-level one to [`statement`]. What becomes of it:
//!
//! | Statement | Result | Where |
//! |---|---|---|
//! | `SubClassOf(A ObjectSomeValuesFrom(r B))` | the axiom `A SubClassOf r some B` | `lower` |
//! | `DLSafeRule(Body(…) Head(…))` | the term, as `Axiom::Unsupported` | `check` |
//! | `SubClassOf(A)` | an error at its place in the file | `check` |
//! | `SubClassOf(Annotation(:diamond "rigid") A B)` | an axiom with a temporal operator | `quelk` |
//! | `AnnotationAssertion(rdfs:label A "a")` | a label of `A` | `annotations` |
//!
//! So a logical axiom that gets here is never dropped: it is kept, or it stops the load. Malformed
//! metadata is only a warning. Names need no declaration: each is what its place makes it.

mod annotations;
mod check;
mod curies;
mod entities;
mod labelling;
mod lower;
pub mod quelk;
mod statements;

pub use annotations::{AnnotationValue, Assertion, OwnedValue, Words, note, note_sub_property};
pub use curies::Curies;
pub use entities::{
    ENTITIES, ObjectOrData, built_in_facet, declared_kind, facet_word, is_built_in_datatype,
    is_datatype, key_lists, names_a,
};
pub use labelling::{LabelPreferences, Labelling};
pub use statements::{OwlStatement, axiom, has_axiom, keyword, split_annotations, statement};
