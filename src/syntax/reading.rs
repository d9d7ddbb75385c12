//! What every reader is handed, and how it reports trouble.

use std::ops::Range;

use crate::kb::{Axiom, AxiomId, FileId, Id, Kb, Name, Origin};

/// Bytes of the text being read.
pub type Span = Range<usize>;

/// How deep expressions may nest. It keeps every recursion over them far from the stack's end.
pub const MAX_DEPTH: usize = 200;

/// Something wrong at a place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    /// None where the parser cannot tell the place.
    pub span: Option<Span>,
    pub message: String,
    pub hint: Option<String>,
}

impl Flaw {
    pub fn new(span: Span, message: impl Into<String>) -> Flaw {
        Flaw { span: Some(span), message: message.into(), hint: None }
    }

    pub fn hint(self, hint: impl Into<String>) -> Flaw {
        Flaw { hint: Some(hint.into()), ..self }
    }

    pub fn too_deep(span: Span) -> Flaw {
        Flaw::new(span, format!("this is nested more than {MAX_DEPTH} levels deep"))
            .hint("give an inner expression a name of its own")
    }
}

/// An ontology that a file asks for: an IRI, or a path in a `.kb` file.
#[derive(Clone, Debug)]
pub struct Import {
    pub target: String,
    pub span: Span,
}

/// One file on its way into a knowledge base.
pub struct Reading<'a> {
    pub kb: &'a mut Kb,
    pub text: &'a str,
    pub warnings: Vec<Flaw>,
    pub imports: Vec<Import>,
    file: FileId,
    /// The offset last asked about and its line, so that reading in order counts each line once.
    counted: (usize, usize),
}

impl<'a> Reading<'a> {
    pub fn new(kb: &'a mut Kb, file: FileId, text: &'a str) -> Reading<'a> {
        Reading { kb, text, warnings: Vec::new(), imports: Vec::new(), file, counted: (0, 1) }
    }

    /// The origin of a statement that takes up `span`. An empty span gives only a line.
    pub fn origin(&mut self, span: Span) -> Origin {
        let newlines = |range: Span| memchr::memchr_iter(b'\n', &self.text.as_bytes()[range]).count();
        let (offset, line) = self.counted;
        let line = if span.start >= offset {
            line + newlines(offset..span.start)
        } else {
            line - newlines(span.start..offset)
        };
        self.counted = (span.start, line);
        Origin { file: self.file, line: line as u32, span: span.start as u32..span.end as u32 }
    }

    /// The anonymous individual `_:label`, which belongs to this file alone.
    pub fn anonymous(&mut self, label: &str) -> Name {
        match self.file.index() {
            0 => self.kb.names.intern(&format!("_:{label}")),
            file => self.kb.names.intern(&format!("_:{label}-in-{file}")),
        }
    }

    pub fn add_axiom(&mut self, axiom: Axiom, span: Span) -> AxiomId {
        let origin = self.origin(span);
        self.kb.add_axiom(axiom, origin)
    }
}
