//! The individuals of a theory, in groups that can be completed apart and in parallel.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Model;
use super::index::{Atom, Builder, Mode};
use super::temporal::{Completion, History, Row};
use crate::kb::{Axiom, AxiomId, Expr, ExprId, Id, Kb, Kind, Name};
use crate::module::Method;
use crate::progress::{Progress, Stopped};
use crate::reason::{Consistency, Theory};
use crate::time::Intervals;

/// The named classes and relations of one individual, without Thing.
#[derive(Clone, Debug)]
pub struct Profile {
    pub individual: Name,
    pub rows: Vec<(Row, Intervals)>,
}

/// Some individuals, all that they are related to, and the saturated classes that they need.
pub struct Population {
    pub model: Arc<Model>,
    /// No axiom connects two of these groups.
    pub components: Vec<Vec<Name>>,
}

impl Population {
    /// `ask` indexes the expressions that the caller wants to read off, and its result is returned.
    pub fn new<T>(
        theory: &Theory,
        kb: &Kb,
        individuals: &[Name],
        ask: impl FnOnce(&mut Builder<'_>) -> T,
        progress: &Progress,
    ) -> Result<(Population, T), Stopped> {
        let mut members = theory.names(Kind::Individual);
        // Where records outweigh the terminology, extracting their module costs more than it saves.
        let axioms = if individuals.len() == members.len() && is_mostly_facts(kb) {
            theory.axioms()
        } else {
            let module = theory.module(individuals, Method::Bot);
            members.retain(|name| module.signature.contains_key(name));
            module.sorted_axioms()
        };

        progress.begin("Indexing", 0);
        let mut builder = Builder::new(kb, &axioms, Mode::Thorough);
        for &member in &members {
            builder.individual(member);
        }
        let asked = ask(&mut builder);

        let population = Population {
            model: Arc::new(Model::saturate(kb, builder, progress)?),
            components: components(kb, &axioms, &members),
        };
        Ok((population, asked))
    }

    /// Completes each component and keeps only what `read` takes for each individual.
    /// The results are in the order of the individuals' names.
    pub fn read<T: Send>(
        &self,
        progress: &Progress,
        read: impl Fn(&Completion<'_>, Name) -> Option<T> + Sync,
    ) -> Result<Vec<T>, Stopped> {
        progress.begin("Completing individuals", self.components.len());
        let complete = |component: &Vec<Name>| {
            let completion = Completion::new(&self.model, component, progress)?;
            progress.advance(1);
            let results = component
                .iter()
                .filter_map(|&name| Some((name, read(&completion, name)?)));
            Ok(results.collect())
        };
        let by_component: Vec<Vec<(Name, T)>> = self
            .components
            .par_iter()
            .map(complete)
            .collect::<Result<_, _>>()?;

        let mut results: Vec<(Name, T)> = by_component.into_iter().flatten().collect();
        results.sort_by_key(|(name, _)| *name);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    pub fn consistency(&self, progress: &Progress) -> Result<Consistency, Stopped> {
        let thing_is_empty = self.model.is_thing_empty();
        let clashes = if thing_is_empty {
            Vec::new()
        } else {
            self.members_of(Atom::BOTTOM, progress)?
        };
        Ok(Consistency {
            thing_is_empty,
            clashes,
        })
    }

    fn members_of(
        &self,
        atom: Atom,
        progress: &Progress,
    ) -> Result<Vec<(Name, Intervals)>, Stopped> {
        self.read(progress, |completion, name| {
            let times = completion.when(name, atom);
            (!times.is_empty()).then_some((name, times))
        })
    }
}

/// The profiles of `individuals`, which are sorted.
pub fn profiles(
    theory: &Theory,
    individuals: &[Name],
    progress: &Progress,
) -> Result<Vec<Profile>, Stopped> {
    let (population, ()) = Population::new(theory, theory.kb(), individuals, |_| (), progress)?;
    population.read(progress, |completion, individual| {
        individuals.binary_search(&individual).ok()?;
        let rows = completion.rows(individual);
        Some(Profile { individual, rows })
    })
}

/// The individuals that are in `class` at some time, and when. The expression is in `kb`.
pub fn instances(
    theory: &Theory,
    kb: &Kb,
    class: ExprId,
    progress: &Progress,
) -> Result<Vec<(Name, Intervals)>, Stopped> {
    let everyone = theory.names(Kind::Individual);
    let ask = |builder: &mut Builder<'_>| builder.negative(class);
    let (population, atom) = Population::new(theory, kb, &everyone, ask, progress)?;
    population.members_of(atom, progress)
}

/// For each of `individuals`, what is stated and the steps to the rest.
pub fn histories(
    theory: &Theory,
    individuals: &[Name],
    progress: &Progress,
) -> Result<Vec<History>, Stopped> {
    let kb = theory.kb();
    let run = |watched: &[ExprId]| {
        let watch = |builder: &mut Builder<'_>| {
            for &class in watched {
                builder.negative(class);
            }
        };
        let (population, ()) = Population::new(theory, kb, individuals, watch, progress)?;
        let mut histories = FxHashMap::default();
        for component in &population.components {
            let completion = Completion::recorded(&population.model, component, progress)?;
            histories.extend(completion.histories(|axiom| theory.is_lemma(axiom)));
        }
        let own = |individual| histories.remove(individual).unwrap_or_default();
        Ok(individuals.iter().map(own).collect())
    };

    // An existential that an axiom gives may hold at further times through some other successor.
    // The first run finds which existentials have a row, and the second looks out for them.
    let first: Vec<History> = run(&[])?;
    let existential = |row: Row| match row {
        Row::Class(class) if matches!(kb[class], Expr::Some(..)) => Some(class),
        _ => None,
    };
    let rows = first.iter().flat_map(History::rows);
    let watched: Vec<ExprId> = rows.filter_map(existential).collect();
    if watched.is_empty() {
        Ok(first)
    } else {
        run(&watched)
    }
}

fn is_mostly_facts(kb: &Kb) -> bool {
    let is_fact = |&axiom: &AxiomId| matches!(kb[axiom], Axiom::Fact { .. });
    2 * kb.axiom_ids().filter(is_fact).count() > kb.axiom_ids().len()
}

/// Splits `individuals` into groups that none of `axioms` connects.
pub fn components(kb: &Kb, axioms: &[AxiomId], individuals: &[Name]) -> Vec<Vec<Name>> {
    let key = |name: Name| name.index() as u32;
    let mut sets = UnionFind::<u32>::new(kb.names.count());
    if kb.exprs().any(|expr| matches!(expr, Expr::Nominal(_))) {
        for &axiom in axioms {
            let mut first = match kb[axiom] {
                Axiom::Fact { individual, .. } => Some(individual),
                _ => None,
            };
            for class in kb[axiom].classes() {
                kb.walk(class, &mut |part| {
                    if let Some(name) = kb.individual_of(part) {
                        sets.union(key(*first.get_or_insert(name)), key(name));
                    }
                });
            }
        }
    }

    let mut positions = FxHashMap::default();
    let mut components: Vec<Vec<Name>> = Vec::new();
    for &name in individuals {
        let position = *positions
            .entry(sets.find_mut(key(name)))
            .or_insert_with(|| {
                components.push(Vec::new());
                components.len() - 1
            });
        components[position].push(name);
    }
    components
}
