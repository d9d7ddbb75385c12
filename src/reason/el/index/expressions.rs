//! The atoms, rules and contexts of class expressions, made when each is first needed.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    Atom, Builder, Context, DiamondId, Link, Meaning, Mode, Propagation, Relation, Root, Rule,
};
use crate::kb::{Expr, ExprId, Id, Kb, Name, RoleId};
use crate::prefetch;

/// What has been made so far for one expression. Thing's atom and context stand for none.
#[derive(Clone, Copy, Default)]
pub(super) struct Indexed {
    pub positive: Atom,
    pub negative: Atom,
    pub context: Context,
    /// It is known to be no conjunction, which spares a look at the expression.
    pub is_conjunct: bool,
}

/// A table over all expressions when most are used, a map when only a module is.
pub(super) enum IndexedTable {
    Dense(Vec<Indexed>),
    Sparse(FxHashMap<ExprId, Indexed>),
}

impl IndexedTable {
    pub fn new(kb: &Kb, axiom_count: usize) -> IndexedTable {
        let expr_count = kb.exprs().len();
        if expr_count < 16 * axiom_count {
            IndexedTable::Dense(vec![Indexed::default(); expr_count])
        } else {
            IndexedTable::Sparse(FxHashMap::default())
        }
    }

    #[inline]
    pub fn prefetch(&self, expr: ExprId) {
        if let IndexedTable::Dense(table) = self {
            prefetch::at(table, expr.index());
        }
    }

    #[inline]
    pub fn of(&mut self, expr: ExprId) -> &mut Indexed {
        match self {
            IndexedTable::Dense(table) => &mut table[expr.index()],
            IndexedTable::Sparse(map) => map.entry(expr).or_default(),
        }
    }
}

