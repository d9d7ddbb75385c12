//! Hierarchies, entailments and timelines against the chase, and their corner cases by example.

use proptest::prelude::*;

use super::{all, at_most, entails, explain, follows, name, outline, question};
use crate::debugger::{
    Algorithm, Debugger, Logic, RepairRequest, Row, Timeline, Usage, individuals, timeline,
};
use crate::kb::{Axiom, ExprId, Kb, Kind, Name};
use crate::present::caveats;
use crate::testing::chase::{Chase, ChaseElement, TimeBits, bits};
use crate::testing::ontologies::{class, hierarchy, history, network, terminology};
use crate::testing::{open, seeded, unwatched};
use crate::time::{Diamond, Intervals};

/// Each named class with its expression, Thing first.
fn classes(kb: &Kb) -> Vec<(Name, ExprId)> {
    let with_class = |name| Some((name, kb.names.class(name)?));
    kb.names.all().filter_map(with_class).collect()
}

/// The profile of `individual` according to `chase`.
fn chased_rows(kb: &Kb, chase: &Chase<'_>, individual: Name) -> Vec<(Row, TimeBits)> {
    let element = ChaseElement::Named(individual);
    let mut rows = Vec::new();
    for &(_, class) in &classes(kb)[1..] {
        rows.push((Row::Class(class), chase.when_in(element, class)));
    }
    let properties = kb.names.of_kind(Kind::Property);
    for role in properties.filter_map(|name| kb.find_property(name)) {
        for (object, times) in chase.successors(element, role) {
            if let ChaseElement::Named(object) = object {
                rows.push((Row::Relation(role, object), times));
            }
        }
    }
    rows.retain(|&(_, times)| times != 0);
    rows
}

fn sorted_tracks(timeline: &Timeline) -> Vec<(Row, &Intervals)> {
    let tracks = timeline.tracks.iter();
    let mut tracks: Vec<_> = tracks.map(|track| (track.row, &track.holds)).collect();
    tracks.sort_unstable();
    tracks
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_hierarchy_is_that_of_the_chase(source in prop_oneof![terminology(14), hierarchy()]) {
        let debugger = open(&source);
        let taxonomy = debugger.classes(&unwatched()).unwrap();
        let classes = classes(debugger.kb());
        let typical: Vec<ExprId> = classes.iter().map(|&(_, class)| class).collect();
        let chase = Chase::new(debugger.kb(), &debugger.axioms(), &typical);
        let is_consistent = chase.is_consistent();
        prop_assert_eq!(debugger.consistency(&unwatched()).unwrap().holds(), is_consistent);

        for &(sub, sub_class) in &classes {
            if sub.is_built_in() && !is_consistent {
                continue;
            }
            for &(sup, sup_class) in &classes {
                let expected = chase.entails(&Axiom::SubClass(sub_class, sup_class));
                prop_assert_eq!(taxonomy.subsumes(sup, sub), expected);
            }
            let parents = taxonomy.parents(sub);
            for &parent in parents {
                let is_between = |&other: &Name| other != parent && taxonomy.subsumes(parent, other);
                prop_assert!(!parents.iter().any(is_between), "a parent is not direct");
            }
        }
    }

    #[test]
    fn entailment_between_expressions_is_that_of_the_chase(
        source in terminology(12),
        sub in class(),
        sup in class(),
    ) {
        let debugger = open(&source);
        let question = question(&debugger, &format!("{sub} SubClassOf {sup}"));
        let chase = Chase::new(&question.kb, &debugger.axioms(), &question.axiom.classes());
        prop_assert_eq!(follows(&debugger, &question), chase.entails(&question.axiom));
    }

    #[test]
    fn completion_is_the_chase_over_explicit_time_points(source in prop_oneof![history(14), network(9)]) {
        let debugger = open(&source);
        let chase = Chase::new(debugger.kb(), &debugger.axioms(), &[]);
        prop_assert_eq!(debugger.consistency(&unwatched()).unwrap().holds(), chase.is_consistent());
        let profiles = individuals::profiles(&debugger, None, &unwatched()).unwrap();
        if !chase.is_consistent() {
            return Ok(());
        }

        let together = Timeline::of_each(&debugger, &debugger.individuals(), &unwatched()).unwrap();
        for profile in profiles {
            let individual = profile.individual;
            let rows: Vec<_> = profile.rows.iter().map(|(row, times)| (*row, bits(times))).collect();
            prop_assert_eq!(rows, chased_rows(debugger.kb(), &chase, individual));

            // The steps lead from what is stated to all of it.
            let timeline = Timeline::of(&debugger, individual, &unwatched()).unwrap();
            let tracks = &timeline.tracks;
            for (row, times) in &profile.rows {
                let track = tracks.iter().find(|track| track.row == *row);
                prop_assert_eq!(track.map(|track| &track.holds), Some(times));
            }
            for track in tracks {
                if let Row::Class(class) = track.row {
                    let expected = chase.when_in(ChaseElement::Named(individual), class);
                    prop_assert_eq!(bits(&track.holds), expected);
                }
            }
            let stated: Vec<Intervals> = tracks.iter().map(|track| track.stated.clone()).collect();
            prop_assert_eq!(timeline.after(0), stated);

            let among_all = together.iter().find(|own| own.individual == individual).unwrap();
            prop_assert_eq!(sorted_tracks(among_all), sorted_tracks(&timeline));
        }
    }
}

