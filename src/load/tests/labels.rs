//! The choice among labels, and the annotations that are read on demand.

use std::fs;

use super::load_path;
use super::releases::EXPRESSIONS_HEADER;
use crate::kb::{Kb, Kind, Name};
use crate::load::{Annotations, Diagnostic, Input, Loaded, Options, Topic, load};
use crate::syntax::owl::{LabelPreferences, OwnedValue};
use crate::syntax::testing::rendered;
use crate::testing::{try_load, unwatched};

const PREFIXES: &str = "@prefix : <http://e.org/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

const TREES: &str = r#":Oak a owl:Class ; rdfs:label "chêne"@fr, "Eiche"@de-AT, "oak"@en .
    :Elm a owl:Class ; rdfs:label "orme"@fr ; :short "U." .
    :Ash a owl:Class ; rdfs:label "frêne"@fr, "ash" ."#;

fn load_preferring(texts: &[&str], languages: &[&str], properties: &[&str]) -> Loaded {
    let owned = |words: &[&str]| words.iter().map(|&word| word.into()).collect();
    let options = Options {
        labels: LabelPreferences {
            languages: owned(languages),
            properties: owned(properties),
        },
        ..Options::default()
    };
    let input = |&text: &&str| Input::Text {
        name: "test".into(),
        text: text.into(),
    };
    let inputs: Vec<Input> = texts.iter().map(input).collect();
    load(&inputs, &options, &unwatched()).unwrap()
}

/// Of the classes, in the order read.
fn titles(kb: &Kb) -> Vec<&str> {
    let names = &kb.names;
    let title = |name| names.label(name).unwrap_or(names.local_name(name));
    names.of_kind(Kind::Class).map(title).collect()
}

#[test]
fn labels_follow_the_languages_and_properties_asked_for() {
    let text = [PREFIXES, TREES].concat();
    let check = |languages: &[&str], properties: &[&str], expected: [&str; 3]| {
        let loaded = load_preferring(&[&text], languages, properties);
        assert_eq!(titles(&loaded.kb), expected, "{languages:?} {properties:?}");
        assert_eq!(loaded.warnings, []);
    };
    check(&[], &[], ["oak", "orme", "ash"]);
    check(&["DE", "fr"], &[], ["Eiche", "orme", "frêne"]);
    check(&["en"], &[], ["oak", "Elm", "ash"]);
    check(&["d"], &[], ["Oak", "Elm", "ash"]);
    check(&[], &["http://e.org/short"], ["oak", "U.", "ash"]);
    check(&["fr"], &["<http://e.org/short>"], ["chêne", "U.", "frêne"]);

    let warnings = load_preferring(&[&text], &[], &["dc:title"]).warnings;
    let summaries: Vec<String> = warnings.iter().map(Diagnostic::summary).collect();
    assert_eq!(summaries, ["nothing is labelled by `dc:title`"]);
}

#[test]
fn a_file_means_the_same_in_every_language() {
    let texts = [&[PREFIXES, TREES].concat(), "oak SubClassOf orme"];
    for languages in [&[][..], &["de"], &["fr"]] {
        let loaded = load_preferring(&texts, languages, &[]);
        assert_eq!(
            rendered(&loaded.kb),
            ["Oak SubClassOf Elm"],
            "{languages:?}"
        );
    }
}

#[test]
fn sub_properties_of_the_label_give_labels_wherever_they_are_declared() {
    let uses = r#"Declaration(Class(:A)) Declaration(Class(:B)) Declaration(Class(:C))
        AnnotationAssertion(:nick :A "a") AnnotationAssertion(:title :B "second")
        AnnotationAssertion(rdfs:label :B "b") AnnotationAssertion(s:altLabel :C "other")"#;
    let declarations = "SubAnnotationPropertyOf(:nick :title)
        SubAnnotationPropertyOf(:title rdfs:label) SubAnnotationPropertyOf(:title :nick)
        SubAnnotationPropertyOf(s:altLabel rdfs:label)";
    for [first, second] in [[uses, declarations], [declarations, uses]] {
        let text = format!(
            "Prefix(:=<http://e.org/>) Prefix(s:=<http://www.w3.org/2004/02/skos/core#>)
            Ontology({first} {second})"
        );
        assert_eq!(titles(&try_load(&text).unwrap().kb), ["a", "b", "C"]);
    }

    let turtle = r#":A a owl:Class ; :title "a" . :title rdfs:subPropertyOf rdfs:label ."#;
    let loaded = try_load(&[PREFIXES, turtle].concat()).unwrap();
    assert_eq!(titles(&loaded.kb), ["a"]);
}

