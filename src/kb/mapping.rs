//! `From` statements as data: which rows of a table are taken, and what each says at which times.
//!
//! ```text
//! From "drugs.csv" where {DAYS} > 0: p{ID} Type takes some rx:{CODE} at {START}..{START} + {DAYS}d
//!                        ╰─ Test ─╯  subject    ╰── ClassPattern ──╯    ╰───── PeriodPattern ────╯
//! ```
//!
//! `load::table::rules` says what these mean for a row, and which rows are skipped.

use super::arena::id_type;
use super::query::Comparison;
use super::{ExprId, Name, Origin, RoleId};
use crate::time::Unit;

id_type! {
    /// A position in [`Selection::columns`].
    ColumnId
}

/// A `From` statement that states facts, with its fixed names resolved and its table unread.
#[derive(Clone, Debug)]
pub struct Mapping {
    /// The path as written. It may hold `*`.
    pub table: String,
    /// Of the statement, in its `.kb` file.
    pub origin: Origin,
    pub selection: Selection,
    pub subject: NamePattern,
    /// None if a column stands where no pattern has one: in a property, or under `or`, say.
    pub class: Option<ClassPattern>,
}

/// The cells, the rows and the times that a `From` statement takes from its table.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Each once, as written: the title of a column, or a dotted path into JSON.
    pub columns: Vec<String>,
    pub conventions: Vec<Convention>,
    /// A row must pass them all.
    pub filter: Vec<Test>,
    /// A fact holds in all of them. With none, it always holds.
    pub periods: Vec<PeriodPattern>,
}

/// What may stand in brackets after the name of a table, to settle how it spells dates and numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    DayFirst,
    MonthFirst,
    DecimalComma,
    DecimalPoint,
}

/// One condition after `where`. A row passes if its cell compares so with one of the constants.
#[derive(Clone, Debug)]
pub struct Test {
    pub column: ColumnId,
    pub comparison: Comparison,
    /// Several only for `in (…)`, whose comparison is `=`. They are all of one sort.
    pub constants: Vec<Constant>,
}

/// What a cell is compared with, as the `.kb` language spells it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constant {
    /// It takes only `=` and `!=`.
    Text(String),
    Number(String),
    /// In ISO 8601, perhaps with a time of day.
    Date(String),
}

/// `start..end`. Each end is the first of its choices that has no empty cell, and open if there is
/// none. For a single time, both ends have the same choices.
#[derive(Clone, Debug)]
pub struct PeriodPattern {
    pub start: Vec<TimeChoice>,
    pub end: Vec<TimeChoice>,
}

/// A time with any number of lengths added, as in `{START} + {DAYS}d - 1d`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TimeChoice {
    /// If it is fixed, it is as [`Clock::read`](crate::time::Clock::read) takes it.
    pub base: Piece,
    pub shifts: Vec<Shift>,
}

/// A length that moves a time. [`Clock::length`](crate::time::Clock::length) says how far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shift {
    /// 1 after `+`, and -1 after `-`.
    pub sign: i64,
    pub amount: Amount,
    /// None for a number of time points.
    pub unit: Option<Unit>,
}

/// The whole number in a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    Fixed(i64),
    Cell(ColumnId),
}

/// A part of a text that is put together for each row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Fixed(String),
    Cell(ColumnId),
}

/// How a row names an entity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NamePattern {
    Fixed(Name),
    /// The pieces make its IRI. A prefix is already expanded.
    Iri(Vec<Piece>),
    /// The pieces make a word: the bare name, label or local name of a known entity of the right
    /// kind, as `Lookup::candidates` finds it, or else a new bare name. `Thing` and `Nothing` are
    /// bare names here like any other.
    Word(Vec<Piece>),
}

/// The class that a row puts its subject in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClassPattern {
    /// It has no column in it.
    Fixed(ExprId),
    /// `Type sct:{CODE}`
    Named(NamePattern),
    And(Vec<ClassPattern>),
    /// `Type takes some …`
    Some(RoleId, Box<ClassPattern>),
    /// `seenAt ward{WARD}`, to an individual.
    Related(RoleId, NamePattern),
    /// `hba1c = {VALUE}`: a number, a date or else text, as the cell shows.
    Value(Name, ColumnId),
    /// `code = "{CODE}"`: always text.
    Text(Name, Vec<Piece>),
}

impl Convention {
    pub const ALL: [Convention; 4] = [
        Convention::DayFirst,
        Convention::MonthFirst,
        Convention::DecimalComma,
        Convention::DecimalPoint,
    ];

    pub fn opposite(self) -> Convention {
        match self {
            Convention::DayFirst => Convention::MonthFirst,
            Convention::MonthFirst => Convention::DayFirst,
            Convention::DecimalComma => Convention::DecimalPoint,
            Convention::DecimalPoint => Convention::DecimalComma,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Convention::DayFirst => "day-first",
            Convention::MonthFirst => "month-first",
            Convention::DecimalComma => "decimal-comma",
            Convention::DecimalPoint => "decimal-point",
        }
    }
}

impl PeriodPattern {
    /// The columns of both ends, in the order written.
    pub fn columns(&self) -> impl Iterator<Item = ColumnId> {
        self.start
            .iter()
            .chain(&self.end)
            .flat_map(TimeChoice::columns)
    }
}

impl TimeChoice {
    pub fn columns(&self) -> impl Iterator<Item = ColumnId> {
        let base = match self.base {
            Piece::Cell(column) => Some(column),
            Piece::Fixed(_) => None,
        };
        let amounts = self.shifts.iter().filter_map(|shift| match shift.amount {
            Amount::Cell(column) => Some(column),
            Amount::Fixed(_) => None,
        });
        base.into_iter().chain(amounts)
    }
}
