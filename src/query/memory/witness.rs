//! One match of a pattern at one time, as a forest of the elements it uses.

use super::Evaluator;
use super::joins::{Join, JoinStep, Subpattern};
use super::matcher::Matcher;
use super::unfolding::{ElementRef, Unfolded};
use crate::kb::query::{Argument, Condition, Predicate};
use crate::kb::{LiteralId, Name};
use crate::progress::{Progress, Stopped};
use crate::query::route::{Heading, Route};
use crate::query::{Assignment, Claim, DomainElement};
use crate::time::Time;

/// A term of a pattern, and how the match came to it.
#[derive(Clone, Copy, PartialEq)]
struct ReachedTerm {
    term: Argument,
    route: Option<Route>,
}

impl Evaluator {
    /// A match of `pattern` for `head` at one time, if there is one.
    pub(super) fn witness(
        &self,
        pattern: &[Condition],
        head: &[Name],
        at: Time,
        progress: &Progress,
    ) -> Result<Option<Vec<Assignment>>, Stopped> {
        let join = Join::new(self.query(), pattern);
        let mut matcher = Matcher::new(self, progress);
        matcher.start(head)?;
        if !matcher.when_matches(&join)?.contains(at) {
            return Ok(None);
        }

        let mut terms = Vec::new();
        for &term in pattern.iter().flat_map(Condition::arguments) {
            let root = ReachedTerm { term, route: None };
            if self.query().is_given(term) && !terms.contains(&root) {
                terms.push(root);
            }
        }
        matcher.bind_to_match(&join, at, &mut terms)?;
        Ok(Some(matcher.assignments(pattern, &terms, at)))
    }
}

impl<'a> Matcher<'a> {
    /// Leaves the variables of `join` bound to a match, and adds them to `terms`.
    fn bind_to_match(
        &mut self,
        join: &'a Join,
        at: Time,
        terms: &mut Vec<ReachedTerm>,
    ) -> Result<(), Stopped> {
        for subpattern in &join.subpatterns {
            if let Some(step) = self.bind_first_variable(subpattern, at)? {
                terms.push(ReachedTerm {
                    term: step.variable.into(),
                    route: step.route,
                });
                self.bind_to_match(&step.then, at, terms)?;
            }
        }
        Ok(())
    }

    /// Binds a variable so that the rest of `subpattern` can match, and gives its step.
    fn bind_first_variable(
        &mut self,
        subpattern: &'a Subpattern,
        at: Time,
    ) -> Result<Option<&'a JoinStep>, Stopped> {
        for step in &subpattern.starts {
            for prospect in self.prospects(step) {
                if self.attempt(step, prospect)?.contains(at) {
                    return Ok(Some(step));
                }
            }
        }
        Ok(None)
    }

    /// The present bindings of `terms`, depth first.
    fn assignments(
        &self,
        pattern: &[Condition],
        terms: &[ReachedTerm],
        at: Time,
    ) -> Vec<Assignment> {
        let reached_from = |parent: Option<Argument>, depth: usize| {
            let last_first = terms.iter().rev();
            last_first
                .filter(move |child| child.route.map(|route| route.from) == parent)
                .map(move |&child| (child, depth))
        };
        let is_an_edge_of_the_forest = |atom: &Condition| {
            Route::all(std::slice::from_ref(atom))
                .any(|route| terms.iter().any(|term| term.route == Some(route)))
        };

        let mut assignments = Vec::new();
        let mut stack: Vec<_> = reached_from(None, 0).collect();
        while let Some((ReachedTerm { term, route }, depth)) = stack.pop() {
            let conditions: Vec<Condition> = pattern
                .iter()
                .filter(|atom| atom.arguments()[0] == term && !is_an_edge_of_the_forest(atom))
                .copied()
                .collect();
            let values = conditions.iter().filter_map(|atom| self.value(atom, at));
            let mut assignment = Assignment {
                depth,
                argument: term,
                route,
                element: self.describe(self.element(term)),
                values: values.collect(),
                conditions,
                claims: Vec::new(),
            };
            assignment.claims = self.claims(&assignment);
            assignments.push(assignment);
            stack.extend(reached_from(Some(term), depth + 1));
        }
        assignments
    }

    fn claims(&self, assignment: &Assignment) -> Vec<Claim> {
        let name = match assignment.element {
            DomainElement::Named(name) => name,
            DomainElement::Anonymous {
                class,
                of: Some((parent, property)),
            } => return vec![Claim::Successor(parent, property, class)],
            DomainElement::Anonymous { of: None, .. } => return Vec::new(),
        };

        let mut claims = Vec::new();
        if let Some(route) = assignment.route
            && let ElementRef::Named(from) = self.element(route.from)
        {
            claims.push(match route.heading {
                Heading::ToObject => Claim::Related(from, route.role, name),
                Heading::ToSubject => Claim::Related(name, route.role, from),
            });
        }
        for condition in assignment.conditions.iter().filter(|own| !own.negated) {
            match condition.predicate {
                Predicate::Class(class, _) => claims.push(Claim::Member(name, class)),
                Predicate::Property(property, [_, object])
                    if let ElementRef::Named(object) = self.element(object) =>
                {
                    claims.push(Claim::Related(name, property, object));
                }
                _ => {}
            }
        }
        for &(property, value) in &assignment.values {
            claims.push(Claim::Value(name, property, value));
        }
        claims
    }

    fn describe(&self, element: ElementRef) -> DomainElement {
        let Unfolded { parent, kind } = match element {
            ElementRef::Named(name) => return DomainElement::Named(name),
            ElementRef::Anonymous(id) => self.unfolding[id],
        };
        let anonymous = &self.evaluator.anonymous;
        let of = match parent {
            Some((ElementRef::Named(name), label)) => {
                anonymous.property(label).map(|property| (name, property))
            }
            _ => None,
        };
        let class = anonymous.filler(kind);
        DomainElement::Anonymous { class, of }
    }

    /// The data property and a value that makes `atom` true, if that is a comparison.
    fn value(&self, atom: &Condition, at: Time) -> Option<(Name, LiteralId)> {
        let Predicate::Value(property, subject, comparison, operand) = atom.predicate else {
            return None;
        };
        self.compared_values(self.element(subject), property, comparison, operand)
            .find(|(_, times)| times.contains(at))
            .map(|(literal, _)| (property, literal))
    }
}
