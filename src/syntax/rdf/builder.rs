//! Gathers the triples that a parser gives into a graph.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::graph::{RdfGraph, RdfNode, Triple, rest_of_line};
use super::words::RdfWord;
use crate::kb::{Id, Keyword, Literal, Name, Term, vocabulary};
use crate::syntax::vocabulary::{StandardTerm, abbreviated};
use crate::syntax::{Flaw, Import, Reading, owl};

/// How many times the file's size its IRIs may take. The parsers allow namespaces of any length.
const MAX_GROWTH: usize = 100;

/// How many bytes they may take however small the file is.
const ALLOWANCE: usize = 16 << 20;

/// A graph in the making. What other files need, it takes into the knowledge base at once.
pub struct GraphBuilder<'r, 'a> {
    pub reading: &'r mut Reading<'a>,
    graph: RdfGraph,
    /// The labels of the blank nodes, in the order of their numbers.
    blank_labels: IndexSet<Cow<'a, str>, FxBuildHasher>,
    /// The length of all IRIs so far, as expanded.
    iri_bytes: usize,
    /// The names of a draft of OWL 2, until the use of one has been warned of.
    drafts: FxHashSet<Name>,
    /// The ontologies that others import. To describe one of them is not to hold it.
    imported: FxHashSet<Name>,
    /// The subjects of type `owl:Ontology` that count as this file.
    own: FxHashSet<Name>,
}

impl<'r, 'a> GraphBuilder<'r, 'a> {
    pub fn new(reading: &'r mut Reading<'a>) -> Self {
        GraphBuilder {
            reading,
            graph: RdfGraph::default(),
            blank_labels: IndexSet::default(),
            iri_bytes: 0,
            drafts: FxHashSet::default(),
            imported: FxHashSet::default(),
            own: FxHashSet::default(),
        }
    }

    pub fn name(&mut self, iri: &str) -> Name {
        self.iri_bytes += iri.len();
        let name = self.reading.resolved_name(iri);

        // Each new name is looked up in the vocabulary once, as are those of earlier files.
        for index in self.graph.words.len()..self.reading.kb.names.count() {
            self.look_up(Name::new(index));
        }
        name
    }

    fn look_up(&mut self, name: Name) {
        let iri = self.reading.kb.names.iri(name);
        let draft = RdfWord::from_draft_iri(iri);
        let word = draft.or_else(|| RdfWord::from_iri(iri));
        self.graph.words.push(word);

        if draft.is_some() {
            self.drafts.insert(name);
        } else if word.is_none()
            && let Some(meant) = StandardTerm::meant_by(iri)
        {
            self.graph.near_misses.insert(name, meant);
        }
    }

    pub fn blank(&mut self, label: Cow<'a, str>) -> RdfNode {
        let (number, _) = self.blank_labels.insert_full(label);
        RdfNode::Blank(number as u32)
    }

    pub fn add(
        &mut self,
        subject: RdfNode,
        predicate: Name,
        object: RdfNode,
        offset: usize,
    ) -> Result<(), Flaw> {
        let triple = Triple {
            subject,
            predicate,
            object,
            word: self.graph.word(RdfNode::Name(predicate)),
            offset: offset as u32,
        };
        self.graph.triples.push(triple);

        if !self.drafts.is_empty() {
            self.warn_of_drafts(&triple);
        }
        self.check_growth(&triple)?;
        self.take_header_or_declaration(&triple)?;
        self.reading.reach(offset)
    }

    /// Adds a triple as the parsers give it.
    pub fn add_parsed(&mut self, triple: oxrdf::Triple, offset: usize) -> Result<(), Flaw> {
        let subject = self.node(triple.subject.into());
        let predicate = self.name(triple.predicate.as_str());
        let object = self.node(triple.object);
        self.add(subject, predicate, object, offset)
    }

    pub fn finish(self) -> RdfGraph {
        RdfGraph {
            blank_count: self.blank_labels.len(),
            ..self.graph
        }
    }

