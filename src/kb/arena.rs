//! Append-only storage addressed by typed ids, whose frozen part is shared between clones.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::prefetch;

/// A typed 32-bit index. Ids of one type are dense from 0, so they can index a vector.
pub trait Id: Copy + Eq + Ord + Hash {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares a type that implements [`Id`].
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::kb::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                $name(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id_type;

/// A vector in two parts: a frozen one that clones share, then their own additions.
#[derive(Clone, Debug)]
pub struct Layered<T> {
    shared: Arc<Vec<T>>,
    own: Vec<T>,
}

impl<T> Default for Layered<T> {
    fn default() -> Self {
        Layered {
            shared: Arc::default(),
            own: Vec::new(),
        }
    }
}

impl<T> Layered<T> {
    pub fn len(&self) -> usize {
        self.shared.len() + self.own.len()
    }

    /// How many items are shared. They are the first.
    pub fn frozen_len(&self) -> usize {
        self.shared.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &T {
        self.shared
            .get(index)
            .unwrap_or_else(|| &self.own[index - self.shared.len()])
    }

    #[inline]
    pub fn prefetch(&self, index: usize) {
        match index.checked_sub(self.shared.len()) {
            Some(own) => prefetch::at(&self.own, own),
            None => prefetch::at(&self.shared, index),
        }
    }

    /// None if the item is frozen.
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        self.own.get_mut(index.checked_sub(self.shared.len())?)
    }

    pub fn push(&mut self, item: T) {
        self.own.push(item);
    }

    pub fn reserve(&mut self, more: usize) {
        self.own.reserve(more);
    }

    /// Shares the items so far, and says whether it did. Once anything is shared this does nothing,
    /// so that it never copies.
    pub fn freeze(&mut self) -> bool {
        let first = self.shared.is_empty();
        if first {
            self.shared = Arc::new(std::mem::take(&mut self.own));
        }
        first
    }

    /// How many items, from the first on, are the very same in `other`.
    pub fn shared_with(&self, other: &Self) -> usize {
        if Arc::ptr_eq(&self.shared, &other.shared) {
            self.shared.len()
        } else {
            0
        }
    }

    /// Makes all items this copy's own, so that [`Layered::freeze`] shares those added from now on.
    pub fn thaw(&mut self)
    where
        T: Clone,
    {
        let mut items = Arc::unwrap_or_clone(std::mem::take(&mut self.shared));
        items.append(&mut self.own);
        self.own = items;
    }
}

/// Gives equal values one id, counting from 0 in the order they are first seen.
///
/// The hash tables are layered like the items: `shared` finds the frozen ones and `own` the rest.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    items: Layered<T>,
    shared: Arc<HashTable<Slot>>,
    own: HashTable<Slot>,
    id: PhantomData<I>,
}

/// An item's entry in a hash table. Keeping the hash lets the table grow without visiting items.
#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    index: u32,
}

fn hash_of(value: &(impl Hash + ?Sized)) -> u32 {
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ (hash >> 32)) as u32
}

/// Repeats the hash in both halves, since the table reads both the lowest and the highest bits.
fn widen(hash: u32) -> u64 {
    (u64::from(hash) << 32) | u64::from(hash)
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Interner {
            items: Layered::default(),
            shared: Arc::default(),
            own: HashTable::new(),
            id: PhantomData,
        }
    }
}

