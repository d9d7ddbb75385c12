//! Statements of facts that are kept as data.

use super::{axioms, read_with};
use crate::kb::mapping::{ClassPattern, ColumnId, NamePattern, Piece};
use crate::kb::{Id, Kb, Kind};
use crate::load::{FactRows, Options};
use crate::time::{Clock, Unit};

fn unread(statements: &str) -> Kb {
    let options = Options {
        facts: FactRows::Unread,
        ..Options::default()
    };
    let statements = format!("Prefix: c: <http://c/>\n{statements}");
    let loaded = read_with(&statements, &[("t.csv", b"A,B\n1,2\n")], &options);
    loaded.unwrap_or_else(|error| panic!("{error}")).kb
}

fn cell(column: usize) -> Piece {
    Piece::Cell(ColumnId::new(column))
}

#[test]
fn only_the_tables_of_facts_are_left_unread() {
    let kb = unread(
        "From \"t.csv\": c:{A} SubClassOf c:{B}\n\
         From \"absent.csv\": p{ID} Type takes some c:{CODE} at {START}..{START} + 1d",
    );
    assert_eq!(axioms(&kb), ["c:1 SubClassOf c:2"]);
    assert!(kb.has_timed_facts());
    assert_eq!(kb.clock, Clock::Calendar(Unit::Day));

    let [mapping] = &kb.mappings[..] else {
        panic!("{:?}", kb.mappings);
    };
    assert_eq!(mapping.table, "absent.csv");
    assert_eq!(mapping.origin.line, 3);
    let columns = &mapping.selection.columns;
    let column = |title| cell(columns.iter().position(|own| own == title).unwrap());
    let subject = vec![Piece::Fixed("p".into()), column("ID")];
    assert_eq!(mapping.subject, NamePattern::Word(subject));

    let takes = kb.find_property(kb.names.find("takes").unwrap()).unwrap();
    let code = NamePattern::Iri(vec![Piece::Fixed("http://c/".into()), column("CODE")]);
    let class = ClassPattern::Some(takes, Box::new(ClassPattern::Named(code)));
    assert_eq!(mapping.class, Some(class));
}

#[test]
fn values_are_told_from_texts_and_what_no_pattern_says_has_none() {
    let kb = unread(
        "From \"x\": {ID} v = {V}\nFrom \"x\": {ID} v = \"{V}\"\nFrom \"x\": {ID} {R} b\n\
         From \"x\": {ID} Type Patient",
    );
    let value = kb.names.find("v").unwrap();
    assert!(kb.names.is(value, Kind::DataProperty));
    let patient = kb.names.class(kb.names.find("Patient").unwrap()).unwrap();

    let classes: Vec<_> = kb.mappings.iter().map(|own| own.class.clone()).collect();
    let expected = [
        Some(ClassPattern::Value(value, ColumnId::new(1))),
        Some(ClassPattern::Text(value, vec![cell(1)])),
        None,
        Some(ClassPattern::Fixed(patient)),
    ];
    assert_eq!(classes, expected);
}
