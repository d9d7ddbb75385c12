//! The files that were loaded, and their texts on demand.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::path::Path;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::{Disk, decode, files};
use crate::kb::FileId;
use crate::syntax::Format;

/// The largest text, in bytes, that is kept because it cannot be read again.
const MAX_KEPT: usize = 8 << 20;

/// What is known of a loaded file beyond its axioms. Its text is not held, if it can be read again.
#[derive(Clone, Debug)]
pub struct Source {
    pub file: FileId,
    pub format: Format,
    /// It was loaded only because another file imports it.
    pub is_import: bool,
    /// Of the bytes as they were on disk, to tell whether the file has changed since.
    pub fingerprint: u64,
    /// Set when it is first asked for, or by [`Source::release`].
    text: OnceLock<Option<String>>,
}

impl Source {
    pub(super) fn new(file: FileId, format: Format, fingerprint: u64) -> Source {
        Source {
            file,
            format,
            is_import: false,
            fingerprint,
            text: OnceLock::new(),
        }
    }

    /// Takes the text when the readers are done with it. Only a small one that cannot be read
    /// twice is kept: that of standard input, a pipe, a string or a member of an archive.
    pub(super) fn release(&mut self, text: String, path: Option<&Path>) {
        if text.len() <= MAX_KEPT && !path.is_some_and(Path::is_file) {
            self.text = OnceLock::from(Some(text));
        }
    }

    /// The text as it was loaded, unless it is gone or the file at `path` has changed.
    pub(super) fn text(&self, path: Option<&Path>) -> Option<&str> {
        self.text.get_or_init(|| self.read_again(path?)).as_deref()
    }

    /// The same, without keeping it for the next caller.
    pub(super) fn text_for_once(&self, path: Option<&Path>) -> Option<Cow<'_, str>> {
        match self.text.get() {
            Some(known) => known.as_deref().map(Cow::Borrowed),
            None => self.read_again(path?).map(Cow::Owned),
        }
    }

    fn read_again(&self, path: &Path) -> Option<String> {
        // Opening a pipe again would wait for ever.
        if !path.is_file() {
            return None;
        }
        let bytes = files::read_file(&Disk::default(), path).ok()?.bytes;
        if fingerprint(&bytes) != self.fingerprint {
            return None;
        }
        decode::text(bytes).ok()
    }
}

/// A quick hash, good for noticing that a file was edited.
pub fn fingerprint(bytes: &[u8]) -> u64 {
    const PIECE: usize = 1 << 20;
    let pieces = bytes.par_chunks(PIECE);
    let hashes: Vec<u64> = pieces.map(|piece| FxBuildHasher.hash_one(piece)).collect();
    FxBuildHasher.hash_one(hashes)
}
