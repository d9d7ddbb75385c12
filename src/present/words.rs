//! Numbers, names, times and places in words.

use std::fmt::Display;

use crate::kb::{Kb, Name, Origin};
use crate::syntax::printable;
use crate::time::{Clock, Interval, Intervals};

/// How many intervals a sentence spells out.
pub const INTERVALS_SPELT: usize = 4;

/// `1 axiom`, `2 axioms`, `1,234 classes`.
pub fn count(number: usize, noun: &str) -> String {
    if number == 1 {
        format!("1 {noun}")
    } else {
        format!("{} {}", grouped(number), plural(noun))
    }
}

fn plural(noun: &str) -> String {
    if let Some(stem) = noun.strip_suffix('y') {
        format!("{stem}ies")
    } else if noun.ends_with(['s', 'h']) {
        format!("{noun}es")
    } else {
        format!("{noun}s")
    }
}

/// `1,234,567`
pub fn grouped(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `a, b and c`; None if there are no phrases.
pub fn enumeration(phrases: &[String]) -> Option<String> {
    match phrases.split_last()? {
        (last, []) => Some(last.clone()),
        (last, others) => Some(format!("{} and {last}", others.join(", "))),
    }
}

/// The label or else the local name, as it is stored: to sort, measure or match by.
pub fn raw_title(kb: &Kb, name: Name) -> &str {
    let label = kb.names.label(name);
    label.unwrap_or_else(|| kb.names.local_name(name))
}

/// `file:line`, or the file alone where the line is not known.
pub fn place(kb: &Kb, origin: &Origin) -> String {
    let file = printable(&kb[origin.file].name);
    if origin.line == 0 {
        file.into_owned()
    } else {
        format!("{file}:{}", origin.line)
    }
}

/// ` at 4..7`, as it would follow a fact in the `.kb` language; nothing for all times.
pub fn at_times(clock: Clock, times: &Intervals) -> String {
    if times.is_always() {
        String::new()
    } else {
        format!(" at {}", clock.show_all(times))
    }
}

/// `at 4`, `from 4 to 7`, `from 4 on`, `up to 7`, `at all times`, and lists of these.
pub fn when(clock: Clock, times: &Intervals) -> String {
    let spelt = times.iter().take(INTERVALS_SPELT);
    let mut phrases: Vec<String> = spelt.map(|interval| during(clock, interval)).collect();
    let left_out = times.iter().len() - phrases.len();
    if left_out > 0 {
        phrases.push(format!("at {left_out} more times"));
    }
    enumeration(&phrases).unwrap_or_else(|| "never".into())
}

fn during(clock: Clock, Interval { start, end }: Interval) -> String {
    match (start.finite(), end.finite()) {
        (None, None) => "at all times".into(),
        (None, _) => format!("up to {}", clock.show(end)),
        (_, None) => format!("from {} on", clock.show(start)),
        _ if start == end => format!("at {}", clock.show(start)),
        _ => format!("from {} to {}", clock.show(start), clock.show(end)),
    }
}

/// `3 days` by a calendar, and otherwise `3`.
pub fn duration(clock: Clock, length: impl Display) -> String {
    match clock {
        Clock::Calendar(unit) => format!("{length} {}s", unit.word()),
        _ => length.to_string(),
    }
}
