//! The reports of `classify`, `module`, `reduce` and `diff`.

use serde::Serialize;

use super::{AxiomJson, ExtentJson, axiom_text, sorted_iris};
use crate::cli::commands::Subhierarchy;
use crate::debugger::{Caveat, Debugger, EditedAxioms, Redundancy};
use crate::kb::{AxiomId, Name};
use crate::present::changes::{Difference, VersionCaveat};
use crate::present::redundancy;

/// The inferred hierarchy, sorted by IRI.
#[derive(Serialize)]
pub struct ClassifyReport<'a> {
    consistent: bool,
    /// The direct ones, each as `[sub, super]`, but for those under `Thing`.
    subsumptions: Vec<[&'a str; 2]>,
    /// Sets of satisfiable names that are equivalent.
    equivalences: Vec<Vec<&'a str>>,
    unsatisfiable: Vec<&'a str>,
    caveats: Vec<Caveat>,
}

impl<'a> ClassifyReport<'a> {
    pub fn new(
        debugger: &'a Debugger,
        hierarchy: &Subhierarchy<'_>,
        consistent: bool,
    ) -> ClassifyReport<'a> {
        let kb = debugger.kb();
        let subsumptions = hierarchy
            .subsumptions()
            .map(|(sub, sup)| [kb.names.iri(sub), kb.names.iri(sup)]);
        let equivalences = hierarchy
            .nodes()
            .map(|node| hierarchy.members(node))
            .filter(|members| members.len() > 1)
            .map(|members| sorted_iris(kb, &members));
        let unsatisfiable: Vec<Name> = hierarchy.unsatisfiable().collect();
        ClassifyReport {
            consistent,
            subsumptions: subsumptions.collect(),
            equivalences: equivalences.collect(),
            unsatisfiable: sorted_iris(kb, &unsatisfiable),
            caveats: debugger.caveats(),
        }
    }
}

/// The axioms that matter for the terms.
#[derive(Serialize)]
pub struct ModuleReport<'a> {
    axioms: Vec<AxiomJson<'a>>,
    caveats: Vec<Caveat>,
}

impl<'a> ModuleReport<'a> {
    pub fn new(debugger: &'a Debugger, axioms: &[AxiomId]) -> ModuleReport<'a> {
        ModuleReport {
            axioms: AxiomJson::all(debugger, axioms),
            caveats: debugger.caveats(),
        }
    }
}

/// Axioms that can be removed together.
#[derive(Serialize)]
pub struct ReduceReport<'a> {
    consistent: bool,
    axioms: Vec<RedundantJson<'a>>,
    /// What was passed over, in sentences.
    omissions: Vec<String>,
    caveats: Vec<Caveat>,
}

/// An axiom, with others that stay and from which it follows.
#[derive(Serialize)]
struct RedundantJson<'a> {
    #[serde(flatten)]
    axiom: AxiomJson<'a>,
    because: Vec<AxiomJson<'a>>,
}

impl<'a> ReduceReport<'a> {
    /// `found` is None for an inconsistent knowledge base.
    pub fn new(debugger: &'a Debugger, found: Option<&Redundancy>) -> ReduceReport<'a> {
        let redundant = found.map_or(&[][..], |found| &found.axioms);
        let axioms = redundant.iter().map(|redundant| RedundantJson {
            axiom: AxiomJson::new(debugger, redundant.axiom),
            because: AxiomJson::all(debugger, &redundant.because),
        });
        ReduceReport {
            consistent: found.is_some(),
            axioms: axioms.collect(),
            omissions: found.map(redundancy::omissions).unwrap_or_default(),
            caveats: debugger.caveats(),
        }
    }
}

/// The entailments that only one of two versions has.
#[derive(Serialize)]
pub struct DiffReport<'a> {
    gained: Vec<ChangeJson<'a>>,
    lost: Vec<ChangeJson<'a>>,
    gained_in_all: ExtentJson<'a>,
    lost_in_all: ExtentJson<'a>,
    /// The axioms that only the later version states, and only the earlier.
    added: Vec<AxiomJson<'a>>,
    removed: Vec<AxiomJson<'a>>,
    /// Each says which version it is about.
    caveats: Vec<String>,
}

/// An entailment of one version.
#[derive(Serialize)]
struct ChangeJson<'a> {
    axiom: String,
    /// Those of one justification that the other version lacks.
    axioms: Vec<AxiomJson<'a>>,
}

impl<'a> DiffReport<'a> {
    pub fn new(
        edited: &EditedAxioms,
        gained: &'a Difference<'a>,
        lost: &'a Difference<'a>,
        caveats: &[VersionCaveat],
    ) -> DiffReport<'a> {
        DiffReport {
            gained: changes(gained),
            lost: changes(lost),
            gained_in_all: ExtentJson::new(&gained.changes),
            lost_in_all: ExtentJson::new(&lost.changes),
            added: AxiomJson::all(gained.version, &edited.added),
            removed: AxiomJson::all(lost.version, &edited.removed),
            caveats: caveats.iter().map(VersionCaveat::to_string).collect(),
        }
    }
}

fn changes<'a>(difference: &Difference<'a>) -> Vec<ChangeJson<'a>> {
    let debugger = difference.version;
    difference
        .entailments()
        .map(|(axiom, causes)| ChangeJson {
            axiom: axiom_text(debugger, &difference.changes.kb, axiom),
            axioms: AxiomJson::all(debugger, causes),
        })
        .collect()
}
