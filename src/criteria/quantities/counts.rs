//! How often something happened.

use std::fmt;

use super::bounds::{self, Notation};
use super::scanner::Scanner;
use super::{Sign, measurement};
use crate::criteria::words::Word;

/// Bounds on a number of events, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub least: u32,
    pub most: Option<u32>,
    /// Its words say that it counts events, and not things that are there at one time.
    pub is_of_events: bool,
}

struct Times;

impl Notation for Times {
    type Amount = u32;

    fn amount(&mut self, scanner: &mut Scanner<'_>) -> Option<u32> {
        let in_a_word = scanner.one_of(&[(1, "once"), (2, "twice")]);
        in_a_word.or_else(|| scanner.number()?.parse().ok())
    }
}

/// The count that `words` start with, such as `at least 2` or `on 3 or more occasions`, and its
/// length.
pub fn count(words: &[Word]) -> Option<(Count, usize)> {
    let mut scanner = Scanner::new(words);
    scanner.eat("on");
    let written = bounds::bounds(&mut scanner, &mut Times)?;
    let is_of_events = scanner.eat("times|occasions|separate occasions")
        || scanner.sees("episodes|episode|courses|course")
        || Scanner::new(&words[scanner.position() - 1..]).sees("once|twice");
    let length = scanner.position();
    // A rate, a size or a length is no count.
    let has_unit = measurement(words).is_some_and(|measured| measured.unit.is_some());
    if has_unit || scanner.sees("per|a|daily|weekly|/|%|x|of") || scanner.unit_of_time().is_some() {
        return None;
    }

    let mut count = Count {
        least: 0,
        most: None,
        is_of_events,
    };
    for &(sign, number) in written.bounds() {
        match sign {
            Sign::Less => count.most = Some(number.checked_sub(1)?),
            Sign::AtMost => count.most = Some(number),
            Sign::AtLeast => count.least = number,
            Sign::Greater => count.least = number.checked_add(1)?,
            Sign::Equal => return None,
        }
    }
    let is_sensible = match count.most {
        Some(most) => count.least <= most && most < u32::MAX,
        None => count.least > 0,
    };
    is_sensible.then_some((count, length))
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.least, self.most) {
            (least, None) => write!(f, "at least {least}"),
            (0, Some(most)) => write!(f, "at most {most}"),
            (least, Some(most)) => write!(f, "{least} to {most}"),
        }
    }
}
