//! The hierarchies as axioms state them, without reasoning.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::{Debugger, Taxonomy};
use crate::kb::{Axiom, AxiomId, Expr, ExprId, Id, Kb, Kind, Name};
use crate::lists::Lists;

/// An equivalence of more classes than this would give the square of their number in pairs.
const MOST_SIDES: usize = 16;

/// Those of both classes and properties, perhaps with repeats.
pub(super) type Parents = Lists<Name, Name>;

/// The stated counterparts of [`Debugger::classes`] and [`Debugger::properties`].
pub struct StatedHierarchies {
    /// By the axioms of a foundation, if it has one and they are all switched on.
    below: Arc<Parents>,
    /// By all other axioms.
    own: Parents,
    classes: OnceLock<Taxonomy>,
    properties: OnceLock<Taxonomy>,
}

impl StatedHierarchies {
    pub fn new(debugger: &Debugger) -> StatedHierarchies {
        let mut below = Arc::default();
        let mut first_own = 0;
        if let Some(base) = &debugger.files.base {
            let shared = base.theory.kb().axiom_ids().len();
            if debugger
                .removed()
                .first()
                .is_none_or(|off| off.index() >= shared)
            {
                let stated = base
                    .stated
                    .get_or_init(|| parents_by(debugger, 0..shared).into());
                below = Arc::clone(stated);
                first_own = shared;
            }
        }
        StatedHierarchies {
            below,
            own: parents_by(debugger, first_own..debugger.kb().axiom_ids().len()),
            classes: OnceLock::new(),
            properties: OnceLock::new(),
        }
    }

    pub fn parents(&self, name: Name) -> impl Iterator<Item = Name> {
        self.below[name].iter().chain(&self.own[name]).copied()
    }

    /// That of the properties if `kind` says so, else that of the classes. The first call makes it.
    pub fn of(&self, kb: &Kb, kind: Kind) -> &Taxonomy {
        let (cell, kind) = match kind {
            Kind::Property => (&self.properties, Kind::Property),
            _ => (&self.classes, Kind::Class),
        };
        cell.get_or_init(|| {
            let names: Vec<Name> = kb.names.of_kind(kind).collect();
            let pairs_of = |&child: &Name| self.parents(child).map(move |parent| (child, parent));
            Taxonomy::stated(&names, &names.iter().flat_map(pairs_of).collect::<Vec<_>>())
        })
    }
}

fn parents_by(debugger: &Debugger, axioms: Range<usize>) -> Parents {
    let mut pairs = Vec::new();
    for axiom in axioms.map(AxiomId::new) {
        add_parents(debugger, axiom, &mut pairs);
    }
    Lists::from_pairs(debugger.kb().names.count(), &pairs)
}

/// Each class or property that `axiom` puts directly under another, with that parent.
pub fn parents(debugger: &Debugger, axiom: AxiomId) -> Vec<(Name, Name)> {
    let mut pairs = Vec::new();
    add_parents(debugger, axiom, &mut pairs);
    pairs
}

fn add_parents(debugger: &Debugger, axiom: AxiomId, pairs: &mut Vec<(Name, Name)>) {
    let kb = debugger.kb();
    match kb[axiom] {
        _ if debugger.is_off(axiom) => {}
        Axiom::SubClass(sub, sup) if let Some(child) = kb.class_name(sub) => {
            add_named_conjuncts(kb, child, sup, pairs);
        }
        Axiom::Equivalent(ref sides) if sides.len() <= MOST_SIDES => {
            for child in sides.iter().filter_map(|&side| kb.class_name(side)) {
                for &sup in sides {
                    add_named_conjuncts(kb, child, sup, pairs);
                }
            }
        }
        Axiom::SubProperty(ref chain, sup)
            if let [sub] = chain[..]
                && kb[sub].is_plain()
                && kb[sup].is_plain() =>
        {
            pairs.push((kb[sub].name, kb[sup].name));
        }
        _ => {}
    }
}

fn add_named_conjuncts(kb: &Kb, child: Name, class: ExprId, pairs: &mut Vec<(Name, Name)>) {
    if let Expr::And(parts) = &kb[class] {
        for &part in parts {
            add_named_conjuncts(kb, child, part, pairs);
        }
    } else if let Some(parent) = kb.class_name(class)
        && parent != child
    {
        pairs.push((child, parent));
    }
}
