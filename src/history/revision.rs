//! The files of a repository as they were at one commit.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::git::{GitError, Repository, path_from, run};
use crate::load::{Formerly, Overlay};
use crate::progress::Progress;

/// The modes of git's entries that are ordinary files.
const FILE_MODES: [&str; 2] = ["100644", "100755"];
const NO_ENTRY: &str = "000000";

/// A commit, told as the files in which the working tree differs from it.
///
/// What git does not keep is taken as it is now: ignored files, submodules, the targets of
/// symbolic links, and all that lies outside the repository.
#[derive(Debug)]
pub struct Revision {
    repository: Repository,
    differences: BTreeMap<PathBuf, Formerly>,
    /// The object that holds the content of each file that was present.
    blobs: BTreeMap<PathBuf, String>,
    /// Takes the files that are asked for. A repository may have large ones that never are.
    scratch: TempDir,
    progress: Progress,
}

impl Revision {
    /// `name` is anything that git takes for a commit.
    pub fn new(
        repository: Repository,
        name: &str,
        progress: &Progress,
    ) -> Result<Revision, GitError> {
        let commit = resolve(&repository, name, progress)?;
        let mut revision = Revision {
            repository,
            differences: BTreeMap::new(),
            blobs: BTreeMap::new(),
            scratch: tempfile::tempdir()?,
            progress: progress.clone(),
        };
        revision.add_untracked()?;
        revision.add_tracked(&commit)?;
        Ok(revision)
    }

    fn add_untracked(&mut self) -> Result<(), GitError> {
        let mut git = self.repository.git();
        git.args(["ls-files", "-z", "--others", "--exclude-standard"]);
        for path in fields(&run(&mut git, &self.progress)?) {
            self.differences
                .insert(self.absolute(path), Formerly::Absent);
        }
        Ok(())
    }

    /// Each change is `:old-mode new-mode old-object new-object status`, and then its path. A file
    /// that was only touched is among them, which does no harm.
    fn add_tracked(&mut self, commit: &str) -> Result<(), GitError> {
        let mut git = self.repository.git();
        git.args(["diff-index", "-z", "--raw", "--no-renames"])
            .args(["--ignore-submodules", commit, "--"]);
        let listing = run(&mut git, &self.progress)?;

        let mut fields = fields(&listing);
        while let Some((change, path)) = fields.next().zip(fields.next()) {
            let change = String::from_utf8_lossy(change);
            let words: Vec<&str> = change.trim_start_matches(':').split(' ').collect();
            let path = self.absolute(path);
            match words[..] {
                [NO_ENTRY, ..] => {
                    self.differences.insert(path, Formerly::Absent);
                }
                [mode, _, blob, ..] if FILE_MODES.contains(&mode) => {
                    self.blobs.insert(path.clone(), blob.into());
                    self.differences.insert(path, Formerly::Present);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn absolute(&self, path: &[u8]) -> PathBuf {
        self.repository.root().join(path_from(path))
    }
}

impl Overlay for Revision {
    fn differences(&self) -> &BTreeMap<PathBuf, Formerly> {
        &self.differences
    }

    fn extract(&self, path: &Path) -> io::Result<PathBuf> {
        let blob = self.blobs.get(path).ok_or(io::ErrorKind::NotFound)?;
        let copy = self.scratch.path().join(blob);
        if !copy.exists() {
            let partial = copy.with_extension("partial");
            let mut git = self.repository.git();
            git.args(["cat-file", "blob", blob])
                .stdout(File::create(&partial)?);
            run(&mut git, &self.progress).map_err(io::Error::other)?;
            std::fs::rename(partial, &copy)?;
        }
        Ok(copy)
    }
}

/// The id of the commit. Only this is handed on, so the name can never act as an option.
fn resolve(repository: &Repository, name: &str, progress: &Progress) -> Result<String, GitError> {
    let mut git = repository.git();
    git.args(["rev-parse", "--verify", "--end-of-options"])
        .arg(format!("{name}^{{commit}}"));
    let printed = match run(&mut git, progress) {
        Err(GitError::Failed(_)) => Vec::new(),
        other => other?,
    };

    let id = String::from_utf8_lossy(printed.trim_ascii()).into_owned();
    if id.is_empty() || !id.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return Err(GitError::UnknownRevision(name.into()));
    }
    Ok(id)
}

/// The parts of what git prints under `-z`.
fn fields(listing: &[u8]) -> impl Iterator<Item = &[u8]> {
    listing
        .split(|&byte| byte == 0)
        .filter(|field| !field.is_empty())
}
