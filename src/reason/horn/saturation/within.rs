//! The rules that stay within one element.

use smallvec::smallvec;

use super::context::{ImpliedContext, Successor};
use super::log::Premises;
use super::visit::Visit;
use super::{ContextId, Effort, Existence, Premise, Recording};
use crate::kb::value::ValueSet;
use crate::reason::horn::concepts::Form;
use crate::reason::horn::index::{Atom, Rule, Universal};

impl Visit<'_> {
    /// ```text
    ///  ───────────      ───────
    ///   M ⊓ A ⊑ A        M ⊑ ⊤     unless M is a value
    /// ```
    pub(super) fn start(&mut self) {
        let core = self.own().core.clone();
        if !core.contains(&Atom::ANY_VALUE) {
            self.derive(Atom::TOP, Premises::new);
        }
        for &atom in core.iter() {
            self.derive(atom, || smallvec![Premise::Core]);
        }
    }

    /// The rules that need nothing but M ⊑ `atom` and other atoms of M.
    #[inline]
    pub(super) fn infer(&mut self, atom: Atom, rule: Rule) {
        match rule {
            //  M ⊑ A
            // ───────  A ⊑ B
            //  M ⊑ B
            Rule::Implies(sup, axiom) => self.derive(sup, || {
                let mut premises: Premises = smallvec![Premise::Own(atom)];
                premises.extend(axiom.map(Premise::Axiom));
                premises
            }),
            Rule::Path(sup, position) => self.derive_from(sup, |index| {
                let step = &index.path_steps[position as usize];
                let mut premises: Premises = smallvec![Premise::Own(atom)];
                premises.extend(step.axiom.map(Premise::Axiom));
                premises.extend(
                    step.inclusions
                        .iter()
                        .map(|&(sub, sup)| Premise::SubProperty(sub, sup)),
                );
                premises
            }),
            Rule::Conjoin(position) => self.own_mut().waiting.push(position),
            Rule::Disjoint(position) => self.clash(atom, position),
            _ => {}
        }
    }

    /// Files `atom` where the rules with further premises look for it.
    #[inline]
    pub(super) fn file(&mut self, atom: Atom, rule: Rule) {
        let own = self.own_mut();
        match rule {
            Rule::Only(property, filler) => own.universals.push(Universal {
                holder: atom,
                property,
                filler,
            }),
            Rule::Successor(existential) => own.successors.push(Successor {
                existential,
                target: None,
                pushed: usize::MAX,
                pulled: None,
                told: None,
                is_superseded: false,
            }),
            Rule::AtMost(position) => own.maximums.push(position),
            Rule::Loop => own.has_loops = true,
            Rule::OneValue => own.identities.push(atom),
            Rule::Nominal => {
                own.identities.push(atom);
                self.add_source(self.all.individual(atom), atom);
            }
            // The context of the union alone works out what its parts share, for all that have it.
            Rule::Union(position)
                if own
                    .core
                    .iter()
                    .filter(|&&own| own != Atom::ANY_VALUE)
                    .eq([&atom]) =>
            {
                own.unions.push(position);
            }
            Rule::Union(_) => {
                let alone = self.alone(atom);
                self.add_source(alone, atom);
            }
            _ => {}
        }
    }

    /// ```text
    ///  M ⊑ A₁   …   M ⊑ Aₙ
    /// ─────────────────────  A₁ ⊓ … ⊓ Aₙ ⊑ B
    ///         M ⊑ B
    /// ```
    pub(super) fn conjoin(&mut self) {
        let mut waiting = std::mem::take(&mut self.own_mut().waiting);
        waiting.retain(|&position| {
            let conjunction = &self.index().conjunctions[position as usize];
            let is_complete = conjunction.parts[1..].iter().all(|&part| self.holds(part));
            if is_complete {
                self.derive_from(conjunction.atom, |index| {
                    let parts = &index.conjunctions[position as usize].parts;
                    parts.iter().copied().map(Premise::Own).collect()
                });
            }
            !is_complete
        });
        self.own_mut().waiting = waiting;
    }

    /// ```text
    ///  M ⊑ A    M ⊑ B
    /// ────────────────  A and B are stated to be disjoint
    ///      M ⊑ ⊥
    /// ```
    fn clash(&mut self, atom: Atom, position: u32) {
        let group = &self.index().groups[position as usize];
        let axiom = group.axiom;
        let atoms = &self.own().atoms;
        let mut others: Vec<Atom> = if group.members.len() <= atoms.len() {
            let members = group.members.iter().copied();
            members.filter(|&member| self.holds(member)).collect()
        } else {
            let listings = atoms.iter().flat_map(|&own| group.listings(own));
            listings.copied().collect()
        };
        // A class that is listed twice is disjoint from itself.
        if let Some(own) = others.iter().position(|&member| member == atom) {
            others.remove(own);
        }
        for other in others {
            self.derive(Atom::BOTTOM, || {
                smallvec![
                    Premise::Own(other),
                    Premise::Own(atom),
                    Premise::Axiom(axiom)
                ]
            });
        }
    }

    pub(super) fn look_within(&mut self) {
        self.copy_sources();
        self.intersect_unions();
        if self.own().has_loops {
            self.follow_loops();
        }
        if self.holds(Atom::ANY_VALUE) {
            self.narrow_value();
        }
    }

    fn add_source(&mut self, context: ContextId, because: Atom) {
        if context != self.id {
            self.all.context_mut(context).readers.push(self.id);
            self.wait_for(context);
            self.own_mut().sources.push(ImpliedContext {
                context,
                because,
                copied: 0,
            });
        }
    }

    /// The context of an element like this one, of which nothing is known but `atom`.
    fn alone(&mut self, atom: Atom) -> ContextId {
        let kind = if self.holds(Atom::ANY_VALUE) {
            Atom::ANY_VALUE
        } else {
            Atom::TOP
        };
        self.all.context_of(&[atom, kind])
    }

    /// ```text
    ///  M ⊑ A    A ⊑ B
    /// ────────────────  A is a nominal or a union
    ///      M ⊑ B
    /// ```
    fn copy_sources(&mut self) {
        let spokesman = self.spokesman();
        for position in 0..self.own().sources.len() {
            let ImpliedContext {
                context,
                because,
                copied,
            } = self.own().sources[position];
            if spokesman.is_some_and(|spokesman| because != spokesman) && self.is_nominal(because) {
                continue;
            }
            let count = self.all.context(context).atoms.len();
            for at in copied..count {
                let atom = self.all.context(context).atoms[at];
                self.derive(atom, || {
                    smallvec![Premise::Own(because), Premise::Elsewhere(context, atom)]
                });
            }
            self.own_mut().sources[position].copied = count;
        }
    }

    /// Of the individuals that are one, the first copies from all, and the others only from it.
    /// That costs the square of their number and not the cube, but hides other derivations.
    fn spokesman(&self) -> Option<Atom> {
        let Existence::Individual(own) = self.own().existence else {
            return None;
        };
        let nominals = self.own().identities.iter().copied();
        let first = nominals.filter(|&atom| self.is_nominal(atom)).min()?;
        (first != own && self.all.effort == Effort::Decide).then_some(first)
    }

    /// ```text
    ///  A₁ ⊑ B   …   Aₙ ⊑ B
    /// ─────────────────────  an unsatisfiable part is under everything
    ///   A₁ ⊔ … ⊔ Aₙ ⊑ B
    /// ```
    fn intersect_unions(&mut self) {
        for position in self.own().unions.clone() {
            let union = &self.index().unions[position as usize];
            let whole = union.atom;
            let parts: Vec<ContextId> = union
                .parts
                .clone()
                .into_iter()
                .map(|part| self.alone(part))
                .collect();
            for &part in &parts {
                if !self.all.context(part).readers.contains(&self.id) {
                    self.all.context_mut(part).readers.push(self.id);
                }
                self.wait_for(part);
            }

            let all = &*self.all;
            let (empty, possible): (Vec<ContextId>, Vec<ContextId>) = parts
                .iter()
                .partition(|&&part| all.context(part).is_unsatisfiable);
            let mut shared = match possible.first() {
                Some(&first) => all.context(first).atoms.clone(),
                None => vec![Atom::BOTTOM],
            };
            shared.retain(|&atom| possible.iter().all(|&part| all.context(part).holds(atom)));
            if all.log.recording == Recording::All {
                self.record_all_ways_into_union(whole, &parts);
            }
            for atom in shared {
                self.derive(atom, || {
                    let mut premises: Premises = smallvec![Premise::Own(whole)];
                    premises.extend(possible.iter().map(|&part| Premise::Elsewhere(part, atom)));
                    premises.extend(
                        empty
                            .iter()
                            .map(|&part| Premise::Elsewhere(part, Atom::BOTTOM)),
                    );
                    premises
                });
            }
        }
    }

    /// With fewer axioms an unsatisfiable part may be satisfiable, and then its atoms count.
    fn record_all_ways_into_union(&mut self, whole: Atom, parts: &[ContextId]) {
        for atom in self.own().atoms.clone() {
            let allows = |&part: &ContextId| {
                let part = self.all.context(part);
                part.is_unsatisfiable || part.holds(atom)
            };
            if parts.iter().all(allows) {
                let ways = parts.iter().flat_map(|&part| {
                    [atom, Atom::BOTTOM].map(|way| Premise::Elsewhere(part, way))
                });
                self.derive(atom, || ways.chain([Premise::Own(whole)]).collect());
            }
        }
    }

    /// ```text
    ///  M ⊑ R Self    M ⊑ A
    /// ─────────────────────  A ⊑ ∀R.B
    ///         M ⊑ B
    /// ```
    fn follow_loops(&mut self) {
        let index = self.index();
        let universals = index
            .common_universals()
            .iter()
            .chain(&self.own().universals);
        let fitting =
            universals.filter(|universal| self.holds(index.loop_atom(universal.property)));
        for Universal {
            holder,
            property,
            filler,
        } in fitting.copied().collect::<Vec<_>>()
        {
            self.derive_from(filler, |index| {
                smallvec![
                    Premise::Own(holder),
                    Premise::Own(index.loop_atom(property))
                ]
            });
        }
    }

    /// A value lies in the intersection of its sets, and so in each set that includes that.
    fn narrow_value(&mut self) {
        let index = self.index();
        let mut premises = Premises::new();
        let mut possible = ValueSet::all();
        for &atom in &self.own().atoms {
            for rule in index.rules(atom) {
                if let Rule::Within(concept) = *rule
                    && let Form::Values(values) = index.concepts.form(concept)
                {
                    possible = possible.intersection(values);
                    premises.push(Premise::Own(atom));
                }
            }
        }

        let includes = |&&(range, _): &&(_, Atom)| matches!(index.concepts.form(range), Form::Values(values) if values.includes(&possible));
        let mut conclusions: Vec<Atom> = index
            .ranges
            .iter()
            .filter(includes)
            .map(|&(_, atom)| atom)
            .collect();
        if possible.is_empty() {
            conclusions.push(Atom::BOTTOM);
        } else if index.concepts.values.is_one_value(&possible) {
            let value = self.all.index.concepts.intern(Form::Values(possible));
            conclusions.push(self.all.index.leaf(value));
        }
        for atom in conclusions {
            self.derive(atom, || premises.clone());
        }
    }
}
