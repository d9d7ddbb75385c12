//! Justifications and repairs against trying every subset; root causes and why-not by example.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::{additions, all, explain, follows, justifications_by, sort_by_size, subset};
use crate::debugger::{
    Algorithm, Debugger, Edit, Explanation, Method, Problems, Question, RepairRequest, Timeline,
    questions,
};
use crate::kb::{Axiom, AxiomId, Kind, Name};
use crate::testing::chase::Chase;
use crate::testing::explanations::{check_outline, check_overview};
use crate::testing::ontologies::{history, network, terminology};
use crate::testing::{open, sample, seeded, unwatched};
use crate::time::{Intervals, Time};

/// The minimal subsets of `axioms` that pass `test`, which must be monotone, in the order of results.
fn minimal_sets(axioms: &[AxiomId], test: impl Fn(&[AxiomId]) -> bool) -> Vec<Vec<AxiomId>> {
    let mut minimal: Vec<usize> = Vec::new();
    // Counting comes to every subset of a set before the set.
    for mask in 0..1 << axioms.len() {
        let has_passing_subset = minimal.iter().any(|&smaller| smaller & !mask == 0);
        if !has_passing_subset && test(&subset(axioms, mask)) {
            minimal.push(mask);
        }
    }
    let mut sets: Vec<_> = minimal.iter().map(|&mask| subset(axioms, mask)).collect();
    sort_by_size(&mut sets);
    sets
}

/// Every subsumption that the hierarchy shows.
fn shown_subsumptions(debugger: &Debugger) -> Vec<Question> {
    let classes = debugger.classes(&unwatched()).unwrap();
    let mut questions = Vec::new();
    for sub in debugger.kb().names.of_kind(Kind::Class) {
        let ancestors = classes.ancestors(sub).into_iter();
        for sup in ancestors.chain([classes.representative(sub)]) {
            if sup != sub && sup != Name::THING {
                questions.push(Question::subsumption(debugger, sub, sup));
            }
        }
    }
    questions
}

/// The cells at both ends of each bar that the timelines show.
fn shown_cells(debugger: &Debugger) -> Vec<Question> {
    let mut cells = Vec::new();
    for individual in debugger.individuals() {
        let timeline = Timeline::of(debugger, individual, &unwatched()).unwrap();
        for track in &timeline.tracks {
            for bar in track.holds.iter() {
                // An open end is cut off inside the window of the chase.
                for end in [bar.start.max(Time::new(-1)), bar.end.min(Time::new(11))] {
                    cells.push(timeline.question(track.row, Intervals::point(end)));
                }
            }
        }
    }
    cells
}

fn explained(debugger: &Debugger, question: &Question) -> Explanation {
    Explanation::new(debugger, question, &unwatched()).unwrap()
}

/// All `questions` have a justification with a proof, and the one with the most is compared with
/// brute force. Gives how many that one has.
fn check(debugger: &Debugger, questions: &[Question]) -> usize {
    let counted = questions.iter().map(|question| {
        let explanation = explained(debugger, question);
        let sets = justifications_by(Algorithm::Auto, &explanation);
        let first = sets.first().expect("what is shown has a justification");
        check_proof(debugger, &explanation, first);
        (sets.len(), explanation)
    });
    let Some((count, richest)) = counted.max_by_key(|(count, _)| *count) else {
        return 0;
    };
    check_by_brute_force(debugger, &richest);
    count
}

fn check_proof(debugger: &Debugger, explanation: &Explanation, justification: &[AxiomId]) {
    let read = explanation.read(justification);
    assert_eq!(read.order.len(), justification.len());
    check_outline(&read);
    for step in read.proof.expect("a justification has a proof").steps {
        let verdicts =
            questions::entails_each(debugger, &read.kb, &[step.conclusion], &unwatched());
        assert!(verdicts.unwrap()[0], "a step of the proof is not entailed");
    }
}

