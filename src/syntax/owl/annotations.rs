//! The annotations that are kept: the words for an entity, and whether it is obsolete.
//! The others are gathered only on request.

use crate::kb::{Kb, Keyword, Literal, Name, Names, Term, vocabulary};
use crate::syntax::{Reading, prefixes};

/// What an annotation says of its subject.
#[derive(Clone, Copy)]
pub enum AnnotationValue<'v> {
    Literal(Words<'v>),
    Iri(Name),
}

/// What matters of a literal in an annotation.
#[derive(Clone, Copy)]
pub struct Words<'v> {
    pub text: &'v str,
    pub language: Option<&'v str>,
}

impl<'v> AnnotationValue<'v> {
    /// A text in no language.
    pub fn plain(text: &'v str) -> AnnotationValue<'v> {
        let language = None;
        AnnotationValue::Literal(Words { text, language })
    }
}

impl<'v> From<&'v Literal> for AnnotationValue<'v> {
    fn from(literal: &'v Literal) -> AnnotationValue<'v> {
        AnnotationValue::Literal(Words {
            text: &literal.text,
            language: literal.language.as_deref(),
        })
    }
}

/// An annotation that loading does not keep.
pub struct Assertion {
    pub subject: Name,
    pub property: Name,
    pub value: OwnedValue,
}

/// The value of an [`Assertion`]. Of a literal, only the text is left.
#[derive(Debug, PartialEq, Eq)]
pub enum OwnedValue {
    Text(Box<str>),
    Iri(Name),
}

/// What the value of an annotation property is to its subject.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purport {
    Label,
    Definition,
    Synonym,
    Shorthand,
    Namespace,
    Deprecated,
    ObsolescenceReason,
    AlternativeId,
    Replacement,
    ToConsider,
}

/// Takes in an annotation of an entity.
pub fn note(reading: &mut Reading<'_>, subject: Name, property: Name, value: AnnotationValue<'_>) {
    let kb = &mut *reading.kb;
    match (&mut reading.assertions, Purport::of(&kb.names, property)) {
        (None, Some(purport)) => keep(kb, subject, purport, value),
        (Some(assertions), None | Some(Purport::AlternativeId | Purport::ObsolescenceReason)) => {
            let value = match value {
                AnnotationValue::Literal(literal) => OwnedValue::Text(literal.text.into()),
                AnnotationValue::Iri(name) => OwnedValue::Iri(name),
            };
            assertions.push(Assertion {
                subject,
                property,
                value,
            });
        }
        _ => {}
    }

    if let Some(labelling) = &mut reading.labelling
        && let AnnotationValue::Literal(literal) = value
    {
        labelling.consider(kb, subject, property, literal);
    }
}

/// Takes in that the annotation property `sub` is below `sup`.
pub fn note_sub_property(reading: &mut Reading<'_>, sub: Name, sup: Name) {
    if let Some(labelling) = &mut reading.labelling {
        labelling.add_sub_property(&reading.kb.names, sub, sup);
    }
}

fn keep(kb: &mut Kb, subject: Name, purport: Purport, value: AnnotationValue<'_>) {
    use AnnotationValue::Literal;

    match (purport, value) {
        (Purport::Label, Literal(label)) => {
            kb.names.add_label(subject, label.text, label.language);
        }
        (Purport::Definition, Literal(words)) => kb.names.add_definition(subject, words.text),
        (Purport::Synonym, Literal(words)) => kb.names.add_synonym(subject, words.text),
        (Purport::Shorthand, Literal(id)) => kb.names.add_shorthand(subject, id.text),
        (Purport::Namespace, Literal(word)) => kb.names.set_namespace(subject, word.text),
        (Purport::Deprecated, Literal(flag)) if matches!(flag.text.trim(), "true" | "1") => {
            kb.obsolescence.set_obsolete(subject);
        }
        (Purport::ObsolescenceReason, _)
            if let Some(reason) = referent(kb, value)
                && kb.names.iri(reason) == vocabulary::TERMS_MERGED =>
        {
            kb.obsolescence.set_merged(subject);
        }
        (Purport::AlternativeId, _) if let Some(id) = referent(kb, value) => {
            kb.obsolescence.add_alternative_id(subject, id);
        }
        (Purport::Replacement, _) if let Some(replacement) = referent(kb, value) => {
            kb.obsolescence.add_replacement(subject, replacement);
        }
        (Purport::ToConsider, _) if let Some(candidate) = referent(kb, value) => {
            kb.obsolescence.add_to_consider(subject, candidate);
        }
        _ => {}
    }
}

