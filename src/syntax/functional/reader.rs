//! Takes functional syntax into the knowledge base.

use super::arguments::{Arguments, Spelt};
use super::parser::{FunctionalParser, Preamble};
use super::tokens::{SpannedStatement, StatementBatch, Value};
use crate::kb::{Axiom, Keyword, Name, Origin};
use crate::prefetch;
use crate::syntax::owl::{self, AnnotationValue, Curies, Words};
use crate::syntax::{Flaw, Reading, Span, pipeline};

/// Reads a whole ontology document.
pub fn read(reading: &mut Reading<'_>) -> Result<(), Flaw> {
    reading.kb.expect_text(reading.text.len());
    let mut parser = FunctionalParser::new(reading.text, 0);
    let mut curies = Curies::default();
    let mut reader = FunctionalReader::new(reading, &mut curies);

    loop {
        let preamble = parser.preamble()?;
        reader.take_preamble(&preamble)?;
        if let Preamble::Ontology(_) = preamble {
            break;
        }
    }
    pipeline::run(
        move |batch| parser.fill(batch),
        |batch| reader.take_batch(batch),
    )
}

/// Reads the one prefix, ontology header or axiom that takes up `span`.
pub fn read_fragment(
    reading: &mut Reading<'_>,
    curies: &mut Curies,
    span: Span,
) -> Result<(), Flaw> {
    let text = reading.text;
    let mut parser = FunctionalParser::new(&text[..span.end], span.start);
    let mut reader = FunctionalReader::new(reading, curies);

    let fragment = &text[span];
    if fragment.starts_with("Prefix") || fragment.starts_with("Ontology") {
        reader.take_preamble(&parser.preamble()?)
    } else {
        reader.take_batch(&parser.only_statement()?)
    }
}

/// The half of reading that needs the knowledge base. It must see every batch of its parser.
struct FunctionalReader<'r, 'a> {
    reading: &'r mut Reading<'a>,
    curies: &'r mut Curies,
    /// By the number that the parser gave their spelling.
    spellings: Vec<Spelt>,
    /// Axioms that are read, and wait to be added together.
    pending: Vec<(Axiom, Origin)>,
}

impl<'r, 'a> FunctionalReader<'r, 'a> {
    fn new(reading: &'r mut Reading<'a>, curies: &'r mut Curies) -> Self {
        FunctionalReader {
            reading,
            curies,
            spellings: Vec::new(),
            pending: Vec::new(),
        }
    }

    fn take_preamble(&mut self, preamble: &Preamble<'_>) -> Result<(), Flaw> {
        match preamble {
            Preamble::Prefix { prefix, iri } => {
                let namespace = &self.reading.text[iri.clone()];
                self.curies
                    .declare(self.reading, prefix, namespace, iri.clone())?;
            }
            Preamble::Ontology(iris) => {
                for span in iris {
                    let name = self.intern(span.clone())?;
                    self.reading.name_ontology_by(name);
                }
            }
        }
        Ok(())
    }

    fn take_batch(&mut self, batch: &StatementBatch) -> Result<(), Flaw> {
        let bytes = self.reading.text.as_bytes();
        for span in &batch.new_spellings {
            prefetch::ends(&bytes[span.clone()]);
        }
        for value in &batch.values {
            if let Value::Literal { text, .. } = value {
                prefetch::ends(&bytes[text.clone()]);
            }
        }
        for span in &batch.new_spellings {
            let name = self.intern(span.clone())?;
            self.spellings.push(name.into());
        }
        for &number in &batch.occurrences {
            prefetch::at(&self.spellings, number as usize);
        }

        for statement in &batch.statements {
            self.take_statement(batch, statement)?;
        }
        self.reading.add_axioms(&mut self.pending);
        Ok(())
    }

    fn take_statement(
        &mut self,
        batch: &StatementBatch,
        statement: &SpannedStatement,
    ) -> Result<(), Flaw> {
        let reading = &mut *self.reading;
        let keyword = statement.keyword;
        let span = statement.span.clone();
        let mut arguments = Arguments {
            text: reading.text,
            batch,
            spellings: &mut self.spellings,
            tokens: &batch.tokens[statement.first_token as usize..],
        };

        reading.reach(span.start)?;
        if keyword == Keyword::Declaration
            && let Some((name, kind)) = arguments.declared()
        {
            reading.kb.add_declaration(name, kind);
        } else if keyword == Keyword::AnnotationAssertion
            && let Some(annotation) = arguments.worded_annotation()
        {
            let value = AnnotationValue::Literal(Words {
                text: &annotation.text,
                language: annotation.language,
            });
            owl::note(reading, annotation.subject, annotation.property, value);
        } else if let Some(axiom) = arguments.common_axiom(reading.kb, keyword) {
            let origin = match statement.line {
                Some(line) => reading.origin_on(line, span),
                None => reading.origin(span),
            };
            self.pending.push((axiom, origin));
        } else {
            // Axioms are numbered in the order of the file.
            reading.add_axioms(&mut self.pending);
            let terms = arguments.terms(reading.kb);
            owl::statement(reading, keyword, &terms, span)?;
        }
        Ok(())
    }

    /// The name of the full or abbreviated IRI at `span`.
    fn intern(&mut self, span: Span) -> Result<Name, Flaw> {
        let spelling = &self.reading.text[span.clone()];
        if spelling.starts_with('<') {
            Ok(self.reading.resolved_name(&spelling[1..spelling.len() - 1]))
        } else {
            self.curies.expand(self.reading, spelling, span)
        }
    }
}
