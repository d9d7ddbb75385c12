//! How many tuples are left after each conjunct of a query.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::{Evaluator, PhysicalPlan};
use crate::kb::Name;
use crate::progress::{Progress, Stopped};
use crate::query::Remainder;
use crate::time::Time;

impl Evaluator {
    /// How many names a head variable ranges over.
    pub fn individual_count(&self) -> usize {
        self.named.names().len()
    }

    /// The conjuncts must hold together `at` that time, or else at any one time. It stops, too,
    /// if more than [`MAX_ANSWERS`](crate::query::MAX_ANSWERS) are left after one.
    pub fn attrition(
        &self,
        at: Option<Time>,
        progress: &Progress,
    ) -> Result<Vec<Remainder>, Stopped> {
        // All tuples of several individuals would be too many to list.
        let mut before: Vec<SmallVec<[Name; 2]>> = Vec::new();
        if self.query().arity == 1 {
            before.extend(self.named.names().iter().map(|&name| smallvec![name]));
        }

        let mut remainders = Vec::new();
        for (conjunct, plan) in self.plan.logical.beginnings() {
            let plan = Arc::new(PhysicalPlan::new(plan));
            let evaluator = Evaluator::new(plan, self.anonymous.clone(), self.named.clone());
            let mut answers = evaluator.answers(progress);
            if !answers.is_complete {
                return Err(Stopped);
            }
            if let Some(at) = at {
                answers.rows.retain(|row| row.times.contains(at));
            }

            let left: Vec<_> = answers.rows.into_iter().map(|row| row.bindings).collect();
            let mut earlier = before.into_iter();
            remainders.push(Remainder {
                conjunct,
                left: left.len(),
                example: earlier.find(|tuple| left.binary_search(tuple).is_err()),
            });
            before = left;
        }
        Ok(remainders)
    }
}
