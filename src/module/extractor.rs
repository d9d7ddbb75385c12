//! Finds modules, and the names whose modules an edit touches.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::locality::{Blockers, Locality, Trivial};
use super::{Method, Module, ReachedAxiom};
use crate::kb::{AxiomId, Id, Kb, Name};
use crate::lists::Lists;

/// An index for extracting modules in time that follows their size, not that of the knowledge base:
/// an axiom is not looked at until one of its [`Blockers`] is reached.
///
/// It also serves for copies of the knowledge base to which axioms were added.
#[derive(Clone, Debug)]
pub struct Extractor {
    outside: Trivial,
    /// How often each name occurs in the first layer.
    occurrences: Arc<[u32]>,
    /// They follow each other in the order of the axioms.
    layers: Vec<Arc<Layer>>,
    /// Axioms from this index on were added after the extractor was built.
    indexed_count: usize,
}

/// The index of some axioms, which extractors for further ones can share.
#[derive(Debug)]
struct Layer {
    /// The indexes that its axioms lie within.
    range: Range<usize>,
    /// The axioms that each name blocks while nothing is reached.
    blocked: Lists<Name, AxiomId>,
    /// The axioms that are in every module.
    global: Vec<AxiomId>,
    mentions: OnceLock<Lists<Name, AxiomId>>,
}

impl Layer {
    fn mentions(&self, kb: &Kb) -> &Lists<Name, AxiomId> {
        self.mentions.get_or_init(|| {
            let mut pairs = Vec::new();
            for axiom in self.range.clone().map(AxiomId::new) {
                kb.axiom_names(&kb[axiom], &mut |name| pairs.push((name, axiom)));
            }
            Lists::from_pairs(kb.names.count(), &pairs)
        })
    }
}

/// A name that has been reached, and whose axioms are yet to be looked at.
struct Arrival {
    /// None for the start, which brings in what is in every module.
    name: Option<Name>,
    layer: u32,
}

impl Extractor {
    pub fn new(kb: &Kb) -> Extractor {
        Extractor::over(kb, kb.axiom_ids(), Trivial::Empty)
    }

    fn over(kb: &Kb, axioms: impl Iterator<Item = AxiomId> + Clone, outside: Trivial) -> Extractor {
        let mut occurrences = vec![0; kb.names.count()];
        for axiom in axioms.clone() {
            kb.axiom_names(&kb[axiom], &mut |name| occurrences[name.index()] += 1);
        }
        let empty = Extractor {
            outside,
            occurrences: occurrences.into(),
            layers: Vec::new(),
            indexed_count: 0,
        };
        empty.with_layer(kb, axioms)
    }

    /// An extractor for `kb`, which is a copy with many additions of the one that this is for.
    pub fn extended(&self, kb: &Kb) -> Extractor {
        self.clone().with_layer(kb, self.added_axioms(kb))
    }

    fn with_layer(mut self, kb: &Kb, axioms: impl Iterator<Item = AxiomId>) -> Extractor {
        let mut blocked = Vec::new();
        let mut global = Vec::new();
        for axiom in axioms {
            match self.blockers(kb, axiom, |_| false) {
                Some(names) => blocked.extend(names.into_iter().map(|name| (name, axiom))),
                None => global.push(axiom),
            }
        }
        self.layers.push(Arc::new(Layer {
            range: self.indexed_count..kb.axiom_ids().len(),
            blocked: Lists::from_pairs(kb.names.count(), &blocked),
            global,
            mentions: OnceLock::new(),
        }));
        self.indexed_count = kb.axiom_ids().len();
        self
    }

    /// The module for `seeds` among the axioms that are not `off`.
    pub fn extract(
        &self,
        kb: &Kb,
        off: &FxHashSet<AxiomId>,
        seeds: &[Name],
        method: Method,
    ) -> Module {
        let mut module = self.reach(kb, off, seeds);
        if method == Method::Bot {
            return module;
        }
        // The star module takes ⊤- and ⊥-modules in turn, until that changes nothing.
        loop {
            let size = module.members.len();
            for outside in [Trivial::Universal, Trivial::Empty] {
                module = Extractor::over(kb, module.axioms(), outside).reach(kb, off, seeds);
            }
            if module.members.len() >= size {
                return module;
            }
        }
    }

