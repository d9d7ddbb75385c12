//! Where axioms come from.

use std::ops::Range;
use std::path::PathBuf;

use super::arena::id_type;

id_type! {
    /// A position in [`Kb::files`](super::Kb::files).
    FileId
}

/// A file that axioms came from.
#[derive(Clone, Debug)]
pub struct File {
    /// As the user would write it.
    pub name: String,
    /// None for standard input, a built-in sample or the prompt.
    pub path: Option<PathBuf>,
}

/// One place where an axiom is stated. An axiom that is stated twice has two.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub file: FileId,
    /// Counted from 1; 0 when the format cannot tell.
    pub line: u32,
    /// The statement's bytes in the decoded text; empty when it cannot be cut out alone.
    pub span: Range<u32>,
}
