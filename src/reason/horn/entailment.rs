//! Decides goals on a given list of axioms, and says which of them it took.

use std::sync::Arc;

use super::goal::{Check, Goal};
use super::index::Builder;
use super::saturation::{Effort, Recording, Saturation};
use super::trace::{Derivation, relevant_axioms};
use crate::kb::{Axiom, AxiomId, ExprId, Kb};
use crate::progress::{Progress, Stopped};
use crate::reason::InferenceGraph;

/// The saturated individuals of `axioms`, and the checks of each goal.
pub fn prepare(
    kb: &Kb,
    axioms: &[AxiomId],
    goals: &[Goal],
    (effort, recording): (Effort, Recording),
    progress: &Progress,
) -> Result<(Saturation, Vec<Vec<Check>>), Stopped> {
    let asked: Vec<ExprId> = goals.iter().flat_map(Goal::classes).collect();
    let mut builder = Builder::new(kb, axioms, &asked);
    let checks = goals.iter().map(|goal| goal.checks(&mut builder)).collect();
    let mut saturation = Saturation::new(builder.finish(), effort, recording);
    saturation.run(progress)?;
    Ok((saturation, checks))
}

/// For each goal, whether it follows from `axioms`.
pub fn verdicts(
    kb: &Kb,
    axioms: &[AxiomId],
    goals: &[Goal],
    progress: &Progress,
) -> Result<Vec<bool>, Stopped> {
    let (mut saturation, checks) = prepare(
        kb,
        axioms,
        goals,
        (Effort::Decide, Recording::Nothing),
        progress,
    )?;
    // Most checks are settled without supposing anything, and so share their contexts.
    let roots: Vec<Vec<_>> = checks
        .iter()
        .map(|own| {
            own.iter()
                .map(|check| saturation.ask(&check.assumed))
                .collect()
        })
        .collect();
    saturation.run(progress)?;

    let mut verdicts = Vec::new();
    for (checks, roots) in checks.iter().zip(roots) {
        let mut holds = true;
        for (
            &Check {
                ref assumed,
                wanted,
            },
            root,
        ) in checks.iter().zip(roots)
        {
            holds = holds
                && (saturation.entails(root, wanted)
                    || saturation.needs_supposing(root)
                        && saturation.supposing(assumed, wanted, progress, |all, root| {
                            all.entails(root, wanted)
                        })?);
        }
        verdicts.push(holds);
    }
    Ok(verdicts)
}

/// One question, to be tried on any subset of the axioms.
pub struct SubsetTest {
    /// Holds the new names of the goal.
    pub kb: Arc<Kb>,
    pub question: Axiom,
    pub goal: Goal,
}

impl SubsetTest {
    pub fn new(kb: &Kb, question: &Axiom) -> SubsetTest {
        let mut kb = kb.clone();
        let goal = Goal::new(&mut kb, question);
        SubsetTest {
            kb: Arc::new(kb),
            question: question.clone(),
            goal,
        }
    }

    /// Those of `axioms` that may be in a justification. All are kept where that cannot be told.
    pub fn relevant(
        &self,
        axioms: &[AxiomId],
        progress: &Progress,
    ) -> Result<Vec<AxiomId>, Stopped> {
        let goals = std::slice::from_ref(&self.goal);
        let (mut saturation, checks) = prepare(
            &self.kb,
            axioms,
            goals,
            (Effort::Exhaust, Recording::Nothing),
            progress,
        )?;
        let mut relevant = Vec::new();
        for Check { assumed, wanted } in checks.concat() {
            let trace = |all: &mut Saturation, root| relevant_axioms(all, root, wanted, progress);
            match saturation.supposing(&assumed, wanted, progress, trace)?? {
                Some(own) => relevant.extend(own),
                None => return Ok(axioms.to_vec()),
            }
        }
        relevant.sort_unstable();
        relevant.dedup();
        Ok(relevant)
    }

    /// The axioms of one derivation from `axioms`, sorted; None if the question does not follow.
    pub fn support(
        &self,
        axioms: &[AxiomId],
        progress: &Progress,
    ) -> Result<Option<Vec<AxiomId>>, Stopped> {
        let derivation = self.derive(axioms, Derivation::of_axioms(), progress)?;
        Ok(derivation.map(|derivation| derivation.axioms()))
    }

    /// One derivation from `axioms`, in the user's terms.
    pub fn proof(
        &self,
        axioms: &[AxiomId],
        progress: &Progress,
    ) -> Result<Option<InferenceGraph>, Stopped> {
        let derivation = self.derive(
            axioms,
            Derivation::worded(&self.kb, &self.question),
            progress,
        )?;
        Ok(derivation.and_then(Derivation::into_graph))
    }

    fn derive(
        &self,
        axioms: &[AxiomId],
        mut derivation: Derivation,
        progress: &Progress,
    ) -> Result<Option<Derivation>, Stopped> {
        let goals = std::slice::from_ref(&self.goal);
        let (mut saturation, checks) = prepare(
            &self.kb,
            axioms,
            goals,
            (Effort::Decide, Recording::First),
            progress,
        )?;
        for Check { assumed, wanted } in checks.concat() {
            let passes = saturation.supposing(&assumed, wanted, progress, |all, root| {
                let passes = all.entails(root, wanted);
                if passes {
                    derivation.add(all, &[(root, wanted)]);
                }
                passes
            })?;
            if !passes {
                return Ok(None);
            }
        }
        Ok(Some(derivation))
    }
}
