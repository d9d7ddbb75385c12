//! What a whole file shows of how it is spelt.

use rustc_hash::FxHashSet;

use super::doubts::ColumnDoubts;
use super::layout::{Place, RowVisitor};
use super::rules::Row;
use super::spelling::{self, CellMeanings, Spelling};
use super::{dates, numbers};
use crate::kb::Id;
use crate::kb::mapping::{ColumnId, Constant, Convention, PeriodPattern};
use crate::syntax::language::{Content, Form, has_leading_zero};
use crate::time::Clock;

/// A column of the statement at some position.
type StatementColumn = (usize, ColumnId);

/// What the cells of times, values and numeric tests show. That of several blocks can be merged.
#[derive(Default)]
pub struct Evidence {
    /// Those that some cell cannot be read without.
    pub conventions: Vec<Convention>,
    /// Here only the rows count that pass the statement's filter.
    with_text: FxHashSet<StatementColumn>,
    with_quantity: FxHashSet<StatementColumn>,
}

impl Evidence {
    pub fn is_column_of_text(&self, statement: usize, column: ColumnId) -> bool {
        let column = (statement, column);
        self.with_text.contains(&column) && !self.with_quantity.contains(&column)
    }

    pub fn merge(&mut self, other: Evidence) {
        for convention in other.conventions {
            self.add(convention);
        }
        self.with_text.extend(other.with_text);
        self.with_quantity.extend(other.with_quantity);
    }

    fn add(&mut self, convention: Convention) {
        if !self.conventions.contains(&convention) {
            self.conventions.push(convention);
        }
    }

    /// Notes the convention that `cell` needs, and says whether it is a number or a date.
    fn weigh(&mut self, cell: &str) -> bool {
        if numbers::is_digits(cell) || dates::has_iso_shape(cell) {
            return true;
        }
        if numbers::needs_decimal_point(cell) {
            self.add(Convention::DecimalPoint);
            return true;
        }
        match CellMeanings::of_value(cell) {
            CellMeanings::None => return false,
            CellMeanings::One(only) => self.add(only.convention),
            CellMeanings::Certain(_) | CellMeanings::Two(..) => {}
        }
        true
    }
}

/// Gathers the evidence of one block.
pub struct Witness<'a> {
    forms: &'a [&'a Form],
    stated: &'a [Convention],
    /// For each statement, the columns with times, values and tested quantities.
    columns: Vec<Vec<ColumnId>>,
    /// The filter notes its doubts here, and nobody reads them.
    doubts: Vec<ColumnDoubts>,
    pub evidence: Evidence,
}

impl<'a> Witness<'a> {
    pub fn new(forms: &'a [&'a Form], stated: &'a [Convention]) -> Witness<'a> {
        let widest = forms.iter().map(|form| form.selection.columns.len()).max();
        Witness {
            forms,
            stated,
            columns: forms.iter().map(|form| quantity_columns(form)).collect(),
            doubts: vec![ColumnDoubts::default(); widest.unwrap_or(0)],
            evidence: Evidence::default(),
        }
    }
}

impl RowVisitor for Witness<'_> {
    fn record(&mut self, _: Place) {}

    fn row(&mut self, statement: usize, cells: &[&str]) {
        let mut row = Row {
            form: self.forms[statement],
            statement,
            cells,
            place: Place::default(),
            spelling: Spelling {
                stated: self.stated,
                evidence: None,
            },
            clock: &mut Clock::Unset,
            doubts: &mut self.doubts,
        };
        let is_filtered = matches!(row.passes_filter(), Ok(false));

        for &column in &self.columns[statement] {
            let cell = cells[column.index()];
            if spelling::is_empty(cell) {
                continue;
            }
            let columns = if self.evidence.weigh(cell) && !has_leading_zero(cell) {
                &mut self.evidence.with_quantity
            } else {
                &mut self.evidence.with_text
            };
            if !is_filtered {
                columns.insert((statement, column));
            }
        }
    }
}

fn quantity_columns(form: &Form) -> Vec<ColumnId> {
    let mut columns = Vec::new();
    for hole in &form.holes {
        if matches!(hole.content, Content::Time | Content::Value) {
            columns.push(hole.column);
        }
    }
    for test in &form.selection.filter {
        if !matches!(test.constants[0], Constant::Text(_)) {
            columns.push(test.column);
        }
    }
    let periods = form.selection.periods.iter();
    columns.extend(periods.flat_map(PeriodPattern::columns));

    columns.sort_unstable();
    columns.dedup();
    columns
}
