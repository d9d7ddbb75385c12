//! The account of one verdict, from an operator down to the matches and misses of its patterns.

use rustc_hash::FxHashMap;

use super::Evaluator;
use super::matcher::Matcher;
use crate::kb::query::{Argument, Condition, Formula, FormulaId, Query};
use crate::kb::{Id, Name};
use crate::progress::{Progress, Stopped};
use crate::query::{Support, Why, WhyStep};
use crate::time::Time;

/// Each `between` looks both ways, so nesting them doubles the account.
const MAX_STEPS: usize = 1000;

/// A step of an account that is yet to be worked out.
struct OpenStep {
    formula: FormulaId,
    at: Time,
    depth: usize,
}

impl Evaluator {
    /// When each part of the query holds of `head`.
    pub fn why(&self, head: &[Name], progress: &Progress) -> Result<Why, Stopped> {
        let mut matcher = Matcher::new(self, progress);
        matcher.start(head)?;
        let times = (0..self.query().formulas.len())
            .map(|index| matcher.when_holds(FormulaId::new(index)))
            .collect::<Result<_, _>>()?;

        let mut measured = FxHashMap::default();
        for (index, formula) in self.query().formulas.iter().enumerate() {
            if let Formula::Latest {
                property, subject, ..
            } = *formula
            {
                let times = matcher.when_has_value(subject, property);
                measured.insert(FormulaId::new(index), times);
            }
        }
        Ok(Why {
            head: head.to_vec(),
            times,
            measured,
        })
    }

    /// The account of `formula` at one time, depth first.
    pub fn why_steps(
        &self,
        why: &Why,
        formula: FormulaId,
        at: Time,
        progress: &Progress,
    ) -> Result<Vec<WhyStep>, Stopped> {
        let query = self.query();
        let mut steps = Vec::new();
        let mut stack = vec![OpenStep {
            formula,
            at,
            depth: 0,
        }];
        while steps.len() < MAX_STEPS
            && let Some(OpenStep { formula, at, depth }) = stack.pop()
        {
            let (mut support, parts) = why.support(query, formula, at);
            if let Formula::Pattern(_) = query[formula] {
                let pattern = self.plan.logical.conditions(formula);
                support = self.best_match(pattern, &why.head, at, progress)?;
            }
            steps.push(WhyStep {
                depth,
                formula,
                at,
                holds: why.times(formula).contains(at),
                support,
            });

            let depth = depth + 1;
            for (formula, at) in parts.into_iter().rev() {
                stack.push(OpenStep { formula, at, depth });
            }
        }
        Ok(steps)
    }

    /// A match of `pattern`. Failing that, takes in one atom after the other, for as long as they
    /// match together.
    fn best_match(
        &self,
        pattern: &[Condition],
        head: &[Name],
        at: Time,
        progress: &Progress,
    ) -> Result<Support, Stopped> {
        if let Some(whole) = self.witness(pattern, head, at, progress)? {
            return Ok(Support::Witness(whole));
        }

        let mut taken = Vec::new();
        let mut open = pattern.to_vec();
        let mut best = Vec::new();
        loop {
            let next = open.remove(next_to_take(self.query(), &taken, &open));
            taken.push(next);
            match self.witness(&taken, head, at, progress)? {
                Some(found) if !open.is_empty() => best = found,
                _ => return Ok(Support::Miss(best, next)),
            }
        }
    }
}

/// The position in `open` of an atom that keeps `taken` connected and guarded, if any does.
fn next_to_take(query: &Query, taken: &[Condition], open: &[Condition]) -> usize {
    let is_known = |term: &Argument| {
        query.is_given(*term) || taken.iter().any(|atom| atom.arguments().contains(term))
    };
    let is_ready = |atom: &Condition| {
        if atom.negated {
            atom.is_guarded_in(taken)
        } else {
            atom.arguments().iter().any(is_known)
        }
    };
    open.iter()
        .position(is_ready)
        .or_else(|| open.iter().position(|atom| !atom.negated))
        .unwrap_or_default()
}
