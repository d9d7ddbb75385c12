//! The calculus against a chase that follows the semantics, and against trying every subset.

mod examples;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::debugger::{
    Changes, Debugger, Edit, Explanation, Limits, Logic, Question, Row, Scope, Verdict, individuals,
};
use crate::kb::{Axiom, AxiomId, Id, Kind, Name};
use crate::testing::explanations::{check_outline, check_overview};
use crate::testing::horn_chase::{HornChase, Outcome};
use crate::testing::horn_ontologies::{self as generate, Mix};
use crate::testing::{open, seeded, unwatched};

fn verdict(debugger: &Debugger, question: &str) -> Verdict {
    let question = Question::parse(debugger, question).unwrap_or_else(|error| panic!("{error}"));
    Verdict::of(debugger, &question, &unwatched()).unwrap()
}

/// All justifications of `question`, once every step of the first one's proof is seen to follow.
fn explain_soundly(debugger: &Debugger, question: &Question) -> Vec<Vec<AxiomId>> {
    let explanation = Explanation::new(debugger, question, &unwatched()).unwrap();
    let sets = explanation
        .justifications(Limits::default(), &unwatched())
        .sets;
    let read = explanation.read(sets.first().expect("what follows has a justification"));
    check_outline(&read);
    for step in read.proof.expect("a justification has a proof").steps {
        let step = Question {
            kb: read.kb.clone(),
            axiom: step.conclusion,
        };
        let Verdict { entailed, caveats } = Verdict::of(debugger, &step, &unwatched()).unwrap();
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
    let Verdict { entailed, caveats } = Verdict::of(debugger, question, &unwatched()).unwrap();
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
        loaded.classes(&unwatched()).unwrap();
        let removed = loaded.axioms().into_iter().skip(removed).take(1).collect();
        for debugger in [loaded.clone(), loaded.edited(&Edit::Remove(removed), &unwatched()).unwrap()] {
            let kb = debugger.kb();
            let classes = debugger.classes(&unwatched()).unwrap();
            let is_exact = debugger.caveats().is_empty() && debugger.consistency(&unwatched()).unwrap().holds();
            let profiles = individuals::profiles(&debugger, None, &unwatched()).unwrap();
            for question in named_questions(&debugger) {
                let shown = match question.axiom {
                    Axiom::SubClass(sub, sup) => classes.subsumes(kb.class_name(sup).unwrap(), kb.class_name(sub).unwrap()),
                    Axiom::Fact { individual, class, .. } => profiles.iter().any(|profile| {
                        profile.individual == individual && profile.rows.iter().any(|(row, _)| *row == Row::Class(class))
                    }),
                    _ => unreachable!(),
                };
                let entailed = Verdict::of(&debugger, &question, &unwatched()).unwrap().entailed;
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
        let after = before.edited(&Edit::Remove(removed.clone()), &unwatched()).unwrap();
        let lost = Changes::between(&before, &after, Scope::Full, &unwatched()).unwrap();
        let causes = lost.causes(&before, &removed, &unwatched()).unwrap();

        for (axiom, causes) in lost.axioms.iter().zip(causes) {
            let question = Question { kb: lost.kb.clone(), axiom: axiom.clone() };
            let explanation = Explanation::new(&before, &question, &unwatched()).unwrap();
            let mut sets = explanation.justifications(Limits::default(), &unwatched()).sets;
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
    questions.retain(|question| {
        Verdict::of(debugger, question, &unwatched())
            .unwrap()
            .entailed
    });
    let as_elk = debugger.in_logic(Logic::El);
    let explained = questions.iter().take(12).map(|question| {
        let is_beyond_elk = !Verdict::of(&as_elk, question, &unwatched())
            .unwrap()
            .entailed;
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
        if Verdict::of(&part, question, &unwatched()).unwrap().entailed {
            minimal.push(kept);
        }
    }
    minimal.sort();
    found.sort();
    assert_eq!(found, minimal, "{:?}", question.axiom);

    let explanation = Explanation::new(debugger, question, &unwatched()).unwrap();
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
