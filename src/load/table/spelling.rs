//! Dates and numbers as spreadsheets write them, put in the one form that the language reads.
//!
//! `01/02/2024` and `1,234` can each be read in two ways. The convention that the `From` statement
//! states decides, or else the one that other cells need: `31/01/2024` shows that days come first.
//! Where neither does, the load fails and asks. Only `1.234` is then read as in the language, with
//! a warning.

use std::borrow::Cow;

use super::evidence::Evidence;
use super::{dates, numbers};
use crate::kb::mapping::{ColumnId, Convention};
use crate::load::{Ambiguity, CellDoubt, CellFault, CellMeaning};
use crate::syntax::language::{has_leading_zero, literal_from_value};
use crate::time::Clock;

/// What exports put where there is nothing.
const ABSENT: [&str; 6] = ["NA", "N/A", "NULL", "NaN", "\\N", "-"];

/// Why a cell has no normal form.
pub enum Misspelt {
    /// It has one only in the light of the [`Evidence`], which has not been gathered.
    NeedsEvidence,
    /// The load cannot go on, since many rows would be misread alike.
    Ambiguous(Box<Ambiguity>),
    Unreadable(Box<CellFault>),
}

/// What the cell of a value is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Number,
    Date,
    Text,
}

/// A cell as the language spells it.
pub struct SpeltValue<'c> {
    pub text: Cow<'c, str>,
    pub sort: Sort,
    pub doubt: Option<CellDoubt>,
}

/// The ways to read a cell as a date or a number.
pub enum CellMeanings {
    None,
    /// It says this under every convention, so it is evidence of none.
    Certain(String),
    /// It cannot be read under the opposite convention.
    One(CellMeaning),
    Two(CellMeaning, CellMeaning),
}

impl CellMeanings {
    /// From what a cell says under `convention` and under its opposite.
    pub fn under(
        convention: Convention,
        read: impl Fn(Convention) -> Option<String>,
    ) -> CellMeanings {
        let interpret = |convention| read(convention).map(|text| CellMeaning { convention, text });
        match (interpret(convention), interpret(convention.opposite())) {
            (None, None) => CellMeanings::None,
            (Some(only), None) | (None, Some(only)) => CellMeanings::One(only),
            (Some(first), Some(second)) if first.text == second.text => {
                CellMeanings::Certain(first.text)
            }
            (Some(first), Some(second)) => CellMeanings::Two(first, second),
        }
    }

    /// As a number, or else as a date.
    pub fn of_value(cell: &str) -> CellMeanings {
        match numbers::interpret(cell) {
            CellMeanings::None => dates::interpret(cell),
            number => number,
        }
    }
}

/// What is known of how one file writes dates and numbers.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub stated: &'a [Convention],
    /// It takes a pass over the file, so it is gathered only once a cell is in doubt.
    pub evidence: Option<&'a Evidence>,
}

