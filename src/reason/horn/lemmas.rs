//! How timelines and queries get to use what this calculus finds.
//!
//! They are EL's, and run on the theory with *lemmas* added: the subsumptions between names and
//! the timeless facts that follow here and not there. That is sound. It is not known to be complete
//! over time or for anonymous elements, so there the axioms beyond EL stay gaps.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::hierarchy;
use super::individuals::{self, Facts};
use super::scope::mentions_top_property;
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
        let Facts {
            mut direct,
            mut along_paths,
        } = individuals::facts(&mut self.kb, axioms, &everyone, progress)?;

        let known = self.facts_by_el(theory, progress)?;
        let kb = &self.kb;
        let is_stated = |fact: &Axiom| {
            let stated = kb.find_axiom(fact);
            stated.is_some_and(|stated| !theory.off().contains(&stated))
        };
        // The top property relates all, which no timeline lists.
        let is_news = |fact: &Axiom| {
            !known.contains(fact) && !is_stated(fact) && !mentions_top_property(kb, fact)
        };
        direct.retain(is_news);
        along_paths.retain(is_news);
        self.axioms.extend(direct);

        // EL closes a path of n links in n² steps, but would take n³ if it were given all the pairs.
        if !along_paths.is_empty() && !self.axioms.is_empty() {
            let with_links = theory.with_lemmas(self.kb.clone(), self.axioms.clone());
            let known = self.facts_by_el(&with_links, progress)?;
            along_paths.retain(|fact| !known.contains(fact));
        }
        self.axioms.extend(along_paths);
        Ok(())
    }

    /// The expressions of `theory` must be those of the lemmas, or some of them.
    fn facts_by_el(
        &mut self,
        theory: &Theory,
        progress: &Progress,
    ) -> Result<FxHashSet<Axiom>, Stopped> {
        let everyone = theory.names(Kind::Individual);
        let mut facts = FxHashSet::default();
        for profile in el::individuals::profiles(theory, &everyone, progress)? {
            for (row, times) in profile.rows {
                facts.insert(row.fact(&mut self.kb, profile.individual, times));
            }
        }
        Ok(facts)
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
