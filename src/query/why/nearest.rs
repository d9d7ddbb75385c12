//! The nearest miss: the time at which most of a query holds.

use std::cmp::Reverse;

use super::Why;
use crate::kb::Id;
use crate::kb::query::{Formula, FormulaId, Query};
use crate::time::{Interval, Intervals, Time};

/// How much of a conjunction holds at some time. The fields are in the order of their weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// The parts that hold by a record or by the date. That says more than an absence, since
    /// every exclusion is passed before the records begin.
    present: usize,
    /// For each part whether it is among those. An earlier one, such as an index event, wins a tie.
    which_present: Vec<bool>,
    /// The parts that never hold, but come closest now.
    close: usize,
    holding: usize,
    /// For each part whether it holds.
    verdicts: Vec<bool>,
}

impl Why {
    /// The first time of a match, or else that of the nearest miss. None if all times are alike.
    pub fn telling_time(&self) -> Option<Time> {
        let patterns = self.query.outline().into_iter().map(|(id, _)| id);
        let patterns = patterns.filter(|&id| matches!(self.query[id], Formula::Pattern(_)));
        let whole = self.closest(self.query.root());
        let candidates = std::iter::once(whole)
            .chain(patterns.map(|pattern| self.closest(pattern)))
            .chain(&self.times);
        candidates.flat_map(Intervals::finite_ends).next()
    }

    /// Works out when each operator that never holds comes closest, given that for the patterns.
    pub(in crate::query) fn close_in(&mut self) {
        for id in (0..self.times.len()).map(FormulaId::new) {
            if self.closest(id).is_empty() {
                self.closest[id.index()] = self.closest_of_operator(id);
            }
        }
    }

    fn closest_of_operator(&self, id: FormulaId) -> Intervals {
        match self.query[id] {
            Formula::Constant(_) | Formula::Pattern(_) | Formula::During(_) | Formula::Not(_) => {
                Intervals::default()
            }
            Formula::And(ref parts) => self.where_most_holds(parts),
            Formula::Or(ref parts) => {
                let closest = parts.iter().map(|&part| self.closest(part));
                closest.flat_map(Intervals::iter).collect()
            }
            Formula::First(part)
            | Formula::Diamond(_, part)
            | Formula::Saved { body: part, .. } => self.closest(part).clone(),
            Formula::Step(tense, part) => self.closest(part).sometime_within(tense.step()),
            Formula::Sometime(window, part) => self.closest(part).sometime_within(window.offsets()),
            Formula::Always(window, part) => at_longest_run(self.closest(part), window.offsets()),
            Formula::AtLeast {
                count,
                window,
                part,
            } => at_highest_count(self.closest(part), count, window.offsets()),
            Formula::Latest { within, .. } => {
                self.measured[&id].sometime_within(within.offsets().mirrored())
            }
            Formula::Until {
                tense,
                window,
                meanwhile,
                reached,
            } => {
                let in_reach = self.closest(reached).sometime_within(tense.offsets(window));
                let both = in_reach.intersection(self.closest(meanwhile));
                if both.is_empty() { in_reach } else { both }
            }
        }
    }

    /// The times with the best [`Score`], or the one of them that is nearest to a time of the
    /// first part that fails there.
    fn where_most_holds(&self, parts: &[FormulaId]) -> Intervals {
        let is_positive = |&part: &FormulaId| !is_absence(&self.query, part);
        let is_positive: Vec<bool> = parts.iter().map(is_positive).collect();
        let segments = Intervals::segments(parts.iter().map(|&part| self.closest(part)));
        let score = |segment: &Interval| self.score(parts, &is_positive, segment.witness());
        let Some(best) = segments.iter().map(score).max() else {
            return Intervals::default();
        };
        let segments = segments.iter().filter(|segment| score(segment) == best);
        let times: Intervals = segments.copied().collect();

        let failing = best.verdicts.iter().position(|&holds| !holds);
        let wanted = self.closest(parts[failing.unwrap_or_default()]);
        let distance = |at: Time| Some((wanted.nearest(at)?.distance(at), at));
        match times.finite_ends().filter_map(distance).min() {
            Some((_, nearest)) => Intervals::point(nearest),
            None => times,
        }
    }

    fn score(&self, parts: &[FormulaId], is_positive: &[bool], at: Time) -> Score {
        let mut score = Score {
            present: 0,
            which_present: Vec::new(),
            close: 0,
            holding: 0,
            verdicts: Vec::new(),
        };
        for (&part, &is_positive) in parts.iter().zip(is_positive) {
            let holds = self.times(part).contains(at);
            score.present += usize::from(holds && is_positive);
            score.which_present.push(holds && is_positive);
            score.close += usize::from(!holds && self.closest(part).contains(at));
            score.holding += usize::from(holds);
            score.verdicts.push(holds);
        }
        score
    }
}

/// Whether `id` holds, at any time, of someone of whom nothing is known.
fn is_absence(query: &Query, id: FormulaId) -> bool {
    let holds = |&part: &FormulaId| is_absence(query, part);
    match &query[id] {
        Formula::Constant(value) => *value,
        Formula::During(_) => false,
        Formula::Not(part) => !holds(part),
        Formula::And(parts) => parts.iter().all(holds),
        Formula::Or(parts) => parts.iter().any(holds),
        other => other.parts().last().is_some_and(holds),
    }
}

/// The time at which `window` covers most of the longest of the runs in `times`.
fn at_longest_run(times: &Intervals, window: Interval) -> Intervals {
    let longest = times
        .iter()
        .min_by_key(|run| Reverse(run.start.distance(run.end)));
    let Some(run) = longest else {
        return Intervals::default();
    };
    // The end of the window that is nearer to the time of evaluation goes on that end of the run.
    let (edge, offset) = if window.end <= Time::ZERO {
        (run.end, window.end)
    } else {
        (run.start, window.start)
    };
    match (edge.finite(), offset.finite()) {
        (Some(edge), Some(offset)) => Intervals::point(Time::new(edge - offset)),
        _ => run.into(),
    }
}

/// The times at which `window` has the most points of `times`, counting up to `limit`.
fn at_highest_count(times: &Intervals, limit: u64, window: Interval) -> Intervals {
    let mut low = 1;
    let mut high = limit;
    while low < high {
        let middle = high - (high - low) / 2;
        if times.at_least_within(middle, window).is_empty() {
            high = middle - 1;
        } else {
            low = middle;
        }
    }
    times.at_least_within(low, window)
}
