//! What the nodes, edges and axioms of a graph mean in OWL.

use super::schema::{
    self, DomainRangeAxiom, EquivalentNodesSet, LogicalDefinitionAxiom, NodeMeta, NodeRef,
    NodeRemarks, OboEdge, OboGraph, OboNode, PropertyChainAxiom,
};
use crate::kb::{Keyword, Kind, Name, Omission, Term, vocabulary};
use crate::syntax::rdf::RdfWord;
use crate::syntax::{Flaw, Reading, Span, obo, owl, prefixes};

/// Reads a whole file of OBO Graphs JSON.
pub fn read(reading: &mut Reading<'_>) -> Result<(), Flaw> {
    let document = schema::parse(reading.text)?;
    let mut reader = OboGraphReader { reading };
    for graph in &document.graphs {
        if let Some(iri) = &graph.id {
            reader.reading.name_ontology(iri);
        }
        for node in &graph.nodes {
            reader.node(node)?;
        }
    }
    for graph in &document.graphs {
        reader.axioms(graph)?;
    }
    Ok(())
}

struct OboGraphReader<'r, 'a> {
    reading: &'r mut Reading<'a>,
}

impl OboGraphReader<'_, '_> {
    fn node(&mut self, node: &OboNode<'_>) -> Result<(), Flaw> {
        self.reading.reach(self.span(node.id.source).start)?;
        let name = self.name(&node.id);
        if let Some(kind) = declared_kind(node) {
            self.reading.kb.add_declaration(name, kind);
        }
        if let Some(label) = &node.label {
            self.reading.kb.names.add_label(name, label, None);
        }
        if let Some(meta) = node.meta {
            self.meta(name, meta.get());
        }
        Ok(())
    }

    fn meta(&mut self, subject: Name, source: &str) {
        let Ok(meta) = serde_json::from_str::<NodeMeta>(source) else {
            let flaw = Flaw::new(
                self.span(source),
                "this `meta` cannot be read, and is skipped",
            );
            self.reading.warnings.push(flaw);
            return;
        };

        let kb = &mut *self.reading.kb;
        if let Some(definition) = &meta.definition {
            kb.names.add_definition(subject, &definition.value);
        }
        for synonym in &meta.synonyms {
            kb.names.add_synonym(subject, &synonym.value);
        }
        if meta.deprecated {
            kb.obsolescence.set_obsolete(subject);
        }
        for annotation in meta.basic_property_values {
            self.annotate(subject, &annotation.property, annotation.value);
        }
        if self.reading.assertions.is_some()
            && let Ok(remarks) = serde_json::from_str(source)
        {
            self.remarks(subject, remarks);
        }
    }

    fn remarks(&mut self, subject: Name, remarks: NodeRemarks) {
        for comment in remarks.comments {
            self.annotate(subject, vocabulary::COMMENT, comment);
        }
        for xref in remarks.xrefs {
            self.annotate(subject, vocabulary::CROSS_REFERENCE, xref.value);
        }
        for source in remarks.definition.xrefs {
            self.annotate(subject, vocabulary::DEFINITION_SOURCE, source);
        }
        for subset in remarks.subsets {
            let property = [vocabulary::OBO_IN_OWL, "subset"].concat();
            self.annotate(subject, &property, subset);
        }
    }

    fn annotate(&mut self, subject: Name, property: &str, text: String) {
        let property = self.reading.kb.names.intern(property);
        let value = owl::AnnotationValue::plain(&text);
        owl::note(self.reading, subject, property, value);
    }

    fn axioms(&mut self, graph: &OboGraph<'_>) -> Result<(), Flaw> {
        for edge in &graph.edges {
            self.edge(edge)?;
        }
        for set in &graph.equivalent_nodes_sets {
            self.equivalence(set)?;
        }
        for axiom in &graph.logical_definition_axioms {
            self.definition(axiom)?;
        }
        for axiom in &graph.domain_range_axioms {
            self.domain_and_range(axiom)?;
        }
        for axiom in &graph.property_chain_axioms {
            self.chain(axiom)?;
        }
        for key in &graph.unknown_lists {
            self.omit(
                key,
                format!("`{}` is not a list of OBO Graphs, and is skipped", key.text),
            );
        }
        Ok(())
    }

