//! Runs the program on files in a folder of their own.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

/// What one run of the program left behind.
pub struct Finished {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Finished {
    pub fn json(&self) -> Value {
        assert_eq!(self.out.lines().count(), 1, "{}{}", self.out, self.err);
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// Runs `elucid` in `folder`, with `line` split as a shell would.
pub fn run(folder: impl AsRef<Path>, line: &str) -> Finished {
    let output = assert_cmd::cargo_bin_cmd!("elucid")
        .current_dir(&folder)
        .args(shell_words::split(line).unwrap())
        .output()
        .unwrap();
    Finished {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}
