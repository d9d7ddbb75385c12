//! Tokens of functional syntax, as spans of the text.

use crate::syntax::text::closing_quote;
use crate::syntax::{Flaw, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Open,
    Close,
    Equals,
    /// With its angle brackets.
    Iri,
    /// With its quotes.
    String,
    /// `^^`
    Carets,
    /// A keyword, CURIE, number or language tag.
    Word,
    End,
}

pub struct Lexer<'a> {
    bytes: &'a [u8],
    at: usize,
}

const ENDS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let ends = b" \t\r\n()<>\"=^";
    let mut index = 0;
    while index < ends.len() {
        table[ends[index] as usize] = true;
        index += 1;
    }
    table
};

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Lexer<'a> {
        Lexer { bytes: text.as_bytes(), at }
    }

    /// The first byte of the next token.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.at)? {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                b'#' => self.skip_line(),
                b'/' if self.bytes.get(self.at + 1) == Some(&b'/') => self.skip_line(),
                byte => return Some(byte),
            }
        }
    }

    fn skip_line(&mut self) {
        self.at = memchr::memchr(b'\n', &self.bytes[self.at..]).map_or(self.bytes.len(), |length| self.at + length);
    }

    #[inline]
    pub fn next(&mut self) -> Result<(Token, Span), Flaw> {
        let Some(first) = self.peek() else { return Ok((Token::End, self.at..self.at)) };
        let start = self.at;
        let rest = &self.bytes[start..];
        let (token, length) = match first {
            b'(' => (Token::Open, 1),
            b')' => (Token::Close, 1),
            b'=' => (Token::Equals, 1),
            b'^' if rest.starts_with(b"^^") => (Token::Carets, 2),
            b'<' => match memchr::memchr2(b'>', b'\n', rest) {
                Some(end) if rest[end] == b'>' => (Token::Iri, end + 1),
                _ => return Err(unclosed(start, "IRI", '>')),
            },
            b'"' => (Token::String, 1 + closing_quote(rest).ok_or_else(|| unclosed(start, "string", '"'))?),
            _ => (Token::Word, 1 + rest[1..].iter().take_while(|&&byte| !ENDS_WORD[usize::from(byte)]).count()),
        };
        self.at += length;
        Ok((token, start..self.at))
    }
}

#[cold]
fn unclosed(start: usize, what: &str, closer: char) -> Flaw {
    Flaw::new(start..start + 1, format!("this {what} is never closed"))
        .hint(format!("add the closing `{closer}`, or check whether the file is cut off"))
}
