//! How time points are written: as integers, or as dates counted in a unit.

use jiff::Span;

use super::{Interval, Intervals, Time, Unit, iso};

/// Why a time or a length cannot be read. Each case holds the text as it was written.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum TimeError {
    #[error("`{0}` is neither an integer nor an ISO date such as 2019-03-04")]
    Unreadable(String),
    #[error("`{0}` is not a date in the calendar")]
    Impossible(String),
    #[error("`{0}` is too large for a time point, which has 64 bits")]
    TooLarge(String),
    #[error("`{0}` is calendar time, but this knowledge base counts time in integers")]
    DateAmongIntegers(String),
    #[error("`{0}` is an integer, but this knowledge base counts time in dates")]
    IntegerAmongDates(String),
    #[error("`{0}` is not a whole number of {1}s, the unit of this knowledge base")]
    NotWhole(String, &'static str),
}

/// The kind of time in a knowledge base, which has only one.
///
/// A `Time:` line settles it, or else the first time that is read. That is why reading takes
/// `&mut self`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clock {
    /// No time has been read yet.
    #[default]
    Unset,
    Integer,
    /// Dates, with one time point to each unit.
    Calendar(Unit),
    /// A tree of moments, which have neither numbers nor dates.
    Branching,
}

impl Clock {
    /// Reads an integer or an ISO 8601 date. What is finer than the unit is cut off,
    /// and a time zone is passed over.
    #[inline]
    pub fn read(&mut self, text: &str) -> Result<Time, TimeError> {
        match self.read_day(text) {
            Some(day) => Ok(day),
            None => self.read_any(text),
        }
    }

    /// The quick way for a plain date where time is in days. Tables have millions of these.
    #[inline(always)]
    pub fn read_day(&mut self, text: &str) -> Option<Time> {
        if !matches!(self, Clock::Unset | Clock::Calendar(Unit::Day)) {
            return None;
        }
        let day = iso::day_number(text)?;
        *self = Clock::Calendar(Unit::Day);
        Some(Time::new(day))
    }

    fn read_any(&mut self, text: &str) -> Result<Time, TimeError> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let is_integer = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        if !is_integer {
            let moment = iso::read(text)?;
            return Ok(self.settle_on_calendar(|| text.into())?.point_of(moment));
        }

