//! Sends each question to the calculus that can answer it: EL, this one, or over time the two in turn.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Horn;
use super::entailment::{self, SubsetTest};
use super::goal::Goal;
use super::individuals::always;
use super::scope::mentions_top_property;
use crate::kb::{Axiom, AxiomId, ExprId, Id, Kb, Kind, Name};
use crate::progress::{Progress, Stopped};
use crate::reason::el::{self, El};
use crate::reason::{
    BlackBox, Calculus, Consistency, Evidence, EvidenceWithKb, InferenceGraph, Limitation, Theory,
};
use crate::time::Intervals;

/// Some questions as goals, with the module that decides them if the theory is consistent.
pub struct Posed {
    /// Holds the new names of the goals.
    pub kb: Kb,
    pub goals: Vec<Goal>,
    /// Sorted.
    pub axioms: Vec<AxiomId>,
}

impl Posed {
    pub fn new(horn: &Horn, kb: &Kb, questions: &[Axiom]) -> Posed {
        Posed::seeded(horn, kb, questions, &[])
    }

    fn seeded(horn: &Horn, kb: &Kb, questions: &[Axiom], more_seeds: &[Name]) -> Posed {
        let mut kb = kb.clone();
        let goals: Vec<Goal> = questions
            .iter()
            .map(|question| Goal::new(&mut kb, question))
            .collect();
        let mut seeds: Vec<Name> = goals.iter().flat_map(|goal| goal.seeds(&kb)).collect();
        seeds.extend_from_slice(more_seeds);
        // The new names are in no axiom.
        seeds.retain(|&name| name.index() < horn.theory.kb().names.count());
        let module = if questions
            .iter()
            .any(|question| mentions_top_property(&kb, question))
        {
            horn.scope().module_with_individuals(&seeds)
        } else {
            horn.scope().module(&seeds)
        };
        Posed {
            axioms: module.sorted_axioms(),
            kb,
            goals,
        }
    }

    fn has_el_module(&self, horn: &Horn) -> bool {
        !self
            .axioms
            .iter()
            .any(|&axiom| horn.scope().is_beyond(axiom))
    }

    pub fn has_timed_facts(&self) -> bool {
        self.axioms
            .iter()
            .any(|&axiom| self.kb[axiom].is_timed_fact())
    }
}

/// Whether `question` speaks of times, or has a temporal operator.
pub fn is_temporal(kb: &Kb, question: &Axiom) -> bool {
    question.is_timed_fact()
        || question
            .classes()
            .iter()
            .any(|&class| kb.is_temporal(class))
        || question
            .roles()
            .iter()
            .any(|&role| kb[role].diamond.is_some())
}

/// Whether this calculus can make no more of `question` than EL does.
fn is_el_question(horn: &Horn, kb: &Kb, question: &Axiom) -> bool {
    matches!(
        horn.el.limitation_of(kb, question),
        None | Some(Limitation::NestedOperator)
    )
}

/// Whether `questions` are EL, and so is all that they depend on.
pub fn are_all_el(horn: &Horn, kb: &Kb, questions: &[Axiom]) -> bool {
    let is_el = |question| is_el_question(horn, kb, question);
    questions.iter().all(is_el)
        && (horn.scope().is_el() || Posed::new(horn, kb, questions).has_el_module(horn))
}

pub fn entails(
    horn: &Horn,
    kb: &Kb,
    questions: &[Axiom],
    consistency: &Consistency,
    progress: &Progress,
) -> Result<Vec<bool>, Stopped> {
    if !consistency.holds() {
        return Ok(vec![true; questions.len()]);
    }
    let are_el = questions
        .iter()
        .all(|question| is_el_question(horn, kb, question));
    if are_el && horn.scope().is_el() {
        return horn.el.entails(kb, questions, consistency, progress);
    }
    let posed = Posed::new(horn, kb, questions);
    if are_el && posed.has_el_module(horn) {
        return horn.el.entails(kb, questions, consistency, progress);
    }

    let axioms = horn.theory.timeless(posed.axioms.clone());
    let mut verdicts = entailment::verdicts(&posed.kb, &axioms, &posed.goals, progress)?;
    if posed.has_timed_facts() || questions.iter().any(|question| is_temporal(kb, question)) {
        let theory = horn.theory_of_facts(&Arc::new(kb.clone()), progress)?;
        let in_time =
            El::new(theory.clone()).entails(theory.kb(), questions, consistency, progress)?;
        for (verdict, in_time) in verdicts.iter_mut().zip(in_time) {
            *verdict |= in_time;
        }
    }
    Ok(verdicts)
}

