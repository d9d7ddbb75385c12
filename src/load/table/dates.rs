//! Dates and times of day in the usual orders, put in ISO 8601. The clock judges what is valid.

use std::borrow::Cow;

use super::spelling::CellMeanings;
use crate::kb::mapping::Convention;
use crate::load::CellFault;
use crate::time::{Clock, Unit};

/// It reads any date, and cuts nothing off but the fraction of a second.
pub const CLOCK: Clock = Clock::Calendar(Unit::Second);

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Like `2024-01-31`.
pub fn has_iso_shape(cell: &str) -> bool {
    matches!(cell.as_bytes(), [_, _, _, _, b'-', _, _, b'-', _, _])
}

/// A time that is only digits. In a dated knowledge base, eight of them are a date.
pub fn from_digits(cell: &str, clock: Clock) -> Result<Cow<'_, str>, CellFault> {
    match (clock, cell.len()) {
        (Clock::Calendar(_), 8) => {
            Ok(format!("{}-{}-{}", &cell[..4], &cell[4..6], &cell[6..]).into())
        }
        (Clock::Calendar(_), 5) => Err(CellFault::SerialDate { cell: cell.into() }),
        _ => Ok(cell.into()),
    }
}

pub fn interpret(cell: &str) -> CellMeanings {
    if cell.contains('-') && is_valid(cell) {
        return CellMeanings::Certain(cell.replacen(' ', "T", 1));
    }
    let Some((date, TimeOfDay { iso: time, .. })) = split_off_time(cell) else {
        return CellMeanings::None;
    };

    let is_separator = |c: char| "/-.,年月日".contains(c) || c.is_whitespace();
    let words: Vec<&str> = date
        .split(is_separator)
        .filter(|word| !word.is_empty())
        .collect();
    let [first, second, third] = words[..] else {
        return CellMeanings::None;
    };

    let starts_with_year = first.len() == 4 && first.parse::<u16>().is_ok();
    let certain = if starts_with_year {
        iso(first, second, third, &time)
    } else if month_named(first).is_some() {
        iso(third, first, second, &time)
    } else if month_named(second).is_some() || date.contains('.') {
        // Nobody puts the month first between dots.
        iso(third, second, first, &time)
    } else {
        return CellMeanings::under(Convention::DayFirst, |convention| {
            if convention == Convention::DayFirst {
                iso(third, second, first, &time)
            } else {
                iso(third, first, second, &time)
            }
        });
    };
    certain.map_or(CellMeanings::None, CellMeanings::Certain)
}

fn iso(year: &str, month: &str, day: &str, time: &str) -> Option<String> {
    let month: u8 = month.parse().ok().or_else(|| month_named(month))?;
    let day: u8 = day.parse().ok()?;
    let text = format!("{year}-{month:02}-{day:02}{time}");
    is_valid(&text).then_some(text)
}

pub fn is_valid(text: &str) -> bool {
    let mut clock = CLOCK;
    clock.read(text).is_ok()
}

/// The number of the month that has three or more of its first letters in `word`.
fn month_named(word: &str) -> Option<u8> {
    if word.len() < 3 {
        return None;
    }
    let word = word.to_lowercase();
    let position = MONTHS.iter().position(|month| month.starts_with(&word))?;
    Some(position as u8 + 1)
}

/// Whether the time in `cell` has a zone such as `CET`, which gives no offset by itself.
pub fn has_zone_name(cell: &str) -> bool {
    split_off_time(cell).is_some_and(|(_, time)| time.has_zone_name)
}

/// What follows a date.
#[derive(Default)]
struct TimeOfDay {
    /// As in ISO 8601: `T21:05`, `T21:05+01:00`, or nothing.
    iso: String,
    has_zone_name: bool,
}

/// The date as it is written, and the time.
fn split_off_time(cell: &str) -> Option<(&str, TimeOfDay)> {
    let gap = cell
        .find(':')
        .and_then(|colon| cell[..colon].rfind([' ', 'T']));
    match gap {
        Some(gap) => Some((&cell[..gap], time_of_day(&cell[gap + 1..])?)),
        None => Some((cell, TimeOfDay::default())),
    }
}

/// From `9:05`, `9:05:30 PM`, `21:05 UTC` or `21:05 Europe/Amsterdam`.
fn time_of_day(text: &str) -> Option<TimeOfDay> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != ':');
    let (digits, suffix) = text.split_at(end.unwrap_or(text.len()));
    let (hour, minutes_and_seconds) = digits.split_once(':')?;
    let mut hour: u8 = hour.parse().ok()?;

    let after_fraction =
        suffix.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
    let words = after_fraction.to_ascii_uppercase().replace('.', "");
    let mut offset = None;
    let mut has_other_word = false;
    for word in words.split(|c: char| c.is_whitespace() || "[](),".contains(c)) {
        match word {
            "" => {}
            "AM" => hour %= 12,
            "PM" => hour = hour % 12 + 12,
            _ if let Some(zone) = zone_offset(word) => offset = Some(zone),
            _ => has_other_word = true,
        }
    }
    Some(TimeOfDay {
        has_zone_name: has_other_word && offset.is_none(),
        iso: format!(
            "T{hour:02}:{minutes_and_seconds}{}",
            offset.unwrap_or_default()
        ),
    })
}

/// `Z`, `UTC`, `GMT+1` or `-0500`, as ISO 8601 writes it.
fn zone_offset(word: &str) -> Option<String> {
    let offset = word.trim_start_matches("UTC").trim_start_matches("GMT");
    if offset.is_empty() || offset == "Z" {
        return Some("Z".into());
    }

    let digits = offset.strip_prefix(['+', '-'])?.replace(':', "");
    let number: u16 = digits.parse().ok()?;
    let hours_and_minutes = if digits.len() <= 2 {
        number * 100
    } else {
        number
    };
    let sign = &offset[..1];
    Some(format!(
        "{sign}{:02}:{:02}",
        hours_and_minutes / 100,
        hours_and_minutes % 100
    ))
}
