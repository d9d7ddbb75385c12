//! A map from short texts, for the readers' millions of look-ups of names and codes.

use rustc_hash::FxHashMap;

/// The most bytes that fit in two words beside their count.
const LONGEST_PACKED: usize = 15;

/// A map from byte strings. A short key lies in the table as two words, so finding it follows no
/// pointer and calls no `memcmp`, and the cache misses of successive look-ups overlap.
pub struct TextMap<T> {
    short: FxHashMap<Packed, T>,
    long: FxHashMap<Box<[u8]>, T>,
}

/// The first eight bytes of a text, and then the others with the length.
#[derive(PartialEq, Eq, Hash)]
struct Packed {
    head: u64,
    tail: u64,
}

impl Packed {
    #[inline(always)]
    fn new(text: &[u8]) -> Option<Packed> {
        let length = text.len();
        if length > LONGEST_PACKED {
            return None;
        }
        let count = (length as u64) << 56;
        let Some((&first, &last)) = text.first_chunk().zip(text.last_chunk()) else {
            let head = text
                .iter()
                .fold(0, |word, &byte| word << 8 | u64::from(byte));
            return Some(Packed { head, tail: count });
        };
        // The two words overlap by at least one byte, which makes room for the length.
        Some(Packed {
            head: u64::from_le_bytes(first),
            tail: u64::from_le_bytes(last) >> 8 | count,
        })
    }
}

impl<T> Default for TextMap<T> {
    fn default() -> TextMap<T> {
        TextMap {
            short: FxHashMap::default(),
            long: FxHashMap::default(),
        }
    }
}

impl<T> TextMap<T> {
    pub fn count(&self) -> usize {
        self.short.len() + self.long.len()
    }

    #[inline(always)]
    pub fn get(&self, text: &[u8]) -> Option<&T> {
        match Packed::new(text) {
            Some(packed) => self.short.get(&packed),
            None => self.long.get(text),
        }
    }

    pub fn insert(&mut self, text: &[u8], value: T) {
        match Packed::new(text) {
            Some(packed) => self.short.insert(packed, value),
            None => self.long.insert(text.into(), value),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
            assert_eq!(map.get(text), None);
            map.insert(text, number);
        }
        assert_eq!(map.count(), texts.len());
        for (number, text) in texts.iter().enumerate() {
            assert_eq!(map.get(text), Some(&number));
        }
    }
}
