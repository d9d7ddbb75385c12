//! Tells classes, object properties, data properties and datatypes apart where they read alike.
//!
//! `p some xsd:integer` is about data and `r some C` is not, which the filler shows. `Functional: p`
//! and `p SubPropertyOf q` show nothing, so they follow what the rest of the file does with `p`.
//! A name that is both sorts of property is the object property, and one that is also a class is the
//! class, unless it is marked: `p[]`.

use rustc_hash::FxHashSet;

use super::ast::{NameRef, ParsedAxiom, ParsedClass, ParsedProperty};
use super::literal_from_value;
use super::names::Resolver;
use crate::kb::{Characteristic, Kb, Kind};
use crate::syntax::WrittenName;
use crate::syntax::owl::{self, ObjectOrData};

/// The names that a file uses as properties somewhere.
#[derive(Default)]
pub struct PropertyUses {
    object: FxHashSet<WrittenName>,
    data: FxHashSet<WrittenName>,
    /// In a place that takes either sort.
    either: FxHashSet<WrittenName>,
}

impl Resolver<'_> {
    pub fn is_used_as_object_property(&self, name: &NameRef) -> bool {
        self.properties.object.contains(&name.written)
    }

    /// Whether `name`, where a class or a property could stand, is a property that may be an
    /// object property.
    pub fn is_property(&self, kb: &Kb, name: &NameRef) -> bool {
        let may_be_property = self.is_used_as_object_property(name)
            || self.properties.either.contains(&name.written)
            || self.is_known_as(kb, name, Kind::Property);
        may_be_property && !self.is_known_as(kb, name, Kind::Class)
    }

    /// The sides of `⊑`, `≡` or `DisjointWith` as properties, if all can be and one is known to be.
    pub fn as_properties<'c>(
        &self,
        kb: &Kb,
        sides: impl IntoIterator<Item = &'c ParsedClass>,
    ) -> Option<Vec<ParsedProperty>> {
        let properties = each_as_property(sides)?;
        let is_known = |property: &ParsedProperty| {
            let name = &property.name;
            property.is_marked
                || property.is_inverse()
                || self.is_property(kb, name)
                || self.is_data_property(kb, name) && !self.is_known_as(kb, name, Kind::Class)
        };
        properties.iter().any(is_known).then_some(properties)
    }

    /// The datatype that an equivalence defines, and its definition.
    pub fn as_datatype_definition<'c>(
        &self,
        kb: &Kb,
        sides: &'c [ParsedClass],
    ) -> Option<(&'c NameRef, &'c ParsedClass)> {
        let (name, definition) = match sides {
            [ParsedClass::Name(name), definition] => (name, definition),
            [ParsedClass::Faceted(name, facets), definition]
                if facets.is_empty() && !self.is_data_property(kb, name) =>
            {
                return Some((name, definition));
            }
            _ => return None,
        };
        let shows_data = |leaf: &ParsedClass| match leaf {
            ParsedClass::Faceted(_, facets) => !facets.is_empty(),
            _ => self.shows_data(kb, leaf),
        };
        (definition.any_leaf(&shows_data) || self.is_datatype(kb, name))
            .then_some((name, definition))
    }

    /// Whether an axiom that relates `properties` to each other is about data.
    pub fn are_data<'p>(
        &self,
        kb: &Kb,
        properties: impl IntoIterator<Item = &'p ParsedProperty>,
    ) -> bool {
        let mut any_is_data = false;
        let mut any_is_object = false;
        for property in properties {
            if property.is_marked {
                return true;
            }
            match self.sort_of(kb, property) {
                Some(ObjectOrData::Data) => any_is_data = true,
                Some(ObjectOrData::Object) => any_is_object = true,
                None => {}
            }
        }
        any_is_data && !any_is_object
    }

    /// Whether a restriction, or a range, is about data.
    pub fn restricts_data(
        &self,
        kb: &Kb,
        property: &ParsedProperty,
        filler: Option<&ParsedClass>,
    ) -> bool {
        let Some(filler) = filler else {
            return self.are_data(kb, [property]);
        };
        if property.is_marked || filler.any_leaf(&|leaf| self.shows_data(kb, leaf)) {
            return true;
        }

        match self.sort_of(kb, property) {
            Some(ObjectOrData::Object) => false,
            sort => filler.any_leaf(&|leaf| match leaf {
                ParsedClass::Name(name) => self.is_datatype(kb, name),
                ParsedClass::OneOf(members) => sort.is_some() && could_be_values(members),
                _ => false,
            }),
        }
    }

    /// Whether `leaf` is a data range at first sight, which spares looking up every class.
    fn shows_data(&self, kb: &Kb, leaf: &ParsedClass) -> bool {
        match leaf {
            ParsedClass::Faceted(..) | ParsedClass::Values(..) => true,
            ParsedClass::Name(name) => {
                matches!(&name.written, WrittenName::Curie { prefix, .. } if prefix == "xsd")
                    && self.is_datatype(kb, name)
            }
            _ => false,
        }
    }

    pub fn is_datatype(&self, kb: &Kb, name: &NameRef) -> bool {
        let may_be_datatype = self.is_known_as(kb, name, Kind::Datatype)
            || owl::is_built_in_datatype(&self.iri(kb, &name.written));
        may_be_datatype && !self.is_known_as(kb, name, Kind::Class)
    }

    fn is_data_property(&self, kb: &Kb, name: &NameRef) -> bool {
        self.properties.data.contains(&name.written)
            || self.is_known_as(kb, name, Kind::DataProperty)
    }

    fn sort_of(&self, kb: &Kb, property: &ParsedProperty) -> Option<ObjectOrData> {
        let name = &property.name;
        if property.is_complex()
            || self.is_used_as_object_property(name)
            || self.is_known_as(kb, name, Kind::Property)
        {
            Some(ObjectOrData::Object)
        } else if self.is_data_property(kb, name) {
            Some(ObjectOrData::Data)
        } else {
            None
        }
    }
}

