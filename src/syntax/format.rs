//! The input formats, told apart by their content.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// elucid's own language
    Kb,
    /// OWL functional syntax
    #[value(name = "ofn")]
    Functional,
}

impl Format {
    pub fn detect(text: &str) -> Format {
        let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
        let opens = |word: &str| {
            first.and_then(|line| line.strip_prefix(word)).is_some_and(|rest| rest.trim_start().starts_with('('))
        };
        if opens("Prefix") || opens("Ontology") { Format::Functional } else { Format::Kb }
    }
}
