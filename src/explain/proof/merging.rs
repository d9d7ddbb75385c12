//! Takes into a step the premises that would say little as steps of their own.
//!
//! | Premises | Become |
//! |---|---|
//! | `A ⊑ B ⊓ C`, only gathered from `A ⊑ B` and `A ⊑ C` | those two |
//! | `s ⊑ t`, on the way to `r ⊑ t` | its axioms, so that a run of sub-properties is one step |
//! | `C(a)` at 4 and `C(a)` at 7, derived alike | `C(a)` at 4 and 7 |
//!
//! The steps that were taken in stay where they are, for any other step that uses them.

use super::{ProofStep, extend_distinct};
use crate::kb::{Axiom, Expr, Kb};

/// Two derivations are compared down to so many steps, to see if they differ only in their times.
const DEEPEST_COMPARISON: usize = 4;

/// Each step of a run of sub-properties holds the axioms of the rest, so a run has to end somewhere.
const LONGEST_RUN: usize = 50;

/// Adds `step`, whose premises are among `steps`, and gives its position.
pub fn add(steps: &mut Vec<ProofStep>, mut step: ProofStep, kb: &mut Kb) -> usize {
    join_times(steps, &mut step, kb);
    if let [only] = step.premises[..]
        && is_slight(kb, &steps[only], &step)
    {
        step.premises.clone_from(&steps[only].premises);
        extend_distinct(&mut step.axioms, &steps[only].axioms);
    }
    steps.push(step);
    steps.len() - 1
}

/// Whether `step` says enough without its only premise.
fn is_slight(kb: &Kb, premise: &ProofStep, step: &ProofStep) -> bool {
    let only_gathers = |class| premise.axioms.is_empty() && matches!(kb[class], Expr::And(_));

    match (&premise.conclusion, &step.conclusion) {
        (given, own) if given == own => true,
        (&Axiom::SubClass(sub, class), &Axiom::SubClass(own_sub, _)) => {
            sub == own_sub && only_gathers(class)
        }
        (&Axiom::Fact { class, .. }, Axiom::Fact { .. }) => only_gathers(class),
        (Axiom::SubProperty(_, sup), Axiom::SubProperty(_, own_sup)) => {
            sup == own_sup && premise.axioms.len() < LONGEST_RUN
        }
        _ => false,
    }
}

/// Replaces the premises of `step` that differ only in their times by one with all those times.
fn join_times(steps: &mut Vec<ProofStep>, step: &mut ProofStep, kb: &mut Kb) {
    let mut kept: Vec<usize> = Vec::new();
    'premises: for &premise in &step.premises {
        for earlier in &mut kept {
            if let Some(both) = join(steps, [*earlier, premise], DEEPEST_COMPARISON, kb) {
                *earlier = both;
                continue 'premises;
            }
        }
        kept.push(premise);
    }
    step.premises = kept;
}

/// The position of one step for two that conclude the same in the same way, but at different times.
/// It is added, and so are those for the premises in which the two differ.
fn join(steps: &mut Vec<ProofStep>, pair: [usize; 2], depth: usize, kb: &mut Kb) -> Option<usize> {
    let [one, other] = pair;
    if one == other {
        return Some(one);
    }
    let Axiom::Fact {
        individual,
        class,
        when,
    } = steps[one].conclusion
    else {
        return None;
    };
    let Axiom::Fact {
        when: other_when, ..
    } = steps[other].conclusion
    else {
        return None;
    };
    let is_alike = steps[one].claim() == steps[other].claim()
        && steps[one].axioms == steps[other].axioms
        && steps[one].premises.len() == steps[other].premises.len();
    if !is_alike {
        return None;
    }

    let mut premises = Vec::new();
    for position in 0..steps[one].premises.len() {
        let pair = pair.map(|step| steps[step].premises[position]);
        let joined = join(steps, pair, depth.checked_sub(1)?, kb)?;
        extend_distinct(&mut premises, &[joined]);
    }

    let times = kb[when].union(&kb[other_when]);
    steps.push(ProofStep {
        conclusion: Axiom::Fact {
            individual,
            class,
            when: kb.when(times),
        },
        premises,
        axioms: steps[one].axioms.clone(),
    });
    Some(steps.len() - 1)
}
