//! Counts all subsumptions that one hierarchy has and another lacks, direct or not.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Hierarchy;
use crate::kb::Name;
use crate::progress::{Progress, Stopped};

/// Some classes are under `superclass` in one state only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub superclass: Name,
    pub classes: usize,
    /// One of the classes, from the top of those that move.
    pub first: Name,
}

/// The subsumptions between named classes that one hierarchy has alone.
#[derive(Clone, Debug, Default)]
pub struct Moves {
    pub subsumptions: usize,
    /// The largest first. Where the same classes leave a class and those above it, only that one.
    pub summary: Vec<Move>,
}

/// Classes that all lose the same superclasses.
struct Cohort {
    leader: Name,
    size: usize,
}

/// A move, with a hash of the classes that make it.
struct Tally {
    sum: Move,
    members: u64,
}

impl Moves {
    pub(super) fn between(
        own: Hierarchy<'_>,
        other: Hierarchy<'_>,
        progress: &Progress,
    ) -> Result<Moves, Stopped> {
        let mut tallies: FxHashMap<Name, Tally> = FxHashMap::default();
        for Cohort { leader, size } in cohorts(own, other) {
            progress.check()?;
            let kept: FxHashSet<Name> = match other.counterpart(own, leader) {
                Some(there) if other.classes.is_unsatisfiable(there) => continue,
                Some(there) => other.subsumers(there).collect(),
                None => other.subsumers(Name::THING).collect(),
            };
            let is_kept = |superclass| {
                let there = other.counterpart(own, superclass);
                superclass == leader || there.is_some_and(|there| kept.contains(&there))
            };

            for superclass in own.subsumers(leader).filter(|&above| !is_kept(above)) {
                let tally = tallies.entry(superclass).or_insert(Tally {
                    sum: Move {
                        superclass,
                        classes: 0,
                        first: leader,
                    },
                    members: 0,
                });
                tally.sum.classes += size;
                tally.members = FxBuildHasher.hash_one((tally.members, leader));
            }
        }

        Ok(Moves {
            subsumptions: tallies.values().map(|tally| tally.sum.classes).sum(),
            summary: summarise(own, &tallies),
        })
    }
}

/// The classes that may lose a superclass, from the top down.
///
/// One that has the same single parent in both hierarchies loses just what that parent does, and
/// joins its cohort. So a long chain does not cost the square of its length.
fn cohorts(own: Hierarchy<'_>, other: Hierarchy<'_>) -> Vec<Cohort> {
    let classes = own.classes;
    let has_moved = |class: Name| {
        let mut above = own.direct_subsumers(class);
        above.any(|superclass| !other.has_direct_link(own, class, superclass))
    };
    let mut open: VecDeque<Name> = own
        .maybe_moved(other)
        .filter(|&class| has_moved(class))
        .map(|class| classes.representative(class))
        .collect();

    let mut cohorts: Vec<Cohort> = Vec::new();
    let mut cohort_of: FxHashMap<Name, usize> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    while let Some(node) = open.pop_front() {
        if node == Name::NOTHING || !seen.insert(node) {
            continue;
        }
        open.extend(classes.children(node));

        if let Some(parent) = only_parent(own, other, node)
            && let Some(&position) = cohort_of.get(&parent)
        {
            cohorts[position].size += 1;
            cohort_of.insert(node, position);
            continue;
        }
        for &leader in classes.equivalents(node) {
            if leader != Name::THING {
                cohort_of.insert(leader, cohorts.len());
                cohorts.push(Cohort { leader, size: 1 });
            }
        }
    }
    cohorts
}

/// The one class that `class` is directly under in both hierarchies, if it has no equivalent.
fn only_parent(own: Hierarchy<'_>, other: Hierarchy<'_>, class: Name) -> Option<Name> {
    let parent_in = |hierarchy: Hierarchy<'_>, class| {
        let classes = hierarchy.classes;
        match (classes.equivalents(class), classes.parents(class)) {
            ([_], &[parent]) => Some(parent),
            _ => None,
        }
    };
    let parent = parent_in(own, class)?;
    let parent_there = parent_in(other, other.counterpart(own, class)?)?;
    (other.counterpart(own, parent) == Some(parent_there)).then_some(parent)
}

fn summarise(own: Hierarchy<'_>, tallies: &FxHashMap<Name, Tally>) -> Vec<Move> {
    let mut implied = FxHashSet::default();
    for (&superclass, tally) in tallies {
        for parent in own.classes.parents(superclass) {
            if tallies
                .get(parent)
                .is_some_and(|above| above.members == tally.members)
            {
                implied.insert(*parent);
            }
        }
    }

    let mut summary: Vec<Move> = tallies.values().map(|tally| tally.sum).collect();
    summary.retain(|sum| !implied.contains(&sum.superclass));
    summary.sort_by_key(|sum| (Reverse(sum.classes), sum.superclass));
    summary
}
