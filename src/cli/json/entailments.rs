//! The reports of `entails`, `explain`, `why-not` and `repair`.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{AxiomJson, ExtentJson, IndexedSets, LineJson, axiom_text, axiom_texts};
use crate::debugger::{
    Caveat, Debugger, Explanation, FindingStatus, Found, Justification, Question, Repair, Verdict,
    WhyNot,
};
use crate::kb::AxiomId;
use crate::present::Line;
use crate::present::proof::NO_STEPS;

use crate::present::problems::clues_in_words;
use crate::syntax::Style;

/// Whether an axiom follows. A yes is certain, and so is a no without caveats.
#[derive(Serialize)]
pub struct EntailsReport<'a> {
    axiom: String,
    entailed: bool,
    caveats: &'a [Caveat],
}

impl<'a> EntailsReport<'a> {
    pub fn new(
        debugger: &Debugger,
        question: &Question,
        verdict: &'a Verdict,
    ) -> EntailsReport<'a> {
        EntailsReport {
            axiom: axiom_text(debugger, &question.kb, &question.axiom),
            entailed: verdict.entailed,
            caveats: &verdict.caveats,
        }
    }
}

/// The justifications of one axiom. `explain` prints a line for each axiom that it is given.
#[derive(Serialize)]
pub struct ExplainReport<'a> {
    axiom: String,
    /// Null if the time ran out before that was known.
    entailed: Option<bool>,
    /// Whether there are no other justifications.
    complete: bool,
    axioms: Vec<AxiomJson<'a>>,
    /// Each as positions in `axioms`.
    justifications: Vec<Vec<u32>>,
    /// The positions of the axioms that are in every justification, listed or not. Null if the time
    /// ran out before that was known.
    necessary: Option<Vec<u32>>,
    /// One for each justification with `--proof`, and otherwise none.
    proofs: Vec<Vec<LineJson>>,
    caveats: Vec<Caveat>,
}

impl<'a> ExplainReport<'a> {
    /// `verdict` is None if the time ran out before it was known.
    pub fn new(
        debugger: &'a Debugger,
        question: &Question,
        verdict: Option<&Verdict>,
        found: &Found,
        necessary: Option<&[AxiomId]>,
    ) -> ExplainReport<'a> {
        let IndexedSets { axioms, sets } = IndexedSets::new(debugger, found.sets.iter());
        // The necessary axioms are in the first justification, as in any other.
        let necessary = necessary.map(|necessary| {
            let first = found.sets.iter().zip(&sets).take(1);
            first
                .flat_map(|(set, positions)| set.iter().zip(positions))
                .filter(|(axiom, _)| necessary.binary_search(axiom).is_ok())
                .map(|(_, &position)| position)
                .collect()
        });
        ExplainReport {
            axiom: axiom_text(debugger, &question.kb, &question.axiom),
            entailed: verdict.map(|verdict| verdict.entailed),
            complete: found.is_complete(),
            axioms,
            justifications: sets,
            necessary,
            proofs: Vec::new(),
            caveats: match verdict {
                Some(verdict) => verdict.caveats.clone(),
                None => debugger.caveats(),
            },
        }
    }

    pub fn add_proofs(&mut self, debugger: &Debugger, explained: &Explanation, found: &Found) {
        for set in &found.sets {
            let justification = explained.read(set);
            let renderer = debugger.renderer(&justification.kb, Style::default());
            self.proofs
                .push(LineJson::all(&renderer, &formal_proof(&justification)));
        }
    }
}

/// What a line of a formal proof shows.
enum FormalNode {
    /// The step at this position.
    Step(usize),
    Axiom(AxiomId),
}

/// For programs: each step as an axiom, above all that it follows from. A step that is needed again
/// is not proved again.
fn formal_proof(justification: &Justification) -> Vec<Line> {
    let Some(proof) = &justification.proof else {
        return vec![Line::words(NO_STEPS)];
    };
    let mut lines = Vec::new();
    let mut shown = FxHashSet::default();
    let mut open = vec![(FormalNode::Step(proof.root), 0)];
    while let Some((node, depth)) = open.pop() {
        let position = match node {
            FormalNode::Step(position) => position,
            FormalNode::Axiom(axiom) => {
                lines.push(Line::written(axiom).after("by ").at(depth));
                continue;
            }
        };
        let step = &proof.steps[position];
        if let [only] = step.axioms[..]
            && step.premises.is_empty()
            && justification.kb[only] == step.conclusion
        {
            // The step only repeats its axiom.
            open.push((FormalNode::Axiom(only), depth));
            continue;
        }

        lines.push(Line::statement(step.conclusion.clone()).at(depth));
        if shown.insert(position) {
            let premises = step.premises.iter().copied().map(FormalNode::Step);
            let axioms = step.axioms.iter().copied().map(FormalNode::Axiom);
            open.extend(premises.chain(axioms).rev().map(|node| (node, depth + 1)));
        }
    }
    lines
}

