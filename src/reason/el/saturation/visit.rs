//! The rules for one context. Saturating and tracing differ only in the recorder.

use std::hint::select_unpredictable;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::derived::Derived;
use super::digest::{Digest, Effect, Remainder};
use super::{Conclusion, Derivation, Private, Published, Saturation, links};
use crate::kb::{AxiomId, Id};
use crate::prefetch;
use crate::reason::el::index::{Atom, Context, GroupId, Index, Link, Propagation, Rule};

/// Is told of every inference, also of those whose conclusion is known already.
pub trait Recorder {
    /// It admits everything and keeps nothing, so it need not be told.
    const IS_SILENT: bool = false;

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
    const IS_SILENT: bool = true;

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
    /// The context's subsumers, old and then new.
    pub(super) derived: Derived,
    /// New in this visit.
    pub(super) links: Vec<Link>,
    /// New in this visit.
    pub(super) propagations: Vec<Propagation>,
    seen_links: FxHashSet<Link>,
    /// The conjunctions whose rarest conjunct is derived, as runs in the [`Digest`].
    waiting: Vec<Range<u32>>,

    /// The conjunctions whose second conjunct is derived too.
    candidates: Vec<u32>,
}

/// One run of the rules in the context C, against what other contexts have published so far.
pub struct Visit<'a, R> {
    index: &'a Index,
    digest: &'a Digest,
    published: &'a [Published],
    context: Context,
    old_links: &'a [Link],
    /// How many runs of [`Scratch::waiting`] are of this visit.
    waiting_count: usize,
    /// How many of those have been looked at.
    checked: usize,
    scratch: &'a mut Scratch,
    recorder: &'a mut R,
}

impl<'a, R: Recorder> Visit<'a, R> {
    pub fn new(
        index: &'a Index,
        saturation: &'a Saturation,
        context: Context,
        scratch: &'a mut Scratch,
        recorder: &'a mut R,
    ) -> Self {
        scratch.derived.reset(index.atom_count());
        scratch.links.clear();
        scratch.propagations.clear();

        Visit {
            index,
            digest: &saturation.digest,
            published: &saturation.published,
            context,
            old_links: &[],
            waiting_count: 0,
            checked: 0,
            scratch,
            recorder,
        }
    }

