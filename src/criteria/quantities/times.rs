//! Phrases of time that are counted back from screening, or that name years.

use super::bounds::{self, Notation};
use super::scanner::Scanner;
use super::{Lookback, Sign, TimeFrame, TimeLength, Years};
use crate::criteria::words::Word;
use crate::time::Unit;

/// What a criterion means by these is the time of screening, which is the time of evaluation.
const STUDY_EVENTS: &str = "\
    study|trial|screening|enrollment|enrolment|enrolling|randomization|randomisation|entry|\
    baseline|inclusion|registration|recruitment|consent|consenting|icf|first dose|dosing|\
    participation|selection|drug administration|day 1|day 0";
const AROUND_EVENTS: &str = "\
    the|this|of|into|to|in|time|day|date|moment|start|starting|beginning|first|initial|informed|\
    written|signing|signature|obtaining|providing|giving|form|entering|initiation|administration|\
    dose|drug|medication|treatment|investigational|product|current|present";
/// Those of the words around an event that its name does not end in.
const JOINING_WORDS: &str = "the|this|of|into|to|in|current|present";

const PAST_WORDS: &str = "last|past|previous|preceding|prior";

/// `asthma > 12 years` may give an age, and `asthma > 2 years` hardly does.
const MOST_BARE_YEARS: u32 = 10;

/// A phrase of time.
pub struct Timed {
    pub frame: TimeFrame,
    /// In words.
    pub length: usize,
    /// What was assumed in reading it.
    pub note: Option<&'static str>,
}

