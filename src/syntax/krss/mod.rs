//! KRSS, the Lisp syntax of description logics, as the CEL reasoner reads it.

mod forms;
mod reader;
#[cfg(test)]
mod tests;

pub use reader::{opens, read};
