//! Queries under minimal-world semantics, after chapters 3 and 5 of Forkel's thesis.
//!
//! A query is a metric temporal formula over *patterns*: conjunctive queries with guarded negation
//! (Definition 5.1). Its answers are those that it has in one model, the
//! [canonical](crate::reason::canonical) one (Definition 3.9). That model has no element that the
//! axioms do not force, so `not` means "not as far as is known", even of anonymous elements:
//!
//! ```text
//! p Type has some BreastCancer        { has(?x, ?y), Cancer(?y), not SkinCancer(?y) }
//! q Type has some SkinCancer          gives p. q's skin cancer is the only cancer it has
//! ```
//!
//! 1. A [`Plan`] says what is to be matched, and what it needs of the model. It is plain data over
//!    the ids of the knowledge base, and knows no back end.
//! 2. A back end finds the answers. [`memory`] does so in this process, and [`sql`] has a
//!    database do it.
//! 3. [`Why`] traces the verdict on one tuple down to the matches of its patterns.
//!
//! A back end that has only the named individuals evaluates the [`rewriting`] of the plan.
//! Nothing here knows which calculus built the model.

pub mod memory;
mod plan;
pub mod relevance;
pub mod rewriting;
mod route;
pub mod sql;
#[cfg(test)]
mod tests;
mod why;

use std::sync::Arc;

use smallvec::SmallVec;

pub use self::plan::{Conjunct, Plan, is_rooted};
pub use self::why::{Assignment, Claim, DomainElement, Miss, PatternMatch, Support, Why, WhyStep};
use crate::kb::query::{Condition, Query};
use crate::kb::{AxiomId, LiteralId, Name, RoleId};
use crate::time::Intervals;

/// Several head variables under `not` can ask for more tuples than memory holds.
pub const MAX_ANSWERS: usize = 10_000_000;

/// Individuals for the head variables, and all times at which the query holds of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub bindings: SmallVec<[Name; 2]>,
    /// Never empty.
    pub times: Intervals,
}

/// How many tuples satisfy a conjunct and all before it, at one time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remainder {
    pub conjunct: Conjunct,
    pub left: usize,
    /// The first that this conjunct drops. For the first conjunct, only with one head variable.
    pub example: Option<SmallVec<[Name; 2]>>,
}

/// A reason why an atom may not say what its writer meant, given the facts.
#[derive(Clone, Debug)]
pub struct Doubt {
    /// The query that has the atom, which may be a saved one in the braces of another.
    pub query: Arc<Query>,
    pub condition: Condition,
    pub kind: DoubtKind,
}

/// What is doubtful about an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DoubtKind {
    /// No value of its property can be compared with its operand. Here is one, if there is any.
    Incomparable(Option<LiteralId>),
    /// It is a saved query, and so false of the anonymous elements that its variable may stand for.
    SavedAtAnonymous,
}

/// The minimal model does not say which anonymous elements `property` relates, because of `axiom`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undefined {
    pub property: RoleId,
    pub axiom: AxiomId,
}
