//! From OBO ids to IRIs.
//!
//! | Id | IRI, where `obo:` is `http://purl.obolibrary.org/obo/` |
//! |---|---|
//! | `http://e.org/a` | itself |
//! | `E:a`, after `idspace: E http://e.org/` | `http://e.org/a` |
//! | `GO:0008150` | `obo:GO_0008150` |
//! | `A:b_c`, whose local part has an underscore | `obo:A#_b_c` |
//! | `part_of`, whose `[Typedef]` has `xref: BFO:0000050` | `obo:BFO_0000050` |
//! | `plain`, after `ontology: x` | `obo:x#plain` |

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::clause::{split_at_colon, unescape};
use super::frame::OboFrame;
use crate::kb::vocabulary::{OBO, OWL, RDF, RDFS, XSD};
use crate::kb::{Name, Names};

/// What a `[Typedef]` says about the places where its id is used.
#[derive(Clone, Copy, Debug)]
pub struct OboRelation {
    pub name: Name,
    /// It is an annotation property.
    pub is_metadata: bool,
    /// It relates to the class itself, taken as an individual.
    pub is_class_level: bool,
}

/// What the ids of one file stand for. It must have seen the header and every `[Typedef]` before
/// it translates the ids in clauses.
pub struct IdTranslator<'a> {
    /// The namespace of ids without a prefix.
    unprefixed: String,
    idspaces: FxHashMap<&'a str, &'a str>,
    relations: FxHashMap<&'a str, OboRelation>,
    /// Where each IRI is put together, to spare an allocation.
    buffer: String,
}

impl<'a> IdTranslator<'a> {
    pub fn new() -> IdTranslator<'a> {
        let built_in = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];
        IdTranslator {
            unprefixed: format!("{OBO}TEMP#"),
            idspaces: built_in.into_iter().collect(),
            relations: FxHashMap::default(),
            buffer: String::new(),
        }
    }

    /// Takes in the `ontology` header and returns the ontology's IRI.
    pub fn set_ontology(&mut self, id: &str) -> String {
        if is_iri(id) {
            self.unprefixed = format!("{id}#");
            id.into()
        } else {
            self.unprefixed = format!("{OBO}{id}#");
            format!("{OBO}{id}.owl")
        }
    }

    pub fn add_idspace(&mut self, prefix: &'a str, namespace: &'a str) {
        self.idspaces.insert(prefix, namespace);
    }

    pub fn add_typedef(&mut self, names: &mut Names, frame: &OboFrame<'a>, text: &'a str) {
        let expansion = expansion(frame, text);
        let name = self.name(names, expansion.unwrap_or(frame.id));
        if is_shorthand(frame.id) && expansion.is_some() {
            names.add_shorthand(name, &unescape(frame.id));
        }

        let is_true = |tag| frame.values(text, tag).next() == Some("true");
        let relation = OboRelation {
            name,
            is_metadata: is_true("is_metadata_tag"),
            is_class_level: is_true("is_class_level"),
        };
        self.relations.insert(frame.id, relation);
    }

    /// The object properties that relate members of classes, by their ids.
    pub fn plain_relations(&self) -> FxHashMap<&'a str, Name> {
        let relations = self.relations.iter();
        relations
            .filter(|(_, relation)| !relation.is_metadata && !relation.is_class_level)
            .map(|(&id, relation)| (id, relation.name))
            .collect()
    }

    pub fn has_typedef(&self, id: &str) -> bool {
        self.relations.contains_key(id)
    }

    /// A relation without a `[Typedef]` is a plain object property.
    pub fn relation(&mut self, names: &mut Names, id: &str) -> OboRelation {
        match self.relations.get(id) {
            Some(&declared) => declared,
            None => OboRelation {
                name: self.name(names, id),
                is_metadata: false,
                is_class_level: false,
            },
        }
    }

    pub fn name(&mut self, names: &mut Names, id: &str) -> Name {
        let id = unescape(id);
        if is_iri(&id) {
            return names.intern(&id);
        }

        let iri = &mut self.buffer;
        iri.clear();
        match split_at_colon(&id) {
            Some((prefix, local)) if let Some(namespace) = self.idspaces.get(prefix) => {
                iri.extend([namespace, local]);
            }
            Some((prefix, local)) => {
                let has_underscore = local.bytes().any(|byte| byte == b'_');
                let separator = if has_underscore { "#_" } else { "_" };
                iri.extend([OBO, prefix, separator]);
                push_percent_encoded(iri, local);
            }
            None if let Some(relation) = self.relations.get(&*id) => return relation.name,
            None => {
                iri.push_str(&self.unprefixed);
                push_percent_encoded(iri, &id);
            }
        }
        names.intern(iri)
    }
}

/// The xref whose IRI a relation takes: one to RO or, if its own id is a shorthand, any.
fn expansion<'a>(frame: &OboFrame<'a>, text: &'a str) -> Option<&'a str> {
    let xrefs: Vec<&str> = frame
        .values(text, "xref")
        .filter(|xref| !xref.is_empty() && *xref != frame.id)
        .collect();
    if let Some(xref) = xrefs.iter().find(|xref| xref.starts_with("RO:")) {
        return Some(xref);
    }
    if !is_shorthand(frame.id) {
        return None;
    }
    let preferred = xrefs
        .iter()
        .rfind(|xref| xref.starts_with("BFO") || xref.starts_with("RO"));
    preferred.or(xrefs.first()).copied()
}

/// Such as `part_of`.
fn is_shorthand(id: &str) -> bool {
    !id.contains(':')
}

fn is_iri(id: &str) -> bool {
    ["http:", "https:", "ftp:", "urn:"]
        .iter()
        .any(|scheme| id.starts_with(scheme))
}

fn push_percent_encoded(iri: &mut String, local: &str) {
    let is_kept =
        |byte: u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_-.*".contains(&byte);
    if local.bytes().all(is_kept) {
        iri.push_str(local);
        return;
    }
    for c in local.chars() {
        match u8::try_from(c) {
            Ok(byte) if !is_kept(byte) => _ = write!(iri, "%{byte:02X}"),
            _ => iri.push(c),
        }
    }
}
