//! The property hierarchy and the chains, closed and tabulated for the hot loop.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Atom, Link, Mode};
use crate::kb::{Axiom, AxiomId, Direction, Id, Kb, RoleId, id_type};
use crate::lists::Lists;
use crate::reason::el::outside_elk;
use crate::time::Diamond;

id_type! {
    /// What a link is labelled with: a property of the knowledge base, under the same index, or a
    /// helper for a chain.
    Relation
}
id_type! {
    /// A chain of two relations.
    ChainId
}

impl From<RoleId> for Relation {
    fn from(role: RoleId) -> Relation {
        Relation::new(role.index())
    }
}

/// Why one relation is directly included in another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RoleInclusion {
    Told(AxiomId),
    /// r ⊑ ◇r
    Diamond(Diamond),
    /// A pair derived by transitivity belongs to the transitive property.
    Derived,
}

impl RoleInclusion {
    pub fn axiom(self) -> Option<AxiomId> {
        match self {
            RoleInclusion::Told(axiom) => Some(axiom),
            RoleInclusion::Diamond(_) | RoleInclusion::Derived => None,
        }
    }
}

/// first ∘ second ⊑ result
#[derive(Clone, Copy, Debug)]
pub struct Chain {
    pub first: Relation,
    pub second: Relation,
    pub result: Relation,
    /// None for the opening part of a longer chain.
    pub axiom: Option<AxiomId>,
}

/// One of the two places in a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    First,
    Second,
}

/// For some relation r: an r-link followed by a `second`-link gives a `result`-link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Composition {
    pub second: Relation,
    pub result: Relation,
    pub chain: ChainId,
}

/// The role box, saturated before any class is.
///
/// Longer chains are cut into pairs: `r o s o t SubPropertyOf u` becomes r ∘ s ⊑ rs and
/// rs ∘ t ⊑ u, with a helper relation rs.
#[derive(Debug, Default)]
pub struct Roles {
    /// The properties that each relation is a path of.
    paths: Vec<SmallVec<[RoleId; 2]>>,
    /// Each subrelation with a direct superrelation.
    inclusions: Vec<(Relation, (Relation, RoleInclusion))>,
    chains: Vec<Chain>,
    /// The places in chains that each relation itself has.
    parts: Lists<Relation, (ChainId, Part)>,

    /// The helpers for pairs that transitivity derives.
    derived: FixedBitSet,
    ranges: Vec<Option<Atom>>,
    pub direct_supers: Lists<Relation, (Relation, RoleInclusion)>,
    /// Reflexive, transitive and sorted.
    pub supers: Lists<Relation, Relation>,
    /// The supers that some negative existential uses.
    pub propagated_supers: Lists<Relation, Relation>,
    /// By their first relation, and sorted by their second.
    compositions: Lists<Relation, Composition>,
    lingering: FixedBitSet,
}

impl Roles {
    /// The hierarchy and the chains. The tables for the saturation wait for [`Roles::finish`].
    pub fn new(kb: &Kb, axioms: impl Iterator<Item = AxiomId>) -> Roles {
        let mut roles = Roles::default();
        for (index, role) in kb.roles().enumerate() {
            let id = RoleId::new(index);
            roles.paths.push(smallvec![id]);
            if let Some(diamond) = role.diamond
                && role.direction == Direction::Forward
                && let Some(plain) = kb.find_property(role.name)
            {
                roles.include(plain, id, RoleInclusion::Diamond(diamond));
            }
        }
        for axiom in axioms {
            roles.add(kb, axiom);
        }

        let count = roles.paths.len();
        roles.ranges = vec![None; count];
        roles.direct_supers = Lists::from_pairs(count, &roles.inclusions);
        let mut parts = Vec::new();
        for (id, chain) in roles.chains() {
            parts.push((chain.first, (id, Part::First)));
            parts.push((chain.second, (id, Part::Second)));
        }
        roles.parts = Lists::from_pairs(count, &parts);
        roles.supers = roles
            .all()
            .map(|relation| roles.closure(relation))
            .collect();
        roles
    }

