//! Numbers for the properties of some axioms, and for their inverses.

use crate::kb::{Direction, Id, Interner, Kb, Name, Role, id_type};
use crate::time::Diamond;

id_type! {
    /// An object or data property, or the inverse of one. The two differ in the lowest bit.
    Property
}
id_type! {
    /// A property together with its inverse.
    Pair
}

impl Property {
    pub fn inverse(self) -> Property {
        Property(self.0 ^ 1)
    }
}

/// What a property and its inverse are made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stem {
    Object(Name, Option<Diamond>),
    Data(Name),
    /// The opening part of a chain: its number, and the position that it reaches.
    Prefix(usize, usize),
}

/// Numbers the properties that some axioms use.
#[derive(Default)]
pub struct Properties {
    stems: Interner<Pair, Stem>,
}

impl Properties {
    pub fn object(&mut self, role: Role) -> Property {
        if role.diamond.is_some() {
            self.forward(Stem::Object(role.name, None));
        }
        let forward = self.forward(Stem::Object(role.name, role.diamond));
        match role.direction {
            Direction::Forward => forward,
            Direction::Inverse => forward.inverse(),
        }
    }

    pub fn data(&mut self, name: Name) -> Property {
        self.forward(Stem::Data(name))
    }

    pub(super) fn forward(&mut self, stem: Stem) -> Property {
        Property::new(2 * self.stems.intern(stem).index())
    }

    pub(super) fn find(&self, stem: Stem) -> Option<Property> {
        Some(Property::new(2 * self.stems.find(&stem)?.index()))
    }

    pub(super) fn stem(&self, property: Property) -> Stem {
        *self.stems.get(Pair::new(property.index() / 2))
    }

    pub fn count(&self) -> usize {
        2 * self.stems.len()
    }

    pub fn all(&self) -> impl Iterator<Item = Property> + use<> {
        (0..self.count()).map(Property::new)
    }

    pub fn is_data(&self, property: Property) -> bool {
        matches!(self.stem(property), Stem::Data(_))
    }

    /// The object property that `property` stands for, if it is one.
    pub fn role(&self, property: Property) -> Option<Role> {
        let Stem::Object(name, diamond) = self.stem(property) else {
            return None;
        };
        let direction = if property.index().is_multiple_of(2) {
            Direction::Forward
        } else {
            Direction::Inverse
        };
        Some(Role {
            name,
            diamond,
            direction,
        })
    }

    /// The object or data property of this IRI, if it is in use.
    pub fn built_in(&self, kb: &Kb, iri: &str) -> Option<Property> {
        let name = kb.names.find(iri)?;
        self.find(Stem::Object(name, None))
            .or(self.find(Stem::Data(name)))
    }
}
