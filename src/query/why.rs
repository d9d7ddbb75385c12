//! Why a query holds of some individuals at some time, or which part of it fails.

use rustc_hash::FxHashMap;

use super::route::Route;
use crate::kb::query::{Argument, Condition, Formula, FormulaId, Query, Tense};
use crate::kb::{ExprId, Id, LiteralId, Name, RoleId};
use crate::time::{Diamond, Interval, Intervals, Time};

/// How many of the occurrences that `atleast` counts are accounted for.
const RUNS_SHOWN: usize = 5;

/// When each part of a query holds of one tuple.
#[derive(Clone, Debug)]
pub struct Why {
    pub head: Vec<Name>,
    /// By formula.
    pub(super) times: Vec<Intervals>,
    /// For each `latest`, when there is any value of the kind that it compares.
    pub(super) measured: FxHashMap<FormulaId, Intervals>,
}

/// The verdict on one formula at one time. In an account, the steps that it rests on follow it,
/// one deeper.
#[derive(Clone, Debug)]
pub struct WhyStep {
    pub depth: usize,
    pub formula: FormulaId,
    pub at: Time,
    pub holds: bool,
    pub support: Support,
}

/// What bears out the verdict of a [`WhyStep`].
#[derive(Clone, Debug)]
pub enum Support {
    /// The steps that follow, if any.
    Parts,
    /// The window of the operator, throughout which its last part holds or else fails.
    Throughout(Interval),
    /// At how many time points of this window the part of `atleast` holds; None for infinitely many.
    Count(Interval, Option<i128>),
    /// The time of the value that `latest` compares.
    LastValue(Time),
    /// The window of `latest`, which has no value, and the last time before it that has one.
    NoValue(Interval, Option<Time>),
    /// The earlier time at which the part of `first` began to hold, which may be -inf.
    HeldBefore(Time),
    /// A match of the pattern.
    Witness(Vec<Assignment>),
    /// A match for as many atoms as have one, and the atom that no such match satisfies.
    Miss(Vec<Assignment>, Condition),
}

/// The element that a match gives to one term of a pattern. A match lists them as a forest, each
/// before those that are reached from it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub depth: usize,
    pub argument: Argument,
    /// How it is reached from the term that it stands under.
    pub route: Option<Route>,
    pub element: DomainElement,
    /// The other atoms of which it is the subject.
    pub conditions: Vec<Condition>,
    /// The values that make its comparisons true, each with its data property.
    pub values: Vec<(Name, LiteralId)>,
}

/// An element of the canonical model, described by the ids of the knowledge base alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DomainElement {
    Named(Name),
    Anonymous {
        /// The filler of the existential that it is there for.
        class: ExprId,
        /// The individual that needs it and the property, if it is a direct successor of one.
        of: Option<(Name, RoleId)>,
    },
}

/// Parts of a formula, each at a time.
type TimedParts = Vec<(FormulaId, Time)>;

impl Why {
    pub fn times(&self, formula: FormulaId) -> &Intervals {
        &self.times[formula.index()]
    }

    /// The first time of a match, or else the one at which the most parts are as they should be.
    pub fn best_time(&self, query: &Query) -> Time {
        if let Some(first) = self.times(query.root()).iter().next() {
            return first.witness();
        }

        let should_hold = should_hold(query);
        let score = |at: &Time| -> usize {
            let parts = self.times.iter().zip(&should_hold);
            parts
                .filter(|&(times, &should_hold)| times.contains(*at) == should_hold)
                // Something that is there says more than something that is absent.
                .map(|(_, &should_hold)| if should_hold { 2 } else { 1 })
                .sum()
        };
        let segments = Intervals::segments(&self.times).into_iter();
        let points = segments
            .filter(|segment| segment.start == segment.end)
            .map(Interval::witness);
        // Backwards, so that the earliest wins a tie.
        points.rev().max_by_key(score).unwrap_or(Time::ZERO)
    }

