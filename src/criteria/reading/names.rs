//! What the items of one member name.
//!
//! English puts the head of a name last: `asthma medication` is no asthma, and `cardiac asthma` is.
//! So the items are read from the end, and nothing is understood if the last is not.

use super::members::Restriction;
use super::{NAMES_NOTHING, NOT_UNDERSTOOD, Reader, Reading};
use crate::criteria::Declined;
use crate::criteria::cues::Cue;
use crate::criteria::formula::DraftFormula;
use crate::criteria::grammar::Modifier;
use crate::criteria::meaning::Meaning;
use crate::criteria::phrases::{Phrase, PhraseKind};
use crate::criteria::vocabulary::Category;
use crate::criteria::words::Form;

/// Words before the head that are left out.
type LeftOut = Vec<(Declined, Restriction)>;

impl<'a> Reader<'a> {
    /// Fills in the people, the core and the head of `reading`.
    pub(super) fn name(self, reading: &mut Reading<'a>, items: &[usize]) -> LeftOut {
        let mut left_out = LeftOut::new();
        if let Some(obstacle) = self.unknown_head(reading) {
            reading.give_up(obstacle);
            return left_out;
        }

        let mut items = items.to_vec();
        // A class before unknown words only describes them, as in `stroke risk patients`.
        let mut is_before_unknown = false;
        while let Some(item) = items.pop() {
            let phrase = &self.phrases[item];
            let prefix = items.pop_if(|before| {
                self.phrases[*before].is(Cue::Non) || self.phrases[*before].is(Cue::Privative)
            });
            let unread = self.unread(prefix.unwrap_or(item)..item + 1, NOT_UNDERSTOOD);
            let is_named =
                phrase.is_understood() && !is_before_unknown && self.fits(reading, phrase);

            match prefix {
                _ if phrase.is(Cue::Patient) && prefix.is_none() => {}
                None if phrase.is_subject() => reading.people.insert(0, self.named(item)),
                None if is_named => reading.add_to_core(self.named(item), phrase),
                Some(non) if is_named && self.phrases[non].is(Cue::Non) && self.is_trait(item) => {
                    reading.add_to_core(self.named(item).negated().using([non]), phrase);
                }
                // Neither prediabetes nor a non-adult is a kind of what the last word names.
                Some(_) if is_named || phrase.is_subject() && !phrase.is(Cue::Patient) => {
                    reading.give_up(unread);
                }
                _ if phrase.is(Cue::Qualifier) || phrase.is(Cue::Other) => {
                    left_out.push((unread, Restriction::OfDegree));
                }
                _ if self.may_be_verb(reading, item) => reading.give_up(unread),
                _ => {
                    is_before_unknown |= reading.core.is_none();
                    left_out.push((unread, Restriction::OfKind));
                }
            }
        }
        self.check_opening(reading);
        left_out
    }

    fn unknown_head(self, reading: &Reading<'a>) -> Option<Declined> {
        let member = reading.member;
        let Some(&last) = member.items.last() else {
            let first = member.modifiers.iter().find_map(|modifier| match modifier {
                Modifier::Aside(phrases) | Modifier::Postmodifier(phrases) => Some(phrases.clone()),
                _ => None,
            });
            return Some(match first {
                Some(phrases) => self.unread(phrases, NOT_UNDERSTOOD),
                None => Declined::whole(NAMES_NOTHING),
            });
        };

        let is_known =
            |&item: &usize| self.phrases[item].is_understood() || self.phrases[item].is_subject();
        if is_known(&last) {
            return None;
        }
        let known = member.items.iter().rposition(is_known);
        let first = member.items[known.map_or(0, |known| known + 1)];
        Some(self.unread(first..last + 1, NOT_UNDERSTOOD))
    }

    /// What the phrase at `position` says by itself.
    fn named(self, position: usize) -> Meaning {
        let formula = match &self.phrases[position].kind {
            PhraseKind::Class(sense) => Ok(sense.formula()),
            PhraseKind::Sex(formula) | PhraseKind::Value(formula, _) => Ok(formula.clone()),
            PhraseKind::Age(ranges) => match &self.background.vocabulary.age {
                Some(source) => DraftFormula::age(source, ranges)
                    .ok_or("the records give ages in whole years only"),
                None => Err("the records give no birth date or age"),
            },
            _ => Err("the records do not tell who these are"),
        };
        match formula {
            Ok(formula) => Meaning::exactly(formula, position),
            Err(reason) => Meaning::unknown(self.obstacle(position, reason)),
        }
    }

    /// Whether `phrase` can be the head, or hold beside it as in `obese diabetic women` and
    /// `NYHA class II heart failure`.
    fn fits(self, reading: &Reading<'a>, phrase: &Phrase) -> bool {
        let is_of_patient =
            |own: &Phrase| own.form != Form::Noun || own.category() == Some(Category::Person);
        reading.head.is_none_or(|head| {
            head.is_value() || phrase.is_value() || is_of_patient(head) && is_of_patient(phrase)
        })
    }

    /// Whether `non-` before the class at `position` says that the patient is without it, as in
    /// `non-smoker` and `non-pregnant`.
    fn is_trait(self, position: usize) -> bool {
        let phrase = &self.phrases[position];
        let is_before_people = self
            .phrases
            .get(position + 1)
            .is_some_and(Phrase::is_subject);
        phrase.names_people() || phrase.form != Form::Noun || is_before_people
    }

    /// Whether the unknown word at `position` may do more than pick some of the head, as in
    /// `prevent a stroke`, `failed chemotherapy` and `urine creatinine > 2`.
    fn may_be_verb(self, reading: &Reading<'a>, position: usize) -> bool {
        let Some(head) = reading.head else {
            return false;
        };
        let phrase = &self.phrases[position];
        let next = &self.phrases[position + 1];
        let is_apart = !next.is_nominal() && !next.is_subject();
        let is_verb = phrase.is_unknown() && phrase.form == Form::Participle;
        head.is_value() || is_apart || is_verb && head.category() == Some(Category::Treatment)
    }

    /// For the verbs and other words before the name that say nothing of time.
    fn check_opening(self, reading: &mut Reading<'a>) {
        for &position in &reading.member.opening {
            let is_treatment = reading.head.and_then(Phrase::category) == Some(Category::Treatment);
            match self.phrases[position].cue() {
                Some(Cue::Receiving) if !is_treatment => {
                    let reason = "no drug or procedure that records can hold follows this";
                    reading.give_up(self.obstacle(position, reason));
                }
                Some(Cue::Suspected) => {
                    let note = "a suspicion counts only if it is recorded as a diagnosis";
                    reading.change_core(|core| core.using([position]).noting(note));
                }
                _ => {}
            }
        }
    }
}

impl<'a> Reading<'a> {
    fn add_to_core(&mut self, meaning: Meaning, phrase: &'a Phrase) {
        self.head.get_or_insert(phrase);
        if self.is_given_up {
            return;
        }
        self.core = Some(match self.core.take() {
            Some(later) => Meaning::all(&[meaning, later]),
            None => meaning,
        });
    }
}
