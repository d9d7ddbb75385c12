//! A cursor over words, with the small pieces that all quantities are made of.
//!
//! Fixed phrases are given as `up to|at most`: alternatives, with one space between their words.

use super::{Sign, TimeLength};
use crate::criteria::words::Word;
use crate::time::Unit;

/// Longer phrases come before those they start with.
const SIGNS: &[(Sign, &str)] = &[
    (
        Sign::AtLeast,
        ">=|at least|a minimum of|minimum of|minimum|at or above|at or over",
    ),
    (
        Sign::AtMost,
        "<=|at most|up to and including|up to|a maximum of|maximum of|maximum|at or below",
    ),
    (
        Sign::Greater,
        ">|greater|more|higher|older|longer|larger|superior|over|above|exceeding|in excess of",
    ),
    (
        Sign::Less,
        "<|less|fewer|lower|younger|shorter|smaller|inferior|under|below",
    ),
    (Sign::Equal, "=|equal|equals"),
];

const UNITS_OF_TIME: [(Unit, &str); 5] = [
    (Unit::Hour, "hours|hour|hrs|hr"),
    (Unit::Day, "days|day"),
    (Unit::Week, "weeks|week|wks|wk"),
    (Unit::Month, "months|month|mos|mo"),
    (Unit::Year, "years|year|yrs|yr|yo|y / o|y . o|y"),
];

/// A place among words. A method that finds nothing leaves it where it was.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    words: &'a [Word],
    position: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(words: &'a [Word]) -> Scanner<'a> {
        Scanner { words, position: 0 }
    }

    /// How many words have been taken.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn rest(&self) -> &'a [Word] {
        &self.words[self.position..]
    }

    pub fn sees_number(mut self) -> bool {
        self.number().is_some()
    }

    /// Takes the next word, whatever it is.
    pub fn skip(&mut self) {
        self.position = self.words.len().min(self.position + 1);
    }

    /// Takes the first of `phrases` that the words go on with.
    pub fn eat(&mut self, phrases: &str) -> bool {
        for phrase in phrases.split('|') {
            let mut rest = self.rest().iter();
            if phrase
                .split(' ')
                .all(|own| rest.next().is_some_and(|word| word.text == own))
            {
                self.position += phrase.split(' ').count();
                return true;
            }
        }
        false
    }

    /// The same, for `?`.
    pub fn require(&mut self, phrases: &str) -> Option<()> {
        self.eat(phrases).then_some(())
    }

    pub fn sees(mut self, phrases: &str) -> bool {
        self.eat(phrases)
    }

    /// Goes back if `scan` fails.
    pub fn attempt<T>(&mut self, scan: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = scan(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    /// The meaning of the first row of `table` whose phrases can be taken.
    pub fn one_of<T: Copy>(&mut self, table: &[(T, &str)]) -> Option<T> {
        let (meaning, _) = table.iter().find(|(_, phrases)| self.eat(phrases))?;
        Some(*meaning)
    }

    /// Such as `>`, `no more than` or `equal to or older than`.
    pub fn sign(&mut self) -> Option<Sign> {
        self.attempt(|scanner| {
            let is_negated = scanner.eat("no|not");
            let first = scanner.simple_sign()?;
            let both = scanner.attempt(|scanner| {
                scanner.eat("or|/");
                match (first, scanner.simple_sign()?) {
                    (Sign::Equal, Sign::Greater) | (Sign::Greater, Sign::Equal) => {
                        Some(Sign::AtLeast)
                    }
                    (Sign::Equal, Sign::Less) | (Sign::Less, Sign::Equal) => Some(Sign::AtMost),
                    _ => None,
                }
            });
            match both.unwrap_or(first) {
                sign if !is_negated => Some(sign),
                Sign::Greater => Some(Sign::AtMost),
                Sign::Less => Some(Sign::AtLeast),
                _ => None,
            }
        })
    }

    fn simple_sign(&mut self) -> Option<Sign> {
        let sign = self.one_of(SIGNS)?;
        self.eat("than|then|to");
        Some(sign)
    }

    pub fn unit_of_time(&mut self) -> Option<Unit> {
        self.one_of(&UNITS_OF_TIME)
    }

    /// In digits, as the query language writes it.
    pub fn number(&mut self) -> Option<String> {
        self.attempt(|scanner| {
            let minus = if scanner.eat("-") { "-" } else { "" };
            let digits = scanner.rest().first()?.number()?;
            digits.parse::<f64>().ok()?;
            scanner.skip();
            // As in `six (6)`.
            scanner.eat(&format!("( {digits} )"));
            Some(format!("{minus}{digits}"))
        })
    }

    /// `6 months` or `a year`.
    pub fn time_length(&mut self) -> Option<TimeLength> {
        self.attempt(|scanner| {
            let amount = if scanner.eat("a|an") {
                1
            } else {
                scanner.number()?.parse().ok()?
            };
            let unit = scanner.unit_of_time()?;
            scanner.eat("( s )");
            Some(TimeLength { amount, unit })
        })
    }
}
