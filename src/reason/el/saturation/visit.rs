//! The rules for one context. Saturating and tracing differ only in the recorder.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{Conclusion, Derivation, Private, Published, links};
use crate::kb::{AxiomId, Id};
use crate::reason::el::index::{
    Atom, Conjunction, Context, GroupId, Index, Link, Propagation, Rule,
};

/// Is told of every inference, also of those whose conclusion is known already.
pub trait Recorder {
    fn record(&mut self, conclusion: Conclusion, derivation: Derivation);

    /// Whether the inclusions that `axiom` states are applied.
    #[inline(always)]
    fn admits(&self, _axiom: AxiomId) -> bool {
        true
    }
}

/// Records nothing, and so is compiled away.
pub struct Silent;

impl Recorder for Silent {
    #[inline(always)]
    fn record(&mut self, _: Conclusion, _: Derivation) {}
}

/// Records nothing, and leaves out what one axiom states.
pub struct Without(pub AxiomId);

impl Recorder for Without {
    fn record(&mut self, _: Conclusion, _: Derivation) {}

    fn admits(&self, axiom: AxiomId) -> bool {
        axiom != self.0
    }
}

impl Recorder for Vec<(Conclusion, Derivation)> {
    fn record(&mut self, conclusion: Conclusion, derivation: Derivation) {
        self.push((conclusion, derivation));
    }
}

/// A thread's working memory. Membership is a bit here, so contexts can store plain lists.
#[derive(Default)]
pub struct Scratch {
    derived: FixedBitSet,
    /// The context's subsumers, old and then new, in the order derived.
    pub(super) atoms: Vec<Atom>,
    /// New in this visit.
    pub(super) links: Vec<Link>,
    /// New in this visit.
    pub(super) propagations: Vec<Propagation>,
    seen_links: FxHashSet<Link>,
    /// Those whose rarest conjunct is derived, but not yet all the others.
    waiting: Vec<Conjunction>,
}

/// One run of the rules in the context C, against what other contexts have published so far.
pub struct Visit<'a, R> {
    index: &'a Index,
    published: &'a [Published],
    context: Context,
    old_links: &'a [Link],
    scratch: &'a mut Scratch,
    recorder: &'a mut R,
}

impl<'a, R: Recorder> Visit<'a, R> {
    pub fn new(
        index: &'a Index,
        published: &'a [Published],
        context: Context,
        scratch: &'a mut Scratch,
        recorder: &'a mut R,
    ) -> Self {
        scratch.derived.grow(index.atom_count());
        scratch.atoms.clear();
        scratch.links.clear();
        scratch.propagations.clear();
        scratch.waiting.clear();
        Visit {
            index,
            published,
            context,
            old_links: &[],
            scratch,
            recorder,
        }
    }

    /// Goes on from what the context has, to a fixed point. Returns whether it is unsatisfiable.
    pub(super) fn run(mut self, old: &Private, old_links: &'a [Link]) -> bool {
        self.old_links = old_links;
        self.scratch.atoms.extend_from_slice(&old.atoms);
        for atom in &old.atoms {
            self.scratch.derived.insert(atom.index());
        }
        if old.visited == 0 {
            self.start();
        }
        for &link in old_links {
            if self.published[link.target.index()].changed >= old.visited {
                self.follow(link);
            }
        }

        let mut next_atom = old.atoms.len();
        let mut next_link = 0;
        let mut earlier_atoms = &old.atoms[..];
        loop {
            while let Some(&atom) = self.scratch.atoms.get(next_atom) {
                next_atom += 1;
                self.apply(atom);
            }
            while let Some(&link) = self.scratch.links.get(next_link) {
                next_link += 1;
                self.follow(link);
            }
            // Conjunctions are looked at when all else is done, so that few are looked at twice.
            if next_atom == self.scratch.atoms.len() && next_atom > old.atoms.len() {
                self.wait_again(std::mem::take(&mut earlier_atoms));
                self.conjoin();
            }
            if next_atom == self.scratch.atoms.len() {
                return self.finish();
            }
        }
    }

    /// ```text
    /// R₀  ───────      R⊤  ───────
    ///      C ⊑ C            C ⊑ ⊤
    /// ```
    fn start(&mut self) {
        for atom in self.index.root(self.context).atoms() {
            self.derive(atom, Derivation::Root);
        }
    }

