//! Sorts the top-level terms of an ontology into logical axioms and metadata.

use super::{AnnotationValue, annotations, check, declared_kind, lower, note, quelk};
use crate::kb::{Axiom, Kb, Keyword, Omission, Sort, Term, vocabulary};
use crate::syntax::rdf::RdfWord;
use crate::syntax::vocabulary::abbreviated;
use crate::syntax::{Flaw, Import, Reading, Span};

/// A top-level term such as `SubClassOf(A B)`, not yet checked against the grammar.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct OwlStatement {
    pub keyword: Keyword,
    pub arguments: Vec<Term>,
}

impl OwlStatement {
    pub fn new(keyword: Keyword, arguments: impl Into<Vec<Term>>) -> OwlStatement {
        OwlStatement {
            keyword,
            arguments: arguments.into(),
        }
    }
}

/// Takes in one axiom, declaration, import or annotation.
///
/// `span` is the statement's text, or an empty span at its start if that text holds more.
pub fn statement(
    reading: &mut Reading<'_>,
    keyword: Keyword,
    arguments: &[Term],
    span: Span,
) -> Result<(), Flaw> {
    let (annotations, arguments) = split_annotations(arguments);
    if keyword.sort() == Sort::Metadata {
        return add_metadata(reading, keyword, arguments, span);
    }

    let axiom = axiom(reading.kb, keyword, arguments)
        .map_err(|message| malformed(message, span.clone()))?;
    if annotations.is_empty() {
        reading.add_axiom(axiom, span);
        return Ok(());
    }
    add_annotated(reading, axiom, annotations, span)
}

/// A logical axiom without its annotations, or what is wrong with it.
pub fn axiom(kb: &mut Kb, keyword: Keyword, arguments: &[Term]) -> Result<Axiom, String> {
    if keyword.sort() != Sort::Axiom {
        return Err(format!("`{}` is not an axiom", keyword.word()));
    }
    if let Some(axiom) = lower::axiom(kb, keyword, arguments) {
        return Ok(axiom);
    }

    check::arguments(kb, keyword, arguments)?;
    let term = Term::Apply(keyword, arguments.to_vec());
    Ok(Axiom::Unsupported(Box::new(term)))
}

/// Adds `axiom` with the tag and the time that its annotations give it. The others mean nothing.
fn add_annotated(
    reading: &mut Reading<'_>,
    axiom: Axiom,
    annotations: &[Term],
    span: Span,
) -> Result<(), Flaw> {
    let tag = annotations::literals(annotations)
        .find(|&(property, _)| reading.kb.names.iri(property) == vocabulary::TAG);
    quelk::choose_unit(reading, annotations::literals(annotations));
    let timed = quelk::with_time(reading.kb, axiom, annotations::literals(annotations))
        .map_err(|message| Flaw::new(span.clone(), message))?;

    for axiom in timed {
        let id = reading.add_axiom(axiom, span.clone());
        if let Some((_, tag)) = tag {
            reading.kb.set_tag(id, &tag.text);
        }
    }
    Ok(())
}

fn add_metadata(
    reading: &mut Reading<'_>,
    keyword: Keyword,
    arguments: &[Term],
    span: Span,
) -> Result<(), Flaw> {
    match (keyword, arguments) {
        (Keyword::Declaration, [Term::Apply(entity, inner)])
            if let Some(kind) = declared_kind(*entity)
                && let [Term::Name(name)] = inner[..] =>
        {
            reading.kb.add_declaration(name, kind);
        }
        (Keyword::Import, [Term::Name(target)]) => {
            let target = reading.kb.names.iri(*target).into();
            reading.imports.push(Import { target, span });
        }
        (
            Keyword::AnnotationAssertion,
            [
                Term::Name(property),
                Term::Name(subject),
                Term::Literal(value),
            ],
        ) => {
            note(reading, *subject, *property, value.into());
        }
        (Keyword::Annotation, [Term::Name(property), Term::Literal(unit)])
            if reading.kb.names.iri(*property) == vocabulary::TIME_UNIT =>
        {
            quelk::set_unit(reading.kb, &unit.text).map_err(|message| Flaw::new(span, message))?;
        }
        // The OWL API writes this for a triple that it could make no axiom of.
        (Keyword::AnnotationAssertion, [Term::Name(property), _, Term::Name(_)])
            if RdfWord::from_iri(reading.kb.names.iri(*property)).is_some() =>
        {
            let property = abbreviated(reading.kb.names.iri(*property));
            let flaw = Flaw::new(
                span,
                format!("as an annotation, `{property}` states nothing"),
            );
            reading.omit(Omission::MisplacedAxiom, flaw.hint("write it as an axiom"));
        }
        (
            Keyword::AnnotationAssertion,
            &[Term::Name(property), Term::Name(subject), Term::Name(value)],
        ) => {
            note(reading, subject, property, AnnotationValue::Iri(value));
        }
        (Keyword::SubAnnotationPropertyOf, &[Term::Name(sub), Term::Name(sup)]) => {
            annotations::note_sub_property(reading, sub, sup);
        }
        _ => match check::arguments(reading.kb, keyword, arguments) {
            Ok(()) => {}
            Err(message) if keyword == Keyword::Import || has_axiom(arguments) => {
                reading.omit(Omission::MisplacedAxiom, malformed(message, span));
            }
            Err(message) => reading.warnings.push(malformed(message, span)),
        },
    }
    Ok(())
}

/// Whether an axiom stands anywhere in `terms`, as it does after a misplaced bracket.
pub fn has_axiom(terms: &[Term]) -> bool {
    terms.iter().any(|term| match term {
        Term::Apply(keyword, inner) => keyword.sort() == Sort::Axiom || has_axiom(inner),
        Term::List(inner) => has_axiom(inner),
        _ => false,
    })
}

/// The keyword spelt `word`, or a flaw that suggests the nearest one.
pub fn keyword(word: &str, span: Span) -> Result<Keyword, Flaw> {
    Keyword::from_word(word).ok_or_else(|| unknown_keyword(word, span))
}

#[cold]
fn unknown_keyword(word: &str, span: Span) -> Flaw {
    const MAX_QUOTED: usize = 64;
    let word = &word[..word.floor_char_boundary(MAX_QUOTED)];
    let nearest = Keyword::ALL
        .iter()
        .map(|keyword| keyword.word())
        .min_by_key(|known| strsim::osa_distance(known, word))
        .unwrap_or_default();
    Flaw::new(span, format!("`{word}` is not a keyword of OWL"))
        .hint(format!("did you mean `{nearest}`?"))
}

/// The annotations that a statement's arguments start with, and the arguments proper.
pub fn split_annotations(arguments: &[Term]) -> (&[Term], &[Term]) {
    let count = arguments
        .iter()
        .take_while(|term| matches!(term, Term::Apply(Keyword::Annotation, _)))
        .count();
    arguments.split_at(count)
}

fn malformed(message: String, span: Span) -> Flaw {
    Flaw::new(span, message)
        .hint("check the number and order of the arguments, and the brackets around them")
}
