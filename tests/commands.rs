//! The contract of the command line: exit statuses, machine output, and care for users' files.

mod common;

use std::fmt::Write;
use std::process::Command;
use std::{fs, io};

use common::{folder, run};
use serde_json::json;

/// `A SubClassOf D` has two justifications.
const DIAMOND: &str = "A SubClassOf B\nB SubClassOf D\nA SubClassOf C\nC SubClassOf D\n";

#[test]
fn bad_input_gets_a_clear_message_and_status_2() {
    let files = folder(&[
        ("a.kb", DIAMOND),
        ("empty.kb", ""),
        ("branching.kb", "Time: branching\nA SubClassOf EF B"),
        ("binary.owl", "\x7fELF\0\0\x01"),
        ("cut.ofn", "Ontology(\nSubClassOf(<a:a> "),
    ]);
    for (line, message) in [
        ("classify missing.obo", "cannot read missing.obo"),
        ("missing.obo", "cannot read missing.obo"),
        ("classify empty.kb", "is empty"),
        ("classify binary.owl", "binary file"),
        ("classify cut.ofn", "cut.ofn:2:1"),
        (
            "entails sample:medical --axiom 'Endocarditis SubClassOf HeartDesease'",
            "the nearest name is HeartDisease",
        ),
        ("module a.kb --term Z", "no entity is named `Z`"),
        ("clasify a.kb", "did you mean `elucid classify`"),
        ("a.kb", "needs a terminal"),
        ("explain a.kb", "required"),
        (
            "criteria branching.kb --text asthma",
            "criteria need linear time",
        ),
        ("timeline branching.kb", "choose one with `--class`"),
    ] {
        let finished = run(&files, line);
        assert_eq!(finished.status, 2, "{line}: {}", finished.err);
        assert_eq!(finished.out, "", "{line}");
        assert!(finished.err.contains(message), "{line}: {}", finished.err);
    }
}

#[test]
fn the_status_is_the_answer() {
    let files = folder(&[
        ("a.kb", DIAMOND),
        ("b.kb", "x Type A\nB DisjointWith C"),
        ("c.kb", "D SubClassOf B"),
        ("d.kb", "X SubClassOf Y or Z"),
    ]);
    for (line, status) in [
        ("entails a.kb --axiom 'A SubClassOf D'", 0),
        ("entails a.kb --axiom 'D SubClassOf A'", 1),
        ("explain a.kb --axiom 'A SubClassOf D' --limit 1", 0),
        ("explain a.kb --axiom 'D SubClassOf A'", 1),
        ("explain a.kb --axiom 'A SubClassOf D' --timeout 0", 3),
        ("why-not a.kb --axiom 'D SubClassOf A'", 1),
        ("classify a.kb b.kb", 1),
        ("timeline a.kb b.kb", 1),
        ("explain a.kb b.kb --inconsistency", 0),
        ("check a.kb c.kb d.kb", 0),
        (
            "check a.kb c.kb --equivalent-classes-allowed asserted-only",
            1,
        ),
        ("check a.kb d.kb --strict", 1),
        ("diff a.kb a.kb", 0),
        ("diff a.kb c.kb", 1),
    ] {
        assert_eq!(run(&files, line).status, status, "{line}");
    }
}

/// Beside [`DIAMOND`], it makes two classes equivalent and one unsatisfiable.
const MISTAKES: &str = "D SubClassOf B\nU SubClassOf Nothing";

#[test]
fn the_hierarchy_as_tsv_is_sorted() {
    let files = folder(&[("a.kb", DIAMOND), ("b.kb", MISTAKES)]);
    let table = run(&files, "classify a.kb b.kb --format tsv").out;
    assert_eq!(
        table,
        "eq\tB\tD\nsub\tA\tC\nsub\tC\tB\nsub\tC\tD\nunsat\tU\n"
    );
}

#[test]
fn justifications_and_repairs_are_positions_in_a_list_of_axioms() {
    let files = folder(&[("a.kb", DIAMOND)]);
    let question = "a.kb --axiom 'A SubClassOf D' --format json";

    let all = run(&files, &format!("explain {question}")).json();
    assert_eq!(all["entailed"], true);
    assert_eq!(all["complete"], true);
    assert_eq!(all["justifications"], json!([[0, 1], [2, 3]]));
    assert_eq!(
        all["axioms"][1],
        json!({"text": "B SubClassOf D", "file": "a.kb", "line": 2})
    );

    let first = run(&files, &format!("explain {question} --limit 1")).json();
    assert_eq!(first["complete"], false);

    let repaired = run(
        &files,
        &format!("repair {question} --keep 'A SubClassOf B and C'"),
    )
    .json();
    assert_eq!(repaired["repairs"], json!([[0, 1]]));
}

