//! The report of `criteria`.

use serde::Serialize;

use super::{IntervalsJson, TimeJson, sorted_iris};
use crate::debugger::{
    Caveat, Criterion, Debugger, Fit, Presence, Screened, Screening, Section, SemanticAnnotation,
    SemanticRole,
};
use crate::kb::Kb;
use crate::syntax::Style;

/// A block of criteria as a query. With `--each`, a line is printed for each criterion.
#[derive(Serialize)]
pub struct CriteriaReport<'a> {
    /// For all the criteria that can safely turn a patient away; null if there are none.
    query: Option<&'a str>,
    /// The names in it that the knowledge base does not have.
    new_names: &'a [String],
    criteria: Vec<CriterionJson<'a>>,
    /// The time of screening; null without `--run`, or if the records have no times.
    at: Option<TimeJson>,
    /// Null without `--run`.
    patients: Option<Vec<PatientJson<'a>>>,
    caveats: Vec<Caveat>,
}

/// What became of one criterion. Just one of `query` and `declined` is null.
#[derive(Serialize)]
struct CriterionJson<'a> {
    line: usize,
    /// Null under no heading.
    section: Option<&'static str>,
    text: &'a str,
    query: Option<&'a str>,
    /// `exact`, `wider` or `narrower`: who the query finds, beside who is described.
    fit: Option<&'static str>,
    declined: Option<DeclinedJson<'a>>,
    marks: Vec<PhraseJson<'a>>,
    left_out: Vec<&'a str>,
    /// What was assumed.
    notes: &'a [String],
    nearest: Vec<OfferJson<'a>>,
}

/// Classes that some words might name.
#[derive(Serialize)]
struct OfferJson<'a> {
    words: &'a str,
    /// In bytes from the start of the criterion.
    start: usize,
    /// The nearest first.
    classes: Vec<&'a str>,
}

/// Why a criterion has no query.
#[derive(Serialize)]
struct DeclinedJson<'a> {
    reason: &'a str,
    /// The words in the way, if any are.
    words: Option<&'a str>,
}

/// How some words of a criterion were read.
#[derive(Serialize)]
struct PhraseJson<'a> {
    words: &'a str,
    /// In bytes from the start of the criterion.
    start: usize,
    kind: &'static str,
    /// For a class, the property that leads to it from the patient.
    meaning: Option<String>,
    class: Option<&'a str>,
    /// The other classes that the words could mean, or the other sites that they list.
    others: Vec<&'a str>,
}

/// How one patient fares.
#[derive(Serialize)]
struct PatientJson<'a> {
    patient: &'a str,
    /// The positions in `criteria` of those that keep the patient out.
    failed: &'a [usize],
    /// Those of the criteria that a person must check.
    undecided: &'a [usize],
    /// When none keeps the patient out.
    intervals: IntervalsJson,
}

impl<'a> CriteriaReport<'a> {
    /// `kb` is that of the drafted query.
    pub fn new(
        debugger: &'a Debugger,
        kb: &'a Kb,
        screening: &'a Screening,
        screened: Option<&'a Screened>,
    ) -> CriteriaReport<'a> {
        let query = screening.query.as_ref();
        let criteria = screening
            .criteria
            .iter()
            .map(|criterion| CriterionJson::new(debugger, criterion));
        let at = screened.and_then(|screened| screened.at);
        CriteriaReport {
            query: query.map(|query| query.text.as_str()),
            new_names: query.map_or(&[], |query| &query.new_names),
            criteria: criteria.collect(),
            at: at.map(|at| TimeJson::new(kb.clock, at)),
            patients: screened.map(|screened| patients(kb, screened)),
            caveats: debugger.caveats_of_queries(),
        }
    }
}

impl<'a> CriterionJson<'a> {
    fn new(debugger: &'a Debugger, criterion: &'a Criterion) -> CriterionJson<'a> {
        let draft = &criterion.draft;
        let declined = draft.formula.as_ref().err().map(|declined| DeclinedJson {
            reason: &declined.reason,
            words: declined.span.clone().map(|span| &draft.text[span]),
        });
        let marks = draft
            .marks
            .iter()
            .map(|mark| PhraseJson::new(debugger, &draft.text, mark));
        let names = &debugger.kb().names;
        let nearest = draft.offers.iter().map(|offer| OfferJson {
            words: &draft.text[offer.span.clone()],
            start: offer.span.start,
            classes: offer
                .classes
                .iter()
                .map(|&class| names.iri(class))
                .collect(),
        });
        CriterionJson {
            line: criterion.line,
            section: criterion.section.map(section_word),
            text: &draft.text,
            query: criterion.query.as_ref().map(|query| query.text.as_str()),
            fit: criterion.query.as_ref().map(|_| fit_word(draft.fit)),
            declined,
            marks: marks.collect(),
            left_out: draft.left_out().collect(),
            notes: &draft.notes,
            nearest: nearest.collect(),
        }
    }
}

impl<'a> PhraseJson<'a> {
    fn new(debugger: &'a Debugger, text: &'a str, mark: &SemanticAnnotation) -> PhraseJson<'a> {
        let kb = debugger.kb();
        let of_kind = |kind| PhraseJson {
            words: &text[mark.span.clone()],
            start: mark.span.start,
            kind,
            meaning: None,
            class: None,
            others: Vec::new(),
        };
        match &mark.reading {
            SemanticRole::Class { class, via, others } => PhraseJson {
                meaning: via.text(&debugger.renderer(kb, Style::default())),
                class: Some(kb.names.iri(*class)),
                others: sorted_iris(kb, others),
                ..of_kind("class")
            },
            SemanticRole::Site(presence, sites) => PhraseJson {
                meaning: Some(presence_word(*presence).into()),
                class: Some(kb.names.iri(sites[0])),
                others: sorted_iris(kb, &sites[1..]),
                ..of_kind("site")
            },
            SemanticRole::Other(sort, says) => PhraseJson {
                meaning: Some(says.clone()),
                ..of_kind(sort)
            },
            SemanticRole::LeftOut(class) => PhraseJson {
                class: class.map(|class| kb.names.iri(class)),
                ..of_kind("left_out")
            },
        }
    }
}

fn patients<'a>(kb: &'a Kb, screened: &'a Screened) -> Vec<PatientJson<'a>> {
    screened
        .patients
        .iter()
        .map(|candidate| PatientJson {
            patient: kb.names.iri(candidate.patient),
            failed: &candidate.failed,
            undecided: &candidate.undecided,
            intervals: IntervalsJson::new(kb.clock, &candidate.eligible),
        })
        .collect()
}

fn fit_word(fit: Fit) -> &'static str {
    match fit {
        Fit::Exact => "exact",
        Fit::Wider => "wider",
        Fit::Narrower => "narrower",
    }
}

fn presence_word(presence: Presence) -> &'static str {
    match presence {
        Presence::Present => "at",
        Presence::Absent => "not at",
    }
}

fn section_word(section: Section) -> &'static str {
    match section {
        Section::Inclusion => "inclusion",
        Section::Exclusion => "exclusion",
    }
}
