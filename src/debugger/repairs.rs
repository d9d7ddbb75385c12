//! Minimal sets of axioms whose removal ends unwanted entailments, and what each would cost.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::suspects::{Clues, Examiner};
use super::{Changes, Cutoff, Debugger, Edit, Explanation, Found, Limits, Scope};
use crate::explain::{Problem, Search, Wanted};
use crate::kb::{AxiomId, FileId, Kb};
use crate::progress::{Progress, Stopped};

/// Each cost takes a reclassification, and nobody compares more repairs than this.
const COSTED: usize = 50;
/// The search goes on past its limit for up to so many repairs of one size, since it finds those in
/// no useful order.
const COMPARED: usize = 40;

// Weights, on the scale of `Clue::weight`.
/// For leaving more classes unsatisfiable than another repair does.
const MENDS_LESS: f64 = -3.0;
/// For each factor of e in the number of entailments lost.
const COSTLY: f64 = -0.3;

/// What is to go, and what must stay.
#[derive(Clone, Default)]
pub struct RepairRequest {
    pub unwanted: Vec<Explanation>,
    /// Entailments that a repair must leave.
    pub keep: Vec<Explanation>,
    pub protected_axioms: Vec<AxiomId>,
    pub protected_files: Vec<FileId>,
}

/// Axioms without which no unwanted entailment holds. None of them can be spared from that.
#[derive(Clone, Debug)]
pub struct Repair {
    pub axioms: Vec<AxiomId>,
    /// For each of the axioms; empty until they are examined.
    pub clues: Vec<Clues>,
    /// None if that was not worked out.
    pub cost: Option<Arc<Cost>>,
}

/// What comes of applying a repair.
#[derive(Debug)]
pub struct Cost {
    /// Its axioms leave out the unwanted entailments themselves, and its counts do not.
    pub lost: Changes,
    /// How many classes are no longer unsatisfiable, and how many still are.
    pub mended: usize,
    pub unsatisfiable_left: usize,
    pub is_consistent: bool,
}

impl RepairRequest {
    /// The repairs, the smallest and among those the likeliest first, and how far the search went.
    pub fn search(
        &self,
        debugger: &Debugger,
        limits: Limits,
        progress: &Progress,
    ) -> (Vec<Repair>, Found) {
        self.search_watched(debugger, limits, progress, |_| {})
    }

    /// `watch` is shown the list whenever there is news: while it grows, and after each cost.
    pub fn search_watched(
        &self,
        debugger: &Debugger,
        limits: Limits,
        progress: &Progress,
        mut watch: impl FnMut(&[Repair]),
    ) -> (Vec<Repair>, Found) {
        let limit = limits.count.unwrap_or(usize::MAX);
        let mut repairs: Vec<Repair> = Vec::new();
        let mut found = Found::default();
        for set in self.sets(debugger.kb(), limits, progress) {
            let axioms = match set {
                Ok(axioms) => axioms,
                Err(cutoff) => {
                    // It does no harm among those that were only to be compared.
                    found.cutoff = (!found.has_more).then_some(cutoff);
                    break;
                }
            };
            found.has_more = repairs.len() >= limit;
            let is_rival = |last: &Repair| last.axioms.len() == axioms.len();
            if found.has_more
                && (repairs.len() >= COMPARED || !repairs.last().is_some_and(is_rival))
            {
                break;
            }
            repairs.push(Repair {
                axioms,
                clues: Vec::new(),
                cost: None,
            });
            if !found.has_more && (repairs.len() <= COMPARED || repairs.len().is_power_of_two()) {
                watch(&repairs);
            }
        }

        // What the time allows is better than nothing.
        _ = examine(debugger, &mut repairs, progress);
        rank(&mut repairs);
        repairs.truncate(limit);
        watch(&repairs);

        for position in 0..repairs.len().min(COSTED) {
            let cost = self.cost(debugger, &repairs[position].axioms, progress);
            repairs[position].cost = cost.ok().map(Arc::new);
            watch(&repairs);
        }
        let costed = repairs.iter().take_while(|repair| repair.cost.is_some());
        let costed = costed.count();
        rank(&mut repairs[..costed]);

        found.sets = repairs.iter().map(|repair| repair.axioms.clone()).collect();
        found.sets.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        (repairs, found)
    }

