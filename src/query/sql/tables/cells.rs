//! Reading a cell in SQL as `load::table::rules` reads it in a file.
//!
//! The type of a column is not known, so each is read through its text. What a typed column gives
//! is understood: ISO dates and plain numbers. Text without a digit is neither, here as there. Any
//! other spelling, such as `31.01.2024` or `13,2`, ends the script with an error, since in a file
//! it might be read.

use crate::kb::query::Comparison;
use crate::query::sql::calendar::{Calendar, divided};
use crate::query::sql::dialect::Dialect;
use crate::time::{Clock, Unit};

/// What exports put where there is nothing, but for `-`.
const ABSENT: [&str; 5] = ["NA", "N/A", "NULL", "NAN", "\\N"];

const DIGIT: &str = "[0-9]";
const NUMBER: &str = "^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$";
const LEADING_ZERO: &str = "^0[0-9]+$";
/// Digits and marks that may be a number or a date in some other spelling.
const FIGURES: &str = "^[-+]?[0-9][-0-9.,'/: ]*$";
/// Those that stay clear of the open ends.
const INTEGER: &str = "^[-+]?[0-3]?[0-9]{1,18}$";
const WHOLE: &str = "^[-+]?[0-9]{1,9}([.]0*)?$";
const FRACTION: &str = "^[-+]?[0-9]*[.][0-9]*[1-9][0-9]*$";
const MOMENT: &str =
    "^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}(:[0-9]{2}([.][0-9]+)?)?(Z|[-+][0-9:]+)?$";

/// A double holds so many digits exactly.
const EXACT_DIGITS: usize = 15;

/// An expression for the text of a cell, without the blanks around it.
#[derive(Clone)]
pub struct Cell {
    pub calendar: Calendar,
    pub text: String,
}

impl Cell {
    fn dialect(&self) -> Dialect {
        self.calendar.dialect
    }

    fn matches(&self, pattern: &str) -> String {
        self.dialect().matches(&self.text, pattern)
    }

    fn fail(&self, expected: &str) -> String {
        let message = format!("this cell is no {expected}; convert its column: ");
        self.dialect().fail(&message, &self.text)
    }

    /// Whether it is one of the words for nothing, or else one of `further`.
    pub fn is_absent(&self, further: &[&str]) -> String {
        let words = ABSENT.iter().chain(further);
        let words: Vec<String> = words.map(|word| self.dialect().literal(word)).collect();
        let words = words.join(", ");
        let text = &self.text;
        // On its own, DuckDB makes a join of the list, and runs it even where nothing reads it.
        format!("(length({text}) < 5 AND upper({text}) IN ({words}))")
    }

    pub fn is_moment(&self) -> String {
        format!(
            "({} LIKE '____-__-__' OR {})",
            self.text,
            self.matches(MOMENT)
        )
    }

    /// Whether, as a value, it is a number or a date.
    pub fn is_quantity(&self) -> String {
        let is_code = self.matches(LEADING_ZERO);
        format!(
            "({} AND NOT {is_code} OR {})",
            self.matches(NUMBER),
            self.is_moment()
        )
    }

    /// Its time point. NULL if it is none.
    pub fn point(&self) -> String {
        let integer = format!("CAST({} AS BIGINT)", self.text);
        match self.calendar.unit {
            None => {
                let forms = [
                    (self.matches(INTEGER), integer),
                    (self.matches(FRACTION), "NULL".into()),
                ];
                self.read_as("integer below 4e18", &forms)
            }
            Some(Unit::Year) => {
                let year = (self.matches("^[0-9]{4}$"), integer);
                self.read_as("ISO date", &[year, self.as_moment(Unit::Year)])
            }
            Some(unit) => self.read_as("ISO date", &[self.as_moment(unit)]),
        }
    }

    /// As a value, where digits with a leading zero are text.
    pub fn point_of_value(&self) -> String {
        let is_code = self.matches(LEADING_ZERO);
        format!("CASE WHEN NOT {is_code} THEN {} END", self.point())
    }

    fn as_moment(&self, unit: Unit) -> (String, String) {
        (
            self.is_moment(),
            self.calendar.point_of_text(unit, &self.text),
        )
    }

    /// The value of the first of `forms` whose condition holds.
    fn read_as(&self, expected: &str, forms: &[(String, String)]) -> String {
        let mut case = "CASE".to_owned();
        for (condition, value) in forms {
            case += &format!("\n  WHEN {condition}\n  THEN {value}");
        }
        format!(
            "{case}\n  WHEN {}\n  THEN {}\nEND",
            self.matches(DIGIT),
            self.fail(expected)
        )
    }

