//! The short way for plain statements, against the general one.

use proptest::prelude::*;
use proptest::sample::select;

use crate::kb::Axiom;
use crate::syntax::language::cursor::{Cursor, Dialect};
use crate::syntax::language::plain::{Tokens, scan};
use crate::testing::{seeded, try_load};

/// With words that are keywords somewhere, labels, datatypes, and several spellings of one name.
const NAMES: &str = "A|B|Heart|Haert|r|s|p|'A'|'a b'|<A>|e:A|<urn:e#A>|e:r|X:1|Thing|D|xsd:integer|\
    rdfs:Literal|inverse|value|only|min|o|at|From|EX|Class|Class:1|Time:2|Functional:3|no:1|é|7";

const CONTEXT: [&str; 8] = [
    "Datatype: D",
    "DataProperty: p",
    "Property: s",
    "a r b",
    "a s = 3",
    "e:B Label \"Heart\"",
    "X:1 Shorthand \"r\"",
    "p SubPropertyOf s",
];

fn name() -> impl Strategy<Value = String> + Clone {
    let names: Vec<&str> = NAMES.split('|').collect();
    let name = prop_oneof![6 => select(names[..18].to_vec()), 1 => select(names)];
    name.prop_map(String::from)
}

fn class() -> impl Strategy<Value = String> {
    name().prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            (name(), inner.clone()).prop_map(|(role, filler)| format!("{role} some {filler}")),
            (inner.clone(), inner.clone()).prop_map(|(one, other)| format!("{one} and {other}")),
            inner.prop_map(|class| format!("({class})")),
        ]
    })
}

/// A `%` follows the first name.
fn statement() -> impl Strategy<Value = String> {
    let verb = select(&["SubClassOf", "SubClassOf", "EquivalentTo"][..]);
    let times = select(&["", "at 3", "at ..1, 4..6", "at 5..2"][..]);
    let note = select(&["Label \"a b\"", "Label \"A\"", "Synonym \"\""][..]);
    prop_oneof![
        5 => (name(), verb, class()).prop_map(|(name, verb, class)| format!("{name} % {verb} {class}")),
        2 => (name(), class(), times).prop_map(|(name, class, times)| format!("{name} % Type {class} {times}")),
        1 => (name(), note).prop_map(|(name, note)| format!("{name} % {note}")),
        1 => name().prop_map(|name| format!("Class: {name} %")),
        1 => select(&CONTEXT[..]).prop_map(String::from),
    ]
}

/// All that reading gives, with its ids.
fn outcome(text: &str) -> String {
    let loaded = match try_load(&format!("Prefix: e: <urn:e#>\n{text}")) {
        Ok(loaded) => loaded,
        Err(error) => return error.summary(),
    };
    let kb = &loaded.kb;
    let axioms = Vec::from_iter(kb.axiom_ids().map(|id| (&kb[id], kb.origin(id).line)));
    let warnings = Vec::from_iter(loaded.warnings.iter().map(|warning| warning.summary()));
    let exprs = Vec::from_iter(kb.exprs());
    let times = Vec::from_iter(kb.axiom_ids().filter_map(|id| match kb[id] {
        Axiom::Fact { when, .. } => Some(&kb[when]),
        _ => None,
    }));
    format!("{axioms:?} {exprs:?} {times:?} {warnings:?} {:?}", kb.names)
}

/// No plain statement has a label between bars.
const BARS: &str = "||";

fn is_plain(text: &str) -> bool {
    scan(
        &mut Cursor::for_file(text, 0, Dialect::Linear),
        &mut Tokens::default(),
    )
    .is_some()
}

#[test]
fn the_common_statements_are_plain() {
    for text in [
        "Class: GO:1 %",
        "a % Type r some A at 1..2, 5",
        "'a b' % Label \"c\" # remark",
        "A % EquivalentTo <urn:B> and\n  r some (s some C and D)",
    ] {
        assert!(is_plain(&text.replace('%', "")), "{text}");
        assert!(!is_plain(&text.replace('%', BARS)), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn both_ways_give_the_same(statements in prop::collection::vec(statement(), 1..8)) {
        let text = statements.join("\n");
        let general = outcome(&text.replace('%', BARS));
        // A keyword in the place of the first name makes the bars themselves the flaw.
        if !general.contains("`|`") {
            prop_assert_eq!(outcome(&text.replace('%', "  ")), general);
        }
    }
}
