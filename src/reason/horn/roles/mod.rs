//! The role box with inverses: the hierarchy, the chains and the disjoint pairs.

mod axioms;
mod properties;

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::axioms::RoleAxioms;
use self::properties::Stem;
pub use self::properties::{Properties, Property};
use crate::kb::{AxiomId, Id, Kb};
use crate::lists::Lists;

/// P₁ ∘ P₂ ∘ … ⊑ result, for two parts or more.
#[derive(Clone, Debug)]
pub struct Chain {
    pub parts: SmallVec<[Property; 3]>,
    pub result: Property,
    /// None for what holds of the top property.
    pub axiom: Option<AxiomId>,
}

/// No pair of elements is related by both.
#[derive(Clone, Copy, Debug)]
pub struct DisjointPair {
    pub first: Property,
    pub second: Property,
    pub axiom: AxiomId,
}

/// A direct superproperty.
#[derive(Clone, Copy, Debug)]
pub struct Super {
    pub property: Property,
    pub axiom: Option<AxiomId>,
}

/// What some axioms say of properties. Each statement is there for the inverses too.
///
/// A chain is *regular* if unfolding it ends, as OWL 2 demands of all chains: its result may
/// come back as its first part or its last, and in no other way. Regular chains are compiled
/// away (see `index::paths`). The others are applied to links, forwards only, as in EL.
#[derive(Default)]
pub struct RoleBox {
    pub direct_supers: Lists<Property, Super>,
    /// By property; reflexive and transitive.
    supers: Vec<FixedBitSet>,
    pub regular: Vec<Chain>,
    pub irregular: Vec<Chain>,
    /// The irregular chains and those that feed them, cut into pairs.
    pub compositions: Vec<Chain>,
    pub disjoint: Vec<DisjointPair>,
    /// The properties that some chain implies: the *non-simple* ones.
    composite: FixedBitSet,
}

/// A property whose chains unfold to more than this is treated as irregular.
const MOST_UNFOLDINGS: usize = 100_000;

impl RoleBox {
    /// `properties` must have every property that the class expressions will use.
    pub fn new(kb: &Kb, axioms: &[AxiomId], properties: &mut Properties) -> RoleBox {
        let mut statements = RoleAxioms::default();
        for &axiom in axioms {
            statements.add(kb, axiom, properties);
        }
        statements.add_built_in(kb, properties);

        let mut roles = RoleBox {
            direct_supers: Lists::from_pairs(properties.count(), &statements.inclusions),
            disjoint: statements.disjoint,
            ..RoleBox::default()
        };
        roles.close(properties);
        for chain in &statements.chains {
            roles
                .composite
                .union_with(&roles.supers[chain.result.index()]);
        }

        let unfoldable = roles.unfoldable(&statements.chains);
        (roles.regular, roles.irregular) = statements
            .chains
            .into_iter()
            .partition(|chain| unfoldable.contains(chain.result.index()));
        roles.cut_into_compositions(properties);
        roles.close(properties);
        roles
    }

    /// Works out the supers of the properties that have none yet.
    fn close(&mut self, properties: &Properties) {
        for property in properties.all().skip(self.supers.len()) {
            let mut supers = FixedBitSet::with_capacity(properties.count());
            let mut open = vec![property];
            while let Some(sub) = open.pop() {
                if !supers.put(sub.index()) {
                    open.extend(self.direct_supers[sub].iter().map(|sup| sup.property));
                }
            }
            self.supers.push(supers);
        }
    }

    /// sub ⊑* sup
    pub fn implies(&self, sub: Property, sup: Property) -> bool {
        self.supers[sub.index()].contains(sup.index())
    }

    pub fn are_equivalent(&self, first: Property, second: Property) -> bool {
        self.implies(first, second) && self.implies(second, first)
    }

    pub fn supers(&self, property: Property) -> &FixedBitSet {
        &self.supers[property.index()]
    }

    pub fn is_simple(&self, property: Property) -> bool {
        !self.composite.contains(property.index())
    }

    /// Where in `chain` its result comes back, of the ways that regularity allows.
    pub fn recursion(&self, chain: &Chain) -> Recursion {
        let comes_back = |position: usize| self.are_equivalent(chain.parts[position], chain.result);
        let last = chain.parts.len() - 1;
        match (comes_back(0), comes_back(last)) {
            (true, true) if last == 1 => Recursion::Transitive,
            (true, _) => Recursion::Left,
            (_, true) => Recursion::Right,
            _ => Recursion::None,
        }
    }

