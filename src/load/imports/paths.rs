//! Between paths and `file:` IRIs.

use std::path::{Component, Path, PathBuf, Prefix};

use oxiri::{Iri, IriRef};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::load::{Disk, files};

const ROOT: &str = "file:///";

/// The IRI of the document at `path`, which is the same whether or not that is compressed.
pub fn document_iri(path: &Path) -> Iri<String> {
    let mut iri = folder_iri(path.parent().unwrap_or(Path::new("")));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    push_segment(&mut iri, name.trim_end_matches(".gz"));
    Iri::parse_unchecked(iri)
}

/// It ends in a slash.
fn folder_iri(folder: &Path) -> String {
    let mut iri = String::from(ROOT);
    for component in files::identity(&folder.join(".")).components() {
        match component {
            Component::Normal(name) => push_segment(&mut iri, &name.to_string_lossy()),
            Component::Prefix(prefix)
                if let Prefix::Disk(drive) | Prefix::VerbatimDisk(drive) = prefix.kind() =>
            {
                iri.extend([char::from(drive), ':']);
            }
            _ => continue,
        }
        iri.push('/');
    }
    iri
}

fn push_segment(iri: &mut String, name: &str) {
    for c in name.chars() {
        if c.is_alphanumeric() || "-._~+,=@()".contains(c) {
            iri.push(c);
        } else {
            iri.extend(utf8_percent_encode(
                c.encode_utf8(&mut [0; 4]),
                NON_ALPHANUMERIC,
            ));
        }
    }
}

/// The way from `folder` to a `file:` IRI, so that a file is named as the user would name it.
pub fn relative_to(folder: &Path, iri: &str) -> Option<String> {
    if !iri.starts_with(ROOT) {
        return None;
    }
    let own = folder_iri(folder);
    let ancestors = own.rmatch_indices('/').map(|(slash, _)| &own[..=slash]);
    ancestors
        .take_while(|ancestor| ancestor.len() >= ROOT.len())
        .enumerate()
        .find_map(|(steps, ancestor)| {
            // A way that leads through the root is better told from there.
            if ancestor == ROOT && steps > 0 {
                return None;
            }
            let rest = iri.strip_prefix(ancestor)?.trim_start_matches('/');
            Some("../".repeat(steps) + rest)
        })
}

/// The existing file that a path or a `file:` IRI names, or its compressed form.
pub fn local_file(disk: &Disk, folder: &Path, reference: &str) -> Option<PathBuf> {
    let relative = relative_to(folder, reference);
    let path = match &relative {
        Some(relative) => relative,
        None if cfg!(windows) => from_drive(local_path(reference)?),
        None => local_path(reference)?,
    };
    let decoded = percent_decode_str(path).decode_utf8_lossy();
    let compressed = format!("{decoded}.gz");
    [path, &decoded, &compressed]
        .into_iter()
        .map(|spelling| folder.join(spelling.trim_start_matches("./")))
        .find(|path| disk.is_file(path))
}

/// The part of `reference` that is a path on this machine. `?` and `#` may be in a file's name.
fn local_path(reference: &str) -> Option<&str> {
    // People write paths with blanks and backslashes, which no valid IRI has.
    let iri = IriRef::parse_unchecked(reference);
    match (iri.scheme(), iri.authority()) {
        (Some("file"), Some("localhost")) => reference.strip_prefix("file://localhost"),
        // In `file://imports/a.owl`, the host is meant as a folder.
        (Some("file"), Some(_)) => reference.strip_prefix("file://"),
        (Some("file"), None) => reference.strip_prefix("file:"),
        (Some(_), Some(_)) => None,
        _ => Some(reference),
    }
}

/// `file:///C:/a.owl` has a slash before the drive, which a path on Windows must not.
fn from_drive(path: &str) -> &str {
    match path.as_bytes() {
        [b'/', drive, b':', ..] if drive.is_ascii_alphabetic() => &path[1..],
        _ => path,
    }
}

#[cfg(test)]
mod tests {
    use super::{from_drive, local_path};

    #[test]
    fn a_drive_starts_its_path() {
        let path = |iri| local_path(iri).map(from_drive);
        assert_eq!(path("file:///C:/a.owl"), Some("C:/a.owl"));
        assert_eq!(path("file:/d:/a.owl"), Some("d:/a.owl"));
        assert_eq!(path("file:///C#/a.owl"), Some("/C#/a.owl"));
    }

    #[test]
    fn paths_and_file_iris_are_local() {
        for (reference, path) in [
            ("my imports/ä%.owl", Some("my imports/ä%.owl")),
            ("C:\\a.owl", Some("C:\\a.owl")),
            (":", Some(":")),
            ("", Some("")),
            ("file:a.owl", Some("a.owl")),
            ("file:///C#/a b.owl", Some("/C#/a b.owl")),
            ("file://localhost/a.owl", Some("/a.owl")),
            ("file://imports/a.owl", Some("imports/a.owl")),
            ("http://example.org/a.owl", None),
            ("http://[ä:x/a.owl", None),
        ] {
            assert_eq!(local_path(reference), path, "{reference}");
        }
    }
}
