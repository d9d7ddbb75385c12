//! Uses of names that are obsolete, merged, undefined or punned.

use crate::debugger::{BrokenReference, Defect};
use crate::testing::open;

/// Each as its line, its name and its defect.
fn broken(source: &str) -> Vec<String> {
    let debugger = open(source);
    let kb = debugger.kb();
    let tell = |broken: &BrokenReference| {
        let defect = match broken.defect {
            Defect::Merged(owner) => format!("merged into {}", kb.names.local_name(owner)),
            Defect::Undefined(Some(meant)) => format!("for {}", kb.names.local_name(meant)),
            Defect::Undefined(None) => "undefined".into(),
            other => format!("{other:?}"),
        };
        let line = kb.origin(broken.axiom).line;
        format!("{line} {} {defect}", kb.names.local_name(broken.name))
    };
    BrokenReference::all(&debugger).iter().map(tell).collect()
}

fn functional(axioms: &str) -> Vec<String> {
    broken(&format!(
        "Prefix(:=<http://e.org/>) Prefix(far:=<http://far.org/>) Ontology(\n{axioms})"
    ))
}

#[test]
fn obo_terms_that_are_gone_or_never_were() {
    let source = "format-version: 1.4
[Term]\nid: T:0001\nalt_id: T:0002\nis_a: T:0003\nis_a: T:0009
[Term]\nid: T:0003\nis_obsolete: true\nis_a: T:0004
[Term]\nid: T:0004
[Term]\nid: T:0005\nis_a: T:0002\nis_a: T:004\n";
    let expected = [
        "15 T_0002 merged into T_0001",
        "5 T_0003 Obsolete",
        "6 T_0009 undefined",
        "16 T_004 for T_0004",
    ];
    assert_eq!(broken(source), expected);
}

#[test]
fn a_slip_is_found_on_either_side_of_an_axiom() {
    let found = functional(
        "Declaration(Class(:Kidney))\nSubClassOf(:Nephron :Kidny)\nSubClassOf(:Kindey :Nephron)",
    );
    assert_eq!(found, ["3 Kidny for Kidney", "4 Kindey for Kidney"]);
}

#[test]
fn a_name_may_be_defined_where_it_cannot_be_seen() {
    assert_eq!(functional("SubClassOf(:A :B)"), [""; 0]);
    let uses_foreign = "Declaration(Class(:A)) SubClassOf(:A far:B)";
    assert_eq!(functional(uses_foreign), ["2 B undefined"]);
    assert_eq!(
        functional(&format!("Import(<http://far.org/o>) {uses_foreign}")),
        [""; 0]
    );
    assert_eq!(
        broken("Class: X:1\nA SubClassOf B and Y:1 and X:2"),
        ["2 X_2 undefined"]
    );
}

#[test]
fn only_a_pun_that_is_not_declared_is_a_mistake() {
    let declared = "Declaration(Class(:A)) Declaration(ObjectProperty(:r))\n";
    let uses = "SubClassOf(:A :r)\nSubClassOf(:A ObjectSomeValuesFrom(:r :A))\n";
    assert_eq!(
        functional(&[declared, uses].concat()),
        ["3 r PropertyAsClass"]
    );
    assert_eq!(
        functional(&[declared, uses, "Declaration(Class(:r))"].concat()),
        [""; 0]
    );

    let swapped = "SubClassOf(:A ObjectSomeValuesFrom(:A owl:Thing))";
    assert_eq!(
        functional(&[declared, swapped].concat()),
        ["3 A ClassAsProperty"]
    );
}
