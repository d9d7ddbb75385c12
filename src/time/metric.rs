//! The metric operators of queries, computed on whole intervals.
//!
//! Their meaning point by point is in "Finding New Diamonds", figure 2.

use std::cmp::Ordering;

use super::{Interval, Intervals, Time};

impl Time {
    fn mirrored(self) -> Time {
        match self.finite() {
            Some(point) => Time::new(-point),
            None if self == Time::INF => Time::NEG_INF,
            None => Time::INF,
        }
    }

    /// An infinite `offset` wins, so the two must not be opposite infinities.
    fn moved(self, offset: Time) -> Time {
        offset.finite().map_or(offset, |steps| self.plus(steps))
    }
}

impl Interval {
    /// Reflected at 0: `2..5` becomes `-5..-2`.
    pub fn mirrored(self) -> Interval {
        Interval {
            start: self.end.mirrored(),
            end: self.start.mirrored(),
        }
    }

    /// Every sum of one of its points and one of `offsets`.
    pub fn spread(self, offsets: Interval) -> Interval {
        Interval {
            start: self.start.moved(offsets.start),
            end: self.end.moved(offsets.end),
        }
    }
}

impl Intervals {
    fn mirrored(&self) -> Intervals {
        self.iter().rev().map(Interval::mirrored).collect()
    }

    /// The times i such that i + k is in the set for some k in `window`.
    pub fn sometime_within(&self, window: Interval) -> Intervals {
        self.iter()
            .map(|interval| interval.spread(window.mirrored()))
            .collect()
    }

    /// The times i such that i + k is in the set for every k in `window`.
    pub fn always_within(&self, window: Interval) -> Intervals {
        self.complement().sometime_within(window).complement()
    }

    /// The times i such that, for some k in `window`, `goal` has i + k and this set has all of
    /// i, …, i + k − 1.
    pub fn until(&self, window: Interval, goal: &Intervals) -> Intervals {
        let one = Time::new(1);
        let mut found: Vec<Interval> = Vec::new();

        // For k = 0, nothing has to hold meanwhile.
        if window.contains(Time::ZERO) {
            found.extend(goal.iter());
        }

        // For k > 0, the way lies within one run, and the goal at most one step past its end.
        if let Some(later) = Interval::new(window.start.max(one), window.end) {
            for run in self.iter() {
                let reachable = run.spread(Interval::point(one));
                let reached = goal.intersection(&reachable.into());
                let starts = reached.sometime_within(later).intersection(&run.into());
                found.extend(starts.iter());
            }
        }
        found.into_iter().collect()
    }

    /// The mirror image of [`Intervals::until`].
    pub fn since(&self, window: Interval, origin: &Intervals) -> Intervals {
        self.mirrored().until(window, &origin.mirrored()).mirrored()
    }

    /// The earliest point alone. A set that reaches back for ever has none.
    pub fn first(&self) -> Intervals {
        match self.hull() {
            Some(hull) if hull.start != Time::NEG_INF => Intervals::point(hull.start),
            _ => Intervals::default(),
        }
    }

    /// How many points the set has in `period`; None if infinitely many.
    pub fn count_in(&self, period: Interval) -> Option<i128> {
        let inside = self.intersection(&period.into());
        let length = |run: Interval| Some(run.end.finite()? - run.start.finite()? + 1);
        inside.iter().map(length).sum()
    }

