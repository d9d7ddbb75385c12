//! Going back from a node to all that can make it hold.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::kb::{AxiomId, Id};
use crate::reason::canonical::{Derivations, InferenceId, Node, Premises, Source};

/// Some nodes hold, one or another, exactly when one of `sources` does.
pub struct Origins {
    /// Sorted.
    pub sources: Vec<Source>,
    /// The first axiom on the way from each inference to the nodes, if there is one.
    pub axioms: FxHashMap<InferenceId, AxiomId>,
}

impl Origins {
    pub fn of(derivations: &Derivations, nodes: &[Node]) -> Origins {
        let mut seen: FxHashSet<Node> = nodes.iter().copied().collect();
        let mut unexplored: Vec<(Node, Option<AxiomId>)> =
            nodes.iter().map(|&node| (node, None)).collect();
        let mut sources = Vec::new();
        let mut axioms = FxHashMap::default();
        while let Some((node, axiom)) = unexplored.pop() {
            for &source in &derivations.sources[node] {
                sources.push(source);
                if let (Source::Inference(id), Some(axiom)) = (source, axiom) {
                    axioms.insert(id, axiom);
                }
            }
            for implication in &derivations.implications[node] {
                if seen.insert(implication.premise) {
                    unexplored.push((implication.premise, implication.axiom.or(axiom)));
                }
            }
        }

        // A conjunction adds nothing where one of its conjuncts would do.
        sources.retain(|&source| match source {
            Source::Inference(id) => match &derivations.inferences[id.index()].premises {
                Premises::Conjunction(conjuncts) => !conjuncts.iter().any(|own| seen.contains(own)),
                _ => true,
            },
            _ => true,
        });
        if sources.contains(&Source::Everyone) {
            sources = vec![Source::Everyone];
        }
        sources.sort_unstable();
        sources.dedup();
        Origins { sources, axioms }
    }

    pub fn is_everyone(&self) -> bool {
        self.sources == [Source::Everyone]
    }

    pub fn inferences(&self) -> impl Iterator<Item = InferenceId> {
        self.sources.iter().filter_map(|&source| match source {
            Source::Inference(id) => Some(id),
            _ => None,
        })
    }
}
