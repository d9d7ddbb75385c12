//! One individual over time: what is stated, and the steps by which the rest follows.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::questions::entails_each;
use super::{Cause, Debugger, Match, Method, Question, Refusal, Row, Step, matches, moment_tree};
use crate::kb::{Axiom, Expr, Kb, Name};
use crate::progress::{Progress, Stopped};
use crate::reason::el;
use crate::reason::el::temporal::History;
use crate::time::{Diamond, Interval, Intervals, Time};

/// All that holds of an individual at some time. Making all `steps` leads from the stated times
/// of the tracks to the times at which they hold.
#[derive(Clone, Debug)]
pub struct Timeline {
    pub kb: Arc<Kb>,
    pub individual: Name,
    /// Those with stated times first, then in the order in which they are derived.
    pub tracks: Vec<Track>,
    pub steps: Vec<Step>,
    pub matches: Vec<Match>,
}

/// A class or a relation of the individual, with its times.
#[derive(Clone, Debug)]
pub struct Track {
    pub row: Row,
    pub stated: Intervals,
    /// Stated or inferred.
    pub holds: Intervals,
    /// It only follows another track, as a superclass does, and has the same times.
    pub is_minor: bool,
}

impl Timeline {
    /// Refuses a knowledge base whose time is not a line.
    pub fn admit(debugger: &Debugger) -> Result<(), Refusal> {
        if moment_tree::is_available(debugger) {
            return Err(Refusal::NoTimeline);
        }
        Ok(())
    }

    pub fn of(
        debugger: &Debugger,
        individual: Name,
        progress: &Progress,
    ) -> Result<Timeline, Stopped> {
        Ok(Timeline::of_each(debugger, &[individual], progress)?.remove(0))
    }

    /// Individuals that are related are completed once for all of them.
    pub fn of_each(
        debugger: &Debugger,
        individuals: &[Name],
        progress: &Progress,
    ) -> Result<Vec<Timeline>, Stopped> {
        let theory = debugger.calculus.theory_of_facts(debugger.kb(), progress)?;
        let histories = el::individuals::histories(&theory, individuals, progress)?;
        let mut timelines = Vec::new();
        for (&individual, history) in individuals.iter().zip(histories) {
            timelines.push(Timeline {
                kb: theory.kb().clone(),
                individual,
                tracks: tracks(theory.kb(), &history),
                matches: matches::of(debugger, individual, &history.steps, progress)?,
                steps: history.steps,
            });
        }
        Ok(timelines)
    }

    /// The times of each track once the first `steps` steps are made.
    pub fn after(&self, steps: usize) -> Vec<Intervals> {
        let mut to_come: FxHashMap<Row, Vec<Interval>> = FxHashMap::default();
        for step in self.steps.iter().skip(steps) {
            to_come
                .entry(step.row)
                .or_default()
                .extend(step.gained.iter());
        }
        let known = |track: &Track| {
            let to_come = to_come.remove(&track.row).unwrap_or_default();
            track.holds.difference(&to_come.into_iter().collect())
        };
        self.tracks.iter().map(known).collect()
    }

    /// The position of the step that derives `row` at `time`; None if that is stated or does not hold.
    pub fn step_for(&self, row: Row, time: Time) -> Option<usize> {
        self.steps
            .iter()
            .position(|step| step.row == row && step.gained.contains(time))
    }

    pub fn question(&self, row: Row, times: Intervals) -> Question {
        let mut kb = Kb::clone(&self.kb);
        let axiom = row.fact(&mut kb, self.individual, times);
        Question {
            kb: Arc::new(kb),
            axiom,
        }
    }
}

fn tracks(kb: &Kb, history: &History) -> Vec<Track> {
    let mut tracks = Vec::new();
    for (row, stated) in &history.stated {
        tracks.push(Track {
            row: *row,
            stated: stated.clone(),
            holds: stated.clone(),
            is_minor: false,
        });
    }
    tracks.sort_by_key(|track| track.stated.hull().map(|hull| hull.start));

    let mut positions: FxHashMap<Row, usize> =
        tracks.iter().map(|track| track.row).zip(0..).collect();
    for step in &history.steps {
        let position = *positions.entry(step.row).or_insert_with(|| {
            tracks.push(Track {
                row: step.row,
                stated: Intervals::default(),
                holds: Intervals::default(),
                is_minor: only_copies(kb, &step.cause),
            });
            tracks.len() - 1
        });
        let track = &mut tracks[position];
        track.is_minor &= matches!(step.cause, Cause::Together(_));
        track.holds = track.holds.union(&step.gained);
    }
    tracks
}

/// Whether `cause` is one named class or one relation.
fn only_copies(kb: &Kb, cause: &Cause) -> bool {
    let Cause::Together(premises) = cause else {
        return false;
    };
    match premises[..] {
        [(_, Row::Class(class))] => kb.class_name(class).is_some(),
        [(_, Row::Relation(..))] => true,
        _ => false,
    }
}

/// The data's own time points, both ends of each gap between them, and one point on either side
/// (*Finding New Diamonds*, Example 13).
pub fn representatives(debugger: &Debugger, only: Option<Name>) -> Vec<Time> {
    let kb = debugger.kb();
    let axioms = match only {
        Some(individual) => debugger
            .module(&[individual], Method::Bot)
            .axioms()
            .collect(),
        None => debugger.axioms(),
    };
    let times = axioms.into_iter().filter_map(|axiom| match kb[axiom] {
        Axiom::Fact { when, .. } => Some(&kb[when]),
        _ => None,
    });
    let mut points: Vec<Time> = Intervals::segments(times)
        .into_iter()
        .flat_map(|segment| [segment.start, segment.end])
        .filter(|time| time.finite().is_some())
        .collect();
    points.dedup();
    points
}

/// The widest operator that the class or property `name` is closed under.
pub fn persistence(
    debugger: &Debugger,
    name: Name,
    progress: &Progress,
) -> Result<Option<Diamond>, Stopped> {
    let mut kb = Kb::clone(debugger.kb());
    let diamonds = diamonds_worth_asking(&kb);
    let axioms: Vec<Axiom> = diamonds
        .iter()
        .filter_map(|&diamond| kb.closure(name, diamond))
        .collect();
    if axioms.is_empty() {
        return Ok(None);
    }
    let verdicts = entails_each(debugger, &kb, &axioms, progress)?;
    let holding = diamonds
        .into_iter()
        .zip(verdicts)
        .filter(|&(_, holds)| holds);
    Ok(holding.map(|(diamond, _)| diamond).reduce(Diamond::join))
}

/// The operators that occur and can add a time point, and `ever`, which two others can make.
fn diamonds_worth_asking(kb: &Kb) -> Vec<Diamond> {
    let in_classes = kb.exprs().filter_map(|expr| match *expr {
        Expr::Diamond(diamond, _) => Some(diamond),
        _ => None,
    });
    let in_properties = kb.roles().filter_map(|role| role.diamond);
    let mut diamonds: Vec<Diamond> = in_classes.chain(in_properties).collect();
    if !diamonds.is_empty() {
        diamonds.push(Diamond::Ever);
    }
    diamonds.retain(|&diamond| diamond > Diamond::Within(2));
    diamonds.sort_unstable();
    diamonds.dedup();
    diamonds
}
