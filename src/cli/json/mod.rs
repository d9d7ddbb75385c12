//! What `--format json` prints: a `…Report` for each command, and the `…Json` values inside them.
//!
//! The fields are the keys, in the order in which they are printed. Scripts rely on them, so a key
//! may be added, but none is renamed or removed. Throughout, an entity is its IRI, an axiom is its
//! text in the `.kb` language, and `caveats` says in sentences why more may follow than is
//! reported. This file has the values that several reports share.

mod check;
mod criteria;
mod entailments;
mod individuals;
mod moments;
mod ontology;
mod query;
mod rewriting;
mod sarif;
mod tables;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

pub use self::check::CheckReport;
pub use self::criteria::CriteriaReport;
pub use self::entailments::{EntailsReport, ExplainReport, RepairReport, WhyNotReport};
pub use self::individuals::{FactNames, InstancesReport, TimelineReport, TypesReport};
pub use self::moments::MomentsReport;
pub use self::ontology::{ClassifyReport, DiffReport, ModuleReport, ReduceReport};
pub use self::query::{AttritionJson, QueryReport};
pub use self::rewriting::RewriteReport;

pub use self::sarif::SarifLog;
use crate::debugger::{Changes, Debugger};
use crate::history::Authorship;
use crate::kb::{Axiom, AxiomId, Kb, Name, Origin};
use crate::present::Line;
use crate::syntax::{Renderer, Style};
use crate::time::{Clock, Intervals, Time};

/// An axiom of the files, with the first place that states it.
#[derive(Serialize)]
struct AxiomJson<'a> {
    text: String,
    #[serde(flatten)]
    origin: OriginJson<'a>,
    /// What the file calls it, in brackets.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    /// The other places that state it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    also: Vec<OriginJson<'a>>,
    /// Only under `--blame`, and where git can tell.
    #[serde(skip_serializing_if = "Option::is_none")]
    blame: Option<BlameJson>,
}

/// The last change to the lines of an axiom. All is null if that is not committed.
#[derive(Default, Serialize)]
struct BlameJson {
    commit: Option<String>,
    date: Option<String>,
    author: Option<String>,
    summary: Option<String>,
}

impl From<Authorship> for BlameJson {
    fn from(authorship: Authorship) -> BlameJson {
        match authorship {
            Authorship::Uncommitted => BlameJson::default(),
            Authorship::Committed(commit) => BlameJson {
                commit: Some(commit.id.clone()),
                date: Some(commit.date.to_string()),
                author: Some(commit.author.clone()),
                summary: Some(commit.summary.clone()),
            },
        }
    }
}

impl<'a> AxiomJson<'a> {
    fn new(debugger: &'a Debugger, axiom: AxiomId) -> AxiomJson<'a> {
        let kb = debugger.kb();
        let others = kb.origins(axiom).skip(1);
        AxiomJson {
            text: axiom_text(debugger, kb, &kb[axiom]),
            origin: OriginJson::new(kb, kb.origin(axiom)),
            name: kb.tag(axiom),
            also: others.map(|origin| OriginJson::new(kb, origin)).collect(),
            blame: debugger.authorship(axiom).map(BlameJson::from),
        }
    }

    fn all(debugger: &'a Debugger, axioms: &[AxiomId]) -> Vec<AxiomJson<'a>> {
        axioms
            .iter()
            .map(|&axiom| AxiomJson::new(debugger, axiom))
            .collect()
    }
}

/// A place in a file.
#[derive(Serialize)]
struct OriginJson<'a> {
    file: &'a str,
    /// From 1, or null where the reader cannot tell.
    line: Option<u32>,
}

impl<'a> OriginJson<'a> {
    fn new(kb: &'a Kb, origin: &Origin) -> OriginJson<'a> {
        OriginJson {
            file: &kb[origin.file].name,
            line: (origin.line > 0).then_some(origin.line),
        }
    }
}

/// Sets of axioms that overlap a lot, with each axiom written only once.
struct IndexedSets<'a> {
    /// In the order in which they were loaded.
    axioms: Vec<AxiomJson<'a>>,
    /// Positions in `axioms`.
    sets: Vec<Vec<u32>>,
}

impl<'a> IndexedSets<'a> {
    fn new<'s>(
        debugger: &'a Debugger,
        sets: impl Iterator<Item = &'s Vec<AxiomId>> + Clone,
    ) -> IndexedSets<'a> {
        let distinct: FxHashSet<AxiomId> = sets.clone().flatten().copied().collect();
        let mut axioms = Vec::from_iter(distinct);
        axioms.sort_unstable();
        let positions: FxHashMap<AxiomId, u32> = axioms.iter().copied().zip(0..).collect();
        IndexedSets {
            axioms: AxiomJson::all(debugger, &axioms),
            sets: sets
                .map(|set| set.iter().map(|axiom| positions[axiom]).collect())
                .collect(),
        }
    }
}

