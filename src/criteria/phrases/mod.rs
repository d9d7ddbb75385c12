//! Groups the words of a criterion into phrases, each with one meaning.
//!
//! The words are first [`regularised`](regular). At each word, the first of these that fits is then
//! taken: a class that the user chose, an age, a time, one of the [`values`], a count, one of the
//! [`sites`], and the longer of a cue and one of the [`classes`]. At the end, [`ellipses`] are
//! filled in, and the words for [`people`] are settled.

mod classes;
mod ellipses;
mod people;
mod regular;
mod scales;
mod sites;
mod values;

use std::ops::Range;

pub use self::sites::{Involvement, Presence};
use super::block::CriterionText;
use super::cues::{self, Cue};
use super::formula::DraftFormula;
use super::quantities::{self, Count, Ranges, TimeFrame, TimeLength};
use super::vocabulary::{Breadth, Category, Sense};
use super::words::{Form, Word};
use super::{Background, offers};
use crate::syntax::Span;

/// Neighbouring words with one meaning. Every word is in a phrase, and a word such as `never`, which
/// says two things, is in two.
#[derive(Clone, Debug)]
pub struct Phrase {
    pub span: Span,
    /// The positions of its words. Empty if it is only implied by those of a neighbour.
    words: Range<usize>,
    pub kind: PhraseKind,
    /// That of its last word.
    pub form: Form,
    /// What was assumed in reading it.
    pub note: Option<String>,
}

/// What a phrase means by itself, before its place in the criterion is known.
#[derive(Clone, Debug)]
pub enum PhraseKind {
    Cue(Cue),
    Time(TimeFrame),
    Count(Count),
    Age(Ranges<TimeLength>),
    /// One that is no class of the knowledge base.
    Sex(DraftFormula),
    /// With its bounds in words.
    Value(DraftFormula, String),
    Class(Sense),
    Site(Involvement),
    Unknown,
}

/// The phrases of a criterion, and the classes that some of its words might name instead.
pub struct Grouped {
    pub phrases: Vec<Phrase>,
    pub offers: Vec<offers::Offer>,
}

impl Phrase {
    pub fn cue(&self) -> Option<Cue> {
        match self.kind {
            PhraseKind::Cue(cue) => Some(cue),
            _ => None,
        }
    }

    pub fn is(&self, cue: Cue) -> bool {
        self.cue() == Some(cue)
    }

    pub fn sense(&self) -> Option<&Sense> {
        match &self.kind {
            PhraseKind::Class(sense) => Some(sense),
            _ => None,
        }
    }

    pub fn category(&self) -> Option<Category> {
        self.sense().map(|sense| sense.category)
    }

    pub fn time(&self) -> Option<TimeFrame> {
        match self.kind {
            PhraseKind::Time(time) => Some(time),
            _ => None,
        }
    }

    /// Whether it speaks of some time other than that of screening.
    pub fn looks_away(&self) -> bool {
        self.is(Cue::VagueTime) || self.time().is_some_and(|time| time != TimeFrame::Now)
    }

    pub fn is_age(&self) -> bool {
        matches!(self.kind, PhraseKind::Age(_))
    }

    pub fn is_value(&self) -> bool {
        matches!(self.kind, PhraseKind::Value(..))
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self.kind, PhraseKind::Unknown)
    }

    pub fn is_implied(&self) -> bool {
        self.words.is_empty()
    }

    pub fn word_positions(&self) -> Range<usize> {
        self.words.clone()
    }

    /// Whether it names something that a query can ask for.
    pub fn is_understood(&self) -> bool {
        matches!(
            self.kind,
            PhraseKind::Class(_) | PhraseKind::Age(_) | PhraseKind::Sex(_) | PhraseKind::Value(..)
        )
    }

    /// Whether it says who the patient is, as `women` and `aged 18-70` do.
    pub fn is_subject(&self) -> bool {
        match &self.kind {
            PhraseKind::Class(sense) => {
                sense.category == Category::Person && sense.breadth == Breadth::Generic
            }
            PhraseKind::Cue(cue) => matches!(cue, Cue::Patient | Cue::Group),
            kind => matches!(kind, PhraseKind::Age(_) | PhraseKind::Sex(_)),
        }
    }

    /// Whether it is a subject, or a class of patients such as smokers.
    pub fn names_people(&self) -> bool {
        self.is_subject() || self.category() == Some(Category::Person)
    }

    pub fn is_stop(&self) -> bool {
        self.is(Cue::Semicolon) || self.is(Cue::FullStop)
    }

    pub fn is_separator(&self) -> bool {
        self.cue().is_some_and(Cue::is_separator)
    }

    /// Whether it can be part of the name of a class or a value.
    pub fn is_nominal(&self) -> bool {
        match self.kind {
            PhraseKind::Cue(cue) => matches!(cue, Cue::Qualifier | Cue::Non | Cue::Privative),
            PhraseKind::Class(_) => !self.is_subject(),
            _ => self.is_unknown(),
        }
    }
}

