//! The inferred hierarchy of the named classes, or of the properties.

mod reduction;
mod subjects;

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

pub use self::reduction::{Aliases, Subject, Subsumers};
pub use self::subjects::Subjects;
use crate::kb::{Id, Name};
use crate::lists::Lists;

/// The direct subsumptions between names: the transitive reduction of all that follow.
///
/// Equivalent names form a node, which the one with the lowest id represents. So Thing
/// represents the top node and Nothing the node of all that is unsatisfiable.
#[derive(Debug)]
pub struct Taxonomy {
    /// By name; None for a name that is not in the hierarchy.
    representatives: Vec<Option<Name>>,
    /// The representatives directly above each name, sorted.
    parents: Lists<Name, Name>,
    members: OnceLock<Lists<Name, Name>>,
    children: OnceLock<Lists<Name, Name>>,
}

/// Fewer names are not worth a second thread.
const PIECE: usize = 1 << 15;

/// Where one name stands: in which node, and below which representatives.
pub struct Placement {
    pub name: Name,
    pub representative: Name,
    pub parents: SmallVec<[Name; 4]>,
}

impl Placement {
    /// Directly under Thing, and equivalent to nothing else.
    pub fn at_the_top(name: Name) -> Placement {
        Placement {
            name,
            representative: name,
            parents: smallvec![Name::THING],
        }
    }

    pub fn unsatisfiable(name: Name) -> Placement {
        Placement {
            name,
            representative: Name::NOTHING,
            parents: SmallVec::new(),
        }
    }
}

impl Taxonomy {
    pub fn new(placements: &[Placement]) -> Taxonomy {
        let empty = Taxonomy {
            representatives: vec![Some(Name::THING), Some(Name::NOTHING)],
            parents: Lists::default(),
            members: OnceLock::new(),
            children: OnceLock::new(),
        };
        empty.with(placements)
    }

    /// `names` under the parents that the (child, parent) `pairs` give. Cycles are left as they are.
    pub fn stated(names: &[Name], pairs: &[(Name, Name)]) -> Taxonomy {
        let place = |&name: &Name| Placement {
            name,
            representative: name,
            parents: Default::default(),
        };
        let mut placements: Vec<Placement> = names.iter().map(place).collect();
        let mut seen = FxHashSet::default();
        for &(child, parent) in pairs
            .iter()
            .filter(|(_, parent)| names.binary_search(parent).is_ok())
        {
            if let Ok(position) = names.binary_search(&child)
                && seen.insert((child, parent))
            {
                placements[position].parents.push(parent);
            }
        }
        // Whatever cannot be reached from the top, as in a cycle, is put there.
        let unrooted = Taxonomy::new(&placements);
        let mut reached = vec![false; unrooted.representatives.len()];
        let (tops, others): (Vec<_>, Vec<_>) = placements
            .iter_mut()
            .partition(|placed| placed.parents.is_empty());
        for placed in tops.into_iter().chain(others) {
            if !reached[placed.name.index()] {
                placed.parents.push(Name::THING);
                let mut open = vec![placed.name];
                while let Some(name) = open.pop() {
                    if !std::mem::replace(&mut reached[name.index()], true) {
                        open.extend(unrooted.children(name));
                    }
                }
            }
        }
        Taxonomy::new(&placements)
    }

    /// The hierarchy of an inconsistent knowledge base, where everything is unsatisfiable.
    pub fn collapsed(names: impl Iterator<Item = Name>) -> Taxonomy {
        Taxonomy::new(&names.map(Placement::unsatisfiable).collect::<Vec<_>>())
    }

    /// This hierarchy with some names placed anew.
    pub fn with(&self, placements: &[Placement]) -> Taxonomy {
        self.updated(|_| true, placements)
    }

    /// The same, and without the other names but those that `stay`.
    pub fn updated(&self, stay: impl Fn(Name) -> bool, placements: &[Placement]) -> Taxonomy {
        let count = placements
            .iter()
            .map(|placed| placed.name.index() + 1)
            .fold(self.representatives.len(), usize::max);
        let mut positions: Vec<Option<u32>> = vec![None; count];
        for (placed, position) in placements.iter().zip(0..) {
            positions[placed.name.index()] = Some(position);
        }

        let mut representatives = Vec::with_capacity(count);
        let mut parents: Lists<Name, Name> = Lists::default();
        parents.reserve(count, self.parents.items().len() + 2 * placements.len());
        for (name, position) in (0..count).map(Name::new).zip(positions) {
            let (representative, above) = match position {
                Some(position) => {
                    let placed = &placements[position as usize];
                    (Some(placed.representative), &placed.parents[..])
                }
                None if self.contains(name) && stay(name) => {
                    (Some(self.representative(name)), self.parents(name))
                }
                None => (None, &[][..]),
            };
            representatives.push(representative);
            parents.push(above.iter().copied());
        }
        for placed in placements {
            parents.list_mut(placed.name).sort_unstable();
        }
        Taxonomy {
            representatives,
            parents,
            members: OnceLock::new(),
            children: OnceLock::new(),
        }
    }

