//! Tables of several blocks.

use std::fmt::Write;

use proptest::prelude::*;

use super::{read, warnings};
use crate::load::decode::gzip;
use crate::load::table::blocks::BLOCK_SIZE;
use crate::load::table::csv::{Record, Records, whole_records};

#[test]
fn rows_keep_their_lines_and_their_order_across_blocks() {
    let note = "a, \"\"b\"\"\n".repeat(20);
    let rows = 3 * BLOCK_SIZE / note.len();
    let mut table = String::from("ID,NOTE,DAY\n");
    for row in 0..rows {
        writeln!(table, "p{row},\"{note}\",01/02/2024").unwrap();
    }
    // Only the last block shows that days come first.
    table.push_str("late,,31/01/2024\n,,31/01/2024\n");

    for stored in [table.clone().into_bytes(), gzip(table.as_bytes())] {
        let loaded = read("From \"t.csv\": {ID} Type A at {DAY}", stored).unwrap();
        let kb = &loaded.kb;
        let lines = kb.axiom_ids().map(|axiom| kb.origin(axiom).line as usize);
        assert!(lines.eq((0..=rows).map(|row| 2 + 21 * row)));
        assert_eq!(super::axioms(kb)[0], "p0 Type A at 2024-02-01");

        let last_line = 3 + 21 * rows;
        let skipped = format!("{last_line}: this row is skipped: ID is empty");
        assert_eq!(warnings(&loaded), [skipped]);
        assert_eq!(loaded.tables[0].rows, rows + 2);
    }
}

#[test]
fn the_first_time_settles_the_clock_for_all_blocks() {
    let padding = "x".repeat(BLOCK_SIZE);
    let table = format!("ID,T,NOTE\na,2024-01-31,{padding}\nb,20240201,{padding}\n");
    assert_eq!(
        super::facts("From \"t.csv\": {ID} Type A at {T}", table),
        ["a Type A at 2024-01-31", "b Type A at 2024-02-01"]
    );
}

fn records(text: &str) -> Vec<(bool, Vec<String>)> {
    let mut records = Records::new(text, b',');
    let mut record = Record::default();
    let mut all = Vec::new();
    while records.read(&mut record) {
        let cells = record.cells().map(String::from).collect();
        all.push((record.has_stray_quote, cells));
    }
    all
}

proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn a_cut_changes_no_record(seen in "[a,\"\n\r ]{0,24}\n", unseen in "[a,\"\n\r ]{0,12}") {
        let text = format!("{seen}{unseen}");
        let (before, after) = text.split_at(whole_records(seen.as_bytes(), b','));
        prop_assert_eq!([records(before), records(after)].concat(), records(&text));
    }

    #[test]
    fn what_the_csv_crate_writes_is_read_back(
        rows in prop::collection::vec(["[a\"](|[a,\"\n\r]{0,4}a)"; 2], 0..5),
    ) {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in &rows {
            writer.write_record(row).unwrap();
        }
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let expected: Vec<_> = rows.iter().map(|row| (false, row.to_vec())).collect();
        prop_assert_eq!(records(&text), expected);
    }
}
