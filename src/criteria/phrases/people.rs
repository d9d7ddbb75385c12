//! Phrases that say who the patient is: ages, groups such as adults, and sex.

use super::{Chunker, Phrase, PhraseKind};
use crate::criteria::cues::Cue;
use crate::criteria::quantities::{self, BareNumber, Sign, TimeLength};
use crate::criteria::vocabulary::Sex;
use crate::criteria::words::Form;

const AGE_OF_MAJORITY: u32 = 18;

impl Chunker<'_> {
    /// The age that starts at `at`.
    pub(super) fn age(&self, at: usize) -> Option<Phrase> {
        // An age after an unknown word is that of something else, as in `gestational age`.
        let last = self.phrases.last();
        if self.words[at].text == "age" && last.is_some_and(Phrase::is_unknown) {
            return None;
        }

        let is_about_patient = |phrase: &Phrase| {
            let is_aside = |cue: Cue| cue.is_structure() || cue == Cue::Qualifier;
            phrase.is_subject() || phrase.cue().is_some_and(is_aside)
        };
        let is_set_off = |phrase: &Phrase| phrase.is(Cue::Comma) || phrase.is_stop();
        let bare = if last.is_some_and(Phrase::names_people)
            || self.phrases.iter().all(is_about_patient)
        {
            BareNumber::Any
        } else if last.is_some_and(is_set_off) {
            BareNumber::OfYears
        } else {
            BareNumber::None
        };
        let (ranges, length) = quantities::age(&self.words[at..], bare)?;
        Some(self.phrase(at..at + length, PhraseKind::Age(ranges)))
    }

    /// Gives a meaning to each word for a group of people that the records can tell.
    pub(super) fn settle_people(&mut self) {
        let mut signs = Vec::new();
        for phrase in &self.phrases {
            if let PhraseKind::Age(ranges) = &phrase.kind {
                signs.extend(ranges.iter().flatten().map(|&(sign, _)| sign));
            }
        }
        let has_lower_bound = signs.iter().any(|sign| sign.is_lower_bound());
        let has_upper_bound = signs.iter().any(|sign| sign.is_upper_bound());

        for position in 0..self.phrases.len() {
            if !self.phrases[position].is(Cue::Group) {
                continue;
            }
            // `pediatric cancer` says when it began, and not how old the patient is.
            let next = self.phrases.get(position + 1);
            let is_before_name =
                next.is_some_and(|next| next.is_nominal() && next.form == Form::Noun);
            let phrase = &mut self.phrases[position];
            let sex = |sex| self.background.vocabulary.sex(self.background.kb, sex);

            match &*self.words[phrase.words.start].stem {
                "female" if let Some(formula) = sex(Sex::Female) => {
                    phrase.kind = PhraseKind::Sex(formula);
                }
                "male" if let Some(formula) = sex(Sex::Male) => {
                    phrase.kind = PhraseKind::Sex(formula);
                }
                "female" | "male" | "outpatient" | "inpatient" => {}
                // Where the age is given, the word adds nothing.
                "adult" | "elderly" | "older" if has_lower_bound => phrase.say_anyone(),
                "child" | "pediatric" | "minor" | "infant" if has_upper_bound => {
                    phrase.say_anyone();
                }
                "adolescent" if has_lower_bound && has_upper_bound => phrase.say_anyone(),
                _ if is_before_name => {}
                "adult" => phrase.assume_age(Sign::AtLeast, "an adult is taken to be 18 or older"),
                "child" | "pediatric" | "minor" => {
                    phrase.assume_age(Sign::Less, "a child is taken to be under 18");
                }
                _ => {}
            }
        }
    }
}

impl Phrase {
    fn say_anyone(&mut self) {
        self.kind = PhraseKind::Cue(Cue::Patient);
    }

    fn assume_age(&mut self, sign: Sign, note: &str) {
        self.kind = PhraseKind::Age(vec![vec![(sign, TimeLength::years(AGE_OF_MAJORITY))]]);
        self.note = Some(note.into());
    }
}