fn check_by_brute_force(debugger: &Debugger, explanation: &Explanation) {
    let Question { kb, axiom } = &explanation.question;
    let typical = match axiom {
        Axiom::SubClass(sub, _) => vec![*sub],
        _ => Vec::new(),
    };
    let justifications = minimal_sets(&debugger.axioms(), |axioms| {
        Chase::new(kb, axioms, &typical).entails(axiom)
    });
    let repairs = minimal_sets(&debugger.axioms(), |removed| {
        let is_hit = |set: &Vec<AxiomId>| set.iter().any(|axiom| removed.contains(axiom));
        justifications.iter().all(is_hit)
    });

    check_overview(explanation, &justifications);

    let request = RepairRequest {
        unwanted: vec![explanation.clone()],
        ..RepairRequest::default()
    };
    for algorithm in [Algorithm::Auto, Algorithm::Hst, Algorithm::Resolution] {
        let sets = justifications_by(algorithm, explanation);
        assert_eq!(sets, justifications, "{algorithm:?}");
        let (_, found) = request.search(debugger, all(algorithm), &unwatched());
        assert_eq!(found.sets, repairs, "{algorithm:?}");
    }

    let follows_without = |removed: &[AxiomId]| {
        let (repaired, _) = debugger.unclassified(&Edit::Remove(removed.to_vec()));
        follows(&repaired, &explanation.question)
    };
    for repair in repairs {
        assert!(!follows_without(&repair));
        assert!(follows_without(&repair[1..]));
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn justifications_and_repairs_are_those_of_brute_force(source in terminology(10)) {
        let debugger = open(&source);
        check(&debugger, &shown_subsumptions(&debugger));
    }

    #[test]
    fn so_are_those_of_timed_facts(source in history(10)) {
        let debugger = open(&source);
        check(&debugger, &shown_cells(&debugger));
    }

        #[test]
    fn so_are_those_of_paths_between_individuals(source in network(5)) {
        let debugger = open(&source);
        check(&debugger, &shown_cells(&debugger));
    }

    #[test]
    fn both_algorithms_and_both_modules_agree_on_larger_cases(source in terminology(15)) {
        let debugger = open(&source);
        for question in shown_subsumptions(&debugger).iter().take(3) {
            let explanation = explained(&debugger, question);
            let sets = justifications_by(Algorithm::Resolution, &explanation);
            prop_assert_eq!(&sets, &justifications_by(Algorithm::Hst, &explanation));

            let mut seeds = Vec::new();
            question.kb.axiom_names(&question.axiom, &mut |name| seeds.push(name));
            let star = debugger.module(&seeds, Method::Star).sorted_axioms();
            prop_assert!(sets.iter().flatten().all(|axiom| star.contains(axiom)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn taking_turns_gives_the_same_sets_on_dense_cycles(source in terminology(22)) {
        let debugger = open(&source);
        for question in shown_subsumptions(&debugger).iter().take(2) {
            let explanation = explained(&debugger, question);
            prop_assert_eq!(
                justifications_by(Algorithm::Auto, &explanation),
                justifications_by(Algorithm::Hst, &explanation)
            );
        }
    }
}

#[test]
fn the_generators_make_cases_with_several_justifications() {
    let mut runner = TestRunner::new(seeded(1));
    let mut count_rich = |sources: BoxedStrategy<String>, shown: fn(&Debugger) -> Vec<Question>| {
        (0..60)
            .map(|_| open(&sources.new_tree(&mut runner).unwrap().current()))
            .filter(|debugger| check(debugger, &shown(debugger)) > 1)
            .count()
    };
    let timeless = count_rich(terminology(10), shown_subsumptions);
    let timed = count_rich(history(10), shown_cells);
    assert!(timeless >= 4, "{timeless}");
    assert!(timed >= 4, "{timed}");
}

#[test]
fn repairs_respect_what_is_protected_kept_and_also_unwanted() {
    let debugger = open("A SubClassOf B\nB SubClassOf C\nC SubClassOf D\nE SubClassOf C");
    let line = |&axiom: &AxiomId| debugger.kb().origin(axiom).line;
    let lines = |request: &RepairRequest| -> Vec<Vec<u32>> {
        let (repairs, _) = request.search(&debugger, all(Algorithm::Auto), &unwatched());
        let sets = repairs.iter().map(|repair| &repair.axioms);
        sets.map(|set| set.iter().map(line).collect()).collect()
    };

    let mut request = RepairRequest::default();
    request.unwanted.push(explain(&debugger, "A SubClassOf D"));
    // The least harmful come first.
    assert_eq!(lines(&request), [[1], [2], [3]]);

    request.unwanted.push(explain(&debugger, "E SubClassOf D"));
    assert_eq!(lines(&request), [vec![3], vec![1, 4], vec![2, 4]]);

    request.keep.push(explain(&debugger, "B SubClassOf D"));
    assert_eq!(lines(&request), [[1, 4]]);

    request.protected_axioms = debugger.axioms()[..1].to_vec();
    assert!(lines(&request).is_empty());
}

#[test]
fn a_class_with_a_fault_of_its_own_is_a_root_even_below_another() {
    let debugger = open(
        "P DisjointWith Q\n\
         X DisjointWith Y\n\
         Root SubClassOf P and Q\n\
         Child SubClassOf Root\n\
         Owner SubClassOf r some (Root and X)\n\
         Twice SubClassOf Root and X and Y\n\
         Loop1 SubClassOf r some Loop2\n\
         Loop2 SubClassOf r some Loop1 and r some (X and Y)",
    );
    let iri = |&name: &Name| debugger.kb().names.iri(name);
    let words = |names: &[Name]| names.iter().map(iri).collect::<Vec<_>>().join(" ");
    let groups: Vec<_> = Problems::roots(&debugger, &unwatched())
        .unwrap()
        .iter()
        .map(|group| [words(&group.classes), words(&group.derived)])
        .collect();
    assert_eq!(
        groups,
        [["Root", "Child Owner"], ["Twice", ""], ["Loop1 Loop2", ""]]
    );
}

#[test]
fn why_not_follows_existentials_and_offers_checked_additions() {
    let debugger = sample("amputation-mended");
    assert_eq!(
        additions(&debugger, "InjuryToFinger SubClassOf AmputationOfFinger")[0],
        [
            "InjuryToFinger SubClassOf Amputation",
            "hasLocation SubPropertyOf hasExactLocation"
        ]
    );

    let debugger = open("Wanted EquivalentTo B and C\nA SubClassOf B\nA DisjointWith C");
    assert!(
        additions(&debugger, "A SubClassOf Wanted").is_empty(),
        "an addition that empties the class is no help"
    );
}