/// All that one state entails of named classes and another does not, in numbers.
#[derive(Serialize)]
struct ExtentJson<'a> {
    /// Direct or not.
    subsumptions: usize,
    disjoint_pairs: usize,
    moves: Vec<MoveJson<'a>>,
}

/// How many classes are under `superclass` in that state only.
#[derive(Serialize)]
struct MoveJson<'a> {
    superclass: &'a str,
    classes: usize,
}

impl<'a> ExtentJson<'a> {
    fn new(changes: &'a Changes) -> ExtentJson<'a> {
        let moves = changes.moves.summary.iter().map(|moved| MoveJson {
            superclass: changes.kb.names.iri(moved.superclass),
            classes: moved.classes,
        });
        ExtentJson {
            subsumptions: changes.moves.subsumptions,
            disjoint_pairs: changes.disjoint_pairs,
            moves: moves.collect(),
        }
    }
}

/// A line of a tree, in pre-order. It belongs to the last line before it that is less deep.
#[derive(Serialize)]
struct LineJson {
    depth: usize,
    text: String,
}

impl LineJson {
    fn all(renderer: &Renderer<'_>, lines: &[Line]) -> Vec<LineJson> {
        lines
            .iter()
            .map(|line| LineJson {
                depth: line.depth,
                text: line.plain(renderer),
            })
            .collect()
    }
}

/// A point of time.
#[derive(Serialize)]
#[serde(untagged)]
enum TimeJson {
    Number(i128),
    /// Where the knowledge base has a calendar.
    Date(String),
    /// Null: the end of an interval that goes on for ever.
    Open,
}

impl TimeJson {
    fn new(clock: Clock, time: Time) -> TimeJson {
        match (time.finite(), clock) {
            (None, _) => TimeJson::Open,
            (Some(_), Clock::Calendar(_)) => TimeJson::Date(clock.show(time)),
            (Some(number), _) => TimeJson::Number(number),
        }
    }
}

/// A set of times, as a list of `[start, end]` in which both ends are included.
#[derive(Serialize)]
struct IntervalsJson(Vec<[TimeJson; 2]>);

impl IntervalsJson {
    fn new(clock: Clock, times: &Intervals) -> IntervalsJson {
        let ends = times.iter().map(|interval| [interval.start, interval.end]);
        IntervalsJson(
            ends.map(|ends| ends.map(|end| TimeJson::new(clock, end)))
                .collect(),
        )
    }
}

/// An individual, with the times at which it is what the list is about.
#[derive(Serialize)]
struct TimedIndividualJson<'a> {
    individual: &'a str,
    intervals: IntervalsJson,
}

impl<'a> TimedIndividualJson<'a> {
    fn all(kb: &'a Kb, individuals: &[(Name, Intervals)]) -> Vec<TimedIndividualJson<'a>> {
        individuals
            .iter()
            .map(|(name, times)| TimedIndividualJson {
                individual: kb.names.iri(*name),
                intervals: IntervalsJson::new(kb.clock, times),
            })
            .collect()
    }
}

/// `kb` holds the expressions of `axiom`.
fn axiom_text(debugger: &Debugger, kb: &Kb, axiom: &Axiom) -> String {
    debugger
        .renderer(kb, Style::default())
        .axiom(axiom)
        .to_string()
}

fn axiom_texts(debugger: &Debugger, kb: &Kb, axioms: &[Axiom]) -> Vec<String> {
    axioms
        .iter()
        .map(|axiom| axiom_text(debugger, kb, axiom))
        .collect()
}

fn iris<'a>(kb: &'a Kb, names: &[Name]) -> Vec<&'a str> {
    names.iter().map(|&name| kb.names.iri(name)).collect()
}

fn sorted_iris<'a>(kb: &'a Kb, names: &[Name]) -> Vec<&'a str> {
    let mut iris = iris(kb, names);
    iris.sort_unstable();
    iris
}
