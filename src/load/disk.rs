//! Where files are found: on the disk as it is, or as it was before some of them changed.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::Debug;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

/// The file system as one load sees it. Paths keep their meaning under an [`Overlay`], so imports,
/// catalogs and relative IRIs resolve as they would have then.
#[derive(Clone, Debug, Default)]
pub struct Disk {
    overlay: Option<Arc<dyn Overlay>>,
}

/// The files that were once otherwise than they are on disk now.
pub trait Overlay: Debug + Send + Sync {
    /// By paths that are absolute and free of links.
    fn differences(&self) -> &BTreeMap<PathBuf, Formerly>;

    /// A file with the former content of one that was [`Formerly::Present`].
    fn extract(&self, path: &Path) -> io::Result<PathBuf>;
}

/// Whether a file that has changed was there at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formerly {
    Present,
    Absent,
}

/// What tells, without reading a file, that it was saved.
#[derive(Clone, Debug, PartialEq)]
pub struct FileStamp {
    modified: SystemTime,
    length: u64,
}

impl FileStamp {
    /// None for a file that is gone, and for a pipe, which cannot be read again.
    pub fn of(path: &Path) -> Option<FileStamp> {
        let metadata = path
            .metadata()
            .ok()
            .filter(|found| found.is_file() || found.is_dir())?;
        Some(FileStamp {
            modified: metadata.modified().ok()?,
            length: metadata.len(),
        })
    }
}

impl Disk {
    pub fn under(overlay: Arc<dyn Overlay>) -> Disk {
        Disk {
            overlay: Some(overlay),
        }
    }

    /// The path to open for the content of `path`.
    pub fn locate<'p>(&self, path: &'p Path) -> io::Result<Cow<'p, Path>> {
        match (self.difference(path), &self.overlay) {
            (Some(Formerly::Present), Some(overlay)) => {
                overlay.extract(&resolved(path)).map(Cow::Owned)
            }
            (Some(Formerly::Absent), _) => Err(io::ErrorKind::NotFound.into()),
            _ => Ok(Cow::Borrowed(path)),
        }
    }

    /// None if `path` is as it is on disk.
    pub fn difference(&self, path: &Path) -> Option<Formerly> {
        let differences = self.overlay.as_ref()?.differences();
        differences.get(&resolved(path)).copied()
    }

    pub fn is_file(&self, path: &Path) -> bool {
        match self.difference(path) {
            Some(formerly) => formerly == Formerly::Present,
            None => path.is_file(),
        }
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        path.is_dir() || !self.formerly_in(path).is_empty()
    }

    /// What is in a folder, in order, bar what is hidden. A folder that cannot be read is empty.
    pub fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let mut names = self.formerly_in(folder);
        if let Ok(entries) = or_working_folder(folder).read_dir() {
            names.extend(entries.flatten().map(|entry| entry.file_name()));
        }
        names.sort();
        names.dedup();

        names
            .into_iter()
            .filter(|name| !name.as_encoded_bytes().starts_with(b"."))
            .map(|name| folder.join(name))
            .filter(|path| self.difference(path) != Some(Formerly::Absent))
            .collect()
    }

    /// The entries of `folder` that are, or lead to, a file that has changed or gone.
    fn formerly_in(&self, folder: &Path) -> Vec<OsString> {
        let Some(overlay) = &self.overlay else {
            return Vec::new();
        };
        let folder = resolved(folder);
        overlay
            .differences()
            .iter()
            .filter(|(_, formerly)| **formerly == Formerly::Present)
            .filter_map(|(path, _)| path.strip_prefix(&folder).ok()?.iter().next())
            .map(OsString::from)
            .collect()
    }
}

/// The parent of a bare file name is the empty path, which the system does not know.
fn or_working_folder(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    }
}

/// Absolute, and free of links as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    for existing in path.ancestors() {
        if let Ok(start) = or_working_folder(existing).canonicalize()
            && let Ok(rest) = path.strip_prefix(existing)
        {
            return start.components().chain(rest.components()).collect();
        }
    }
    path.into()
}
