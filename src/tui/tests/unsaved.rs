//! No work is lost unasked.

use std::fs;

use super::on_disk::{OnDisk, SOURCE};
use super::{sample, sample_with, text};
use crate::load::Input;
use crate::tui::Settings;
use crate::tui::driver::{Driver, key};
use crate::tui::effects::Request;

impl Driver {
    #[track_caller]
    fn warns_on(&mut self, key: &str, warning: &str) -> &mut Driver {
        assert_eq!(self.press(key).shows(warning).requests, []);
        self
    }

    #[track_caller]
    fn quits_on(&mut self, key: &str) {
        assert_eq!(self.press(key).requests, [Request::Quit]);
    }
}

#[test]
fn a_warning_holds_only_for_the_next_key() {
    let mut driver = text("A SubClassOf B");
    driver.press("+").enter("B SubClassOf C");
    driver
        .warns_on("q", "Your changes are not written")
        .warns_on("% Ctrl-c", "Ctrl-c again")
        .warns_on("? Ctrl-c", "Ctrl-c again")
        .quits_on("Ctrl-c");
}

#[test]
fn an_edit_that_is_still_on_its_way_is_warned_about_and_rescued() {
    let mut driver = text("A SubClassOf B");
    driver.press("a").enter("A SubClassOf B");
    driver.app.handle(key("x"));
    assert_eq!(
        driver.app.unsaved().unwrap().as_file().unwrap(),
        "# Switched off at test.kb:1: A SubClassOf B\n"
    );
    driver.warns_on("q", "Your changes are not written");
}

#[test]
fn a_patch_that_leaves_edits_out_does_not_count_as_saving_them() {
    let file = OnDisk::new();
    let patch = file.folder.path().join("a.patch");
    // Turtle is never rewritten.
    let turtle = Input::Text {
        name: "other.ttl".into(),
        text: "<urn:x> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:y> .".into(),
    };
    let mut driver = Driver::open(
        vec![Input::Path(file.path.clone()), turtle],
        Driver::settings(),
    );
    driver
        .resize(160, 30)
        .press("a")
        .enter("<urn:x> SubClassOf <urn:y>");
    driver.press("x").shows("Switched off 1 axiom");
    driver.press("+").enter("D SubClassOf E");
    driver
        .press("w Enter Ctrl-u")
        .enter(patch.to_str().unwrap())
        .shows("to do by hand")
        .warns_on("q", "Your changes are not written");
}

#[test]
fn text_left_at_a_prompt_can_be_recalled() {
    let mut driver = text("A SubClassOf B");
    driver.press("a X Y Esc a ↑").shows("› XY");
    driver.warns_on("Z Ctrl-c", "brings your text back");
    driver.press("a ↑").shows("› XYZ");
    driver.press("Esc a").quits_on("Ctrl-c");
}

#[test]
fn typed_queries_are_saved_one_by_one_or_all_at_once() {
    let file = OnDisk::new();
    let path = file.path.to_str().unwrap();
    let mut driver = file.open();
    driver
        .press("6 n")
        .enter("A(?x) }")
        .press("n")
        .enter("B(?x) }");
    driver.warns_on("q", "Your queries are not written");

    driver
        .press("S Ctrl-u")
        .enter(&format!("{path}.owl"))
        .shows("the ending of");
    driver
        .press("Ctrl-u")
        .enter(path)
        .shows("Saved q in")
        .lacks("S save");
    driver.press("R").warns_on("q", "Your query is not written");
    driver
        .press("w Enter Ctrl-u")
        .enter(path)
        .shows("Saved q2 in");
    assert_eq!(
        file.read(),
        format!("{SOURCE}\nq(?x) := {{ B(?x) }}\n\nq2(?x) := {{ A(?x) }}\n")
    );
    driver.quits_on("q");
}

#[test]
fn a_draft_is_warned_about_and_can_be_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("drafts.kb");
    let mut driver = sample("trial");
    driver.press("6 C").enter("history of asthma");
    driver.warns_on("q", "Your query is not written");
    driver.press("S Ctrl-u").enter(path.to_str().unwrap());
    assert!(
        fs::read_to_string(&path)
            .unwrap()
            .contains("diagnosedWith(?x, ?y)")
    );
    driver.press("r").quits_on("q");
}

#[test]
fn a_query_from_the_command_line_is_no_loss() {
    let settings = Settings {
        query: Some("{ Heart(?x) }".into()),
        ..Driver::settings()
    };
    sample_with("medical", settings).quits_on("q");
}

#[test]
fn a_query_that_is_saved_in_a_loaded_file_is_listed_once() {
    let file = OnDisk::new();
    let mut driver = file.open();
    driver.resize(80, 24).press("6");
    for class in ["A", "B"] {
        driver.press("n").enter(&format!("{class}(?x) }}"));
        driver.shows("typed").shows("S save").press("S Ctrl-u");
        driver
            .enter(file.path.to_str().unwrap())
            .press("R")
            .lacks("typed");
    }
    driver.shows("q2(?x) := { B(?x) }");
}
