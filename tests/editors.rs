//! What an editor puts in CI: `check` against a revision and for a forge, `diff`, `--blame`, `reduce`.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::{folder, run};
use serde_json::json;

fn commit(folder: impl AsRef<Path>, summary: &str) {
    let date = "--date=2024-02-03T12:00:00Z";
    for arguments in [
        &["init"][..],
        &["add", "."],
        &["commit", date, "-m", summary],
    ] {
        let output = Command::new("git")
            .current_dir(&folder)
            .args(["-c", "user.name=editor", "-c", "user.email="])
            .args(["-c", "commit.gpgsign=false"])
            .args(arguments)
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE")
            .output();
        assert!(output.expect("these tests need git").status.success());
    }
}

fn append(path: &Path, text: &str) {
    fs::write(path, fs::read_to_string(path).unwrap() + text).unwrap();
}

const BROKEN: &str = "X DisjointWith Y\nOld SubClassOf X and Y\nA SubClassOf X\n";

#[test]
fn only_what_is_new_fails() {
    let files = folder(&[(
        "a.kb",
        &format!("{BROKEN}B SubClassOf X or Y\nImport: \"no.kb\"\n"),
    )]);
    commit(&files, "Start");
    let path = files.path().join("a.kb");
    fs::write(
        &path,
        format!("# moved down\n{}", fs::read_to_string(&path).unwrap()),
    )
    .unwrap();

    let passed = run(&files, "check a.kb --since HEAD --strict");
    assert_eq!(passed.status, 0, "{}", passed.out);
    assert!(passed.out.contains("still there: 1 unsatisfiable class"));

    append(&path, "C SubClassOf X or A\n");
    assert_eq!(run(&files, "check a.kb --since HEAD").status, 0);
    assert_eq!(
        run(&files, "check a.kb --since HEAD --fail-on incomplete").status,
        1
    );

    // It has no clash of its own, and is new all the same.
    append(&path, "Late SubClassOf Old\n");
    let failed = run(&files, "check a.kb --since HEAD --format json");
    assert_eq!(failed.status, 1);
    let report = failed.json();
    assert_eq!(report["unsatisfiable"], json!(["Late", "Old"]));
    assert_eq!(report["new"]["roots"], json!(["Late"]));
    assert_eq!(report["suspects"][0]["axiom"]["line"], 8);
}

#[test]
fn a_revision_has_its_own_imports_and_tables() {
    let files = folder(&[
        (
            "a.kb",
            "Import: \"old.kb\"\nA SubClassOf B\nFrom \"t.csv\": {id} Type A\n",
        ),
        ("old.kb", "B SubClassOf C\n"),
        ("t.csv", "id\np1\n"),
    ]);
    commit(&files, "Start");
    assert_eq!(run(&files, "diff a.kb --since HEAD").status, 0);

    let path = |name| files.path().join(name);
    let edited = fs::read_to_string(path("a.kb"))
        .unwrap()
        .replace("old", "new");
    fs::write(path("a.kb"), edited).unwrap();
    fs::remove_file(path("old.kb")).unwrap();
    fs::write(path("new.kb"), "B SubClassOf D\n").unwrap();
    append(&path("t.csv"), "p2\n");

    let report = run(&files, "diff a.kb --since HEAD --format json").json();
    assert_eq!(
        report["removed"],
        json!([{"text": "B SubClassOf C", "file": "old.kb", "line": 1}])
    );
    assert_eq!(report["added"].as_array().unwrap().len(), 2);
    assert_eq!(
        report["lost_in_all"]["moves"],
        json!([{"superclass": "C", "classes": 2}])
    );
}

#[test]
fn a_file_that_was_absent_or_unreadable_has_only_new_problems() {
    let files = folder(&[("bad.kb", "A SubClassOf\n")]);
    commit(&files, "Start");
    for name in ["bad.kb", "new.kb"] {
        fs::write(files.path().join(name), BROKEN).unwrap();
        assert_eq!(run(&files, &format!("check {name} --since HEAD")).status, 1);
    }
    let refused = run(&files, "diff bad.kb --since HEAD");
    assert!(refused.status == 2 && refused.err.contains("at HEAD cannot be loaded"));
    let unknown = run(&files, "check new.kb --since=--all");
    assert!(unknown.status == 2 && unknown.err.contains("no revision `--all`"));
}