    /// The properties whose own chains are regular, and do not unfold to too much.
    fn unfoldable(&self, chains: &[Chain]) -> FixedBitSet {
        let node = |property: Property| NodeIndex::new(property.index());
        // An edge leads from a property to one that unfolding it meets.
        let mut graph = DiGraph::<(), ()>::new();
        for _ in &self.supers {
            graph.add_node(());
        }
        for sub in self.direct_supers.keys() {
            for sup in &self.direct_supers[sub] {
                graph.add_edge(node(sup.property), node(sub), ());
            }
        }
        for chain in chains {
            for &part in self.recursion(chain).other_parts(chain) {
                graph.add_edge(node(chain.result), node(part), ());
            }
        }

        let mut unfoldable = FixedBitSet::with_capacity(self.supers.len());
        let mut sizes = vec![1; self.supers.len()];
        // What a property unfolds to comes before it.
        for component in kosaraju_scc(&graph) {
            let is_member = |property: Property| component.contains(&node(property));
            let mut is_regular = true;
            let mut size = 1usize;
            for chain in chains {
                if is_member(chain.result) {
                    for &part in self.recursion(chain).other_parts(chain) {
                        is_regular &= !is_member(part);
                        size = size.saturating_add(sizes[part.index()]);
                    }
                } else if self.implies(chain.result, Property::new(component[0].index())) {
                    size = size.saturating_add(sizes[chain.result.index()]);
                }
            }
            if is_regular && size <= MOST_UNFOLDINGS {
                for member in component {
                    unfoldable.insert(member.index());
                    sizes[member.index()] = size;
                }
            }
        }
        unfoldable
    }

    fn cut_into_compositions(&mut self, properties: &mut Properties) {
        let mut composed = self.irregular.clone();
        let mut others = self.regular.clone();
        let mut next = 0;
        while let Some(chain) = composed.get(next).cloned() {
            next += 1;
            let feeds = |other: &mut Chain| {
                chain
                    .parts
                    .iter()
                    .any(|&part| self.implies(other.result, part))
            };
            composed.extend(others.extract_if(.., feeds));
        }

        for (number, chain) in composed.into_iter().enumerate() {
            let mut first = chain.parts[0];
            for (position, &second) in chain.parts.iter().enumerate().skip(1) {
                let result = if position + 1 == chain.parts.len() {
                    chain.result
                } else {
                    properties.forward(Stem::Prefix(number, position))
                };
                let parts = SmallVec::from_slice(&[first, second]);
                self.compositions.push(Chain {
                    parts,
                    result,
                    axiom: chain.axiom,
                });
                first = result;
            }
        }
    }

    /// The axioms along one shortest way from `sub` up to `sup`.
    pub fn one_way(&self, sub: Property, sup: Property) -> Vec<AxiomId> {
        let mut arrivals: FxHashMap<Property, (Property, Option<AxiomId>)> = FxHashMap::default();
        let mut open = VecDeque::from([sub]);
        while let Some(from) = open.pop_front().filter(|&from| from != sup) {
            for &Super { property, axiom } in &self.direct_supers[from] {
                if property != sub && !arrivals.contains_key(&property) {
                    arrivals.insert(property, (from, axiom));
                    open.push_back(property);
                }
            }
        }
        let mut axioms = Vec::new();
        let mut at = sup;
        while let Some(&(from, axiom)) = arrivals.get(&at) {
            axioms.extend(axiom);
            at = from;
        }
        axioms.reverse();
        axioms
    }

    /// The axioms along any way from `sub` up to `sup`.
    pub fn all_ways(&self, sub: Property, sup: Property) -> Vec<AxiomId> {
        if sub == sup {
            return Vec::new();
        }
        let above = self.supers(sub).ones().map(Property::new);
        above
            .flat_map(|from| &self.direct_supers[from])
            .filter(|step| self.implies(step.property, sup))
            .filter_map(|step| step.axiom)
            .collect()
    }
}

/// The four shapes of a regular chain with the result R.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    /// S ∘ T ⊑ R
    None,
    /// R ∘ T ⊑ R
    Left,
    /// S ∘ R ⊑ R
    Right,
    /// R ∘ R ⊑ R
    Transitive,
}

impl Recursion {
    /// The parts of `chain` but for those in which its result comes back.
    pub fn other_parts(self, chain: &Chain) -> &[Property] {
        match self {
            Recursion::None => &chain.parts,
            Recursion::Left => &chain.parts[1..],
            Recursion::Right => &chain.parts[..chain.parts.len() - 1],
            Recursion::Transitive => &[],
        }
    }
}
