//! What `reduce` removes follows from what stays, and nothing else does.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::{follows, stated_text};
use crate::debugger::{Debugger, Edit, Question, Redundancy};
use crate::kb::AxiomId;
use crate::testing::horn_ontologies::{Mix, ontology};
use crate::testing::ontologies::{hierarchy, history, terminology};
use crate::testing::{open, seeded, unwatched};

fn follows_without(debugger: &Debugger, removed: Vec<AxiomId>, axiom: AxiomId) -> bool {
    let (state, _) = debugger.unclassified(&Edit::Remove(removed));
    follows(&state, &Question::stated(&state, axiom))
}

fn check(source: &str) -> TestCaseResult {
    let debugger = open(source);
    let Some(found) = Redundancy::find(&debugger, &unwatched()).unwrap() else {
        prop_assert!(!debugger.consistency(&unwatched()).unwrap().holds());
        return Ok(());
    };
    let removed = found.ids();

    for redundant in &found.axioms {
        let text = stated_text(&debugger, redundant.axiom);
        let mut all_but_reasons = debugger.axioms();
        all_but_reasons
            .retain(|axiom| removed.contains(axiom) || !redundant.because.contains(axiom));
        prop_assert!(
            follows_without(&debugger, all_but_reasons, redundant.axiom),
            "{text}"
        );
    }

    if found.about_unsatisfiable == 0 && debugger.caveats().is_empty() {
        for axiom in debugger.axioms() {
            let text = stated_text(&debugger, axiom);
            let also = [&removed[..], &[axiom]].concat();
            prop_assert_eq!(
                follows_without(&debugger, also, axiom),
                removed.contains(&axiom),
                "{}",
                text
            );
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn in_el(source in prop_oneof![hierarchy(), terminology(12)]) {
        check(&source)?;
    }

    #[test]
    fn beyond_el_and_over_time(source in prop_oneof![ontology(Mix::Sriq, 7), history(5)]) {
        check(&source)?;
    }
}

fn redundant(source: &str) -> Vec<String> {
    let debugger = open(source);
    let found = Redundancy::find(&debugger, &unwatched()).unwrap().unwrap();
    let axioms = found.ids().into_iter();
    axioms.map(|axiom| stated_text(&debugger, axiom)).collect()
}

#[test]
fn of_axioms_that_imply_each_other_the_definition_stays() {
    let source = "A SubClassOf B\nA EquivalentTo B\nB SubClassOf A\n";
    assert_eq!(redundant(source), ["A SubClassOf B", "B SubClassOf A"]);
}

#[test]
fn what_is_said_of_an_unsatisfiable_class_stays() {
    let source = "A SubClassOf Nothing\nA SubClassOf B\nC SubClassOf Thing\n";
    assert_eq!(redundant(source), ["C SubClassOf Thing"]);
}
