//! Reads functional syntax into terms, one statement at a time.

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token};
use crate::kb::vocabulary::STANDARD_PREFIXES;
use crate::kb::{Keyword, Literal, Name, Term};
use crate::syntax::{Flaw, MAX_DEPTH, Reading, Span, owl};

pub fn read(reading: &mut Reading<'_>) -> Result<(), Flaw> {
    let text = reading.text;
    let prefixes = STANDARD_PREFIXES.into_iter().collect();
    Reader { reading, text, lexer: Lexer::new(text), prefixes, iri: String::new() }.document()
}

struct Reader<'r, 'a> {
    reading: &'r mut Reading<'a>,
    text: &'a str,
    lexer: Lexer<'a>,
    prefixes: FxHashMap<&'a str, &'a str>,
    /// Reused for expanding CURIEs.
    iri: String,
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
        self.prefixes.insert(prefix, iri);
        self.reading.add_prefix(prefix, iri);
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
                    self.reading.reach(span.start)?;
                    let keyword = self.keyword(span.clone())?;
                    self.lexer.next()?;
                    let (arguments, end) = self.arguments(&span, 1)?;
                    owl::statement(self.reading, keyword, &arguments, span.start..end)?;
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
                    let keyword = self.keyword(span.clone())?;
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

    fn keyword(&self, span: Span) -> Result<Keyword, Flaw> {
        let word = &self.text[span.clone()];
        Keyword::from_word(word).ok_or_else(|| {
            let nearest = Keyword::ALL.iter().map(|k| k.word()).min_by_key(|known| strsim::osa_distance(known, word));
            Flaw::new(span, format!("`{word}` is not a keyword of OWL functional syntax"))
                .hint(format!("did you mean `{}`?", nearest.unwrap_or_default()))
        })
    }

    fn name(&mut self, token: Token, span: Span) -> Result<Name, Flaw> {
        if token == Token::Iri {
            let iri = self.inside(span);
            return Ok(self.reading.name(iri));
        }
        let word = &self.text[span.clone()];
        let Some(colon) = word.bytes().position(|byte| byte == b':').filter(|_| token == Token::Word) else {
            return Err(self.unexpected(token, span, "a name: `<an IRI>` or `prefix:name`"));
        };
        let (prefix, local) = (&word[..colon], &word[colon + 1..]);
        let namespace = match self.prefixes.get(prefix) {
            Some(namespace) => namespace,
            None if prefix == "_" => return Ok(self.reading.anonymous(local)),
            None => {
                return Err(Flaw::new(span, format!("the prefix `{prefix}:` is not declared"))
                    .hint(format!("add `Prefix({prefix}:=<…>)` before `Ontology(`")));
            }
        };
        self.iri.clear();
        self.iri.extend([namespace, local]);
        Ok(self.reading.name(&self.iri))
    }

    fn literal(&mut self, span: Span) -> Result<Literal, Flaw> {
        let text = unescape(self.inside(span));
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
            let end = self.text.trim_end().len();
            return Flaw::new(end..end, format!("the file ends where it should have {what}"))
                .hint("the file may be cut off");
        }
        Flaw::new(span, format!("expected {what}")).hint("check the brackets and quotes just before this place")
    }
}

fn unescape(text: &str) -> Box<str> {
    if memchr::memchr2(b'\\', b'\r', text.as_bytes()).is_none() {
        return text.into();
    }
    let mut out = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\\' => out.push(chars.next_if(|next| matches!(next, '"' | '\\')).unwrap_or(c)),
            '\r' if chars.peek() == Some(&'\n') => {}
            _ => out.push(c),
        }
    }
    out.into()
}
