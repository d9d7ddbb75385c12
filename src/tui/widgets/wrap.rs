//! Breaks text into rows: at an `and` if that will do, else between words, else between the parts
//! of a word, else anywhere.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::syntax::{Piece, PieceKind, Text};

/// How far the rest of a row that began at a [`RowBreak`] is indented.
const CONTINUATION: usize = 4;

/// The room that wrapped text has, in cells.
///
/// ```text
/// |<-------------- width -------------->|
/// |Pericarditis SubClassOf    |<-inset->|
/// |<-hang->|Inflammation and …          |
/// ```
#[derive(Clone, Copy)]
pub struct Margins {
    pub width: usize,
    /// How much shorter the first row is.
    pub inset: usize,
    /// How far the other rows are indented.
    pub hang: usize,
}

/// A place where a new row must start.
#[derive(Clone, Copy)]
pub struct RowBreak {
    /// The position of the first piece of that row.
    pub piece: usize,
    /// Beyond the hang.
    pub indent: usize,
}

/// A stretch of one piece that lies on one row, and where it stands.
pub struct Fragment<'a> {
    pub row: usize,
    pub x: usize,
    pub text: &'a str,
    pub piece: &'a Piece,
}

/// The fragments of `text`, in reading order. `breaks` are in that order too.
pub fn wrap<'a>(text: &'a Text, margins: Margins, breaks: &[RowBreak]) -> Vec<Fragment<'a>> {
    let pieces = text.pieces();
    let mut wrapper = Wrapper::new(margins);
    let hang = wrapper.margins.hang;
    let mut start = 0;
    for row_break in breaks {
        wrapper.add_conjuncts(&pieces[start..row_break.piece]);
        wrapper.start_indented_row(hang + row_break.indent);
        start = row_break.piece;
    }
    wrapper.add_conjuncts(&pieces[start..]);
    wrapper.fragments
}

/// Plain text in rows; at least one.
pub fn words(text: &str, width: usize) -> Vec<String> {
    let margins = Margins {
        width,
        inset: 0,
        hang: 0,
    };
    let mut rows = vec![String::new()];
    for fragment in wrap(&text.into(), margins, &[]) {
        rows.resize(fragment.row + 1, String::new());
        rows[fragment.row].push_str(fragment.text);
    }
    rows
}

/// The cells that `pieces` take on one row.
pub fn width_of<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> usize {
    pieces.into_iter().map(|piece| piece.text.width()).sum()
}

/// Where a part of a name such as `LeftHeartValve` or `part_of` begins, in the second half of the
/// first `limit` bytes of `word`.
fn last_seam(word: &str, limit: usize) -> Option<usize> {
    let bytes = word.as_bytes();
    (limit / 2 + 1..=limit).rev().find(|&offset| {
        matches!(
            bytes[offset - 1..],
            [b'a'..=b'z', b'A'..=b'Z', ..] | [b'_' | b'-' | b'/' | b'#', b'!'..=b'~', ..]
        )
    })
}

/// The fragments so far, and where the next one goes.
struct Wrapper<'a> {
    margins: Margins,
    fragments: Vec<Fragment<'a>>,
    row: usize,
    x: usize,
    /// Where the current row starts.
    left: usize,
}

impl<'a> Wrapper<'a> {
    fn new(margins: Margins) -> Wrapper<'a> {
        // The widest character takes two cells.
        let width = margins.width.max(2);
        Wrapper {
            margins: Margins {
                width,
                inset: margins.inset,
                hang: margins.hang.min(width / 3),
            },
            fragments: Vec::new(),
            row: 0,
            x: 0,
            left: 0,
        }
    }

    fn add_conjuncts(&mut self, pieces: &'a [Piece]) {
        for conjunct in pieces.chunk_by(|_, next| next.kind != PieceKind::Conjunction) {
            self.add_conjunct(conjunct);
        }
    }

    fn add_conjunct(&mut self, conjunct: &'a [Piece]) {
        self.keep_together(width_of(conjunct));
        for (position, piece) in conjunct.iter().enumerate() {
            self.break_before(piece, &conjunct[position + 1..]);
            for word in piece.text.split_inclusive(' ') {
                self.add_word(word, piece);
            }
        }
    }

    /// Starts a new row if `piece` would be torn apart, or from what belongs to it among `rest`.
    fn break_before(&mut self, piece: &Piece, rest: &[Piece]) {
        let width = self.margins.width;
        let is_name = matches!(piece.kind, PieceKind::Name(_));

        if let Some(next) = rest.first() {
            // An atom of a query stays with its terms, their bracket and the mark after it.
            if is_name && next.text == "(" {
                let terms = rest.iter().take_while(|piece| piece.text != ")");
                self.keep_together(piece.text.width() + width_of(terms) + 2);
            }
            // An opening bracket goes with what it opens.
            if piece.text == "(" {
                self.keep_together(1 + next.text.width().min(width / 2));
            }
        }
        // A name stays whole if a fresh row can hold it and this one is well used.
        if is_name && self.x * 3 > width * 2 {
            self.keep_together(piece.text.width());
        }
    }

    fn add_word(&mut self, word: &'a str, piece: &'a Piece) {
        if word == " " && self.row > 0 && self.is_row_empty() {
            return;
        }
        self.keep_together(word.trim_end().width());

        let mut rest = word;
        while !rest.is_empty() {
            let (text, overflow) = rest.split_at(self.bytes_that_fit(rest));
            self.fragments.push(Fragment {
                row: self.row,
                x: self.x,
                text,
                piece,
            });
            self.x += text.width();
            if !overflow.is_empty() {
                self.start_row();
            }
            rest = overflow;
        }
    }

    /// The first character always fits, so that wrapping ends, and so does a blank.
    fn bytes_that_fit(&self, word: &str) -> usize {
        let mut x = self.x;
        for (offset, c) in word.char_indices() {
            x += c.width().unwrap_or(0);
            if x > self.right_margin() && offset > 0 && c != ' ' {
                return last_seam(word, offset).unwrap_or(offset);
            }
        }
        word.len()
    }

    /// Starts a new row unless `width` more cells fit on this one.
    fn keep_together(&mut self, width: usize) {
        if self.x + width > self.right_margin() && !self.is_row_empty() {
            self.start_row();
        }
    }

    fn start_row(&mut self) {
        self.row += 1;
        self.x = self.margins.hang;
        self.left = self.x;
    }

    /// What does not fit on that row is indented further still.
    fn start_indented_row(&mut self, indent: usize) {
        let deepest = self.margins.width / 3;
        self.margins.hang = indent.min(deepest);
        self.start_row();
        self.margins.hang = (indent + CONTINUATION).min(deepest);
    }

    fn is_row_empty(&self) -> bool {
        self.x <= self.left
    }

    fn right_margin(&self) -> usize {
        let inset = if self.row == 0 { self.margins.inset } else { 0 };
        self.margins.width.saturating_sub(inset)
    }
}

#[cfg(test)]
mod tests {
    use super::words;

    #[test]
    fn a_word_that_no_row_holds_breaks_between_its_parts() {
        assert_eq!(words("LeftHeartValve", 12), ["LeftHeart", "Valve"]);
        assert_eq!(words("has_active_part", 13), ["has_active_", "part"]);
        assert_eq!(words("aPhosphorylase", 8), ["aPhospho", "rylase"]);
        assert_eq!(words("größeréÄnderung", 8), ["größeréÄ", "nderung"]);
    }
}
