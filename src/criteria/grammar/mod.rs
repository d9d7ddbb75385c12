//! The shape of a criterion: lists of members, each with what it names and what is said of that.
//!
//! ```text
//! no history of severe asthma (except in winter), or stroke with aphasia
//! ─┬ ────┬───── ──────┬────── ────────┬─────────  ┬─ ──┬─── ─────┬──────
//!  │  opening       items         modifier      joint items   modifier
//! negation
//! ```
//!
//! The [`parser`] finds it from the cues alone. It gives each modifier to the nearest name; whether
//! one may reach further is for the reading to weigh. Phrases are known by their positions.

mod lookahead;
mod modifiers;
mod parser;

use std::ops::Range;

pub use self::parser::parse;

/// Members with joints between them. A new list starts at a negation and at a full stop.
#[derive(Clone, Debug)]
pub struct List {
    pub negation: Option<usize>,
    /// At least one. The joint of the first is that of the list.
    pub members: Vec<Member>,
}

/// The phrases that speak of one thing.
#[derive(Clone, Debug, Default)]
pub struct Member {
    pub joint: Joint,
    /// The times, counts and verbs before the name.
    pub opening: Vec<usize>,
    /// The name: classes, values, people, qualifiers and unknown words. English puts its head last.
    pub items: Vec<usize>,
    pub modifiers: Vec<Modifier>,
}

/// What stands between a member and the one before.
#[derive(Clone, Copy, Debug, Default)]
pub struct Joint {
    pub pause: Option<Pause>,
    pub conjunction: Option<Conjunction>,
}

/// A sign between members. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pause {
    Comma,
    Semicolon,
    FullStop,
}

/// A word between members. `but` is an `and`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conjunction {
    And,
    Or,
}

/// Something that follows a name and says more about it.
#[derive(Clone, Debug)]
pub enum Modifier {
    /// A time or a count, which is of the same kinds as those of [`Member::opening`].
    Closing(usize),
    Site(usize),
    /// What else the patient has, takes or lacks.
    With(List),
    Except(Exception),
    /// Examples.
    Including(List),
    /// Phrases that restrict nothing, as `with or without aura`.
    Regardless,
    /// Phrases in brackets, which are not read.
    Aside(Range<usize>),
    /// Any other phrases up to the next separator, which are not read.
    Postmodifier(Range<usize>),
}

/// The list after `other than`.
#[derive(Clone, Debug)]
pub struct Exception {
    pub cue: usize,
    pub list: List,
    /// Its end is certain.
    pub is_in_brackets: bool,
}

impl List {
    pub fn joint(&self) -> Joint {
        self.members[0].joint
    }
}

impl Member {
    /// The times and counts after the name.
    pub fn closing(&self) -> impl Iterator<Item = usize> {
        self.modifiers.iter().filter_map(|modifier| match modifier {
            Modifier::Closing(position) => Some(*position),
            _ => None,
        })
    }

    /// Whether it is just a name.
    pub fn is_bare(&self) -> bool {
        self.opening.is_empty() && self.modifiers.is_empty()
    }
}

impl Joint {
    pub fn is(self, conjunction: Conjunction) -> bool {
        self.conjunction == Some(conjunction)
    }

    pub fn has_comma(self) -> bool {
        self.pause == Some(Pause::Comma)
    }

    pub fn has_stop(self) -> bool {
        self.pause > Some(Pause::Comma)
    }
}
