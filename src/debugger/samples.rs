//! The knowledge bases that are built into the binary.

use crate::load::Input;

pub struct Sample {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! samples {
    ($($name:literal),* $(,)?) => {
        &[$(Sample { name: $name, text: include_str!(concat!("../../sample-kbs/", $name)) }),*]
    };
}

pub const ALL: &[Sample] = samples![
    "medical.kb",
    "amputation.kb",
    "amputation-mended.kb",
    "exponential.kb",
    "two-roots.kb",
    "arthritis.kb",
    "representatives.kb",
    "lingering.kb",
    "clinical-history.kb",
    "transfusion.kb",
    "cancer-patients.kb",
    "arthritis-criterion.kb",
];

impl Sample {
    pub fn find(name: &str) -> Option<&'static Sample> {
        ALL.iter().find(|sample| sample.name == name || sample.name.strip_suffix(".kb") == Some(name))
    }

    /// The first line of the opening comment.
    pub fn summary(&self) -> &'static str {
        self.comment().next().unwrap_or_default()
    }

    /// The opening comment, which says what to try.
    pub fn comment(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.text.lines().map_while(|line| line.strip_prefix('#')).map(str::trim)
    }

    pub fn input(&self) -> Input {
        Input::Text { name: self.name.into(), text: self.text.into() }
    }
}
