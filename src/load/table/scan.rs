//! Reads the rows of one block as far as that can be done without the knowledge base.

use std::ops::Range;

use super::dictionary::{Dictionaries, KeyId, Keys};
use super::doubts::ColumnDoubts;
use super::layout::{Place, RowVisitor};
use super::packing::push_interval;
use super::plain::{PlainForm, PlainRow};
use super::rules::{Fillers, Halt, Misread, Row, Verdict};
use super::spelling::Spelling;
use crate::kb::{Axiom, ExprId, Name};
use crate::load::RowFault;
use crate::syntax::language::{Form, StatementKind};
use crate::time::{Clock, Time};

/// What the rows of one block say.
#[derive(Default)]
pub struct Scan {
    /// In the order of the rows.
    pub entries: Vec<Entry>,
    /// The periods of all facts, packed.
    pub times: Vec<u8>,
    pub statements: Vec<StatementScan>,
    pub records: usize,
    /// The records that some statement was given or could not read.
    pub unfiltered: usize,
    pub open_periods: usize,
    /// The first record that looks like several, and its number of lines.
    pub joined_rows: Option<(Place, u32)>,
    /// As it was taken to be before the first row.
    pub first_clock: Clock,
    /// As it is after the last row.
    pub clock: Clock,
    /// Where scanning was broken off.
    pub halt: Option<Entry<Halt>>,
}

/// How one statement has fared in a block.
#[derive(Default)]
pub struct StatementScan {
    pub subjects: Keys<Name>,
    pub classes: Keys<ExprId>,
    pub others: Keys<Option<Axiom>>,
    /// Some row was filtered, or said nothing. Either shows that the statement fits the table.
    pub has_passed_over_a_row: bool,
    /// By column.
    pub doubts: Vec<ColumnDoubts>,
}

/// What one row gives to the statement at one position.
pub struct Entry<T = Outcome> {
    pub place: Place,
    pub statement: usize,
    pub outcome: T,
}

/// What there is to do about a row.
pub enum Outcome {
    Fact {
        subject: KeyId,
        class: KeyId,
        /// Where they are in [`Scan::times`].
        times: Range<u32>,
    },
    Other(KeyId),
    Skipped(Box<RowFault>),
}

impl Scan {
    /// Finds the subjects and classes that earlier blocks had.
    pub fn look_up(&mut self, dictionaries: &[Dictionaries]) {
        for (own, known) in self.statements.iter_mut().zip(dictionaries) {
            own.subjects.look_up(&known.subjects);
            own.classes.look_up(&known.classes);
        }
    }

    /// Whether it has read its times as `clock` does. An earlier block may have settled that since.
    pub fn agrees_with(&self, clock: Clock) -> bool {
        self.first_clock == clock || self.clock == clock
    }

    pub fn needs_evidence(&self) -> bool {
        let halt = self.halt.as_ref();
        halt.is_some_and(|halt| matches!(halt.outcome, Halt::NeedsEvidence))
    }
}

/// Fills a [`Scan`].
pub struct Scanner<'a> {
    forms: &'a [&'a Form],
    /// By statement.
    plain_forms: Vec<Option<PlainForm>>,
    spelling: Spelling<'a>,
    place: Place,
    /// So far, every statement has filtered the record at `place`.
    is_filtered: bool,
    pub scan: Scan,
}

