//! What follows about the individuals at all times.

use rustc_hash::FxHashSet;

use super::index::{Atom, Builder, Meaning};
use super::roles::Property;
use super::saturation::{Effort, Recording, Saturation};
use crate::kb::{Axiom, AxiomId, Direction, ExprId, Kb, Name, Role, When};
use crate::progress::{Progress, Stopped};
use crate::reason::Consistency;
use crate::reason::horn::concepts::Form;
use crate::time::Intervals;

/// Up to so many individuals, each is traced along every chain, which costs an automaton apiece.
pub const TRACED_ALONG_CHAINS: usize = 5000;

/// `axioms` must be timeless.
pub fn consistency(
    kb: &Kb,
    axioms: &[AxiomId],
    progress: &Progress,
) -> Result<Consistency, Stopped> {
    progress.begin("Checking consistency", 0);
    let index = Builder::new(kb, axioms, &[]).finish();
    let mut saturation = Saturation::new(index, Effort::Decide, Recording::Nothing);
    let thing = saturation.ask(&[]);
    saturation.run(progress)?;
    if saturation.contradiction().is_none() {
        return Ok(Consistency::default());
    }

    let mut clashes = Vec::new();
    if !saturation.context(thing).is_unsatisfiable {
        for &(name, nominal) in &saturation.index.individuals {
            if !name.is_built_in()
                && saturation
                    .context(saturation.individual(nominal))
                    .is_unsatisfiable
            {
                clashes.push((name, Intervals::always()));
            }
        }
    }
    clashes.sort_by_key(|&(name, _)| name);
    Ok(Consistency {
        thing_is_empty: clashes.is_empty(),
        clashes,
    })
}

/// The named classes and the relations of some individuals, and which are the same, as axioms.
#[derive(Default)]
pub struct Facts {
    pub direct: Vec<Axiom>,
    /// The other relations, which only a chain or transitivity gives.
    pub along_paths: Vec<Axiom>,
}

/// The expressions of the facts are added to `kb`. `axioms` must be timeless and consistent.
pub fn facts(
    kb: &mut Kb,
    axioms: &[AxiomId],
    individuals: &[Name],
    progress: &Progress,
) -> Result<Facts, Stopped> {
    let mut builder = Builder::new(kb, axioms, &[]);
    let nominals: Vec<Atom> = individuals
        .iter()
        .map(|&name| builder.nominal(name))
        .collect();
    if individuals.len() <= TRACED_ALONG_CHAINS {
        let mut composite: Vec<Property> = builder.concepts().properties.all().step_by(2).collect();
        composite.retain(|&property| !builder.roles().is_simple(property));
        for property in composite {
            for &nominal in &nominals {
                builder.reaches(property, nominal);
            }
        }
    }
    let mut saturation = Saturation::new(builder.finish(), Effort::Decide, Recording::Nothing);
    saturation.run(progress)?;

    let mut reader = FactReader {
        kb,
        saturation: &saturation,
        facts: Facts::default(),
    };
    for (&individual, nominal) in individuals.iter().zip(nominals) {
        let atoms = &saturation.context(saturation.individual(nominal)).atoms;
        for &atom in atoms {
            reader.read(individual, atom);
        }
        reader.identify(individual, atoms);
    }

    let mut facts = reader.facts;
    let mut seen = FxHashSet::default();
    facts.direct.retain(|fact| seen.insert(fact.clone()));
    facts.along_paths.retain(|fact| seen.insert(fact.clone()));
    Ok(facts)
}

struct FactReader<'a> {
    kb: &'a mut Kb,
    saturation: &'a Saturation,
    facts: Facts,
}

impl FactReader<'_> {
    fn read(&mut self, individual: Name, atom: Atom) {
        let index = &self.saturation.index;
        match index.meaning(atom) {
            Meaning::Concept(concept) => match *index.concepts.form(concept) {
                Form::Class(name) => {
                    let class = self.kb.class(name);
                    self.facts.direct.push(always(individual, class));
                }
                Form::Loop(property) => {
                    let fact = self.relation(individual, property, individual);
                    self.facts.direct.extend(fact);
                }
                _ => {}
            },
            Meaning::Reaches(property, filler) if let Some(object) = self.individual(filler) => {
                let fact = self.relation(individual, property, object);
                self.facts.along_paths.extend(fact);
            }
            Meaning::Existential(id) => {
                let existential = index.existential(id);
                for &filler in &existential.fillers {
                    let Some(object) = self.individual(filler) else {
                        continue;
                    };
                    for property in index.concepts.properties.all() {
                        if index.label(id).leads_down(property) {
                            let fact = self.relation(individual, property, object);
                            self.facts.direct.extend(fact);
                        }
                    }
                }
            }
            Meaning::Reaches(..) | Meaning::PathEnd => {}
        }
    }

    /// With the first of its names only. All other equalities follow from those.
    fn identify(&mut self, individual: Name, atoms: &[Atom]) {
        let names = atoms.iter().filter_map(|&atom| self.individual(atom));
        if let Some(first) = names.min()
            && first != individual
        {
            let pair = [individual, first].map(|name| self.kb.nominal(name));
            self.facts
                .direct
                .push(Axiom::Equivalent(pair.into_iter().collect()));
        }
    }

    fn individual(&self, atom: Atom) -> Option<Name> {
        let index = &self.saturation.index;
        match *index.concepts.form(index.concept(atom)?) {
            Form::Nominal(name) if !name.is_built_in() => Some(name),
            _ => None,
        }
    }

    /// None for a property that no axiom can name.
    fn relation(&mut self, from: Name, property: Property, to: Name) -> Option<Axiom> {
        let Some(Role {
            name,
            diamond: None,
            direction,
        }) = self.saturation.index.concepts.properties.role(property)
        else {
            return None;
        };
        let (subject, object) = match direction {
            Direction::Forward => (from, to),
            Direction::Inverse => (to, from),
        };
        let role = self.kb.property(name);
        Some(always(subject, self.kb.has_value(role, object)))
    }
}

pub fn always(individual: Name, class: ExprId) -> Axiom {
    Axiom::Fact {
        individual,
        class,
        when: When::ALWAYS,
    }
}
