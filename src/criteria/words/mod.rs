//! Text as words, each with a stem that is the same for its plurals and spellings.

mod stems;

use self::stems::stem;
use crate::syntax::Span;

/// A word, a number or a sign. `Tumours` has the text `tumours` and the stem `neoplasm`.
#[derive(Clone, Debug)]
pub struct Word {
    pub span: Span,
    /// In lower case, with signs in one spelling.
    pub text: String,
    /// What names and cues are compared by.
    pub stem: String,
    /// It was written with no small letter, as an abbreviation is.
    pub is_in_capitals: bool,
}

/// Each with the word that it is read as.
const SIGNS: &[(&str, &str)] = &[
    (">/=", ">="),
    ("</=", "<="),
    ("> or =", ">="),
    ("< or =", "<="),
    (">=", ">="),
    ("=>", ">="),
    ("<=", "<="),
    ("=<", "<="),
    ("≥", ">="),
    ("≧", ">="),
    ("⩾", ">="),
    ("≤", "<="),
    ("≦", "<="),
    ("⩽", "<="),
    ("and/or", "or"),
    ("and / or", "or"),
    ("w/o", "without"),
    ("h/o", "history"),
    ("e.g.", "including"),
    ("i.e.", "including"),
    ("y.o.", "yo"),
    ("yrs.", "yrs"),
    ("+ve", "positive"),
    ("＞", ">"),
    ("＜", "<"),
    ("&", "and"),
    ("×", "x"),
    ("[", "("),
    ("]", ")"),
];

const NUMBERS: &str = "\
    zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen \
    sixteen seventeen eighteen nineteen";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";

/// What may stand between a number and the dash of a range.
const UNITS_IN_RANGES: [&str; 8] = ["year", "yr", "yrs", "y", "month", "week", "day", "%"];

const ADJECTIVE_ENDINGS: [&str; 14] = [
    "ic", "al", "ive", "ous", "ary", "ory", "ar", "ant", "ent", "able", "ible", "ile", "ine",
    "obese",
];

/// Those of [`ADJECTIVE_ENDINGS`] that nouns of medicine have as well.
const NOUN_ENDINGS: [&str; 7] = [
    "ment", "event", "agent", "patient", "plant", "graine", "accident",
];

/// What the ending of a word suggests that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Noun,
    Adjective,
    /// In -ing or -ed, or an adverb. After a name, it starts a clause about it.
    Participle,
}

/// A shorter word that starts with `non` is no compound, such as `none`.
const SHORTEST_NON_COMPOUND: usize = 8;

impl Word {
    /// In digits, whether or not it was written so.
    pub fn number(&self) -> Option<String> {
        if starts_with_digit(&self.text) {
            return Some(self.text.clone());
        }
        let place_in = |words: &str| words.split(' ').position(|word| word == self.text);
        let value = place_in(NUMBERS).or_else(|| Some(20 + 10 * place_in(TENS)?))?;
        Some(value.to_string())
    }

    pub fn form(&self) -> Form {
        let ends_in = |endings: &[&str]| endings.iter().any(|end| self.text.ends_with(end));
        if ends_in(&["ing", "ed", "ely", "lly", "rly"]) && !self.text.ends_with("bleed") {
            Form::Participle
        } else if ends_in(&ADJECTIVE_ENDINGS) && !ends_in(&NOUN_ENDINGS) {
            Form::Adjective
        } else {
            Form::Noun
        }
    }

    /// Whether a dash after it may make a range, as in `18-70` or `6 months - 2 years`.
    fn may_start_range(&self) -> bool {
        self.number().is_some() || UNITS_IN_RANGES.contains(&self.stem.as_str())
    }

    fn is_roman(&self) -> bool {
        ["i", "ii", "iii"].contains(&self.text.as_str())
    }
}

/// The words of `text`, without spaces and the signs that mean nothing.
pub fn split(text: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let (before, rest) = text.split_at(start);
        let sign = SIGNS
            .iter()
            .find(|(sign, _)| starts_with_any_case(rest, sign));

        // The length is that in `text`, in bytes.
        let (length, word) = if let Some(&(sign, word)) = sign {
            (sign.len(), word.to_owned())
        } else if first.is_ascii_digit() {
            number(rest)
        } else if first.is_alphabetic() {
            letters(rest)
        } else {
            let after = &rest[first.len_utf8()..];
            (
                first.len_utf8(),
                punctuation(before, first, after, words.last()),
            )
        };

        if !word.is_empty() {
            words.push(Word {
                span: start..start + length,
                stem: stem(&word),
                text: word,
                is_in_capitals: !rest[..length].contains(char::is_lowercase),
            });
        }
        start += length;
    }
    words
}