    /// What the verdict on the operator `id` rests on.
    pub(super) fn support(&self, query: &Query, id: FormulaId, at: Time) -> (Support, TimedParts) {
        let holds = self.times(id).contains(at);
        let around = |offsets: Interval| Interval::point(at).spread(offsets);
        let parts = match query[id] {
            Formula::Constant(_) | Formula::Pattern(_) | Formula::During(_) => Vec::new(),
            Formula::Not(part) | Formula::Saved { body: part, .. } => vec![(part, at)],
            Formula::First(part) => match self.times(part).iter().next() {
                Some(run) if run.start < at => {
                    let example = run.witness().min(at.plus(-1));
                    return (Support::HeldBefore(run.start), vec![(part, example)]);
                }
                _ => vec![(part, at)],
            },
            Formula::AtLeast { window, part, .. } => {
                return self.counted(part, around(window.offsets()), at);
            }
            Formula::Latest { within, part, .. } => {
                let window = around(within.offsets().mirrored());
                return match nearest(&self.measured[&id], spanning(Time::NEG_INF, at), at) {
                    Some(last) if window.contains(last) => {
                        (Support::LastValue(last), vec![(part, last)])
                    }
                    earlier => (Support::NoValue(window, earlier), Vec::new()),
                };
            }
            Formula::And(ref parts) | Formula::Or(ref parts) => parts
                .iter()
                .filter(|&&part| self.times(part).contains(at) == holds)
                .map(|&part| (part, at))
                .collect(),
            Formula::Step(tense, part) => vec![(part, around(tense.step()).start)],
            Formula::Sometime(window, part) | Formula::Always(window, part) => {
                let window = around(window.offsets());
                let example = if holds {
                    nearest(self.times(part), window, at)
                } else {
                    nearest(&self.times(part).complement(), window, at)
                };
                let parts = Vec::from_iter(example.map(|time| (part, time)));
                // One time settles a `sometime` that holds, and an `always` that fails.
                if holds == matches!(query[id], Formula::Always(..)) {
                    return (Support::Throughout(window), parts);
                }
                parts
            }
            Formula::Diamond(diamond, part) if holds => self.occurrences(diamond, part, at),
            Formula::Diamond(_, part) => vec![(part, at)],
            Formula::Until {
                tense,
                window,
                meanwhile,
                reached,
            } => {
                let window = around(match tense {
                    Tense::Future => window.offsets(),
                    Tense::Past => window.offsets().mirrored(),
                });
                // If the nearest occurrence is out of reach, so are all others.
                let Some(goal) = nearest(self.times(reached), window, at) else {
                    let closest = at.clamp(window.start, window.end);
                    return (Support::Throughout(window), vec![(reached, closest)]);
                };
                let on_the_way = if holds {
                    (goal != at).then_some(at)
                } else {
                    self.first_failure(meanwhile, at, goal)
                };
                match on_the_way {
                    Some(time) => vec![(meanwhile, time), (reached, goal)],
                    None => vec![(reached, goal)],
                }
            }
        };
        (Support::Parts, parts)
    }

    /// How often `part` holds in `window`, with its first few runs there.
    fn counted(&self, part: FormulaId, window: Interval, at: Time) -> (Support, TimedParts) {
        let inside = self.times(part).intersection(&window.into());
        let runs = inside.iter().take(RUNS_SHOWN);
        let mut parts: TimedParts = runs.map(|run| (part, run.witness())).collect();
        if parts.is_empty() {
            parts.push((part, at.clamp(window.start, window.end)));
        }
        (Support::Count(window, inside.count_in(window)), parts)
    }

    /// The occurrences of `part` that make it hold `at` that time under `diamond`.
    fn occurrences(&self, diamond: Diamond, part: FormulaId, at: Time) -> TimedParts {
        let before = nearest(self.times(part), spanning(Time::NEG_INF, at), at);
        let after = nearest(self.times(part), spanning(at, Time::INF), at);
        if before == after {
            return vec![(part, at)];
        }
        let times = match diamond {
            Diamond::Past => vec![before],
            Diamond::Future => vec![after],
            Diamond::Ever => vec![before.or(after)],
            Diamond::Between | Diamond::Within(_) => vec![before, after],
        };
        let times = times.into_iter().flatten();
        times.map(|time| (part, time)).collect()
    }

    /// The first time at which `part` fails on the way from `start` to `goal`.
    fn first_failure(&self, part: FormulaId, start: Time, goal: Time) -> Option<Time> {
        nearest(&self.times(part).complement(), spanning(start, goal), start)
    }
}

/// For each formula, whether it stands under an even number of negations.
fn should_hold(query: &Query) -> Vec<bool> {
    let mut should_hold = vec![true; query.formulas.len()];
    for (id, _) in query.outline() {
        let is_negation = matches!(query[id], Formula::Not(_));
        for part in query[id].parts() {
            should_hold[part.index()] = should_hold[id.index()] != is_negation;
        }
    }
    should_hold
}

/// Of the `times` in `window`, the nearest to `at`.
fn nearest(times: &Intervals, window: Interval, at: Time) -> Option<Time> {
    times.intersection(&window.into()).nearest(at)
}

fn spanning(one: Time, other: Time) -> Interval {
    Interval {
        start: one.min(other),
        end: one.max(other),
    }
}