#[test]
fn what_all_justifications_share_is_exact_however_few_are_listed() {
    let mut text = String::from("Start SubClassOf L0\nL40 SubClassOf End\n");
    for layer in 0..40 {
        for side in ["Left", "Right"] {
            writeln!(text, "L{layer} SubClassOf {side}{layer}").unwrap();
            writeln!(text, "{side}{layer} SubClassOf L{}", layer + 1).unwrap();
        }
    }
    let files = folder(&[("a.kb", &text)]);
    let explain = "explain a.kb --axiom 'Start SubClassOf End'";

    let report = run(&files, &format!("{explain} --limit 2 --format json")).json();
    assert_eq!(report["necessary"], json!([0, 1]));
    let opening =
        "it no longer follows\n  Start SubClassOf L0  # a.kb:1\n  L40 SubClassOf End  # a.kb:2\n\n";
    assert!(run(&files, explain).out.contains(opening));

    let reverse = "explain a.kb --axiom 'End SubClassOf Start' --format json";
    assert_eq!(run(&files, reverse).json()["necessary"], json!([]));
}

#[test]
fn a_proof_is_sentences_for_people_and_axioms_for_programs() {
    let files = folder(&[("a.kb", "A SubClassOf B\nB SubClassOf partOf some C and D")]);
    let explain = "explain a.kb --axiom 'A SubClassOf partOf some C' --proof";
    let printed = |flags: &str| run(&files, &format!("{explain} {flags}"));

    for (flags, proof) in [
        (
            "--ascii",
            "  A is partOf some C\n  |-- it is a B  # a.kb:1\n  `-+ so it is partOf some C\n    `-- by B Sub",
        ),
        (
            "--format markdown",
            "- `A` is `partOf some C`\n  - it is a `B` (a.kb:1)\n  - so it is `partOf some C`\n    - by `B Sub",
        ),
        ("--format dot", "[label=\"A is partOf some C\"]"),
    ] {
        let out = printed(flags).out;
        assert!(out.contains(proof), "{out}");
    }
    assert_eq!(printed("--format dot").out.matches(" -> ").count(), 3);
    assert_eq!(
        printed("--format json").json()["proofs"][0],
        json!([
            {"depth": 0, "text": "A SubClassOf partOf some C"},
            {"depth": 1, "text": "by A SubClassOf B"},
            {"depth": 1, "text": "by B SubClassOf partOf some C and D"},
        ])
    );
}

#[test]
fn a_check_lists_roots_and_equivalences() {
    let files = folder(&[("a.kb", DIAMOND), ("b.kb", MISTAKES)]);
    let checked = run(&files, "check a.kb b.kb --format json").json();
    assert_eq!(checked["roots"], json!(["U"]));
    assert_eq!(checked["equivalences"], json!([["B", "D"]]));
    assert_eq!(checked["ignored"], json!([]));
}

#[test]
fn reports_keep_their_keys_in_order() {
    let files = folder(&[
        ("a.kb", DIAMOND),
        ("b.kb", "A SubClassOf B"),
        ("c.kb", "B SubClassOf A"),
    ]);
    for (line, report) in [
        (
            "entails a.kb --axiom 'A SubClassOf D'",
            r#"{"axiom":"A SubClassOf D","entailed":true,"caveats":[]}"#,
        ),
        (
            "module a.kb --term B",
            r#"{"axioms":[{"text":"B SubClassOf D","file":"a.kb","line":2}],"caveats":[]}"#,
        ),
        (
            "diff b.kb c.kb",
            concat!(
                r#"{"gained":[{"axiom":"B SubClassOf A","#,
                r#""axioms":[{"text":"B SubClassOf A","file":"c.kb","line":1}]}],"#,
                r#""lost":[{"axiom":"A SubClassOf B","#,
                r#""axioms":[{"text":"A SubClassOf B","file":"b.kb","line":1}]}],"#,
                r#""gained_in_all":{"subsumptions":1,"disjoint_pairs":0,"#,
                r#""moves":[{"superclass":"A","classes":1}]},"#,
                r#""lost_in_all":{"subsumptions":1,"disjoint_pairs":0,"#,
                r#""moves":[{"superclass":"B","classes":1}]},"#,
                r#""added":[{"text":"B SubClassOf A","file":"c.kb","line":1}],"#,
                r#""removed":[{"text":"A SubClassOf B","file":"b.kb","line":1}],"caveats":[]}"#,
            ),
        ),
    ] {
        let printed = run(&files, &format!("{line} --format json")).out;
        assert_eq!(printed.trim_end(), report);
    }
}

