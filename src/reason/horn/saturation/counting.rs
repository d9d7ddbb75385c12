//! The rules that find two elements to be one: by `max 1`, or because both are one individual or value.
//!
//! Each gives a stronger existential, which supersedes those it was made from. First an
//! existential is *refined*: what its target is known to be becomes one of its fillers. After that
//! the rules need only look at existentials.

use smallvec::{SmallVec, smallvec};

use super::edges::edge_has;
use super::log::Premises;
use super::visit::Visit;
use super::{ContextId, Premise};
use crate::reason::horn::index::{Atom, Existential, ExistentialId, Index, NumberRestriction};

/// Whether `restriction` counts the successor of `existential`.
fn counts(index: &Index, restriction: NumberRestriction, existential: ExistentialId) -> bool {
    let fillers = &index.existential(existential).fillers;
    index.label(existential).leads_down(restriction.property)
        && (restriction.filler == Atom::TOP || fillers.contains(&restriction.filler))
}

impl Visit<'_> {
    pub(super) fn count(&mut self) {
        let links: Vec<(ExistentialId, ContextId)> = self.own().links().collect();
        for &(existential, target) in &links {
            self.refine(existential, target);
            self.reach_minimums(existential, target);
        }
        if self.index().compares_successors()
            || !self.own().identities.is_empty()
            || self.has_identified_links(&links)
        {
            self.merge_by_identity(&links);
            for position in self.own().maximums.clone() {
                self.merge_by_maximum(self.index().maximums[position as usize], &links);
            }
            for &(existential, target) in &links {
                self.merge_with_grandchildren(existential, target);
            }
        }
        self.mark_superseded();
    }

    fn has_identified_links(&self, links: &[(ExistentialId, ContextId)]) -> bool {
        links
            .iter()
            .any(|&(_, target)| !self.all.context(target).identities.is_empty())
    }

    /// ```text
    ///  M ⊑ ∃R.N    N ⊑ B
    /// ───────────────────  B is a nominal, a single value, or counted in M
    ///   M ⊑ ∃R.(N ⊓ B)
    /// ```
    fn refine(&mut self, existential: ExistentialId, target: ContextId) {
        let index = self.index();
        let beyond = self.all.context(target);
        let maximums = self
            .own()
            .maximums
            .iter()
            .map(|&position| index.maximums[position as usize]);
        let counted = maximums
            .filter(|maximum| index.label(existential).leads_down(maximum.property))
            .map(|maximum| maximum.filler)
            .filter(|&filler| filler != Atom::TOP && beyond.holds(filler));
        let known = &index.existential(existential).fillers;
        let news: Vec<Atom> = beyond
            .identities
            .iter()
            .copied()
            .chain(counted)
            .filter(|atom| !known.contains(atom))
            .collect();
        if news.is_empty() {
            return;
        }
        let mut refined = index.existential(existential).clone();
        refined.fillers.extend_from_slice(&news);
        let premises = news
            .iter()
            .map(|&atom| Premise::Beyond(existential, target, atom));
        self.supersede(&[existential], refined, premises.collect());
    }

    /// ```text
    ///  M ⊑ ≥n R.N    N ⊑ B
    /// ─────────────────────  m ≤ n, R ⊑* S, and ≥m S.B occurs negatively
    ///      M ⊑ ≥m S.B
    /// ```
    fn reach_minimums(&mut self, existential: ExistentialId, target: ContextId) {
        let count = self.index().existential(existential).count;
        if count == 1 {
            return;
        }
        for minimum in self.index().minimums.clone() {
            if minimum.count <= count
                && self.index().label(existential).leads_down(minimum.property)
                && self.all.context(target).holds(minimum.filler)
            {
                self.derive_from(minimum.atom, |index| {
                    smallvec![
                        Premise::Beyond(existential, target, minimum.filler),
                        edge_has(index, existential, minimum.property)
                    ]
                });
            }
        }
    }

    /// ```text
    ///  M ⊑ ∃R.(N ⊓ {a})    M ⊑ ∃S.(P ⊓ {a})        M ⊑ ∃R.(N ⊓ {a})    M ⊑ {a}
    /// ──────────────────────────────────────      ─────────────────────────────
    ///      M ⊑ ∃(R ⊓ S).(N ⊓ P ⊓ {a})                    M ⊑ N ⊓ R Self
    /// ```
    fn merge_by_identity(&mut self, links: &[(ExistentialId, ContextId)]) {
        let mut identified: Vec<(Atom, ExistentialId)> = Vec::new();
        for &(existential, target) in links {
            let own = self.index().existential(existential).clone();
            let has_edge = Premise::Own(self.index().existential_atom(existential));
            let mut identities = self.all.context(target).identities.clone();
            identities.retain(|identity| own.fillers.contains(identity));
            for identity in identities {
                if own.count > 1 {
                    self.derive(Atom::BOTTOM, || smallvec![has_edge]);
                }
                if self.holds(identity) {
                    self.become_successor(existential, &smallvec![Premise::Own(identity)]);
                }
                identified.push((identity, existential));
            }
        }
        if !self.index().compares_successors() {
            return;
        }

        identified.sort_unstable();
        for alike in identified.chunk_by(|a, b| a.0 == b.0) {
            if alike.len() > 1 {
                let same: Vec<_> = alike.iter().map(|&(_, existential)| existential).collect();
                self.merge(&same, Premises::new());
            }
        }
    }

    /// ```text
    ///  M ⊑ ∃R₁.(N₁ ⊓ B)    M ⊑ ∃R₂.(N₂ ⊓ B)    M ⊑ ≤1 S.B
    /// ─────────────────────────────────────────────────────  R₁, R₂ ⊑* S
    ///            M ⊑ ∃(R₁ ⊓ R₂).(N₁ ⊓ N₂ ⊓ B)
    /// ```
    ///
    /// An element with a loop is among its own successors, and ≥n is a contradiction under a lower bound.
    fn merge_by_maximum(
        &mut self,
        maximum: NumberRestriction,
        links: &[(ExistentialId, ContextId)],
    ) {
        let own_loop = self.index().loop_atom(maximum.property);
        let counts_itself = self.holds(own_loop) && self.holds(maximum.filler);
        let mut same = Vec::new();
        for &(existential, _) in links {
            let index = self.index();
            if !counts(index, maximum, existential) {
                continue;
            }
            let mut premises: Premises = smallvec![
                Premise::Own(maximum.atom),
                edge_has(index, existential, maximum.property)
            ];
            if index.existential(existential).count > maximum.count {
                premises.push(Premise::Own(index.existential_atom(existential)));
                self.derive(Atom::BOTTOM, || premises);
            } else if maximum.count > 1 {
                // Which two of three are the same is a matter of cases.
            } else if counts_itself {
                premises.extend([Premise::Own(own_loop), Premise::Own(maximum.filler)]);
                self.become_successor(existential, &premises);
            } else {
                same.push(existential);
            }
        }

        if same.len() > 1 {
            let counted = |&own: &ExistentialId| edge_has(self.index(), own, maximum.property);
            let mut premises: Premises = smallvec![Premise::Own(maximum.atom)];
            premises.extend(same.iter().map(counted));
            self.merge(&same, premises);
        }
    }

    /// A successor that has at most one neighbour of some kind, and M is that one.
    ///
    /// ```text
    ///  M ⊑ ∃R.N    M ⊑ B    N ⊑ ∃R′.(P ⊓ B)    N ⊑ ≤1 S.B
    /// ─────────────────────────────────────────────────────  R⁻, R′ ⊑* S
    ///             M ⊑ P        M ⊑ ∃(R ⊓ R′⁻).N
    /// ```
    ///
    /// Likewise if M and P are one individual.
    fn merge_with_grandchildren(&mut self, existential: ExistentialId, target: ContextId) {
        let beyond = |atom| Premise::Beyond(existential, target, atom);
        let index = self.index();
        let child = self.all.context(target);
        let mut merges: Vec<(ExistentialId, Premises)> = Vec::new();
        let mut loops: Vec<Premises> = Vec::new();

        for maximum in child
            .maximums
            .iter()
            .map(|&position| index.maximums[position as usize])
        {
            if maximum.count > 1
                || !index.label(existential).leads_up(maximum.property)
                || !self.holds(maximum.filler)
            {
                continue;
            }
            let way_up = edge_has(index, existential, maximum.property.inverse());
            let counts_me = [beyond(maximum.atom), way_up, Premise::Own(maximum.filler)];
            for (next, _) in child
                .links()
                .filter(|&(next, _)| counts(index, maximum, next))
            {
                let way_on = edge_has(index, next, maximum.property);
                merges.push((next, counts_me.into_iter().chain([way_on]).collect()));
            }
            let child_loop = index.loop_atom(maximum.property);
            if child.has_loops && child.holds(child_loop) && child.holds(maximum.filler) {
                loops.push(
                    counts_me
                        .into_iter()
                        .chain([beyond(child_loop), beyond(maximum.filler)])
                        .collect(),
                );
            }
        }
        // Between two individuals, each is told of the other's edges: see `inform_individuals`.
        if index.compares_successors() && !child.is_individual() {
            for &identity in &self.own().identities {
                let leads_here = |&(next, _): &(ExistentialId, _)| {
                    index.existential(next).fillers.contains(&identity)
                };
                merges.extend(
                    child
                        .links()
                        .filter(leads_here)
                        .map(|(next, _)| (next, smallvec![Premise::Own(identity)])),
                );
            }
        }

        for (next, mut premises) in merges {
            premises.push(beyond(self.index().existential_atom(next)));
            let Existential {
                properties,
                fillers,
                ..
            } = self.index().existential(next).clone();
            for filler in fillers {
                self.derive(filler, || premises.clone());
            }
            let mut widened = self.index().existential(existential).clone();
            widened
                .properties
                .extend(properties.iter().map(|property| property.inverse()));
            self.supersede(&[existential], widened, premises);
        }
        for premises in loops {
            self.become_successor(existential, &premises);
        }
    }

    /// For the reasons `given`, the successor of `existential` is the element itself.
    fn become_successor(&mut self, existential: ExistentialId, given: &Premises) {
        let mut premises = given.clone();
        premises.push(Premise::Own(self.index().existential_atom(existential)));
        let Existential {
            properties,
            mut fillers,
            count,
        } = self.index().existential(existential).clone();
        fillers.extend(
            properties
                .iter()
                .map(|&property| self.index().loop_atom(property)),
        );
        if count > 1 {
            fillers.push(Atom::BOTTOM);
        }
        for atom in fillers {
            self.derive(atom, || premises.clone());
        }
    }

    /// All at once: in pairs, n successors would go through n² partial merges.
    fn merge(&mut self, same: &[ExistentialId], mut premises: Premises) {
        let index = self.index();
        let mut merged = Existential {
            properties: SmallVec::new(),
            fillers: SmallVec::new(),
            count: 1,
        };
        for &existential in same {
            premises.push(Premise::Own(index.existential_atom(existential)));
            let part = index.existential(existential);
            merged.properties.extend_from_slice(&part.properties);
            merged.fillers.extend_from_slice(&part.fillers);
        }
        self.supersede(same, merged, premises);
    }

    /// Derives `stronger`, which implies each of `weaker`.
    fn supersede(&mut self, weaker: &[ExistentialId], stronger: Existential, premises: Premises) {
        let atom = self.all.index.derived_existential(stronger);
        self.derive(atom, || premises);
        for &existential in weaker {
            if self.index().existential_atom(existential) != atom {
                self.superseded.push(existential);
            }
        }
    }

    /// In one pass, since an individual may have very many successors.
    fn mark_superseded(&mut self) {
        let mut superseded = std::mem::take(&mut self.superseded);
        if superseded.is_empty() {
            return;
        }
        superseded.sort_unstable();
        for successor in &mut self.own_mut().successors {
            successor.is_superseded |= superseded.binary_search(&successor.existential).is_ok();
        }
        self.has_superseded = true;
    }
}
