//! Bounds on a measured value or on the grade of a scale, without the name of what is measured.

use std::ops::Range;

use super::bounds::{self, Notation};
use super::scanner::Scanner;
use super::{Ranges, Sign};
use crate::criteria::words::Word;

const UNITS_OF_MEASURE: &str = "\
    %|percent|g|gm|gr|mg|mcg|µg|μg|ug|ng|pg|kg|kgs|lb|lbs|pounds|l|dl|ml|cc|mmol|µmol|μmol|umol|\
    micromol|nmol|pmol|meq|iu|miu|u|units|mmhg|mm hg|mm|cm|m|ms|msec|bpm|beats|breaths|cells|\
    copies|points|c|f|degrees";

/// The words before a grade, as in `class III`.
const GRADE_WORDS: &str = "class|classes|grade|grades|stage|score|level";

/// A comparison with numbers, such as `between 9 and 14 g/dl`.
pub struct Measurement {
    /// Each bound as the query language writes it.
    pub ranges: Ranges<String>,
    /// The 90 of `140/90`, which has just one bound.
    pub second_number: Option<String>,
    /// The positions of the words of its unit.
    pub unit: Option<Range<usize>>,
    /// In words.
    pub length: usize,
}

/// Which end of a scale is the bad one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Worse {
    Higher,
    Lower,
}

#[derive(Default)]
struct Numbers {
    unit: Option<Range<usize>>,
    second_number: Option<String>,
}

impl Notation for Numbers {
    type Amount = String;

    fn amount(&mut self, scanner: &mut Scanner<'_>) -> Option<String> {
        let mut number = scanner.number()?;
        let second_number = scanner.attempt(|scanner| {
            scanner.require("/")?;
            scanner.number()
        });
        if second_number.is_some() {
            self.second_number = second_number;
        }
        self.late_unit(scanner, &mut number);
        scanner.attempt(eat_conversion);
        Some(number)
    }

    fn late_unit(&mut self, scanner: &mut Scanner<'_>, _: &mut String) {
        let start = scanner.position();
        eat_unit_of_measure(scanner);
        if scanner.position() > start {
            self.unit = Some(start..scanner.position());
        }
    }
}

/// The one that `words` start with. A multiple of a limit of normal is none, nor is a time.
pub fn measurement(words: &[Word]) -> Option<Measurement> {
    let mut scanner = Scanner::new(words);
    let mut numbers = Numbers::default();
    let written = bounds::bounds(&mut scanner, &mut numbers)?;
    if numbers.unit.is_some() {
        scanner.eat("of predicted|of the predicted value|predicted");
    }
    let length = scanner.position();

    let is_relative = scanner.sees("x|times|fold|uln|lln|upper|lower|of|above|below|over|from|the");
    let is_odd_pair = numbers.second_number.is_some() && written.bounds().len() > 1;
    if is_relative || is_odd_pair || scanner.unit_of_time().is_some() {
        return None;
    }
    Some(Measurement {
        ranges: written.ranges(|number| size(number)),
        second_number: numbers.second_number,
        unit: numbers.unit,
        length,
    })
}

fn size(number: &str) -> f64 {
    number.parse().unwrap_or_default()
}

/// Such as `mg`, `x 10^9/l` or `ml/min/1.73 m2`.
fn eat_unit_of_measure(scanner: &mut Scanner<'_>) {
    scanner.attempt(eat_power_of_ten);
    scanner.eat(UNITS_OF_MEASURE);
    while scanner.sees("/|per") && scanner.rest().len() > 1 {
        scanner.skip();
        // Any word, with a factor before it and an exponent after it.
        scanner.number();
        scanner.skip();
        scanner.eat("2|3");
    }
}

/// `x 10^9`, also when it has been flattened to `x 109`.
fn eat_power_of_ten(scanner: &mut Scanner<'_>) -> Option<()> {
    scanner.require("x")?;
    if !scanner.number()?.starts_with("10") {
        return None;
    }
    scanner.eat("e");
    scanner.number();
    Some(())
}

/// The same amount in another unit, as in `2 mg/dl (177 µmol/l)`.
fn eat_conversion(scanner: &mut Scanner<'_>) -> Option<()> {
    scanner.require("(")?;
    scanner.sign();
    scanner.number()?;
    if !scanner.sees(UNITS_OF_MEASURE) {
        return None;
    }
    eat_unit_of_measure(scanner);
    scanner.require(")")
}

struct Grades;

impl Notation for Grades {
    type Amount = String;

    /// In digits, though it may be written in Roman numerals.
    fn amount(&mut self, scanner: &mut Scanner<'_>) -> Option<String> {
        scanner.eat(GRADE_WORDS);
        let stem = &scanner.rest().first()?.stem;
        let grade = match scanner.number() {
            Some(number) => number,
            None if stem.parse::<u8>().is_ok() => {
                scanner.skip();
                stem.clone()
            }
            None => return None,
        };
        scanner.eat("%|points");
        Some(grade)
    }
}

/// The grades that `words` start with, such as `III or IV`, `0-2` or `2 or worse`, and their
/// length.
pub fn grades(words: &[Word], worse: Worse) -> Option<(Ranges<String>, usize)> {
    let mut scanner = Scanner::new(words);
    let ranges = scanner
        .attempt(|scanner| or_worse(scanner, worse))
        .or_else(|| {
            let written = bounds::bounds(&mut scanner, &mut Grades)?;
            let is_equation = matches!(written.bounds()[..], [(Sign::Equal, _)]);
            (!is_equation).then(|| written.ranges(|grade| size(grade)))
        })
        .or_else(|| {
            scanner = Scanner::new(words);
            listed_grades(&mut scanner)
        })?;
    Some((ranges, scanner.position()))
}

fn or_worse(scanner: &mut Scanner<'_>, worse: Worse) -> Option<Ranges<String>> {
    let grade = Grades.amount(scanner)?;
    let towards_worse = match worse {
        Worse::Higher => Sign::AtLeast,
        Worse::Lower => Sign::AtMost,
    };
    let sign = scanner.one_of(&[
        (towards_worse, "or worse"),
        (towards_worse.mirrored(), "or better"),
    ])?;
    Some(vec![vec![(sign, grade)]])
}

/// `0, 1 or 2`, or `B or C`.
fn listed_grades(scanner: &mut Scanner<'_>) -> Option<Ranges<String>> {
    let grade = |scanner: &mut Scanner<'_>| {
        scanner
            .attempt(|scanner| Grades.amount(scanner))
            .or_else(|| {
                scanner.eat(GRADE_WORDS);
                let letter = scanner.one_of(&[("A", "a"), ("B", "b"), ("C", "c")])?;
                Some(format!("\"{letter}\""))
            })
    };

    scanner.eat("=");
    let first = grade(scanner)?;
    let is_letter = first.starts_with('"');
    let mut ranges = vec![vec![(Sign::Equal, first)]];
    while let Some(next) = scanner.attempt(|scanner| {
        scanner.require(", or|,|or|and|/")?;
        let next = grade(scanner)?;
        let is_grade = next.starts_with('"') == is_letter && scanner.unit_of_time().is_none();
        is_grade.then_some(next)
    }) {
        ranges.push(vec![(Sign::Equal, next)]);
    }
    // As in `B or worse`, which no comparison of letters expresses.
    let goes_on = scanner.sees("or worse|or better|or higher|or above|or greater|to");
    (!goes_on).then_some(ranges)
}
