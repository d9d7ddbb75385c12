//! A short way through the `rules` for the commonest row: somebody, a code, and two dates.

use super::spelling::is_plain_name;
use crate::kb::Id;
use crate::kb::mapping::{ColumnId, Piece, TimeChoice};
use crate::syntax::language::{Content, Form, StatementKind};
use crate::time::{Clock, Interval, Time};

/// The columns of a statement such as `{WHO} Type has some c:{CODE} at {START}..{STOP}`.
#[derive(Clone, Copy)]
pub struct PlainForm {
    subject: ColumnId,
    code: ColumnId,
    start: ColumnId,
    end: ColumnId,
    /// No `else` follows the end.
    may_be_open: bool,
}

/// What a row states that leaves no doubt.
pub struct PlainRow<'c> {
    pub subject: &'c str,
    pub code: &'c str,
    pub period: Interval,
}

impl PlainForm {
    pub fn of(form: &Form) -> Option<PlainForm> {
        let [subject, code] = form.holes[..] else {
            return None;
        };
        let [period] = &form.selection.periods[..] else {
            return None;
        };
        let is_plain = form.kind == StatementKind::Fact { subject_holes: 1 }
            && form.selection.filter.is_empty()
            && subject.content == Content::Name
            && code.content == Content::Name;
        is_plain.then_some(PlainForm {
            subject: subject.column,
            code: code.column,
            start: first_column(&period.start)?,
            end: first_column(&period.end)?,
            may_be_open: period.end.len() == 1,
        })
    }

    /// None if the row needs the rules.
    #[inline(always)]
    pub fn read<'c>(self, cells: &[&'c str], clock: &mut Clock) -> Option<PlainRow<'c>> {
        let subject = cells[self.subject.index()];
        let code = cells[self.code.index()];
        let is_name = |cell: &str| !cell.is_empty() && is_plain_name(cell);
        if !is_name(subject) || !is_name(code) {
            return None;
        }

        let start = clock.read_day(cells[self.start.index()])?;
        let end = match cells[self.end.index()] {
            "" if self.may_be_open => Time::INF,
            cell => clock.read_day(cell)?,
        };
        Some(PlainRow {
            subject,
            code,
            period: Interval::new(start, end)?,
        })
    }
}

/// The column of the first choice, if that is a cell alone.
fn first_column(choices: &[TimeChoice]) -> Option<ColumnId> {
    match choices.first()? {
        TimeChoice {
            base: Piece::Cell(column),
            shifts,
        } if shifts.is_empty() => Some(*column),
        _ => None,
    }
}
