//! Phrases that compare a value with a number, as `hemoglobin < 14 g/dl` does: Forkel's
//! *measurement pattern*.

use std::ops::Range;

use super::{Chunker, Phrase, PhraseKind};
use crate::criteria::cues::{self, Cue};
use crate::criteria::formula::{DraftFormula, ValueProperty};
use crate::criteria::quantities::{self, Measurement};
use crate::criteria::words::{self, Word};
use crate::syntax::language;

/// In words.
const LONGEST_NEW_NAME: usize = 6;

/// What may stand between the name of a value and its comparison.
const LINKING_WORDS: [&str; 7] = ["of", "is", "are", "must", "should", "be", ":"];

/// `serum creatinine level` may be recorded as `creatinine`.
const OPTIONAL_STEMS: [&str; 9] = [
    "level",
    "value",
    "concentration",
    "count",
    "score",
    "ratio",
    "serum",
    "plasma",
    "/",
];

/// A value, and the position of the first word of its name.
struct NamedValue {
    start: usize,
    formula: DraftFormula,
    note: Option<&'static str>,
}

impl Chunker<'_> {
    /// A comparison that starts at `at`, together with the name before it.
    pub(super) fn value(&self, at: usize) -> Option<Phrase> {
        let measurement = quantities::measurement(&self.words[at..])?;
        let end = at + measurement.length;
        // An unknown word after the number may be a unit that changes its sense.
        let is_complete = measurement.unit.is_some()
            || end == self.words.len()
            || cues::find(&self.words[end..]).is_some();

        let name = self.name_before(self.phrases.len())?;
        let value = match &measurement.second_number {
            Some(second) => self.blood_pressure(name, &measurement, second)?,
            None => self.single_value(name, &measurement, is_complete)?,
        };

        let mut bounds = quantities::describe(&measurement.ranges);
        if let Some(second) = &measurement.second_number {
            bounds += &format!("/{second}");
        }
        let mut notes = Vec::from_iter(value.note.map(String::from));
        if let Some(unit) = measurement.unit {
            let unit = &self.criterion.text[self.span(at + unit.start..at + unit.end)];
            notes.push(format!(
                "values have no units, so the records must be in {unit} too"
            ));
        }

        let mut phrase = self.phrase(value.start..end, PhraseKind::Value(value.formula, bounds));
        phrase.note = (!notes.is_empty()).then(|| notes.join("; "));
        Some(phrase)
    }

    /// The phrases before `end` that could be a name, but for linking words after them. A slash
    /// between them makes a ratio.
    fn name_before(&self, end: usize) -> Option<Range<usize>> {
        let first_word = |phrase: &Phrase| &*self.words[phrase.words.start].text;
        let is_link = |phrase: &Phrase| LINKING_WORDS.contains(&first_word(phrase));
        let end = self.phrases[..end].iter().rposition(|own| !is_link(own))? + 1;

        let before = self.phrases[..end].iter().rev();
        let length = before
            .take_while(|own| own.is_nominal() || first_word(own) == "/")
            .count();
        let name = end - length..end;
        let ends = [name.start, end - 1].map(|position| self.phrases.get(position));
        let is_name = length > 0 && ends.into_iter().flatten().all(Phrase::is_nominal);
        is_name.then_some(name)
    }

    fn single_value(
        &self,
        name: Range<usize>,
        measurement: &Measurement,
        is_complete: bool,
    ) -> Option<NamedValue> {
        let formula = |property| DraftFormula::value(&property, &measurement.ranges);
        let all_words = self.words_of(name.clone());
        let is_ratio = self.words[all_words.clone()]
            .iter()
            .any(|own| own.text == "/");

        // A ratio has no unit, so `AST/ALT > 100 U/L` speaks of two values.
        let unit = measurement.unit.as_ref();
        if is_ratio && unit.is_some_and(|unit| unit.len() > 1) {
            return None;
        }

        // The longest name that the phrases end in, but never just a ratio's last part.
        let mut firsts = name.clone().take(if is_ratio { 1 } else { usize::MAX });
        let known = firsts.find_map(|first| {
            let property = self.known_property(&self.mended[self.words_of(first..name.end)])?;
            Some((first, property))
        });
        let (first, property) = match known {
            Some(known) => known,
            None if is_complete && !self.is_end_of_name(name.start) => {
                (name.start, self.new_property(&self.words[all_words])?)
            }
            None => return None,
        };

        let mut value = NamedValue {
            start: self.phrases[first].words.start,
            formula: formula(property),
            note: is_ratio.then_some("the slash is taken to make a ratio"),
        };
        // As in `AST or ALT > 100`.
        if let [.., joint] = &self.phrases[..first]
            && (joint.is(Cue::Or) || joint.is(Cue::And))
            && let Some(other) = self.name_before(first - 1)
            && let other = self.words_of(other)
            && let Some(property) = self.known_property(&self.mended[other.clone()])
        {
            let both = vec![formula(property), value.formula];
            value.start = other.start;
            value.formula = if joint.is(Cue::Or) {
                DraftFormula::any(both)
            } else {
                DraftFormula::all(both)
            };
        }
        Some(value)
    }

    /// `blood pressure > 140/90` is too high in either part, and `< 140/90` low enough in both.
    fn blood_pressure(
        &self,
        name: Range<usize>,
        measurement: &Measurement,
        diastolic: &str,
    ) -> Option<NamedValue> {
        let name = self.words_of(name);
        let mut scanner = quantities::Scanner::new(&self.words[name.clone()]);
        scanner.require("blood pressure|bp")?;
        let (sign, systolic) = measurement.ranges.first()?.first()?;
        if !scanner.rest().is_empty() {
            return None;
        }

        let mut parts = Vec::new();
        for (part, number) in [("systolic", &**systolic), ("diastolic", diastolic)] {
            let words = words::split(&format!("{part} blood pressure"));
            let known = self
                .known_property(&words)
                .or_else(|| self.known_property(&words[..1]));
            let property = known.or_else(|| self.new_property(&words))?;
            parts.push(DraftFormula::value(
                &property,
                &vec![vec![(*sign, number.into())]],
            ));
        }
        let (formula, note) = if sign.is_lower_bound() {
            (
                DraftFormula::any(parts),
                "either part of the pressure counts",
            )
        } else {
            (DraftFormula::all(parts), "both parts of the pressure count")
        };
        Some(NamedValue {
            start: name.start,
            formula,
            note: Some(note),
        })
    }

    fn known_property(&self, words: &[Word]) -> Option<ValueProperty> {
        let named = |words: &[Word]| {
            let vocabulary = self.background.vocabulary;
            vocabulary.data_property(self.background.kb, words)
        };
        let mut needed = words.to_vec();
        needed.retain(|word| !OPTIONAL_STEMS.contains(&&*word.stem));
        let as_ratio = [needed.clone(), words::split("ratio")].concat();
        let is_ratio = words.iter().any(|word| word.text == "/");

        let property = match named(words) {
            Some(property) => property,
            None if is_ratio => named(&as_ratio).or_else(|| named(&needed))?,
            // A ratio is not the value that it is named after.
            None if words.last()?.stem == "ratio" && needed.len() == 1 => return None,
            None => named(&needed)?,
        };
        Some(ValueProperty::Known(property))
    }

    /// In `pressure in the eye > 21`, the words before the sign are only the end of the name.
    fn is_end_of_name(&self, first: usize) -> bool {
        let mut before = self.phrases[..first].iter().rev();
        let cue = before
            .find(|own| !own.is(Cue::Filler))
            .and_then(Phrase::cue);
        cue.is_some_and(Cue::starts_postmodifier)
    }

    /// A property named after `words`.
    fn new_property(&self, words: &[Word]) -> Option<ValueProperty> {
        let name = camel_case(words);
        let is_plain = name.starts_with(char::is_alphabetic)
            && name.chars().all(char::is_alphanumeric)
            && !language::is_keyword(&name);
        let may_be_made = self.background.vocabulary.may_name_values();
        (may_be_made && is_plain && words.len() <= LONGEST_NEW_NAME)
            .then_some(ValueProperty::New(name))
    }
}

/// `serum creatinine` as `serumCreatinine`, and `FEV1/FVC` as `fev1PerFvc`.
fn camel_case(words: &[Word]) -> String {
    let mut name = String::new();
    let mut end = None;
    for word in words {
        let text = if word.text == "/" { "per" } else { &word.text };
        let mut letters = text.chars();
        // The `c` of `HbA1c` starts no word.
        let goes_on = end == Some(word.span.start) && word.text != "/" && !name.ends_with("Per");
        if !name.is_empty()
            && !goes_on
            && let Some(initial) = letters.next()
        {
            name.extend(initial.to_uppercase());
        }
        name.extend(letters);
        end = Some(word.span.end);
    }
    name
}
