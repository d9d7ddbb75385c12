//! The operators and saved parts, against their definitions read point by point.

use proptest::prelude::*;

use super::{answers, check};
use crate::debugger::{Match, Timeline};
use crate::testing::{open, seeded, unwatched};
use crate::time::Time;

/// Facts are stated from 0 to just before this.
const TIMES: i64 = 10;
/// Nothing changes this far from 0, so the oracle takes what lies beyond to be as it is there.
const FAR: i64 = 60;

/// What is stated of the one individual at one time.
#[derive(Clone, Copy, Debug, Default)]
struct Record {
    is_a: bool,
    value: Option<i64>,
}

#[derive(Clone, Debug)]
enum RandomFormula {
    IsA,
    During(i64, i64),
    /// `latest[n] { v(?x) >= 1 }`
    Latest(i64),
    Not(Box<RandomFormula>),
    And(Box<RandomFormula>, Box<RandomFormula>),
    First(Box<RandomFormula>),
    AtLeast {
        count: usize,
        from: i64,
        to: i64,
        part: Box<RandomFormula>,
    },
    Saved(Box<RandomFormula>),
    SavedInBraces(Box<RandomFormula>),
}

fn formula() -> impl Strategy<Value = RandomFormula> {
    let leaf = prop_oneof![
        3 => Just(RandomFormula::IsA),
        1 => (0..TIMES, 0..5i64).prop_map(|(from, more)| RandomFormula::During(from, from + more)),
        2 => (0..5i64).prop_map(RandomFormula::Latest),
    ];
    leaf.prop_recursive(4, 12, 2, |inner| {
        let part = inner.prop_map(Box::new);
        let at_least = (1..4usize, -4..3i64, 0..5i64, part.clone());
        prop_oneof![
            2 => part.clone().prop_map(RandomFormula::Not),
            2 => (part.clone(), part.clone()).prop_map(|(one, other)| RandomFormula::And(one, other)),
            2 => part.clone().prop_map(RandomFormula::First),
            3 => at_least.prop_map(|(count, from, more, part)| {
                RandomFormula::AtLeast { count, from, to: from + more, part }
            }),
            1 => part.clone().prop_map(RandomFormula::Saved),
            1 => part.prop_map(RandomFormula::SavedInBraces),
        ]
    })
}

impl RandomFormula {
    /// Adds the saved queries that it uses to `saved`.
    fn text(&self, saved: &mut Vec<String>) -> String {
        match self {
            RandomFormula::IsA => "{ A(?x) }".into(),
            RandomFormula::During(from, to) => format!("during[{from},{to}]"),
            RandomFormula::Latest(within) => format!("latest[{within}] {{ v(?x) >= 1 }}"),
            RandomFormula::Not(part) => format!("not {}", part.text(saved)),
            RandomFormula::And(one, other) => {
                format!("({} and {})", one.text(saved), other.text(saved))
            }
            RandomFormula::First(part) => format!("first {}", part.text(saved)),
            RandomFormula::AtLeast {
                count,
                from,
                to,
                part,
            } => format!("atleast {count} in [{from},{to}] {}", part.text(saved)),
            RandomFormula::Saved(part) => part.save(saved),
            RandomFormula::SavedInBraces(part) => format!("{{ {} }}", part.save(saved)),
        }
    }

    fn save(&self, saved: &mut Vec<String>) -> String {
        let body = self.text(saved);
        let head = format!("s{}(?x)", saved.len());
        saved.push(format!("{head} := {body}\n"));
        head
    }

    /// The times from `-FAR` to `FAR` at which it holds, in order.
    fn times(&self, records: &[Record]) -> Vec<i64> {
        let record = |at: i64| {
            let stated = usize::try_from(at).ok().and_then(|at| records.get(at));
            stated.copied().unwrap_or_default()
        };
        let those = |holds: &dyn Fn(i64) -> bool| (-FAR..=FAR).filter(|&at| holds(at)).collect();
        match self {
            RandomFormula::IsA => those(&|at| record(at).is_a),
            RandomFormula::During(from, to) => (*from..=*to).collect(),
            RandomFormula::Latest(within) => those(&|at| {
                let mut backwards = (at - within..=at).rev();
                backwards.find_map(|then| record(then).value) >= Some(1)
            }),
            RandomFormula::Not(part) => {
                let part = part.times(records);
                those(&|at| !part.contains(&at))
            }
            RandomFormula::And(one, other) => {
                let one = one.times(records);
                let other = other.times(records);
                those(&|at| one.contains(&at) && other.contains(&at))
            }
            RandomFormula::First(part) => {
                let part = part.times(records);
                those(&|at| at > -FAR && part.first() == Some(&at))
            }
            RandomFormula::AtLeast {
                count,
                from,
                to,
                part,
            } => {
                let part = part.times(records);
                let holds = |then: &i64| part.contains(then.clamp(&-FAR, &FAR));
                those(&|at| (at + from..=at + to).filter(holds).count() >= *count)
            }
            RandomFormula::Saved(part) | RandomFormula::SavedInBraces(part) => part.times(records),
        }
    }
}