impl Purport {
    /// Some properties are known by their local name, whichever vocabulary they come from.
    pub(super) fn of(names: &Names, property: Name) -> Option<Purport> {
        match names.iri(property) {
            vocabulary::LABEL => Some(Purport::Label),
            vocabulary::DEFINITION => Some(Purport::Definition),
            vocabulary::SYNONYM => Some(Purport::Synonym),
            vocabulary::SHORTHAND => Some(Purport::Shorthand),
            vocabulary::DEPRECATED => Some(Purport::Deprecated),
            vocabulary::OBSOLESCENCE_REASON => Some(Purport::ObsolescenceReason),
            vocabulary::ALTERNATIVE_ID => Some(Purport::AlternativeId),
            vocabulary::REPLACED_BY => Some(Purport::Replacement),
            vocabulary::CONSIDER => Some(Purport::ToConsider),
            _ => match names.local_name(property) {
                "hasOBONamespace" => Some(Purport::Namespace),
                "prefLabel" => Some(Purport::Label),
                "definition" => Some(Purport::Definition),
                "hasExactSynonym" | "hasNarrowSynonym" | "hasBroadSynonym"
                | "hasRelatedSynonym" | "hasSynonym" => Some(Purport::Synonym),
                _ => None,
            },
        }
    }
}

/// The name that `value` refers to. Ontologies that began in OBO often give an id as text.
fn referent(kb: &mut Kb, value: AnnotationValue<'_>) -> Option<Name> {
    match value {
        AnnotationValue::Iri(name) => Some(name),
        AnnotationValue::Literal(id) => {
            let iri = prefixes::iri_of_id(kb, id.text.trim())?;
            Some(kb.names.intern(&iri))
        }
    }
}

/// The properties and values of those `annotations` whose value is a literal.
pub fn literals(annotations: &[Term]) -> impl Iterator<Item = (Name, &Literal)> {
    annotations.iter().filter_map(|annotation| {
        let Term::Apply(Keyword::Annotation, arguments) = annotation else {
            return None;
        };
        // An annotation may have annotations of its own, which come first.
        let [.., Term::Name(property), Term::Literal(value)] = &arguments[..] else {
            return None;
        };
        Some((*property, value))
    })
}

#[cfg(test)]
mod tests {
    use crate::kb::Name;
    use crate::testing::kb;

    /// What `text` says of the obsolescence of `X:1` to `X:4`.
    fn retirements(text: &str) -> Vec<String> {
        let kb = kb(text);
        let ids = |names: &[Name]| -> String {
            let ids = names.iter().map(|&name| kb.names.local_name(name));
            ids.collect::<Vec<_>>().join(" ")
        };

        let mut lines = Vec::new();
        for number in 1..=4 {
            let iri = format!("http://purl.obolibrary.org/obo/X_{number}");
            let name = kb.names.find(&iri).expect("it is mentioned");
            lines.push(format!(
                "obsolete {}, replaced [{}], consider [{}], merged [{}]",
                kb.obsolescence.is_obsolete(name),
                ids(kb.obsolescence.replacements(name)),
                ids(kb.obsolescence.to_consider(name)),
                ids(kb.obsolescence.merged_into(name).as_slice()),
            ));
        }
        lines
    }

