//! What an edit costs, against asking about every pair of classes.

use proptest::prelude::*;
use proptest::sample::Index;

use super::{at_most, explain, name, stated_text};
use crate::debugger::{Changes, Cost, Debugger, Edit, RepairRequest, Scope};
use crate::kb::{Axiom, AxiomId, Name};
use crate::testing::chase::Chase;
use crate::testing::ontologies::{hierarchy, history, network, terminology};
use crate::testing::{open, seeded, unwatched};

fn subsumes(debugger: &Debugger, sup: Name, sub: Name) -> bool {
    let classes = debugger.unclashed_classes(&unwatched()).unwrap();
    classes.subsumes(sup, sub)
}

fn are_disjoint(debugger: &Debugger, one: Name, other: Name) -> bool {
    let kb = debugger.kb();
    debugger.axioms().into_iter().any(|axiom| {
        let Axiom::Disjoint(sides) = &kb[axiom] else {
            return false;
        };
        let above = |class| {
            let sides = sides.iter().enumerate();
            sides.filter(move |&(_, &side)| subsumes(debugger, kb.class_name(side).unwrap(), class))
        };
        above(one).any(|(first, _)| above(other).any(|(second, _)| first != second))
    })
}

fn disjointness() -> impl Strategy<Value = String> {
    let line = |classes: Vec<u8>| {
        let names: Vec<String> = classes.iter().map(|class| format!("N{class}")).collect();
        format!("DisjointClasses: {}\n", names.join(", "))
    };
    let group = prop::sample::subsequence(Vec::from_iter(0..9), 2..4).prop_map(line);
    prop::collection::vec(group, 0..3).prop_map(|lines| lines.concat())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_counts_are_those_of_all_pairs(
        source in hierarchy(),
        disjointness in disjointness(),
        chosen in prop::collection::vec(any::<Index>(), 1..3),
    ) {
        let before = open(&format!("{source}\n{disjointness}"));
        let removed = chosen.iter().map(|index| *index.get(&before.axioms())).collect();
        let after = before.edited(&Edit::Remove(removed), &unwatched()).unwrap();
        let lost = Changes::between(&before, &after, Scope::Quick, &unwatched()).unwrap();

        let classes: Vec<Name> = before.classes(&unwatched()).unwrap().names().collect();
        let leaving = |sup: Name| {
            let leaves = |&&sub: &&Name| subsumes(&before, sup, sub) && !subsumes(&after, sup, sub);
            classes.iter().filter(leaves).count()
        };
        let subsumptions: usize = classes.iter().map(|&sup| leaving(sup)).sum();
        prop_assert_eq!(lost.moves.subsumptions, subsumptions);
        prop_assert_eq!(lost.moves.summary.is_empty(), subsumptions == 0);
        for moved in &lost.moves.summary {
            prop_assert_eq!(moved.classes, leaving(moved.superclass));
        }

        let mut sound = classes.clone();
        sound.retain(|&class| !before.classes(&unwatched()).unwrap().is_unsatisfiable(class));
        let mut pairs = 0;
        for (position, &one) in sound.iter().enumerate() {
            for &other in &sound[..position] {
                if are_disjoint(&before, one, other) && !are_disjoint(&after, one, other) {
                    pairs += 1;
                }
            }
        }
        prop_assert_eq!(lost.disjoint_pairs, pairs);
    }

    #[test]
    fn the_causes_of_a_change_are_enough_for_it_and_none_can_be_spared(
        source in prop_oneof![terminology(12), history(12), network(6)],
        chosen in prop::collection::vec(any::<Index>(), 1..6),
    ) {
        let before = open(&source);
        let mut removed: Vec<_> = chosen.iter().map(|index| *index.get(&before.axioms())).collect();
        removed.sort_unstable();
        removed.dedup();
        let after = before.edited(&Edit::Remove(removed.clone()), &unwatched()).unwrap();
        if !before.consistency(&unwatched()).unwrap().holds() {
            return Ok(());
        }
        let lost = Changes::between(&before, &after, Scope::Quick, &unwatched()).unwrap();
        let causes = lost.causes(&before, &removed, &unwatched()).unwrap();
        prop_assert_eq!(causes.len(), lost.axioms.len());

        for (change, causes) in lost.axioms.iter().zip(causes).take(4) {
            let follows_with = |restored: &[AxiomId]| {
                let axioms = [&after.axioms(), restored].concat();
                let typical = match change {
                    Axiom::SubClass(sub, _) => vec![*sub],
                    _ => Vec::new(),
                };
                Chase::new(&lost.kb, &axioms, &typical).entails(change)
            };
            prop_assert!(follows_with(&causes));
            for spared in 0..causes.len() {
                prop_assert!(!follows_with(&[&causes[..spared], &causes[spared + 1..]].concat()));
            }
        }
    }
}

