//! The ways to bound a quantity: `18 to 70`, `at least 18`, `18 or more`, `< 18 or > 70`.

use super::scanner::Scanner;
use super::{Bounds, Ranges, Sign};

const TRAILING_SIGNS: [(Sign, &str); 2] = [
    (
        Sign::AtLeast,
        "+|older|more|above|over|greater|higher|longer|upwards|up|beyond|>",
    ),
    (Sign::AtMost, "younger|less|fewer|below|under|lower|<"),
];

/// How one kind of quantity is written.
pub trait Notation {
    type Amount;

    /// A number, with its unit if that follows.
    fn amount(&mut self, scanner: &mut Scanner<'_>) -> Option<Self::Amount>;

    /// The unit of `amount` where it comes late, as in `18 or more years`.
    fn late_unit(&mut self, _scanner: &mut Scanner<'_>, _amount: &mut Self::Amount) {}
}

/// Bounds as they were written.
pub enum Written<T> {
    /// Its ends may be in either order.
    Range(Bounds<T>),
    /// One comparison or two. Whether a value must meet both depends on how they point.
    Signs(Bounds<T>),
}

impl<T> Written<T> {
    pub fn bounds(&self) -> &Bounds<T> {
        match self {
            Written::Range(bounds) | Written::Signs(bounds) => bounds,
        }
    }

    pub fn try_map<U>(self, convert: impl Fn(T) -> Option<U>) -> Option<Written<U>> {
        let each = |bounds: Bounds<T>| -> Option<Bounds<U>> {
            let bounds = bounds.into_iter();
            bounds
                .map(|(sign, amount)| Some((sign, convert(amount)?)))
                .collect()
        };
        Some(match self {
            Written::Range(bounds) => Written::Range(each(bounds)?),
            Written::Signs(bounds) => Written::Signs(each(bounds)?),
        })
    }

    /// Two signs that point away from each other are alternatives, even when joined by `and`.
    pub fn ranges(self, size: impl Fn(&T) -> f64) -> Ranges<T> {
        let is_empty = match &self.bounds()[..] {
            [(sign, low), (_, high)] if sign.is_lower_bound() => size(low) > size(high),
            [(_, high), (_, low)] => size(low) > size(high),
            _ => false,
        };
        match self {
            Written::Signs(bounds) if is_empty => {
                bounds.into_iter().map(|bound| vec![bound]).collect()
            }
            Written::Range(bounds) if is_empty => {
                let ends = bounds.into_iter().rev();
                vec![ends.map(|(sign, end)| (sign.mirrored(), end)).collect()]
            }
            Written::Range(bounds) | Written::Signs(bounds) => vec![bounds],
        }
    }
}

/// A number alone is no bound.
pub fn bounds<N: Notation>(
    scanner: &mut Scanner<'_>,
    notation: &mut N,
) -> Option<Written<N::Amount>> {
    let written = scanner
        .attempt(|scanner| range(scanner, notation))
        .or_else(|| scanner.attempt(|scanner| signs(scanner, notation)))?;
    scanner.eat("inclusive|( inclusive )|, inclusive");
    Some(written)
}

fn range<N: Notation>(scanner: &mut Scanner<'_>, notation: &mut N) -> Option<Written<N::Amount>> {
    let is_outside = scanner.eat("outside of|outside");
    scanner.eat("in|within");
    scanner.eat("the range of|the range|range of|ranging|range");
    let is_between = scanner.eat("between");
    scanner.eat(", and including ,|and including|from");

    let low_sign = scanner.sign().filter(|&sign| sign != Sign::Equal);
    let low = notation.amount(scanner)?;
    scanner.eat("inclusive|( inclusive )");
    let is_joined = scanner.eat("to|through|until|till") || is_between && scanner.eat("and");
    if !is_joined && !scanner.sees("up to") {
        return None;
    }
    let high_sign = scanner.sign();
    let high = notation.amount(scanner)?;

    match (low_sign, high_sign) {
        (None, None) if is_outside => Some(Written::Signs(vec![
            (Sign::Less, low),
            (Sign::Greater, high),
        ])),
        _ if is_outside => None,
        _ => {
            let low = (low_sign.unwrap_or(Sign::AtLeast), low);
            let high = (high_sign.unwrap_or(Sign::AtMost), high);
            let is_range = low.0.is_lower_bound() && high.0.is_upper_bound();
            is_range.then(|| Written::Range(vec![low, high]))
        }
    }
}

fn signs<N: Notation>(scanner: &mut Scanner<'_>, notation: &mut N) -> Option<Written<N::Amount>> {
    let first = comparison(scanner, notation)?;
    let (first_sign, _) = first;
    let second = scanner.attempt(|scanner| {
        scanner.eat(",");
        scanner.eat("and|but|or");
        let (sign, amount) = comparison(scanner, notation)?;
        let is_opposite = first_sign.is_lower_bound() && sign.is_upper_bound()
            || first_sign.is_upper_bound() && sign.is_lower_bound();
        is_opposite.then_some((sign, amount))
    });

    let mut bounds = vec![first];
    bounds.extend(second);
    Some(Written::Signs(bounds))
}

/// One amount, with a sign before it or after it.
pub fn comparison<N: Notation>(
    scanner: &mut Scanner<'_>,
    notation: &mut N,
) -> Option<(Sign, N::Amount)> {
    let leading = scanner.sign();
    let mut amount = notation.amount(scanner)?;
    let trailing = scanner.attempt(trailing_sign);
    if trailing.is_some() {
        notation.late_unit(scanner, &mut amount);
    }

    let sign = match (leading, trailing) {
        (Some(sign), None) | (None | Some(Sign::Equal), Some(sign)) => sign,
        // As in `over 18 or older`, where the last words take the number in.
        (Some(leading), Some(sign)) if leading.is_lower_bound() == sign.is_lower_bound() => sign,
        _ => return None,
    };
    Some((sign, amount))
}

/// `or older`, unless it starts a comparison of its own, as in `or less than 5`.
fn trailing_sign(scanner: &mut Scanner<'_>) -> Option<Sign> {
    let is_joined = scanner.eat("or|and");
    if !is_joined && !scanner.sees("+|older|younger|above|upwards") {
        return None;
    }
    let mut ahead = *scanner;
    if ahead.sign().is_some() && (ahead.sees_number() || ahead.sees("the age|age")) {
        return None;
    }
    let sign = scanner.one_of(&TRAILING_SIGNS)?;
    (!scanner.sees("than")).then_some(sign)
}