#[test]
fn a_class_below_a_cycle_of_plain_subsumptions_keeps_its_place() {
    let debugger =
        open("A SubClassOf B\nB SubClassOf D\nA SubClassOf C\nC SubClassOf D\nD SubClassOf B");
    assert_eq!(
        outline(&debugger),
        [
            "A = A < C",
            "B = B D < http://www.w3.org/2002/07/owl#Thing",
            "C = C < B D",
            "D = B D < http://www.w3.org/2002/07/owl#Thing"
        ]
    );
}

const OF_EVERY_SHAPE: &str = "\
r o s SubPropertyOf t
Reflexive: s
t Range B
r Range B
s Range Thing
t Domain A
Transitive: s
A DisjointWith B
past C SubClassOf D
between[4] D SubClassOf E
Rigid: F
Expanding: u
c r d
d SameAs e
c u d at 3";

#[test]
fn questions_of_every_shape_are_decided() {
    let debugger = open(OF_EVERY_SHAPE);
    for axiom in [
        "r SubPropertyOf t",
        "r o s o s SubPropertyOf t",
        "r Domain A",
        "t Range B",
        "Reflexive: s",
        "Transitive: s",
        "c t e",
        "e Type B",
        "c DifferentFrom e",
        "past C SubClassOf E",
        "between C SubClassOf D",
        "between[3] D SubClassOf E",
        "Shrinking: F",
        "past u SubPropertyOf u",
        "c u e at 3..",
        "c Type future (u some B)",
        "A SubClassOf not B",
        "A or Nothing SubClassOf A",
    ] {
        assert!(entails(&debugger, axiom), "{axiom}");
    }
    for axiom in [
        "t SubPropertyOf r",
        "Reflexive: r",
        "Transitive: u",
        "s Range B",
        "future C SubClassOf D",
        "between[5] D SubClassOf E",
        "between D SubClassOf E",
        "Expanding: C",
        "Rigid: u",
        "c u d at 2..",
        "c SameAs d",
    ] {
        assert!(!entails(&debugger, axiom), "{axiom}");
    }
}

#[test]
fn properties_have_a_hierarchy_and_names_a_persistence() {
    let debugger = open(OF_EVERY_SHAPE);
    let name = |word| name(&debugger, word);
    let properties = debugger.properties(&unwatched()).unwrap();
    assert_eq!(properties.parents(name("r")), [name("t")]);

    let persistence = |word| timeline::persistence(&debugger, name(word), &unwatched()).unwrap();
    assert_eq!(persistence("F"), Some(Diamond::Ever));
    assert_eq!(persistence("u"), Some(Diamond::Past));
    assert_eq!(persistence("C"), None);
}

