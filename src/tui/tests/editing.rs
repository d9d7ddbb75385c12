//! Edits, undo, writing them, and reloads.

use std::fs;

use insta::assert_snapshot;

use super::on_disk::{OnDisk, SOURCE};
use super::sample;
use crate::tui::driver::key;
use crate::tui::effects::Request;

#[test]
fn every_view_follows_a_switch_and_its_undoing() {
    let mut driver = sample("two-roots");
    driver
        .press("Enter ↓ x")
        .shows("Insulin is satisfiable")
        .press("4")
        .shows("from 1 root")
        .lacks("Insulin");
    assert_snapshot!("changes", driver.press("c").screen());
    driver
        .press("u 4")
        .shows("from 2 roots")
        .press("U")
        .shows("from 1 root");
    driver.press("q").shows("not written");
    assert!(driver.requests.is_empty());
    assert_eq!(driver.press("q").requests, [Request::Quit]);
}

#[test]
fn a_suggested_addition_can_be_tried() {
    let mut driver = sample("medical");
    driver
        .press("a")
        .enter("Appendicitis SubClassOf HeartDisease")
        .press("End +")
        .shows("justification");
    driver.press("1").shows("changed");
}

#[test]
fn repairs_are_narrowed_and_applied() {
    let file = OnDisk::new();
    let mut driver = file.open();
    driver
        .press("a")
        .enter("A SubClassOf D")
        .press("→ → →")
        .shows("3 repairs")
        .press("↓ p")
        .shows("2 repairs");
    driver
        .press("K")
        .enter("C SubClassOf D")
        .shows("1 repair,")
        .press("↓ ↓ x")
        .shows("not entailed");
}

#[test]
fn changes_are_written_as_a_patch_or_into_the_file() {
    let file = OnDisk::new();
    let mut driver = file.open();
    let patch = file.folder.path().join("fix.patch");
    driver
        .press("a")
        .enter("B SubClassOf C")
        .press("o x w Enter Ctrl-u")
        .enter(file.path.to_str().unwrap())
        .shows("one of the loaded files");
    let path = file.path.clone();
    assert_eq!(driver.requests, [Request::Editor { path, line: 3 }]);

    driver
        .press("Ctrl-u")
        .enter(patch.to_str().unwrap())
        .shows("Saved the patch");
    assert!(
        fs::read_to_string(&patch)
            .unwrap()
            .ends_with(" A SubClassOf B\n-B SubClassOf C\n C SubClassOf D\n")
    );
    assert_eq!(file.read(), SOURCE);
    driver.press("w").enter("overwrite");
    assert_eq!(file.read(), SOURCE.replace("B SubClassOf C\n", ""));
    assert_eq!(driver.press("q").requests.last(), Some(&Request::Quit));
}

#[test]
fn saving_a_file_reloads_it_and_a_broken_one_leaves_the_last_good_state() {
    let file = OnDisk::new();
    let mut driver = file.open();
    driver.press("/").enter("B");
    file.write("New SubClassOf A\nA SubClassOf B\nB SubClassOf D\nClass: C\n");
    driver.comes_to_show("Reloaded").settle();
    driver.shows("3 subsumptions gained").shows("┌ B ");

    file.write("A SubClassOf\n");
    driver
        .press("R")
        .shows("a.kb:1: expected a name")
        .shows("┌ B ");
}

#[test]
fn undo_and_redo_after_a_reload_keep_the_files_as_they_are_now() {
    let file = OnDisk::new();
    let mut driver = file.open();
    driver
        .press("a")
        .enter("B SubClassOf C")
        .press("x +")
        .enter("D SubClassOf E");
    driver.press("+").enter("D SubClassOf F").press("u");
    let changed = format!("New SubClassOf A\n{SOURCE}");
    file.write(&changed);
    driver.press("R").shows("Reloaded");

    driver.press("u").shows("Undone. 1 edit in all");
    driver
        .press("u")
        .shows("Undone. 0 edits in all")
        .lacks("u undo");
    driver
        .press("a")
        .enter("New SubClassOf D")
        .shows("1 justification");
    driver.press("U U U").shows("Redone. 3 edits in all");
    driver.press("u u w").enter("overwrite");
    assert_eq!(file.read(), changed.replace("B SubClassOf C\n", ""));
}

#[test]
fn an_edit_that_the_files_now_hold_leaves_nothing_to_undo() {
    let file = OnDisk::new();
    let mut driver = file.open();
    driver.press("+").enter("D SubClassOf E");
    driver.press("a").enter("B SubClassOf C").press("x");
    file.write(&SOURCE.replace("B SubClassOf C\n", ""));
    driver
        .press("R")
        .shows("The files now hold 1 edit of yours")
        .press("u")
        .shows("Undone. 0 edits in all")
        .lacks("u undo");
}

#[test]
fn an_edit_that_meets_a_reload_is_still_made() {
    for keys in [["x", "R"], ["R", "x"]] {
        let file = OnDisk::new();
        let mut driver = file.open();
        driver.press("a").enter("B SubClassOf C");
        // The axiom gets another id.
        let changed = format!("New SubClassOf A\n{SOURCE}");
        file.write(&changed);
        for name in keys {
            driver.app.handle(key(name));
        }
        driver.settle();
        driver.press("w").enter("overwrite");
        assert_eq!(file.read(), changed.replace("B SubClassOf C\n", ""));
    }
}
