//! Tokens of functional syntax, as spans of the text.

use crate::kb::Keyword;
use crate::syntax::blanks::is_blank;
use crate::syntax::text::closing_quote;
use crate::syntax::{Flaw, Span};

/// What a span of the text is. The text itself is not copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Open,
    Close,
    Equals,
    /// With its angle brackets.
    FullIri,
    /// A word with a colon in it.
    AbbreviatedIri,
    /// With its quotes.
    QuotedString,
    /// `^^`
    Carets,
    /// A keyword, number or language tag.
    Word,
    End,
}

/// The commonest tokens.
#[derive(Clone, Copy)]
pub enum Common {
    Close,
    /// A full IRI, or one with the empty prefix.
    Name,
    /// A keyword. Its `(` is taken too, and is no part of the span.
    Opening(Keyword),
}

/// A position in the text, between two tokens. To look ahead, clone it.
#[derive(Clone)]
pub struct FunctionalLexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> FunctionalLexer<'a> {
    pub fn new(text: &'a str, at: usize) -> FunctionalLexer<'a> {
        FunctionalLexer { text, at }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    /// Takes a `(` if one comes next.
    #[inline]
    pub fn eat_open(&mut self) -> bool {
        let found = self.peek() == Some(b'(');
        if found {
            self.at += 1;
        }
        found
    }

    /// Takes the next token if it is of a kind that makes up most of a large file, and stands after
    /// one blank at most. This is much quicker than [`FunctionalLexer::next`].
    #[inline(always)]
    pub fn eat_common(&mut self) -> Option<(Common, Span)> {
        let bytes = self.text.as_bytes();
        let start = self.at + usize::from(*bytes.get(self.at)? == b' ');
        let rest = &bytes[start..];
        let opening = |keyword: Keyword| {
            let word = keyword.word().as_bytes();
            let is_there = rest.starts_with(word) && rest.get(word.len()) == Some(&b'(');
            is_there.then_some((Common::Opening(keyword), word.len()))
        };

        let (kind, length) = match rest.first()? {
            b')' => (Common::Close, 1),
            b':' => {
                let length = find_flagged(rest, 1, DELIMITER | WIDE);
                rest.get(length)?
                    .is_ascii()
                    .then_some((Common::Name, length))?
            }
            b'<' => {
                let end = memchr::memchr2(b'>', b'\n', rest)?;
                (rest[end] == b'>').then_some((Common::Name, end + 1))?
            }
            b'A' => opening(Keyword::AnnotationAssertion)?,
            b'C' => opening(Keyword::Class)?,
            b'D' => opening(Keyword::Declaration)?,
            b'E' => opening(Keyword::EquivalentClasses)?,
            b'O' => match opening(Keyword::ObjectSomeValuesFrom) {
                Some(existential) => existential,
                None => opening(Keyword::ObjectIntersectionOf)?,
            },
            b'S' => opening(Keyword::SubClassOf)?,
            _ => return None,
        };
        self.at = start + length + usize::from(matches!(kind, Common::Opening(_)));
        Some((kind, start..start + length))
    }

    /// Skips blanks and comments, and gives the first byte of the next token.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                b'#' => self.skip_line(),
                b'/' if self.text[self.at..].starts_with("//") => self.skip_line(),
                0x80.. if let Some(length) = self.wide_blank() => self.at += length,
                byte => return Some(byte),
            }
        }
    }

    /// The length of the next character, if it is a blank such as the no-break space.
    #[cold]
    fn wide_blank(&self) -> Option<usize> {
        let next = self.text[self.at..].chars().next()?;
        is_blank(next).then_some(next.len_utf8())
    }

    fn skip_line(&mut self) {
        let rest = &self.text.as_bytes()[self.at..];
        self.at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<(TokenKind, Span), Flaw> {
        let Some(first) = self.peek() else {
            return Ok((TokenKind::End, self.at..self.at));
        };

        let start = self.at;
        let rest = &self.text.as_bytes()[start..];
        let (kind, length) = match first {
            b'(' => (TokenKind::Open, 1),
            b')' => (TokenKind::Close, 1),
            b'=' => (TokenKind::Equals, 1),
            b'^' if rest.starts_with(b"^^") => (TokenKind::Carets, 2),
            b'<' => match memchr::memchr2(b'>', b'\n', rest) {
                Some(end) if rest[end] == b'>' => (TokenKind::FullIri, end + 1),
                _ => return Err(Flaw::cut_off(start..start + 1)),
            },
            b'"' => match closing_quote(rest) {
                Some(end) => (TokenKind::QuotedString, end + 1),
                None => return Err(Flaw::cut_off(start..start + 1)),
            },
            _ => word(&self.text[start..]),
        };

        self.at += length;
        Ok((kind, start..self.at))
    }
}

/// The flag of the bytes that cannot be part of a word.
const DELIMITER: u8 = 1;
/// The flag of `:`.
const COLON: u8 = 2;
/// The flag of the bytes beyond ASCII, whose character may be a blank.
const WIDE: u8 = 4;

/// The flags of each byte, so that scanning a word takes one look-up a byte.
const FLAGS: [u8; 256] = {
    let mut table = [0; 256];
    let mut wide = 0x80;
    while wide < table.len() {
        table[wide] = WIDE;
        wide += 1;
    }
    let delimiters = b" \t\r\n()<>\"=^";
    let mut index = 0;
    while index < delimiters.len() {
        table[delimiters[index] as usize] = DELIMITER;
        index += 1;
    }
    table[b':' as usize] = COLON;
    table
};

/// The kind and length of the word that `text` starts with, whatever the first byte is.
#[inline]
fn word(text: &str) -> (TokenKind, usize) {
    let bytes = text.as_bytes();
    let prefix_end = match bytes[0] {
        b':' => 0,
        _ => find_flagged(bytes, 1, DELIMITER | COLON | WIDE),
    };
    let (kind, end) = if bytes.get(prefix_end) == Some(&b':') {
        let end = find_flagged(bytes, prefix_end + 1, DELIMITER | WIDE);
        (TokenKind::AbbreviatedIri, end)
    } else {
        (TokenKind::Word, prefix_end)
    };

    match bytes.get(end) {
        Some(0x80..) => wide_word(text),
        _ => (kind, end),
    }
}

/// The same, for a word that runs into a character beyond ASCII.
#[cold]
fn wide_word(text: &str) -> (TokenKind, usize) {
    let ends_word = |c: char| is_blank(c) || (c.is_ascii() && FLAGS[c as usize] == DELIMITER);
    let mut later = text.char_indices().skip(1);
    let end = later
        .find(|&(_, c)| ends_word(c))
        .map_or(text.len(), |(end, _)| end);
    if text[..end].contains(':') {
        (TokenKind::AbbreviatedIri, end)
    } else {
        (TokenKind::Word, end)
    }
}

/// The first position from `start` on whose byte has one of `flags`, or else the end.
#[inline]
fn find_flagged(bytes: &[u8], start: usize, flags: u8) -> usize {
    let passed = bytes[start..]
        .iter()
        .take_while(|&&byte| FLAGS[usize::from(byte)] & flags == 0);
    start + passed.count()
}
