//! From files to one knowledge base: encodings, compression, formats and imports.

pub mod decode;
mod diagnostic;
mod files;
mod imports;
mod loader;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub use diagnostic::{Diagnostic, Severity};
pub use loader::load;

use crate::kb::{FileId, Kb};
use crate::syntax::Format;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Path(PathBuf),
    Stdin,
    Text { name: String, text: String },
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The format of the files named, where it should not be told from their content.
    pub format: Option<Format>,
    pub catalog: Option<PathBuf>,
}

/// What is known of a file beyond its axioms.
#[derive(Clone, Debug)]
pub struct Source {
    pub file: FileId,
    pub format: Format,
    /// Of the bytes as they were on disk, to tell whether the file has changed since.
    pub fingerprint: u64,
}

#[derive(Debug, Default)]
pub struct Loaded {
    pub kb: Kb,
    pub sources: Vec<Source>,
    pub warnings: Vec<Diagnostic>,
    pub missing_imports: Vec<String>,
}

pub fn fingerprint(bytes: &[u8]) -> u64 {
    std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, bytes)
}
