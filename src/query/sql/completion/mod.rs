//! Completing the facts in the database.
//!
//! A class or a property is the union of its [`origins`]: rows of tables, picked by their codes;
//! facts that the files state; and the results of [`inferences`] that look at several facts. Only
//! what the query reads is derived.
//!
//! Different names are different individuals here, unless a file says `SameAs`. What may derive
//! further equalities is refused.

mod inferences;
mod origins;
mod union;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::inferences::MAX_STEPS;
use self::origins::Origins;
use self::union::Shape;
use super::Obstacle;
use super::facts::{Facts, ValueTest};
use super::relation::{ITEM, OBJECT, Relation, SUBJECT, keys};
use super::script::Script;
use super::tables::Tables;
use crate::kb::{Expr, ExprId, Id, Kind, Name, RoleId};
use crate::query::rewriting::Existential;
use crate::query::{Plan, Undefined};
use crate::reason::canonical::{
    AnonymousPart, Call, Derivations, EdgeLabel, InferenceId, LeftSide, Node, NodeMeaning,
};
use crate::syntax::Renderer;
use crate::time::{Diamond, Intervals};

/// The facts of the files and the tables, with the steps for what follows from them so far.
pub struct Completion<'a> {
    renderer: Renderer<'a>,
    derivations: &'a Derivations,
    anonymous: &'a AnonymousPart,
    tables: Tables<'a>,
    calls: FxHashMap<Existential, Call>,
    /// Of the premises of inferences.
    origins: FxHashMap<Node, Rc<Origins>>,
    /// What each inference has given. Within a cycle, that may not be all yet.
    relations: FxHashMap<InferenceId, Relation>,
    /// Those that have given all.
    settled: FxHashSet<InferenceId>,
}

impl<'a> Completion<'a> {
    pub fn new(
        renderer: Renderer<'a>,
        derivations: &'a Derivations,
        anonymous: &'a AnonymousPart,
        tables: Tables<'a>,
    ) -> Result<Completion<'a>, Obstacle> {
        if let Some(axiom) = derivations.equating {
            return Err(Obstacle::Equality(axiom));
        }
        if let Some(individual) = derivations.pointed_at
            && tables.may_name_known_individual()
        {
            return Err(Obstacle::PointedAt(individual));
        }