fn each_as_property<'c>(
    sides: impl IntoIterator<Item = &'c ParsedClass>,
) -> Option<Vec<ParsedProperty>> {
    sides.into_iter().map(ParsedClass::as_property).collect()
}

/// `{1, 2}` has two numbers, or two individuals with such names.
fn could_be_values(members: &[NameRef]) -> bool {
    members
        .iter()
        .all(|member| literal_from_value(&member.written.to_string()).is_some())
}

/// One pass over the axioms of a file, which fills in the resolver's [`PropertyUses`].
pub struct Survey<'s, 'r> {
    pub resolver: &'s mut Resolver<'r>,
    kb: &'s Kb,
    /// Names that an axiom relates. If one is a data property, so are the others.
    related: Vec<Vec<ParsedProperty>>,
}

impl<'s, 'r> Survey<'s, 'r> {
    pub fn new(resolver: &'s mut Resolver<'r>, kb: &'s Kb) -> Self {
        Survey {
            resolver,
            kb,
            related: Vec::new(),
        }
    }

    pub fn axiom(&mut self, axiom: &ParsedAxiom) {
        match axiom {
            ParsedAxiom::SubClass(sub, sup) => self.classes([sub, sup]),
            ParsedAxiom::Inclusion(sub, sup) => {
                self.classes([sub, sup]);
                self.relate(each_as_property([sub, sup]));
            }
            ParsedAxiom::Equivalent(sides) | ParsedAxiom::Disjoint(sides) => {
                self.classes(sides);
                self.relate(each_as_property(sides));
            }
            ParsedAxiom::DisjointUnion(_, parts) => self.classes(parts),
            ParsedAxiom::SubProperty(chain, sup) if let [sub] = &chain[..] => {
                self.eithers([sub, sup]);
                self.related.push(vec![sub.clone(), sup.clone()]);
            }
            ParsedAxiom::SubProperty(chain, sup) => self.objects(chain.iter().chain([sup])),
            ParsedAxiom::EquivalentProperties(properties)
            | ParsedAxiom::DisjointProperties(properties) => {
                self.eithers(properties);
                self.related.push(properties.clone());
            }
            ParsedAxiom::Inverse(first, second) => self.objects([first, second]),
            ParsedAxiom::Characteristic(Characteristic::Functional, property) => {
                self.eithers([property]);
            }
            ParsedAxiom::Characteristic(_, property)
            | ParsedAxiom::Transitive(property)
            | ParsedAxiom::Reflexive(property) => self.objects([property]),
            ParsedAxiom::Domain(property, class) => {
                self.eithers([property]);
                self.class(class);
            }
            ParsedAxiom::Range(property, range) => self.restriction(property, Some(range)),
            ParsedAxiom::HasKey(class, properties) => {
                self.class(class);
                self.eithers(properties);
            }
            ParsedAxiom::Fact(fact) => self.class(&fact.class),
            ParsedAxiom::NegativeFact(_, class) => self.class(class),
            ParsedAxiom::Closed(..) | ParsedAxiom::Functional(..) => {}
        }
    }

