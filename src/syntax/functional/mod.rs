//! OWL 2 functional syntax.

mod lexer;
mod reader;
mod writer;

pub use reader::{read, read_fragment};
pub use writer::Writer;
