//! Which members an exception belongs to. In `cancer or diabetes, other than melanoma`, the
//! ontology tells that it is the first.

use super::{Reader, Reading};
use crate::criteria::Declined;
use crate::criteria::cues::Cue;
use crate::criteria::grammar::{Exception, List, Modifier};
use crate::criteria::vocabulary::Breadth;

/// Thing, findings and diseases are above nearly everything.
const LEAST_DEPTH: usize = 3;

const UNFIT: &str = "only a class, with no time or exception of its own, can be an exception";

impl<'a> Reader<'a> {
    /// Works each exception into the cores that it belongs to.
    pub(super) fn make_exceptions(self, readings: &mut [Reading<'a>]) -> Result<(), Declined> {
        for position in 0..readings.len() {
            let member = readings[position].member;
            for modifier in &member.modifiers {
                match modifier {
                    Modifier::Except(exception) => {
                        self.except(&mut readings[..=position], exception)?;
                    }
                    Modifier::With(list)
                        if let Some(negation) = self.but_not(&readings[position], list) =>
                    {
                        for excepted in self.readings(list, &[])? {
                            self.subtract(&mut readings[position], &excepted, negation);
                        }
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// The negation of `list`, if it is that of `A but not B`, where each B is a kind of the A.
    pub(super) fn but_not(self, reading: &Reading<'a>, list: &List) -> Option<usize> {
        let negation = list.negation?;
        let whole = reading.sense()?.class;
        let are_kinds = list.members.iter().all(|member| {
            let head = member
                .items
                .last()
                .and_then(|&last| self.phrases[last].sense());
            head.is_some_and(|head| self.background.taxonomy.subsumes(whole, head.class))
                && member.opening.is_empty()
                && member.closing().next().is_none()
        });
        (self.phrases[negation - 1].is(Cue::But) && are_kinds).then_some(negation)
    }

    /// The last of `readings` is the one that `exception` follows.
    fn except(
        self,
        readings: &mut [Reading<'a>],
        exception: &'a Exception,
    ) -> Result<(), Declined> {
        let last = readings.len() - 1;
        let excepted = self.readings(&exception.list, &[])?;
        for (place, excepted) in excepted.iter().enumerate() {
            let can_hold = |whole: &Reading<'_>| match (whole.sense(), excepted.sense()) {
                (Some(whole), Some(part)) => {
                    self.background.taxonomy.subsumes(whole.class, part.class)
                        || self.background.cuts_into(part.class, whole.class)
                }
                _ => false,
            };
            let mut owners: Vec<usize> =
                (0..=last).filter(|&own| can_hold(&readings[own])).collect();

            if owners.is_empty() {
                // In `A except B or C`, the last might be the next member of the outer list.
                let is_sure = place == 0
                    || exception.is_in_brackets
                    || self.are_kin(&readings[last], excepted);
                if !is_sure && excepted.head.is_some() {
                    let reason = "it is not clear how far this exception reaches";
                    return Err(self.obstacle(exception.cue, reason));
                }
                owners.push(last);
                // A name as wide as `cancer` is the one that wants an exception.
                let is_wide = readings[last]
                    .sense()
                    .is_some_and(|own| own.breadth != Breadth::Specific);
                if excepted.head.is_none() && !is_wide {
                    owners.extend(0..last);
                }
            }
            for owner in owners {
                self.subtract(&mut readings[owner], excepted, exception.cue);
            }
        }
        Ok(())
    }

    /// Whether one class well below the top is above both, as neoplasm is above a cancer and a
    /// carcinoma in situ.
    fn are_kin(self, one: &Reading<'a>, other: &Reading<'a>) -> bool {
        let (Some(one), Some(other)) = (one.sense(), other.sense()) else {
            return false;
        };
        let taxonomy = self.background.taxonomy;
        taxonomy.ancestors(one.class).into_iter().any(|above| {
            taxonomy.ancestors(above).len() >= LEAST_DEPTH && taxonomy.subsumes(above, other.class)
        })
    }

    fn subtract(self, reading: &mut Reading<'a>, excepted: &Reading<'a>, cue: usize) {
        let Some(meaning) = excepted.meaning() else {
            return;
        };
        let meaning = meaning.using([cue]);
        if reading.is_only_people() {
            reading.demands.push(meaning.negated());
        } else {
            let obstacle = self.obstacle(cue, UNFIT);
            reading.change_core(|core| core.without(&meaning, &obstacle, self.background));
        }
    }
}
