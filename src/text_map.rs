//! A map from short texts, for the readers' millions of look-ups of names and codes.

use std::hash::Hasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};

use crate::prefetch;

/// The most bytes that fit in two words beside their count.
const LONGEST_PACKED: usize = 15;
/// The entries of so many keys are still in the nearest cache when they are looked up.
pub const FETCHED_TOGETHER: usize = 128;
/// A table of fewer entries stays in the cache.
const MANY: usize = 1 << 14;

/// A map from byte strings. A short key lies in the table as two words, so finding it follows no
/// pointer and calls no `memcmp`.
pub struct TextMap<T> {
    short: HashTable<(Packed, T)>,
    long: FxHashMap<Box<[u8]>, T>,
}

/// The bytes of a text, then zeros, and last its length.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Packed([u64; 2]);

impl Packed {
    /// That of `text[span]`. Reading on past its end spares a loop of unforeseeable length.
    #[inline(always)]
    fn new(text: &[u8], span: Range<usize>) -> Option<Packed> {
        let length = span.len();
        if length > LONGEST_PACKED {
            return None;
        }
        let bytes = match text[span.start..].first_chunk() {
            Some(&window) => u128::from_le_bytes(window) & ((1 << (8 * length)) - 1),
            None => {
                let last_first = text[span].iter().rev();
                last_first.fold(0, |bytes, &byte| bytes << 8 | u128::from(byte))
            }
        };
        let count = (length as u64) << 56;
        Some(Packed([bytes as u64, (bytes >> 64) as u64 | count]))
    }

    /// As bytes and not as two words. The hash of a word hardly depends on its highest byte,
    /// and that is where serial numbers differ.
    #[inline(always)]
    fn hashed(self) -> u64 {
        let mut hasher = FxHasher::default();
        hasher.write(self.0.map(u64::to_le_bytes).as_flattened());
        hasher.finish()
    }
}

impl<T> Default for TextMap<T> {
    fn default() -> TextMap<T> {
        TextMap {
            short: HashTable::new(),
            long: FxHashMap::default(),
        }
    }
}

impl<T> TextMap<T> {
    pub fn count(&self) -> usize {
        self.short.len() + self.long.len()
    }

    /// The value of the key `text[span]`.
    #[inline(always)]
    pub fn get(&self, text: &[u8], span: Range<usize>) -> Option<&T> {
        match Packed::new(text, span.clone()) {
            Some(packed) => {
                let entry = self.short.find(packed.hashed(), |(own, _)| *own == packed);
                entry.map(|(_, value)| value)
            }
            None => self.long.get(&text[span]),
        }
    }

    /// Fetches into the cache what [`TextMap::get`] will read for these keys.
    pub fn prefetch(&self, text: &[u8], spans: impl Iterator<Item = Range<usize>>) {
        if self.short.len() >= MANY {
            let hash = |span| Packed::new(text, span).map_or(0, Packed::hashed);
            prefetch::entries(&self.short, &spans.map(hash).collect::<Vec<_>>());
        }
    }

    pub fn insert(&mut self, key: &[u8], value: T) {
        let Some(packed) = Packed::new(key, 0..key.len()) else {
            self.long.insert(key.into(), value);
            return;
        };
        let entry = self.short.entry(
            packed.hashed(),
            |(own, _)| *own == packed,
            |(own, _)| own.hashed(),
        );
        entry.insert((packed, value));
    }
}

impl TextMap<u32> {
    /// Numbers the keys from 0, in the order in which they are first asked about.
    #[inline(always)]
    pub fn number(&mut self, text: &[u8], span: Range<usize>) -> u32 {
        if let Some(&known) = self.get(text, span.clone()) {
            return known;
        }
        let next = self.count() as u32;
        self.insert(&text[span], next);
        next
    }
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;

    use super::*;

    #[test]
    fn serial_numbers_are_spread_over_the_table() {
        for prefix in ["", ":", "GO:", "SNOMED:"] {
            let home = |code: u32| {
                let text = format!("{prefix}{code}");
                let packed = Packed::new(text.as_bytes(), 0..text.len()).unwrap();
                packed.hashed() as u16
            };
            let homes: FxHashSet<u16> = (60_000_000..60_010_000).map(home).collect();
            assert!(homes.len() > 8000, "{prefix}: {}", homes.len());
        }
    }

    #[test]
    fn texts_that_differ_in_one_byte_or_in_length_are_kept_apart() {
        let mut texts = Vec::new();
        for length in 0..20 {
            texts.push(vec![0; length]);
            for position in 0..length {
                let mut text = vec![0; length];
                text[position] = 0xff;
                texts.push(text);
            }
        }

        let mut map = TextMap::default();
        for (number, text) in texts.iter().enumerate() {
            assert_eq!(map.get(text, 0..text.len()), None);
            map.insert(text, number);
        }
        assert_eq!(map.count(), texts.len());
        for (number, text) in texts.iter().enumerate() {
            assert_eq!(map.get(text, 0..text.len()), Some(&number));
            let amid_others = [&[1][..], text, &[2; 20]].concat();
            assert_eq!(map.get(&amid_others, 1..1 + text.len()), Some(&number));
        }
    }
}
