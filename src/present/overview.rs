//! Many justifications at a glance: what all share, how often the other axioms occur, and how one
//! differs from the one before.
//!
//! ```text
//! In every justification: remove any one and it no longer follows
//!   Carditis SubClassOf Inflammation
//! In some justifications: how many of the 200 found so far have each
//!   ▇▇▇▇·  71%  regulates SubPropertyOf affects
//! ```

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::picture::{Glyphs, Mark};
use super::{Line, Target, grouped};
use crate::kb::AxiomId;

/// The cells of a bar.
const BAR_WIDTH: usize = 5;
/// From so many justifications on, a share is a percentage and not a fraction.
const HUNDRED: usize = 100;

/// In how many of some justifications each axiom is.
#[derive(Default)]
pub struct Tally {
    total: usize,
    counts: FxHashMap<AxiomId, usize>,
}

/// Which justifications a [`Tally`] has seen.
#[derive(Clone, Copy)]
pub enum Counted {
    All,
    /// With the words that say which, such as "listed".
    Some(&'static str),
}

impl Tally {
    pub fn of(sets: &[Vec<AxiomId>]) -> Tally {
        let mut tally = Tally::default();
        for set in sets {
            tally.add(set);
        }
        tally
    }

    pub fn add(&mut self, set: &[AxiomId]) {
        self.total += 1;
        for &axiom in set {
            *self.counts.entry(axiom).or_default() += 1;
        }
    }

    pub fn is_in_all(&self, axiom: AxiomId) -> bool {
        self.count(axiom) == self.total
    }

    /// The axioms that are not among the sorted `except`, the most frequent first.
    pub fn ranked(&self, except: &[AxiomId]) -> Vec<AxiomId> {
        let mut axioms: Vec<AxiomId> = self.counts.keys().copied().collect();
        axioms.retain(|axiom| except.binary_search(axiom).is_err());
        axioms.sort_unstable_by_key(|&axiom| (Reverse(self.count(axiom)), axiom));
        axioms
    }

    /// A heading, and a line for each of `axioms`, which are not known to be in every justification.
    pub fn ranking(&self, axioms: &[AxiomId], counted: Counted, glyphs: Glyphs) -> Vec<Line> {
        let mut total = grouped(self.total);
        if let Counted::Some(which) = counted {
            total += &format!(" {which}");
        }
        let heading = format!("In some justifications: how many of the {total} have each");
        let mut lines = vec![Line::heading(heading)];
        if axioms.iter().any(|&axiom| self.is_in_all(axiom)) {
            lines.push(Line::faint(
                "An axiom that all of these have may still be missing from a later one.",
            ));
        }
        lines.extend(axioms.iter().map(|&axiom| self.line(axiom, glyphs)));
        lines
    }

    /// `axiom`, led by a bar and a figure for its share.
    fn line(&self, axiom: AxiomId, glyphs: Glyphs) -> Line {
        let filled = self.scaled(axiom, BAR_WIDTH);
        let bar = glyphs.mark(Mark::Match).repeat(filled)
            + &glyphs.mark(Mark::Absent).repeat(BAR_WIDTH - filled);
        Line::written(axiom).lead(format!("{bar} {}", self.share(axiom)))
    }

    /// What a share looks like, for a legend: `n/10` or `%`.
    pub fn unit(&self) -> String {
        if self.total < HUNDRED {
            format!("n/{}", self.total)
        } else {
            "%".into()
        }
    }

    /// `3/10` or `71%`, of one width for all axioms.
    fn share(&self, axiom: AxiomId) -> String {
        let total = self.total;
        if total < HUNDRED {
            let width = total.to_string().len();
            format!("{:>width$}/{total}", self.count(axiom))
        } else {
            format!("{:>3}%", self.scaled(axiom, HUNDRED))
        }
    }

    /// The share of `axiom`, out of `whole`. Rounding never makes it look like all, or none.
    fn scaled(&self, axiom: AxiomId, whole: usize) -> usize {
        match self.count(axiom) {
            0 => 0,
            count if count == self.total => whole,
            count => ((count * whole + self.total / 2) / self.total).clamp(1, whole - 1),
        }
    }

    fn count(&self, axiom: AxiomId) -> usize {
        self.counts.get(&axiom).copied().unwrap_or(0)
    }
}

/// How a justification differs from the one before it. Both lists are sorted.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Difference {
    pub added: Vec<AxiomId>,
    pub dropped: Vec<AxiomId>,
}

impl Difference {
    /// That of the set at `position` among `sets`, which are each sorted. The first has none.
    pub fn at(sets: &[Vec<AxiomId>], position: usize) -> Difference {
        let Some([before, own]) = sets[..=position].last_chunk() else {
            return Difference::default();
        };
        let only_in = |one: &[AxiomId], other: &[AxiomId]| {
            let mut axioms = one.to_vec();
            axioms.retain(|axiom| other.binary_search(axiom).is_err());
            axioms
        };
        Difference {
            added: only_in(own, before),
            dropped: only_in(before, own),
        }
    }
}

/// The line of an axiom, led by its share, and by `+` if the justification before lacks it.
pub fn marked(line: Line, tally: &Tally, difference: &Difference) -> Line {
    let Target::Written(axiom) = line.target else {
        return line;
    };
    let is_added = difference.added.binary_search(&axiom).is_ok();
    let mark = if is_added { '+' } else { ' ' };
    line.lead(format!("{} {mark}", tally.share(axiom)))
}

/// The axioms that are in every justification, under a heading that says what that means.
pub fn in_all(necessary: &[AxiomId]) -> Vec<Line> {
    if necessary.is_empty() {
        return vec![Line::heading(
            "No axiom is in every justification, so removing just one never ends it",
        )];
    }
    let mut lines = vec![Line::heading(
        "In every justification: remove any one and it no longer follows",
    )];
    lines.extend(necessary.iter().map(|&axiom| Line::written(axiom).at(1)));
    lines
}

/// What the justification at `position` of the list is called, there and in the search tree.
pub fn justification_name(position: usize) -> String {
    format!("J{}", position + 1)
}
