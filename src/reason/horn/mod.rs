//! The calculus for Horn-SRIQ and all of OWL 2 EL, after Kazakov, *Consequence-driven reasoning
//! for Horn SHIQ ontologies* (2009), with chains compiled to automata.
//!
//! It goes past EL with inverses, universals, functionality, individuals in classes and data
//! ranges, as long as nothing has to be split into cases. [`fragment`] says where that ends.
//!
//! It is paid for only where it is needed: [`Horn`] hands a class or an EL question to the [`El`]
//! calculus if its module is EL. For the rest, the stages are the same as there:
//!
//! 1. [`concepts`] and [`roles`] normalise the axioms, and [`index`] compiles them to rules.
//! 2. [`saturation`] runs the rules, in contexts that are sets of atoms.
//! 3. [`hierarchy`] reads off the subsumers of every class, or [`entailment`] decides a [`goal`].
//! 4. [`trace`] says which axioms that took.
//!
//! It knows nothing of time. [`lemmas`] passes what it finds on to timelines and queries.

mod concepts;
mod entailment;
mod fragment;
mod gaps;
mod goal;
mod hierarchy;
mod index;
mod individuals;
mod lemmas;
mod novelty;
mod questions;
mod roles;
mod saturation;
mod scope;
#[cfg(test)]
mod tests;
mod trace;
mod value_cases;

use std::sync::{Arc, OnceLock};

use self::lemmas::Lemmas;
use self::questions::Posed;
use self::scope::Scope;
use super::el::El;
use super::taxonomy::Subjects;
use super::{
    Calculus, ClashGraph, Consistency, EvidenceWithKb, Gap, Limitation, Placement,
    SharedInferences, Theory, Topic,
};
use crate::kb::{Axiom, AxiomId, ExprId, Kb, Kind, Name};
use crate::progress::{Progress, Stopped};
use crate::time::Intervals;

/// Answers by the EL calculus where that is complete, and by its own rules elsewhere.
pub struct Horn {
    theory: Arc<Theory>,
    el: El,
    scope: OnceLock<Scope>,
    lemmas: OnceLock<Lemmas>,
    /// The gaps in the module of the individuals, which every answer depends on.
    gaps_in_facts: OnceLock<Vec<Gap>>,
}

impl Horn {
    pub fn new(theory: Arc<Theory>) -> Horn {
        Horn {
            el: El::new(theory.clone()),
            theory,
            scope: OnceLock::new(),
            lemmas: OnceLock::new(),
            gaps_in_facts: OnceLock::new(),
        }
    }

    fn scope(&self) -> &Scope {
        self.scope
            .get_or_init(|| Scope::new(self.theory.clone(), self.el.gaps()))
    }

    /// Places `classes` and the others of their module, by this calculus where they need it.
    fn place(&self, classes: &[Name], progress: &Progress) -> Result<Vec<Placement>, Stopped> {
        let kb = self.theory.kb();
        let affected = self.scope().affected(classes);
        if affected.is_empty() {
            return self.el.classify_some(classes, progress);
        }
        let module = self.scope().module(&affected);
        let reached: Vec<Name> = module.signature.keys().copied().collect();
        let mut others = classes.to_vec();
        others.retain(|class| !module.signature.contains_key(class));

        let axioms = self.theory.timeless(module.sorted_axioms());
        let (by_el, own) = rayon::join(
            || self.el.classify_some(&others, progress),
            || hierarchy::place(kb, &axioms, &Subjects::classes(kb, &reached), progress),
        );
        Ok(by_el?.into_iter().chain(own?).collect())
    }
}

impl Calculus for Horn {
    fn gaps(&self) -> Vec<Gap> {
        gaps::in_theory(self)
    }

    fn gaps_in(&self, topic: Topic<'_>) -> Vec<Gap> {
        match topic {
            Topic::Question(kb, question) => gaps::for_question(self, kb, question),
            Topic::Queries => gaps::for_queries(self),
        }
    }

    fn limitation_of(&self, kb: &Kb, question: &Axiom) -> Option<Limitation> {
        gaps::limitation_of(self, kb, question)
    }

    fn consistency(&self, progress: &Progress) -> Result<Consistency, Stopped> {
        let Some(axioms) = self.scope().facts_beyond_el() else {
            return self.el.consistency(progress);
        };
        let kb = self.theory.kb();
        let timeless =
            individuals::consistency(kb, &self.theory.timeless(axioms.to_vec()), progress)?;
        if !timeless.holds() || !kb.has_timed_facts() {
            return Ok(timeless);
        }
        El::new(self.theory_of_facts(kb, progress)?).consistency(progress)
    }

