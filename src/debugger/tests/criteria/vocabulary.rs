//! Which class words are taken for, and how records lead to it.

use super::{TRIAL, check, criterion, screening, short};
use crate::debugger::{Choice, CriterionText, Debugger, Screening, SemanticRole};
use crate::edit::export;
use crate::syntax::Syntax;
use crate::testing::{open, unwatched};

const THESAURUS: &str = r#"
Lymphoma SubClassOf Disease
Old SubClassOf Disease
Old Label "Lymphoma (Antiquated)"
ChildhoodSarcoma SubClassOf SoftTissueTumor
ChildhoodSarcoma Synonym "sarcoma"
SoftTissueTumor SubClassOf Disease
SoftTissueTumor Synonym "sarcomas"
RecurrentLymphoma SubClassOf Lymphoma
Stage2OldEdition SubClassOf Lymphoma
Stage2OldEdition Synonym "stage II lymphoma"
Stage2NewEdition SubClassOf Lymphoma
Stage2NewEdition Synonym "stage II lymphoma"
Stage1Lymphoma SubClassOf Lymphoma
Stage1Lymphoma Synonym "stage I lymphoma"
Stage3Lymphoma SubClassOf Lymphoma
Stage3Lymphoma Synonym "stage III lymphoma"
AdrenalGlandDisorder SubClassOf Disease
RheumatoidArthritis SubClassOf Disease
RefractoryAnemia SubClassOf Disease
RefractoryAnemia Synonym "RA"
Allergy SubClassOf Disease
LatexAllergy SubClassOf Allergy
Infection SubClassOf Disease
ViralInfection SubClassOf Infection
HepatitisCInfection SubClassOf ViralInfection
ChronicKidneyDisease SubClassOf Disease
LiverDisease SubClassOf Disease
Hypotension SubClassOf Disease
Hypertension SubClassOf Disease
Hypertension Synonym "HIGH"
AdvancedInfection SubClassOf Infection
ChronicViralInfection SubClassOf ViralInfection
"#;

#[test]
fn the_current_and_general_class_is_taken() {
    check(
        &open(THESAURUS),
        "
        lymphoma => <Lymphoma>
        sarcoma => <SoftTissueTumor>
        stage II lymphoma => <Stage2OldEdition> or <Stage2NewEdition>
        ",
    );
}

#[test]
fn common_variants_find_their_class() {
    check(
        &open(THESAURUS),
        "
        adrenal diseases => <AdrenalGlandDisorder>
        relapsed lymphoma => <RecurrentLymphoma>
        RA => <RheumatoidArthritis>
        hypo- or hypertension => <Hypotension> or <Hypertension>
        spirits run high => declined
        advanced or chronic viral infection => wider: <ViralInfection> or <ChronicViralInfection>
        non-invasive or invasive lymphoma => wider: <Lymphoma>
        CKD => <ChronicKidneyDisease>
        infection with HCV => <HepatitisCInfection>
        allergic to latex => <LatexAllergy>
        allergy to pollen => declined at to pollen
        nonviral infections => <Infection, not ViralInfection>
        chronic kidney or liver disease => wider: <ChronicKidneyDisease> or <LiverDisease>
        stage I-III lymphoma =>
            <Stage1Lymphoma> or <Stage2OldEdition> or <Stage2NewEdition> or <Stage3Lymphoma>
        ",
    );
}

#[test]
fn an_obsolete_term_leads_to_its_replacement() {
    let debugger = open(
        "format-version: 1.2\n\n[Term]\nid: X:1\nname: disease\n\n\
         [Term]\nid: X:2\nname: edema\nis_a: X:1\n\n\
         [Term]\nid: X:3\nname: dropsy\nis_a: X:1\nis_obsolete: true\nreplaced_by: X:2\n",
    );
    check(&debugger, "dropsy => <edema>");
}

/// The classes on offer for each stretch of `text`.
fn offers(debugger: &Debugger, text: &str) -> Vec<String> {
    let mut offers = Vec::new();
    for offer in criterion(debugger, text).draft.offers {
        let classes = offer.classes.iter();
        let names: Vec<&str> = classes.map(|&own| debugger.kb().names.iri(own)).collect();
        offers.push(format!("{}: {}", &text[offer.span], names.join(" ")));
    }
    offers
}

