//! Sets of time points, kept as maximal intervals so that a gap costs nothing.

use smallvec::SmallVec;

/// An integer time point, or one of the two infinities.
///
/// Input is limited to 64 bits and arithmetic has 128, so no sum of bounds can wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(i128);

impl Time {
    pub const NEG_INF: Time = Time(i128::MIN);
    pub const INF: Time = Time(i128::MAX);
    pub const ZERO: Time = Time(0);

    pub fn new(point: impl Into<i128>) -> Time {
        Time(point.into())
    }

    pub fn finite(self) -> Option<i128> {
        (self != Time::NEG_INF && self != Time::INF).then_some(self.0)
    }

    /// How many steps lie between the two; the most there can be if one is infinite.
    pub fn distance(self, other: Time) -> u128 {
        match (self.finite(), other.finite()) {
            (Some(own), Some(theirs)) => own.abs_diff(theirs),
            _ => u128::MAX,
        }
    }

    /// Moves a finite point; the infinities stay where they are.
    pub fn plus(self, steps: i128) -> Time {
        self.finite().map_or(self, |point| Time(point + steps))
    }
}

/// The time points from `start` to `end`, both included. It is never empty.
///
/// An infinite end means that there is no bound on that side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interval {
    pub start: Time,
    pub end: Time,
}

impl Interval {
    pub const ALWAYS: Interval = Interval {
        start: Time::NEG_INF,
        end: Time::INF,
    };

    /// None if no time point lies between the two.
    pub fn new(start: Time, end: Time) -> Option<Interval> {
        (start <= end && start != Time::INF && end != Time::NEG_INF)
            .then_some(Interval { start, end })
    }

    pub fn point(at: Time) -> Interval {
        Interval { start: at, end: at }
    }

    pub fn contains(self, at: Time) -> bool {
        self.start <= at && at <= self.end
    }

    /// Some time point inside the interval.
    pub fn witness(self) -> Time {
        let finite_end = self.start.finite().or(self.end.finite());
        finite_end.map_or(Time::ZERO, Time)
    }

    /// The points that are in both, if there are any.
    #[inline]
    fn overlap(self, other: Interval) -> Option<Interval> {
        Interval::new(self.start.max(other.start), self.end.min(other.end))
    }
}

/// A set of time points: sorted intervals that neither overlap nor touch.
///
/// So each set has one form, and `==` compares sets: collecting `4..5`, `1..3` and `9..` gives
/// `1..5, 9..`. A set of one interval, as most are, needs no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Intervals(SmallVec<[Interval; 1]>);

impl Intervals {
    #[inline]
    pub fn always() -> Intervals {
        Interval::ALWAYS.into()
    }

    pub fn point(at: Time) -> Intervals {
        Interval::point(at).into()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn is_always(&self) -> bool {
        self.0.first() == Some(&Interval::ALWAYS)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Interval> + ExactSizeIterator + '_ {
        self.0.iter().copied()
    }

    /// The smallest interval that holds the whole set.
    #[inline]
    pub fn hull(&self) -> Option<Interval> {
        Some(Interval {
            start: self.0.first()?.start,
            end: self.0.last()?.end,
        })
    }

    pub fn contains(&self, at: Time) -> bool {
        self.covers(Interval::point(at))
    }

    /// Whether every point of `interval` is in the set.
    pub fn covers(&self, interval: Interval) -> bool {
        let index = self.0.partition_point(|own| own.end < interval.end);
        self.0
            .get(index)
            .is_some_and(|own| own.start <= interval.start)
    }

    /// The point of the set that is closest to `at`; the earlier of two.
    pub fn nearest(&self, at: Time) -> Option<Time> {
        let next = self.0.partition_point(|own| own.end < at);
        let neighbours = self.0[next.saturating_sub(1)..].iter().take(2);
        neighbours
            .map(|interval| at.clamp(interval.start, interval.end))
            .min_by_key(|&point| point.distance(at))
    }

    /// The point that is closest to `window`, in which the set must have none.
    pub fn nearest_outside(&self, window: Interval) -> Option<Time> {
        let beside = |edge: Time| {
            let point = self.nearest(Time(edge.finite()?))?;
            Some((point.distance(edge), point))
        };
        let candidates = [window.start, window.end].into_iter().filter_map(beside);
        candidates.min().map(|(_, point)| point)
    }

    /// The ends of its intervals that are time points, in order.
    pub fn finite_ends(&self) -> impl Iterator<Item = Time> + '_ {
        let ends = self.iter().flat_map(|own| [own.start, own.end]);
        ends.filter(|end| end.finite().is_some())
    }

    /// Whether `other` is a subset.
    pub fn includes(&self, other: &Intervals) -> bool {
        other.iter().all(|interval| self.covers(interval))
    }

