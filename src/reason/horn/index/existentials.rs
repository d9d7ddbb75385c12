//! Existentials over sets of properties and sets of atoms, which merging successors gives rise to.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Atom, Index, Meaning, Rule, Universal};
use crate::kb::{Id, Interner, id_type};
use crate::reason::horn::roles::{DisjointPair, Property};

id_type! {
    /// An [`Existential`], interned.
    ExistentialId
}

/// ≥count (R₁ ⊓ R₂ ⊓ …).(A₁ ⊓ A₂ ⊓ …). Both lists are sorted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Existential {
    pub properties: SmallVec<[Property; 2]>,
    pub fillers: SmallVec<[Atom; 4]>,
    pub count: u32,
}

impl Existential {
    /// Whether it has all the properties and fillers of `other`.
    pub fn includes(&self, other: &Existential) -> bool {
        let has_property = |property| self.properties.binary_search(property).is_ok();
        let has_filler = |filler| self.fillers.binary_search(filler).is_ok();
        other.properties.iter().all(has_property) && other.fillers.iter().all(has_filler)
    }
}

/// What follows from the properties of an edge. Seen from its source, they lead *down* to the
/// successor and their inverses lead *up* from it.
#[derive(Debug)]
pub struct Label {
    down: FixedBitSet,
    up: FixedBitSet,
    /// The universals of Thing that give the successor an atom.
    pub common_down: Vec<Universal>,
    /// The universals of Thing that give the source an atom.
    pub common_up: Vec<Universal>,
    /// Two of its properties that are disjoint, in every way.
    pub clashes: Vec<DisjointPair>,
    /// Whether the successor must know of the edge, to count it or to compare it with another.
    pub matters_to_successor: bool,
}

impl Label {
    #[inline]
    pub fn leads_down(&self, property: Property) -> bool {
        self.down.contains(property.index())
    }

    #[inline]
    pub fn leads_up(&self, property: Property) -> bool {
        self.up.contains(property.index())
    }
}

#[derive(Default)]
pub(super) struct Existentials {
    all: Interner<ExistentialId, Existential>,
    /// By existential.
    atoms: Vec<Atom>,
    /// By existential: the position of its label. Those of the axioms get theirs last.
    label_positions: Vec<usize>,
    labels: Vec<Label>,
    positions_by_properties: FxHashMap<SmallVec<[Property; 2]>, usize>,
    /// How many the axioms state themselves.
    stated: usize,
}

impl Index {
    pub fn existential(&self, id: ExistentialId) -> &Existential {
        self.existentials.all.get(id)
    }

    pub fn existential_atom(&self, id: ExistentialId) -> Atom {
        self.existentials.atoms[id.index()]
    }

    pub fn label(&self, id: ExistentialId) -> &Label {
        &self.existentials.labels[self.existentials.label_positions[id.index()]]
    }

    /// Whether saturation has made it from others.
    pub fn is_derived(&self, id: ExistentialId) -> bool {
        id.index() >= self.existentials.stated
    }

    /// The atom of an existential that saturation has derived. Its lists need not be sorted.
    pub fn derived_existential(&mut self, existential: Existential) -> Atom {
        let atom = self.intern_existential(existential);
        self.label_existentials();
        atom
    }

    pub(super) fn intern_existential(&mut self, mut existential: Existential) -> Atom {
        existential.properties.sort_unstable();
        existential.properties.dedup();
        existential.fillers.retain(|filler| *filler != Atom::TOP);
        existential.fillers.sort_unstable();
        existential.fillers.dedup();

        let id = self.existentials.all.intern(existential);
        if id.index() == self.existentials.atoms.len() {
            let atom = self.atom(Meaning::Existential(id));
            self.add_rule(atom, Rule::Successor(id));
            self.existentials.atoms.push(atom);
        }
        self.existential_atom(id)
    }

    pub(super) fn existentials(&self) -> impl Iterator<Item = &Existential> {
        (0..self.existentials.all.len()).map(|id| self.existential(ExistentialId::new(id)))
    }

    /// To be called once all rules are there.
    pub(super) fn label_stated_existentials(&mut self) {
        self.existentials.stated = self.existentials.all.len();
        self.label_existentials();
    }

    fn label_existentials(&mut self) {
        for id in self.existentials.label_positions.len()..self.existentials.all.len() {
            let properties = self.existential(ExistentialId::new(id)).properties.clone();
            let next = self.existentials.labels.len();
            let position = *self
                .existentials
                .positions_by_properties
                .entry(properties.clone())
                .or_insert(next);
            if position == next {
                let label = self.new_label(&properties);
                self.existentials.labels.push(label);
            }
            self.existentials.label_positions.push(position);
        }
    }

    fn new_label(&self, properties: &[Property]) -> Label {
        let mut down = FixedBitSet::new();
        let mut up = FixedBitSet::new();
        for &property in properties {
            down.union_with(self.roles.supers(property));
            up.union_with(self.roles.supers(property.inverse()));
        }
        let common = |way: &FixedBitSet| {
            let all = self.common_universals.iter().copied();
            all.filter(|universal| way.contains(universal.property.index()))
                .collect()
        };
        let is_down = |property: Property| down.contains(property.index());
        let is_counted_up = self
            .maximums
            .iter()
            .any(|maximum| up.contains(maximum.property.index()));
        let disjoint = self.roles.disjoint.iter().copied();
        Label {
            common_down: common(&down),
            common_up: common(&up),
            clashes: disjoint
                .clone()
                .filter(|pair| is_down(pair.first) && is_down(pair.second))
                .collect(),
            matters_to_successor: is_counted_up
                || disjoint.clone().any(|pair| is_down(pair.first) || is_down(pair.second))
                // The way back may be counted or compared at this end.
                || self.maximums.iter().any(|maximum| is_down(maximum.property)),
            down,
            up,
        }
    }
}
