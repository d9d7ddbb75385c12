//! The `{COLUMN}` holes of a `From` statement. The cursor fills them as it meets them, so a cell
//! only ever becomes part of a name, a time, a value or a text, and is never parsed.

use std::cell::RefCell;

use compact_str::CompactString;

use super::Cursor;
use crate::syntax::language::ast::NameRef;
use crate::syntax::prefixes::is_name_char;
use crate::syntax::{Flaw, Span, WrittenName};

/// What fills every hole in a survey. It will do as any [`Content`].
const STAND_IN: &str = "0";

/// What the cells for a hole must hold, as told by where the hole stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// A name, or a part of one.
    Name,
    Time,
    /// A data value: a number, a date, or else text.
    Value,
    /// What stands in double quotes, or a part of it.
    Text,
}

/// One `{COLUMN}` of a statement.
#[derive(Clone, Debug)]
pub struct Hole {
    pub column: String,
    /// With the braces.
    pub span: Span,
    pub content: Content,
}

/// What the cursor does at a hole.
pub enum Filling<'a> {
    /// Notes it, and reads a stand-in. This is the first pass, which finds the holes in order.
    Survey(&'a RefCell<Vec<Hole>>),
    /// Reads its cell. There is one for each of the holes that the survey found.
    Row {
        holes: &'a [Hole],
        cells: &'a [&'a str],
    },
}

impl<'t> Cursor<'t> {
    /// A cursor at the same place, for which braces are holes.
    pub fn filled<'f>(&self, filling: &'f Filling<'f>) -> Cursor<'f>
    where
        't: 'f,
    {
        Cursor {
            filling: Some(filling),
            ..*self
        }
    }

    /// Whether this is within a `From` statement.
    pub fn has_holes(&self) -> bool {
        self.filling.is_some()
    }

    pub fn at_hole(&self) -> bool {
        self.has_holes() && self.rest().starts_with('{')
    }

    /// Takes a `{COLUMN}` that is no hole, since the parser needs none of its cells.
    pub fn column(&mut self) -> Result<&'t str, Flaw> {
        if !self.rest().starts_with('{') {
            return Err(self.expected("a column in braces"));
        }
        let column = self.column_at(self.at)?;
        self.advance(column.len() + "{}".len());
        Ok(column.trim())
    }

    /// What stands between the brace at `start` and the one that closes it.
    fn column_at(&self, start: usize) -> Result<&'t str, Flaw> {
        column_name(&self.text[start + 1..]).ok_or_else(|| {
            let flaw = Flaw::new(start..start + 1, "expected the name of a column and `}`");
            flaw.hint("as in {PATIENT}")
        })
    }

    /// Takes the hole that comes next, and gives its cell.
    pub fn hole(&mut self, content: Content) -> Result<&'t str, Flaw> {
        let (cell, length) = self.cell(self.at, content)?;
        self.advance(length);
        Ok(cell)
    }

    /// The cell for the hole that opens at `start`, and the length of the hole.
    pub(super) fn cell(&self, start: usize, content: Content) -> Result<(&'t str, usize), Flaw> {
        let column = self.column_at(start)?;
        let length = column.len() + "{}".len();

        let cell = match self.filling {
            Some(Filling::Row { holes, cells }) => {
                let position = holes.partition_point(|hole| hole.span.start < start);
                cells.get(position).copied().unwrap_or_default()
            }
            Some(Filling::Survey(holes)) => {
                // Looking ahead may have met it before, as something else.
                let mut holes = holes.borrow_mut();
                holes.retain(|hole| hole.span.start < start);
                holes.push(Hole {
                    column: column.trim().into(),
                    span: start..start + length,
                    content,
                });
                STAND_IN
            }
            None => "",
        };
        Ok((cell, length))
    }

    /// Takes a name without quotes that has a hole in it, such as `sct:{CODE}`, if one comes next.
    pub(super) fn name_with_holes(&mut self) -> Result<Option<NameRef>, Flaw> {
        let ends_search = |byte: &u8| matches!(byte, b'{' | b' ' | b'\n');
        if self.filling.is_none() || self.rest().bytes().find(ends_search) != Some(b'{') {
            return Ok(None);
        }

        let start = self.at;
        let mut at = start;
        let mut prefix = None;
        let mut local = CompactString::default();
        let mut has_hole = false;
        while let Some(c) = self.text[at..].chars().next() {
            if c == '{' {
                let (cell, length) = self.cell(at, Content::Name)?;
                local.push_str(cell);
                has_hole = true;
                at += length;
                continue;
            }

            let next = at + c.len_utf8();
            let goes_on = || self.text[next..].starts_with(|c| c == '{' || is_name_char(c));
            match c {
                ':' if prefix.is_none() && goes_on() => prefix = Some(std::mem::take(&mut local)),
                '.' if prefix.is_some() && goes_on() => local.push(c),
                _ if is_name_char(c) => local.push(c),
                _ => break,
            }
            at = next;
        }
        if !has_hole {
            return Ok(None);
        }

        self.advance(at - start);
        let written = match prefix {
            Some(prefix) => WrittenName::Curie { prefix, local },
            None => word_of_cells(local),
        };
        Ok(Some(NameRef {
            written,
            span: start..at,
        }))
    }
}

/// A cell is never a keyword: an allergy to `Nothing` is no contradiction.
pub(super) fn word_of_cells(word: CompactString) -> WrittenName {
    if word == "Thing" || word == "Nothing" {
        WrittenName::Iri(word)
    } else {
        WrittenName::Word(word)
    }
}

/// What `text` has before a `}` on the same line, unless that is blank.
fn column_name(text: &str) -> Option<&str> {
    let end = text
        .bytes()
        .position(|byte| matches!(byte, b'}' | b'{' | b'\n'))?;
    let (column, rest) = text.split_at(end);
    let is_valid = rest.starts_with('}') && !column.trim().is_empty();
    is_valid.then_some(column)
}
