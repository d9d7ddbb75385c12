//! What the terminology says to a step: (S2) and (S3) of Definition 3.11.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Case, Existential, Filter, Leaf, LeafId, LeafShape};
use crate::kb::query::{Argument, Condition, Predicate};
use crate::kb::{Id, Name, RoleId};
use crate::reason::canonical::{AnonymousPart, EdgeLabel, ElementKind, Successor};

/// The leaves of one rewriting. Each is worked out once, however many queries come to it.
pub struct Leaves<'a> {
    anonymous: &'a AnonymousPart,
    existentials: Vec<Successor>,
    /// Those of the edges from an anonymous element to itself.
    loops: FxHashSet<EdgeLabel>,
    /// The edges from an anonymous element to an individual.
    to_individuals: FxHashSet<(EdgeLabel, Name)>,
    found: Vec<Leaf>,
    /// For each that is found, the successors of its cases.
    fitting: Vec<FxHashSet<Successor>>,
    /// The shapes that no anonymous element has.
    impossible: Vec<LeafShape>,
}

impl Index<LeafId> for Leaves<'_> {
    type Output = Leaf;

    fn index(&self, id: LeafId) -> &Leaf {
        &self.found[id.index()]
    }
}

impl<'a> Leaves<'a> {
    pub fn new(anonymous: &'a AnonymousPart) -> Leaves<'a> {
        let existentials = anonymous.existentials();
        let mut loops = FxHashSet::default();
        let mut to_individuals = FxHashSet::default();
        for existential in &existentials {
            loops.extend(anonymous.loops(existential.kind));
            for successor in anonymous.successors(existential.kind) {
                if let Some(name) = anonymous.individual(successor.kind) {
                    to_individuals.insert((successor.label, name));
                }
            }
        }
        Leaves {
            anonymous,
            existentials,
            loops,
            to_individuals,
            found: Vec::new(),
            fitting: Vec::new(),
            impossible: Vec::new(),
        }
    }

    pub fn finish(self) -> Vec<Leaf> {
        self.found
    }

    /// Whether `property` relates some anonymous element to itself.
    pub fn may_loop(&self, property: RoleId) -> bool {
        let mut labels = self.loops.iter();
        labels.any(|&label| self.anonymous.implies(label, property))
    }

    /// The individuals to which `property` relates some anonymous element, sorted.
    pub fn individuals_by(&self, property: RoleId) -> Vec<Name> {
        let mut names: Vec<Name> = self
            .to_individuals
            .iter()
            .filter(|&&(label, _)| self.anonymous.implies(label, property))
            .map(|&(_, name)| name)
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The leaf of this shape; None if it would have no case.
    pub fn find(&mut self, shape: LeafShape) -> Option<LeafId> {
        if let Some(position) = self.found.iter().position(|leaf| leaf.shape == shape) {
            return Some(LeafId::new(position));
        }
        if self.impossible.contains(&shape) {
            return None;
        }

        let mut fitting = self.existentials.clone();
        fitting.retain(|&successor| self.fits(&shape, successor));
        if shape.parent.is_none() {
            fitting = self.leading_to(&fitting);
        }
        if fitting.is_empty() {
            self.impossible.push(shape);
            return None;
        }

        let filter = self.filter(&shape);
        let members = fitting.iter().copied().collect();
        let spoilers = match filter {
            Filter::Needless => Vec::new(),
            Filter::Typical | Filter::Unnamed => self.possible_spoilers(&shape, &members),
        };
        self.found.push(Leaf {
            cases: self.cases(&fitting, &spoilers),
            shape,
            filter,
        });
        self.fitting.push(members);
        Some(LeafId::new(self.found.len() - 1))
    }

    fn filter(&self, shape: &LeafShape) -> Filter {
        let is_filtered = |&leaf: &LeafId| self[leaf].filter != Filter::Needless;
        let negates = shape.conditions.iter().any(|condition| condition.negated);
        if !negates && !shape.below.iter().any(is_filtered) {
            Filter::Needless
        } else if shape.parent.is_some() {
            Filter::Typical
        } else {
            Filter::Unnamed
        }
    }

    /// Whether the element that is made for `successor` has `shape`.
    fn fits(&self, shape: &LeafShape, successor: Successor) -> bool {
        let meets = |condition: &Condition| self.meets(shape, successor, condition);
        let has_below = |leaf: &LeafId| {
            let mut own = self.anonymous.successors(successor.kind);
            own.any(|child| {
                self.fitting[leaf.index()].contains(&child)
                    && self.anonymous.is_minimal(successor.kind, child)
            })
        };
        shape.conditions.iter().all(meets) && shape.below.iter().all(has_below)
    }

    fn meets(&self, shape: &LeafShape, successor: Successor, condition: &Condition) -> bool {
        let anonymous = self.anonymous;
        let Successor { label, kind } = successor;
        let leaf = Argument::from(shape.variable);
        let holds = match condition.predicate {
            Predicate::Class(class, _) => anonymous.is_in(kind, class),
            Predicate::Property(property, [subject, _]) if subject != leaf => {
                anonymous.implies(label, property)
            }
            Predicate::Property(property, [_, Argument::Individual(name)]) => {
                anonymous.successors(kind).any(|edge| {
                    anonymous.implies(edge.label, property) && anonymous.stands_for(edge.kind, name)
                })
            }
            Predicate::Property(property, [_, object]) => {
                object == leaf && anonymous.has_loop(kind, property)
            }
            Predicate::Value(..) | Predicate::Saved(..) => false,
        };
        holds != condition.negated
    }

    /// The existentials whose successor is of the kind of one of `goals`, or has such an element
    /// somewhere below it.
    fn leading_to(&self, goals: &[Successor]) -> Vec<Successor> {
        let mut parents: FxHashMap<ElementKind, Vec<ElementKind>> = FxHashMap::default();
        for &Successor { kind, .. } in &self.existentials {
            for child in self.anonymous.successors(kind) {
                if self.anonymous.is_minimal(kind, child) {
                    parents.entry(child.kind).or_default().push(kind);
                }
            }
        }

        let mut leading = FxHashSet::default();
        let mut open: Vec<ElementKind> = goals.iter().map(|goal| goal.kind).collect();
        while let Some(kind) = open.pop() {
            if leading.insert(kind) {
                open.extend(parents.remove(&kind).unwrap_or_default());
            }
        }
        let mut existentials = self.existentials.clone();
        existentials.retain(|successor| leading.contains(&successor.kind));
        existentials
    }

    /// The existentials that do not fit, less some that cannot be more specific than one that does.
    fn possible_spoilers(
        &self,
        shape: &LeafShape,
        fitting: &FxHashSet<Successor>,
    ) -> Vec<Successor> {
        let meets_positive_atoms = |successor: Successor| {
            let mut conditions = shape.conditions.iter();
            conditions.all(|condition| condition.negated || self.meets(shape, successor, condition))
        };
        let mut spoilers = self.existentials.clone();
        spoilers.retain(|&successor| {
            (shape.parent.is_none() || meets_positive_atoms(successor))
                && !fitting.contains(&successor)
        });
        spoilers
    }

    fn cases(&self, fitting: &[Successor], spoilers: &[Successor]) -> Vec<Case> {
        let more_specific = self.anonymous.structurally_below(fitting, spoilers);
        let case = |(&successor, below): (&Successor, Vec<Successor>)| {
            Some(Case {
                existential: Existential::of(self.anonymous, successor)?,
                unless: below
                    .iter()
                    .flat_map(|&own| Existential::of(self.anonymous, own))
                    .collect(),
            })
        };
        fitting.iter().zip(more_specific).filter_map(case).collect()
    }
}
