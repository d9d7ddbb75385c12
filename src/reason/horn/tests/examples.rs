//! Each construct on a small example.

use super::{explain_soundly, verdict};
use crate::debugger::{Explanation, Limits, Problems, Question, Verdict, individuals};
use crate::kb::{AxiomId, Id, Name};
use crate::testing::{open, unwatched};

/// Each of `yes` follows, with a justification and a proof, and each of `no` certainly does not.
#[track_caller]
fn check(axioms: &str, yes: &[&str], no: &[&str]) {
    let debugger = open(&axioms.replace("; ", "\n"));
    for text in yes {
        assert!(verdict(&debugger, text).entailed, "{text}");
        explain_soundly(&debugger, &Question::parse(&debugger, text).unwrap());
    }
    for text in no {
        let Verdict { entailed, caveats } = verdict(&debugger, text);
        assert!(
            !entailed && caveats.is_empty(),
            "{text}: {entailed}, {caveats:?}"
        );
    }
}

#[test]
fn every_axiom_gives_what_it_can() {
    let debugger = open(
        "Feast EquivalentTo Meal and course min 3 Dish\nBanquet SubClassOf Meal and course min 3 Dish\n\
         Served EquivalentTo course some Dish\nDrink SubClassOf Tea or Coffee\nTea SubClassOf Hot\n\
         Coffee SubClassOf Hot\nVegan EquivalentTo Meal and course only Plant\nSalad SubClassOf Meal and course only Plant",
    );
    for yes in [
        "Feast SubClassOf Served",
        "Banquet SubClassOf Feast",
        "Drink SubClassOf Hot",
        "Salad SubClassOf Vegan",
    ] {
        assert!(verdict(&debugger, yes).entailed, "{yes}");
    }
    assert!(
        verdict(&debugger, "Tea SubClassOf Drink")
            .caveats
            .is_empty(),
        "no gap is in the module of Tea"
    );
    let caveats = verdict(&debugger, "Drink SubClassOf Tea").caveats;
    assert_eq!(
        caveats[0].to_string(),
        "1 axiom is only partly used: `Drink SubClassOf Tea or Coffee` (test:4)"
    );
}

#[test]
fn inverses_carry_knowledge_down_and_along_chains() {
    check(
        "hasPart InverseOf partOf; Transitive: partOf; Leg SubClassOf hasPart some Knee; Knee SubClassOf hasPart some Cap; \
         Cap and partOf some Leg SubClassOf LegBone; Bony EquivalentTo hasPart some LegBone",
        &[
            "Leg SubClassOf Bony",
            "Transitive: hasPart",
            "Leg SubClassOf hasPart only (partOf some Leg)",
        ],
        &[
            "Knee SubClassOf Bony",
            "Cap SubClassOf LegBone",
            "Symmetric: partOf",
        ],
    );
}

#[test]
fn functional_properties_merge_successors_and_predecessors() {
    check(
        "Functional: in; A SubClassOf in some B and in some C; D SubClassOf inverse in some (in some E); \
         F SubClassOf in min 2 B; x in y; x in z; y Type B",
        &[
            "A SubClassOf in some (B and C)",
            "D SubClassOf E",
            "F SubClassOf Nothing",
            "y SameAs z",
            "z Type B",
        ],
        &["B SubClassOf C", "x SameAs y"],
    );
}

#[test]
fn a_merge_is_a_reason_even_where_its_result_is_stated() {
    let debugger = open(
        "Functional: r\nA SubClassOf r some B\nA SubClassOf r some C\n\
         A SubClassOf r some (B and C)\nr some (B and C) SubClassOf F",
    );
    let question = Question::parse(&debugger, "A SubClassOf F").unwrap();
    let sizes: Vec<usize> = explain_soundly(&debugger, &question)
        .iter()
        .map(Vec::len)
        .collect();
    assert_eq!(sizes, [2, 4]);
}

#[test]
fn a_justification_takes_only_the_merged_successors_that_it_needs() {
    let mut source = String::from("Functional: r\nr some (B7 and B23) SubClassOf F");
    for filler in 0..40 {
        source = format!("{source}\nA SubClassOf r some B{filler}");
    }
    let debugger = open(&source);
    let question = Question::parse(&debugger, "A SubClassOf F").unwrap();
    assert_eq!(
        explain_soundly(&debugger, &question),
        [[0, 1, 9, 25].map(AxiomId::new)]
    );
}

#[test]
fn a_class_may_tell_an_individual_something_only_if_it_has_a_member() {
    check(
        "A SubClassOf r some ({o} and B); A SubClassOf s value o; C EquivalentTo s some B; D SubClassOf s value o",
        &["A SubClassOf C"],
        &["D SubClassOf C", "o Type B"],
    );
}

#[test]
fn values_compare_by_value_and_ranges_by_inclusion() {
    check(
        "Strong EquivalentTo mg some xsd:decimal[> 500]; Forte SubClassOf mg some xsd:integer[>= 501, <= 1000]; \
         Functional: mg; Odd SubClassOf mg = 5 and mg = 6; Plain SubClassOf mg = 500; Same EquivalentTo mg = 500.0",
        &[
            "Forte SubClassOf Strong",
            "Plain SubClassOf Same",
            "Odd SubClassOf Nothing",
        ],
        &["Plain SubClassOf Strong"],
    );
    let split = open(
        "Any SubClassOf mg some xsd:integer\nmg some xsd:integer[> 5] SubClassOf Dosed\nmg some xsd:integer[<= 5] SubClassOf Dosed",
    );
    assert!(!verdict(&split, "Any SubClassOf Dosed").caveats.is_empty());
}

