//! The Hierarchy view and the finder on ontologies that are shaped like real ones.

use insta::assert_snapshot;
use ratatui::style::Modifier;

use super::text;
use crate::tui::driver::Driver;

const PLANTS: &str = r#"format-version: 1.4

[Term]
id: PL:1
name: plant structure

[Term]
id: PL:2
name: flower
is_a: PL:1
relationship: part_of PL:4

[Term]
id: PL:3
name: flower petal
alt_id: PL:30
def: "A coloured leaf around the stamens." [BOOK:7]
comment: Tepals go elsewhere.
xref: WIKI:Petal
xref: FLORA:12
subset: garden
is_a: PL:5
relationship: part_of PL:2

[Term]
id: PL:4
name: shoot system
is_a: PL:1

[Term]
id: PL:5
name: leaf and leaf-like organ
is_a: PL:1
relationship: part_of PL:4

[Term]
id: PL:6
name: petal
is_obsolete: true
replaced_by: PL:3

[Term]
id: PL:7
name: blossom
is_obsolete: true
consider: PL:2

[Typedef]
id: part_of
name: part of
is_transitive: true
"#;

/// Labels as SNOMED CT has them, of concepts that it does not.
fn clinical_terms() -> Driver {
    let mut source = String::from(
        r#"Prefix: sct: <http://snomed.info/id/>
sct:609096000 Label "Role group (attribute)"
sct:1 Label "Disorder of the imaginary gland (disorder)"
sct:2 Label "Site (attribute)"
sct:3 Label "Structure of imaginary gland (body structure)"
sct:4 Label "Form (attribute)"
sct:5 Label "Swelling (morphologic abnormality)"
sct:1 EquivalentTo sct:609096000 some (sct:2 some sct:3)
"#,
    );
    let kinds = [
        "acute stage",
        "chronic stage, of the left lobe",
        "chronic stage, of the right lobe",
    ];
    for (kind, id) in kinds.iter().zip(10..) {
        source += &format!(
            "sct:{id} Label \"Swelling of the imaginary gland in its {kind} (disorder)\"\n\
            sct:{id} SubClassOf sct:609096000 some (sct:2 some sct:3 and sct:4 some sct:5)\n"
        );
    }
    text(&source)
}

#[test]
fn obsolete_terms_are_folded_away_ranked_last_and_lead_to_their_replacements() {
    let mut driver = text(PLANTS);
    driver.shows("▸ Obsolete classes").lacks("blossom");

    driver
        .press("/ p e t a l")
        .shows("petal  (obsolete: use flower petal)");
    assert!(driver.locate("PL:3").y < driver.locate("PL:6").y);
    driver.press("Esc /").enter("PL:7");
    assert!(driver.is_styled("blossom  ", Modifier::CROSSED_OUT));
    driver.shows("Consider flower").press("↓ Tab");
    assert_snapshot!(driver.screen());
    driver.press("Enter").shows("┌ flower petal");
}

#[test]
fn the_details_have_annotations_and_inherited_restrictions() {
    let mut driver = text(PLANTS);
    driver.resize(120, 30).press("/").enter("flower petal");
    assert_snapshot!(driver.screen());
    driver
        .press("Tab F")
        .enter("some shoot")
        .press("e")
        .shows("Why");
    driver.shows("'flower petal' SubClassOf 'part of' some 'shoot system'");
}

#[test]
fn the_finder_takes_names_as_they_are_pasted_or_mistyped() {
    let mut driver = text(PLANTS);
    for typed in [
        "PL_3",
        "http://purl.obolibrary.org/obo/PL_3",
        "<http://purl.obolibrary.org/obo/PL_3>",
        "PL:30",
        "'flower petal'",
        "'flower pe",
        "flowre petel",
    ] {
        driver.press("/").enter("shoot").shows("┌ shoot system");
        driver.press("/").enter(typed).shows("┌ flower petal");
    }
}

#[test]
fn completion_takes_a_label_of_several_words_without_its_quote() {
    let mut driver = text(PLANTS);
    driver
        .press("a f l o w e r Space p e Tab s u b Tab l e a f Space a n d Space l Tab")
        .shows("› 'flower petal' SubClassOf 'leaf and leaf-like organ'")
        .press("a n d Space p a r t Space o f Tab s o m e Space s y s t Space s h o o Tab")
        .shows("and 'part of'")
        .shows("'shoot system'")
        .lacks("syst shoo");
}

#[test]
fn the_hierarchy_can_be_browsed_by_a_relation() {
    let mut driver = text(PLANTS);
    driver.press("/").enter("shoot").press("b").shows("3 links");
    driver
        .enter("nothing of the kind")
        .shows("Nothing here matches.");
    driver.press("Ctrl-u").enter("part").press("↓ →");
    assert_snapshot!(driver.screen());

    // The row stands for its axiom, and goes with it.
    driver
        .press("↓ x")
        .lacks("• flower petal")
        .shows("• flower");
    driver.press("b Enter").lacks("•");
}

#[test]
fn a_dl_query_lists_what_is_around_an_expression() {
    let mut driver = text(
        "Transitive: partOf\nNail SubClassOf partOf some Toe\nToe SubClassOf partOf some Foot\n\
        Hallux SubClassOf Toe\npartOf Domain Part\nPart SubClassOf Entity\nmine Type Nail\n\
        Foot DisjointWith Toe",
    );
    driver
        .press("Q")
        .enter("partOf some Fot")
        .shows("nearest names are Foot");
    driver.press("Ctrl-w").enter("Foot");
    assert_snapshot!(driver.screen());

    driver
        .press("F")
        .enter("nail")
        .press("e")
        .shows("Nail SubClassOf partOf some Foot");
    driver
        .press("[")
        .shows("┌ DL query")
        .press("Enter")
        .shows("┌ Nail");
    driver.press("[").shows("3 subclasses");
    driver
        .press("+")
        .enter("Heel SubClassOf partOf some Foot")
        .shows("4 subclasses");
    driver
        .press("Esc Q")
        .enter("Foot and Toe")
        .shows("Nothing can be of this kind");
}

#[test]
fn long_names_get_the_room_and_stay_apart() {
    let mut driver = clinical_terms();
    assert_snapshot!("long_names", driver.screen());
    assert_snapshot!("long_names_cut", driver.resize(44, 12).screen());
    driver.resize(80, 24).press("↓ Tab");
    assert_snapshot!("role_groups", driver.screen());
}
