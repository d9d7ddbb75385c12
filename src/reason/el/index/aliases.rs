//! Classes that only pass on to a single parent. Leaving them out of the saturation keeps a long
//! chain of subclasses from costing the square of its length.

use fixedbitset::FixedBitSet;

use super::{Atom, Index, Rule};
use crate::kb::Id;

impl Index {
    /// Finds the *aliases*, the atoms among `classes` whose one use is to imply another class, and
    /// returns that parent for each. Their rules then lead straight to their *anchor*, the first
    /// ancestor that is no alias.
    pub fn bypass_aliases(&mut self, classes: &FixedBitSet) -> Vec<Option<Atom>> {
        let is_class = |atom: Atom| classes.contains(atom.index()) && atom > Atom::BOTTOM;
        let only_parent = |atom| match self.rules[atom] {
            [Rule::Told(parent, _)] if is_class(atom) && is_class(parent) => Some(parent),
            _ => None,
        };
        let mut parents: Vec<Option<Atom>> = self.atoms().map(only_parent).collect();
        for conjunct in self.conjunctions.items() {
            parents[conjunct.index()] = None;
        }

        for (alias, anchor) in self.atoms().zip(anchors(&mut parents)) {
            if let Some(anchor) = anchor
                && let [Rule::Told(parent, _)] = self.rules.list_mut(alias)
            {
                *parent = anchor;
            }
        }
        parents
    }
}

/// The anchor of each alias. One member of each cycle loses its parent, so that it is saturated.
fn anchors(parents: &mut [Option<Atom>]) -> Vec<Option<Atom>> {
    let mut anchors: Vec<Option<Atom>> = vec![None; parents.len()];
    let mut visited = FixedBitSet::with_capacity(parents.len());
    let mut path = Vec::new();
    for mut atom in (0..parents.len()).map(Atom::new) {
        while anchors[atom.index()].is_none()
            && let Some(parent) = parents[atom.index()]
        {
            if visited.put(atom.index()) {
                parents[atom.index()] = None;
                break;
            }
            path.push(atom);
            atom = parent;
        }
        let anchor = anchors[atom.index()].unwrap_or(atom);
        for alias in path.drain(..).filter(|&alias| alias != anchor) {
            anchors[alias.index()] = Some(anchor);
        }
    }
    anchors
}
