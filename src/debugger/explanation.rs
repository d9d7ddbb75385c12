//! Why an axiom follows: its justifications, and the proof within each.

use std::sync::Arc;

use super::{
    Algorithm, Cutoff, Debugger, HittingSetTree, Narrowed, Narrowing, Placed, Proof, Question,
    Verdict,
};
use crate::explain::{PROMPTLY, Problem, Search, Wanted, reading_order};
use crate::kb::{AxiomId, Kb};
use crate::progress::{Progress, Stopped};
use crate::reason::{Evidence, EvidenceWithKb};

/// All that is needed to list the justifications of one entailment. A clone is cheap.
#[derive(Clone)]
pub struct Explanation {
    pub question: Question,
    pub verdict: Verdict,
    pub(super) evidence: Arc<Evidence>,
    problem: Arc<Problem>,
}

/// One justification, ready to be read.
pub struct Justification {
    /// Holds the expressions of the proof too.
    pub kb: Arc<Kb>,
    /// The axioms, from the subclass to the superclass.
    pub order: Vec<Placed>,
    /// None where the calculus has no inferences to show.
    pub proof: Option<Proof>,
}

/// How many sets to search for, and how.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// None for all.
    pub count: Option<usize>,
    pub algorithm: Algorithm,
}

/// Sets of axioms, with how far the search for them went.
#[derive(Clone, Debug, Default)]
pub struct Found {
    /// By size, then by their axioms.
    pub sets: Vec<Vec<AxiomId>>,
    /// There is at least one more than the limit allowed.
    pub has_more: bool,
    pub cutoff: Option<Cutoff>,
    /// A set that is left out may be smaller than one that is here.
    pub may_miss_smaller: bool,
}

impl Explanation {
    /// Asks the calculus for its evidence. The search for justifications waits until it is wanted.
    pub fn new(
        debugger: &Debugger,
        question: &Question,
        progress: &Progress,
    ) -> Result<Explanation, Stopped> {
        let consistency = debugger.consistency(progress)?;
        let EvidenceWithKb { kb, evidence } =
            debugger
                .calculus
                .evidence(&question.kb, &question.axiom, consistency, progress)?;
        let evidence = Arc::new(evidence);
        let is_protected = |_| false;
        let problem = Arc::new(Problem::new(std::slice::from_ref(&evidence), is_protected));
        // The question follows if the evidence derives it with no axiom removed.
        let verdict = Verdict {
            entailed: problem.holds_without(&[], progress)?,
            caveats: debugger.caveats_of(question),
        };
        let question = Question {
            kb,
            axiom: question.axiom.clone(),
        };
        Ok(Explanation {
            question,
            verdict,
            evidence,
            problem,
        })
    }

    /// The justifications that meet `narrowings`, of which no two may be about the same axiom.
    pub fn narrowed(&self, narrowings: &[Narrowing]) -> Narrowed {
        Narrowed::new(self.problem.clone(), narrowings)
    }

    /// The axioms that are in every justification, sorted, however few of those were `found`.
    pub fn necessary(&self, found: &Found, progress: &Progress) -> Result<Vec<AxiomId>, Stopped> {
        let Some((first, others)) = found.sets.split_first() else {
            // If it follows, the search was stopped before its first result.
            return if self.verdict.entailed {
                Err(Stopped)
            } else {
                Ok(Vec::new())
            };
        };
        let mut shared = first.clone();
        for set in others {
            shared.retain(|axiom| set.binary_search(axiom).is_ok());
        }
        if found.is_complete() || shared.is_empty() {
            return Ok(shared);
        }
        self.problem.necessary(&shared, progress)
    }

    pub fn justifications(&self, limits: Limits, progress: &Progress) -> Found {
        let eager_for = limits
            .count
            .map_or(PROMPTLY, |count| count.saturating_add(1));
        let mut search = Search::new(
            self.problem.clone(),
            Wanted::Justifications,
            limits.algorithm,
            eager_for,
            progress,
        );
        let mut found = Found::gather(&mut search, limits.count);
        found.may_miss_smaller = !found.is_complete() && !search.is_in_order();
        found
    }

    pub fn search_tree(&self) -> HittingSetTree {
        HittingSetTree::new(self.problem.clone())
    }

    pub fn read(&self, justification: &[AxiomId]) -> Justification {
        let mut kb = Kb::clone(&self.question.kb);
        let proof = match &*self.evidence {
            Evidence::Inferences(graph) => Proof::new(&mut kb, graph, justification),
            Evidence::BlackBox(black_box) => black_box
                .proof(justification)
                .and_then(|graph| Proof::new(&mut kb, &graph, justification)),
        };
        let order = reading_order(&kb, &self.question.axiom, justification, proof.as_ref());
        Justification {
            kb: Arc::new(kb),
            order,
            proof,
        }
    }
}

/// Up to `count` small justifications of `question`. A search that the time cut short is an error
/// here, so that it cannot pass for one that found no more.
pub(super) fn some_justifications(
    debugger: &Debugger,
    question: &Question,
    count: usize,
    algorithm: Algorithm,
    progress: &Progress,
) -> Result<Vec<Vec<AxiomId>>, Stopped> {
    let limits = Limits {
        count: Some(count),
        algorithm,
    };
    let found = Explanation::new(debugger, question, progress)?.justifications(limits, progress);
    progress.check()?;
    Ok(found.sets)
}

impl Found {
    pub fn is_complete(&self) -> bool {
        !self.has_more && self.cutoff.is_none()
    }

    /// Takes one set more than `limit`, to tell whether there are more.
    pub(super) fn gather(
        search: impl Iterator<Item = Result<Vec<AxiomId>, Cutoff>>,
        limit: Option<usize>,
    ) -> Found {
        let limit = limit.unwrap_or(usize::MAX);
        let mut found = Found::default();
        for set in search {
            match set {
                Ok(set) => found.sets.push(set),
                Err(cutoff) => found.cutoff = Some(cutoff),
            }
            if found.sets.len() > limit {
                found.has_more = true;
                break;
            }
        }
        found
            .sets
            .sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        found.sets.truncate(limit);
        found
    }
}
