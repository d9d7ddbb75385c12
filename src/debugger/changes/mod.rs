//! The entailments that one state has and another lacks.

mod causes;
mod disjointness;
mod moves;

use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::disjointness::Version;
pub(super) use self::disjointness::stated_disjoint;
use self::moves::Moves;
use super::{Debugger, Profile, Question, Row, Taxonomy, cached, individuals};
use crate::kb::{Axiom, Kb, Name};
use crate::progress::{Progress, Stopped};
use crate::time::Intervals;

/// How much of two states is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Classes, and individuals if there are few enough to compare without a wait.
    Quick,
    /// Classes, properties and all individuals.
    Full,
}

const FEW_INDIVIDUALS: usize = 2000;
/// A few individuals can have very many facts, along a transitive property.
const FEW_FACTS: usize = 100_000;

/// What one state entails and another does not. The ids are those of the first.
#[derive(Clone, Debug)]
pub struct Changes {
    pub kb: Arc<Kb>,
    /// Direct subsumptions, unsatisfiable classes and facts. Any other difference follows from these.
    pub axioms: Vec<Axiom>,
    pub individuals_skipped: bool,
    /// An unsatisfiable class counts with the superclasses that it would have if nothing clashed.
    pub moves: Moves,
    pub disjoint_pairs: usize,
}

/// The classes of one state.
#[derive(Clone, Copy)]
struct Hierarchy<'a> {
    kb: &'a Kb,
    classes: &'a Taxonomy,
}

impl Changes {
    /// What follows in `own` and not in `other`.
    pub fn between(
        own: &Debugger,
        other: &Debugger,
        scope: Scope,
        progress: &Progress,
    ) -> Result<Changes, Stopped> {
        let individual_count = own.individuals().len();
        let own_version = Version::of(own, progress)?;
        let other_version = Version::of(other, progress)?;
        let mut changes = Changes {
            kb: own.kb().clone(),
            axioms: Vec::new(),
            individuals_skipped: scope == Scope::Quick && individual_count > FEW_INDIVIDUALS,
            moves: Moves::between(own_version.hierarchy, other_version.hierarchy, progress)?,
            disjoint_pairs: disjointness::pairs_lost(own_version, other_version, progress)?,
        };

        let own_classes = own.classes(progress)?;
        let other_classes = other.classes(progress)?;
        if !other.consistency(progress)?.holds() {
            return Ok(changes);
        }
        if !own.consistency(progress)?.holds() {
            changes.axioms.push(Question::inconsistency(own).axiom);
            return Ok(changes);
        }

        changes.compare_hierarchies(own_classes, other.kb(), other_classes);
        if scope == Scope::Full {
            changes.compare_hierarchies(
                own.properties(progress)?,
                other.kb(),
                other.properties(progress)?,
            );
        }
        if individual_count > 0 && !changes.individuals_skipped {
            let own_profiles = profiles(own, progress)?;
            let facts: usize = own_profiles.iter().map(|profile| profile.rows.len()).sum();
            changes.individuals_skipped = scope == Scope::Quick && facts > FEW_FACTS;
            if !changes.individuals_skipped {
                changes.compare_facts(own_profiles, other.kb(), profiles(other, progress)?);
            }
        }
        Ok(changes)
    }

    /// How many classes are unsatisfiable in the first state only. An inconsistency counts as one.
    pub fn errors(&self) -> usize {
        self.axioms.iter().filter_map(Axiom::empties).count()
    }

    /// How many of the axioms are facts about individuals.
    pub fn facts(&self) -> usize {
        let is_fact = |axiom: &&Axiom| matches!(axiom, Axiom::Fact { .. });
        self.axioms.iter().filter(is_fact).count()
    }

    pub(super) fn leave_out(&mut self, question: &Question) {
        let axiom = Arc::make_mut(&mut self.kb).adopt(&question.kb, &question.axiom);
        self.axioms.retain(|own| *own != axiom);
    }

