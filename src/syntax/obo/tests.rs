use crate::kb::Omission;
use crate::kb::vocabulary::OBO;
use crate::syntax::Lookup;
use crate::syntax::testing::{axioms, error, omissions, warnings};
use crate::testing::kb;

/// Three lines, so a body starts on line 4.
const HEADER: &str = "format-version: 1.4\nontology: x\n\n";

/// A whole file, from lines that may be indented.
fn obo(body: &str) -> String {
    let lines: Vec<&str> = body.trim().lines().map(str::trim).collect();
    format!("{HEADER}{}\n", lines.join("\n"))
}

#[test]
fn terms_follow_the_standard_mapping() {
    let text = obo(r#"
        [Term]
        id: X:1
        is_a: X:2 ! two
        relationship: part_of X:3 {source="a}!"}
        is_a: X:4 {gci_relation="part_of", gci_filler="X:5"}
        disjoint_from: X:6
        equivalent_to: X:7
        relationship: part_of X:8 {all_only="true"}
        relationship: part_of X:8 {cardinality=2}
        relationship: seen X:9
        relationship: kind X:9
        intersection_of: X:2
        intersection_of: part_of X:3
        union_of: X:2
        union_of: X:3

        [Typedef]
        id: part_of
        xref: Y:1
        xref: BFO:50

        [Typedef]
        id: seen
        is_metadata_tag: true

        [Typedef]
        id: kind
        xref: Y:2
        is_class_level: true
    "#);
    assert_eq!(
        axioms(&text),
        [
            "X:1 SubClassOf X:2",
            "X:1 SubClassOf BFO:50 some X:3",
            "X:1 and BFO:50 some X:5 SubClassOf X:4",
            "X:1 DisjointWith X:6",
            "X:1 EquivalentTo X:7",
            "X:1 SubClassOf BFO:50 only X:8",
            "X:1 SubClassOf BFO:50 exactly 2 X:8",
            "X:1 SubClassOf Y:2 value X:9",
            "X:1 EquivalentTo X:2 and BFO:50 some X:3",
            "X:1 EquivalentTo X:2 or X:3",
        ]
    );
}

#[test]
fn typedefs_instances_and_the_header_give_axioms() {
    let text = obo(r"
        idspace: E http://e.org/
        owl-axioms: Ontology(\nSubClassOf(<urn:a> <urn:b>)\n)

        [Typedef]
        id: E:r
        is_a: E:s
        transitive_over: E:t
        holds_over_chain: E:t E:s
        is_transitive: true
        is_reflexive: false
        domain: X:1

        [Instance]
        id: E:i
        instance_of: X:1
        relationship: E:r E:j
    ");
    assert_eq!(
        axioms(&text),
        [
            "a SubClassOf b",
            "E:r SubPropertyOf E:s",
            "E:r o E:t SubPropertyOf E:r",
            "E:t o E:s SubPropertyOf E:r",
            "Transitive: E:r",
            "E:r Domain X:1",
            "E:i Type X:1",
            "E:i E:r E:j",
        ]
    );

    let kb = kb(&text);
    let embedded = kb.origin(kb.axiom_ids().next().unwrap());
    assert_eq!(embedded.line, 5);
    assert!(embedded.span.is_empty());
}

#[test]
fn ids_become_the_iris_of_the_standard() {
    let text = obo(r"
        [Term]
        id: plain
        is_a: A:b_c
        is_a: A:x\:y
        is_a: http://e.org/a
    ");
    let names = kb(&text).names;
    for local in ["x#plain", "A#_b_c", "A_x%3Ay"] {
        assert!(names.find(&format!("{OBO}{local}")).is_some(), "{local}");
    }
    assert!(names.find("http://e.org/a").is_some());
}

#[test]
fn a_shorthand_is_expanded_where_a_term_stands_too() {
    let text = obo("[Term]\nid: X:1\nis_a: has\n\n[Typedef]\nid: has\nxref: RO:1");
    assert_eq!(axioms(&text), ["X:1 SubClassOf RO:1"]);
}

#[test]
fn spans_are_whole_lines() {
    let text = obo("
        [Term]
        id: X:1
        intersection_of: X:2
        is_a: X:2 ! two
        intersection_of: r X:3
    ");
    let text = text.replace('\n', "\r\n");
    let kb = kb(&text);

    let spans = kb.axiom_ids().map(|axiom| &kb.origin(axiom).span);
    let statements: Vec<&str> = spans
        .map(|span| &text[span.start as usize..span.end as usize])
        .collect();
    assert_eq!(
        statements,
        [
            "is_a: X:2 ! two",
            "intersection_of: X:2\r\nis_a: X:2 ! two\r\nintersection_of: r X:3"
        ]
    );
}

#[test]
fn stanzas_with_one_id_make_one_definition() {
    let text = obo("
        [Term]
        id: X:1
        intersection_of: X:2

        [Term]
        id: X:1
        intersection_of: X:3
    ");
    assert_eq!(axioms(&text), ["X:1 EquivalentTo X:2 and X:3"]);
}

#[test]
fn words_are_kept_and_a_shorthand_is_a_name() {
    let text = obo(r#"
        [Typedef]
        id: part_of
        name: part of\! {source="x"} ! comment
        xref: BFO:50
        def: "Is \"in\"." [A:1]
        synonym: "within" EXACT []
    "#);
    let kb = kb(&text);
    let name = kb.names.find(&format!("{OBO}BFO_50")).unwrap();
    assert_eq!(kb.names.label(name), Some("part of!"));
    assert_eq!(kb.names.definition(name), Some("Is \"in\"."));
    assert!(kb.names.synonyms(name).eq(["within"]));
    assert_eq!(*Lookup::new(&kb).candidates(&kb, "part_of", None), [name]);
}

#[test]
fn flaws_in_metadata_are_warnings() {
    let text = obo(r#"
        [Term]
        id: X:1
        creation_date: soon
        def: "open
        isa: X:3
        is_a: X:2
    "#);
    assert_eq!(axioms(&text), ["X:1 SubClassOf X:2"]);
    assert_eq!(
        warnings(&text),
        [
            "test:6: this is not an ISO 8601 date",
            "test:7: the text of this `def` is not between two `\"`",
            "test:8: `isa` is not a tag of OBO",
        ]
    );
}

#[test]
fn a_last_line_without_its_break_is_a_warning() {
    assert_eq!(
        warnings("[Term]\nid: X:100\nis_a: X:1"),
        ["test:3: the last line has no line break: the file may be cut off"]
    );
}

#[test]
fn flaws_in_logic_and_cuts_are_errors() {
    for (ending, message) in [
        (
            "relationship: X:2\n",
            "test:6: `relationship` takes a relation and a term",
        ),
        (
            "is_a X:2\n",
            "test:6: this line is not of the form `tag: value`",
        ),
        (
            "def: \"cut",
            "test:6: the text of this `def` is not between two `\"`",
        ),
        ("\n[Term]\n", "test:7: this stanza has no `id`"),
        (
            "\nid: X:2\n",
            "test:7: this `id` starts a stanza that has no heading",
        ),
        ("\n[Te", "test:7: this `[` is never closed"),
    ] {
        assert_eq!(
            error(&format!("{HEADER}[Term]\nid: X:1\n{ending}")),
            message
        );
    }
}

#[test]
fn what_may_be_a_damaged_axiom_is_an_omission() {
    for line in [
        "isa: X:2",
        "Is_A: X:2",
        "is a: X:2",
        "part_of: X:2 ! two",
        "X:2",
        "import: other.obo",
        "is_a: X:2 {cardinality=\"2\"}",
        "relationship: r X:2 {all-only=\"true\"}",
        "[Typedef]\nid: r\nunion_of: s",
        "[Typedef]\nid: r\n[Instance]\nid: X:3\nproperty_value: r X:4",
    ] {
        let text = obo(&format!("[Term]\nid: X:1\n{line}"));
        assert_eq!(omissions(&text), [(Omission::Clause, 1)], "{line}");
        assert_eq!(warnings(&text).len(), 1, "{line}");
    }

    let header = obo("treat-xrefs-as-is_a: Y\nid-mapping: r Y:1\nimports: other.obo");
    assert_eq!(omissions(&header), [(Omission::Clause, 3)]);
    let stanza = obo("[term]\nid: X:1\nis_a: X:2");
    assert_eq!(omissions(&stanza), [(Omission::Stanza, 1)]);
}

#[test]
fn other_tags_and_broken_texts_are_no_omissions() {
    let text = obo(r#"
        [Term]
        id: X:1
        id: X:1 ! again
        reviewed_in: 2020
        xref_analog: Y:1
        def: "A text that
        goes on." [Y:1]
        is_a: X:2 {is_inferred="true"}
    "#);
    assert_eq!(omissions(&text), []);
}

#[test]
fn a_view_relation_goes_around_each_definition() {
    let text = obo("
        logical-definition-view-relation: has_part
        [Term]
        id: X:1
        intersection_of: X:2
        intersection_of: X:3
        [Typedef]
        id: has_part
        xref: BFO:51
    ");
    assert_eq!(
        axioms(&text),
        ["X:1 EquivalentTo BFO:51 some (X:2 and X:3)"]
    );
}

#[test]
fn a_backslash_continues_a_line_but_swallows_no_clause() {
    let text = "[Term]\nid: X:1\nis_a: \\\n X:2\nis_a: X:\\\n3\ndef: \"a\" \\\n[Y:1]\n\
        comment: C:\\\nis_a: X:4\\\n";
    for text in [text.into(), text.replace('\n', "\r\n")] {
        assert_eq!(
            axioms(&text),
            [
                "X:1 SubClassOf X:2",
                "X:1 SubClassOf X:3",
                "X:1 SubClassOf X:4"
            ]
        );
    }
}

#[test]
fn plain_parents_are_read_as_they_are_with_a_qualifier() {
    let text = obo("
        [Term]
        id: X:1
        is_a: X:2 % ! two
        is_a: owl:Thing %
        is_a: http://e.org/a %
        relationship: part_of X:2 %
        relationship: undeclared X:3 %
        relationship: kind X:3 %
        relationship: seen X:3 %

        [Typedef]
        id: part_of
        is_a: kind %
        xref: BFO:50

        [Typedef]
        id: kind
        is_class_level: true

        [Typedef]
        id: seen
        is_metadata_tag: true");
    let read = |qualifier| axioms(&text.replace('%', qualifier));
    assert_eq!(read("").len(), 7);
    assert_eq!(read(""), read(r#"{source="s"}"#));
}
