//! From files to one knowledge base.
//!
//! An [`Input`] goes through these steps, which `loader` drives:
//!
//! | Module | From | To |
//! |---|---|---|
//! | `files`, `release` | a path, a folder or a zip | the bytes of each file |
//! | `decode` | bytes, perhaps compressed | text |
//! | `damage` | text | an error, for a merge conflict or a failed download |
//! | `syntax::Readers` | text | axioms, and the IRIs of imports |
//! | `imports` | the IRI of an import | a further path |
//! | `table` | the tables of a `From` statement | facts |
//!
//! [`Annotations`] are read later, and only if they are to be shown. A [`Foundation`] spares reading
//! large files again when a small one is saved.
//!
//! Each file is read once, however many paths and imports lead to it, and the network is never
//! used. Whatever is left out is told: as an error that ends the load, or as a warning in
//! [`Loaded`]. Both are a [`Diagnostic`], whose [`Cause`] is data for `present` to word.

mod annotations;
mod cause;
mod damage;
pub mod decode;
mod diagnostic;
mod disk;
mod files;
mod foundation;
mod imports;
mod loader;
mod open_file;
mod release;
mod source;
mod table;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::path::PathBuf;

pub use annotations::{Annotation, Annotations, Topic};
pub use cause::{
    Ambiguity, Cause, CellDoubt, CellFault, CellMeaning, ImportDoubt, JsonFault, Namesake,
    RowFault, TableFault, Unreadable,
};
pub use damage::Damage;
pub use diagnostic::{Diagnostic, Location, Severity};
pub use disk::{Disk, FileStamp, Formerly, Overlay};
pub use foundation::{Foundation, load_on_foundation};
pub use loader::load;
pub use source::{Source, fingerprint};
pub use table::{CodeUse, HeldChunk, HeldFact, HeldFacts, RowFact, StatementReport, TableReport};

use crate::kb::{FileId, Kb, Omissions, Origin};
use crate::syntax::Format;
use crate::syntax::owl::LabelPreferences;

/// Something that the user asks to load.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// A file, or the folder of an RF2 release.
    Path(PathBuf),
    Stdin,
    /// A text in memory, such as a sample. `name` stands for its file in messages.
    Text {
        name: String,
        text: String,
    },
}

/// What the user may say to override the loader's own guesses.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The format of the files named, where it should not be told from their content.
    pub format: Option<Format>,
    /// An XML catalog that is asked for imports before those beside the files.
    pub catalog: Option<PathBuf>,
    /// The folder that the paths of tables start from, in place of that of their `.kb` file.
    pub data: Option<PathBuf>,
    pub facts: FactRows,
    pub labels: LabelPreferences,
    pub disk: Disk,
}

/// What becomes of the `From` statements that state facts. All others are always read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FactRows {
    /// Each row gives an axiom.
    #[default]
    Built,
    /// The rows are read, and their names are known. Their facts wait in [`Loaded::held`].
    Held,
    /// Their tables are not opened. The statements are kept in [`Kb::mappings`].
    Unread,
}

/// The inputs and their imports, merged into a frozen knowledge base, and what was left out of it.
#[derive(Clone, Debug, Default)]
pub struct Loaded {
    pub kb: Kb,
    /// Every file of `kb` but the tables, in the order opened.
    pub sources: Vec<Source>,
    pub warnings: Vec<Diagnostic>,
    pub missing_imports: Vec<String>,
    /// In the order read.
    pub tables: Vec<TableReport>,
    /// Empty but for [`FactRows::Held`].
    pub held: HeldFacts,
    /// The logical content that the readers made no axioms of.
    pub omissions: Omissions,
}

impl Loaded {
    /// How many rows of tables made no sense.
    pub fn skipped_rows(&self) -> usize {
        self.tables.iter().map(|table| table.skipped).sum()
    }

    /// An error at the statement of an axiom.
    pub fn error_at(&self, origin: &Origin, reason: String) -> Diagnostic {
        let cause = Cause::RefusedAxiom { reason };
        Diagnostic::new(Severity::Error, cause, self.locate(origin))
    }

    /// Where an axiom is stated. The line is quoted if its file is still as it was loaded.
    pub fn locate(&self, origin: &Origin) -> Location {
        let file = &self.kb[origin.file];
        let Some(source) = self.source(origin.file) else {
            return Location::whole_file(&file.name);
        };
        if origin.line == 0 {
            return Location::whole_file(&file.name);
        }

        let span = origin.span.start as usize..origin.span.end as usize;
        match source.text(file.path.as_deref()) {
            Some(text) => Location::in_text(&file.name, text, Some(span)),
            None => Location::File {
                name: file.name.clone(),
                line: Some(origin.line),
            },
        }
    }

    /// The lines that a statement takes. It is the first alone if the text is no longer to be had.
    pub fn lines_of(&self, origin: &Origin) -> RangeInclusive<u32> {
        let path = self.kb[origin.file].path.as_deref();
        let text = self
            .source(origin.file)
            .and_then(|source| source.text(path));
        let span = origin.span.start as usize..origin.span.end as usize;
        let statement = text.and_then(|text| text.get(span)).unwrap_or_default();
        let further = statement.trim().matches('\n').count();
        origin.line..=origin.line + further as u32
    }

    /// None for a table.
    pub fn source(&self, file: FileId) -> Option<&Source> {
        self.sources.iter().find(|source| source.file == file)
    }
}
