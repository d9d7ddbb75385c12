//! OWL 2 Manchester syntax.

mod expressions;
mod frames;
mod lexer;
#[cfg(test)]
mod tests;

pub use frames::{Header, read, read_header};
pub use lexer::opens;