impl<'a> Scanner<'a> {
    pub fn new(
        forms: &'a [&'a Form],
        spelling: Spelling<'a>,
        clock: Clock,
        lines: usize,
    ) -> Scanner<'a> {
        let statement = |form: &&Form| StatementScan {
            doubts: vec![ColumnDoubts::default(); form.selection.columns.len()],
            ..StatementScan::default()
        };
        let scan = Scan {
            entries: Vec::with_capacity(lines + 1),
            times: Vec::with_capacity(8 * lines),
            statements: forms.iter().map(statement).collect(),
            first_clock: clock,
            clock,
            ..Scan::default()
        };
        Scanner {
            forms,
            plain_forms: forms.iter().map(|form| PlainForm::of(form)).collect(),
            spelling,
            place: Place::default(),
            is_filtered: true,
            scan,
        }
    }

    #[inline]
    fn stated(&mut self, statement: usize, fillers: &Fillers<'_>, times: Range<u32>) -> Outcome {
        let own = &mut self.scan.statements[statement];
        let StatementKind::Fact { subject_holes } = self.forms[statement].kind else {
            return Outcome::Other(own.others.add(fillers));
        };
        let (of_subject, of_class) = fillers.split_at(subject_holes);
        Outcome::Fact {
            subject: own.subjects.add_unless_last(of_subject),
            class: own.classes.add(of_class),
            times,
        }
    }

    #[inline(always)]
    fn add_plain(&mut self, statement: usize, row: &PlainRow<'_>) {
        let times_start = self.scan.times.len() as u32;
        push_interval(&mut self.scan.times, row.period);
        self.scan.open_periods += usize::from(row.period.end == Time::INF);

        let own = &mut self.scan.statements[statement];
        let outcome = Outcome::Fact {
            subject: own.subjects.add_unless_last(&[row.subject]),
            class: own.classes.add(&[row.code]),
            times: times_start..self.scan.times.len() as u32,
        };
        self.add(statement, outcome);
    }

    fn add_by_the_rules(&mut self, statement: usize, cells: &[&str]) {
        let own = &mut self.scan.statements[statement];
        let mut row = Row {
            form: self.forms[statement],
            statement,
            cells,
            place: self.place,
            spelling: self.spelling,
            clock: &mut self.scan.clock,
            doubts: &mut own.doubts,
        };
        let mut fillers = Fillers::new();
        let times_start = self.scan.times.len() as u32;
        match row.read(&mut fillers, &mut self.scan.times) {
            Ok(Verdict::Filtered) => own.has_passed_over_a_row = true,
            Ok(Verdict::SaysNothing) => {
                own.has_passed_over_a_row = true;
                self.count_as_unfiltered();
            }
            Ok(Verdict::States { open_periods }) => {
                let times = times_start..self.scan.times.len() as u32;
                self.scan.open_periods += open_periods;
                let outcome = self.stated(statement, &fillers, times);
                self.add(statement, outcome);
            }
            Err(Misread::Skipped(fault)) => self.add(statement, Outcome::Skipped(fault)),
            Err(Misread::Halt(halt)) => self.scan.halt = Some(self.entry(statement, halt)),
        }
    }

    fn entry<T>(&self, statement: usize, outcome: T) -> Entry<T> {
        Entry {
            place: self.place,
            statement,
            outcome,
        }
    }

    #[inline(always)]
    fn add(&mut self, statement: usize, outcome: Outcome) {
        self.count_as_unfiltered();
        self.scan.entries.push(self.entry(statement, outcome));
    }

    fn count_as_unfiltered(&mut self) {
        self.scan.unfiltered += usize::from(self.is_filtered);
        self.is_filtered = false;
    }
}

impl RowVisitor for Scanner<'_> {
    fn record(&mut self, place: Place) {
        self.place = place;
        self.is_filtered = true;
        self.scan.records += 1;
    }

    #[inline(always)]
    fn row(&mut self, statement: usize, cells: &[&str]) {
        if self.scan.halt.is_some() {
            return;
        }
        let own = &mut self.scan.statements[statement];
        for (doubts, cell) in own.doubts.iter_mut().zip(cells) {
            doubts.is_filled |= !cell.is_empty();
        }

        if let Some(form) = self.plain_forms[statement]
            && let Some(row) = form.read(cells, &mut self.scan.clock)
        {
            self.add_plain(statement, &row);
        } else {
            self.add_by_the_rules(statement, cells);
        }
    }

    fn fault(&mut self, statement: Option<usize>, fault: RowFault) {
        let statements = statement.map_or(0..self.forms.len(), |only| only..only + 1);
        for statement in statements {
            self.add(statement, Outcome::Skipped(Box::new(fault.clone())));
        }
    }

    fn joined_rows(&mut self, lines: u32) {
        self.scan.joined_rows.get_or_insert((self.place, lines));
    }
}
