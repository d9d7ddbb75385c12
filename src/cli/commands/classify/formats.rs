//! A hierarchy for other programs to read.

use petgraph::dot::{Config, Dot};
use petgraph::graph::DiGraph;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Subhierarchy;
use crate::kb::{Axiom, Kb, Name};
use crate::load::Diagnostic;
use crate::syntax::{self, Renderer, printable};

/// So many names have their rows written by one thread.
const PIECE: usize = 1024;

/// Blocks of rows of `eq`, `sub` and `unsat` with their IRIs, in sorted order.
pub fn tsv(kb: &Kb, hierarchy: &Subhierarchy<'_>) -> Vec<String> {
    let subsumptions = |subs: &[Name]| {
        let mut pairs = Vec::new();
        for &sub in subs {
            for sup in hierarchy.superclasses(sub) {
                pairs.extend([sub, sup]);
            }
        }
        rows(kb, "sub", 2, &pairs)
    };
    let equivalences: Vec<Name> = hierarchy.equivalences().flat_map(<[_; 2]>::from).collect();
    let unsatisfiable: Vec<Name> = hierarchy.unsatisfiable().collect();

    let mut blocks = vec![rows(kb, "eq", 2, &equivalences)];
    blocks.par_extend(hierarchy.names.par_chunks(PIECE).map(subsumptions));
    blocks.push(rows(kb, "unsat", 1, &unsatisfiable));
    blocks
}

/// Each row has `kind`, and the next `width` of `names`.
fn rows(kb: &Kb, kind: &str, width: usize, names: &[Name]) -> String {
    let iris = kb.names.iris(names);
    let room = iris.iter().map(|iri| iri.len() + kind.len() + 2).sum();
    let mut text = String::with_capacity(room);
    for row in iris.chunks(width) {
        text.push_str(kind);
        for iri in row {
            text.push('\t');
            text.push_str(&printable(iri));
        }
        text.push('\n');
    }
    text
}

/// An ontology in OWL functional syntax.
pub fn functional(kb: &Kb, hierarchy: &Subhierarchy<'_>) -> Result<String, Diagnostic> {
    let mut axioms = Vec::new();
    for (first, second) in hierarchy.equivalences() {
        axioms.push(kb.equivalence(first, second));
    }
    for (sub, sup) in hierarchy.subsumptions() {
        axioms.push(kb.subsumption(sub, sup));
    }
    for name in hierarchy.unsatisfiable() {
        axioms.push(kb.subsumption(name, Name::NOTHING));
    }
    let axioms: Vec<&Axiom> = axioms.iter().collect();
    syntax::functional::write_document(kb, &axioms, &hierarchy.names)
        .map_err(|error| Diagnostic::error(error.to_string()))
}

/// A graph for Graphviz, with a box for each set of equivalent names.
pub fn dot(renderer: &Renderer<'_>, hierarchy: &Subhierarchy<'_>) -> String {
    let taxonomy = hierarchy.taxonomy;
    // `Thing` alone says nothing, and its edges would crowd the picture.
    let drawn: Vec<Name> = hierarchy
        .nodes()
        .filter(|&node| node != Name::THING || hierarchy.members(node).len() > 1)
        .collect();
    let caption = |node: Name| {
        let members = hierarchy.members(node).into_iter();
        let titles: Vec<String> = members
            .map(|member| renderer.title(member).to_string())
            .collect();
        titles.join(" = ")
    };

    let mut graph = DiGraph::<String, &str>::new();
    let mut boxes = FxHashMap::default();
    for &node in &drawn {
        boxes.insert(node, graph.add_node(caption(node)));
    }
    if hierarchy.unsatisfiable().next().is_some() {
        boxes.insert(Name::NOTHING, graph.add_node(caption(Name::NOTHING)));
    }
    for node in &drawn {
        for parent in taxonomy.parents(*node) {
            if let Some(&above) = boxes.get(parent) {
                graph.add_edge(boxes[node], above, "");
            }
        }
    }

    let content = Dot::with_config(&graph, &[Config::EdgeNoLabel, Config::GraphContentOnly]);
    format!("digraph {{\n    rankdir=BT\n    node [shape=box]\n{content}}}")
}
