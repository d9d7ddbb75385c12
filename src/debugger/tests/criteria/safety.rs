//! No draft turns away a patient who qualifies, and none is offered that cannot match.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;

use super::{TRIAL, check, criterion, screening};
use crate::debugger::{Criterion, Debugger, Fit};
use crate::present::criteria;
use crate::present::picture::Glyphs;
use crate::syntax::Style;
use crate::testing::{open, seeded, unwatched};

#[test]
fn only_what_widens_the_eligible_is_left_out() {
    check(
        &TRIAL,
        "
        Inclusion: severe asthma => wider: <Asthma>
        Exclusion: severe asthma => declined at severe
        Inclusion: no severe asthma => declined at severe
        Exclusion: no severe asthma => narrower: not <Asthma>
        no stroke that limits walking => declined at that limits walking

        Inclusion: asthma, gout or stroke => declined at gout
        Exclusion: asthma, gout or stroke => narrower: <Asthma> or <Stroke>
        asthma, gout or stroke => narrower: <Asthma> or <Stroke>
        no asthma, gout or stroke => wider: not (<Asthma> or <Stroke>)
        Inclusion: asthma and gout => wider: <Asthma>
        Exclusion: asthma and gout => declined at gout

        Inclusion: cancer other than treated melanoma => wider: <Malignancy>
        Exclusion: cancer other than treated melanoma => narrower: <Malignancy, not Melanoma>
        Exclusion: cancer other than lymphoma => declined at lymphoma
        Inclusion: asthma, all or stroke => declined at all
        no other cancer => declined at other
        non-fatal stroke => wider: <Stroke>
        Exclusion: Asthma. It needs a specialist's word. => declined at It needs a specialist's word
        ",
    );
}

#[test]
fn words_that_may_reach_a_neighbour_count_for_it_too() {
    check(
        &TRIAL,
        "
        Exclusion: severe asthma or COPD => declined at severe
        Exclusion: stroke, severe asthma or COPD => narrower: <Stroke>
        Exclusion: asthma or COPD requiring oxygen => declined at requiring oxygen
        Exclusion: asthma or any disease that shortens life => narrower: <Asthma>
        Exclusion: diseases and/or taking widgets that add risk => declined at diseases
        Exclusion: asthma or diabetes education => declined at education
        Exclusion: risk of stroke or pneumonia => declined at risk
        Inclusion: risk of stroke and pneumonia => declined at risk
        Inclusion: asthma requiring oxygen or COPD => declined at COPD
        Inclusion: diabetes requiring insulin or warfarin => wider: <Diabetes>
        Inclusion: asthma or COPD without pneumonia => wider: <Asthma> or (<COPD> and not <Pneumonia>)
        Inclusion: diabetes and stroke within 6 months => wider: sometime[-6mo,0] <Stroke>
        Exclusion: current or recent pneumonia => narrower: <Pneumonia>
        Exclusion: history of asthma, active hepatitis B, stroke =>
            narrower: sometime[-inf,0] <Asthma> or <HepatitisB>
        ",
    );
}

#[test]
fn what_may_turn_the_sense_is_never_guessed() {
    check(
        &TRIAL,
        "
        no asthma and stroke => declined at no
        no asthma; stroke => declined at no
        no asthma, age > 18 => declined at no
        asthma: no, diabetes: yes => declined at no
        asthma is not required => declined at not
        cancer other than melanoma or asthma => declined at other than
        asthma is allowed => declined at allowed
        hepatitis B- => declined at -
        asthma (no) => declined at no
        off insulin for 3 months => declined at off
        family history of stroke => declined at family history
        women must not have asthma => declined at must
        women of fertile age must use a barrier => declined at must
        for smokers, no COPD => declined at for
        recent stroke => declined at recent
        stroke within 2 weeks of dialysis => declined at within
        stroke that needed insulin in the past year => declined at in the past year
        pre-diabetes => declined at pre-diabetes
        ",
    );
}

#[test]
fn a_class_that_only_describes_something_else_is_not_taken() {
    for text in [
        "asthma medication",
        "risk of stroke",
        "any condition that could interfere",
        "dental disease",
        "cancer of the tongue",
        "failed insulin",
        "lung",
        "creatinine > 2",
    ] {
        assert!(criterion(&TRIAL, text).query.is_none(), "{text}");
    }
}

#[test]
fn a_draft_that_cannot_match_is_not_offered() {
    let debugger = open(
        "Time: day\nLink: diagnosedWith to Disease\nLink: Type to Person\n\
         Asthma SubClassOf LungDisease\nLungDisease SubClassOf Disease\n\
         Chimerism SubClassOf Disease and Person\nDisease DisjointWith Person\n\
         Smoker SubClassOf Person\nAbstainer SubClassOf Person\nSmoker DisjointWith Abstainer\n\
         PleuralDisease EquivalentTo Disease and site some Pleura\n\
         Pleurisy SubClassOf PleuralDisease",
    );
    check(
        &debugger,
        "
        chimerism => declined
        smoker and abstainer => declined
        asthma other than lung disease => declined
        asthma without lung disease => declined
        asthma within a year and no history of lung disease => declined
        pleurisy that does not involve the pleura => declined
        aged over 70 and aged under 18 => declined
        Exclusion: asthma or no asthma => declined
        lung disease without asthma => <LungDisease> and not <Asthma>
        history of asthma and no asthma => sometime[-inf,0] <Asthma> and not <Asthma>
        ",
    );

    let block = screening(
        &debugger,
        "Inclusion: asthma\nExclusion: history of lung disease",
    );
    let reason = &block.criteria[1].draft.formula.as_ref().unwrap_err().reason;
    assert!(reason.contains("those before it"), "{reason}");
    assert!(!block.query.unwrap().text.contains("not"));
}

