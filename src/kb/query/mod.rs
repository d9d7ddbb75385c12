//! Queries as data: conjunctive patterns, under Boolean and temporal operators.
//!
//! These are the *metric temporal conjunctive queries with negation* (MTNCQs) of Borgwardt, Forkel
//! and Kovtunova, "Finding New Diamonds", definition 7, with comparisons of data values added. A
//! pattern is one of their NCQs. `q(?x) := not sometime[-6,0] { r(?x, ?y), A(?y) }` has
//!
//! ```text
//! variables   x, y (arity 1)
//! formulas    0: Pattern([r(x, y), A(y)])    1: Sometime([-6, 0], 0)    2: Not(1)
//! ```
//!
//! A query holds all that it needs of the saved queries that it uses.

mod atoms;

use std::ops::Index;
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

pub use self::atoms::{Argument, Comparison, Condition, Operand, Predicate, Terms};
use super::arena::id_type;
use super::{Id, Name, Origin};
use crate::time::{Diamond, Interval, Time, Unit};

id_type! {
    /// A position in [`Query::variables`].
    Variable
}

id_type! {
    /// A position in [`Query::formulas`].
    FormulaId
}

id_type! {
    /// A position in [`Query::saved`].
    SavedId
}

/// A formula with a head. An answer gives individuals for the head variables, and the times at
/// which the formula holds of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    pub name: String,
    /// Their names without the `?`, those of the head first.
    /// The others are existential, and local to each pattern.
    pub variables: Vec<String>,
    /// How many variables the head has.
    pub arity: usize,
    /// Each comes after its parts, so the last is the whole.
    pub formulas: Vec<Formula>,
    /// The saved queries that stand as atoms in its patterns, each once.
    pub saved: Vec<Arc<Query>>,
    /// None if it was typed.
    pub origin: Option<Origin>,
}

/// The outermost operator of a formula, over the ids of its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Constant(bool),
    /// What stands in braces: conditions that one assignment meets, all at one time.
    Pattern(Vec<Condition>),
    Not(FormulaId),
    And(Vec<FormulaId>),
    Or(Vec<FormulaId>),
    /// `next` or `previous`.
    Step(Tense, FormulaId),
    Sometime(Window, FormulaId),
    Always(Window, FormulaId),
    Diamond(Diamond, FormulaId),
    /// `meanwhile until reached`, or `since` in the past tense.
    Until {
        tense: Tense,
        window: Window,
        meanwhile: FormulaId,
        reached: FormulaId,
    },
    /// The earliest time of its part, if there is an earliest.
    First(FormulaId),
    /// `part` holds at `count` or more time points of the window. The count is never 0.
    AtLeast {
        count: u64,
        window: Window,
        part: FormulaId,
    },
    /// These times, whoever is asked about.
    During(Interval),
    /// `subject` last had a value of `property` at most `within` ago, and `part` held then.
    /// That is a pattern of comparisons of this one value.
    Latest {
        within: Length,
        property: Name,
        subject: Argument,
        part: FormulaId,
    },
    /// A saved query outside braces. It holds when `body` does, which is a copy of that query's
    /// formula with the `arguments` in place of its head variables.
    Saved {
        name: String,
        arguments: Vec<Argument>,
        body: FormulaId,
    },
}

/// The way in which an operator looks from the time of evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tense {
    Future,
    Past,
}

/// A signed number of time points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    pub points: Time,
    /// As written, if that was with a unit.
    pub written: Option<(i64, Unit)>,
}

/// The offsets from the time of evaluation that an operator looks at, both ends included.
/// It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub start: Length,
    pub end: Length,
}

impl Query {
    /// The whole formula.
    pub fn root(&self) -> FormulaId {
        FormulaId::new(self.formulas.len() - 1)
    }

    /// Whether the two are equal but for where they were written.
    pub fn is_same_as(&self, other: &Query) -> bool {
        let moved_here = Query {
            origin: self.origin.clone(),
            ..other.clone()
        };
        *self == moved_here
    }

