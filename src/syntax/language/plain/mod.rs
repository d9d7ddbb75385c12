//! A short way for the statements that make up most of a large file.
//!
//! ```text
//! statement = "Class:" name
//!           | name ("Label" | "Synonym" | "Definition") string
//!           | name ("SubClassOf" | "EquivalentTo") class
//!           | name "Type" class ["at" period,…]
//! class     = operand ("and" operand)…
//! operand   = name ["some" operand] | "(" class ")"
//! ```
//!
//! These get no tree of their own. They stay a few tokens that point into the text, and each
//! spelling of a name is resolved once. An axiom that may yet turn out to be about data is parsed
//! again, the general way. Both ways give the same ids.

mod lowering;
mod scanner;

pub use self::lowering::Spellings;
pub use self::scanner::scan;
use super::ast::{NoteKind, Period};

/// Its names are in the [`Tokens`] of its part of the file.
#[derive(Clone, Copy)]
pub enum PlainStatement {
    Declaration {
        class: u32,
    },
    Note {
        subject: u32,
        kind: NoteKind,
        text: ShortSpan,
    },
    Axiom(PlainAxiom),
}

/// A name, a verb and a class expression.
#[derive(Clone, Copy)]
pub struct PlainAxiom {
    verb: Verb,
    subject: u32,
    /// Where the expression starts and ends in [`Tokens::classes`].
    first_token: u32,
    end_token: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verb {
    SubClassOf,
    EquivalentTo,
    /// With a position in [`Tokens::times`].
    Type(u32),
}

/// A file is shorter than 4 GiB.
#[derive(Clone, Copy)]
pub struct ShortSpan {
    start: u32,
    end: u32,
}

/// What the plain statements of one part of a file refer to by position.
#[derive(Default)]
pub struct Tokens {
    names: Vec<Occurrence>,
    /// Each operator comes before its operands.
    classes: Vec<Token>,
    times: Vec<Vec<Period>>,
}

#[derive(Clone, Copy)]
struct Occurrence {
    span: ShortSpan,
    /// The number that [`Spellings`] gives it.
    spelling: u32,
}

/// A number is a position in [`Tokens::names`], unless it says otherwise.
#[derive(Clone, Copy)]
enum Token {
    Class(u32),
    Some(u32),
    And { operands: u32 },
}

impl ShortSpan {
    fn new(start: usize, length: usize) -> ShortSpan {
        ShortSpan {
            start: start as u32,
            end: (start + length) as u32,
        }
    }

    fn widen(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}
