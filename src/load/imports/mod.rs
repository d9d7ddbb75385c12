//! Finds the file that an import stands for. The network is never used.
//!
//! The first of these that leads to a file wins:
//!
//! 1. an XML catalog;
//! 2. the import itself, as a path or a `file:` IRI;
//! 3. a file beside the importer that gives the IRI as its own;
//! 4. a file beside the importer that is named like the end of the IRI, unless it says that it is
//!    another ontology.
//!
//! Where the file may be the wrong one, an [`ImportDoubt`] comes with it.

mod catalogs;
mod neighbours;
mod paths;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{Disk, ImportDoubt, Namesake};
use catalogs::{Catalogs, Listing};
use neighbours::{essence, named_like_end, ontologies_in, ontology_iris};
pub use paths::document_iri;
use paths::{local_file, relative_to};

/// What catalogs and folders have told of where ontologies are kept. Each is read once.
#[derive(Default)]
pub struct ImportLocator {
    disk: Disk,
    pub catalogs: Catalogs,
    /// By folder, the files that have each ontology IRI.
    neighbours: FxHashMap<PathBuf, FxHashMap<String, Vec<PathBuf>>>,
}

/// The end of the search for an import.
pub enum Located {
    /// A file or a release.
    Found(PathBuf),
    Doubtful(PathBuf, ImportDoubt),
    /// With the file that was passed over, if there is one.
    Missing(Option<Namesake>),
}

impl ImportLocator {
    pub fn new(disk: &Disk) -> ImportLocator {
        ImportLocator {
            disk: disk.clone(),
            catalogs: Catalogs::new(disk),
            neighbours: FxHashMap::default(),
        }
    }

    /// What `target` stands for, when a file in `folder` imports it.
    pub fn locate(&mut self, target: &str, folder: Option<&Path>) -> Located {
        // A catalog may list a relative import as it was written.
        let relative = folder.and_then(|folder| relative_to(folder, target));
        let listing = match (self.catalogs.look_up(target), relative) {
            (Listing::Unlisted, Some(relative)) => self.catalogs.look_up(&relative),
            (listing, _) => listing,
        };

        match (listing, folder) {
            (Listing::File(path), _) => Located::Found(path),
            (_, None) => Located::Missing(None),
            (Listing::Unlisted, Some(folder)) => self.beside(folder, target),
            (Listing::Dangling(location), Some(folder)) => match self.beside(folder, target) {
                Located::Found(path) => {
                    Located::Doubtful(path, ImportDoubt::ListedElsewhere { location })
                }
                other => other,
            },
        }
    }

    fn beside(&mut self, folder: &Path, target: &str) -> Located {
        let disk = &self.disk;
        if let Some(path) = local_file(disk, folder, target) {
            return Located::Found(path);
        }
        let release = folder.join(relative_to(folder, target).as_deref().unwrap_or(target));
        if !target.is_empty() && disk.is_folder(&release) {
            return Located::Found(release);
        }
        let Some((_scheme, after_scheme)) = target.split_once(':') else {
            return Located::Missing(None);
        };

        let namesake = named_like_end(disk, folder, after_scheme);
        let declared = namesake.as_deref().map(|path| ontology_iris(disk, path));
        let declared = declared.unwrap_or_default();
        // This spares looking into every file of the folder.
        if let Some(path) = &namesake
            && declared.iter().any(|iri| iri == target)
        {
            return Located::Found(path.clone());
        }

        let neighbours = self.neighbours.entry(folder.into());
        let by_iri = neighbours.or_insert_with(|| ontologies_in(disk, folder));
        match (by_iri.get(target).map(Vec::as_slice), namesake) {
            (Some([only]), _) => Located::Found(only.clone()),
            (Some([first, second, ..]), _) => {
                let rival = second.clone();
                Located::Doubtful(first.clone(), ImportDoubt::Rival { rival })
            }
            (_, Some(path)) => judge_namesake(path, &declared, target),
            (_, None) => Located::Missing(None),
        }
    }
}

/// `declared` is what the file at `path` says that it is, and none of it is `target`.
fn judge_namesake(path: PathBuf, declared: &[String], target: &str) -> Located {
    let Some(own_iri) = declared.first() else {
        return Located::Found(path);
    };
    if declared.iter().any(|iri| essence(iri) == essence(target)) {
        return Located::Found(path);
    }

    // It may be another version of the ontology, or the import may name only a place.
    let last_step = |iri| essence(iri).rsplit('/').next().unwrap_or_default();
    let declared = own_iri.clone();
    if last_step(own_iri).eq_ignore_ascii_case(last_step(target)) || target.starts_with("file:") {
        Located::Doubtful(path, ImportDoubt::OtherIri { declared })
    } else {
        Located::Missing(Some(Namesake { path, declared }))
    }
}
