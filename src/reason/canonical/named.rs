//! The individuals, with their classes, relations and values over time.

use rustc_hash::FxHashMap;

use super::Successor;
use crate::kb::{ExprId, LiteralId, Name, RoleId};
use crate::time::Intervals;

/// The canonical model restricted to named individuals, which Forkel writes I_A.
#[derive(Debug)]
pub struct NamedPart {
    /// The classes of the signature, sorted.
    classes: Vec<ExprId>,
    names: Vec<Name>,
    /// Boxed, since they are moved several times on their way here.
    individuals: FxHashMap<Name, Box<NamedIndividual>>,
}

/// What is entailed of one individual, within the signature.
#[derive(Debug)]
pub struct NamedIndividual {
    /// The first of the names that stand for it.
    pub name: Name,
    /// When it is in Nothing.
    pub clash: Intervals,
    pub values: Box<[DataValue]>,
    /// The existentials that it calls for, minimal or not.
    pub successors: Box<[TimedSuccessor]>,
    /// When it is in each class of the signature, in their sorted order.
    pub(in crate::reason) classes: Box<[Intervals]>,
    /// Sorted by property and object.
    pub(in crate::reason) outgoing: Box<[NamedEdge]>,
    /// Each property with a subject that it relates to this one. [`NamedPart::new`] fills it.
    pub(in crate::reason) incoming: Vec<(RoleId, Name)>,
}

/// A value that an individual has for a data property.
#[derive(Debug)]
pub struct DataValue {
    pub property: Name,
    pub literal: LiteralId,
    pub times: Intervals,
}

/// A relation from one individual to another.
#[derive(Debug)]
pub struct NamedEdge {
    pub property: RoleId,
    pub object: Name,
    pub times: Intervals,
}

/// An existential of an individual, for the times at which no named successor satisfies it.
#[derive(Debug)]
pub struct TimedSuccessor {
    pub successor: Successor,
    /// Never empty.
    pub times: Intervals,
}

impl NamedPart {
    /// `individuals` has an entry for each name, even where several stand for one individual.
    pub(in crate::reason) fn new(
        classes: Vec<ExprId>,
        individuals: Vec<(Name, Box<NamedIndividual>)>,
    ) -> NamedPart {
        let names = individuals.iter().map(|(name, _)| *name).collect();
        let mut arrivals = Vec::new();
        for (name, subject) in &individuals {
            if subject.name == *name {
                for edge in &subject.outgoing {
                    arrivals.push((edge.object, (edge.property, *name)));
                }
            }
        }

        let mut individuals: FxHashMap<_, _> = individuals.into_iter().collect();
        for (object, arrival) in arrivals {
            if let Some(object) = individuals.get_mut(&object) {
                object.incoming.push(arrival);
            }
        }
        NamedPart {
            classes,
            names,
            individuals,
        }
    }

    /// In the order they were loaded.
    pub fn names(&self) -> &[Name] {
        &self.names
    }

    /// The individual that `name` stands for. None if the model was not built for it.
    pub fn individual(&self, name: Name) -> Option<&NamedIndividual> {
        let own = self.individuals.get(&name)?;
        if own.name == name {
            Some(own)
        } else {
            Some(self.individuals.get(&own.name).unwrap_or(own))
        }
    }

    /// Each once, whatever the number of its names.
    pub fn individuals(&self) -> impl Iterator<Item = &NamedIndividual> {
        self.names
            .iter()
            .filter_map(|name| self.individuals.get(name).filter(|own| own.name == *name))
            .map(Box::as_ref)
    }

    /// When `individual` is in `class`, which must be in the signature.
    pub fn when_in<'a>(&self, individual: &'a NamedIndividual, class: ExprId) -> &'a Intervals {
        &individual.classes[self.classes.partition_point(|&known| known < class)]
    }

    /// The individuals that are in Nothing, and when.
    pub fn clashes(&self) -> Vec<(Name, Intervals)> {
        self.names
            .iter()
            .map(|name| (*name, self.individuals[name].clash.clone()))
            .filter(|(_, times)| !times.is_empty())
            .collect()
    }
}

impl NamedIndividual {
    /// The edges by `property` to named individuals.
    pub fn edges(&self, property: RoleId) -> &[NamedEdge] {
        let edges = &self.outgoing;
        let start = edges.partition_point(|edge| edge.property < property);
        let end = edges.partition_point(|edge| edge.property <= property);
        &edges[start..end]
    }

    /// When `property` relates it to `object`.
    pub fn when_related(&self, property: RoleId, object: Name) -> Intervals {
        let key = |edge: &NamedEdge| (edge.property, edge.object);
        match self.outgoing.binary_search_by_key(&(property, object), key) {
            Ok(position) => self.outgoing[position].times.clone(),
            Err(_) => Intervals::default(),
        }
    }

    /// Each property with a named subject that it relates to this individual at some time.
    pub fn incoming(&self) -> &[(RoleId, Name)] {
        &self.incoming
    }
}
