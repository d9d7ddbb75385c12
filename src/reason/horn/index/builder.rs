//! Compiles axioms into an [`Index`]. The concepts in them are the job of `polarity`.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::{Atom, Compound, DisjointGroup, Existential, Index, Key, Meaning, Rule};
use crate::kb::{Axiom, AxiomId, ExprId, Id, Kb, Name, vocabulary};
use crate::reason::horn::concepts::{Concept, Concepts, Form, Inclusion, Opaque, disjoint_classes};
use crate::reason::horn::roles::{Property, RoleBox};

/// An index under construction. After the axioms, a caller adds what it wants to ask about.
pub struct Builder<'a> {
    pub(super) kb: &'a Kb,
    pub(super) index: Index,
    pub(super) positives: FxHashMap<Concept, Atom>,
    pub(super) negatives: FxHashMap<Concept, Atom>,
    /// The atom of each negative `R some X`.
    pub(super) reaching: FxHashMap<(Property, Atom), Atom>,
    /// Those of them whose rules are still to be made.
    pub(super) unexpanded: Vec<Atom>,
    /// The properties that a positive `Self` uses.
    pub(super) looping: Vec<Property>,
}

impl<'a> Builder<'a> {
    /// `asked` are the class expressions that the caller will use besides those of `axioms`.
    pub fn new(kb: &'a Kb, axioms: &[AxiomId], asked: &[ExprId]) -> Builder<'a> {
        // The role box needs all properties, so every expression is read before any rule is made.
        let mut concepts = Concepts::default();
        let inclusions: Vec<Vec<Inclusion>> = axioms
            .iter()
            .map(|&axiom| concepts.inclusions(kb, &kb[axiom]))
            .collect();
        concepts.each(kb, asked);
        let roles = RoleBox::new(kb, axioms, &mut concepts.properties);

        let mut builder = Builder {
            kb,
            index: Index {
                concepts,
                roles,
                ..Index::default()
            },
            positives: FxHashMap::default(),
            negatives: FxHashMap::default(),
            reaching: FxHashMap::default(),
            unexpanded: Vec::new(),
            looping: Vec::new(),
        };
        for concept in [Concept::TOP, Concept::BOTTOM, Concept::ANY_VALUE] {
            builder.index.leaf(concept);
        }
        builder.add_loops();
        builder.add_built_in_properties();

        for (&axiom, inclusions) in axioms.iter().zip(inclusions) {
            for Inclusion { sub, sup } in inclusions {
                builder.include(sub, sup, axiom);
            }
            builder.disjoint(axiom);
            builder.key(axiom);
        }
        builder
    }

    /// The concept of one of the expressions that [`Builder::new`] was given, or of a name.
    pub fn concept(&mut self, expr: ExprId) -> Concept {
        self.index.concepts.of(self.kb, expr)
    }

    pub fn concepts(&mut self) -> &mut Concepts {
        &mut self.index.concepts
    }

    pub fn roles(&self) -> &RoleBox {
        &self.index.roles
    }

    pub fn nominal(&mut self, individual: Name) -> Atom {
        let concept = self.index.concepts.intern(Form::Nominal(individual));
        self.index.leaf(concept)
    }

    fn include(&mut self, sub: Concept, sup: Concept, axiom: AxiomId) {
        let premise = self.negative(sub);
        for conjunct in self.index.concepts.conjuncts(sup) {
            let conclusion = self.positive(conjunct);
            self.index
                .add_rule(premise, Rule::Implies(conclusion, Some(axiom)));
        }
    }

    fn disjoint(&mut self, axiom: AxiomId) {
        let mut members = Vec::new();
        for &class in disjoint_classes(self.kb, &self.kb[axiom]) {
            let concept = self.concept(class);
            members.push(self.negative(concept));
        }
        if !members.is_empty() {
            self.index.add_group(members, axiom);
        }
    }

    fn key(&mut self, axiom: AxiomId) {
        let kb = self.kb;
        let Axiom::HasKey(key) = &kb[axiom] else {
            return;
        };
        let class = self.concept(key.class);
        let class = self.negative(class);
        let all = &mut self.index.concepts.properties;
        let mut properties: Vec<Property> =
            key.roles.iter().map(|&role| all.object(kb[role])).collect();
        properties.extend(key.data_properties.iter().map(|&name| all.data(name)));
        self.index.keys.push(Key {
            class,
            properties,
            axiom,
        });
    }

    /// A loop by a property is one by its inverse and by its supers, and disjoint ones clash.
    fn add_loops(&mut self) {
        let index = &mut self.index;
        for property in index.concepts.properties.all() {
            let concept = index.concepts.intern(Form::Loop(property));
            let atom = index.leaf(concept);
            index.loops.push(atom);
        }
        for property in index.concepts.properties.all() {
            let atom = index.loop_atom(property);
            index.add_rule(
                atom,
                Rule::Implies(index.loop_atom(property.inverse()), None),
            );
            let supers = index.roles.direct_supers[property].to_vec();
            for sup in supers {
                index.add_rule(
                    atom,
                    Rule::Implies(index.loop_atom(sup.property), sup.axiom),
                );
            }
        }
        for pair in index.roles.disjoint.clone() {
            let members = vec![index.loop_atom(pair.first), index.loop_atom(pair.second)];
            index.add_group(members, pair.axiom);
        }
    }

    fn add_built_in_properties(&mut self) {
        let kb = self.kb;
        let bottoms = [
            (vocabulary::BOTTOM_PROPERTY, Atom::TOP),
            (vocabulary::BOTTOM_DATA_PROPERTY, Atom::ANY_VALUE),
        ];
        for (iri, anything) in bottoms {
            if let Some(bottom) = self.index.concepts.properties.built_in(kb, iri) {
                let subject = self.reaches(bottom, anything);
                self.index
                    .add_rule(subject, Rule::Implies(Atom::BOTTOM, None));
            }
        }

        // The top property is symmetric and transitive, so it relates all elements once it
        // relates each to one hub. The name of Thing is free to stand for that individual.
        if let Some(top) = self
            .index
            .concepts
            .properties
            .built_in(kb, vocabulary::TOP_PROPERTY)
        {
            let hub = self.nominal(Name::THING);
            let to_hub = Existential {
                properties: smallvec![top],
                fillers: smallvec![hub],
                count: 1,
            };
            let to_hub = self.index.intern_existential(to_hub);
            self.index.add_rule(Atom::TOP, Rule::Implies(to_hub, None));
        }
    }

    pub fn finish(mut self) -> Index {
        self.prepare_keys();
        self.match_polarities();
        self.expand_paths();
        self.watch_conjunctions();
        self.index.label_stated_existentials();
        self.index
    }

    /// To compare individuals by an object property, each must know which ones it reaches.
    fn prepare_keys(&mut self) {
        let kb = self.kb;
        let is_named = |name: Name| !name.is_built_in() && !kb.names.iri(name).starts_with("_:");
        let named = self
            .index
            .individuals
            .iter()
            .filter(|&&(name, _)| is_named(name));
        self.index.named = named.map(|&(_, nominal)| nominal).collect();

        let properties = self.index.keys.iter().flat_map(|key| &key.properties);
        for property in properties.copied().collect::<Vec<_>>() {
            if !self.index.concepts.properties.is_data(property) {
                for nominal in self.index.named.clone() {
                    self.reaches(property, nominal);
                }
            }
        }
    }

    /// Lets every concept match itself, whether or not its parts can be opened.
    fn match_polarities(&mut self) {
        for concept in self.index.concepts.all() {
            if let Some(&positive) = self.positives.get(&concept)
                && let Some(&negative) = self.negatives.get(&concept)
                && positive != negative
            {
                self.index.add_rule(positive, Rule::Implies(negative, None));
            }
        }
    }

    /// Files each conjunction under its rarest conjunct, which it also puts first.
    fn watch_conjunctions(&mut self) {
        let index = &mut self.index;
        let mut uses = vec![0u32; index.atom_count()];
        for part in index
            .conjunctions
            .iter()
            .flat_map(|conjunction| &conjunction.parts)
        {
            uses[part.index()] += 1;
        }
        for position in 0..index.conjunctions.len() {
            let Compound { parts, .. } = &mut index.conjunctions[position];
            parts.sort_by_key(|part| uses[part.index()]);
            let rarest = parts[0];
            index.add_rule(rarest, Rule::Conjoin(position as u32));
        }
    }
}

impl Index {
    fn add_group(&mut self, mut members: Vec<Atom>, axiom: AxiomId) {
        members.sort_unstable();
        let position = self.groups.len() as u32;
        for &member in &members {
            self.add_rule(member, Rule::Disjoint(position));
        }
        self.groups.push(DisjointGroup { members, axiom });
    }

    /// The atom of a concept without parts, which serves both polarities.
    pub fn leaf(&mut self, concept: Concept) -> Atom {
        if let Some(&known) = self.leaves.get(&concept) {
            return known;
        }
        let atom = self.atom(Meaning::Concept(concept));
        self.leaves.insert(concept, atom);
        let rules = match *self.concepts.form(concept) {
            Form::Nominal(name) => {
                self.individuals.push((name, atom));
                vec![Rule::Nominal]
            }
            Form::Loop(_) => vec![Rule::Loop],
            Form::Values(ref values) if self.concepts.values.is_one_value(values) => {
                vec![Rule::Within(concept), Rule::OneValue]
            }
            Form::Values(_) => vec![Rule::Within(concept)],
            Form::Opaque(Opaque::Literal(_)) => vec![Rule::OneValue],
            _ => Vec::new(),
        };
        self.rules[atom.index()].extend(rules);
        atom
    }
}
