//! The axioms that are reasoned with.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::kb::{Axiom, AxiomId, File, Kb, Kind, Name, Origin};
use crate::module::{Extractor, Method, Module};

/// A knowledge base with some of its axioms switched off.
///
/// It never changes. An edit makes another theory, which shares the index for modules.
pub struct Theory {
    kb: Arc<Kb>,
    off: FxHashSet<AxiomId>,
    modules: Arc<ModuleIndex>,
    /// The axioms that no user stated: another calculus has derived them for this one to use.
    lemmas: FxHashSet<AxiomId>,
}

/// An extractor for the axioms that were loaded, built when the first module is asked for.
struct ModuleIndex {
    loaded: Arc<Kb>,
    /// That for the first of those axioms, if other theories have them too.
    below: Option<Arc<ModuleIndex>>,
    extractor: OnceLock<Extractor>,
}

impl ModuleIndex {
    fn extractor(&self) -> &Extractor {
        self.extractor.get_or_init(|| match &self.below {
            Some(below) => below.extractor().extended(&self.loaded),
            None => Extractor::new(&self.loaded),
        })
    }
}

impl Theory {
    /// All axioms of `kb`.
    pub fn new(kb: Arc<Kb>) -> Theory {
        Theory::indexed_above(None, kb)
    }

    /// All axioms of `kb`, which is a copy of this theory's into which further files were read.
    pub fn extended(&self, kb: Arc<Kb>) -> Theory {
        Theory::indexed_above(Some(self.modules.clone()), kb)
    }

    fn indexed_above(below: Option<Arc<ModuleIndex>>, kb: Arc<Kb>) -> Theory {
        let modules = ModuleIndex {
            loaded: kb.clone(),
            below,
            extractor: OnceLock::new(),
        };
        Theory {
            kb,
            off: FxHashSet::default(),
            modules: Arc::new(modules),
            lemmas: FxHashSet::default(),
        }
    }

    /// The axioms of `kb` that are not `off`. `kb` is this theory's, or a copy with additions.
    pub fn edited(&self, kb: Arc<Kb>, off: FxHashSet<AxiomId>) -> Theory {
        let modules = self.modules.clone();
        Theory {
            kb,
            off,
            modules,
            lemmas: FxHashSet::default(),
        }
    }

    /// The same axioms, over a copy of the knowledge base that has further expressions.
    pub fn over(&self, kb: Arc<Kb>) -> Theory {
        self.edited(kb, self.off.clone())
    }

    /// With every axiom off that is not among `kept`, which are sorted.
    pub fn restricted_to(&self, kept: &[AxiomId]) -> Theory {
        let others = self
            .kb
            .axiom_ids()
            .filter(|axiom| kept.binary_search(axiom).is_err());
        self.edited(self.kb.clone(), others.collect())
    }

    /// With `lemmas` added. `kb` is a copy of this theory's that holds their expressions.
    pub fn with_lemmas(&self, mut kb: Kb, lemmas: Vec<Axiom>) -> Theory {
        let file = kb.add_file(File {
            name: "(derived)".into(),
            path: None,
        });
        let mut off = self.off.clone();
        let mut added = FxHashSet::default();
        for lemma in lemmas {
            // One that is stated but switched off comes back, as a lemma.
            if kb
                .find_axiom(&lemma)
                .is_none_or(|stated| off.remove(&stated))
            {
                added.insert(kb.add_axiom(
                    lemma,
                    Origin {
                        file,
                        line: 0,
                        span: 0..0,
                    },
                ));
            }
        }
        Theory {
            lemmas: added,
            ..self.edited(Arc::new(kb), off)
        }
    }

    pub fn is_lemma(&self, axiom: AxiomId) -> bool {
        self.lemmas.contains(&axiom)
    }

    pub fn kb(&self) -> &Arc<Kb> {
        &self.kb
    }

    pub fn off(&self) -> &FxHashSet<AxiomId> {
        &self.off
    }

    /// Those that are switched on, sorted.
    pub fn axioms(&self) -> Vec<AxiomId> {
        let all = self.kb.axiom_ids();
        all.filter(|axiom| !self.off.contains(axiom)).collect()
    }

    pub fn names(&self, kind: Kind) -> Vec<Name> {
        self.kb.names.of_kind(kind).collect()
    }

    pub fn extractor(&self) -> &Extractor {
        self.modules.extractor()
    }

    pub fn module(&self, seeds: &[Name], method: Method) -> Module {
        self.extractor().extract(&self.kb, &self.off, seeds, method)
    }

    /// `axioms` less the facts that hold only at some times, which have no bearing on a hierarchy.
    pub fn timeless(&self, mut axioms: Vec<AxiomId>) -> Vec<AxiomId> {
        if self.kb.has_timed_facts() {
            axioms.retain(|&axiom| !self.kb[axiom].is_timed_fact());
        }
        axioms
    }
}
