//! Near misses of the vocabulary of RDF, RDFS and OWL: `rdfs:subclassOf`, `owl:subClassOf`, or a
//! namespace without its `#`. Each is a valid IRI that means nothing, so no parser objects to it.

use std::fmt;

use super::rdf::RdfWord;
use super::{Flaw, Reading, Span};
use crate::kb::vocabulary::{OWL, RDF, RDFS};
use crate::kb::{Id, Name, Omission};

/// Each with its usual prefix.
const NAMESPACES: [(&str, &str); 3] = [("owl", OWL), ("rdfs", RDFS), ("rdf", RDF)];

/// The names with a logical meaning that are no [`RdfWord`]. All are OWL's.
const BUILT_IN: &str = "Thing Nothing topObjectProperty bottomObjectProperty topDataProperty \
    bottomDataProperty onProperties real rational";

/// The rest of each vocabulary.
const METADATA: [(&str, &str); 3] = [
    (
        OWL,
        "deprecated versionInfo priorVersion backwardCompatibleWith incompatibleWith",
    ),
    (
        RDFS,
        "label comment seeAlso isDefinedBy member Literal Resource Container \
         ContainerMembershipProperty",
    ),
    (
        RDF,
        "value subject predicate object Statement Bag Seq Alt li PlainLiteral XMLLiteral HTML JSON \
         langString dirLangString langRange CompoundLiteral language direction reifies Description",
    ),
];

/// Whether a misspelling of a term can cost an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bearing {
    Logical,
    Metadata,
}

/// A name that RDF, RDFS or OWL defines.
#[derive(Clone, Copy, Debug)]
pub struct StandardTerm {
    namespace: &'static str,
    local: &'static str,
    pub bearing: Bearing,
}

impl StandardTerm {
    fn all() -> impl Iterator<Item = StandardTerm> {
        let term = |bearing| {
            move |(namespace, local)| StandardTerm {
                namespace,
                local,
                bearing,
            }
        };
        let words = RdfWord::SPELLINGS.iter().copied();
        let built_in = BUILT_IN.split(' ').map(|local| (OWL, local));
        let metadata = METADATA
            .into_iter()
            .flat_map(|(namespace, locals)| locals.split(' ').map(move |local| (namespace, local)));

        let logical = words.chain(built_in).map(term(Bearing::Logical));
        logical
            .chain(metadata.map(term(Bearing::Metadata)))
            .filter(|term| prefix_of(term.namespace).is_some())
    }

    fn is(self, iri: &str) -> bool {
        iri.strip_prefix(self.namespace) == Some(self.local)
    }

    /// Its meaning in the mapping from RDF, if it has one.
    pub fn word(self) -> Option<RdfWord> {
        RdfWord::from_iri(&[self.namespace, self.local].concat())
    }

    /// The term that `iri` is a near miss of.
    #[inline]
    pub fn meant_by(iri: &str) -> Option<StandardTerm> {
        let local = local_name(iri)?;
        if is_defined(iri) {
            return None;
        }

        // Under a namespace that is wrong too, only the case may be.
        let slips = match local.len() {
            _ if !is_reserved(iri) => 0,
            ..4 => 0,
            4..10 => 1,
            _ => 2,
        };
        let written = local.to_lowercase();
        let distance =
            |term: &StandardTerm| strsim::osa_distance(&term.local.to_lowercase(), &written);
        StandardTerm::all()
            .filter(|term| term.local.len().abs_diff(local.len()) <= slips)
            .filter(|term| distance(term) <= slips)
            .min_by_key(|term| (distance(term), !iri.contains(stem(term.namespace))))
    }

    /// The warning that `iri` is written in place of this term.
    pub fn misspelt_as(self, iri: &str, span: Option<Span>) -> Flaw {
        let written = abbreviated(iri);
        let message = format!("`{written}` has no meaning in OWL: did you mean `{self}`?");
        let hint = if is_reserved(iri) {
            None
        } else {
            Some(format!("its namespace is <{}>", self.namespace))
        };
        Flaw {
            span,
            message,
            hint,
        }
    }
}

impl fmt::Display for StandardTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = prefix_of(self.namespace).unwrap_or_default();
        write!(f, "{prefix}:{}", self.local)
    }
}

fn prefix_of(namespace: &str) -> Option<&'static str> {
    let (prefix, _) = NAMESPACES
        .into_iter()
        .find(|&(_, known)| known == namespace)?;
    Some(prefix)
}

