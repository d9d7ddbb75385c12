//! What the records show of how they use the ontology, where no `Link:` says it.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Via;
use super::upwards;
use crate::kb::{Axiom, AxiomId, Direction, Expr, Kb, Kind, Name};
use crate::reason::Taxonomy;

/// The individuals that records are about: those that no property leads to.
pub fn patients(kb: &Kb, axioms: &[AxiomId]) -> Vec<Name> {
    let mut objects = FxHashSet::default();
    for &axiom in axioms {
        if let Axiom::Fact {
            individual, class, ..
        } = kb[axiom]
            && let Some((role, object)) = kb.as_has_value(class)
        {
            objects.insert(match kb[role].direction {
                Direction::Forward => object,
                Direction::Inverse => individual,
            });
        }
    }
    let individuals = kb.names.of_kind(Kind::Individual);
    individuals.filter(|name| !objects.contains(name)).collect()
}

/// How often records reach a class in each way.
type UseCounts = FxHashMap<(Name, Via), usize>;

pub fn count_uses(kb: &Kb, axioms: &[AxiomId], types: &FxHashMap<Name, Vec<Name>>) -> UseCounts {
    let patients: FxHashSet<Name> = patients(kb, axioms).into_iter().collect();
    let types_of = |individual: Name| types.get(&individual).map_or(&[][..], Vec::as_slice);
    let mut uses = UseCounts::default();
    let mut count = |class: Name, via: Via| *uses.entry((class, via)).or_default() += 1;

    for &patient in &patients {
        for &class in types_of(patient) {
            count(class, Via::Type);
        }
    }

    for &axiom in axioms {
        let class = match kb[axiom] {
            Axiom::Fact {
                individual, class, ..
            } if patients.contains(&individual) => class,
            _ => continue,
        };
        for conjunct in kb.conjuncts(class) {
            let Expr::Some(role, filler) = kb[conjunct] else {
                continue;
            };
            if !kb[role].is_plain() {
                continue;
            }
            let via = Via::Property(kb[role].name);
            for part in kb.conjuncts(filler) {
                if let Some(class) = kb.class_name(part) {
                    count(class, via);
                }
            }
            if let Some(object) = kb.individual_of(filler) {
                for &class in types_of(object) {
                    count(class, via);
                }
            }
        }
    }
    uses
}

/// For each class that is used, and each above it, the way that is most used at or below it.
/// Thing has the commonest property.
pub fn commonest_by_branch(taxonomy: &Taxonomy, uses: UseCounts) -> FxHashMap<Name, Via> {
    let mut totals = UseCounts::default();
    for ((class, via), count) in uses {
        for branch in upwards(taxonomy, class) {
            *totals.entry((branch, via)).or_default() += count;
        }
    }
    totals.remove(&(Name::THING, Via::Type));

    // The commonest come last, and so replace the others.
    let mut ranked: Vec<_> = totals.into_iter().collect();
    ranked.sort_unstable_by_key(|&((_, via), count)| (count, Reverse(via)));
    ranked.into_iter().map(|(way, _)| way).collect()
}
