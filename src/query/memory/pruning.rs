//! Rules out individuals for a head variable, so that several variables do not cost their product.
//! Nothing here rules out an answer.

use rustc_hash::FxHashSet;

use super::matcher::Matcher;
use super::unfolding::ElementRef;
use crate::kb::Name;
use crate::kb::query::{Argument, Condition, Formula, FormulaId, Variable};
use crate::query::route::Route;
use crate::time::Intervals;

/// What must hold at some time if a formula is ever to hold.
enum Prerequisite<'a> {
    AllOf(&'a [FormulaId]),
    OneOf(&'a [FormulaId]),
    /// The atoms of a pattern.
    Atoms,
    Nothing,
}

impl Prerequisite<'_> {
    fn of(formula: &Formula) -> Prerequisite<'_> {
        match formula {
            Formula::Constant(_) | Formula::Not(_) | Formula::During(_) => Prerequisite::Nothing,
            Formula::Pattern(_) => Prerequisite::Atoms,
            Formula::And(parts) => Prerequisite::AllOf(parts),
            Formula::Or(parts) => Prerequisite::OneOf(parts),
            Formula::Step(_, part)
            | Formula::Sometime(_, part)
            | Formula::Always(_, part)
            | Formula::Diamond(_, part)
            | Formula::First(part)
            | Formula::AtLeast { part, .. }
            | Formula::Latest { part, .. }
            | Formula::Saved { body: part, .. }
            | Formula::Until { reached: part, .. } => {
                Prerequisite::AllOf(std::slice::from_ref(part))
            }
        }
    }
}

impl Matcher<'_> {
    /// The names that `variable` may stand for, whatever the other head variables do.
    pub fn domain(&mut self, variable: Variable) -> Vec<Name> {
        let query = self.evaluator.query();
        let mut names = self.evaluator.named.names().to_vec();
        // For a single variable, this test would cost as much as the match that it spares.
        if query.arity > 1 {
            names.retain(|&name| {
                self.bind_head(variable, name);
                self.is_possible(query.root(), variable)
            });
        }
        names
    }

    /// False only if the formula never holds with `variable` as it is bound.
    fn is_possible(&mut self, id: FormulaId, variable: Variable) -> bool {
        let plan = &self.evaluator.plan.logical;
        let is_possible = |&part: &FormulaId| self.is_possible(part, variable);
        match Prerequisite::of(&plan.query[id]) {
            Prerequisite::AllOf(parts) => parts.iter().all(is_possible),
            Prerequisite::OneOf(parts) => parts.iter().any(is_possible),
            Prerequisite::Atoms => self.may_match(plan.conditions(id), variable.into()),
            Prerequisite::Nothing => true,
        }
    }

    /// Whether the positive atoms about `term` alone ever hold, and it has each kind of neighbour.
    fn may_match(&mut self, pattern: &[Condition], term: Argument) -> bool {
        let element = self.element(term);
        let passes_its_own_atoms = pattern
            .iter()
            .filter(|atom| !atom.negated && atom.arguments() == [term])
            .all(|atom| self.when_atom_holds(atom.predicate) != Ok(Intervals::default()));
        passes_its_own_atoms
            && Route::all(pattern)
                .filter(|route| route.from == term)
                .all(|route| !self.unfolding.neighbours(element, route, &[]).is_empty())
    }

    /// All that `variable` may stand for if the formula is to hold, given the earlier head
    /// variables. None if they do not narrow it down.
    pub fn in_reach(&mut self, id: FormulaId, variable: Variable) -> Option<FxHashSet<ElementRef>> {
        let plan = &self.evaluator.plan.logical;
        match Prerequisite::of(&plan.query[id]) {
            Prerequisite::AllOf(parts) => parts
                .iter()
                .filter_map(|&part| self.in_reach(part, variable))
                .min_by_key(FxHashSet::len),
            Prerequisite::OneOf(parts) => {
                let mut elements = FxHashSet::default();
                for &part in parts {
                    elements.extend(self.in_reach(part, variable)?);
                }
                Some(elements)
            }
            Prerequisite::Atoms => self.follow(&path_to(plan.conditions(id), variable)?),
            Prerequisite::Nothing => None,
        }
    }

    /// The elements at the end of `path`, whose start is bound.
    fn follow(&mut self, path: &[Route]) -> Option<FxHashSet<ElementRef>> {
        let mut elements = FxHashSet::from_iter([self.element(path.first()?.from)]);
        for &route in path {
            elements = elements
                .into_iter()
                .flat_map(|from| self.unfolding.neighbours(from, route, &[]))
                .map(|prospect| prospect.element)
                .collect();
        }
        Some(elements)
    }
}

/// A shortest path to `goal` from an earlier head variable or an individual.
fn path_to(pattern: &[Condition], goal: Variable) -> Option<Vec<Route>> {
    // Breadth first and backwards: each term with the path from it to the goal.
    let mut paths: Vec<(Argument, Vec<Route>)> = vec![(goal.into(), Vec::new())];
    let mut next = 0;
    loop {
        let (start, path) = paths.get(next)?.clone();
        next += 1;
        if start.variable().is_none_or(|variable| variable < goal) {
            return Some(path);
        }
        for route in Route::all(pattern).filter(|route| route.to == start) {
            if paths.iter().all(|(known, _)| *known != route.from) {
                paths.push((route.from, [&[route], &path[..]].concat()));
            }
        }
    }
}