#[test]
fn blame_names_the_commit_and_does_without_one() {
    let files = folder(&[("a.kb", BROKEN)]);
    let line = "explain a.kb --axiom 'A SubClassOf X' --blame";
    let outside = run(&files, line);
    assert!(outside.status == 0 && outside.err.contains("not in a git repository"));

    commit(&files, "Paint it \x1b[31mred");
    let told = run(&files, line).out;
    assert!(
        told.contains("a.kb:3, 2024-02-03 ") && !told.contains('\x1b'),
        "{told}"
    );
    let report = run(&files, "check a.kb --blame --format json").json();
    assert_eq!(report["suspects"][0]["axiom"]["blame"]["author"], "editor");
}

#[test]
fn a_forge_gets_each_finding_on_its_line_from_the_root() {
    let files = folder(&[]);
    let inner = files.path().join("src, 100%");
    fs::create_dir(&inner).unwrap();
    let source = format!(
        "{BROKEN}Old Label \"two\\n::stop-commands::lines\"\nClass: T:1\nA SubClassOf T:2\n"
    );
    fs::write(inner.join("a.kb"), source).unwrap();
    commit(&files, "Start");

    let out = run(&inner, "check a.kb --format github").out;
    let starts: Vec<&str> = out
        .lines()
        .map(|line| line.split(",title").next().unwrap())
        .collect();
    let expected = [
        "::error file=src%2C 100%25/a.kb,line=2",
        "::warning file=src%2C 100%25/a.kb,line=6",
        "Failed: 1 unsatisfiable class",
    ];
    assert_eq!(starts, expected);

    let log = run(&inner, "check a.kb --format sarif --fail-on references").json();
    let result = &log["runs"][0]["results"][1];
    assert_eq!(
        (&result["ruleId"], &result["level"]),
        (&json!("reference"), &json!("error"))
    );
    let place =
        json!({"artifactLocation": {"uri": "src%2C%20100%25/a.kb"}, "region": {"startLine": 6}});
    assert_eq!(result["locations"][0]["physicalLocation"], place);
}

#[test]
fn the_report_fits_a_screen_unless_all_is_asked_for() {
    let mut source = String::from("X DisjointWith Y\nClass: T:0\n");
    for number in 1..40 {
        source += &format!("U{number} SubClassOf X and Y\nV{number} SubClassOf X or T:{number}\n");
        source += &format!("E{number} EquivalentTo F{number}\nImport: \"no{number}.kb\"\n");
    }
    let files = folder(&[("a.kb", &source)]);

    let short = run(&files, "check a.kb").out;
    assert!(short.lines().count() < 24, "{short}");
    assert!(short.contains("39 broken references") && short.ends_with("--all lists the rest.\n"));
    let whole = run(&files, "check a.kb --all").out;
    assert!(whole.contains("T:39 is not defined") && !whole.contains("--all"));
}

#[test]
fn reduce_leaves_imports_alone_and_changes_no_entailment() {
    let own = "Import: \"b.kb\"\nA SubClassOf B\nA SubClassOf C  # spare\n";
    let files = folder(&[
        ("a.kb", own),
        ("before.kb", own),
        ("b.kb", "B SubClassOf C\nC SubClassOf D\nB SubClassOf D\n"),
    ]);
    let report = run(&files, "reduce a.kb --format json").json();
    assert_eq!(report["axioms"].as_array().unwrap().len(), 1);
    assert_eq!(report["axioms"][0]["because"][1]["text"], "B SubClassOf C");
    assert_eq!(run(&files, "check a.kb").status, 0);
    assert_eq!(run(&files, "check a.kb --fail-on redundant").status, 1);
    assert!(
        run(&files, "reduce a.kb --patch")
            .out
            .contains("\n-A SubClassOf C")
    );

    assert_eq!(run(&files, "reduce a.kb --in-place").out, "Changed a.kb\n");
    assert_eq!(run(&files, "check a.kb --fail-on redundant").status, 0);
    let same = run(&files, "diff before.kb a.kb");
    assert!(same.status == 0 && same.out.contains("1 axiom removed"));
}
