//! What the cells of earlier rows stood for. Millions of rows have only thousands of codes.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::kb::{Axiom, ExprId, Name};

/// It follows each cell in a key, and UTF-8 never has it.
const CELL_END: u8 = 0xff;

/// Most cells are short, and a key that is kept in the table saves a cache miss for each row.
type Key = SmallVec<[u8; 16]>;

/// From some cells to what they mean. Scanning threads read it while nobody writes.
pub type Dictionary<T> = FxHashMap<Key, T>;

/// The dictionaries of one statement.
#[derive(Default)]
pub struct Dictionaries {
    /// The two parts of a fact are kept apart, since each repeats far more often than the pair.
    pub subjects: Dictionary<Name>,
    pub classes: Dictionary<ExprId>,
    /// For any other statement. None if it is no axiom.
    pub others: Dictionary<Option<Axiom>>,
}

/// What some cells mean, or else where their key is among the [`NewKeys`] of the block.
#[derive(Clone, Copy)]
pub enum Lookup<T> {
    Known(T),
    New(KeyPlace),
}

/// The bytes of one key in [`NewKeys`].
#[derive(Clone, Copy)]
pub struct KeyPlace {
    start: usize,
    end: usize,
}

/// The keys of one block that were in no dictionary when it was scanned, end to end.
#[derive(Default)]
pub struct NewKeys(Vec<u8>);

impl NewKeys {
    #[inline]
    pub fn look_up<T: Copy>(&mut self, known: &Dictionary<T>, cells: &[Cow<'_, str>]) -> Lookup<T> {
        let place = self.add(cells);
        match known.get(self.get(place)) {
            Some(&meaning) => {
                self.0.truncate(place.start);
                Lookup::Known(meaning)
            }
            None => Lookup::New(place),
        }
    }

    #[inline]
    pub fn add(&mut self, cells: &[Cow<'_, str>]) -> KeyPlace {
        let start = self.0.len();
        for cell in cells {
            self.0.extend_from_slice(cell.as_bytes());
            self.0.push(CELL_END);
        }
        let end = self.0.len();
        KeyPlace { start, end }
    }

    #[inline]
    pub fn get(&self, place: KeyPlace) -> &[u8] {
        &self.0[place.start..place.end]
    }
}

/// What `key` means. If no earlier row had it, `read` is asked about its cells.
#[inline]
pub fn meaning<T: Clone, E>(
    dictionary: &mut Dictionary<T>,
    key: &[u8],
    read: impl FnOnce(&[&str]) -> Result<T, E>,
) -> Result<T, E> {
    if let Some(known) = dictionary.get(key) {
        return Ok(known.clone());
    }

    let mut cells: SmallVec<[&str; 4]> = key
        .split(|&byte| byte == CELL_END)
        .map(|cell| str::from_utf8(cell).unwrap_or_default())
        .collect();
    // Nothing follows the end of the last cell.
    cells.pop();

    let meaning = read(&cells)?;
    dictionary.insert(key.into(), meaning.clone());
    Ok(meaning)
}
