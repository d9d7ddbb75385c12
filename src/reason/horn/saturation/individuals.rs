//! The rules that tell an individual something. They hold only of elements that exist.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::context::Successor;
use super::edges::edge_has;
use super::log::Premises;
use super::visit::Visit;
use super::{Conclusion, ContextId, Existence, Premise, Saturation};
use crate::reason::horn::index::{Atom, Existential, ExistentialId, Meaning};
use crate::reason::horn::roles::Property;

impl Visit<'_> {
    /// ```text
    ///  M has an element    M ⊑ {a}        M has an element    M ⊑ ∃R.(N ⊓ {a})
    /// ─────────────────────────────      ──────────────────────────────────────
    ///            {a} ⊑ M                                {a} ⊑ N
    /// ```
    pub(super) fn inform_individuals(&mut self) {
        let id = self.id;
        let witnessed = move |atom| Premise::Witnessed(id, Conclusion::Own(atom));
        for nominal in self.own().identities.clone() {
            if self.is_nominal(nominal) {
                let individual = self.all.individual(nominal);
                for &atom in self.own().core.clone().iter() {
                    self.send(individual, atom, || {
                        smallvec![witnessed(nominal), witnessed(atom)]
                    });
                }
            }
        }

        let universal_count = self.own().universals.len();
        for position in 0..self.own().successors.len() {
            let successor = self.own().successors[position];
            if let Some(target) = successor.target
                && !successor.is_superseded
                && successor.told != Some(universal_count)
                && self.all.context(target).is_individual()
            {
                self.inform_successor(successor, target);
                if self.own().exists() {
                    self.own_mut().successors[position].told = Some(universal_count);
                }
            }
        }
    }

    /// Sends what `individual`, the target of `successor`, has not been told yet.
    fn inform_successor(&mut self, successor: Successor, individual: ContextId) {
        let id = self.id;
        let existential = successor.existential;
        let edge = self.index().existential_atom(existential);
        let has_edge = Premise::Witnessed(id, Conclusion::Own(edge));
        if successor.told.is_none() {
            for filler in self.index().existential(existential).fillers.clone() {
                self.send(individual, filler, || smallvec![has_edge]);
            }
            self.send_way_back(existential, individual);
        }

        let mut pushed = Vec::new();
        self.push_down(existential, successor.told, &mut pushed);
        for atom in pushed {
            let is_pushed = Premise::Witnessed(id, Conclusion::Pushed(existential, atom));
            self.send(individual, atom, || smallvec![has_edge, is_pushed]);
        }
    }

    /// ```text
    ///  {a} ⊑ ∃R.{b}
    /// ───────────────  R is counted, or disjoint from some property
    ///  {b} ⊑ ∃R⁻.{a}
    /// ```
    fn send_way_back(&mut self, existential: ExistentialId, individual: ContextId) {
        let Existence::Individual(nominal) = self.own().existence else {
            return;
        };
        let index = self.index();
        let properties = &index.existential(existential).properties;
        if !index.label(existential).matters_to_successor {
            return;
        }
        let has_edge = Premise::Witnessed(
            self.id,
            Conclusion::Own(index.existential_atom(existential)),
        );
        let way_back = Existential {
            properties: properties
                .iter()
                .map(|property| property.inverse())
                .collect(),
            fillers: smallvec![nominal],
            count: 1,
        };
        let atom = self.all.index.derived_existential(way_back);
        self.send(individual, atom, || smallvec![has_edge]);
    }

    fn send(&mut self, individual: ContextId, atom: Atom, premises: impl FnOnce() -> Premises) {
        if self.own().exists() {
            self.all.tell(individual, atom, premises);
        } else if !self.all.context(individual).holds(atom) {
            self.own_mut().bears_on_individuals = true;
        }
    }
}

/// An individual's neighbour by one property of a key, and why it is one.
#[derive(Clone)]
struct KeyValue {
    identity: Atom,
    premises: Premises,
}

/// An individual that a key applies to, with its neighbours by each property of that key.
struct Keyed {
    nominal: Atom,
    context: ContextId,
    values: Vec<Vec<KeyValue>>,
}

/// The individuals that one key applies to, as far as they have been compared.
#[derive(Default)]
struct Holders<'a> {
    all: Vec<&'a Keyed>,
    /// By the position of a property in the key, and a neighbour by that property.
    by_value: FxHashMap<(usize, Atom), Vec<&'a Keyed>>,
}