    fn compare_hierarchies(&mut self, own: &Taxonomy, other_kb: &Kb, other: &Taxonomy) {
        let kb = &self.kb;
        let here = Hierarchy { kb, classes: own };
        for sub in here.maybe_moved(Hierarchy {
            kb: other_kb,
            classes: other,
        }) {
            let there = other_kb.counterpart(kb, sub);
            let ancestors_there: LazyCell<FxHashSet<Name>, _> = LazyCell::new(|| {
                there
                    .into_iter()
                    .flat_map(|sub| other.ancestors(sub))
                    .collect()
            });
            let holds_there = |sup| match (there, other_kb.counterpart(kb, sup)) {
                (Some(sub), Some(sup)) if other.contains(sub) => {
                    let sup = other.representative(sup);
                    other.is_parent(sup, sub)
                        || other.is_unsatisfiable(sub)
                        || sup == other.representative(sub)
                        || ancestors_there.contains(&sup)
                }
                (Some(sub), None) => other.is_unsatisfiable(sub),
                (_, Some(sup)) => other.representative(sup) == Name::THING,
                (None, None) => false,
            };

            // An equivalence is told as subsumptions to and from the representative.
            let (representative, others) = own.equivalents(sub).split_at(1);
            let equivalents = if representative == [sub] {
                others
            } else {
                representative
            };
            for &sup in equivalents.iter().chain(own.parents(sub)) {
                if sup == Name::THING || holds_there(sup) {
                    continue;
                }
                self.axioms.push(kb.subsumption(sub, sup));
            }
        }
    }

    fn compare_facts(&mut self, own: &[Profile], other_kb: &Kb, other: &[Profile]) {
        let kb = Arc::make_mut(&mut self.kb);
        let mut theirs: FxHashMap<(Name, Row), &Intervals> = FxHashMap::default();
        for profile in other {
            let Some(individual) = kb.counterpart(other_kb, profile.individual) else {
                continue;
            };
            for (row, times) in &profile.rows {
                if let Some(row) = counterpart(kb, other_kb, *row) {
                    theirs.insert((individual, row), times);
                }
            }
        }

        for profile in own {
            for (row, times) in &profile.rows {
                let lost = match theirs.get(&(profile.individual, *row)) {
                    Some(kept) => times.difference(kept),
                    None => times.clone(),
                };
                if !lost.is_empty() {
                    self.axioms.push(row.fact(kb, profile.individual, lost));
                }
            }
        }
    }
}

impl<'a> Version<'a> {
    fn of(state: &'a Debugger, progress: &Progress) -> Result<Version<'a>, Stopped> {
        let hierarchy = Hierarchy {
            kb: state.kb(),
            classes: state.unclashed_classes(progress)?,
        };
        Ok(Version { state, hierarchy })
    }
}

impl Hierarchy<'_> {
    /// Thing and all its classes, less those that plainly have the same place in `other`.
    fn maybe_moved(self, other: Hierarchy<'_>) -> impl Iterator<Item = Name> {
        let shared = self.kb.shared_with(other.kb).names;
        self.classes
            .differing_from(other.classes, shared)
            .into_iter()
    }

    /// The class here that `from` calls `class`.
    fn counterpart(self, from: Hierarchy<'_>, class: Name) -> Option<Name> {
        let here = self.kb.counterpart(from.kb, class)?;
        self.classes.contains(here).then_some(here)
    }

    /// `class`, its equivalents and all classes above it, but Thing.
    fn subsumers(self, class: Name) -> impl Iterator<Item = Name> {
        let nodes = self.classes.ancestors(class).into_iter().chain([class]);
        let members = nodes.flat_map(move |node| self.classes.equivalents(node));
        members.copied().filter(|member| !member.is_built_in())
    }

    /// The parents of `class`, and the next of its equivalents in a ring. All subsumptions follow
    /// from these.
    fn direct_subsumers(self, class: Name) -> impl Iterator<Item = Name> {
        let members = self.classes.equivalents(class);
        let later = members.partition_point(|&member| member <= class);
        let next = members.get(later).or(members.first());
        self.classes.parents(class).iter().chain(next).copied()
    }

    /// Whether what `from` calls `class` is here directly under its `superclass`, or equivalent.
    fn has_direct_link(self, from: Hierarchy<'_>, class: Name, superclass: Name) -> bool {
        if class == superclass {
            return true;
        }
        let here = |name| self.counterpart(from, name);
        here(class).zip(here(superclass)).is_some_and(|(sub, sup)| {
            let sup = self.classes.representative(sup);
            sup == self.classes.representative(sub) || self.classes.is_parent(sup, sub)
        })
    }
}

/// Kept with the state, which is compared in both directions, or with one repair after another.
fn profiles<'a>(state: &'a Debugger, progress: &Progress) -> Result<&'a Vec<Profile>, Stopped> {
    cached(&state.caches.profiles, || {
        individuals::profiles(state, None, progress)
    })
}

/// What `row` of `from` is in `kb`, if that has its names.
fn counterpart(kb: &Kb, from: &Kb, row: Row) -> Option<Row> {
    let here = |name| kb.counterpart(from, name);
    Some(match row {
        Row::Class(class) => Row::Class(kb.names.class(here(from.class_name(class)?)?)?),
        Row::Relation(role, object) => {
            Row::Relation(kb.find_property(here(from[role].name)?)?, here(object)?)
        }
    })
}
