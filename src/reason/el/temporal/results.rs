//! Reading a completion.

use super::{
    Application, Completion, Edge, EdgeId, Element, ElementId, EntryId, Identity, Row, TimedFact,
};
use crate::kb::{Id, Name, RoleId};
use crate::reason::el::Model;
use crate::reason::el::index::{Atom, Link};
use crate::time::Intervals;

impl Completion<'_> {
    pub fn find(&self, fact: TimedFact) -> Option<EntryId> {
        self.entry_ids.get(&fact).copied()
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    pub fn fact(&self, entry: EntryId) -> TimedFact {
        self.entries[entry.index()].fact
    }

    pub fn times(&self, entry: EntryId) -> &Intervals {
        &self.entries[entry.index()].times
    }

    pub fn ends(&self, edge: EdgeId) -> Edge {
        self.edges[edge.index()].ends
    }

    pub fn name(&self, element: ElementId) -> Option<Name> {
        match self.elements[element.index()].identity {
            Identity::Named(name) => Some(name),
            Identity::Anonymous(_) => None,
        }
    }

    /// The element on whose time axis `entry` lies.
    pub fn subject(&self, entry: EntryId) -> ElementId {
        match self.fact(entry) {
            TimedFact::Member(element, _) | TimedFact::Successor(element, _) => element,
            TimedFact::Related(edge, _) => {
                let Edge { source, target } = self.ends(edge);
                source.unwrap_or(target)
            }
        }
    }

    /// Empty unless the completion is [`Completion::recorded`].
    pub fn log(&self) -> &[Application] {
        self.log.as_deref().unwrap_or_default()
    }

    /// One of the lists of `individual`; empty if it was not completed.
    fn list<T>(&self, individual: Name, list: impl Fn(&Element) -> &[T]) -> &[T] {
        match self.element_ids.get(&Identity::Named(individual)) {
            Some(id) => list(&self.elements[id.index()]),
            None => &[],
        }
    }

    pub fn membership(&self, individual: Name, atom: Atom) -> Option<EntryId> {
        let element = *self.element_ids.get(&Identity::Named(individual))?;
        self.find(TimedFact::Member(element, atom))
    }

    /// When `atom` holds of `individual`.
    pub fn when(&self, individual: Name, atom: Atom) -> Intervals {
        match self.membership(individual, atom) {
            Some(entry) => self.times(entry).clone(),
            None => Intervals::default(),
        }
    }

    /// All that holds of `individual` at some time.
    pub fn atoms(&self, individual: Name) -> impl Iterator<Item = (Atom, &Intervals)> {
        let entries = self.list(individual, |element| &element.memberships);
        entries.iter().filter_map(|&entry| match self.fact(entry) {
            TimedFact::Member(_, atom) => Some((atom, self.times(entry))),
            _ => None,
        })
    }

    /// The named classes of `individual` without Thing, then its relations, each in the order of names.
    pub fn rows(&self, individual: Name) -> Vec<(Row, Intervals)> {
        let Model { kb, index, .. } = self.model;
        let named = self.atoms(individual).filter_map(|(atom, times)| {
            let class = index.class(atom)?;
            let name = kb.class_name(class).filter(|&name| name != Name::THING)?;
            Some(((name, class), times.clone()))
        });
        // A defined class has two atoms.
        let classes = merge_by_key(named.collect()).into_iter();
        let relations = self.relations(individual).into_iter();
        classes
            .map(|((_, class), times)| (Row::Class(class), times))
            .chain(relations.map(|((role, object), times)| (Row::Relation(role, object), times)))
            .collect()
    }

    /// The properties that relate `individual` to named individuals, sorted.
    pub fn relations(&self, individual: Name) -> Vec<((RoleId, Name), Intervals)> {
        let Model { kb, index, .. } = self.model;
        let mut relations = Vec::new();
        for edge in self.list(individual, |element| &element.outgoing) {
            let edge = &self.edges[edge.index()];
            let Some(object) = self.name(edge.ends.target) else {
                continue;
            };
            for &(relation, entry) in &edge.relations {
                if let Some(role) = index.roles.role(relation)
                    && kb[role].diamond.is_none()
                {
                    relations.push(((role, object), self.times(entry).clone()));
                }
            }
        }
        merge_by_key(relations)
    }

    /// The anonymous successors of `individual`, with the times at which each is made.
    pub fn successors(&self, individual: Name) -> impl Iterator<Item = (Link, &Intervals)> {
        let successors = self.list(individual, |element| &element.successors);
        successors
            .iter()
            .map(|&(link, entry)| (link, self.times(entry)))
    }

    /// The individuals that are in Nothing, and when.
    pub fn clashes(&self) -> Vec<(Name, Intervals)> {
        (0..self.elements.len())
            .filter_map(|position| self.name(ElementId::new(position)))
            .map(|name| (name, self.when(name, Atom::BOTTOM)))
            .filter(|(_, times)| !times.is_empty())
            .collect()
    }
}

/// Sorts `rows`, and unites the times of those with one key.
fn merge_by_key<K: Ord + Copy>(mut rows: Vec<(K, Intervals)>) -> Vec<(K, Intervals)> {
    rows.sort_by_key(|(key, _)| *key);
    rows.dedup_by(|(key, times), (kept_key, kept)| {
        if key == kept_key {
            *kept = kept.union(times);
        }
        key == kept_key
    });
    rows
}
