//! What one member of a list says, while the rules work on it.

use std::ops::Range;

use super::{NO_WINDOW, NOT_UNDERSTOOD, OPEN_TIME, Reader};
use crate::criteria::Declined;
use crate::criteria::cues::Cue;
use crate::criteria::formula::DraftFormula;
use crate::criteria::grammar::{Member, Modifier};
use crate::criteria::meaning::Meaning;
use crate::criteria::phrases::{Phrase, PhraseKind, Presence};
use crate::criteria::quantities::TimeFrame;
use crate::criteria::vocabulary::{Breadth, Sense};

/// The parts of a member's meaning, all of which must hold.
pub struct Reading<'a> {
    pub member: &'a Member,
    /// Who the patient is, which no time changes.
    pub people: Vec<Meaning>,
    /// What the patient has. The member's time, count and exceptions are said of this.
    pub core: Option<Meaning>,
    /// What follows the name and asks for more.
    pub demands: Vec<Meaning>,
    /// The class or the value that the core is chiefly about, even if it has been given up.
    pub head: Option<&'a Phrase>,
    /// Nothing of it can be kept, so the core is unknown and must stay alone.
    pub is_given_up: bool,
    /// It is part of a neighbour, and no member of its own.
    pub is_absorbed: bool,
}

/// What words that are left out would have done to a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Restriction {
    /// Picked some cases, as `severe` does.
    OfDegree,
    /// Named a kind, as `dental` or `to peanuts` do.
    OfKind,
}

impl<'a> Reading<'a> {
    pub fn sense(&self) -> Option<&'a Sense> {
        self.head?.sense()
    }

    pub fn is_value(&self) -> bool {
        self.head.is_some_and(Phrase::is_value)
    }

    /// Whether it says who the patient is, and names nothing else.
    pub fn is_only_people(&self) -> bool {
        self.core.is_none()
    }

    pub fn change_core(&mut self, change: impl FnOnce(Meaning) -> Meaning) {
        self.core = self.core.take().map(change);
    }

    /// For words that would have picked some of the patients. A name that says too little without
    /// them is given up: nobody wants every allergy for `allergy to peanuts`.
    pub fn restrict(&mut self, obstacle: Declined, restriction: Restriction) {
        let is_too_general = match self.sense().map(|sense| sense.breadth) {
            Some(Breadth::Generic) => true,
            Some(Breadth::Broad) => restriction == Restriction::OfKind,
            _ => false,
        };
        if is_too_general {
            let reason = "this is not understood, and the name says too little without it".into();
            self.give_up(Declined { reason, ..obstacle });
        } else if self.core.is_some() {
            self.change_core(|core| core.restricted(obstacle));
        } else {
            self.demands.push(Meaning::unknown(obstacle));
        }
    }

    /// For words that might make the member describe other patients altogether.
    pub fn give_up(&mut self, obstacle: Declined) {
        if !self.is_given_up {
            self.is_given_up = true;
            self.core = Some(Meaning::unknown(obstacle));
        }
    }

    /// None if it adds nothing to its list.
    pub fn meaning(&self) -> Option<Meaning> {
        if self.is_absorbed {
            return None;
        }
        if self.is_given_up {
            return self.core.clone();
        }
        let parts = self.people.iter().chain(&self.core).chain(&self.demands);
        let parts: Vec<Meaning> = parts.cloned().collect();
        (!parts.is_empty()).then(|| Meaning::all(&parts))
    }
}

