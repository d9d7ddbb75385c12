//! Reads functional syntax into terms, one statement at a time.

use super::lexer::{Lexer, Token};
use crate::kb::{Literal, Name, Term};
use crate::syntax::owl::{self, Curies};
use crate::syntax::text::unescape;
use crate::syntax::{Flaw, MAX_DEPTH, Reading, Span};

pub fn read(reading: &mut Reading<'_>) -> Result<(), Flaw> {
    let text = reading.text;
    Reader { reading, text, lexer: Lexer::new(text, 0), curies: &mut Curies::default() }.document()
}

/// Reads the one prefix, ontology header or axiom that takes up `span`.
pub fn read_fragment(reading: &mut Reading<'_>, curies: &mut Curies, span: Span) -> Result<(), Flaw> {
    let text = &reading.text[..span.end];
    let mut reader = Reader { reading, text, lexer: Lexer::new(text, span.start), curies };
    let word = reader.expect(Token::Word, "an axiom")?;
    match &text[word.clone()] {
        "Prefix" => reader.prefix()?,
        "Ontology" => reader.ontology()?,
        _ => reader.statement(word)?,
    }
    reader.expect(Token::End, "the end of the row").map(drop)
}

struct Reader<'r, 'a> {
    reading: &'r mut Reading<'a>,
    text: &'a str,
    lexer: Lexer<'a>,
    curies: &'r mut Curies,
}

impl<'a> Reader<'_, 'a> {
    fn document(&mut self) -> Result<(), Flaw> {
        loop {
            let span = self.expect(Token::Word, "`Prefix(` or `Ontology(`")?;
            match &self.text[span.clone()] {
                "Prefix" => self.prefix()?,
                "Ontology" => break,
                _ => return Err(Flaw::new(span, "expected `Prefix(` or `Ontology(`")),
            }
        }
        self.ontology()?;
        let (token, span) = self.lexer.next()?;
        if token != Token::End {
            return Err(Flaw::new(span, "there is more text after the end of the ontology")
                .hint("a `)` too many, somewhere above, closes `Ontology(` early"));
        }
        Ok(())
    }

    fn prefix(&mut self) -> Result<(), Flaw> {
        self.expect(Token::Open, "`(`")?;
        let name = self.expect(Token::Word, "a prefix such as `obo:`")?;
        let Some(prefix) = self.text[name.clone()].strip_suffix(':') else {
            return Err(Flaw::new(name, "a prefix ends with `:`"));
        };
        self.expect(Token::Equals, "`=`")?;
        let iri = self.expect(Token::Iri, "an IRI in angle brackets")?;
        self.expect(Token::Close, "`)`")?;
        let iri = self.inside(iri);
        self.curies.declare(self.reading, prefix, iri);
        Ok(())
    }

    fn ontology(&mut self) -> Result<(), Flaw> {
        self.expect(Token::Open, "`(`")?;
        let mut names_left = 2;
        loop {
            let (token, span) = self.lexer.next()?;
            match token {
                Token::Close => return Ok(()),
                Token::Word if self.lexer.peek() == Some(b'(') => {
                    names_left = 0;
                    self.statement(span)?;
                }
                Token::Iri | Token::Word if names_left > 0 => {
                    names_left -= 1;
                    let name = self.name(token, span)?;
                    let iri = self.reading.kb.names.iri(name).to_owned();
                    self.reading.name_ontology(&iri);
                }
                _ => return Err(self.unexpected(token, span, "an axiom, or the `)` that closes `Ontology(`")),
            }
        }
    }

    fn statement(&mut self, word: Span) -> Result<(), Flaw> {
        self.reading.reach(word.start)?;
        let keyword = owl::keyword(&self.text[word.clone()], word.clone())?;
        self.expect(Token::Open, "`(`")?;
        let (arguments, end) = self.arguments(&word, 1)?;
        owl::statement(self.reading, keyword, &arguments, word.start..end)
    }

    /// The terms up to the bracket that closes `opener`, and where that bracket ends.
    fn arguments(&mut self, opener: &Span, depth: usize) -> Result<(Vec<Term>, usize), Flaw> {
        if depth > MAX_DEPTH {
            return Err(Flaw::too_deep(opener.clone()));
        }
        let mut terms = Vec::new();
        loop {
            let (token, span) = self.lexer.next()?;
            let word = &self.text[span.clone()];
            terms.push(match token {
                Token::Close => return Ok((terms, span.end)),
                Token::Open => Term::List(self.arguments(&span, depth + 1)?.0),
                Token::String => Term::Literal(self.literal(span)?),
                Token::Word if !word.contains(':') && self.lexer.peek() == Some(b'(') => {
                    let keyword = owl::keyword(word, span.clone())?;
                    self.lexer.next()?;
                    Term::Apply(keyword, self.arguments(&span, depth + 1)?.0)
                }
                Token::Word if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                    Term::Number(word.parse().map_err(|_| Flaw::new(span, "this number is too large"))?)
                }
                Token::Word | Token::Iri if self.lexer.peek().is_some() => Term::Name(self.name(token, span)?),
                Token::Word | Token::Iri | Token::End => {
                    return Err(Flaw::new(opener.clone(), "the file ends before this is closed")
                        .hint("the file may be cut off, or a `)` is missing"));
                }
                _ => return Err(self.unexpected(token, span, "a name, a literal or `)`")),
            });
        }
    }

    fn name(&mut self, token: Token, span: Span) -> Result<Name, Flaw> {
        if token == Token::Iri {
            let iri = self.inside(span);
            return Ok(self.reading.name(iri));
        }
        let word = &self.text[span.clone()];
        if token != Token::Word || !word.contains(':') {
            return Err(self.unexpected(token, span, "a name: `<an IRI>` or `prefix:name`"));
        }
        self.curies.expand(self.reading, word, span)
    }

    fn literal(&mut self, span: Span) -> Result<Literal, Flaw> {
        let text = unescape(self.inside(span)).into();
        Ok(match self.lexer.peek() {
            Some(b'@') => {
                let (_, tag) = self.lexer.next()?;
                Literal { text, datatype: None, language: Some(self.text[tag.start + 1..tag.end].into()) }
            }
            Some(b'^') => {
                self.expect(Token::Carets, "`^^`")?;
                let (token, span) = self.lexer.next()?;
                let datatype = self.name(token, span)?;
                self.reading.kb.typed_literal(text, datatype)
            }
            _ => Literal { text, datatype: None, language: None },
        })
    }

    fn inside(&self, span: Span) -> &'a str {
        &self.text[span.start + 1..span.end - 1]
    }

    fn expect(&mut self, wanted: Token, what: &str) -> Result<Span, Flaw> {
        let (token, span) = self.lexer.next()?;
        if token == wanted { Ok(span) } else { Err(self.unexpected(token, span, what)) }
    }

    fn unexpected(&mut self, token: Token, span: Span, what: &str) -> Flaw {
        if token == Token::End || self.lexer.peek().is_none() {
            return Flaw::ends_without(self.text, what);
        }
        Flaw::new(span, format!("expected {what}")).hint("check the brackets and quotes just before this place")
    }
}
