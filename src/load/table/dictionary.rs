//! What the cells of earlier rows stood for. Millions of rows have only thousands of codes.

use std::ops::Range;

use smallvec::SmallVec;

use crate::kb::{Axiom, ExprId, Id, Name, id_type};
use crate::text_map::TextMap;

/// It follows each cell in a key, and UTF-8 never has it.
const CELL_END: u8 = 0xff;

id_type! {
    /// A position in some [`Keys`].
    KeyId
}

/// From the cells of one statement to what they mean.
#[derive(Default)]
pub struct Dictionaries {
    /// The two parts of a fact are kept apart, since each repeats far more often than the pair.
    pub subjects: TextMap<Name>,
    pub classes: TextMap<ExprId>,
    /// For any other statement. None if it is no axiom.
    pub others: TextMap<Option<Axiom>>,
}

/// The cells that the rows of one block have for one of the [`Dictionaries`].
pub struct Keys<T> {
    bytes: Vec<u8>,
    /// Where each key ends, and the next starts.
    ends: Vec<usize>,
    /// By key, as far as they are known. It may be shorter than `ends`.
    meanings: Vec<Option<T>>,
}

impl<T> Default for Keys<T> {
    fn default() -> Keys<T> {
        Keys {
            bytes: Vec::new(),
            ends: Vec::new(),
            meanings: Vec::new(),
        }
    }
}

impl<T: Clone> Keys<T> {
    #[inline(always)]
    pub fn add(&mut self, cells: &[impl AsRef<str>]) -> KeyId {
        for cell in cells {
            self.bytes.extend_from_slice(cell.as_ref().as_bytes());
            self.bytes.push(CELL_END);
        }
        self.ends.push(self.bytes.len());
        KeyId::new(self.ends.len() - 1)
    }

    /// The same, but a key that repeats the last one gets its id. Tables are often sorted.
    #[inline(always)]
    pub fn add_unless_last(&mut self, cells: &[impl AsRef<str>]) -> KeyId {
        if let Some(last) = self.ends.len().checked_sub(1)
            && let [cell] = cells
            && let [earlier @ .., CELL_END] = self.key(last)
            && earlier == cell.as_ref().as_bytes()
        {
            return KeyId::new(last);
        }
        self.add(cells)
    }

    /// Finds the keys that earlier blocks had.
    pub fn look_up(&mut self, known: &TextMap<T>) {
        let spans = (0..self.ends.len()).map(|position| self.span(position));
        let meaning = |span| known.get(&self.bytes, span).cloned();
        self.meanings = spans.map(meaning).collect();
    }

    /// What a key means. If no earlier row had it, `read` is asked about its cells.
    #[inline(always)]
    pub fn meaning<E>(
        &mut self,
        id: KeyId,
        known: &mut TextMap<T>,
        read: impl FnOnce(&[&str]) -> Result<T, E>,
    ) -> Result<T, E> {
        if let Some(Some(meaning)) = self.meanings.get(id.index()) {
            return Ok(meaning.clone());
        }

        let key = self.key(id.index());
        let meaning = match known.get(&self.bytes, self.span(id.index())) {
            Some(meaning) => meaning.clone(),
            None => {
                let meaning = read(&cells(key))?;
                known.insert(key, meaning.clone());
                meaning
            }
        };
        if let Some(slot) = self.meanings.get_mut(id.index()) {
            *slot = Some(meaning.clone());
        }
        Ok(meaning)
    }

    #[inline(always)]
    fn key(&self, position: usize) -> &[u8] {
        &self.bytes[self.span(position)]
    }

    #[inline(always)]
    fn span(&self, position: usize) -> Range<usize> {
        let start = position
            .checked_sub(1)
            .map_or(0, |before| self.ends[before]);
        start..self.ends[position]
    }
}

fn cells(key: &[u8]) -> SmallVec<[&str; 4]> {
    let mut cells: SmallVec<_> = key
        .split(|&byte| byte == CELL_END)
        .map(|cell| str::from_utf8(cell).unwrap_or_default())
        .collect();
    // Nothing follows the end of the last cell.
    cells.pop();
    cells
}
