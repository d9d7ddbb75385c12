//! The part of a hierarchy that is printed, in an order that does not depend on how it was loaded.

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::debugger::Taxonomy;
use crate::kb::{Id, Kb, Name};

/// What a [`Subhierarchy`] is below.
pub enum Root {
    Named(Name),
    /// The taxonomy has it under a name of no file, which is never printed.
    Expression {
        stand_in: Name,
        text: String,
    },
}

impl Root {
    /// Its name in the taxonomy.
    pub fn name(&self) -> Name {
        match *self {
            Root::Named(name) | Root::Expression { stand_in: name, .. } => name,
        }
    }
}

/// A root and the names below it. Everything is listed by IRI, and `Nothing` never is.
pub struct Subhierarchy<'a> {
    pub taxonomy: &'a Taxonomy,
    pub root: Root,
    /// `Thing` is among them if it is the root.
    pub names: Vec<Name>,
    /// By name: its position in `names`, which is quicker to compare than its IRI.
    ranks: Vec<Option<u32>>,
}

impl<'a> Subhierarchy<'a> {
    pub fn new(kb: &Kb, taxonomy: &'a Taxonomy, root: Root) -> Subhierarchy<'a> {
        let top = root.name();
        let mut names: Vec<Name> = match root {
            Root::Named(Name::THING) => taxonomy.names().chain([top]).collect(),
            _ if top != Name::NOTHING && taxonomy.is_unsatisfiable(top) => vec![top],
            _ => {
                let nodes = [top].into_iter().chain(taxonomy.descendants(top));
                let members = nodes.flat_map(|node| taxonomy.equivalents(node));
                members.copied().collect()
            }
        };
        names.retain(|&name| name != Name::NOTHING);
        if let Root::Expression { stand_in, .. } = root {
            names.retain(|&name| name != stand_in);
        }
        names.par_sort_by_key(|&name| kb.names.iri(name));

        let mut ranks = vec![None; kb.names.count()];
        for (name, rank) in names.iter().zip(0..) {
            ranks[name.index()] = Some(rank);
        }
        Subhierarchy {
            taxonomy,
            root,
            names,
            ranks,
        }
    }

    /// One name for each set of equivalent ones.
    pub fn nodes(&self) -> impl Iterator<Item = Name> {
        self.names
            .iter()
            .copied()
            .filter(|&name| self.taxonomy.representative(name) == name)
    }

    /// The names that are equivalent to `node`, itself among them.
    pub fn members(&self, node: Name) -> Vec<Name> {
        let mut members = self.taxonomy.equivalents(node).to_vec();
        if let Root::Expression { stand_in, .. } = self.root {
            members.retain(|&member| member != stand_in);
        }
        members
    }

    /// Each name with each of its direct superclasses, but for `Thing`.
    pub fn subsumptions(&self) -> impl Iterator<Item = (Name, Name)> {
        let pairs = |&sub: &Name| {
            self.superclasses(sub)
                .into_iter()
                .map(move |sup| (sub, sup))
        };
        self.names.iter().flat_map(pairs)
    }

    /// The direct ones, but for `Thing`.
    pub fn superclasses(&self, name: Name) -> SmallVec<[Name; 8]> {
        let parents = self.taxonomy.parents(name).iter();
        let members = parents.flat_map(|&parent| self.taxonomy.equivalents(parent));
        self.in_order(members.filter(|&&sup| sup != Name::THING))
    }

    /// Each pair of satisfiable names that are equivalent, once.
    pub fn equivalences(&self) -> impl Iterator<Item = (Name, Name)> {
        let satisfiable = self
            .names
            .iter()
            .filter(|&&name| !self.taxonomy.is_unsatisfiable(name));
        satisfiable.flat_map(|&first| {
            let equivalents = self.taxonomy.equivalents(first).iter();
            let later = equivalents.filter(|&&other| self.rank(other) > self.rank(first));
            self.in_order(later)
                .into_iter()
                .map(move |second| (first, second))
        })
    }

    pub fn unsatisfiable(&self) -> impl Iterator<Item = Name> {
        self.names
            .iter()
            .copied()
            .filter(|&name| self.taxonomy.is_unsatisfiable(name))
    }

    fn rank(&self, name: Name) -> Option<u32> {
        self.ranks[name.index()]
    }

    /// Those of `names` that are in this part of the hierarchy.
    fn in_order<'n>(&self, names: impl Iterator<Item = &'n Name>) -> SmallVec<[Name; 8]> {
        let mut names: SmallVec<_> = names
            .copied()
            .filter(|&name| self.rank(name).is_some())
            .collect();
        names.sort_unstable_by_key(|&name| self.rank(name));
        names
    }
}
