//! Bounds on the age of the patient.

use super::bounds::{self, Notation, Written};
use super::scanner::Scanner;
use super::{Ranges, Sign, TimeLength};
use crate::criteria::words::Word;
use crate::time::Unit;

const AGE_STEMS: [&str; 6] = ["age", "aged", "old", "older", "younger", "yo"];

/// Words after which a number of years is a length of time.
const AFTER_LENGTHS: &str =
    "of|from|since|after|before|prior|previous|ago|post|duration|in duration|history";

/// Which bounds are an age with no word that says so.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BareNumber {
    /// As in `women over 50`.
    Any,
    /// As in `asthma, 18-65 years`.
    OfYears,
    None,
}

struct Age {
    number: String,
    unit: Option<Unit>,
}

struct Ages;

impl Notation for Ages {
    type Amount = Age;

    fn amount(&mut self, scanner: &mut Scanner<'_>) -> Option<Age> {
        scanner.eat("the ages of|the age of|ages of|age of|the ages|the age|ages|aged|age");
        let mut age = Age {
            number: scanner.number()?,
            unit: None,
        };
        self.late_unit(scanner, &mut age);
        Some(age)
    }

    fn late_unit(&mut self, scanner: &mut Scanner<'_>, age: &mut Age) {
        age.unit = scanner.unit_of_time().or(age.unit);
        scanner.eat("of age|in age|old|age");
    }
}

/// The age that `words` start with, and its length.
pub fn age(words: &[Word], bare: BareNumber) -> Option<(Ranges<TimeLength>, usize)> {
    let mut scanner = Scanner::new(words);
    let written = scanner
        .attempt(between_signs)
        .or_else(|| scanner.attempt(after_name))?;
    scanner.eat("of age|old");

    let mut ages = written.bounds().iter().rev();
    let last_unit = ages.find_map(|(_, age)| age.unit);
    let taken = &words[..scanner.position()];
    let is_called_age = taken.iter().any(|word| AGE_STEMS.contains(&&*word.stem));
    let is_bare_age = match last_unit {
        _ if scanner.sees(AFTER_LENGTHS) => false,
        Some(Unit::Year) => bare != BareNumber::None,
        Some(_) => false,
        None => {
            // Not in `2 or more severe attacks`.
            let is_whole = scanner.rest().is_empty() || scanner.sees(",|;|.|)|and|or|with|who|at");
            bare == BareNumber::Any && is_whole
        }
    };
    if !is_called_age && !is_bare_age {
        return None;
    }

    let lengths = written.try_map(|age| {
        Some(TimeLength {
            amount: age.number.parse().ok()?,
            unit: age.unit.or(last_unit).unwrap_or(Unit::Year),
        })
    })?;
    Some((lengths.ranges(|age| age.seconds()), taken.len()))
}

/// `aged 18-70`, `minimum age 18`, or the bounds alone.
fn after_name(scanner: &mut Scanner<'_>) -> Option<Written<Age>> {
    if !scanner.sees("at least|at most|at or") {
        scanner.eat("of|with|at|in|within|whose");
    }
    scanner.eat("an|the");
    let extreme = scanner.one_of(&[
        (Sign::AtLeast, "minimum age"),
        (Sign::AtMost, "maximum age"),
    ]);
    if extreme.is_some() || scanner.eat("age range|age group|age limit|aged|ages|age") {
        while scanner.eat(":|,|of|is|must be|should be|( years )|in years|at screening") {}
    }

    match extreme {
        Some(sign) => Some(Written::Signs(vec![(sign, Ages.amount(scanner)?)])),
        None => bounds::bounds(scanner, &mut Ages),
    }
}

/// `18 <= age < 70`
fn between_signs(scanner: &mut Scanner<'_>) -> Option<Written<Age>> {
    let number = scanner.number()?;
    let unit = scanner.unit_of_time();
    scanner.eat("old");
    let mut bounds = vec![(scanner.sign()?.mirrored(), Age { number, unit })];
    scanner.require("age")?;
    bounds.extend(scanner.attempt(|scanner| bounds::comparison(scanner, &mut Ages)));
    Some(Written::Signs(bounds))
}
