//! The rules of an index, laid out for the loops that run tens of millions of times.
//!
//! The rules of an atom lie two cache misses away in the index. But most atoms have one rule at
//! most, beside their conjunctions, and a [`Gist`] has that in place.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::kb::Id;
use crate::prefetch;
use crate::reason::el::index::{Atom, Conjunction, ConjunctionId, Index, Link, Propagation, Rule};

/// A [`Gist`] for each atom, and the conjunctions in the order of their rarest conjuncts.
#[derive(Debug)]
pub struct Digest {
    /// One more than there are atoms, which ends the conjunctions of the last.
    gists: Vec<Gist>,
    /// The second rarest conjunct of each conjunction, which settles most checks.
    pub seconds: Vec<Atom>,
    /// The rest of each.
    pub remainders: Vec<Remainder>,
    /// The atoms that a conjunction needs which is filed under another.
    awaited: FixedBitSet,
}

/// The rules of one atom.
#[derive(Clone, Copy, Debug)]
struct Gist {
    effect: Effect,
    first_conjunction: u32,
}

/// What an atom does, apart from completing conjunctions.
#[derive(Clone, Copy, Debug)]
pub enum Effect {
    Nothing,
    Implies(Atom),
    Propagates(Propagation),
    Links(Link),
    /// The index has to tell.
    Other,
}

/// A conjunction without its two rarest conjuncts.
#[derive(Clone, Copy, Debug)]
pub struct Remainder {
    pub id: ConjunctionId,
    pub whole: Atom,
    /// Thing if there is no third conjunct. None if there is also a fourth.
    pub third: Option<Atom>,
}

impl Digest {
    pub fn new(index: &Index) -> Digest {
        let mut digest = Digest {
            gists: Vec::with_capacity(index.atom_count() + 1),
            seconds: Vec::with_capacity(index.watches.items().len()),
            remainders: Vec::with_capacity(index.watches.items().len()),
            awaited: FixedBitSet::with_capacity(index.atom_count()),
        };
        for atom in index.atoms() {
            let rules = index.rules[atom].iter().copied();
            digest.add_gist(rules.fold(Effect::Nothing, Effect::and));
            for &conjunction in &index.watches[atom] {
                digest.add_conjunction(index, atom, conjunction);
            }
        }
        digest.add_gist(Effect::Nothing);
        digest
    }

    fn add_gist(&mut self, effect: Effect) {
        self.gists.push(Gist {
            effect,
            first_conjunction: self.seconds.len() as u32,
        });
    }

    fn add_conjunction(&mut self, index: &Index, rarest: Atom, conjunction: Conjunction) {
        let (whole, conjuncts) = index.conjunction(conjunction.id);
        let others = conjuncts.iter().filter(|&&own| own != rarest);
        self.awaited.extend(others.clone().map(|own| own.index()));
        let mut rest = others.copied().filter(|&own| own != conjunction.other);
        let third = rest.next().unwrap_or(Atom::TOP);
        self.seconds.push(conjunction.other);
        self.remainders.push(Remainder {
            id: conjunction.id,
            whole,
            third: rest.next().is_none().then_some(third),
        });
    }

    #[inline(always)]
    pub fn prefetch(&self, atom: Atom) {
        prefetch::at(&self.gists, atom.index());
    }

    #[inline(always)]
    pub fn effect(&self, atom: Atom) -> Effect {
        self.gists[atom.index()].effect
    }

    #[inline(always)]
    pub fn is_awaited(&self, atom: Atom) -> bool {
        self.awaited.contains(atom.index())
    }

    /// Where the conjunctions lie whose rarest conjunct is `atom`.
    #[inline(always)]
    pub fn conjunctions(&self, atom: Atom) -> Range<u32> {
        self.gists[atom.index()].first_conjunction..self.gists[atom.index() + 1].first_conjunction
    }
}

impl Effect {
    fn and(self, rule: Rule) -> Effect {
        match (self, rule) {
            (Effect::Nothing, Rule::Told(sup, _) | Rule::Implies(sup)) => Effect::Implies(sup),
            (Effect::Nothing, Rule::Propagation(propagation)) => Effect::Propagates(propagation),
            (Effect::Nothing, Rule::Link(link)) => Effect::Links(link),
            _ => Effect::Other,
        }
    }
}
