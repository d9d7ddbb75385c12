//! The meaning of one list, with the lists that hang on its members.

use super::joints::meanings;
use super::members::Restriction;
use super::operators::Polarity;
use super::times::Times;
use super::{NAMES_NOTHING, OPEN_NEGATION, OPEN_TIME, Reader, Reading};
use crate::criteria::Declined;
use crate::criteria::cues::Cue;
use crate::criteria::grammar::{Conjunction, List, Modifier};
use crate::criteria::meaning::{Meaning, Side};
use crate::criteria::phrases::{Phrase, PhraseKind};
use crate::criteria::quantities::TimeFrame;
use crate::criteria::vocabulary::{Breadth, Category};

impl<'a> Reader<'a> {
    /// `inherited` are the positions of the times that it stands under.
    pub(super) fn list(self, list: &'a List, inherited: &[usize]) -> Result<Meaning, Declined> {
        let mut readings = self.readings(list, inherited)?;
        readings.retain(|reading| reading.meaning().is_some());
        if readings.is_empty() {
            return Ok(Meaning::unknown(Declined::whole(NAMES_NOTHING)));
        }
        let Some(negation) = list.negation else {
            return Ok(self.joined(&readings));
        };

        let mut later = readings[1..].iter();
        if later.any(|reading| may_escape_negation(reading, &readings)) {
            return Err(self.obstacle(negation, OPEN_NEGATION));
        }
        Ok(Meaning::any(&meanings(&readings))
            .negated()
            .using([negation]))
    }

    /// The members of `list`, each complete but for the negation of the list.
    pub(super) fn readings(
        self,
        list: &'a List,
        inherited: &[usize],
    ) -> Result<Vec<Reading<'a>>, Declined> {
        let members = list.members.iter();
        let mut readings: Vec<Reading<'a>> =
            members.map(|own| self.member(own, &own.items)).collect();
        self.weigh_reach(&mut readings);
        self.make_exceptions(&mut readings)?;

        let polarity = match list.negation {
            Some(_) => Polarity::Denied,
            None => Polarity::Affirmed,
        };
        let times = self.hand_out_times(&mut readings, inherited);
        for (reading, times) in readings.iter_mut().zip(times) {
            self.date(reading, &times, polarity);
            for modifier in &reading.member.modifiers {
                match modifier {
                    Modifier::With(inner) if self.but_not(reading, inner).is_none() => {
                        self.add_demand(reading, inner, &times)?;
                    }
                    Modifier::Including(inner) => self.add_examples(reading, inner, &times)?,
                    _ => {}
                }
            }
        }
        Ok(readings)
    }

    /// For the `list` after `with`. `times` are those of `reading`.
    fn add_demand(
        self,
        reading: &mut Reading<'a>,
        list: &'a List,
        times: &[usize],
    ) -> Result<(), Declined> {
        if self.is_about_people(reading.member) {
            reading.demands.push(self.list(list, &[])?);
            return Ok(());
        }

        let first = &list.members[0];
        let head = first.items.last().map(|&last| &self.phrases[last]);
        let is_like = head
            .is_none_or(|head| !head.is_value() && head.category() != Some(Category::Treatment));
        let mut inherited = Times::new();
        if first.opening.is_empty() && is_like {
            // In `pneumonia with sepsis within a year`, the time may be that of both.
            if let Some(obstacle) = self.closing_time(list)
                && self.looking_away(times).is_none()
            {
                reading.give_up(obstacle);
            }
            let is_past =
                |&own: &usize| matches!(self.phrases[own].time(), Some(TimeFrame::Sometime(_)));
            inherited = times.iter().copied().filter(is_past).collect();
        }

        let mut demand = self.list(list, &inherited)?;
        if !inherited.is_empty() {
            demand = demand.noting("the time is taken to cover what follows “with” too");
        }
        if list.members.len() > 1 {
            demand = demand.noting("“with” is taken to cover the whole list after it");
        }
        // `infection with` and `disease with` go on to say which.
        if let Err(obstacle) = demand.side(Side::Upper) {
            reading.restrict(obstacle.clone(), Restriction::OfKind);
        }
        reading.demands.push(demand);
        Ok(())
    }

    fn closing_time(self, list: &List) -> Option<Declined> {
        let last = list.members.last()?;
        last.modifiers.iter().find_map(|modifier| match modifier {
            Modifier::Closing(own) if self.phrases[*own].looks_away() => {
                Some(self.obstacle(*own, OPEN_TIME))
            }
            Modifier::Postmodifier(phrases) => self.time_among(phrases.clone()),
            _ => None,
        })
    }

    /// Examples are taken at their word: one that is not understood adds nothing to the name, and one
    /// that the ontology has elsewhere is an alternative.
    fn add_examples(
        self,
        reading: &mut Reading<'a>,
        list: &'a List,
        times: &[usize],
    ) -> Result<(), Declined> {
        let member = reading.member;
        let Some(&head) = member.items.last() else {
            return Ok(());
        };
        // What made a known name doubtful holds of its examples too.
        let is_generic = reading
            .sense()
            .is_some_and(|own| own.breadth == Breadth::Generic);
        if reading.is_only_people() || reading.is_given_up && reading.head.is_some() && !is_generic
        {
            return Ok(());
        }
        if is_generic {
            reading.give_up(self.obstacle(head, "this is too general to stand for its examples"));
        }
        let restricts =
            |own: &Phrase| own.is(Cue::Qualifier) || matches!(own.kind, PhraseKind::Count(_));
        let mut words = member.opening.iter().chain(&member.items);
        let qualifier = words.find(|&&own| restricts(&self.phrases[own]));

        let mut choices = Vec::from_iter(reading.core.clone());
        for mut example in self.readings(list, times)? {
            if let Some(&qualifier) = qualifier {
                let obstacle = self.obstacle(qualifier, "this may be said of the examples too");
                example.restrict(obstacle, Restriction::OfDegree);
            }
            let is_kind = match (reading.sense(), example.sense()) {
                (Some(whole), Some(part)) => {
                    self.background.taxonomy.subsumes(whole.class, part.class)
                }
                _ => false,
            };
            let has_own_time = example.member.closing().next().is_some();
            match example.meaning() {
                Some(_) if is_kind && !reading.is_given_up && !has_own_time => {
                    choices[0] = choices[0]
                        .clone()
                        .using(example.member.items.last().copied());
                }
                Some(meaning) if !meaning.is_unknown() => choices.push(meaning),
                _ => {}
            }
        }

        // In `lung disease such as asthma within a year`, the time may be that of the first name.
        if let Some(obstacle) = self.closing_time(list) {
            choices[0] = Meaning::unknown(obstacle);
        }
        reading.core = Some(Meaning::any(&choices));
        Ok(())
    }
}

/// `no A and B` may deny B or demand it, and so may `no A, history of B` and `no A, age > 18`.
fn may_escape_negation(reading: &Reading<'_>, list: &[Reading<'_>]) -> bool {
    let first = &list[0];
    let is_unlike = reading.is_only_people() != first.is_only_people()
        || reading.is_value() && !reading.member.joint.is(Conjunction::Or);
    let stands_apart = !reading.member.opening.is_empty() || list.len() == 2;
    is_unlike || stands_apart && !reading.member.joint.is(Conjunction::Or)
}