    fn add(&mut self, kb: &Kb, id: AxiomId) {
        let told = RoleInclusion::Told(id);
        match kb[id] {
            Axiom::SubProperty(..) | Axiom::EquivalentProperties(_) | Axiom::Transitive(_)
                if outside_elk(kb, &kb[id]).is_some() => {}
            Axiom::SubProperty(ref chain, sup) => match chain[..] {
                [sub] => self.include(sub, sup, told),
                [first, second] if first == sup && second == sup => self.add_transitivity(sup, id),
                _ => self.add_chain(chain, sup, id),
            },
            Axiom::EquivalentProperties(ref roles) => {
                for (&sub, &sup) in roles.iter().zip(roles.iter().cycle().skip(1)) {
                    self.include(sub, sup, told);
                }
            }
            Axiom::Transitive(role) => self.add_transitivity(role, id),
            Axiom::ClosedProperty(closure) => {
                if let Some(plain) = kb.find_property(kb[closure].name) {
                    self.include(closure, plain, told);
                }
            }
            _ => {}
        }
    }

    fn include(&mut self, sub: impl Into<Relation>, sup: RoleId, why: RoleInclusion) {
        self.inclusions.push((sub.into(), (sup.into(), why)));
    }

    fn helper(&mut self, path: &[RoleId]) -> Relation {
        self.paths.push(SmallVec::from_slice(path));
        Relation::new(self.paths.len() - 1)
    }

    /// Derived pairs get a relation of their own, so that paths are only ever extended at the front.
    fn add_transitivity(&mut self, role: RoleId, axiom: AxiomId) {
        let result = self.helper(&[role]);
        self.derived.grow_and_insert(result.index());
        self.include(result, role, RoleInclusion::Derived);
        self.chains.push(Chain {
            first: role.into(),
            second: role.into(),
            result,
            axiom: Some(axiom),
        });
    }

    fn add_chain(&mut self, chain: &[RoleId], sup: RoleId, axiom: AxiomId) {
        let mut first = chain[0].into();
        for length in 2..=chain.len() {
            let is_whole = length == chain.len();
            let result = if is_whole {
                sup.into()
            } else {
                self.helper(&chain[..length])
            };
            let second = chain[length - 1].into();
            self.chains.push(Chain {
                first,
                second,
                result,
                axiom: is_whole.then_some(axiom),
            });
            first = result;
        }
    }

    fn closure(&self, relation: Relation) -> Vec<Relation> {
        let mut found = vec![relation];
        let mut seen = FxHashSet::from_iter([relation]);
        let mut next = 0;
        while let Some(&sub) = found.get(next) {
            next += 1;
            for &(sup, _) in &self.direct_supers[sub] {
                if seen.insert(sup) {
                    found.push(sup);
                }
            }
        }
        found.sort_unstable();
        found
    }

    /// Builds the tables, given the relations that negative existentials use.
    pub(super) fn finish(&mut self, kb: &Kb, propagated: &FixedBitSet, mode: Mode) {
        let is_propagated = |relation: &Relation| propagated.contains(relation.index());
        self.propagated_supers = self
            .all()
            .map(|sub| self.supers[sub].iter().copied().filter(is_propagated))
            .collect();

        let reaches_other_times = |&relation: &Relation| {
            let diamond = self.role(relation).and_then(|role| kb[role].diamond);
            diamond.is_some_and(Diamond::is_unbounded)
                && !self.propagated_supers[relation].is_empty()
        };
        self.lingering = self
            .all()
            .filter(|&sub| self.supers[sub].iter().any(reaches_other_times))
            .map(Id::index)
            .collect();

        let table = self.composition_table(&self.useful(propagated.clone()));
        self.compositions = table
            .into_iter()
            .map(|row| self.arrange(row, mode))
            .collect();
    }

    /// The relations whose links can lead to an atom, directly or as part of a chain.
    fn useful(&self, mut useful: FixedBitSet) -> FixedBitSet {
        loop {
            let before = useful.count_ones(..);
            for chain in &self.chains {
                if self.implies_any(chain.result, &useful) {
                    useful.grow_and_insert(chain.first.index());
                    useful.grow_and_insert(chain.second.index());
                }
            }
            if useful.count_ones(..) == before {
                return useful;
            }
        }
    }

    fn implies_any(&self, relation: Relation, set: &FixedBitSet) -> bool {
        self.supers[relation]
            .iter()
            .any(|sup| set.contains(sup.index()))
    }

