//! The first-order rewriting: a query over the named individuals alone that has the same answers.
//!
//! It follows section 3.4 of Forkel's thesis. A step of Definition 3.11 takes a leaf variable to be
//! anonymous, and puts in its place what its parent must be for that. A pattern holds where some
//! [`FilteredQuery`] that the steps lead to does. Example 3.12 has three:
//!
//! ```text
//! { diagnosedWith(?x, ?y), Cancer(?y), findingSite(?y, ?z), BreastStructure(?z), not SkinStructure(?z) }
//! { diagnosedWith(?x, ?y), Cancer(?y), @1(?y) }
//! { @2(?x) }
//!
//! @1   findingSite some BreastStructure, unless findingSite some SkinOfBreastStructure
//! @2   diagnosedWith some BreastCancer
//! ```
//!
//! Time changes nothing in this: each pattern is rewritten, and the operators stay (Lemma 5.8).
//!
//! It differs from the thesis in three ways:
//!
//! - Axioms need not be in normal form. So an [`Existential`] stands for the classes M below it,
//!   and fillers are compared whole, with their ranges, as the canonical model does.
//! - The choices of (S2) are the cases of one [`Leaf`] and not a query each. So the number of
//!   queries follows the pattern alone, and the terminology only makes lists longer.
//! - An anonymous element may be related to itself, or to an individual.
//!
//! The result is plain data over the ids of the knowledge base. It is right for any facts that
//! have an individual, call only for existentials that the [`AnonymousPart`] has, and leave the
//! minimal model defined for [`Plan::exposed`].

mod cases;
mod steps;

use std::ops::Index;
use std::sync::Arc;

use self::cases::Leaves;
use super::Plan;
use crate::kb::query::{Argument, Condition, Formula, FormulaId, Query, Variable};
use crate::kb::{ExprId, Id, RoleId, id_type};
use crate::progress::{Progress, Stopped};
use crate::reason::canonical::{AnonymousPart, Successor};

/// Each variable of a pattern may be named or anonymous, which can double the number of queries.
pub const MAX_REWRITINGS: usize = 1024;

id_type! {
    /// A position in [`Rewriting::leaves`].
    LeafId
}

/// For each pattern of a query, the queries whose union it is. All their variables range over
/// named individuals.
#[derive(Debug)]
pub struct Rewriting {
    pub query: Arc<Query>,
    /// Each comes after those that are below it.
    pub leaves: Vec<Leaf>,
    /// For each of [`Query::saved`].
    pub saved: Vec<Rewriting>,
    /// One list for each formula.
    unions: Vec<Vec<FilteredQuery>>,
}

/// A conjunction that is left of a pattern once some of its variables are taken to be anonymous.
#[derive(Clone, Debug)]
pub struct FilteredQuery {
    /// The guard of a negated one may have become a demand.
    pub conditions: Vec<Condition>,
    /// Head variables or individuals that must be one individual. The second of a pair occurs
    /// nowhere else.
    pub equalities: Vec<[Argument; 2]>,
    pub demands: Vec<Demand>,
    /// None for the pattern itself.
    pub step: Option<RewritingStep>,
}

/// The last step on the way to a [`FilteredQuery`].
#[derive(Clone, Copy, Debug)]
pub struct RewritingStep {
    /// The position in the same union of the query that it was made on.
    pub from: usize,
    pub leaf: LeafId,
}

/// It holds at the times at which one of the cases of `leaf` holds of `parent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Demand {
    pub parent: Argument,
    pub leaf: LeafId,
}

/// A variable that is taken to be anonymous, and the ways in which an individual comes to have
/// such a successor.
#[derive(Debug)]
pub struct Leaf {
    pub shape: LeafShape,
    /// Never empty. The more general come first.
    pub cases: Vec<Case>,
    pub filter: Filter,
}

/// What a pattern asks of an anonymous element: Pos and Neg of (S1), and the filters of earlier steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LeafShape {
    pub variable: Variable,
    /// What the conditions call its parent. With none, it may be at any depth below an individual.
    pub parent: Option<Argument>,
    pub conditions: Vec<Condition>,
    /// Its own demands, sorted.
    pub below: Vec<LeafId>,
}

/// It holds of an individual that has `existential`, has none of `unless`, and passes the
/// [`Filter`] of the leaf, all at one time.
///
/// To *have* an existential may be read in either of two ways: it is entailed, or it is called
/// for, as a conjunct of a fact or of the right side of an axiom that applies.
#[derive(Debug)]
pub struct Case {
    /// Its successor will do: (S2).
    pub existential: Existential,
    /// These are more specific, so they take its place, but their successors will not do: (S3).
    pub unless: Vec<Existential>,
}

/// `property some filler`
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Existential {
    pub property: RoleId,
    pub filler: ExprId,
}

/// What is asked of the *named* successors that satisfy the existential of a case, since they leave
/// no need for an anonymous one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    /// Nothing: there is no negation, so whatever satisfies the existential will do.
    Needless,
    /// If there are any, one must have the [shape](LeafShape) of the leaf: (S7). Such a match is
    /// found by another query of the union too, so this may also be read as [`Filter::Unnamed`].
    Typical,
    /// There must be none.
    Unnamed,
}

/// Why there is no [`Rewriting`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unrewritable {
    Stopped,
    /// A pattern has more than [`MAX_REWRITINGS`].
    TooLarge,
    /// This property leads from an anonymous element to an individual, and a pattern follows it
    /// backwards or has a negated property.
    LeadsToIndividual(RoleId),
}

impl From<Stopped> for Unrewritable {
    fn from(_: Stopped) -> Unrewritable {
        Unrewritable::Stopped
    }
}

impl Existential {
    /// None for the opening part of a chain.
    pub fn of(anonymous: &AnonymousPart, successor: Successor) -> Option<Existential> {
        Some(Existential {
            property: anonymous.property(successor.label)?,
            filler: anonymous.filler(successor.kind),
        })
    }
}

impl Rewriting {
    /// `anonymous` must have been built for the signature of `plan`.
    pub fn new(
        plan: &Plan,
        anonymous: &AnonymousPart,
        progress: &Progress,
    ) -> Result<Rewriting, Unrewritable> {
        progress.begin("Rewriting", 0);
        let mut leaves = Leaves::new(anonymous);
        let mut unions = Vec::new();
        for (index, formula) in plan.query.formulas.iter().enumerate() {
            let pattern = plan.conditions(FormulaId::new(index));
            unions.push(match formula {
                Formula::Pattern(_) => steps::union(&plan.query, pattern, &mut leaves, progress)?,
                _ => Vec::new(),
            });
        }

        let rewrite = |saved: &Arc<Plan>| Rewriting::new(saved, anonymous, progress);
        Ok(Rewriting {
            query: plan.query.clone(),
            leaves: leaves.finish(),
            saved: plan.saved.iter().map(rewrite).collect::<Result<_, _>>()?,
            unions,
        })
    }

    /// The queries for `formula`, from the pattern itself on. Empty unless it is a pattern.
    pub fn of(&self, formula: FormulaId) -> &[FilteredQuery] {
        &self.unions[formula.index()]
    }
}

impl Index<LeafId> for Rewriting {
    type Output = Leaf;

    fn index(&self, id: LeafId) -> &Leaf {
        &self.leaves[id.index()]
    }
}
