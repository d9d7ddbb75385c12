//! Which entities are no longer to be used, and what takes their place.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Name;

/// What the files say of obsolete entities and of merged ids. It has no bearing on reasoning.
///
/// The names in it need not be entities: an OBO file mentions a merged id only in the `alt_id` of
/// the term that absorbed it, and a replacement may belong to an ontology that is not loaded.
#[derive(Clone, Debug, Default)]
pub struct Obsolescence {
    /// Shared between the clones of a knowledge base.
    records: Arc<FxHashMap<Name, Retirement>>,
}

/// What is said of one name. The parts come in any order, and from any file.
#[derive(Clone, Debug, Default)]
struct Retirement {
    is_obsolete: bool,
    /// The reason for its obsolescence is that it was merged into its replacement.
    is_merged: bool,
    /// The entity that lists it as an alternative id.
    owner: Option<Name>,
    replacements: Vec<Name>,
    to_consider: Vec<Name>,
}

impl Obsolescence {
    /// Whether `name` has `is_obsolete: true` or `owl:deprecated true`.
    pub fn is_obsolete(&self, name: Name) -> bool {
        let record = self.records.get(&name);
        record.is_some_and(|record| record.is_obsolete)
    }

    /// What may be put in the place of `name` without further thought: `replaced_by`.
    pub fn replacements(&self, name: Name) -> &[Name] {
        let record = self.records.get(&name);
        record.map_or(&[], |record| &record.replacements)
    }

    /// What might take the place of `name`, depending on its use: `consider`.
    pub fn to_consider(&self, name: Name) -> &[Name] {
        let record = self.records.get(&name);
        record.map_or(&[], |record| &record.to_consider)
    }

    /// The entity of which `name` is now an alternative id. In OWL, such an id is often an obsolete
    /// class too.
    pub fn merged_into(&self, name: Name) -> Option<Name> {
        let record = self.records.get(&name)?;
        match (record.owner, &record.replacements[..]) {
            (Some(owner), _) => Some(owner),
            (None, &[replacement]) if record.is_merged => Some(replacement),
            _ => None,
        }
    }

    pub fn set_obsolete(&mut self, name: Name) {
        self.record(name).is_obsolete = true;
    }

    /// Notes that `name` was merged into whatever replaces it.
    pub fn set_merged(&mut self, name: Name) {
        self.record(name).is_merged = true;
    }

    /// The first entity that claims an id keeps it.
    pub fn add_alternative_id(&mut self, entity: Name, id: Name) {
        if id != entity {
            self.record(id).owner.get_or_insert(entity);
        }
    }

    pub fn add_replacement(&mut self, name: Name, replacement: Name) {
        add_new(&mut self.record(name).replacements, replacement);
    }

    pub fn add_to_consider(&mut self, name: Name, candidate: Name) {
        add_new(&mut self.record(name).to_consider, candidate);
    }

    fn record(&mut self, name: Name) -> &mut Retirement {
        Arc::make_mut(&mut self.records).entry(name).or_default()
    }
}

fn add_new(names: &mut Vec<Name>, name: Name) {
    /// Bounds the search for a repeat, which would be quadratic on a hostile file.
    const COMPARED: usize = 256;

    if !names.iter().take(COMPARED).any(|&known| known == name) {
        names.push(name);
    }
}
