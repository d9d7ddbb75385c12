//! Queries from their text to their answers, by example and against an oracle.

mod accounts;
mod cases;
mod operators;
mod oracle;
mod rewriting;

use crate::debugger::{Answer, Answers, Debugger, Edit, ParsedQuery, Question, Unanswered};
use crate::edit::export;
use crate::kb::Kb;
use crate::load::Diagnostic;
use crate::syntax::Syntax;
use crate::testing::{open, sample, unwatched};

fn answers(debugger: &Debugger, query: &str) -> Result<Answers, Unanswered> {
    let parsed = ParsedQuery::parse(debugger, query).unwrap_or_else(|error| panic!("{error}"));
    Answers::new(debugger, &parsed, &unwatched())
}

/// `a b at 3..9; c d`, or why there are no answers.
fn listed(debugger: &Debugger, query: &str) -> String {
    match answers(debugger, query) {
        Ok(Answers { parsed, rows, .. }) => {
            let rows: Vec<String> = rows.iter().map(|row| shown(&parsed.kb, row)).collect();
            rows.join("; ")
        }
        Err(Unanswered::Refused(refusal)) => Diagnostic::from(refusal).message(),
        Err(other) => format!("{other:?}"),
    }
}

fn shown(kb: &Kb, answer: &Answer) -> String {
    let bindings = answer.bindings.iter();
    let names: Vec<&str> = bindings.map(|&name| kb.names.iri(name)).collect();
    let mut text = names.join(" ");
    if names.is_empty() {
        text += "yes";
    }
    if !answer.times.is_always() {
        text += &format!(" at {}", kb.clock.show_all(&answer.times));
    }
    text
}

/// Each case is a query with its answers, as [`listed`].
#[track_caller]
fn check_in(debugger: &Debugger, cases: &[(&str, &str)]) {
    for (query, expected) in cases {
        assert_eq!(listed(debugger, query), *expected, "{query}");
    }
}

#[track_caller]
fn check(kb: &str, cases: &[(&str, &str)]) {
    check_in(&open(kb), cases);
}

#[test]
fn the_samples_have_the_answers_that_they_promise() {
    check_in(&sample("cancer-patients"), &[("breastNotSkin", "p1; p2")]);
    check_in(
        &sample("arthritis-criterion"),
        &[("longStanding", "p1 at 6..179; p2 at 36..209")],
    );
    check_in(
        &sample("screening"),
        &[
            (
                "advancedCad",
                "p01 at 2021-06-03..; p03 at 2020-01-17..2020-02-21, 2023-03-02..2023-04-05; p08 at 2019-02-26..",
            ),
            (
                "majorDiabetes",
                "p02 at 2022-04-08..; p06 at 2020-08-20..; p07 at 2023-05-15..; p11 at 2022-01-10..",
            ),
            (
                "recentInfarction",
                "p01 at 2021-06-03..2021-12-14; p06 at 2023-10-24..2024-05-03; p09 at 2017-12-06..2018-11-02",
            ),
            (
                "aspirinForInfarction",
                "p01 at 2021-06-15..; p09 at 2018-05-04..",
            ),
            (
                "recentKetoacidosis",
                "p04 at 2019-11-09..2020-11-11, 2023-07-28..2024-07-29; p10 at 2020-06-09..2021-06-13",
            ),
        ],
    );
}

#[test]
fn fillers_are_compared_whole_and_at_each_time() {
    let kb = "a Type r some (B and s some C) at 0..9\na Type r some D at 3..4\nD SubClassOf B and s some C\n\
              a r b at 7\nb Type D at 7..8";
    check(kb, &[("{ r(?x, ?y), not D(?y) }", "a at 0..2, 5..6, 8..9")]);
}

#[test]
fn names_of_one_individual_share_its_anonymous_successors() {
    let query = "q(?x, ?y) := { r(?x, ?z), r(?y, ?z) }";
    check("a Type r some B\nb Type r some B", &[(query, "a a; b b")]);
    check(
        "a Type r some B\nb SameAs a",
        &[(query, "a a; a b; b a; b b")],
    );
}

#[test]
fn a_reflexive_property_satisfies_an_existential_by_itself() {
    let kb = "Reflexive: r\nA SubClassOf B and r some B\na Type s some A\nb Type s some (r some B)";
    check(
        kb,
        &[
            ("{ s(?x, ?y), r(?y, ?z), not A(?z) }", "b"),
            ("{ s(?x, ?y), r(?y, ?y) }", "a; b"),
        ],
    );
}

#[test]
fn values_compare_by_their_sort() {
    let kb = "a hb = 9.5 at 1\na hb = 12 at 1..3\nb hb = 1e1\nb sex = \"f\"\nc seen = 2020-05-06T10:00:00\nc due = 7";
    check(
        kb,
        &[
            ("{ hb(?x) < 10 }", "a at 1"),
            ("{ hb(?x) >= 10, not hb(?x) < 10 }", "a at 2..3; b"),
            ("{ hb(?x) = 10, sex(?x) != \"m\" }", "b"),
            ("{ sex(?x) > 0 }", ""),
            (
                "{ seen(?x) = 2020-05-06, seen(?x) < 2020-05-06T11:00:00 }",
                "c",
            ),
            ("{ due(?x) < now + 2 }", "c at 6.."),
        ],
    );
}

