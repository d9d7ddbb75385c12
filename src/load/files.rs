//! From an input to the bytes of the files that it stands for.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::decode::MAX_SIZE;
use super::{Cause, Disk, Input, Unreadable, release};

/// The content of a file as it is stored: perhaps compressed, and in any character set.
pub struct StoredFile {
    /// As the user would write it.
    pub name: String,
    /// None unless the bytes are a whole file on disk.
    pub path: Option<PathBuf>,
    pub bytes: Vec<u8>,
}

/// The input itself, or what is to be read of a folder or a zip.
pub fn read(disk: &Disk, input: &Input) -> Result<Vec<StoredFile>, Cause> {
    let stored = match input {
        Input::Path(path) if disk.is_folder(path) => return release::in_folder(disk, path),
        Input::Path(path) => read_file(disk, path)?,
        Input::Stdin => read_stdin()?,
        Input::Text { name, text } => StoredFile::in_memory(name, text),
    };
    if stored.bytes.starts_with(b"PK\x03\x04") {
        release::in_zip(&stored)
    } else {
        Ok(vec![stored])
    }
}

pub fn read_file(disk: &Disk, path: &Path) -> Result<StoredFile, Cause> {
    StoredFile::read(disk, path).map_err(|reason| Cause::Unreadable {
        file: path.display().to_string(),
        reason,
    })
}

fn read_stdin() -> Result<StoredFile, Cause> {
    let bytes = read_to_limit(io::stdin().lock(), 0).map_err(|reason| Cause::Unreadable {
        file: "standard input".into(),
        reason,
    })?;
    Ok(StoredFile {
        name: "<stdin>".into(),
        path: None,
        bytes,
    })
}

impl StoredFile {
    pub fn read(disk: &Disk, path: &Path) -> Result<StoredFile, Unreadable> {
        Ok(StoredFile {
            name: path.display().to_string(),
            path: Some(path.into()),
            bytes: read_whole(&File::open(disk.locate(path)?)?)?,
        })
    }

    pub fn in_memory(name: &str, text: &str) -> StoredFile {
        StoredFile {
            name: name.into(),
            path: None,
            bytes: text.into(),
        }
    }
}

/// Most of the time goes on the page faults of a fresh buffer, which threads can share.
#[cfg(unix)]
fn read_whole(mut file: &File) -> Result<Vec<u8>, Unreadable> {
    use std::io::Seek;
    use std::os::unix::fs::FileExt;

    use rayon::iter::{IndexedParallelIterator, ParallelIterator};
    use rayon::slice::ParallelSliceMut;

    const PIECE: u64 = 2 << 20;
    let size = file.metadata()?.len();
    if !(2 * PIECE..=256 * PIECE).contains(&size) {
        return read_to_limit(file, size);
    }

    let mut bytes = vec![0; size as usize];
    let pieces = bytes.par_chunks_mut(PIECE as usize).enumerate();
    pieces.try_for_each(|(number, piece)| file.read_exact_at(piece, number as u64 * PIECE))?;

    // The file may have grown meanwhile.
    file.seek(io::SeekFrom::Start(size))?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[cfg(not(unix))]
fn read_whole(file: &File) -> Result<Vec<u8>, Unreadable> {
    read_to_limit(file, file.metadata()?.len())
}

/// `expected_size` is 0 where it is not known, as for a pipe.
fn read_to_limit(source: impl Read, expected_size: u64) -> Result<Vec<u8>, Unreadable> {
    if expected_size > MAX_SIZE {
        return Err(Unreadable::TooLarge);
    }

    let mut bytes = Vec::new();
    bytes
        .try_reserve_exact(expected_size as usize)
        .map_err(io::Error::from)?;
    source.take(MAX_SIZE + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_SIZE {
        return Err(Unreadable::TooLarge);
    }
    Ok(bytes)
}

/// The same for every path to one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
