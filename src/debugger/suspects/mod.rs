//! Which axiom is the wrong one.
//!
//! Every axiom in a justification of an error could be, and logic alone prefers none. So each is
//! weighed by its [`Clue`]s, and the weights of an error's axioms are turned into shares that add
//! up to one. An axiom's rank comes from its shares in all errors.

mod clues;
mod fit;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::clues::{Clue, Clues, Examiner, MOST_COUNTED, Sign};
use super::explanation::some_justifications;
use super::{Algorithm, Debugger, Edit, Fault};
use crate::history::{Authorship, GitError};
use crate::kb::{AxiomId, Name};
use crate::progress::{Progress, Stopped};

/// The smallest justifications of a fault that are looked at.
const SAMPLED: usize = 10;
/// So many of the leading suspects are taken out on trial, to see what that mends.
const LEADING: usize = 4;
/// A trial reorders the suspects, which may call for more. This bounds the rounds of that.
const MOST_ROUNDS: usize = 4;

// Weights, on the scale of `Clue::weight`.
/// For an axiom that some justification does without.
const NOT_ALONE: f64 = -4.0;
/// For one whose removal leaves more of a fault's classes unsatisfiable than a rival's does.
const MENDS_LESS: f64 = -3.0;
/// For each doubling of the number of faults that an axiom could end alone.
const SHARED: f64 = 1.0;
const NEWEST: f64 = 2.5;

/// The axioms behind some faults, the likeliest to be wrong first.
#[derive(Clone, Debug, Default)]
pub struct Suspects {
    pub faults: Vec<Fault>,
    pub ranked: Vec<Suspect>,
    /// How many classes the faults make unsatisfiable.
    pub unsatisfiable: usize,
    /// For each fault, the axioms of the justifications that were looked at.
    involved: Vec<Vec<Involvement>>,
}

/// An axiom that is in a justification of some fault.
#[derive(Clone, Debug)]
pub struct Suspect {
    pub axiom: AxiomId,
    /// How many errors go with those faults.
    pub errors: usize,
    /// The position of the first of them.
    pub fault: usize,
    pub clues: Clues,
    pub removal: Removal,
    /// How many faults have it in all justifications that were looked at.
    could_end: usize,
}

/// What would come of taking out one suspect alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Removal {
    /// Each of its faults has a justification without it.
    EndsNothing,
    Untried,
    /// Of the classes that the faults make unsatisfiable, these stay so.
    Leaves(FxHashSet<Name>),
}

#[derive(Clone, Copy, Debug)]
struct Involvement {
    axiom: AxiomId,
    /// Of the fault's justifications.
    share: f64,
}

impl Suspects {
    pub fn find(
        debugger: &Debugger,
        faults: Vec<Fault>,
        progress: &Progress,
    ) -> Result<Suspects, Stopped> {
        if faults.is_empty() {
            return Ok(Suspects::default());
        }
        let involved = faults
            .par_iter()
            .map(|fault| involved_in(debugger, fault, progress))
            .collect::<Result<_, _>>()?;
        let mut suspects = Suspects {
            faults,
            ranked: Vec::new(),
            unsatisfiable: 0,
            involved,
        };

        suspects.gather();
        let examiner = Examiner::new(debugger, progress)?;
        let ranked = suspects.ranked.par_iter_mut();
        ranked.try_for_each(|suspect| {
            suspect.clues = examiner.clues(suspect.axiom);
            progress.check()
        })?;
        suspects.settle(debugger, progress)?;
        Ok(suspects)
    }

    /// Asks git how old each suspect is, and ranks them again. Those of which it knows nothing
    /// keep their weight, and the first reason for that is given.
    pub fn weigh_age(
        &mut self,
        debugger: &Debugger,
        progress: &Progress,
    ) -> Result<Option<GitError>, Stopped> {
        let axioms: Vec<AxiomId> = self.ranked.iter().map(|suspect| suspect.axiom).collect();
        let failure = debugger.blame(&axioms, progress).err();

        let mut newest = FxHashSet::default();
        for involved in &self.involved {
            let age = |own: &Involvement| Some((debugger.authorship(own.axiom)?, own.axiom));
            let ages: Vec<(Authorship, AxiomId)> = involved.iter().filter_map(age).collect();
            let latest = ages.iter().map(|(authorship, _)| authorship).max();
            let youngest = ages.iter().filter(|(own, _)| Some(own) == latest);
            if youngest.clone().count() < ages.len() {
                newest.extend(youngest.map(|&(_, axiom)| axiom));
            }
        }
        for suspect in &mut self.ranked {
            if newest.contains(&suspect.axiom) {
                suspect.clues.add(Sign::Newest, NEWEST);
            }
        }
        self.settle(debugger, progress)?;
        Ok(failure)
    }

    /// The likeliest among the suspects of the fault at `position`.
    pub fn first_of(&self, position: usize) -> Option<&Suspect> {
        let involved = &self.involved[position];
        let is_involved = |axiom| {
            let found = involved.binary_search_by_key(&axiom, |own| own.axiom);
            found.is_ok()
        };
        let mut ranked = self.ranked.iter();
        ranked.find(|suspect| is_involved(suspect.axiom))
    }

