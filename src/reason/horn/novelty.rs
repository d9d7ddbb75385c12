//! Which new axioms each of many goals owes to, at about the cost of deriving them all once.
//!
//! One saturation gives each goal a derivation. That may use more new axioms than it needs, so the
//! goals that use the same ones are tried together without each of those.

use std::collections::BTreeMap;

use super::entailment::{prepare, verdicts};
use super::goal::Goal;
use super::questions::Posed;
use super::saturation::{Effort, Recording};
use super::trace::Derivation;
use crate::kb::{AxiomId, Id, Kb};
use crate::progress::{Progress, Stopped};
use crate::reason::FactId;

/// A goal that has been derived.
struct Derived {
    /// Among the goals.
    position: usize,
    fact: FactId,
}

/// See [`Calculus::new_axioms_behind`](crate::reason::Calculus::new_axioms_behind).
pub fn new_axioms_behind(
    posed: &Posed,
    new: &[AxiomId],
    progress: &Progress,
) -> Result<Vec<Option<Vec<AxiomId>>>, Stopped> {
    let mut derivation = Derivation::of_axioms();
    let derived = derive(posed, &mut derivation, progress)?;

    let new_by_fact = derivation.axioms_among(new);
    let mut groups: BTreeMap<&[AxiomId], Vec<Derived>> = BTreeMap::new();
    for goal in derived {
        let used = &new_by_fact[goal.fact.index()];
        groups.entry(used).or_default().push(goal);
    }

    let mut causes = vec![None; posed.goals.len()];
    for (used, group) in groups {
        let mut can_spare = vec![false; group.len()];
        // No goal follows without any new axiom.
        if used.len() > 1 {
            let axioms = derivation.axioms_behind(group.iter().map(|goal| goal.fact).collect());
            let goals = group.iter().map(|goal| posed.goals[goal.position].clone());
            can_spare =
                follow_without_one(&posed.kb, &axioms, used, &Vec::from_iter(goals), progress)?;
        }
        for (goal, can_spare) in group.iter().zip(can_spare) {
            if !can_spare {
                causes[goal.position] = Some(used.to_vec());
            }
        }
    }
    Ok(causes)
}

/// The goals that come down to one check, which passes without supposing anything.
fn derive(
    posed: &Posed,
    derivation: &mut Derivation,
    progress: &Progress,
) -> Result<Vec<Derived>, Stopped> {
    let manner = (Effort::Decide, Recording::First);
    let (mut saturation, checks) =
        prepare(&posed.kb, &posed.axioms, &posed.goals, manner, progress)?;
    let mut asked = Vec::new();
    for (position, own) in checks.iter().enumerate() {
        if let [check] = &own[..] {
            asked.push((position, (saturation.ask(&check.assumed), check.wanted)));
        }
    }
    saturation.run(progress)?;

    asked.retain(|&(_, (root, wanted))| saturation.entails(root, wanted));
    let (positions, passed): (Vec<_>, Vec<_>) = asked.into_iter().unzip();
    let facts = derivation.add(&saturation, &passed);
    let derived = positions.into_iter().zip(facts);
    Ok(derived
        .map(|(position, fact)| Derived { position, fact })
        .collect())
}

/// For each goal, whether it follows from `axioms` without some one of `suspects`.
fn follow_without_one(
    kb: &Kb,
    axioms: &[AxiomId],
    suspects: &[AxiomId],
    goals: &[Goal],
    progress: &Progress,
) -> Result<Vec<bool>, Stopped> {
    let mut follow = vec![false; goals.len()];
    for suspect in suspects {
        let mut others = axioms.to_vec();
        others.retain(|axiom| axiom != suspect);
        for (follows, verdict) in follow
            .iter_mut()
            .zip(verdicts(kb, &others, goals, progress)?)
        {
            *follows |= verdict;
        }
    }
    Ok(follow)
}
