//! Compiles axioms into an [`Index`]. The expressions in them are the job of `expressions`.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::expressions::{Indexed, IndexedTable};
use super::{
    Atom, Context, Dated, DatedId, Index, Meaning, Mode, Relation, RoleInclusion, Roles, Rule,
};
use crate::kb::{Axiom, AxiomId, Expr, ExprId, Id, Kb, Name, RoleId, When, vocabulary};
use crate::lists::Lists;
use crate::reason::el::gaps::within_elk;

/// So many axioms before one is compiled, its memory is asked for.
const LOOKAHEAD: usize = 4;
/// Fewer are not worth a second thread.
const MANY_RULES: usize = 1 << 15;

/// An index under construction. After the axioms, a caller adds what it wants to ask about:
/// a [`context`](Builder::context) for a subclass, a [`negative`](Builder::negative) atom for a
/// superclass.
pub struct Builder<'a> {
    pub(super) kb: &'a Kb,
    pub(super) index: Index,
    pub(super) indexed: IndexedTable,
    /// Each with the atom that triggers it.
    pub(super) rules: Vec<(Atom, Rule)>,
    /// The contexts of fillers whose property has ranges, by filler and range.
    pub(super) ranged_contexts: FxHashMap<(Atom, Atom), Context>,
    /// The properties of the negative existentials.
    pub(super) propagated: FixedBitSet,
}

