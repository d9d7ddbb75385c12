//! The grammar of functional syntax.
//!
//! The parser knows nothing of the knowledge base, so it can run beside the reader. It cannot
//! intern names, then, and numbers their spellings instead: the reader expands each only once.

use super::lexer::{Common, FunctionalLexer, TokenKind};
use super::tokens::{SpannedStatement, StatementBatch, Token, Value};
use crate::kb::Keyword;
use crate::syntax::lines::LineCounter;
use crate::syntax::pipeline::BATCH_SIZE;
use crate::syntax::{Flaw, MAX_DEPTH, Span, owl};
use crate::text_map::{FETCHED_TOGETHER, TextMap};

const A_NAME: &str = "a name: `<an IRI>` or `prefix:name`";

/// What stands above the statements: any number of `Prefix(…)`, then one `Ontology(`.
pub enum Preamble<'a> {
    Prefix {
        /// Without its colon.
        prefix: &'a str,
        /// Without its angle brackets.
        iri: Span,
    },
    /// With the ontology's IRI and its version IRI, if it has them.
    Ontology(Vec<Span>),
}

/// A parser of one document. It checks brackets and keywords, but not arguments.
pub struct FunctionalParser<'a> {
    text: &'a str,
    lexer: FunctionalLexer<'a>,
    /// The number of each spelling.
    spellings: TextMap<u32>,
    /// Where the names of the current batch stand.
    occurrences: Vec<Span>,
    /// What stands before each bracket that is open.
    openers: Vec<Span>,
    lines: LineCounter,
}

impl<'a> FunctionalParser<'a> {
    pub fn new(text: &'a str, start: usize) -> FunctionalParser<'a> {
        FunctionalParser {
            text,
            lexer: FunctionalLexer::new(text, start),
            spellings: TextMap::default(),
            occurrences: Vec::new(),
            openers: Vec::new(),
            lines: LineCounter::default(),
        }
    }

    /// The next part of the preamble.
    pub fn preamble(&mut self) -> Result<Preamble<'a>, Flaw> {
        let word = self.expect(TokenKind::Word, "`Prefix(` or `Ontology(`")?;
        match &self.text[word.clone()] {
            "Prefix" => self.prefix_declaration(),
            "Ontology" => self.ontology_iris(),
            _ => Err(Flaw::new(word, "expected `Prefix(` or `Ontology(`")),
        }
    }

    fn prefix_declaration(&mut self) -> Result<Preamble<'a>, Flaw> {
        self.expect(TokenKind::Open, "`(`")?;
        let name = self.expect(TokenKind::AbbreviatedIri, "a prefix such as `obo:`")?;
        let Some(prefix) = self.text[name.clone()].strip_suffix(':') else {
            return Err(Flaw::new(name, "a prefix ends with `:`"));
        };
        self.expect(TokenKind::Equals, "`=`")?;
        let bracketed = self.expect(TokenKind::FullIri, "an IRI in angle brackets")?;
        self.expect(TokenKind::Close, "`)`")?;

