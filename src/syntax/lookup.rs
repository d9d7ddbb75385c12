//! From a name as someone wrote it to the entity they meant.

use std::fmt;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::prefixes;
use crate::kb::{Id, Kb, Kind, Name, Names};

/// A name as it stands in a text, without its quotes or brackets and with its escapes read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum WrittenName {
    /// A bare name, local name or label, with or without quotes.
    Word(String),
    Curie {
        prefix: String,
        local: String,
    },
    Iri(String),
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

/// An index of names by label, local name and OBO shorthand.
///
/// It holds no text of its own, so its methods take the knowledge base that it was made for, or a
/// later copy of that.
#[derive(Clone, Debug, Default)]
pub struct Lookup {
    /// Keyed by the word's hash; a hit is checked against the name itself.
    by_word: FxHashMap<u64, SmallVec<[Name; 2]>>,
    /// How many names are indexed. Ids are dense, so the rest are those from here on.
    indexed: usize,
}

impl Lookup {
    pub fn new(kb: &Kb) -> Lookup {
        let mut lookup = Lookup::default();
        lookup.by_word.reserve(kb.names.count());
        lookup.catch_up(kb);
        lookup
    }

    /// Indexes the names added since the last call.
    pub fn catch_up(&mut self, kb: &Kb) {
        for name in (self.indexed..kb.names.count()).map(Name::new) {
            // A bare name is found by its text alone.
            if !kb.names.is_bare(name) {
                self.insert(kb.names.local_name(name), name);
            }
            self.add_label(kb, name);
            self.add_shorthand(kb, name);
            if let Some(usual) = kb.names.usual_label(name) {
                self.insert(usual, name);
            }
        }
        self.indexed = kb.names.count();
    }

    /// Indexes a label that was given to a name after it was indexed.
    pub fn add_label(&mut self, kb: &Kb, name: Name) {
        if let Some(label) = kb.names.label(name) {
            self.insert(label, name);
        }
    }

    /// The same for a shorthand.
    pub fn add_shorthand(&mut self, kb: &Kb, name: Name) {
        if let Some(shorthand) = kb.names.shorthand(name) {
            self.insert(shorthand, name);
        }
    }

    fn insert(&mut self, word: &str, name: Name) {
        self.by_word
            .entry(FxBuildHasher.hash_one(word))
            .or_default()
            .push(name);
    }

    /// Every entity that `word` may mean where `kind` is expected. One of that kind wins over
    /// one that has no kind yet, and a bare name wins over labels and local names.
    pub fn candidates(&self, kb: &Kb, word: &str, kind: Option<Kind>) -> SmallVec<[Name; 2]> {
        let names = &kb.names;
        let has_kind = |name: Name| match kind {
            Some(kind) => names.is(name, kind),
            None => names.kind(name).is_some(),
        };

        let verbatim = match word {
            "Thing" => Some(Name::THING),
            "Nothing" => Some(Name::NOTHING),
            _ => names.find(word),
        };
        if let Some(name) = verbatim
            && has_kind(name)
        {
            return smallvec![name];
        }

        let mut found = self.called(names, word);
        if let Some(name) = verbatim {
            found.push(name);
        }
        if found.iter().any(|&name| has_kind(name)) {
            found.retain(|&mut name| has_kind(name));
        } else {
            found.retain(|&mut name| {
                names.kind(name).is_none() && !names.is(name, Kind::AnnotationProperty)
            });
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The indexed names whose local name, label or shorthand is `word`.
    fn called(&self, names: &Names, word: &str) -> SmallVec<[Name; 2]> {
        let Some(same_hash) = self.by_word.get(&FxBuildHasher.hash_one(word)) else {
            return SmallVec::new();
        };
        let is_called = |&name: &Name| {
            names.local_name(name) == word
                || names.label(name) == Some(word)
                || names.shorthand(name) == Some(word)
                || names.usual_label(name) == Some(word)
        };
        same_hash.iter().copied().filter(is_called).collect()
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

/// The part of `written` that would be a label or a local name, in lower case.
fn search_word(kb: &Kb, written: &WrittenName) -> String {
    match written {
        WrittenName::Word(word) => word.to_lowercase(),
        // The local name of the OBO id `GO:1` is `GO_1`.
        WrittenName::Curie { prefix, local } if prefixes::namespace(kb, prefix).is_none() => {
            format!("{prefix}_{local}").to_lowercase()
        }
        WrittenName::Curie { local, .. } => local.to_lowercase(),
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
