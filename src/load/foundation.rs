//! Large files are read once, and the small ones on top of them each time that one is saved.
//!
//! The small files are begun first, to learn which large ones there are and what those would be
//! told. The large ones are loaded and frozen, and the small ones are read into a copy. That gives
//! what one load gives, but for the order of the ids. Where it might not, all is loaded as usual.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::loader::{Loader, load};
use super::{Diagnostic, FileStamp, Input, Loaded, Options, files};
use crate::kb::{Kb, Kind};
use crate::progress::Progress;
use crate::syntax::Format;
use crate::time::Clock;

/// In bytes. Anything smaller is read within a few frames.
const LARGE: u64 = 4 << 20;
/// About how much an ontology grows when it is unpacked.
const PACKING: u64 = 10;
/// Every copy of a knowledge base has its own of the names and axioms above the foundation.
const MOST_ON_TOP: usize = 30_000;

/// The large files of a load, with all that they import.
pub struct Foundation {
    pub loaded: Loaded,
    setting: Setting,
    ontology_iris: FxHashSet<String>,
    /// How each file was when it was read.
    stamps: Vec<(PathBuf, Option<FileStamp>)>,
}

/// A load, and the foundation that it was read on top of.
pub struct Founded {
    pub loaded: Loaded,
    pub foundation: Option<Arc<Foundation>>,
}

/// All that the large files are told by the small ones.
#[derive(PartialEq)]
struct Setting {
    paths: Vec<PathBuf>,
    clock: Clock,
    /// Empty unless the small files come first, as is the IRI.
    prefixes: Vec<(String, String)>,
    ontology_iri: Option<String>,
    /// Those of the small files, which need not be looked for.
    known_iris: FxHashSet<String>,
}

/// Like [`load`]. The large files are not read if they are still as `earlier` has them.
pub fn load_on_foundation(
    inputs: &[Input],
    options: &Options,
    earlier: Option<&Arc<Foundation>>,
    progress: &Progress,
) -> Result<Founded, Diagnostic> {
    match try_on_foundation(inputs, options, earlier, progress)? {
        Some(founded) => Ok(founded),
        None => Ok(Founded {
            loaded: load(inputs, options, progress)?,
            foundation: None,
        }),
    }
}

/// None if there is nothing to gain, or if the order of reading may matter.
fn try_on_foundation(
    inputs: &[Input],
    options: &Options,
    earlier: Option<&Arc<Foundation>>,
    progress: &Progress,
) -> Result<Option<Founded>, Diagnostic> {
    if !inputs.iter().all(can_be_read_twice) || options.format.is_some() {
        return Ok(None);
    }
    let mut small = Loader::new(options, progress)?.without_large_files();
    small.begin_all(inputs)?;
    let Some(setting) = Setting::told_by(&small, inputs) else {
        return Ok(None);
    };

    let is_current = |earlier: &&Arc<Foundation>| earlier.serves(&setting, options);
    let foundation = match earlier.filter(is_current) {
        Some(earlier) => earlier.clone(),
        None => match Foundation::read(setting, options, progress) {
            Some(foundation) => Arc::new(foundation),
            None => return Ok(None),
        },
    };
    let below = &foundation.loaded.kb;
    if !is_large_input(&inputs[0]) && disagree_on_a_label(&small.loaded.kb, below) {
        return Ok(None);
    }

    let mut loader = Loader::new(options, progress)?.without_large_files();
    loader.go_on_from(foundation.loaded.clone(), &foundation.ontology_iris);
    if !inputs.iter().any(is_large_input) {
        for source in &mut loader.loaded.sources {
            source.is_import = true;
        }
    }
    loader.begin_all(inputs)?;
    let mut loaded = loader.finish()?;
    if foundation.has_missed_a_declaration(&loaded.kb) {
        return Ok(None);
    }

    if size(&loaded.kb) > size(below) + MOST_ON_TOP {
        loaded.kb.freeze_anew();
    }
    Ok(Some(Founded {
        loaded,
        foundation: Some(foundation),
    }))
}

impl Setting {
    /// `small` has begun all but the large files.
    fn told_by(small: &Loader, inputs: &[Input]) -> Option<Setting> {
        let paths = small.large_files().to_vec();
        let sources = &small.loaded.sources;
        // An import may be a copy of a file that is named, which only reading that would show.
        let named = inputs.iter().filter(|input| is_large_input(input)).count();
        let is_mixed = named > 0 && paths.len() > named;
        // The rows of one table of a release replace those of another.
        let has_release = sources.iter().any(|source| source.format == Format::Rf2);
        if paths.is_empty()
            || sources.is_empty()
            || is_mixed
            || has_release
            || small.chooses_labels()
        {
            return None;
        }

        let kb = &small.loaded.kb;
        let mut setting = Setting {
            paths,
            clock: kb.clock,
            prefixes: Vec::new(),
            ontology_iri: None,
            known_iris: small.ontology_iris.clone(),
        };
        if !is_large_input(&inputs[0]) {
            setting.prefixes.clone_from(&kb.prefixes);
            setting.ontology_iri.clone_from(&kb.ontology_iri);
        }
        Some(setting)
    }
}

