//! What the verdict on an operator rests on: which of its parts, at which times.

use super::{Support, Why};
use crate::kb::query::{Formula, FormulaId};
use crate::time::{Diamond, Interval, Intervals, Time};

/// How many of the occurrences that `atleast` counts are accounted for.
const RUNS_SHOWN: usize = 5;

/// Parts of a formula, each at a time.
type TimedParts = Vec<(FormulaId, Time)>;

impl Why {
    /// The parts that decide the verdict on `id` come first.
    pub(in crate::query) fn support(&self, id: FormulaId, at: Time) -> (Support, TimedParts) {
        let holds = self.times(id).contains(at);
        let around = |offsets: Interval| Interval::point(at).spread(offsets);
        let parts = match self.query[id] {
            Formula::Constant(_) | Formula::Pattern(_) | Formula::During(_) => Vec::new(),
            Formula::Not(part) | Formula::Saved { body: part, .. } => vec![(part, at)],
            Formula::And(ref parts) | Formula::Or(ref parts) => self.connected(id, parts, at),
            Formula::Step(tense, part) => vec![(part, around(tense.step()).start)],
            Formula::Sometime(window, part) => {
                let window = around(window.offsets());
                match nearest(self.times(part), window, at) {
                    Some(time) => vec![(part, time)],
                    None => return self.absent(part, window, at),
                }
            }
            Formula::Always(window, part) => {
                return self.always(part, around(window.offsets()), at);
            }
            Formula::Diamond(diamond, part) if holds => self.occurrences(diamond, part, at),
            Formula::Diamond(diamond, part) => match diamond.window() {
                Some(window) => return self.absent(part, around(window), at),
                None => vec![(part, at)],
            },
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
            Formula::Until {
                tense,
                window,
                meanwhile,
                reached,
            } => {
                let window = around(tense.offsets(window));
                // If the nearest occurrence is out of reach, so are all others.
                let Some(goal) = nearest(self.times(reached), window, at) else {
                    return self.absent(reached, window, at);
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

    /// The parts of `and` or `or` that share its verdict. If it is the whole query and fails,
    /// those that hold follow, to show how near it came.
    fn connected(&self, id: FormulaId, parts: &[FormulaId], at: Time) -> TimedParts {
        let holds = self.times(id).contains(at);
        let (mut shown, others): (TimedParts, TimedParts) = parts
            .iter()
            .map(|&part| (part, self.where_to_show(part, at)))
            .partition(|&(part, _)| self.times(part).contains(at) == holds);
        if !holds && id == self.query.unwrapped(self.query.root()) {
            shown.extend(others);
        }
        shown
    }

    /// A pattern that never matches says most where it comes closest.
    fn where_to_show(&self, part: FormulaId, at: Time) -> Time {
        match self.query[self.query.unwrapped(part)] {
            Formula::Pattern(_) if self.times(part).is_empty() => {
                self.closest(part).nearest(at).unwrap_or(at)
            }
            _ => at,
        }
    }

    /// `part` fails throughout `window`. It is shown where it holds or comes closest, as near to
    /// that as can be.
    fn absent(&self, part: FormulaId, window: Interval, at: Time) -> (Support, TimedParts) {
        let edge = at.clamp(window.start, window.end);
        let example = nearest(self.closest(part), window, at)
            .or_else(|| self.closest(part).nearest_outside(window))
            .unwrap_or(edge);
        (Support::Throughout(window), vec![(part, example)])
    }

    fn always(&self, part: FormulaId, window: Interval, at: Time) -> (Support, TimedParts) {
        let inside = self.times(part).intersection(&window.into());
        let Some(example) = inside.nearest(at) else {
            return self.absent(part, window, at);
        };
        match self.first_failure_in(part, window, at) {
            Some(gap) => (Support::Only(inside), vec![(part, gap), (part, example)]),
            None => (Support::Throughout(window), vec![(part, example)]),
        }
    }

    /// How often `part` holds in `window`, with its first few runs there.
    fn counted(&self, part: FormulaId, window: Interval, at: Time) -> (Support, TimedParts) {
        let inside = self.times(part).intersection(&window.into());
        if inside.is_empty() {
            return self.absent(part, window, at);
        }
        let runs = inside.iter().take(RUNS_SHOWN);
        let parts: TimedParts = runs.map(|run| (part, run.witness())).collect();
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
        self.first_failure_in(part, spanning(start, goal), start)
    }

    /// The time in `window` at which `part` fails that is nearest to `at`.
    fn first_failure_in(&self, part: FormulaId, window: Interval, at: Time) -> Option<Time> {
        nearest(&self.times(part).complement(), window, at)
    }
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
