//! Justifications that arrive while the user reads the first ones.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use crate::debugger::{Cutoff, Explanation, Narrowed, Narrowing, Question};
use crate::kb::AxiomId;
use crate::present::count;
use crate::present::overview::Tally;
use crate::progress::Progress;
use crate::tui::jobs::{Job, lock};
use crate::tui::views::ViewContext;

/// A search pauses after so many: enough for the shares to mean something, and more than anybody
/// reads.
pub const FIRST_PAUSE: usize = 1000;
/// Each time it is told to go on, it finds so many times as many.
const GROWTH: usize = 10;

/// A search for the justifications of one question, which can be read while it runs. It stops when
/// the last clone is dropped.
#[derive(Clone)]
pub struct Stream {
    /// Set once the question is decided, before the first justification.
    explanation: Arc<OnceLock<Explanation>>,
    arrived: Arc<Mutex<Arrived>>,
    /// In the order in which they were chosen.
    narrowings: Vec<Narrowing>,
    pause_at: usize,
    job: Arc<Job<StreamEnd>>,
}

/// The justifications found so far. Their positions here are their numbers everywhere.
#[derive(Default)]
pub struct Arrived {
    /// The smallest first, so a newcomer can move the others down.
    pub sets: Vec<Vec<AxiomId>>,
    pub tally: Tally,
    /// As [`Narrowed::necessary`] gives them, soon after the first justification.
    pub necessary: Option<Vec<AxiomId>>,
    known: FxHashSet<Vec<AxiomId>>,
}

/// Why a search no longer runs.
#[derive(Clone, Copy)]
enum StreamEnd {
    Complete(Duration),
    /// It has found enough for now, and there is at least one more.
    Paused,
    CutOff(Cutoff),
}

impl Stream {
    pub fn start(context: &ViewContext, question: Question) -> Stream {
        let started = Instant::now();
        let explanation = Arc::<OnceLock<Explanation>>::default();
        let arrived = Arc::<Mutex<Arrived>>::default();

        let decided = explanation.clone();
        let list = arrived.clone();
        let job = context.spawn(move |debugger, progress| {
            let explanation = Explanation::new(debugger, &question, progress)?;
            let all = decided.get_or_init(|| explanation).narrowed(&[]);
            Ok(search(&all, &list, FIRST_PAUSE, started, progress))
        });
        Stream {
            explanation,
            arrived,
            narrowings: Vec::new(),
            pause_at: FIRST_PAUSE,
            job: Arc::new(job),
        }
    }

    /// Forgets what has arrived, and searches for the justifications that meet `narrowings`.
    pub fn narrow(&mut self, context: &ViewContext, narrowings: Vec<Narrowing>) {
        self.narrowings = narrowings;
        self.arrived = Arc::default();
        self.pause_at = FIRST_PAUSE;
        self.search_again(context);
    }

    /// Goes on after a pause or a stop.
    pub fn resume(&mut self, context: &ViewContext) {
        if self.count() >= self.pause_at {
            self.pause_at = self.pause_at.saturating_mul(GROWTH);
        }
        self.search_again(context);
    }

    /// Starting afresh costs little beside finding ten times as many, and lets a paused search give
    /// its memory back.
    fn search_again(&mut self, context: &ViewContext) {
        let Some(explanation) = self.explanation().cloned() else {
            return;
        };
        let started = Instant::now();
        let narrowings = self.narrowings.clone();
        let list = self.arrived.clone();
        let pause_at = self.pause_at;
        self.job = Arc::new(context.workers.spawn(move |progress| {
            let narrowed = explanation.narrowed(&narrowings);
            Ok(search(&narrowed, &list, pause_at, started, progress))
        }));
    }

    /// None until the question is decided.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.get()
    }

    pub fn narrowings(&self) -> &[Narrowing] {
        &self.narrowings
    }

    /// The search waits for as long as this is held.
    pub fn arrived(&self) -> MutexGuard<'_, Arrived> {
        lock(&self.arrived)
    }

    /// For another search to add to.
    pub fn shared_list(&self) -> Arc<Mutex<Arrived>> {
        self.arrived.clone()
    }

    /// How many justifications have arrived.
    pub fn count(&self) -> usize {
        self.arrived().sets.len()
    }

    pub fn is_running(&self) -> bool {
        self.job.is_running()
    }

    pub fn is_complete(&self) -> bool {
        matches!(self.job.get(), Some(StreamEnd::Complete(_)))
    }

    pub fn can_resume(&self) -> bool {
        matches!(
            self.job.get(),
            Some(StreamEnd::Paused | StreamEnd::CutOff(Cutoff::Stopped))
        )
    }

    pub fn stop(&self) {
        self.job.cancel();
    }

    /// What to show until the question is decided.
    pub fn status(&self) -> String {
        self.job.status()
    }

    /// How many justifications there are, and whether that is all.
    pub fn summary(&self) -> String {
        let Some(Explanation { verdict, .. }) = self.explanation() else {
            return String::new();
        };
        if !verdict.entailed {
            return if verdict.caveats.is_empty() {
                "not entailed".into()
            } else {
                "not entailed, as far as can be told".into()
            };
        }

        let mut found = count(self.count(), "justification");
        if !self.narrowings.is_empty() {
            found = format!("narrowed to {found}");
        }
        let Some(end) = self.job.get() else {
            return format!("{found} so far…");
        };
        match end {
            StreamEnd::Paused => format!("{found}, paused: M finds more"),
            StreamEnd::CutOff(Cutoff::Stopped) => format!("{found}, stopped: there may be more"),
            StreamEnd::CutOff(Cutoff::Memory) => format!("{found}, stopped at the memory limit"),
            _ if !verdict.caveats.is_empty() => format!("{found}, as far as can be told"),
            StreamEnd::Complete(elapsed) if elapsed.as_secs() == 0 => format!("{found}, complete"),
            StreamEnd::Complete(elapsed) => {
                format!("{found}, complete, {:.1} s", elapsed.as_secs_f64())
            }
        }
    }
}

/// Adds justifications to `list` until it has `pause_at`.
fn search(
    narrowed: &Narrowed,
    list: &Mutex<Arrived>,
    pause_at: usize,
    started: Instant,
    progress: &Progress,
) -> StreamEnd {
    for set in narrowed.justifications(progress) {
        let set = match set {
            Ok(set) => set,
            Err(cutoff) => return StreamEnd::CutOff(cutoff),
        };
        let mut arrived = lock(list);
        if arrived.sets.len() >= pause_at && !arrived.known.contains(&set) {
            return StreamEnd::Paused;
        }
        arrived.insert(&set);

        if arrived.necessary.is_none() {
            drop(arrived);
            match narrowed.necessary(&set, progress) {
                Ok(necessary) => lock(list).necessary = Some(necessary),
                Err(stopped) => return StreamEnd::CutOff(stopped.into()),
            }
        }
    }
    StreamEnd::Complete(started.elapsed())
}

impl Arrived {
    /// Does nothing if the set is there.
    pub fn insert(&mut self, set: &[AxiomId]) {
        if self.known.insert(set.to_vec()) {
            self.tally.add(set);
            let position = self.sets.partition_point(|other| other.len() <= set.len());
            self.sets.insert(position, set.to_vec());
        }
    }

    pub fn position(&self, set: &[AxiomId]) -> Option<usize> {
        let smaller = self.sets.partition_point(|other| other.len() < set.len());
        let offset = self.sets[smaller..].iter().position(|other| other == set)?;
        Some(smaller + offset)
    }
}
