//! The Explain view on long labels, deep proofs and more justifications than anybody reads.

use crossterm::event::Event;
use insta::assert_snapshot;

use super::{endocarditis, sample, text};
use crate::tui::driver::{Driver, key};

/// A lesion is a disorder of the gut by a long run of classes, and by a run of properties.
const DEEP: &str = "\
StomachUlcer EquivalentTo Ulcer and hasExactSite some GastricMucosa
Ulcer SubClassOf OpenLesion and hasStatus some Abnormal
OpenLesion SubClassOf Lesion
Lesion SubClassOf AlteredStructure
AlteredStructure SubClassOf Structure
Structure SubClassOf MaterialEntity
MaterialEntity SubClassOf Entity
Disorder EquivalentTo Entity and hasStatus some Abnormal
hasExactSite SubPropertyOf hasSite
hasSite SubPropertyOf hasRegion
hasRegion SubPropertyOf hasPlace
hasPlace SubPropertyOf affects
GastricMucosa SubClassOf Mucosa and layerOf some Stomach
Mucosa SubClassOf Tissue
layerOf SubPropertyOf partOf
Stomach SubClassOf partOf some Gut
Transitive: partOf
GutDisorder EquivalentTo Disorder and affects some (Tissue and partOf some Gut)";

/// `Start SubClassOf End` in `layers` steps, each of which can be taken in two ways.
fn layered(layers: usize) -> String {
    let label = |name: String, what: &str, layer: usize| {
        format!("{name} Label \"{what} of the transport of long-chain compounds, stage {layer}\"\n")
    };
    let mut text = format!("Start SubClassOf A0\nA{layers} SubClassOf End\n");
    for layer in 0..layers {
        let next = layer + 1;
        text += &format!("A{layer} SubClassOf P{layer}\nP{layer} SubClassOf A{next}\n");
        text += &format!("A{layer} SubClassOf Q{layer}\nQ{layer} SubClassOf A{next}\n");
        text += &label(format!("P{layer}"), "positive regulation", layer);
        text += &label(format!("Q{layer}"), "negative regulation", layer);
    }
    text
}

fn asked(source: &str, question: &str) -> Driver {
    let mut driver = text(source);
    driver.press("a").enter(question);
    driver
}

#[test]
fn a_deep_proof_opens_folded_on_one_screen() {
    let mut driver = asked(DEEP, "StomachUlcer SubClassOf GutDisorder");
    assert_snapshot!("deep_proof", driver.screen());
    assert_snapshot!(
        "deep_proof_unfolded",
        driver.resize(120, 50).press("f").screen()
    );
    driver
        .press("f")
        .shows("├─▸ it is a Disorder")
        .lacks("OpenLesion");
}

#[test]
fn enter_unfolds_a_step_and_finds_one_that_is_shown_above() {
    let source = "A SubClassOf B\nB SubClassOf C\nC SubClassOf D and E\nD and E SubClassOf F";
    asked(source, "A SubClassOf F")
        .press("→ End")
        .lacks("above")
        .press("Enter ↓")
        .shows("in a fold above")
        .lacks("so it is a C")
        .press("Enter")
        .shows("shown above")
        .shows("▶ │ ├── so it is a C");
}

#[test]
fn a_timed_proof_joins_the_times_that_are_derived_alike() {
    sample("arthritis")
        .press("a")
        .enter("p1 Type ArthritisPatient at 30..40")
        .press("→")
        .shows("▾ p1 is an ArthritisPatient from 30 to 40")
        .shows("so it is an ArthritisPatient at or before each time from 30 to 40");
}

#[test]
fn many_justifications_open_on_what_they_share_and_pause() {
    let mut driver = asked(&layered(11), "Start SubClassOf End");
    assert_snapshot!("in_common", driver.screen());
    assert_snapshot!("long_labels", driver.press("→ n").screen());
    assert_snapshot!("list_alone", driver.press("Tab End").screen());
    assert_snapshot!(
        "list_beside",
        driver.resize(140, 24).press("Enter →").screen()
    );
    driver.press("M").shows("2,048 justifications, complete");
}

