//! From the rewriting of a pattern to steps: a union of joins over named individuals.

use std::collections::BTreeMap;

use super::Obstacle;
use super::facts::ValueTest;
use super::formulas::{Topic, Translator, column, take_next};
use super::relation::{ITEM, Relation, SUBJECT, keys};
use crate::kb::query::{Argument, FormulaId, Predicate};
use crate::kb::{Id, Name};
use crate::query::rewriting::{Existential, Filter, FilteredQuery, Leaf};

impl Translator<'_> {
    /// Its keys are the head variables that the pattern mentions.
    pub fn pattern(&mut self, topic: &Topic, id: FormulaId) -> Result<Relation, Obstacle> {
        let mut branches = Vec::new();
        for branch in self.rewriting.of(id) {
            branches.push(self.branch(topic, branch)?);
        }
        self.united(topic, branches)
    }

    fn branch(&mut self, topic: &Topic, branch: &FilteredQuery) -> Result<Relation, Obstacle> {
        let mut positive = Vec::new();
        let mut negative = Vec::new();
        for condition in &branch.conditions {
            let atom = self.atom(condition.predicate)?;
            let bound = self.bound(&atom, condition.arguments());
            if condition.negated {
                negative.push(bound);
            } else {
                positive.push(bound);
            }
        }
        for demand in &branch.demands {
            let parents = self.parents(topic, &self.rewriting[demand.leaf])?;
            positive.push(self.bound(&parents, &[demand.parent]));
        }

        let mut matches = self.matches(topic, positive, negative)?;
        for &pair in &branch.equalities {
            matches = self.equated(topic, matches, pair)?;
        }
        Ok(matches)
    }

    /// Takes each negated atom, and drops each existential variable, as soon as it can.
    fn matches(
        &mut self,
        topic: &Topic,
        mut positive: Vec<Relation>,
        mut negative: Vec<Relation>,
    ) -> Result<Relation, Obstacle> {
        let mut matches: Option<Relation> = None;
        loop {
            let bound = matches.as_ref().map_or(&[][..], |own| &own.keys);
            let Some(next) = take_next(&mut positive, bound) else {
                break;
            };
            let others = positive.iter().chain(&negative).chain(&matches);
            let needed = self.needed_by(others);
            let mut joined = self.steps(topic).project(&next, &needed);
            if let Some(earlier) = &matches {
                joined = self.steps(topic).join(earlier, &joined);
            }

            let ready = negative.extract_if(.., |atom| joined.has_all(&atom.keys));
            let ready = ready.collect();
            joined = self.without_any(topic, joined, ready)?;
            let needed = self.needed_by(positive.iter().chain(&negative));
            matches = Some(self.steps(topic).project(&joined, &needed));
        }

        let matches = matches.unwrap_or_else(|| self.always(topic));
        let matches = self.without_any(topic, matches, negative)?;
        let head = self.needed_by([].into_iter());
        Ok(self.steps(topic).project(&matches, &head))
    }

    /// The head variables, and the keys of `relations`.
    fn needed_by<'r>(&self, relations: impl Iterator<Item = &'r Relation>) -> Vec<String> {
        let query = &self.plan.query;
        let head = query.head().map(|variable| column(query, variable));
        head.chain(relations.flat_map(|relation| relation.keys.clone()))
            .collect()
    }

    fn atom(&mut self, predicate: Predicate) -> Result<Relation, Obstacle> {
        match predicate {
            Predicate::Class(class, _) => self.facts.members(self.script, class),
            Predicate::Property(property, _) => self.facts.pairs(self.script, property),
            Predicate::Value(property, _, comparison, operand) => {
                let test = ValueTest::Compares(comparison, operand);
                self.facts.with_value(self.script, property, test)
            }
            Predicate::Saved(saved, _) => Translator {
                plan: &self.plan.saved[saved.index()],
                rewriting: &self.rewriting.saved[saved.index()],
                renderer: self.renderer,
                script: self.script,
                facts: self.facts,
            }
            .answers(),
        }
    }

    /// `relation` over the variables among `terms`, which stand for its keys in order.
    pub fn bound(&self, relation: &Relation, terms: &[Argument]) -> Relation {
        let mut variables: Vec<(String, String)> = Vec::new();
        let mut conditions = Vec::new();
        for (own, &term) in relation.keys.iter().zip(terms) {
            match term {
                Argument::Individual(name) => {
                    conditions.push(format!("{own} = {}", self.individual(name)));
                }
                Argument::Variable(variable) => {
                    let key = column(&self.plan.query, variable);
                    match variables.iter().find(|(known, _)| *known == key) {
                        Some((_, earlier)) => conditions.push(format!("{own} = {earlier}")),
                        None => variables.push((key, own.clone())),
                    }
                }
            }
        }
        relation.viewed(&variables, &conditions)
    }

    fn individual(&self, name: Name) -> String {
        let iri = self.renderer.kb.names.iri(self.facts.first_name(name));
        self.script.dialect.literal(iri)
    }

    /// Where two head variables or individuals are the same.
    fn equated(
        &mut self,
        topic: &Topic,
        mut matches: Relation,
        pair: [Argument; 2],
    ) -> Result<Relation, Obstacle> {
        let query = &self.plan.query;
        let variables = pair.iter().filter_map(|term| term.variable());
        let mut unbound: Vec<String> = variables.map(|own| column(query, own)).collect();
        unbound.retain(|key| !matches.keys.contains(key));
        if unbound.len() == 2 {
            matches = self.extended(topic, matches, &[unbound.remove(0)])?;
        }

        let [one, other] = pair.map(|term| match term {
            Argument::Variable(variable) => column(query, variable),
            Argument::Individual(name) => self.individual(name),
        });
        let mut keys: Vec<_> = matches
            .keys
            .iter()
            .map(|key| (key.clone(), key.clone()))
            .collect();
        let mut conditions = Vec::new();
        match unbound.first() {
            None => conditions.push(format!("{one} = {other}")),
            Some(key) if *key == one => keys.push((one, other)),
            Some(_) => keys.push((other, one)),
        }
        Ok(matches.viewed(&keys, &conditions))
    }

    /// Who has an anonymous successor that `leaf` will do with: the filters of Forkel's section 3.4.
    fn parents(&mut self, topic: &Topic, leaf: &Leaf) -> Result<Relation, Obstacle> {
        let cases = self.sort_cases(leaf)?;
        let subject = keys(&[SUBJECT]);
        let calls = format!("The anonymous successors that will do for {}", topic.text);

        let certain = self
            .facts
            .calling_for(self.script, &calls, &[cases.certain])?;
        let doubtful = self
            .facts
            .calling_for(self.script, &calls, &cases.doubtful)?;
        let stronger = format!(
            "The stronger successors that displace those for {}",
            topic.text
        );
        let displaced = self
            .facts
            .calling_for(self.script, &stronger, &cases.displacing)?;
        let named = format!(
            "The named successors that displace those for {}",
            topic.text
        );
        let met = self.facts.meeting(self.script, &named, &cases.meetable)?;

        let mut steps = self.script.about("minimal", calls);
        let redundant = steps.union(keys(&[SUBJECT, ITEM]), vec![displaced, met]);
        let minimal = steps.subtract(&doubtful, &redundant);
        let parts = [certain, minimal].map(|part| steps.project(&part, &subject));
        Ok(steps.union(subject, parts.into()))
    }

    fn sort_cases(&self, leaf: &Leaf) -> Result<Cases, Obstacle> {
        let facts = &*self.facts;
        let mut cases = Cases::default();
        let mut by_displacing: BTreeMap<Vec<Existential>, Vec<Existential>> = BTreeMap::new();
        for case in &leaf.cases {
            let existential = case.existential;
            if !facts.may_be_called_for(existential) {
                continue;
            }
            let mut displacing = case.unless.clone();
            displacing.retain(|&other| facts.may_be_called_for(other));
            let may_be_met = leaf.filter != Filter::Needless && facts.may_be_met(existential);

            if !may_be_met && displacing.is_empty() {
                cases.certain.push(existential);
            } else if facts.is_generic(existential) {
                return Err(Obstacle::UnknownCodes(existential.property));
            } else if may_be_met {
                cases.meetable.push(existential);
                cases.doubtful.push(vec![existential]);
                cases.displacing.push(displacing);
            } else {
                by_displacing
                    .entry(displacing)
                    .or_default()
                    .push(existential);
            }
        }
        for (displacing, alike) in by_displacing {
            cases.doubtful.push(alike);
            cases.displacing.push(displacing);
        }
        Ok(cases)
    }
}

/// The cases of a leaf that can arise, by what may make their successor redundant.
#[derive(Default)]
struct Cases {
    /// Nothing can.
    certain: Vec<Existential>,
    doubtful: Vec<Vec<Existential>>,
    /// For each list of `doubtful`.
    displacing: Vec<Vec<Existential>>,
    /// Those that a named successor may meet. They are the first of `doubtful`, one to a list.
    meetable: Vec<Existential>,
}
