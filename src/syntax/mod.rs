//! Text to axioms and back: one reader or writer per format, rendering, and name lookup.
//!
//! [`Format::detect`] tells what a text is, and [`Readers`] hands it to its reader in a
//! [`Reading`]. The readers of OWL's syntaxes and of OBO all build terms of functional syntax, and
//! `owl` turns those into axioms, so that a construct means the same in each.
//!
//! Nothing here touches the file system. No text makes a reader panic or recurse beyond
//! [`MAX_DEPTH`]: what is wrong with it becomes a [`Flaw`] at its place. Logical content that a
//! reader passes over is also counted as an [`Omission`](crate::kb::Omission), so that no answer claims to be complete.

mod bare;
pub mod blanks;
pub mod conflict;
mod flaw;
mod format;
pub mod functional;
mod krss;
pub mod language;
mod lines;
mod lookup;
mod manchester;
mod obo;
mod obographs;
pub mod owl;
pub mod pipeline;
mod prefixes;
mod rdf;
mod readers;
mod reading;
mod render;
pub mod rf2;
#[cfg(test)]
pub mod testing;
mod text;
mod vocabulary;
mod write;
pub mod xml;

pub use flaw::{Flaw, nearest_hint};
pub use format::Format;
pub use lookup::{Lookup, WrittenName};
pub use readers::{Readers, Remainder};
pub use reading::{Import, MAX_DEPTH, Reading, Span};
pub use render::{NameStyle, Notation, Renderer, Style};
pub use text::{Piece, PieceKind, Text, is_unprintable, printable};
pub use write::{Syntax, Unwritable, write};
