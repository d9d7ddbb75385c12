mod plain;
mod round_trips;

use crate::kb::{Axiom, Kb, Kind};
use crate::syntax::language::{Purpose, parse_axiom};
use crate::syntax::{Lookup, NameStyle, Notation, Renderer, Style, testing};
use crate::testing::{kb, try_load};

fn rendered(kb: &Kb, style: Style) -> Vec<String> {
    let renderer = Renderer {
        kb,
        lookup: &Lookup::new(kb),
        style,
    };
    kb.axiom_ids()
        .map(|id| renderer.axiom(&kb[id]).to_string())
        .collect()
}

const EVERY_FORM: &str = r#"A SubClassOf B and r some (C and (D and E))
A EquivalentTo (B or C) and not D
A DisjointWith r value a
EquivalentClasses: A, B, {a, b}
DisjointClasses: A, B, r Self
A DisjointUnionOf B, C
r o s o r SubPropertyOf s
EquivalentProperties: r, s
Transitive: r
Reflexive: s
r Domain A
r Range Nothing
a SameAs b
DifferentIndividuals: a, b, c
a Type r some Thing at ..-1, 3..9, 11
a r b at 4..
a weight = 13.2 at 4
a nick = "Al \"B\""@en
A SubClassOf weight = "3"^^xsd:byte
past (r some A) and B SubClassOf C
(between[30] r) some (ever A) SubClassOf 'and'
future r SubPropertyOf s
Rigid: A
Convex[3]: r
'heart valve' SubClassOf GO:0005634
r InverseOf s
A SubClassOf r min 2 B and inverse s only (r max 1) and r exactly 0 (not C)
inverse r o s SubPropertyOf inverse s
DisjointProperties: r, inverse s
InverseFunctional: r
Functional: weight
weight SubPropertyOf measure
measure Domain A
measure Range xsd:decimal[> 500, <= 1000] or (not {1, 2} and {"high"@en})
A SubClassOf measure max 1 and measure some {1, 2} and nick only xsd:string[minLength 2]
A SubClassOf measure some Percentage
Percentage EquivalentTo xsd:integer[>= 0, <= 100]
A HasKey r, weight
a not r b
a not inverse r b
a not weight = 3
a Type inverse r value b
(past inverse r) some (s only (past A)) SubClassOf B
SubClassOf(A ObjectMinCardinality(4294967296 r B))"#;

#[test]
fn every_form_prints_as_written_and_reads_back_in_every_style() {
    let mut kb = kb(EVERY_FORM);
    assert_eq!(rendered(&kb, Style::default()).join("\n"), EVERY_FORM);
    let lookup = Lookup::new(&kb);
    let portable_dl = Style {
        names: NameStyle::Portable,
        notation: Notation::Dl,
    };
    for style in [Style::default(), portable_dl] {
        for (id, text) in kb.axiom_ids().zip(rendered(&kb, style)) {
            let read_back = parse_axiom(&mut kb, &lookup, &text, Purpose::Question);
            assert_eq!(read_back.as_ref(), Ok(&kb[id]), "{text}");
        }
    }
}

#[test]
fn an_indented_line_continues_and_a_repeat_is_one_axiom_with_two_origins() {
    let kb = kb("# heading\n[a1] A SubClassOf B # why\n\n  # more\n   and C\r\nA ⊑ C ⊓ B\n");
    let [id] = kb.axiom_ids().collect::<Vec<_>>()[..] else {
        panic!("one axiom")
    };
    let lines: Vec<u32> = kb.origins(id).map(|origin| origin.line).collect();
    assert_eq!(lines, [2, 6]);
    assert_eq!(kb.tag(id), Some("a1"));
}

#[test]
fn kinds_and_labels_do_not_depend_on_the_order_of_lines() {
    let kb = kb("Rigid: r\nr ⊑ s\n'big heart' SubClassOf r some B\nGO:1 Label \"big heart\"\n");
    let first = kb.axiom_ids().next().unwrap();
    assert!(matches!(kb[first], Axiom::ClosedProperty(_)));
    assert_eq!(kb.names.of_kind(Kind::Property).count(), 2);

    let by_id = Style {
        names: NameStyle::Ids,
        ..Style::default()
    };
    assert_eq!(rendered(&kb, by_id)[2], "GO:1 SubClassOf r some B");
}

