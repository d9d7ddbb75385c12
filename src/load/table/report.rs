//! What became of the rows of a table.

use crate::kb::Name;
use crate::load::CellDoubt;

/// The counts for one path in the `From` statements of one `.kb` file.
///
/// A row here is a record of a CSV file or a line of JSON, whatever its arrays hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TableReport {
    /// The path, which may be a pattern.
    pub name: String,
    /// How many files with rows it stands for.
    pub files: usize,
    /// All of them, the filtered and the skipped included.
    pub rows: usize,
    /// The rows that every statement left out by its `where`.
    pub filtered: usize,
    /// The rows that some statement could not read.
    pub skipped: usize,
    /// The periods that an empty cell left open at one end.
    pub open_periods: usize,
    /// The file and the line of the first row that looks like several, joined by stray quotes.
    pub joined_rows: Option<(String, u32)>,
    pub statements: Vec<StatementReport>,
}

/// What one `From` statement made of a table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StatementReport {
    /// The properties of its facts, and the classes that it names itself. Sorted.
    pub vocabulary: Vec<Name>,
    /// The classes of its facts that cells name. Sorted by name.
    pub codes: Vec<CodeUse>,
    pub doubts: Vec<Doubt>,
}

/// A class that cells name, and in how many rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeUse {
    pub code: Name,
    pub rows: usize,
}

/// The first cell of a column that may be misread in one way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub doubt: CellDoubt,
    pub cell: String,
    pub file: String,
    pub line: u32,
}
