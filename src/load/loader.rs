//! Reads files and their imports, each once and in the order that their formats need.
//!
//! A file is *opened* (decoded), *begun* (read as far as it can be alone, which tells its imports),
//! *followed* (its imports get as far), and at last *finished*, when all others are begun.

use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::annotations::settle_labels;
use super::files::{self, StoredFile};
use super::imports::{ImportLocator, Located, document_iri};
use super::open_file::{LocatedImport, MAX_WARNINGS, OpenFile};
use super::table::{HeldFacts, TableReader};
use super::{
    Cause, Diagnostic, Input, Loaded, Location, Namesake, Options, Severity, Source, damage,
    decode, fingerprint, foundation,
};
use crate::kb::File;
use crate::progress::Progress;
use crate::syntax::owl::Labelling;
use crate::syntax::{Flaw, Format, MAX_DEPTH, Readers, Reading, Remainder, language};

/// Merges `inputs` and what they import.
pub fn load(
    inputs: &[Input],
    options: &Options,
    progress: &Progress,
) -> Result<Loaded, Diagnostic> {
    let mut loader = Loader::new(options, progress)?;
    loader.begin_all(inputs)?;
    let has_release_axioms = loader.readers.has_release_axioms();
    let loaded = loader.finish()?;

    // A translation has no axioms, and is of use only with a release, or to learn which it needs.
    let is_rf2 = |source: &Source| source.format == Format::Rf2;
    if let Some(Input::Path(first)) = inputs.first()
        && loaded.sources.iter().all(is_rf2)
        && !has_release_axioms
        && loaded.missing_imports.is_empty()
    {
        let name = first.display().to_string();
        return Err(Cause::NoRelease { name }.into());
    }
    Ok(loaded)
}

/// A load in progress. Files are numbered in the order opened, as in [`Loaded::sources`].
#[derive(Default)]
pub(super) struct Loader {
    pub loaded: Loaded,
    options: Options,
    held: HeldFacts,
    progress: Progress,
    readers: Readers,
    /// None once the labels are settled.
    labelling: Option<Labelling>,
    locator: ImportLocator,
    /// By number. A file is taken out when its imports are followed, which ends cycles.
    unfollowed: Vec<Option<OpenFile>>,
    /// Each comes after those that it imports.
    followed: Vec<OpenFile>,
    /// The number of each file on disk, by its [`files::identity`].
    numbers: FxHashMap<PathBuf, usize>,
    /// Those of the files read so far, which need not be looked for.
    pub ontology_iris: FxHashSet<String>,
    not_found: Vec<LocatedImport>,
    /// If they are to be passed over, those that were.
    large_files: Option<Vec<PathBuf>>,
}

impl Loader {
    pub fn new(options: &Options, progress: &Progress) -> Result<Loader, Diagnostic> {
        let mut loader = Loader {
            options: options.clone(),
            progress: progress.clone(),
            labelling: Some(Labelling::new(options.labels.clone())),
            locator: ImportLocator::new(&options.disk),
            ..Loader::default()
        };
        if let Some(catalog) = &options.catalog {
            loader.locator.catalogs.add(catalog)?;
        }
        Ok(loader)
    }

    pub fn without_large_files(mut self) -> Loader {
        self.large_files = Some(Vec::new());
        self
    }

    /// Those that were passed over.
    pub fn large_files(&self) -> &[PathBuf] {
        self.large_files.as_deref().unwrap_or_default()
    }

    /// Takes the files of `loaded` as read. They are the ontologies of `ontology_iris`.
    pub fn go_on_from(&mut self, loaded: Loaded, ontology_iris: &FxHashSet<String>) {
        for source in &loaded.sources {
            if let Some(path) = &loaded.kb[source.file].path {
                self.numbers
                    .insert(files::identity(path), self.unfollowed.len());
            }
            self.unfollowed.push(None);
        }
        self.ontology_iris.clone_from(ontology_iris);
        self.ontology_iris
            .extend(loaded.missing_imports.iter().cloned());
        self.loaded = loaded;
    }

    /// Whether labels depend on more than the file that gives them.
    pub fn chooses_labels(&self) -> bool {
        self.labelling.as_ref().is_none_or(Labelling::has_choices)
    }

    /// Opens, begins and follows `inputs`.
    pub fn begin_all(&mut self, inputs: &[Input]) -> Result<(), Diagnostic> {
        let first = self.unfollowed.len();
        for input in inputs {
            let working_folder = (*input == Input::Stdin).then_some(Path::new(""));
            for stored in self.fetch(input)? {
                self.open(stored, self.options.format, working_folder)?;
            }
        }

        let named = first..self.unfollowed.len();
        self.begin(named.clone())?;
        for number in named.clone() {
            self.follow_imports(number, 0)?;
        }
        for source in &mut self.loaded.sources[named.end..] {
            source.is_import = true;
        }
        Ok(())
    }

    fn fetch(&mut self, input: &Input) -> Result<Vec<StoredFile>, Cause> {
        if let Some(large_files) = &mut self.large_files
            && let Input::Path(path) = input
            && foundation::is_large(path)
        {
            foundation::add_once(large_files, path);
            return Ok(Vec::new());
        }
        files::read(&self.options.disk, input)
    }

