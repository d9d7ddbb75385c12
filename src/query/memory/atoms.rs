//! When an atom holds of the elements that its terms are bound to.
//!
//! What holds of an anonymous element does so for as long as it is there, so such an atom holds
//! always or never. [`Unfolding::while_present`](super::unfolding::Unfolding::while_present) brings
//! time in.

use smallvec::SmallVec;

use super::matcher::Matcher;
use super::unfolding::{ElementRef, Unfolded, UnfoldedId};
use super::values::{always_if, when_compares};
use crate::kb::query::{Argument, Comparison, Operand, Predicate, SavedId};
use crate::kb::{ExprId, Id, LiteralId, Name, RoleId};
use crate::progress::Stopped;
use crate::reason::canonical::DataValue;
use crate::time::Intervals;

impl Matcher<'_> {
    pub fn when_atom_holds(&mut self, atom: Predicate) -> Result<Intervals, Stopped> {
        Ok(match atom {
            Predicate::Class(class, term) => self.when_in(self.element(term), class),
            Predicate::Property(property, [subject, object]) => {
                self.when_related(self.element(subject), property, self.element(object))
            }
            Predicate::Value(property, term, comparison, operand) => {
                let mut found = Vec::new();
                let subject = self.element(term);
                for (_, times) in self.compared_values(subject, property, comparison, operand) {
                    found.extend(times.iter());
                }
                found.into_iter().collect()
            }
            Predicate::Saved(saved, _) => self.when_answers(saved, atom.arguments())?,
        })
    }

    /// Only individuals have values.
    pub fn values(&self, subject: ElementRef, property: Name) -> impl Iterator<Item = &DataValue> {
        let values = match subject {
            ElementRef::Named(name) if let Some(own) = self.evaluator.named.individual(name) => {
                &own.values[..]
            }
            _ => &[],
        };
        values.iter().filter(move |own| own.property == property)
    }

    /// When `subject` has any value for `property`.
    pub fn when_has_value(&self, subject: Argument, property: Name) -> Intervals {
        let values = self.values(self.element(subject), property);
        values.flat_map(|value| value.times.iter()).collect()
    }

    /// Each value of `subject` for `property`, with the times at which it has that value and the
    /// comparison is true.
    pub fn compared_values(
        &self,
        subject: ElementRef,
        property: Name,
        comparison: Comparison,
        operand: Operand,
    ) -> impl Iterator<Item = (LiteralId, Intervals)> {
        let kb = self.evaluator.anonymous.kb();
        self.values(subject, property).map(move |value| {
            let compares = when_compares(kb, &kb[value.literal], comparison, operand);
            (value.literal, value.times.intersection(&compares))
        })
    }

    /// When what `terms` stand for is an answer to a saved query.
    fn when_answers(&mut self, saved: SavedId, terms: &[Argument]) -> Result<Intervals, Stopped> {
        let mut head: SmallVec<[Name; 2]> = SmallVec::new();
        for &term in terms {
            match self.element(term) {
                ElementRef::Named(name) => head.push(name),
                ElementRef::Anonymous(_) => return Ok(Intervals::default()),
            }
        }
        self.saved[saved.index()].when_query_holds(&head)
    }

    fn when_in(&self, element: ElementRef, class: ExprId) -> Intervals {
        let named = &self.evaluator.named;
        match element {
            ElementRef::Named(name) => match named.individual(name) {
                Some(individual) => named.when_in(individual, class).clone(),
                None => Intervals::default(),
            },
            ElementRef::Anonymous(id) => {
                let kind = self.unfolding[id].kind;
                always_if(self.evaluator.anonymous.is_in(kind, class))
            }
        }
    }

    fn when_related(&self, subject: ElementRef, property: RoleId, object: ElementRef) -> Intervals {
        match (subject, object) {
            (_, ElementRef::Anonymous(object)) => {
                always_if(self.leads_to_anonymous(subject, property, object))
            }
            (ElementRef::Anonymous(subject), ElementRef::Named(_)) => {
                always_if(self.leads_to_named(subject, property, object))
            }
            (ElementRef::Named(subject), ElementRef::Named(object)) => {
                match self.evaluator.named.individual(subject) {
                    Some(subject) => subject.when_related(property, object),
                    None => Intervals::default(),
                }
            }
        }
    }

    /// Only its parent and the element itself are related to an anonymous element.
    fn leads_to_anonymous(
        &self,
        subject: ElementRef,
        property: RoleId,
        object: UnfoldedId,
    ) -> bool {
        let anonymous = &self.evaluator.anonymous;
        let Unfolded { parent, kind } = self.unfolding[object];
        if subject == ElementRef::Anonymous(object) {
            return anonymous.has_loop(kind, property);
        }
        parent
            .is_some_and(|(parent, label)| parent == subject && anonymous.implies(label, property))
    }

    /// An anonymous element is related to an individual a by calling for `property some {a}`.
    fn leads_to_named(&self, subject: UnfoldedId, property: RoleId, object: ElementRef) -> bool {
        let anonymous = &self.evaluator.anonymous;
        anonymous
            .successors(self.unfolding[subject].kind)
            .filter(|successor| anonymous.implies(successor.label, property))
            .filter_map(|successor| anonymous.individual(successor.kind))
            .any(|name| self.unfolding.named(name) == object)
    }
}
