//! Finds where a chain or a temporal axiom carries an anonymous element into a property of the
//! plan. The minimal model is not defined there, so the query has to be refused.

use super::Evaluator;
use crate::kb::RoleId;
use crate::query::Undefined;
use crate::reason::canonical::{ElementKind, LeftSide, NamedIndividual, Successor};

impl Evaluator {
    /// None if the model is defined wherever the plan looks.
    pub fn undefined(&self) -> Option<Undefined> {
        for &property in &self.plan.logical.exposed {
            for inclusion in self.anonymous.inclusions_into(property) {
                if self.involves_anonymous(inclusion.left) {
                    let axiom = inclusion.axiom;
                    return Some(Undefined { property, axiom });
                }
            }
        }
        self.saved.iter().find_map(Evaluator::undefined)
    }

    fn involves_anonymous(&self, left: LeftSide) -> bool {
        let mut individuals = self.named.individuals();
        if individuals.any(|parent| self.applies_below_named(left, parent)) {
            return true;
        }
        let mut kinds = self.inhabited_kinds().iter();
        kinds.any(|&parent| self.applies_below_kind(left, parent))
    }

    fn applies_below_named(&self, left: LeftSide, parent: &NamedIndividual) -> bool {
        let leads_to_parent = |property: RoleId| {
            let mut incoming = parent.incoming().iter();
            incoming.any(|&(own, _)| self.anonymous.is_subproperty(own, property))
        };
        self.anonymous
            .minimal_successors(parent)
            .any(|successor| self.applies_to_edge(left, successor, leads_to_parent))
    }

    fn applies_below_kind(&self, left: LeftSide, parent: ElementKind) -> bool {
        // The edge from the parent's own parent is looked at from up there.
        let leads_to_parent = |property: RoleId| self.anonymous.has_loop(parent, property);
        self.anonymous.successors(parent).any(|successor| {
            self.applies_to_edge(left, successor, leads_to_parent)
                && (successor.kind == parent || self.anonymous.is_minimal(parent, successor))
        })
    }

    /// Whether the edge to `successor` is in the temporal property, or is either half of the chain.
    fn applies_to_edge(
        &self,
        left: LeftSide,
        successor: Successor,
        leads_to_parent: impl Fn(RoleId) -> bool,
    ) -> bool {
        let anonymous = &self.anonymous;
        match left {
            LeftSide::Temporal(property) => anonymous.implies(successor.label, property),
            LeftSide::Chain { first, second } => {
                let mut onward = anonymous.successors(successor.kind);
                (anonymous.implies(successor.label, second) && leads_to_parent(first))
                    || (anonymous.implies(successor.label, first)
                        && onward.any(|next| anonymous.implies(next.label, second)))
            }
        }
    }
}
