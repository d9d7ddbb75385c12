//! Axioms compiled to rules over *atoms*, in the normal form of Kazakov's calculus:
//!
//! ```text
//! A ⊑ B      A₁ ⊓ … ⊓ Aₙ ⊑ B      A ⊑ ≥n R.B      A ⊑ ∀R.B      A ⊑ ≤1 R.B
//! ```
//!
//! As in the EL index, a concept has an atom for each polarity: deriving the positive one takes
//! it apart, and the negative one is derived wherever it is seen to hold. A negative `R some X`
//! needs no rule of its own, since it says X ⊑ ∀R⁻.(R some X).
//!
//! What is not Horn is used as far as it goes. A negative `R only C` has no rule that puts it
//! together, but the positive one implies it, so the expression still matches itself.

mod builder;
mod existentials;
mod paths;
mod polarity;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use self::builder::Builder;
use self::existentials::Existentials;
pub use self::existentials::{Existential, ExistentialId};
use super::concepts::{Concept, Concepts};
use super::roles::{Property, RoleBox};
use crate::kb::{AxiomId, Id, Name, id_type};

id_type! {
    /// Something that can be derived of an element, which is an individual or a value.
    Atom
}

impl Atom {
    pub const TOP: Atom = Atom(0);
    pub const BOTTOM: Atom = Atom(1);
    pub const ANY_VALUE: Atom = Atom(2);
}

/// What an atom says of an element.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Concept(Concept),
    /// It has a successor like this.
    Existential(ExistentialId),
    /// `R some X`, where R may be a whole path that a chain makes one step.
    Reaches(Property, Atom),
    /// Whatever has R to this element is in `R some X`. No class expression says just that.
    PathEnd,
}

/// What follows once the atom that has this rule is derived. They are drawn in `saturation`.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    /// By this axiom, or else by the form of the two atoms.
    Implies(Atom, Option<AxiomId>),
    /// By the chain or inclusion at this position of [`Index::path_steps`].
    Path(Atom, u32),
    /// The atom is the rarest conjunct of the conjunction at this position.
    Conjoin(u32),
    /// The atom is a member of the group of disjoint classes at this position.
    Disjoint(u32),
    Only(Property, Atom),
    Successor(ExistentialId),
    /// The atom is the bound at this position of [`Index::maximums`].
    AtMost(u32),
    /// The atom is the union at this position.
    Union(u32),
    /// The element is related to itself.
    Loop,
    /// The element is an individual.
    Nominal,
    /// The element is a value in the set of this concept.
    Within(Concept),
    /// The atom holds of one value only.
    OneValue,
}

/// Every `property`-neighbour of an element with the atom `holder` has the atom `filler`.
#[derive(Clone, Copy, Debug)]
pub struct Universal {
    pub holder: Atom,
    pub property: Property,
    pub filler: Atom,
}

/// A bound on the number of `property`-neighbours that have `filler`.
#[derive(Clone, Copy, Debug)]
pub struct NumberRestriction {
    pub atom: Atom,
    pub count: u32,
    pub property: Property,
    pub filler: Atom,
}

/// An atom, and the conjuncts or disjuncts that it is made of.
#[derive(Debug)]
pub struct Compound {
    pub atom: Atom,
    pub parts: SmallVec<[Atom; 4]>,
}

/// Classes that `axiom` says are pairwise disjoint.
#[derive(Debug)]
pub struct DisjointGroup {
    /// Sorted.
    pub members: Vec<Atom>,
    pub axiom: AxiomId,
}

impl DisjointGroup {
    /// `atom`, as many times as it is a member.
    pub fn listings(&self, atom: Atom) -> &[Atom] {
        let start = self.members.partition_point(|&member| member < atom);
        let end = self.members.partition_point(|&member| member <= atom);
        &self.members[start..end]
    }
}

/// What one step along a chain rests on: its axiom, and inclusions (sub, sup) between properties.
#[derive(Debug, Default)]
pub struct PathStep {
    pub axiom: Option<AxiomId>,
    pub inclusions: SmallVec<[(Property, Property); 3]>,
}

/// Named individuals in `class` are the same if they share a neighbour by each of `properties`.
#[derive(Debug)]
pub struct Key {
    pub class: Atom,
    pub properties: Vec<Property>,
    pub axiom: AxiomId,
}

/// The rules of some axioms. Saturation adds the existentials that it merges.
#[derive(Default)]
pub struct Index {
    pub concepts: Concepts,
    pub roles: RoleBox,
    meanings: Vec<Meaning>,
    rules: Vec<SmallVec<[Rule; 2]>>,
    existentials: Existentials,
    /// The one atom of each concept that has no parts.
    leaves: FxHashMap<Concept, Atom>,
    /// The concept that each existential of an axiom was made from, in either polarity.
    sources: FxHashMap<Atom, Concept>,
    /// Those that Thing holds. They apply everywhere, so each label picks out its own.
    common_universals: Vec<Universal>,
    /// By property: the atom for being related to oneself.
    loops: Vec<Atom>,
    pub conjunctions: Vec<Compound>,
    /// The positive unions that would need cases.
    pub unions: Vec<Compound>,
    pub groups: Vec<DisjointGroup>,
    pub path_steps: Vec<PathStep>,
    /// The positive `max` restrictions.
    pub maximums: Vec<NumberRestriction>,
    /// The negative `min` restrictions with a number above 1.
    pub minimums: Vec<NumberRestriction>,
    /// The negative sets of more than one value.
    pub ranges: Vec<(Concept, Atom)>,
    pub keys: Vec<Key>,
    /// Each with its nominal, in the order met.
    pub individuals: Vec<(Name, Atom)>,
    /// The individuals that keys apply to: those that are not anonymous. Sorted.
    pub named: Vec<Atom>,
}

impl Index {
    pub fn atom_count(&self) -> usize {
        self.meanings.len()
    }

    pub fn meaning(&self, atom: Atom) -> Meaning {
        self.meanings[atom.index()]
    }

    /// The concept that `atom` is an atom of, unless it is a helper or was derived.
    pub fn concept(&self, atom: Atom) -> Option<Concept> {
        match self.meaning(atom) {
            Meaning::Concept(concept) => Some(concept),
            _ => self.sources.get(&atom).copied(),
        }
    }

    #[inline]
    pub fn rules(&self, atom: Atom) -> &[Rule] {
        &self.rules[atom.index()]
    }

    pub fn loop_atom(&self, property: Property) -> Atom {
        self.loops[property.index()]
    }

    pub fn common_universals(&self) -> &[Universal] {
        &self.common_universals
    }

    pub fn is_one_value(&self, atom: Atom) -> bool {
        self.rules(atom)
            .iter()
            .any(|rule| matches!(rule, Rule::OneValue))
    }

    /// Whether it can matter that two existentials have the same successor.
    pub fn compares_successors(&self) -> bool {
        !self.maximums.is_empty() || !self.roles.disjoint.is_empty()
    }

    fn atom(&mut self, meaning: Meaning) -> Atom {
        self.meanings.push(meaning);
        self.rules.push(SmallVec::new());
        Atom::new(self.meanings.len() - 1)
    }

    fn add_rule(&mut self, atom: Atom, rule: Rule) {
        if let (Atom::TOP, Rule::Only(property, filler)) = (atom, rule) {
            self.common_universals.push(Universal {
                holder: atom,
                property,
                filler,
            });
        } else {
            self.rules[atom.index()].push(rule);
        }
    }
}
