//! Imports go one way, and clap stays in the command line.

use std::fs;
use std::path::{Path, PathBuf};

/// Each layer may use those before it, except where it is listed as knowing nothing of them.
const LAYERS: [(&str, &[&str]); 20] = [
    ("memory", &[]),
    ("prefetch", &[]),
    ("progress", &[]),
    ("time", &[]),
    ("kb", &[]),
    ("lists", &[]),
    ("text_map", &[]),
    ("syntax", &[]),
    ("load", &[]),
    ("module", &["syntax", "load"]),
    ("reason", &["syntax", "load"]),
    ("explain", &["syntax", "load"]),
    ("query", &["load"]),
    ("criteria", &["load"]),
    (
        "history",
        &["module", "reason", "explain", "query", "criteria"],
    ),
    ("debugger", &[]),
    (
        "edit",
        &["module", "reason", "explain", "query", "criteria"],
    ),
    (
        "present",
        &["module", "reason", "explain", "query", "criteria"],
    ),
    ("cli", &["module", "reason", "explain", "query", "criteria"]),
    (
        "tui",
        &["module", "reason", "explain", "query", "criteria", "cli"],
    ),
];

/// What stands on top of all layers, or serves their tests.
const OUTSIDE: [&str; 6] = ["lib", "main", "api", "latency", "fuzzing", "testing"];

fn src() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// The name of the module that a file or a folder holds.
fn module(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// The Rust files at or below `path`, but for tests.
fn sources(path: &Path) -> Vec<PathBuf> {
    if matches!(module(path), "tests" | "testing") {
        Vec::new()
    } else if path.is_dir() {
        entries(path)
            .iter()
            .flat_map(|entry| sources(entry))
            .collect()
    } else if path.extension().is_some_and(|ending| ending == "rs") {
        vec![path.to_owned()]
    } else {
        Vec::new()
    }
}

/// The layers that `layer` must not use.
fn forbidden(layer: &str) -> Vec<&'static str> {
    let Some(height) = LAYERS.iter().position(|&(name, _)| name == layer) else {
        panic!("{layer} is in no layer");
    };
    let (_, unknown) = LAYERS[height];
    let above = LAYERS[height + 1..].iter().map(|&(name, _)| name);
    above.chain(unknown.iter().copied()).collect()
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let mut faults = Vec::new();
    for path in entries(&src()) {
        let layer = module(&path);
        if OUTSIDE.contains(&layer) {
            continue;
        }
        let forbidden = forbidden(layer);
        for file in sources(&path) {
            let text = fs::read_to_string(&file).unwrap();
            for other in &forbidden {
                if text.contains(&format!("crate::{other}::"))
                    || text.contains(&format!("crate::{other};"))
                {
                    faults.push(format!("{} uses {other}", file.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn only_the_command_line_names_clap() {
    let names_clap = |file: &PathBuf| {
        let text = fs::read_to_string(file).unwrap();
        text.contains("clap::") || text.contains("clap_")
    };
    let (inside, outside): (Vec<PathBuf>, Vec<PathBuf>) = sources(&src())
        .into_iter()
        .filter(names_clap)
        .partition(|file| file.starts_with(src().join("cli")));
    assert!(!inside.is_empty());
    assert!(outside.is_empty(), "{outside:#?}");
}

/// So that another back end, or another calculus, has one interface to meet.
#[test]
fn queries_see_the_reasoner_only_through_the_canonical_model() {
    let mut faults = sources(&src().join("query"));
    faults.push(src().join("debugger/queries.rs"));
    faults.push(src().join("debugger/matches.rs"));
    faults.retain(|file| {
        let text = fs::read_to_string(file).unwrap();
        text.replace("reason::canonical", "").contains("reason::")
    });
    assert!(faults.is_empty(), "{faults:#?}");
}