#[test]
fn a_timeline_has_dates_and_null_for_open_ends() {
    let files = folder(&[("t.kb", "Expanding: A\np Type A at 2019-03-04\np r q")]);
    let timeline = run(&files, "timeline t.kb --format json").json();
    assert_eq!(
        timeline["representatives"],
        json!(["2019-03-03", "2019-03-04", "2019-03-05"])
    );
    assert_eq!(
        timeline["facts"],
        json!([
            {"subject": "p", "class": "A", "intervals": [["2019-03-04", null]]},
            {"subject": "p", "property": "r", "object": "q", "intervals": [[null, null]]},
        ])
    );
}

#[test]
fn output_does_not_depend_on_the_number_of_threads() {
    let mut tangle = String::new();
    for n in 1..1500 {
        _ = writeln!(
            tangle,
            "C{n} EquivalentTo P{} and r some C{}",
            n / 3,
            n * 7 % 1500
        );
        _ = writeln!(tangle, "P{n} SubClassOf P{} and r some C{}", n / 2, n / 4);
    }
    let files = folder(&[("a.kb", &tangle)]);
    let one = run(&files, "classify a.kb --format tsv --threads 1").out;
    let four = run(&files, "classify a.kb --format tsv --threads 4").out;
    assert!(one.lines().count() > 3000);
    assert!(one == four, "the hierarchies differ");
}

#[test]
fn a_loaded_file_is_overwritten_only_on_request() {
    let files = folder(&[("a.kb", DIAMOND)]);
    let read = |name: &str| fs::read_to_string(files.path().join(name)).unwrap();
    assert_eq!(run(&files, "classify a.kb -o ./a.kb").status, 2);
    assert_eq!(
        run(&files, "explain a.kb --axiom 'A SubClassOf Z' -o out.txt").status,
        2
    );
    assert!(!files.path().join("out.txt").exists());

    let repair = "repair a.kb --axiom 'B SubClassOf D' --apply 1";
    let patch = run(&files, &format!("{repair} --patch")).out;
    assert!(patch.contains("\n-B SubClassOf D\n"));

    run(&files, &format!("{repair} --output b.kb"));
    assert_eq!(read("a.kb"), DIAMOND);
    assert_eq!(read("b.kb"), DIAMOND.replace("B SubClassOf D\n", ""));

    run(&files, &format!("{repair} --in-place"));
    assert_eq!(read("a.kb"), read("b.kb"));
}

