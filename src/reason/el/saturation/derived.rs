//! The subsumers of the context that is being visited.

use crate::kb::Id;
use crate::reason::el::index::Atom;

/// A set of atoms in the order added. Whether an atom is new cannot be foreseen, so adding one
/// takes no branch: it is written after the last, and counted only if it is.
#[derive(Default)]
pub struct Derived {
    bits: Vec<u32>,
    /// Room for every atom, and one more.
    list: Vec<Atom>,
    count: usize,
}

impl Derived {
    /// Empties it, and makes room for atoms below `atom_count`.
    pub fn reset(&mut self, atom_count: usize) {
        for atom in &self.list[..self.count] {
            self.bits[atom.index() / 32] = 0;
        }
        self.count = 0;
        if self.list.len() <= atom_count {
            self.list.resize(atom_count + 1, Atom::TOP);
            self.bits.resize(atom_count / 32 + 1, 0);
        }
    }

    #[inline(always)]
    pub fn atoms(&self) -> &[Atom] {
        &self.list[..self.count]
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn contains(&self, atom: Atom) -> bool {
        self.bits[atom.index() / 32] >> (atom.index() % 32) & 1 == 1
    }

    #[inline(always)]
    pub fn add(&mut self, atom: Atom) {
        self.add_all([atom]);
    }

    #[inline(always)]
    pub fn add_all(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        let bits = &mut self.bits[..];
        let list = &mut self.list[..];
        let mut count = self.count;
        for atom in atoms {
            let word = &mut bits[atom.index() / 32];
            let before = *word;
            *word |= 1 << (atom.index() % 32);
            list[count] = atom;
            count += usize::from(*word != before);
        }
        self.count = count;
    }

    /// Writes the positions of those `atoms` that it has to the start of `found`, counting from
    /// `first`, and gives their number. `found` has room for all.
    #[inline(always)]
    pub fn find_among(&self, atoms: &[Atom], first: u32, found: &mut [u32]) -> usize {
        let bits = &self.bits[..];
        let mut count = 0;
        for (position, atom) in (first..).zip(atoms) {
            found[count] = position;
            count += (bits[atom.index() / 32] >> (atom.index() % 32) & 1) as usize;
        }
        count
    }
}
