//! The steps that read the table of one `From` statement, and drop the rows that elucid would.

use super::assertions::refusal;
use super::cells::Cell;
use super::names::Frame;
use crate::kb::mapping::{
    Amount, ColumnId, Constant, Mapping, NamePattern, PeriodPattern, Piece, Shift, Test, TimeChoice,
};
use crate::kb::query::Comparison;
use crate::kb::{Id, Kb};
use crate::query::sql::Obstacle;
use crate::query::sql::calendar::Calendar;
use crate::query::sql::dialect::Dialect;
use crate::query::sql::layout::indented;
use crate::query::sql::relation::{FAR_FUTURE, Form, Relation, all_times, leading};
use crate::query::sql::script::{Cost, Draft, Steps};
use crate::time::Unit;

/// A `SELECT` from the table of a mapping, while its columns are gathered.
pub struct Scan<'a> {
    kb: &'a Kb,
    mapping: &'a Mapping,
    calendar: Calendar,
    /// The table, and what is joined to it.
    from: String,
    joined: Vec<Relation>,
    /// Each key of the result with its expression. A row that has NULL for one is dropped.
    keys: Vec<(String, String)>,
    /// The keys that are never NULL.
    certain: Vec<String>,
    /// Those that times are read from.
    time_columns: Vec<ColumnId>,
    /// By column.
    quoted: Vec<String>,
}

impl<'a> Scan<'a> {
    pub fn new(
        kb: &'a Kb,
        mapping: &'a Mapping,
        calendar: Calendar,
        table: &str,
    ) -> Result<Scan<'a>, Obstacle> {
        let dialect = calendar.dialect;
        let unquotable = |name: &str| Obstacle::Identifier(name.into());
        let table = table
            .split('.')
            .map(|part| dialect.identifier(part).ok_or_else(|| unquotable(table)))
            .collect::<Result<Vec<_>, _>>()?;
        let columns = mapping.selection.columns.iter();
        let quoted = columns
            .map(|name| dialect.column(name).ok_or_else(|| unquotable(name)))
            .collect::<Result<_, _>>()?;

