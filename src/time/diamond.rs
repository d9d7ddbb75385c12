//! The operators that may stand on a left-hand side, as closures of sets of times.

use super::{Interval, Intervals, Time};

/// A temporal operator `◇`: given the times at which `A` holds, it gives those at which `◇A` does.
///
/// Each only adds times, and leaves the empty set empty. They are ordered by inclusion, and the
/// order of the variants extends this order:
///
/// ```text
///                                         ⊆ past   ⊆
/// between[1] ⊆ between[2] ⊆ … ⊆ between              ever
///                                         ⊆ future ⊆
/// ```
///
/// See "Finding New Diamonds", definition 1 and lemma 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Diamond {
    /// `between[n]`: between two occurrences less than n apart. `between[1]` adds nothing.
    Within(u64),
    /// From the first occurrence to the last.
    Between,
    /// From the first occurrence on.
    Past,
    /// Up to the last occurrence.
    Future,
    /// At all times, if there is an occurrence.
    Ever,
}

impl Diamond {
    /// The times of `◇A`, where `times` are those of `A`.
    pub fn apply(self, times: &Intervals) -> Intervals {
        let Some(hull) = times.hull() else {
            return Intervals::default();
        };
        match self {
            Diamond::Ever => Intervals::always(),
            Diamond::Past => Intervals::from(Interval {
                end: Time::INF,
                ..hull
            }),
            Diamond::Future => Intervals::from(Interval {
                start: Time::NEG_INF,
                ..hull
            }),
            Diamond::Between => Intervals::from(hull),
            Diamond::Within(limit) => bridge_gaps(times, limit),
        }
    }

    /// The offsets at which one occurrence is enough for it to hold. None if it takes two.
    pub fn window(self) -> Option<Interval> {
        match self {
            Diamond::Past => Interval::new(Time::NEG_INF, Time::ZERO),
            Diamond::Future => Interval::new(Time::ZERO, Time::INF),
            Diamond::Ever => Some(Interval::ALWAYS),
            Diamond::Between | Diamond::Within(_) => None,
        }
    }

    /// The least operator that includes both, which is also their composition (lemma 3).
    pub fn join(self, other: Diamond) -> Diamond {
        match (self.min(other), self.max(other)) {
            (Diamond::Past, Diamond::Future) => Diamond::Ever,
            (_, wider) => wider,
        }
    }

    /// Whether a single occurrence is enough for the operator to hold at other times.
    pub fn is_unbounded(self) -> bool {
        self > Diamond::Between
    }
}

/// `times`, with each gap filled whose two sides are less than `limit` apart.
fn bridge_gaps(times: &Intervals, limit: u64) -> Intervals {
    let neighbours = times.iter().zip(times.iter().skip(1));
    let bridges = neighbours
        .map(|(before, after)| Interval {
            start: before.end,
            end: after.start,
        })
        .filter(|bridge| bridge.end < bridge.start.plus(limit.into()));
    times.iter().chain(bridges).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{arbitrary_diamond, arbitrary_intervals, diamond_holds, seeded};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn operators_agree_with_their_definitions(
            diamond in arbitrary_diamond(),
            times in arbitrary_intervals(),
        ) {
            let points: Vec<i64> = (-15..35).filter(|&at| times.contains(Time::new(at))).collect();
            let applied = diamond.apply(&times);
            for at in -5..25 {
                let expected = diamond_holds(diamond, &points, at);
                prop_assert_eq!(applied.contains(Time::new(at)), expected);
            }
        }

        #[test]
        fn composition_is_the_join(
            outer in arbitrary_diamond(),
            inner in arbitrary_diamond(),
            times in arbitrary_intervals(),
        ) {
            prop_assert_eq!(outer.apply(&inner.apply(&times)), outer.join(inner).apply(&times));
        }
    }
}
