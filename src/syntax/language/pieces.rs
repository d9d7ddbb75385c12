//! Parses a `.kb` file on all cores. A statement is parsed by its text alone, and one starts on
//! every line that is neither indented nor a comment, so the text can be cut there.

use rayon::prelude::*;

use super::ast::ParsedStatement;
use super::cursor::{Cursor, Dialect};
use super::from::Template;
use super::{parser, query};
use crate::kb::Origin;
use crate::syntax::{Flaw, Reading, Span};

/// In bytes.
const PIECE: usize = 1 << 16;

/// All of a file but its queries.
pub struct ParsedFile<'t> {
    pieces: Vec<Vec<PlacedStatement>>,
    pub templates: Vec<Template<'t>>,
}

/// A statement, and where it stands.
pub struct PlacedStatement {
    pub statement: ParsedStatement,
    pub span: Span,
}

/// What a part of the text holds, up to its first flaw.
#[derive(Default)]
struct Piece {
    statements: Vec<PlacedStatement>,
    /// Where each `From` statement starts.
    templates: Vec<usize>,
    flaw: Option<Flaw>,
}

impl<'t> ParsedFile<'t> {
    pub fn parse(reading: &mut Reading<'t>) -> Result<ParsedFile<'t>, Flaw> {
        let text = reading.text;
        let dialect = Dialect::of(reading.kb.clock);
        let parse = |span: Span| {
            let mut piece = Piece::default();
            let cursor = Cursor::for_file(&text[..span.end], span.start, dialect);
            piece.flaw = piece.fill(cursor).err();
            piece
        };
        let pieces: Vec<Piece> = cut(text).into_par_iter().map(parse).collect();

        let mut file = ParsedFile {
            pieces: Vec::new(),
            templates: Vec::new(),
        };
        for piece in pieces {
            for start in piece.templates {
                let mut cursor = Cursor::for_file(text, start, dialect);
                file.templates.push(Template::parse(&mut cursor, reading)?);
            }
            if let Some(flaw) = piece.flaw {
                return Err(flaw);
            }
            file.pieces.push(piece.statements);
        }
        Ok(file)
    }

    pub fn statements(&self) -> impl Iterator<Item = &PlacedStatement> {
        self.pieces.iter().flatten()
    }

    /// One for each statement.
    pub fn origins(&self, reading: &mut Reading<'_>) -> Vec<Origin> {
        let origin = |placed: &PlacedStatement| reading.origin(placed.span.clone());
        self.statements().map(origin).collect()
    }
}

impl Piece {
    fn fill(&mut self, mut cursor: Cursor<'_>) -> Result<(), Flaw> {
        let lines = memchr::memchr_iter(b'\n', cursor.rest().as_bytes()).count();
        self.statements.reserve_exact(lines.min(PIECE) + 1);
        while cursor.next_statement() {
            let start = cursor.position();
            if query::starts_here(&cursor) {
                cursor.skip_statement();
            } else if Template::starts_here(&cursor) {
                self.templates.push(start);
                cursor.skip_statement();
            } else {
                let statement = parser::statement(&mut cursor)?;
                cursor.expect_end()?;
                let span = cursor.since(start);
                self.statements.push(PlacedStatement { statement, span });
            }
        }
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