    /// Thing, and all members of each node that has one which may stand elsewhere in `other`. Sorted.
    /// The two have the same ids for the first `shared` names.
    pub fn differing_from(&self, other: &Taxonomy, shared: usize) -> Vec<Name> {
        let differing = |(index, &own): (usize, &Option<Name>)| {
            let parents = self.parents(Name::new(index));
            let is_alike = index < shared
                && other.representatives.get(index) == Some(&own)
                && parents.last().is_none_or(|last| last.index() < shared)
                && parents.iter().eq(other.parents(Name::new(index)));
            own.filter(|_| !is_alike)
        };
        let all = self.representatives.par_iter().enumerate();
        let differing: Vec<Name> = all.with_min_len(PIECE).filter_map(differing).collect();
        let nodes: FixedBitSet = differing
            .into_iter()
            .chain([Name::THING])
            .map(Name::index)
            .collect();

        let members = nodes
            .ones()
            .flat_map(|node| self.equivalents(Name::new(node)));
        let mut names: Vec<Name> = members
            .copied()
            .filter(|&name| name != Name::NOTHING)
            .collect();
        names.sort_unstable();
        names
    }

    /// Without Thing and Nothing.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        (0..self.representatives.len())
            .map(Name::new)
            .filter(|&name| !name.is_built_in() && self.contains(name))
    }

    pub fn contains(&self, name: Name) -> bool {
        matches!(self.representatives.get(name.index()), Some(Some(_)))
    }

    pub fn representative(&self, name: Name) -> Name {
        self.representatives
            .get(name.index())
            .copied()
            .flatten()
            .unwrap_or(name)
    }

    pub fn is_unsatisfiable(&self, name: Name) -> bool {
        self.representative(name) == Name::NOTHING
    }

    pub fn unsatisfiable(&self) -> &[Name] {
        &self.equivalents(Name::NOTHING)[1..]
    }

    /// The whole node of `name`, representative first.
    pub fn equivalents(&self, name: Name) -> &[Name] {
        let members = self.members.get_or_init(|| {
            let names = [Name::THING, Name::NOTHING].into_iter().chain(self.names());
            self.grouped(names.map(|name| (self.representative(name), name)))
        });
        &members[self.representative(name)]
    }

    /// Thing for a name at the top; empty for the top node and the unsatisfiable one.
    pub fn parents(&self, name: Name) -> &[Name] {
        &self.parents[name]
    }

    pub fn is_parent(&self, parent: Name, name: Name) -> bool {
        self.parents(name).binary_search(&parent).is_ok()
    }

    /// The representatives directly below `name`.
    pub fn children(&self, name: Name) -> &[Name] {
        let children = self.children.get_or_init(|| {
            let nodes = self
                .names()
                .filter(|&name| self.representative(name) == name);
            self.grouped(nodes.flat_map(|child| {
                self.parents(child)
                    .iter()
                    .map(move |&parent| (parent, child))
            }))
        });
        &children[self.representative(name)]
    }

    fn grouped(&self, pairs: impl Iterator<Item = (Name, Name)>) -> Lists<Name, Name> {
        Lists::from_pairs(self.representatives.len(), &pairs.collect::<Vec<_>>())
    }

    /// The representatives strictly above `name`, nearest first, Thing among them.
    pub fn ancestors(&self, name: Name) -> Vec<Name> {
        closure(name, |name| self.parents(name))
    }

    /// The representatives strictly below `name`, nearest first.
    pub fn descendants(&self, name: Name) -> Vec<Name> {
        closure(name, |name| self.children(name))
    }

    pub fn subsumes(&self, sup: Name, sub: Name) -> bool {
        let sup = self.representative(sup);
        self.is_unsatisfiable(sub)
            || sup == self.representative(sub)
            || self.ancestors(sub).contains(&sup)
    }

    /// The members of `names` that no other one is strictly below.
    pub fn most_specific(&self, names: &[Name]) -> Vec<Name> {
        let above: FxHashSet<Name> = names
            .iter()
            .flat_map(|&name| self.ancestors(name))
            .collect();
        names
            .iter()
            .copied()
            .filter(|&name| !above.contains(&self.representative(name)))
            .collect()
    }
}

/// What can be reached from `start` in one step or more, breadth first.
fn closure<'a>(start: Name, next: impl Fn(Name) -> &'a [Name]) -> Vec<Name> {
    let mut found = next(start).to_vec();
    let mut seen: FxHashSet<Name> = found.iter().copied().collect();
    let mut position = 0;
    while let Some(&name) = found.get(position) {
        position += 1;
        found.extend(next(name).iter().filter(|&&other| seen.insert(other)));
    }
    found
}
