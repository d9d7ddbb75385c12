//! Finds the class axioms that follow from the others, in two saturations rather than one for each.
//!
//! 1. With all axioms saturated, the context of each left side is run again without its axiom. If
//!    the right side does not come back, the axiom is needed.
//! 2. The rest are taken out together, and all is saturated again. Those that still follow can all
//!    go. One that does not may have leant on another that was taken out, and is left undecided.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::gaps;
use super::index::{Atom, Builder, Context, Index, Mode};
use super::saturation::{Saturation, Scratch};
use super::support::SupportFinder;
use crate::kb::{Axiom, AxiomId, ExprId, Kb};
use crate::progress::{Progress, Stopped};
use crate::reason::{Pruning, RedundantAxiom, Theory};

/// Each thread takes so many axioms at a time. Neighbours in a file share much of their derivations.
const BATCH: usize = 2048;

/// A class axiom, with the subsumptions that together say as much.
struct Claim {
    axiom: AxiomId,
    subsumptions: SmallVec<[(Context, Atom); 2]>,
}

pub fn prune(
    theory: &Theory,
    candidates: &[AxiomId],
    progress: &Progress,
) -> Result<Pruning, Stopped> {
    let kb = theory.kb();
    let (testable, unscreened): (Vec<AxiomId>, Vec<AxiomId>) = candidates
        .iter()
        .partition(|&&axiom| !inclusions(kb, &kb[axiom]).is_empty());
    let mut axioms = theory.timeless(theory.axioms());
    let likely = derivable_locally(kb, &axioms, &testable, progress)?;

    let taken_out: FxHashSet<AxiomId> = likely.iter().copied().collect();
    axioms.retain(|axiom| !taken_out.contains(axiom));
    let (index, claims) = compile(kb, &axioms, &likely, Mode::Thorough);
    progress.begin("Reasoning without them", index.contexts().len());
    let saturation = Saturation::new(&index, progress)?;

    let confirm = |batch: &[Claim]| {
        progress.check()?;
        let mut finder = SupportFinder::new(&index, &saturation);
        let supports = batch
            .iter()
            .map(|claim| finder.support(&claim.subsumptions));
        Ok(supports.collect::<Vec<_>>())
    };
    let supports: Vec<_> = claims
        .par_chunks(BATCH)
        .map(confirm)
        .collect::<Result<_, _>>()?;

    let mut pruning = Pruning {
        unscreened,
        ..Pruning::default()
    };
    for (axiom, support) in likely.into_iter().zip(supports.into_iter().flatten()) {
        match support {
            Some(because) => pruning.redundant.push(RedundantAxiom { axiom, because }),
            None => pruning.undecided.push(axiom),
        }
    }
    Ok(pruning)
}

/// Those of `candidates` that their own context derives without them. Its successors may use them.
fn derivable_locally(
    kb: &Kb,
    axioms: &[AxiomId],
    candidates: &[AxiomId],
    progress: &Progress,
) -> Result<Vec<AxiomId>, Stopped> {
    let (index, claims) = compile(kb, axioms, candidates, Mode::Screen);
    let is_read = |&context: &Context| index.has_loops || index.root(context).is_filler;
    let read = || index.contexts().filter(is_read);
    progress.begin("Looking for redundant axioms", read().count());
    let saturation = Saturation::of(&index, read(), None, progress)?;

    let screen = |batch: &[Claim]| {
        progress.check()?;
        let mut scratch = Scratch::default();
        let mut derivable = Vec::new();
        for claim in batch {
            let mut subsumptions = claim.subsumptions.iter();
            if subsumptions.all(|&(context, atom)| {
                saturation.holds_without(&index, context, atom, claim.axiom, &mut scratch)
            }) {
                derivable.push(claim.axiom);
            }
        }
        Ok(derivable)
    };
    let batches: Vec<Vec<AxiomId>> = claims
        .par_chunks(BATCH)
        .map(screen)
        .collect::<Result<_, _>>()?;
    Ok(batches.concat())
}

fn compile(kb: &Kb, axioms: &[AxiomId], claimed: &[AxiomId], mode: Mode) -> (Index, Vec<Claim>) {
    let mut builder = Builder::new(kb, axioms, mode);
    let mut claims = Vec::with_capacity(claimed.len());
    for &axiom in claimed {
        let subsumptions = inclusions(kb, &kb[axiom])
            .into_iter()
            .map(|(sub, sup)| (builder.context(sub), builder.negative(sup)))
            .collect();
        claims.push(Claim {
            axiom,
            subsumptions,
        });
    }
    (builder.finish(), claims)
}

/// What `axiom` says, as pairs of a subclass and a superclass. None unless contexts alone decide it.
fn inclusions(kb: &Kb, axiom: &Axiom) -> SmallVec<[(ExprId, ExprId); 2]> {
    let mut classes = axiom.classes().into_iter();
    if gaps::in_question(kb, axiom).is_some()
        || classes.any(|class| kb.has_nominal(class) || kb.is_temporal(class))
    {
        return SmallVec::new();
    }
    match axiom {
        &Axiom::SubClass(sub, sup) => smallvec![(sub, sup)],
        Axiom::Equivalent(sides) => {
            let next = sides.iter().cycle().skip(1);
            sides.iter().copied().zip(next.copied()).collect()
        }
        _ => SmallVec::new(),
    }
}