#[test]
fn obo_and_rf2_follow_the_preferences_too() {
    let obo = "[Term]\nid: X:1\nname: long name\nproperty_value: X:short \"ln\" xsd:string\n";
    assert_eq!(
        titles(&load_preferring(&[obo], &[], &["X:short"]).kb),
        ["ln"]
    );

    let axioms = format!("{EXPRESSIONS_HEADER}a1\t2019\t1\t0\t0\t1\tSubClassOf(:1 :2)\n");
    let descriptions = "id\teffectiveTime\tactive\tmoduleId\tconceptId\t\
        languageCode\ttypeId\tterm\tcaseSignificanceId\n\
        11\t2019\t1\t0\t1\ten\t900000000000003001\tHeart\t0\n\
        12\t2019\t1\t0\t1\tsv\t900000000000003001\thjärta\t0\n\
        13\t2019\t1\t0\t2\ten\t900000000000003001\tOrgan\t0\n";
    let loaded = load_preferring(&[&axioms, descriptions], &["sv"], &[]);
    assert_eq!(titles(&loaded.kb), ["hjärta", "Organ"]);
}

fn first_class(kb: &Kb) -> Name {
    kb.names.of_kind(Kind::Class).next().unwrap()
}

#[test]
fn annotations_are_read_on_demand_from_every_format_that_has_them() {
    let obo = "[Term]\nid: X:1\nname: one\ncomment: Mind it. ! no\nxref: W:1\n\
        property_value: seen_by \"Ann\" xsd:string\n";
    let functional = r#"Prefix(:=<http://e.org/>) Ontology(Declaration(Class(:A))
        AnnotationAssertion(rdfs:label :A "one") AnnotationAssertion(rdfs:comment :A "Mind it.")
        AnnotationAssertion(<http://www.geneontology.org/formats/oboInOwl#hasDbXref> :A "W:1")
        AnnotationAssertion(:seen_by :A "Ann"))"#;
    let turtle = format!(
        r#"{PREFIXES}:A a owl:Class ; rdfs:label "one" ; rdfs:comment "Mind it." ;
        <http://www.geneontology.org/formats/oboInOwl#hasDbXref> "W:1" ; :p "Ann" .
        :p rdfs:label "seen by" ."#
    );
    let manchester = r#"Prefix: : <http://e.org/>
        Ontology: <http://e.org/>
        Class: A Annotations: rdfs:label "one", rdfs:comment "Mind it.",
          <http://www.geneontology.org/formats/oboInOwl#hasDbXref> "W:1", seen_by "Ann""#;
    let graphs = r#"{"graphs": [{"nodes": [{"id": "X:1", "type": "CLASS", "meta": {
        "comments": ["Mind it."], "xrefs": [{"val": "W:1"}],
        "basicPropertyValues": [{"pred": "http://e.org/seen_by", "val": "Ann"}]}}]}]}"#;

    for text in [obo, functional, &turtle, manchester, graphs] {
        let loaded = try_load(text).unwrap();
        let annotations = Annotations::read(&loaded, &unwatched()).unwrap();
        let found = annotations.of(first_class(&loaded.kb));
        let expected = [
            (Topic::Comment, "Mind it."),
            (Topic::CrossReference, "W:1"),
            (Topic::Other("seen by".into()), "Ann"),
        ];
        assert_eq!(found.len(), expected.len(), "{found:?} in {text}");
        for (topic, words) in expected {
            let value = OwnedValue::Text(words.into());
            let mut all = found.iter();
            assert!(
                all.any(|found| found.topic == topic && found.value == value),
                "{found:?} in {text}"
            );
        }
    }
}

#[test]
fn the_annotations_of_a_file_that_has_changed_are_not_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("x.obo");
    fs::write(&path, "[Term]\nid: X:1\ncomment: old\n").unwrap();
    let loaded = load_path(&path).unwrap();
    fs::write(&path, "[Term]\nid: X:1\ncomment: new\n").unwrap();

    let annotations = Annotations::read(&loaded, &unwatched()).unwrap();
    assert_eq!(annotations.unread, [loaded.sources[0].file]);
    assert!(annotations.of(first_class(&loaded.kb)).is_empty());
}

#[test]
fn a_new_name_is_neither_a_word_of_owl_nor_the_ontology() {
    let text = |name: &str, text: &str| Input::Text {
        name: name.into(),
        text: text.into(),
    };
    let inputs = [
        text(
            "a.ofn",
            r#"Ontology(<http://e/term> AnnotationAssertion(rdfs:label <http://e/ann> "Ann"))"#,
        ),
        text("b.kb", "label Type term\nann Type term\n"),
    ];
    let kb = load(&inputs, &Options::default(), &unwatched()).unwrap().kb;
    let iris = |kind| -> Vec<&str> {
        kb.names
            .of_kind(kind)
            .map(|name| kb.names.iri(name))
            .collect()
    };
    assert_eq!(iris(Kind::Individual), ["http://e/ann", "label"]);
    assert_eq!(iris(Kind::Class), ["term"]);
}
