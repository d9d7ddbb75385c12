//! From a graph to axioms.
//!
//! An axiom has one main triple. The blank nodes in it stand for expressions, which further triples
//! describe:
//!
//! ```text
//! :A  rdfs:subClassOf    _:x .     the main triple of SubClassOf(:A …)
//! _:x owl:onProperty     :r .
//! _:x owl:someValuesFrom :B .      ObjectSomeValuesFrom(:r :B)
//! ```
//!
//! The specification rejects a graph that has undeclared properties or triples left over. We load
//! it: `kinds` infers the declarations, `misspellings` points out near misses of the vocabulary,
//! and `leftovers` counts what found no place in an axiom.

mod axioms;
mod expressions;
mod kinds;
mod leftovers;
mod mapper;
mod misspellings;
mod reification;
mod rules;
mod subjects;

use super::graph::{RdfGraph, RdfNode, Triple};
use super::words::RdfWord;
use crate::kb::Name;
use crate::syntax::owl::{self, AnnotationValue};
use crate::syntax::{Flaw, Reading};
use mapper::GraphMapper;
use reification::ReifiedAxioms;
use subjects::SubjectIndex;

/// Takes the axioms and annotations of `graph` into the knowledge base.
pub fn map(reading: &mut Reading<'_>, graph: RdfGraph) -> Result<(), Flaw> {
    let index = SubjectIndex::new(&graph, reading.kb.names.count());
    misspellings::report(reading, &graph);
    kinds::declare_datatypes(reading, &graph, &index);
    kinds::declare_properties(reading.kb, &graph, &index);

    let mut mapper = GraphMapper::new(reading, &graph, &index);
    let mut reified = ReifiedAxioms::collect(&mut mapper)?;

    // Whether a triple with an ordinary predicate is an assertion or an annotation depends on what
    // the other axioms make of its names. So those come last.
    let triples = graph.triples.iter().enumerate();
    let fixed = triples.clone().filter(|(_, triple)| triple.word.is_some());
    let ordinary = triples.filter(|(_, triple)| triple.word.is_none());
    for (position, triple) in fixed.chain(ordinary) {
        map_triple(&mut mapper, &mut reified, position, triple)?;
    }

    reified.add_those_without_main_triple(&mut mapper)?;
    leftovers::report(&mut mapper);
    misspellings::declare_linked(reading.kb, &graph);
    Ok(())
}

/// Takes in the axiom whose main triple this is, or else the annotation that it makes, if any.
fn map_triple(
    mapper: &mut GraphMapper<'_, '_>,
    reified: &mut ReifiedAxioms,
    position: usize,
    triple: &Triple,
) -> Result<(), Flaw> {
    mapper.reading.reach(triple.offset as usize)?;
    if misspellings::is_void(mapper.graph, triple) {
        mapper.used.insert(position);
        return Ok(());
    }

    let axiom = mapper
        .axiom(triple)
        .map_err(|fault| mapper.refusal(triple, &fault))?;

    if let Some(axiom) = axiom {
        mapper.used.insert(position);
        return reified.add_with_annotations(mapper, &axiom, triple.offset);
    }

    if let RdfNode::Name(subject) = triple.subject {
        annotate(mapper, subject, triple);
    }
    Ok(())
}

/// Takes in a triple about `subject` that is part of no axiom.
fn annotate(mapper: &mut GraphMapper<'_, '_>, subject: Name, triple: &Triple) {
    let value = match (triple.word, triple.object) {
        (None, RdfNode::Name(name)) => AnnotationValue::Iri(name),
        (None, object) if let Some(literal) = mapper.graph.literal(object) => literal.into(),
        (Some(RdfWord::Type), class)
            if let Some(RdfWord::DeprecatedClass | RdfWord::DeprecatedProperty) =
                mapper.graph.word(class) =>
        {
            mapper.reading.kb.obsolescence.set_obsolete(subject);
            return;
        }
        (Some(RdfWord::SubPropertyOf), RdfNode::Name(sup)) => {
            return owl::note_sub_property(mapper.reading, subject, sup);
        }
        _ => return,
    };
    owl::note(mapper.reading, subject, triple.predicate, value);
}
