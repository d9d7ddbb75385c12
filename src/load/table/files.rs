//! From the path in a `From` statement to the files that it stands for.

use std::borrow::Cow;
use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::load::files::StoredFile;
use crate::load::{Cause, Disk, TableFault, Unreadable};

macro_rules! sample_tables {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../sample-kbs/", $name)))),*]
    };
}

/// The tables of the built-in samples, which lie in no folder: each path with its text.
const SAMPLES: &[(&str, &str)] = sample_tables![
    "screening-patients.csv",
    "screening-records.csv",
    "omop/CONCEPT.csv",
    "omop/CONCEPT_ANCESTOR.csv",
    "omop/CONDITION_OCCURRENCE.csv",
    "omop/DRUG_EXPOSURE.csv",
    "omop/MEASUREMENT.csv",
    "omop/OBSERVATION_PERIOD.csv",
    "omop/PERSON.csv",
    "omop/VISIT_OCCURRENCE.csv",
    "fhir/Condition.ndjson",
    "fhir/MedicationRequest.ndjson",
    "fhir/Observation.ndjson",
    "fhir/Patient.ndjson",
];

/// One file, or all that match a pattern, in the order of their names. There is at least one.
pub struct Table {
    /// As the user would write it.
    pub name: String,
    pub files: Vec<TableFile>,
}

/// A file that can be read more than once.
pub struct TableFile {
    pub name: String,
    /// None for a sample.
    pub path: Option<PathBuf>,
    /// In bytes, as it is stored.
    pub size: u64,
    /// A pattern found it, so it does no harm if it is empty.
    pub is_optional: bool,
    content: Content,
}

/// Where the bytes of a table are.
enum Content {
    /// At its own path, unless an earlier version is wanted.
    At(PathBuf),
    /// A sample, or what came out of a pipe.
    Kept(Cow<'static, [u8]>),
}

impl TableFile {
    pub fn open(&self) -> io::Result<Box<dyn Read + Send + '_>> {
        match &self.content {
            Content::At(path) => Ok(Box::new(fs::File::open(path)?)),
            Content::Kept(bytes) => Ok(Box::new(&**bytes)),
        }
    }

    fn at(disk: &Disk, path: PathBuf) -> Result<TableFile, Unreadable> {
        let located = disk.locate(&path)?.into_owned();
        let metadata = fs::metadata(&located)?;
        let content = if metadata.is_file() {
            Content::At(located)
        } else {
            Content::Kept(StoredFile::read(disk, &path)?.bytes.into())
        };
        Ok(TableFile {
            name: path.display().to_string(),
            path: Some(path),
            size: metadata.len(),
            is_optional: false,
            content,
        })
    }
}

/// `folder` is that of the `.kb` file, if it has one.
pub fn find(disk: &Disk, folder: Option<&Path>, written: &str) -> Result<Table, Cause> {
    let Some(folder) = folder else {
        return sample(written);
    };
    let path = folder.join(written);
    let name = path.display().to_string();
    if !written.contains('*') || path.exists() {
        let files = vec![open(disk, path)?];
        return Ok(Table { name, files });
    }

    let mut files = Vec::new();
    for path in matching(disk, folder, written) {
        files.push(TableFile {
            is_optional: true,
            ..open(disk, path)?
        });
    }
    if files.is_empty() {
        return Err(unreadable(name, Unreadable::NoMatch));
    }
    Ok(Table { name, files })
}

fn open(disk: &Disk, path: PathBuf) -> Result<TableFile, Cause> {
    let name = path.display().to_string();
    TableFile::at(disk, path).map_err(|reason| unreadable(name, reason))
}

pub fn unreadable(table: String, reason: Unreadable) -> Cause {
    let fault = TableFault::Unreadable(reason);
    Cause::UnusableTable { table, fault }
}

fn sample(written: &str) -> Result<Table, Cause> {
    let mut files = Vec::new();
    for &(path, text) in SAMPLES {
        let name = path.rsplit('/').next().unwrap_or(path);
        if is_match(written, name) {
            files.push(TableFile {
                name: name.into(),
                path: None,
                size: text.len() as u64,
                is_optional: false,
                content: Content::Kept(text.as_bytes().into()),
            });
        }
    }

    let name = written.into();
    if files.is_empty() {
        return Err(unreadable(name, Unreadable::NoFolder));
    }
    Ok(Table { name, files })
}

/// The files at `pattern`, seen from `folder`. A `*` stays within one name.
fn matching(disk: &Disk, folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let mut paths = vec![folder.to_owned()];
    for component in Path::new(pattern).components() {
        let part = component.as_os_str().to_string_lossy();
        if matches!(component, Component::Normal(_)) && part.contains('*') {
            paths = paths.iter().flat_map(|parent| disk.list(parent)).collect();
            paths.retain(|path| {
                let name = path.file_name().unwrap_or_default();
                is_match(&part, &name.to_string_lossy())
            });
        } else {
            for path in &mut paths {
                path.push(component);
            }
        }
    }
    paths.retain(|path| disk.is_file(path));
    paths
}

/// Case is passed over, since exports of one standard differ in it.
fn is_match(pattern: &str, name: &str) -> bool {
    let pattern = pattern.to_lowercase();
    let name = name.to_lowercase();
    let Some((head, last)) = pattern.rsplit_once('*') else {
        return pattern == name;
    };

    let mut parts = head.split('*');
    let Some(mut rest) = name.strip_prefix(parts.next().unwrap_or_default()) else {
        return false;
    };
    for part in parts {
        match rest.split_once(part) {
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    rest.ends_with(last)
}
