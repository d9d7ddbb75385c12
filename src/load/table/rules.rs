//! What one row says under one `From` statement. All the rules are here, since whatever reads the
//! same table elsewhere, such as a database, has to follow them.
//!
//! **Cells.** Blanks around a cell are passed over. In a name or a quoted text, only a cell with
//! nothing in it is empty. Anywhere else `NA`, `N/A`, `NULL`, `NaN`, `\N` and `-` are empty too, in
//! any case; but `-` is a value in a column of values that has text and no number or date. A value
//! is a number, a date, or else text. Digits with a leading zero, as in `0389`, are text.
//! `spelling` has the ways to write a number or a date.
//!
//! The steps go in this order, and the first that applies decides:
//!
//! | | If | The row |
//! |---|---|---|
//! | 1 | it fails a test | is filtered |
//! | 2 | a cell that is compared with a number or a date is neither that nor empty | is skipped |
//! | 3 | a value is empty, or all the cells of its quoted texts are | says nothing |
//! | 4 | a cell of a name is empty | is skipped |
//! | 5 | a time or length that is chosen cannot be read, or a period stops before it starts | is skipped |
//! | 6 | it has no period left | is skipped |
//!
//! Only a skipped row is reported. In none of these cases does the row bring in an individual.
//!
//! **Tests.** Text is compared exactly, and an empty cell also equals `""`. So an empty cell passes
//! `!= "x"`. It fails every comparison with a number or a date, `!=` included. Dates compare as in
//! [`compare_moments`].
//!
//! **Times.** Each end of a period is the first of its choices that has no empty cell, and open if
//! there is none. The cells of other choices are not read. A time is cut to the unit before lengths
//! are added. A length is a whole number, `30.0` and `-2` included, and counts as in
//! [`Clock::length`]. A period that has a column and is open at both ends is left out.

use std::borrow::Cow;
use std::cmp::Ordering;

use smallvec::SmallVec;

use super::doubts::ColumnDoubts;
use super::layout::Place;
use super::packing::push_interval;
use super::spelling::{self, Misspelt, Sort, Spelling};
use super::{dates, numbers};
use crate::kb::Id;
use crate::kb::mapping::{Amount, ColumnId, Constant, Piece, Shift, Test, TimeChoice};
use crate::load::{Ambiguity, CellDoubt, CellFault, RowFault};
use crate::syntax::language::{ColumnUse, Content, Form};
use crate::time::{Clock, Interval, Time, compare_moments};

/// What a row comes to, unless it is [`Misread`].
pub enum Verdict {
    Filtered,
    SaysNothing,
    States {
        /// How many of its periods are open at an end that a cell could have closed.
        open_periods: usize,
    },
}

/// Why a row has no [`Verdict`].
pub enum Misread {
    Skipped(Box<RowFault>),
    Halt(Halt),
}

/// Why no further row can be read.
pub enum Halt {
    /// A cell depends on how the rest of the table is spelt, which is not known yet.
    NeedsEvidence,
    /// The table does not show how to read a cell of this column.
    Ambiguous(ColumnId, Box<Ambiguity>),
}

/// The cells for the holes of a statement, as the language spells them.
pub type Fillers<'c> = SmallVec<[Cow<'c, str>; 4]>;

/// One row under one statement.
pub struct Row<'a, 'c> {
    pub form: &'a Form,
    /// The position of the statement among those of its table.
    pub statement: usize,
    /// By column.
    pub cells: &'a [&'c str],
    pub place: Place,
    pub spelling: Spelling<'a>,
    pub clock: &'a mut Clock,
    /// By column.
    pub doubts: &'a mut [ColumnDoubts],
}