    fn classify(&self, progress: &Progress) -> Result<Vec<Placement>, Stopped> {
        if self.scope().is_el() {
            return self.el.classify(progress);
        }
        self.place(&self.theory.names(Kind::Class), progress)
    }

    fn dependents(&self, changed: &[AxiomId]) -> Option<Vec<Name>> {
        self.scope().dependents(changed)
    }

    fn classify_some(
        &self,
        classes: &[Name],
        progress: &Progress,
    ) -> Result<Vec<Placement>, Stopped> {
        self.place(classes, progress)
    }

    fn classify_properties(&self, progress: &Progress) -> Result<Vec<Placement>, Stopped> {
        let Some(axioms) = self
            .scope()
            .module_beyond_el(&self.theory.names(Kind::Property))
        else {
            return self.el.classify_properties(progress);
        };
        let mut kb = Kb::clone(self.theory.kb());
        let subjects = Subjects::properties(&mut kb);
        hierarchy::place(&kb, &self.theory.timeless(axioms), &subjects, progress)
    }

    fn entails(
        &self,
        kb: &Kb,
        questions: &[Axiom],
        consistency: &Consistency,
        progress: &Progress,
    ) -> Result<Vec<bool>, Stopped> {
        questions::entails(self, kb, questions, consistency, progress)
    }

    fn evidence(
        &self,
        kb: &Arc<Kb>,
        question: &Axiom,
        consistency: &Consistency,
        progress: &Progress,
    ) -> Result<EvidenceWithKb, Stopped> {
        questions::evidence(self, kb, question, consistency, progress)
    }

    fn shared_inferences(
        &self,
        kb: &Kb,
        questions: &[Axiom],
        progress: &Progress,
    ) -> Result<Option<SharedInferences>, Stopped> {
        if !questions::are_all_el(self, kb, questions) {
            return Ok(None);
        }
        self.el.shared_inferences(kb, questions, progress)
    }

    fn new_axioms_behind(
        &self,
        kb: &Kb,
        questions: &[Axiom],
        new: &[AxiomId],
        progress: &Progress,
    ) -> Result<Vec<Option<Vec<AxiomId>>>, Stopped> {
        let posed = Posed::new(self, kb, questions);
        if posed.has_timed_facts() {
            return Ok(vec![None; questions.len()]);
        }
        novelty::new_axioms_behind(&posed, new, progress)
    }

    /// The EL calculus sees how contradictions spread, though not where all of them arise.
    fn clashes(&self, unsatisfiable: &[Name], progress: &Progress) -> Result<ClashGraph, Stopped> {
        self.el.clashes(unsatisfiable, progress)
    }

    fn instances(
        &self,
        kb: &Arc<Kb>,
        class: ExprId,
        progress: &Progress,
    ) -> Result<Vec<(Name, Intervals)>, Stopped> {
        questions::instances(self, kb, class, progress)
    }

    fn are_facts_el(&self) -> bool {
        self.scope().facts_beyond_el().is_none()
    }

    fn beyond_el_for_facts(&self, names: &[Name]) -> Option<AxiomId> {
        let scope = self.scope();
        let kb = self.theory.kb();
        // What `SameAs` and `DifferentFrom` say of named individuals, EL draws itself.
        let gives_lemmas = |&axiom: &AxiomId| match &kb[axiom] {
            Axiom::Equivalent(sides) | Axiom::Disjoint(sides)
                if kb.individuals_of(sides).is_some() =>
            {
                false
            }
            _ => scope.is_beyond(axiom),
        };
        let seeds = [names, &self.theory.names(Kind::Individual)].concat();
        scope
            .module_beyond_el(&seeds)?
            .into_iter()
            .find(gives_lemmas)
    }

    fn theory_of_facts(&self, kb: &Arc<Kb>, progress: &Progress) -> Result<Arc<Theory>, Stopped> {
        Ok(Arc::new(self.lemmas(progress)?.added_to(&self.theory, kb)))
    }
}

impl Horn {
    fn lemmas(&self, progress: &Progress) -> Result<&Lemmas, Stopped> {
        if let Some(known) = self.lemmas.get() {
            return Ok(known);
        }
        let lemmas = Lemmas::new(&self.theory, self.scope().facts_beyond_el(), progress)?;
        Ok(self.lemmas.get_or_init(|| lemmas))
    }
}