impl<'a> Holders<'a> {
    fn add(&mut self, member: &'a Keyed) {
        self.all.push(member);
        for (property, values) in member.values.iter().enumerate() {
            for value in values {
                self.by_value
                    .entry((property, value.identity))
                    .or_default()
                    .push(member);
            }
        }
    }

    /// Those that share a neighbour with `member` by the property for which they are fewest.
    fn candidates_for(&self, member: &Keyed) -> Vec<&'a Keyed> {
        let sharing = |property: usize| {
            let values = member.values[property].iter();
            values.filter_map(move |value| self.by_value.get(&(property, value.identity)))
        };
        let count = |&property: &usize| sharing(property).map(Vec::len).sum::<usize>();
        match (0..member.values.len()).min_by_key(count) {
            Some(rarest) => sharing(rarest).flatten().copied().collect(),
            None => self.all.clone(),
        }
    }
}

impl Saturation {
    fn tell(&mut self, individual: ContextId, atom: Atom, premises: impl FnOnce() -> Premises) {
        let context = self.context(individual);
        if !context.core.contains(&atom) && !context.received.contains(&atom) {
            self.log.record(individual, Conclusion::Own(atom), premises);
            let context = self.context_mut(individual);
            context.received.insert(atom);
            context.inbox.push(atom);
            self.enqueue(individual);
        }
    }

    /// ```text
    ///  {a} ⊑ K    {b} ⊑ K    a and b share a named neighbour by each property of K's key
    /// ───────────────────────────────────────────────────────────────────────────────────
    ///                                     {b} ⊑ {a}
    /// ```
    pub(super) fn apply_keys(&mut self) {
        for position in 0..self.index.keys.len() {
            let class = self.index.keys[position].class;
            let axiom = self.index.keys[position].axiom;
            let members = self.keyed(class, &self.index.keys[position].properties);

            let mut holders = Holders::default();
            for member in &members {
                for other in holders.candidates_for(member) {
                    if let Some(mut premises) = shared_values(member, other) {
                        let members =
                            [member, other].map(|own| Premise::Elsewhere(own.context, class));
                        premises.extend(members.into_iter().chain([Premise::Axiom(axiom)]));
                        self.tell(member.context, other.nominal, || premises);
                    }
                }
                holders.add(member);
            }
        }
    }

    fn keyed(&self, class: Atom, properties: &[Property]) -> Vec<Keyed> {
        let mut members = Vec::new();
        for &nominal in &self.index.named {
            let context = self.individual(nominal);
            if self.context(context).holds(class) {
                let values = properties
                    .iter()
                    .map(|&property| self.key_values(context, property))
                    .collect();
                members.push(Keyed {
                    nominal,
                    context,
                    values,
                });
            }
        }
        members
    }

    fn key_values(&self, individual: ContextId, property: Property) -> Vec<KeyValue> {
        let index = &self.index;
        let mut values = Vec::new();
        for &atom in &self.context(individual).atoms {
            let holds = Premise::Elsewhere(individual, atom);
            match index.meaning(atom) {
                Meaning::Reaches(own, identity)
                    if own == property && index.named.binary_search(&identity).is_ok() =>
                {
                    values.push(KeyValue {
                        identity,
                        premises: smallvec![holds],
                    });
                }
                // A value that is known has been made a filler.
                Meaning::Existential(edge)
                    if index.concepts.properties.is_data(property)
                        && index.label(edge).leads_down(property) =>
                {
                    let fillers = index.existential(edge).fillers.iter().copied();
                    for identity in fillers.filter(|&filler| index.is_one_value(filler)) {
                        let premises = smallvec![holds, edge_has(index, edge, property)];
                        values.push(KeyValue { identity, premises });
                    }
                }
                _ => {}
            }
        }
        values
    }
}

/// Why the two have a neighbour in common by each property, if they do.
fn shared_values(first: &Keyed, second: &Keyed) -> Option<Premises> {
    let mut premises = Premises::new();
    for (own, others) in first.values.iter().zip(&second.values) {
        let (own, other) = own.iter().find_map(|own| {
            let other = others.iter().find(|other| other.identity == own.identity)?;
            Some((own, other))
        })?;
        premises.extend(own.premises.iter().chain(&other.premises).copied());
    }
    Some(premises)
}
