use crate::syntax::testing::{axioms, error, lines};

/// Checks the error for a file that has `body` from its second line on.
#[track_caller]
fn assert_refused(body: &str, message: &str) {
    assert_eq!(error(&format!("Ontology:\n{body}")), message);
}

#[test]
fn frames_give_an_axiom_for_each_entry() {
    let text = r#"Prefix: : <urn:e#>
        Ontology: <urn:e>
        Class: A  # a comment
            SubClassOf: Annotations: rdfs:comment "x", rdfs:comment "y"@en B,
                B that r some C and not D or Thing
        Individual: i Facts: r j, p 3.5 Types: p some integer[>= 1, <5]
        ObjectProperty: r SubPropertyChain: s o r Characteristics: Transitive
        DisjointClasses: A, 'B', C"#;

    assert_eq!(
        axioms(text),
        [
            "A SubClassOf B",
            "A SubClassOf (B and r some C and not D) or Thing",
            "i r j",
            "i p = 3.5",
            "i Type p some xsd:integer[>= 1, < 5]",
            "s o r SubPropertyOf r",
            "Transitive: r",
            "DisjointClasses: A, B, C",
        ]
    );
    assert_eq!(lines(text), [4, 5, 6, 6, 6, 7, 7, 8]);
}

#[test]
fn a_prefix_is_a_name_as_in_a_file_of_id_ranges() {
    let text = r#"Prefix: holder: <urn:e#holder> Prefix: range: <urn:e#range>
        Ontology: <urn:e> Annotations: holder: "all", holder: 7
        AnnotationProperty: holder:
        Datatype: range:1 Annotations: holder: "one" EquivalentTo: xsd:integer[> 0, <= 99]"#;
    assert_eq!(lines(text), [4]);
}

#[test]
fn flaws_are_located() {
    assert_refused(
        "Class: A\nSubclassOf: B",
        "test:3: expected a frame or a section",
    );
    assert_refused("Class: A\nDomain: B", "test:3: `Domain:` cannot stand here");
    assert_refused(
        "Class: A SubClassOf: r some",
        "test:2: the file ends where it should have a name",
    );
    assert_refused("Class: x:A", "test:2: the prefix `x:` is not declared");
}

#[test]
fn deep_nesting_is_refused() {
    let body = format!("Class: A SubClassOf: {}", "(".repeat(100_000));
    assert_refused(&body, "test:2: this is nested more than 200 levels deep");
}
