//! The tokens that carry content: names, quoted text, IRIs and scalars.

use super::holes::word_of_cells;
use super::{Content, Cursor, Medium};
use crate::syntax::language::ast::{NameRef, Scalar};
use crate::syntax::language::keywords::is_reserved;
use crate::syntax::prefixes::{is_name_char, leading_word};
use crate::syntax::{Flaw, WrittenName};

/// What a dot in the local part of a CURIE does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dot {
    /// As in `icd:E11.9`.
    Continues,
    /// As in `∃ex:r.C`.
    Ends,
}

impl Cursor<'_> {
    /// A word, a `'quoted label'`, a CURIE or an `<IRI>`.
    pub fn name(&mut self) -> Result<NameRef, Flaw> {
        self.name_where(Dot::Continues)
    }

    /// A name that a dot ends, as it does the property in `∃r.C`.
    pub fn name_before_dot(&mut self) -> Result<NameRef, Flaw> {
        self.name_where(Dot::Ends)
    }

    fn name_where(&mut self, dot: Dot) -> Result<NameRef, Flaw> {
        if let Some(name) = self.name_with_holes()? {
            return Ok(name);
        }

        let start = self.at;
        let written = if self.rest().starts_with('\'') {
            let word = self.delimited('\'', Content::Name)?;
            if self.has_holes() && self.text[self.since(start)].contains('{') {
                word_of_cells(word.into())
            } else {
                WrittenName::Word(word.into())
            }
        } else if self.rest().starts_with('<') {
            WrittenName::Iri(self.iri()?.into())
        } else {
            self.unquoted_name(dot)?
        };
        let span = self.since(start);

        // A label between bars is for people only.
        if self.rest().starts_with('|') {
            self.delimited('|', Content::Text)?;
        }
        Ok(NameRef { written, span })
    }

    fn unquoted_name(&mut self, dot: Dot) -> Result<WrittenName, Flaw> {
        let word = self.word();
        let after_word = &self.rest()[word.len()..];
        if let Some(after_colon) = after_word.strip_prefix(':')
            && after_colon.starts_with(is_name_char)
        {
            let local = local_part(after_colon, dot);
            self.advance(word.len() + 1 + local.len());
            return Ok(WrittenName::Curie {
                prefix: word.into(),
                local: local.into(),
            });
        }

        if after_word.starts_with("://") && self.medium == Medium::Prompt {
            let iri = bare_iri(self.rest());
            self.advance(iri.len());
            return Ok(WrittenName::Iri(iri.into()));
        }
        if after_word.starts_with("://") {
            let scheme = self.at..self.at + word.len();
            let flaw = Flaw::new(scheme, "a full IRI goes in angle brackets");
            return Err(flaw.hint("write <http://…>"));
        }
        if word.is_empty() {
            return Err(self.expected("a name"));
        }
        if is_reserved(word) {
            let hint = format!("to use the keyword as a name, write '{word}'");
            return Err(self.expected("a name").hint(hint));
        }

        self.advance(word.len());
        Ok(WrittenName::Word(word.into()))
    }

    pub fn string(&mut self) -> Result<String, Flaw> {
        if self.at_hole() {
            self.hole(Content::Text).map(String::from)
        } else if self.rest().starts_with('"') {
            self.delimited('"', Content::Text)
        } else {
            Err(self.expected("text in double quotes"))
        }
    }

    pub fn iri(&mut self) -> Result<String, Flaw> {
        if self.rest().starts_with('<') {
            self.delimited('>', Content::Name)
        } else {
            Err(self.expected("an IRI in angle brackets"))
        }
    }

    /// The text from the opening mark, which comes next, to `closer`, with its escapes read.
    /// Any holes in it hold `content`.
    fn delimited(&mut self, closer: char, content: Content) -> Result<String, Flaw> {
        let mut at = self.at + 1;
        let is_plain =
            |&byte: &u8| !matches!(byte, b'\n' | b'{' | b'\\') && char::from(byte) != closer;
        let plain = self.text[at..].bytes().take_while(is_plain).count();
        let mut text = String::from(&self.text[at..at + plain]);
        at += plain;

        while let Some(c) = self.text[at..].chars().next() {
            match c {
                '\n' => break,
                '{' if self.filling.is_some() => {
                    let (cell, length) = self.cell(at, content)?;
                    text.push_str(cell);
                    at += length;
                }
                '\\' => {
                    let (escaped, length) = read_escape(&self.text[at + 1..]);
                    text.push(escaped);
                    at += 1 + length;
                }
                _ if c == closer => {
                    self.advance(at + 1 - self.at);
                    return Ok(text);
                }
                _ => {
                    text.push(c);
                    at += c.len_utf8();
                }
            }
        }

        let opener = self.at..self.at + 1;
        let flaw = Flaw::new(opener, "this is not closed before the line ends");
        Err(flaw.hint(format!("add the closing {closer}")))
    }

    /// A number, date or length such as `-3`, `13.2`, `2019-03-04T10:00` or `180d`.
    /// `what` is for the message if there is none.
    pub fn scalar(&mut self, what: &str) -> Result<Scalar, Flaw> {
        let start = self.at;
        let text = if self.at_hole() {
            self.hole(Content::Time)?
        } else {
            let text = leading_scalar(self.rest());
            if text.is_empty() {
                return Err(self.expected(what));
            }
            self.advance(text.len());
            text
        };
        Ok(Scalar {
            text: text.into(),
            span: self.since(start),
        })
    }
}

/// The IRI that `text` starts with, as it is pasted: without angle brackets.
fn bare_iri(text: &str) -> &str {
    let is_end = |c: char| c.is_whitespace() || "(){},".contains(c);
    &text[..text.find(is_end).unwrap_or(text.len())]
}

/// The local part of a CURIE that `text` starts with. It never ends in a dot.
fn local_part(text: &str, dot: Dot) -> &str {
    let mut length = leading_word(text).len();
    while dot == Dot::Continues
        && let Some(after_dot) = text[length..].strip_prefix('.')
        && after_dot.starts_with(is_name_char)
    {
        length += 1 + leading_word(after_dot).len();
    }
    &text[..length]
}

/// The scalar that `text` starts with. The `..` of a range ends it.
fn leading_scalar(text: &str) -> &str {
    let is_scalar_char = |c: char| c.is_ascii_alphanumeric() || "+-:.".contains(c);
    let run = &text[..text.find(|c| !is_scalar_char(c)).unwrap_or(text.len())];
    run.split_once("..").map_or(run, |(before, _)| before)
}

/// The character that a backslash before `rest` stands for, and how much of `rest` that takes.
/// A backslash that starts no escape stands for itself.
fn read_escape(rest: &str) -> (char, usize) {
    match rest.chars().next() {
        Some('n') => ('\n', 1),
        Some(c @ ('\\' | '\'' | '"')) => (c, 1),
        _ => read_unicode_escape(rest).unwrap_or(('\\', 0)),
    }
}

/// `u{e4}`, with at most six digits.
fn read_unicode_escape(rest: &str) -> Option<(char, usize)> {
    let digits = rest.strip_prefix("u{")?;
    let count = digits.bytes().take(7).position(|byte| byte == b'}')?;
    let code = u32::from_str_radix(&digits[..count], 16).ok()?;
    Some((char::from_u32(code)?, count + "u{}".len()))
}