    /// Breadth first, so that each axiom is reached on a shortest way.
    fn reach(&self, kb: &Kb, off: &FxHashSet<AxiomId>, seeds: &[Name]) -> Module {
        let mut module = Module {
            members: Vec::new(),
            signature: seeds.iter().map(|&seed| (seed, None)).collect(),
        };
        let first = std::iter::once(None).chain(seeds.iter().copied().map(Some));
        let mut queue: VecDeque<Arrival> = first.map(|name| Arrival { name, layer: 0 }).collect();
        let mut taken = FxHashSet::default();
        // The axioms that were looked at and are still blocked, under their present blockers.
        let mut waiting: FxHashMap<Name, Vec<AxiomId>> = FxHashMap::default();

        while let Some(arrival) = queue.pop_front() {
            let layers = self.layers.iter();
            let mut unblocked: Vec<AxiomId>;
            if let Some(name) = arrival.name {
                unblocked = waiting.remove(&name).unwrap_or_default();
                unblocked.extend(layers.flat_map(|layer| &layer.blocked[name]));
            } else {
                unblocked = self.added_axioms(kb).collect();
                unblocked.extend(layers.flat_map(|layer| &layer.global));
            }
            unblocked.sort_unstable();
            unblocked.dedup();
            unblocked.retain(|axiom| !off.contains(axiom) && !taken.contains(axiom));

            for axiom in unblocked {
                // At the start not even the seeds count, so only what is in every module lacks a cause.
                let is_reached =
                    |name| arrival.name.is_some() && module.signature.contains_key(&name);
                if let Some(blockers) = self.blockers(kb, axiom, is_reached) {
                    for name in blockers {
                        waiting.entry(name).or_default().push(axiom);
                    }
                    continue;
                }

                taken.insert(axiom);
                kb.axiom_names(&kb[axiom], &mut |name| {
                    module.signature.entry(name).or_insert_with(|| {
                        queue.push_back(Arrival {
                            name: Some(name),
                            layer: arrival.layer + 1,
                        });
                        Some(module.members.len())
                    });
                });
                module.members.push(ReachedAxiom {
                    axiom,
                    through: arrival.name,
                    layer: arrival.layer,
                });
            }
        }
        module
    }

    /// The axioms that mention `name`.
    pub fn mentioning(&self, kb: &Kb, name: Name) -> Vec<AxiomId> {
        let mut axioms = Vec::new();
        for layer in &self.layers {
            axioms.extend_from_slice(&layer.mentions(kb)[name]);
        }
        for axiom in self.added_axioms(kb) {
            kb.axiom_names(&kb[axiom], &mut |other| {
                if other == name {
                    axioms.push(axiom);
                }
            });
        }
        axioms.dedup();
        axioms
    }

    /// At least the names whose own module holds one of `changed`; None if that may be any name.
    ///
    /// This is reachability run backwards: whatever reaches an axiom reaches one of its blockers.
    pub fn dependents(&self, kb: &Kb, changed: &[AxiomId]) -> Option<Vec<Name>> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        for &axiom in changed {
            let blockers = self.blockers(kb, axiom, |_| false)?;
            found.extend(blockers.into_iter().filter(|&name| seen.insert(name)));
        }

        // One look at an axiom is enough: it gives all its names then, or stays out of reach.
        let mut examined = FixedBitSet::with_capacity(kb.axiom_ids().len());
        let mut next = 0;
        while let Some(&name) = found.get(next) {
            next += 1;
            for axiom in self.mentioning(kb, name) {
                // An axiom that cannot be reached without a name already found brings no new one.
                let is_unseen = |name| !seen.contains(&name);
                if !examined.put(axiom.index()) && self.blockers(kb, axiom, is_unseen).is_none() {
                    let blockers = self.blockers(kb, axiom, |_| false)?;
                    found.extend(blockers.into_iter().filter(|&name| seen.insert(name)));
                }
            }
        }
        Some(found)
    }

    fn added_axioms(&self, kb: &Kb) -> impl Iterator<Item = AxiomId> + use<> {
        (self.indexed_count..kb.axiom_ids().len()).map(AxiomId::new)
    }

    /// None if `axiom` is reachable.
    fn blockers(
        &self,
        kb: &Kb,
        axiom: AxiomId,
        is_reached: impl Fn(Name) -> bool,
    ) -> Option<Blockers> {
        let locality = Locality {
            kb,
            outside: self.outside,
            is_reached,
            occurrences: &self.occurrences,
        };
        locality.blockers(&kb[axiom])
    }
}
