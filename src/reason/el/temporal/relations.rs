//! What follows when two elements are related, or one has an anonymous successor, at more times.

use super::{Completion, EdgeId, ElementId, EntryId, Growth, Identity, Reason, TimedFact, Timing};
use crate::kb::{Id, Name};
use crate::reason::el::index::{Link, Propagation, Relation, RoleInclusion};
use crate::reason::el::saturation::{Conclusion, links};
use crate::time::Intervals;

impl Completion<'_> {
    /// `entry` says that `relation` holds along `edge`, and now has `times`.
    pub(super) fn related(
        &mut self,
        entry: EntryId,
        edge: EdgeId,
        relation: Relation,
        times: &Intervals,
        growth: Growth,
    ) {
        let roles = &self.model.index.roles;
        let target = self.ends(edge).target;
        let reason = || Reason::from([entry]);
        if growth == Growth::First {
            self.edges[edge.index()].relations.push((relation, entry));
        }

        //      i ∈ ◇r(a, b)    ◇r ⊑ s
        // A3  ────────────────────────  in two steps: from r to ◇r, and from ◇r to s
        //           s(a, b, i)
        for &(sup, inclusion) in &roles.direct_supers[relation] {
            let fact = TimedFact::Related(edge, sup);
            if let RoleInclusion::Diamond(diamond) = inclusion {
                let timing = Timing::Diamond(diamond);
                // The two times that a gap is bridged between may come by different paths.
                if !diamond.is_unbounded() {
                    self.stop_being_shortcut(edge);
                }
                self.conclude(fact, &diamond.apply(times), || reason().timed(timing));
            } else {
                self.conclude(fact, times, || reason().citing(inclusion.axiom()));
            }
        }
        if let Some(range) = roles.range(relation) {
            self.conclude(TimedFact::Member(target, range), times, reason);
        }

        let propagations = self.elements[target.index()].propagations.iter();
        let fitting = propagations.filter(|(propagation, _)| propagation.relation == relation);
        for (propagation, filler) in fitting.copied().collect::<Vec<_>>() {
            self.propagate(edge, entry, propagation, filler);
        }
        for same in self.elements[target.index()].same_as.clone() {
            self.substitute(edge, relation, entry, same);
        }
        self.compose(entry, edge, relation, growth);
    }

    /// The fact that `source` is related to the individual `object`.
    pub(super) fn relation_to(
        &mut self,
        source: ElementId,
        object: Name,
        relation: Relation,
    ) -> TimedFact {
        let target = self.element(Identity::Named(object));
        TimedFact::Related(self.edge(Some(source), target), relation)
    }

    /// ```text
    ///      r(a, b, i)    A(b, i)
    /// A5  ───────────────────────  ∃r.A occurs negatively
    ///          (∃r.A)(a, i)
    /// ```
    pub(super) fn propagate(
        &mut self,
        edge: EdgeId,
        related: EntryId,
        propagation: Propagation,
        filler: EntryId,
    ) {
        let ends = self.ends(edge);
        if let Some(source) = ends.source {
            let fact = TimedFact::Member(source, propagation.existential);
            self.conclude_jointly(fact, Reason::from([related, filler]));
        } else {
            for birth in self.elements[ends.target.index()].births.clone() {
                self.linger(birth, related, propagation.existential, filler);
            }
        }
    }

    /// ```text
    ///  r(a, b, i)    {c}(b, i)
    /// ─────────────────────────
    ///        r(a, c, i)
    /// ```
    pub(super) fn substitute(
        &mut self,
        edge: EdgeId,
        relation: Relation,
        related: EntryId,
        (other, same): (Name, EntryId),
    ) {
        if let Some(source) = self.ends(edge).source {
            let fact = self.relation_to(source, other, relation);
            self.conclude_jointly(fact, Reason::from([related, same]));
        }
    }

    /// `entry` says that `element` has an anonymous successor for `link`, and now has `times`.
    pub(super) fn successor(
        &mut self,
        entry: EntryId,
        element: ElementId,
        link: Link,
        times: &Intervals,
        growth: Growth,
    ) {
        let model = self.model;
        let index = &model.index;
        if growth == Growth::First {
            self.elements[element.index()]
                .successors
                .push((link, entry));
        }

        // At the time it is made, the successor is like any member of its class.
        let target = model.saturation.published(link.target);
        links::follow(&index.roles, link, target, |conclusion, beyond| {
            let fact = match conclusion {
                Conclusion::Subsumer(atom) => TimedFact::Member(element, atom),
                Conclusion::Link(composed) => TimedFact::Successor(element, composed),
            };
            self.conclude(fact, times, || {
                Reason::from([entry])
                    .and_timeless(beyond.premises(index, link))
                    .citing(beyond.axiom(index))
            });
        });

        self.compose_successor(entry, element, link);
        if index.roles.lingers(link.relation) {
            self.follow_lingering(entry, link, times, growth);
        }
    }
}
