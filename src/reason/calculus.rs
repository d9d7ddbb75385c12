//! What every calculus answers, and the one place where one is picked.

use std::sync::Arc;

use super::branching::{Branching, Moments};
use super::el::El;
use super::horn::Horn;
use super::{ClashGraph, Evidence, Gap, Limitation, Placement, SharedInferences, Taxonomy, Theory};
use crate::kb::{Axiom, AxiomId, ExprId, Kb, Name};
use crate::progress::{Progress, Stopped};
use crate::time::{Clock, Intervals};

/// A way of reasoning with one [`Theory`].
///
/// Where a method takes a `kb`, that is the theory's own or a copy with the expressions of a
/// question added. Where it takes a `consistency`, that is what [`Calculus::consistency`] gave.
pub trait Calculus: Send + Sync {
    /// The axioms that are not used in full, in their order.
    fn gaps(&self) -> Vec<Gap>;

    /// At least the gaps that can bear on an answer about `topic`, in their order.
    fn gaps_in(&self, _topic: Topic<'_>) -> Vec<Gap> {
        self.gaps()
    }

    /// The gaps that make the theory no input for this calculus at all.
    fn refusals(&self) -> Vec<Gap> {
        Vec::new()
    }

    /// Why a "no" to `question` may be wrong even if every axiom is used in full.
    fn limitation_of(&self, kb: &Kb, question: &Axiom) -> Option<Limitation>;

    fn consistency(&self, progress: &Progress) -> Result<Consistency, Stopped>;

    /// Places every class. The facts about individuals must be consistent.
    fn classify(&self, progress: &Progress) -> Result<Vec<Placement>, Stopped>;

    /// At least the names whose place depends on the axioms `changed`; None if that may be any.
    fn dependents(&self, _changed: &[AxiomId]) -> Option<Vec<Name>> {
        None
    }

    /// Places at least `classes`. The theory must be consistent.
    fn classify_some(
        &self,
        _classes: &[Name],
        progress: &Progress,
    ) -> Result<Vec<Placement>, Stopped> {
        self.classify(progress)
    }

    /// Places every object property. The theory must be consistent.
    fn classify_properties(&self, progress: &Progress) -> Result<Vec<Placement>, Stopped>;

    /// For each of `questions`, whether it follows.
    fn entails(
        &self,
        kb: &Kb,
        questions: &[Axiom],
        consistency: &Consistency,
        progress: &Progress,
    ) -> Result<Vec<bool>, Stopped>;

    /// What the search for the justifications of `question` works on.
    fn evidence(
        &self,
        kb: &Arc<Kb>,
        question: &Axiom,
        consistency: &Consistency,
        progress: &Progress,
    ) -> Result<EvidenceWithKb, Stopped>;

    /// One graph for all `questions`, where inferences tell all about them. The theory must be
    /// consistent.
    fn shared_inferences(
        &self,
        _kb: &Kb,
        _questions: &[Axiom],
        _progress: &Progress,
    ) -> Result<Option<SharedInferences>, Stopped> {
        Ok(None)
    }

    /// For each of `questions`, the `new` axioms of one of its justifications, or None if that takes
    /// a search of its own. Each must follow, but not from the other axioms alone. The theory must
    /// be consistent, and `new` sorted.
    fn new_axioms_behind(
        &self,
        _kb: &Kb,
        questions: &[Axiom],
        _new: &[AxiomId],
        _progress: &Progress,
    ) -> Result<Vec<Option<Vec<AxiomId>>>, Stopped> {
        Ok(vec![None; questions.len()])
    }

    /// Sorts out which of `candidates` follow from the other axioms, as far as that can be done for
    /// many at once. The theory must be consistent.
    fn prune(&self, candidates: &[AxiomId], _progress: &Progress) -> Result<Pruning, Stopped> {
        Ok(Pruning {
            unscreened: candidates.to_vec(),
            ..Pruning::default()
        })
    }

    /// Where the contradictions behind the `unsatisfiable` classes of a consistent theory arise.
    fn clashes(&self, unsatisfiable: &[Name], progress: &Progress) -> Result<ClashGraph, Stopped>;

    /// The individuals that are in `class` at some time, and when. The theory must be consistent.
    fn instances(
        &self,
        kb: &Arc<Kb>,
        class: ExprId,
        progress: &Progress,
    ) -> Result<Vec<(Name, Intervals)>, Stopped>;

    /// What timelines and queries are completed from: the theory over `kb`, with any lemmas that
    /// this calculus has for them.
    fn theory_of_facts(&self, kb: &Arc<Kb>, progress: &Progress) -> Result<Arc<Theory>, Stopped>;

    /// Whether completing the individuals by the EL calculus finds every contradiction that this one does.
    fn are_facts_el(&self) -> bool {
        true
    }

    /// An axiom that this calculus would draw lemmas from, if facts were added that mention `names`.
    fn beyond_el_for_facts(&self, _names: &[Name]) -> Option<AxiomId> {
        None
    }

    /// None where time is a line, and individuals have timelines instead.
    fn futures(&self) -> Option<&dyn Futures> {
        None
    }
}

/// What a calculus can show of a time that is a tree.
pub trait Futures {
    /// The moments that a member of `class` demands, with their most specific classes.
    fn moments(
        &self,
        kb: &Kb,
        class: ExprId,
        classes: &Taxonomy,
        progress: &Progress,
    ) -> Result<Moments, Stopped>;
}

impl dyn Calculus {
    pub fn for_theory(theory: Arc<Theory>, logic: Logic) -> Box<dyn Calculus> {
        match (theory.kb().clock, logic) {
            (Clock::Branching, _) => Box::new(Branching::new(theory)),
            (_, Logic::El) => Box::new(El::new(theory)),
            // It holds an `El`, to which it hands whatever is EL.
            (_, Logic::Full) => Box::new(Horn::new(theory)),
        }
    }
}

/// How much of OWL is reasoned with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Logic {
    /// All that needs no cases.
    #[default]
    Full,
    /// Only the axioms that ELK would use.
    El,
}

/// What an answer is about, where that is less than the whole theory.
#[derive(Clone, Copy)]
pub enum Topic<'a> {
    /// One axiom, with the copy of the knowledge base that holds its expressions.
    Question(&'a Kb, &'a Axiom),
    Queries,
}

/// Evidence, with the copy of the knowledge base that holds the names it speaks of.
pub struct EvidenceWithKb {
    pub kb: Arc<Kb>,
    pub evidence: Evidence,
}

/// What has become of some candidates for removal. Those that are in no list are needed.
#[derive(Default)]
pub struct Pruning {
    /// These can all go together.
    pub redundant: Vec<RedundantAxiom>,
    /// Each is likely to follow from the rest, but perhaps only through another of them.
    pub undecided: Vec<AxiomId>,
    /// Nothing is known of these.
    pub unscreened: Vec<AxiomId>,
}

/// A stated axiom that follows from others.
#[derive(Clone, Debug)]
pub struct RedundantAxiom {
    pub axiom: AxiomId,
    /// These are enough, though not always a justification.
    pub because: Vec<AxiomId>,
}

/// Whether a theory has a model, and if not, where that shows.
#[derive(Clone, Debug, Default)]
pub struct Consistency {
    /// Nothing at all can exist.
    pub thing_is_empty: bool,
    /// The individuals that contradict the axioms, and when.
    pub clashes: Vec<(Name, Intervals)>,
}

impl Consistency {
    pub fn holds(&self) -> bool {
        !self.thing_is_empty && self.clashes.is_empty()
    }
}
