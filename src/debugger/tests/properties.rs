//! Unsatisfiable properties.

use proptest::prelude::*;

use super::{entails, follows};
use crate::debugger::{Debugger, Problems, Question, Suspects, UnsatisfiableProperty};
use crate::kb::{Axiom, ExprId, Kind, Name};
use crate::testing::ontologies::terminology;
use crate::testing::{open, seeded, unwatched};

fn unsatisfiable(debugger: &Debugger) -> Vec<Name> {
    let found = UnsatisfiableProperty::all(debugger, &unwatched()).unwrap();
    found.iter().map(|property| property.name).collect()
}

#[test]
fn each_source_of_a_contradiction_is_seen() {
    for source in [
        "p SubPropertyOf q\np Domain A\nq Domain B\nA DisjointWith B",
        "p Range A and not B\nA SubClassOf B",
        "p some Thing SubClassOf Nothing",
        "Thing SubClassOf A\np some A SubClassOf Nothing",
        "p SubPropertyOf owl:bottomObjectProperty",
        "SymmetricObjectProperty(p)\nAsymmetricObjectProperty(p)",
        "SymmetricObjectProperty(p)\np Domain A\np Range not A",
        "Thing SubClassOf p only Nothing",
    ] {
        let debugger = open(source);
        let expected = [debugger.name("p", None).unwrap()];
        assert_eq!(unsatisfiable(&debugger), expected, "{source}");
        assert!(entails(
            &debugger,
            "p SubPropertyOf owl:bottomObjectProperty"
        ));

        let problems = Problems::find(&debugger, &unwatched()).unwrap();
        assert!(problems.unsatisfiable.is_empty() && problems.has_errors());
        let suspects = Suspects::find(&debugger, problems.faults(&debugger), &unwatched());
        assert_eq!(suspects.unwrap().ranked.len(), debugger.axioms().len());
    }
}

#[test]
fn a_data_property_whose_ranges_share_no_value_is_unsatisfiable() {
    let debugger = open(
        "DataPropertyRange(p xsd:integer)\n\
         DataPropertyRange(p xsd:string)\n\
         DataPropertyRange(q xsd:integer)",
    );
    let expected = [debugger.name("p", None).unwrap()];
    assert_eq!(unsatisfiable(&debugger), expected);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn they_are_those_whose_domain_is_empty(source in terminology(10)) {
        let debugger = open(&source);
        prop_assume!(debugger.consistency(&unwatched()).unwrap().holds());

        let kb = debugger.kb();
        let is_empty = |&name: &Name| {
            let axiom = Axiom::Domain(kb.find_property(name).unwrap(), ExprId::BOTTOM);
            follows(&debugger, &Question { kb: kb.clone(), axiom })
        };
        let expected: Vec<Name> = kb.names.of_kind(Kind::Property).filter(is_empty).collect();
        prop_assert_eq!(unsatisfiable(&debugger), expected);
    }
}