    fn edge(&mut self, edge: &OboEdge<'_>) -> Result<(), Flaw> {
        let subject = self.name(&edge.subject);
        let object = self.name(&edge.object);
        let keyword = match (&*edge.predicate.text, self.kind(subject)) {
            ("subPropertyOf" | "rdfs:subPropertyOf", Some(Kind::AnnotationProperty)) => {
                owl::note_sub_property(self.reading, subject, object);
                return Ok(());
            }
            (_, Some(Kind::AnnotationProperty)) => return Ok(()),
            ("is_a" | "subPropertyOf", Some(Kind::DataProperty)) => Keyword::SubDataPropertyOf,
            ("subPropertyOf" | "rdfs:subPropertyOf", _) | ("is_a", Some(Kind::Property)) => {
                Keyword::SubObjectPropertyOf
            }
            ("is_a" | "subClassOf" | "rdfs:subClassOf", _) => Keyword::SubClassOf,
            ("inverseOf" | "owl:inverseOf", _) => Keyword::InverseObjectProperties,
            ("type" | "rdf:type", _) => {
                let arguments = [Term::Name(object), Term::Name(subject)];
                return self.state(Keyword::ClassAssertion, &arguments, &edge.subject);
            }
            _ if self.is_meant_as_axiom(&edge.predicate) => {
                let predicate = &edge.predicate;
                let message = format!(
                    "`{}` has no meaning in an edge, which is skipped",
                    predicate.text
                );
                self.omit(predicate, message);
                return Ok(());
            }
            // Any other edge from a property is an annotation.
            (_, Some(Kind::Property | Kind::DataProperty)) => return Ok(()),
            _ => return self.relationship(edge, subject, object),
        };
        self.state(
            keyword,
            &[Term::Name(subject), Term::Name(object)],
            &edge.subject,
        )
    }

    /// Whether `predicate` is no property of the ontology, but a word of OWL or OBO, or nearly one.
    fn is_meant_as_axiom(&mut self, predicate: &NodeRef<'_>) -> bool {
        let name = self.name(predicate);
        if self.kind(name).is_some() {
            return false;
        }
        let is_local_name = |(_, local): &(&str, &str)| local.eq_ignore_ascii_case(&predicate.text);
        RdfWord::from_iri(self.reading.kb.names.iri(name)).is_some()
            || RdfWord::SPELLINGS.iter().any(is_local_name)
            || obo::logical_tag_near(&predicate.text).is_some()
    }

    /// An edge whose predicate is a property, from a class or an individual.
    fn relationship(
        &mut self,
        edge: &OboEdge<'_>,
        subject: Name,
        object: Name,
    ) -> Result<(), Flaw> {
        let property = self.name(&edge.predicate);
        if self.kind(property) == Some(Kind::AnnotationProperty) {
            return Ok(());
        }

        let place = &edge.subject;
        match (self.kind(subject), self.kind(object)) {
            (Some(Kind::Individual), Some(Kind::Class)) => {
                let class = restriction(Keyword::ObjectSomeValuesFrom, property, object);
                self.state(
                    Keyword::ClassAssertion,
                    &[class, Term::Name(subject)],
                    place,
                )
            }
            (Some(Kind::Individual), _) => {
                let arguments = [property, subject, object].map(Term::Name);
                self.state(Keyword::ObjectPropertyAssertion, &arguments, place)
            }
            (_, Some(Kind::Individual)) => {
                let class = restriction(Keyword::ObjectHasValue, property, object);
                self.state(Keyword::SubClassOf, &[Term::Name(subject), class], place)
            }
            _ => {
                let class = restriction(Keyword::ObjectSomeValuesFrom, property, object);
                self.state(Keyword::SubClassOf, &[Term::Name(subject), class], place)
            }
        }
    }

    fn equivalence(&mut self, set: &EquivalentNodesSet<'_>) -> Result<(), Flaw> {
        let Some(first) = set.node_ids.first() else {
            return Ok(());
        };
        let name = self.name(first);
        let keyword = match self.kind(name) {
            Some(Kind::Individual) => Keyword::SameIndividual,
            Some(Kind::Property) => Keyword::EquivalentObjectProperties,
            Some(Kind::DataProperty) => Keyword::EquivalentDataProperties,
            Some(Kind::AnnotationProperty) => return Ok(()),
            _ => Keyword::EquivalentClasses,
        };
        let members = self.terms(&set.node_ids);
        self.state(keyword, &members, first)
    }

    fn definition(&mut self, axiom: &LogicalDefinitionAxiom<'_>) -> Result<(), Flaw> {
        let mut conjuncts = self.terms(&axiom.genus_ids);
        for existential in axiom.restrictions.iter().flatten() {
            if let Some(property) = &existential.property_id
                && let Some(filler) = &existential.filler_id
            {
                let filler = self.name(filler);
                let property = self.name(property);
                conjuncts.push(restriction(Keyword::ObjectSomeValuesFrom, property, filler));
            }
        }

        let defined = &axiom.defined_class_id;
        let written = axiom.genus_ids.len() + axiom.restrictions.len();
        let keyword = if written > 0 && conjuncts.len() == written {
            Keyword::EquivalentClasses
        } else {
            let message = "a part of this definition is missing, \
                so the rest is read as necessary but not sufficient";
            self.omit(defined, message);
            Keyword::SubClassOf
        };
        if conjuncts.is_empty() {
            return Ok(());
        }

        let intersection = Term::Apply(Keyword::ObjectIntersectionOf, conjuncts);
        let arguments = [self.term(defined), intersection];
        self.state(keyword, &arguments, defined)
    }