#[test]
fn justifications_are_narrowed_by_searching_again() {
    let mut driver = asked(&layered(11), "Start SubClassOf End");
    // An axiom that all have divides nothing.
    driver.lacks("with it").press("-").shows("paused");
    driver
        .press("↓ ↓ -")
        .shows("narrowed to 1,000 justifications, paused")
        .press("End Enter")
        .shows("narrowed to 512 justifications, complete");
    // Without the heading, which gives the time that a slow search took.
    let screen = driver.screen();
    let panes: Vec<&str> = screen.lines().skip(2).collect();
    assert_snapshot!("narrowed", panes.join("\n"));
    driver
        .press("→ → →")
        .shows("The search tree is that of all justifications")
        .press("D D")
        .lacks("narrowed")
        .shows("● J1");
}

#[test]
fn the_pause_is_reached_even_if_the_smallest_are_too_many_to_sort_out() {
    asked(&layered(50), "Start SubClassOf End").shows("1,000 justifications, paused");
}

#[test]
fn escape_stops_a_search_and_keeps_what_it_found() {
    let mut driver = text(&layered(50));
    driver.press("a");
    driver.send(Event::Paste("Start SubClassOf End".into()));
    driver.send(key("Enter"));
    driver
        .comes_to_show("In every justification")
        .shows("so far…")
        .press("Esc")
        .shows("stopped: there may be more")
        .press("→")
        .shows("102 axioms");
}

#[test]
fn the_search_tree_says_why_each_branch_ends() {
    let source = "A SubClassOf B\nB SubClassOf D\nA SubClassOf C\nC SubClassOf D\nB SubClassOf C";
    let mut driver = asked(source, "A SubClassOf D");
    driver.resize(80, 34).press("→ → r").shows("complete ┘");
    assert_snapshot!("whole_search_tree", driver.screen());
}

#[test]
fn the_search_tree_numbers_justifications_as_the_list_does() {
    let mut driver = endocarditis();
    driver
        .press("e → → Enter")
        .shows("J1 of 2")
        .shows("[a3] HeartValve");
    driver
        .press("→ → n Enter")
        .shows("This node has no justification to open")
        .press("r")
        .click("● J2")
        .shows("[a3] HeartValve")
        .press("Enter")
        .shows("J2 of 2")
        .shows("Unlike J1, it does without");
}

#[test]
fn a_justification_that_only_the_tree_finds_joins_the_list() {
    // The thousand smallest all go by Near, and the other one is long.
    let mut source = layered(10).replace(
        "Start SubClassOf A0",
        "Start SubClassOf Near\nNear SubClassOf A0",
    );
    source += "Start SubClassOf B0\nB30 SubClassOf End\n";
    for link in 0..30 {
        source += &format!("B{link} SubClassOf B{}\n", link + 1);
    }
    asked(&source, "Start SubClassOf End")
        .shows("1,000 justifications, paused")
        .press("← ← n")
        .shows("● J1001")
        .press("Enter")
        .shows("J1001 of 1,001: 32 axioms");
}

#[test]
fn a_long_justification_opens_on_its_proof_where_the_arrow_unfolds() {
    let mut source = String::from("A SubClassOf layerOf some B0\nlayerOf SubPropertyOf within\n");
    for n in 0..12 {
        source += &format!("B{n} SubClassOf B{}\n", n + 1);
    }
    let mut driver = asked(&source, "A SubClassOf within some B12");
    driver.shows("B0 is a B12, via B1").lacks("so it is a B5");
    // On a screen so low that the step is on its bottom row.
    driver.resize(80, 10).press("End →").shows("so it is a B2");
    driver.resize(80, 24).shows("so it is a B5");
}

#[test]
fn more_repairs_are_offered_only_while_there_are_any() {
    asked(&layered(3), "Start SubClassOf End")
        .resize(120, 24)
        .click("Repairs")
        .shows("10 repairs, more exist")
        .shows("M more")
        .press("M")
        .shows("14 repairs, complete")
        .lacks("M more");
}
