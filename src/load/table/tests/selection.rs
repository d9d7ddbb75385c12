//! `where`, `else`, lengths and file patterns.

use super::{axioms, facts, read, read_with, warnings};
use crate::load::Options;
use crate::load::decode::gzip;

const LABS: &str = "ID,UNIT,N,DAY\n\
    a,%,7.50,2020-01-01\n\
    b,mg,12,31 Jan 2020\n\
    c,,,\n\
    d,NULL,009,20200201\n";

/// The ids of the rows of [`LABS`] that pass `filter`.
fn passing(filter: &str) -> String {
    let statement = format!("From \"t.csv\" where {filter}: {{ID}} Type A");
    let loaded = read(&statement, LABS).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(loaded.warnings, [], "{filter}");

    let ids = axioms(&loaded.kb).concat().replace(" Type A", "");
    assert_eq!(loaded.tables[0].filtered, 4 - ids.len(), "{filter}");
    ids
}

#[test]
fn a_row_that_fails_a_test_is_left_out_without_a_warning() {
    for (filter, ids) in [
        ("{UNIT} = \"%\"", "a"),
        ("{UNIT} != \"%\"", "bcd"),
        ("{UNIT} = \"\"", "cd"),
        ("{UNIT} != \"\"", "ab"),
        ("{unit} in (\"mg\", \"%\")", "ab"),
        ("{N} = 7.5", "a"),
        ("{N} != 7.5", "bd"),
        ("{N} >= 9", "bd"),
        ("{N} in (9, 12.0)", "bd"),
        ("{DAY} < 2020-02-01", "ab"),
        ("{DAY} = 2020-01-31T10:00", "b"),
        ("{N} > 8 and {UNIT} != \"mg\"", "d"),
    ] {
        assert_eq!(passing(filter), ids, "{filter}");
    }
}

#[test]
fn long_codes_are_compared_exactly() {
    let table = "ID,C\na,900000000000207008\nb,900000000000207009\n";
    let statement = "From \"t.csv\" where {C} = 900000000000207009:{ID} Type A";
    assert_eq!(facts(statement, table), ["b Type A"]);
}

#[test]
fn a_cell_that_cannot_be_compared_is_reported_unless_another_test_fails() {
    let statement = "From \"t.csv\" where {N} > 1 and {KIND} = \"x\": {ID} Type A";
    let loaded = read(statement, "ID,N,KIND\na,2,x\nb,high,x\nc,high,y\n").unwrap();
    assert_eq!(
        warnings(&loaded),
        ["3: this row is skipped: in N, `high` is not a number"]
    );
}

#[test]
fn a_faulty_statement_is_refused_at_its_place() {
    for (rest, message) in [
        ("where {N} < \"x\": {ID} Type A", "only by `=` and `!=`"),
        ("where {N} in (1, \"x\"): {ID} Type A", "all be texts"),
        ("where {N} = 1 or {N} = 2: {ID} Type A", "`and` or `:`"),
        ("where N = 1: {ID} Type A", "a column in braces"),
        ("where {N} = high: {ID} Type A", "a number, a date or text"),
        ("where {M} = 1: {ID} Type A", "no column `M`"),
        (": {ID} Type A at {DAY} + 3 days", "one of the units"),
        (": {ID} Type A at {DAY} +", "a length"),
        (": {ID} Type A at {DAY} else", "a time"),
        (": {ID} Type A at {DAY}.. else {DAY}", "a time"),
    ] {
        let error = read(&format!("From \"t.csv\" {rest}"), LABS).unwrap_err();
        assert!(error.message().contains(message), "{error}");
        assert!(error.excerpt().is_some(), "{error}");
    }
}

#[test]
fn the_new_words_are_still_names() {
    let statement = "From \"t.csv\" where {ID} = \"a\": where else {ID} at {DAY}";
    assert_eq!(facts(statement, LABS), ["where else a at 2020-01-01"]);
}

#[test]
fn an_end_is_its_first_choice_without_an_empty_cell() {
    let statement = "From \"t.csv\": {ID} Type A at {START}..{STOP} else {START} + {DAYS}d - 1d";
    let table = "ID,START,STOP,DAYS\n\
        a,2020-01-01,2020-01-05,junk\n\
        b,2020-01-01,NULL,30.0\n\
        c,2020-01-01,,\n\
        d,2020-01-01,,1.5\n\
        e,2020-01-01,,0\n";
    let loaded = read(statement, table).unwrap();
    assert_eq!(
        axioms(&loaded.kb),
        [
            "a Type A at 2020-01-01..2020-01-05",
            "b Type A at 2020-01-01..2020-01-30",
            "c Type A at 2020-01-01..",
        ]
    );
    assert_eq!(
        warnings(&loaded),
        [
            "5: this row is skipped: in DAYS, `1.5` is not a whole number",
            "6: this row is skipped: it stops before it starts",
        ]
    );
    assert_eq!(loaded.tables[0].open_periods, 1);
}

#[test]
fn a_single_time_and_integer_time_take_choices_and_lengths_too() {
    let statement = "From \"t.csv\": {ID} Type A at {T}+{N} else {U} else 0, 100..";
    assert_eq!(
        facts(statement, "ID,T,N,U\na,3,4,\nb,3,,5\nc,,,\n"),
        [
            "a Type A at 7, 100..",
            "b Type A at 5, 100..",
            "c Type A at 0, 100.."
        ]
    );
}

#[test]
fn a_pattern_reads_every_file_that_fits_in_the_order_of_names() {
    let packed = gzip(b"X;ID\n1;b\n");
    let tables: [(&str, &[u8]); 5] = [
        ("2021/Visits.2.csv.gz", &packed),
        ("2020/visits.1.csv", b"ID\na\n"),
        ("2020/visits.3.csv", b""),
        ("2020/other.csv", b"ID\nc\n"),
        ("visits.0.csv", b"ID\nd\n"),
    ];
    let read = |path| {
        let statement = format!("From \"{path}\": {{ID}} Type A");
        read_with(&statement, &tables, &Options::default())
    };

    let loaded = read("20*/visits.*.csv*").unwrap();
    assert_eq!(axioms(&loaded.kb), ["a Type A", "b Type A"]);
    assert_eq!(loaded.tables[0].files, 2);

    let error = read("labs*.csv").unwrap_err();
    assert!(error.message().contains("no file matches"), "{error}");
}
