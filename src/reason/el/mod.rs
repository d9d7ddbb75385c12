//! The calculus for EL+, after Kazakov, Krötzsch and Simančík, *The Incredible ELK* (2014), with
//! the linear time of Borgwardt, Forkel and Kovtunova, *Finding New Diamonds*.
//!
//! The stages are ELK's:
//!
//! 1. [`index`] compiles the axioms to rules over integers.
//! 2. [`saturation`] runs the rules for classes, which gives a [`Model`], and [`temporal`] runs them
//!    for individuals over time.
//! 3. [`hierarchy`] reads the subsumers of every class off the saturation, or [`entailment`]
//!    decides one [`goal`] within its module.
//! 4. [`trace`] works back from a goal to the inferences behind it.
//! 5. [`canonical`] reads the model that queries are answered over.
//!
//! # The rules
//!
//! Classes and individuals need different data structures (a bit for each subsumer, against a set
//! of intervals), so the rules that a subsumer triggers are applied in two places. A property test
//! holds the two together. The rules that look through a link to an anonymous successor are
//! stated once, in [`saturation::links`], and tracing replays the saturation itself.
//!
//! | ELK | Here | For classes | For individuals |
//! |---|---|---|---|
//! | R₀, R⊤ | the root of a context | `Visit::start` | `Completion::element` |
//! | R⊑ | `Rule::Told` | `Visit::apply` | `Completion::apply` |
//! | R⊓⁻ | `Rule::Implies` | `Visit::apply` | `Completion::apply` |
//! | R⊓⁺ | `Index::watches` | `Visit::conjoin` | `Completion::conjoin` |
//! | R∃⁻ | `Rule::Link` | `Visit::apply` | `Completion::apply` |
//! | R∃⁺ | `Rule::Propagation` | `links::follow` | the same, and `Completion::propagate` for named objects |
//! | R⊥ | | `links::follow` | the same |
//! | R∘ | `Roles::compose` | `links::follow` | the same, and `Completion::compose_pairs` for named objects |
//! | disjointness | `Rule::Disjoint` | `Visit::clash` | `Completion::clash` |

pub(super) mod canonical;
mod clashes;
mod entailment;
mod gaps;
mod goal;
mod hierarchy;
pub mod index;
pub mod individuals;
mod model;
mod redundancy;
pub mod saturation;
mod support;
pub mod temporal;
#[cfg(test)]
mod tests;
mod trace;

use std::sync::Arc;

use self::entailment::Entailment;
pub use self::gaps::outside_elk;
use self::goal::Goal;
use self::individuals::Population;
pub use self::model::Model;
use super::taxonomy::Subjects;
use super::{
    Calculus, ClashGraph, Consistency, Evidence, EvidenceWithKb, Gap, Limitation, Placement,
    Pruning, SharedInferences, Theory,
};
use crate::kb::{Axiom, AxiomId, ExprId, Kb, Kind, Name, vocabulary};
use crate::module::Method;
use crate::progress::{Progress, Stopped};
use crate::time::Intervals;

/// It keeps nothing between questions: each is answered afresh, within its module.
pub struct El {
    theory: Arc<Theory>,
}

impl El {
    pub fn new(theory: Arc<Theory>) -> El {
        El { theory }
    }

    /// The axioms that decide the subsumers of `names`.
    fn terminology_of(&self, names: &[Name]) -> Vec<AxiomId> {
        let module = self.theory.module(names, Method::Bot);
        self.theory.timeless(module.axioms().collect())
    }

    /// Saturates the module of `questions`.
    fn entailment(
        &self,
        kb: &Kb,
        questions: &[Axiom],
        consistency: &Consistency,
        progress: &Progress,
    ) -> Result<Entailment, Stopped> {
        let mut kb = kb.clone();
        let goals: Vec<Goal> = questions
            .iter()
            .map(|question| Goal::new(&mut kb, question))
            .collect();

        let mut seeds: Vec<Name> = goals.iter().flat_map(|goal| goal.seeds(&kb)).collect();
        // Anything follows from a contradiction, so its reasons are reasons for the goals too.
        seeds.extend(
            consistency
                .clashes
                .iter()
                .map(|(individual, _)| *individual),
        );
        let module = self.theory.module(&seeds, Method::Bot);
        Entailment::new(&kb, &module, &goals, progress)
    }
}

