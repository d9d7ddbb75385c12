//! The names that can bear on a query: reachability, run from right sides to left sides.

use fixedbitset::FixedBitSet;

use crate::kb::query::{Predicate, Query};
use crate::kb::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY};
use crate::kb::{Axiom, AxiomId, ExprId, Id, Kb, Name};
use crate::lists::Lists;

/// The classes and properties from which something can follow that a query asks, or a
/// contradiction. In EL, whether anything is in any other has no effect on either.
pub struct RelevantNames {
    names: FixedBitSet,
    /// The axioms that lead to one of the names, or to Nothing. Sorted.
    pub axioms: Vec<AxiomId>,
}

impl RelevantNames {
    /// The facts among `axioms` are passed over, since they have no left side.
    pub fn new(kb: &Kb, axioms: &[AxiomId], query: &Query) -> RelevantNames {
        let mut unvisited: Vec<Name> = vec![Name::NOTHING];
        for iri in [BOTTOM_PROPERTY, BOTTOM_DATA_PROPERTY] {
            if let Some(bottom) = kb.names.find(iri) {
                unvisited.push(bottom);
            }
        }
        for predicate in query.predicates() {
            match *predicate {
                Predicate::Class(class, _) => kb.expr_names(class, &mut |own| unvisited.push(own)),
                Predicate::Property(property, _) => unvisited.push(kb[property].name),
                Predicate::Value(property, ..) => unvisited.push(property),
                Predicate::Saved(..) => {}
            }
        }

        let mut pairs = Vec::new();
        for &axiom in axioms {
            conclusions(kb, &kb[axiom], &mut |name| pairs.push((name, axiom)));
        }
        let concluding: Lists<Name, AxiomId> = Lists::from_pairs(kb.names.count(), &pairs);

        let mut names = FixedBitSet::with_capacity(kb.names.count());
        let mut taken = FixedBitSet::with_capacity(kb.axiom_ids().len());
        while let Some(name) = unvisited.pop() {
            if names.put(name.index()) {
                continue;
            }
            for &axiom in &concluding[name] {
                if !taken.put(axiom.index()) {
                    premises(kb, &kb[axiom], &mut |premise| unvisited.push(premise));
                }
            }
        }
        RelevantNames {
            names,
            axioms: taken.ones().map(AxiomId::new).collect(),
        }
    }

    pub fn contains(&self, name: Name) -> bool {
        self.names.contains(name.index())
    }

    /// Whether `class` has one of the names in it.
    pub fn occur_in(&self, kb: &Kb, class: ExprId) -> bool {
        let mut found = false;
        names_or_nothing(kb, class, &mut |name| found |= self.contains(name));
        found
    }
}

/// Visits what `axiom` can make hold, which may be Nothing.
fn conclusions(kb: &Kb, axiom: &Axiom, visit: &mut impl FnMut(Name)) {
    match *axiom {
        Axiom::Fact { .. } => {}
        Axiom::SubClass(_, class) | Axiom::Domain(_, class) | Axiom::Range(_, class) => {
            names_or_nothing(kb, class, visit);
        }
        Axiom::SubProperty(_, sup) => visit(kb[sup].name),
        Axiom::Disjoint(_) | Axiom::DisjointUnion(..) => visit(Name::NOTHING),
        Axiom::Equivalent(ref sides) => {
            for &side in sides {
                names_or_nothing(kb, side, visit);
            }
        }
        _ => kb.axiom_names(axiom, visit),
    }
}

/// Visits what `axiom` draws its conclusions from.
fn premises(kb: &Kb, axiom: &Axiom, visit: &mut impl FnMut(Name)) {
    match *axiom {
        Axiom::SubClass(sub, _) => kb.expr_names(sub, visit),
        Axiom::Domain(property, _) | Axiom::Range(property, _) => visit(kb[property].name),
        _ => kb.axiom_names(axiom, visit),
    }
}

fn names_or_nothing(kb: &Kb, class: ExprId, visit: &mut impl FnMut(Name)) {
    kb.expr_names(class, visit);
    if kb.mentions(class, ExprId::BOTTOM) {
        visit(Name::NOTHING);
    }
}
