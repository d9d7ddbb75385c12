//! Horn clauses over axioms and facts: an inference graph, stripped to what a search needs.

use smallvec::SmallVec;

use crate::kb::{Id, id_type};
use crate::lists::Lists;

id_type! {
    /// A propositional variable, true if an axiom is present or a fact is derived.
    ///
    /// The axioms come first, then the goal, then the other facts. So comparing a variable with the
    /// goal tells its kind, and a sorted body has its axioms in front.
    ///
    /// ```text
    /// 0  1  2  3     4  5
    /// α  β  γ  goal  p  q
    /// ```
    Var
}

id_type! {
    /// The position of a clause among [`HornClauses`].
    ClauseId
}

/// Clauses `head ← body`, one for each inference:
///
/// ```text
/// p    q
/// ────── α      becomes      r ← α, p, q
///   r
/// ```
///
/// No axiom is a head. Each body is sorted and has no repeats.
#[derive(Clone, Debug)]
pub struct HornClauses {
    axiom_count: usize,
    var_count: usize,
    heads: Vec<Var>,
    bodies: Lists<ClauseId, Var>,
}

impl HornClauses {
    /// No clauses yet, and variables for the axioms and the goal.
    pub fn new(axiom_count: usize) -> HornClauses {
        HornClauses {
            axiom_count,
            var_count: axiom_count + 1,
            heads: Vec::new(),
            bodies: Lists::default(),
        }
    }

    /// No clauses yet, and the same variables as here.
    pub fn with_same_vars(&self) -> HornClauses {
        HornClauses {
            var_count: self.var_count,
            ..HornClauses::new(self.axiom_count)
        }
    }

    pub fn add_fact(&mut self) -> Var {
        let fact = Var::new(self.var_count);
        self.var_count += 1;
        fact
    }

    pub fn add(&mut self, head: Var, body: impl IntoIterator<Item = Var>) {
        let mut body: SmallVec<[Var; 8]> = body.into_iter().collect();
        body.sort_unstable();
        body.dedup();
        self.heads.push(head);
        self.bodies.push(body);
    }

    pub fn axiom_count(&self) -> usize {
        self.axiom_count
    }

    pub fn var_count(&self) -> usize {
        self.var_count
    }

    pub fn clause_count(&self) -> usize {
        self.heads.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.heads[..]) + self.bodies.bytes()
    }

    pub fn goal(&self) -> Var {
        Var::new(self.axiom_count)
    }

    /// The goal and the other facts.
    pub fn facts(&self) -> impl Iterator<Item = Var> {
        (self.axiom_count..self.var_count).map(Var::new)
    }

    pub fn ids(&self) -> impl Iterator<Item = ClauseId> {
        self.bodies.keys()
    }

    #[inline]
    pub fn head(&self, clause: ClauseId) -> Var {
        self.heads[clause.index()]
    }

    #[inline]
    pub fn body(&self, clause: ClauseId) -> &[Var] {
        &self.bodies[clause]
    }

    /// For each variable, the clauses that have it as their head.
    pub fn by_head(&self) -> Lists<Var, ClauseId> {
        let pairs: Vec<_> = self.ids().map(|id| (self.head(id), id)).collect();
        Lists::from_pairs(self.var_count, &pairs)
    }

    /// For each variable, the clauses that have it in their body.
    pub fn by_premise(&self) -> Lists<Var, ClauseId> {
        let mut pairs = Vec::new();
        for id in self.ids() {
            pairs.extend(self.body(id).iter().map(|&premise| (premise, id)));
        }
        Lists::from_pairs(self.var_count, &pairs)
    }
}