impl<'a> Builder<'a> {
    pub fn new(kb: &'a Kb, axioms: &[AxiomId], mode: Mode) -> Builder<'a> {
        let axioms = &*within_elk(kb, axioms);
        let expected_exprs = kb.exprs().len().min(4 * axioms.len());
        let mut builder = Builder {
            kb,
            index: Index::new(Roles::new(kb, axioms.iter().copied()), mode),
            indexed: IndexedTable::new(kb, axioms.len()),
            rules: Vec::with_capacity(axioms.len() + 3 * expected_exprs),
            ranged_contexts: FxHashMap::default(),
            propagated: FixedBitSet::new(),
        };
        builder.index.reserve(expected_exprs);

        // The atoms of defined classes and of ranges must be known before any expression is compiled.
        let mut ranged = FixedBitSet::new();
        let mut defined = Vec::with_capacity(axioms.len());
        for &axiom in axioms {
            if let Axiom::Range(role, _) = kb[axiom] {
                ranged.grow_and_insert(role.index());
            }
            defined.push(builder.prepare_definition(&kb[axiom]));
        }
        builder.prepare_ranges(&ranged);
        builder.prepare_bottom_property();

        let mut fetched = 0;
        for (position, (&axiom, defined)) in axioms.iter().zip(defined).enumerate() {
            if let Some(&coming) = axioms.get(position + LOOKAHEAD) {
                builder.prefetch(&kb[coming], &mut fetched);
            }
            builder.axiom(axiom, defined);
        }
        builder
    }

    /// Fetches into the cache what compiling `axiom` will read. The expressions that are new in an
    /// axiom lie together, so only their parts are far away. `fetched` counts those that were seen.
    fn prefetch(&self, axiom: &Axiom, fetched: &mut usize) {
        const MOST_NEW: usize = 32;
        for class in axiom.classes() {
            self.indexed.prefetch(class);
            let first_new = (*fetched).max(class.index().saturating_sub(MOST_NEW));
            for new in (first_new..=class.index()).map(ExprId::new) {
                for &part in self.kb[new].parts() {
                    self.indexed.prefetch(part);
                }
                *fetched = new.index() + 1;
            }
        }
    }

    /// If `axiom` is the first definition of a named class, gives that class an atom for each
    /// polarity and returns it. A class that was recognised by its definition then need not be
    /// unfolded into it again.
    fn prepare_definition(&mut self, axiom: &Axiom) -> Option<ExprId> {
        let Axiom::Equivalent(sides) = axiom else {
            return None;
        };
        let is_named = |expr: ExprId| matches!(self.kb[expr], Expr::Class(_));
        let class = match sides[..] {
            [class, body] | [body, class] if is_named(class) && !is_named(body) => class,
            _ => return None,
        };
        if self.indexed.of(class).positive != Atom::TOP {
            return None;
        }

        let positive = self.atom(Meaning::Class(class));
        let negative = self.atom(Meaning::Class(class));
        self.rules.push((positive, Rule::Implies(negative)));
        *self.indexed.of(class) = Indexed {
            positive,
            negative,
            context: Context::TOP,
            is_conjunct: true,
        };
        Some(class)
    }

    /// Makes an atom for being the object of each property that has or inherits a range.
    fn prepare_ranges(&mut self, ranged: &FixedBitSet) {
        let properties = (0..self.kb.roles().len()).map(RoleId::new);
        for role in properties.clone() {
            let supers = &self.index.roles.supers[role.into()];
            if supers.iter().any(|sup| ranged.contains(sup.index())) {
                let atom = self.atom(Meaning::Range(role));
                self.index.roles.set_range(role.into(), atom);
            }
        }

        let roles = &self.index.roles;
        for sub in properties.map(Relation::from) {
            for &(sup, inclusion) in &roles.direct_supers[sub] {
                if let Some((sub, sup)) = roles.range(sub).zip(roles.range(sup)) {
                    let rule = match inclusion {
                        RoleInclusion::Told(axiom) => Rule::Told(sup, axiom),
                        _ => Rule::Implies(sup),
                    };
                    self.rules.push((sub, rule));
                }
            }
        }
    }

    fn prepare_bottom_property(&mut self) {
        let name = self.kb.names.find(vocabulary::BOTTOM_PROPERTY);
        if let Some(bottom) = name.and_then(|name| self.kb.find_property(name)) {
            let domain = self.existential(Meaning::Domain(bottom), bottom, Atom::TOP);
            self.rules.push((domain, Rule::Implies(Atom::BOTTOM)));
        }
    }

    /// `defined` is the class whose definition this is. Inclusions between properties are in [`Roles`].
    fn axiom(&mut self, id: AxiomId, defined: Option<ExprId>) {
        let kb = self.kb;
        match kb[id] {
            Axiom::SubClass(sub, sup) => self.include(sub, sup, id),
            Axiom::Equivalent(ref sides) if let Some(class) = defined => {
                let body = if sides[0] == class {
                    sides[1]
                } else {
                    sides[0]
                };
                self.define(class, body, id);
            }
            Axiom::Equivalent(ref sides) => {
                for &other in &sides[1..] {
                    self.include(sides[0], other, id);
                    self.include(other, sides[0], id);
                }
            }
            Axiom::Disjoint(ref classes) => self.disjoint(classes, id),
            Axiom::DisjointUnion(whole, union) => {
                self.include(whole, union, id);
                self.include(union, whole, id);
                self.disjoint(kb[union].parts(), id);
            }
            Axiom::Reflexive(role) => {
                let atom = self.atom(Meaning::Loop(role));
                self.add_loop(atom, role);
                self.rules.push((Atom::TOP, Rule::Told(atom, id)));
            }
            Axiom::Domain(role, class) => {
                let domain = self.existential(Meaning::Domain(role), role, Atom::TOP);
                self.tell(domain, class, id);
            }
            Axiom::Range(role, class) => {
                if let Some(range) = self.index.roles.range(role.into()) {
                    self.tell(range, class, id);
                }
            }
            Axiom::ClosedClass(closure) => self.include(closure, kb[closure].parts()[0], id),
            Axiom::Fact {
                individual,
                class,
                when: When::ALWAYS,
            } => self.assert(individual, class, id),
            Axiom::Fact {
                individual,
                class,
                when,
            } => self.date(individual, class, when, Some(id)),
            _ => {}
        }
    }

    fn include(&mut self, sub: ExprId, sup: ExprId, axiom: AxiomId) {
        let premise = self.negative(sub);
        self.tell(premise, sup, axiom);
    }

    fn tell(&mut self, premise: Atom, sup: ExprId, axiom: AxiomId) {
        self.each_conjunct(sup, &mut |this, atom| {
            this.rules.push((premise, Rule::Told(atom, axiom)));
        });
    }

    fn define(&mut self, class: ExprId, body: ExprId, axiom: AxiomId) {
        let Indexed {
            positive, negative, ..
        } = *self.indexed.of(class);
        if self.index.mode != Mode::Classify || !self.recognise_as(body, negative) {
            let recognised = self.negative(body);
            self.rules.push((recognised, Rule::Told(negative, axiom)));
        }
        self.tell(positive, body, axiom);
    }

    fn disjoint(&mut self, classes: &[ExprId], axiom: AxiomId) {
        let mut members: Vec<Atom> = classes.iter().map(|&class| self.negative(class)).collect();
        members.sort_unstable();
        let group = self.index.groups.push(members.iter().copied());
        self.index.group_axioms.push(axiom);
        for member in members {
            self.rules.push((member, Rule::Disjoint(group)));
        }
    }

    /// States that `individual` is in `class` at all times.
    fn assert(&mut self, individual: Name, class: ExprId, axiom: AxiomId) {
        let subject = self.individual(individual);
        self.tell(subject, class, axiom);
        if let Some((role, object)) = self.kb.as_has_value(class)
            && let Some(range) = self.index.roles.range(role.into())
        {
            let object = self.individual(object);
            self.rules.push((object, Rule::Told(range, axiom)));
        }
    }

    /// States that `individual` is in `class` at the times `when`.
    pub fn date(&mut self, individual: Name, class: ExprId, when: When, axiom: Option<AxiomId>) {
        let subject = self.individual(individual);
        self.each_conjunct(class, &mut |this, atom| {
            let id = DatedId::new(this.index.dated.len());
            this.rules.push((subject, Rule::Dated(id)));
            this.index.dated.push(Dated { atom, when, axiom });
        });
    }

    pub fn roles(&self) -> &Roles {
        &self.index.roles
    }

    pub fn finish(self) -> Index {
        let rules = || Lists::from_pairs(self.index.atom_count(), &self.rules);
        let (watches, rules) = if self.rules.len() < MANY_RULES {
            (self.watches(), rules())
        } else {
            rayon::join(|| self.watches(), rules)
        };
        let mut index = Index {
            rules,
            watches,
            ..self.index
        };
        index.roles.finish(self.kb, &self.propagated, index.mode);
        index
    }
}
