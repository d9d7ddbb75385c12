//! Parsed statements as one flat list, which one thread writes and another reads without an
//! allocation for each bracket.

use crate::kb::Keyword;
use crate::syntax::Span;

/// A part of a statement. Brackets are balanced, and nest no deeper than the parser allows.
///
/// `SubClassOf(:A ObjectSomeValuesFrom(:r :B))` has the arguments
/// `Name(0), Open(ObjectSomeValuesFrom), Name(1), Name(2), Close, Close`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    /// A position in [`StatementBatch::occurrences`].
    Name(u32),
    /// A position in [`StatementBatch::values`].
    Value(u32),
    Open(Keyword),
    /// A bracket without a keyword.
    OpenList,
    Close,
}

/// A number or a literal, as far as the parser reads it.
pub enum Value {
    Number(u64),
    Literal {
        /// Without its quotes, and still escaped.
        text: Span,
        /// Without its `@`.
        language: Option<Span>,
        /// A position in [`StatementBatch::occurrences`].
        datatype: Option<u32>,
    },
}

/// An axiom, import or annotation of the ontology.
pub struct SpannedStatement {
    pub keyword: Keyword,
    /// Where its arguments start in [`StatementBatch::tokens`]. A `Close` ends them.
    pub first_token: u32,
    /// Of all its text.
    pub span: Span,
    /// Where it starts. Only some have it counted.
    pub line: Option<usize>,
}

/// Statements that follow each other in the text.
#[derive(Default)]
pub struct StatementBatch {
    pub statements: Vec<SpannedStatement>,
    pub tokens: Vec<Token>,
    pub values: Vec<Value>,
    /// For each name as it occurs, the number of its spelling among all in the text.
    pub occurrences: Vec<u32>,
    /// Where each spelling that is new in this batch first stands, in the order of their numbers.
    pub new_spellings: Vec<Span>,
}

impl StatementBatch {
    pub fn clear(&mut self) {
        self.statements.clear();
        self.tokens.clear();
        self.values.clear();
        self.occurrences.clear();
        self.new_spellings.clear();
    }
}
