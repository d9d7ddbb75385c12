//! Why one individual matches or fails, the attrition table, and doubts about atoms.

use std::sync::Arc;

use super::answers;
use crate::debugger::{Account, Debugger, Why};
use crate::present::answers::account;
use crate::present::picture::Glyphs;
use crate::present::{Target, caveats, place};
use crate::syntax::Style;
use crate::testing::{open, sample, unwatched};
use crate::time::Time;

fn why(debugger: &Debugger, query: &str, individual: &str) -> Why {
    let head = [debugger.name(individual, None).unwrap()];
    let answers = answers(debugger, query).unwrap();
    answers.why(&head, &unwatched()).unwrap()
}

/// Why `query` holds of `individual` or fails, at the most telling time.
fn told(debugger: &Debugger, query: &str, individual: &str) -> String {
    let answers = answers(debugger, query).unwrap();
    let why = Arc::new(why(debugger, query, individual));
    let at = why.telling_time().unwrap_or(Time::ZERO);
    let root = why.query.root();
    let found = Account::new(debugger, &answers, why, root, at, &unwatched()).unwrap();

    let document = account(&found, Glyphs::Unicode);
    let kb = &document.kb;
    let renderer = debugger.renderer(kb, Style::default());
    let mut text = String::new();
    for line in &document.lines {
        let indent = "  ".repeat(line.depth);
        text += &format!("{:1} {indent}{}", line.lead, line.text(&renderer));
        if let Target::Written(fact) = line.target {
            text += &format!("  # {}", place(kb, kb.origin(fact)));
        }
        text += "\n";
    }
    text
}

#[test]
fn the_account_gives_a_witness_or_the_atom_that_fails() {
    let several = open(
        "Class: Gout\na Type dx some Cyst at 1\na Type dx some (Flu and Mild) at 5\n\
         a Type dx some (Flu and Mild and Late) at 7",
    );
    let measured = open("a Type A at 0..5\na hb = 8 at 9");
    let accounts = [
        told(&sample("cancer-patients"), "breastNotSkin", "p2"),
        told(&sample("cancer-patients"), "breastNotSkin", "p3"),
        told(&sample("arthritis-criterion"), "longStanding", "p1"),
        told(&sample("screening"), "aspirinForInfarction", "p06"),
        told(&several, "{ dx(?x, ?y), Gout(?y) }", "a"),
        told(&several, "{ dx(?x, ?y), Flu(?y), not Mild(?y) }", "a"),
        told(&measured, "{ A(?x) } until[0,9] { hb(?x) < 9 }", "a"),
    ];
    insta::assert_snapshot!(accounts.join("\n"));
}

#[test]
fn the_account_says_what_was_counted_and_which_value_was_the_last() {
    let debugger = open(
        "a Type A at 1, 4\na v = 9 at 0\na v = 2 at 3\nisA(?x) := { A(?x) }\nb sees a\n\
         Expanding: A2\nA SubClassOf A2",
    );
    let accounts = [
        ("atleast 3 in [-5,0] isA(?x)", "a"),
        ("{ A(?x) } and during[4,4] and first isA(?x)", "a"),
        (
            "during[4,4] and { A2(?x) } and latest[5] { v(?x) > 9 }",
            "a",
        ),
        ("during[4,4] and { A(?x) } and latest[0] { v(?x) > 9 }", "a"),
        ("{ sees(?x, ?y), isA(?y), v(?y) > 9 }", "b"),
        ("{ sees(?x, ?y), not isA(?y) } and during[4,4]", "b"),
    ];
    let accounts = accounts.map(|(query, individual)| told(&debugger, query, individual));
    insta::assert_snapshot!(accounts.join("\n"));
}