impl<I: Id, T: Hash + Eq> Interner<I, T> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn get(&self, id: I) -> &T {
        self.items.get(id.index())
    }

    pub fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<I>
    where
        T: Borrow<Q>,
    {
        self.find_hashed(hash_of(key), key)
    }

    #[inline]
    pub fn prefetch(&self, id: I) {
        self.items.prefetch(id.index());
    }

    /// Fetches into the cache what interning `keys` will read first.
    pub fn prefetch_keys<'k, Q: Hash + ?Sized + 'k>(&self, keys: impl Iterator<Item = &'k Q>)
    where
        T: Borrow<Q>,
    {
        let hashes: Vec<u64> = keys.map(|key| widen(hash_of(key))).collect();
        prefetch::entries(&self.own, &hashes);
    }

    /// For an item that cannot have been made before `earlier`, and is always interned with that
    /// same id. One that directly follows it is found there, and needs no entry in a hash table.
    pub fn intern_after(&mut self, earlier: I, item: T) -> I {
        let next = earlier.index() + 1;
        if next == self.len() {
            self.push_new(item)
        } else if *self.items.get(next) == item {
            I::new(next)
        } else {
            self.intern(item)
        }
    }

    pub fn intern(&mut self, item: T) -> I {
        let hash = hash_of(&item);
        self.find_hashed(hash, &item)
            .unwrap_or_else(|| self.insert(hash, item))
    }

    /// Copies the key only when it is new.
    pub fn intern_borrowed<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> I
    where
        T: Borrow<Q> + for<'a> From<&'a Q>,
    {
        let hash = hash_of(key);
        self.find_hashed(hash, key)
            .unwrap_or_else(|| self.insert(hash, key.into()))
    }

    /// For a guess that may be far too high, since room that is never used costs no memory.
    pub fn reserve_items(&mut self, more: usize) {
        self.items.reserve(more);
    }

    pub fn reserve(&mut self, more: usize) {
        self.items.reserve(more);
        self.own.reserve(more, |slot| widen(slot.hash));
    }

    pub fn shared_with(&self, other: &Self) -> usize {
        self.items.shared_with(&other.items)
    }

    /// Stores an item that the caller knows to be new, and will not look up by its hash.
    pub fn push_new(&mut self, item: T) -> I {
        self.items.push(item);
        I::new(self.len() - 1)
    }

    pub fn freeze(&mut self) {
        if self.items.freeze() {
            self.shared = Arc::new(std::mem::take(&mut self.own));
        }
    }

    pub fn thaw(&mut self)
    where
        T: Clone,
    {
        self.items.thaw();
        let mut slots = Arc::unwrap_or_clone(std::mem::take(&mut self.shared));
        for slot in self.own.drain() {
            slots.insert_unique(widen(slot.hash), slot, |slot| widen(slot.hash));
        }
        self.own = slots;
    }

    #[inline]
    fn find_hashed<Q: Eq + ?Sized>(&self, hash: u32, key: &Q) -> Option<I>
    where
        T: Borrow<Q>,
    {
        let matches =
            |slot: &Slot| slot.hash == hash && self.items.get(slot.index as usize).borrow() == key;
        let slot = self
            .own
            .find(widen(hash), matches)
            .or_else(|| self.shared.find(widen(hash), matches))?;
        Some(I::new(slot.index as usize))
    }

    fn insert(&mut self, hash: u32, item: T) -> I {
        let slot = Slot {
            hash,
            index: self.len() as u32,
        };
        self.own
            .insert_unique(widen(hash), slot, |slot| widen(slot.hash));
        self.push_new(item)
    }
}

#[cfg(test)]
mod tests {
    use crate::kb::{Expr, ExprId, Kb};

    #[test]
    fn an_expression_is_found_again_wherever_it_lies_from_its_parts() {
        let make = |kb: &mut Kb| -> Vec<ExprId> {
            let mut made = Vec::new();
            for name in ["A", "B", "C"] {
                let name = kb.names.intern(name);
                let class = kb.class(name);
                let complement = kb.expr(Expr::Not(class));
                let both = [complement, class].into_iter().collect();
                made.extend([class, complement, kb.expr(Expr::And(both))]);
                made.push(kb.expr(Expr::Or(made.iter().copied().collect())));
            }
            made
        };

        let mut kb = Kb::default();
        let made = make(&mut kb);
        assert!(made.is_sorted_by(|earlier, later| earlier < later));
        assert_eq!(make(&mut kb), made);
        kb.freeze();
        let mut copy = kb.clone();
        let added = copy.expr(Expr::Not(made[made.len() - 1]));
        assert_eq!(make(&mut copy), made);
        assert_eq!(copy.expr(Expr::Not(made[made.len() - 1])), added);
        let reordered = [made[0], made[1]].into_iter().collect();
        assert_eq!(copy.expr(Expr::And(reordered)), made[2]);
    }
}