/// What is missing for an axiom to follow. Both lists are empty if it does.
#[derive(Serialize)]
pub struct WhyNotReport<'a> {
    axiom: String,
    entailed: bool,
    /// A tree, in pre-order.
    findings: Vec<FindingJson<'a>>,
    /// With the axioms of any one, the axiom follows.
    additions: Vec<Vec<String>>,
    caveats: &'a [Caveat],
}

/// A part of the question, and whether it holds.
#[derive(Serialize)]
struct FindingJson<'a> {
    axiom: String,
    depth: usize,
    status: &'static str,
    /// Those of the missing class that are ignored or only partly used.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unused_definitions: Vec<AxiomJson<'a>>,
}

impl<'a> WhyNotReport<'a> {
    pub fn new(
        debugger: &'a Debugger,
        question: &Question,
        verdict: &'a Verdict,
        missing: Option<&WhyNot>,
    ) -> WhyNotReport<'a> {
        let mut report = WhyNotReport {
            axiom: axiom_text(debugger, &question.kb, &question.axiom),
            entailed: verdict.entailed,
            findings: Vec::new(),
            additions: Vec::new(),
            caveats: &verdict.caveats,
        };
        let Some(missing) = missing else {
            return report;
        };
        for finding in &missing.findings {
            report.findings.push(FindingJson {
                axiom: axiom_text(debugger, &missing.kb, &finding.axiom),
                depth: finding.depth,
                status: status_word(finding.status),
                unused_definitions: missing
                    .unused_definitions(finding)
                    .map(|gap| AxiomJson::new(debugger, gap.axiom))
                    .collect(),
            });
        }
        for addition in &missing.additions {
            report
                .additions
                .push(axiom_texts(debugger, &missing.kb, addition));
        }
        report
    }
}

fn status_word(status: FindingStatus) -> &'static str {
    match status {
        FindingStatus::Holds => "holds",
        FindingStatus::Missing => "missing",
        FindingStatus::Primitive => "primitive",
        FindingStatus::Definition => "definition",
        FindingStatus::NearestMiss => "nearest_miss",
    }
}

/// The repairs, in the order in which `--apply` numbers them.
#[derive(Serialize)]
pub struct RepairReport<'a> {
    /// Whether any of the unwanted axioms follows.
    entailed: bool,
    /// Whether there are no other repairs.
    complete: bool,
    axioms: Vec<AxiomJson<'a>>,
    /// Each as positions in `axioms`.
    repairs: Vec<Vec<u32>>,
    /// For each repair, what else would go; null where that was not worked out.
    lost: Vec<Option<Vec<String>>>,
    /// The same in numbers, the unwanted entailments included.
    costs: Vec<Option<CostJson<'a>>>,
    /// For each repair and each of its axioms, the weightiest evidence in words.
    reasons: Vec<Vec<Vec<String>>>,
    caveats: Vec<Caveat>,
}

/// What comes of one repair.
#[derive(Serialize)]
struct CostJson<'a> {
    #[serde(flatten)]
    lost: ExtentJson<'a>,
    unsatisfiable_mended: usize,
    unsatisfiable_left: usize,
}

impl<'a> RepairReport<'a> {
    pub fn new(
        debugger: &'a Debugger,
        repairs: &'a [Repair],
        found: &Found,
        entailed: bool,
        caveats: Vec<Caveat>,
    ) -> RepairReport<'a> {
        let removals = repairs.iter().map(|repair| &repair.axioms);
        let IndexedSets { axioms, sets } = IndexedSets::new(debugger, removals);
        let lost = repairs.iter().map(|repair| {
            let lost = &repair.cost.as_ref()?.lost;
            Some(axiom_texts(debugger, &lost.kb, &lost.axioms))
        });
        let costs = repairs.iter().map(|repair| {
            let cost = repair.cost.as_ref()?;
            Some(CostJson {
                lost: ExtentJson::new(&cost.lost),
                unsatisfiable_mended: cost.mended,
                unsatisfiable_left: cost.unsatisfiable_left,
            })
        });
        let reasons = |repair: &Repair| repair.clues.iter().map(clues_in_words).collect();
        RepairReport {
            entailed,
            complete: found.is_complete(),
            axioms,
            repairs: sets,
            lost: lost.collect(),
            costs: costs.collect(),
            reasons: repairs.iter().map(reasons).collect(),
            caveats,
        }
    }
}