    /// The number of the file, which is new unless it was opened before.
    /// `default_folder` stands for the folder of a file that is not on disk.
    fn open(
        &mut self,
        stored: StoredFile,
        format: Option<Format>,
        default_folder: Option<&Path>,
    ) -> Result<usize, Diagnostic> {
        let StoredFile { name, path, bytes } = stored;
        let number = self.unfollowed.len();
        if let Some(path) = &path {
            let first_opened = *self.numbers.entry(files::identity(path)).or_insert(number);
            if first_opened != number {
                return Ok(first_opened);
            }
        }

        self.progress.begin(format!("Reading {name}"), 0);
        let fingerprint = fingerprint(&bytes);
        let decoded = decode::decode(bytes).map_err(|reason| reason.in_file(&name))?;
        self.loaded.warnings.extend(decoded.warning(&name));
        damage::check(&name, &decoded.text)?;
        let format = match format {
            Some(format) => format,
            None => damage::detect_format(&name, &decoded.text)?,
        };

        let base = path.as_deref().map(document_iri);
        let own_folder = path.as_deref().and_then(Path::parent);
        let folder = own_folder.or(default_folder).map(Path::to_owned);
        let id = self.loaded.kb.add_file(File {
            name: name.clone(),
            path,
        });
        self.loaded
            .sources
            .push(Source::new(id, format, fingerprint));
        self.unfollowed.push(Some(OpenFile {
            number,
            id,
            name,
            format,
            text: decoded.text,
            folder,
            base,
            imports: Vec::new(),
            remainder: None,
            warning_count: 0,
        }));
        Ok(number)
    }

    fn begin(&mut self, numbers: Range<usize>) -> Result<(), Diagnostic> {
        let slots = &mut self.unfollowed[numbers];
        let mut files: Vec<OpenFile> = slots.iter_mut().filter_map(Option::take).collect();
        // `.kb` files go first, since their `Time:` says how the dates in all others are read.
        files.sort_by_key(|file| file.format != Format::Kb);

        for mut file in files {
            let format = file.format;
            file.remainder =
                self.read(&mut file, |readers, reading| readers.begin(format, reading))?;
            if file.remainder.is_none() {
                self.release_text(&mut file);
            }
            let number = file.number;
            self.unfollowed[number] = Some(file);
        }
        Ok(())
    }

    /// Opens, begins and follows what a file imports. `depth` imports have led to that file.
    fn follow_imports(&mut self, number: usize, depth: usize) -> Result<(), Diagnostic> {
        let Some(mut file) = self.unfollowed[number].take() else {
            return Ok(());
        };

        let first_new = self.unfollowed.len();
        let mut imported = Vec::new();
        for import in std::mem::take(&mut file.imports) {
            if depth > MAX_DEPTH {
                let cause = Cause::ImportsTooDeep;
                return Err(Diagnostic::new(Severity::Error, cause, import.location));
            }
            if self.ontology_iris.contains(&import.target) {
                continue;
            }
            match self.locate(&file, &import.target) {
                Located::Found(path) => imported.extend(self.open_import(path)?),
                Located::Doubtful(taken, doubt) => {
                    imported.extend(self.open_import(taken.clone())?);
                    let target = import.target;
                    self.warn(
                        Cause::DoubtfulImport {
                            target,
                            taken,
                            doubt,
                        },
                        import.location,
                    );
                }
                Located::Missing(namesake) => {
                    self.not_found.push(LocatedImport { namesake, ..import });
                }
            }
        }

        self.begin(first_new..self.unfollowed.len())?;
        for number in imported {
            self.follow_imports(number, depth + 1)?;
        }
        self.followed.push(file);
        Ok(())
    }

    fn locate(&mut self, importer: &OpenFile, target: &str) -> Located {
        let folder = importer.folder.as_deref();
        // Nobody asked for this catalog, so a fault in it does not end the load.
        if let Some(folder) = folder
            && let Err(mut fault) = self.locator.catalogs.add_the_one_in(folder)
        {
            fault.severity = Severity::Warning;
            self.loaded.warnings.push(fault);
        }

        // A file may be named like what it imports, but that makes it no answer to the import.
        match self.locator.locate(target, folder) {
            Located::Found(path)
            | Located::Doubtful(path, _)
            | Located::Missing(Some(Namesake { path, .. }))
                if self.number_of(&path) == Some(importer.number) =>
            {
                Located::Missing(None)
            }
            located => located,
        }
    }

    /// The numbers of the files at `path`: several for a release.
    fn open_import(&mut self, path: PathBuf) -> Result<Vec<usize>, Diagnostic> {
        if let Some(known) = self.number_of(&path) {
            return Ok(vec![known]);
        }
        self.fetch(&Input::Path(path))?
            .into_iter()
            .map(|stored| self.open(stored, None, None))
            .collect()
    }

    fn number_of(&self, path: &Path) -> Option<usize> {
        self.numbers.get(&files::identity(path)).copied()
    }

