//! Reads each property axiom as inclusions, chains and disjoint pairs.

use smallvec::SmallVec;

use super::properties::Stem;
use super::{Chain, DisjointPair, Properties, Property, Super};
use crate::kb::{Axiom, AxiomId, Characteristic, Kb, Role, vocabulary};

/// The property axioms as they are gathered.
#[derive(Default)]
pub(super) struct RoleAxioms {
    pub inclusions: Vec<(Property, Super)>,
    pub chains: Vec<Chain>,
    pub disjoint: Vec<DisjointPair>,
}

impl RoleAxioms {
    fn include(&mut self, parts: &[Property], result: Property, axiom: Option<AxiomId>) {
        let inverted = parts.iter().rev().map(|part| part.inverse()).collect();
        for (parts, result) in [
            (SmallVec::from_slice(parts), result),
            (inverted, result.inverse()),
        ] {
            match parts[..] {
                [sub] => self.inclusions.push((
                    sub,
                    Super {
                        property: result,
                        axiom,
                    },
                )),
                _ => self.chains.push(Chain {
                    parts,
                    result,
                    axiom,
                }),
            }
        }
    }

    fn separate(&mut self, properties: &[Property], axiom: AxiomId) {
        for (position, &first) in properties.iter().enumerate() {
            for &second in &properties[position + 1..] {
                self.disjoint.push(DisjointPair {
                    first,
                    second,
                    axiom,
                });
                self.disjoint.push(DisjointPair {
                    first: first.inverse(),
                    second: second.inverse(),
                    axiom,
                });
            }
        }
    }

    pub fn add(&mut self, kb: &Kb, id: AxiomId, properties: &mut Properties) {
        let axiom = &kb[id];
        let mut own: Vec<Property> = axiom
            .roles()
            .iter()
            .map(|&role| properties.object(kb[role]))
            .collect();
        own.extend(
            axiom
                .data_properties()
                .iter()
                .map(|&name| properties.data(name)),
        );
        match axiom {
            Axiom::SubProperty(..) | Axiom::SubDataProperty(..)
                if let [parts @ .., result] = &own[..] =>
            {
                self.include(parts, *result, Some(id));
            }
            Axiom::EquivalentProperties(_) | Axiom::EquivalentDataProperties(_) => {
                for (&sub, &sup) in own.iter().zip(own.iter().cycle().skip(1)) {
                    self.include(&[sub], sup, Some(id));
                }
            }
            Axiom::InverseProperties(_) if let [first, last] = own[..] => {
                self.include(&[first], last.inverse(), Some(id));
                self.include(&[last], first.inverse(), Some(id));
            }
            Axiom::Transitive(_) => self.include(&[own[0], own[0]], own[0], Some(id)),
            Axiom::ClosedProperty(role) => {
                let plain = properties.object(Role {
                    diamond: None,
                    ..kb[*role]
                });
                self.include(&own, plain, Some(id));
            }
            Axiom::Characteristic(Characteristic::Symmetric, _) => {
                self.include(&own, own[0].inverse(), Some(id));
            }
            Axiom::Characteristic(Characteristic::Asymmetric, _) => {
                self.separate(&[own[0], own[0].inverse()], id);
            }
            Axiom::DisjointProperties(_) | Axiom::DisjointDataProperties(_) => {
                self.separate(&own, id);
            }
            _ => {}
        }
    }

    /// What holds whatever the axioms are.
    pub fn add_built_in(&mut self, kb: &Kb, properties: &Properties) {
        if let Some(top) = properties.built_in(kb, vocabulary::TOP_PROPERTY) {
            self.include(&[top], top.inverse(), None);
            self.include(&[top, top], top, None);
        }
        let top_data = properties.built_in(kb, vocabulary::TOP_DATA_PROPERTY);
        for property in properties.all().step_by(2) {
            match (properties.stem(property), top_data) {
                (Stem::Object(name, Some(_)), _)
                    if let Some(plain) = properties.find(Stem::Object(name, None)) =>
                {
                    self.include(&[plain], property, None);
                }
                (Stem::Data(_), Some(top)) => self.include(&[property], top, None),
                _ => {}
            }
        }
    }
}