/// Every combination of five diagnoses, some of which have ended. `gout` and `severe_asthma` are the
/// names of two of the classes.
fn ward(gout: &str, severe_asthma: &str) -> Debugger {
    let classes = ["Asthma", severe_asthma, "COPD", "Stroke", gout];
    let mut text = format!(
        "Time: day\nLink: diagnosedWith to Disease\n{severe_asthma} SubClassOf Asthma\n\
         Asthma SubClassOf LungDisease\nCOPD SubClassOf LungDisease\n\
         LungDisease SubClassOf Disease\nStroke SubClassOf Disease\n{gout} SubClassOf Disease\n"
    );
    for patient in 0..32 {
        text += &format!("p{patient} Type Person at 2024-01-01\n");
        for (place, class) in classes.iter().enumerate() {
            let when = ["2020-01-01..", "2023-10-01", "2010-01-01"][(patient + place) % 3];
            if patient & (1 << place) != 0 {
                text += &format!("p{patient} Type diagnosedWith some {class} at {when}\n");
            }
        }
    }
    open(&text)
}

static KNOWING: LazyLock<Debugger> = LazyLock::new(|| ward("Gout", "SevereAsthma"));
/// The same patients, where no class answers to `gout` or `severe asthma`.
static IGNORANT: LazyLock<Debugger> = LazyLock::new(|| ward("C1", "C2"));

fn well_formed_criterion() -> impl Strategy<Value = String> {
    let names = vec![
        "asthma",
        "severe asthma",
        "COPD",
        "stroke",
        "gout",
        "lung disease other than severe asthma",
        "stroke with gout",
        "COPD without severe asthma",
    ];
    let parts = (
        select(vec!["Inclusion: ", "Exclusion: ", ""]),
        select(vec!["", "", "no ", "history of ", "no history of "]),
        prop::collection::vec(select(names), 1..4),
        select(vec![" or ", " or ", " and ", " and no ", ", "]),
        select(vec!["", "", " within a year", " for less than 9 years"]),
    );
    parts.prop_map(|(heading, opening, names, joint, closing)| {
        format!("{heading}{opening}{}{closing}", names.join(joint))
    })
}

/// One to nine pieces of criteria, in any order.
fn any_words() -> impl Strategy<Value = String> {
    let pieces = "asthma|stroke|cancer|melanoma|women|insulin|hemoglobin|disease|no|not|never|non-|\
                  without|except|other than|history of|current|within 6 months|for a year|age|18|-|\
                  70|years|>|<=|between|and|or|but|,|;|.|(|)|/|with|of|that|severe|widget|x|per|\
                  g/dl|é|’s|\n|:|99999999999|other|such as|patients|taking|twice|first|ECOG|type|\
                  stage|II|must|hepatitis B|C|renal|with or without|are excluded|latest|0";
    let piece = select(pieces.split('|').collect::<Vec<_>>());
    prop::collection::vec(piece, 1..10).prop_map(|pieces| pieces.join(" "))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn whoever_qualifies_is_kept_when_words_are_unknown(text in well_formed_criterion()) {
        let truth = screening(&KNOWING, &text);
        if truth.criteria[0].query.is_some() && truth.criteria[0].draft.fit == Fit::Exact {
            let truth = truth.run(&KNOWING, None, &unwatched()).unwrap();
            let guess = screening(&IGNORANT, &text).run(&IGNORANT, None, &unwatched()).unwrap();
            for (truth, guess) in truth.patients.iter().zip(&guess.patients) {
                if guess.undecided.is_empty() {
                    prop_assert_eq!(&truth.failed, &guess.failed);
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn any_words_give_a_query_or_a_reason_and_none_is_lost(text in any_words()) {
        let screening = screening(&TRIAL, &text);
        // Showing how they were read must not panic either.
        let renderer = TRIAL.renderer(TRIAL.kb(), Style::default());
        criteria::readings(&screening, &renderer, Glyphs::Ascii);

        for Criterion { draft, query, .. } in screening.criteria {
            prop_assert_eq!(query.is_some(), draft.formula.is_ok());
            let may_be_unit = draft.text.contains("per widget") || draft.text.contains("/ widget");
            if query.is_some() && draft.text.contains("widget") && !may_be_unit {
                prop_assert!(draft.left_out().any(|words| words.contains("widget")));
            }
        }
    }
}
