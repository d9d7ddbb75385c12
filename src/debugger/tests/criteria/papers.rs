//! The criteria that the papers translate, over small ontologies of our own.

use super::{check, criterion};
use crate::debugger::{Answers, Debugger, ParsedQuery};
use crate::testing::{open, sample, unwatched};

/// Each answer to `query`, with its times.
fn answers(debugger: &Debugger, query: &ParsedQuery) -> Vec<String> {
    let answers = Answers::new(debugger, query, &unwatched()).unwrap();
    let names = &debugger.kb().names;
    let rows = answers.rows.iter();
    rows.map(|row| format!("{} {:?}", names.iri(row.bindings[0]), row.times))
        .collect()
}

/// The query of the closed-world paper, which the sample saves.
#[test]
fn breast_cancer_that_does_not_involve_the_skin() {
    let debugger = sample("cancer-patients");
    let saved = ParsedQuery::parse(&debugger, "breastNotSkin").unwrap();
    for text in [
        "“breast cancer”, but not “breast cancer that involves the skin.”",
        "breast cancer that does not involve the skin",
        "breast cancer without skin involvement",
    ] {
        let drafted = criterion(&debugger, text).query.unwrap();
        assert_eq!(
            drafted.text,
            "q(?x) := { diagnosedWith(?x, ?y), Cancer(?y), findingSite(?y, ?z), \
             BreastStructure(?z), not SkinStructure(?z) }"
        );
        let found = answers(&debugger, &drafted.parsed);
        assert_eq!(found, answers(&debugger, &saved));
        assert_eq!(found.len(), 2);
    }

    // That query admits a cancer with a second site in the skin, which an exclusion must not.
    check(
        &debugger,
        "
        cancer that involves the skin => <Cancer, findingSite(?y, ?z), SkinStructure(?z)>
        Exclusion: breast cancer not involving the skin => narrower: <BreastCancer> and not
            <BreastCancer, findingSite(?y, ?z), SkinStructure(?z)>
        ",
    );
}

/// Forkel's Example 5.2, in which times are months.
#[test]
fn arthritis_of_more_than_6_months_and_less_than_15_years() {
    let debugger = open(
        "Time: month\nRheumatoidArthritis SubClassOf Disease\n\
         p Type diagnosedWith some RheumatoidArthritis at 2000-01..\n\
         thesis(?x) := always[-6,0] { diagnosedWith(?x, ?y), RheumatoidArthritis(?y) }\n    \
         and not always[-180,0] { diagnosedWith(?x, ?y), RheumatoidArthritis(?y) }",
    );
    let text =
        "Diagnosis of Rheumatoid Arthritis (RA) of more than 6 months and less than 15 years.";
    let expected =
        "always[-6mo,0] <RheumatoidArthritis> and not always[-15y,0] <RheumatoidArthritis>";
    check(&debugger, &format!("{text} => {expected}"));

    let drafted = criterion(&debugger, text).query.unwrap().parsed;
    let thesis = ParsedQuery::parse(&debugger, "thesis").unwrap();
    assert_eq!(answers(&debugger, &drafted), answers(&debugger, &thesis));
    assert_eq!(answers(&debugger, &drafted).len(), 1);
}

const FINDINGS: &str = r#"
Time: day
Ketoacidosis SubClassOf Disease
Ketoacidosis Synonym "diabetic ketoacidosis"
CervicalDysplasia SubClassOf Disease
Tumor SubClassOf Disease
PrimaryTumor SubClassOf Tumor
Malignancy SubClassOf Tumor
SkinSquamousCellCarcinoma SubClassOf Malignancy
SkinBasalCellCancer SubClassOf Malignancy and PrimaryTumor
CervixCarcinomaInSitu SubClassOf PrimaryTumor
"#;

/// The good translation of Forkel's section 6.3.
#[test]
fn ketoacidosis_in_the_last_6_months() {
    check(
        &open(FINDINGS),
        "Has a history of diabetic ketoacidosis in the last 6 months. =>
            sometime[-6mo,0] <Ketoacidosis>",
    );
}

/// The partial one, which loses the exception. That is the best that an inclusion can do, since only
/// treated carcinomas are excepted. An exclusion keeps it.
#[test]
fn malignancy_and_cervical_dysplasia() {
    let text = "History of, diagnosed or suspected genital or other malignancy (excluding treated \
                squamous cell carcinoma of the skin), and untreated cervical dysplasia.";
    let table = format!(
        "{text} => wider: sometime[-inf,0] (<Malignancy> or <CervicalDysplasia>)\n\
         Exclusion: {text} => narrower: sometime[-inf,0] <Malignancy, not SkinSquamousCellCarcinoma>"
    );
    check(&open(FINDINGS), &table);
}

/// The wrong one, in which the thesis's prototype misses the time, the negation and the main class.
#[test]
fn primary_tumors_with_two_exceptions() {
    let text = "Primary tumors developed 5 years previous to the inclusion, except in situ cervix \
                carcinoma or skin basocellular cancer properly treated";
    let table = format!(
        "{text} => wider: sometime[-5y,0] <PrimaryTumor>\n\
         Exclusion: {text} => narrower: sometime[-5y,0] \
         <PrimaryTumor, not CervixCarcinomaInSitu, not SkinBasalCellCancer>"
    );
    check(&open(FINDINGS), &table);
}
