//! What every list does: filtering, scrolling, and making room for its text.

use insta::assert_snapshot;

use super::{sample, text};
use crate::load::Input;
use crate::tui::driver::Driver;

/// One patient with more conditions and drugs than a screen has rows, over forty years.
fn long_record() -> Driver {
    let mut source = String::from(
        "Time: day\np Type Patient\nhas some Cold7 SubClassOf Frail\nExpanding: Frail\n\
        never(?x) := { Frail(?x), not Patient(?x) }\n\
        treated(?x) := { Frail(?x), takes(?x, ?y) }\n",
    );
    for number in 0..20 {
        let year = 1980 + 2 * number;
        source += &format!(
            "Cold{number} Label \"Cold of a rather long and tedious kind, number {number}\"\n\
            p Type has some Cold{number} at {year}-03-01..{year}-03-09\n"
        );
        if number % 4 == 0 {
            source += &format!(
                "p Type takes some Pill{number} at {year}-03-02..{}-01-01\n\
                p weight = {} at {year}-03-02\n",
                year + 3,
                60 + number
            );
        }
    }
    text(&source)
}

#[test]
fn a_long_timeline_opens_whole_with_its_findings_first() {
    let mut driver = long_record();
    assert_snapshot!("long_timeline", driver.press("5").screen());

    driver.press("↓ ↓ e").shows("p never matches").press("[");

    // The cursor finds the few days that the mark in its cell stands for.
    driver.press("→ ← F").enter("number 7");
    driver.shows("Stated at this time.").shows("1994-03-09");
    driver.press("Space").shows("▸ has (20)");
    assert_snapshot!("long_timeline_folded", driver.screen());
    driver.press("z").shows("1994-03-01").lacks("│2000");
}

#[test]
fn a_filter_keeps_matches_with_what_they_stand_under() {
    let mut driver = sample("medical");
    driver.press("F c a r d i t");
    assert_snapshot!(driver.screen());
    driver
        .press("↓ Enter")
        .shows("Esc show all")
        .shows("┌ Pancarditis");
    driver.press("Tab F").enter("parents").lacks("Stated");
    driver.press("Esc").shows("Stated").lacks("▾ Tissue");
    driver
        .press("Tab Esc")
        .shows("▾ Tissue")
        .shows("┌ Pancarditis");
}

#[test]
fn a_filter_that_matches_nothing_says_so_and_is_not_kept() {
    let mut driver = sample("medical");
    driver.press("F z z").shows("Nothing here matches.");
    driver.press("Enter").lacks("Filter").shows("Tissue");
    driver
        .press("3 F")
        .shows("There is no list here to filter.");
}

#[test]
fn keys_act_on_the_line_that_a_filter_leaves() {
    let mut driver = text("A SubClassOf B\nB SubClassOf C\nC SubClassOf Z");
    driver.press("/").enter("A").press("m F").enter("z");
    driver
        .lacks("A SubClassOf B")
        .press("x c")
        .shows("C SubClassOf Z");
    driver.shows("off  :3").lacks("off  :1");
}

#[test]
fn the_other_panes_follow_the_cursor_of_a_filter() {
    let mut driver = text("ann Type A\nbob Type A\neve Type A\nq(?x) := { A(?x) }");
    driver.press("6 Tab").shows("┌ ann");
    driver.press("F").enter("eve").shows("┌ eve").lacks("bob");
}

#[test]
fn a_long_file_name_never_covers_an_axiom() {
    let file = |name: &str, text: &str| Input::Text {
        name: format!("a-project-with-a-very-long-name-for-each-of-its-files-{name}-part.kb"),
        text: text.into(),
    };
    let inputs = vec![
        file("first", "Alpha SubClassOf Beta and relatedTo some Gamma"),
        file("second", "Beta SubClassOf Delta"),
    ];
    let mut driver = Driver::open(inputs, Driver::settings());
    driver.press("/").enter("Alpha").press("m");
    assert_snapshot!(driver.screen());
    for height in 12..16 {
        let screen = driver.resize(50, height).screen();
        let whole = screen.contains("Alpha SubClassOf Beta");
        assert_eq!(screen.contains("Alpha S"), whole, "{screen}");
    }
}

#[test]
fn a_branch_that_opens_on_the_bottom_row_scrolls_into_view() {
    let mut source = String::new();
    for number in 0..40 {
        source += &format!("Twig{number} SubClassOf Root{number}\nShoot{number} SubClassOf Wide\n");
    }
    let mut driver = text(&source);
    driver.press(&"↓ ".repeat(39)).lacks("│      Twig39");
    driver.press("→").shows("│      Twig39").shows("▶ ▾ Root39");

    // More children than fit never push their parent out.
    driver
        .press("End →")
        .shows("▶ ▾ Wide")
        .shows("│      Shoot17");
}

#[test]
fn a_section_that_unfolds_on_the_bottom_row_scrolls_into_view() {
    let mut source = String::new();
    for number in 0..25 {
        source += &format!("Same{number} EquivalentTo Alike{number}\n");
    }
    for number in 0..5 {
        source += &format!("Either{number} SubClassOf Left or Right\n");
    }
    let mut driver = text(&source);
    driver.press("4 End").lacks("Either");
    driver.press("Space").shows("Either4 SubClassOf");
}

#[test]
fn a_group_that_unfolds_on_the_bottom_row_of_a_timeline_scrolls_into_view() {
    let mut driver = long_record();
    driver.press("5 PgDn PgDn PgDn").shows("▶ ▸ weight (5)");
    driver
        .press("Space")
        .shows("▶ ▾ weight (5)")
        .shows("│    76 ");
}

#[test]
fn a_list_that_gains_room_shows_what_had_scrolled_off() {
    let mut source = String::from("ann Type A\n");
    for number in 0..8 {
        source += &format!("cohort{number}(?x) := {{ A(?x) }}\n");
    }
    let mut driver = text(&source);
    driver.press("6 End").lacks("cohort0");
    driver.resize(140, 40).shows("cohort0").shows("▶ cohort7");
}

#[test]
fn a_timeline_offers_to_unfold_rows_only_if_it_has_such() {
    let mut source = String::new();
    for number in 0..15 {
        source += &format!("p weight = {number} at {number}\n");
    }
    let mut driver = text(&source);
    driver.resize(120, 24).press("5");
    driver.shows("Space fold").lacks("f unfold");
}
