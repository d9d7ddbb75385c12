use std::fs;
use std::sync::Arc;

use super::{Authorship, GitError, Repository, Revision, blame};
use crate::load::Disk;
use crate::testing::repository::TestRepository;
use crate::testing::unwatched;

fn revision(repository: &TestRepository, name: &str) -> Result<Revision, GitError> {
    let found = Repository::containing(&repository.path(""), &unwatched())?;
    Revision::new(found, name, &unwatched())
}

#[test]
fn a_revision_shows_files_as_they_were() {
    let repository = TestRepository::new();
    for name in ["same", "changed", "gone/deep"] {
        repository.write(name, "old");
    }
    repository.write(".gitignore", "ignored");
    repository.commit("Start", "2020-01-01T12:00:00Z");
    for name in ["changed", "untracked", "ignored"] {
        repository.write(name, "new");
    }
    fs::remove_dir_all(repository.path("gone")).unwrap();

    let disk = Disk::under(Arc::new(revision(&repository, "HEAD").unwrap()));
    let read = |name| fs::read_to_string(disk.locate(&repository.path(name)).ok()?).ok();
    let contents = ["same", "changed", "gone/deep", "untracked", "ignored"].map(read);
    let expected = [Some("old"), Some("old"), Some("old"), None, Some("new")];
    assert_eq!(contents.each_ref().map(Option::as_deref), expected);

    let listed = ["changed", "gone", "ignored", "same"].map(|name| repository.path(name));
    assert_eq!(disk.list(&repository.path("")), listed);
    assert!(disk.is_folder(&repository.path("gone")));
    assert!(!disk.is_folder(&repository.path("changed")));
}

#[test]
fn a_revision_is_never_an_option() {
    let repository = TestRepository::new();
    repository.write("a", "text");
    repository.commit("Start", "2020-01-01T12:00:00Z");

    for name in ["--output=written", "--all", "", "^HEAD", "HEAD~1"] {
        let error = revision(&repository, name).unwrap_err();
        assert_eq!(error, GitError::UnknownRevision(name.into()));
    }
    assert!(!repository.path("written").exists());
}

#[test]
fn blame_gives_the_latest_change_in_each_range() {
    let name = "-L *.kb";
    let repository = TestRepository::new();
    repository.write(name, "one\ntwo\n");
    repository.commit("First", "2020-01-01T12:00:00Z");
    repository.write(name, "one\ntwo\nthree\n");
    repository.commit("Second", "2021-06-30T23:30:00-03:30");
    repository.write(name, "one\ntwo\nthree\nfour\n");
    repository.write("untracked", "one\n");

    let told = |name, ranges: &[_]| -> Vec<String> {
        let found = blame(&repository.path(name), ranges, &unwatched()).unwrap();
        let words = |authorship: Option<Authorship>| match authorship.unwrap() {
            Authorship::Committed(commit) => format!("{} {}", commit.date, commit.summary),
            Authorship::Uncommitted => "uncommitted".into(),
        };
        found.into_iter().map(words).collect()
    };
    let expected = ["2020-01-01 First", "2021-06-30 Second", "uncommitted"];
    assert_eq!(told(name, &[1..=2, 2..=3, 4..=4]), expected);
    assert_eq!(told("untracked", &[1..=1, 1..=1]), ["uncommitted"; 2]);
}
