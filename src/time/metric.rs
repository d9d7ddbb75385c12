//! The metric operators of queries, computed on whole intervals.

use super::{Interval, Intervals, Time};

impl Time {
    fn mirrored(self) -> Time {
        self.finite().map_or(if self == Time::INF { Time::NEG_INF } else { Time::INF }, |point| Time::new(-point))
    }

    /// An infinite `offset` wins, so the two must not be opposite infinities.
    fn moved(self, offset: Time) -> Time {
        offset.finite().map_or(offset, |steps| self.plus(steps))
    }
}

impl Interval {
    pub fn mirrored(self) -> Interval {
        Interval { start: self.end.mirrored(), end: self.start.mirrored() }
    }

    /// Every sum of one of its points and one of `offsets`.
    pub fn spread(self, offsets: Interval) -> Interval {
        Interval { start: self.start.moved(offsets.start), end: self.end.moved(offsets.end) }
    }
}

impl Intervals {
    fn mirrored(&self) -> Intervals {
        self.iter().rev().map(Interval::mirrored).collect()
    }

    /// The times i such that i + k is in the set for some k in `window`.
    pub fn sometime_within(&self, window: Interval) -> Intervals {
        self.iter().map(|interval| interval.spread(window.mirrored())).collect()
    }

    /// The times i such that i + k is in the set for every k in `window`.
    pub fn always_within(&self, window: Interval) -> Intervals {
        self.complement().sometime_within(window).complement()
    }

    /// The times i such that, for some k in `window`, `goal` has i + k and this set has i, …, i + k − 1.
    pub fn until(&self, window: Interval, goal: &Intervals) -> Intervals {
        let mut found: Vec<Interval> = goal.iter().filter(|_| window.contains(Time::ZERO)).collect();
        if let Some(later) = Interval::new(window.start.max(Time::new(1)), window.end) {
            for run in self.iter() {
                let reached = goal.intersection(&run.spread(Interval::point(Time::new(1))).into());
                found.extend(reached.sometime_within(later).intersection(&run.into()).iter());
            }
        }
        found.into_iter().collect()
    }

    /// The mirror image of [`Intervals::until`].
    pub fn since(&self, window: Interval, origin: &Intervals) -> Intervals {
        self.mirrored().until(window, &origin.mirrored()).mirrored()
    }

    /// The point of the set that is closest to `at`; the earlier of two.
    pub fn nearest(&self, at: Time) -> Option<Time> {
        let distance = |point: &Time| point.finite().zip(at.finite()).map(|(point, at)| point.abs_diff(at));
        self.iter().map(|interval| at.clamp(interval.start, interval.end)).min_by_key(distance)
    }
}
