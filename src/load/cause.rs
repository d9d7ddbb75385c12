//! What a diagnostic can be about.

use std::path::PathBuf;

use super::Damage;
use super::decode::Undecodable;
use crate::kb::mapping::Convention;

/// What is wrong, with the data that it takes to say so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A reader's [`Flaw`](crate::syntax::Flaw), which is worded beside the rule that finds it.
    Syntax {
        message: String,
        hint: Option<String>,
    },
    /// A command, a flag or a request that cannot be followed.
    Usage {
        message: String,
    },
    /// A well-formed axiom that cannot be used as it stands.
    RefusedAxiom {
        reason: String,
    },
    /// The load was cancelled.
    Stopped,

    Unreadable {
        file: String,
        reason: Unreadable,
    },
    Undecodable {
        file: String,
        reason: Undecodable,
    },
    Damaged(Damage),
    /// A byte that is not UTF-8 is taken for Windows-1252.
    GuessedEncoding,
    /// A folder or a zip of several files is no RF2 release.
    NoRelease {
        name: String,
    },
    /// The axioms of this ontology are lacking.
    MissingImport {
        target: String,
        namesake: Option<Namesake>,
    },
    /// The file that is read for an import may be the wrong one.
    DoubtfulImport {
        target: String,
        taken: PathBuf,
        doubt: ImportDoubt,
    },
    ImportsTooDeep,
    /// No entity has a text for this property, which was to give labels.
    UnusedLabelProperty {
        property: String,
    },
    /// The file cannot be read a second time, which some of its labels would take.
    LabelsUnread {
        file: String,
    },
    /// So many further warnings of one file are left out.
    MoreWarnings {
        count: usize,
    },

    /// The table of a `From` statement is not taken in at all.
    UnusableTable {
        table: String,
        fault: TableFault,
    },
    /// The facts of a row are lacking.
    SkippedRow(RowFault),
    /// So many further rows of one table are skipped without a warning of their own.
    MoreSkippedRows {
        count: usize,
    },
    /// A cell is read, though perhaps not as it was meant. Only the first of a column is told.
    DoubtfulCell {
        cell: String,
        doubt: CellDoubt,
    },
    /// A field in quotes runs over so many lines, each of which looks like a row.
    JoinedRows {
        lines: u32,
    },
    /// No line of a table in JSON has a value at a path that a statement names.
    AbsentPath {
        path: String,
    },
}

/// How a cell may be misread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellDoubt {
    /// It is kept as text, in a column that has numbers or dates.
    Text,
    /// The same, for digits such as `0389`.
    LeadingZero,
    /// It is kept as text, though it has a number: `7.5%` or `>14`.
    UnitOrBound,
    /// The dot of `250.000` is taken for a decimal point, and no other cell shows that it is one.
    DotOrThousands,
    /// A value has a time of day, whose zone is a name such as `CET` and is passed over.
    ZoneName,
    /// A name looks like a code that a spreadsheet has turned into a number.
    MangledCode,
}

/// A file that is named like an import, and says that it is another ontology.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Namesake {
    pub path: PathBuf,
    pub declared: String,
}

/// What speaks against the file that is read for an import.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportDoubt {
    /// Its own IRI only ends like the one that is imported.
    OtherIri { declared: String },
    /// This file has the IRI too.
    Rival { rival: PathBuf },
    /// A catalog has the import at a location where there is no file.
    ListedElsewhere { location: String },
}

/// Why the bytes of a file cannot be had.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unreadable {
    /// In the words of the operating system.
    System(String),
    TooLarge,
    /// The path is relative to a text that lies in no folder.
    NoFolder,
    /// The path has a `*`, and no file fits it.
    NoMatch,
}

/// Why a table stops the load.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TableFault {
    Unreadable(Unreadable),
    MissingColumn {
        column: String,
        header: Vec<String>,
    },
    RepeatedColumn {
        column: String,
    },
    /// A guess would misread many rows alike.
    AmbiguousCell {
        line: u32,
        ambiguity: Box<Ambiguity>,
    },
    /// A statement can read no row, so it is likely at fault itself. This is the first row.
    NoReadableRow {
        line: u32,
        fault: RowFault,
    },
}

/// A cell that two opposite conventions read differently, such as `01/02/2024`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity {
    pub cell: String,
    pub first: CellMeaning,
    pub second: CellMeaning,
}

/// What a cell says under one convention.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellMeaning {
    pub convention: Convention,
    /// As the `.kb` language spells it.
    pub text: String,
}

/// Why a row gives no statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RowFault {
    UnclosedQuote,
    Json(JsonFault),
    FieldCount {
        expected: usize,
        found: usize,
    },
    EmptyCell {
        column: String,
    },
    /// The column is None where the fault lies in no single cell.
    BadCell {
        column: Option<String>,
        fault: CellFault,
    },
}

/// Why a line of JSON gives no rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum JsonFault {
    /// It is something else, or only the start of one.
    NoObject,
    /// In the words of the parser.
    Malformed(String),
    /// The path of a column leads to an object.
    NoValue {
        path: String,
    },
    RepeatedKey {
        key: String,
    },
    TooDeep {
        limit: usize,
    },
    /// Its arrays have too many combinations.
    TooManyRows {
        limit: usize,
    },
}

/// Why a cell cannot stand in its place in a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CellFault {
    /// In the words of the `.kb` reader.
    Syntax(String),
    LineBreakInName,
    StopsBeforeStart,
    NoNumber {
        cell: String,
    },
    NoWholeNumber {
        cell: String,
    },
    NoDate {
        cell: String,
    },
    AgainstConvention {
        cell: String,
        stated: Convention,
    },
    /// A date as a spreadsheet's count of days.
    SerialDate {
        cell: String,
    },
}

impl From<std::io::Error> for Unreadable {
    fn from(error: std::io::Error) -> Unreadable {
        Unreadable::System(error.to_string())
    }
}
