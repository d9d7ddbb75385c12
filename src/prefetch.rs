//! Asking for memory before it is read.
//!
//! A large ontology does not fit in the cache, and one miss costs as much as hundreds of
//! instructions. Misses that are asked for ahead overlap. Nothing here changes any result.

use std::slice;

use hashbrown::HashTable;
use prefetch_index::prefetch_index;

/// The item at `position`, which need not exist.
#[inline(always)]
pub fn at<T>(items: &[T], position: usize) {
    prefetch_index(items, position);
}

/// The first of `items`, and what shares its cache line.
#[inline(always)]
pub fn start<T>(items: &[T]) {
    at(items, 0);
}

/// The first and the last of `bytes`, which is all of a short text.
#[inline(always)]
pub fn ends(bytes: &[u8]) {
    at(bytes, 0);
    at(bytes, bytes.len());
}

/// All of `bytes`.
pub fn all(bytes: &[u8]) {
    const CACHE_LINE: usize = 64;
    for line in bytes.chunks(CACHE_LINE) {
        start(line);
    }
}

/// What looking up `hashes` will read. A table hides its addresses, so it is probed, in a loop
/// so short that the processor runs ahead.
#[inline(never)]
pub fn entries<T>(table: &HashTable<T>, hashes: &[u64]) {
    for &hash in hashes {
        if let Some(entry) = table.iter_hash(hash).next() {
            // It may reach into a second cache line.
            at(slice::from_ref(entry), 0);
            at(slice::from_ref(entry), 1);
        }
    }
}