#[test]
fn the_nearest_miss_is_where_most_holds() {
    let debugger = open(
        "Viral SubClassOf Sinusitis\nClass: Gout, Never\n\
         a Type dx some Cyst at 100\na Type dx some Viral at 200..205\n\
         a Type Start at 300, 500\na Type Bleed at 540\na Type B at 110\na Type C at 120\n\
         a Type On at 10..12, 20..29, 40\na v = 3 at 77",
    );
    for (query, expected) in [
        ("{ dx(?x, ?y), Sinusitis(?y), not Viral(?y) }", Some(200)),
        ("sometime[-9,0] { dx(?x, ?y), Gout(?y) }", Some(100)),
        ("{ Start(?x) } and sometime[1,30] { Bleed(?x) }", Some(500)),
        (
            "{ Start(?x) } and not past { B(?x) } and not past { C(?x) }",
            Some(300),
        ),
        (
            "{ dx(?x, ?y), Sinusitis(?y), Gout(?y) } and during[203,900]",
            Some(203),
        ),
        (
            "{ Bleed(?x) } and during[0,400] and { dx(?x, ?y), Gout(?y) }",
            Some(540),
        ),
        ("always[-10,0] { On(?x) }", Some(29)),
        ("always[0,10] { On(?x) }", Some(20)),
        ("atleast 99 in [-19,0] { On(?x) }", Some(29)),
        ("{ v(?x) > 5 } or { Never(?x) }", Some(77)),
        ("not ever { Bleed(?x) }", Some(540)),
        ("ever { Bleed(?x) }", Some(540)),
        ("past { Never(?x) }", None),
    ] {
        let found = why(&debugger, query, "a").telling_time();
        assert_eq!(found, expected.map(Time::new), "{query}");
    }
}

#[test]
fn attrition_counts_those_of_whom_the_conjuncts_hold_at_one_time() {
    let debugger = open(
        "a Type A at 1\nb Type A at 1\nc Type A at 2\nd Type B at 1\na Type B at 1\nb Type B at 2\n\
         c Type B at 2\nc Type C\na r b\na r c\nall(?x) := { A(?x) } and { B(?x) } and not { C(?x) }",
    );
    for (query, at, expected) in [
        ("all", None, "3 -1 d, 2 -1 b, 1 -1 c"),
        ("all(?x)", Some(2), "1 -3 a, 1 -0, 0 -1 c"),
        (
            "{ not C(?x), A(?x), B(?x) }",
            None,
            "3 -1 d, 2 -1 c, 1 -1 b",
        ),
        ("past { C(?x) }", None, "1 -3 a"),
        ("q(?x, ?y) := { r(?x, ?y), C(?y) }", None, "2, 1 -1 a b"),
    ] {
        let answers = answers(&debugger, query).unwrap();
        let counts = answers.attrition(at.map(Time::new), &unwatched()).unwrap();
        let dropped = counts.dropped(answers.parsed.query.arity);
        let mut rows = Vec::new();
        for (remainder, dropped) in counts.remainders.iter().zip(dropped) {
            let mut words = vec![remainder.left.to_string()];
            words.extend(dropped.map(|count| format!("-{count}")));
            for &name in remainder.example.iter().flatten() {
                words.push(debugger.kb().names.iri(name).into());
            }
            rows.push(words.join(" "));
        }
        assert_eq!(rows.join(", "), expected, "{query}");
    }
}

#[test]
fn an_atom_that_cannot_mean_what_it_seems_to_is_a_caveat() {
    let debugger = open(
        "Time: day\na born = \"3/14/51\"\na hb = 9\nb hb = \"low\"\nDataProperty: height\n\
         a Type dx some Flu\na sees b\nflu(?y) := { Flu(?y) }\nadult(?x) := { born(?x) <= now - 18y }",
    );
    let other_sort = "`born(?x) <= now - 18y` can never hold, since all its values are of another \
                      sort, such as \"3/14/51\"";
    for (query, expected) in [
        ("adult(?x) or not adult(?x)", other_sort),
        ("{ adult(?x) }", other_sort),
        (
            "{ height(?x) > 1 }",
            "`height(?x) > 1` can never hold, since nobody has such a value",
        ),
        (
            "{ dx(?x, ?y), not flu(?y) }",
            "`flu(?y)` is a saved query, so it never holds of the anonymous elements that it is put to",
        ),
        ("{ hb(?x) > 100, sees(?x, ?y), flu(?y) }", ""),
    ] {
        let found = answers(&debugger, query).unwrap().caveats;
        assert_eq!(caveats::list(&found), expected, "{query}");
    }
}