    pub fn union(&self, other: &Intervals) -> Intervals {
        self.iter().chain(other.iter()).collect()
    }

    pub fn intersection(&self, other: &Intervals) -> Intervals {
        if let [own] = self.0[..]
            && let [theirs] = other.0[..]
        {
            return own
                .overlap(theirs)
                .map_or_else(Intervals::default, Intervals::from);
        }

        if self.0.len() <= other.0.len() {
            other.restricted_to(self)
        } else {
            self.restricted_to(other)
        }
    }

    /// The intersection, by one binary search here for each interval of `shorter`.
    fn restricted_to(&self, shorter: &Intervals) -> Intervals {
        let mut overlaps = SmallVec::new();
        for interval in shorter.iter() {
            let first = self.0.partition_point(|own| own.end < interval.start);
            overlaps.extend(
                self.0[first..]
                    .iter()
                    .map_while(|own| own.overlap(interval)),
            );
        }
        Intervals(overlaps)
    }

    pub fn complement(&self) -> Intervals {
        let mut gaps = SmallVec::new();
        let mut gap_start = Time::NEG_INF;
        for interval in self.iter() {
            if let Some(gap) = Interval::new(gap_start, interval.start.plus(-1)) {
                gaps.push(gap);
            }
            gap_start = interval.end.plus(1);
        }
        if let Some(gap) = Interval::new(gap_start, Time::INF) {
            gaps.push(gap);
        }
        Intervals(gaps)
    }

    /// Whether the hulls overlap, which is quicker to tell than whether the sets do.
    #[inline]
    pub fn may_meet(&self, other: &Intervals) -> bool {
        match (self.hull(), other.hull()) {
            (Some(own), Some(theirs)) => own.start <= theirs.end && theirs.start <= own.end,
            _ => false,
        }
    }

    pub fn difference(&self, other: &Intervals) -> Intervals {
        self.intersection(&other.complement())
    }

    /// Cuts time into segments on which every one of `sets` is constant: each finite
    /// endpoint alone, and the gaps between them. `3..6` gives `..2`, `3`, `4..5`, `6` and `7..`.
    pub fn segments<'a>(sets: impl IntoIterator<Item = &'a Intervals>) -> Vec<Interval> {
        let mut points: Vec<Time> = sets.into_iter().flat_map(Intervals::finite_ends).collect();
        points.sort_unstable();
        points.dedup();

        let mut segments = Vec::new();
        let mut gap_start = Time::NEG_INF;
        for point in points {
            if let Some(gap) = Interval::new(gap_start, point.plus(-1)) {
                segments.push(gap);
            }
            segments.push(Interval::point(point));
            gap_start = point.plus(1);
        }
        if let Some(gap) = Interval::new(gap_start, Time::INF) {
            segments.push(gap);
        }
        segments
    }
}

impl From<Interval> for Intervals {
    fn from(interval: Interval) -> Intervals {
        Intervals(SmallVec::from_buf([interval]))
    }
}

impl FromIterator<Interval> for Intervals {
    fn from_iter<I: IntoIterator<Item = Interval>>(intervals: I) -> Intervals {
        let mut all: SmallVec<[Interval; 1]> = intervals.into_iter().collect();
        // The stable sort merges runs that are already in order, as those of a union are.
        all.sort();
        all.dedup_by(|next, kept| {
            let joins = next.start <= kept.end.plus(1);
            if joins {
                kept.end = kept.end.max(next.end);
            }
            joins
        });
        Intervals(all)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{arbitrary_intervals, seeded};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn set_operations_agree_point_by_point(
            a in arbitrary_intervals(),
            b in arbitrary_intervals(),
        ) {
            for at in (-5..25).map(Time::new) {
                let in_a = a.iter().any(|interval| interval.contains(at));
                let in_b = b.iter().any(|interval| interval.contains(at));
                prop_assert_eq!(a.contains(at), in_a);
                prop_assert_eq!(a.union(&b).contains(at), in_a || in_b);
                prop_assert_eq!(a.intersection(&b).contains(at), in_a && in_b);
                prop_assert_eq!(a.difference(&b).contains(at), in_a && !in_b);
            }
            prop_assert_eq!(a.complement().complement(), a.clone());
            prop_assert_eq!(a.includes(&b), b.difference(&a).is_empty());
        }
    }

    #[test]
    fn touching_intervals_merge_even_at_the_ends_of_the_integer_range() {
        let top = Time::new(i64::MAX);
        let joined = Intervals::point(top).union(&Intervals::point(top.plus(-1)));
        assert_eq!(joined.iter().len(), 1);
        assert!(joined.complement().contains(top.plus(1)));
        assert!(!joined.contains(Time::new(i64::MIN)));
    }
}