    /// The time points in so many of `unit`, as `Clock::length` has it. NULL if that is not whole.
    pub fn length(&self, unit: Option<Unit>) -> String {
        let amount = format!("CAST(CAST({} AS DECIMAL(12, 0)) AS BIGINT)", self.text);
        let points = match (unit, self.calendar.unit) {
            (Some(unit), Some(own)) => points_in(&amount, unit, own),
            _ => amount,
        };
        let forms = [
            (self.matches(WHOLE), points),
            (self.matches(FRACTION), "NULL".into()),
        ];
        self.read_as("plain number", &forms)
    }

    /// Whether it is a number that compares so with one of `numbers`.
    pub fn compares_with_numbers(&self, comparison: Comparison, numbers: &[&str]) -> String {
        let dialect = self.dialect();
        let is_long = |number: &&str| number.len() > EXACT_DIGITS && number.parse::<i128>().is_ok();
        let sql_type = match dialect {
            Dialect::PostgreSql => "NUMERIC",
            _ if numbers.iter().any(is_long) => "DECIMAL(38, 6)",
            _ => "DOUBLE",
        };
        let typed = |number: &&str| format!("CAST({} AS {sql_type})", dialect.literal(number));
        let numbers: Vec<String> = numbers.iter().map(typed).collect();
        let compares = compares(
            &format!("CAST({} AS {sql_type})", self.text),
            comparison,
            &numbers,
        );
        format!(
            "CASE\n  WHEN {}\n  THEN {compares}\n  WHEN {} AND NOT {}\n  THEN {} = 0\nEND",
            self.matches(NUMBER),
            self.matches(FIGURES),
            self.is_moment(),
            self.fail("plain number")
        )
    }

    /// As a value, where digits with a leading zero are text.
    pub fn value_compares_with_number(&self, comparison: Comparison, number: &str) -> String {
        let compares = self.compares_with_numbers(comparison, &[number]);
        format!("NOT {} AND {compares}", self.matches(LEADING_ZERO))
    }

    /// Whether it is a date that compares so with `date`: by the day, unless both have a time.
    /// None if `date` is no date, or has a zone.
    pub fn compares_with_date(&self, comparison: Comparison, date: &str) -> Option<String> {
        let in_unit = |unit| {
            let point = Clock::Calendar(unit).read(date).ok()?.finite()?;
            let own = self.read_as("ISO date", &[self.as_moment(unit)]);
            Some(compares(&own, comparison, &[point.to_string()]))
        };
        let by_day = in_unit(Unit::Day)?;
        let Some((_, time)) = date.split_once('T') else {
            return Some(by_day);
        };
        if time.contains(['Z', '+', '-']) {
            return None;
        }
        let by_second = in_unit(Unit::Second)?;
        let text = &self.text;
        Some(format!(
            "CASE WHEN length({text}) > 10 THEN {by_second} ELSE {by_day} END"
        ))
    }

    pub fn compares_with_texts(&self, comparison: Comparison, texts: &[&str]) -> String {
        let texts: Vec<String> = texts
            .iter()
            .map(|text| self.dialect().literal(text))
            .collect();
        compares(&self.text, comparison, &texts)
    }

    /// As a value, where a number or a date is no text.
    pub fn value_compares_with_text(&self, comparison: Comparison, text: &str) -> String {
        format!(
            "CASE\n  WHEN NOT {} OR {}\n  THEN FALSE\n  WHEN {} AND NOT {}\n  THEN {} = 0\n  ELSE TRUE\nEND",
            self.compares_with_texts(comparison, &[text]),
            self.is_quantity(),
            self.matches(FIGURES),
            self.matches(LEADING_ZERO),
            self.fail("plain number, ISO date or plain text")
        )
    }
}

/// There are several `operands` only for `=`.
fn compares(value: &str, comparison: Comparison, operands: &[String]) -> String {
    match operands {
        [only] if comparison == Comparison::Unequal => format!("({value} <> {only})"),
        [only] => format!("({value} {} {only})", comparison.symbols()[0]),
        several => format!("({value} IN ({}))", several.join(", ")),
    }
}

fn points_in(amount: &str, unit: Unit, own: Unit) -> String {
    let seconds = unit.seconds();
    let point = own.seconds();
    if unit >= Unit::Month && own < Unit::Month {
        let day = Unit::Day.seconds();
        let rounded = |dividend: String, divisor| {
            divided(&format!("2 * {dividend} + {divisor}"), 2 * divisor)
        };
        let days = rounded(format!("abs({amount}) * {seconds}"), day);
        let points = rounded(format!("{days} * {day}"), point);
        format!("CAST(sign({amount}) AS BIGINT) * {points}")
    } else if seconds % point == 0 {
        format!("{amount} * {}", seconds / point)
    } else {
        let total = format!("{amount} * {seconds}");
        format!(
            "CASE WHEN {total} % {point} = 0 THEN {} END",
            divided(&total, point)
        )
    }
}
