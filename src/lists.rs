//! One list per id, all in a single allocation.

use std::marker::PhantomData;
use std::ops::{Index, Range};

use crate::kb::Id;
use crate::prefetch;

/// A map from dense ids to lists, in the layout known as compressed sparse rows.
/// An id past the last list has an empty one.
///
/// The lists `[a, b]`, `[]` and `[c]` have the items `[a, b, c]` and the starts `[0, 2, 2, 3]`.
#[derive(Clone, Debug)]
pub struct Lists<K, T> {
    /// Where each list starts in `items`, and then where the last one ends.
    starts: Vec<u32>,
    items: Vec<T>,
    key: PhantomData<K>,
}

impl<K, T> Default for Lists<K, T> {
    fn default() -> Self {
        Lists {
            starts: vec![0],
            items: Vec::new(),
            key: PhantomData,
        }
    }
}

impl<K: Id, T: Copy> Lists<K, T> {
    /// Groups `pairs` by their keys, all below `keys`, keeping their order.
    pub fn from_pairs(keys: usize, pairs: &[(K, T)]) -> Self {
        let Some(&(_, filler)) = pairs.first() else {
            return Lists::default();
        };

        // A counting sort. First each entry is made the end of its list.
        let mut starts = vec![0u32; keys + 1];
        for (key, _) in pairs {
            starts[key.index()] += 1;
        }
        for key in 1..=keys {
            starts[key] += starts[key - 1];
        }

        // Filling each list from the back then moves the entry to its start.
        let mut items = vec![filler; pairs.len()];
        for &(key, item) in pairs.iter().rev() {
            starts[key.index()] -= 1;
            items[starts[key.index()] as usize] = item;
        }
        Lists {
            starts,
            items,
            key: PhantomData,
        }
    }

    pub fn reserve(&mut self, lists: usize, items: usize) {
        self.starts.reserve(lists);
        self.items.reserve(items);
    }

    /// Adds a list under the next id.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> K {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
        K::new(self.starts.len() - 2)
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn keys(&self) -> impl Iterator<Item = K> + use<K, T> {
        (0..self.count()).map(K::new)
    }

    /// The items of all lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.items[..])
    }

    pub fn list_mut(&mut self, key: K) -> &mut [T] {
        let range = self.range(key);
        &mut self.items[range]
    }
}

impl<K: Id, T> Lists<K, T> {
    /// Fetches into the cache where the list of `key` lies, but not its items.
    #[inline]
    pub fn prefetch_bounds(&self, key: K) {
        prefetch::at(&self.starts, key.index());
    }

    #[inline]
    fn range(&self, key: K) -> Range<usize> {
        match self.starts.get(key.index()..key.index() + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }
}

impl<K: Id, T> Index<K> for Lists<K, T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: K) -> &[T] {
        &self.items[self.range(key)]
    }
}

impl<K: Id, T: Copy, L: IntoIterator<Item = T>> FromIterator<L> for Lists<K, T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Lists::default();
        for list in lists {
            all.push(list);
        }
        all
    }
}