#[test]
fn age_goes_by_the_calendar() {
    check(
        "a born = 2000-03-01\nb born = 2004-02-29",
        &[
            (
                "{ born(?x) <= now - 18y }",
                "a at 2018-03-01..; b at 2022-03-01..",
            ),
            (
                "{ born(?x) > now - 1mo, born(?x) <= now }",
                "a at 2000-03-01..2000-03-31; b at 2004-02-29..2004-03-28",
            ),
            (
                "{ born(?x) = now + 10d }",
                "a at 2000-02-20; b at 2004-02-19",
            ),
        ],
    );
}

#[test]
fn a_derived_property_is_answered_between_named_individuals_or_as_a_positive_tree() {
    let negated = "{ had(?x, ?y), not Mild(?y) }";
    let named = "past has SubPropertyOf had\na has d at 3\nd Type Flu\nb has e at 1\ne Type Mild\na Type has some Flu at 3";
    check(named, &[(negated, "a at 3..")]);
    check(
        &format!("{named}\nRigid: Flu\nc Type has some Flu at 5"),
        &[
            ("{ had(?x, ?y), Flu(?y) }", "a at 3..; c at 5.."),
            ("{ has(?x, ?y), not Mild(?y) }", "a at 3; c at 5"),
            ("q(?x, ?y) := { had(?x, ?y), not Mild(?y) }", "a d at 3.."),
            (
                negated,
                "the minimal model is not defined for `had`: `past has SubPropertyOf had` (test:1) carries anonymous elements into it",
            ),
        ],
    );
    let parts = "Transitive: in\na in b\nb in c\nb Type B\nz Type in some B";
    check(parts, &[("{ in(?x, ?y), not B(?y) }", "a; b")]);
    for anonymous in [
        "c Type in some C",
        "B SubClassOf in some C",
        "C SubClassOf B\nz Type r some (in some (in some C))",
    ] {
        let debugger = open(&format!("{parts}\n{anonymous}\nr SubPropertyOf in"));
        let refusal = listed(&debugger, "{ in(?x, ?y), not B(?y) }");
        assert!(refusal.contains("`Transitive: in` (test:1)"), "{anonymous}");
        // A positive tree is answered: this is short enough to be names, and no refusal.
        assert!(listed(&debugger, "{ in(?x, ?y), C(?y) }").len() < "a; b; c; z.".len());
    }
}

#[test]
fn individuals_that_share_a_lingering_successor_get_it_at_their_own_times() {
    let facts: String = (0..40)
        .map(|n| format!("p{n} Type has some Flu at {n}\n"))
        .collect();
    let expected: Vec<String> = (0..40).map(|n| format!("p{n} at {n}..")).collect();
    let kb =
        format!("past has SubPropertyOf had\nExpanding: Flu\n{facts}q Type has some Cold at 0");
    check(
        &kb,
        &[
            ("{ had(?x, ?y), Flu(?y) }", &expected.join("; ")),
            ("{ had(?x, ?y), Cold(?y) }", "q at 0"),
        ],
    );
}

#[test]
fn edits_count_and_a_contradiction_leaves_no_model() {
    let debugger = open("a Type A at 1\nb Type A at 2\nA SubClassOf B\nB DisjointWith C");
    let after = |edit: Edit| debugger.edited(&edit, &unwatched()).unwrap();
    let without = |position: usize| after(Edit::Remove(vec![debugger.axioms()[position]]));
    check_in(&without(0), &[("{ B(?x) }", "b at 2")]);
    check_in(&without(2), &[("{ A(?x), not B(?x) }", "a at 1; b at 2")]);

    let clash = Question::trial(&debugger, "b Type C").unwrap();
    let clashing = after(Edit::Add(vec![clash]));
    check_in(&clashing, &[("{ A(?x) }", "Inconsistent")]);
}

#[test]
fn saved_queries_survive_conversion() {
    let text = export::whole(&sample("screening"), Syntax::Kb, false).unwrap();
    assert_eq!(
        listed(&open(&text), "advancedCad"),
        listed(&sample("screening"), "advancedCad")
    );
}

#[test]
fn an_unconnected_part_may_match_at_any_depth_when_there_is_no_time() {
    let kb = "A SubClassOf r some (s some (B and t some C))\na Type A\nUnused SubClassOf t some D";
    check(
        kb,
        &[
            ("q() := { C(?v), t(?u, ?v), B(?u) }", "yes"),
            ("q(?x) := { A(?x), t(?u, ?v), not C(?v) }", ""),
        ],
    );
}

#[test]
fn several_head_variables_do_not_cost_their_product() {
    let kb: String = (0..3000)
        .map(|n| format!("p{n} sees d{n}\nq{n} sees d{n}\nq{n} Type Late\n"))
        .collect();
    let found = answers(
        &open(&kb),
        "q(?x, ?y, ?d) := { sees(?x, ?d), sees(?y, ?d), Late(?y), not Late(?x) }",
    );
    assert_eq!(found.unwrap().rows.len(), 3000);
}

#[test]
fn long_paths_and_wide_stars_do_not_multiply() {
    let kb = "A SubClassOf r some (A and B) and r some (A and C)\na Type A\nz Type D";
    let path: String = (0..60)
        .map(|n| format!("r(?v{n}, ?v{}), ", n + 1))
        .collect();
    let star: String = (1..60).map(|n| format!("r(?v0, ?v{n}), ")).collect();
    check(
        kb,
        &[
            (&format!("{{ {path}D(?v60) }}"), ""),
            (&format!("{{ {path}not B(?v60) }}"), "a"),
            (&format!("{{ {star}D(?v59) }}"), ""),
        ],
    );
}
