//! The [`Derivations`] of an index: the rules of `temporal`, run on what may hold and not on times.

mod results;

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::smallvec;

use super::AnonymousPart;
use super::signature::IndexedSignature;
use crate::kb::{AxiomId, Expr, ExprId, Id, Kb, Kind, Name, When};
use crate::progress::{Progress, Stopped};
use crate::reason::Theory;
use crate::reason::canonical::{
    Assertable, Derivations, Implication, Inference, InferenceId, Node, Premises, Signature, Source,
};
use crate::reason::el::Model;
use crate::reason::el::index::{Atom, Builder, GroupId, Link, Mode, Relation, RoleInclusion, Rule};
use crate::reason::el::saturation::{Conclusion, links};
use crate::reason::el::temporal::Completion;
use crate::time::Diamond;

impl Derivations {
    /// With the anonymous part that all such facts share. `kb` is a copy of the theory's own that
    /// also has the expressions of `signature` and `assertable`.
    pub fn new(
        theory: &Theory,
        kb: &Kb,
        signature: &Signature,
        assertable: &Assertable,
        progress: &Progress,
    ) -> Result<(Derivations, AnonymousPart), Stopped> {
        progress.begin("Indexing", 0);
        let mut builder = Builder::new(kb, &theory.axioms(), Mode::Thorough);
        let with_atom = |&class: &ExprId| (class, builder.positive(class));
        let asserted: Vec<(ExprId, Atom)> = assertable.classes.iter().map(with_atom).collect();
        let signature = IndexedSignature::new(kb, signature, &mut builder);
        let model = Arc::new(Model::saturate(kb, builder, progress)?);
        let anonymous = AnonymousPart::new(model.clone(), signature);

        let mut explorer = Explorer::new(&model, progress);
        explorer.add_source(Item::Atom(Atom::TOP), Source::Everyone);
        for (class, atom) in asserted {
            explorer.add_source(Item::Atom(atom), Source::Class(class));
        }
        for &property in &assertable.properties {
            explorer.add_source(Item::Relation(property.into()), Source::Property(property));
        }
        explorer.add_values(&assertable.data_properties);
        explorer.add_stated_facts();
        explorer.run()?;
        Ok((explorer.finish(&anonymous), anonymous))
    }
}

/// What a [`Node`] is in the terms of the index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Atom(Atom),
    Relation(Relation),
    Link(Link),
    /// Making any successor that gives this existential as far as the operator reaches.
    Birth(Atom, Diamond),
}

/// Goes forward from the sources to all that may hold.
struct Explorer<'a> {
    model: &'a Model,
    progress: &'a Progress,
    /// By node.
    items: IndexSet<Item, FxBuildHasher>,
    reached: FixedBitSet,
    unexplored: Vec<Node>,
    implications: Vec<(Node, Implication)>,
    sources: Vec<(Node, Source)>,
    inferences: Vec<Inference>,
    /// Those with a premise that has not been reached.
    waiting: Vec<Inference>,
    /// Each individual with one that it is stated to be.
    same: Vec<(Name, Name, AxiomId)>,
    equating: Option<AxiomId>,
}

