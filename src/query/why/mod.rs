//! Why a query holds of some individuals at some time, or which part of it fails.
//!
//! A back end gives the times of each part as a [`Why`]. From those alone, [`nearest`] finds the
//! time that is most worth looking at, and [`support`] what each operator's verdict rests on.
//! Only the matches of patterns need the back end again.

mod nearest;
mod support;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::route::Route;
use crate::kb::query::{Argument, Condition, FormulaId, Query};
use crate::kb::{ExprId, Id, LiteralId, Name, RoleId};
use crate::time::{Interval, Intervals, Time};

/// When each part of a query holds of one tuple.
#[derive(Clone, Debug)]
pub struct Why {
    pub query: Arc<Query>,
    pub head: Vec<Name>,
    /// By formula.
    pub(super) times: Vec<Intervals>,
    /// By formula: its times if it has any, and else those at which it comes closest to holding.
    /// Empty where no time is closer than another.
    pub(super) closest: Vec<Intervals>,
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
    /// The times at which the part of `always` holds within its window, which they do not fill.
    Only(Intervals),
    /// At how many time points of this window the part of `atleast` holds; None for infinitely many.
    Count(Interval, Option<i128>),
    /// The time of the value that `latest` compares.
    LastValue(Time),
    /// The window of `latest`, which has no value, and the last time before it that has one.
    NoValue(Interval, Option<Time>),
    /// The earlier time at which the part of `first` began to hold, which may be -inf.
    HeldBefore(Time),
    Match(PatternMatch),
}

/// A match of a pattern, or of as many of its atoms as have one.
#[derive(Clone, Debug)]
pub struct PatternMatch {
    pub assignments: Vec<Assignment>,
    /// None if the match is whole.
    pub miss: Option<Miss>,
    /// Of the saved queries among its atoms: that which is missed, or else those that hold.
    pub saved: Vec<(Why, Vec<WhyStep>)>,
}

/// The atom that no match of the atoms before it satisfies.
#[derive(Clone, Debug)]
pub struct Miss {
    pub condition: Condition,
    /// Whether that is so at all times.
    pub is_lasting: bool,
    /// How many elements were tried for its variable, at this time or, if it is lasting, at any.
    /// None unless it is about one variable that is next to a head variable or an individual.
    pub tried: Option<usize>,
    /// What holds in its place: the values that do not compare so, or the atom that is negated.
    pub instead: Vec<Claim>,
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
    /// What must hold of individuals for it to be there, and to satisfy its positive atoms.
    pub claims: Vec<Claim>,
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

/// Something that follows for an individual, and so can be traced to the facts that were stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    Member(Name, ExprId),
    /// It has a successor in the class.
    Successor(Name, RoleId, ExprId),
    Related(Name, RoleId, Name),
    /// The individual, a data property and its value.
    Value(Name, Name, LiteralId),
}

impl Why {
    pub fn times(&self, formula: FormulaId) -> &Intervals {
        &self.times[formula.index()]
    }

    fn closest(&self, formula: FormulaId) -> &Intervals {
        &self.closest[formula.index()]
    }
}

impl PatternMatch {
    pub fn claims(&self) -> impl Iterator<Item = Claim> {
        let instead = self.miss.iter().flat_map(|miss| &miss.instead);
        let matched = self.assignments.iter().flat_map(|own| &own.claims);
        matched.chain(instead).copied()
    }
}
