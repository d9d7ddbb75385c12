//! Gives equal axioms one id.
//!
//! Most class axioms of a file bring an expression that no earlier one has. Such an axiom is new,
//! and can be filed under that expression, which spares the cache misses of a hash table.

use super::arena::{Id, Interner, Layered};
use super::{Axiom, AxiomId};

#[derive(Clone, Debug, Default)]
pub struct AxiomTable {
    axioms: Interner<AxiomId, Axiom>,
    /// By expression, up to the newest that a class axiom has: the axiom filed under it.
    filed: Layered<Option<AxiomId>>,
}

/// The position of the newest expression in a class axiom.
fn place(axiom: &Axiom) -> Option<usize> {
    match axiom {
        Axiom::SubClass(sub, sup) => Some(sub.max(sup).index()),
        Axiom::Equivalent(sides) => sides.iter().max().map(|side| side.index()),
        _ => None,
    }
}

impl AxiomTable {
    pub fn len(&self) -> usize {
        self.axioms.len()
    }

    #[inline]
    pub fn get(&self, id: AxiomId) -> &Axiom {
        self.axioms.get(id)
    }

    pub fn find(&self, axiom: &Axiom) -> Option<AxiomId> {
        self.find_filed(axiom).or_else(|| self.axioms.find(axiom))
    }

    fn find_filed(&self, axiom: &Axiom) -> Option<AxiomId> {
        let place = place(axiom).filter(|&place| place < self.filed.len())?;
        self.filed.get(place).filter(|&id| self.get(id) == axiom)
    }

    pub fn intern(&mut self, axiom: Axiom) -> AxiomId {
        let Some(place) = place(&axiom).filter(|&place| place >= self.filed.len()) else {
            let filed = self.find_filed(&axiom);
            return filed.unwrap_or_else(|| self.axioms.intern(axiom));
        };
        for _ in self.filed.len()..place {
            self.filed.push(None);
        }
        let id = self.axioms.push_new(axiom);
        self.filed.push(Some(id));
        id
    }

    /// Fetches into the cache what interning `axioms` will read.
    pub fn prefetch<'a>(&self, axioms: impl Iterator<Item = &'a Axiom>) {
        let mut filed = self.filed.len();
        self.axioms
            .prefetch_keys(axioms.filter(|axiom| match place(axiom) {
                Some(place) if place >= filed => {
                    filed = place + 1;
                    false
                }
                Some(place) => {
                    self.filed.prefetch(place);
                    true
                }
                None => true,
            }));
    }

    pub fn reserve(&mut self, more: usize) {
        self.axioms.reserve(more);
    }

    /// For guesses that may be far too high, since room that is never used costs no memory.
    pub fn reserve_items(&mut self, axioms: usize, exprs: usize) {
        self.axioms.reserve_items(axioms);
        self.filed.reserve(exprs);
    }

    pub fn shared_with(&self, other: &AxiomTable) -> usize {
        self.axioms.shared_with(&other.axioms)
    }

    pub fn freeze(&mut self) {
        self.axioms.freeze();
        self.filed.freeze();
    }

    pub fn thaw(&mut self) {
        self.axioms.thaw();
        self.filed.thaw();
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::kb::ExprId;
    use crate::testing::seeded;

    fn axiom() -> impl Strategy<Value = Axiom> {
        (0..3, 0..6usize, 0..6usize).prop_map(|(form, one, other)| {
            let sides = [one, other].map(ExprId::new);
            match form {
                0 => Axiom::SubClass(sides[0], sides[1]),
                1 => Axiom::Equivalent(sides.into_iter().collect()),
                _ => Axiom::Disjoint(sides.into_iter().collect()),
            }
        })
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn ids_are_the_positions_in_a_list_without_repeats(
            axioms in prop::collection::vec(axiom(), 0..40),
            frozen_at in 0..20usize,
        ) {
            let mut table = AxiomTable::default();
            let mut list = Vec::new();
            for (step, axiom) in axioms.into_iter().enumerate() {
                if step == frozen_at {
                    table.freeze();
                }
                let known = list.iter().position(|own| *own == axiom);
                prop_assert_eq!(table.find(&axiom), known.map(AxiomId::new));
                prop_assert_eq!(table.intern(axiom.clone()).index(), known.unwrap_or(list.len()));
                if known.is_none() {
                    list.push(axiom);
                }
            }
        }
    }
}
