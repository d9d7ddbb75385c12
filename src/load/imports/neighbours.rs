//! Looks into the files beside an importer for what their ontologies are called.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::paths::{document_iri, local_file};
use crate::kb::{self, Kb};
use crate::load::{Disk, decode};
use crate::syntax::{Format, Readers, Reading};

/// The files that are looked into for their ontology's IRI, also when they are compressed.
const EXTENSIONS: [&str; 9] = ["owl", "ofn", "obo", "owx", "omn", "rdf", "ttl", "nt", "xml"];

/// How many bytes at the start of a file are searched for its IRI.
const HEAD: u64 = 1 << 16;

/// For `//example.org/parts/a.owl`, the file `a.owl` in `folder`, or else `parts/a.owl`.
pub fn named_like_end(disk: &Disk, folder: &Path, iri_path: &str) -> Option<PathBuf> {
    let mut segments = iri_path
        .rsplit('/')
        .filter(|segment| !matches!(*segment, "" | "." | ".."));
    let last = segments.next()?;
    local_file(disk, folder, last).or_else(|| {
        let parent = segments.next()?;
        local_file(disk, folder, &format!("{parent}/{last}"))
    })
}

/// For each ontology IRI, the files in `folder` that have it.
pub fn ontologies_in(disk: &Disk, folder: &Path) -> FxHashMap<String, Vec<PathBuf>> {
    let mut by_iri: FxHashMap<String, Vec<PathBuf>> = FxHashMap::default();
    for path in disk.list(folder) {
        if has_ontology_ending(&path) && disk.is_file(&path) {
            for iri in ontology_iris(disk, &path) {
                let holders = by_iri.entry(iri).or_default();
                if holders.last() != Some(&path) {
                    holders.push(path.clone());
                }
            }
        }
    }
    by_iri
}

/// An IRI without what differs between the formats and mirrors of one ontology.
pub fn essence(iri: &str) -> &str {
    let (_scheme, mut rest) = iri.split_once("://").unwrap_or(("", iri));
    rest = rest.trim_end_matches(['/', '#']);
    while let Some((stem, extension)) = rest.rsplit_once('.')
        && (EXTENSIONS.contains(&extension) || matches!(extension, "gz" | "json"))
    {
        rest = stem;
    }
    rest
}

fn has_ontology_ending(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let extension = name.trim_end_matches(".gz").rsplit('.').next();
    extension.is_some_and(|extension| EXTENSIONS.contains(&extension))
}

/// What the start of a file says that its ontology is called.
pub fn ontology_iris(disk: &Disk, path: &Path) -> Vec<String> {
    let text = head_of(disk, path).unwrap_or_default();
    let mut scratch = Kb::default();
    let file = scratch.add_file(kb::File {
        name: String::new(),
        path: None,
    });

    let base = document_iri(path);
    let mut reading = Reading::new(&mut scratch, file, &text);
    reading.base = Some(&base);
    // Reading fails at the cut, but has seen the header by then.
    drop(Readers::default().begin(Format::detect(&text), &mut reading));
    reading.ontology_iris
}

fn head_of(disk: &Disk, path: &Path) -> Option<String> {
    let file = BufReader::new(File::open(disk.locate(path).ok()?).ok()?);
    let head = decode::head(file, HEAD).ok()?;
    // The cut may have split a character, which has up to four bytes.
    (0..4).find_map(|dropped| {
        let whole = &head[..head.len().saturating_sub(dropped)];
        decode::text(whole.to_vec()).ok()
    })
}
