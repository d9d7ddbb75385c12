//! Small random knowledge bases in the `.kb` language, one axiom a line.

use proptest::prelude::*;
use proptest::sample::select;

/// Makes every name known, whichever the axioms use.
pub const DECLARATIONS: &str = "Class: A, B, C, D, E\nProperty: r, s, t\n";

/// A generator of pieces of `.kb` text.
type RandomText = BoxedStrategy<String>;

fn one_of(words: &'static [&'static str]) -> RandomText {
    select(words).prop_map(String::from).boxed()
}

/// A named class.
pub fn name() -> RandomText {
    // Uneven, so that axioms often meet.
    one_of(&["A", "A", "A", "B", "B", "B", "C", "C", "D", "E"])
}

fn role() -> RandomText {
    one_of(&["r", "r", "s", "s", "t"])
}

fn operator() -> RandomText {
    one_of(&[
        "past",
        "future",
        "ever",
        "between",
        "between[3]",
        "between[5]",
    ])
}

/// Fills the `{}` of `pattern` with the `parts`, in order.
fn fill(pattern: &'static str, parts: Vec<RandomText>) -> RandomText {
    let filled = move |parts: Vec<String>| {
        let mut text = pattern.to_owned();
        for part in parts {
            text = text.replacen("{}", &part, 1);
        }
        text
    };
    parts.prop_map(filled).boxed()
}

/// A class expression of EL, at most two levels deep.
pub fn class() -> RandomText {
    let leaf = prop_oneof![12 => name(), 1 => one_of(&["Thing"])];
    let compound = |inner: RandomText| {
        prop_oneof![
            fill("({} and {})", vec![inner.clone(), inner.clone()]),
            fill("({} some {})", vec![role(), inner])
        ]
    };
    leaf.prop_recursive(2, 4, 2, compound).boxed()
}

fn class_axiom() -> RandomText {
    prop_oneof![
        5 => fill("{} SubClassOf {}", vec![name(), name()]),
        6 => fill("{} SubClassOf {}", vec![name(), class()]),
        3 => fill("{} SubClassOf {} some {}", vec![name(), role(), name()]),
        3 => fill("{} some {} SubClassOf {}", vec![role(), name(), name()]),
        3 => fill("{} SubClassOf {}", vec![class(), class()]),
        4 => fill("{} EquivalentTo {}", vec![name(), class()]),
        1 => fill("{} DisjointWith {}", vec![name(), name()]),
        1 => fill("{} Domain {}", vec![role(), name()]),
        3 => fill("{} SubPropertyOf {}", vec![role(), role()]),
    ]
    .boxed()
}

fn chain() -> RandomText {
    prop_oneof![
        3 => fill("Transitive: {}", vec![role()]),
        3 => fill("{} o {} SubPropertyOf {}", vec![role(), role(), role()]),
        1 => fill("{} o {} o {} SubPropertyOf {}", vec![role(), role(), role(), role()]),
        1 => fill("Reflexive: {}", vec![role()]),
    ]
    .boxed()
}

fn range() -> RandomText {
    fill("{} Range {}", vec![role(), name()])
}

fn lines(
    axiom: impl Strategy<Value = String> + 'static,
    count: std::ops::Range<usize>,
) -> RandomText {
    prop::collection::vec(axiom, count)
        .prop_map(|lines| lines.into_iter().map(|line| line + "\n").collect())
        .boxed()
}

/// Up to `most` axioms, with chains or with ranges: together they may break the restriction that
/// makes EL+ complete.
pub fn terminology(most: usize) -> RandomText {
    let with = |extra: RandomText| {
        let axiom = prop_oneof![4 => class_axiom(), 1 => extra];
        lines(axiom, most / 2..most + 1)
    };
    prop_oneof![2 => with(chain()), 1 => with(range())]
        .prop_map(|axioms| format!("{DECLARATIONS}{axioms}"))
        .boxed()
}

/// Mostly plain subsumptions between many names, so that paths, diamonds and cycles meet.
pub fn hierarchy() -> RandomText {
    let name = || (0..9u8).prop_map(|n| format!("N{n}")).boxed();
    let axiom = prop_oneof![
        12 => fill("{} SubClassOf {}", vec![name(), name()]),
        1 => fill("{} SubClassOf r some {}", vec![name(), name()]),
        1 => fill("{} EquivalentTo r some {}", vec![name(), name()]),
        1 => fill("Thing SubClassOf {}", vec![name()]),
    ];
    lines(axiom, 4..13)
}

fn fact() -> RandomText {
    let individual = || one_of(&["a", "a", "b"]);
    let time = (0..8u8, 0..10u8).prop_map(|(t, shape)| match shape {
        0 => format!("{t}.."),
        1 => format!("..{t}"),
        2 => format!("{t}..{}", t + 2),
        3 => "..".into(),
        _ => t.to_string(),
    });
    prop_oneof![
        3 => fill("{} Type {} at {}", vec![individual(), name(), time.clone().boxed()]),
        1 => fill("{} Type {} at {}", vec![individual(), class(), time.clone().boxed()]),
        2 => fill("{} {} {} at {}", vec![individual(), role(), individual(), time.boxed()]),
    ]
    .boxed()
}

fn temporal_class_axiom() -> RandomText {
    let nested = vec![role(), operator(), class(), class()];
    prop_oneof![
        3 => fill("{} {} SubClassOf {}", vec![operator(), name(), name()]),
        1 => fill("{} some ({} {}) SubClassOf {}", nested),
    ]
    .boxed()
}

fn temporal_property_axiom() -> RandomText {
    prop_oneof![
        3 => fill("{} {} SubPropertyOf {}", vec![operator(), role(), role()]),
        1 => fill("({} {}) some {} SubClassOf {}", vec![operator(), role(), class(), name()]),
        1 => range(),
    ]
    .boxed()
}

/// Paths between five individuals, with much transitivity, and chains or temporal properties on top.
/// There are at most `most` facts.
pub fn network(most: usize) -> RandomText {
    let individual = || one_of(&["a", "b", "c", "d", "e"]);
    let time = || one_of(&["..", "..", "0", "3", "0..3", "2..5"]);
    let fact = fill(
        "{} {} {} at {}",
        vec![individual(), role(), individual(), time()],
    );
    let axiom = prop_oneof![
        2 => fill("Transitive: {}", vec![role()]),
        3 => fill("{} SubPropertyOf {}", vec![role(), role()]),
        3 => fill("{} o {} SubPropertyOf {}", vec![role(), role(), role()]),
        2 => fill("{} {} SubPropertyOf {}", vec![operator(), role(), role()]),
    ];
    (lines(axiom, 1..4), lines(fact, 3..most + 1))
        .prop_map(|(axioms, facts)| {
            format!("{DECLARATIONS}Individual: a, b, c, d, e\nTransitive: r\n{axioms}{facts}")
        })
        .boxed()
}

/// About `most` axioms and timed facts, with temporal properties and ranges, or with chains.
pub fn history(most: usize) -> RandomText {
    let with = |extra: RandomText| {
        let axiom = prop_oneof![3 => class_axiom(), 2 => temporal_class_axiom(), 2 => extra];
        lines(axiom, most / 3..most * 2 / 3)
    };
    let axioms = prop_oneof![3 => with(temporal_property_axiom()), 1 => with(chain())];
    (axioms, lines(fact(), 2..most / 3 + 2))
        .prop_map(|(axioms, facts)| format!("{DECLARATIONS}Individual: a, b\n{axioms}{facts}"))
        .boxed()
}