    /// In order of size.
    fn sets(
        &self,
        kb: &Kb,
        limits: Limits,
        progress: &Progress,
    ) -> impl Iterator<Item = Result<Vec<AxiomId>, Cutoff>> {
        let unwanted = Arc::new(self.problem(kb, &self.unwanted));
        let keep: Vec<Problem> = self
            .keep
            .chunks(1)
            .map(|kept| self.problem(kb, kept))
            .collect();

        // Removing less never loses more, so the minimal repairs that keep everything are among the minimal ones.
        let if_allowed = move |repair: Vec<AxiomId>| -> Result<_, Cutoff> {
            for kept in &keep {
                if !kept.holds_without(&repair, progress)? {
                    return Ok(None);
                }
            }
            Ok(Some(repair))
        };
        let search = Search::new(unwanted, Wanted::Repairs, limits.algorithm, 0, progress);
        search.filter_map(move |repair| repair.and_then(&if_allowed).transpose())
    }

    /// Whether any of `explanations` still holds, with the protected axioms always present.
    fn problem(&self, kb: &Kb, explanations: &[Explanation]) -> Problem {
        let is_protected = |axiom| {
            let mut files = kb.origins(axiom).map(|origin| origin.file);
            self.protected_axioms.contains(&axiom)
                || files.any(|file| self.protected_files.contains(&file))
        };
        let evidence: Vec<_> = explanations
            .iter()
            .map(|explanation| explanation.evidence.clone())
            .collect();
        Problem::new(&evidence, is_protected)
    }

    fn cost(
        &self,
        debugger: &Debugger,
        repair: &[AxiomId],
        progress: &Progress,
    ) -> Result<Cost, Stopped> {
        // Classified first, so that the edit reclassifies only what it touches.
        let unsatisfiable = debugger.classes(progress)?.unsatisfiable().len();
        let repaired = debugger.edited(&Edit::Remove(repair.to_vec()), progress)?;
        let mut lost = Changes::between(debugger, &repaired, Scope::Quick, progress)?;
        for explanation in &self.unwanted {
            lost.leave_out(&explanation.question);
        }
        let unsatisfiable_left = repaired.classes(progress)?.unsatisfiable().len();
        Ok(Cost {
            lost,
            mended: unsatisfiable.saturating_sub(unsatisfiable_left),
            unsatisfiable_left,
            is_consistent: repaired.consistency(progress)?.holds(),
        })
    }
}

fn examine(
    debugger: &Debugger,
    repairs: &mut [Repair],
    progress: &Progress,
) -> Result<(), Stopped> {
    if repairs.is_empty() {
        return Ok(());
    }
    let examiner = Examiner::new(debugger, progress)?;
    let mut known: FxHashMap<AxiomId, Clues> = FxHashMap::default();
    for repair in repairs.iter_mut().take(COSTED) {
        progress.check()?;
        for &axiom in &repair.axioms {
            let clues = known.entry(axiom).or_insert_with(|| examiner.clues(axiom));
            repair.clues.push(clues.clone());
        }
    }
    Ok(())
}

/// Those that were not examined come last among those of their size.
fn rank(repairs: &mut [Repair]) {
    let costs = repairs.iter().filter_map(|repair| repair.cost.as_ref());
    let fewest_left = costs.map(|cost| cost.unsatisfiable_left).min();
    let weight = |repair: &Repair| {
        if repair.clues.is_empty() {
            return f64::NEG_INFINITY;
        }
        let mut weight = repair.clues.iter().map(Clues::weight).sum();
        if let Some(cost) = &repair.cost {
            let lost = cost.lost.moves.subsumptions + cost.lost.disjoint_pairs + cost.lost.facts();
            weight += COSTLY * (1.0 + lost as f64).ln();
            if Some(cost.unsatisfiable_left) > fewest_left {
                weight += MENDS_LESS;
            }
        }
        weight
    };
    repairs.sort_by(|a, b| {
        (a.axioms.len().cmp(&b.axioms.len()))
            .then_with(|| weight(b).total_cmp(&weight(a)))
            .then_with(|| a.axioms.cmp(&b.axioms))
    });
}