/// The number that `text` starts with, after its length. `1,500` is 1500, and `1,5` is 1.5.
fn number(text: &str) -> (usize, String) {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let is_separator = |at: usize| matches!(bytes.get(at), Some(b'.' | b','));
    let mut length = 0;
    while is_digit(length) || is_separator(length) && is_digit(length + 1) {
        length += 1;
    }

    let written = &text[..length];
    let is_decimal_comma = written.split(',').skip(1).any(|group| group.len() < 3);
    let comma = if is_decimal_comma { "." } else { "" };
    (length, written.replace(',', comma))
}

/// The word that `text` starts with, after its length. `non` is a word of its own, `'s` is dropped,
/// and a word in `n't` is `not`.
fn letters(text: &str) -> (usize, String) {
    let length = text
        .find(|c: char| !c.is_alphabetic())
        .unwrap_or(text.len());
    let word = text[..length].to_lowercase();
    match contraction(&text[length..]) {
        Some((more, 's')) => (length + more, word),
        Some((more, 't')) => (length + more, "not".into()),
        _ if word.len() >= SHORTEST_NON_COMPOUND && starts_with_any_case(text, "non") => {
            ("non".len(), "non".into())
        }
        _ => (length, word),
    }
}

/// The length and the letter, if `text` starts with an apostrophe and a single letter.
fn contraction(text: &str) -> Option<(usize, char)> {
    let mut rest = text.strip_prefix(['\'', '’'])?.chars();
    let letter = rest.next()?;
    if rest.as_str().starts_with(char::is_alphabetic) {
        return None;
    }
    Some((
        text.len() - rest.as_str().len(),
        letter.to_ascii_lowercase(),
    ))
}

/// The word for a `sign` that is no letter or digit. Empty if it means nothing.
fn punctuation(before: &str, sign: char, after: &str, previous: Option<&Word>) -> String {
    let makes_range = || {
        let next = after.trim_start();
        previous.is_some_and(|previous| {
            previous.may_start_range() && starts_with_digit(next)
                || previous.is_roman() && starts_with_roman(next)
        })
    };
    let is_minus = || before.ends_with([' ', '<', '>', '=', '≤', '≥']) && starts_with_digit(after);
    match sign {
        '-' | '–' | '—' | '~' if makes_range() => "to".into(),
        '-' | '−' if is_minus() => "-".into(),
        '-' | '−' if is_test_result(before, after) => "negative".into(),
        ',' | ';' | '.' | ':' | '(' | ')' | '/' | '<' | '>' | '=' | '%' | '?' | '+' => sign.into(),
        _ => String::new(),
    }
}

/// Whether a dash between `before` and `after` is that of `HIV-` or `HIV (-)`, and no hyphen.
fn is_test_result(before: &str, after: &str) -> bool {
    if after == "ve" || after.starts_with("ve ") {
        return true;
    }
    // As in `pre- or postoperative`.
    let is_suspended = matches!(
        after.split_whitespace().next(),
        Some("or" | "and" | "and/or" | "to")
    );
    before.ends_with(|c: char| c.is_alphabetic() || c == '(')
        && !before.ends_with("non")
        && !after.starts_with(char::is_alphanumeric)
        && !is_suspended
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn starts_with_roman(text: &str) -> bool {
    let word = text.split(|c: char| !c.is_alphabetic()).next();
    ["ii", "iii", "iv", "v"].contains(&&*word.unwrap_or_default().to_lowercase())
}

fn starts_with_any_case(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|own| own.eq_ignore_ascii_case(prefix))
}

/// `HeartValve` as `Heart Valve`, and `HIVInfection` as `HIV Infection`.
pub fn spaced(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let is_lowercase = |at: usize| letters.get(at).is_some_and(|letter| letter.is_lowercase());

    let mut spaced = String::with_capacity(name.len());
    for (at, &letter) in letters.iter().enumerate() {
        if at > 0 && letter.is_uppercase() && (is_lowercase(at - 1) || is_lowercase(at + 1)) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced
}