    #[test]
    fn every_format_tells_what_is_obsolete_and_what_was_merged() {
        let obo = "format-version: 1.4\n\n[Term]\nid: X:1\nalt_id: X:2\nis_obsolete: false\n\n\
            [Term]\nid: X:3\nis_obsolete: true\nreplaced_by: X:1 ! one\nconsider: Y:1\n\n\
            [Term]\nid: X:4\nalt_id: X:4\n";
        let functional = r#"Prefix(o:=<http://www.geneontology.org/formats/oboInOwl#>)
            Prefix(obo:=<http://purl.obolibrary.org/obo/>) Ontology(
            AnnotationAssertion(o:hasAlternativeId obo:X_1 "X:2")
            AnnotationAssertion(owl:deprecated obo:X_1 "false"^^xsd:boolean)
            AnnotationAssertion(owl:deprecated obo:X_3 "true"^^xsd:boolean)
            AnnotationAssertion(obo:IAO_0100001 obo:X_3 obo:X_1)
            AnnotationAssertion(obo:IAO_0100001 obo:X_3 "X:1")
            AnnotationAssertion(o:consider obo:X_3 "Y:1")
            AnnotationAssertion(o:consider obo:X_4 "ask the editors: they know"))"#;
        let turtle = r#"@prefix o: <http://www.geneontology.org/formats/oboInOwl#> .
            @prefix obo: <http://purl.obolibrary.org/obo/> .
            @prefix owl: <http://www.w3.org/2002/07/owl#> .
            obo:X_1 a owl:Class ; o:hasAlternativeId "X:2" .
            obo:X_3 a owl:DeprecatedClass ; obo:IAO_0100001 obo:X_1 ; o:consider obo:Y_1 .
            obo:X_4 a owl:Class ."#;
        let graphs = r#"{"graphs": [{"nodes": [{"id": "X:4"},
            {"id": "X:1", "meta": {"basicPropertyValues": [{"val": "X:2",
              "pred": "http://www.geneontology.org/formats/oboInOwl#hasAlternativeId"}]}},
            {"id": "X:3", "meta": {"deprecated": true, "basicPropertyValues": [
              {"pred": "http://purl.obolibrary.org/obo/IAO_0100001",
               "val": "http://purl.obolibrary.org/obo/X_1"},
              {"pred": "http://www.geneontology.org/formats/oboInOwl#consider", "val": "Y:1"}]}}
            ]}]}"#;

        for text in [obo, functional, turtle, graphs] {
            let expected = [
                "obsolete false, replaced [], consider [], merged []",
                "obsolete false, replaced [], consider [], merged [X_1]",
                "obsolete true, replaced [X_1], consider [Y_1], merged []",
                "obsolete false, replaced [], consider [], merged []",
            ];
            assert_eq!(retirements(text), expected, "{text}");
        }
    }

    #[test]
    fn a_merge_is_told_by_its_reason_in_either_order() {
        let text = r#"Prefix(obo:=<http://purl.obolibrary.org/obo/>) Ontology(
            AnnotationAssertion(obo:IAO_0000231 obo:X_2 obo:IAO_0000227)
            AnnotationAssertion(obo:IAO_0100001 obo:X_2 obo:X_1)
            AnnotationAssertion(obo:IAO_0100001 obo:X_3 obo:X_1)
            AnnotationAssertion(obo:IAO_0000231 obo:X_3 obo:IAO_0000227)
            AnnotationAssertion(obo:IAO_0100001 obo:X_4 obo:X_1)
            AnnotationAssertion(obo:IAO_0000231 obo:X_4 obo:IAO_0000229))"#;
        let merged = retirements(text)
            .into_iter()
            .map(|line| line.ends_with("merged [X_1]"));
        assert_eq!(merged.collect::<Vec<_>>(), [false, true, true, false]);
    }
}
