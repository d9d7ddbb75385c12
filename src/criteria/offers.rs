//! The classes that words might name, where they are not understood or fit several.

use std::ops::Range;

use super::Background;
use super::cues::Cue;
use super::phrases::Phrase;
use super::vocabulary::Breadth;
use super::words::Word;
use crate::kb::Name;
use crate::syntax::Span;

/// More words than this are no name.
const LONGEST_NAME: usize = 6;
const MOST_NAMESAKES: usize = 3;

/// Some words of a criterion, and classes that the user might pick for them.
#[derive(Clone, Debug)]
pub struct Offer {
    pub span: Span,
    /// The nearest first. At least one.
    pub classes: Vec<Name>,
}

/// In the order of the `phrases`, which were grouped from `words`.
pub fn find(background: Background<'_>, phrases: &[Phrase], words: &[Word]) -> Vec<Offer> {
    let mut offers = Vec::new();
    let mut position = 0;
    while position < phrases.len() {
        let phrase = &phrases[position];
        let mut offer = Offer {
            span: phrase.span.clone(),
            classes: Vec::new(),
        };

        if let Some(name) = unknown_name(phrases, position) {
            let last = &phrases[name.end - 1];
            let own = &words[phrase.word_positions().start..last.word_positions().end];
            if own.len() <= LONGEST_NAME && !is_in_postmodifier(phrases, position) {
                offer.span.end = last.span.end;
                offer.classes = background.nearest(own);
            }
            position = name.end;
        } else {
            if let Some(sense) = phrase.sense()
                && !phrase.is_implied()
            {
                offer.classes = sense.others.clone();
                offer.classes.truncate(MOST_NAMESAKES);
            }
            position += 1;
        }

        if !offer.classes.is_empty() {
            offers.push(offer);
        }
    }
    offers
}

/// The phrases from `start` that make one name, if some of them are unknown words. The name of
/// something general takes in what follows, as in `allergy to peanuts`.
fn unknown_name(phrases: &[Phrase], start: usize) -> Option<Range<usize>> {
    let is_in_name = |phrase: &Phrase| phrase.is_nominal() && !phrase.is_implied();
    let end_of_run = |start: usize| {
        let run = phrases[start..].iter().take_while(|own| is_in_name(own));
        start + run.count()
    };
    if !is_in_name(&phrases[start]) || phrases[start].is(Cue::Qualifier) {
        return None;
    }

    let mut end = end_of_run(start);
    let head = phrases[end - 1].sense();
    let link = phrases.get(end).and_then(Phrase::cue);
    if head.is_none_or(|head| head.breadth != Breadth::Specific)
        && matches!(link, Some(Cue::Of | Cue::To))
    {
        let fillers = phrases[end + 1..]
            .iter()
            .take_while(|own| own.is(Cue::Filler));
        let complement = end + 1 + fillers.count();
        if end_of_run(complement) > complement {
            end = end_of_run(complement);
        }
    }
    phrases[start..end]
        .iter()
        .any(Phrase::is_unknown)
        .then_some(start..end)
}

/// Whether the phrase at `position` only says more about an earlier name, so that a class for it
/// would change nothing.
fn is_in_postmodifier(phrases: &[Phrase], position: usize) -> bool {
    let mut member = phrases[..position].rsplit(Phrase::is_separator);
    let before = member.next().unwrap_or_default().iter();
    let mut after_name = before.skip_while(|own| !own.is_nominal());
    after_name.any(|own| own.cue().is_some_and(Cue::starts_postmodifier))
}
