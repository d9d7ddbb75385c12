//! Runs `git`, and stops it when asked to.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

use crate::memory;
use crate::progress::{Progress, Stopped};

/// How often a running `git` is looked at.
const POLL: Duration = Duration::from_millis(2);

/// Why git gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GitError {
    #[error("cannot run git: {0}")]
    NotRun(String),
    #[error("{0} is not in a git repository")]
    NoRepository(String),
    #[error("the repository has no revision `{0}`")]
    UnknownRevision(String),
    #[error("{0} is compressed, so git knows nothing of its lines")]
    Compressed(String),
    /// With the first line of its complaint.
    #[error("git failed: {0}")]
    Failed(String),
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl From<io::Error> for GitError {
    fn from(error: io::Error) -> GitError {
        GitError::NotRun(error.to_string())
    }
}

/// A working tree of git.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repository {
    /// Absolute and free of links.
    root: PathBuf,
}

impl Repository {
    /// The one that the file or folder at `path` is in.
    pub fn containing(path: &Path, progress: &Progress) -> Result<Repository, GitError> {
        let outside = || GitError::NoRepository(path.display().to_string());
        let real = path.canonicalize().map_err(|_| outside())?;
        let folder = real.ancestors().find(|above| above.is_dir());

        let mut command = git_in(folder.ok_or_else(outside)?);
        let printed = match run(command.args(["rev-parse", "--show-toplevel"]), progress) {
            // Git also refuses a repository that belongs to somebody else, and says how to go on.
            Err(GitError::Failed(why)) if why.contains("not a git repository") => Err(outside()),
            other => other,
        }?;
        let root = path_from(printed.strip_suffix(b"\n").unwrap_or(&printed));
        Ok(Repository {
            root: root.canonicalize().map_err(|_| outside())?,
        })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The way from the root to the file at `path`, if it lies below it.
    pub fn relative(&self, path: &Path) -> Option<PathBuf> {
        let real = path.canonicalize().ok()?;
        Some(real.strip_prefix(&self.root).ok()?.into())
    }

    pub(super) fn git(&self) -> Command {
        git_in(&self.root)
    }
}

fn git_in(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command
        .current_dir(folder)
        .args(["--literal-pathspecs", "--no-optional-locks"])
        // Merely opening a file must not start the program that a repository names here.
        .args(["-c", "core.fsmonitor=false"])
        .env("GIT_NO_LAZY_FETCH", "1")
        .env("LC_ALL", "C")
        // A hook sets these, relative to another folder than ours.
        .env_remove("GIT_DIR")
        .env_remove("GIT_WORK_TREE")
        .env_remove("GIT_INDEX_FILE")
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// What `command` prints, unless that is redirected.
pub(super) fn run(command: &mut Command, progress: &Progress) -> Result<Vec<u8>, GitError> {
    let mut child = command.spawn()?;
    let stdout = child.stdout.take();
    let stderr = child.stderr.take();
    // A full pipe would make it wait for ever.
    let printed = memory::spawn(move || drain(stdout));
    let complaint = memory::spawn(move || drain(stderr));

    if wait(&mut child, progress)?.success() {
        return Ok(printed.join().expect("reading a pipe does not panic")?);
    }
    let complaint = complaint.join().expect("reading a pipe does not panic")?;
    let complaint = String::from_utf8_lossy(&complaint);
    let first_line = complaint.lines().next().unwrap_or_default();
    Err(GitError::Failed(
        first_line.trim_start_matches("fatal: ").into(),
    ))
}

fn drain(pipe: Option<impl Read>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if let Some(mut pipe) = pipe {
        pipe.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn wait(child: &mut Child, progress: &Progress) -> Result<ExitStatus, GitError> {
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        if let Err(stopped) = progress.check() {
            // It may have ended by itself meanwhile.
            _ = child.kill();
            child.wait()?;
            return Err(stopped.into());
        }
        thread::sleep(POLL);
    }
}

/// A path as git prints it, unquoted.
#[cfg(unix)]
pub(super) fn path_from(bytes: &[u8]) -> PathBuf {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    OsStr::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub(super) fn path_from(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
