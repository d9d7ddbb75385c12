//! The functional-style syntax of OWL 2, read and written.
//!
//! ```text
//! Prefix(:=<http://example.org/>)
//! Ontology(
//!   SubClassOf(:Valve ObjectSomeValuesFrom(:part-of :Heart))
//! )
//! ```
//!
//! `lexer` cuts the text up and `parser` makes flat `tokens` of it, a batch at a time. While the
//! next batch is parsed, `reader` interns the names of the last and hands the `arguments` of each
//! statement to [`owl::statement`](super::owl::statement). Batches are taken in order, so ids do not depend on
//! threads. Each axiom keeps the span of its text, by which a patch can cut it out.

mod arguments;
mod lexer;
mod parser;
mod reader;
#[cfg(test)]
mod tests;
mod tokens;
mod writer;

pub use reader::{read, read_fragment};
pub use writer::{write_axiom, write_document};