#[test]
fn a_word_is_a_keyword_only_where_no_name_could_stand() {
    let text = "\
inverse SubClassOf max some exactly
a max 3
a min 2 at 3
a exactly = 3
a Type inverse at 3
inverse min b
inverse min some max SubClassOf inverse max 1 min
inverse o max SubPropertyOf inverse inverse
Functional:1 SubClassOf Datatype:2
A SubClassOf max some {1, 2}";
    let plain = kb(text);
    assert_eq!(rendered(&plain, Style::default()).join("\n"), text);
    assert_eq!(plain.names.of_kind(Kind::DataProperty).count(), 1);

    let facts = kb("a only b\na InverseOf b at 3\na HasKey = 3");
    assert_eq!(
        rendered(&facts, Style::default()),
        ["a 'only' b", "a 'InverseOf' b at 3", "a 'HasKey' = 3"]
    );
}

#[test]
fn data_properties_are_told_by_any_line() {
    let kb = kb(
        "Functional: p\np SubPropertyOf q\nq ⊑ s\np Range {1, 2}\nt Range Small\n\
                 a s = 3\nSmall EquivalentTo xsd:integer[< 3]",
    );
    assert_eq!(kb.names.of_kind(Kind::DataProperty).count(), 4);
    assert_eq!(kb.names.of_kind(Kind::Property).count(), 0);
    assert_eq!(kb.names.of_kind(Kind::Class).count(), 0);
}

#[test]
fn a_shared_label_is_ambiguous_and_is_printed_beside_the_id() {
    let labels = "GO:1 Label \"cell\"\nGO:2 Label \"cell\"\nGO:1 SubClassOf GO:2\n";
    assert_eq!(
        rendered(&kb(labels), Style::default()),
        ["GO:1 |cell| SubClassOf GO:2 |cell|"]
    );
    let error = try_load(&format!("{labels}cell SubClassOf A")).unwrap_err();
    assert_eq!(
        error.help().as_deref(),
        Some("write one of GO:1 |cell|, GO:2 |cell|")
    );
}

#[test]
fn mistakes_are_located() {
    for (text, place, message) in [
        ("A SubclassOf B", (1, 3), "expected a keyword"),
        (
            "A SubClassOf\nB SubClassOf C",
            (1, 13),
            "the statement ends here",
        ),
        ("A SubClassOf r min B", (1, 16), "found `min`"),
        ("A SubClassOf r min 4294967296", (1, 20), "a number from 0"),
        ("A SubClassOf inverse r", (1, 14), "a class must stand"),
        ("A SubClassOf p some xsd:int[over 3]", (1, 29), "a facet"),
        ("p Range xsd:int and r Self", (1, 1), "takes a data range"),
        ("inverse p Range xsd:int", (1, 1), "has no inverse"),
        ("A SubClassOf r only (past B)", (1, 22), "only on the left"),
        ("r max 1 (past A) SubClassOf B", (1, 10), "may not stand in"),
        ("(past r) only A SubClassOf B", (1, 2), "may not stand in"),
        ("heart valve SubClassOf B", (1, 7), "expected a keyword"),
        ("A SubClassOf sct:1", (1, 14), "not declared"),
        ("A SubClassOf B and past C", (1, 20), "only on the left"),
        (
            "A EquivalentTo (past r) some C",
            (1, 17),
            "only on the left",
        ),
        (
            "a Type A at 3\na Type A at 2019-03-04",
            (2, 13),
            "counts time in integers",
        ),
        (
            "a Type A at 2019-02-30",
            (1, 13),
            "not a date in the calendar",
        ),
        ("a Type A at 9..3", (1, 13), "ends before it starts"),
        ("between[0] A SubClassOf B", (1, 9), "at least 1"),
    ] {
        let error = try_load(text).expect_err(text);
        let found = error.excerpt().map(|place| (place.line, place.column));
        assert_eq!(found, Some(place), "{text}");
        assert!(
            error.message().contains(message),
            "{text}: {}",
            error.message()
        );
    }
}

#[test]
fn likely_slips_are_warned_of() {
    let loaded =
        try_load("Heart SubClassOf Organ\nValve SubClassOf partOf some Haert\nHeart isA Pump\n")
            .unwrap();
    let warnings: Vec<_> = loaded
        .warnings
        .iter()
        .map(|warning| warning.message())
        .collect();
    assert_eq!(
        warnings,
        [
            "`Heart` is a class, and this makes it an individual too",
            "`Haert` is a new name, one slip away from `Heart`"
        ]
    );
}

#[test]
fn a_file_that_is_parsed_in_pieces_keeps_its_continued_lines_and_its_first_flaw() {
    let statement = |n| format!("A{n} SubClassOf B\n# not the end\n  and C\n");
    let text: String = (0..6000).map(statement).collect();
    let axioms = testing::axioms(&text);
    assert_eq!(axioms.len(), 6000);
    assert!(axioms.iter().all(|axiom| axiom.ends_with("B and C")));

    let error = testing::error(&format!("{text}A SubClassOf\n{text}B SubClassOf (\n"));
    assert!(error.starts_with("test:18001:"), "{error}");
}
