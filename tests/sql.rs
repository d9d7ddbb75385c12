//! The text of scripts, and the refusals. `.ci/engines/run` has real engines run the scripts.

#[expect(dead_code, reason = "a script is no JSON")]
mod common;

use common::{Finished, folder, run};

const RECORDS: &str = r#"Time: day
Prefix: c: <http://example.org/code/>
From "exports/RECORDS.csv.gz": p{ID} Type has some c:{CODE} at {START}..{STOP}
c:1 Label "Flu"
c:1 SubClassOf Infection
c:2 SubClassOf Infection
c:3 SubClassOf Injury
has some Infection SubClassOf Ill
Convex[30d]: Ill
p0 Type has some c:2 at 2020-01-01
"#;

/// No table exists as a file.
fn sql(kb: &str, query: &str, flags: &str) -> Finished {
    let words = ["sql", "case.kb", "--query", query]
        .into_iter()
        .chain(flags.split(' '));
    run(folder(&[("case.kb", kb)]), &shell_words::join(words))
}

#[track_caller]
fn script(kb: &str, query: &str, flags: &str) -> String {
    let outcome = sql(kb, query, flags);
    assert_eq!(outcome.status, 0, "{}", outcome.err);
    outcome.out
}

#[track_caller]
fn assert_refused(kb: &str, query: &str, flags: &str, words: &[&str]) {
    let outcome = sql(kb, query, flags);
    assert_eq!((outcome.status, outcome.out.as_str()), (2, ""), "{kb}");
    for word in words {
        assert!(outcome.err.contains(word), "{}", outcome.err);
    }
}

#[test]
fn each_dialect_has_its_script() {
    let query = "always[-7d,0] { Ill(?x) } and not ever { has(?x, ?y), Injury(?y) }";
    for dialect in ["duckdb", "postgresql", "spark"] {
        let script = script(RECORDS, query, &format!("--dialect {dialect}"));
        insta::assert_snapshot!(dialect, script);
    }
}

#[test]
fn completed_facts_are_carried_and_filtered() {
    let kb = "a Type r some A at 0..9\na Type r some B at 3..4\nB SubClassOf A";
    let query = "{ r(?x, ?y), A(?y), not B(?y) }";
    insta::assert_snapshot!(
        "completed",
        script(kb, query, "--dialect spark --completed")
    );
}

#[test]
fn a_code_table_has_only_what_the_query_needs() {
    let script = script(RECORDS, "{ has(?x, ?y), Injury(?y) }", "--dialect duckdb");
    assert!(script.contains("(0, 0, '3')"));
    assert!(!script.contains("'1'") && !script.contains("'p0'"));
}