    /// Warns at the first use of each name that only a draft of OWL 2 has.
    fn warn_of_drafts(&mut self, triple: &Triple) {
        for name in triple.names() {
            if self.drafts.remove(&name) {
                let written = abbreviated(self.reading.kb.names.iri(name));
                let message = format!(
                    "`{written}` is from a draft of OWL 2, and is read as it was meant there"
                );
                let span = rest_of_line(self.reading.text, triple.offset);
                self.reading.warnings.push(Flaw::new(span, message));
            }
        }
    }

    fn check_growth(&self, triple: &Triple) -> Result<(), Flaw> {
        let text = self.reading.text;
        if self.iri_bytes > ALLOWANCE + MAX_GROWTH * text.len() {
            let message = format!(
                "namespaces expand this file beyond the limit of {MAX_GROWTH} times its size"
            );
            return Err(Flaw::new(rest_of_line(text, triple.offset), message));
        }
        Ok(())
    }

    /// Takes in a declaration, an IRI of the ontology, an import or the unit of time.
    fn take_header_or_declaration(&mut self, triple: &Triple) -> Result<(), Flaw> {
        let reading = &mut *self.reading;
        match (triple.subject, triple.word, triple.object) {
            (RdfNode::Name(subject), Some(RdfWord::Type), class) => {
                let class = self.graph.word(class);
                if class == Some(RdfWord::Ontology) {
                    if !self.imported.contains(&subject) && self.own.insert(subject) {
                        reading.name_ontology_by(subject);
                    }
                } else if let Some(kind) = class.and_then(RdfWord::declared_kind) {
                    reading.kb.add_declaration(subject, kind);
                }
            }
            (_, Some(RdfWord::VersionIri), RdfNode::Name(version)) => {
                let iri = reading.kb.names.iri(version).into();
                reading.ontology_iris.push(iri);
            }
            (_, Some(RdfWord::Imports), RdfNode::Name(name)) => {
                let target = String::from(reading.kb.names.iri(name));
                if triple.subject != triple.object
                    && self.imported.insert(name)
                    && self.own.remove(&name)
                {
                    reading.ontology_iris.retain(|iri| *iri != target);
                }
                let span = rest_of_line(reading.text, triple.offset);
                reading.imports.push(Import { target, span });
            }
            (_, Some(RdfWord::Imports), object) if let Some(text) = self.graph.literal(object) => {
                let target = text.text.trim().into();
                let span = rest_of_line(reading.text, triple.offset);
                let flaw = Flaw::new(span.clone(), "this import is a text, and is read as an IRI");
                reading.warnings.push(flaw);
                reading.imports.push(Import { target, span });
            }
            _ if let Some(unit) = self.graph.literal(triple.object)
                && reading.kb.names.iri(triple.predicate) == vocabulary::TIME_UNIT =>
            {
                let arguments = [Term::Name(triple.predicate), Term::Literal(unit.clone())];
                let span = rest_of_line(reading.text, triple.offset);
                owl::statement(reading, Keyword::Annotation, &arguments, span)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn node(&mut self, term: oxrdf::Term) -> RdfNode {
        match term {
            oxrdf::Term::NamedNode(iri) => RdfNode::Name(self.name(iri.as_str())),
            oxrdf::Term::BlankNode(label) => self.blank(label.into_string().into()),
            oxrdf::Term::Literal(parsed) => {
                let literal = self.literal(&parsed);
                let index = self.graph.literals.len() as u32;
                self.graph.literals.push(literal);
                RdfNode::Literal(index)
            }
        }
    }

    fn literal(&mut self, parsed: &oxrdf::Literal) -> Literal {
        // A file with Windows line ends has them inside its long strings too.
        let value = parsed.value();
        let text = if value.contains('\r') {
            value.replace("\r\n", "\n").into()
        } else {
            value.into()
        };

        if let Some(language) = parsed.language() {
            return Literal {
                text,
                datatype: None,
                language: Some(language.into()),
            };
        }
        let datatype = self.name(parsed.datatype().as_str());
        self.reading.kb.typed_literal(text, datatype)
    }
}
