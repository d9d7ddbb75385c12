//! A small file that is read on top of a large one gives what loading both gives.

use std::fs;
use std::path::PathBuf;

use proptest::prelude::*;
use tempfile::TempDir;

use super::{outline, stated_text};
use crate::debugger::{Changes, Debugger, EditedAxioms, Rereading, Scope};
use crate::load::{Input, Options};
use crate::syntax::{self, Syntax};
use crate::testing::ontologies::terminology;
use crate::testing::{open, seeded, unwatched};

const PREFIX: &str = "Prefix(:=<urn:e#>)";

/// A folder with `large.ofn.gz`, which counts as large by its name and a long comment.
struct Project(TempDir);

impl Project {
    fn new(large: &str) -> Project {
        let project = Project(tempfile::tempdir().unwrap());
        project.save_large(large);
        project
    }

    fn save_large(&self, text: &str) {
        self.save(
            "large.ofn.gz",
            &format!("{text}\n#{}\n", "-".repeat(1 << 19)),
        );
    }

    fn save(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn follow(&self, names: &[&str]) -> Debugger {
        let inputs: Vec<Input> = names
            .iter()
            .map(|name| Input::Path(self.path(name)))
            .collect();
        let debugger =
            Debugger::open_to_follow(&inputs, &Options::default(), &unwatched()).unwrap();
        debugger.classes(&unwatched()).unwrap();
        debugger
    }
}

fn reload(earlier: &Debugger) -> Debugger {
    let reloaded = earlier.reload(Rereading::Changed, &unwatched()).unwrap();
    reloaded.classes_after(earlier, &unwatched()).unwrap();
    reloaded
}

fn loaded_as_usual(debugger: &Debugger) -> Debugger {
    Debugger::open(debugger.inputs(), &Options::default(), &unwatched()).unwrap()
}

fn share_a_foundation(one: &Debugger, other: &Debugger) -> bool {
    one.kb().shared_with(other.kb()).names > 0
}

fn functional(source: &str) -> String {
    let debugger = open(source);
    let axioms = debugger.axioms();
    syntax::write(
        debugger.kb(),
        debugger.lookup(),
        &axioms,
        &[],
        Syntax::Functional,
    )
    .unwrap()
}

/// Each axiom with its file and whether that is an import, then the prefixes and the warnings.
fn content(debugger: &Debugger) -> Vec<String> {
    let kb = debugger.kb();
    let describe = |axiom| {
        let file = &kb[kb.origin(axiom).file].name;
        format!(
            "{} {file} {}",
            stated_text(debugger, axiom),
            debugger.is_imported(axiom)
        )
    };
    let mut lines: Vec<String> = kb.axiom_ids().map(describe).collect();
    lines.sort();
    lines.push(format!("{:?} {:?}", kb.prefixes, kb.ontology_iri));
    lines.extend(
        debugger
            .loaded()
            .warnings
            .iter()
            .map(|warning| warning.message()),
    );
    lines
}

/// With two classes that only the small file knows.
fn small_terminology() -> impl Strategy<Value = String> {
    (terminology(4), any::<bool>()).prop_map(|(source, is_swapped)| {
        let [first, second] = if is_swapped { ["X", "Y"] } else { ["Y", "X"] };
        let axioms = source.lines().filter(|line| !line.starts_with("Class:"));
        let own = |line: &str| {
            line.replace(" B", &format!(" {first}"))
                .replace("C ", &format!("{second} "))
                + "\n"
        };
        axioms.map(own).collect()
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn after_any_saves_the_hierarchy_and_its_changes_are_those_of_fresh_loads(
        large in terminology(8),
        versions in prop::collection::vec(small_terminology(), 3..5),
    ) {
        let project = Project::new(&functional(&large));
        project.save("small.kb", &versions[0]);
        let mut earlier = project.follow(&["small.kb", "large.ofn.gz"]);
        let mut fresh_earlier = loaded_as_usual(&earlier);

        for version in &versions[1..] {
            project.save("small.kb", version);
            let now = reload(&earlier);
            let fresh = loaded_as_usual(&now);
            prop_assert!(share_a_foundation(&now, &earlier));
            prop_assert_eq!(outline(&now), outline(&fresh));

            let summary = |now, earlier| {
                let gained = Changes::between(now, earlier, Scope::Full, &unwatched()).unwrap();
                let edited = EditedAxioms::between(earlier, now);
                [gained.axioms.len(), gained.moves.subsumptions, edited.added.len(), edited.removed.len()]
            };
            prop_assert_eq!(summary(&now, &earlier), summary(&fresh, &fresh_earlier));
            earlier = now;
            fresh_earlier = fresh;
        }
    }
}

#[test]
fn a_large_import_is_read_again_only_when_it_is_saved_or_all_is_asked_for() {
    let large = |axiom| format!("{PREFIX} Ontology(<urn:large> Import(<urn:gone>) {axiom})");
    let small = |axiom| {
        format!("Prefix(:=<urn:own#>) Ontology(<urn:small> Import(<large.ofn.gz>) {axiom})")
    };
    let project = Project::new(&large("SubClassOf(:A :B)"));
    project.save("small.ofn", &small("SubClassOf(:C <urn:e#A>)"));
    let first = project.follow(&["small.ofn"]);
    assert_eq!(content(&first), content(&loaded_as_usual(&first)));

    project.save("small.ofn", &small("SubClassOf(<urn:e#B> :D)"));
    let second = reload(&first);
    assert!(share_a_foundation(&second, &first));
    assert_eq!(content(&second), content(&loaded_as_usual(&second)));
    assert_eq!(outline(&second), outline(&loaded_as_usual(&second)));

    let all = second.reload(Rereading::All, &unwatched()).unwrap();
    assert!(!share_a_foundation(&all, &second));

    project.save_large(&large("SubClassOf(:A :Longer)"));
    let third = reload(&second);
    assert!(!share_a_foundation(&third, &second));
    assert_eq!(outline(&third), outline(&loaded_as_usual(&third)));
}

#[test]
fn where_the_order_of_the_files_matters_it_is_kept() {
    let labelled = |label| {
        format!(
            "{PREFIX} Ontology(AnnotationAssertion(rdfs:label :A \"{label}\") SubClassOf(:A :B))"
        )
    };
    let project = Project::new(&labelled("theirs"));
    project.save("small.ofn", &labelled("ours"));
    let debugger = project.follow(&["small.ofn", "large.ofn.gz"]);
    assert_eq!(
        stated_text(&debugger, debugger.axioms()[0]),
        "ours SubClassOf B"
    );

    let project = Project::new("@prefix : <urn:e#> .\n:a :r :b .");
    project.save(
        "small.ofn",
        &format!("{PREFIX} Ontology(Declaration(ObjectProperty(:r)))"),
    );
    let debugger = project.follow(&["large.ofn.gz", "small.ofn"]);
    assert_eq!(debugger.axioms().len(), 1);
    assert_eq!(content(&debugger), content(&loaded_as_usual(&debugger)));
}

#[test]
fn many_axioms_on_top_are_shared_between_copies_too() {
    let project = Project::new(&format!("{PREFIX} Ontology(SubClassOf(:A :B))"));
    let facts: String = (0..16_000).map(|n| format!("p{n} Type A\n")).collect();
    project.save("small.kb", &format!("A Label \"ay\"\n{facts}"));
    let debugger = project.follow(&["large.ofn.gz", "small.kb"]);

    let kb = debugger.kb();
    assert_eq!(kb.shared_with(&debugger.loaded().kb).axioms, 16_001);
    assert_eq!(kb.names.iri(debugger.name("ay", None).unwrap()), "urn:e#A");
}