impl Spelling<'_> {
    /// A time in ISO 8601, or an integer. What is neither stays as it is.
    #[inline]
    pub fn time<'c>(&self, cell: &'c str, clock: Clock) -> Result<Cow<'c, str>, Misspelt> {
        if dates::has_iso_shape(cell) {
            return Ok(cell.into());
        }
        if numbers::is_digits(cell) {
            return dates::from_digits(cell, clock)
                .map_err(|fault| Misspelt::Unreadable(Box::new(fault)));
        }
        Ok(self.choose(cell, dates::interpret(cell))?.text)
    }

    /// `cell` must not be empty.
    pub fn value<'c>(&self, cell: &'c str) -> Result<SpeltValue<'c>, Misspelt> {
        let as_it_is = |sort, doubt| SpeltValue {
            text: cell.into(),
            sort,
            doubt,
        };
        if has_leading_zero(cell) {
            return Ok(as_it_is(Sort::Text, Some(CellDoubt::LeadingZero)));
        }
        // These are nearly all cells, and need no work.
        if numbers::is_digits(cell)
            || numbers::needs_decimal_point(cell)
                && !self.stated.contains(&Convention::DecimalComma)
        {
            return Ok(as_it_is(Sort::Number, None));
        }
        if dates::has_iso_shape(cell) && dates::is_valid(cell) {
            return Ok(as_it_is(Sort::Date, None));
        }

        let Choice { text, is_guess } = self.choose(cell, CellMeanings::of_value(cell))?;
        let sort = sort_of(&text);
        let doubt = match sort {
            Sort::Number if is_guess => Some(CellDoubt::DotOrThousands),
            Sort::Date if dates::has_zone_name(cell) => Some(CellDoubt::ZoneName),
            Sort::Text if numbers::has_unit_or_bound(cell) => Some(CellDoubt::UnitOrBound),
            Sort::Text => Some(CellDoubt::Text),
            Sort::Number | Sort::Date => None,
        };
        Ok(SpeltValue { text, sort, doubt })
    }

    /// Whether this column of a statement has text, and no number or date.
    pub fn is_column_of_text(&self, statement: usize, column: ColumnId) -> Result<bool, Misspelt> {
        let evidence = self.evidence.ok_or(Misspelt::NeedsEvidence)?;
        Ok(evidence.is_column_of_text(statement, column))
    }

    fn choose<'c>(&self, cell: &'c str, found: CellMeanings) -> Result<Choice<'c>, Misspelt> {
        match found {
            CellMeanings::None => Ok(Choice::certain(cell)),
            CellMeanings::Certain(text) => Ok(Choice::certain(text)),
            CellMeanings::One(only) => {
                let stated = only.convention.opposite();
                if self.stated.contains(&stated) {
                    let cell = cell.into();
                    let fault = CellFault::AgainstConvention { cell, stated };
                    return Err(Misspelt::Unreadable(Box::new(fault)));
                }
                Ok(Choice::certain(only.text))
            }
            CellMeanings::Two(first, second) => self.settle(cell, first, second),
        }
    }

    fn settle(
        &self,
        cell: &str,
        first: CellMeaning,
        second: CellMeaning,
    ) -> Result<Choice<'static>, Misspelt> {
        let is_stated =
            self.stated.contains(&first.convention) || self.stated.contains(&second.convention);
        let conventions = if is_stated {
            self.stated
        } else {
            &self.evidence.ok_or(Misspelt::NeedsEvidence)?.conventions
        };

        let first_holds = conventions.contains(&first.convention);
        let second_holds = conventions.contains(&second.convention);
        // Without any sign of decimal commas, 1.234 is what it is in the language.
        let first_is_default = first.convention == Convention::DecimalPoint && !cell.contains(',');
        if !second_holds && (first_holds || first_is_default) {
            return Ok(Choice {
                text: first.text.into(),
                is_guess: !first_holds,
            });
        }
        if second_holds && !first_holds {
            return Ok(Choice::certain(second.text));
        }
        let cell = cell.into();
        Err(Misspelt::Ambiguous(Box::new(Ambiguity {
            cell,
            first,
            second,
        })))
    }
}

/// The meaning that is taken for a cell.
struct Choice<'c> {
    text: Cow<'c, str>,
    /// Nothing speaks for it but that it is the default.
    is_guess: bool,
}

impl<'c> Choice<'c> {
    fn certain(text: impl Into<Cow<'c, str>>) -> Choice<'c> {
        Choice {
            text: text.into(),
            is_guess: false,
        }
    }
}

/// Of a value as the language spells it.
fn sort_of(text: &str) -> Sort {
    if has_leading_zero(text) || literal_from_value(text).is_none() {
        Sort::Text
    } else if text.parse::<f64>().is_ok() {
        Sort::Number
    } else {
        Sort::Date
    }
}

/// Whether a cell that is no name and no quoted text holds nothing.
#[inline]
pub fn is_empty(cell: &str) -> bool {
    let is_absent = |absent: &&str| absent.eq_ignore_ascii_case(cell);
    cell.len() <= "NULL".len() && (cell.is_empty() || ABSENT.iter().any(is_absent))
}

/// Whether `cell` is a name that needs no second look, as nearly all are.
#[inline]
pub fn is_plain_name(cell: &str) -> bool {
    cell.bytes()
        .all(|byte| matches!(byte, b' '..=b'~') && byte != b'.')
}

/// Text that was copied from a web page has no-break spaces, which nobody types.
pub fn with_plain_spaces(cell: &str) -> Cow<'_, str> {
    if cell.is_ascii() {
        cell.into()
    } else {
        cell.replace(['\u{a0}', '\u{202f}'], " ").into()
    }
}
