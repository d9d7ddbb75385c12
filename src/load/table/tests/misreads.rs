//! Cells that could be misread in silence.

use super::{axioms, facts, read, values, warnings};
use crate::load::CellDoubt;

const VALUES: &str = "From \"t.csv\": {ID} v = {V}";

/// The doubts about a column of `cells`.
fn doubts(cells: &[&str]) -> Vec<CellDoubt> {
    let table = format!("ID;V\np;{}\n", cells.join("\np;"));
    let loaded = read(VALUES, table).unwrap();
    let doubts = &loaded.tables[0].statements[0].doubts;
    assert_eq!(loaded.warnings.len(), doubts.len());
    doubts.iter().map(|doubt| doubt.doubt).collect()
}

#[test]
fn a_stray_quote_spoils_only_its_own_row() {
    for later in ["about 2\" wide", "\"in quotes\"", "none"] {
        let table = format!("ID,NOTE\na,ok\nb,\"big lump\nc,ok\nd,{later}\ne,ok\n");
        let loaded = read("From \"t.csv\": {ID} Type A", table).unwrap();
        assert_eq!(axioms(&loaded.kb).concat().replace(" Type A", ""), "acde");
        assert_eq!(
            warnings(&loaded),
            ["3: this row is skipped: a quote is not closed"]
        );
    }
}

#[test]
fn a_field_of_several_lines_is_doubted_only_if_they_look_like_rows() {
    let statement = "From \"t.csv\": {ID} note = {NOTE}";
    let loaded = read(statement, "ID,NOTE\na,\"one \"\"and\"\"\ntwo\"\nb,x\n").unwrap();
    assert_eq!(axioms(&loaded.kb)[0], r#"a note = "one \"and\"\ntwo""#);
    assert_eq!(loaded.warnings, []);

    let loaded = read(statement, "ID,NOTE\na,\"big lump\nb,ok\nc,2\"\n").unwrap();
    assert!(warnings(&loaded)[0].starts_with("2: quotes make one row of 3 lines"));
}

#[test]
fn a_doubtful_value_is_kept_with_a_warning() {
    for (cells, doubt) in [
        (&["7", "high", "low"][..], CellDoubt::Text),
        (&["0389", "389"], CellDoubt::LeadingZero),
        (&["7.5%", "6.1%"], CellDoubt::UnitOrBound),
        (&["5 mg/24h"], CellDoubt::UnitOrBound),
        (&["7", "< 0,5"], CellDoubt::UnitOrBound),
        (&["250.000", "950"], CellDoubt::DotOrThousands),
        (&["2024-01-31 12:30 CET"], CellDoubt::ZoneName),
    ] {
        assert_eq!(doubts(cells), [doubt], "{cells:?}");
    }

    let loaded = read(VALUES, "ID,V\n80967001.0,7\n").unwrap();
    assert!(warnings(&loaded)[0].contains("saved as a decimal number"));
}

#[test]
fn a_column_that_is_all_of_one_kind_raises_no_doubt() {
    for cells in [
        &["high", "low", "2b7f-91"][..],
        &["0389", "038.9", "V10"],
        &["1.020", "0.5", "0"],
        &["2024-01-31 12:30 UTC"],
    ] {
        assert_eq!(doubts(cells), [], "{cells:?}");
    }
}

#[test]
fn a_leading_zero_makes_a_code() {
    let read = values(&["0389", "038.9", "0", "0.5"]).unwrap();
    assert_eq!(read, ["\"0389\"", "\"038.9\"", "0", "0.5"]);
}

#[test]
fn a_dash_is_a_value_among_text_and_nothing_among_numbers() {
    assert_eq!(values(&["-", "+", "NA"]).unwrap(), ["\"-\"", "\"+\""]);
    assert_eq!(values(&["-", "7"]).unwrap(), ["7"]);

    let statement = "From \"t.csv\" where {TEST} = \"strip\": p v = {V}";
    let table = "TEST,V\nstrip,-\nstrip,++\nweight,70\n";
    assert_eq!(facts(statement, table), ["p v = \"-\"", "p v = \"++\""]);
}

#[test]
fn the_name_of_a_zone_is_no_time_of_day() {
    let statement = "Time: hour\nFrom \"t.csv\": p Type A at {T}";
    for (time, hour) in [
        ("12:30:00 Europe/Amsterdam", "12"),
        ("12:30 America/New_York", "12"),
        ("9:30 Africa/Kampala", "09"),
        ("9:30 p.m. EST", "21"),
        ("12:30:00.250AM", "00"),
    ] {
        assert_eq!(
            facts(statement, format!("T\n2024-01-31 {time}")),
            [format!("p Type A at 2024-01-31T{hour}:00")]
        );
    }
}

#[test]
fn a_value_keeps_its_offset() {
    let read = values(&["31.01.2024 9:05 UTC", "2024-01-31 09:05:00 -0500"]).unwrap();
    assert_eq!(read, ["2024-01-31T09:05Z", "2024-01-31T09:05:00-05:00"]);
}

#[test]
fn a_cell_is_no_keyword_but_may_name_the_root_of_a_hierarchy() {
    let statements = "From \"t.csv\": p Type r some '{A}'\nFrom \"t.csv\": {A} SubClassOf {B}";
    assert_eq!(
        facts(statements, "A,B\nNothing,Thing\n"),
        ["p Type r some <Nothing>", "<Nothing> SubClassOf Thing"]
    );
}
