//! OWL 2 functional syntax.

mod lexer;
mod reader;

pub use reader::read;