#[test]
fn keys_identify_named_individuals_only() {
    check(
        "HasKey(P () (id)); a Type P; b Type P; a id = 7; b id = 7.0; a Type A; c Type r some (P and C and id = 7)",
        &["a SameAs b", "b Type A", "HasKey(P () (id))"],
        &["a Type C", "HasKey(A (r) ())"],
    );
}

#[test]
fn a_key_takes_a_shared_neighbour_by_each_of_its_properties() {
    check(
        "Thing HasKey ward, bed; a ward w; b ward w; c ward w; d ward v; a bed one; b bed two; c bed one; d bed one",
        &["a SameAs c"],
        &["a SameAs b", "a SameAs d"],
    );
}

#[test]
fn a_range_reaches_the_end_of_a_chain_and_the_top_property_everything() {
    check(
        "r o s SubPropertyOf t; t Range B; A SubClassOf r some (s some C); x Type X; owl:topObjectProperty some X SubClassOf Y",
        &["A SubClassOf r some (s some (B and C))", "C SubClassOf Y"],
        &["C SubClassOf B"],
    );
}

#[test]
fn an_irregular_chain_gives_what_it_does_in_el() {
    let debugger = open(
        "down o down SubPropertyOf up\nup o down SubPropertyOf down\nSymmetric: near\ndown SubPropertyOf near\n\
         A SubClassOf down some (down some (down some B))\nC EquivalentTo down some B",
    );
    let Verdict { entailed, caveats } = verdict(&debugger, "A SubClassOf C");
    assert!(entailed && !caveats.is_empty());
}

#[test]
fn errors_beyond_elk_have_roots_and_are_marked() {
    let debugger = open(
        "hasPart InverseOf partOf\nCell SubClassOf partOf only Body\nBody DisjointWith Soup\nBroth SubClassOf Soup and hasPart some Cell\n\
         Stock SubClassOf Broth\nPot SubClassOf holds some (holds some Stock)\nOdd SubClassOf Body and Soup",
    );
    let problems = Problems::find(&debugger, &unwatched()).unwrap();
    let words = |names: &[Name]| {
        names
            .iter()
            .map(|&name| debugger.kb().names.iri(name))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let roots: Vec<_> = problems
        .roots
        .iter()
        .map(|group| [words(&group.classes), words(&group.derived)])
        .collect();
    assert_eq!(roots, [["Broth", "Stock Pot"], ["Odd", ""]]);
    assert_eq!(words(&problems.beyond_elk), "Broth Stock Pot");
}

#[test]
fn a_profile_has_the_paths_of_an_inverse_whether_or_not_el_can_close_them() {
    for transitive in ["Transitive: in", "Transitive: in\nTransitive: has"] {
        let debugger = open(&format!(
            "{transitive}\nin InverseOf has\na in b\nc has b\nc in d"
        ));
        let profiles = individuals::profiles(&debugger, None, &unwatched()).unwrap();
        let sizes: Vec<usize> = profiles.iter().map(|profile| profile.rows.len()).collect();
        assert_eq!(sizes, [3; 4], "{transitive}");
    }
}

#[test]
fn individuals_that_are_merged_share_their_timed_facts() {
    let debugger = open("Functional: has\nh has a\nh has b\nh has c\nb Type Ill at 3");
    for name in ["a", "c"] {
        assert!(verdict(&debugger, &format!("{name} Type Ill at 3")).entailed);
        assert!(!verdict(&debugger, &format!("{name} Type Ill at 4")).entailed);
    }
}

#[test]
fn timed_facts_use_what_follows_beyond_el() {
    let debugger = open(
        "Symmetric: near\nTown SubClassOf near some Lake\nLake and near some Town SubClassOf Resort\n\
         near some Resort SubClassOf Busy\npast Busy SubClassOf Known\nx Type Town at 3\ny near z",
    );
    assert!(verdict(&debugger, "z near y").entailed);
    let question = Question::parse(&debugger, "x Type Known at 9").unwrap();
    let explanation = Explanation::new(&debugger, &question, &unwatched()).unwrap();
    assert!(!explanation.verdict.caveats.is_empty());
    let sizes: Vec<usize> = explanation
        .justifications(Limits::default(), &unwatched())
        .sets
        .iter()
        .map(Vec::len)
        .collect();
    assert_eq!(sizes, [6]);
    assert!(!verdict(&debugger, "x Type Known at 2").entailed);
}

#[test]
fn individuals_that_are_one_share_all_they_have_in_any_order() {
    let links = [
        "a SameAs b",
        "x r b; x r c",
        "c s y; d s y",
        "d SameAs e",
        "e Type C",
    ];
    for first in 0..links.len() {
        let (earlier, later) = links.split_at(first);
        let links = [later, earlier].concat().join("; ");
        check(
            &format!("{links}; Functional: r; InverseFunctional: s; a Type A; y Type D"),
            &["e Type A", "a Type C", "c Type A and C", "b SameAs e"],
            &["a Type D", "x Type A"],
        );
    }
}

#[test]
fn one_axiom_keeps_many_classes_apart() {
    let members: Vec<String> = (0..40).map(|member| format!("C{member}")).collect();
    check(
        &format!(
            "DisjointClasses: {}, C7; A SubClassOf C39 and C3; B SubClassOf C5 and D",
            members.join(", ")
        ),
        &["A SubClassOf Nothing", "C7 SubClassOf Nothing"],
        &["B SubClassOf Nothing"],
    );
    let apart = format!("DisjointClasses: {}; x Type C1", members.join(", "));
    check(&apart, &[], &["x Type C2"]);
    check(&format!("{apart}; x Type C30"), &["x Type C2"], &[]);
}