impl<'a> Explorer<'a> {
    fn new(model: &'a Model, progress: &'a Progress) -> Explorer<'a> {
        Explorer {
            model,
            progress,
            items: IndexSet::default(),
            reached: FixedBitSet::new(),
            unexplored: Vec::new(),
            implications: Vec::new(),
            sources: Vec::new(),
            inferences: Vec::new(),
            waiting: Vec::new(),
            same: Vec::new(),
            equating: None,
        }
    }

    fn node(&mut self, item: Item) -> Node {
        let (index, _) = self.items.insert_full(item);
        Node::new(index)
    }

    fn reach(&mut self, node: Node) {
        if !self.reached.contains(node.index()) {
            self.reached.grow_and_insert(node.index());
            self.unexplored.push(node);
        }
    }

    fn add_source(&mut self, item: Item, source: Source) {
        let node = self.node(item);
        self.sources.push((node, source));
        self.reach(node);
    }

    fn imply(&mut self, premise: Node, item: Item, axiom: Option<AxiomId>) {
        self.note_equality(item, axiom);
        let node = self.node(item);
        self.implications
            .push((node, Implication { premise, axiom }));
        self.reach(node);
    }

    fn infer(&mut self, premises: Premises, item: Item, axiom: Option<AxiomId>) {
        let conclusion = self.node(item);
        self.waiting.push(Inference {
            premises,
            conclusion,
            axiom,
        });
    }

    fn note_equality(&mut self, conclusion: Item, axiom: Option<AxiomId>) {
        if let Item::Atom(atom) = conclusion
            && self.model.individual(atom).is_some()
        {
            self.equating = self.equating.or(axiom);
        }
    }

    /// A value from outside matters to an axiom that has it on the left.
    fn add_values(&mut self, properties: &[Name]) {
        let Model { kb, index, .. } = self.model;
        for atom in index.atoms() {
            if let Some(class) = index.class(atom)
                && let Expr::HasData(property, _) = kb[class]
                && properties.contains(&property)
                && (!index.rules[atom].is_empty() || index.is_conjunct(atom))
            {
                self.add_source(Item::Atom(atom), Source::Value(property));
            }
        }
    }

    /// The facts about an individual are rules of its atom.
    fn add_stated_facts(&mut self) {
        let Model { kb, index, .. } = self.model;
        for subject in kb.names.of_kind(Kind::Individual) {
            let Some(own) = index.individual(subject) else {
                continue;
            };
            self.state(subject, own, When::ALWAYS);
            for &rule in &index.rules[own] {
                match rule {
                    Rule::Told(atom, axiom) if let Some(other) = self.model.individual(atom) => {
                        self.same.push((subject, other, axiom));
                    }
                    Rule::Told(atom, _) => self.state(subject, atom, When::ALWAYS),
                    Rule::Dated(id) => {
                        let dated = index.dated(id);
                        self.note_equality(Item::Atom(dated.atom), dated.axiom);
                        self.state(subject, dated.atom, dated.when);
                    }
                    _ => {}
                }
            }
        }
    }

    fn state(&mut self, subject: Name, atom: Atom, when: When) {
        let (item, object) = match self.model.index.rules[atom] {
            [Rule::Link(link)] if let Some(object) = self.model.object(link.target) => {
                (Item::Relation(link.relation), Some(object))
            }
            _ => (Item::Atom(atom), None),
        };
        let source = Source::Stated {
            subject,
            object,
            when,
        };
        self.add_source(item, source);
    }

    fn run(&mut self) -> Result<(), Stopped> {
        while !self.unexplored.is_empty() {
            while let Some(node) = self.unexplored.pop() {
                match self.items[node.index()] {
                    Item::Atom(atom) => self.explore_atom(node, atom),
                    Item::Relation(relation) => self.explore_relation(node, relation),
                    Item::Link(link) => self.explore_link(node, link)?,
                    Item::Birth(atom, diamond) => self.spread(node, diamond, Item::Atom(atom)),
                }
            }
            self.progress.check()?;

            for inference in std::mem::take(&mut self.waiting) {
                let premises = inference.premises.nodes();
                if premises
                    .iter()
                    .all(|node| self.reached.contains(node.index()))
                {
                    let id = InferenceId::new(self.inferences.len());
                    let conclusion = self.items[inference.conclusion.index()];
                    self.add_source(conclusion, Source::Inference(id));
                    self.inferences.push(inference);
                } else {
                    self.waiting.push(inference);
                }
            }
        }
        Ok(())
    }

    /// As `Completion::apply`.
    fn explore_atom(&mut self, node: Node, atom: Atom) {
        let model = self.model;
        for &rule in &model.index.rules[atom] {
            match rule {
                Rule::Dated(_) => {}
                Rule::Told(..) if model.individual(atom).is_some() => {}
                Rule::Told(sup, axiom) => self.imply(node, Item::Atom(sup), Some(axiom)),
                Rule::Implies(sup) => self.imply(node, Item::Atom(sup), None),
                Rule::Diamond(closure, id) => {
                    self.spread(node, model.index.diamond(id), Item::Atom(closure));
                }
                Rule::Link(link) if let Some(object) = model.object(link.target) => {
                    let premises = Premises::Pointer(node, object);
                    self.infer(premises, Item::Relation(link.relation), None);
                }
                Rule::Link(link) => self.imply(node, Item::Link(link), None),
                Rule::Loop(relation) => {
                    self.infer(Premises::Loop(node), Item::Relation(relation), None);
                }
                Rule::Propagation(propagation) => {
                    let premises = Premises::Existential {
                        relation: self.node(Item::Relation(propagation.relation)),
                        filler: node,
                    };
                    self.infer(premises, Item::Atom(propagation.existential), None);
                }
                Rule::Disjoint(group) => self.clash(node, atom, group),
            }
        }
        for conjunction in &model.index.watches[atom] {
            let (whole, conjuncts) = model.index.conjunction(conjunction.id);
            let nodes = conjuncts.iter().map(|&own| self.node(Item::Atom(own)));
            let premises = Premises::Conjunction(nodes.collect());
            self.infer(premises, Item::Atom(whole), None);
        }
    }

    fn spread(&mut self, node: Node, diamond: Diamond, closure: Item) {
        self.imply(node, closure, None);
        self.infer(Premises::Diamond(diamond, node), closure, None);
    }

    fn clash(&mut self, node: Node, atom: Atom, group: GroupId) {
        let model = self.model;
        let axiom = model.index.group_axiom(group);
        for other in model.index.disjoint_from(group, atom) {
            // Whether two individuals are the same does not depend on further facts.
            let are_individuals = model
                .individual(atom)
                .and(model.individual(other))
                .is_some();
            if atom <= other && !are_individuals {
                let premises = Premises::Conjunction(smallvec![node, self.node(Item::Atom(other))]);
                self.infer(premises, Item::Atom(Atom::BOTTOM), Some(axiom));
            }
        }
    }

    /// As `Completion::related`.
    fn explore_relation(&mut self, node: Node, relation: Relation) {
        let roles = &self.model.index.roles;
        for &(sup, inclusion) in &roles.direct_supers[relation] {
            if let RoleInclusion::Diamond(diamond) = inclusion {
                self.spread(node, diamond, Item::Relation(sup));
            } else {
                self.imply(node, Item::Relation(sup), inclusion.axiom());
            }
        }
        if let Some(range) = roles.range(relation) {
            self.infer(Premises::Range(node), Item::Atom(range), None);
        }
        for (_, chain) in roles.chains().filter(|(_, chain)| chain.first == relation) {
            let premises = Premises::Chain {
                first: node,
                second: self.node(Item::Relation(chain.second)),
            };
            self.infer(premises, Item::Relation(chain.result), chain.axiom);
        }
    }

    /// As `Completion::successor`.
    fn explore_link(&mut self, node: Node, link: Link) -> Result<(), Stopped> {
        let model = self.model;
        let roles = &model.index.roles;
        let target = model.saturation.published(link.target);
        links::follow(roles, link, target, |conclusion, beyond| {
            let item = match conclusion {
                Conclusion::Subsumer(atom) => Item::Atom(atom),
                Conclusion::Link(composed) => Item::Link(composed),
            };
            self.imply(node, item, beyond.axiom(&model.index));
        });

        for (_, chain) in roles.chains() {
            if roles.implies(link.relation, chain.second) {
                let premises = Premises::Existential {
                    relation: self.node(Item::Relation(chain.first)),
                    filler: node,
                };
                let composed = Link {
                    relation: chain.result,
                    target: link.target,
                };
                self.infer(premises, Item::Link(composed), chain.axiom);
            }
        }

        if roles.lingers(link.relation) {
            for &(existential, diamond) in &*Completion::consequences(model, link, self.progress)? {
                self.imply(node, Item::Birth(existential, diamond), None);
            }
        }
        Ok(())
    }
}
