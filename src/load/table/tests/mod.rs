mod blocks;
mod json;
mod mappings;
mod misreads;
mod selection;

use std::fs;

use crate::kb::Kb;
use crate::load::decode::tests::ENCODINGS;
use crate::load::{Diagnostic, Input, Loaded, Options, load};
use crate::progress::Progress;
use crate::syntax::Style;
use crate::syntax::testing::rendered_in;

const VISITS: &str =
    "Prefix: c: <http://c/>\nFrom \"t.csv\": {ID} Type has some c:{CODE} at {START}..{STOP}\n";
const CLEAN: &str = "ID,CODE,START,STOP\nZoë,7,2024-01-31,2024-02-03\np2,8,2024-03-04,\n";
const CLEAN_FACTS: [&str; 2] = [
    "Zoë Type has some c:7 at 2024-01-31..2024-02-03",
    "p2 Type has some c:8 at 2024-03-04..",
];
const AMBIGUOUS: &str = "ID,CODE,START,STOP\np1,7,01/02/2024,\n";

/// Loads a `.kb` file of `statements`, with `table` beside it as `t.csv`.
fn read(statements: &str, table: impl AsRef<[u8]>) -> Result<Loaded, Diagnostic> {
    read_with(
        statements,
        &[("t.csv", table.as_ref())],
        &Options::default(),
    )
}

/// The same, with any files beside it.
fn read_with(
    statements: &str,
    tables: &[(&str, &[u8])],
    options: &Options,
) -> Result<Loaded, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t.kb");
    fs::write(&path, statements).unwrap();
    for (name, content) in tables {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    load(&[Input::Path(path)], options, &Progress::default())
}

/// Each as `line: message`.
fn warnings(loaded: &Loaded) -> Vec<String> {
    let with_line = |warning: &Diagnostic| {
        let line = warning.excerpt().map_or(0, |excerpt| excerpt.line);
        format!("{line}: {}", warning.message())
    };
    loaded.warnings.iter().map(with_line).collect()
}

fn axioms(kb: &Kb) -> Vec<String> {
    rendered_in(kb, Style::default())
}

fn facts(statements: &str, table: impl AsRef<[u8]>) -> Vec<String> {
    let loaded = read(statements, table).unwrap_or_else(|error| panic!("{error}"));
    axioms(&loaded.kb)
}

/// The clean table with its three dates spelt otherwise.
fn with_dates(first: &str, second: &str, third: &str) -> String {
    CLEAN
        .replace("2024-01-31", first)
        .replace("2024-02-03", second)
        .replace("2024-03-04", third)
}

/// The values that a column of `cells` gives.
fn values(cells: &[&str]) -> Result<Vec<String>, Diagnostic> {
    let table = format!("N;V\n1;{}\n", cells.join("\n1;"));
    let loaded = read("From \"t.csv\": p hb = {V}", table)?;
    let facts = axioms(&loaded.kb);
    Ok(facts
        .iter()
        .map(|fact| fact.replace("p hb = ", ""))
        .collect())
}

#[test]
fn a_table_reads_the_same_in_every_encoding() {
    for encoding in ENCODINGS {
        let table = encoding.encode(CLEAN).unwrap();
        assert_eq!(facts(VISITS, table), CLEAN_FACTS, "{encoding:?}");
    }
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let with_blank_rows = CLEAN.replace("\np2", "\n,,,\n  \np2");
    for table in [
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', "\t").replace('\n', "\r\n"),
        CLEAN.replace(',', " , ").replace("ID , CODE", "id , Code"),
        format!("sep=,\nVisits, 2024\n\n{with_blank_rows}"),
        format!("{CLEAN}{CLEAN}").replace(",\n", ",NULL\n"),
        with_dates("31/01/2024", "3/2/2024", "04/03/2024"),
        with_dates("1/31/2024 9:05 PM", "2/3/2024", "3/4/2024"),
        with_dates("31.01.2024", "3.2.2024", "2024/03/04"),
        with_dates("31 Jan 2024", "\"February 3, 2024\"", "04-MAR-2024"),
        with_dates(
            "2024-01-31T23:30:00-08:00",
            "2024-02-03 10:00 UTC",
            "20240304",
        ),
    ] {
        let loaded = read(VISITS, &table).unwrap_or_else(|error| panic!("{error}\n{table}"));
        assert_eq!(axioms(&loaded.kb), CLEAN_FACTS, "{table}");
        assert_eq!(loaded.warnings, [], "{table}");
    }
}

#[test]
fn a_bad_row_is_reported_by_line_and_the_rest_is_read() {
    let bad_rows = [
        (",7,2024-01-01,", "ID is empty"),
        ("p3,7,,", "START is empty"),
        ("p4,7,2024-02-02,2024-02-01", "stops before"),
        ("p5,7,soon,", "in START, `soon`"),
        ("p6,7", "this has 2"),
        ("p7,7,1,2,3", "this has 5"),
    ];
    let rows = bad_rows.map(|(row, _)| row).join("\n");
    let table = format!("{CLEAN}\n{rows}\np8,9,,2020-01-01\n").replace('\n', "\r\n");
    let loaded = read(VISITS, table).unwrap();
    assert_eq!(loaded.skipped_rows(), bad_rows.len());

    let Loaded { kb, warnings, .. } = loaded;
    assert_eq!(warnings.len(), bad_rows.len());
    for (position, (_, cause)) in bad_rows.iter().enumerate() {
        let warning = &warnings[position];
        let place = format!("t.csv:{}: ", position + 5);
        assert!(warning.summary().contains(&place), "{warning}");
        assert!(warning.message().contains(cause), "{warning}");
    }

    let mut lines = Vec::new();
    for axiom in kb.axiom_ids() {
        let origin = kb.origin(axiom);
        assert!(origin.span.is_empty());
        assert!(kb[origin.file].path.as_ref().unwrap().ends_with("t.csv"));
        lines.push(origin.line);
    }
    assert_eq!(lines, [2, 3, 11]);
    assert_eq!(kb.names.find("p4"), None);
}

