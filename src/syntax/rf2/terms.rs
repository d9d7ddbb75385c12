//! Gives concepts their labels, synonyms and definitions.
//!
//! A language reference set marks the descriptions that a dialect prefers. The label is from the
//! first [`Dialect`] that prefers any: its fully specified name, or else its synonym.

use std::collections::hash_map::Entry;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::row::ReleaseRow;
use crate::kb::vocabulary::SNOMED;
use crate::kb::{Name, Names};
use crate::syntax::Reading;

// Values of `typeId` in a description. Any other is taken for a synonym.
const FULLY_SPECIFIED_NAME: &str = "900000000000003001";
const TEXT_DEFINITION: &str = "900000000000550004";

/// A value of `acceptabilityId`.
const PREFERRED: &str = "900000000000548007";

// The language reference sets of the International Edition.
const US_ENGLISH: &str = "900000000000509007";
const GB_ENGLISH: &str = "900000000000508004";

/// A language reference set. One that a user has added to the International Edition goes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Dialect {
    /// Numbered in the order met.
    Local(usize),
    UsEnglish,
    GbEnglish,
    /// For a fully specified name that no reference set prefers.
    Unlisted,
}

/// How well a description would do as a label. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    dialect: Dialect,
    is_synonym: bool,
    is_foreign: bool,
}

/// A possible label in a language that the user asks for. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Translation {
    /// Its place among those languages.
    language: usize,
    rank: Rank,
    term: Box<str>,
}

/// What the language reference sets prefer, and the best label so far of each concept.
#[derive(Default)]
pub struct Terms {
    local_dialects: IndexSet<String>,
    /// By the id of a description.
    preferred: FxHashMap<u64, Dialect>,
    labels: FxHashMap<Name, (Rank, Box<str>)>,
    /// The same among the languages that the user asks for, if any.
    translations: FxHashMap<Name, Translation>,
    /// Where each IRI is put together, to spare an allocation.
    iri: String,
}

impl Terms {
    /// Takes in a row of a language reference set. All come before the first description.
    pub fn add_preference(&mut self, row: &ReleaseRow<'_>) {
        let [_, _, _, _, refset, description, PREFERRED] = *row.fields else {
            return;
        };
        let Ok(description) = description.parse() else {
            return;
        };
        let dialect = match refset {
            US_ENGLISH => Dialect::UsEnglish,
            GB_ENGLISH => Dialect::GbEnglish,
            _ => Dialect::Local(self.local_dialects.insert_full(refset.into()).0),
        };
        let best = self.preferred.entry(description).or_insert(dialect);
        *best = dialect.min(*best);
    }

    pub fn add_description(&mut self, reading: &mut Reading<'_>, row: &ReleaseRow<'_>) {
        let [id, _, _, _, concept_id, language, type_id, term, _] = *row.fields else {
            return;
        };
        let names = &mut reading.kb.names;
        self.iri.clear();
        self.iri.extend([SNOMED, concept_id]);
        // A retired concept keeps its descriptions, but has no axioms.
        let Some(concept) = names.find(&self.iri) else {
            return;
        };

        let is_synonym = type_id != FULLY_SPECIFIED_NAME;
        let preferring = id.parse().ok().and_then(|id| self.preferred.get(&id));
        match preferring {
            _ if type_id == TEXT_DEFINITION => return names.add_definition(concept, term),
            None if is_synonym => return names.add_synonym(concept, term),
            _ => {}
        }

        let rank = Rank {
            dialect: preferring.copied().unwrap_or(Dialect::Unlisted),
            is_synonym,
            is_foreign: language != "en",
        };
        if self.preferred.is_empty() {
            names.add_label(concept, term, Some(language));
        } else {
            self.propose_label(names, concept, rank, term);
        }

        if let Some(labelling) = &reading.labelling
            && !labelling.preferences().languages.is_empty()
            && let Some(language) = labelling.preferences().rank(Some(language))
        {
            let term = term.into();
            let translation = Translation {
                language,
                rank,
                term,
            };
            if self
                .translations
                .get(&concept)
                .is_none_or(|best| translation < *best)
            {
                self.translations.insert(concept, translation);
            }
        }
    }

    /// The term that loses becomes a synonym.
    fn propose_label(&mut self, names: &mut Names, concept: Name, rank: Rank, term: &str) {
        match self.labels.entry(concept) {
            Entry::Vacant(entry) => {
                entry.insert((rank, term.into()));
            }
            Entry::Occupied(mut entry) if rank < entry.get().0 => {
                let (_, displaced) = entry.insert((rank, term.into()));
                names.add_synonym(concept, &displaced);
            }
            Entry::Occupied(_) => names.add_synonym(concept, term),
        }
    }

    /// After the last description.
    pub fn settle_labels(&mut self, reading: &mut Reading<'_>) {
        for (concept, (_, term)) in self.labels.drain() {
            reading.kb.names.add_label(concept, &term, None);
        }
        if let Some(labelling) = &mut reading.labelling {
            for (concept, best) in self.translations.drain() {
                labelling.add_translation(concept, best.language, &best.term);
            }
        }
    }
}
