//! From files to one knowledge base: encodings, compression, formats and imports.

pub mod decode;
mod diagnostic;

use std::io::Read;
use std::path::PathBuf;

pub use diagnostic::{Diagnostic, Severity};

use crate::kb::{File, FileId, Kb};
use crate::progress::Progress;
use crate::syntax::{Flaw, Format, Reading, functional, language, obo};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Path(PathBuf),
    Stdin,
    Text { name: String, text: String },
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The format of the files named, where it should not be told from their content.
    pub format: Option<Format>,
    pub catalog: Option<PathBuf>,
}

/// What is known of a file beyond its axioms.
#[derive(Clone, Debug)]
pub struct Source {
    pub file: FileId,
    pub format: Format,
    /// Of the bytes as they were on disk, to tell whether the file has changed since.
    pub fingerprint: u64,
}

#[derive(Debug, Default)]
pub struct Loaded {
    pub kb: Kb,
    pub sources: Vec<Source>,
    pub warnings: Vec<Diagnostic>,
    pub missing_imports: Vec<String>,
}

struct Document {
    file: FileId,
    format: Format,
    text: String,
}

/// Merges `inputs`. `.kb` files are read last, because their names refer to everything else.
pub fn load(inputs: &[Input], options: &Options, progress: &Progress) -> Result<Loaded, Diagnostic> {
    let mut loaded = Loaded::default();
    let documents = inputs.iter().map(|input| loaded.open(input, options.format)).collect::<Result<Vec<_>, _>>()?;
    let (own, others): (Vec<_>, Vec<_>) = documents.into_iter().partition(|document| document.format == Format::Kb);
    for document in &own {
        loaded.read(document, language::read_header)?;
    }
    for document in others.into_iter().chain(own) {
        progress.begin(format!("Reading {}", loaded.kb[document.file].name), 0);
        loaded.read(
            &document,
            match document.format {
                Format::Kb => language::read,
                Format::Functional => functional::read,
                Format::Obo => obo::read,
            },
        )?;
    }
    loaded.kb.freeze();
    Ok(loaded)
}

pub fn fingerprint(bytes: &[u8]) -> u64 {
    std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, bytes)
}

impl Loaded {
    fn open(&mut self, input: &Input, format: Option<Format>) -> Result<Document, Diagnostic> {
        let (name, path, bytes) = match input {
            Input::Path(path) => (path.display().to_string(), Some(path.clone()), std::fs::read(path)),
            Input::Text { name, text } => (name.clone(), None, Ok(text.clone().into_bytes())),
            Input::Stdin => {
                let mut bytes = Vec::new();
                ("<stdin>".into(), None, std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
            }
        };
        let bytes = bytes.map_err(|error| Diagnostic::error(format!("cannot read {name}: {error}")))?;
        let fingerprint = fingerprint(&bytes);
        let text = decode::text(bytes).map_err(|problem| Diagnostic::error(format!("{name} {problem}")))?;
        let format = format.unwrap_or_else(|| Format::detect(&text));
        let file = self.kb.add_file(File { name, path });
        self.sources.push(Source { file, format, fingerprint });
        Ok(Document { file, format, text })
    }

    fn read(
        &mut self,
        document: &Document,
        reader: fn(&mut Reading<'_>) -> Result<(), Flaw>,
    ) -> Result<(), Diagnostic> {
        let name = self.kb[document.file].name.clone();
        let locate = |severity, flaw| Diagnostic::located(severity, &name, &document.text, flaw);
        let mut reading = Reading::new(&mut self.kb, document.file, &document.text);
        reader(&mut reading).map_err(|flaw| locate(Severity::Error, flaw))?;
        for import in reading.imports {
            reading.warnings.push(Flaw::new(import.span, format!("the import `{}` is not loaded", import.target)));
            self.missing_imports.push(import.target);
        }
        self.warnings.extend(reading.warnings.into_iter().map(|flaw| locate(Severity::Warning, flaw)));
        Ok(())
    }
}
