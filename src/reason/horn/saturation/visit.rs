//! One run of the rules in a context M: their order, and what is visited next.

use super::log::Premises;
use super::{Conclusion, Context, ContextId, Effort, Existence, Recording, Saturation};
use crate::kb::Id;
use crate::reason::horn::index::{Atom, ExistentialId, Index};

pub(super) struct Visit<'a> {
    pub all: &'a mut Saturation,
    pub id: ContextId,
    /// How many of the context's atoms have had their rules applied.
    applied: usize,
    /// The contexts that were looked into and have never been visited.
    pub unvisited: Vec<ContextId>,
    /// The existentials whose successors are yet to be marked as superseded.
    pub superseded: Vec<ExistentialId>,
    /// A successor was superseded, which readers must hear of even if no atom is new.
    pub has_superseded: bool,
}

impl<'a> Visit<'a> {
    pub fn new(all: &'a mut Saturation, id: ContextId) -> Visit<'a> {
        let applied = all.context_mut(id).atoms.len();
        all.current_atoms.grow(all.index.atom_count());
        for atom in &all.contexts[id.index()].atoms {
            all.current_atoms.insert(atom.index());
        }
        Visit {
            all,
            id,
            applied,
            unvisited: Vec::new(),
            superseded: Vec::new(),
            has_superseded: false,
        }
    }

    /// Goes on from what the context has, until nothing more follows from what the others have.
    pub fn run(mut self) {
        let atom_count = self.own().atoms.len();
        let bore_on_individuals = self.own().bears_on_individuals;
        if atom_count == 0 {
            self.start();
        }
        for atom in std::mem::take(&mut self.own_mut().inbox) {
            self.insert(atom);
        }

        // Targets are chosen last, so that few are made for a set of atoms that is still growing.
        let stages = [
            Visit::look_within,
            Visit::pull,
            Visit::link,
            Visit::pull,
            Visit::count,
        ];
        let mut stage = 0;
        while stage < stages.len() {
            self.close_locally();
            if self.own().is_unsatisfiable && self.all.effort == Effort::Decide {
                break;
            }
            stages[stage](&mut self);
            let has_news = self.applied < self.own().atoms.len();
            stage = if has_news { 0 } else { stage + 1 };
        }

        self.inform_individuals();
        self.schedule();
        let own = self.own();
        if own.atoms.len() > atom_count
            || own.bears_on_individuals != bore_on_individuals
            || self.has_superseded
        {
            self.all.wake_readers(self.id);
        }
    }

    /// Applies every rule once more, for the log. Nothing new follows.
    pub fn replay(mut self) {
        self.start();
        for atom in self.own().atoms.clone() {
            for rule in self.index().rules(atom).to_vec() {
                self.infer(atom, rule);
            }
        }
        self.conjoin();
        let own = self.own_mut();
        for successor in &mut own.successors {
            successor.pushed = usize::MAX;
            successor.pulled = None;
        }
        for source in &mut own.sources {
            source.copied = 0;
        }
        self.look_within();
        self.link();
        self.pull();
        self.count();
    }

    fn close_locally(&mut self) {
        while self.applied < self.own().atoms.len() {
            while let Some(&atom) = self.own().atoms.get(self.applied) {
                self.applied += 1;
                for position in 0..self.index().rules(atom).len() {
                    let rule = self.index().rules(atom)[position];
                    self.infer(atom, rule);
                    self.file(atom, rule);
                }
            }
            self.conjoin();
        }
    }

    /// Puts the contexts that this one waits for first in line, and itself right after them.
    fn schedule(&mut self) {
        let links: Vec<_> = self.own().links().collect();
        let is_abandoned = self.own().is_unsatisfiable && self.all.effort == Effort::Decide;
        if is_abandoned {
            self.unvisited.clear();
        } else {
            let targets = links.iter().map(|&(_, target)| target);
            let unvisited = targets.filter(|&target| self.all.context(target).atoms.is_empty());
            self.unvisited.extend(unvisited.collect::<Vec<_>>());
        }
        if !self.unvisited.is_empty() {
            self.all.enqueue_first(self.id);
        }
        for context in std::mem::take(&mut self.unvisited) {
            self.all.enqueue_first(context);
        }

        if self.own().exists() {
            if self.own().is_unsatisfiable {
                self.all.contradiction.get_or_insert(self.id);
            }
            if !is_abandoned {
                for (existential, target) in links {
                    self.all
                        .establish(target, Existence::Successor(self.id, existential));
                }
            }
        }
    }

    /// Has `other` visited, if it never was.
    pub fn wait_for(&mut self, other: ContextId) {
        if self.all.context(other).atoms.is_empty() {
            self.unvisited.push(other);
        }
    }

    #[inline]
    pub fn index(&self) -> &Index {
        &self.all.index
    }

    #[inline]
    pub fn own(&self) -> &Context {
        &self.all.contexts[self.id.index()]
    }

    #[inline]
    pub fn own_mut(&mut self) -> &mut Context {
        &mut self.all.contexts[self.id.index()]
    }

    #[inline]
    pub fn holds(&self, atom: Atom) -> bool {
        self.all.current_atoms.contains(atom.index())
    }

    #[inline]
    pub fn derive(&mut self, atom: Atom, premises: impl FnOnce() -> Premises) {
        self.derive_from(atom, |_| premises());
    }

    /// The same, for premises that must be looked up.
    #[inline]
    pub fn derive_from(&mut self, atom: Atom, premises: impl FnOnce(&Index) -> Premises) {
        if self.insert(atom) || self.all.log.recording == Recording::All {
            let Saturation { log, index, .. } = &mut *self.all;
            log.record(self.id, Conclusion::Own(atom), || premises(index));
        }
    }

    /// False if the atom is known.
    #[inline]
    fn insert(&mut self, atom: Atom) -> bool {
        if self.holds(atom) {
            return false;
        }
        self.all.current_atoms.grow_and_insert(atom.index());
        let own = self.own_mut();
        own.atoms.push(atom);
        own.is_unsatisfiable |= atom == Atom::BOTTOM;
        true
    }
}

/// Leaves the set of atoms empty for the next visit.
impl Drop for Visit<'_> {
    fn drop(&mut self) {
        let Saturation {
            contexts,
            current_atoms,
            ..
        } = &mut *self.all;
        for atom in &contexts[self.id.index()].atoms {
            current_atoms.remove(atom.index());
        }
    }
}
