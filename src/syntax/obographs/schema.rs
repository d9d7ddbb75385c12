//! The parts of OBO Graphs that are read, under the format's own keys.
//!
//! An unknown key is an error inside an axiom, which it might change. Elsewhere it is passed over.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Error, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::error::Category;
use serde_json::value::RawValue;

use crate::syntax::Flaw;

/// An IRI or a CURIE that knows where it stands, so that an axiom can be given its line.
pub struct NodeRef<'a> {
    pub text: Cow<'a, str>,
    /// The JSON string with its quotes, as a slice of the file.
    pub source: &'a str,
}

impl<'de: 'a, 'a> Deserialize<'de> for NodeRef<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<NodeRef<'a>, D::Error> {
        let source = <&RawValue>::deserialize(deserializer)?.get();
        let unquoted = source
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        let text = match unquoted {
            Some(plain) if !plain.contains('\\') => Cow::Borrowed(plain),
            _ => {
                let unescaped = serde_json::from_str(source);
                Cow::Owned(unescaped.map_err(|_| D::Error::custom("an id is a string"))?)
            }
        };
        Ok(NodeRef { text, source })
    }
}

/// A whole file.
#[derive(Deserialize)]
pub struct GraphDocument<'a> {
    #[serde(borrow)]
    pub graphs: Vec<OboGraph<'a>>,
}

/// One ontology.
#[derive(Default)]
pub struct OboGraph<'a> {
    pub id: Option<String>,
    pub nodes: Vec<OboNode<'a>>,
    pub edges: Vec<OboEdge<'a>>,
    pub equivalent_nodes_sets: Vec<EquivalentNodesSet<'a>>,
    pub logical_definition_axioms: Vec<LogicalDefinitionAxiom<'a>>,
    pub domain_range_axioms: Vec<DomainRangeAxiom<'a>>,
    pub property_chain_axioms: Vec<PropertyChainAxiom<'a>>,
    /// The keys of the other lists that are not empty, and so may hold axioms.
    pub unknown_lists: Vec<NodeRef<'a>>,
}

impl<'de: 'a, 'a> Deserialize<'de> for OboGraph<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<OboGraph<'a>, D::Error> {
        deserializer.deserialize_map(GraphVisitor)
    }
}

/// Reads a graph as a derived reader would, but keeps the unknown keys with their places.
struct GraphVisitor;

impl<'de> Visitor<'de> for GraphVisitor {
    type Value = OboGraph<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a graph")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<OboGraph<'de>, M::Error> {
        let mut graph = OboGraph::default();
        while let Some(key) = map.next_key::<NodeRef<'de>>()? {
            match &*key.text {
                "id" => graph.id = map.next_value()?,
                "nodes" => append(&mut graph.nodes, &mut map)?,
                "edges" => append(&mut graph.edges, &mut map)?,
                "equivalentNodesSets" => append(&mut graph.equivalent_nodes_sets, &mut map)?,
                "logicalDefinitionAxioms" => {
                    append(&mut graph.logical_definition_axioms, &mut map)?;
                }
                "domainRangeAxioms" => append(&mut graph.domain_range_axioms, &mut map)?,
                "propertyChainAxioms" => append(&mut graph.property_chain_axioms, &mut map)?,
                "subsetDefinitions" | "synonymTypeDefinitions" => {
                    map.next_value::<IgnoredAny>()?;
                }
                _ => {
                    let value = map.next_value::<&RawValue>()?.get();
                    let members = value.strip_prefix('[').map(str::trim_start);
                    if members.is_some_and(|members| members != "]") {
                        graph.unknown_lists.push(key);
                    }
                }
            }
        }
        Ok(graph)
    }
}

/// Adds the next value of `map` to `list`, so that a key which is repeated loses nothing.
fn append<'de, T: Deserialize<'de>, M: MapAccess<'de>>(
    list: &mut Vec<T>,
    map: &mut M,
) -> Result<(), M::Error> {
    let more: Vec<T> = map.next_value()?;
    if list.is_empty() {
        *list = more;
    } else {
        list.extend(more);
    }
    Ok(())
}

