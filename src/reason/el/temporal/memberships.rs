//! What follows when an element is in a class at more times.
//!
//! A rule with several premises is tried from each of them, here or in `relations`.

use super::{Completion, ElementId, EntryId, Growth, Identity, Reason, TimedFact, Timing};
use crate::kb::Id;
use crate::reason::el::index::{Atom, GroupId, Rule};
use crate::time::Intervals;

impl Completion<'_> {
    /// `entry` says that `element` is in `atom`, and now has `times`.
    pub(super) fn member(
        &mut self,
        entry: EntryId,
        element: ElementId,
        atom: Atom,
        times: &Intervals,
        growth: Growth,
    ) {
        if growth == Growth::First {
            self.register(entry, element, atom);
        }
        let own = &mut self.elements[element.index()];
        if !own.needs_conjoining {
            own.needs_conjoining = true;
            self.to_conjoin.push(element);
        }

        for &rule in &self.model.index.rules[atom] {
            self.apply(rule, entry, element, atom, times);
        }

        let own = &self.elements[element.index()];
        if let Some(&same) = own.same_as.iter().find(|&&(_, says_so)| says_so == entry) {
            for edge in own.incoming.clone() {
                for (relation, related) in self.edges[edge.index()].relations.clone() {
                    self.substitute(edge, relation, related, same);
                }
            }
        }
    }

    /// Files a new membership where the rules with further premises look for it.
    fn register(&mut self, entry: EntryId, id: ElementId, atom: Atom) {
        let element = &mut self.elements[id.index()];
        element.memberships.push(entry);
        if let Some(other) = self.model.individual(atom)
            && let Identity::Named(own) = element.identity
            && other != own
        {
            element.same_as.push((other, entry));
        }
        let index = &self.model.index;
        element
            .conjunctions
            .extend(index.watches[atom].iter().map(|watch| watch.id));
        for &rule in &index.rules[atom] {
            if let Rule::Propagation(propagation) = rule {
                element.propagations.push((propagation, entry));
            }
        }
    }

    /// Applies a rule of `atom`, which `entry` derives of `element`. Its twin is `Visit::apply`.
    #[inline]
    fn apply(
        &mut self,
        rule: Rule,
        entry: EntryId,
        element: ElementId,
        atom: Atom,
        times: &Intervals,
    ) {
        let model = self.model;
        let member = |atom| TimedFact::Member(element, atom);
        let reason = || Reason::from([entry]);
        match rule {
            //      i ∈ ◇A(a)    ◇A ⊑ B
            // A2  ─────────────────────  in two steps: from A to ◇A, and from ◇A to B
            //            B(a, i)
            Rule::Diamond(closure, diamond) => {
                let diamond = model.index.diamond(diamond);
                let timing = Timing::Diamond(diamond);
                self.conclude(member(closure), &diamond.apply(times), || {
                    reason().timed(timing)
                });
            }
            Rule::Told(sup, axiom) => self.conclude(member(sup), times, || reason().citing(axiom)),
            Rule::Implies(sup) => self.conclude(member(sup), times, reason),

            // The times of an anonymous element are relative to its birth, so dates mean nothing to it.
            Rule::Dated(dated) if self.name(element).is_some() => {
                let dated = model.index.dated(dated);
                let times = model.kb[dated.when].intersection(times);
                self.conclude(member(dated.atom), &times, || reason().citing(dated.axiom));
            }

            //  (∃r.{b})(a, i)        (∃r.D)(a, i)        (r Self)(a, i)
            // ────────────────    ─────────────────     ────────────────
            //    r(a, b, i)        a –r→ D at i            r(a, a, i)
            Rule::Link(link) => {
                let fact = match (self.name(element), model.object(link.target)) {
                    (Some(_), Some(object)) => self.relation_to(element, object, link.relation),
                    _ => TimedFact::Successor(element, link),
                };
                self.conclude(fact, times, reason);
            }
            Rule::Loop(relation) => {
                let edge = self.edge(Some(element), element);
                self.conclude(TimedFact::Related(edge, relation), times, reason);
            }

            Rule::Disjoint(group) => self.clash(entry, element, atom, group),
            Rule::Propagation(propagation) => {
                for edge in self.elements[element.index()].incoming.clone() {
                    if let Some(related) = self.find(TimedFact::Related(edge, propagation.relation))
                    {
                        self.propagate(edge, related, propagation, entry);
                    }
                }
            }
            Rule::Dated(_) => {}
        }
    }

    /// ```text
    ///  A(a, i)    B(a, i)
    /// ────────────────────  A and B are stated to be disjoint
    ///       ⊥(a, i)
    /// ```
    fn clash(&mut self, entry: EntryId, element: ElementId, atom: Atom, group: GroupId) {
        let index = &self.model.index;
        let entry_of = |atom| self.find(TimedFact::Member(element, atom));
        let memberships = self.elements[element.index()].memberships.iter();
        let known = memberships.map(|&entry| match self.fact(entry) {
            TimedFact::Member(_, atom) => atom,
            _ => Atom::TOP,
        });
        let rivals = index.rivals(group, atom, known, |other| entry_of(other).is_some());
        for other in Vec::from_iter(rivals.into_iter().filter_map(entry_of)) {
            let reason = Reason::from([entry.min(other), entry.max(other)]);
            let bottom = TimedFact::Member(element, Atom::BOTTOM);
            self.conclude_jointly(bottom, reason.citing(index.group_axiom(group)));
        }
    }

    /// ```text
    ///      A₁(a, i)   …   Aₙ(a, i)
    /// A4  ─────────────────────────  the conjunction occurs negatively
    ///       (A₁ ⊓ … ⊓ Aₙ)(a, i)
    /// ```
    pub(super) fn conjoin(&mut self, element: ElementId) {
        self.elements[element.index()].needs_conjoining = false;
        for position in 0..self.elements[element.index()].conjunctions.len() {
            let id = self.elements[element.index()].conjunctions[position];
            let (conjunction, conjuncts) = self.model.index.conjunction(id);
            let entry = |&conjunct: &Atom| self.find(TimedFact::Member(element, conjunct));
            if let Some(premises) = conjuncts.iter().map(entry).collect() {
                let reason = Reason {
                    premises,
                    ..Reason::default()
                };
                self.conclude_jointly(TimedFact::Member(element, conjunction), reason);
            }
        }
    }
}
