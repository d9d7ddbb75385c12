//! The knowledge bases that are built into the binary.

use crate::load::Input;

pub struct Sample {
    pub name: &'static str,
    /// A few words for a list.
    pub topic: &'static str,
    pub text: &'static str,
}

macro_rules! samples {
    ($($name:literal $(in $folder:literal)?: $topic:literal),* $(,)?) => {
        &[$(Sample { name: $name, topic: $topic, text: include_str!(concat!("../../sample-kbs/", $($folder, "/",)? $name)) }),*]
    };
}

pub const ALL: &[Sample] = samples![
    "medical.kb": "start here",
    "amputation.kb": "find a real mistake",
    "amputation-mended.kb": "its cure",
    "exponential.kb": "256 justifications",
    "two-roots.kb": "root causes",
    "arthritis.kb": "time",
    "representatives.kb": "time: gaps",
    "lingering.kb": "time: properties",
    "clinical-history.kb": "time: find the mistake",
    "transfusion.kb": "branching time",
    "cancer-patients.kb": "queries: negation",
    "arthritis-criterion.kb": "queries: time",
    "screening.kb": "queries: tables",
    "omop.kb" in "omop": "queries: OMOP tables",
    "fhir.kb" in "fhir": "queries: a FHIR export",
    "trial.kb": "criteria in English",
];

impl Sample {
    pub fn find(name: &str) -> Option<&'static Sample> {
        ALL.iter()
            .find(|sample| sample.name == name || sample.name.strip_suffix(".kb") == Some(name))
    }

    /// The opening comment, which says what to try.
    pub fn comment(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.text
            .lines()
            .map_while(|line| line.strip_prefix('#'))
            .map(str::trim)
    }

    pub fn input(&self) -> Input {
        Input::Text {
            name: self.name.into(),
            text: self.text.into(),
        }
    }
}
