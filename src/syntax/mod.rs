//! Text to axioms and back: one reader or writer per format, rendering, and name lookup.
//! Nothing here touches the file system.

mod bare;
mod format;
pub mod functional;
pub mod language;
mod lookup;
pub mod obo;
pub mod owl;
mod prefixes;
mod reading;
mod render;
#[cfg(test)]
mod testing;
mod text;
mod write;

pub use format::Format;
pub use lookup::{Lookup, Written};
pub use reading::{Flaw, Import, MAX_DEPTH, Reading, Span};
pub use render::{NameStyle, Notation, Renderer, Style};
pub use text::{Piece, PieceKind, Text, printable};
pub use write::{Syntax, Unwritable, write};
