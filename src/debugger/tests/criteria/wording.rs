//! The ways in which trials word what they ask for.

use std::sync::LazyLock;

use super::{TRIAL, check};
use crate::debugger::Debugger;
use crate::testing::open;

/// It has no values, so each measurement gets a name from its words.
static WITHOUT_RECORDS: LazyLock<Debugger> =
    LazyLock::new(|| open("HeartFailure SubClassOf Disease"));

#[test]
fn classes_and_lists() {
    check(
        &TRIAL,
        "
        Diabetes Type II => <Type2Diabetes>
        diabetes, type 1 => <Type1Diabetes>
        pnuemonia or heart attacks => <Pneumonia> or <MyocardialInfarction>
        diseases of the kidney => <KidneyDisease>
        renal or hepatic disease => <KidneyDisease> or <LiverDisease>
        hepatitis B or C => <HepatitisB> or <HepatitisC>
        type 1 or 2 diabetes => <Type1Diabetes> or <Type2Diabetes>
        myocardial infarction (MI) => <MyocardialInfarction>
        asthma, COPD and stroke => <Asthma> or <COPD> or <Stroke>
        Inclusion: asthma, COPD and stroke => <Asthma> and <COPD> and <Stroke>
        asthma; COPD; or stroke => <Asthma> or <COPD> or <Stroke>
        acute or chronic pneumonia => <Pneumonia>
        asthma or other lung disease => <Asthma> or <LungDisease>
        lung disease, such as asthma or stroke => <LungDisease> or <Stroke>
        diabetes with or without stroke => <Diabetes>
        diabetes with stroke => <Diabetes> and <Stroke>
        ",
    );
}

#[test]
fn negations_and_exceptions() {
    check(
        &TRIAL,
        "
        history of lung disease other than asthma => sometime[-inf,0] <LungDisease, not Asthma>
        no myocardial infarction or stroke within the past year =>
            not sometime[-1y,0] (<MyocardialInfarction> or <Stroke>)
        no history of cancer, except skin cancer =>
            not sometime[-inf,0] <Malignancy, not SkinCancer>
        cancer or diabetes, other than melanoma => <Malignancy, not Melanoma> or <Diabetes>
        cancer other than melanoma within 5 years => sometime[-5y,0] <Malignancy, not Melanoma>
        lung disease but not asthma => <LungDisease, not Asthma>
        asthma but not COPD => <Asthma> and not <COPD>
        has never had a stroke => not sometime[-inf,0] <Stroke>
        free of asthma for at least a year => not sometime[-1y,0] <Asthma>
        non-melanoma skin cancer => <SkinCancer, not Melanoma>
        patients with asthma will be excluded => not <Asthma>
        Exclusion: patients with asthma will be excluded => <Asthma>
        ",
    );
}

#[test]
fn times_and_lengths() {
    check(
        &TRIAL,
        "
        stroke within 30 days prior to enrollment => sometime[-30d,0] <Stroke>
        asthma (within the last year) or stroke => sometime[-1y,0] <Asthma> or <Stroke>
        recent stroke (within 3 months) => sometime[-3mo,0] <Stroke>
        stroke more than a year ago => sometime[-inf,-1y] <Stroke>
        stroke less than 2 weeks before screening => sometime[-2w,0] <Stroke>
        stroke in 2019 => sometime[-inf,0] (during[2019-01-01,2019-12-31] and <Stroke>)
        type 1 diabetes with duration at least 12 months => always[-12mo,0] <Type1Diabetes>
        3 months of pneumonia => always[-3mo,0] <Pneumonia>
        a 2-year history of asthma => always[-2y,0] <Asthma>
        asthma for 1 to 5 years => always[-1y,0] <Asthma> and not always[-5y,0] <Asthma>
        diabetes for less than a year => <Diabetes> and not always[-1y,0] <Diabetes>
        first stroke within the past year => sometime[-1y,0] first <Stroke>
        diabetes diagnosed in the last year =>
            sometime[-1y,0] (<Diabetes> and not previous <Diabetes>)
        former smokers => sometime[-inf,0] { Smoker(?x) } and not { Smoker(?x) }
        current or former smokers => sometime[-inf,0] { Smoker(?x) }
        ",
    );
}

#[test]
fn counts() {
    check(
        &TRIAL,
        "
        3 or more strokes in the past 2 years => wider: atleast 3 in [-2y,0] <Stroke>
        more than one episode of pneumonia => wider: atleast 2 in [-inf,0] <Pneumonia>
        pneumonia at least twice within a year => wider: atleast 2 in [-1y,0] <Pneumonia>
        Exclusion: 2 strokes within a year =>
            narrower: atleast 2 in [-1y,0] (<Stroke> and not previous <Stroke>)
        no more than 1 prior stroke =>
            wider: not atleast 2 in [-inf,0] (<Stroke> and not previous <Stroke>)
        at least one stroke in the last year => sometime[-1y,0] <Stroke>
        fewer than 3 melanomas => declined at fewer than 3
        ",
    );
}

