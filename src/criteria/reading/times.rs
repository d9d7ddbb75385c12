//! Which members of a list each phrase of time covers.
//!
//! An *opening* time stands before a member, and holds until the next such phrase. A *closing* time
//! stands after one, and reaches back to the last phrase of either kind.
//!
//! ```text
//! history of stroke or angina within 6 months, or history of cancer
//! opening ──────────────────────────────────▶     opening ───────▶
//!            ◀─────────────── closing
//! ```

use super::reach::differ;
use super::{OPEN_TIME, Reader, Reading};
use crate::criteria::cues::Cue;
use crate::criteria::grammar::Conjunction;

/// The positions of the phrases of time that cover one member.
pub type Times = Vec<usize>;

impl<'a> Reader<'a> {
    /// The times of each of `readings`, which stand under the `inherited` ones. Those whose time is
    /// open are given up.
    pub(super) fn hand_out_times(
        self,
        readings: &mut [Reading<'a>],
        inherited: &[usize],
    ) -> Vec<Times> {
        let mut times: Vec<Times> = Vec::new();
        let mut carried = inherited.to_vec();
        // In `history of A, current B, C`, either time may be that of the last.
        let mut rival = None;
        // The first member that a closing time would reach.
        let mut start = 0;

        for position in 0..readings.len() {
            let reading = &mut readings[position];
            let member = reading.member;
            let opening = self.times_among(member.opening.iter().copied());
            let earlier = self.looking_away(&carried);

            if !opening.is_empty() {
                let own = self.looking_away(&opening);
                rival = match (earlier, own) {
                    (Some(_), None) => Some(opening[0]),
                    _ => None,
                };
                if own.or(earlier).is_some() {
                    start = position;
                }
                carried = opening;
            } else if reading.is_only_people() {
                times.push(self.times_among(member.closing()));
                continue;
            } else if let Some(time) = rival {
                reading.give_up(self.obstacle(time, OPEN_TIME));
            } else if let Some(time) = earlier
                && reading.is_value()
            {
                reading.give_up(self.obstacle(time, OPEN_TIME));
            }
            let mut verbs = member.opening.iter();
            if verbs.any(|&own| self.phrases[own].is(Cue::Receiving)) {
                start = position;
            }

            let closing = self.times_among(member.closing());
            times.push([&carried[..], &closing].concat());
            if let Some(time) = self.looking_away(&closing) {
                for earlier in self.reached(&mut readings[start..], position - start, time) {
                    times[start + earlier].extend(&closing);
                }
                start = position + 1;
            }
        }
        times
    }

    /// Those of `readings` that the closing `time` of the one at `source` surely covers as well.
    fn reached(self, readings: &mut [Reading<'a>], source: usize, time: usize) -> Vec<usize> {
        let (earlier, rest) = readings.split_at_mut(source);
        let joint = rest[0].member.joint;
        // In `A and B within a year` and `A, B within a year, C`, it may be that of B alone.
        let ends_list =
            joint.is(Conjunction::Or) || joint.is(Conjunction::And) && earlier.len() > 1;
        let is_mid_list = rest
            .get(1)
            .is_some_and(|next| next.member.is_bare() && !next.is_only_people());

        let mut reached = Vec::new();
        for (position, reading) in earlier.iter_mut().enumerate() {
            if reading.is_only_people() {
                continue;
            }
            if ends_list && !is_mid_list && !differ(&rest[0], reading) {
                reached.push(position);
            } else {
                reading.give_up(self.obstacle(time, OPEN_TIME));
            }
        }
        reached
    }

    fn times_among(self, positions: impl Iterator<Item = usize>) -> Times {
        let is_time =
            |&own: &usize| self.phrases[own].time().is_some() || self.phrases[own].looks_away();
        positions.filter(is_time).collect()
    }

    pub(super) fn looking_away(self, times: &[usize]) -> Option<usize> {
        times
            .iter()
            .copied()
            .find(|&own| self.phrases[own].looks_away())
    }
}
