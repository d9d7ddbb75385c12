//! The restrictions that axioms state of named classes, such as the `partOf some Heart` in
//! `Valve SubClassOf Tissue and partOf some Heart`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Debugger, Taxonomy};
use crate::kb::{Axiom, AxiomId, Expr, ExprId, Kb, Name, vocabulary};

/// An axiom says that `class` is a subclass of `property some filler`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StatedLink {
    pub class: Name,
    pub property: Name,
    pub filler: Name,
    pub axiom: AxiomId,
}

/// What an ancestor passes on to a class.
pub struct Inheritance {
    pub ancestor: Name,
    pub restrictions: Vec<ExprId>,
}

/// The restrictions of the ancestors and equivalents of `class` that are not its own. Each is
/// listed once, under the nearest class that states it.
pub fn inherited(debugger: &Debugger, taxonomy: &Taxonomy, class: Name) -> Vec<Inheritance> {
    let mut seen: FxHashSet<ExprId> = stated_of(debugger, class).into_iter().collect();
    let mut inheritances = Vec::new();
    for node in [class].into_iter().chain(taxonomy.ancestors(class)) {
        for &ancestor in taxonomy.equivalents(node) {
            let mut restrictions = stated_of(debugger, ancestor);
            restrictions.retain(|&restriction| seen.insert(restriction));
            if !restrictions.is_empty() {
                inheritances.push(Inheritance {
                    ancestor,
                    restrictions,
                });
            }
        }
    }
    inheritances
}

fn stated_of(debugger: &Debugger, class: Name) -> Vec<ExprId> {
    let mut restrictions = Vec::new();
    for axiom in debugger.mentioning(class) {
        visit(debugger, axiom, &mut |subject, restriction| {
            if subject == class {
                restrictions.push(restriction);
            }
        });
    }
    restrictions
}

/// The links by `property` and by all that is below it in the hierarchy of the `properties`.
pub fn links(debugger: &Debugger, properties: &Taxonomy, property: Name) -> Vec<StatedLink> {
    let mut wanted: FxHashSet<Name> = properties.descendants(property).into_iter().collect();
    wanted.insert(properties.representative(property));

    let mut links = Vec::new();
    visit_links(debugger, &mut |link| {
        if wanted.contains(&properties.representative(link.property)) {
            links.push(link);
        }
    });
    links
}

/// The properties that have links, each with their number, the most used first.
pub fn linking_properties(debugger: &Debugger) -> Vec<(Name, usize)> {
    let mut counts: FxHashMap<Name, usize> = FxHashMap::default();
    visit_links(debugger, &mut |link| {
        *counts.entry(link.property).or_default() += 1;
    });
    let mut counts: Vec<(Name, usize)> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(property, count)| (std::cmp::Reverse(count), property));
    counts
}

/// Those inside a role group of SNOMED CT count as if they stood outside it.
fn visit_links(debugger: &Debugger, found: &mut impl FnMut(StatedLink)) {
    let kb = debugger.kb();
    let group = kb.names.find(vocabulary::ROLE_GROUP);
    for axiom in kb.axiom_ids() {
        visit(debugger, axiom, &mut |class, restriction| {
            let mut add = |existential| {
                if let Some((property, filler)) = as_existential(kb, existential)
                    && let Some(filler) = kb.class_name(filler)
                {
                    found(StatedLink {
                        class,
                        property,
                        filler,
                        axiom,
                    });
                }
            };
            match as_existential(kb, restriction) {
                Some((property, members)) if Some(property) == group => {
                    for member in kb.conjuncts(members) {
                        add(member);
                    }
                }
                _ => add(restriction),
            }
        });
    }
}

fn as_existential(kb: &Kb, class: ExprId) -> Option<(Name, ExprId)> {
    match kb[class] {
        Expr::Some(role, filler) if kb[role].is_plain() => Some((kb[role].name, filler)),
        _ => None,
    }
}

/// Calls `found` with each named class that `axiom` restricts, and each restriction.
fn visit(debugger: &Debugger, axiom: AxiomId, found: &mut impl FnMut(Name, ExprId)) {
    let kb = debugger.kb();
    let mut include = |sub, sup| {
        if let Some(class) = kb.class_name(sub)
            && kb.class_name(sup).is_none()
        {
            for conjunct in kb.conjuncts(sup) {
                if kb.class_name(conjunct).is_none() {
                    found(class, conjunct);
                }
            }
        }
    };
    match kb[axiom] {
        _ if debugger.is_off(axiom) => {}
        Axiom::SubClass(sub, sup) => include(sub, sup),
        Axiom::Equivalent(ref sides) => {
            for &sup in sides.iter().filter(|&&side| kb.class_name(side).is_none()) {
                for &sub in sides {
                    include(sub, sup);
                }
            }
        }
        _ => {}
    }
}
