//! Dates as values, which keep their time of day and their zone whatever the clock's unit is.

use std::cmp::Ordering;

use super::{Clock, Time, Unit};

/// How two dates in ISO 8601 compare. None if one is no date.
///
/// Any moment of a day equals that day. Two times of day compare to the second: as instants if
/// both have a zone, and else as they are written.
pub fn compare_moments(left: &str, right: &str) -> Option<Ordering> {
    if !(left.contains('T') && right.contains('T')) {
        return Some(read(left, Unit::Day)?.cmp(&read(right, Unit::Day)?));
    }

    let (left_offset, right_offset) = offset(left).zip(offset(right)).unwrap_or_default();
    let left = read(left, Unit::Second)?.plus(-left_offset);
    let right = read(right, Unit::Second)?.plus(-right_offset);
    Some(left.cmp(&right))
}

/// `19510314` as `1951-03-14`, if the calendar has that day.
pub fn from_compact_date(digits: &str) -> Option<String> {
    if digits.len() != 8 || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let date = format!("{}-{}-{}", &digits[..4], &digits[4..6], &digits[6..]);
    read(&date, Unit::Day).and(Some(date))
}

fn read(text: &str, unit: Unit) -> Option<Time> {
    Clock::Calendar(unit).read(text).ok()
}

/// How many seconds the zone of a time of day is ahead of UTC. None if it has no zone.
fn offset(moment: &str) -> Option<i128> {
    let (_, time) = moment.split_once('T')?;
    if time.ends_with('Z') {
        return Some(0);
    }

    let (_, zone) = time.split_at(time.rfind(['+', '-'])?);
    let digits = zone[1..].replace(':', "");
    let (hours, minutes) = digits.split_at_checked(digits.len().min(2))?;
    let minutes: u8 = if minutes.is_empty() {
        0
    } else {
        minutes.parse().ok()?
    };
    let seconds = 3600 * hours.parse::<i128>().ok()? + 60 * i128::from(minutes);
    Some(if zone.starts_with('-') {
        -seconds
    } else {
        seconds
    })
}

#[cfg(test)]
mod tests {
    use std::cmp::Ordering::{Equal, Greater, Less};

    use super::*;

    #[test]
    fn times_are_instants_only_if_both_have_a_zone() {
        for (left, right, order) in [
            ("2024-01-31T10:00:00+02:00", "2024-01-31T09:00:00Z", Less),
            ("2024-01-31T23:30-0530", "2024-02-01T06:00:00.5+01", Equal),
            ("2024-01-31T10:00:00+02:00", "2024-01-31T09:00:00", Greater),
            ("2024-01-31T23:30:00-08:00", "2024-01-31", Equal),
        ] {
            assert_eq!(compare_moments(left, right), Some(order), "{left} {right}");
        }
    }

    #[test]
    fn eight_digits_are_a_date_if_the_calendar_has_it() {
        assert_eq!(from_compact_date("19510314").unwrap(), "1951-03-14");
        assert_eq!(from_compact_date("19510231"), None);
        assert_eq!(from_compact_date("1951031"), None);
    }
}
