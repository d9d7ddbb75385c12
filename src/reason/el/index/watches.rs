//! Files each conjunction under its rarest conjunct, so that a common one triggers little.
//! The choice changes only the speed.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::{Atom, Builder, Conjunction, ConjunctionId, Rule};
use crate::kb::Id;
use crate::lists::Lists;

/// Fewer conjunctions are not worth a second thread.
const PIECE: usize = 1 << 14;

impl Builder<'_> {
    pub(super) fn watches(&self) -> Lists<Atom, Conjunction> {
        let index = &self.index;
        if index.conjunctions.count() == 0 {
            return Lists::default();
        }

        // What it would cost to file all the conjunctions of an atom under it.
        let frequencies = self.frequencies();
        let mut costs = vec![0u32; index.atom_count()];
        for atom in index.conjunctions.items() {
            let cost = &mut costs[atom.index()];
            *cost = cost.saturating_add(frequencies[atom.index()].max(1));
        }
        costs[Atom::TOP.index()] = u32::MAX;

        let watch = |id: ConjunctionId| {
            let (_, conjuncts) = index.conjunction(id);
            let mut conjuncts: SmallVec<[Atom; 8]> = SmallVec::from_slice(conjuncts);
            conjuncts.sort_by_key(|conjunct| costs[conjunct.index()]);
            let rarest = conjuncts[0];
            let other = conjuncts.get(1).copied().unwrap_or(rarest);
            (rarest, Conjunction { id, other })
        };
        let ids = (0..index.conjunctions.count()).into_par_iter();
        let pairs: Vec<_> = ids
            .with_min_len(PIECE)
            .map(ConjunctionId::new)
            .map(watch)
            .collect();
        Lists::from_pairs(index.atom_count(), &pairs)
    }

    /// For each atom, a guess at how many contexts derive it: the stated paths that lead to it, or
    /// to its filler. One pass finds most, since files tend to state the general before the special.
    fn frequencies(&self) -> Vec<u32> {
        let index = &self.index;
        let most = index.roots.len() as u32;
        let mut paths = vec![0u32; index.atom_count()];
        for root in &index.roots {
            paths[root.atom.index()] = 1;
        }
        for &(atom, rule) in self.rules.iter().rev() {
            let next = match rule {
                Rule::Told(sup, _) | Rule::Implies(sup) => sup,
                Rule::Link(link) => index.root(link.target).atom,
                _ => continue,
            };
            paths[next.index()] = most.min(paths[next.index()] + paths[atom.index()]);
        }
        for &(filler, rule) in &self.rules {
            if let Rule::Propagation(propagation) = rule {
                paths[propagation.existential.index()] = paths[filler.index()];
            }
        }
        paths
    }
}
