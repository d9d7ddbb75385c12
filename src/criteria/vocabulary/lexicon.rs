//! Finds classes and values by their labels and synonyms, whatever the number or order of the
//! words.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::criteria::words::{self, Word};
use crate::kb::{Kb, Kind, Name};

/// The *terms* of a knowledge base: every label and synonym of a class or a data property.
///
/// `Disorder of lung`, `lung diseases` and `pulmonary disease` have the same stems, and so find
/// each other. Terms are kept as hashes, since an ontology can have a million.
#[derive(Debug, Default)]
pub struct Lexicon {
    /// By [`TermHashes::sorted_stems`].
    terms: FxHashMap<u64, SmallVec<[LexiconTerm; 1]>>,
    /// The names that have a term with each stem.
    names_by_stem: FxHashMap<String, Vec<Name>>,
}

/// A name that some words may mean.
#[derive(Clone, Copy, Debug)]
pub struct Namesake {
    pub name: Name,
    pub distance: Distance,
    pub is_abbreviation: bool,
}

/// How far words are from a term. The fields are in the order of their weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    pub is_remainder: bool,
    pub is_respelled: bool,
    pub kind: TermKind,
    is_reordered: bool,
}

#[derive(Clone, Copy, Debug)]
struct LexiconTerm {
    name: Name,
    kind: TermKind,
    /// `A, NOS` is the A that is none of its kinds, so plain `A` goes to another class if it can.
    is_remainder: bool,
    is_abbreviation: bool,
    /// As in [`TermHashes`].
    stems: u64,
    spelling: u64,
}

/// Whether a term is the name that is shown, or another. The better one comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TermKind {
    Label,
    Synonym,
}

/// How closely words must follow a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WordOrder {
    Any,
    /// As for `A without B`, which is not `B without A`.
    Same,
}

/// What words are compared by, from the loosest to the strictest.
struct TermHashes {
    sorted_stems: u64,
    stems: u64,
    spelling: u64,
}

impl TermHashes {
    fn of(words: &[&Word]) -> TermHashes {
        let texts: Vec<&str> = words.iter().map(|word| &*word.text).collect();
        let mut stems: Vec<&str> = words.iter().map(|word| &*word.stem).collect();
        let in_order = hash(&stems);
        stems.sort_unstable();
        TermHashes {
            sorted_stems: hash(stems),
            stems: in_order,
            spelling: hash(texts),
        }
    }
}

const UNTELLING_WORDS: [&str; 10] = [
    "of", "the", "in", ",", "(", ")", "nos", "gland", "system", "tract",
];

/// A shorter word is too easily another word.
const SHORTEST_SLIP: usize = 7;
const LONGEST_ABBREVIATION: usize = 4;
/// These have a vowel, and are no words all the same.
const PLAIN_ABBREVIATIONS: &str = "\
    hiv aids gerd adhd copd pcos gist dcis ipf itp amd sars mers gad aaa asd dic ebv ich sah \
    bmi egfr alt ast inr anc psa tsh ecog nyha mmse lvef";

impl Lexicon {
    pub fn new(kb: &Kb) -> Lexicon {
        let names = &kb.names;
        let mut lexicon = Lexicon::default();
        for name in names
            .of_kind(Kind::Class)
            .chain(names.of_kind(Kind::DataProperty))
        {
            if name.is_built_in() {
                continue;
            }
            let label = names.label(name);
            let old_label = label.and_then(|label| label.strip_prefix("obsolete "));
            if !kb.obsolescence.is_obsolete(name) && old_label.is_none() {
                for (text, kind) in terms(kb, name) {
                    lexicon.add(name, &text, kind);
                }
            } else if let [successor] = kb.obsolescence.replacements(name)
                && let Some(label) = old_label.or(label)
            {
                lexicon.add(*successor, label, TermKind::Synonym);
            }
        }
        lexicon
    }

    fn add(&mut self, name: Name, text: &str, kind: TermKind) {
        let text = without_branch(text);
        let words = words::split(text);
        let telling = telling(&words);
        let hashes = TermHashes::of(&telling);

        let term = LexiconTerm {
            name,
            kind,
            is_remainder: words.last().is_some_and(|last| last.text == "nos"),
            is_abbreviation: text.len() <= LONGEST_ABBREVIATION
                && !text.contains(char::is_lowercase),
            stems: hashes.stems,
            spelling: hashes.spelling,
        };
        self.terms
            .entry(hashes.sorted_stems)
            .or_default()
            .push(term);
        for word in telling {
            match self.names_by_stem.get_mut(&word.stem) {
                Some(names) if names.last() == Some(&name) => {}
                Some(names) => names.push(name),
                None => {
                    self.names_by_stem.insert(word.stem.clone(), vec![name]);
                }
            }
        }
    }

