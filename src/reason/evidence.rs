//! Why a goal follows, in a form that no longer shows which calculus found that out.

use smallvec::SmallVec;

use crate::kb::{Axiom, AxiomId, ExprId, Kb, id_type};
use crate::lists::Lists;
use crate::progress::{Progress, Stopped};

id_type! {
    /// Something that a calculus has derived. Only its [`Wording`] knows what.
    FactId
}

impl FactId {
    pub const GOAL: FactId = FactId(0);
}

/// The conclusion follows from the premises and, if there is one, the written axiom.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Inference {
    pub conclusion: FactId,
    pub premises: SmallVec<[FactId; 4]>,
    pub axiom: Option<AxiomId>,
}

/// Puts the facts of a calculus in the user's terms.
pub trait Wording: Send + Sync {
    /// None for a fact that is trivial or has no such form.
    fn statement(&self, fact: FactId, kb: &mut Kb) -> Option<Axiom>;

    /// The class expression that the fact derives of something.
    fn class(&self, fact: FactId) -> Option<ExprId>;
}

/// All inferences that can lead to one goal: what Kazakov and Skočovský enumerate justifications from.
///
/// The goal follows from a set of axioms exactly when it can be derived here with them.
///
/// ```text
/// goal   ← A ⊑ C                    with [1] A SubClassOf B
/// A ⊑ C  ← A ⊑ B, axiom 2                [2] B SubClassOf C
/// A ⊑ C  ← axiom 3                       [3] A SubClassOf C
/// A ⊑ B  ← axiom 1                  so the justifications are {1, 2} and {3}
/// ```
pub struct InferenceGraph {
    pub fact_count: usize,
    pub inferences: Vec<Inference>,
    pub wording: Box<dyn Wording>,
}

/// All inferences that can lead to any of several goals of a consistent theory.
pub struct SharedInferences {
    pub fact_count: usize,
    pub inferences: Vec<Inference>,
    pub goals: Vec<FactId>,
}

/// A way to test subsets of the axioms, for a goal that no one graph of inferences serves.
pub trait BlackBox: Send + Sync {
    /// Sorted. No other axiom is in a justification.
    fn axioms(&self) -> &[AxiomId];

    /// Some of `present` from which the goal follows, the fewer the better; None if it does not
    /// follow. Both are sorted.
    fn support(
        &self,
        present: &[AxiomId],
        progress: &Progress,
    ) -> Result<Option<Vec<AxiomId>>, Stopped>;

    /// Inferences that lead from `justification` to the goal, if there are any to show.
    fn proof(&self, _justification: &[AxiomId]) -> Option<InferenceGraph> {
        None
    }
}

/// What a calculus gives the search for justifications.
pub enum Evidence {
    Inferences(InferenceGraph),
    BlackBox(Box<dyn BlackBox>),
}

impl Evidence {
    /// The axioms that may be in a justification, in the order first cited and with repeats.
    pub fn axioms(&self) -> Vec<AxiomId> {
        match self {
            Evidence::Inferences(graph) => graph
                .inferences
                .iter()
                .filter_map(|inference| inference.axiom)
                .collect(),
            Evidence::BlackBox(black_box) => black_box.axioms().to_vec(),
        }
    }
}

impl Inference {
    /// For each fact, the positions of the `inferences` that have it as a premise.
    pub fn by_premise(inferences: &[Inference], fact_count: usize) -> Lists<FactId, u32> {
        let mut pairs = Vec::new();
        for (inference, position) in inferences.iter().zip(0..) {
            pairs.extend(inference.premises.iter().map(|&fact| (fact, position)));
        }
        Lists::from_pairs(fact_count, &pairs)
    }
}
