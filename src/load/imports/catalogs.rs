//! The catalog files of one load, asked in the order that the standard gives.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::paths::{document_iri, local_file};
use crate::load::files::{self, StoredFile};
use crate::load::{Diagnostic, Disk, Severity, damage, decode};
use crate::syntax::xml::{Catalog, Resolution};

/// What Protégé and ROBOT call the catalog of a folder.
const CATALOG: &str = "catalog-v001.xml";

/// Each file is read once.
#[derive(Default)]
pub struct Catalogs {
    disk: Disk,
    /// Those that were given or found, as against led to, in that order.
    roots: Vec<PathBuf>,
    /// By [`files::identity`]. One that cannot be read is there, and empty.
    by_file: FxHashMap<PathBuf, Catalog>,
}

/// What the catalogs have for an IRI.
pub enum Listing {
    File(PathBuf),
    /// No file is at this location.
    Dangling(String),
    Unlisted,
}

impl Catalogs {
    pub fn new(disk: &Disk) -> Catalogs {
        Catalogs {
            disk: disk.clone(),
            ..Catalogs::default()
        }
    }

    /// Reads a catalog and those that it leads on to.
    pub fn add(&mut self, root: &Path) -> Result<(), Diagnostic> {
        if !self.roots.iter().any(|known| known == root) {
            self.roots.push(root.into());
        }

        let mut pending = vec![root.to_owned()];
        while let Some(path) = pending.pop() {
            let identity = files::identity(&path);
            if self.by_file.contains_key(&identity) {
                continue;
            }
            let catalog = self.by_file.entry(identity).or_default();
            *catalog = read(&self.disk, &path)?;
            let further = catalog.further_catalogs();
            pending.extend(further.filter_map(|location| file_at(&self.disk, &path, location)));
        }
        Ok(())
    }

    /// Reads the catalog in `folder`, if there is one.
    pub fn add_the_one_in(&mut self, folder: &Path) -> Result<(), Diagnostic> {
        let path = folder.join(CATALOG);
        if self.disk.is_file(&path) {
            self.add(&path)?;
        }
        Ok(())
    }

    /// The first root whose answer leads to a file has its way.
    pub fn look_up(&self, iri: &str) -> Listing {
        let mut listing = Listing::Unlisted;
        for root in &self.roots {
            match self.look_up_from(root, iri) {
                found @ Listing::File(_) => return found,
                dangling @ Listing::Dangling(_) => listing = dangling,
                Listing::Unlisted => {}
            }
        }
        listing
    }

    fn look_up_from(&self, root: &Path, iri: &str) -> Listing {
        let mut asked = FxHashSet::default();
        // The next to be asked is the last.
        let mut pending = vec![root.to_owned()];

        while let Some(path) = pending.pop() {
            let identity = files::identity(&path);
            let Some(catalog) = self.by_file.get(&identity) else {
                continue;
            };
            if !asked.insert(identity) {
                continue;
            }

            let further = match catalog.resolve(iri) {
                Resolution::Location(location) => {
                    return file_at(&self.disk, &path, &location)
                        .map_or(Listing::Dangling(location), Listing::File);
                }
                Resolution::Delegated(delegates) => {
                    pending.clear();
                    delegates
                }
                Resolution::Unlisted(next) => next.iter().map(String::as_str).collect(),
            };
            let locations = further.into_iter().rev();
            pending.extend(locations.filter_map(|location| file_at(&self.disk, &path, location)));
        }
        Listing::Unlisted
    }
}

fn file_at(disk: &Disk, catalog: &Path, location: &str) -> Option<PathBuf> {
    local_file(disk, catalog.parent().unwrap_or(Path::new("")), location)
}

fn read(disk: &Disk, path: &Path) -> Result<Catalog, Diagnostic> {
    let StoredFile { name, bytes, .. } = files::read_file(disk, path)?;
    let text = decode::text(bytes).map_err(|reason| reason.in_file(&name))?;
    damage::check(&name, &text)?;
    Catalog::read(&text, &document_iri(path))
        .map_err(|flaw| Diagnostic::located(Severity::Error, &name, &text, flaw))
}
