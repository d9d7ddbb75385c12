//! The reports of `classify`, `module` and `diff`.

use serde::Serialize;

use super::{AxiomJson, axiom_text, sorted_iris};
use crate::cli::commands::Subhierarchy;
use crate::debugger::{Caveat, Debugger};
use crate::kb::{AxiomId, Name};
use crate::present::changes::{Difference, VersionCaveat};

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

/// The entailments that only one of two versions has.
#[derive(Serialize)]
pub struct DiffReport<'a> {
    gained: Vec<ChangeJson<'a>>,
    lost: Vec<ChangeJson<'a>>,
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
        gained: &Difference<'a>,
        lost: &Difference<'a>,
        caveats: &[VersionCaveat],
    ) -> DiffReport<'a> {
        DiffReport {
            gained: changes(gained),
            lost: changes(lost),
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