impl<'c> Row<'_, 'c> {
    /// If the row states something, `fillers` gets a cell for each hole, and its periods are packed
    /// onto `times`.
    #[inline]
    pub fn read(
        &mut self,
        fillers: &mut Fillers<'c>,
        times: &mut Vec<u8>,
    ) -> Result<Verdict, Misread> {
        if !self.passes_filter()? {
            return Ok(Verdict::Filtered);
        }

        let holes = &self.form.holes;
        let mut has_empty = false;
        for &hole in holes {
            let filler = self.filler(hole)?;
            has_empty |= filler.is_empty();
            fillers.push(filler);
        }
        if has_empty {
            if says_nothing(holes, fillers) {
                return Ok(Verdict::SaysNothing);
            }
            if let Some(column) = first_empty(holes, fillers, Content::Name) {
                return Err(self.empty(column));
            }
        }
        self.times(times)
    }

    #[inline(always)]
    pub fn passes_filter(&mut self) -> Result<bool, Misread> {
        let mut unreadable = None;
        for test in &self.form.selection.filter {
            match self.passes(test) {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(misread) => unreadable = unreadable.or(Some(misread)),
            }
        }
        unreadable.map_or(Ok(true), Err)
    }

    fn passes(&mut self, test: &Test) -> Result<bool, Misread> {
        let column = test.column;
        let cell = self.cells[column.index()];
        let is_empty = spelling::is_empty(cell);
        let spelt = match test.constants[0] {
            Constant::Text(_) => spelling::with_plain_spaces(cell),
            _ if is_empty => return Ok(false),
            Constant::Number(_) => self.number(column)?,
            Constant::Date(_) => self.moment(column)?,
        };

        let order = |constant: &Constant| match constant {
            Constant::Text(text) if is_empty && text.is_empty() => Some(Ordering::Equal),
            Constant::Text(text) => Some(spelt.as_ref().cmp(text)),
            Constant::Number(number) => numbers::compare(&spelt, number),
            Constant::Date(date) => compare_moments(&spelt, date),
        };
        let accepts = |order| test.comparison.accepts(order);
        Ok(test.constants.iter().filter_map(order).any(accepts))
    }

    #[inline]
    fn filler(&mut self, hole: ColumnUse) -> Result<Cow<'c, str>, Misread> {
        let column = hole.column;
        let cell = self.cells[column.index()];
        match hole.content {
            Content::Name if spelling::is_plain_name(cell) => Ok(cell.into()),
            Content::Name if cell.contains('\n') => {
                Err(self.bad(Some(column), CellFault::LineBreakInName))
            }
            Content::Name => {
                if numbers::is_mangled_code(cell) {
                    self.doubt(column, CellDoubt::MangledCode);
                }
                Ok(spelling::with_plain_spaces(cell))
            }
            Content::Text => Ok(spelling::with_plain_spaces(cell)),
            Content::Time if spelling::is_empty(cell) => Ok("".into()),
            Content::Time => self.spelt_time(column),
            Content::Value => self.value(column),
        }
    }

    fn value(&mut self, column: ColumnId) -> Result<Cow<'c, str>, Misread> {
        let cell = self.cells[column.index()];
        if cell == "-" {
            let is_text = self.spelling.is_column_of_text(self.statement, column);
            let is_text = is_text.map_err(|why| self.misspelt(column, why))?;
            return Ok(if is_text { cell } else { "" }.into());
        }
        if spelling::is_empty(cell) {
            return Ok("".into());
        }

        let value = self.spelling.value(cell);
        let value = value.map_err(|why| self.misspelt(column, why))?;
        if value.sort != Sort::Text {
            self.doubts[column.index()].has_quantity = true;
        }
        if let Some(doubt) = value.doubt {
            self.doubt(column, doubt);
        }
        Ok(value.text)
    }

    /// A cell that must be a number. Here a leading zero does no harm.
    fn number(&mut self, column: ColumnId) -> Result<Cow<'c, str>, Misread> {
        let cell = self.cells[column.index()];
        let value = self.spelling.value(cell);
        let value = value.map_err(|why| self.misspelt(column, why))?;
        match (value.sort, value.doubt) {
            (Sort::Number, Some(doubt)) => self.doubt(column, doubt),
            (Sort::Number, None) | (_, Some(CellDoubt::LeadingZero)) => {}
            _ => return Err(self.bad(Some(column), CellFault::NoNumber { cell: cell.into() })),
        }
        Ok(value.text)
    }

    /// A cell that must be a date, whatever the clock is.
    fn moment(&mut self, column: ColumnId) -> Result<Cow<'c, str>, Misread> {
        let cell = self.cells[column.index()];
        let moment = self.spelling.time(cell, dates::CLOCK);
        let moment = moment.map_err(|why| self.misspelt(column, why))?;
        if !dates::is_valid(&moment) {
            return Err(self.bad(Some(column), CellFault::NoDate { cell: cell.into() }));
        }
        Ok(moment)
    }

    #[inline]
    fn times(&mut self, times: &mut Vec<u8>) -> Result<Verdict, Misread> {
        let periods = &self.form.selection.periods;
        let length_before = times.len();
        if periods.is_empty() {
            push_interval(times, Interval::ALWAYS);
        }

        let mut open_periods = 0;
        for period in periods {
            let start = self.time(&period.start)?;
            let end = self.time(&period.end)?;
            if start.is_none() && end.is_none() && period.columns().next().is_some() {
                continue;
            }
            let lacks_start = start.is_none() && !period.start.is_empty();
            let lacks_end = end.is_none() && !period.end.is_empty();
            open_periods += usize::from(lacks_start || lacks_end);

            let interval = Interval::new(start.unwrap_or(Time::NEG_INF), end.unwrap_or(Time::INF));
            let Some(interval) = interval else {
                return Err(self.bad(None, CellFault::StopsBeforeStart));
            };
            push_interval(times, interval);
        }

        if times.len() == length_before {
            let mut columns = periods[0].columns();
            let empty = columns.find(|&column| self.is_empty(column));
            return Err(self.empty(empty.unwrap_or_default()));
        }
        Ok(Verdict::States { open_periods })
    }

    /// One end of a period. None if it is open.
    #[inline]
    fn time(&mut self, choices: &[TimeChoice]) -> Result<Option<Time>, Misread> {
        let is_complete = |choice: &&TimeChoice| !choice.columns().any(|own| self.is_empty(own));
        let Some(choice) = choices.iter().find(is_complete) else {
            return Ok(None);
        };

        let (column, text) = match &choice.base {
            Piece::Cell(column) => (Some(*column), self.spelt_time(*column)?),
            Piece::Fixed(text) => (None, text.into()),
        };
        if *self.clock == Clock::Branching {
            return Err(self.refused(column, "branching time has no time points"));
        }
        let time = self.clock.read(&text);
        let mut time = time.map_err(|error| self.refused(column, error))?;

        for &shift in &choice.shifts {
            time = time.plus(self.length(shift)?);
            if time.finite().is_none_or(|at| i64::try_from(at).is_err()) {
                return Err(self.refused(column, "the time is too large for 64 bits"));
            }
        }
        Ok(Some(time))
    }

    #[inline]
    fn spelt_time(&self, column: ColumnId) -> Result<Cow<'c, str>, Misread> {
        let spelt = self.spelling.time(self.cells[column.index()], *self.clock);
        spelt.map_err(|why| self.misspelt(column, why))
    }

    /// In time points, with its sign.
    fn length(&mut self, shift: Shift) -> Result<i128, Misread> {
        let (column, amount) = match shift.amount {
            Amount::Fixed(amount) => (None, amount),
            Amount::Cell(column) => {
                let Some(amount) = numbers::whole(&self.number(column)?) else {
                    let cell = self.cells[column.index()].into();
                    return Err(self.bad(Some(column), CellFault::NoWholeNumber { cell }));
                };
                (Some(column), amount)
            }
        };

        let points = match shift.unit {
            Some(unit) => self.clock.length(amount, unit),
            None => Ok(amount.into()),
        };
        let points = points.map_err(|error| self.refused(column, error))?;
        Ok(points * i128::from(shift.sign))
    }

    #[inline]
    fn is_empty(&self, column: ColumnId) -> bool {
        spelling::is_empty(self.cells[column.index()])
    }

    fn doubt(&mut self, column: ColumnId, doubt: CellDoubt) {
        self.doubts[column.index()].note(doubt, self.cells[column.index()], self.place);
    }

    fn title(&self, column: ColumnId) -> String {
        self.form.selection.columns[column.index()].clone()
    }

    fn empty(&self, column: ColumnId) -> Misread {
        let column = self.title(column);
        Misread::Skipped(Box::new(RowFault::EmptyCell { column }))
    }

    fn bad(&self, column: Option<ColumnId>, fault: CellFault) -> Misread {
        let column = column.map(|column| self.title(column));
        Misread::Skipped(Box::new(RowFault::BadCell { column, fault }))
    }

    fn refused(&self, column: Option<ColumnId>, reason: impl ToString) -> Misread {
        self.bad(column, CellFault::Syntax(reason.to_string()))
    }

    fn misspelt(&self, column: ColumnId, why: Misspelt) -> Misread {
        match why {
            Misspelt::Unreadable(fault) => self.bad(Some(column), *fault),
            Misspelt::NeedsEvidence => Misread::Halt(Halt::NeedsEvidence),
            Misspelt::Ambiguous(ambiguity) => Misread::Halt(Halt::Ambiguous(column, ambiguity)),
        }
    }
}

/// A value or a label that is not there is no fault. A text of several cells needs only one.
fn says_nothing(holes: &[ColumnUse], fillers: &Fillers<'_>) -> bool {
    let lacks_value = first_empty(holes, fillers, Content::Value).is_some();
    let lacks_text = first_empty(holes, fillers, Content::Text).is_some()
        && holes
            .iter()
            .zip(fillers)
            .all(|(hole, filler)| hole.content != Content::Text || filler.is_empty());
    lacks_value || lacks_text
}

/// The column of the first hole for `content` that gets an empty cell.
fn first_empty(holes: &[ColumnUse], fillers: &Fillers<'_>, content: Content) -> Option<ColumnId> {
    let (hole, _) = holes
        .iter()
        .zip(fillers)
        .find(|(hole, filler)| hole.content == content && filler.is_empty())?;
    Some(hole.column)
}
