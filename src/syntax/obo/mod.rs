//! OBO 1.2 and 1.4, by the format's standard mapping to OWL.

mod clause;
mod ids;
mod lines;
mod reader;
mod stanza;
#[cfg(test)]
mod tests;

pub use reader::read;
