//! Names by the words that people know them by.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Name, Names};

/// An index of names by label, local name and OBO shorthand. It holds no text of its own.
#[derive(Clone, Debug, Default)]
pub struct WordIndex {
    /// Keyed by the word's hash; a hit is checked against the name itself.
    by_word: FxHashMap<u64, SmallVec<[Name; 2]>>,
}

impl WordIndex {
    /// Files each of `added` under the words that it has now.
    pub fn add(&mut self, names: &Names, added: impl Iterator<Item = Name>) {
        self.by_word.reserve(added.size_hint().0);
        for name in added {
            // A bare name is found by its text alone.
            if !names.is_bare(name) {
                self.insert(names.local_name(name), name);
            }
            let given = [
                names.label(name),
                names.shorthand(name),
                names.usual_label(name),
            ];
            for word in given.into_iter().flatten() {
                self.insert(word, name);
            }
        }
    }

    pub fn insert(&mut self, word: &str, name: Name) {
        let same_hash = self.by_word.entry(FxBuildHasher.hash_one(word));
        same_hash.or_default().push(name);
    }

    /// Those that are filed under `word` and still have it, perhaps with repeats.
    pub fn called(&self, names: &Names, word: &str) -> impl Iterator<Item = Name> {
        let same_hash = self.by_word.get(&FxBuildHasher.hash_one(word));
        let is_called = move |&name: &Name| {
            names.local_name(name) == word
                || names.label(name) == Some(word)
                || names.shorthand(name) == Some(word)
                || names.usual_label(name) == Some(word)
        };
        let same_hash = same_hash.map_or(&[][..], SmallVec::as_slice);
        same_hash.iter().copied().filter(is_called)
    }
}