    pub fn head(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.arity).map(Variable::new)
    }

    /// Whether `argument` is an individual or a head variable, and so never anonymous.
    pub fn is_given(&self, argument: Argument) -> bool {
        argument
            .variable()
            .is_none_or(|variable| variable.index() < self.arity)
    }

    pub fn patterns(&self) -> impl Iterator<Item = &[Condition]> {
        self.formulas.iter().filter_map(|formula| match formula {
            Formula::Pattern(conditions) => Some(&conditions[..]),
            _ => None,
        })
    }

    /// This query, and the saved ones that stand as atoms in it or in those.
    pub fn with_saved(&self) -> Vec<&Query> {
        let mut queries = vec![self];
        for saved in &self.saved {
            queries.extend(saved.with_saved());
        }
        queries
    }

    /// Every atom that the answers depend on, those of saved parts included.
    pub fn predicates(&self) -> impl Iterator<Item = &Predicate> {
        let patterns = self.with_saved().into_iter().flat_map(Query::patterns);
        patterns.flatten().map(|condition| &condition.predicate)
    }

    pub fn individuals(&self) -> impl Iterator<Item = Name> {
        self.predicates()
            .flat_map(Predicate::arguments)
            .filter_map(|argument| match argument {
                Argument::Individual(name) => Some(*name),
                Argument::Variable(_) => None,
            })
    }

    /// Whether it has a temporal operator, or speaks of `now`.
    pub fn is_temporal(&self) -> bool {
        let is_temporal = |condition: &Condition| match condition.predicate {
            Predicate::Value(.., Operand::Now(_)) => true,
            Predicate::Saved(saved, _) => self[saved].is_temporal(),
            _ => false,
        };
        self.formulas.iter().any(|formula| match formula {
            Formula::Pattern(conditions) => conditions.iter().any(is_temporal),
            Formula::Constant(_)
            | Formula::Not(_)
            | Formula::And(_)
            | Formula::Or(_)
            | Formula::Saved { .. } => false,
            _ => true,
        })
    }

    /// A variable of `pattern` that no path of positive atoms joins to a head variable or an
    /// individual. The paper calls a pattern without one *rooted*.
    pub fn unconnected(&self, pattern: &[Condition]) -> Option<Variable> {
        let mut unreached: Vec<Argument> = pattern
            .iter()
            .flat_map(Condition::arguments)
            .copied()
            .filter(|&argument| !self.is_given(argument))
            .collect();

        // An edge with one end reached leads to its other end.
        loop {
            let mut edges = pattern.iter().filter_map(Condition::edge);
            let crossing = edges.find(|(_, [subject, object])| {
                unreached.contains(subject) != unreached.contains(object)
            });
            let Some((_, ends)) = crossing else {
                return unreached.first()?.variable();
            };
            unreached.retain(|argument| !ends.contains(argument));
        }
    }

    /// What `formula` stands for: itself, unless it is a saved query.
    pub fn unwrapped(&self, mut formula: FormulaId) -> FormulaId {
        while let Formula::Saved { body, .. } = self[formula] {
            formula = body;
        }
        formula
    }

    /// The atoms of `pattern` as written, but each put off until those before it connect it or,
    /// if it is negated, guard it. So every beginning of the list is a pattern too.
    pub fn in_growing_order(&self, pattern: &[Condition]) -> Vec<Condition> {
        let mut taken: Vec<Condition> = Vec::new();
        let mut open = pattern.to_vec();
        while !open.is_empty() {
            let is_known = |term: &Argument| {
                self.is_given(*term) || taken.iter().any(|atom| atom.arguments().contains(term))
            };
            let is_ready = |atom: &Condition| {
                if atom.negated {
                    atom.is_guarded_in(&taken)
                } else {
                    atom.arguments().iter().any(is_known)
                }
            };
            let next = open
                .iter()
                .position(is_ready)
                .or_else(|| open.iter().position(|atom| !atom.negated));
            taken.push(open.remove(next.unwrap_or_default()));
        }
        taken
    }

    /// The formulas in reading order, each with its depth.
    pub fn outline(&self) -> Vec<(FormulaId, usize)> {
        let mut outline = Vec::new();
        let mut stack = vec![(self.root(), 0)];
        while let Some((formula, depth)) = stack.pop() {
            outline.push((formula, depth));
            for part in self[formula].parts().into_iter().rev() {
                stack.push((part, depth + 1));
            }
        }
        outline
    }
}

impl Index<FormulaId> for Query {
    type Output = Formula;

    fn index(&self, id: FormulaId) -> &Formula {
        &self.formulas[id.index()]
    }
}

impl Index<SavedId> for Query {
    type Output = Query;

    fn index(&self, id: SavedId) -> &Query {
        &self.saved[id.index()]
    }
}

impl Formula {
    /// The formulas directly inside this one, in reading order.
    pub fn parts(&self) -> SmallVec<[FormulaId; 4]> {
        match self {
            Formula::Constant(_) | Formula::Pattern(_) | Formula::During(_) => SmallVec::new(),
            Formula::And(parts) | Formula::Or(parts) => SmallVec::from_slice(parts),
            Formula::Until {
                meanwhile, reached, ..
            } => smallvec![*meanwhile, *reached],
            Formula::Not(part)
            | Formula::Step(_, part)
            | Formula::Sometime(_, part)
            | Formula::Always(_, part)
            | Formula::Diamond(_, part)
            | Formula::First(part)
            | Formula::AtLeast { part, .. }
            | Formula::Latest { part, .. }
            | Formula::Saved { body: part, .. } => smallvec![*part],
        }
    }

    /// The same as [`Formula::parts`], to be changed.
    pub fn parts_mut(&mut self) -> Vec<&mut FormulaId> {
        match self {
            Formula::Constant(_) | Formula::Pattern(_) | Formula::During(_) => Vec::new(),
            Formula::And(parts) | Formula::Or(parts) => parts.iter_mut().collect(),
            Formula::Until {
                meanwhile, reached, ..
            } => vec![meanwhile, reached],
            Formula::Not(part)
            | Formula::Step(_, part)
            | Formula::Sometime(_, part)
            | Formula::Always(_, part)
            | Formula::Diamond(_, part)
            | Formula::First(part)
            | Formula::AtLeast { part, .. }
            | Formula::Latest { part, .. }
            | Formula::Saved { body: part, .. } => vec![part],
        }
    }
}

impl Tense {
    /// The offsets that lie `distances` away in this direction.
    pub fn offsets(self, distances: Window) -> Interval {
        match self {
            Tense::Future => distances.offsets(),
            Tense::Past => distances.offsets().mirrored(),
        }
    }

    /// The offset of the next or the previous time point.
    pub fn step(self) -> Interval {
        let offset = match self {
            Tense::Future => 1,
            Tense::Past => -1,
        };
        Interval::point(Time::new(offset))
    }
}

impl Length {
    /// The offsets from 0 to this length.
    pub fn offsets(self) -> Interval {
        Interval {
            start: Time::ZERO,
            end: self.points,
        }
    }
}

impl Window {
    pub fn offsets(self) -> Interval {
        Interval {
            start: self.start.points,
            end: self.end.points,
        }
    }
}
