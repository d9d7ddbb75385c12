//! The second pass: the frames of a document, and the annotations on their axioms.

use super::header::Header;
use super::lexer::Token;
use super::parser::ManchesterParser;
use crate::kb::{Keyword, Kind, Term};
use crate::syntax::owl::{self, OwlStatement};
use crate::syntax::{Flaw, Reading, Span};

/// Reads all that follows the header.
pub fn read(reading: &mut Reading<'_>, header: Header) -> Result<(), Flaw> {
    let mut parser = ManchesterParser::new(reading, header.curies, header.end)?;
    while parser.lexer.token != Token::End {
        parser.reading.reach(parser.lexer.span.start)?;
        parser.frame()?;
    }
    reading.check_last_line();
    Ok(())
}

/// The kind of entity that a frame with this heading is about, if it is about one.
pub fn frame_kind(heading: &str) -> Option<Kind> {
    Some(match heading {
        "Class" => Kind::Class,
        "ObjectProperty" => Kind::Property,
        "DataProperty" => Kind::DataProperty,
        "AnnotationProperty" => Kind::AnnotationProperty,
        "Individual" => Kind::Individual,
        "Datatype" => Kind::Datatype,
        _ => return None,
    })
}

impl ManchesterParser<'_, '_> {
    fn frame(&mut self) -> Result<(), Flaw> {
        let at_heading = self.lexer.clone();
        let Token::Heading(heading) = self.lexer.advance()? else {
            return Err(at_heading.expected("a frame or a section"));
        };

        match frame_kind(heading) {
            Some(kind) => self.entity_frame(kind),
            None => self.annotated_axiom(|parser| parser.lone_axiom(heading, at_heading.span)),
        }
    }

    /// `annotations subject { section }`
    fn entity_frame(&mut self, kind: Kind) -> Result<(), Flaw> {
        self.annotations()?;

        // The subject may be an expression, as in `Class: r some A` or `ObjectProperty: inverse r`.
        let subject = match kind {
            Kind::Class => self.description()?,
            _ => self.property()?,
        };
        if let Term::Name(name) = subject {
            self.reading.kb.add_declaration(name, kind);
        }
        self.sections(kind, &subject)
    }

    /// The content of a frame that has no subject, such as `DisjointClasses: A, B, C`.
    fn lone_axiom(&mut self, heading: &str, heading_span: Span) -> Result<OwlStatement, Flaw> {
        match heading {
            "EquivalentClasses" => self.members(Keyword::EquivalentClasses, Self::description),
            "DisjointClasses" => self.members(Keyword::DisjointClasses, Self::description),
            "SameIndividual" => self.members(Keyword::SameIndividual, Self::entity),
            "DifferentIndividuals" => self.members(Keyword::DifferentIndividuals, Self::entity),
            "EquivalentProperties" => self.properties(
                Keyword::EquivalentObjectProperties,
                Keyword::EquivalentDataProperties,
            ),
            "DisjointProperties" => self.properties(
                Keyword::DisjointObjectProperties,
                Keyword::DisjointDataProperties,
            ),
            "Rule" => self.rule(),
            _ => {
                let flaw = Flaw::new(heading_span, format!("`{heading}:` cannot stand here"));
                Err(flaw.hint("check which kind of frame it is in"))
            }
        }
    }

    fn members(
        &mut self,
        keyword: Keyword,
        member: fn(&mut Self) -> Result<Term, Flaw>,
    ) -> Result<OwlStatement, Flaw> {
        Ok(OwlStatement::new(keyword, self.list(member)?))
    }

    /// An axiom over a list of properties, the first of which decides its form.
    fn properties(&mut self, object: Keyword, data: Keyword) -> Result<OwlStatement, Flaw> {
        let properties = self.list(Self::property)?;
        let keyword = self.sort_of(&properties[0]).choose(object, data);
        Ok(OwlStatement::new(keyword, properties))
    }

    /// `annotations axiom`, which goes into the knowledge base.
    pub fn annotated_axiom(
        &mut self,
        axiom: impl FnOnce(&mut Self) -> Result<OwlStatement, Flaw>,
    ) -> Result<(), Flaw> {
        let mut arguments = self.annotations()?;
        let span = self.lexer.span.clone();
        let statement = axiom(self)?;
        arguments.extend(statement.arguments);
        owl::statement(self.reading, statement.keyword, &arguments, span)
    }

    /// `[ 'Annotations:' annotation { ',' annotation } ]`
    pub fn annotations(&mut self) -> Result<Vec<Term>, Flaw> {
        if !self.lexer.eat(Token::Heading("Annotations"))? {
            return Ok(Vec::new());
        }
        self.nested(|parser| parser.list(Self::annotation))
    }

    /// `annotations name value`. The annotations of an annotation are not kept.
    fn annotation(&mut self) -> Result<Term, Flaw> {
        self.annotations()?;
        let property = self.entity()?;
        let value = self.value()?;
        Ok(Term::Apply(Keyword::Annotation, vec![property, value]))
    }
}
