//! Picks the tables of an RF2 release out of a folder or a zip, by their names.

use std::io::{self, Cursor};
use std::path::Path;

use zip::ZipArchive;

use super::decode::{Undecodable, UnpackBudget};
use super::files::{self, StoredFile};
use super::{Cause, Disk};
use crate::syntax::rf2::ReleaseTable;

/// How far below the folder of a release its tables may lie.
const MAX_DEPTH: usize = 4;

/// The tables in `folder` and below it, those nearest the top first.
pub fn in_folder(disk: &Disk, folder: &Path) -> Result<Vec<StoredFile>, Cause> {
    let mut tables = Vec::new();
    let mut level = vec![folder.to_owned()];
    for _ in 0..=MAX_DEPTH {
        let mut next_level = Vec::new();
        for path in level.iter().flat_map(|folder| disk.list(folder)) {
            if disk.is_folder(&path) {
                next_level.push(path);
            } else if table_at(&path.to_string_lossy()).is_some() {
                tables.push(path);
            }
        }
        level = next_level;
    }

    keep_wanted(&mut tables, |path| table_at(&path.to_string_lossy()));
    if tables.is_empty() {
        let name = folder.display().to_string();
        return Err(Cause::NoRelease { name });
    }

    let mut stored = Vec::new();
    for path in &tables {
        stored.push(files::read_file(disk, path)?);
    }
    stored.retain(|table| !is_placeholder(table));
    Ok(stored)
}

/// The tables in `archive`, or its only file, whatever that holds.
pub fn in_zip(archive: &StoredFile) -> Result<Vec<StoredFile>, Cause> {
    let mut members = unzip(archive).map_err(|reason| reason.in_file(&archive.name))?;
    members.retain(|member| !is_placeholder(member));
    if members.is_empty() {
        let name = archive.name.clone();
        return Err(Cause::NoRelease { name });
    }
    Ok(members)
}

fn unzip(archive: &StoredFile) -> Result<Vec<StoredFile>, Undecodable> {
    let mut zip = ZipArchive::new(Cursor::new(&archive.bytes)).map_err(io::Error::from)?;
    let names = zip.file_names().flatten().map(String::from).collect();

    let mut budget = UnpackBudget::default();
    let mut packed_size = 0;
    let mut members = Vec::new();
    for name in wanted_members(names) {
        let mut member = zip.by_name(&name).map_err(io::Error::from)?;
        // Members may overlap and lie about their sizes, so together they count for no more than
        // the archive.
        let claimed = member.compressed_size().saturating_add(packed_size);
        packed_size = claimed.min(archive.bytes.len() as u64);

        budget.check(member.size(), packed_size)?;
        members.push(StoredFile {
            name: format!("{}/{name}", archive.name),
            path: None,
            bytes: budget.unpack(&mut member, |_| packed_size)?,
        });
    }
    Ok(members)
}

fn wanted_members(mut names: Vec<String>) -> Vec<String> {
    names.retain(|name| !name.ends_with('/') && !name.starts_with("__MACOSX/"));
    if names.len() == 1 {
        return names;
    }
    keep_wanted(&mut names, |name| table_at(name));
    names.sort();
    names
}

/// Keeps the files that hold a table, bar the inferred relationships of a release that has axioms.
fn keep_wanted<T>(files: &mut Vec<T>, table_of: impl Fn(&T) -> Option<ReleaseTable>) {
    let has_axioms = files.iter().any(|file| {
        matches!(
            table_of(file),
            Some(ReleaseTable::OwlExpressions | ReleaseTable::StatedRelationships)
        )
    });
    files.retain(|file| match table_of(file) {
        Some(ReleaseTable::Relationships) => !has_axioms,
        table => table.is_some(),
    });
}

/// Packages have empty files for the tables that they do not fill. That of the axioms is no such.
fn is_placeholder(file: &StoredFile) -> bool {
    file.bytes.is_empty()
        && table_at(&file.name).is_some_and(|table| table != ReleaseTable::OwlExpressions)
}

fn table_at(path: &str) -> Option<ReleaseTable> {
    let file_name = path.rsplit(['/', '\\']).next()?;
    if file_name.starts_with('.') {
        return None;
    }
    ReleaseTable::named(file_name)
}