        let iri = bracketed.start + 1..bracketed.end - 1;
        Ok(Preamble::Prefix { prefix, iri })
    }

    fn ontology_iris(&mut self) -> Result<Preamble<'a>, Flaw> {
        self.expect(TokenKind::Open, "`(`")?;
        let mut iris = Vec::new();
        while iris.len() < 2 {
            let mut ahead = self.lexer.clone();
            let (TokenKind::FullIri | TokenKind::AbbreviatedIri, span) = ahead.next()? else {
                break;
            };
            iris.push(span);
            self.lexer = ahead;
        }
        Ok(Preamble::Ontology(iris))
    }

    /// Fills `batch` anew. Returns whether more statements follow before the end of the ontology.
    pub fn fill(&mut self, batch: &mut StatementBatch) -> Result<bool, Flaw> {
        batch.clear();
        let limit = self.lexer.position() + BATCH_SIZE;
        while self.lexer.position() < limit && self.lexer.peek() != Some(b')') {
            self.statement(batch, "an axiom, or the `)` that closes `Ontology(`")?;
        }
        self.number_spellings(batch);
        self.count_lines(batch);

        let more_follow = self.lexer.peek() != Some(b')');
        if !more_follow {
            self.close_ontology()?;
        }
        Ok(more_follow)
    }

    /// Takes the last `)`, which nothing may follow.
    fn close_ontology(&mut self) -> Result<(), Flaw> {
        self.lexer.next()?;
        let (kind, span) = self.lexer.next()?;
        if kind != TokenKind::End {
            let flaw = Flaw::new(span, "there is more text after the end of the ontology");
            return Err(flaw.hint("a `)` too many, somewhere above, closes `Ontology(` early"));
        }
        Ok(())
    }

    /// The one statement that is the whole text.
    pub fn only_statement(&mut self) -> Result<StatementBatch, Flaw> {
        let mut batch = StatementBatch::default();
        self.statement(&mut batch, "an axiom")?;
        self.number_spellings(&mut batch);
        self.expect(TokenKind::End, "nothing after the axiom")?;
        Ok(batch)
    }

    /// Those of the commonest axioms. The text is in the cache of this core, and not of the reader's.
    fn count_lines(&mut self, batch: &mut StatementBatch) {
        for statement in &mut batch.statements {
            if let Keyword::SubClassOf | Keyword::EquivalentClasses = statement.keyword {
                statement.line = Some(self.lines.line(self.text, statement.span.start));
            }
        }
    }

    fn number_spellings(&mut self, batch: &mut StatementBatch) {
        let bytes = self.text.as_bytes();
        for spans in self.occurrences.chunks(FETCHED_TOGETHER) {
            self.spellings.prefetch(bytes, spans.iter().cloned());
            for span in spans {
                let known = self.spellings.count();
                let number = self.spellings.number(bytes, span.clone());
                batch.occurrences.push(number);
                if number as usize == known {
                    batch.new_spellings.push(span.clone());
                }
            }
        }
        self.occurrences.clear();
    }

    /// `expected` tells the user what can stand here.
    fn statement(&mut self, batch: &mut StatementBatch, expected: &str) -> Result<(), Flaw> {
        let mut ahead = self.lexer.clone();
        let (keyword, word) = match ahead.eat_common() {
            Some((Common::Opening(keyword), word)) => {
                self.lexer = ahead;
                (keyword, word)
            }
            _ => {
                let word = self.expect(TokenKind::Word, expected)?;
                if !self.lexer.eat_open() {
                    return Err(self.unexpected(word, expected));
                }
                (owl::keyword(&self.text[word.clone()], word.clone())?, word)
            }
        };

        let first_token = batch.tokens.len() as u32;
        self.arguments(batch, word.clone())?;
        batch.statements.push(SpannedStatement {
            keyword,
            first_token,
            span: word.start..self.lexer.position(),
            line: None,
        });
        Ok(())
    }

    /// The tokens up to the bracket that closes `opener`, and that too.
    fn arguments(&mut self, batch: &mut StatementBatch, opener: Span) -> Result<(), Flaw> {
        self.openers.clear();
        self.openers.push(opener);
        while let Some(opener) = self.openers.last() {
            if self.openers.len() > MAX_DEPTH {
                return Err(Flaw::too_deep(opener.clone()));
            }
            let (token, span) = match self.lexer.eat_common() {
                Some((Common::Close, span)) => (Token::Close, span),
                Some((Common::Name, span)) => (Token::Name(self.occurrence(span.clone())), span),
                Some((Common::Opening(keyword), span)) => (Token::Open(keyword), span),
                None => self.token(batch, &opener.clone())?,
            };
            batch.tokens.push(token);
            match token {
                Token::Close => _ = self.openers.pop(),
                Token::Open(_) | Token::OpenList => self.openers.push(span),
                Token::Name(_) | Token::Value(_) => {}
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn token(&mut self, batch: &mut StatementBatch, opener: &Span) -> Result<(Token, Span), Flaw> {
        let (kind, span) = self.lexer.next()?;
        let mut value = |value| {
            batch.values.push(value);
            Token::Value(batch.values.len() as u32 - 1)
        };
        let token = match kind {
            TokenKind::Close => Token::Close,
            TokenKind::FullIri | TokenKind::AbbreviatedIri => {
                Token::Name(self.occurrence(span.clone()))
            }
            TokenKind::Word if self.lexer.eat_open() => {
                Token::Open(owl::keyword(&self.text[span.clone()], span.clone())?)
            }
            TokenKind::Open => Token::OpenList,
            TokenKind::QuotedString => value(self.literal(&span)?),
            TokenKind::Word if let Ok(number) = self.text[span.clone()].parse() => {
                value(Value::Number(number))
            }
            _ if self.lexer.peek().is_none() => {
                let flaw = Flaw::new(opener.clone(), "the file ends before this is closed");
                return Err(flaw.hint("the file may be cut off, or a `)` is missing"));
            }
            TokenKind::Word => return Err(self.unexpected(span, A_NAME)),
            _ => return Err(self.unexpected(span, "a name, a literal or `)`")),
        };
        Ok((token, span))
    }

    /// Notes a name, and gives its position among those of the batch.
    #[inline]
    fn occurrence(&mut self, span: Span) -> u32 {
        self.occurrences.push(span);
        self.occurrences.len() as u32 - 1
    }

    /// The literal that starts with the string at `quoted`.
    fn literal(&mut self, quoted: &Span) -> Result<Value, Flaw> {
        let mut language = None;
        let mut datatype = None;
        match self.lexer.peek() {
            Some(b'@') => {
                let (_, tag) = self.lexer.next()?;
                language = Some(tag.start + 1..tag.end);
            }
            Some(b'^') => {
                self.expect(TokenKind::Carets, "`^^`")?;
                let (kind, name) = self.lexer.next()?;
                if !matches!(kind, TokenKind::FullIri | TokenKind::AbbreviatedIri) {
                    return Err(self.unexpected(name, A_NAME));
                }
                datatype = Some(self.occurrence(name));
            }
            _ => {}
        }
        Ok(Value::Literal {
            text: quoted.start + 1..quoted.end - 1,
            language,
            datatype,
        })
    }

    #[inline]
    fn expect(&mut self, wanted: TokenKind, expected: &str) -> Result<Span, Flaw> {
        let (kind, span) = self.lexer.next()?;
        if kind != wanted {
            return Err(self.unexpected(span, expected));
        }
        Ok(span)
    }

    /// The flaw of the token just taken. If it is the last, the file was most likely cut off in it.
    #[cold]
    fn unexpected(&mut self, span: Span, expected: &str) -> Flaw {
        if self.lexer.peek().is_none() {
            return Flaw::ends_without(self.text, expected);
        }
        Flaw::new(span, format!("expected {expected}"))
            .hint("check the brackets and quotes just before this place")
    }
}
