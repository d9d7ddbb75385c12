//! Numbers with a decimal point or a decimal comma, and with marks between their thousands.

use std::cmp::Ordering;

use super::spelling::CellMeanings;
use crate::kb::mapping::Convention;

pub fn interpret(cell: &str) -> CellMeanings {
    let cell: String = cell.chars().map(to_ascii).collect();
    CellMeanings::under(Convention::DecimalPoint, |convention| {
        if convention == Convention::DecimalPoint {
            read(&cell, '.', ',')
        } else {
            read(&cell, ',', '.')
        }
    })
}

pub fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `cell` is digits around a dot that cannot set off thousands, as in `13.2`.
pub fn needs_decimal_point(cell: &str) -> bool {
    let Some((whole, fraction)) = cell.split_once('.') else {
        return false;
    };
    let is_part = |part: &str| !part.is_empty() && is_digits(part);
    is_part(whole) && is_part(fraction) && (fraction.len() != 3 || whole.len() > 3 || whole == "0")
}

/// Such as `7.5%`, `5 mg` or `>14`.
pub fn has_unit_or_bound(cell: &str) -> bool {
    let unbounded = cell.trim_start_matches(['<', '>', '≤', '≥', '=', '~', ' ']);
    let unsigned = unbounded.trim_start_matches(['-', '+']);
    let unit = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
    let number = &unsigned[..unsigned.len() - unit.len()];

    let has_bound = unbounded.len() < cell.len();
    let starts_unit = |c: char| c.is_alphabetic() || "%‰°".contains(c);
    // A code such as `2b7f` has more digits, and so has a unit only after a slash or a caret.
    let unit_name = unit.split(['/', '^', '*']).next().unwrap_or_default();
    let has_unit = unit.trim_start().starts_with(starts_unit)
        && !unit_name.contains(|c: char| c.is_ascii_digit());
    number.contains(|c: char| c.is_ascii_digit()) && (has_bound || has_unit)
}

/// Such as `80967001.0` or `8.0967E+07`.
pub fn is_mangled_code(cell: &str) -> bool {
    let Some((whole, fraction)) = cell.split_once('.') else {
        return false;
    };
    let is_long_integer = whole.len() > 3 && fraction == "0";
    let has_exponent = fraction.contains(['E', 'e']);
    (is_long_integer || has_exponent) && cell.parse::<f64>().is_ok()
}

/// The value of `30` or `30.0`.
pub fn whole(number: &str) -> Option<i64> {
    without_zero_fraction(number).parse().ok()
}

/// Whole numbers are compared exactly, since a float cannot tell long codes apart.
pub fn compare(left: &str, right: &str) -> Option<Ordering> {
    if let Ok(left) = without_zero_fraction(left).parse::<i128>()
        && let Ok(right) = without_zero_fraction(right).parse::<i128>()
    {
        return Some(left.cmp(&right));
    }
    left.parse::<f64>().ok()?.partial_cmp(&right.parse().ok()?)
}

fn without_zero_fraction(number: &str) -> &str {
    match number.split_once('.') {
        Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => whole,
        _ => number,
    }
}

/// The ASCII for a minus sign or a full-width form.
fn to_ascii(c: char) -> char {
    const FULL_WIDTH_OFFSET: u32 = 0xfee0;
    match c {
        '\u{2212}' => '-',
        '！'..='～' => char::from_u32(u32::from(c) - FULL_WIDTH_OFFSET).unwrap_or(c),
        _ => c,
    }
}

/// `cell` with a decimal point and no other marks, if it is a number with the marks given.
fn read(cell: &str, decimal_mark: char, thousands_mark: char) -> Option<String> {
    let (sign, unsigned) = cell.split_at(usize::from(cell.starts_with(['-', '+'])));
    let exponent_start = unsigned.find(['e', 'E']).unwrap_or(unsigned.len());
    let (mantissa, exponent) = unsigned.split_at(exponent_start);
    let (whole, fraction) = mantissa.split_once(decimal_mark).unwrap_or((mantissa, ""));

    let whole = ungrouped(whole, thousands_mark)?;
    let has_no_digit = whole.is_empty() && fraction.is_empty();
    if has_no_digit || !is_digits(&whole) || !is_digits(fraction) {
        return None;
    }

    let point = if fraction.is_empty() { "" } else { "." };
    let number = format!("{sign}{whole:0>1}{point}{fraction}{exponent}");
    number.parse::<f64>().is_ok().then_some(number)
}

/// `1,234`, `1'234` or `1 234` as `1234`. None if the marks do not set off thousands.
fn ungrouped(whole: &str, thousands_mark: char) -> Option<String> {
    let is_mark = |c: char| c == thousands_mark || c == '\'' || c.is_whitespace();
    let groups: Vec<&str> = whole.split(is_mark).collect();
    let (first, others) = groups.split_first()?;

    let is_in_thousands = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && others.iter().all(|group| group.len() == 3);
    (others.is_empty() || is_in_thousands).then(|| groups.concat())
}
