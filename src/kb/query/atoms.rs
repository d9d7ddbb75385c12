//! What stands in the braces of a query.

use std::cmp::Ordering;
use std::slice;

use super::{Length, SavedId, Variable};
use crate::kb::{ExprId, LiteralId, Name, RoleId};

/// An atom of a pattern, or its negation. A negation is always [guarded](Self::is_guarded_in).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub negated: bool,
    pub predicate: Predicate,
}

/// An atom, with its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predicate {
    /// `A(?x)`
    Class(ExprId, Argument),
    /// `r(?x, ?y)`
    Property(RoleId, [Argument; 2]),
    /// `p(?x) < 3`, for a data property.
    Value(Name, Argument, Comparison, Operand),
    /// `name(?x)`, for a saved query. It holds of that query's answers, so only of individuals.
    Saved(SavedId, Terms),
}

/// The arguments of an atom that may have one or two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terms {
    One(Argument),
    Two([Argument; 2]),
}

/// What an atom speaks of. The paper says *term*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Variable(Variable),
    Individual(Name),
}

/// How a data value, on the left, must relate to an [`Operand`], on the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    AtMost,
    AtLeast,
    Unequal,
    Less,
    Greater,
    Equal,
}

/// What a value is compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Literal(LiteralId),
    /// The time of evaluation, moved by this much.
    Now(Length),
}

impl Predicate {
    pub fn arguments(&self) -> &[Argument] {
        match self {
            Predicate::Class(_, only)
            | Predicate::Value(_, only, ..)
            | Predicate::Saved(_, Terms::One(only)) => slice::from_ref(only),
            Predicate::Property(_, both) | Predicate::Saved(_, Terms::Two(both)) => both,
        }
    }

    pub fn arguments_mut(&mut self) -> &mut [Argument] {
        match self {
            Predicate::Class(_, only)
            | Predicate::Value(_, only, ..)
            | Predicate::Saved(_, Terms::One(only)) => slice::from_mut(only),
            Predicate::Property(_, both) | Predicate::Saved(_, Terms::Two(both)) => both,
        }
    }
}

impl Condition {
    pub fn arguments(&self) -> &[Argument] {
        self.predicate.arguments()
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.arguments()
            .iter()
            .filter_map(|argument| argument.variable())
    }

    /// The property and its two ends, if this is a positive atom of a property.
    pub fn edge(&self) -> Option<(RoleId, [Argument; 2])> {
        match self.predicate {
            Predicate::Property(role, ends) if !self.negated => Some((role, ends)),
            _ => None,
        }
    }

    /// Whether a positive atom of `pattern` has all the arguments of this one.
    pub fn is_guarded_in(&self, pattern: &[Condition]) -> bool {
        let guards = |other: &Condition| {
            self.arguments()
                .iter()
                .all(|argument| other.arguments().contains(argument))
        };
        pattern.iter().any(|other| !other.negated && guards(other))
    }
}

impl Argument {
    pub fn variable(self) -> Option<Variable> {
        if let Argument::Variable(variable) = self {
            Some(variable)
        } else {
            None
        }
    }
}

impl From<Variable> for Argument {
    fn from(variable: Variable) -> Argument {
        Argument::Variable(variable)
    }
}

impl Comparison {
    /// In an order in which no symbol begins with an earlier one, so the first to match is right.
    pub const ALL: [Comparison; 6] = [
        Comparison::AtMost,
        Comparison::AtLeast,
        Comparison::Unequal,
        Comparison::Less,
        Comparison::Greater,
        Comparison::Equal,
    ];

    /// The ways to write it, the one in ASCII first.
    pub fn symbols(self) -> &'static [&'static str] {
        match self {
            Comparison::AtMost => &["<=", "≤"],
            Comparison::AtLeast => &[">=", "≥"],
            Comparison::Unequal => &["!=", "≠"],
            Comparison::Less => &["<"],
            Comparison::Greater => &[">"],
            Comparison::Equal => &["="],
        }
    }

    /// Whether a value that compares with the operand as `ordering` says meets the comparison.
    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Comparison::AtMost => ordering.is_le(),
            Comparison::AtLeast => ordering.is_ge(),
            Comparison::Unequal => ordering.is_ne(),
            Comparison::Less => ordering.is_lt(),
            Comparison::Greater => ordering.is_gt(),
            Comparison::Equal => ordering.is_eq(),
        }
    }
}
