//! The report of `check`.

use serde::Serialize;

use super::tables::TableJson;
use super::{AxiomJson, TimedIndividualJson, iris, sorted_iris};
use crate::debugger::{BrokenReference, Debugger, Defect, Problems, Removal, Suspect, Usage};
use crate::kb::Name;
use crate::load::Diagnostic;
use crate::present::problems::{self, Report};

/// Every problem that was found; unlike the text, it cuts no list short.
#[derive(Serialize)]
pub struct CheckReport<'a> {
    #[serde(flatten)]
    all: ProblemsJson<'a>,
    /// Under `--since`, those that the revision did not have.
    #[serde(skip_serializing_if = "Option::is_none")]
    new: Option<ProblemsJson<'a>>,
    /// The likeliest first. Under `--since`, those of the new problems.
    suspects: Vec<SuspectJson<'a>>,
    tables: Vec<TableJson<'a>>,
    /// Whether the exit status is 0.
    passed: bool,
}

/// The problems of one kind after another.
#[derive(Serialize)]
struct ProblemsJson<'a> {
    consistent: bool,
    unsatisfiable: Vec<&'a str>,
    /// Object and data properties, other than the bottom ones.
    unsatisfiable_properties: Vec<&'a str>,
    /// The classes of all `root_groups`.
    roots: Vec<&'a str>,
    /// Sets of satisfiable classes that are equivalent.
    equivalences: Vec<Vec<&'a str>>,
    ignored: Vec<GapJson<'a>>,
    missing_imports: Vec<&'a str>,
    partly_used: Vec<GapJson<'a>>,
    root_groups: Vec<RootGroupJson<'a>>,
    /// The unsatisfiable classes that ELK would not report; owl:Thing for such an inconsistency.
    beyond_elk: Vec<&'a str>,

    /// The individuals that contradict the axioms.
    clashes: Vec<TimedIndividualJson<'a>>,
    warnings: Vec<String>,
    references: Vec<ReferenceJson<'a>>,
    /// Empty unless `--fail-on` asks for them.
    redundant: Vec<AxiomJson<'a>>,
}

/// An axiom that uses a name which it should not.
#[derive(Serialize)]
struct ReferenceJson<'a> {
    kind: &'static str,
    name: &'a str,
    axiom: AxiomJson<'a>,
    /// What replaces the name, what it was merged into, or the nearest that is defined.
    instead: Vec<&'a str>,
}

/// An axiom that is not used in full.
#[derive(Serialize)]
struct GapJson<'a> {
    #[serde(flatten)]
    axiom: AxiomJson<'a>,
    reason: String,
}

/// Unsatisfiable classes that depend on no others, and those that they drag down.
#[derive(Serialize)]
struct RootGroupJson<'a> {
    classes: Vec<&'a str>,
    derived: Vec<&'a str>,
}

/// An axiom, and the number of errors that it has a part in.
#[derive(Serialize)]
struct SuspectJson<'a> {
    axiom: AxiomJson<'a>,
    errors: usize,
    /// How many classes its removal makes satisfiable; null where that was not tried.
    mends: Option<usize>,
    reasons: Vec<String>,
}

impl<'a> CheckReport<'a> {
    pub fn new(
        debugger: &'a Debugger,
        all: &'a Report,
        new: Option<&'a Report>,
        passed: bool,
    ) -> CheckReport<'a> {
        let suspects = &new.unwrap_or(all).suspects;
        let suspect = |suspect: &Suspect| SuspectJson {
            axiom: AxiomJson::new(debugger, suspect.axiom),
            errors: suspect.errors,
            mends: match &suspect.removal {
                Removal::Leaves(left) => Some(suspects.unsatisfiable - left.len()),
                Removal::EndsNothing | Removal::Untried => None,
            },
            reasons: problems::reasons(suspect, suspects.unsatisfiable),
        };
        CheckReport {
            all: ProblemsJson::new(debugger, all),
            new: new.map(|new| ProblemsJson::new(debugger, new)),
            suspects: suspects.ranked.iter().map(suspect).collect(),
            tables: TableJson::all(debugger),
            passed,
        }
    }
}

impl<'a> ProblemsJson<'a> {
    fn new(debugger: &'a Debugger, report: &'a Report) -> ProblemsJson<'a> {
        let problems = &report.problems;
        let kb = debugger.kb();
        let roots: Vec<Name> = problems
            .roots
            .iter()
            .flat_map(|group| &group.classes)
            .copied()
            .collect();
        let properties = problems.unsatisfiable_properties.iter();
        let properties: Vec<Name> = properties.map(|property| property.name).collect();
        let root_groups = problems.roots.iter().map(|group| RootGroupJson {
            classes: sorted_iris(kb, &group.classes),
            derived: sorted_iris(kb, &group.derived),
        });
        let equivalences = problems
            .equivalences
            .iter()
            .map(|equivalence| sorted_iris(kb, &equivalence.classes));
        let missing_imports = problems.missing_imports.iter().map(String::as_str);
        let references = problems.references.iter();
        let redundant = report.redundant.iter();

        ProblemsJson {
            beyond_elk: sorted_iris(kb, &problems.beyond_elk),
            consistent: problems.consistency.holds(),
            unsatisfiable: sorted_iris(kb, &problems.unsatisfiable),
            unsatisfiable_properties: sorted_iris(kb, &properties),
            roots: sorted_iris(kb, &roots),
            equivalences: equivalences.collect(),
            ignored: gaps(debugger, problems, Usage::Ignored),
            missing_imports: missing_imports.collect(),
            partly_used: gaps(debugger, problems, Usage::Partial),
            root_groups: root_groups.collect(),
            clashes: TimedIndividualJson::all(kb, &problems.consistency.clashes),
            warnings: report.warnings.iter().map(Diagnostic::summary).collect(),
            references: references
                .map(|broken| reference(debugger, broken))
                .collect(),
            redundant: redundant
                .map(|own| AxiomJson::new(debugger, own.axiom))
                .collect(),
        }
    }
}

fn reference<'a>(debugger: &'a Debugger, broken: &BrokenReference) -> ReferenceJson<'a> {
    let kb = debugger.kb();
    let instead = match &broken.defect {
        Defect::Merged(name) | Defect::Undefined(Some(name)) => std::slice::from_ref(name),
        Defect::Obsolete => kb.obsolescence.replacements(broken.name),
        _ => &[],
    };
    ReferenceJson {
        kind: problems::defect_word(broken.defect),
        name: kb.names.iri(broken.name),
        axiom: AxiomJson::new(debugger, broken.axiom),
        instead: iris(kb, instead),
    }
}

fn gaps<'a>(debugger: &'a Debugger, problems: &Problems, usage: Usage) -> Vec<GapJson<'a>> {
    problems
        .gaps
        .iter()
        .filter(|gap| gap.limitation.usage() == usage)
        .map(|gap| GapJson {
            axiom: AxiomJson::new(debugger, gap.axiom),
            reason: gap.limitation.to_string(),
        })
        .collect()
}
