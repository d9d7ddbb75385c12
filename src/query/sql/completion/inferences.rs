//! The steps for the inferences that need facts, each after those that feed it.
//!
//! Inferences that feed each other are worked out where the number of rounds is known beforehand:
//!
//! | A cycle of | Ends because |
//! |---|---|
//! | temporal operators alone | they compose to one, their join |
//! | conjunctions | at one individual and time, each can come to hold once |
//! | conjunctions and one operator | what follows pointwise from its result lies within that |
//! | conjunctions and several of `past`, of `future` or of `ever` | each has one bound to find |
//!
//! Any other can go on as long as the facts do, and is refused.

use std::rc::Rc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::Completion;
use super::origins::Origins;
use crate::kb::{AxiomId, Id};
use crate::query::sql::Obstacle;
use crate::query::sql::facts::Facts;
use crate::query::sql::relation::{OBJECT, Relation, SUBJECT, keys};
use crate::query::sql::script::Script;
use crate::reason::canonical::{Inference, InferenceId, Node, NodeMeaning, Premises};
use crate::time::Diamond;

/// No script is longer than this.
pub const MAX_STEPS: usize = 2000;

/// A key for the individual between two others.
const BETWEEN: &str = "middle";

impl<'a> Completion<'a> {
    pub(super) fn inference(&self, id: InferenceId) -> &'a Inference {
        &self.derivations.inferences[id.index()]
    }

    pub(super) fn origins_of(&mut self, premise: Node) -> Rc<Origins> {
        let find = || Rc::new(Origins::of(self.derivations, &[premise]));
        self.origins.entry(premise).or_insert_with(find).clone()
    }

    /// Adds the steps for `wanted` and for all that feeds them.
    pub(super) fn settle(
        &mut self,
        script: &mut Script,
        wanted: impl Iterator<Item = InferenceId>,
    ) -> Result<(), Obstacle> {
        let mut graph: DiGraph<InferenceId, ()> = DiGraph::new();
        let mut indices = FxHashMap::default();
        let mut unexplored: Vec<_> = wanted.map(|id| (None, id)).collect();
        while let Some((reader, id)) = unexplored.pop() {
            if self.settled.contains(&id) {
                continue;
            }
            let is_new = !indices.contains_key(&id);
            let index = *indices.entry(id).or_insert_with(|| graph.add_node(id));
            if let Some(reader) = reader {
                graph.add_edge(reader, index, ());
            }
            if is_new {
                for premise in self.inference(id).premises.nodes() {
                    let origins = self.origins_of(premise);
                    unexplored.extend(origins.inferences().map(|feeder| (Some(index), feeder)));
                }
            }
            if graph.node_count() > MAX_STEPS {
                return Err(Obstacle::TooManySteps);
            }
        }

        // What is read comes before its readers.
        for component in kosaraju_scc(&graph) {
            let mut group: Vec<InferenceId> = component.iter().map(|&own| graph[own]).collect();
            group.sort_unstable();
            match component[..] {
                [only] if !graph.contains_edge(only, only) => self.apply(script, graph[only])?,
                _ => self.go_round(script, &group)?,
            }
            self.settled.extend(group);
        }
        Ok(())
    }

    fn go_round(&mut self, script: &mut Script, cycle: &[InferenceId]) -> Result<(), Obstacle> {
        let mut conjunctions = Vec::new();
        let mut spreading = Vec::new();
        let mut diamonds = Vec::new();
        for &id in cycle {
            match self.inference(id).premises {
                Premises::Conjunction(_) => conjunctions.push(id),
                Premises::Diamond(diamond, _) => {
                    spreading.push(id);
                    diamonds.push(diamond);
                }
                _ => return Err(Obstacle::Cycle(self.blame(cycle))),
            }
        }

        let joined = diamonds.iter().copied().reduce(Diamond::join);
        if conjunctions.is_empty()
            && let Some(joined) = joined
            && let Premises::Diamond(_, premise) = self.inference(cycle[0]).premises
        {
            let relation = self.spread(script, cycle[0], joined, premise)?;
            self.relations
                .extend(cycle.iter().map(|&id| (id, relation.clone())));
            return Ok(());
        }
        let are_alike = diamonds
            .iter()
            .all(|&own| own.is_unbounded() && Some(own) == joined);
        if diamonds.len() > 1 && !are_alike {
            return Err(Obstacle::Cycle(self.blame(cycle)));
        }

        self.repeat(script, &conjunctions)?;
        for _ in &spreading {
            for &id in &spreading {
                self.apply(script, id)?;
            }
            self.repeat(script, &conjunctions)?;
        }
        Ok(())
    }

    /// Each round but the last makes a further one hold.
    fn repeat(
        &mut self,
        script: &mut Script,
        conjunctions: &[InferenceId],
    ) -> Result<(), Obstacle> {
        for _ in conjunctions {
            for &id in conjunctions {
                self.apply(script, id)?;
            }
        }
        Ok(())
    }

    /// An axiom of `cycle`, and if possible one that leads to another individual or time.
    fn blame(&mut self, cycle: &[InferenceId]) -> Option<AxiomId> {
        let mut origins = Vec::new();
        for &id in cycle {
            for premise in self.inference(id).premises.nodes() {
                origins.push(self.origins_of(premise));
            }
        }
        let mut suspects = cycle.to_vec();
        suspects.sort_by_key(|&id| match self.inference(id).premises {
            Premises::Conjunction(_) => 2,
            Premises::Diamond(..) => 1,
            _ => 0,
        });
        suspects.into_iter().find_map(|id| {
            let on_the_way = origins.iter().find_map(|own| own.axioms.get(&id).copied());
            self.inference(id).axiom.or(on_the_way)
        })
    }

    /// Applies an inference once, to what is known so far.
    fn apply(&mut self, script: &mut Script, id: InferenceId) -> Result<(), Obstacle> {
        let topic = self.describe(id);
        let pair = keys(&[SUBJECT, OBJECT]);
        let relation = match self.inference(id).premises {
            Premises::Diamond(diamond, premise) => self.spread(script, id, diamond, premise)?,
            Premises::Conjunction(ref conjuncts) => {
                let mut all = self.premise(script, conjuncts[0])?;
                for &conjunct in &conjuncts[1..] {
                    let next = self.premise(script, conjunct)?;
                    all = script.about("conjunction", &topic).join(&all, &next);
                }
                all
            }
            Premises::Existential { relation, filler } => {
                let mut pairs = self.premise(script, relation)?;
                if !self.origins_of(filler).is_everyone() {
                    let objects = self.premise(script, filler)?.renamed(&[OBJECT]);
                    pairs = script.about("existential", &topic).join(&pairs, &objects);
                }
                script
                    .about("existential", &topic)
                    .project(&pairs, &keys(&[SUBJECT]))
            }
            Premises::Range(relation) => {
                let pairs = self.premise(script, relation)?;
                let objects = script
                    .about("range", &topic)
                    .project(&pairs, &keys(&[OBJECT]));
                objects.renamed(&[SUBJECT])
            }
            Premises::Chain { first, second } => {
                let first = self.premise(script, first)?.renamed(&[SUBJECT, BETWEEN]);
                let second = self.premise(script, second)?.renamed(&[BETWEEN, OBJECT]);
                let mut steps = script.about("chain", &topic);
                let paths = steps.join(&first, &second);
                steps.project(&paths, &pair)
            }
            Premises::Pointer(subjects, object) => {
                let iri = self.renderer.kb.names.iri(self.first_name(object));
                let object = script.dialect.literal(iri);
                with_object(&self.premise(script, subjects)?, object)
            }
            Premises::Loop(subjects) => {
                with_object(&self.premise(script, subjects)?, SUBJECT.into())
            }
        };
        self.relations.insert(id, relation);

        if script.steps().len() > MAX_STEPS {
            return Err(Obstacle::TooManySteps);
        }
        Ok(())
    }

    fn spread(
        &mut self,
        script: &mut Script,
        id: InferenceId,
        diamond: Diamond,
        premise: Node,
    ) -> Result<Relation, Obstacle> {
        let inner = self.premise(script, premise)?;
        Ok(script
            .about("diamond", self.describe(id))
            .diamond(&inner, diamond))
    }

    fn describe(&self, id: InferenceId) -> String {
        let inference = self.inference(id);
        match (inference.axiom, &inference.premises) {
            (Some(axiom), _) => self.renderer.axiom(&self.renderer.kb[axiom]).to_string(),
            (None, &Premises::Range(relation)) => {
                format!("The objects of {}", self.topic(relation))
            }
            (None, &Premises::Existential { relation, .. })
                if self.derivations.meanings[inference.conclusion.index()]
                    == NodeMeaning::Helper =>
            {
                format!("The subjects of {}", self.topic(relation))
            }
            (None, _) => self.topic(inference.conclusion),
        }
    }
}

fn with_object(subjects: &Relation, object: String) -> Relation {
    let keys = [(SUBJECT.into(), SUBJECT.into()), (OBJECT.into(), object)];
    subjects.viewed(&keys, &[])
}