/// Each repair of one axiom, with what `read` makes of its cost.
fn costs<T>(source: &str, unwanted: &str, read: impl Fn(&Cost) -> T) -> Vec<(String, T)> {
    let debugger = open(source);
    let request = RepairRequest {
        unwanted: vec![explain(&debugger, unwanted)],
        ..RepairRequest::default()
    };
    let (repairs, _) = request.search(&debugger, at_most(10), &unwatched());
    let mut costs: Vec<(String, T)> = repairs
        .iter()
        .filter(|repair| repair.axioms.len() == 1)
        .map(|repair| {
            let cost = read(repair.cost.as_ref().unwrap());
            (stated_text(&debugger, repair.axioms[0]), cost)
        })
        .collect();
    costs.sort_by(|(a, _), (b, _)| a.cmp(b));
    costs
}

#[test]
fn an_unsatisfiable_class_loses_what_it_would_have_had() {
    let source = "Cell SubClassOf Part and not Process\nPart SubClassOf Entity\n\
        Death SubClassOf Process\nDeath SubClassOf Cell\n\
        Necrosis SubClassOf Death\nLysis SubClassOf Death and Process\n";
    let found = costs(source, "Death SubClassOf Nothing", |cost| {
        let lost = &cost.lost;
        [
            lost.moves.subsumptions,
            cost.mended,
            cost.unsatisfiable_left,
        ]
    });
    let expected = [
        // The three under it and itself leave Part and Entity.
        ("Cell SubClassOf Part and not Process".into(), [8, 3, 0]),
        ("Death SubClassOf Cell".into(), [9, 3, 0]),
        ("Death SubClassOf Process".into(), [2, 2, 1]),
    ];
    assert_eq!(found, expected);
}

#[test]
fn classes_that_leave_a_whole_line_of_ancestors_are_told_once() {
    let source = "A SubClassOf B\nB SubClassOf C\nC SubClassOf D\nE SubClassOf A and D\n";
    let debugger = open(source);
    let without = Edit::Remove(debugger.axioms()[..1].to_vec());
    let after = debugger.edited(&without, &unwatched()).unwrap();
    let lost = Changes::between(&debugger, &after, Scope::Quick, &unwatched()).unwrap();

    let moves = lost.moves.summary.iter();
    let moves: Vec<_> = moves.map(|own| (own.superclass, own.classes)).collect();
    assert_eq!(
        moves,
        [(name(&debugger, "B"), 2), (name(&debugger, "D"), 1)]
    );
    assert_eq!(lost.moves.subsumptions, 5);
}

#[test]
fn repairs_are_shown_before_their_costs() {
    let debugger = open("A SubClassOf B\nB SubClassOf C\n");
    let request = RepairRequest {
        unwanted: vec![explain(&debugger, "A SubClassOf C")],
        ..RepairRequest::default()
    };
    let mut shown = Vec::new();
    request.search_watched(&debugger, at_most(10), &unwatched(), |repairs| {
        let costed = repairs.iter().filter(|repair| repair.cost.is_some());
        shown.push((repairs.len(), costed.count()));
    });
    shown.dedup();
    assert_eq!(shown, [(1, 0), (2, 0), (2, 1), (2, 2)]);
}