fn facts(records: &[Record]) -> String {
    let mut text = String::from("Time: integer\nClass: A\nDataProperty: v\nIndividual: a\n");
    for (at, record) in records.iter().enumerate() {
        if record.is_a {
            text += &format!("a Type A at {at}\n");
        }
        if let Some(value) = record.value {
            text += &format!("a v = {value} at {at}\n");
        }
    }
    text
}

#[test]
fn operators_hold_where_their_definitions_say() {
    let record = (any::<bool>(), prop::option::weighted(0.4, 0..3i64))
        .prop_map(|(is_a, value)| Record { is_a, value });
    let records = prop::collection::vec(record, TIMES as usize);
    proptest!(seeded(300), |(records in records, formula in formula())| {
        let mut saved = Vec::new();
        let query = format!("q(?x) := {}", formula.text(&mut saved));
        // So that each uses queries that come later.
        saved.reverse();
        let kb = facts(&records) + &saved.concat();

        let rows = answers(&open(&kb), &query).unwrap().rows;
        let holds = |&at: &i64| rows.iter().any(|row| row.times.contains(Time::new(at)));
        let found: Vec<i64> = (-FAR..=FAR).filter(holds).collect();
        prop_assert_eq!(found, formula.times(&records), "{}{}", kb, query);
    });
}

#[test]
fn unbounded_windows_count_and_look_back_without_end() {
    check(
        "a Type A at 1, 5..6, 900000000000\nb Type A at ..0\na v = 2 at 3\na v = 0 at 8",
        &[
            ("atleast 4 in [-inf,0] { A(?x) }", "a at 900000000000..; b"),
            ("atleast 2 in [0,inf] { A(?x) }", "a at ..6; b at ..-1"),
            ("first { A(?x) }", "a at 1"),
            ("latest[inf] { v(?x) > 1 }", "a at 3..7"),
            (
                "latest[inf] { v(?x) < 1 } and during[-inf,20]",
                "a at 8..20",
            ),
        ],
    );
}

#[test]
fn a_saved_part_keeps_its_variables_apart_from_those_of_its_user() {
    let kb = "a r b\nb r c\nc Type C\nd Type r some C\n\
              toC(?y) := { r(?y, ?x), C(?x) }\nlinked(?a, ?b) := { r(?a, ?b) } or { r(?b, ?a) }";
    check(
        kb,
        &[
            ("q(?x) := toC(?x)", "b; d"),
            ("toC(b) and linked(?x, b)", "a; c"),
            ("{ r(?x, ?y), toC(?y) }", "a"),
            ("{ r(?x, ?y), linked(?y, ?x), not toC(?y) }", "b"),
        ],
    );
}

#[test]
fn in_braces_a_class_comes_before_a_saved_query_of_its_name() {
    check(
        "a Type first\nb Type B\nfirst(?x) := { B(?x) }",
        &[("{ first(?x) }", "a"), ("first(?x)", "b")],
    );
}

#[test]
fn each_operator_gives_a_row_of_the_timeline() {
    let debugger = open(
        "a Type A at 1, 3, 9\na v = 2 at 4\nisA(?x) := { A(?x) }\n\
        onset(?x) := first isA(?x)\ntwice(?x) := atleast 2 in [-2,0] isA(?x)\n\
        late(?x) := isA(?x) and during[5,20]\nhigh(?x) := latest[1] { v(?x) > 1 }",
    );
    let individual = debugger.name("a", None).unwrap();
    let timeline = Timeline::of(&debugger, individual, &unwatched()).unwrap();
    let ends = |found: &Match| {
        let times = found.after(timeline.steps.len());
        times.finite_ends().collect::<Vec<_>>()
    };
    let rows: Vec<_> = timeline.matches[1..].iter().map(ends).collect();
    let expected = [[1, 1], [3, 3], [9, 9], [4, 5]];
    assert_eq!(rows, expected.map(|ends| ends.map(Time::new)));
}
