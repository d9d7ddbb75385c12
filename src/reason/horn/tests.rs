//! The calculus against a chase that follows the semantics, and against trying every subset.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::debugger::{
    Changes, Debugger, Edit, Explanation, Limits, Logic, Problems, Question, Row, Scope, Verdict,
    individuals,
};
use crate::kb::{Axiom, AxiomId, Id, Kind, Name};
use crate::load::{Input, Options};
use crate::progress::Progress;
use crate::testing::explanations::{check_outline, check_overview};
use crate::testing::horn_chase::{HornChase, Outcome};
use crate::testing::horn_ontologies::{self as generate, Mix};
use crate::testing::seeded;

fn go() -> Progress {
    Progress::default()
}

fn open(text: &str) -> Debugger {
    let input = Input::Text {
        name: "test.kb".into(),
        text: text.into(),
    };
    Debugger::open(&[input], &Options::default(), &go())
        .unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

fn verdict(debugger: &Debugger, question: &str) -> Verdict {
    let question = Question::parse(debugger, question).unwrap_or_else(|error| panic!("{error}"));
    Verdict::of(debugger, &question, &go()).unwrap()
}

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

/// All justifications of `question`, once every step of the first one's proof is seen to follow.
fn explain_soundly(debugger: &Debugger, question: &Question) -> Vec<Vec<AxiomId>> {
    let explanation = Explanation::new(debugger, question, &go()).unwrap();
    let sets = explanation.justifications(Limits::default(), &go()).sets;
    let read = explanation.read(sets.first().expect("what follows has a justification"));
    check_outline(&read);
    for step in read.proof.expect("a justification has a proof").steps {
        let step = Question {
            kb: read.kb.clone(),
            axiom: step.conclusion,
        };
        let Verdict { entailed, caveats } = Verdict::of(debugger, &step, &go()).unwrap();
        let shown = debugger
            .renderer(&step.kb, Default::default())
            .axiom(&step.axiom);
        assert!(
            entailed || !caveats.is_empty(),
            "the step {shown} does not follow"
        );
    }
    sets
}

/// The subsumptions between names, and the types of the individuals.
fn named_questions(debugger: &Debugger) -> Vec<Question> {
    let classes: Vec<Name> = debugger.kb().names.of_kind(Kind::Class).collect();
    let mut questions = Vec::new();
    for &sup in &classes {
        for &sub in classes.iter().filter(|&&sub| sub != sup) {
            questions.push(Question::subsumption(debugger, sub, sup));
        }
        for individual in debugger.individuals() {
            let [individual, class] = [individual, sup].map(|name| debugger.kb().names.iri(name));
            questions
                .push(Question::parse(debugger, &format!("{individual} Type {class}")).unwrap());
        }
    }
    questions
}

fn any_dialect(most: usize) -> impl Strategy<Value = String> {
    prop_oneof![
        generate::ontology(Mix::Sriq, most),
        generate::ontology(Mix::Owl2El, most),
        generate::ontology(Mix::Mixed, most),
    ]
}

/// A yes is never refuted by the chase, and what the chase derives gets a yes or a caveat.
fn compare_with_chase(debugger: &Debugger, question: &Question) -> Result<(), TestCaseError> {
    let Verdict { entailed, caveats } = Verdict::of(debugger, question, &go()).unwrap();
    let shown = debugger
        .renderer(&question.kb, Default::default())
        .axiom(&question.axiom);
    match HornChase::decide(&question.kb, &debugger.axioms(), &question.axiom) {
        Outcome::Follows => prop_assert!(entailed || !caveats.is_empty(), "missed {shown}"),
        Outcome::Refuted => prop_assert!(!entailed, "{shown} does not follow"),
        Outcome::Unknown => {}
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn what_the_chase_derives_gets_a_yes_or_a_caveat(
        source in any_dialect(10),
        asked in prop::collection::vec(generate::question(), 4),
    ) {
        let debugger = open(&source);
        for question in named_questions(&debugger) {
            compare_with_chase(&debugger, &question)?;
        }
        for logic in [Logic::Full, Logic::El] {
            let debugger = debugger.in_logic(logic);
            // ELK's view refuses some questions outright.
            for question in asked.iter().filter_map(|text| Question::parse(&debugger, text).ok()) {
                compare_with_chase(&debugger, &question)?;
            }
        }
    }

    #[test]
    fn the_hierarchy_and_the_types_are_what_questions_give(source in any_dialect(12), removed in 0..6usize) {
        let loaded = open(&source);
        loaded.classes(&go()).unwrap();
        let removed = loaded.axioms().into_iter().skip(removed).take(1).collect();
        for debugger in [loaded.clone(), loaded.edited(&Edit::Remove(removed), &go()).unwrap()] {
            let kb = debugger.kb();
            let classes = debugger.classes(&go()).unwrap();
            let is_exact = debugger.caveats().is_empty() && debugger.consistency(&go()).unwrap().holds();
            let profiles = individuals::profiles(&debugger, None, &go()).unwrap();
            for question in named_questions(&debugger) {
                let shown = match question.axiom {
                    Axiom::SubClass(sub, sup) => classes.subsumes(kb.class_name(sup).unwrap(), kb.class_name(sub).unwrap()),
                    Axiom::Fact { individual, class, .. } => profiles.iter().any(|profile| {
                        profile.individual == individual && profile.rows.iter().any(|(row, _)| *row == Row::Class(class))
                    }),
                    _ => unreachable!(),
                };
                let entailed = Verdict::of(&debugger, &question, &go()).unwrap().entailed;
                prop_assert!(shown == entailed || entailed && !is_exact, "{:?}", question.axiom);
            }
        }
    }

    #[test]
    fn justifications_are_those_of_trying_every_subset(source in any_dialect(8)) {
        compare_justifications(&open(&source));
    }

    #[test]
    fn the_causes_of_a_change_are_the_edited_axioms_of_a_justification(source in any_dialect(9), step in 1..4usize) {
        let before = open(&source);
        let removed: Vec<AxiomId> = before.axioms().into_iter().step_by(step).collect();
        let after = before.edited(&Edit::Remove(removed.clone()), &go()).unwrap();
        let lost = Changes::between(&before, &after, Scope::Full, &go()).unwrap();
        let causes = lost.causes(&before, &removed, &go()).unwrap();

        for (axiom, causes) in lost.axioms.iter().zip(causes) {
            let question = Question { kb: lost.kb.clone(), axiom: axiom.clone() };
            let explanation = Explanation::new(&before, &question, &go()).unwrap();
            let mut sets = explanation.justifications(Limits::default(), &go()).sets;
            for set in &mut sets {
                set.retain(|axiom| removed.contains(axiom));
            }
            prop_assert!(sets.contains(&causes), "{:?}: {:?} is not in {:?}", axiom, causes, sets);
        }
    }
}

/// For the entailment with the most justifications. Returns whether ELK would miss it.
fn compare_justifications(debugger: &Debugger) -> bool {
    let mut questions = named_questions(debugger);
    questions.retain(|question| Verdict::of(debugger, question, &go()).unwrap().entailed);
    let as_elk = debugger.in_logic(Logic::El);
    let explained = questions.iter().take(12).map(|question| {
        let is_beyond_elk = !Verdict::of(&as_elk, question, &go()).unwrap().entailed;
        (is_beyond_elk, explain_soundly(debugger, question), question)
    });
    let Some((is_beyond_elk, mut found, question)) =
        explained.max_by_key(|(beyond, sets, _)| (*beyond, sets.len()))
    else {
        return false;
    };

    let axioms = debugger.axioms();
    let mut minimal: Vec<Vec<AxiomId>> = Vec::new();
    for mask in 0..1u32 << axioms.len() {
        let (kept, removed): (Vec<_>, Vec<_>) = axioms
            .iter()
            .partition(|axiom| mask >> axiom.index() & 1 == 1);
        if minimal
            .iter()
            .any(|smaller| smaller.iter().all(|axiom| kept.contains(axiom)))
        {
            continue;
        }
        let (part, _) = debugger.unclassified(&Edit::Remove(removed));
        if Verdict::of(&part, question, &go()).unwrap().entailed {
            minimal.push(kept);
        }
    }
    minimal.sort();
    found.sort();
    assert_eq!(found, minimal, "{:?}", question.axiom);

    let explanation = Explanation::new(debugger, question, &go()).unwrap();
    check_overview(&explanation, &minimal);
    is_beyond_elk
}

#[test]
fn the_generators_go_beyond_elk_and_the_chase_often_decides() {
    let mut runner = TestRunner::new(seeded(1));
    for dialect in [Mix::Sriq, Mix::Owl2El] {
        let sources = generate::ontology(dialect, 8);
        let mut beyond_elk = 0;
        let mut refuted = 0;
        for _ in 0..40 {
            let debugger = open(&sources.new_tree(&mut runner).unwrap().current());
            beyond_elk += usize::from(compare_justifications(&debugger));
            let Question { kb, axiom } = &named_questions(&debugger)[0];
            refuted +=
                usize::from(HornChase::decide(kb, &debugger.axioms(), axiom) == Outcome::Refuted);
        }
        assert!(
            beyond_elk >= 4 && refuted >= 10,
            "{dialect:?}: {beyond_elk}, {refuted}"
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
        "1 axiom is only partly used: `Drink SubClassOf Tea or Coffee` (test.kb:4)"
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
    let problems = Problems::find(&debugger, &go()).unwrap();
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
        let profiles = individuals::profiles(&debugger, None, &go()).unwrap();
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
    let explanation = Explanation::new(&debugger, &question, &go()).unwrap();
    assert!(!explanation.verdict.caveats.is_empty());
    let sizes: Vec<usize> = explanation
        .justifications(Limits::default(), &go())
        .sets
        .iter()
        .map(Vec::len)
        .collect();
    assert_eq!(sizes, [6]);
    assert!(!verdict(&debugger, "x Type Known at 2").entailed);
}
