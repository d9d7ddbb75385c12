//! The commands and `.kb` examples in the manual work as printed.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The text between two fences, and the page that it is on.
struct FencedBlock {
    page: PathBuf,
    text: String,
}

fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(ROOT).join(folder).read_dir().unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn blocks(language: &str) -> Vec<FencedBlock> {
    let mut pages = files_in("docs");
    pages.push(Path::new(ROOT).join("README.md"));

    let fence = format!("```{language}\n");
    let mut blocks = Vec::new();
    for page in pages {
        for rest in fs::read_to_string(&page).unwrap().split(&fence).skip(1) {
            let (text, _) = rest.split_once("```").expect("a closing fence");
            blocks.push(FencedBlock {
                page: page.clone(),
                text: text.into(),
            });
        }
    }
    blocks
}

/// A folder where examples may write. The samples are in it, and in `sample-kbs` below it.
fn scratch() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let below = folder.path().join("sample-kbs");
    fs::create_dir(&below).unwrap();
    for sample in files_in("sample-kbs") {
        // A sample with a folder of its own is asked for as `sample:NAME`.
        if sample.is_dir() {
            continue;
        }
        let name = sample.file_name().unwrap();
        fs::copy(&sample, folder.path().join(name)).unwrap();
        fs::copy(&sample, below.join(name)).unwrap();
    }
    folder
}

/// The exit status, and what a terminal would show: the warnings and then the result.
fn run(folder: &TempDir, line: &str) -> (i32, String) {
    let output = assert_cmd::cargo_bin_cmd!("elucid")
        .current_dir(folder)
        .args(shell_words::split(line).unwrap())
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    (output.status.code().unwrap(), printed)
}

/// The first stretch of `shown` that is not in `printed`, in its turn. `…` stands for any lines.
fn first_missing<'a>(shown: &'a str, printed: &str) -> Option<&'a str> {
    let mut rest = printed;
    for stretch in shown.split('…').map(str::trim) {
        match rest.split_once(stretch) {
            Some((_, after)) => rest = after,
            None => return Some(stretch),
        }
    }
    None
}

#[test]
fn commands_run_and_print_what_is_shown() {
    let blocks = blocks("console");
    assert!(blocks.len() > 10);
    for FencedBlock { page, text } in blocks {
        let folder = scratch();
        let transcript = format!("\n{text}").replace("\\\n", "");
        for example in transcript.split("\n$ elucid ").skip(1) {
            let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
            let (status, printed) = run(&folder, line);

            let context = format!("{}: elucid {line}\n{printed}", page.display());
            assert!(status < 2 || shown.starts_with("error"), "{context}");
            if let Some(stretch) = first_missing(shown, &printed) {
                panic!("{context}\ndoes not show\n{stretch}");
            }
        }
    }
}

#[test]
fn examples_of_the_language_load_without_a_warning() {
    let blocks = blocks("kb");
    assert!(blocks.len() > 5);
    for FencedBlock { page, text } in blocks {
        let folder = scratch();
        fs::write(folder.path().join("example.kb"), &text).unwrap();
        let (_, report) = run(&folder, "check example.kb --format json");
        assert!(
            report.contains("\"warnings\":[]"),
            "{}:\n{text}\n{report}",
            page.display()
        );
    }
}