    fn classes<'c>(&mut self, classes: impl IntoIterator<Item = &'c ParsedClass>) {
        for class in classes {
            self.class(class);
        }
    }

    fn class(&mut self, class: &ParsedClass) {
        match class {
            ParsedClass::Name(_)
            | ParsedClass::OneOf(_)
            | ParsedClass::Faceted(..)
            | ParsedClass::Values(..) => {}
            ParsedClass::And(parts) | ParsedClass::Or(parts) => self.classes(parts),
            ParsedClass::Restriction(_, property, filler) => {
                self.restriction(property, filler.as_deref());
            }
            ParsedClass::HasValue(property, _)
            | ParsedClass::HasSelf(property)
            | ParsedClass::Inverse(property) => {
                self.objects([&**property]);
            }
            ParsedClass::HasData(property, _) => note(&mut self.resolver.properties.data, property),
            ParsedClass::Not(operand)
            | ParsedClass::Diamond { operand, .. }
            | ParsedClass::Modal(_, operand) => self.class(operand),
        }
    }

    fn restriction(&mut self, property: &ParsedProperty, filler: Option<&ParsedClass>) {
        let is_open = |leaf: &ParsedClass| matches!(leaf, ParsedClass::OneOf(members) if could_be_values(members));
        match filler {
            _ if self.resolver.restricts_data(self.kb, property, filler) => {
                note(&mut self.resolver.properties.data, &property.name);
            }
            Some(filler) if filler.any_leaf(&|leaf| !is_open(leaf)) => {
                self.objects([property]);
                self.class(filler);
            }
            _ => self.eithers([property]),
        }
    }

    fn objects<'p>(&mut self, properties: impl IntoIterator<Item = &'p ParsedProperty>) {
        for property in properties {
            note(&mut self.resolver.properties.object, &property.name);
        }
    }

    fn eithers<'p>(&mut self, properties: impl IntoIterator<Item = &'p ParsedProperty>) {
        for property in properties {
            note(&mut self.resolver.properties.either, &property.name);
        }
    }

    fn relate(&mut self, sides: Option<Vec<ParsedProperty>>) {
        if let Some(sides) = sides {
            self.related.push(sides);
        }
    }

    /// Makes data properties of all that are related to one, however indirectly.
    pub fn finish(self) {
        let Survey {
            resolver,
            kb,
            mut related,
        } = self;
        let mut known = kb.names.of_kind(Kind::DataProperty);
        if resolver.properties.data.is_empty() && known.next().is_none() {
            return;
        }

        let is_class =
            |property: &ParsedProperty| resolver.is_known_as(kb, &property.name, Kind::Class);
        related.retain(|properties| !properties.iter().any(is_class));
        loop {
            let before = related.len();
            for properties in std::mem::take(&mut related) {
                if !resolver.are_data(kb, &properties) {
                    related.push(properties);
                    continue;
                }
                for property in &properties {
                    note(&mut resolver.properties.data, &property.name);
                }
            }
            if related.len() == before {
                return;
            }
            // A chain that was written against this order is then done in the next round.
            related.reverse();
        }
    }
}

fn note(uses: &mut FxHashSet<WrittenName>, name: &NameRef) {
    if !uses.contains(&name.written) {
        uses.insert(name.written.clone());
    }
}