#[test]
fn the_nearest_classes_are_offered_and_a_choice_is_followed() {
    let debugger = open(THESAURUS);
    let text = "no adrenal trouble within a year";
    assert_eq!(
        offers(&debugger, text),
        ["adrenal trouble: AdrenalGlandDisorder"]
    );
    assert_eq!(offers(&debugger, "RA"), ["RA: RefractoryAnemia"]);
    assert_eq!(offers(&debugger, "able to read"), [""; 0]);

    let mut texts = CriterionText::block(text);
    let offer = criterion(&debugger, text).draft.offers.remove(0);
    texts[0].choose(Choice {
        span: offer.span,
        class: offer.classes[0],
    });
    let query = Screening::new(&debugger, &texts, &unwatched())
        .unwrap()
        .query;
    assert_eq!(
        query.unwrap().text,
        "q(?x) := not sometime[-1y,0] { diagnosedWith(?x, ?y), AdrenalGlandDisorder(?y) }"
    );
}

#[test]
fn sex_may_be_a_value_and_no_name_is_made_up_beside_records() {
    check(
        &open("p Type diagnosedWith some Asthma\np gender = \"F\"\nq gender = \"M\""),
        r#"
        women with asthma => { gender(?x) = "F" } and <Asthma>
        aged over 18 with asthma => wider: <Asthma>
        "#,
    );
    check(
        &open("p Type diagnosedWith some Asthma"),
        "creatinine > 2 => declined",
    );
}

#[test]
fn without_statements_the_data_tells_the_links() {
    let debugger = open(
        "Asthma SubClassOf Illness\nStroke SubClassOf Illness\n\
         Aspirin SubClassOf Drug\nInsulin SubClassOf Drug\n\
         p suffers d\nd Type Asthma\np Type uses some Aspirin\n\
         p Type Smoker\np dateOfBirth = 1980-01-01",
    );
    assert_eq!(
        short(&debugger, "stroke"),
        "{ suffers(?x, ?y), Stroke(?y) }"
    );
    assert_eq!(
        short(&debugger, "smokers taking insulin"),
        "{ Smoker(?x) } and { uses(?x, ?y), Insulin(?y) }"
    );
    assert_eq!(
        short(&debugger, "aged under 18"),
        "{ dateOfBirth(?x) > now - 18y }"
    );
}

#[test]
fn without_data_names_are_made_up_and_listed() {
    let debugger = open(
        "Asthma SubClassOf Disease\nA SubClassOf Disease\n\
         A Label \"Wheeze\"\nAsthma Synonym \"wheeze\"\nClass: Lung",
    );
    let query = screening(&debugger, "wheeze\nadults\nserum creatinine > 2 mg/dl")
        .query
        .unwrap();
    assert_eq!(
        query.new_names,
        ["diagnosedWith", "birthDate", "serumCreatinine"]
    );
    assert!(criterion(&debugger, "lung").query.is_none());
    let asthma = debugger.name("Asthma", None).unwrap();
    let draft = criterion(&debugger, "wheeze").draft;
    let SemanticRole::Class { others, .. } = &draft.marks[0].reading else {
        panic!("the word was not read as a class");
    };
    assert_eq!(*others, [asthma]);
}

#[test]
fn lengths_that_the_clock_cannot_count_are_declined() {
    let debugger = open("p Type diagnosedWith some Stroke at 3");
    let draft = criterion(&debugger, "stroke in the last 6 months").draft;
    assert!(draft.formula.unwrap_err().reason.contains("integers"));
}

#[test]
fn conversion_keeps_the_links_and_the_birth_date() {
    let copy = open(&export::whole(&TRIAL, Syntax::Kb, false).unwrap());
    let text = "women aged over 18 taking warfarin";
    assert_eq!(copy.kb().records.links.len(), 4);
    assert!(copy.kb().records.birth_date.is_some());
    assert_eq!(short(&copy, text), short(&TRIAL, text));
}
