//! A block of criteria as registries print it: headings, bullets and wrapped lines.

use crate::kb::Name;
use crate::syntax::Span;

/// Whether a patient must meet a criterion, or must not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Inclusion,
    Exclusion,
}

/// One criterion as written, without its bullet and with its lines joined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CriterionText {
    /// Where it starts, counted from 1.
    pub line: usize,
    /// None under no heading.
    pub section: Option<Section>,
    pub text: String,
    /// It is a line that ends in a colon, together with the list that it introduces.
    pub is_nested: bool,
    /// The classes that the user has picked for some of its words. No two overlap.
    pub choices: Vec<Choice>,
}

/// Some words of a criterion, and a class for them to name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub span: Span,
    pub class: Name,
}

/// How the last criterion began, while more lines may belong to it.
struct OpenCriterion {
    indent: usize,
    has_bullet: bool,
    /// It introduces a list that is not indented, and so may be all that follows.
    takes_all: bool,
}

const BULLETS: [&str; 5] = ["-", "*", "•", "·", "–"];

/// What a heading may have besides the word that tells its section.
const HEADING_FILLERS: [&str; 9] = [
    "key",
    "main",
    "major",
    "study",
    "patient",
    "subject",
    "criteria",
    "criterion",
    "for",
];

impl CriterionText {
    /// Each line that is not blank, as a criterion of its own.
    pub fn each(text: &str) -> Vec<CriterionText> {
        numbered_lines(text)
            .map(|(line, whole)| CriterionText {
                line,
                section: None,
                text: without_bullet(whole.trim()).into(),
                is_nested: false,
                choices: Vec::new(),
            })
            .collect()
    }

    /// The criteria under their headings. A line goes on with the criterion above if it is indented
    /// further, or lacks the bullet that that has.
    pub fn block(text: &str) -> Vec<CriterionText> {
        let mut criteria: Vec<CriterionText> = Vec::new();
        let mut section = None;
        let mut open: Option<OpenCriterion> = None;
        for (line, whole) in numbered_lines(text) {
            let indent = whole.len() - whole.trim_start().len();
            let mut rest = whole.trim();
            if let Some((opened, after)) = heading(without_bullet(rest)) {
                section = Some(opened);
                open = None;
                rest = after;
            }
            let text = without_bullet(rest);
            let has_bullet = text != rest;
            if text.is_empty() {
                continue;
            }

            match (criteria.last_mut(), &mut open) {
                (Some(last), Some(open))
                    if indent > open.indent || open.has_bullet && !has_bullet =>
                {
                    last.is_nested |= has_bullet || text.ends_with(':');
                    last.append(rest);
                }
                (Some(last), Some(open)) if last.text.ends_with(':') || open.takes_all => {
                    open.takes_all = true;
                    last.append(rest);
                }
                _ => {
                    criteria.push(CriterionText {
                        line,
                        section,
                        text: text.into(),
                        is_nested: text.ends_with(':'),
                        choices: Vec::new(),
                    });
                    open = Some(OpenCriterion {
                        indent,
                        has_bullet,
                        takes_all: false,
                    });
                }
            }
        }
        criteria
    }

    /// In place of any earlier choice for the same words.
    pub fn choose(&mut self, choice: Choice) {
        let Choice { span, .. } = &choice;
        self.choices
            .retain(|old| old.span.end <= span.start || span.end <= old.span.start);
        self.choices.push(choice);
    }

    fn append(&mut self, line: &str) {
        self.text.push(' ');
        self.text.push_str(line);
    }
}

/// Those that are not blank.
fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty())
}

/// The section that `line` opens, and what follows on the same line.
fn heading(line: &str) -> Option<(Section, &str)> {
    let (title, rest) = line.split_once(':').unwrap_or((line, ""));
    let title = title.to_lowercase();
    let telling_words: Vec<&str> = title
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty() && !HEADING_FILLERS.contains(word))
        .collect();
    // Such as `Exclusion criteria for controls:`.
    let may_say_more = line.ends_with(':') && title.contains("criteria");

    let section = match telling_words[..] {
        ["inclusion" | "inclusions" | "included"] => Section::Inclusion,
        ["exclusion" | "exclusions" | "excluded" | "ineligibility" | "noninclusion"]
        | ["non", "inclusion"] => Section::Exclusion,
        ["exclusion", ..] if may_say_more => Section::Exclusion,
        ["inclusion", ..] if may_say_more && !title.contains("exclusion") => Section::Inclusion,
        _ => return None,
    };
    Some((section, rest.trim()))
}

fn without_bullet(line: &str) -> &str {
    match line.split_once(char::is_whitespace) {
        Some((first, rest)) if BULLETS.contains(&first) || is_label(first) => rest.trim_start(),
        _ => line,
    }
}

/// Such as `3.` or `(b)`.
fn is_label(word: &str) -> bool {
    let Some(label) = word.strip_suffix(['.', ')']) else {
        return false;
    };
    let label = label.trim_start_matches('(');
    let is_letter = label.len() == 1 && label.chars().all(char::is_alphabetic);
    let is_number = label.len() <= 2 && label.parse::<u8>().is_ok();
    is_letter || is_number
}
