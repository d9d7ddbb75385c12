//! A query as a list of conjuncts, and the plans for its beginnings.

use std::sync::Arc;

use super::Plan;
use crate::kb::query::{Condition, Formula, FormulaId, Query};

/// One of the things that a query asks for together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conjunct {
    Formula(FormulaId),
    /// Of a query that is one pattern.
    Atom(Condition),
}

impl Plan {
    /// Each conjunct, with the plan for it and those before it. They need no other signature.
    pub fn beginnings(&self) -> Vec<(Conjunct, Plan)> {
        let whole = self.query.unwrapped(self.query.root());
        let mut beginnings = Vec::new();
        if let Formula::Pattern(_) = self.query[whole] {
            let atoms = self.query.in_growing_order(self.conditions(whole));
            for (position, &atom) in atoms.iter().enumerate() {
                let pattern = atoms[..=position].to_vec();
                let plan = self.with_root(Formula::Pattern(pattern.clone()), pattern);
                beginnings.push((Conjunct::Atom(atom), plan));
            }
            return beginnings;
        }

        let parts = match &self.query[whole] {
            Formula::And(parts) => parts.clone(),
            _ => vec![self.query.root()],
        };
        for (position, &part) in parts.iter().enumerate() {
            let plan = self.with_root(Formula::And(parts[..=position].to_vec()), Vec::new());
            beginnings.push((Conjunct::Formula(part), plan));
        }
        beginnings
    }

    /// The plan for `root`, whose parts are formulas of this one.
    fn with_root(&self, root: Formula, conditions: Vec<Condition>) -> Plan {
        let mut query = Query::clone(&self.query);
        query.formulas.push(root);
        Plan {
            query: Arc::new(query),
            exposed: self.exposed.clone(),
            saved: self.saved.clone(),
            conditions: [&self.conditions[..], &[conditions]].concat(),
        }
    }
}
