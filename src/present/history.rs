//! What git knows, in words.

use crate::debugger::NoBaseline;
use crate::history::{Authorship, GitError};
use crate::load::Diagnostic;
use crate::syntax::printable;

/// As many digits of a commit's id as forges show.
const ID_DIGITS: usize = 7;

/// `2023-05-06 3f2a1b9 Ann Editor: Join the two`
pub fn authorship(authorship: &Authorship) -> String {
    let Authorship::Committed(commit) = authorship else {
        return "not committed yet".into();
    };
    let id: String = commit.id.chars().take(ID_DIGITS).collect();
    let words = format!("{} {id} {}: {}", commit.date, commit.author, commit.summary);
    printable(&words).into_owned()
}

impl From<GitError> for Diagnostic {
    fn from(error: GitError) -> Diagnostic {
        let diagnostic = Diagnostic::error(error.to_string());
        match error {
            GitError::NotRun(_) => diagnostic.hint("install git, and put it on the PATH"),
            GitError::UnknownRevision(_) => {
                diagnostic.hint("a clone made for CI often has only one commit; fetch the others")
            }
            _ => diagnostic,
        }
    }
}

/// Why the files cannot be had as they were at `revision`.
pub fn no_baseline(why: NoBaseline, revision: &str) -> Diagnostic {
    match why {
        NoBaseline::Git(error) => error.into(),
        NoBaseline::Refused(refusal) => {
            let fault = Diagnostic::from(refusal).summary();
            Diagnostic::error(format!("the files at {revision} cannot be loaded: {fault}"))
        }
    }
}
