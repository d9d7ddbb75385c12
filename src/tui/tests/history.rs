//! Suspects, costs, and what git knows, on screen.

use super::on_disk::{OnDisk, SOURCE};
use super::text;
use crate::load::Input;
use crate::testing::repository::TestRepository;
use crate::tui::driver::Driver;

#[test]
fn an_uncommitted_axiom_is_marked_suspected_and_listed() {
    let repository = TestRepository::new();
    let start = "X DisjointWith Y\nT SubClassOf X\n";
    repository.write("a.kb", &format!("{start}Old SubClassOf X\n"));
    repository.commit("Begin with two sides", "2020-01-02T12:00:00Z");
    repository.write("a.kb", &format!("{start}T SubClassOf Y\n"));

    let inputs = vec![Input::Path(repository.path("a.kb"))];
    let mut driver = Driver::open(inputs, Driver::settings());
    driver.comes_to_show("just changed").shows("changed  :3");
    driver.press("B").comes_to_show("not committed yet");
    driver.press("j B").comes_to_show("2020-01-02");
    driver.shows("editor: Begin with two sides");

    driver.press("Enter").shows("changed  :3");
    driver
        .press("c")
        .shows("1 axiom added since the last commit");
    driver.shows("1 axiom removed since the last commit");
    assert!(driver.locate("Old SubClassOf X").y < driver.locate("T joins Y").y);
}

#[test]
fn a_reload_lists_the_edited_axioms_above_their_consequences() {
    let file = OnDisk::new();
    let mut driver = file.open();
    file.write(&SOURCE.replace("B SubClassOf C", "B SubClassOf D"));
    driver
        .press("R")
        .shows("2 subsumptions lost (2 classes leave C)");

    driver.press("c").shows("1 axiom added in the last reload");
    assert!(driver.locate("changed").y < driver.locate("2 classes leave C").y);
    driver
        .press("B")
        .comes_to_show("is not in a git repository");
}

#[test]
fn taking_the_first_suspect_each_time_mends_all() {
    let mut driver = text(
        "X DisjointWith Y\nP SubClassOf X\nQ SubClassOf Y\n\
        S SubClassOf P\nS SubClassOf X\nS SubClassOf Q\n\
        T SubClassOf Q\nT SubClassOf Y\nT SubClassOf P\n",
    );
    driver.press("x").shows("1 mended, 1 left");
    driver.press("x").shows("2 mended, none left");
    driver.press("c").shows("-S SubClassOf Q");
}
