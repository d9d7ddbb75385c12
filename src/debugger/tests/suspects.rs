//! Each kind of evidence, where it alone tells the wrong axiom from its rivals.

use super::stated_text;
use crate::debugger::{Baseline, Debugger, Problems, Suspects};
use crate::testing::repository::TestRepository;
use crate::testing::{open, unwatched};

fn suspects(debugger: &Debugger) -> Suspects {
    let problems = Problems::find(debugger, &unwatched()).unwrap();
    Suspects::find(debugger, problems.faults(debugger), &unwatched()).unwrap()
}

fn first(debugger: &Debugger, suspects: &Suspects) -> String {
    stated_text(debugger, suspects.ranked[0].axiom)
}

/// The first suspect, whichever of `rivals` is stated first.
fn first_of(source: &str, rivals: [&str; 2]) -> String {
    let [one, other] = rivals;
    let firsts = [[one, other], [other, one]].map(|[earlier, later]| {
        let debugger = open(&format!("{source}{earlier}\n{later}\n"));
        first(&debugger, &suspects(&debugger))
    });
    let [first, again] = firsts;
    assert_eq!(first, again);
    first
}

const RIVALS: [&str; 2] = ["T SubClassOf X", "T SubClassOf Y"];

#[test]
fn what_mends_everything_comes_before_what_mends_a_part() {
    let source = "X DisjointWith Y\nU SubClassOf T\nU SubClassOf X\n";
    assert_eq!(first_of(source, RIVALS), "T SubClassOf Y");
}

#[test]
fn what_other_axioms_confirm_comes_last() {
    let source = "X DisjointWith Y\nT SubClassOf r some Z\nr Domain Y\n";
    assert_eq!(first_of(source, RIVALS), "T SubClassOf X");
}

#[test]
fn what_sound_classes_rely_on_comes_last() {
    let source = "X DisjointWith Y\nP SubClassOf X\nQ SubClassOf Y\n";
    let rivals = ["T SubClassOf P and Q", "S SubClassOf P"];
    assert_eq!(first_of(source, rivals), rivals[0]);
}

#[test]
fn a_class_belongs_with_its_namespace_its_name_and_its_definition() {
    let source = |own: &str| {
        format!(
            "format-version: 1.4\n\
            [Term]\nid: T:1\nname: process\nnamespace: events\ndisjoint_from: T:2\n\
            [Term]\nid: T:2\nname: organ\nnamespace: things\n\
            [Term]\nid: T:3\n{own}\n"
        )
    };
    for (own, wrong) in [
        ("name: beat\nnamespace: events", "beat SubClassOf organ"),
        ("name: beat\nnamespace: things", "beat SubClassOf process"),
        ("name: hollow organ", "'hollow organ' SubClassOf process"),
        (
            "name: beat\ndef: \"A process of the heart.\" []",
            "beat SubClassOf organ",
        ),
    ] {
        assert_eq!(first_of(&source(own), ["is_a: T:1", "is_a: T:2"]), wrong);
    }
}

#[test]
fn a_class_belongs_with_siblings_that_have_its_words_and_relations() {
    let mut source = String::from("X DisjointWith Y\n");
    for number in 0..30 {
        source += &format!("'red x{number}' SubClassOf X and r some Z\n");
        source += &format!("'blue y{number}' SubClassOf Y and s some Z\n");
    }
    let by_words = ["'red t' SubClassOf X", "'red t' SubClassOf Y"];
    assert_eq!(first_of(&source, by_words), by_words[1]);

    source += "T SubClassOf s some Z\n";
    assert_eq!(first_of(&source, RIVALS), "T SubClassOf X");
}

#[test]
fn an_import_is_trusted_more_than_the_file_that_imports_it() {
    let folder = TestRepository::new();
    for (imported, own) in [(RIVALS[0], RIVALS[1]), (RIVALS[1], RIVALS[0])] {
        folder.write("import.kb", &format!("X DisjointWith Y\n{imported}\n"));
        folder.write("edit.kb", &format!("Import: \"import.kb\"\n{own}\n"));
        let debugger = folder.open("edit.kb");
        assert_eq!(first(&debugger, &suspects(&debugger)), own);
    }
}

#[test]
fn the_newest_axiom_and_the_changed_one_come_first() {
    let repository = TestRepository::new();
    let start = format!("X DisjointWith Y\n{}\n", RIVALS[0]);
    repository.write("a.kb", &start);
    repository.commit("Start", "2020-01-01T12:00:00Z");
    repository.write("a.kb", &format!("{start}{}\n", RIVALS[1]));
    repository.commit("Break it", "2021-01-01T12:00:00Z");

    let debugger = repository.open("a.kb");
    let mut found = suspects(&debugger);
    assert_eq!(first(&debugger, &found), RIVALS[0]);
    assert_eq!(found.weigh_age(&debugger, &unwatched()), Ok(None));
    assert_eq!(first(&debugger, &found), RIVALS[1]);

    let debugger = repository.open("a.kb");
    Baseline::at(&debugger, "HEAD~1", &unwatched()).unwrap();
    assert_eq!(first(&debugger, &suspects(&debugger)), RIVALS[1]);
}