#[test]
fn what_is_not_fully_used_is_reported() {
    let debugger = open(
        "A SubClassOf B or C\n\
         SymmetricObjectProperty(r)\n\
         r o s SubPropertyOf t\n\
         t Range A\n\
         Transitive: u\n\
         Expanding: u\n\
         a r b\n\
         a weight = 3\n\
         r o t SubPropertyOf t",
    );
    let by_line = |debugger: &Debugger| -> Vec<_> {
        let gaps = debugger.gaps().iter();
        gaps.map(|gap| (debugger.kb().origin(gap.axiom).line, gap.limitation.usage()))
            .collect()
    };
    assert_eq!(
        by_line(&debugger),
        [(1, Usage::Partial), (5, Usage::Partial)]
    );

    let debugger = debugger.in_logic(Logic::El);
    assert_eq!(
        by_line(&debugger),
        [
            (1, Usage::Partial),
            (2, Usage::Ignored),
            (3, Usage::Partial),
            (5, Usage::Partial)
        ]
    );
    let sentences = caveats::sentences(&debugger.caveats());
    assert!(sentences[0].starts_with("1 axiom is ignored"));
    assert!(sentences[1].starts_with("3 axioms are only partly used"));
}

#[test]
fn gaps_of_any_length_and_the_ends_of_the_integers_are_exact() {
    let low = i64::MIN;
    let high = i64::MAX;
    let debugger = open(&format!(
        "Convex: A\nConvex[{high}]: B\na Type A and B at {low}, -2, {high}"
    ));
    assert!(entails(&debugger, &format!("a Type A at {low}..{high}")));
    assert!(entails(&debugger, &format!("a Type B at {low}..-2")));
    assert!(!entails(&debugger, "a Type B at 0"));
    assert!(!entails(&debugger, &format!("a Type A at {high}..")));
}

#[test]
fn a_long_chain_of_subclasses_is_classified_explained_and_repaired() {
    const LENGTH: usize = 20_000;
    let chain: String = (0..LENGTH)
        .map(|n| format!("C{} SubClassOf C{n}\n", n + 1))
        .collect();
    let debugger = open(&chain);
    let lowest = name(&debugger, &format!("C{LENGTH}"));
    let classes = debugger.classes(&unwatched()).unwrap();
    assert_eq!(classes.ancestors(lowest).len(), LENGTH + 1);

    let explanation = explain(&debugger, &format!("C{LENGTH} SubClassOf C0"));
    let found = explanation.justifications(all(Algorithm::Auto), &unwatched());
    assert_eq!(explanation.read(&found.sets[0]).order.len(), LENGTH);

    let request = RepairRequest {
        unwanted: vec![explanation],
        ..RepairRequest::default()
    };
    let (repairs, found) = request.search(&debugger, at_most(1), &unwatched());
    assert!(found.has_more);
    assert_eq!(repairs[0].axioms.len(), 1);
}

#[test]
fn a_definition_may_be_shared_with_other_classes_and_axioms() {
    let axioms = [
        "A EquivalentTo P and Q",
        "B EquivalentTo P and Q",
        "C EquivalentTo r some (P and Q)",
        "D SubClassOf r some B",
        "E EquivalentTo E and P and Q",
        "P and Q SubClassOf F",
    ];
    for first in 0..axioms.len() {
        let (earlier, later) = axioms.split_at(first);
        let mut below_others = outline(&open(&[later, earlier].concat().join("\n")));
        below_others.retain(|line| !line.ends_with("Thing"));
        below_others.sort();
        assert_eq!(
            below_others,
            [
                "A = A B < F P Q",
                "B = A B < F P Q",
                "D = D < C",
                "E = E < A B"
            ]
        );
    }
}