        let periods = mapping.selection.periods.iter();
        let mut time_columns: Vec<ColumnId> = periods.flat_map(PeriodPattern::columns).collect();
        time_columns.sort_unstable();
        time_columns.dedup();
        Ok(Scan {
            kb,
            mapping,
            calendar,
            from: format!("{} AS r", table.join(".")),
            joined: Vec::new(),
            keys: Vec::new(),
            certain: Vec::new(),
            time_columns,
            quoted,
        })
    }

    pub fn select(&mut self, key: impl Into<String>, value: String) {
        self.keys.push((key.into(), value));
    }

    /// Passes on a column of what is joined to the table.
    pub fn carry(&mut self, alias: &str, key: &str) {
        self.select(key, format!("{alias}.{key}"));
        self.certain.push(key.into());
    }

    pub fn discard(&mut self, key: &str) {
        self.keys.retain(|(own, _)| own != key);
    }

    /// `clause` names `relation`.
    pub fn join(&mut self, clause: &str, relation: Relation) {
        self.from += &format!("\n{clause}");
        self.joined.push(relation);
    }

    fn cell(&self, column: ColumnId) -> Cell {
        let text = self
            .calendar
            .dialect
            .as_text(&format!("r.{}", self.quoted[column.index()]));
        Cell {
            calendar: self.calendar,
            text: format!("trim({text})"),
        }
    }

    /// The pieces put together, with `cell` for the expression of each cell.
    fn concatenated(&self, pieces: &[Piece], cell: impl Fn(String) -> String) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Fixed(text) => self.calendar.dialect.literal(text),
            Piece::Cell(column) => cell(self.cell(*column).text),
        };
        pieces.iter().map(piece).collect::<Vec<_>>().join(" || ")
    }

    /// The part of a name between its fixed ends. NULL if a cell is empty.
    pub fn code(&self, name: &NamePattern) -> String {
        self.concatenated(Frame::of(name).code, |text| format!("nullif({text}, '')"))
    }

    /// The same, to be compared with known codes, none of which is empty.
    pub fn code_to_match(&self, name: &NamePattern) -> String {
        match Frame::of(name).code {
            // Trimming every row costs DuckDB more than the join, and only text can need it.
            [Piece::Cell(only)] if self.calendar.dialect == Dialect::DuckDb => {
                let column = format!("r.{}", self.quoted[only.index()]);
                format!(
                    "CASE\n  WHEN typeof({column}) = 'VARCHAR'\n  THEN {}\n  ELSE {}\nEND",
                    self.cell(*only).text,
                    Dialect::DuckDb.as_text(&column)
                )
            }
            [Piece::Cell(only)] => self.cell(*only).text,
            _ => self.code(name),
        }
    }

    /// The IRI of a name that no file knows. NULL if a cell is empty.
    pub fn iri(&self, name: &NamePattern) -> String {
        match name {
            NamePattern::Fixed(name) => self.calendar.dialect.literal(self.kb.names.iri(*name)),
            NamePattern::Iri(pieces) | NamePattern::Word(pieces) => {
                self.concatenated(pieces, |text| format!("nullif({text}, '')"))
            }
        }
    }

    /// NULL if all its cells are empty.
    pub fn quoted_text(&self, pieces: &[Piece]) -> String {
        let or_empty = |text| format!("coalesce({text}, '')");
        let mut cells = pieces.to_vec();
        cells.retain(|piece| matches!(piece, Piece::Cell(_)));
        format!(
            "CASE WHEN {} <> '' THEN {} END",
            self.concatenated(&cells, or_empty),
            self.concatenated(pieces, or_empty)
        )
    }

    /// NULL if the cell is absent, or is one of `further` words.
    pub fn present(&self, column: ColumnId, further: &[&str]) -> String {
        let cell = self.cell(column);
        let is_absent = cell.is_absent(&[&[""], further].concat());
        format!("CASE WHEN NOT {is_absent} THEN {} END", cell.text)
    }

    /// The rows that state something, once for each of their periods.
    pub fn finish(self, steps: &mut Steps<'_>) -> Result<Relation, Obstacle> {
        let timed = self.timed(steps)?;
        let keys = timed.keys.clone();
        let periods = &self.mapping.selection.periods;

        let doubtful = keys.iter().filter(|key| !self.certain.contains(key));
        let mut conditions: Vec<String> =
            doubtful.map(|key| format!("{key} IS NOT NULL")).collect();
        for position in 0..periods.len() {
            conditions.push(format!("{} <= {}", start(position), end(position)));
        }

        let select = |times: &str, conditions: &[String]| {
            let columns = leading("", &keys);
            let conditions = conditions.join("\n  AND ");
            format!(
                "SELECT {columns}{times}\nFROM {} AS t\nWHERE {conditions}",
                timed.source
            )
        };
        let mut selects = Vec::new();
        for (position, period) in periods.iter().enumerate() {
            let mut conditions = conditions.clone();
            if period.columns().next().is_some() {
                conditions.push(format!("coalesce(lo{position}, hi{position}) IS NOT NULL"));
            }
            let times = format!("{} AS lo, {} AS hi", start(position), end(position));
            selects.push(select(&times, &conditions));
        }
        if periods.is_empty() {
            selects.push(select(&all_times(), &conditions));
        }
        Ok(steps.add(Draft {
            method: "Without the rows that lack a name or a time, or stop before they start.",
            select: selects.join("\nUNION ALL\n"),
            inputs: &vec![&timed; selects.len()],
            keys,
            form: Form::Loose,
            cost: Cost::Slight,
        }))
    }

    /// The keys, and the two ends of each period.
    fn timed(&self, steps: &mut Steps<'_>) -> Result<Relation, Obstacle> {
        let keys: Vec<String> = self.keys.iter().map(|(key, _)| key.clone()).collect();
        let periods = &self.mapping.selection.periods;

        let mut method = "The cells that the statement takes.";
        let mut select = self.cells()?;
        if !periods.is_empty() {
            let mut columns = keys.clone();
            for (position, period) in periods.iter().enumerate() {
                let lo = self.end(steps, &period.start, FAR_FUTURE + 1)?;
                let hi = self.end(steps, &period.end, -FAR_FUTURE - 1)?;
                columns.push(format!("{lo} AS lo{position}"));
                columns.push(format!("{hi} AS hi{position}"));
            }
            method = "The rows, with their times as numbers. One that cannot be read is put out of range.";
            select = format!(
                "SELECT\n{}FROM (\n{}) AS t",
                indented(&columns.join(",\n")),
                indented(&select)
            );
        }
        // This keeps the engine from working out an expression again wherever its column is named,
        // and from doing so for the rows that the join drops.
        if self.calendar.dialect != Dialect::Spark {
            select += "\nOFFSET 0";
        }
        Ok(steps.add(Draft {
            method,
            select,
            inputs: &self.joined.iter().collect::<Vec<_>>(),
            keys,
            form: Form::Loose,
            cost: Cost::Slight,
        }))
    }

    /// The keys and the cells for times, of the rows that pass the filter.
    fn cells(&self) -> Result<String, Obstacle> {
        let keys = self.keys.iter();
        let mut columns: Vec<String> = keys
            .map(|(key, value)| format!("{value} AS {key}"))
            .collect();
        for &column in &self.time_columns {
            let index = column.index();
            columns.push(format!("r.{} AS cell{index}", self.quoted[index]));
            columns.push(format!("{} AS text{index}", self.present(column, &["-"])));
        }
        let mut select = format!(
            "SELECT\n{}FROM {}",
            indented(&columns.join(",\n")),
            self.from
        );

        let filter = self.mapping.selection.filter.iter();
        let tests: Option<Vec<String>> = filter.map(|test| self.passes(test)).collect();
        let tests = tests.ok_or_else(|| refusal(self.mapping))?;
        if !tests.is_empty() {
            select += &format!("\nWHERE {}", tests.join("\nAND "));
        }
        Ok(select)
    }

    fn passes(&self, test: &Test) -> Option<String> {
        let cell = self.cell(test.column);
        let constants = test.constants.iter().map(|constant| {
            let (Constant::Text(text) | Constant::Number(text) | Constant::Date(text)) = constant;
            text.as_str()
        });
        let constants: Vec<&str> = constants.collect();
        match test.constants.first()? {
            Constant::Number(_) => Some(cell.compares_with_numbers(test.comparison, &constants)),
            Constant::Date(_) => {
                let compares = |date: &&str| cell.compares_with_date(test.comparison, date);
                let any: Option<Vec<String>> = constants.iter().map(compares).collect();
                Some(format!("({})", any?.join(" OR ")))
            }
            Constant::Text(_) => {
                let cell = Cell {
                    text: format!("coalesce({}, '')", cell.text),
                    ..cell
                };
                let mut equals = cell.compares_with_texts(Comparison::Equal, &constants);
                if constants.contains(&"") {
                    equals = format!("({equals} OR {})", cell.is_absent(&["-"]));
                }
                Some(match test.comparison {
                    Comparison::Unequal => format!("NOT {equals}"),
                    _ => equals,
                })
            }
        }
    }

    /// One end of a period: NULL if it is open, and `unreadable` if its row is to be skipped.
    fn end(
        &self,
        steps: &mut Steps<'_>,
        choices: &[TimeChoice],
        unreadable: i128,
    ) -> Result<String, Obstacle> {
        if choices.is_empty() {
            return Ok("CAST(NULL AS BIGINT)".into());
        }

        let mut cases = Vec::new();
        if let [only] = choices
            && let (Piece::Cell(column), []) = (&only.base, &only.shifts[..])
        {
            cases.extend(self.date_shortcut(*column));
        }
        for choice in choices {
            let is_there = |column: ColumnId| format!("text{} IS NOT NULL", column.index());
            let mut conditions: Vec<String> = choice.columns().map(is_there).collect();
            if conditions.is_empty() {
                conditions.push("TRUE".into());
            }
            let point = self
                .point(steps, choice)
                .ok_or_else(|| refusal(self.mapping))?;
            let is_complete = conditions.join(" AND ");
            cases.push(format!(
                "WHEN {is_complete}\nTHEN coalesce({point}, {unreadable})"
            ));
        }
        Ok(format!("CASE\n{}END", indented(&cases.join("\n"))))
    }

    /// The `WHEN` that spares a column of dates the way through its text.
    fn date_shortcut(&self, column: ColumnId) -> Option<String> {
        // A column of years may hold integers, which PostgreSQL will not even compile a cast for.
        let unit = self.calendar.unit.filter(|&unit| unit != Unit::Year)?;
        let dialect = self.calendar.dialect;
        let cell = format!("cell{}", column.index());
        let is_date = dialect.is_date(&cell)?;
        let point = self
            .calendar
            .point_of_date(unit, &dialect.try_cast(&cell, "DATE"));
        Some(format!("WHEN {is_date}\nTHEN {point}"))
    }

    /// None if a fixed time or length does not suit the clock.
    fn point(&self, steps: &mut Steps<'_>, choice: &TimeChoice) -> Option<String> {
        let mut clock = self.kb.clock;
        let mut point = match &choice.base {
            Piece::Cell(column) => self.time_cell(*column).point(),
            Piece::Fixed(text) => {
                format!(
                    "CAST({} AS BIGINT)",
                    steps.script.time(clock.read(text).ok()?)
                )
            }
        };
        for &Shift { sign, amount, unit } in &choice.shifts {
            let length = match (amount, unit) {
                (Amount::Cell(column), _) => self.time_cell(column).length(unit),
                (Amount::Fixed(amount), None) => steps.script.length(amount.into()).to_string(),
                (Amount::Fixed(amount), Some(unit)) => steps
                    .script
                    .length(clock.length(amount, unit).ok()?)
                    .to_string(),
            };
            point += &format!(" {} ({length})", if sign < 0 { '-' } else { '+' });
        }
        Some(point)
    }

    fn time_cell(&self, column: ColumnId) -> Cell {
        Cell {
            calendar: self.calendar,
            text: format!("text{}", column.index()),
        }
    }
}

fn start(period: usize) -> String {
    format!("coalesce(lo{period}, -{FAR_FUTURE})")
}

fn end(period: usize) -> String {
    format!("coalesce(hi{period}, {FAR_FUTURE})")
}