/// The last step of a namespace, such as `rdf-schema`.
fn stem(namespace: &str) -> &str {
    let last_step = namespace.rsplit('/').next().unwrap_or_default();
    last_step.trim_start_matches("22-").trim_end_matches('#')
}

/// What follows one of the three namespaces in `iri`, even if its scheme, date or `#` is wrong.
#[inline]
fn local_name(iri: &str) -> Option<&str> {
    let address = iri
        .strip_prefix("http://")
        .or_else(|| iri.strip_prefix("https://"))?;
    let host = address.strip_prefix("www.").unwrap_or(address);
    let path = host.strip_prefix("w3.org/")?;
    let undated = path
        .trim_start_matches("TR/")
        .trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '/' | '-'));
    let local = NAMESPACES
        .into_iter()
        .find_map(|(_, namespace)| undated.strip_prefix(stem(namespace)))?;
    Some(local.trim_start_matches(['#', '/']))
}

fn is_reserved(iri: &str) -> bool {
    NAMESPACES
        .iter()
        .any(|(_, namespace)| iri.starts_with(namespace))
}

fn is_defined(iri: &str) -> bool {
    // `rdf:_1`, `rdf:_2` and so on give the members of a container.
    let is_membership = iri
        .strip_prefix(RDF)
        .is_some_and(|local| local.starts_with('_'));
    is_membership
        || RdfWord::from_draft_iri(iri).is_some()
        || StandardTerm::all().any(|term| term.is(iri))
}

/// Whether `iri` is in one of the three namespaces, which does not define it.
pub fn is_made_up(iri: &str) -> bool {
    is_reserved(iri) && !iri.ends_with('#') && !is_defined(iri)
}

/// `iri` by its usual prefix, or else in full.
pub fn abbreviated(iri: &str) -> String {
    for (prefix, namespace) in NAMESPACES {
        if let Some(local) = iri.strip_prefix(namespace) {
            return format!("{prefix}:{local}");
        }
    }
    format!("<{iri}>")
}

/// Reports the near misses among the names from index `first` on, which `reading` has introduced.
pub fn check_names(reading: &mut Reading<'_>, first: usize) {
    /// Finding a name's place takes a search through the text.
    const MAX_PLACED: usize = 20;

    let mut reported = 0;
    for index in first..reading.kb.names.count() {
        let iri = reading.kb.names.iri(Name::new(index));
        let Some(term) = StandardTerm::meant_by(iri) else {
            continue;
        };
        let span = if reported < MAX_PLACED {
            reading.place_of(iri)
        } else {
            None
        };
        reported += 1;

        let flaw = term.misspelt_as(iri, span);
        match term.bearing {
            Bearing::Logical => reading.omit(Omission::Misspelling, flaw),
            Bearing::Metadata => reading.warnings.push(flaw),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_miss_has_one_right_spelling() {
        for (namespace, local, meant) in [
            (RDFS, "subclassof", "rdfs:subClassOf"),
            (RDFS, "lable", "rdfs:label"),
            (OWL, "someValueFrom", "owl:someValuesFrom"),
            (OWL, "subClassOf", "rdfs:subClassOf"),
            (OWL, "class", "owl:Class"),
            (RDFS, "type", "rdf:type"),
            ("http://www.w3.org/2002/07/owl", "Thing", "owl:Thing"),
            (
                "https://www.w3.org/2000/01/rdf-schema#",
                "range",
                "rdfs:range",
            ),
            ("http://www.w3.org/2002/7/owl#", "sameAs", "owl:sameAs"),
        ] {
            let term = StandardTerm::meant_by(&format!("{namespace}{local}"));
            assert_eq!(term.unwrap().to_string(), meant);
        }
    }

    #[test]
    fn other_names_are_no_near_misses() {
        for iri in [
            OWL,
            "http://www.w3.org/2002/07/owl",
            "http://www.w3.org/2002/07/owl#Thing",
            "http://www.w3.org/2000/01/rdf-schema#Class",
            "http://www.w3.org/1999/02/22-rdf-syntax-ns#_12",
            "http://www.w3.org/TR/owl-guide/wine#Thing",
            "http://www.w3.org/2004/02/skos/core#member",
            "http://e.org/owl#Thing",
        ] {
            assert!(StandardTerm::meant_by(iri).is_none(), "{iri}");
        }
    }
}
