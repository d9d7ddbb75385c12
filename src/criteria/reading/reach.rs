//! Words that are left out at one member may be said of its neighbours too.
//!
//! | In | This may |
//! |---|---|
//! | `severe asthma or COPD` | be severe too: COPD |
//! | `asthma or COPD that needs oxygen` | need oxygen too: asthma |
//! | `asthma or diabetes medication` | be a medication: asthma |
//! | `risk of stroke or angina` | be a mere risk: angina |

use std::ops::Range;

use super::members::Restriction;
use super::{Reader, Reading};
use crate::criteria::cues::Cue;
use crate::criteria::grammar::{Member, Modifier};
use crate::criteria::phrases::PhraseKind;
use crate::criteria::quantities::TimeFrame;
use crate::criteria::vocabulary::Breadth;

const MAY_REACH: &str = "this may be said of other members of the list too";

impl<'a> Reader<'a> {
    pub(super) fn weigh_reach(self, readings: &mut [Reading<'a>]) {
        self.absorb_into_other(readings);
        self.doubt_after_clauses(readings);
        for position in 0..readings.len() {
            self.reach_forward(readings, position);
            self.reach_back(readings, position);
        }
        self.doubt_generic_names(readings);
    }

    /// In `diseases or drugs that interfere`, the first waits for words that come later.
    fn doubt_generic_names(self, readings: &mut [Reading<'a>]) {
        let Some((_, earlier)) = readings.split_last_mut() else {
            return;
        };
        for reading in earlier {
            let sense = reading.sense();
            if sense.is_some_and(|own| own.breadth == Breadth::Generic)
                && reading.member.modifiers.is_empty()
                && let Some(&name) = reading.member.items.last()
            {
                reading
                    .give_up(self.obstacle(name, "this is too general to stand alone in a list"));
            }
        }
    }

    /// In `genital or other cancer`, the last member is all cancer, and so takes in the first.
    fn absorb_into_other(self, readings: &mut [Reading<'a>]) {
        for position in (1..readings.len()).rev() {
            let member = readings[position].member;
            if let Some(&other) = member.items.first()
                && self.phrases[other].is(Cue::Other)
                && let Some(wide) = readings[position].sense()
                && let Some(narrow) = readings[position - 1].sense()
                && self.background.taxonomy.subsumes(wide.class, narrow.class)
            {
                readings[position] = self.member(member, &member.items[1..]);
                readings[position].change_core(|core| core.using([other]));
                let earlier = &mut readings[position - 1];
                let is_exact = earlier.core.as_ref().is_some_and(|core| core.is_exact());
                earlier.is_absorbed = !is_exact && earlier.member.modifiers.is_empty();
            }
        }
    }

    /// The members after a phrase that is not read may be part of that phrase.
    fn doubt_after_clauses(self, readings: &mut [Reading<'a>]) {
        let mut owner: Option<usize> = None;
        for position in 0..readings.len() {
            let (before, rest) = readings.split_at_mut(position);
            let reading = &mut rest[0];
            let open = owner.map(|owner| &before[owner]);
            match open.filter(|open| !self.starts_anew(reading, open)) {
                // In `asthma that needs steroids or oxygen`, the last is surely what is needed.
                Some(open) if differ(open, reading) && !reading.member.joint.has_comma() => {
                    reading.is_absorbed = true;
                }
                Some(_) => {
                    let items = &reading.member.items;
                    if let (Some(&first), Some(&last)) = (items.first(), items.last()) {
                        let reason = "it is not clear whether this is part of the phrase before it";
                        reading.give_up(self.unread(first..last + 1, reason));
                    }
                }
                None => {
                    let ends_open = match reading.member.modifiers.last() {
                        Some(Modifier::Postmodifier(_)) => true,
                        Some(Modifier::With(_)) => !self.is_about_people(reading.member),
                        _ => false,
                    };
                    owner = ends_open.then_some(position);
                }
            }
        }
    }

    /// Whether `reading` is surely a member beside `open`, and no part of its last modifier.
    fn starts_anew(self, reading: &Reading<'a>, open: &Reading<'a>) -> bool {
        let member = reading.member;
        let mut opening = member.opening.iter();
        let has_history = opening.any(|&own| self.phrases[own].time() == Some(TimeFrame::EVER));
        if has_history || self.is_about_people(member) {
            return true;
        }
        if !member.joint.has_comma() {
            return false;
        }

        // A list that has had a comma and no `or` yet is not over.
        let is_mid_list = open.member.joint.has_comma() && open.member.joint.conjunction.is_none();
        let Some(Modifier::Postmodifier(phrases)) = open.member.modifiers.last() else {
            return is_mid_list;
        };
        let phrases = &self.phrases[phrases.clone()];
        let is_short = matches!(phrases[0].cue(), Some(Cue::Of | Cue::To | Cue::Preposition));
        let names_its_like = phrases.iter().any(|own| own.sense().is_some());
        match open.head {
            Some(_) => is_mid_list || is_short && !names_its_like,
            None => (is_mid_list || is_short) && !names_its_like,
        }
    }

    pub(super) fn is_about_people(self, member: &Member) -> bool {
        member
            .items
            .last()
            .is_some_and(|&last| self.phrases[last].names_people())
    }

    /// From the words before the name at `position` to the bare names after it.
    fn reach_forward(self, readings: &mut [Reading<'a>], position: usize) {
        let (before, later) = readings.split_at_mut(position + 1);
        let source = &before[position];
        let member = source.member;
        let Some((_, premodifiers)) = member.items.split_last() else {
            return;
        };
        if source.head.is_none() || source.is_absorbed || !member.modifiers.is_empty() {
            return;
        }

        let mut words = member.opening.iter().chain(premodifiers).copied();
        let Some(word) = words.find(|&own| {
            let phrase = &self.phrases[own];
            let is_count = matches!(phrase.kind, PhraseKind::Count(_));
            let is_cue = matches!(
                phrase.cue(),
                Some(Cue::Qualifier | Cue::Privative | Cue::First)
            );
            is_count || is_cue || phrase.is_unknown()
        }) else {
            return;
        };
        let phrase = &self.phrases[word];
        // An unknown word is far more often part of one name than said of a whole list.
        let passes_commas = position == 0 && !phrase.is_unknown();

        for reading in later {
            let first = reading.member.items.first().map(|&own| &self.phrases[own]);
            let is_plain = reading.member.opening.is_empty()
                && first.is_some_and(|first| first.sense().is_some() && !first.is_subject());
            if !is_plain
                || differ(source, reading)
                || reading.member.joint.has_comma() && !passes_commas
            {
                break;
            }
            let obstacle = self.obstacle(word, MAY_REACH);
            match phrase.kind {
                PhraseKind::Count(count) if count.most.is_some() => reading.give_up(obstacle),
                PhraseKind::Cue(Cue::Privative) => reading.give_up(obstacle),
                _ => reading.restrict(obstacle, Restriction::OfDegree),
            }
        }
    }

    /// From the words after the name at `position` to the bare names before it.
    fn reach_back(self, readings: &mut [Reading<'a>], position: usize) {
        let is_last = position + 1 == readings.len();
        let (earlier, rest) = readings.split_at_mut(position);
        let source = &rest[0];
        let Some(tail) = self.tail(source) else {
            return;
        };

        let mut next = source.member;
        for reading in earlier.iter_mut().rev() {
            let is_apart = !next.opening.is_empty() || next.joint.has_comma() && !is_last;
            if is_apart
                || !reading.member.modifiers.is_empty()
                || reading.is_only_people()
                || differ(source, reading)
            {
                break;
            }
            let obstacle = self.unread(tail.phrases.clone(), MAY_REACH);
            let is_specific = reading
                .sense()
                .is_some_and(|own| own.breadth == Breadth::Specific);
            let is_adjacent = std::ptr::eq(next, source.member) && !next.joint.has_comma();

            match tail.kind {
                TailKind::Clause => reading.restrict(obstacle, Restriction::OfDegree),
                TailKind::Complement if !is_specific => {
                    reading.restrict(obstacle, Restriction::OfKind);
                }
                TailKind::Complement
                    if is_adjacent && self.phrases[tail.phrases.start].is(Cue::Of) =>
                {
                    reading.restrict(obstacle, Restriction::OfKind);
                }
                TailKind::Complement => break,
                // A list that shares its head ends in `or` or `and`.
                TailKind::Head if source.member.joint.conjunction.is_none() => break,
                TailKind::Head | TailKind::Time => reading.give_up(obstacle),
            }
            next = reading.member;
        }
    }

    /// The words at the end of a member that could be said of earlier ones.
    fn tail(self, source: &Reading<'a>) -> Option<Tail> {
        let member = source.member;
        let tail = |phrases, kind| Some(Tail { phrases, kind });
        if source.is_absorbed || self.is_about_people(member) {
            return None;
        }
        if let [.., before, last] = member.items[..]
            && self.phrases[before].sense().is_some()
            && self.phrases[last].is_unknown()
        {
            return tail(last..last + 1, TailKind::Head);
        }

        // `or any condition that …` needs its clause for itself.
        let is_generic = source
            .sense()
            .is_some_and(|own| own.breadth == Breadth::Generic);
        member.modifiers.iter().find_map(|modifier| match modifier {
            Modifier::Postmodifier(phrases) => match self.phrases[phrases.start].cue() {
                _ if self.time_among(phrases.clone()).is_some() && !is_generic => {
                    tail(phrases.clone(), TailKind::Time)
                }
                Some(Cue::Of | Cue::To) => tail(phrases.clone(), TailKind::Complement),
                _ if is_generic => None,
                _ => tail(phrases.clone(), TailKind::Clause),
            },
            &Modifier::Site(own) => tail(own..own + 1, TailKind::Clause),
            &Modifier::Closing(own) if matches!(self.phrases[own].kind, PhraseKind::Count(_)) => {
                tail(own..own + 1, TailKind::Time)
            }
            Modifier::With(list) if !is_generic => {
                let items = &list.members[0].items;
                tail(*items.first()?..items.last()? + 1, TailKind::Clause)
            }
            _ => None,
        })
    }
}

struct Tail {
    phrases: Range<usize>,
    kind: TailKind,
}

#[derive(Clone, Copy)]
enum TailKind {
    /// An unknown noun, which the classes before it would only describe.
    Head,
    /// As `to penicillin`, which goes with names that need one.
    Complement,
    Clause,
    /// One that says when or how often.
    Time,
}

/// Whether they surely name things of different sorts, such as a finding and a drug.
pub(super) fn differ(one: &Reading<'_>, other: &Reading<'_>) -> bool {
    matches!((one.head, other.head), (Some(own), Some(others)) if own.category() != others.category())
}
