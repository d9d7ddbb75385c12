//! Between dates and time points in SQL, as `time::Unit` does it in memory.

use super::dialect::Dialect;
use crate::time::{Clock, Unit};

const SECONDS_IN_DAY: i64 = 86_400;
/// Week 0 starts on the Monday before 1970-01-01.
const DAYS_BEFORE_EPOCH: i64 = 3;

/// How one engine counts the time of one knowledge base.
#[derive(Clone, Copy)]
pub struct Calendar {
    pub dialect: Dialect,
    /// None for integers.
    pub unit: Option<Unit>,
}

impl Calendar {
    pub fn new(dialect: Dialect, clock: Clock) -> Calendar {
        let unit = match clock {
            Clock::Calendar(unit) => Some(unit),
            _ => None,
        };
        Calendar { dialect, unit }
    }

    /// A time point as a user is to see it: a timestamp, the date of its first day, or a number.
    pub fn shown(self, point: &str) -> String {
        match self.unit {
            None | Some(Unit::Year) => format!("CAST({point} AS BIGINT)"),
            Some(Unit::Month) => format!(
                "make_date(CAST({} AS INTEGER), CAST(({point} % 12 + 12) % 12 + 1 AS INTEGER), 1)",
                divided(point, 12)
            ),
            Some(Unit::Week) => date(&format!("{point} * 7 - {DAYS_BEFORE_EPOCH}")),
            Some(Unit::Day) => date(point),
            Some(unit) => self
                .dialect
                .timestamp(&format!("({point} * {})", unit.seconds())),
        }
    }

    /// The point of `unit` in which a day starts.
    pub fn point_of_date(self, unit: Unit, date: &str) -> String {
        let year = format!("CAST(extract(YEAR FROM {date}) AS BIGINT)");
        let day = self.dialect.day_number(date);
        match unit {
            Unit::Year => year,
            Unit::Month => format!("{year} * 12 + CAST(extract(MONTH FROM {date}) AS BIGINT) - 1"),
            Unit::Week => divided(&format!("{day} + {DAYS_BEFORE_EPOCH}"), 7),
            Unit::Day => day,
            _ => format!("{day} * {}", SECONDS_IN_DAY / unit.seconds()),
        }
    }

    /// The point of `unit` for a text in ISO 8601. Its zone is passed over, which a cast may not do.
    pub fn point_of_text(self, unit: Unit, text: &str) -> String {
        let date = self
            .dialect
            .try_cast(&format!("substr({text}, 1, 10)"), "DATE");
        let mut point = self.point_of_date(unit, &date);
        for (start, field) in [(12, Unit::Hour), (15, Unit::Minute), (18, Unit::Second)] {
            if field >= unit {
                let pattern = format!("{}%", &"____-__-_____:__:__"[..start.max(15) + 1]);
                let digits = self
                    .dialect
                    .try_cast(&format!("substr({text}, {start}, 2)"), "BIGINT");
                let points = field.seconds() / unit.seconds();
                point += &format!(
                    " + CASE WHEN {text} LIKE '{pattern}' THEN {digits} * {points} ELSE 0 END"
                );
            }
        }
        point
    }

    /// The first point that is not before `point` once it is moved by `months` of the calendar.
    /// `unit` must be shorter than a month.
    pub fn first_reaching(self, unit: Unit, point: &str, months: i128) -> String {
        let per_day = (SECONDS_IN_DAY / unit.seconds()).max(1);
        let day = match unit {
            Unit::Week => format!("{point} * 7 - {DAYS_BEFORE_EPOCH}"),
            Unit::Day => point.into(),
            _ => divided(point, per_day),
        };
        let goal = format!("({})", date(&day));
        let start = self.dialect.add_months(&goal, -months);
        let start_day = self.dialect.day_number(&start);

        // If the month to start from lacks the day, it is the next month that gets there.
        let has_day = format!("extract(DAY FROM {start}) = extract(DAY FROM {goal})");
        let first_day = format!("{start_day} + CASE WHEN {has_day} THEN 0 ELSE 1 END");
        match unit {
            Unit::Week => divided(&format!("{first_day} + {DAYS_BEFORE_EPOCH} + 6"), 7),
            Unit::Day => first_day,
            _ => format!(
                "CASE WHEN {has_day} THEN {point} + ({start_day} - {day}) * {per_day} \
                 ELSE ({start_day} + 1) * {per_day} END"
            ),
        }
    }
}

fn date(day: &str) -> String {
    format!("DATE '1970-01-01' + CAST({day} AS INTEGER)")
}

/// Rounded down, also below zero.
pub fn divided(dividend: &str, divisor: i64) -> String {
    format!("CAST(floor(({dividend}) / {divisor}.0) AS BIGINT)")
}