    /// Reads what is left of each file, but for its queries.
    pub fn finish_files(&mut self) -> Result<(), Diagnostic> {
        let mut files = std::mem::take(&mut self.followed);
        files.sort_by_key(|file| file.remainder.as_ref().map(Remainder::turn));
        for file in &mut files {
            let Some(remainder) = file.remainder.take() else {
                continue;
            };
            // A `.kb` file may name an entity by the label that it is shown by.
            if file.format == Format::Kb {
                self.settle_labels();
            }
            self.read(file, |readers, reading| readers.finish(remainder, reading))?;
            if file.format != Format::Kb {
                self.release_text(file);
            }
        }
        self.followed = files;
        Ok(())
    }

    pub fn finish(mut self) -> Result<Loaded, Diagnostic> {
        self.finish_files()?;
        self.settle_labels();
        let mut files = std::mem::take(&mut self.followed);

        // A module that RF2 depends on shows only now, and only if it is lacking.
        for import in files.iter_mut().flat_map(|file| file.imports.drain(..)) {
            self.ontology_iris.remove(&import.target);
            self.not_found.push(import);
        }

        // Saved queries come last, since they may use a name from any file.
        self.read_queries(&mut files)?;
        for mut file in files {
            if file.format == Format::Kb {
                self.release_text(&mut file);
            }
            if file.warning_count > MAX_WARNINGS {
                let count = file.warning_count - MAX_WARNINGS;
                self.warn(
                    Cause::MoreWarnings { count },
                    Location::whole_file(&file.name),
                );
            }
        }

        self.report_missing_imports();
        self.loaded.kb.freeze();
        self.loaded.held = self.held;
        Ok(self.loaded)
    }

    fn read_queries(&mut self, files: &mut [OpenFile]) -> Result<(), Diagnostic> {
        let mut queries = language::SavedQueries::default();
        let mut with_queries = Vec::new();
        for file in files.iter_mut().filter(|file| file.format == Format::Kb) {
            if let Some(prefixes) = self.read(file, |_, reading| queries.find(reading))? {
                with_queries.push((file, prefixes));
            }
        }
        for (file, prefixes) in with_queries {
            self.read(file, |_, reading| queries.parse(reading, prefixes))?;
        }

        self.loaded.kb.queries = queries.link(&self.loaded.kb).map_err(|error| {
            match files.iter().find(|file| file.id == error.file) {
                Some(file) => file.error(error.flaw),
                None => Diagnostic::error(error.flaw.message),
            }
        })?;
        Ok(())
    }

    fn settle_labels(&mut self) {
        if let Some(labelling) = self.labelling.take() {
            settle_labels(&mut self.loaded, labelling, &self.progress);
        }
    }

    fn report_missing_imports(&mut self) {
        for LocatedImport {
            target,
            location,
            namesake,
        } in std::mem::take(&mut self.not_found)
        {
            // Each is told once, and not at all if a file that was read later is the one.
            if self.ontology_iris.insert(target.clone()) {
                self.loaded.missing_imports.push(target.clone());
                self.warn(Cause::MissingImport { target, namesake }, location);
            }
        }
    }

    /// Runs one step of a reader on `file`, and takes in what it reports.
    fn read<T>(
        &mut self,
        file: &mut OpenFile,
        step: impl FnOnce(&mut Readers, &mut Reading<'_>) -> Result<T, Flaw>,
    ) -> Result<T, Diagnostic> {
        self.progress.check().map_err(|_| Cause::Stopped)?;
        self.progress
            .begin(format!("Reading {}", file.name), file.text.len());

        let folder = self.options.data.as_deref().or(file.folder.as_deref());
        let mut tables = TableReader::new(folder, &self.options, &mut self.held, &self.progress);
        let mut reading =
            Reading::new(&mut self.loaded.kb, file.id, &file.text).watched(&self.progress);
        reading.base = file.base.as_ref();
        reading.tables = Some(&mut tables);
        reading.labelling = self.labelling.as_mut();
        let outcome = step(&mut self.readers, &mut reading);
        let Reading {
            warnings,
            omissions,
            imports,
            ontology_iris,
            ..
        } = reading;

        if let Some(error) = tables.error {
            return Err(error.into_diagnostic(&file.name, &file.text));
        }
        let result = outcome.map_err(|flaw| file.error(flaw))?;

        self.loaded.warnings.extend(tables.warnings);
        self.loaded.omissions.merge(&omissions);
        self.loaded.tables.extend(tables.reports);
        for flaw in warnings {
            file.warning_count += 1;
            if file.warning_count <= MAX_WARNINGS {
                self.loaded.warnings.push(file.warning(flaw));
            }
        }
        file.add_imports(imports);
        self.ontology_iris.extend(ontology_iris);
        Ok(result)
    }

    /// Frees the text of a file that no reader needs any more.
    fn release_text(&mut self, file: &mut OpenFile) {
        let path = self.loaded.kb[file.id].path.as_deref();
        self.loaded.sources[file.number].release(std::mem::take(&mut file.text), path);
    }

    fn warn(&mut self, cause: Cause, location: Location) {
        let warning = Diagnostic::new(Severity::Warning, cause, location);
        self.loaded.warnings.push(warning);
    }
}
