//! The time and the memory of a whole run of the program.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::NamedTempFile;

const ELUCID: &str = env!("CARGO_BIN_EXE_elucid");
const GNU_TIME: &str = "/usr/bin/time";
const RUNS: usize = 3;

/// Prints and gives the median seconds of `command`. Its peak memory is printed too, where GNU
/// time is installed.
pub fn measure(what: &str, command: &str, files: &[&Path], flags: &[&str]) -> f64 {
    let peak_file = NamedTempFile::new().expect("a scratch file");
    let mut process = elucid(peak_file.path());
    process
        .args([command, "--quiet"])
        .args(files)
        .args(flags)
        .stdout(Stdio::null());

    let mut times = Vec::new();
    for _ in 0..RUNS {
        let start = Instant::now();
        let status = process.status().expect("elucid starts");
        times.push(start.elapsed());
        // Status 1 is that of a difference, and 3 that of a search that runs to its limit.
        assert!(
            matches!(status.code(), Some(0 | 1 | 3)),
            "{what} ended with {status}"
        );
    }
    times.sort_unstable();
    let median = times[RUNS / 2];

    match kilobytes(peak_file.path()) {
        Some(peak) => println!("  {what}: {median:.2?}, {} MB", peak >> 10),
        None => println!("  {what}: {median:.2?}"),
    }
    median.as_secs_f64()
}

/// The program, under GNU time if there is one, which writes the peak memory to `peak_file`.
fn elucid(peak_file: &Path) -> Command {
    if !cfg!(target_os = "linux") || !Path::new(GNU_TIME).exists() {
        return Command::new(ELUCID);
    }
    let mut timed = Command::new(GNU_TIME);
    timed
        .args(["-q", "-f", "%M", "-o"])
        .arg(peak_file)
        .arg(ELUCID);
    timed
}

fn kilobytes(peak_file: &Path) -> Option<u64> {
    fs::read_to_string(peak_file).ok()?.trim().parse().ok()
}
