//! Lengths and times. Reading one may settle the clock of the knowledge base.

use super::Lowering;
use crate::kb::When;
use crate::kb::query::Length;
use crate::syntax::Flaw;
use crate::syntax::language::ast::{ParsedDiamond, Period, Scalar};
use crate::time::{Clock, Diamond, Interval, Time, Unit};

impl Lowering<'_> {
    pub fn diamond(&mut self, diamond: &ParsedDiamond) -> Result<Diamond, Flaw> {
        let length = match diamond {
            ParsedDiamond::Plain(diamond) => return Ok(*diamond),
            ParsedDiamond::Within(length) => length,
        };
        match self.length(length)?.points.finite().map(u64::try_from) {
            Some(Ok(points @ 1..)) => Ok(Diamond::Within(points)),
            _ => Err(Flaw::new(
                length.span.clone(),
                "this length must be at least 1 and fit in 64 bits",
            )),
        }
    }

    /// A number of time points, written plain or with a unit.
    pub fn length(&mut self, length: &Scalar) -> Result<Length, Flaw> {
        let Scalar { text, span } = length;
        let suffix_start = text.find(char::is_alphabetic).unwrap_or(text.len());
        let (digits, suffix) = text.split_at(suffix_start);

        match (digits.parse::<i64>(), Unit::from_suffix(suffix)) {
            (Ok(amount), _) if suffix.is_empty() => Ok(Length {
                points: Time::new(amount),
                written: None,
            }),
            (Ok(amount), Some(unit)) => {
                let points = self
                    .kb
                    .clock
                    .length(amount, unit)
                    .map_err(|error| Flaw::new(span.clone(), error.to_string()))?;
                Ok(Length {
                    points: Time::new(points),
                    written: Some((amount, unit)),
                })
            }
            _ => {
                let hint = "write a whole number, \
                            with one of the units s, min, h, d, w, mo or y if time is in dates";
                Err(Flaw::new(span.clone(), format!("`{text}` is not a length")).hint(hint))
            }
        }
    }

    pub fn when(&mut self, periods: &[Period]) -> Result<When, Flaw> {
        if periods.is_empty() {
            return Ok(When::ALWAYS);
        }
        let times = periods
            .iter()
            .map(|period| self.period(period))
            .collect::<Result<_, _>>()?;
        Ok(self.kb.when(times))
    }

    fn period(&mut self, period: &Period) -> Result<Interval, Flaw> {
        if self.kb.clock == Clock::Branching {
            let flaw = Flaw::new(period.span.clone(), "branching time has no time points");
            return Err(flaw.hint("remove `Time: branching`"));
        }

        let start = match &period.start {
            Some(start) => self.time(start)?,
            None => Time::NEG_INF,
        };
        let end = match &period.end {
            Some(end) => self.time(end)?,
            None => Time::INF,
        };
        Interval::new(start, end).ok_or_else(|| {
            Flaw::new(period.span.clone(), "this range ends before it starts")
                .hint("write the earlier time first")
        })
    }

    pub fn time(&mut self, time: &Scalar) -> Result<Time, Flaw> {
        self.kb.clock.read(&time.text).map_err(|error| {
            Flaw::new(time.span.clone(), error.to_string())
                .hint("times are all integers, or all dates such as 2019-03-04")
        })
    }
}