impl Builder<'_> {
    pub(super) fn atom(&mut self, meaning: Meaning) -> Atom {
        self.index.meanings.push(meaning);
        Atom::new(self.index.meanings.len() - 1)
    }

    /// The atom of `{name}`.
    pub fn individual(&mut self, name: Name) -> Atom {
        if let Some(known) = self.index.individual(name) {
            return known;
        }
        let atom = self.atom(Meaning::Individual(name));
        self.index.individuals.insert(name, atom);
        atom
    }

    /// Visits the positive atom of each conjunct of `expr`.
    pub(super) fn each_conjunct(&mut self, expr: ExprId, visit: &mut impl FnMut(&mut Self, Atom)) {
        if !self.indexed.of(expr).is_conjunct
            && let Expr::And(parts) = &self.kb[expr]
        {
            for &part in parts {
                self.each_conjunct(part, visit);
            }
        } else {
            self.indexed.of(expr).is_conjunct = true;
            let atom = self.positive(expr);
            visit(self, atom);
        }
    }

    /// The atom whose derivation takes `expr` apart.
    pub fn positive(&mut self, expr: ExprId) -> Atom {
        let known = self.indexed.of(expr).positive;
        if known != Atom::TOP {
            return known;
        }
        let atom = match self.kb[expr] {
            Expr::And(_) => {
                let atom = self.atom(Meaning::Class(expr));
                self.each_conjunct(expr, &mut |this, part| {
                    this.rules.push((atom, Rule::Implies(part)));
                });
                atom
            }
            Expr::Some(role, filler) => {
                let atom = self.atom(Meaning::Class(expr));
                let target = self.filler_context(role, filler);
                let relation = role.into();
                self.rules
                    .push((atom, Rule::Link(Link { relation, target })));
                atom
            }
            Expr::Not(inner) => {
                let atom = self.negative(expr);
                let inner = self.negative(inner);
                let contradiction = self.conjunction(Meaning::Contradiction, &[atom, inner]);
                self.rules
                    .push((contradiction, Rule::Implies(Atom::BOTTOM)));
                atom
            }
            Expr::HasSelf(role) => {
                let atom = self.negative(expr);
                self.add_loop(atom, role);
                atom
            }
            // There is nothing to take apart, so one atom serves both polarities.
            _ => self.negative(expr),
        };
        self.indexed.of(expr).positive = atom;
        atom
    }

    /// The atom that is derived wherever `expr` holds.
    pub fn negative(&mut self, expr: ExprId) -> Atom {
        let known = self.indexed.of(expr).negative;
        if known != Atom::TOP {
            return known;
        }
        let meaning = Meaning::Class(expr);
        let atom = match self.kb[expr] {
            Expr::Top => Atom::TOP,
            Expr::Bottom => Atom::BOTTOM,
            Expr::Nominal(name) => self.individual(name),
            Expr::And(ref parts) => {
                let parts = self.negatives(parts);
                self.conjunction(meaning, &parts)
            }
            Expr::Some(role, filler) => {
                let filler = self.negative(filler);
                self.existential(meaning, role, filler)
            }
            Expr::Or(ref parts) => {
                let atom = self.atom(meaning);
                for &part in parts {
                    let part = self.negative(part);
                    self.rules.push((part, Rule::Implies(atom)));
                }
                atom
            }
            Expr::Diamond(diamond, inner) => {
                let atom = self.atom(meaning);
                let inner = self.negative(inner);
                let id = DiamondId::new(self.index.diamonds.len());
                self.index.diamonds.push(diamond);
                self.rules.push((inner, Rule::Diamond(atom, id)));
                atom
            }
            Expr::Class(_)
            | Expr::Not(_)
            | Expr::HasSelf(_)
            | Expr::Only(..)
            | Expr::Count(..)
            | Expr::HasData(..)
            | Expr::DataSome(..)
            | Expr::DataOnly(..)
            | Expr::DataCount(..)
            | Expr::Modal(..) => self.atom(meaning),
        };
        self.indexed.of(expr).negative = atom;
        atom
    }

    /// Makes `atom` the negative atom of `expr` too, if that is a conjunction which has none yet.
    /// The two must be equivalent. Most subsumers of a terminology then take one step and not two.
    pub(super) fn recognise_as(&mut self, expr: ExprId, atom: Atom) -> bool {
        let Expr::And(parts) = &self.kb[expr] else {
            return false;
        };
        if self.indexed.of(expr).negative != Atom::TOP {
            return false;
        }
        let parts = self.negatives(parts);
        self.index
            .conjunctions
            .push([atom].into_iter().chain(parts));
        self.indexed.of(expr).negative = atom;
        true
    }

    fn negatives(&mut self, exprs: &[ExprId]) -> SmallVec<[Atom; 8]> {
        exprs.iter().map(|&expr| self.negative(expr)).collect()
    }

    fn conjunction(&mut self, meaning: Meaning, parts: &[Atom]) -> Atom {
        let atom = self.atom(meaning);
        let atoms = [atom].into_iter().chain(parts.iter().copied());
        self.index.conjunctions.push(atoms);
        atom
    }

    /// A new negative atom for `role some filler`.
    pub(super) fn existential(&mut self, meaning: Meaning, role: RoleId, filler: Atom) -> Atom {
        let existential = self.atom(meaning);
        let relation = role.into();
        self.propagated.grow_and_insert(role.index());
        self.rules.push((
            filler,
            Rule::Propagation(Propagation {
                relation,
                existential,
            }),
        ));
        if self.index.mode == Mode::Thorough {
            self.index.fillers.insert(existential, filler);
        }
        existential
    }

    /// Makes `atom` relate an element to itself by `role`.
    pub(super) fn add_loop(&mut self, atom: Atom, role: RoleId) {
        self.index.has_loops = true;
        self.rules.push((atom, Rule::Loop(role.into())));
        if let Some(range) = self.index.roles.range(role.into()) {
            self.rules.push((atom, Rule::Implies(range)));
        }
    }

    /// The context of the most general member of `expr`.
    pub fn context(&mut self, expr: ExprId) -> Context {
        if self.indexed.of(expr).context == Context::TOP && expr != ExprId::TOP {
            let atom = self.positive(expr);
            self.indexed.of(expr).context = self.new_context(atom, None);
        }
        self.indexed.of(expr).context
    }

    /// The context that a link for `role some filler` leads to. It starts from the ranges too.
    fn filler_context(&mut self, role: RoleId, filler: ExprId) -> Context {
        let context = match self.index.roles.range(role.into()) {
            None => self.context(filler),
            Some(range) => self.ranged_context(filler, range),
        };
        self.index.roots[context.index()].is_filler = true;
        context
    }

    fn ranged_context(&mut self, filler: ExprId, range: Atom) -> Context {
        let atom = self.positive(filler);
        if let Some(&known) = self.ranged_contexts.get(&(atom, range)) {
            return known;
        }
        let context = self.new_context(atom, Some(range));
        self.ranged_contexts.insert((atom, range), context);
        context
    }

    fn new_context(&mut self, atom: Atom, range: Option<Atom>) -> Context {
        self.index.roots.push(Root {
            atom,
            range,
            is_filler: false,
        });
        Context::new(self.index.roots.len() - 1)
    }

    /// For the target of each link by a subrelation of one of `relations`, the negative atom of
    /// its filler.
    pub fn recognise_fillers(&mut self, relations: &[Relation]) -> FxHashMap<Context, Atom> {
        let roles = &self.index.roles;
        let wanted_target = |&(_, rule): &(Atom, Rule)| match rule {
            Rule::Link(link)
                if relations
                    .iter()
                    .any(|&sup| roles.implies(link.relation, sup)) =>
            {
                Some(link.target)
            }
            _ => None,
        };
        let targets: Vec<Context> = self.rules.iter().filter_map(wanted_target).collect();

        let mut fillers = FxHashMap::default();
        for target in targets {
            let root = self.index.root(target).atom;
            let filler = self.index.class(root);
            fillers.insert(target, filler.map_or(root, |filler| self.negative(filler)));
        }
        fillers
    }
}