        let by_existential =
            |&call: &Call| Some((Existential::of(anonymous, call.successor)?, call));
        Ok(Completion {
            renderer,
            derivations,
            anonymous,
            tables,
            calls: derivations
                .calls
                .iter()
                .filter_map(by_existential)
                .collect(),
            origins: FxHashMap::default(),
            relations: FxHashMap::default(),
            settled: FxHashSet::default(),
        })
    }

    /// Who is in Nothing. The facts of the files alone are known to be consistent.
    pub fn contradictory(&mut self, script: &mut Script) -> Result<Relation, Obstacle> {
        if self.tables.is_empty() {
            return Ok(Relation::empty(keys(&[SUBJECT])));
        }
        self.derived(script, self.derivations.nothing)
    }

    /// Writes the code tables, now that all that is asked of them is known.
    pub fn finish(self, script: &mut Script) {
        self.tables.finish(script);
    }

    /// Where the minimal model would be undefined for some facts that the tables could hold.
    pub fn possibly_undefined(&self, plan: &Plan) -> Option<Undefined> {
        let labels = if plan.exposed.is_empty() {
            FxHashSet::default()
        } else {
            self.anonymous_labels()
        };
        let has_anonymous = |property| {
            labels
                .iter()
                .any(|&own| self.anonymous.implies(own, property))
        };
        for &property in &plan.exposed {
            for inclusion in self.anonymous.inclusions_into(property) {
                let is_involved = match inclusion.left {
                    LeftSide::Temporal(own) => has_anonymous(own),
                    LeftSide::Chain { first, second } => {
                        has_anonymous(first) || has_anonymous(second)
                    }
                };
                if is_involved {
                    let axiom = inclusion.axiom;
                    return Some(Undefined { property, axiom });
                }
            }
        }
        plan.saved
            .iter()
            .find_map(|saved| self.possibly_undefined(saved))
    }

    /// The labels of all edges that may lead to an anonymous element.
    fn anonymous_labels(&self) -> FxHashSet<EdgeLabel> {
        let mut unexplored: Vec<_> = self.calls.values().map(|call| call.successor).collect();
        let mut kinds = FxHashSet::default();
        let mut labels = FxHashSet::default();
        while let Some(successor) = unexplored.pop() {
            labels.insert(successor.label);
            if kinds.insert(successor.kind) {
                unexplored.extend(self.anonymous.successors(successor.kind));
            }
        }
        labels
    }

    fn derived(&mut self, script: &mut Script, node: Node) -> Result<Relation, Obstacle> {
        let origins = self.origins_of(node);
        self.settle(script, origins.inferences())?;
        self.premise(script, node)
    }

    /// When `node` holds, by the inferences that have been applied.
    fn premise(&mut self, script: &mut Script, node: Node) -> Result<Relation, Obstacle> {
        let origins = self.origins_of(node);
        let shape = match self.derivations.meanings[node.index()] {
            NodeMeaning::Property(_) | NodeMeaning::Path => Shape::Pairs,
            _ => Shape::Members,
        };
        self.union(script, &self.topic(node), shape, &[&origins])
    }

    /// When some node of each list holds.
    fn derived_for_each(
        &mut self,
        script: &mut Script,
        topic: &str,
        shape: Shape,
        lists: &[Vec<Node>],
    ) -> Result<Relation, Obstacle> {
        let of_list = |nodes: &Vec<Node>| Origins::of(self.derivations, nodes);
        let origins: Vec<Origins> = lists.iter().map(of_list).collect();
        self.settle(script, origins.iter().flat_map(Origins::inferences))?;
        self.union(script, topic, shape, &origins.iter().collect::<Vec<_>>())
    }

    fn topic(&self, node: Node) -> String {
        let renderer = self.renderer;
        match self.derivations.meanings[node.index()] {
            NodeMeaning::Class(class) => renderer.expr(class).to_string(),
            NodeMeaning::Property(property) => renderer.role(property).to_string(),
            NodeMeaning::Path => "The opening part of a chain".into(),
            NodeMeaning::Successor(successor) => {
                let filler = renderer.expr(self.anonymous.filler(successor.kind));
                format!("Having an anonymous successor in {filler}")
            }
            NodeMeaning::Helper => "A part of an axiom".into(),
        }
    }

    /// The values of `property` that the files name, by when they pass `test`.
    fn named_values(&self, property: Name, test: ValueTest) -> BTreeMap<Intervals, Vec<Node>> {
        let kb = self.renderer.kb;
        let mut by_times: BTreeMap<Intervals, Vec<Node>> = BTreeMap::new();
        for (position, &meaning) in self.derivations.meanings.iter().enumerate() {
            if let NodeMeaning::Class(class) = meaning
                && let Expr::HasData(own, value) = kb[class]
                && own == property
            {
                let nodes = by_times.entry(test.when_passed(kb, value)).or_default();
                nodes.push(Node::new(position));
            }
        }
        by_times.remove(&Intervals::default());
        by_times
    }
}

