//! Finds the atoms that fail for a reason that their writer cannot have meant.

use super::Evaluator;
use super::values::when_compares;
use crate::kb::query::{Argument, Comparison, Condition, Operand, Predicate};
use crate::kb::{LiteralId, Name, RoleId};
use crate::query::{Doubt, DoubtKind};

impl Evaluator {
    pub fn doubts(&self) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        for pattern in self.query().patterns() {
            for &condition in pattern {
                if let Some(kind) = self.doubt(pattern, condition.predicate) {
                    doubts.push(Doubt {
                        query: self.plan.logical.query.clone(),
                        condition,
                        kind,
                    });
                }
            }
        }
        doubts.extend(self.saved.iter().flat_map(Evaluator::doubts));
        doubts
    }

    fn doubt(&self, pattern: &[Condition], atom: Predicate) -> Option<DoubtKind> {
        match atom {
            Predicate::Value(property, _, _, operand) => {
                let mut values = self.all_values(property);
                let is_met = values.any(|value| self.is_comparable(value, operand));
                (!is_met).then(|| DoubtKind::Incomparable(self.all_values(property).next()))
            }
            Predicate::Saved(..) => {
                let mut terms = atom.arguments().iter();
                let meets_anonymous = terms.any(|&term| self.may_be_anonymous(pattern, term));
                meets_anonymous.then_some(DoubtKind::SavedAtAnonymous)
            }
            Predicate::Class(..) | Predicate::Property(..) => None,
        }
    }

    fn all_values(&self, property: Name) -> impl Iterator<Item = LiteralId> {
        let values = self.named.individuals().flat_map(|own| &own.values);
        values
            .filter(move |value| value.property == property)
            .map(|value| value.literal)
    }

    /// What can be compared is equal or else unequal.
    fn is_comparable(&self, value: LiteralId, operand: Operand) -> bool {
        let kb = self.anonymous.kb();
        [Comparison::Equal, Comparison::Unequal]
            .into_iter()
            .any(|comparison| !when_compares(kb, &kb[value], comparison, operand).is_empty())
    }

    /// Whether each edge of `pattern` that leads to `term` leads to some anonymous element.
    fn may_be_anonymous(&self, pattern: &[Condition], term: Argument) -> bool {
        let edges = pattern.iter().filter_map(Condition::edge);
        let incoming: Vec<RoleId> = edges
            .filter(|&(_, [_, object])| object == term)
            .map(|(property, _)| property)
            .collect();
        !self.query().is_given(term)
            && !incoming.is_empty()
            && incoming.iter().all(|&own| self.has_anonymous_object(own))
    }

    fn has_anonymous_object(&self, property: RoleId) -> bool {
        let anonymous = &self.anonymous;
        let of_individuals = self.named.individuals().flat_map(|own| &own.successors);
        let kinds = self.inhabited_kinds().iter();
        let mut successors = of_individuals
            .map(|timed| timed.successor)
            .chain(kinds.flat_map(|&kind| anonymous.successors(kind)));
        successors.any(|successor| {
            anonymous.implies(successor.label, property)
                && anonymous.individual(successor.kind).is_none()
        })
    }
}