#[test]
fn text_from_files_stays_text() {
    let files = folder(&[(
        "a.kb",
        "GO:1 Label \"\\u{1b}[2J`*\\\"x\"\nGO:1 SubClassOf Nothing\n'=cmd()' Type A",
    )]);
    for line in [
        "classify a.kb",
        "classify a.kb --format dot",
        "check a.kb",
        "explain a.kb --unsatisfiable all --proof",
        "explain a.kb --unsatisfiable all --format dot",
    ] {
        assert!(!run(&files, line).out.contains('\x1b'), "{line}");
    }
    for (line, escaped) in [
        ("classify a.kb --format dot", "*\\\"x"),
        ("explain a.kb --unsatisfiable all --format dot", "*\\\"x"),
        ("check a.kb --format markdown", "\\[2J\\`\\*"),
        ("timeline a.kb --format csv", "\n'=cmd(),A,"),
    ] {
        assert!(run(&files, line).out.contains(escaped), "{line}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let output = Command::new(env!("CARGO_BIN_EXE_elucid"))
        .args(["classify", "sample:medical"])
        .stdout(writer)
        .output()
        .unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

/// The commands that `--help` lists.
fn commands() -> Vec<String> {
    let help = run(".", "--help").out;
    let (list, _) = help.split_once("Arguments:\n").unwrap();
    list.lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

#[test]
fn every_command_has_an_example_that_runs() {
    let empty = folder(&[]);
    let commands = commands();
    assert!(commands.len() >= 14);
    for command in commands {
        let help = run(&empty, &format!("{command} --help")).out;
        let Some((_, examples)) = help.rsplit_once("Example:\n  elucid ") else {
            panic!("{command} has no example");
        };
        for example in examples.split("  elucid ") {
            let finished = run(&empty, example);
            assert!(finished.status < 2, "{example}: {}", finished.err);
            assert_ne!(finished.out, "", "{example}");
        }
    }
}

#[test]
fn an_unsatisfiable_property_fails_the_check_and_is_explained() {
    let files = folder(&[("a.kb", "p Domain A\np Domain B\nA DisjointWith B\n")]);
    let check = run(&files, "check a.kb --format json");
    assert_eq!(check.status, 1);
    assert_eq!(check.json()["unsatisfiable_properties"], json!(["p"]));

    let explained = run(&files, "explain a.kb --unsatisfiable all").out;
    assert!(explained.starts_with("Why is the property p unsatisfiable?"));
    assert!(explained.contains("A DisjointWith B"), "{explained}");
}

#[test]
fn why_not_names_a_definition_that_it_cannot_use() {
    let source = "Stool SubClassOf Seat\nTripod EquivalentTo leg min 3 Thing\n";
    let files = folder(&[("a.kb", source)]);
    let unused = run(&files, "why-not a.kb --axiom 'Stool SubClassOf Tripod'").out;
    assert!(
        unused.contains(": Tripod EquivalentTo leg min 3"),
        "{unused}"
    );
    assert!(unused.contains("a.kb:2") && !unused.contains("no definition"));

    let primitive = run(&files, "why-not a.kb --axiom 'Seat SubClassOf Stool'").out;
    assert!(primitive.contains("Stool has no definition"), "{primitive}");
}

#[test]
fn a_shared_label_is_shown_beside_the_id_and_reads_back() {
    let source = "X:1 Label \"it's #1|2\"\nY:1 Label \"it's #1|2\"\nA SubClassOf X:1 and Y:1\n";
    let files = folder(&[("a.kb", source)]);
    let asked = run(
        &files,
        "entails a.kb --axiom 'A SubClassOf X:1' --format json",
    )
    .json();
    let shown = asked["axiom"].as_str().unwrap();
    assert_eq!(shown, "A SubClassOf X:1 |it's #1¦2|");

    let again = format!("entails a.kb --axiom {}", shell_words::quote(shown));
    assert_eq!(run(&files, &again).status, 0);
}

#[test]
fn branching_time_says_what_it_has_no_method_for() {
    for (statement, message) in [
        (
            "A EquivalentTo B and EG (r some C)",
            "`EG` is outside the methods",
        ),
        ("AF A SubClassOf B", "`AF` is outside the methods"),
        ("A SubClassOf E(B U C)", "until is outside the methods"),
        ("A SubClassOf B until 'c d'", "until is outside the methods"),
        ("EG SubClassOf U and", "expected a name"),
        ("r some A SubClassOf B", "no method for general inclusions"),
    ] {
        let files = folder(&[("a.kb", &format!("Time: branching\n{statement}\n"))]);
        let refusal = run(&files, "classify a.kb").err;
        assert!(refusal.contains(message), "{refusal}");
        assert!(!refusal.contains("undecidable"), "{refusal}");
    }
}

#[test]
fn classify_takes_an_expression_as_its_root() {
    let source = "Transitive: in\nA SubClassOf in some B\nB SubClassOf in some C\nA2 SubClassOf A\n\
        InB EquivalentTo in some B\nB DisjointWith C";
    let files = folder(&[("a.kb", source)]);
    let below = |root: &str, format: &str| {
        run(
            &files,
            &format!("classify a.kb --root '{root}' --format {format}"),
        )
    };
    assert_eq!(
        below("in some C", "tree").out,
        "in some C\n  B\n  InB\n    A\n      A2\n"
    );
    assert_eq!(
        below("in some B", "tree").out,
        "in some B = InB\n  A\n    A2\n"
    );
    assert_eq!(below("in some B", "tsv").out, "sub\tA\tInB\nsub\tA2\tA\n");
    assert_eq!(below("in some B", "json").json()["equivalences"], json!([]));
    assert!(below("B and C", "tree").out.contains("unsatisfiable"));
    assert!(below("B or C", "tree").err.contains("more may follow"));
    assert_eq!(below("in some Z", "tree").status, 2);
}
