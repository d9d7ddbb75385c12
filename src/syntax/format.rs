//! The input formats, told apart by their content.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// elucid's own language
    Kb,
    /// OWL functional syntax
    #[value(name = "ofn")]
    Functional,
    /// OBO 1.2 or 1.4
    Obo,
}

impl Format {
    pub fn detect(text: &str) -> Format {
        let is_comment = |line: &str| line.starts_with(['#', '!']) || line.starts_with("//");
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
        let first = lines.next().unwrap_or_default();
        let opens = |word: &str| first.strip_prefix(word).is_some_and(|rest| rest.trim_start().starts_with('('));
        let is_tag = |tag: &str| tag.bytes().all(|byte| byte.is_ascii_lowercase() || b"-_".contains(&byte));
        if opens("Prefix") || opens("Ontology") {
            Format::Functional
        } else if ["[Term]", "[Typedef]", "[Instance]"].contains(&first)
            || first.starts_with("format-version:")
            || first.split_once(": ").is_some_and(|(tag, _)| is_tag(tag))
        {
            Format::Obo
        } else {
            Format::Kb
        }
    }
}