impl Facts for Completion<'_> {
    fn first_name(&self, name: Name) -> Name {
        self.derivations.first_name(name)
    }

    fn further_names(&self) -> Vec<Name> {
        let mut names: Vec<Name> = self.derivations.first_names.keys().copied().collect();
        names.sort_unstable();
        names
    }

    fn everyone(&mut self, script: &mut Script) -> Result<Relation, Obstacle> {
        let names = &self.renderer.kb.names;
        let mut rows = Vec::new();
        for name in names.of_kind(Kind::Individual) {
            if self.first_name(name) == name {
                rows.push((
                    vec![script.dialect.literal(names.iri(name))],
                    Intervals::always(),
                ));
            }
        }

        let mut parts = self.tables.individuals(script)?;
        let mut steps = script.about("everyone", "All individuals");
        parts.push(steps.listed(keys(&[SUBJECT]), &rows));
        let mentions = steps.union(keys(&[SUBJECT]), parts);
        Ok(steps.diamond(&mentions, Diamond::Ever))
    }

    fn members(&mut self, script: &mut Script, class: ExprId) -> Result<Relation, Obstacle> {
        self.derived(script, self.derivations.classes[&class])
    }

    fn pairs(&mut self, script: &mut Script, property: RoleId) -> Result<Relation, Obstacle> {
        match self.derivations.properties.get(&property) {
            Some(&node) => self.derived(script, node),
            None => Ok(Relation::empty(keys(&[SUBJECT, OBJECT]))),
        }
    }

    fn with_value(
        &mut self,
        script: &mut Script,
        property: Name,
        test: ValueTest,
    ) -> Result<Relation, Obstacle> {
        let topic = test.describe(self.renderer, property);
        let mut parts = self.tables.with_value(script, &topic, property, test)?;

        let mut by_times = self.named_values(property, test);
        let passing = by_times.remove(&Intervals::always()).unwrap_or_default();
        parts.push(self.derived_for_each(script, &topic, Shape::Members, &[passing])?);

        let mut passes = Vec::new();
        let mut lists = Vec::new();
        for (item, (times, nodes)) in by_times.into_iter().enumerate() {
            passes.push((vec![item.to_string()], times));
            lists.push(nodes);
        }
        let valued = self.derived_for_each(script, &topic, Shape::Items, &lists)?;
        let mut steps = script.about("value", &topic);
        let passes = steps.listed(keys(&[ITEM]), &passes);
        let passed = steps.join(&valued, &passes);
        parts.push(steps.project(&passed, &keys(&[SUBJECT])));
        Ok(steps.union(keys(&[SUBJECT]), parts))
    }

    fn may_be_called_for(&self, existential: Existential) -> bool {
        self.calls.contains_key(&existential)
    }

    fn may_be_met(&self, existential: Existential) -> bool {
        let derivations = self.derivations;
        let relation = derivations.properties.get(&existential.property);
        relation.is_some_and(|&node| derivations.may_hold(node))
            && derivations.may_hold(self.calls[&existential].filler)
    }

    fn is_generic(&self, existential: Existential) -> bool {
        self.tables.is_generic(existential.filler)
    }

    fn calling_for(
        &mut self,
        script: &mut Script,
        topic: &str,
        lists: &[Vec<Existential>],
    ) -> Result<Relation, Obstacle> {
        let nodes = |list: &Vec<Existential>| list.iter().map(|own| self.calls[own].node).collect();
        let lists: Vec<Vec<Node>> = lists.iter().map(nodes).collect();
        self.derived_for_each(script, topic, Shape::Items, &lists)
    }

    fn meeting(
        &mut self,
        script: &mut Script,
        topic: &str,
        existentials: &[Existential],
    ) -> Result<Relation, Obstacle> {
        let properties: BTreeSet<RoleId> = existentials.iter().map(|own| own.property).collect();
        let mut parts = Vec::new();
        for property in properties {
            let mut fillers = vec![Vec::new(); existentials.len()];
            for (filler, existential) in fillers.iter_mut().zip(existentials) {
                if existential.property == property {
                    filler.push(self.calls[existential].filler);
                }
            }
            let objects = self.derived_for_each(script, topic, Shape::Items, &fillers)?;
            let pairs = self.pairs(script, property)?;

            let mut steps = script.about("named", topic);
            let met = steps.join(&pairs, &objects.renamed(&[OBJECT, ITEM]));
            parts.push(steps.project(&met, &keys(&[SUBJECT, ITEM])));
        }
        Ok(script
            .about("named", topic)
            .union(keys(&[SUBJECT, ITEM]), parts))
    }
}
