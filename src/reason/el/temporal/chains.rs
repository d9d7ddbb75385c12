//! Rule R∘ between elements, at a cost that follows the number of pairs derived.
//!
//! A path of n pairs of a transitive property has n² pairs in its closure, and n³ ways to join two
//! of those. Most joins are idle: a *shortcut*, a pair that only transitivity has made, is a path of
//! other pairs, and the rule comes to the same end by taking those one at a time. So shortcuts are
//! left out of a part of a chain wherever the chain can repeat that part. This holds for any subset
//! of the axioms too, and so loses no justification.

use smallvec::smallvec;

use super::{Completion, EdgeId, ElementId, EntryId, Growth, Reason, TimedFact};
use crate::kb::Id;
use crate::reason::el::index::{ChainId, Link, Part, Relation};
use crate::reason::el::saturation::Premise;

/// The pairs that can meet in one element for one chain.
#[derive(Default)]
pub(super) struct Junction {
    /// They end in the element, and can be the first part.
    openings: Vec<Pair>,
    /// They start from it, and can be the second.
    closings: Vec<Pair>,
}

/// A pair of elements in some relation, as one of them sees it.
#[derive(Clone, Copy)]
struct Pair {
    far_end: ElementId,
    entry: EntryId,
}

/// Where a pair can be a part.
#[derive(Clone, Copy)]
struct Position {
    chain: ChainId,
    part: Part,
}

impl Completion<'_> {
    /// `entry` says that `relation` holds along `edge`, and has grown.
    pub(super) fn compose(
        &mut self,
        entry: EntryId,
        edge: EdgeId,
        relation: Relation,
        growth: Growth,
    ) {
        let roles = &self.model.index.roles;
        let is_shortcut = self.edges[edge.index()].is_shortcut;
        for (chain, part) in roles.parts_played_by(relation) {
            if !(is_shortcut && roles.repeats(chain, part)) {
                self.join(entry, edge, Position { chain, part }, growth);
            }
        }
    }

    /// More than transitivity has been at work on `edge`, so it takes the parts it was left out of.
    pub(super) fn promote(&mut self, edge: EdgeId) {
        if !std::mem::take(&mut self.edges[edge.index()].is_shortcut) {
            return;
        }
        let roles = &self.model.index.roles;
        for (relation, entry) in self.edges[edge.index()].relations.clone() {
            for (chain, part) in roles.parts_played_by(relation) {
                if roles.repeats(chain, part) {
                    self.join(entry, edge, Position { chain, part }, Growth::First);
                }
            }
        }
    }

    /// Tries a pair in one position with all that can be the other part.
    fn join(&mut self, entry: EntryId, edge: EdgeId, position: Position, growth: Growth) {
        let Position { chain, part } = position;
        let ends = self.ends(edge);
        let Some(source) = ends.source else {
            return;
        };
        let (middle, far_end) = match part {
            Part::First => (ends.target, source),
            Part::Second => (source, ends.target),
        };
        let pair = Pair { far_end, entry };
        let Junction { openings, closings } = self.junctions.entry((middle, chain)).or_default();
        let (alike, others) = match part {
            Part::First => (openings, closings.clone()),
            Part::Second => (closings, openings.clone()),
        };
        if growth == Growth::First {
            alike.push(pair);
        }

        if part == Part::Second {
            for opening in others {
                self.compose_pairs(opening, pair, chain);
            }
            return;
        }
        for closing in others {
            self.compose_pairs(pair, closing, chain);
        }
        for (link, successor) in self.elements[middle.index()].successors.clone() {
            self.compose_with_successor(pair, link, successor, chain);
        }
    }

    /// `entry` says that `element` has an anonymous successor for `link`, and has grown.
    pub(super) fn compose_successor(&mut self, entry: EntryId, element: ElementId, link: Link) {
        if self.elements[element.index()].incoming.is_empty() {
            return;
        }
        for (chain, _) in self.model.index.roles.chains() {
            if let Some(junction) = self.junctions.get(&(element, chain)) {
                for opening in junction.openings.clone() {
                    self.compose_with_successor(opening, link, entry, chain);
                }
            }
        }
    }

    /// ```text
    ///      r(a, b, i)    s(b, c, i)
    /// R∘  ──────────────────────────  r ∘ s ⊑ t is stated
    ///            t(a, c, i)
    /// ```
    fn compose_pairs(&mut self, opening: Pair, closing: Pair, id: ChainId) {
        let roles = &self.model.index.roles;
        let chain = roles.chain(id);
        let edge = if roles.is_transitivity(id) {
            self.shortcut(opening.far_end, closing.far_end)
        } else {
            self.edge(Some(opening.far_end), closing.far_end)
        };
        let reason = Reason::from([opening.entry, closing.entry]).citing(chain.axiom);
        self.conclude_jointly(TimedFact::Related(edge, chain.result), reason);
    }

    /// The same, where c is an anonymous successor of b.
    fn compose_with_successor(
        &mut self,
        opening: Pair,
        link: Link,
        successor: EntryId,
        chain: ChainId,
    ) {
        let roles = &self.model.index.roles;
        let chain = roles.chain(chain);
        if roles.implies(link.relation, chain.second) {
            let reason = Reason::from([opening.entry, successor])
                .and_timeless(smallvec![Premise::SubRelation(link.relation, chain.second)])
                .citing(chain.axiom);
            let composed = Link {
                relation: chain.result,
                target: link.target,
            };
            self.conclude_jointly(TimedFact::Successor(opening.far_end, composed), reason);
        }
    }
}