#[test]
fn ages() {
    check(
        &TRIAL,
        "
        age 18-70 => { birthDate(?x) <= now - 18y, birthDate(?x) > now - 71y }
        20 <= age < 60 => { birthDate(?x) <= now - 20y, birthDate(?x) > now - 60y }
        aged greater than or = 30 => { birthDate(?x) <= now - 30y }
        not older than 70 years => { birthDate(?x) > now - 71y }
        men and women, 21 years of age or older => { birthDate(?x) <= now - 21y }
        adults aged 16 and above on the day of consent => { birthDate(?x) <= now - 16y }
        age < 18 and > 80 => { birthDate(?x) > now - 18y } or { birthDate(?x) < now - 80y }
        age < 18 or asthma => { birthDate(?x) > now - 18y } or <Asthma>
        asthma or COPD aged over 40 => (<Asthma> or <COPD>) and { birthDate(?x) < now - 40y }
        women over 50 => { Woman(?x) } and { birthDate(?x) < now - 50y }
        aged under 40 at transplantation => declined at at transplantation
        ",
    );
}

#[test]
fn people_drugs_and_procedures() {
    check(
        &TRIAL,
        "
        non-smoking women => { Woman(?x) } and not { Smoker(?x) }
        non-diabetic, non-smoking men => { Man(?x) } and not <Diabetes> and not { Smoker(?x) }
        women who have asthma or COPD => { Woman(?x) } and (<Asthma> or <COPD>)
        asthmatic or diabetic men => { Man(?x) } and (<Asthma> or <Diabetes>)
        men with asthma or women with COPD =>
            ({ Man(?x) } and <Asthma>) or ({ Woman(?x) } and <COPD>)
        diabetes not treated with insulin => <Diabetes> and not { takes(?x, ?y), Insulin(?y) }
        diabetes on insulin therapy => <Diabetes> and { takes(?x, ?y), Insulin(?y) }
        use of warfarin within 7 days => sometime[-7d,0] { takes(?x, ?y), Warfarin(?y) }
        has received insulin => sometime[-inf,0] { takes(?x, ?y), Insulin(?y) }
        underwent dialysis in the last month => sometime[-1mo,0] { undergoes(?x, ?y), Dialysis(?y) }
        cannot take warfarin => declined at cannot
        ",
    );
}

#[test]
fn recorded_measurements() {
    check(
        &TRIAL,
        "
        hemoglobin < 14 g/dl => { hemoglobin(?x) < 14 }
        Hb level between 10 and 14 => { hemoglobin(?x) >= 10, hemoglobin(?x) <= 14 }
        Hb under 9 or over 17 g/dl => { hemoglobin(?x) < 9 } or { hemoglobin(?x) > 17 }
        Hb outside 9-17 => { hemoglobin(?x) < 9 } or { hemoglobin(?x) > 17 }
        hemoglobin = 12 g/dl or higher => { hemoglobin(?x) >= 12 }
        hemoglobin of 12 or less => { hemoglobin(?x) <= 12 }
        hemoglobin > 9 g/dl (5.6 mmol/l) => { hemoglobin(?x) > 9 }
        most recent hemoglobin > 9 within 3 months => latest[3mo] { hemoglobin(?x) > 9 }
        hemoglobin > 2 x ULN => declined
        hemoglobin < 14 widgets => declined at widgets
        urine hemoglobin > 1 => declined at urine
        albumin/hemoglobin > 1 => declined
        ",
    );
}

#[test]
fn measurements_with_made_up_names() {
    check(
        &WITHOUT_RECORDS,
        r#"
        albumin > 3 g/dl, and bilirubin < 2 => { albumin(?x) > 3 } and { bilirubin(?x) < 2 }
        LDL/HDL > 4 => { ldlPerHdl(?x) > 4 }
        blood pressure above 150/95 mmHg =>
            { systolicBloodPressure(?x) > 150 } or { diastolicBloodPressure(?x) > 95 }
        ECOG performance status 0 or 1 => { ecog(?x) = 0 } or { ecog(?x) = 1 }
        Karnofsky score of 60 or worse => { karnofsky(?x) <= 60 }
        Child-Pugh class B or C => { childPugh(?x) = "B" } or { childPugh(?x) = "C" }
        NYHA class II-IV heart failure => { nyha(?x) >= 2, nyha(?x) <= 4 } and <HeartFailure>
        "#,
    );
}
