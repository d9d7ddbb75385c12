//! JSON lines.

use super::{axioms, facts, read, warnings};
use crate::load::decode::gzip;

const CONDITIONS: &str = r#"
{"who": {"id": "a"}, "coding": [{"system": "x", "code": "1"}, {"code": 2, "system": "y"}], "tags": ["s", "t"]}

{"who": {"id": "b\u00e9"}, "coding": {"system": "x", "code": " 3 "}, "tags": [], "n": 250.000}
{"who": {"id": "c"}, "coding": [], "tags": null, "n": "7"}
"#;

#[test]
fn paths_through_one_array_stay_on_one_element() {
    let statement = r#"From "t.csv" where {coding.system} = "x": {who.id} Type c{coding.code}"#;
    let expected = ["a Type c1", "bé Type c3"];
    assert_eq!(facts(statement, CONDITIONS), expected);
    assert_eq!(facts(statement, gzip(CONDITIONS.as_bytes())), expected);
}

#[test]
fn separate_arrays_give_every_combination_to_their_own_statement() {
    let statements = r#"
From "t.csv" where {tags} != "": {who.id} {tags} c{coding.code}
From "t.csv": {who.id} n = {n}
From "t.csv": {who.id} Type Person"#;
    let loaded = read(statements, CONDITIONS).unwrap();
    assert_eq!(loaded.warnings, []);
    assert_eq!(
        axioms(&loaded.kb).join(", "),
        "a s c1, a s c2, a t c1, a t c2, a Type Person, \
         bé n = 250.000, bé Type Person, c n = 7, c Type Person"
    );
    let kb = &loaded.kb;
    assert!(kb.axiom_ids().all(|axiom| kb.origins(axiom).count() == 1));
}

#[test]
fn a_bad_line_is_reported_and_the_rest_is_read() {
    let deep = format!("{{\"id\": {}1{}}}", "[".repeat(500), "]".repeat(500));
    let lines = [
        r#"{"id": "a"}"#,
        r#"{"id": "b""#,
        r#"{"id": "c"} x"#,
        r#"{"id": {"value": "d"}}"#,
        r#"{"id": "e", "id": "f"}"#,
        "[1]",
        &deep,
    ];
    let loaded = read("From \"t.csv\": {id} Type A", lines.join("\r\n")).unwrap();
    assert_eq!(axioms(&loaded.kb), ["a Type A"]);

    let causes = [
        "one whole",
        "trailing",
        "an object",
        "twice",
        "one whole",
        "nested",
    ];
    let warnings = warnings(&loaded);
    assert_eq!(warnings.len(), causes.len());
    for (line, (warning, cause)) in (2..).zip(warnings.iter().zip(causes)) {
        assert!(warning.starts_with(&format!("{line}: ")), "{warning}");
        assert!(warning.contains(cause), "{warning}");
    }
}

#[test]
fn a_path_that_no_line_has_is_told() {
    let loaded = read("From \"t.csv\": {who.id} n = {m}", CONDITIONS).unwrap();
    assert!(warnings(&loaded)[0].ends_with("no line has a value at `m`"));

    let error = read("From \"t.csv\": {who.name} Type A", CONDITIONS).unwrap_err();
    assert!(error.message().ends_with("who.name is empty"), "{error}");
}

#[test]
fn json_that_is_not_in_lines_is_refused() {
    for text in ["{\n  \"id\": \"a\"\n}\n", "[{\"id\": \"a\"}]"] {
        let error = read("From \"t.csv\": {id} Type A", text).unwrap_err();
        assert!(error.message().contains("as JSON lines need"), "{error}");
    }
}
