//! What the tests of several folders share: ways to load text, seeded generators, and oracles
//! that follow the definitions and share no code with what they check.

pub mod chase;
pub mod explanations;
pub mod horn_chase;
pub mod horn_ontologies;
pub mod ontologies;
pub mod repository;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::debugger::Debugger;
use crate::debugger::samples::Sample;
use crate::kb::Kb;
use crate::load::{self, Input, Options};
use crate::progress::Progress;
use crate::time::{Diamond, Interval, Intervals, Time};

/// The same `cases` in every run. `ELUCID_CASES=50` runs fifty times as many.
pub fn seeded(cases: u32) -> ProptestConfig {
    let factor: u32 = std::env::var("ELUCID_CASES").map_or(1, |factor| factor.parse().unwrap());
    ProptestConfig {
        cases: cases * factor,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// For a computation that nobody watches or stops.
pub fn unwatched() -> Progress {
    Progress::default()
}

fn input(text: &str) -> Input {
    Input::Text {
        name: "test".into(),
        text: text.into(),
    }
}

/// Loads text in any format.
pub fn try_load(text: &str) -> Result<load::Loaded, load::Diagnostic> {
    load::load(&[input(text)], &Options::default(), &unwatched())
}

pub fn kb(text: &str) -> Kb {
    match try_load(text) {
        Ok(loaded) => loaded.kb,
        Err(error) => panic!("{error}\nin\n{text}"),
    }
}

/// A debugger for text in any format.
pub fn open(text: &str) -> Debugger {
    Debugger::open(&[input(text)], &Options::default(), &unwatched())
        .unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

/// A debugger for the built-in sample of this name.
pub fn sample(name: &str) -> Debugger {
    let input = Sample::find(name).unwrap().input();
    Debugger::open(&[input], &Options::default(), &unwatched()).unwrap()
}

/// Sets whose finite endpoints lie in 0..20.
pub fn arbitrary_intervals() -> impl Strategy<Value = Intervals> {
    let interval = (0..16i64, 0..4i64, 0..12u8).prop_map(|(start, length, shape)| {
        let end = Time::new(start + length);
        let start = Time::new(start);
        match shape {
            0 => Interval::new(Time::NEG_INF, end),
            1 => Interval::new(start, Time::INF),
            _ => Interval::new(start, end),
        }
    });
    prop::collection::vec(interval, 0..4).prop_map(|all| all.into_iter().flatten().collect())
}

pub fn arbitrary_diamond() -> impl Strategy<Value = Diamond> {
    prop_oneof![
        Just(Diamond::Past),
        Just(Diamond::Future),
        Just(Diamond::Ever),
        Just(Diamond::Between),
        (1..7u64).prop_map(Diamond::Within)
    ]
}

/// The definition of each operator, for something that holds at `points`.
pub fn diamond_holds(diamond: Diamond, points: &[i64], at: i64) -> bool {
    let before = points.iter().filter(|&&point| point <= at).max();
    let after = points.iter().filter(|&&point| point >= at).min();
    match diamond {
        Diamond::Past => before.is_some(),
        Diamond::Future => after.is_some(),
        Diamond::Ever => !points.is_empty(),
        Diamond::Between => before.is_some() && after.is_some(),
        Diamond::Within(limit) => before
            .zip(after)
            .is_some_and(|(before, after)| after - before < limit as i64),
    }
}
