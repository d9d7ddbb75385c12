//! IRIs with a fixed meaning.

pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub const OBO: &str = "http://purl.obolibrary.org/obo/";
pub const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// Known without being declared.
pub const STANDARD_PREFIXES: [(&str, &str); 6] = [
    ("owl", OWL),
    ("rdf", RDF),
    ("rdfs", RDFS),
    ("xsd", XSD),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
    ("obo", OBO),
];

pub const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
pub const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";
pub const TOP_PROPERTY: &str = "http://www.w3.org/2002/07/owl#topObjectProperty";
pub const BOTTOM_PROPERTY: &str = "http://www.w3.org/2002/07/owl#bottomObjectProperty";

pub const TOP_DATA_PROPERTY: &str = "http://www.w3.org/2002/07/owl#topDataProperty";
pub const BOTTOM_DATA_PROPERTY: &str = "http://www.w3.org/2002/07/owl#bottomDataProperty";
pub const LITERAL: &str = "http://www.w3.org/2000/01/rdf-schema#Literal";
pub const PLAIN_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral";
pub const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub const DEFINITION: &str = "http://purl.obolibrary.org/obo/IAO_0000115";
pub const SYNONYM: &str = "http://www.w3.org/2004/02/skos/core#altLabel";
pub const SHORTHAND: &str = "http://www.geneontology.org/formats/oboInOwl#shorthand";
pub const COMMENT: &str = "http://www.w3.org/2000/01/rdf-schema#comment";
pub const CROSS_REFERENCE: &str = "http://www.geneontology.org/formats/oboInOwl#hasDbXref";
pub const DEFINITION_SOURCE: &str = "http://purl.obolibrary.org/obo/IAO_0000119";

/// The namespace of the concepts of SNOMED CT.
pub const SNOMED: &str = "http://snomed.info/id/";
/// The property by which SNOMED CT holds restrictions together.
pub const ROLE_GROUP: &str = "http://snomed.info/id/609096000";

// How OBO ontologies retire a term.
pub const DEPRECATED: &str = "http://www.w3.org/2002/07/owl#deprecated";
pub const ALTERNATIVE_ID: &str = "http://www.geneontology.org/formats/oboInOwl#hasAlternativeId";
pub const CONSIDER: &str = "http://www.geneontology.org/formats/oboInOwl#consider";
pub const REPLACED_BY: &str = "http://purl.obolibrary.org/obo/IAO_0100001";
pub const OBSOLESCENCE_REASON: &str = "http://purl.obolibrary.org/obo/IAO_0000231";
pub const TERMS_MERGED: &str = "http://purl.obolibrary.org/obo/IAO_0000227";

/// The namespace that bare names have in OWL files.
pub const BARE: &str = "urn:elucid:name#";

// Annotations for what the `.kb` language can say and OWL cannot.
pub const DIAMOND: &str = "urn:elucid:vocabulary#diamond";
pub const INSTANT: &str = "urn:elucid:vocabulary#instant";
pub const TAG: &str = "urn:elucid:vocabulary#tag";
pub const TIME_UNIT: &str = "urn:elucid:vocabulary#timeUnit";

/// Whether `iri` is in OWL's reserved vocabulary, which an ontology does not declare.
pub fn is_reserved(iri: &str) -> bool {
    [OWL, RDF, RDFS, XSD]
        .iter()
        .any(|namespace| iri.starts_with(namespace))
}