#[test]
fn a_table_is_named_like_its_file_or_as_given() {
    let query = "{ Ill(?x) }";
    let given = "--dialect postgresql --table RECORDS.csv.gz=cdm.Rec\"ords";
    assert!(script(RECORDS, query, given).contains(r#"FROM "cdm"."Rec""ords" AS r"#));

    let stray = "--dialect duckdb --table other.csv=other";
    assert_refused(
        RECORDS,
        query,
        stray,
        &["other.csv", "exports/RECORDS.csv.gz"],
    );
    let twins = format!("{RECORDS}From \"records.tsv\": p{{ID}} Type Ill");
    assert_refused(
        &twins,
        query,
        "--dialect duckdb",
        &["both be the table records"],
    );
    let filled_in = "--dialect spark --table RECORDS.csv.gz=${x}";
    assert_refused(RECORDS, query, filled_in, &["cannot be quoted"]);
}

#[test]
fn text_from_files_stays_in_its_literal_or_comment() {
    let kb = r#"From "t.csv": {P} Type {CODE}
'x\'\n; DROP' SubClassOf A
'x\'\n; DROP' Label "y\nDROP \\"
'z\nDROP' Type A
"#;
    for dialect in ["duckdb", "postgresql", "spark"] {
        let script = script(kb, "{ A(?x) }", &format!("--dialect {dialect}"));
        assert!(script.contains("DROP'"));
        for line in script.lines() {
            let code = line.split("--").next().unwrap();
            let mut outside_literals = code.split('\'').step_by(2);
            assert_eq!(code.matches('\'').count() % 2, 0, "{line}");
            assert!(!line.ends_with('\\'), "{line}");
            assert!(
                line.contains("DROP TABLE IF EXISTS")
                    || !outside_literals.any(|part| part.contains("DROP")),
                "{line}"
            );
        }
    }
}

#[test]
fn a_cycle_among_named_individuals_needs_completed() {
    let facts = "a r b\nb Type A\n";
    for (axiom, query) in [
        ("r some A SubClassOf A", "{ A(?x) }"),
        ("Transitive: r", "q(?x, ?y) := { r(?x, ?y) }"),
    ] {
        let kb = format!("{facts}{axiom}");
        let words = ["cycle", axiom, "case.kb:3", "--completed"];
        assert_refused(&kb, query, "--dialect duckdb", &words);
        assert!(script(&kb, query, "--dialect duckdb --completed").contains("('a', "));
    }
}

#[test]
fn a_cycle_that_is_idle_or_bounded_is_no_obstacle() {
    for kb in [
        "r some A SubClassOf A\na Type r some A",
        "r some B SubClassOf B\na r b\nb Type B\na Type A",
        "A EquivalentTo B and C\nConvex[3]: A\na Type B at 1, 3\na Type C",
        "past A SubClassOf B\nfuture B SubClassOf A\na Type A at 1",
    ] {
        assert!(script(kb, "{ A(?x) }", "--dialect duckdb").contains("('a', "));
    }
}

#[test]
fn what_a_script_could_get_wrong_is_refused() {
    let table = "From \"t.csv\": {P} Type r some {CODE}\nClass: A, B\nProperty: s\n";
    for (more, query, flags, words) in [
        ("A SubClassOf r only B", "{ B(?x) }", "", "beyond EL"),
        (
            "r some A SubClassOf {a}",
            "{ B(?x) }",
            " --logic el",
            "the same",
        ),
        (
            "A SubClassOf s value a",
            "{ B(?x) }",
            " --logic el",
            "related to `a`",
        ),
        (
            "past r SubPropertyOf s",
            "{ s(?x, ?y), not A(?y) }",
            "",
            "anonymous elements",
        ),
        (
            "From \"t.csv\": {P} Type s some ({C} and r some {D})",
            "{ B(?x) }",
            "",
            "case.kb:4",
        ),
        (
            "From \"t.csv\": {P} v = {V}\nv = 3 SubClassOf B",
            "{ B(?x) }",
            " --logic el",
            "value of `v`",
        ),
        (
            "From \"t.csv\": {P} Type s some {MAIN}\ns SubPropertyOf r",
            "{ r(?x, ?y), not s(?x, ?y) }",
            "",
            "codes that no file mentions",
        ),
    ] {
        let flags = format!("--dialect duckdb{flags}");
        assert_refused(
            &format!("{table}{more}"),
            query,
            &flags,
            &[words, "--completed"],
        );
    }
    let huge = "a Type A at 9000000000000000000";
    assert_refused(huge, "{ A(?x) }", "--dialect duckdb", &["too large"]);
}

#[test]
fn inconsistency_is_reported_by_whoever_has_the_facts() {
    let disjoint = "A DisjointWith B\na Type A\n";
    let outcome = sql(
        &format!("{disjoint}a Type B"),
        "{ A(?x) }",
        "--dialect duckdb",
    );
    assert_eq!((outcome.status, outcome.out.as_str()), (1, ""));

    let kb = format!("{disjoint}From \"t.csv\": {{P}} Type B");
    assert!(script(&kb, "{ A(?x) }", "--dialect duckdb").contains("the facts are inconsistent"));
}

#[test]
fn caveats_are_printed_and_head_the_script() {
    let outcome = sql(
        "a Type A\nA SubClassOf B or C",
        "{ A(?x) }",
        "--dialect duckdb",
    );
    let (head, _) = outcome.out.split_once("\n\n").unwrap();
    assert!(head.contains("A SubClassOf B or C"), "{head}");
    assert!(outcome.err.contains("A SubClassOf B or C"));
}

#[test]
fn a_query_without_a_rewriting_gets_its_answers_listed() {
    let kb = "Stay SubClassOf in value ward\na Type has some Stay\nProperty: near";
    let query = "{ has(?x, ?y), in(?y, ?z), not near(?y, ?z) }";
    let flags = "--dialect duckdb --logic el";
    assert_refused(kb, query, flags, &["--completed"]);
    let script = script(kb, query, &format!("{flags} --completed"));
    assert!(
        script.contains("carries the answers themselves"),
        "{script}"
    );
    assert!(script.contains("('a', "), "{script}");
}