    /// For each relation, the `useful` chains that it can begin, spelt out for all subrelations.
    fn composition_table(&self, useful: &FixedBitSet) -> Vec<Vec<Composition>> {
        let pairs: Vec<(Relation, Relation)> = self
            .all()
            .flat_map(|sub| self.supers[sub].iter().map(move |&sup| (sup, sub)))
            .collect();
        let subs = Lists::from_pairs(self.paths.len(), &pairs);
        let is_derived = |relation: Relation| self.derived.contains(relation.index());

        let mut table = vec![Vec::new(); self.paths.len()];
        for (id, chain) in self.chains() {
            if !self.implies_any(chain.result, useful) {
                continue;
            }
            for &first in &subs[chain.first] {
                if is_derived(first) && is_derived(chain.result) {
                    continue;
                }
                let compose = |&second| Composition {
                    second,
                    result: chain.result,
                    chain: id,
                };
                table[first.index()].extend(subs[chain.second].iter().map(compose));
            }
        }
        table
    }

    /// Sorts a row. When classifying, a result that a stronger one implies is left out.
    fn arrange(&self, mut row: Vec<Composition>, mode: Mode) -> Vec<Composition> {
        row.sort_unstable();
        if mode == Mode::Thorough {
            return row;
        }
        let mut strongest = Vec::new();
        for alike in row.chunk_by(|a, b| a.second == b.second) {
            let is_strongest = |own: &&Composition| {
                !alike
                    .iter()
                    .any(|other| self.is_stronger(other.result, own.result))
            };
            strongest.extend(alike.iter().filter(is_strongest));
        }
        strongest
    }

    /// A derived pair of a weaker transitive property adds nothing to one of a stronger.
    fn is_stronger(&self, a: Relation, b: Relation) -> bool {
        let property = |relation| self.role(relation).map_or(relation, Relation::from);
        self.implies(a, property(b)) && !self.implies(b, property(a))
    }

    /// Visits each way to extend a link by `first` with one of the sorted `links`.
    #[inline(always)]
    pub fn compose(
        &self,
        first: Relation,
        mut links: &[Link],
        mut visit: impl FnMut(Link, Composition),
    ) {
        let mut row = &self.compositions[first];
        while let Some(&composition) = row.first()
            && let Some(&Link { relation, .. }) = links.first()
        {
            let second = composition.second;
            match second.cmp(&relation) {
                Ordering::Less => {
                    row = &row[row.partition_point(|other| other.second < relation)..];
                }
                Ordering::Greater => {
                    links = &links[links.partition_point(|link| link.relation < second)..];
                }
                Ordering::Equal => {
                    for &link in links.iter().take_while(|link| link.relation == second) {
                        visit(link, composition);
                    }
                    row = &row[1..];
                }
            }
        }
    }

    pub fn all(&self) -> impl Iterator<Item = Relation> + use<> {
        (0..self.paths.len()).map(Relation::new)
    }

    /// sub ⊑* sup
    pub fn implies(&self, sub: Relation, sup: Relation) -> bool {
        self.supers[sub].binary_search(&sup).is_ok()
    }

    pub fn chain(&self, id: ChainId) -> Chain {
        self.chains[id.index()]
    }

    pub fn chains(&self) -> impl Iterator<Item = (ChainId, Chain)> {
        (0..).map(ChainId::new).zip(self.chains.iter().copied())
    }

    pub fn parts_played_by(&self, relation: Relation) -> impl Iterator<Item = (ChainId, Part)> {
        self.parts[relation].iter().copied()
    }

    pub fn is_transitivity(&self, chain: ChainId) -> bool {
        self.derived.contains(self.chain(chain).result.index())
    }

    /// Whether the chain, applied again and again, takes in a whole path at `part`. Transitivity
    /// would at either, and is used at the first.
    pub fn repeats(&self, id: ChainId, part: Part) -> bool {
        let chain = self.chain(id);
        match part {
            Part::First => self.is_transitivity(id) || chain.result == chain.second,
            Part::Second => chain.result == chain.first,
        }
    }

    pub fn path(&self, relation: Relation) -> &[RoleId] {
        &self.paths[relation.index()]
    }

    /// The property that `relation` stands for, unless it is part of a longer chain.
    pub fn role(&self, relation: Relation) -> Option<RoleId> {
        match *self.path(relation) {
            [role] => Some(role),
            _ => None,
        }
    }

    /// The atom for being an object of `relation`, if that has or inherits a range.
    pub fn range(&self, relation: Relation) -> Option<Atom> {
        self.ranges[relation.index()]
    }

    pub(super) fn set_range(&mut self, relation: Relation, atom: Atom) {
        self.ranges[relation.index()] = Some(atom);
    }

    /// Whether a successor by `relation` can matter at other times than the one it is made at.
    pub fn lingers(&self, relation: Relation) -> bool {
        self.lingering.contains(relation.index())
    }
}
