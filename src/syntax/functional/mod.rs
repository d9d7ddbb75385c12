//! OWL 2 functional syntax.

mod lexer;
mod reader;
mod writer;

pub use reader::read;
pub use writer::Writer;