pub fn instances(
    horn: &Horn,
    kb: &Arc<Kb>,
    class: ExprId,
    progress: &Progress,
) -> Result<Vec<(Name, Intervals)>, Stopped> {
    let everyone = horn.theory.names(Kind::Individual);
    let is_el_class = is_el_question(horn, kb, &Axiom::SubClass(ExprId::TOP, class));
    if is_el_class && horn.scope().facts_beyond_el().is_none() {
        return horn.el.instances(kb, class, progress);
    }

    let mut instances: FxHashMap<Name, Intervals> = FxHashMap::default();
    if kb.has_timed_facts() {
        let theory = horn.theory_of_facts(kb, progress)?;
        instances.extend(el::individuals::instances(
            &theory,
            theory.kb(),
            class,
            progress,
        )?);
    }
    let fact = |&individual: &Name| always(individual, class);
    let posed = Posed::new(horn, kb, &everyone.iter().map(fact).collect::<Vec<_>>());
    let axioms = horn.theory.timeless(posed.axioms);
    let verdicts = entailment::verdicts(&posed.kb, &axioms, &posed.goals, progress)?;
    for (&individual, holds) in everyone.iter().zip(verdicts) {
        if holds {
            instances.insert(individual, Intervals::always());
        }
    }
    Ok(everyone
        .into_iter()
        .filter_map(|name| Some((name, instances.remove(&name)?)))
        .collect())
}

/// EL's inferences, if the question is EL and so is the theory, or the question's module, or all of
/// that which can take part. Otherwise a black box, which tries subsets with this calculus.
pub fn evidence(
    horn: &Horn,
    kb: &Arc<Kb>,
    question: &Axiom,
    consistency: &Consistency,
    progress: &Progress,
) -> Result<EvidenceWithKb, Stopped> {
    let by_el = || horn.el.evidence(kb, question, consistency, progress);
    let question_is_el = is_el_question(horn, kb, question);
    if question_is_el && horn.scope().is_el() {
        return by_el();
    }
    // Anything follows from a contradiction, so its reasons are reasons for the question too.
    let contradictory = if consistency.holds() {
        Vec::new()
    } else {
        horn.theory.names(Kind::Individual)
    };
    let questions = std::slice::from_ref(question);
    let posed = Posed::seeded(horn, kb, questions, &contradictory);
    if question_is_el && posed.has_el_module(horn) {
        return by_el();
    }

    if posed.has_timed_facts() || is_temporal(kb, question) {
        // Only EL's inferences can tell a proof over time.
        if horn.el.entails(kb, questions, consistency, progress)?[0] {
            return by_el();
        }
        let test = SubsetTest::new(kb, question);
        let kb = test.kb.clone();
        let over_time = OverTime {
            theory: horn.theory.clone(),
            test,
            axioms: posed.axioms,
        };
        return Ok(EvidenceWithKb {
            kb,
            evidence: Evidence::BlackBox(Box::new(over_time)),
        });
    }

    let test = SubsetTest::new(kb, question);
    let axioms = test.relevant(&posed.axioms, progress)?;
    // Where nothing beyond EL can take part, the graph of EL's inferences gives all justifications.
    if question_is_el && !axioms.iter().any(|&axiom| horn.scope().is_beyond(axiom)) {
        return by_el();
    }
    let kb = test.kb.clone();
    Ok(EvidenceWithKb {
        kb,
        evidence: Evidence::BlackBox(Box::new(Timeless { test, axioms })),
    })
}

/// A question that this calculus decides alone.
struct Timeless {
    test: SubsetTest,
    axioms: Vec<AxiomId>,
}

impl BlackBox for Timeless {
    fn axioms(&self) -> &[AxiomId] {
        &self.axioms
    }

    fn support(
        &self,
        present: &[AxiomId],
        progress: &Progress,
    ) -> Result<Option<Vec<AxiomId>>, Stopped> {
        self.test.support(present, progress)
    }

    fn proof(&self, justification: &[AxiomId]) -> Option<InferenceGraph> {
        self.test.proof(justification, &Progress::default()).ok()?
    }
}

/// A question that may need both timed facts and lemmas.
struct OverTime {
    theory: Arc<Theory>,
    test: SubsetTest,
    axioms: Vec<AxiomId>,
}

impl BlackBox for OverTime {
    fn axioms(&self) -> &[AxiomId] {
        &self.axioms
    }

    /// What EL's inferences cite, with each lemma replaced by the axioms behind it.
    fn support(
        &self,
        present: &[AxiomId],
        progress: &Progress,
    ) -> Result<Option<Vec<AxiomId>>, Stopped> {
        let timeless = self.theory.timeless(present.to_vec());
        if let Some(support) = self.test.support(&timeless, progress)? {
            return Ok(Some(support));
        }

        let part = Horn::new(Arc::new(self.theory.restricted_to(present)));
        let theory = part.theory_of_facts(&self.test.kb, progress)?;
        let el = El::new(theory.clone());
        let consistency = el.consistency(progress)?;
        let question = &self.test.question;
        if !el.entails(
            theory.kb(),
            std::slice::from_ref(question),
            &consistency,
            progress,
        )?[0]
        {
            return Ok(None);
        }

        let mut support = Vec::new();
        for cited in el
            .evidence(theory.kb(), question, &consistency, progress)?
            .evidence
            .axioms()
        {
            if theory.is_lemma(cited) {
                let lemma = SubsetTest::new(theory.kb(), &theory.kb()[cited]);
                support.extend(
                    lemma
                        .support(&timeless, progress)?
                        .unwrap_or_else(|| timeless.clone()),
                );
            } else {
                support.push(cited);
            }
        }
        support.sort_unstable();
        support.dedup();
        Ok(Some(support))
    }

    fn proof(&self, justification: &[AxiomId]) -> Option<InferenceGraph> {
        let timeless = self.theory.timeless(justification.to_vec());
        self.test.proof(&timeless, &Progress::default()).ok()?
    }
}
