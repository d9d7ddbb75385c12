//! What git knows: the files as they were at a revision, and the commit behind a line.
//!
//! The user's own `git` is run, never through a shell. A path or a revision is always passed as
//! data, so that none can be taken for an option or a pattern. Nothing in the repository is
//! written, and nothing is fetched.

mod blame;
mod git;
mod revision;
#[cfg(test)]
mod tests;

pub use self::blame::{Authorship, blame};
pub use self::git::{GitError, Repository};
pub use self::revision::Revision;
