//! The back end that evaluates a [`Plan`] in memory, directly on the canonical model.
//!
//! The trees of anonymous elements are unfolded only as far as a pattern looks. A pattern is
//! matched once for all times: each match carries the set of times at which it holds, and the
//! temporal operators work on those sets. From the outside in:
//!
//! | File | Job |
//! |---|---|
//! | [`tuples`], [`pruning`] | Go through the individuals that the head variables may stand for |
//! | [`formulas`] | When a formula holds of one tuple |
//! | [`joins`], [`matcher`] | Order the existential variables of a pattern, and bind them in turn |
//! | [`unfolding`] | The elements that a variable may be bound to |
//! | [`atoms`], [`values`] | When an atom holds of bound variables |
//! | [`account`], [`witness`] | The reasons for one verdict |
//! | [`attrition`] | How many tuples each conjunct leaves |
//! | [`definedness`], [`doubts`] | Whether the model is defined where the plan looks, and has what its atoms expect |

mod account;
mod atoms;
mod attrition;
mod definedness;
mod doubts;
mod formulas;
mod joins;
mod matcher;
mod pruning;
mod tuples;
mod unfolding;
mod values;
mod witness;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use self::joins::Join;
pub use self::values::{ValueSort, when_compares};
use super::Plan;
use crate::kb::Id;
use crate::kb::query::{FormulaId, Query};
use crate::reason::canonical::{AnonymousPart, ElementKind, NamedPart};

/// A plan with the order in which the variables of each pattern are bound.
#[derive(Debug)]
pub struct PhysicalPlan {
    logical: Arc<Plan>,
    /// By formula.
    joins: Vec<Join>,
    /// For each of [`Plan::saved`].
    saved: Vec<Arc<PhysicalPlan>>,
}

impl PhysicalPlan {
    pub fn new(logical: impl Into<Arc<Plan>>) -> PhysicalPlan {
        let logical: Arc<Plan> = logical.into();
        let joins = (0..logical.query.formulas.len())
            .map(|index| Join::new(&logical.query, logical.conditions(FormulaId::new(index))))
            .collect();
        let saved = logical.saved.iter().cloned();
        PhysicalPlan {
            saved: saved
                .map(|plan| Arc::new(PhysicalPlan::new(plan)))
                .collect(),
            logical,
            joins,
        }
    }
}

/// One plan on one canonical model, which must have been built for the plan's signature.
#[derive(Debug)]
pub struct Evaluator {
    plan: Arc<PhysicalPlan>,
    anonymous: Arc<AnonymousPart>,
    named: Arc<NamedPart>,
    /// For each of [`Plan::saved`], on the same model.
    saved: Vec<Evaluator>,
    inhabited_kinds: OnceLock<Vec<ElementKind>>,
}

impl Evaluator {
    pub fn new(
        plan: Arc<PhysicalPlan>,
        anonymous: Arc<AnonymousPart>,
        named: impl Into<Arc<NamedPart>>,
    ) -> Evaluator {
        let named: Arc<NamedPart> = named.into();
        let on_this_model = |plan| Evaluator::new(plan, anonymous.clone(), named.clone());
        Evaluator {
            saved: plan.saved.iter().cloned().map(on_this_model).collect(),
            plan,
            anonymous,
            named,
            inhabited_kinds: OnceLock::new(),
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan.logical
    }

    pub fn model(&self) -> (&AnonymousPart, &NamedPart) {
        (&self.anonymous, &self.named)
    }

    fn query(&self) -> &Query {
        &self.plan.logical.query
    }

    /// The kinds of which the model has an anonymous element at some time.
    fn inhabited_kinds(&self) -> &[ElementKind] {
        self.inhabited_kinds
            .get_or_init(|| inhabited_kinds(&self.anonymous, &self.named))
    }
}

/// Breadth first, from the individuals down.
fn inhabited_kinds(anonymous: &AnonymousPart, named: &NamedPart) -> Vec<ElementKind> {
    let mut seen = FxHashSet::default();
    let mut kinds: Vec<ElementKind> = named
        .individuals()
        .flat_map(|individual| anonymous.minimal_successors(individual))
        .map(|successor| successor.kind)
        .filter(|&kind| seen.insert(kind))
        .collect();
    // No model is empty.
    if named.names().is_empty() {
        kinds.push(anonymous.most_general());
        seen.insert(anonymous.most_general());
    }

    let mut next = 0;
    while let Some(&parent) = kinds.get(next) {
        next += 1;
        for successor in anonymous.successors(parent) {
            if anonymous.is_minimal(parent, successor) && seen.insert(successor.kind) {
                kinds.push(successor.kind);
            }
        }
    }
    kinds.retain(|&kind| anonymous.individual(kind).is_none());
    kinds
}
