//! The Query view, and the rows of queries in the timeline.

use insta::assert_snapshot;

use super::{sample, sample_with, text};
use crate::tui::Settings;
use crate::tui::driver::Driver;

#[test]
fn an_answer_has_a_witness_and_anyone_else_a_part_that_fails() {
    let mut driver = sample("cancer-patients");
    assert_snapshot!("witness", driver.press("6").screen());
    driver.press("Tab ↓").shows("p2 matches at all times");
    driver
        .press("/")
        .enter("p3")
        .shows("p3 never matches")
        .press("Tab End")
        .shows("every such match has SkinStructure(?z)");
}

#[test]
fn beside_a_single_query_the_arrows_move_among_its_answers() {
    sample("cancer-patients")
        .press("6")
        .shows("p1 matches")
        .press("↓")
        .shows("p2 matches");
}

#[test]
fn the_account_follows_the_cursor_through_time_and_parts() {
    let mut driver = sample("arthritis-criterion");
    assert_snapshot!("past_the_end", driver.press("6 → → →").screen());
    driver
        .press("Tab Tab ↓")
        .shows("Why it holds")
        .lacks("Fails at 180: `and`");
    driver
        .press("J")
        .shows("p2 matches from 36 to 209")
        .press("Tab ↓ e")
        .shows("2 Explain")
        .shows("p2 Type");
}

#[test]
fn it_opens_on_a_query_and_uses_a_wide_screen() {
    let settings = Settings {
        query: Some("majorDiabetes".into()),
        ..Driver::settings()
    };
    let mut driver = sample_with("screening", settings);
    assert_snapshot!("wide", driver.resize(160, 32).press("↓").screen());
    driver
        .press("Tab Tab Tab ↓")
        .shows("3 answers")
        .shows("recentInfarction(?x) :=");
}

#[test]
fn the_editor_completes_names_and_shows_errors_in_place() {
    let mut driver = text("a Type Patient and takes some Statin\nb Type Patient");
    driver
        .press("6")
        .shows("No query is saved")
        .press("n P a t Tab")
        .shows("q(?x) := { Patient(");
    driver
        .enter("?x), not Statin(?y) }")
        .shows("this negation is not guarded");
    driver
        .press("Backspace")
        .enter(", takes(?x, ?y) }")
        .shows("0 answers")
        .shows("Nobody matches");
    driver
        .press("E")
        .enter(" or { takes(?x, ?y) }")
        .shows("1 answer")
        .shows("anonymous Statin");
}

#[test]
fn several_head_variables_are_picked_in_turn() {
    let mut driver = text("anna knows bert\nbert knows carl\nq(?x, ?y) := { knows(?x, ?y) }");
    driver
        .press("6 /")
        .enter("anna")
        .enter("carl")
        .shows("anna, carl never match");
}

#[test]
fn answers_follow_edits_and_a_refusal_says_why() {
    let mut driver =
        text("a has d at 1\nq(?x) := { has(?x, ?y), not Mild(?y) }\nMild DisjointWith Severe");
    driver
        .press("6")
        .shows("a matches at 1")
        .press("+")
        .enter("d Type Mild")
        .shows("a never matches");
    driver
        .press("+")
        .enter("d Type Severe")
        .shows("inconsistent, so it has no minimal model");
    driver
        .press("u u +")
        .enter("b Type has some Severe at 2")
        .shows("2 answers");
    driver
        .press("+")
        .enter("Expanding: has")
        .shows("the minimal model is not defined for `has`");
}

#[test]
fn the_attrition_table_leads_to_the_nearest_miss_of_one_who_is_dropped() {
    let mut driver = text(
        "a Type Start at 10\na Type Bleed at 20\nb Type Start at 10\nb Type Bleed at 55\nIndividual: c\n\
         bleed(?x) := { Bleed(?x) }\nq(?x) := first { Start(?x) } and sometime[1,30] bleed(?x)",
    );
    assert_snapshot!("attrition", driver.press("6 ↓ A").screen());
    assert_snapshot!("nearest_miss", driver.press("↓ Enter").screen());
    driver.press("Tab Tab").shows("1 answer");
    driver
        .press("/")
        .enter("b")
        .press("t")
        .shows("This cell")
        .shows("┌ b");
}

#[test]
fn the_rewriting_is_shown_step_by_step_and_follows_edits() {
    let mut driver = sample("cancer-patients");
    assert_snapshot!("rewriting", driver.press("6 r").screen());
    driver
        .press("+")
        .enter("Nipple SubClassOf BreastStructure")
        .press("+")
        .enter("p3 Type findingSite some Nipple")
        .shows("@1(?y) holds in 2 cases")
        .press("Esc")
        .shows("2 answers");
}

#[test]
fn stepping_shows_where_a_match_appears_and_goes() {
    let mut driver = text(
        "p Type Flu at 1..4\nFlu SubClassOf Ill\np Type Dose at 3\npast Dose SubClassOf Treated\n\
         untreated(?x) := { Ill(?x), not Treated(?x) }",
    );
    driver
        .press("5")
        .shows("? untreated")
        .press("n n")
        .shows("untreated now matches from 1 to 4.");
    assert_snapshot!("match_goes", driver.press("n").screen());
    driver
        .press("n PgDn ← ← r")
        .shows("Step 1 of 2")
        .press("PgDn e")
        .shows("p matches from 1 to 2");
}

#[test]
fn the_finder_opens_on_the_individuals_and_marks_who_matches() {
    let mut driver = text("ann Type Ill\nbob Type Well\nq(?x) := { Ill(?x) }");
    driver.press("6 /");
    let screen = driver.screen();
    let is_marked = |name: &str| {
        let mut rows = screen.lines().filter(|row| row.contains("individual"));
        rows.find(|row| row.contains(name))
            .unwrap()
            .contains("matches")
    };
    assert!(is_marked("ann") && !is_marked("bob"), "{screen}");
    driver.press("↓ Enter").shows("bob never matches");
}
