//! The [`Meaning`] of a criterion, from its shape.
//!
//! Each member of a list first gets a [`Reading`] of its own ([`members`], [`names`]). English lets a word
//! at one member speak of its neighbours too, so the readings are then weighed against each other:
//! how far words that are left out may [`reach`], which member [`exceptions`] go to, and which
//! [`times`] cover it and become its [`operators`]. Last, the [`joints`] make the [`lists`] whole.
//!
//! Forkel has one time for a whole criterion, and reads every joint as `or` (section 6.2.2). Here
//! each member has its own time, and where English leaves a scope open, the member concerned counts
//! as not understood.

mod exceptions;
mod joints;
mod lists;
mod members;
mod names;
mod operators;
mod reach;
mod times;

use self::members::Reading;
use super::block::Section;
use super::cues::Cue;
use super::grammar::{self, Conjunction, List, Pause};
use super::meaning::Meaning;
use super::phrases::Phrase;
use super::{Background, Declined};

const NOT_UNDERSTOOD: &str = "this is not understood";
const OPEN_NEGATION: &str = "it is not clear how far this negation reaches";
const OPEN_SUBJECT: &str = "it is not clear what this is said of";
const NAMES_NOTHING: &str = "a part of it names nothing";
const OPEN_TIME: &str = "it is not clear how far this time reaches";
const NO_WINDOW: &str = "this gives no window of time before screening";
const BINDING: &str = "“and” and “with” are taken to bind tighter than “or”";

/// One criterion, while it is read.
#[derive(Clone, Copy)]
struct Reader<'a> {
    background: Background<'a>,
    phrases: &'a [Phrase],
    /// What it tells of those it describes, which decides what a comma means.
    section: Option<Section>,
}

/// The patients that `phrases` describe. An error is for words that may change the sense of all the
/// others, so that no part can be kept.
pub fn read(
    background: Background<'_>,
    phrases: &[Phrase],
    section: Option<Section>,
) -> Result<Meaning, Declined> {
    let end = phrases.iter().rposition(|phrase| !phrase.is_separator());
    if let Some(end) = end
        && phrases[end].is(Cue::Excluded)
        && !phrases[..end].iter().any(|phrase| phrase.is_stop())
    {
        let excluded = read(background, &phrases[..end], Some(Section::Exclusion))?.using([end]);
        return Ok(match section {
            Some(Section::Exclusion) => excluded,
            _ => excluded.negated(),
        });
    }

    for phrase in phrases {
        let reason = match phrase.cue() {
            Some(Cue::Reversal | Cue::Excluded) => {
                "this may reverse the sense, or make it conditional"
            }
            Some(Cue::Relative) => "this is about someone other than the patient",
            _ => continue,
        };
        return Err(Declined::at(phrase, reason));
    }

    let nothing_named = || Declined::whole("it names no class, age or value that records can hold");
    if !phrases.iter().any(Phrase::is_understood) {
        return Err(nothing_named());
    }
    let lists = grammar::parse(phrases)?;
    if lists.is_empty() {
        return Err(nothing_named());
    }
    let reader = Reader {
        background,
        phrases,
        section,
    };
    reader.sentences(&lists)
}

impl Reader<'_> {
    fn obstacle(self, position: usize, reason: &str) -> Declined {
        Declined::at(&self.phrases[position], reason)
    }

    /// The items of an exclusion are reasons each, and those of any other criterion are demands.
    fn sentences(self, lists: &[List]) -> Result<Meaning, Declined> {
        let is_exclusion = self.section == Some(Section::Exclusion);
        let mut joints = lists[1..].iter().map(List::joint);
        let is_enumeration = joints.any(|joint| joint.has_stop() && joint.is(Conjunction::Or));
        let starts_choice = |list: &List| match (list.joint().conjunction, list.joint().pause) {
            (Some(Conjunction::Or), _) => true,
            (None, Some(Pause::Semicolon | Pause::FullStop)) => is_exclusion || is_enumeration,
            (None, Some(Pause::Comma)) => is_exclusion,
            _ => false,
        };

        let mut choices: Vec<Vec<Meaning>> = Vec::new();
        for (position, list) in lists.iter().enumerate() {
            let mut meaning = self.list(list, &[])?;
            if let Some(previous) = lists[..position].last() {
                meaning = self.after(previous, list, meaning)?;
            }

            // A sentence that is not understood may say which of those before are meant.
            let may_restrict = meaning.is_unknown()
                && list.joint().pause == Some(Pause::FullStop)
                && !list.joint().is(Conjunction::Or);
            match choices.last_mut() {
                Some(parts) if !starts_choice(list) || may_restrict => parts.push(meaning),
                _ => choices.push(vec![meaning]),
            }
        }

        let each: Vec<Meaning> = choices.iter().map(|parts| Meaning::all(parts)).collect();
        let mut meaning = Meaning::any(&each);
        if choices.len() > 1 && lists.len() > choices.len() {
            meaning = meaning.noting(BINDING);
        }
        let has_stop = lists[1..].iter().any(|list| list.joint().has_stop());
        if has_stop && self.section.is_none() && !is_enumeration {
            meaning = meaning.noting("each sentence is taken for a demand");
        }
        Ok(meaning)
    }

    /// The `meaning` of `list`, as far as it is sure to stand apart from the `previous` one.
    fn after(self, previous: &List, list: &List, meaning: Meaning) -> Result<Meaning, Declined> {
        let first = &list.members[0];
        let is_subject = first
            .items
            .iter()
            .any(|&item| self.phrases[item].is_subject());
        let starts_anew = list.negation.is_some() || !first.opening.is_empty() || is_subject;
        if !list.joint().has_stop() || starts_anew || meaning.is_unknown() {
            return Ok(meaning);
        }

        // A list may go on after a semicolon, so `no A; B` and `history of A; B` are open.
        if let Some(negation) = previous.negation {
            return Err(self.obstacle(negation, OPEN_NEGATION));
        }
        let mut opening = previous.members.iter().flat_map(|member| &member.opening);
        match opening.find(|&&own| self.phrases[own].looks_away()) {
            Some(&time) => Err(self.obstacle(time, OPEN_TIME)),
            None => Ok(meaning),
        }
    }
}