    /// The times i such that i + k is in the set for `wanted` or more k in `window`.
    pub fn at_least_within(&self, wanted: u64, window: Interval) -> Intervals {
        let wanted = i128::from(wanted);
        // From i − 1 to i, a point may enter the window at its end and one leave at its start.
        let passing = |offset: Time| match offset.finite() {
            Some(_) => self.sometime_within(Interval::point(offset)),
            None => Intervals::default(),
        };
        let entering = passing(window.end);
        let leaving = passing(window.start.plus(-1));

        // So on each segment the count is a line. It is known at `anchor`, in or just before that.
        let segments = Intervals::segments([&entering, &leaving]);
        let mut anchor = segments[0].end.finite().unwrap_or_default();
        let around_anchor = Interval::point(Time::new(anchor)).spread(window);
        let Some(mut count) = self.count_in(around_anchor) else {
            return Intervals::always();
        };

        let mut found = Vec::new();
        for segment in segments {
            let at = segment.witness();
            let slope = i128::from(entering.contains(at)) - i128::from(leaving.contains(at));
            let crossing = Time::new(anchor + slope * (wanted - count));
            let enough = match slope.cmp(&0) {
                Ordering::Greater => Interval::new(segment.start.max(crossing), segment.end),
                Ordering::Less => Interval::new(segment.start, segment.end.min(crossing)),
                Ordering::Equal => (count >= wanted).then_some(segment),
            };
            found.extend(enough);

            if let Some(end) = segment.end.finite() {
                count += slope * (end - anchor);
                anchor = end;
            }
        }
        found.into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{arbitrary_intervals, seeded};

    /// No set changes beyond this, so it stands for an infinite bound.
    const FAR: i64 = 70;

    fn bound(offset: i64) -> Time {
        match offset {
            FAR => Time::INF,
            _ if offset == -FAR => Time::NEG_INF,
            _ => Time::new(offset),
        }
    }

    fn window(from: i64, to: i64) -> Interval {
        Interval {
            start: bound(from),
            end: bound(to),
        }
    }

    /// The two bounds of a window. It is open to the past only if `lowest` is negative.
    fn bounds(lowest: i64) -> impl Strategy<Value = (i64, i64)> {
        (lowest..6, 0..6i64, 0..6).prop_map(move |(from, length, shape)| {
            let start = if shape < 2 && lowest < 0 { -FAR } else { from };
            let end = if shape % 4 == 0 { FAR } else { from + length };
            (start, end)
        })
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn sometime_and_always_agree_with_their_definitions(
            times in arbitrary_intervals(),
            (from, to) in bounds(-8),
        ) {
            let sometime = times.sometime_within(window(from, to));
            let always = times.always_within(window(from, to));
            for now in -15..35 {
                let holds = |offset: i64| times.contains(Time::new(now + offset));
                prop_assert_eq!(sometime.contains(Time::new(now)), (from..=to).any(holds));
                prop_assert_eq!(always.contains(Time::new(now)), (from..=to).all(holds));
            }
        }

        #[test]
        fn at_least_agrees_with_counting(
            times in arbitrary_intervals(),
            (from, to) in bounds(-8),
            wanted in 1..9u64,
        ) {
            let found = times.at_least_within(wanted, window(from, to));
            for now in -15..35 {
                let holds = |offset: &i64| times.contains(Time::new(now + offset));
                let count = (from..=to).filter(holds).count() as u64;
                prop_assert_eq!(found.contains(Time::new(now)), count >= wanted);
            }
        }

        #[test]
        fn until_and_since_agree_with_their_definitions(
            meanwhile in arbitrary_intervals(),
            goal in arbitrary_intervals(),
            (from, to) in bounds(0),
        ) {
            let until = meanwhile.until(window(from, to), &goal);
            let since = meanwhile.since(window(from, to), &goal);
            for (found, direction) in [(until, 1), (since, -1)] {
                for now in -15..35 {
                    let after = |steps: i64| Time::new(now + direction * steps);
                    let expected = (from..=to).any(|steps| {
                        goal.contains(after(steps))
                            && (0..steps).all(|step| meanwhile.contains(after(step)))
                    });
                    prop_assert_eq!(found.contains(Time::new(now)), expected);
                }
            }
        }
    }

    #[test]
    fn counting_does_not_go_point_by_point() {
        let huge = 1_000_000_000_000_000;
        let times = Intervals::from(window(0, huge));
        let found = times.at_least_within(huge as u64, window(-2 * huge, 0));
        assert_eq!(found, window(huge - 1, 2 * huge + 1).into());
    }

    #[test]
    fn until_is_clipped_where_its_left_side_ends() {
        let found = Intervals::from(window(0, 5)).until(window(2, 4), &window(3, 20).into());
        assert_eq!(found, window(0, 4).into());
    }
}
