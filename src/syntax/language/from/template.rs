//! A `From` statement as parsed, before any row is read.

use std::cell::RefCell;

use super::selection::SelectionParser;
use crate::kb::Origin;
use crate::kb::mapping::{ColumnId, Selection};
use crate::syntax::language::ast::{
    NameRef, ParsedAxiom, ParsedClass, ParsedFact, ParsedStatement, Quantifier,
};
use crate::syntax::language::cursor::{Content, Cursor, Filling, Hole};
use crate::syntax::language::parser;
use crate::syntax::{Flaw, Reading, Span, WrittenName};

/// `From "table" (conventions) where tests: statement`. It names at least one column.
pub struct Template<'t> {
    /// The path of the table, as written.
    pub table: String,
    /// Of the table's name.
    pub span: Span,
    pub form: Form,
    pub(super) origin: Origin,
    /// With a stand-in for each hole, and without its times.
    pub(in crate::syntax::language) statement: ParsedStatement,
    holes: Vec<Hole>,
    /// Where the statement starts, for parsing it again with a row's cells.
    start: Cursor<'t>,
}

/// All that it takes to pick and read the cells for a [`Template`], on any thread.
pub struct Form {
    pub selection: Selection,
    /// Where each column of the selection is first named.
    pub spans: Vec<Span>,
    /// What fills each hole before `at`, in the order written.
    pub holes: Vec<ColumnUse>,
    pub kind: StatementKind,
}

/// The column for one hole, and what its cells must hold there.
#[derive(Clone, Copy, Debug)]
pub struct ColumnUse {
    pub column: ColumnId,
    pub content: Content,
}

/// What a template states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatementKind {
    /// So many of the first holes are in the subject, and the rest are in the class.
    Fact { subject_holes: usize },
    /// Any other axiom, a declaration or a note.
    Other,
}

impl<'t> Template<'t> {
    pub(in crate::syntax::language) fn starts_here(cursor: &Cursor<'_>) -> bool {
        let mut ahead = cursor.clone();
        ahead.eat_word("From") && ahead.rest().starts_with('"')
    }

    /// Takes the whole `From` statement that [starts here](Template::starts_here).
    pub(in crate::syntax::language) fn parse(
        cursor: &mut Cursor<'t>,
        reading: &mut Reading<'_>,
    ) -> Result<Template<'t>, Flaw> {
        let mut ahead = cursor.clone();
        ahead.eat_word("From");

        let table_start = ahead.position();
        let table = ahead.string()?;
        let span = ahead.since(table_start);

        let mut selecting = SelectionParser::default();
        selecting.opening(&mut ahead)?;
        ahead.expect(":")?;
        let (statement, holes) = survey(&ahead, &mut selecting)?;
        let column_use = |hole: &Hole| ColumnUse {
            column: selecting.column_named(&hole.column, hole.span.clone()),
            content: hole.content,
        };
        let uses = holes.iter().map(column_use).collect();