    /// The rules whose one premise is C ⊑ `atom`.
    #[inline(always)]
    fn apply(&mut self, atom: Atom) {
        let index = self.index;
        let by_form = Derivation::From(atom, None);
        for rule in &index.rules[atom] {
            match *rule {
                //      C ⊑ X
                // R⊑  ───────  X ⊑ Y is stated
                //      C ⊑ Y
                Rule::Told(_, axiom) if !self.recorder.admits(axiom) => {}
                Rule::Told(sup, axiom) => self.derive(sup, Derivation::From(atom, Some(axiom))),

                //       C ⊑ X ⊓ Y         C ⊑ X           C ⊑ X
                // R⊓⁻  ───────────     ───────────      ────────
                //         C ⊑ X         C ⊑ X ⊔ Y        C ⊑ ◇X
                Rule::Implies(sup) | Rule::Diamond(sup, _) => self.derive(sup, by_form),

                //       C ⊑ ∃r.D        C ⊑ r Self
                // R∃⁻  ──────────      ────────────
                //       C –r→ D          C –r→ C
                Rule::Link(link) => self.link(link, by_form),
                Rule::Loop(relation) => self.link(
                    Link {
                        relation,
                        target: self.context,
                    },
                    by_form,
                ),

                // These have further premises.
                Rule::Conjoin(conjunction) => self.scratch.waiting.push(conjunction),
                Rule::Propagation(propagation) => self.scratch.propagations.push(propagation),
                Rule::Disjoint(group) => self.clash(atom, group),

                // What holds at certain times says nothing of a class.
                Rule::Dated(_) => {}
            }
        }
    }

    /// ```text
    ///  C ⊑ X    C ⊑ Y
    /// ────────────────  X and Y are stated to be disjoint
    ///      C ⊑ ⊥
    /// ```
    fn clash(&mut self, atom: Atom, group: GroupId) {
        for other in self.index.disjoint_from(group, atom) {
            if self.holds(other) {
                self.derive(
                    Atom::BOTTOM,
                    Derivation::Clash(atom.min(other), atom.max(other), group),
                );
            }
        }
    }

    /// ```text
    ///       C ⊑ X₁   …   C ⊑ Xₙ
    /// R⊓⁺  ─────────────────────  the conjunction occurs negatively
    ///        C ⊑ X₁ ⊓ … ⊓ Xₙ
    /// ```
    fn conjoin(&mut self) {
        let mut waiting = std::mem::take(&mut self.scratch.waiting);
        waiting.retain(|&Conjunction { id, other }| {
            if !self.holds(other) {
                return true;
            }
            let (conjunction, conjuncts) = self.index.conjunction(id);
            let is_complete = conjuncts.iter().all(|&conjunct| self.holds(conjunct));
            if is_complete {
                self.derive(conjunction, Derivation::Conjunction(id));
            }
            !is_complete
        });
        self.scratch.waiting = waiting;
    }

    /// Atoms from earlier visits may wait for a conjunct that has come only now.
    fn wait_again(&mut self, atoms: &[Atom]) {
        for rule in atoms.iter().flat_map(|&atom| &self.index.rules[atom]) {
            if let Rule::Conjoin(conjunction) = *rule {
                self.scratch.waiting.push(conjunction);
            }
        }
    }

    /// R⊥, R∃⁺ and R∘, on what the target of `link` has published.
    fn follow(&mut self, link: Link) {
        let target = &self.published[link.target.index()];
        links::follow(&self.index.roles, link, target, |conclusion, beyond| {
            let derivation = Derivation::Through(link, beyond);
            match conclusion {
                Conclusion::Subsumer(atom) => self.derive(atom, derivation),
                Conclusion::Link(composed) => self.link(composed, derivation),
            }
        });
    }

    #[inline(always)]
    fn holds(&self, atom: Atom) -> bool {
        self.scratch.derived.contains(atom.index())
    }

    #[inline(always)]
    fn derive(&mut self, atom: Atom, derivation: Derivation) {
        self.recorder.record(Conclusion::Subsumer(atom), derivation);
        if !self.scratch.derived.put(atom.index()) {
            self.scratch.atoms.push(atom);
        }
    }

    #[inline(always)]
    fn link(&mut self, link: Link, derivation: Derivation) {
        self.recorder.record(Conclusion::Link(link), derivation);
        if self.old_links.binary_search(&link).is_err() && self.scratch.seen_links.insert(link) {
            self.scratch.links.push(link);
        }
    }

    /// Empties the sets of the scratch for the next visit, and leaves its lists to be read.
    fn finish(self) -> bool {
        let is_unsatisfiable = self.holds(Atom::BOTTOM);
        let Scratch {
            derived,
            atoms,
            links,
            seen_links,
            ..
        } = self.scratch;
        for atom in atoms {
            derived.remove(atom.index());
        }
        // Clearing costs the capacity, which one large context would make everyone pay.
        if links.len() * 16 > seen_links.capacity() {
            seen_links.clear();
        } else {
            for link in links {
                seen_links.remove(link);
            }
        }
        is_unsatisfiable
    }
}