/// The phrases of `words`, which were cut from the text of `criterion`.
pub fn group(background: Background<'_>, criterion: &CriterionText, words: Vec<Word>) -> Grouped {
    let words = regular::regularised(&criterion.text, words);
    let mut chunker = Chunker {
        background,
        criterion,
        words: &words,
        mended: words.iter().map(|word| mended(background, word)).collect(),
        phrases: Vec::new(),
    };
    while chunker.next_word() < words.len() {
        chunker.read(chunker.next_word());
    }
    chunker.fill_ellipses();
    chunker.settle_people();
    chunker.count_bare_numbers();
    chunker.link_treatments();

    Grouped {
        offers: offers::find(background, &chunker.phrases, &words),
        phrases: chunker.phrases,
    }
}

fn mended(background: Background<'_>, word: &Word) -> Word {
    let mut mended = word.clone();
    if cues::of(word).is_none()
        && let Some(stem) = background.vocabulary.mended(&word.stem)
    {
        mended.stem = stem.into();
    }
    mended
}

/// Cuts words into phrases from left to right.
struct Chunker<'a> {
    background: Background<'a>,
    criterion: &'a CriterionText,
    words: &'a [Word],
    /// The same words, with slips mended.
    mended: Vec<Word>,
    phrases: Vec<Phrase>,
}

