//! The combined approach of Forkel's section 7.1: the facts are completed here, and the script
//! carries those that the query reads.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Obstacle;
use super::facts::{Facts, ValueTest};
use super::relation::{ITEM, OBJECT, Relation, SUBJECT, keys};
use super::script::Script;
use crate::kb::{ExprId, Name, RoleId};
use crate::query::rewriting::Existential;
use crate::reason::canonical::{AnonymousPart, NamedIndividual, NamedPart};
use crate::syntax::Renderer;
use crate::time::Intervals;

/// A canonical model that has been worked out in full.
pub struct Completed<'a> {
    renderer: Renderer<'a>,
    named: &'a NamedPart,
    /// Who calls for each existential, at the times at which no named successor meets it.
    callers: FxHashMap<Existential, Vec<(Name, &'a Intervals)>>,
}

impl<'a> Completed<'a> {
    pub fn new(renderer: Renderer<'a>, anonymous: &AnonymousPart, named: &'a NamedPart) -> Self {
        let mut callers: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for individual in named.individuals() {
            for timed in &individual.successors {
                if let Some(existential) = Existential::of(anonymous, timed.successor) {
                    let caller = (individual.name, &timed.times);
                    callers.entry(existential).or_default().push(caller);
                }
            }
        }
        Completed {
            renderer,
            named,
            callers,
        }
    }

    fn cell(&self, script: &Script, name: Name) -> String {
        script
            .dialect
            .literal(self.renderer.kb.names.iri(self.first_name(name)))
    }

    /// Each individual at the times that `when` gives.
    fn listed(
        &self,
        script: &mut Script,
        stem: &'static str,
        topic: String,
        when: impl Fn(&NamedIndividual) -> Intervals,
    ) -> Relation {
        let mut rows = Vec::new();
        for individual in self.named.individuals() {
            let times = when(individual);
            if !times.is_empty() {
                rows.push((vec![self.cell(script, individual.name)], times));
            }
        }
        script.about(stem, topic).listed(keys(&[SUBJECT]), &rows)
    }
}

impl Facts for Completed<'_> {
    fn first_name(&self, name: Name) -> Name {
        self.named.individual(name).map_or(name, |own| own.name)
    }

    fn further_names(&self) -> Vec<Name> {
        let mut names = self.named.names().to_vec();
        names.retain(|&name| self.first_name(name) != name);
        names
    }

    fn everyone(&mut self, script: &mut Script) -> Result<Relation, Obstacle> {
        let topic = "All individuals".into();
        Ok(self.listed(script, "everyone", topic, |_| Intervals::always()))
    }

    fn members(&mut self, script: &mut Script, class: ExprId) -> Result<Relation, Obstacle> {
        let topic = self.renderer.expr(class).to_string();
        let when = |own: &NamedIndividual| self.named.when_in(own, class).clone();
        Ok(self.listed(script, "class", topic, when))
    }

    fn pairs(&mut self, script: &mut Script, property: RoleId) -> Result<Relation, Obstacle> {
        let mut rows = Vec::new();
        for individual in self.named.individuals() {
            // There is an edge to each name of the object.
            for edge in individual.edges(property) {
                if self.first_name(edge.object) == edge.object {
                    let cells = [individual.name, edge.object].map(|own| self.cell(script, own));
                    rows.push((cells.into(), edge.times.clone()));
                }
            }
        }
        let mut steps = script.about("property", self.renderer.role(property));
        Ok(steps.listed(keys(&[SUBJECT, OBJECT]), &rows))
    }

    fn with_value(
        &mut self,
        script: &mut Script,
        property: Name,
        test: ValueTest,
    ) -> Result<Relation, Obstacle> {
        let when = |individual: &NamedIndividual| {
            let mut times = Intervals::default();
            for value in individual
                .values
                .iter()
                .filter(|own| own.property == property)
            {
                let passes = test.when_passed(self.renderer.kb, value.literal);
                times = times.union(&value.times.intersection(&passes));
            }
            times
        };
        Ok(self.listed(
            script,
            "value",
            test.describe(self.renderer, property),
            when,
        ))
    }

    fn may_be_called_for(&self, existential: Existential) -> bool {
        self.callers.contains_key(&existential)
    }

    fn may_be_met(&self, _: Existential) -> bool {
        false
    }

    fn is_generic(&self, _: Existential) -> bool {
        false
    }

    fn calling_for(
        &mut self,
        script: &mut Script,
        topic: &str,
        lists: &[Vec<Existential>],
    ) -> Result<Relation, Obstacle> {
        let mut rows = Vec::new();
        for (item, list) in lists.iter().enumerate() {
            let mut by_caller: BTreeMap<Name, Intervals> = BTreeMap::new();
            for &(caller, times) in list.iter().flat_map(|own| &self.callers[own]) {
                let all = by_caller.entry(caller).or_default();
                *all = all.union(times);
            }
            for (caller, times) in by_caller {
                rows.push((vec![self.cell(script, caller), item.to_string()], times));
            }
        }
        Ok(script
            .about("successor", topic)
            .listed(keys(&[SUBJECT, ITEM]), &rows))
    }

    fn meeting(
        &mut self,
        _: &mut Script,
        _: &str,
        _: &[Existential],
    ) -> Result<Relation, Obstacle> {
        Ok(Relation::empty(keys(&[SUBJECT, ITEM])))
    }
}
