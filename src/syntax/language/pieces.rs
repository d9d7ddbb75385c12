//! Parses a `.kb` file on all cores. A statement is parsed by its text alone, and one starts on
//! every line that is neither indented nor a comment, so the text can be cut there.

use rayon::prelude::*;

use super::ast::{ParsedAxiom, ParsedStatement};
use super::cursor::{Cursor, Dialect};
use super::from::Template;
use super::plain::{self, PlainStatement, Spellings, Tokens};
use super::{parser, query};
use crate::syntax::{Flaw, Reading, Span};

/// In bytes.
const PIECE: usize = 1 << 16;

/// All of a file but its queries.
pub struct ParsedFile<'t> {
    text: &'t str,
    dialect: Dialect,
    pieces: Vec<Piece>,
    pub templates: Vec<Template<'t>>,
}

/// A statement, and where it stands.
pub struct PlacedStatement<'f> {
    pub form: Form<'f>,
    pub span: Span,
}

pub enum Form<'f> {
    Parsed(&'f ParsedStatement),
    Plain(PlainStatement, &'f Tokens),
}

/// What a part of the text holds, up to its first flaw.
#[derive(Default)]
struct Piece {
    /// None stands for the next of `parsed`.
    statements: Vec<(Option<PlainStatement>, Span)>,
    parsed: Vec<ParsedStatement>,
    tokens: Tokens,
    /// Where each `From` statement starts.
    templates: Vec<usize>,
    flaw: Option<Flaw>,
}

impl<'t> ParsedFile<'t> {
    pub fn parse(reading: &mut Reading<'t>) -> Result<(ParsedFile<'t>, Spellings<'t>), Flaw> {
        let text = reading.text;
        let dialect = Dialect::of(reading.kb.clock);
        let parse = |span: Span| {
            let mut piece = Piece::default();
            let cursor = Cursor::for_file(&text[..span.end], span.start, dialect);
            piece.flaw = piece.fill(cursor).err();
            piece
        };
        let mut pieces: Vec<Piece> = cut(text).into_par_iter().map(parse).collect();

        let mut templates = Vec::new();
        for piece in &mut pieces {
            for &start in &piece.templates {
                let mut cursor = Cursor::for_file(text, start, dialect);
                templates.push(Template::parse(&mut cursor, reading)?);
            }
            if let Some(flaw) = piece.flaw.take() {
                return Err(flaw);
            }
        }
        let spellings = Spellings::new(text, pieces.iter_mut().map(|piece| &mut piece.tokens));
        let file = ParsedFile {
            text,
            dialect,
            pieces,
            templates,
        };
        Ok((file, spellings))
    }

    pub fn statements(&self) -> impl Iterator<Item = PlacedStatement<'_>> {
        self.pieces.iter().flat_map(|piece| {
            let mut parsed = piece.parsed.iter();
            piece.statements.iter().filter_map(move |(plain, span)| {
                let form = match *plain {
                    Some(plain) => Form::Plain(plain, &piece.tokens),
                    None => Form::Parsed(parsed.next()?),
                };
                let span = span.clone();
                Some(PlacedStatement { form, span })
            })
        })
    }

    /// The statements that are not plain.
    pub fn parsed(&self) -> impl Iterator<Item = &ParsedStatement> {
        self.pieces.iter().flat_map(|piece| &piece.parsed)
    }

    /// The plain axiom at `span`, for when it must go the general way after all.
    pub fn parse_axiom(&self, span: &Span) -> Result<ParsedAxiom, Flaw> {
        parser::axiom(&mut Cursor::for_file(
            &self.text[..span.end],
            span.start,
            self.dialect,
        ))
    }
}

impl PlacedStatement<'_> {
    pub fn is_axiom(&self) -> bool {
        matches!(
            self.form,
            Form::Parsed(ParsedStatement::Axiom { .. }) | Form::Plain(PlainStatement::Axiom(_), _)
        )
    }
}

impl Piece {
    fn fill(&mut self, mut cursor: Cursor<'_>) -> Result<(), Flaw> {
        let lines = memchr::memchr_iter(b'\n', cursor.rest().as_bytes()).count();
        self.statements.reserve_exact(lines.min(PIECE) + 1);
        while cursor.next_statement() {
            let start = cursor.position();
            if let Some(plain) = plain::scan(&mut cursor, &mut self.tokens) {
                self.statements.push((Some(plain), cursor.since(start)));
            } else if query::starts_here(&cursor) {
                cursor.skip_statement();
            } else if Template::starts_here(&cursor) {
                self.templates.push(start);
                cursor.skip_statement();
            } else {
                if self.parsed.is_empty() {
                    self.parsed
                        .reserve_exact(self.statements.capacity() - self.statements.len());
                }
                self.parsed.push(parser::statement(&mut cursor)?);
                cursor.expect_end()?;
                self.statements.push((None, cursor.since(start)));
            }
        }
        self.parsed.shrink_to_fit();
        Ok(())
    }
}

/// Runs of whole statements that make up `text`.
fn cut(text: &str) -> Vec<Span> {
    let bytes = text.as_bytes();
    let starts_statement = |&at: &usize| {
        bytes
            .get(at)
            .is_some_and(|&byte| byte.is_ascii_graphic() && byte != b'#')
    };

    let mut spans = Vec::new();
    let mut start = 0;
    while start < bytes.len() {
        let least = bytes.len().min(start + PIECE);
        let mut lines =
            memchr::memchr_iter(b'\n', &bytes[least..]).map(|newline| least + newline + 1);
        let end = lines.find(starts_statement).unwrap_or(bytes.len());
        spans.push(start..end);
        start = end;
    }
    spans
}
