//! A git repository in a temporary folder.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use super::unwatched;
use crate::debugger::Debugger;
use crate::load::{Input, Options};

pub struct TestRepository {
    folder: TempDir,
}

impl TestRepository {
    pub fn new() -> TestRepository {
        let repository = TestRepository {
            folder: tempfile::tempdir().unwrap(),
        };
        repository.git(&["init", "--quiet"]);
        repository
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Commits all files, as authored at the ISO 8601 `time`.
    pub fn commit(&self, summary: &str, time: &str) {
        self.git(&["add", "--all"]);
        self.git(&["commit", "--quiet", "--message", summary, "--date", time]);
    }

    pub fn open(&self, name: &str) -> Debugger {
        let inputs = [Input::Path(self.path(name))];
        Debugger::open(&inputs, &Options::default(), &unwatched()).unwrap()
    }

    fn git(&self, arguments: &[&str]) {
        let status = Command::new("git")
            .current_dir(self.folder.path())
            .args(["-c", "user.name=editor", "-c", "user.email="])
            .args(["-c", "commit.gpgsign=false"])
            .args(arguments)
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE")
            .status();
        assert!(status.expect("these tests need git").success());
    }
}
