//! Reading the [`Derivations`] off an exploration that has ended.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Explorer, Item};
use crate::kb::{Id, Name};
use crate::lists::Lists;
use crate::reason::canonical::{AnonymousPart, Call, Derivations, Node, NodeMeaning};
use crate::reason::el::Model;
use crate::reason::el::index::Atom;

impl Explorer<'_> {
    pub(super) fn finish(mut self, anonymous: &AnonymousPart) -> Derivations {
        let signature = &anonymous.signature;
        let mut classes = FxHashMap::default();
        for &(class, atom) in &signature.classes {
            classes.insert(class, self.node(Item::Atom(atom)));
        }

        let mut properties = FxHashMap::default();
        let mut calls = Vec::new();
        for node in (0..self.items.len()).map(Node::new) {
            match self.items[node.index()] {
                Item::Relation(relation) if relation.index() < self.model.kb.roles().len() => {
                    properties.insert(Id::new(relation.index()), node);
                }
                Item::Link(link)
                    if self.reached.contains(node.index())
                        && anonymous.is_visible(link.relation)
                        && let Some(&filler) = signature.fillers.get(&link.target) =>
                {
                    calls.push(Call {
                        successor: link.into(),
                        node,
                        filler: self.node(Item::Atom(filler)),
                    });
                }
                _ => {}
            }
        }

        Derivations {
            nothing: self.node(Item::Atom(Atom::BOTTOM)),
            first_names: self.first_names(),
            meanings: self.items.iter().map(|&item| self.meaning(item)).collect(),
            implications: Lists::from_pairs(self.items.len(), &self.implications),
            sources: Lists::from_pairs(self.items.len(), &self.sources),
            inferences: self.inferences,
            classes,
            properties,
            calls,
            equating: self.equating,
            pointed_at: pointed_at(self.model),
        }
    }

    fn meaning(&self, item: Item) -> NodeMeaning {
        let index = &self.model.index;
        match item {
            Item::Atom(atom) => index
                .class(atom)
                .map_or(NodeMeaning::Helper, NodeMeaning::Class),
            Item::Relation(relation) => {
                let property = index.roles.role(relation);
                property.map_or(NodeMeaning::Path, NodeMeaning::Property)
            }
            Item::Link(link) => NodeMeaning::Successor(link.into()),
            Item::Birth(..) => NodeMeaning::Helper,
        }
    }

    /// Only what is stated both ways makes two individuals share all their facts.
    fn first_names(&mut self) -> FxHashMap<Name, Name> {
        let pairs: FxHashSet<(Name, Name)> = self.same.iter().map(|&(a, b, _)| (a, b)).collect();
        let mut sets = UnionFind::new(self.model.kb.names.count());
        for &(one, other, axiom) in &self.same {
            if pairs.contains(&(other, one)) {
                sets.union(one.index(), other.index());
            } else {
                self.equating.get_or_insert(axiom);
            }
        }

        // The names come in ascending order.
        let mut firsts = FxHashMap::default();
        let mut first_names = FxHashMap::default();
        for &(name, ..) in &self.same {
            let first = *firsts.entry(sets.find(name.index())).or_insert(name);
            if first != name {
                first_names.insert(name, first);
            }
        }
        first_names
    }
}

/// An individual that some kind of anonymous element is related to, or is found to be.
fn pointed_at(model: &Model) -> Option<Name> {
    let is_anonymous =
        |&context: &_| model.index.root(context).is_filler && model.object(context).is_none();
    model
        .index
        .contexts()
        .filter(is_anonymous)
        .find_map(|context| {
            let mut links = model.saturation.published(context).links().iter();
            let mut atoms = model.saturation.atoms(context).iter();
            links
                .find_map(|link| model.object(link.target))
                .or_else(|| atoms.find_map(|&atom| model.individual(atom)))
        })
}
