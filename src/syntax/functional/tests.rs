use crate::kb::Omission;
use crate::syntax::testing::{axioms, error, lines, omissions, warnings};
use crate::testing::kb;
use crate::time::{Clock, Unit};

/// Checks the start of the error for a file that has `body` from its second line on.
#[track_caller]
fn assert_refused(body: &str, start: &str) {
    let error = error(&format!("Prefix(:=<urn:e#>) Ontology(\n{body}"));
    assert!(error.starts_with(start), "{error}");
}

#[test]
fn a_name_is_the_same_however_it_is_spelt_and_in_whichever_batch() {
    let more_than_a_batch = "# SubClassOf(:A :C)\n".repeat(10_000);
    let text = [
        "Prefix(:=<urn:e#>) Prefix(e:=<urn:e#>) Ontology(e:o <urn:e#version>\n",
        "SubClassOf(:A :B)\n",
        &more_than_a_batch,
        "SubClassOf(<urn:e#A> e:B)\n",
        &more_than_a_batch,
        r#"SubClassOf (e:B DataHasValue(:p "b"^^xsd:string)))"#,
    ]
    .concat();

    assert_eq!(axioms(&text), ["A SubClassOf B", r#"B SubClassOf p = "b""#]);
    assert_eq!(lines(&text), [2, 20_004]);
}

#[test]
fn a_huge_namespace_is_refused() {
    let text = format!("Prefix(:=<urn:{}>) Ontology()", "a".repeat(2000));
    assert_eq!(
        error(&text),
        "test:1: this namespace is longer than the limit of 1024 bytes"
    );
}

#[test]
fn unbalanced_brackets_are_located() {
    assert_refused(
        "SubClassOf(:A\n:B",
        "test:2: the file ends before this is closed",
    );
    assert_refused(
        "SubClassOf(:A :B)",
        "test:2: the file ends where it should have an axiom, or the `)`",
    );
    assert_refused(
        "SubClassOf(:A :B)))",
        "test:2: there is more text after the end of the ontology",
    );
}

#[test]
fn unknown_words_are_located() {
    assert_refused(
        "SubClassOf(:A\nx:B))",
        "test:3: the prefix `x:` is not declared",
    );
    assert_refused("SubClassOf(:A B))", "test:2: expected a name");
    assert_refused(
        "SubclassOf(:A :B))",
        "test:2: `SubclassOf` is not a keyword of OWL",
    );
}

#[test]
fn deep_nesting_is_refused() {
    let body = "ObjectComplementOf(".repeat(100_000);
    assert_refused(&body, "test:2: this is nested more than 200 levels deep");
}

#[test]
fn an_axiom_in_the_place_of_metadata_is_an_omission() {
    let text = "Prefix(:=<urn:e#>) Ontology(Declaration(Class(:A) SubClassOf(:A :B))
        AnnotationAssertion(rdfs:subClassOf :A :B) AnnotationAssertion(rdfs:label :A))";
    assert_eq!(omissions(text), [(Omission::MisplacedAxiom, 2)]);
}

#[test]
fn a_near_miss_of_the_vocabulary_is_located() {
    let text = "Ontology(SubClassOf(<urn:A> owl:Thing)\nSubClassOf(<urn:A> owl:nothing))";
    assert_eq!(
        warnings(text),
        ["test:2: `owl:nothing` has no meaning in OWL: did you mean `owl:Nothing`?"]
    );
    assert_eq!(omissions(text), [(Omission::Misspelling, 1)]);
}

#[test]
fn the_unit_of_time_follows_from_the_bounds_anywhere_in_the_file() {
    for (bound, unit) in [("PT3S", Unit::Second), ("PT48H", Unit::Day)] {
        let kb = kb(&format!(
            r#"Prefix(:=<urn:e#>) Ontology(
            ClassAssertion(Annotation(:instant "2020-02-03 04:05:06.789") :A :i)
            SubClassOf(Annotation(:diamond "convex {bound}") :A :B))"#
        ));
        assert_eq!(kb.clock, Clock::Calendar(unit));
    }
}

#[test]
fn the_common_axioms_are_read_as_they_are_with_an_annotation() {
    let bodies = [
        "SubClassOf(% :A ObjectSomeValuesFrom(:r :B))",
        "SubClassOf(% :C ObjectSomeValuesFrom(:s :B))",
        "SubClassOf(% :D ObjectSomeValuesFrom(:s :B))",
        "SubClassOf(% :E ObjectSomeValuesFrom(ObjectInverseOf(:s) :B))",
        "SubClassOf(% ObjectIntersectionOf(:A) ObjectIntersectionOf(:B ObjectUnionOf(:C :D)))",
        "EquivalentClasses(% :F ObjectIntersectionOf(:A ObjectSomeValuesFrom(:r owl:Thing)) :G)",
        "EquivalentClasses(% :H)",
    ];
    let read = |annotation| {
        let body = bodies.join("\n").replace('%', annotation);
        axioms(&format!("Prefix(:=<urn:e#>) Ontology({body})"))
    };
    assert_eq!(read("").len(), bodies.len());
    assert_eq!(read(""), read(r#"Annotation(rdfs:comment "c")"#));

    assert_refused("SubClassOf(:A :B :C))", "test:2:");
    assert_refused("SubClassOf(:A ObjectSomeValuesFrom(:r :B :C)))", "test:2:");
}

#[test]
fn an_annotation_is_read_as_it_is_with_an_annotation_of_its_own() {
    let body = r#"Declaration(% Class(:A))
        AnnotationAssertion(% rdfs:label :A "Herz"@de)
        AnnotationAssertion(% rdfs:label :A "a \"heart\""^^xsd:string)
        AnnotationAssertion(% skos:altLabel :A "cor"@la)
        AnnotationAssertion(% skos:definition :A "It pumps.")"#;
    for annotation in ["", r#"Annotation(rdfs:comment "c")"#] {
        let kb = kb(&format!(
            "Prefix(:=<urn:e#>) Prefix(skos:=<http://www.w3.org/2004/02/skos/core#>) Ontology({})",
            body.replace('%', annotation)
        ));
        let names = &kb.names;
        let heart = names.find("urn:e#A").unwrap();
        assert!(names.is_declared(heart));
        assert_eq!(names.label(heart), Some(r#"a "heart""#));
        assert_eq!(Vec::from_iter(names.synonyms(heart)), ["Herz", "cor"]);
        assert_eq!(names.definition(heart), Some("It pumps."));
    }
}
