//! Places in a block, as places in its file.

use super::layout::Place;
use crate::kb::{FileId, Origin};
use crate::load::{Cause, Diagnostic, Location, Severity};

/// The text of one block, and where that is.
#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub file: FileId,
    pub name: &'a str,
    pub text: &'a str,
    pub lines_before: usize,
}

impl Page<'_> {
    /// In the file, from 1.
    #[inline]
    pub fn line(self, place: Place) -> u32 {
        u32::try_from(self.lines_before + place.line as usize + 1).unwrap_or(u32::MAX)
    }

    #[inline]
    pub fn origin(self, place: Place) -> Origin {
        Origin {
            file: self.file,
            line: self.line(place),
            span: 0..0,
        }
    }

    /// A warning that quotes the row at `place`.
    pub fn warning(self, cause: Cause, place: Place) -> Diagnostic {
        let row = place.offset as usize..self.text.len();
        let location = Location::in_text(self.name, self.text, Some(row));
        self.moved(Diagnostic::new(Severity::Warning, cause, location))
    }

    /// `diagnostic` counts its line from the start of the block. This counts it in the file.
    pub fn moved(self, mut diagnostic: Diagnostic) -> Diagnostic {
        if let Location::Excerpt(excerpt) = &mut diagnostic.location {
            excerpt.line += self.lines_before;
        }
        diagnostic
    }
}
