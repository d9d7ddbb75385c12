//! Phrases with numbers: [`ages`], [`measurements`], [`counts`] and [`times`]. They share
//! the ways to write [`bounds`].
//!
//! Each is found at the start of some words, and comes with how many of them it takes.

mod ages;
mod bounds;
mod counts;
mod measurements;
mod scanner;
mod times;

use std::fmt;

pub use self::ages::{BareNumber, age};
pub use self::counts::{Count, count};
pub use self::measurements::{Measurement, Worse, grades, measurement};
pub use self::scanner::Scanner;
pub use self::times::time;
use crate::time::Unit;

/// So many whole units, such as 6 months. It is displayed as in the query language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeLength {
    pub amount: u32,
    pub unit: Unit,
}

/// A stretch of the past, seen from screening. It is displayed as a window of the query language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookback {
    Ever,
    Within(TimeLength),
    /// So long ago, or longer.
    Ago(TimeLength),
}

/// Years of the calendar, both ends included. It is displayed as in the query language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Years {
    pub first: Option<u16>,
    pub last: Option<u16>,
}

/// When a criterion says that something holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeFrame {
    Now,
    /// In a window whose length is not given.
    Recently,
    /// In the past, and not now.
    Formerly,
    Sometime(Lookback),
    In(Years),
    /// Throughout a window that ends now. To be without something for so long is not to have had
    /// it in the window.
    For(TimeLength),
    /// Now, and for a length within these bounds.
    Lasting {
        at_least: Option<TimeLength>,
        less_than: Option<TimeLength>,
    },
}

/// How a value compares with a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

/// Comparisons that one value must all meet.
pub type Bounds<T> = Vec<(Sign, T)>;

/// Bounds of which a value must meet some, as for `below 130 or above 150`.
pub type Ranges<T> = Vec<Bounds<T>>;

impl TimeLength {
    pub fn years(amount: u32) -> TimeLength {
        TimeLength {
            amount,
            unit: Unit::Year,
        }
    }

    /// For comparing lengths in different units.
    pub fn seconds(self) -> f64 {
        f64::from(self.amount) * self.unit.seconds() as f64
    }
}

impl Lookback {
    pub fn contains(self, other: Lookback) -> bool {
        match (self, other) {
            (Lookback::Ever, _) => true,
            (Lookback::Within(own), Lookback::Within(other)) => own.seconds() >= other.seconds(),
            (Lookback::Ago(own), Lookback::Ago(other)) => own.seconds() <= other.seconds(),
            _ => false,
        }
    }

    pub fn contains_now(self) -> bool {
        !matches!(self, Lookback::Ago(_))
    }
}

impl TimeFrame {
    pub const EVER: TimeFrame = TimeFrame::Sometime(Lookback::Ever);

    /// Whether it gives a length or a date.
    pub fn is_definite(self) -> bool {
        !matches!(
            self,
            TimeFrame::Now | TimeFrame::Recently | TimeFrame::Formerly | TimeFrame::EVER
        )
    }
}

impl Sign {
    pub fn is_lower_bound(self) -> bool {
        matches!(self, Sign::AtLeast | Sign::Greater)
    }

    pub fn is_upper_bound(self) -> bool {
        matches!(self, Sign::AtMost | Sign::Less)
    }

    /// With its two sides swapped.
    fn mirrored(self) -> Sign {
        match self {
            Sign::Less => Sign::Greater,
            Sign::AtMost => Sign::AtLeast,
            Sign::Equal => Sign::Equal,
            Sign::AtLeast => Sign::AtMost,
            Sign::Greater => Sign::Less,
        }
    }
}

impl fmt::Display for TimeLength {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.amount, self.unit.suffix())
    }
}

impl fmt::Display for Lookback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Lookback::Ever => write!(f, "[-inf,0]"),
            Lookback::Within(length) => write!(f, "[-{length},0]"),
            Lookback::Ago(length) => write!(f, "[-inf,-{length}]"),
        }
    }
}

impl fmt::Display for Years {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.first {
            Some(year) => write!(f, "during[{year}-01-01,")?,
            None => write!(f, "during[-inf,")?,
        }
        match self.last {
            Some(year) => write!(f, "{year}-12-31]"),
            None => write!(f, "inf]"),
        }
    }
}

impl fmt::Display for TimeFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            TimeFrame::Now => write!(f, "now"),
            TimeFrame::Recently => write!(f, "recently"),
            TimeFrame::Formerly => write!(f, "sometime[-inf,0], not now"),
            TimeFrame::Sometime(lookback) => write!(f, "sometime{lookback}"),
            TimeFrame::In(years) => write!(f, "{years}"),
            TimeFrame::For(length) => write!(f, "always[-{length},0]"),
            TimeFrame::Lasting {
                at_least,
                less_than,
            } => {
                write!(f, "{}", at_least.map_or(TimeFrame::Now, TimeFrame::For))?;
                match less_than {
                    Some(limit) => write!(f, ", not {}", TimeFrame::For(limit)),
                    None => Ok(()),
                }
            }
        }
    }
}

impl fmt::Display for Sign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Sign::Less => "<",
            Sign::AtMost => "<=",
            Sign::Equal => "=",
            Sign::AtLeast => ">=",
            Sign::Greater => ">",
        })
    }
}

/// Such as `>= 18y and <= 70y`.
pub fn describe(ranges: &Ranges<impl fmt::Display>) -> String {
    let mut texts = Vec::new();
    for bounds in ranges {
        let each = bounds.iter().map(|(sign, bound)| format!("{sign} {bound}"));
        texts.push(each.collect::<Vec<_>>().join(" and "));
    }
    texts.join(" or ")
}