    /// What `words` may name, the closest first.
    pub fn find<'w>(
        &self,
        words: impl IntoIterator<Item = &'w Word>,
        order: WordOrder,
    ) -> Vec<Namesake> {
        let words = telling(words);
        let hashes = TermHashes::of(&words);
        let (Some(first), Some(terms)) = (words.first(), self.terms.get(&hashes.sorted_stems))
        else {
            return Vec::new();
        };

        let may_abbreviate = words.len() > 1 || first.is_in_capitals || is_no_word(&first.text);
        let fits = |term: &&LexiconTerm| {
            let is_in_order = term.stems == hashes.stems;
            if term.is_abbreviation {
                is_in_order && may_abbreviate
            } else {
                is_in_order || order == WordOrder::Any
            }
        };

        let namesake = |term: &LexiconTerm| Namesake {
            name: term.name,
            distance: Distance {
                is_remainder: term.is_remainder,
                is_respelled: term.spelling != hashes.spelling,
                kind: term.kind,
                is_reordered: term.stems != hashes.stems,
            },
            is_abbreviation: term.is_abbreviation,
        };
        let mut namesakes: Vec<Namesake> = terms.iter().filter(fits).map(namesake).collect();
        namesakes.sort_by_key(|namesake| (namesake.distance, namesake.name));
        let mut seen = FxHashSet::default();
        namesakes.retain(|namesake| seen.insert(namesake.name));
        namesakes
    }

    /// Each stem of some term, with the names that have such a term.
    pub fn stems(&self) -> impl Iterator<Item = (&str, &[Name])> {
        let entries = self.names_by_stem.iter();
        entries.map(|(stem, names)| (stem.as_str(), names.as_slice()))
    }

    /// The known stem that `stem` is a slip for, if it is unknown and there is just one.
    pub fn mended(&self, stem: &str) -> Option<&str> {
        if stem.len() < SHORTEST_SLIP || self.names_by_stem.contains_key(stem) {
            return None;
        }
        let mut near = self
            .names_by_stem
            .keys()
            .filter(|known| is_slip(stem, known));
        match (near.next(), near.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        }
    }
}

/// The texts by which `name` is known.
pub fn terms(kb: &Kb, name: Name) -> Vec<(Cow<'_, str>, TermKind)> {
    let names = &kb.names;
    let mut terms = Vec::new();
    let label = names.label(name);
    if let Some(label) = label {
        terms.push((label.into(), TermKind::Label));
    }
    if label.is_none() || names.is_bare(name) {
        let local = names.local_name(name);
        terms.push((local.into(), TermKind::Label));
        terms.push((words::spaced(without_has(local)).into(), TermKind::Label));
    }
    for synonym in names.synonyms(name) {
        terms.push((synonym.into(), TermKind::Synonym));
    }
    terms
}

/// In lower case, `out` and `can` are words and `cm` is a unit, whatever else they abbreviate.
fn is_no_word(text: &str) -> bool {
    text.len() > 2 && !text.contains(['a', 'e', 'i', 'o', 'u', 'y'])
        || PLAIN_ABBREVIATIONS.split(' ').any(|own| own == text)
}

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

/// Without the words that a change of order makes or unmakes, nor those that trials leave out.
pub fn telling<'w>(words: impl IntoIterator<Item = &'w Word>) -> Vec<&'w Word> {
    words
        .into_iter()
        .filter(|word| !UNTELLING_WORDS.contains(&&*word.text))
        .collect()
}

/// `hasWeight` as `Weight`.
fn without_has(name: &str) -> &str {
    match name.strip_prefix("has") {
        Some(rest) if rest.starts_with(char::is_uppercase) => rest,
        _ => name,
    }
}

/// SNOMED CT ends a name with its branch, as in `Asthma (disorder)`.
pub fn without_branch(text: &str) -> &str {
    match text.rsplit_once(" (") {
        Some((name, branch)) if branch.ends_with(')') => name,
        _ => text,
    }
}

/// A letter too few or too many, two swapped, or a wrong vowel. A wrong consonant makes another
/// word, as in infection and injection.
pub fn is_slip(typed: &str, known: &str) -> bool {
    known.len().abs_diff(typed.len()) <= 1
        && known.chars().next() == typed.chars().next()
        && strsim::osa_distance(known, typed) == 1
        && (known.len() != typed.len() || sorted_consonants(known) == sorted_consonants(typed))
}

fn sorted_consonants(word: &str) -> Vec<char> {
    let mut consonants: Vec<char> = word.chars().filter(|&c| !"aeiouy".contains(c)).collect();
    consonants.sort_unstable();
    consonants
}
