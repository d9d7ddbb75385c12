//! Phrases that name a class.

use std::ops::Range;

use super::{Chunker, Phrase, PhraseKind};
use crate::criteria::cues::{self, Cue};
use crate::criteria::vocabulary::WordOrder;
use crate::criteria::words::{Form, Word};

/// In words.
pub const LONGEST_TERM: usize = 10;

impl Chunker<'_> {
    /// The class that the user picked for words that start at `at`.
    pub(super) fn chosen_class(&self, at: usize) -> Option<Phrase> {
        let mut choices = self.criterion.choices.iter();
        let choice = choices.find(|choice| choice.span.start == self.words[at].span.start)?;
        let inside = self.words[at + 1..].iter();
        let inside = inside.take_while(|word| word.span.end <= choice.span.end);
        let words = at..at + 1 + inside.count();

        // What the words would have named stays on offer.
        let mut sense = self.background.sense_of(choice.class)?;
        let name = &self.mended[words.clone()];
        sense.others = match self.background.sense(name, WordOrder::Any) {
            Some(own) => [vec![own.class], own.others].concat(),
            None => self.background.nearest(name),
        };
        sense.others.retain(|&other| other != choice.class);
        Some(self.phrase(words, PhraseKind::Class(sense)))
    }

    pub(super) fn is_chosen(&self, phrase: &Phrase) -> bool {
        let mut choices = self.criterion.choices.iter();
        choices.any(|choice| choice.span == phrase.span)
    }

    /// The class with the longest name that starts at `at`.
    pub(super) fn longest_class(&self, at: usize) -> Option<Phrase> {
        if !self.may_start_name(at) {
            return None;
        }
        let mut ends = (at + 1..=self.limit_of_name(at)).rev();
        ends.find_map(|end| {
            if self.is_joining_word(end - 1) {
                return None;
            }
            let order = if (at..end).all(|word| self.may_move(word)) {
                WordOrder::Any
            } else {
                WordOrder::Same
            };
            self.class(at..end, at..end, order)
        })
    }

    /// Where a name that starts at `at` ends at the latest.
    pub(super) fn limit_of_name(&self, at: usize) -> usize {
        let limit = self.words.len().min(at + LONGEST_TERM);
        (at..limit)
            .find(|&word| self.is_barrier(word))
            .unwrap_or(limit)
    }

    /// A phrase of the words at `place`, if those at `name` name a class that records can hold.
    pub(super) fn class(
        &self,
        place: Range<usize>,
        name: impl Iterator<Item = usize> + Clone,
        order: WordOrder,
    ) -> Option<Phrase> {
        let words: Vec<Word> = name.clone().map(|at| self.mended[at].clone()).collect();
        let sense = self.background.sense(&words, order)?;

        let mut slips = name.filter(|&at| self.words[at].stem != self.mended[at].stem);
        let note = match slips.next() {
            Some(slip) => Some(format!("“{}” is taken for a slip", self.words[slip].text)),
            None => sense.note.as_ref().map(|note| {
                let written = &self.criterion.text[self.span(place.clone())];
                format!("“{written}” {note}")
            }),
        };
        let mut phrase = self.phrase(place, PhraseKind::Class(sense));
        phrase.note = note;
        // A name of several words ends in its noun, however that is spelled.
        if words.len() > 1 && words[0].text != "non" && phrase.form == Form::Adjective {
            phrase.form = Form::Noun;
        }
        Some(phrase)
    }

    fn cue_starting(&self, at: usize) -> Option<Cue> {
        self.cue_at(at).map(|(cue, _)| cue)
    }

    fn may_start_name(&self, at: usize) -> bool {
        let word = &self.words[at].text;
        let is_in_situ = word == "in"
            && self
                .words
                .get(at + 1)
                .is_some_and(|next| next.text == "situ");
        (is_in_situ || !self.is_joining_word(at))
            && !matches!(
                self.cue_starting(at),
                Some(Cue::Negation | Cue::Now | Cue::Relative | Cue::Other)
            )
            && !["gland", "system", "tract"].contains(&&**word)
    }

    /// A name may hold one, as `head and neck cancer` does, but neither starts nor ends with it.
    pub(super) fn is_joining_word(&self, at: usize) -> bool {
        let joins = |cue: Cue| cue.starts_postmodifier() || cue.is_separator() || cue == Cue::With;
        ["the", "of", "in"].contains(&&*self.words[at].text)
            || cues::of(&self.words[at]).is_some_and(joins)
    }

    /// No name holds punctuation, or a cue that could negate or date the rest.
    fn is_barrier(&self, at: usize) -> bool {
        matches!(&*self.words[at].text, "," | ";" | "." | ":" | "(" | ")")
            || matches!(
                self.cue_starting(at),
                Some(Cue::Except | Cue::Ever | Cue::Never)
            )
    }

    /// Whether a name with this word means the same in another order.
    fn may_move(&self, at: usize) -> bool {
        self.words[at].text == "the"
            || matches!(
                self.cue_starting(at),
                None | Some(Cue::Qualifier | Cue::Group | Cue::Of | Cue::Preposition)
            )
    }
}
