//! How timelines and queries get to use what this calculus finds.
//!
//! They are EL's, and run on the theory with *lemmas* added: the subsumptions between names and
//! the timeless facts that follow here and not there. That is sound. It is not known to be complete
//! over time or for anonymous elements, so there the axioms beyond EL stay gaps.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::scope::mentions_top_property;
use super::{hierarchy, individuals};
use crate::kb::{Axiom, AxiomId, Kb, Kind, Name};
use crate::progress::{Progress, Stopped};
use crate::reason::el::{self, El};
use crate::reason::taxonomy::Subjects;
use crate::reason::{Calculus, Taxonomy, Theory};

/// Axioms that follow from a theory, though not by the EL calculus.
pub struct Lemmas {
    /// Holds their expressions.
    kb: Kb,
    axioms: Vec<Axiom>,
}

impl Lemmas {
    /// `module` is that of the individuals, unless it is EL.
    pub fn new(
        theory: &Arc<Theory>,
        module: Option<&[AxiomId]>,
        progress: &Progress,
    ) -> Result<Lemmas, Stopped> {
        let mut lemmas = Lemmas {
            kb: Kb::clone(theory.kb()),
            axioms: Vec::new(),
        };
        if let Some(module) = module {
            let axioms = theory.timeless(module.to_vec());
            lemmas.add_subsumptions(theory, module, &axioms, progress)?;
            lemmas.add_facts(theory, &axioms, progress)?;
        }
        Ok(lemmas)
    }

    fn add_subsumptions(
        &mut self,
        theory: &Arc<Theory>,
        module: &[AxiomId],
        axioms: &[AxiomId],
        progress: &Progress,
    ) -> Result<(), Stopped> {
        let kb = &self.kb;
        let mut names = Vec::new();
        for &axiom in module {
            kb.axiom_names(&kb[axiom], &mut |name| names.push(name));
        }
        names.sort_unstable();
        names.dedup();
        let own = Taxonomy::new(&hierarchy::place(
            kb,
            axioms,
            &Subjects::classes(kb, &names),
            progress,
        )?);
        let by_el = Taxonomy::new(&El::new(theory.clone()).classify_some(&names, progress)?);

        for sub in [Name::THING].into_iter().chain(own.names()) {
            let equivalents = if own.is_unsatisfiable(sub) {
                &[Name::NOTHING]
            } else {
                own.equivalents(sub)
            };
            for &sup in own.parents(sub).iter().chain(equivalents) {
                if !by_el.is_parent(sup, sub) && !by_el.subsumes(sup, sub) {
                    self.axioms.push(kb.subsumption(sub, sup));
                }
            }
        }
        Ok(())
    }

    fn add_facts(
        &mut self,
        theory: &Theory,
        axioms: &[AxiomId],
        progress: &Progress,
    ) -> Result<(), Stopped> {
        let everyone = theory.names(Kind::Individual);
        let mut known = FxHashSet::default();
        for profile in el::individuals::profiles(theory, &everyone, progress)? {
            for (row, times) in profile.rows {
                known.insert(row.fact(&mut self.kb, profile.individual, times));
            }
        }
        let mut facts = individuals::facts(&mut self.kb, axioms, &everyone, progress)?;
        let kb = &self.kb;
        let is_known = |fact: &Axiom| {
            known.contains(fact)
                || kb
                    .find_axiom(fact)
                    .is_some_and(|stated| !theory.off().contains(&stated))
        };
        // The top property relates all, which no timeline lists.
        facts.retain(|fact| !is_known(fact) && !mentions_top_property(kb, fact));
        self.axioms.extend(facts);
        Ok(())
    }

    /// `theory` with these lemmas. `kb` is its own, or a copy with the expressions of a question.
    pub fn added_to(&self, theory: &Theory, kb: &Arc<Kb>) -> Theory {
        if self.axioms.is_empty() {
            return theory.over(kb.clone());
        }
        let mut kb = Kb::clone(kb);
        let lemmas: Vec<Axiom> = self
            .axioms
            .iter()
            .map(|lemma| kb.adopt(&self.kb, lemma))
            .collect();
        theory.with_lemmas(kb, lemmas)
    }
}
