//! Counts the pairs of classes that are disjoint in one state and not in another.
//!
//! A pair counts as disjoint if its classes lie under two sides of a stated disjointness between
//! named classes. To ask the reasoner about every pair would take the square of their number.
//! What an unsatisfiable class is disjoint with is part of its clash, and is no loss.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::Hierarchy;
use crate::debugger::Debugger;
use crate::kb::{Axiom, Expr, ExprId, Kb, Name};
use crate::progress::{Progress, Stopped};

/// One class of one stated disjointness, by their positions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Side {
    group: usize,
    member: usize,
}

/// The sides that a class lies under in each state, sorted. Many classes have the same.
#[derive(Default, PartialEq, Eq, Hash)]
struct Allegiance {
    own: Vec<Side>,
    other: Vec<Side>,
}

/// A state, with the hierarchy in which its classes are counted.
#[derive(Clone, Copy)]
pub struct Version<'a> {
    pub state: &'a Debugger,
    pub hierarchy: Hierarchy<'a>,
}

pub fn pairs_lost(
    own: Version<'_>,
    other: Version<'_>,
    progress: &Progress,
) -> Result<usize, Stopped> {
    if !own.state.kb().census().negation {
        return Ok(0);
    }
    let mut groups = IndexSet::new();
    let mut by_class: FxHashMap<Name, Allegiance> = FxHashMap::default();
    for (class, side) in memberships(own, &mut groups) {
        by_class.entry(class).or_default().own.push(side);
    }
    let classes = own.state.classes(progress)?;
    by_class.retain(|&class, _| !classes.is_unsatisfiable(class));
    if by_class.is_empty() {
        return Ok(0);
    }
    for (class, side) in memberships(other, &mut groups) {
        if let Some(class) = own.hierarchy.counterpart(other.hierarchy, class)
            && let Some(allegiance) = by_class.get_mut(&class)
        {
            allegiance.other.push(side);
        }
    }

    let mut sizes: FxHashMap<Allegiance, usize> = FxHashMap::default();
    for mut allegiance in by_class.into_values() {
        allegiance.own.sort_unstable();
        allegiance.other.sort_unstable();
        *sizes.entry(allegiance).or_default() += 1;
    }

    // A pair can be lost only if one of its classes has lost a side. Those come first.
    let mut kinds: Vec<(Allegiance, usize)> = sizes.into_iter().collect();
    kinds.sort_by_cached_key(|(allegiance, _)| !allegiance.has_lost_side());
    let mut pairs = 0;
    for (position, (one, size)) in kinds.iter().enumerate() {
        if !one.has_lost_side() {
            break;
        }
        progress.check()?;
        if one.is_no_longer_opposed_to(one) {
            pairs += size * (size - 1) / 2;
        }
        for (another, other_size) in &kinds[position + 1..] {
            if one.is_no_longer_opposed_to(another) {
                pairs += size * other_size;
            }
        }
    }
    Ok(pairs)
}

impl Allegiance {
    fn has_lost_side(&self) -> bool {
        let is_lost = |side| self.other.binary_search(side).is_err();
        self.own.iter().any(is_lost)
    }

    fn is_no_longer_opposed_to(&self, another: &Allegiance) -> bool {
        are_opposed(&self.own, &another.own) && !are_opposed(&self.other, &another.other)
    }
}

fn are_opposed(one: &[Side], another: &[Side]) -> bool {
    one.iter().any(|side| {
        let first = another.partition_point(|other| other.group < side.group);
        another[first..]
            .iter()
            .take_while(|other| other.group == side.group)
            .any(|other| other.member != side.member)
    })
}

/// Each class with each side that it lies under. `groups` numbers them by their IRIs, so that the
/// two states agree.
fn memberships<'a>(version: Version<'a>, groups: &mut IndexSet<Vec<&'a str>>) -> Vec<(Name, Side)> {
    let Hierarchy { kb, classes } = version.hierarchy;
    let mut memberships = Vec::new();
    for axiom in version.state.axioms() {
        for mut members in stated_disjoint(kb, &kb[axiom]) {
            members.sort_by_key(|&member| kb.names.iri(member));
            let iris = members.iter().map(|&member| kb.names.iri(member));
            let (group, _) = groups.insert_full(iris.collect());

            for (member, &top) in members.iter().enumerate() {
                let nodes = classes.descendants(top).into_iter().chain([top]);
                let below = nodes.flat_map(|node| classes.equivalents(node));
                let named = below.filter(|class| !class.is_built_in());
                memberships.extend(named.map(|&class| (class, Side { group, member })));
            }
        }
    }
    memberships
}

/// The sets of named classes that `axiom` says are pairwise disjoint.
pub fn stated_disjoint(kb: &Kb, axiom: &Axiom) -> Vec<Vec<Name>> {
    let named = |classes: &[ExprId]| -> Vec<Name> {
        let names = classes.iter().filter_map(|&class| kb.class_name(class));
        names.filter(|&name| name != Name::NOTHING).collect()
    };
    let mut groups = Vec::new();
    match *axiom {
        Axiom::Disjoint(ref classes) => groups.push(named(classes)),
        Axiom::DisjointUnion(_, union) => groups.push(named(kb[union].parts())),
        Axiom::SubClass(sub, ExprId::BOTTOM) => {
            if let pair @ [_, _] = &kb.conjuncts(sub)[..] {
                groups.push(named(pair));
            }
        }
        Axiom::SubClass(sub, sup) if matches!(kb[sup], Expr::And(_) | Expr::Not(_)) => {
            for conjunct in kb.conjuncts(sup) {
                if let Expr::Not(excluded) = kb[conjunct] {
                    groups.push(named(&[sub, excluded]));
                }
            }
        }
        _ => {}
    }
    groups.retain(|members| members.len() > 1);
    groups
}
