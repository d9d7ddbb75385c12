//! Takes out of a criterion's words what only gets in the way of finding names.

use crate::criteria::words::{self, Word};

const LONGEST_ABBREVIATION: usize = 6;
const STAGES: [&str; 5] = ["0", "1", "2", "3", "4"];

/// `words`, which were cut from `text`, in the form that the other rules expect.
pub fn regularised(text: &str, mut words: Vec<Word>) -> Vec<Word> {
    let mut at = 1;
    while at < words.len() {
        let (before, rest) = words.split_at(at);
        if let Some(length) = abbreviation(text, before, rest) {
            words.drain(at..at + length);
        } else if let Some(signs) = around_type(before, rest) {
            for sign in signs.into_iter().rev() {
                words.remove(at + sign);
            }
        } else if let Some(stages) = stages_between(before, rest) {
            words.splice(at..=at, stages);
        } else if let Some(whole) = with_suspended_prefix(before, rest) {
            words[at - 1] = whole;
        } else if is_mother_herself(before, &rest[0]) {
            words[at].stem = "female".into();
        } else {
            at += 1;
        }
    }
    words
}

/// The length of `(RA)` after `rheumatoid arthritis`.
fn abbreviation(text: &str, before: &[Word], rest: &[Word]) -> Option<usize> {
    if rest[0].text != "(" {
        return None;
    }
    let close = rest.iter().position(|word| word.text == ")")?;
    let written = text[rest[0].span.end..rest[close].span.start].trim();
    let is_plain = written.chars().all(|letter| letter.is_ascii_alphanumeric());
    if !is_plain || !(2..=LONGEST_ABBREVIATION).contains(&written.len()) {
        return None;
    }

    // Only capitals may stand for letters inside a word, or `(diet)` would abbreviate diabetes.
    let is_in_capitals = !written.contains(char::is_lowercase);
    let name = &before[before.len().saturating_sub(written.len() + 2)..];
    let mut letters = name.iter().flat_map(|word| {
        let most = if is_in_capitals { usize::MAX } else { 1 };
        word.text.chars().take(most)
    });
    let mut wanted = written.chars().map(|letter| letter.to_ascii_lowercase());
    let is_numeral = STAGES.contains(&&*rest[1].stem);
    (!is_numeral && wanted.all(|own| letters.any(|letter| letter == own))).then_some(close + 1)
}

/// The positions in `rest` of the signs in `diabetes, type 2` and `diabetes (type 1 or 2)`.
fn around_type(before: &[Word], rest: &[Word]) -> Option<Vec<usize>> {
    let is_diabetes = |word: &Word| ["diabete", "mellitus"].contains(&&*word.stem);
    if !is_diabetes(before.last()?) || rest.get(1)?.stem != "type" {
        return None;
    }
    let is_of_type = |word: &&Word| ["type", "1", "2", "or"].contains(&&*word.stem);
    let end = 1 + rest[1..].iter().take_while(is_of_type).count();
    match (&*rest[0].text, rest.get(end)) {
        ("(", Some(next)) if next.text == ")" => Some(vec![0, end]),
        (",", next) if !next.is_some_and(is_diabetes) => Some(vec![0]),
        _ => None,
    }
}

/// `hypothyroidism` for the first word of `hypo- or hyperthyroidism`.
fn with_suspended_prefix(before: &[Word], rest: &[Word]) -> Option<Word> {
    let ([.., prefix], [joint, next, ..]) = (before, rest) else {
        return None;
    };
    let root = match (&*prefix.text, &*joint.text) {
        ("hypo", "or" | "and" | "/") => next.text.strip_prefix("hyper")?,
        ("hyper", "or" | "and" | "/") => next.text.strip_prefix("hypo")?,
        _ => return None,
    };
    let whole = words::split(&format!("{}{root}", prefix.text)).pop()?;
    let span = prefix.span.clone();
    (!root.is_empty()).then_some(Word { span, ..whole })
}

/// In `nursing mothers`, no relative is meant.
fn is_mother_herself(before: &[Word], word: &Word) -> bool {
    let stems = [
        "nursing",
        "lactation",
        "breastfeeding",
        "feeding",
        "pregnancy",
    ];
    word.stem == "mother" && before.last().is_some_and(|own| stems.contains(&&*own.stem))
}

/// `or II or` for the dash of `stage I-III`, since each stage is a class of its own.
fn stages_between(before: &[Word], rest: &[Word]) -> Option<Vec<Word>> {
    let ([.., name, first], [dash, last, ..]) = (before, rest) else {
        return None;
    };
    let place = |word: &Word| STAGES.iter().position(|&stage| stage == word.stem);
    if name.stem != "stage" || dash.text != "to" {
        return None;
    }

    let mut text = String::from("or");
    for stage in STAGES.get(place(first)? + 1..place(last)?)? {
        text += &format!(" {stage} or");
    }
    let mut words = words::split(&text);
    for word in &mut words {
        word.span = dash.span.clone();
    }
    Some(words)
}