type Scan = fn(&mut Scanner<'_>) -> Option<TimeFrame>;

struct Lengths;

impl Notation for Lengths {
    type Amount = TimeLength;

    fn amount(&mut self, scanner: &mut Scanner<'_>) -> Option<TimeLength> {
        scanner.eat("the");
        if scanner.eat(PAST_WORDS) {
            return scanner.time_length().or_else(|| single_unit(scanner));
        }
        scanner.time_length().or_else(|| {
            // The 2 of `2 to 5 years`.
            let amount = scanner.number()?.parse().ok()?;
            let mut ahead = *scanner;
            ahead.require("to|and")?;
            let unit = ahead.time_length()?.unit;
            Some(TimeLength { amount, unit })
        })
    }
}

/// The one that `words` start with.
pub fn time(words: &[Word]) -> Option<Timed> {
    let mut scanner = Scanner::new(words);
    let mut note = None;
    let plain = [window, duration, ago, years, at_study_event];
    let guessed: [(Scan, &str); 2] = [
        (
            bare_window,
            "a length before screening is taken for a window",
        ),
        (bare_duration, "a bare length is taken for a duration"),
    ];

    let mut frame = plain.into_iter().find_map(|scan| scanner.attempt(scan));
    for (scan, assumption) in guessed {
        if frame.is_none() {
            frame = scanner.attempt(scan);
            note = Some(assumption);
        }
    }
    Some(Timed {
        frame: frame?,
        length: scanner.position(),
        note,
    })
}

/// `within 6 months`, `in the last year` or `in the 4 weeks before screening`.
fn window(scanner: &mut Scanner<'_>) -> Option<TimeFrame> {
    let is_within = scanner.eat("within|with in");
    let has_preposition = is_within || scanner.eat("in|during|over");
    scanner.eat("a period of|the period of|the");
    let is_past = scanner.eat(PAST_WORDS);
    scanner.eat("<=|<|less than");
    let length = scanner.time_length().or_else(|| single_unit(scanner))?;
    scanner.eat("period");

    let looks_back = match window_end(scanner) {
        WindowEnd::Elsewhere => false,
        WindowEnd::Unsaid => is_within || is_past,
        WindowEnd::Screening => has_preposition || is_past,
    };
    looks_back.then_some(TimeFrame::Sometime(Lookback::Within(length)))
}

/// `for at least 3 months`, `of 2 to 5 years' duration` or `6 months of`.
fn duration(scanner: &mut Scanner<'_>) -> Option<TimeFrame> {
    let is_for = scanner.eat("for");
    let is_of = scanner.eat("of");
    let named = scanner.attempt(|scanner| {
        scanner.eat("with");
        scanner.eat("a");
        scanner.eat("disease");
        scanner.require("duration of|duration|lasting for|lasting|persisting for")
    });
    scanner.eat("a period of");
    let (at_least, less_than) = lengths(scanner)?;
    let is_named = scanner.eat("duration|in duration|of duration") || named.is_some();

    let is_before_name = !is_for && !is_of && !is_named && eat_link_to_name(scanner);
    if !is_before_name && window_end(scanner) == WindowEnd::Elsewhere {
        return None;
    }
    match (at_least, less_than) {
        (Some(length), None) if is_for && !is_named => Some(TimeFrame::For(length)),
        _ if is_for || is_of || is_named || is_before_name => Some(TimeFrame::Lasting {
            at_least,
            less_than,
        }),
        _ => None,
    }
}

/// The `of` of `6 months of amenorrhea`, but not that of `6 months of screening`.
fn eat_link_to_name(scanner: &mut Scanner<'_>) -> bool {
    let mut ahead = *scanner;
    let is_link = window_end(&mut ahead) != WindowEnd::Screening && !scanner.sees("of age");
    is_link && scanner.eat("history of|of")
}

/// The lower and the upper bound. A length alone is a lower bound.
fn lengths(scanner: &mut Scanner<'_>) -> Option<(Option<TimeLength>, Option<TimeLength>)> {
    let Some(written) = bounds::bounds(scanner, &mut Lengths) else {
        return Some((Some(Lengths.amount(scanner)?), None));
    };
    let [bounds] = &written.ranges(|length| length.seconds())[..] else {
        return None;
    };
    let bound = |is_wanted: fn(Sign) -> bool| {
        let (_, length) = bounds.iter().find(|&&(sign, _)| is_wanted(sign))?;
        Some(*length)
    };
    let both = (bound(Sign::is_lower_bound), bound(Sign::is_upper_bound));
    (both != (None, None)).then_some(both)
}

/// `more than a year ago` or `less than 6 months before screening`.
fn ago(scanner: &mut Scanner<'_>) -> Option<TimeFrame> {
    let (sign, length) = bounds::comparison(scanner, &mut Lengths)?;
    if !scanner.eat("ago|previously|earlier") && window_end(scanner) != WindowEnd::Screening {
        return None;
    }
    match sign {
        Sign::Less | Sign::AtMost => Some(TimeFrame::Sometime(Lookback::Within(length))),
        Sign::AtLeast | Sign::Greater => Some(TimeFrame::Sometime(Lookback::Ago(length))),
        Sign::Equal => None,
    }
}

/// `5 years before screening`
fn bare_window(scanner: &mut Scanner<'_>) -> Option<TimeFrame> {
    let length = scanner.time_length()?;
    let is_window = window_end(scanner) == WindowEnd::Screening;
    is_window.then_some(TimeFrame::Sometime(Lookback::Within(length)))
}

/// `> 6 months`
fn bare_duration(scanner: &mut Scanner<'_>) -> Option<TimeFrame> {
    let (sign, length) = bounds::comparison(scanner, &mut Lengths)?;
    let may_be_age = length.unit == Unit::Year && length.amount > MOST_BARE_YEARS;
    let is_duration = sign.is_lower_bound() && window_end(scanner) == WindowEnd::Unsaid;
    (is_duration && !may_be_age).then_some(TimeFrame::Lasting {
        at_least: Some(length),
        less_than: None,
    })
}

/// `in 2019`, `since 2015` or `between 2010 and 2015`.
fn years(scanner: &mut Scanner<'_>) -> Option<TimeFrame> {
    let preposition = &scanner.rest().first()?.text;
    scanner.require("in|during|between|from|since|after|before")?;
    let named = year(scanner)?;
    let end = scanner.attempt(|scanner| {
        scanner.require("to|and|through")?;
        year(scanner)
    });

    let (first, last) = match (preposition.as_str(), end) {
        ("in" | "during", None) => (Some(named), Some(named)),
        ("in" | "during" | "between" | "from", Some(end)) => (Some(named), Some(end)),
        ("since" | "from", None) => (Some(named), None),
        ("after", None) => (Some(named + 1), None),
        ("before", None) => (None, Some(named - 1)),
        _ => return None,
    };
    // As in `platelets between 1900 and 2000 /ml`.
    (!scanner.sees("/|per|g|mg|ml|cells")).then_some(TimeFrame::In(Years { first, last }))
}

fn year(scanner: &mut Scanner<'_>) -> Option<u16> {
    let year = scanner.number()?.parse().ok()?;
    (1900..2100).contains(&year).then_some(year)
}

/// `at baseline` or `before enrollment`.
fn at_study_event(scanner: &mut Scanner<'_>) -> Option<TimeFrame> {
    let time = scanner.one_of(&[
        (TimeFrame::Now, "at|on|upon|when|as of"),
        (TimeFrame::EVER, "prior to|before"),
    ])?;
    // `on study drug` names no time.
    let is_drug = scanner.sees("study drug|study medication|the study drug|study treatment");
    (!is_drug && eat_study_event(scanner)).then_some(time)
}

/// The `year` of `the last year`.
fn single_unit(scanner: &mut Scanner<'_>) -> Option<TimeLength> {
    let unit = scanner.unit_of_time()?;
    Some(TimeLength { amount: 1, unit })
}

/// Where a criterion says that a window ends.
#[derive(PartialEq, Eq)]
enum WindowEnd {
    Unsaid,
    Screening,
    /// As in `within a week of surgery`.
    Elsewhere,
}

fn window_end(scanner: &mut Scanner<'_>) -> WindowEnd {
    scanner.eat("immediately");
    if scanner.sees("after|following|post|since|or after") {
        WindowEnd::Elsewhere
    } else if !scanner.eat("prior to|previous to|before|preceding|of|from") {
        WindowEnd::Unsaid
    } else if eat_study_event(scanner) {
        WindowEnd::Screening
    } else {
        WindowEnd::Elsewhere
    }
}

/// Takes all of a name such as `the first dose of study drug`.
fn eat_study_event(scanner: &mut Scanner<'_>) -> bool {
    let mut ahead = *scanner;
    let mut is_event = false;
    loop {
        let is_joining = ahead.sees(JOINING_WORDS);
        if ahead.sees("visit") {
            ahead.skip();
            ahead.number();
            is_event = true;
        } else if ahead.eat(STUDY_EVENTS) {
            is_event = true;
        } else if !ahead.eat(AROUND_EVENTS) {
            return is_event;
        }
        if is_event && !is_joining {
            *scanner = ahead;
        }
    }
}