        match *self {
            // A year is its own time point.
            Clock::Calendar(Unit::Year) if text.len() == 4 => {}
            Clock::Calendar(_) => return Err(TimeError::IntegerAmongDates(text.into())),
            _ => *self = Clock::Integer,
        }
        text.parse::<i64>()
            .map(Time::new)
            .map_err(|_| TimeError::TooLarge(text.into()))
    }

    /// The number of time points in `amount` of `unit`. Months and years are rounded to whole
    /// days, and then to the clock's unit. Any other length must come out whole.
    pub fn length(&mut self, amount: i64, unit: Unit) -> Result<i128, TimeError> {
        let written = || format!("{amount}{}", unit.suffix());
        let own_unit = self.settle_on_calendar(written)?;
        let seconds = i128::from(amount).abs() * i128::from(unit.seconds());
        let point = i128::from(own_unit.seconds());

        let points = if unit >= Unit::Month && own_unit < Unit::Month {
            let day = i128::from(Unit::Day.seconds());
            let days = divide_rounding(seconds, day);
            divide_rounding(days * day, point)
        } else if seconds % point == 0 {
            seconds / point
        } else {
            return Err(TimeError::NotWhole(written(), own_unit.word()));
        };
        Ok(points * i128::from(amount.signum()))
    }

    /// `at` moved by months or years of the calendar.
    /// None for other units, and beyond the calendar's years.
    pub fn shift(self, at: Time, amount: i64, unit: Unit) -> Option<Time> {
        let Clock::Calendar(own_unit) = self else {
            return None;
        };
        let span = match unit {
            Unit::Month => Span::new().try_months(amount).ok()?,
            Unit::Year => Span::new().try_years(amount).ok()?,
            _ => return None,
        };

        let moment = own_unit.start_of(at.finite()?)?;
        let mut moved = moment.checked_add(span).ok()?;
        // A day that the month lacks becomes its last moment, so that the order of times is kept.
        if moved.day() < moment.day() {
            moved = moved.end_of_day();
        }
        Some(own_unit.point_of(moved))
    }

    /// The unit, now that `written` needs a calendar. A clock that was unset counts days.
    fn settle_on_calendar(&mut self, written: impl Fn() -> String) -> Result<Unit, TimeError> {
        if *self == Clock::Unset {
            *self = Clock::Calendar(Unit::Day);
        }
        match *self {
            Clock::Calendar(unit) => Ok(unit),
            _ => Err(TimeError::DateAmongIntegers(written())),
        }
    }

    /// A point beyond the calendar's years, -9999 to 9999, is shown as its number.
    pub fn show(self, at: Time) -> String {
        let Some(point) = at.finite() else {
            let infinity = if at == Time::INF { "inf" } else { "-inf" };
            return infinity.into();
        };
        if let Clock::Calendar(unit) = self
            && let Some(moment) = unit.start_of(point)
        {
            return iso::write(moment, unit);
        }
        point.to_string()
    }

    /// As written after `at`: `3`, `3..9`, `3..`, `..9` or `..`.
    pub fn show_interval(self, interval: Interval) -> String {
        let show_end = |at: Time| match at.finite() {
            Some(_) => self.show(at),
            None => String::new(),
        };
        if interval.start == interval.end {
            show_end(interval.start)
        } else {
            format!("{}..{}", show_end(interval.start), show_end(interval.end))
        }
    }

    pub fn show_all(self, times: &Intervals) -> String {
        times
            .iter()
            .map(|interval| self.show_interval(interval))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// For positive numbers. A half rounds up.
fn divide_rounding(dividend: i128, divisor: i128) -> i128 {
    (2 * dividend + divisor) / (2 * divisor)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(unit: Unit, text: &str) -> String {
        let mut clock = Clock::Calendar(unit);
        let point = clock.read(text).unwrap();
        let shown = clock.show(point);
        assert_eq!(clock.read(&shown), Ok(point));
        shown
    }

    #[test]
    fn a_time_is_cut_to_the_unit_without_changing_zone() {
        let text = "1969-03-06T23:59:58.5-08:00";
        assert_eq!(cut(Unit::Second, text), "1969-03-06T23:59:58");
        assert_eq!(cut(Unit::Hour, text), "1969-03-06T23:00");
        assert_eq!(cut(Unit::Day, text), "1969-03-06");
        assert_eq!(cut(Unit::Week, text), "1969-03-03");
        assert_eq!(cut(Unit::Month, text), "1969-03");
        assert_eq!(cut(Unit::Year, text), "1969");
    }

    #[test]
    fn the_short_way_to_a_day_agrees_with_the_calendar() {
        let mut clock = Clock::Calendar(Unit::Day);
        for year in [0, 1, 1600, 1900, 1969, 1970, 2000, 2023, 2024, 9999] {
            for month in 0..=13 {
                for day in 0..=32 {
                    let text = format!("{year:04}-{month:02}-{day:02}");
                    assert_eq!(clock.read(&text), clock.read_any(&text), "{text}");
                }
            }
        }
    }

    #[test]
    fn months_round_half_up_to_days() {
        let mut days = Clock::Unset;
        assert_eq!(days.length(6, Unit::Month), Ok(183));
        assert_eq!(days.length(-6, Unit::Month), Ok(-183));
        assert_eq!(days.length(5, Unit::Year), Ok(1825));
        assert_eq!(Clock::Calendar(Unit::Month).length(2, Unit::Year), Ok(24));
        assert!(matches!(
            days.length(36, Unit::Hour),
            Err(TimeError::NotWhole(..))
        ));
    }

    #[test]
    fn kinds_of_time_do_not_mix_and_dates_must_exist() {
        let mut clock = Clock::Unset;
        assert_eq!(clock.read("-3"), Ok(Time::new(-3)));
        assert!(matches!(
            clock.read("2019-03-04"),
            Err(TimeError::DateAmongIntegers(_))
        ));
        assert!(matches!(
            Clock::Calendar(Unit::Day).read("7"),
            Err(TimeError::IntegerAmongDates(_))
        ));
        assert!(matches!(
            Clock::Unset.read("2019-02-29"),
            Err(TimeError::Impossible(_))
        ));
        assert!(matches!(
            Clock::Unset.read("2019-02-3"),
            Err(TimeError::Unreadable(_))
        ));
    }
}
