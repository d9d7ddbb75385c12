//! The rules between an element and its successors.

use smallvec::{SmallVec, smallvec};

use super::log::Premises;
use super::visit::Visit;
use super::{Conclusion, ContextId, Premise, Recording, Saturation};
use crate::kb::Id;
use crate::reason::horn::index::{Atom, Existential, ExistentialId, Index, Rule, Universal};
use crate::reason::horn::roles::Property;

/// The premise that the edge of `existential` has `property`.
pub(super) fn edge_has(index: &Index, existential: ExistentialId, property: Property) -> Premise {
    let mut stated = index.existential(existential).properties.iter().copied();
    let sub = stated.find(|&own| index.roles.implies(own, property));
    Premise::SubProperty(sub.unwrap_or(property), property)
}

impl Visit<'_> {
    /// Chooses the target of each existential, again if the context has new universals.
    ///
    /// ```text
    ///  M ⊑ ∃R.N    M ⊑ A
    /// ───────────────────  A ⊑ ∀S.B, R ⊑* S
    ///   M ⊑ ∃R.(N ⊓ B)
    /// ```
    pub(super) fn link(&mut self) {
        let universal_count = self.own().universals.len();
        for position in 0..self.own().successors.len() {
            let successor = self.own().successors[position];
            if successor.is_superseded || successor.pushed == universal_count {
                continue;
            }
            self.own_mut().successors[position].pushed = universal_count;

            let existential = successor.existential;
            let label = self.index().label(existential);
            let is_pushed = |universal: &Universal| label.leads_down(universal.property);
            let new = self.own().universals.get(successor.pushed..);
            if new.is_some_and(|new| !new.iter().any(is_pushed)) {
                continue;
            }

            let fillers = &self.index().existential(existential).fillers;
            let target = if let Some(individual) = self.individual_among(fillers) {
                individual
            } else {
                let mut core = fillers.to_vec();
                self.push_down(existential, None, &mut core);
                self.all.context_of(&core)
            };
            if successor.target != Some(target) {
                let own = &mut self.own_mut().successors[position];
                own.target = Some(target);
                own.pulled = None;
                own.told = None;
                let id = self.id;
                self.all.context_mut(target).readers.push(id);
            }
        }
    }

    /// Adds to `atoms` what universals push down the edge of `existential`: those of this context
    /// `since` a position, or else all, with those of Thing.
    pub(super) fn push_down(
        &mut self,
        existential: ExistentialId,
        since: Option<usize>,
        atoms: &mut Vec<Atom>,
    ) {
        let Saturation {
            index,
            contexts,
            log,
            ..
        } = &mut *self.all;
        let label = index.label(existential);
        let universals = &contexts[self.id.index()].universals;
        let (common, own) = match since {
            Some(position) => (&[][..], &universals[position..]),
            None => (&label.common_down[..], &universals[..]),
        };
        let pushing = own
            .iter()
            .filter(|universal| label.leads_down(universal.property));

        for universal in common.iter().chain(pushing) {
            atoms.push(universal.filler);
            log.record(
                self.id,
                Conclusion::Pushed(existential, universal.filler),
                || {
                    smallvec![
                        Premise::Own(universal.holder),
                        edge_has(index, existential, universal.property)
                    ]
                },
            );
        }
    }

    /// The context of the first nominal among `atoms`.
    fn individual_among(&self, atoms: &[Atom]) -> Option<ContextId> {
        let nominal = atoms.iter().find(|&&atom| self.is_nominal(atom))?;
        Some(self.all.individual(*nominal))
    }

    pub(super) fn is_nominal(&self, atom: Atom) -> bool {
        matches!(self.index().rules(atom).first(), Some(Rule::Nominal))
    }

    /// Takes what each target has for its predecessors.
    pub(super) fn pull(&mut self) {
        for position in 0..self.own().successors.len() {
            let successor = self.own().successors[position];
            let Some(target) = successor.target.filter(|_| !successor.is_superseded) else {
                continue;
            };
            let existential = successor.existential;
            if successor.pulled.is_none() {
                self.apply_label(existential);
            }
            let count = self.all.context(target).universals.len();
            for at in successor.pulled.unwrap_or(0)..count {
                self.pull_universal(existential, target, at);
            }
            self.own_mut().successors[position].pulled = Some(count);

            //  M ⊑ ∃R.N    N ⊑ ⊥
            // ───────────────────
            //        M ⊑ ⊥
            let beyond = self.all.context(target);
            let bears_on_individuals = beyond.bears_on_individuals;
            if beyond.is_unsatisfiable {
                self.derive(Atom::BOTTOM, || {
                    smallvec![Premise::Beyond(existential, target, Atom::BOTTOM)]
                });
            }
            self.own_mut().bears_on_individuals |= bears_on_individuals;

            if !self.index().roles.compositions.is_empty() {
                self.compose(existential, target);
            }
        }
    }

    /// ```text
    ///  M ⊑ ∃R.N    N ⊑ A
    /// ───────────────────  A ⊑ ∀S.B, R⁻ ⊑* S
    ///        M ⊑ B
    /// ```
    #[inline]
    fn pull_universal(&mut self, existential: ExistentialId, target: ContextId, position: usize) {
        let Universal {
            holder,
            property,
            filler,
        } = self.all.context(target).universals[position];
        if self.index().label(existential).leads_up(property) {
            self.derive_from(filler, |index| {
                smallvec![
                    Premise::Beyond(existential, target, holder),
                    edge_has(index, existential, property.inverse())
                ]
            });
        }
    }

    /// What the edge gives whatever its target is: domains, and the clash of disjoint properties.
    fn apply_label(&mut self, existential: ExistentialId) {
        let has_edge = Premise::Own(self.index().existential_atom(existential));
        for position in 0..self.index().label(existential).common_up.len() {
            let Universal {
                property, filler, ..
            } = self.index().label(existential).common_up[position];
            self.derive_from(filler, |index| {
                smallvec![has_edge, edge_has(index, existential, property.inverse())]
            });
        }
        for pair in self.index().label(existential).clashes.clone() {
            self.derive_from(Atom::BOTTOM, |index| {
                let first = edge_has(index, existential, pair.first);
                let second = edge_has(index, existential, pair.second);
                smallvec![has_edge, first, second, Premise::Axiom(pair.axiom)]
            });
        }
    }

    /// For the chains that cannot be compiled away.
    ///
    /// ```text
    ///  M ⊑ ∃R.N    N ⊑ ∃S.P
    /// ──────────────────────  R ∘ S ⊑ T
    ///       M ⊑ ∃T.P
    /// ```
    fn compose(&mut self, first: ExistentialId, target: ContextId) {
        let index = self.index();
        let mut composed: Vec<(Existential, Premises)> = Vec::new();
        for chain in &index.roles.compositions {
            if !index.label(first).leads_down(chain.parts[0]) {
                continue;
            }
            for (second, _) in self.all.context(target).links() {
                let label = index.label(second);
                if !label.leads_down(chain.parts[1]) {
                    continue;
                }
                // The far element keeps the ranges of the edge that made it.
                let mut fillers: SmallVec<_> = index.existential(second).fillers.clone();
                fillers.extend(label.common_down.iter().map(|universal| universal.filler));
                let mut premises = Premises::new();
                if self.all.log.recording != Recording::Nothing {
                    premises.push(Premise::Beyond(
                        first,
                        target,
                        index.existential_atom(second),
                    ));
                    premises.push(edge_has(index, first, chain.parts[0]));
                    premises.push(edge_has(index, second, chain.parts[1]));
                    premises.extend(chain.axiom.map(Premise::Axiom));
                    let ranges = label.common_down.iter();
                    premises.extend(
                        ranges.map(|universal| edge_has(index, second, universal.property)),
                    );
                }
                composed.push((
                    Existential {
                        properties: smallvec![chain.result],
                        fillers,
                        count: 1,
                    },
                    premises,
                ));
            }
        }
        for (existential, premises) in composed {
            let atom = self.all.index.derived_existential(existential);
            self.derive(atom, || premises);
        }
    }
}