        let kind = match statement.as_axiom() {
            Some(ParsedAxiom::Fact(fact)) => StatementKind::Fact {
                subject_holes: holes.partition_point(|hole| hole.span.end <= fact.subject.span.end),
            },
            _ => StatementKind::Other,
        };
        let statement_start = cursor.position();
        cursor.skip_statement();
        Ok(Template {
            table,
            span,
            form: Form {
                selection: selecting.selection,
                spans: selecting.spans,
                holes: uses,
                kind,
            },
            origin: reading.origin(cursor.since(statement_start)),
            statement,
            holes,
            start: ahead,
        })
    }

    pub(super) fn fact(&self) -> Option<&ParsedFact> {
        match self.statement.as_axiom() {
            Some(ParsedAxiom::Fact(fact)) => Some(fact),
            _ => None,
        }
    }

    /// The statement with `cells` in its holes.
    pub(super) fn fill(&self, cells: &[&str]) -> Result<ParsedStatement, Flaw> {
        let filling = self.filling(cells);
        let mut statement = parser::statement(&mut self.start.filled(&filling))?;

        // No cell is a keyword, but the root of a table of parents may be called by OWL's name.
        if let ParsedStatement::Axiom { axiom, .. } = &mut statement
            && let ParsedAxiom::SubClass(_, ParsedClass::Name(parent)) = axiom
            && self.hole_in(&parent.span).is_some()
            && matches!(&parent.written, WrittenName::Iri(iri) if iri == "Thing")
        {
            parent.written = WrittenName::Word("Thing".into());
        }
        Ok(statement)
    }

    /// The subject of a fact, with `cells` in its holes.
    pub(super) fn fill_subject(&self, cells: &[&str]) -> Result<NameRef, Flaw> {
        let subject = &self.fact().ok_or_else(another_form)?.subject;
        self.fill_name(subject, cells)
    }

    /// One of the names of the statement, with `cells` in its holes.
    pub(super) fn fill_name(&self, name: &NameRef, cells: &[&str]) -> Result<NameRef, Flaw> {
        let filling = self.filling(cells);
        let mut cursor = self.start.filled(&filling);
        cursor.advance(name.span.start - cursor.position());
        cursor.name()
    }

    /// The filler of a fact such as `{WHO} Type has some c:{CODE}`, whose property has no hole.
    pub(super) fn named_filler(&self) -> Option<&NameRef> {
        match &self.fact()?.class {
            ParsedClass::Restriction(Quantifier::Some, property, Some(filler))
                if let ParsedClass::Name(name) = &**filler
                    && self.hole_in(&property.span).is_none()
                    && self.hole_in(&name.span).is_some() =>
            {
                Some(name)
            }
            _ => None,
        }
    }

    /// The class of a fact, with `cells` in the holes.
    pub(super) fn fill_class(&self, cells: &[&str]) -> Result<ParsedClass, Flaw> {
        let filling = self.filling(cells);
        let mut cursor = self.start.filled(&filling);
        let subject = &self.fact().ok_or_else(another_form)?.subject;
        cursor.advance(subject.span.end - cursor.position());
        if cursor.eat_word("Type") {
            return parser::class(&mut cursor);
        }

        match self.fill(cells)? {
            ParsedStatement::Axiom {
                axiom: ParsedAxiom::Fact(fact),
                ..
            } => Ok(fact.class),
            _ => Err(another_form()),
        }
    }

    /// The first hole that opens within `span`.
    pub(super) fn hole_in(&self, span: &Span) -> Option<ColumnUse> {
        let is_within = |hole: &Hole| span.contains(&hole.span.start);
        let position = self.holes.iter().position(is_within)?;
        Some(self.form.holes[position])
    }

    fn filling<'f>(&'f self, cells: &'f [&'f str]) -> Filling<'f> {
        Filling::Row {
            holes: &self.holes,
            cells,
        }
    }
}

fn another_form() -> Flaw {
    Flaw::unplaced("the statement has another form in this row")
}

/// Parses the statement at `start` with stand-ins, to find its form and its holes.
fn survey(
    start: &Cursor<'_>,
    selecting: &mut SelectionParser,
) -> Result<(ParsedStatement, Vec<Hole>), Flaw> {
    let found = RefCell::default();
    let filling = Filling::Survey(&found);
    let mut cursor = start.filled(&filling);
    let statement = parser::statement(&mut cursor)?;

    if matches!(statement.as_axiom(), Some(ParsedAxiom::Fact(_))) && cursor.eat_word("at") {
        selecting.periods(&mut cursor)?;
    }
    cursor.expect_end()?;

    let holes: Vec<Hole> = found.take();
    let has_column = !holes.is_empty() || !selecting.spans.is_empty();
    if !has_column || matches!(statement, ParsedStatement::Directive(_)) {
        let span = cursor.since(start.position());
        let flaw = Flaw::new(span, "expected an axiom or a label with a column in it");
        return Err(flaw.hint("name a column in braces, as in `{PATIENT} Type Patient`"));
    }
    Ok((statement, holes))
}
