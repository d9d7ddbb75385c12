//! Cells that can be read, but may not mean what their author thinks.

use super::layout::Place;
use crate::load::CellDoubt;

/// The first doubtful cell of each kind in one column of one block.
#[derive(Clone, Default)]
pub struct ColumnDoubts {
    /// Some value is a number or a date, which makes a text among the values doubtful.
    pub has_quantity: bool,
    /// Some cell is not empty.
    pub is_filled: bool,
    pub cells: Vec<DoubtfulCell>,
}

/// A cell, and the row that it stands in.
#[derive(Clone)]
pub struct DoubtfulCell {
    pub doubt: CellDoubt,
    pub cell: String,
    pub place: Place,
}

impl ColumnDoubts {
    pub fn note(&mut self, doubt: CellDoubt, cell: &str, place: Place) {
        if self.cells.iter().all(|known| known.doubt != doubt) {
            let cell = cell.into();
            self.cells.push(DoubtfulCell { doubt, cell, place });
        }
    }
}
