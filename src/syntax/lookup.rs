//! From a name as someone wrote it to the entity they meant.

use std::fmt;

use compact_str::CompactString;
use smallvec::{SmallVec, smallvec};

use super::prefixes;
use crate::kb::{Id, Kb, Kind, Name, WordIndex, vocabulary};

/// A name as it stands in a text, without its quotes or brackets and with its escapes read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum WrittenName {
    /// A bare name, local name or label, with or without quotes.
    Word(CompactString),
    Curie {
        prefix: CompactString,
        local: CompactString,
    },
    Iri(CompactString),
}

impl fmt::Display for WrittenName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            WrittenName::Word(word) => write!(f, "{word}"),
            WrittenName::Curie { prefix, local } => write!(f, "{prefix}:{local}"),
            WrittenName::Iri(iri) => write!(f, "<{iri}>"),
        }
    }
}

/// Finds names by label, local name and OBO shorthand.
///
/// It holds no text of its own, so its methods take the knowledge base that it was made for, or a
/// later copy of that.
#[derive(Clone, Debug, Default)]
pub struct Lookup {
    /// What the index of the frozen names lacks.
    words: WordIndex,
    /// How many names are indexed. Ids are dense, so the rest are those from here on.
    indexed: usize,
}

impl Lookup {
    pub fn new(kb: &Kb) -> Lookup {
        let mut lookup = Lookup::behind(kb);
        lookup.catch_up(kb);
        lookup
    }

    /// One that has yet to [catch up](Lookup::catch_up) with the names that are not frozen.
    pub fn behind(kb: &Kb) -> Lookup {
        let mut words = WordIndex::default();
        words.add(&kb.names, kb.names.amended());
        Lookup {
            words,
            indexed: kb.names.frozen_count(),
        }
    }

    /// Indexes the names added since the last call.
    pub fn catch_up(&mut self, kb: &Kb) {
        let added = self.indexed..kb.names.count();
        self.words.add(&kb.names, added.map(Name::new));
        self.indexed = kb.names.count();
    }

    /// Takes in that `name` has got a label or a shorthand.
    pub fn add_word(&mut self, word: &str, name: Name) {
        if name.index() < self.indexed {
            self.words.insert(word, name);
        }
    }

    /// Every entity that `word` may mean where `kind` is expected. One of that kind wins over
    /// one that has no kind yet, and a bare name wins over labels and local names.
    pub fn candidates(&self, kb: &Kb, word: &str, kind: Option<Kind>) -> SmallVec<[Name; 2]> {
        let names = &kb.names;
        let has_kind = |name: Name| match kind {
            Some(kind) => names.is(name, kind),
            None => names.kind(name).is_some(),
        };

        let verbatim = spelt_out(kb, word);
        if let Some(name) = verbatim
            && has_kind(name)
        {
            return smallvec![name];
        }

        let frozen = names.frozen_words().called(names, word);
        let mut found: SmallVec<_> = frozen.chain(self.words.called(names, word)).collect();
        if let Some(name) = verbatim {
            found.push(name);
        }
        if found.iter().any(|&name| has_kind(name)) {
            found.retain(|&mut name| has_kind(name));
        } else {
            found.retain(|&mut name| could_become(kb, name, kind));
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The few loaded entities whose label, local name or synonym is most like `written`.
    pub fn nearest(kb: &Kb, written: &WrittenName) -> Vec<Name> {
        const SHOWN: usize = 4;

        let names = &kb.names;
        let wanted = search_word(kb, written);
        let mut ranked: Vec<(usize, Name)> = Vec::new();
        for name in names.all().filter(|&name| names.kind(name).is_some()) {
            let words = std::iter::once(names.local_name(name))
                .chain(names.label(name))
                .chain(names.synonyms(name));
            if let Some(least) = words.filter_map(|word| distance(word, &wanted)).min() {
                ranked.push((least, name));
            }
        }
        ranked.sort_unstable();

        // What is far worse than the best would only distract from it.
        let best = ranked.first().map_or(0, |&(distance, _)| distance);
        ranked
            .into_iter()
            .take_while(|&(distance, _)| distance <= 2 * best + 1)
            .take(SHOWN)
            .map(|(_, name)| name)
            .collect()
    }
}

/// The name whose whole text is `word`. If that has the kind that is expected, no other is a candidate.
pub fn spelt_out(kb: &Kb, word: &str) -> Option<Name> {
    match word {
        "Thing" => Some(Name::THING),
        "Nothing" => Some(Name::NOTHING),
        _ => kb.names.find(word),
    }
}

/// Whether `name` has no kind yet, and may get this one. A patient who is called `label` is not
/// `rdfs:label`, nor is a class the ontology that it is named like.
fn could_become(kb: &Kb, name: Name, kind: Option<Kind>) -> bool {
    let iri = kb.names.iri(name);
    let is_taken = matches!(kind, Some(Kind::Class | Kind::Individual))
        && (vocabulary::is_reserved(iri) || kb.ontology_iri.as_deref() == Some(iri));
    kb.names.kind(name).is_none() && !kb.names.is(name, Kind::AnnotationProperty) && !is_taken
}

/// The part of `written` that would be a label or a local name, in lower case.
fn search_word(kb: &Kb, written: &WrittenName) -> String {
    match written {
        WrittenName::Word(word) => word.as_str().to_lowercase(),
        // The local name of the OBO id `GO:1` is `GO_1`.
        WrittenName::Curie { prefix, local } if prefixes::namespace(kb, prefix).is_none() => {
            format!("{prefix}_{local}").to_lowercase()
        }
        WrittenName::Curie { local, .. } => local.as_str().to_lowercase(),
        WrittenName::Iri(iri) => iri.rsplit(['#', '/']).next().unwrap_or(iri).to_lowercase(),
    }
}

/// How unlike `wanted` a word is, or None if they are not alike at all. Words a few edits away
/// come first, and then those that contain `wanted`, the shorter the better.
fn distance(word: &str, wanted: &str) -> Option<usize> {
    let word = word.to_lowercase();
    let max_edits = wanted.len() / 3 + 1;
    if word.len().abs_diff(wanted.len()) <= max_edits {
        let edits = strsim::osa_distance(&word, wanted);
        if edits <= max_edits {
            return Some(edits);
        }
    }

    let contains_it = wanted.len() > 2 && word.contains(wanted);
    contains_it.then_some(max_edits + word.len())
}
