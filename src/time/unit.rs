//! The units in which calendar time is counted.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};

use super::Time;

/// The length of one time point, or the unit of a length such as `180d`. Shorter units are less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Year,
}

const SECONDS_IN_DAY: i64 = 86_400;
const EPOCH: DateTime = date(1970, 1, 1).at(0, 0, 0, 0);

impl Unit {
    const ALL: [Unit; 7] = [
        Unit::Second,
        Unit::Minute,
        Unit::Hour,
        Unit::Day,
        Unit::Week,
        Unit::Month,
        Unit::Year,
    ];

    pub fn from_word(word: &str) -> Option<Unit> {
        Unit::ALL.into_iter().find(|unit| unit.word() == word)
    }

    pub fn from_suffix(suffix: &str) -> Option<Unit> {
        Unit::ALL.into_iter().find(|unit| unit.suffix() == suffix)
    }

    /// As written after `Time:`.
    pub fn word(self) -> &'static str {
        match self {
            Unit::Second => "second",
            Unit::Minute => "minute",
            Unit::Hour => "hour",
            Unit::Day => "day",
            Unit::Week => "week",
            Unit::Month => "month",
            Unit::Year => "year",
        }
    }

    /// As written after the number in a length.
    pub fn suffix(self) -> &'static str {
        match self {
            Unit::Second => "s",
            Unit::Minute => "min",
            Unit::Hour => "h",
            Unit::Day => "d",
            Unit::Week => "w",
            Unit::Month => "mo",
            Unit::Year => "y",
        }
    }

    /// A year counts as 365 days and a month as a twelfth of that.
    pub fn seconds(self) -> i64 {
        match self {
            Unit::Second => 1,
            Unit::Minute => 60,
            Unit::Hour => 3600,
            Unit::Day => SECONDS_IN_DAY,
            Unit::Week => 7 * SECONDS_IN_DAY,
            Unit::Month => 365 * SECONDS_IN_DAY / 12,
            Unit::Year => 365 * SECONDS_IN_DAY,
        }
    }

    /// The time point that `moment` falls in. Years and months count from the year 0, and the
    /// other units from 1970.
    pub(super) fn point_of(self, moment: DateTime) -> Time {
        let year = i64::from(moment.year());
        let point = match self {
            Unit::Year => year,
            Unit::Month => year * 12 + i64::from(moment.month()) - 1,
            _ => {
                let seconds = moment.duration_since(EPOCH).as_secs() + self.seconds_before_epoch();
                seconds.div_euclid(self.seconds())
            }
        };
        Time::new(point)
    }

    /// The first moment of a time point. None beyond the calendar's years.
    pub(super) fn start_of(self, point: i128) -> Option<DateTime> {
        let point = i64::try_from(point).ok()?;
        match self {
            Unit::Year => start_of_month(point, 1),
            Unit::Month => start_of_month(point.div_euclid(12), point.rem_euclid(12) + 1),
            _ => {
                let seconds = point.checked_mul(self.seconds())?;
                let seconds = seconds.checked_sub(self.seconds_before_epoch())?;
                EPOCH.checked_add(SignedDuration::from_secs(seconds)).ok()
            }
        }
    }

    /// How long before the epoch point 0 starts. Weeks start on Monday, and that was a Thursday.
    fn seconds_before_epoch(self) -> i64 {
        if self == Unit::Week {
            3 * SECONDS_IN_DAY
        } else {
            0
        }
    }
}

fn start_of_month(year: i64, month: i64) -> Option<DateTime> {
    let first = Date::new(year.try_into().ok()?, month.try_into().ok()?, 1).ok()?;
    Some(first.into())
}
