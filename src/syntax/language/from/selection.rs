//! The parts of a `From` statement that pick rows and times. They are parsed straight to data.
//!
//! ```text
//! opening = ["(" convention,… ")"] ["where" test ("and" test)…]
//! test    = column (comparison constant | "in" "(" constant,… ")")
//! period  = time | [time] ".." [time]
//! time    = choice ("else" choice)…
//! choice  = (column | scalar) (("+" | "-") (column | digits) [unit])…
//! ```

use std::mem::discriminant;

use crate::kb::Id;
use crate::kb::mapping::{
    Amount, ColumnId, Constant, Convention, PeriodPattern, Piece, Selection, Shift, Test,
    TimeChoice,
};
use crate::kb::query::Comparison;
use crate::syntax::language::cursor::Cursor;
use crate::syntax::language::literal_from_value;
use crate::syntax::{Flaw, Span};
use crate::time::Unit;

/// A [`Selection`] as far as it is parsed.
#[derive(Default)]
pub struct SelectionParser {
    pub selection: Selection,
    /// Where each column is first named.
    pub spans: Vec<Span>,
}

impl SelectionParser {
    /// What stands between the name of the table and the colon.
    pub fn opening(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Flaw> {
        if cursor.eat("(") {
            self.selection.conventions = cursor.separated(convention)?;
            cursor.expect(")")?;
        }
        if !cursor.eat_word("where") {
            return Ok(());
        }

        loop {
            let test = self.test(cursor)?;
            self.selection.filter.push(test);
            if cursor.at_word("or") {
                let hint = "write `{COLUMN} in (\"a\", \"b\")`, or a second `From` statement";
                return Err(cursor.expected("`and` or `:`").hint(hint));
            }
            if !cursor.eat_word("and") {
                return Ok(());
            }
        }
    }

    /// What follows `at`.
    pub fn periods(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Flaw> {
        self.selection.periods = cursor.separated(|cursor| self.period(cursor))?;
        Ok(())
    }

    /// The id of the column that is named `title` at `span`.
    pub fn column_named(&mut self, title: &str, span: Span) -> ColumnId {
        let columns = &mut self.selection.columns;
        if let Some(position) = columns.iter().position(|known| known == title) {
            return ColumnId::new(position);
        }
        columns.push(title.into());
        self.spans.push(span);
        ColumnId::new(columns.len() - 1)
    }

    fn column(&mut self, cursor: &mut Cursor<'_>) -> Result<ColumnId, Flaw> {
        let start = cursor.position();
        let title = cursor.column()?;
        Ok(self.column_named(title, cursor.since(start)))
    }

    fn test(&mut self, cursor: &mut Cursor<'_>) -> Result<Test, Flaw> {
        let column = self.column(cursor)?;
        let start = cursor.position();
        let (comparison, constants) = if cursor.eat_word("in") {
            cursor.expect("(")?;
            let constants = cursor.separated(constant)?;
            cursor.expect(")")?;
            (Comparison::Equal, constants)
        } else {
            (comparison(cursor)?, vec![constant(cursor)?])
        };

        let sort = discriminant(&constants[0]);
        if constants.iter().any(|other| discriminant(other) != sort) {
            let message = "these must all be texts, all numbers or all dates";
            return Err(Flaw::new(cursor.since(start), message));
        }
        let is_ordering = !matches!(comparison, Comparison::Equal | Comparison::Unequal);
        if is_ordering && matches!(constants[0], Constant::Text(_)) {
            let flaw = Flaw::new(cursor.since(start), "text is compared only by `=` and `!=`");
            return Err(flaw.hint("a number or a date takes no quotes"));
        }
        Ok(Test {
            column,
            comparison,
            constants,
        })
    }

    fn period(&mut self, cursor: &mut Cursor<'_>) -> Result<PeriodPattern, Flaw> {
        let start = if cursor.rest().starts_with("..") {
            Vec::new()
        } else {
            self.choices(cursor)?
        };
        let end = if !cursor.eat("..") {
            start.clone()
        } else if cursor.at_end() || cursor.rest().starts_with(',') {
            Vec::new()
        } else {
            self.choices(cursor)?
        };
        Ok(PeriodPattern { start, end })
    }

    fn choices(&mut self, cursor: &mut Cursor<'_>) -> Result<Vec<TimeChoice>, Flaw> {
        let mut choices = vec![self.choice(cursor)?];
        while cursor.eat_word("else") {
            choices.push(self.choice(cursor)?);
        }
        Ok(choices)
    }

    fn choice(&mut self, cursor: &mut Cursor<'_>) -> Result<TimeChoice, Flaw> {
        let base = if cursor.rest().starts_with('{') {
            Piece::Cell(self.column(cursor)?)
        } else if cursor.rest().starts_with(char::is_alphabetic) {
            return Err(cursor.expected("a time or a column in braces"));
        } else {
            Piece::Fixed(cursor.scalar("a time")?.text)
        };

        let mut shifts = Vec::new();
        while let Some(sign) = sign(cursor) {
            shifts.push(self.shift(cursor, sign)?);
        }
        Ok(TimeChoice { base, shifts })
    }

    fn shift(&mut self, cursor: &mut Cursor<'_>, sign: i64) -> Result<Shift, Flaw> {
        let amount = if cursor.rest().starts_with('{') {
            Amount::Cell(self.column(cursor)?)
        } else {
            let digits = leading(cursor.rest(), |c| c.is_ascii_digit());
            let Ok(amount) = digits.parse() else {
                return Err(cursor.expected("a length such as `30d` or `{DAYS}d`"));
            };
            cursor.advance(digits.len());
            Amount::Fixed(amount)
        };

        let suffix = leading(cursor.rest(), char::is_alphabetic);
        let unit = Unit::from_suffix(suffix);
        if unit.is_some() {
            cursor.advance(suffix.len());
        } else if !suffix.is_empty() && suffix != "else" {
            return Err(cursor.expected("one of the units s, min, h, d, w, mo or y"));
        }
        Ok(Shift { sign, amount, unit })
    }
}

fn convention(cursor: &mut Cursor<'_>) -> Result<Convention, Flaw> {
    for convention in Convention::ALL {
        if cursor.eat_word(convention.word()) {
            return Ok(convention);
        }
    }
    let words = Convention::ALL.map(Convention::word).join(", ");
    Err(cursor.expected(&format!("one of {words}")))
}

fn comparison(cursor: &mut Cursor<'_>) -> Result<Comparison, Flaw> {
    cursor
        .eat_comparison()
        .ok_or_else(|| cursor.expected("`=`, `!=`, `<`, `<=`, `>`, `>=` or `in`"))
}

fn constant(cursor: &mut Cursor<'_>) -> Result<Constant, Flaw> {
    if cursor.rest().starts_with('"') {
        return cursor.string().map(Constant::Text);
    }

    // A time of day has colons, and one may follow the constant: take the longest that is a value.
    let run = leading(cursor.rest(), |c| c.is_alphanumeric() || "+-:.".contains(c));
    let mut text = run.trim_end_matches(':');
    while literal_from_value(text).is_none() {
        let Some((shorter, _)) = text.rsplit_once(':') else {
            return Err(cursor.expected("a number, a date or text in double quotes"));
        };
        text = shorter;
    }

    cursor.advance(text.len());
    if text.parse::<f64>().is_ok() {
        Ok(Constant::Number(text.into()))
    } else {
        Ok(Constant::Date(text.into()))
    }
}

fn sign(cursor: &mut Cursor<'_>) -> Option<i64> {
    if cursor.eat("+") {
        Some(1)
    } else if cursor.eat("-") {
        Some(-1)
    } else {
        None
    }
}

fn leading(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}
