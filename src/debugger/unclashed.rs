//! The hierarchy as it would be without the contradictions.
//!
//! An unsatisfiable class is under every class, so no edit seems to take anything from it. To tell
//! what an edit costs, it is given the superclasses that it has when nothing can clash.

use std::sync::Arc;

use super::{Debugger, Edit, Question, Taxonomy, cached};
use crate::kb::{Axiom, Characteristic, Expr, ExprId, Kb};
use crate::progress::{Progress, Stopped};

impl Debugger {
    /// [`Debugger::classes`], with each unsatisfiable class placed as if nothing could clash.
    pub fn unclashed_classes(&self, progress: &Progress) -> Result<&Taxonomy, Stopped> {
        let classes = self.classes(progress)?;
        let unsatisfiable = classes.unsatisfiable();
        if unsatisfiable.is_empty() {
            return Ok(classes);
        }

        cached(&self.caches.unclashed, || {
            let state = self.without_clashes();
            let mut placements = Vec::new();
            if state.consistency(progress)?.holds() {
                placements = state.calculus.classify_some(unsatisfiable, progress)?;
            }
            placements.retain(|placed| classes.is_unsatisfiable(placed.name));
            // Beyond EL, two satisfiable classes may be equivalent only by what is now off.
            for parent in placements.iter_mut().flat_map(|placed| &mut placed.parents) {
                if !classes.is_unsatisfiable(*parent) {
                    *parent = classes.representative(*parent);
                }
            }
            Ok(classes.with(&placements))
        })
    }

    /// With every axiom off that can clash, and what is harmless in those stated again.
    fn without_clashes(&self) -> Debugger {
        let mut clashing = self.axioms();
        clashing.retain(|&axiom| can_clash(self.kb(), &self.kb()[axiom]));

        let mut kb = Kb::clone(self.kb());
        let mut remains = Vec::new();
        for &axiom in &clashing {
            remains.extend(harmless_inclusions(&mut kb, &self.kb()[axiom]));
        }
        let kb = Arc::new(kb);
        let trials = remains.into_iter().map(|axiom| Question {
            kb: kb.clone(),
            axiom,
        });

        let (mut state, _) = self.unclassified(&Edit::Remove(clashing));
        if trials.len() > 0 {
            (state, _) = state.unclassified(&Edit::Add(trials.collect()));
        }
        state
    }
}

fn can_clash(kb: &Kb, axiom: &Axiom) -> bool {
    let mut classes = axiom.classes().into_iter();
    is_negative_axiom(axiom) || classes.any(|class| has_negative_part(kb, class))
}

/// From `A SubClassOf B and not C`, `A SubClassOf B`; and likewise from an equivalence.
fn harmless_inclusions(kb: &mut Kb, axiom: &Axiom) -> Vec<Axiom> {
    let inclusions = match *axiom {
        Axiom::SubClass(sub, sup) => vec![(sub, sup)],
        Axiom::Equivalent(ref sides) if let [one, other] = sides[..] => {
            vec![(one, other), (other, one)]
        }
        Axiom::DisjointUnion(whole, union) => vec![(union, whole)],
        _ => Vec::new(),
    };

    let mut harmless = Vec::new();
    for (sub, sup) in inclusions {
        let mut conjuncts = kb.conjuncts(sup);
        conjuncts.retain(|&conjunct| !has_negative_part(kb, conjunct));
        if !conjuncts.is_empty() && !has_negative_part(kb, sub) {
            harmless.push(Axiom::SubClass(sub, kb.conjunction(conjuncts)));
        }
    }
    harmless
}

fn has_negative_part(kb: &Kb, class: ExprId) -> bool {
    let mut found = class == ExprId::BOTTOM;
    kb.walk(class, &mut |part| found |= is_negative_expr(&kb[part]));
    found
}

/// Whether `axiom` rules something out by its own form, whatever is inside it.
pub(super) fn is_negative_axiom(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::Disjoint(_)
        | Axiom::DisjointUnion(..)
        | Axiom::DisjointProperties(_)
        | Axiom::DisjointDataProperties(_)
        | Axiom::Characteristic(Characteristic::Asymmetric | Characteristic::Irreflexive, _)
        | Axiom::NegativeFact { .. }
        | Axiom::DataRange(..)
        | Axiom::FunctionalData(_) => true,
        _ => axiom.classes().contains(&ExprId::BOTTOM),
    }
}

/// Whether the outermost constructor of `expr` may rule something out.
pub(super) fn is_negative_expr(expr: &Expr) -> bool {
    match expr {
        Expr::Not(_)
        | Expr::Count(..)
        | Expr::DataSome(..)
        | Expr::DataOnly(..)
        | Expr::DataCount(..) => true,
        _ => expr.parts().contains(&ExprId::BOTTOM),
    }
}