    fn domain_and_range(&mut self, axiom: &DomainRangeAxiom<'_>) -> Result<(), Flaw> {
        let property = self.name(&axiom.predicate_id);
        let (domain, range) = match self.kind(property) {
            Some(Kind::AnnotationProperty) => return Ok(()),
            Some(Kind::DataProperty) => (Keyword::DataPropertyDomain, Keyword::DataPropertyRange),
            _ => (Keyword::ObjectPropertyDomain, Keyword::ObjectPropertyRange),
        };
        for class in &axiom.domain_class_ids {
            let arguments = [Term::Name(property), self.term(class)];
            self.state(domain, &arguments, class)?;
        }
        for class in &axiom.range_class_ids {
            let arguments = [Term::Name(property), self.term(class)];
            self.state(range, &arguments, class)?;
        }

        for edge in &axiom.all_values_from_edges {
            let filler = self.name(&edge.object);
            let class = self.term(&edge.subject);
            let property = self.name(&edge.predicate);
            let only = restriction(Keyword::ObjectAllValuesFrom, property, filler);
            self.state(Keyword::SubClassOf, &[class, only], &edge.subject)?;
        }
        Ok(())
    }

    fn chain(&mut self, axiom: &PropertyChainAxiom<'_>) -> Result<(), Flaw> {
        let links = self.terms(&axiom.chain_predicate_ids);
        let chain = Term::Apply(Keyword::ObjectPropertyChain, links);
        let arguments = [chain, self.term(&axiom.predicate_id)];
        self.state(
            Keyword::SubObjectPropertyOf,
            &arguments,
            &axiom.predicate_id,
        )
    }

    /// Adds the axiom `keyword(arguments)`, with the line of `place`.
    fn state(
        &mut self,
        keyword: Keyword,
        arguments: &[Term],
        place: &NodeRef<'_>,
    ) -> Result<(), Flaw> {
        let span = self.span(place.source);
        self.reading.reach(span.start)?;
        owl::statement(self.reading, keyword, arguments, span)
    }

    fn omit(&mut self, place: &NodeRef<'_>, message: impl Into<String>) {
        let flaw = Flaw::new(self.span(place.source), message);
        self.reading.omit(Omission::GraphPart, flaw);
    }

    /// From an IRI, a blank node, or a CURIE with a standard or an OBO prefix.
    fn name(&mut self, id: &NodeRef<'_>) -> Name {
        let is_curie =
            |&(prefix, local): &(&str, &str)| prefix != "urn" && !local.starts_with("//");
        let text = self.reading.unpadded(&id.text);
        match text.split_once(':').filter(is_curie) {
            Some(("_", label)) => self.reading.anonymous(label),
            Some((prefix, local)) => {
                let iri = match prefixes::namespace(self.reading.kb, prefix) {
                    Some(namespace) => [namespace, local].concat(),
                    None => prefixes::obo_iri(prefix, local),
                };
                self.reading.name(&iri)
            }
            None if text.starts_with('#') => self.reading.resolved_name(text),
            None => self.reading.name(text),
        }
    }

    fn term(&mut self, id: &NodeRef<'_>) -> Term {
        Term::Name(self.name(id))
    }

    fn terms(&mut self, ids: &[NodeRef<'_>]) -> Vec<Term> {
        ids.iter().map(|id| self.term(id)).collect()
    }

    /// The logical kind of `name`, or else whether it is an annotation property.
    fn kind(&self, name: Name) -> Option<Kind> {
        let names = &self.reading.kb.names;
        match names.kind(name) {
            None if names.is(name, Kind::AnnotationProperty) => Some(Kind::AnnotationProperty),
            logical => logical,
        }
    }

    /// `source` is a slice of the text.
    fn span(&self, source: &str) -> Span {
        let start = source.as_ptr().addr() - self.reading.text.as_ptr().addr();
        start..start + source.len()
    }
}

fn declared_kind(node: &OboNode<'_>) -> Option<Kind> {
    match (node.node_type.as_deref(), node.property_type.as_deref()) {
        (Some("CLASS"), _) => Some(Kind::Class),
        (Some("INDIVIDUAL"), _) => Some(Kind::Individual),
        (_, Some("ANNOTATION")) => Some(Kind::AnnotationProperty),
        (_, Some("DATA")) => Some(Kind::DataProperty),
        (Some("PROPERTY"), _) => Some(Kind::Property),
        _ => None,
    }
}

fn restriction(keyword: Keyword, property: Name, filler: Name) -> Term {
    Term::Apply(keyword, vec![Term::Name(property), Term::Name(filler)])
}