impl Calculus for El {
    fn gaps(&self) -> Vec<Gap> {
        gaps::in_axioms(self.theory.kb(), &self.theory.axioms())
    }

    fn limitation_of(&self, kb: &Kb, question: &Axiom) -> Option<Limitation> {
        gaps::in_question(kb, question)
    }

    fn consistency(&self, progress: &Progress) -> Result<Consistency, Stopped> {
        let kb = self.theory.kb();
        if !can_contradict(kb) {
            return Ok(Consistency::default());
        }
        let everyone = self.theory.names(Kind::Individual);
        let (population, ()) = Population::new(&self.theory, kb, &everyone, |_| (), progress)?;
        population.consistency(progress)
    }

    fn classify(&self, progress: &Progress) -> Result<Vec<Placement>, Stopped> {
        let axioms = self.theory.timeless(self.theory.axioms());
        let classes = self.theory.names(Kind::Class);
        let kb = self.theory.kb();
        hierarchy::place(kb, &axioms, &Subjects::classes(kb, &classes), progress)
    }

    fn dependents(&self, changed: &[AxiomId]) -> Option<Vec<Name>> {
        self.theory
            .extractor()
            .dependents(self.theory.kb(), changed)
    }

    fn classify_some(
        &self,
        classes: &[Name],
        progress: &Progress,
    ) -> Result<Vec<Placement>, Stopped> {
        let module = self.theory.module(classes, Method::Bot);
        let axioms = self.theory.timeless(module.axioms().collect());
        let reached: Vec<Name> = module.signature.keys().copied().collect();
        let kb = self.theory.kb();
        hierarchy::place(kb, &axioms, &Subjects::classes(kb, &reached), progress)
    }

    fn classify_properties(&self, progress: &Progress) -> Result<Vec<Placement>, Stopped> {
        let axioms = self.terminology_of(&self.theory.names(Kind::Property));
        let mut kb = Kb::clone(self.theory.kb());
        let subjects = Subjects::properties(&mut kb);
        hierarchy::place(&kb, &axioms, &subjects, progress)
    }

    fn entails(
        &self,
        kb: &Kb,
        questions: &[Axiom],
        consistency: &Consistency,
        progress: &Progress,
    ) -> Result<Vec<bool>, Stopped> {
        let entailment = self.entailment(kb, questions, consistency, progress)?;
        entailment.verdicts(progress)
    }

    fn evidence(
        &self,
        kb: &Arc<Kb>,
        question: &Axiom,
        consistency: &Consistency,
        progress: &Progress,
    ) -> Result<EvidenceWithKb, Stopped> {
        let questions = std::slice::from_ref(question);
        let entailment = self.entailment(kb, questions, consistency, progress)?;
        // A proof may speak of the hypothetical names that the goal has added.
        let kb = Arc::new(entailment.kb().clone());
        let evidence = Evidence::Inferences(entailment.into_graph(question, progress)?);
        Ok(EvidenceWithKb { kb, evidence })
    }

    fn shared_inferences(
        &self,
        kb: &Kb,
        questions: &[Axiom],
        progress: &Progress,
    ) -> Result<Option<SharedInferences>, Stopped> {
        let entailment = self.entailment(kb, questions, &Consistency::default(), progress)?;
        entailment.shared_inferences(progress).map(Some)
    }

    fn prune(&self, candidates: &[AxiomId], progress: &Progress) -> Result<Pruning, Stopped> {
        redundancy::prune(&self.theory, candidates, progress)
    }

    fn clashes(&self, unsatisfiable: &[Name], progress: &Progress) -> Result<ClashGraph, Stopped> {
        let axioms = self.terminology_of(unsatisfiable);
        clashes::graph(self.theory.kb(), &axioms, unsatisfiable, progress)
    }

    fn instances(
        &self,
        kb: &Arc<Kb>,
        class: ExprId,
        progress: &Progress,
    ) -> Result<Vec<(Name, Intervals)>, Stopped> {
        individuals::instances(&self.theory, kb, class, progress)
    }

    fn theory_of_facts(&self, kb: &Arc<Kb>, _: &Progress) -> Result<Arc<Theory>, Stopped> {
        Ok(Arc::new(self.theory.over(kb.clone())))
    }
}

/// False if nothing in `kb` can give rise to Nothing, which spares completing every individual.
fn can_contradict(kb: &Kb) -> bool {
    kb.census().negation || kb.names.find(vocabulary::BOTTOM_PROPERTY).is_some()
}
