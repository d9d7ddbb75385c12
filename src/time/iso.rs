//! Moments in ISO 8601. jiff reads and writes them; this file chooses which forms are allowed.

use jiff::civil::{Date, DateTime};
use jiff::fmt::temporal::DateTimeParser;

use super::Unit;
use super::clock::TimeError;

/// The longest form, with `0` for any digit. A blank may stand for the `T`.
const FORM: &[u8] = b"0000-00-00T00:00:00";
const MONTH_LENGTH: usize = "0000-00".len();
const DATE_LENGTH: usize = "0000-00-00".len();
/// A separator and two digits, as in every field after the year.
const FIELD_LENGTH: usize = 3;

static PARSER: DateTimeParser = DateTimeParser::new();

/// Reads `YYYY-MM`, then optionally `-DD`, `Thh`, `:mm` and `:ss`.
/// A fraction and a zone may follow a whole date, and are passed over.
pub fn read(text: &str) -> Result<DateTime, TimeError> {
    let civil = civil_part(text).ok_or_else(|| TimeError::Unreadable(text.into()))?;
    parse(civil).ok_or_else(|| TimeError::Impossible(text.into()))
}

/// How many days after 1970-01-01 a date is. None unless it is just `YYYY-MM-DD`, and exists.
#[inline(always)]
pub fn day_number(text: &str) -> Option<i32> {
    let &[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = text.as_bytes() else {
        return None;
    };
    // All eight at once. A digit is 0x30 to 0x39: its upper half is 3, and still is with 6 added.
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes([y1, y2, y3, y4, m1, m2, d1, d2]);
    let is_thirty_some = |bytes: u64| bytes & (0xf0 * ONES) == 0x30 * ONES;
    if !is_thirty_some(digits) || !is_thirty_some(digits + 6 * ONES) {
        return None;
    }
    let values = digits & (0x0f * ONES);
    let [century, _, year, _, month, _, day, _] = (10 * values + (values >> 8)).to_le_bytes();
    let year = 100 * u32::from(century) + u32::from(year);
    let month = u32::from(month);
    let day = u32::from(day);
    // Every month has 28 days, and telling how many more is slow.
    if !(1..=12).contains(&month) || !(1..=28).contains(&day) {
        Date::new(year as i16, month as i8, day as i8).ok()?;
    }

    // Years are counted from March, which puts a leap day last, and from -400, which is a whole
    // cycle of leap years before any that can be written.
    const DAYS_BEFORE_1970: i32 = 865_565;
    let years = 400 + year - u32::from(month < 3);
    let months = (month + 9) % 12;
    let days = 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5;
    Some((days + day - 1) as i32 - DAYS_BEFORE_1970)
}

/// Writes the fields of `moment` that `unit` tells apart.
pub fn write(moment: DateTime, unit: Unit) -> String {
    // Answers have millions of days, and this is several times as quick as a pattern.
    if matches!(unit, Unit::Day | Unit::Week) && moment.year() >= 0 {
        return moment.date().to_string();
    }
    let pattern = match unit {
        Unit::Second => "%Y-%m-%dT%H:%M:%S",
        Unit::Minute | Unit::Hour => "%Y-%m-%dT%H:%M",
        Unit::Day | Unit::Week => "%Y-%m-%d",
        Unit::Month => "%Y-%m",
        Unit::Year => "%Y",
    };
    moment.strftime(pattern).to_string()
}

/// `text` without its fraction and zone, if it has an allowed form.
fn civil_part(text: &str) -> Option<&str> {
    let matched = text
        .bytes()
        .zip(FORM)
        .take_while(|&(byte, &wanted)| match wanted {
            b'0' => byte.is_ascii_digit(),
            b'T' => byte == b'T' || byte == b' ',
            _ => byte == wanted,
        })
        .count();
    let unfinished_field = matched.checked_sub(MONTH_LENGTH)? % FIELD_LENGTH;

    let (civil, rest) = text.split_at(matched - unfinished_field);
    let is_allowed = rest.is_empty() || (civil.len() >= DATE_LENGTH && is_fraction_or_zone(rest));
    is_allowed.then_some(civil)
}

fn is_fraction_or_zone(text: &str) -> bool {
    text.starts_with(['.', 'Z', '+', '-'])
        && text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || b".Z+-:".contains(&byte))
}

/// None if the calendar has no such moment.
fn parse(civil: &str) -> Option<DateTime> {
    if civil.len() == MONTH_LENGTH {
        let mut first_day = *b"0000-00-01";
        first_day[..MONTH_LENGTH].copy_from_slice(civil.as_bytes());
        return PARSER.parse_datetime(first_day).ok();
    }
    // jiff would take a leap second for the second before it.
    if civil.ends_with(":60") {
        return None;
    }
    PARSER.parse_datetime(civil).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_moment_may_end_after_any_field_from_the_month_on() {
        for (text, meant) in [
            ("2019-03", "2019-03-01T00:00:00"),
            ("0000-03-04", "0000-03-04T00:00:00"),
            ("2019-03-04Z", "2019-03-04T00:00:00"),
            ("2019-03-04-05:00", "2019-03-04T00:00:00"),
            ("2019-03-04T10", "2019-03-04T10:00:00"),
            ("2019-03-04 10:20", "2019-03-04T10:20:00"),
            ("2019-03-04T10:20:30.999Z", "2019-03-04T10:20:30"),
        ] {
            assert_eq!(write(read(text).unwrap(), Unit::Second), meant);
        }
    }

    #[test]
    fn other_forms_are_unreadable() {
        for text in [
            "",
            "2019",
            "2019-3",
            "2019-03Z",
            "2019-03-4",
            "20190304T10",
            "2019-03-04t10",
            "2019-03-04T",
            "2019-03-04T1020",
            "2019-03-04T10:20[UTC]",
            "2019-03-0é",
        ] {
            assert_eq!(read(text), Err(TimeError::Unreadable(text.into())));
        }
    }

    #[test]
    fn a_field_out_of_range_is_impossible() {
        for text in [
            "2019-13",
            "2019-02-29",
            "2019-03-04T24",
            "2016-12-31T23:59:60Z",
        ] {
            assert_eq!(read(text), Err(TimeError::Impossible(text.into())));
        }
    }
}