impl Chunker<'_> {
    /// The position of the first word that is in no phrase yet.
    fn next_word(&self) -> usize {
        self.phrases.last().map_or(0, |last| last.words.end)
    }

    /// Adds a phrase that holds the word at `at`.
    fn read(&mut self, at: usize) {
        let found = self
            .chosen_class(at)
            .or_else(|| self.age(at))
            .or_else(|| self.time(at))
            .or_else(|| self.scale(at))
            .or_else(|| self.value(at))
            .or_else(|| self.count(at));
        if let Some(phrase) = found {
            // The name of a value has been read as other phrases.
            self.phrases
                .retain(|earlier| earlier.words.start < phrase.words.start);
            self.phrases.push(phrase);
            return;
        }

        match (
            self.involvement(at),
            self.longest_class(at),
            self.cue_at(at),
        ) {
            (Some(site), ..) => self.phrases.push(site),
            (None, Some(class), None) => self.phrases.push(class),
            (None, Some(class), Some((cue, length))) if beats_cue(&class, cue, length) => {
                self.phrases.push(class);
            }
            (None, _, Some((cue, length))) => self.push_cue(at..at + length, cue),
            (None, None, None) => self.push(at..at + 1, PhraseKind::Unknown),
        }
    }

    /// The longest cue that starts at `at`, and its length.
    fn cue_at(&self, at: usize) -> Option<(Cue, usize)> {
        // At the end of a member these are no articles, as in `AML, ALL or CML` and `hepatitis B or A`.
        let ends_member =
            |next: &Word| cues::of(next).is_some_and(|cue| cue.is_separator() || cue == Cue::Close);
        if ["all", "a"].contains(&&*self.words[at].text)
            && self.words.get(at + 1).is_none_or(ends_member)
        {
            return None;
        }
        cues::find(&self.words[at..])
    }

    fn time(&self, at: usize) -> Option<Phrase> {
        let timed = quantities::time(&self.words[at..])?;
        let mut phrase = self.phrase(at..at + timed.length, PhraseKind::Time(timed.frame));
        phrase.note = timed.note.map(String::from);
        Some(phrase)
    }

    fn count(&self, at: usize) -> Option<Phrase> {
        let (count, length) = quantities::count(&self.words[at..])?;
        // In `grade 2-3 asthma`, the numbers belong to the word before.
        let follows_name = self.phrases.last().is_some_and(Phrase::is_nominal);
        (count.is_of_events || !follows_name)
            .then(|| self.phrase(at..at + length, PhraseKind::Count(count)))
    }

    /// The 2 of `2 seizures`, now that it is known not to be that of `type 1 or 2 diabetes`.
    fn count_bare_numbers(&mut self) {
        for position in 0..self.phrases.len() {
            let follows_name = self.phrases[..position]
                .last()
                .is_some_and(Phrase::is_nominal);
            let next = self.phrases.get(position + 1);
            let is_before_name =
                next.is_some_and(|next| !next.is_unknown() && !next.is_separator());
            let phrase = &mut self.phrases[position];
            if !phrase.is_unknown() || follows_name || !is_before_name {
                continue;
            }

            let mut scanner = quantities::Scanner::new(&self.words[phrase.words.start..]);
            match scanner.number().and_then(|number| number.parse().ok()) {
                Some(0) => phrase.kind = PhraseKind::Cue(Cue::Negation),
                Some(least) => {
                    phrase.kind = PhraseKind::Count(Count {
                        least,
                        most: None,
                        is_of_events: scanner.sees("episodes|episode"),
                    });
                    phrase.note = Some("a bare number is taken for the least".into());
                }
                None => {}
            }
        }
    }

    /// In `on insulin`, the first word is a verb.
    fn link_treatments(&mut self) {
        for position in 0..self.phrases.len() {
            let mut later = self.phrases[position + 1..].iter();
            let name = later.find(|own| !own.is(Cue::Filler) && !own.is(Cue::Qualifier));
            let is_before_treatment = name.and_then(Phrase::category) == Some(Category::Treatment);
            let phrase = &mut self.phrases[position];
            if is_before_treatment
                && phrase.is(Cue::Preposition)
                && ["on", "under"].contains(&&*self.words[phrase.words.start].text)
            {
                phrase.kind = PhraseKind::Cue(Cue::Receiving);
            }
        }
    }

    fn push_cue(&mut self, words: Range<usize>, cue: Cue) {
        let kinds = match cue {
            Cue::Never => vec![
                PhraseKind::Cue(Cue::Negation),
                PhraseKind::Time(TimeFrame::EVER),
            ],
            Cue::Received => vec![
                PhraseKind::Time(TimeFrame::EVER),
                PhraseKind::Cue(Cue::Receiving),
            ],
            Cue::Ever => vec![PhraseKind::Time(TimeFrame::EVER)],
            Cue::Now => vec![PhraseKind::Time(TimeFrame::Now)],
            Cue::Formerly => vec![PhraseKind::Time(TimeFrame::Formerly)],
            Cue::Recently => vec![PhraseKind::Time(TimeFrame::Recently)],
            _ => vec![PhraseKind::Cue(cue)],
        };
        for kind in kinds {
            self.push(words.clone(), kind);
        }
    }

    fn push(&mut self, words: Range<usize>, kind: PhraseKind) {
        self.phrases.push(self.phrase(words, kind));
    }

    fn phrase(&self, words: Range<usize>, kind: PhraseKind) -> Phrase {
        Phrase {
            span: self.span(words.clone()),
            form: self.words[words.end - 1].form(),
            words,
            kind,
            note: None,
        }
    }

    fn span(&self, words: Range<usize>) -> Span {
        self.words[words.start].span.start..self.words[words.end - 1].span.end
    }

    /// The positions of the words of some phrases.
    fn words_of(&self, phrases: Range<usize>) -> Range<usize> {
        self.phrases[phrases.start].words.start..self.phrases[phrases.end - 1].words.end
    }
}

/// The longer wins. But `female` is no mere cue where records have it as a class of patients.
fn beats_cue(class: &Phrase, cue: Cue, cue_length: usize) -> bool {
    let is_person = class.category() == Some(Category::Person);
    class.words.len() > cue_length
        || class.words.len() == cue_length
            && is_person
            && matches!(cue, Cue::Group | Cue::Qualifier)
}