    /// Goes on from what the context has, to a fixed point. Returns whether it is unsatisfiable.
    pub(super) fn run(mut self, old: &Private, old_links: &'a [Link]) -> bool {
        self.old_links = old_links;
        self.scratch.derived.add_all(old.atoms.iter().copied());
        if old.visited == 0 {
            self.start();
        }
        for &link in old_links {
            if self.published[link.target.index()].changed >= old.visited {
                self.follow(link);
            }
        }

        let mut applied = old.atoms.len();
        let mut conjoined = applied;
        let mut followed = 0;
        let mut earlier_atoms = 0..applied;
        loop {
            while applied < self.scratch.derived.count() {
                let batch = applied..self.scratch.derived.count();
                applied = batch.end;
                self.wait(batch.clone());
                self.apply_all(batch);
            }
            for link in &self.scratch.links[followed..] {
                prefetch::start(&self.published[link.target.index()].propagations);
            }
            while let Some(&link) = self.scratch.links.get(followed) {
                followed += 1;
                self.follow(link);
            }
            // Conjunctions are looked at when all else is done, so that few are looked at twice.
            if applied == self.scratch.derived.count() && applied > conjoined {
                if conjoined > 0 && self.is_any_awaited(conjoined..applied) {
                    self.wait(std::mem::take(&mut earlier_atoms));
                    self.checked = 0;
                }
                conjoined = applied;
                self.conjoin();
            }
            if applied == self.scratch.derived.count() {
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

    /// Notes the conjunctions that the atoms at these positions may complete. In a loop of their
    /// own and without a branch, the cache misses for their gists overlap.
    #[inline(always)]
    fn wait(&mut self, positions: Range<usize>) {
        let Scratch {
            derived, waiting, ..
        } = self.scratch;
        let room = self.waiting_count + positions.len();
        if waiting.len() < room {
            waiting.resize(room, 0..0);
        }
        let mut count = self.waiting_count;
        for &atom in &derived.atoms()[positions] {
            let conjunctions = self.digest.conjunctions(atom);
            let has_any = !conjunctions.is_empty();
            let first = select_unpredictable(has_any, conjunctions.start, 0);
            prefetch::at(&self.digest.seconds, first as usize);
            waiting[count] = conjunctions;
            count += usize::from(has_any);
        }
        self.waiting_count = count;
    }

    #[inline(always)]
    fn apply_all(&mut self, positions: Range<usize>) {
        for position in positions {
            let atom = self.scratch.derived.atoms()[position];
            match self.digest.effect(atom) {
                Effect::Nothing => {}
                Effect::Implies(sup) if R::IS_SILENT => self.add(sup),
                Effect::Propagates(propagation) => self.scratch.propagations.push(propagation),
                Effect::Links(link) => self.link(link, Derivation::From(atom, None)),
                Effect::Implies(_) | Effect::Other => self.apply(atom),
            }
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
        let known = self.scratch.derived.atoms().iter().copied();
        for other in self
            .index
            .rivals(group, atom, known, |other| self.holds(other))
        {
            let derivation = Derivation::Clash(atom.min(other), atom.max(other), group);
            self.derive(Atom::BOTTOM, derivation);
        }
    }

    /// ```text
    ///       C ⊑ X₁   …   C ⊑ Xₙ
    /// R⊓⁺  ─────────────────────  the conjunction occurs negatively
    ///        C ⊑ X₁ ⊓ … ⊓ Xₙ
    /// ```
    fn conjoin(&mut self) {
        let Scratch {
            derived,
            waiting,
            candidates,
            ..
        } = self.scratch;
        let runs = &waiting[self.checked..self.waiting_count];
        self.checked = self.waiting_count;

        let mut count = 0;
        for run in runs {
            if candidates.len() < count + run.len() {
                candidates.resize(count + run.len(), 0);
            }
            let seconds = &self.digest.seconds[run.start as usize..run.end as usize];
            count += derived.find_among(seconds, run.start, &mut candidates[count..]);
        }
        for &position in &candidates[..count] {
            prefetch::at(&self.digest.remainders, position as usize);
        }
        for candidate in 0..count {
            let position = self.scratch.candidates[candidate] as usize;
            self.complete(self.digest.remainders[position]);
        }
    }

    /// Whether a conjunction of an earlier atom may need one of those at these positions.
    fn is_any_awaited(&self, positions: Range<usize>) -> bool {
        let mut atoms = self.scratch.derived.atoms()[positions].iter();
        atoms.any(|&atom| self.digest.is_awaited(atom))
    }

    /// For a conjunction whose two rarest conjuncts hold.
    #[inline(always)]
    fn complete(&mut self, Remainder { id, whole, third }: Remainder) {
        let is_complete = match third {
            Some(third) => self.holds(third),
            None => self
                .index
                .conjunction(id)
                .1
                .iter()
                .all(|&conjunct| self.holds(conjunct)),
        };
        if R::IS_SILENT {
            self.add(select_unpredictable(is_complete, whole, Atom::TOP));
        } else if is_complete && !self.holds(whole) {
            self.derive(whole, Derivation::Conjunction(id));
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
        self.scratch.derived.contains(atom)
    }

    #[inline(always)]
    fn derive(&mut self, atom: Atom, derivation: Derivation) {
        self.recorder.record(Conclusion::Subsumer(atom), derivation);
        self.add(atom);
    }

    #[inline(always)]
    fn add(&mut self, atom: Atom) {
        self.digest.prefetch(atom);
        self.scratch.derived.add(atom);
    }

    #[inline(always)]
    fn link(&mut self, link: Link, derivation: Derivation) {
        self.recorder.record(Conclusion::Link(link), derivation);
        if self.old_links.binary_search(&link).is_err() && self.scratch.seen_links.insert(link) {
            prefetch::at(self.published, link.target.index());
            self.scratch.links.push(link);
        }
    }

    /// Empties the set of links for the next visit, and leaves all else to be read.
    fn finish(self) -> bool {
        let is_unsatisfiable = self.holds(Atom::BOTTOM);
        let Scratch {
            links, seen_links, ..
        } = self.scratch;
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