#[test]
fn what_cannot_be_settled_is_an_error_that_names_the_cause() {
    let both_orders = format!("{AMBIGUOUS}p2,7,13/01/2024,01/14/2024\n");
    for (table, cause) in [
        (AMBIGUOUS, "`01/02/2024` may be 2024-02-01 or 2024-01-02"),
        (&both_orders, "does not show which"),
        ("ID,CODE,BEGIN,STOP\n", "has no column `START`"),
        ("ID,CODE,START,STOP,STOP\n", "several columns named `STOP`"),
        ("ID,CODE,START,STOP\np1,7,01/02/24,\n", "no row of"),
        (
            "ID,CODE,START,STOP\n1,p1,7,2024-01-31,2024-02-03\n",
            "no row of",
        ),
        ("", "is empty"),
    ] {
        let error = read(VISITS, table).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
        assert_eq!(error.excerpt().unwrap().line, 2, "{error}");
    }
}

#[test]
fn a_missing_table_is_an_error() {
    let error = read("From \"absent.csv\": {ID} Type A", CLEAN).unwrap_err();
    assert!(error.message().contains("cannot read"), "{error}");
}

#[test]
fn a_stated_convention_settles_dates() {
    let month_first = VISITS.replace("\":", "\" (month-first):");
    assert_eq!(
        facts(&month_first, AMBIGUOUS),
        ["p1 Type has some c:7 at 2024-01-02.."]
    );

    let contrary = read(&month_first, format!("{AMBIGUOUS}p2,7,31/01/2024,\n")).unwrap();
    let message = contrary.warnings[0].message();
    assert!(
        message.ends_with("`31/01/2024` is not month-first"),
        "{message}"
    );
}

#[test]
fn numbers_follow_the_convention_that_the_table_shows() {
    let with_commas = values(&["13,2", "1.234", "1 234,5", "n/a", ""]).unwrap();
    assert_eq!(with_commas, ["13.2", "1234", "1234.5"]);

    let mixed = values(&["1.234", "-.5", "1e3", "１２", "31.01.2024", "high"]).unwrap();
    assert_eq!(
        mixed,
        ["1.234", "-0.5", "1e3", "12", "2024-01-31", "\"high\""]
    );

    let with_points = values(&["1,234", "2,345.5"]).unwrap();
    assert_eq!(with_points, ["1234", "2345.5"]);

    let error = values(&["1,234", "7"]).unwrap_err();
    assert!(error.help().unwrap().contains("decimal-comma"));
}

#[test]
fn a_cell_is_never_syntax_and_a_label_serves_the_whole_file() {
    let statements = "'x, y' SubClassOf B\n\
        From \"t.csv\": 'p {ID}' Type {CLASS}\n\
        From \"t.csv\": {CLASS} Label \"{A}, {B}\"";
    let loaded = read(statements, "ID,CLASS,A,B\n1} #,A and r some {B},x,y\n").unwrap();
    assert_eq!(
        axioms(&loaded.kb),
        ["'p 1} #' Type 'x, y'", "'x, y' SubClassOf B"]
    );
    assert_eq!(loaded.kb.files.len(), 2);
}

#[test]
fn a_no_break_space_in_a_name_is_a_space() {
    let facts = facts("From \"t.csv\": a Type {C}", "C\nsore\u{a0}throat");
    assert_eq!(facts, ["a Type 'sore throat'"]);
}

#[test]
fn plain_rows_are_read_as_the_rules_read_them() {
    let names = ["p1", "", "NA", "7.0", "Zoë"];
    let times = [
        "2024-01-31",
        "2024-02-29",
        "2023-02-29",
        "2024-13-01",
        "2024-0:-01",
        "",
        "NULL",
        "20240301",
    ];
    let mut table = String::from("ID,CODE,START,STOP,ALL\n");
    for (position, start) in times.iter().enumerate() {
        for stop in times {
            for name in names {
                table +=
                    &format!("{name},{position},{start},{stop},y\np2,{name},{start},{stop},y\n");
            }
        }
    }

    let outcome = |statement: &str| {
        let loaded = read(statement, &table).unwrap();
        let report = &loaded.tables[0];
        (axioms(&loaded.kb), report.skipped, report.open_periods)
    };
    for statement in [
        VISITS.into(),
        VISITS.replace("{STOP}", "{STOP} else {START}"),
    ] {
        let plain = outcome(&statement);
        assert!(plain.0.len() > 10 && plain.1 > 10);
        assert_eq!(
            plain,
            outcome(&statement.replace("csv\":", "csv\" where {ALL} = \"y\":"))
        );
    }
}
