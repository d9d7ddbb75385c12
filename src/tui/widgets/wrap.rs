//! Breaks text into rows: at an `and` if that will do, else between words, else anywhere.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::syntax::{Piece, PieceKind, Text};

/// A stretch of one piece, and where it stands.
pub struct Fragment<'a> {
    pub row: usize,
    pub x: usize,
    pub text: &'a str,
    pub piece: &'a Piece,
}

struct Layout<'a> {
    fragments: Vec<Fragment<'a>>,
    row: usize,
    x: usize,
    width: usize,
    hang: usize,
}

/// Rows after the first are indented by `hang`.
pub fn layout(text: &Text, width: usize, hang: usize) -> Vec<Fragment<'_>> {
    let width = width.max(2);
    let mut layout = Layout { fragments: Vec::new(), row: 0, x: 0, width, hang: hang.min(width / 3) };
    for conjunct in text.pieces().chunk_by(|_, next| next.kind != PieceKind::Conjunction) {
        layout.keep_together(conjunct.iter().map(|piece| piece.text.width()).sum());
        for piece in conjunct {
            // A name stays whole if a fresh row can hold it and this one is well used.
            if matches!(piece.kind, PieceKind::Name(_)) && layout.x * 3 > width * 2 {
                layout.keep_together(piece.text.width());
            }
            piece.text.split_inclusive(' ').for_each(|word| layout.word(word, piece));
        }
    }
    layout.fragments
}

impl<'a> Layout<'a> {
    fn is_fresh(&self) -> bool {
        self.x <= if self.row == 0 { 0 } else { self.hang }
    }

    fn keep_together(&mut self, width: usize) {
        if self.x + width > self.width && !self.is_fresh() {
            (self.row, self.x) = (self.row + 1, self.hang);
        }
    }

    fn word(&mut self, mut word: &'a str, piece: &'a Piece) {
        if word == " " && self.is_fresh() && self.row > 0 {
            return;
        }
        self.keep_together(word.trim_end().width());
        while !word.is_empty() {
            let mut x = self.x;
            let overflows = |&(at, c): &(usize, char)| {
                x += c.width().unwrap_or(0);
                x > self.width && at > 0 && c != ' '
            };
            let text;
            (text, word) = word.split_at(word.char_indices().find(overflows).map_or(word.len(), |(at, _)| at));
            self.fragments.push(Fragment { row: self.row, x: self.x, text, piece });
            self.x += text.width();
            if !word.is_empty() {
                (self.row, self.x) = (self.row + 1, self.hang);
            }
        }
    }
}

/// Plain text in rows; at least one.
pub fn words(text: &str, width: usize) -> Vec<String> {
    let mut rows = vec![String::new()];
    for fragment in layout(&text.into(), width, 0) {
        rows.resize(fragment.row + 1, String::new());
        rows[fragment.row].push_str(fragment.text);
    }
    rows
}
