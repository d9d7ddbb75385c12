//! Completes the word before the cursor of a prompt with a keyword, or the words with a name.

use std::ops::Range;

use tui_input::Input;

use super::NameMatcher;
use crate::kb::Kind;
use crate::present::Line;
use crate::syntax::language::{QUERY_WORDS, is_keyword};
use crate::tui::effects::Prompting;
use crate::tui::views::ViewContext;

const AXIOM_WORDS: [&str; 21] = [
    "SubClassOf",
    "EquivalentTo",
    "DisjointWith",
    "SubPropertyOf",
    "Type",
    "Domain",
    "Range",
    "some",
    "and",
    "at",
    "not",
    "past",
    "Thing",
    "Nothing",
    "only",
    "min",
    "max",
    "exactly",
    "inverse",
    "InverseOf",
    "HasKey",
];

/// How many words before the last may belong to one label.
const LONGEST_LABEL: usize = 16;

/// A word that is being typed, and what it may become. Its rows are the keywords that start with
/// it, and then the matches of the [`NameMatcher`]. It holds only until the text changes.
pub struct Completion {
    purpose: Prompting,
    /// In bytes, with the opening quote if it has one.
    word: Range<usize>,
    /// Where the name starts that `word` is the end of. A label may have several words.
    name_start: usize,
    keywords: Vec<&'static str>,
}

impl Completion {
    /// Starts the search for the word before the cursor, if that could be a name.
    pub fn start(purpose: Prompting, input: &Input, names: &mut NameMatcher) -> Option<Completion> {
        let word = word_before_cursor(input);
        let typed = &input.value()[word.clone()];
        if !purpose.takes_names() || typed.is_empty() {
            return None;
        }
        let name_start = name_start(&input.value()[..word.end], word.start, names);
        let unquoted = input.value()[name_start..word.end].trim_start_matches('\'');
        if name_start == word.start && !unquoted.starts_with(char::is_alphabetic) {
            return None;
        }
        names.search(unquoted);

        let mut keywords = match purpose {
            // A line begins with a name.
            _ if word.start == 0 => Vec::new(),
            Prompting::Query => QUERY_WORDS.to_vec(),
            _ => AXIOM_WORDS.to_vec(),
        };
        let typed = typed.to_lowercase();
        keywords.retain(|keyword| keyword.to_lowercase().starts_with(&typed));
        Some(Completion {
            purpose,
            word,
            name_start,
            keywords,
        })
    }

    pub fn row_count(&self, names: &NameMatcher) -> usize {
        self.keywords.len() + names.match_count()
    }

    pub fn line(&self, row: usize, context: &ViewContext, names: &NameMatcher) -> Line {
        match self.keywords.get(row) {
            Some(&keyword) => Line::words(keyword).note("keyword"),
            None => names.line(context, row - self.keywords.len()),
        }
    }

    /// Replaces the word in `input` with that of `row`, if there is such a row.
    pub fn apply(self, row: usize, input: &mut Input, context: &ViewContext, names: &NameMatcher) {
        let Some(replacement) = self.replacement(row, context, names) else {
            return;
        };
        let is_keyword = row < self.keywords.len();
        let start = if is_keyword {
            self.word.start
        } else {
            self.name_start
        };
        let before = format!("{}{replacement}", &input.value()[..start]);
        let after = &input.value()[self.word.end..];
        *input = Input::new(format!("{before}{after}")).with_cursor(before.chars().count());
    }

    /// The word of `row`, with the character that has to follow it.
    fn replacement(
        &self,
        row: usize,
        context: &ViewContext,
        names: &NameMatcher,
    ) -> Option<String> {
        if let Some(keyword) = self.keywords.get(row) {
            return Some(format!("{keyword} "));
        }
        let name = names.get(row - self.keywords.len())?;
        let kb = context.kb();
        let written = context.ink(kb).renderer.name(name);
        if self.purpose == Prompting::Query && !kb.names.is(name, Kind::Individual) {
            Some(format!("{written}("))
        } else {
            Some(format!("{written} "))
        }
    }
}

/// It reaches back to an open quote if there is one.
fn word_before_cursor(input: &Input) -> Range<usize> {
    let before: String = input.value().chars().take(input.cursor()).collect();
    let is_in_quotes = before.matches('\'').count() % 2 == 1;
    let start = match before.rfind('\'') {
        Some(quote) if is_in_quotes => quote,
        _ => before.trim_end_matches(is_in_word).len(),
    };
    start..before.len()
}

/// Where the name starts that is being typed at the end of `text`, whose last word is at `word`.
fn name_start(text: &str, word: usize, names: &NameMatcher) -> usize {
    if text[word..].starts_with('\'') {
        return word;
    }
    let earlier = earlier_words(&text[..word]);

    // A label may have keywords in it, as `heart and lung` does.
    if let Some(start) = names.first_label_start(text, &earlier) {
        return start;
    }

    // Else they are some words of a label, back to the last that is complete in itself.
    let mut start = word;
    for before in earlier {
        let previous = text[before..start].trim_end();
        let is_operator = is_keyword(previous) || QUERY_WORDS.contains(&previous);
        if is_operator || AXIOM_WORDS.contains(&previous) || names.is_name(previous) {
            break;
        }
        start = before;
    }
    start
}

/// Where the words at the end of `text` start that only blanks separate, the last first.
fn earlier_words(mut text: &str) -> Vec<usize> {
    let mut starts = Vec::new();
    while text.ends_with(' ') && starts.len() < LONGEST_LABEL {
        let trimmed = text.trim_end();
        text = trimmed.trim_end_matches(is_in_word);
        if text.len() == trimmed.len() {
            break;
        }
        starts.push(text.len());
    }
    starts
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_-:?".contains(character)
}