impl Foundation {
    /// None if the files cannot be read alone.
    fn read(setting: Setting, options: &Options, progress: &Progress) -> Option<Foundation> {
        let mut loader = Loader::new(options, progress).ok()?;
        let kb = &mut loader.loaded.kb;
        kb.clock = setting.clock;
        kb.prefixes.clone_from(&setting.prefixes);
        kb.ontology_iri.clone_from(&setting.ontology_iri);
        loader.ontology_iris.clone_from(&setting.known_iris);

        let stamp = |path: &PathBuf| (path.clone(), FileStamp::of(path));
        let mut stamps: Vec<_> = setting.paths.iter().map(stamp).collect();
        let inputs: Vec<Input> = setting.paths.iter().cloned().map(Input::Path).collect();
        loader.begin_all(&inputs).ok()?;
        let files = loader.loaded.kb.files.iter();
        stamps.extend(files.filter_map(|file| file.path.as_ref().map(stamp)));

        // A `.kb` file names entities by what all other files call them.
        let sources = &loader.loaded.sources;
        if sources.iter().any(|source| source.format == Format::Kb) {
            return None;
        }
        loader.finish_files().ok()?;
        if loader.chooses_labels() {
            return None;
        }
        let mut ontology_iris = loader.ontology_iris.clone();
        ontology_iris.retain(|iri| !setting.known_iris.contains(iri));
        Some(Foundation {
            loaded: loader.finish().ok()?,
            setting,
            ontology_iris,
            stamps,
        })
    }

    fn serves(&self, setting: &Setting, options: &Options) -> bool {
        let is_unchanged = |(path, stamp): &(PathBuf, Option<FileStamp>)| {
            options.disk.difference(path).is_none() && FileStamp::of(path) == *stamp
        };
        self.setting == *setting && self.stamps.iter().all(is_unchanged)
    }

    /// RDF and Manchester syntax are read by what any file declares, here one of `whole`.
    fn has_missed_a_declaration(&self, whole: &Kb) -> bool {
        let reads_declarations = self.loaded.sources.iter().any(|source| {
            matches!(
                source.format,
                Format::RdfXml | Format::Turtle | Format::NTriples | Format::Manchester
            )
        });
        let kinds = [
            Kind::Property,
            Kind::DataProperty,
            Kind::AnnotationProperty,
            Kind::Datatype,
        ];
        let is_news = |name| {
            let own = &self.loaded.kb.names;
            let is_new =
                |&kind: &Kind| whole.names.is_declared_as(name, kind) && !own.is(name, kind);
            kinds.iter().any(is_new)
        };
        reads_declarations && whole.names.amended().any(is_news)
    }
}

/// Whether it is a release, or a file that may be read before the others.
pub(super) fn is_large(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let is_packed = name.ends_with(".gz") || name.ends_with(".zip");
    let least = if is_packed { LARGE / PACKING } else { LARGE };
    let is_large = path
        .metadata()
        .is_ok_and(|found| found.is_dir() || found.len() >= least);
    is_large && !name.ends_with(".kb")
}

/// Adds `path`, unless one of `paths` leads to the same file.
pub(super) fn add_once(paths: &mut Vec<PathBuf>, path: &Path) {
    let identity = files::identity(path);
    if paths.iter().all(|known| files::identity(known) != identity) {
        paths.push(path.into());
    }
}

fn is_large_input(input: &Input) -> bool {
    matches!(input, Input::Path(path) if is_large(path))
}

fn can_be_read_twice(input: &Input) -> bool {
    match input {
        Input::Path(path) => path.is_file() || path.is_dir(),
        Input::Stdin => false,
        Input::Text { .. } => true,
    }
}

/// The label that is read first is the one shown.
fn disagree_on_a_label(small: &Kb, large: &Kb) -> bool {
    small.names.all().any(|name| {
        let there = || large.names.label(large.counterpart(small, name)?);
        let own = small.names.label(name);
        own.is_some() && there().is_some_and(|label| Some(label) != own)
    })
}

fn size(kb: &Kb) -> usize {
    kb.names.count() + kb.axiom_ids().len()
}