/// An entity, with its kind and its words.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
pub struct OboNode<'a> {
    pub id: NodeRef<'a>,
    #[serde(rename = "lbl", alias = "label")]
    pub label: Option<String>,
    #[serde(rename = "type")]
    pub node_type: Option<String>,
    pub property_type: Option<String>,
    /// A [`NodeMeta`]. It is read apart, so that a flaw in it is only a warning.
    pub meta: Option<&'a RawValue>,
}

/// The annotations of a node.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct NodeMeta {
    pub definition: Option<PropertyValue>,
    pub synonyms: Vec<PropertyValue>,
    pub deprecated: bool,
    pub basic_property_values: Vec<PropertyValue>,
}

/// The annotations of a node that loading passes over.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct NodeRemarks {
    pub comments: Vec<String>,
    pub xrefs: Vec<PropertyValue>,
    pub subsets: Vec<String>,
    pub definition: DefinitionSources,
}

/// Where the text of a definition is from.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct DefinitionSources {
    pub xrefs: Vec<String>,
}

/// One annotation.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct PropertyValue {
    #[serde(rename = "pred")]
    pub property: String,
    #[serde(rename = "val")]
    pub value: String,
}

/// An axiom between two nodes. The predicate is a property, or a word such as `is_a`.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct OboEdge<'a> {
    #[serde(rename = "sub", alias = "subj")]
    pub subject: NodeRef<'a>,
    #[serde(rename = "pred")]
    pub predicate: NodeRef<'a>,
    #[serde(rename = "obj")]
    pub object: NodeRef<'a>,
}

/// Equivalent classes, equivalent properties or the same individual, as the first node has it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
pub struct EquivalentNodesSet<'a> {
    pub node_ids: Vec<NodeRef<'a>>,
}

/// The defined class is equivalent to the intersection of the genera and the restrictions.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct LogicalDefinitionAxiom<'a> {
    #[serde(rename = "meta")]
    _meta: Option<IgnoredAny>,
    pub defined_class_id: NodeRef<'a>,
    #[serde(default)]
    pub genus_ids: Vec<NodeRef<'a>>,
    /// A conjunct that the format cannot hold is written as `null`.
    #[serde(default)]
    pub restrictions: Vec<Option<ExistentialRestriction<'a>>>,
}

/// `property some filler`. A part that is not a name is left out by the writer.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
pub struct ExistentialRestriction<'a> {
    pub property_id: Option<NodeRef<'a>>,
    pub filler_id: Option<NodeRef<'a>>,
}

/// The domains and ranges of one property.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct DomainRangeAxiom<'a> {
    #[serde(rename = "meta")]
    _meta: Option<IgnoredAny>,
    pub predicate_id: NodeRef<'a>,
    #[serde(default)]
    pub domain_class_ids: Vec<NodeRef<'a>>,
    #[serde(default)]
    pub range_class_ids: Vec<NodeRef<'a>>,
    /// Each says `subject SubClassOf predicate only object`.
    #[serde(default)]
    pub all_values_from_edges: Vec<OboEdge<'a>>,
}

/// The chain is a subproperty of the predicate.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
pub struct PropertyChainAxiom<'a> {
    pub predicate_id: NodeRef<'a>,
    pub chain_predicate_ids: Vec<NodeRef<'a>>,
}

pub fn parse(text: &str) -> Result<GraphDocument<'_>, Flaw> {
    serde_json::from_str(text).map_err(|error| malformed(text, &error))
}

fn malformed(text: &str, error: &serde_json::Error) -> Flaw {
    let earlier_lines = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let line_start: usize = earlier_lines.map(str::len).sum();
    let offset = (line_start + error.column()).saturating_sub(1);

    // The place is shown by the span, and need not be in the message too.
    let mut reason = error.to_string();
    if let Some(place) = reason.rfind(" at line ") {
        reason.truncate(place);
    }
    let hint = match error.classify() {
        Category::Eof => "the file may be cut off",
        Category::Data if reason.starts_with("unknown field") => "check how the key is spelt",
        Category::Data => "the only JSON that is read is {\"graphs\": […]}, not JSON-LD",
        Category::Syntax | Category::Io => {
            "check the commas, quotes and brackets just before this place"
        }
    };
    Flaw::new(
        offset..offset + 1,
        format!("this is not OBO Graphs JSON: {reason}"),
    )
    .hint(hint)
}