    /// All that the faults make unsatisfiable, sorted.
    fn classes(&self) -> Vec<Name> {
        let classes = self.faults.iter().flat_map(|fault| &fault.classes);
        let mut classes: Vec<Name> = classes.copied().collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// Makes a suspect of each axiom that is involved.
    fn gather(&mut self) {
        let mut by_axiom: FxHashMap<AxiomId, Suspect> = FxHashMap::default();
        for (position, (fault, involved)) in self.faults.iter().zip(&self.involved).enumerate() {
            for &Involvement { axiom, share } in involved {
                let suspect = by_axiom.entry(axiom).or_insert(Suspect {
                    axiom,
                    errors: 0,
                    fault: position,
                    clues: Clues::default(),
                    removal: Removal::EndsNothing,
                    could_end: 0,
                });
                suspect.errors += fault.errors;
                if share == 1.0 {
                    suspect.removal = Removal::Untried;
                    suspect.could_end += 1;
                }
            }
        }

        // A class that depends on several roots was counted for each.
        let others = self.faults.iter().filter(|fault| fault.classes.is_empty());
        self.unsatisfiable = self.classes().len();
        let most = self.unsatisfiable + others.map(|fault| fault.errors).sum::<usize>();
        self.ranked = by_axiom.into_values().collect();
        for suspect in &mut self.ranked {
            suspect.errors = suspect.errors.min(most);
        }
    }

    /// Sorts the suspects, and tries the leading ones. An untried one is taken to mend as much as
    /// any, so the order at the front is that which trying them all would give, or nearly.
    fn settle(&mut self, debugger: &Debugger, progress: &Progress) -> Result<(), Stopped> {
        let classes = self.classes();
        self.sort(debugger);
        for _ in 0..MOST_ROUNDS {
            let leading = self.ranked.iter_mut().take(LEADING);
            let untried: Vec<&mut Suspect> = leading
                .filter(|suspect| suspect.removal == Removal::Untried)
                .filter(|suspect| !self.faults[suspect.fault].classes.is_empty())
                .collect();
            if untried.is_empty() {
                break;
            }
            untried.into_par_iter().try_for_each(|suspect| {
                let left = left_without(debugger, suspect.axiom, &classes, progress)?;
                suspect.removal = Removal::Leaves(left);
                Ok(())
            })?;
            self.sort(debugger);
        }
        Ok(())
    }

    fn sort(&mut self, debugger: &Debugger) {
        let by_axiom = self.ranked.iter().map(|suspect| (suspect.axiom, suspect));
        let by_axiom: FxHashMap<AxiomId, &Suspect> = by_axiom.collect();
        let mut scores: FxHashMap<AxiomId, f64> = FxHashMap::default();
        for (fault, involved) in self.faults.iter().zip(&self.involved) {
            let weights = weights(fault, involved, &by_axiom);
            let total: f64 = weights.iter().map(|weight| weight.exp()).sum();
            // A fault that drags down many classes matters more, but is still only one mistake.
            let gravity = (1.0 + fault.errors as f64).ln();
            for (own, weight) in involved.iter().zip(weights) {
                *scores.entry(own.axiom).or_default() += gravity * weight.exp() / total;
            }
        }

        let has_changed = |suspect: &Suspect| debugger.has_changed(suspect.axiom);
        self.ranked.sort_by(|a, b| {
            (has_changed(b).cmp(&has_changed(a)))
                .then(scores[&b.axiom].total_cmp(&scores[&a.axiom]))
                .then(a.axiom.cmp(&b.axiom))
        });
    }
}

fn involved_in(
    debugger: &Debugger,
    fault: &Fault,
    progress: &Progress,
) -> Result<Vec<Involvement>, Stopped> {
    let sets = some_justifications(
        debugger,
        &fault.question,
        SAMPLED,
        Algorithm::Auto,
        progress,
    )?;

    let mut axioms = sets.concat();
    axioms.sort_unstable();
    let involvement = |repeats: &[AxiomId]| Involvement {
        axiom: repeats[0],
        share: repeats.len() as f64 / sets.len() as f64,
    };
    Ok(axioms.chunk_by(|a, b| a == b).map(involvement).collect())
}

/// For each axiom that is `involved`, the logarithm of the odds that it is behind `fault`.
fn weights(
    fault: &Fault,
    involved: &[Involvement],
    suspects: &FxHashMap<AxiomId, &Suspect>,
) -> Vec<f64> {
    let left_by = |own: &Involvement| match &suspects[&own.axiom].removal {
        Removal::Leaves(left) => {
            let classes = fault.classes.iter();
            Some(classes.filter(|class| left.contains(class)).count())
        }
        Removal::EndsNothing | Removal::Untried => None,
    };
    let fewest_left = involved.iter().filter_map(left_by).min();

    let weight = |own: &Involvement| {
        let suspect = suspects[&own.axiom];
        let by_removal = if own.share < 1.0 {
            NOT_ALONE + own.share.ln()
        } else if left_by(own) > fewest_left {
            MENDS_LESS
        } else {
            0.0
        };
        let by_sharing = SHARED * (suspect.could_end.max(1) as f64).log2();
        suspect.clues.weight() + by_removal + by_sharing
    };
    involved.iter().map(weight).collect()
}

/// Those of `classes` that are unsatisfiable even without `axiom`.
fn left_without(
    debugger: &Debugger,
    axiom: AxiomId,
    classes: &[Name],
    progress: &Progress,
) -> Result<FxHashSet<Name>, Stopped> {
    let (without, _) = debugger.unclassified(&Edit::Remove(vec![axiom]));
    let placements = without.calculus.classify_some(classes, progress)?;
    Ok(placements
        .into_iter()
        .filter(|placed| placed.representative == Name::NOTHING)
        .map(|placed| placed.name)
        .filter(|class| classes.binary_search(class).is_ok())
        .collect())
}
