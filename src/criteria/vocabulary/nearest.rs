//! The classes whose terms are most like some words that name none.

use rustc_hash::FxHashMap;

use super::lexicon;
use crate::criteria::Background;
use crate::criteria::cues;
use crate::criteria::words::{self, Word};
use crate::kb::Name;

const MOST_OFFERED: usize = 3;
/// So many classes that share the most with the words have their terms compared in full.
const MOST_COMPARED: usize = 60;
/// Of the likeness, which is at most 1.
const THRESHOLD: f64 = 0.45;
/// Stems that start with so many of the same letters are akin, as `thyroid` and `thyroiditis` are.
const SHARED_LETTERS: usize = 6;
const LIKENESS_OF_KIN: f64 = 0.7;

/// One of the words, with the more weight the fewer classes have it.
struct WeighedStem<'a> {
    stem: &'a str,
    weight: f64,
}

impl Background<'_> {
    /// Classes in use that records can hold, the nearest first.
    pub(in crate::criteria) fn nearest(self, words: &[Word]) -> Vec<Name> {
        let class_count = self.kb.names.count() as f64;
        let mut wanted = Vec::new();
        let mut shared: FxHashMap<Name, f64> = FxHashMap::default();
        for word in lexicon::telling(words) {
            if cues::of(word).is_some_and(|cue| cue.starts_postmodifier() || cue.is_structure()) {
                continue;
            }
            let bearers = self.bearers(&word.stem);
            // A word that no class has says nothing of which is meant.
            let weight = match bearers.len() {
                0 => 1.0,
                count => (1.0 + class_count / count as f64).ln(),
            };
            for (name, likeness) in bearers {
                *shared.entry(name).or_default() += weight * likeness;
            }
            let stem = &word.stem;
            wanted.push(WeighedStem { stem, weight });
        }

        // Among equals, a short name is the likeliest to be about nothing else.
        let length = |name: Name| self.kb.names.label(name).map_or(0, str::len);
        let mut candidates: Vec<(Name, f64)> = shared.into_iter().collect();
        candidates.sort_by_cached_key(|&(name, _)| (length(name), name));
        candidates.sort_by(|(_, one), (_, other)| other.total_cmp(one));

        let mut compared: Vec<(Name, f64)> = candidates
            .into_iter()
            .map(|(name, _)| name)
            .filter(|&name| self.sense_of(name).is_some() && !self.is_outdated(name))
            .take(MOST_COMPARED)
            .map(|name| (name, self.likeness(&wanted, name)))
            .filter(|&(_, likeness)| likeness >= THRESHOLD)
            .collect();
        compared.sort_by(|(_, one), (_, other)| other.total_cmp(one));
        compared.truncate(MOST_OFFERED);
        compared.into_iter().map(|(name, _)| name).collect()
    }

    /// The names that have `stem` or one akin to it, each with the greatest likeness.
    fn bearers(self, stem: &str) -> FxHashMap<Name, f64> {
        let mut bearers: FxHashMap<Name, f64> = FxHashMap::default();
        for (known, names) in self.vocabulary.lexicon.stems() {
            let likeness = likeness_of_stems(stem, known);
            if likeness > 0.0 {
                for &name in names {
                    let greatest = bearers.entry(name).or_default();
                    *greatest = greatest.max(likeness);
                }
            }
        }
        bearers
    }

    fn likeness(self, wanted: &[WeighedStem<'_>], name: Name) -> f64 {
        let terms = lexicon::terms(self.kb, name).into_iter();
        terms
            .map(|(text, _)| likeness_of_term(wanted, &text))
            .fold(0.0, f64::max)
    }
}

/// The share of `wanted` that `term` has, and less for each further word of the term.
fn likeness_of_term(wanted: &[WeighedStem<'_>], term: &str) -> f64 {
    let words = words::split(lexicon::without_branch(term));
    let words = lexicon::telling(&words);

    let mut found = 0.0;
    let mut matches = 0.0;
    for own in wanted {
        let each = words
            .iter()
            .map(|word| likeness_of_stems(own.stem, &word.stem));
        let likeness = each.fold(0.0, f64::max);
        found += own.weight * likeness;
        matches += likeness;
    }
    let total: f64 = wanted.iter().map(|own| own.weight).sum();
    let precision = (matches / words.len().max(1) as f64).min(1.0);
    found / total * (1.0 + precision) / 2.0
}

fn likeness_of_stems(one: &str, other: &str) -> f64 {
    if one.as_bytes().first() != other.as_bytes().first() {
        return 0.0;
    }
    if one == other {
        return 1.0;
    }
    let pairs = one.bytes().zip(other.bytes());
    let shared = pairs.take_while(|(own, others)| own == others).count();
    if shared >= SHARED_LETTERS || one.len() >= SHARED_LETTERS && lexicon::is_slip(one, other) {
        LIKENESS_OF_KIN
    } else {
        0.0
    }
}