impl<'a> Reader<'a> {
    /// What `member` says by itself with these of its `items`, but for its time and the lists that
    /// hang on it.
    pub(super) fn member(self, member: &'a Member, items: &[usize]) -> Reading<'a> {
        let mut reading = Reading {
            member,
            people: Vec::new(),
            core: None,
            demands: Vec::new(),
            head: None,
            is_given_up: false,
            is_absorbed: false,
        };
        let left_out = self.name(&mut reading, items);

        // A site makes a general name specific, so it comes before all that is left out.
        for modifier in &member.modifiers {
            if let Modifier::Site(position) = *modifier {
                self.place(&mut reading, position);
            }
        }
        for (obstacle, restriction) in left_out {
            reading.restrict(obstacle, restriction);
        }

        for modifier in &member.modifiers {
            match modifier {
                Modifier::Aside(phrases) => self.aside(&mut reading, phrases.clone()),
                Modifier::Postmodifier(phrases) => self.postmodifier(&mut reading, phrases.clone()),
                _ => {}
            }
        }
        reading
    }

    fn place(self, reading: &mut Reading<'a>, position: usize) {
        let PhraseKind::Site(involvement) = &self.phrases[position].kind else {
            return;
        };
        let obstacle = self.obstacle(position, "it is not clear what this is the site of");
        reading.change_core(|core| {
            let at_sites = |formula: DraftFormula, _| formula.at(&involvement.sites);
            let placed = core.clone().under_exact(at_sites, &obstacle, core.clone());
            let placed = placed.using([position]);
            match involvement.presence {
                Presence::Present => placed,
                Presence::Absent => core.without(&placed, &obstacle, self.background),
            }
        });
    }

    fn aside(self, reading: &mut Reading<'a>, phrases: Range<usize>) {
        let inside = &self.phrases[phrases.clone()];
        let class = reading.sense().map(|sense| sense.class);
        // Nothing is lost with the brackets of `heart attack (myocardial infarction)`.
        if let [only] = inside
            && only.sense().is_some_and(|sense| Some(sense.class) == class)
        {
            reading.change_core(|core| core.using(phrases));
        } else if inside[0].is(Cue::Or) {
            let obstacle = self.unread(phrases, NOT_UNDERSTOOD);
            reading.change_core(|core| core.extended(obstacle));
        } else {
            self.leave_out(reading, phrases, Restriction::OfDegree);
        }
    }

    fn postmodifier(self, reading: &mut Reading<'a>, phrases: Range<usize>) {
        let first = &self.phrases[phrases.start];
        let mut items = reading.member.items.iter();
        // `aged under 40 at diagnosis` is no age at screening.
        if first.is(Cue::Preposition)
            && items
                .next_back()
                .is_some_and(|&own| self.is_stated_age(own))
        {
            reading.give_up(self.unread(phrases, "this may make it the age at another time"));
        } else if matches!(first.cue(), Some(Cue::Of | Cue::To | Cue::Preposition)) {
            self.leave_out(reading, phrases, Restriction::OfKind);
        } else {
            self.leave_out(reading, phrases, Restriction::OfDegree);
        }
    }

    /// As opposed to the age that `adult` is taken for.
    pub(super) fn is_stated_age(self, position: usize) -> bool {
        self.phrases[position].is_age() && self.phrases[position].note.is_none()
    }

    /// A time among the `phrases` may be that of the name, which then need not hold now.
    fn leave_out(self, reading: &mut Reading<'a>, phrases: Range<usize>, restriction: Restriction) {
        match self.time_among(phrases.clone()) {
            Some(obstacle) if !reading.is_only_people() => reading.give_up(obstacle),
            _ => reading.restrict(self.unread(phrases, NOT_UNDERSTOOD), restriction),
        }
    }

    /// The first that looks away from screening. In `allergy to a previous dose`, the past is only
    /// that of the dose.
    pub(super) fn time_among(self, mut phrases: Range<usize>) -> Option<Declined> {
        let time = phrases.find(|&own| {
            let is_before_name = self.phrases.get(own + 1).is_some_and(Phrase::is_nominal);
            let is_adjective = self.phrases[own].time() == Some(TimeFrame::EVER) && is_before_name;
            self.phrases[own].looks_away() && !is_adjective
        })?;
        Some(match self.phrases[time].time() {
            Some(frame) if frame != TimeFrame::Recently => self.obstacle(time, OPEN_TIME),
            _ => self.obstacle(time, NO_WINDOW),
        })
    }

    pub(super) fn unread(self, phrases: Range<usize>, reason: &str) -> Declined {
        let first = &self.phrases[phrases.start].span;
        let last = &self.phrases[phrases.end - 1].span;
        Declined {
            span: Some(first.start..last.end.max(first.end)),
            reason: reason.into(),
        }
    }
}
