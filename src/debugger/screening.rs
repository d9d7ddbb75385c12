//! Criteria in English as queries, and which patient meets which.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Answer, Answers, Debugger, ParsedQuery, Refusal, Unanswered, cached, individuals, moment_tree,
    questions,
};
use crate::criteria::{
    self, Background, CriterionText, Declined, Draft, DraftFormula, Fit, Section, Vocabulary,
};
use crate::kb::{Axiom, Kb, Name};
use crate::progress::{Progress, Stopped};
use crate::syntax::{Style, language};
use crate::time::{Intervals, Time};

/// The criteria of one trial, each drafted as a query.
#[derive(Clone, Debug)]
pub struct Screening {
    pub criteria: Vec<Criterion>,
    /// Who meets every inclusion and no exclusion, of those that [can turn
    /// anyone away](Criterion::can_turn_away). For one criterion under no heading, its own query.
    pub query: Option<Drafted>,
}

/// One line of English, and what became of it.
#[derive(Clone, Debug)]
pub struct Criterion {
    pub line: usize,
    pub section: Option<Section>,
    pub draft: Draft,
    /// Who is as the criterion describes. None if it was declined.
    pub query: Option<Drafted>,
}

/// A query that was drafted: its text, and what the parser made of that.
#[derive(Clone, Debug)]
pub struct Drafted {
    pub text: String,
    pub parsed: ParsedQuery,
    /// The names in it that the knowledge base does not have, and so no record uses.
    pub new_names: Vec<String>,
}

/// Each patient against each criterion.
#[derive(Clone, Debug)]
pub struct Screened {
    /// The time of screening; None if the records have no times.
    pub at: Option<Time>,
    pub patients: Vec<Candidate>,
}

/// How one patient fares.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub patient: Name,
    /// The positions of the criteria that keep the patient out at the time of screening.
    pub failed: Vec<usize>,
    /// Those of the criteria that a person must check for this patient.
    pub undecided: Vec<usize>,
    /// When none keeps the patient out.
    pub eligible: Intervals,
}

enum Outcome {
    Met,
    Undecided,
    Failed,
}

impl Screening {
    /// Refuses a knowledge base in which no criterion can be asked, whatever it says.
    pub fn admit(debugger: &Debugger) -> Result<(), Refusal> {
        if moment_tree::is_available(debugger) {
            return Err(Refusal::CriteriaWithoutTimeline);
        }
        Ok(())
    }

    /// Drafts each of `entries`, and one query for all of them.
    pub fn new(
        debugger: &Debugger,
        entries: &[CriterionText],
        progress: &Progress,
    ) -> Result<Screening, Stopped> {
        let entails = |kb: &Kb, axiom: Axiom| {
            let answers = questions::entails_each(debugger, kb, &[axiom], progress);
            answers.is_ok_and(|answers| answers[0])
        };
        let background = Background {
            kb: debugger.kb(),
            taxonomy: debugger.classes(progress)?,
            vocabulary: vocabulary(debugger, progress)?,
            entails: &entails,
        };

        let mut criteria = Vec::new();
        let mut demands = Vec::new();
        for entry in entries {
            let mut criterion = Criterion::new(debugger, background, entry);
            match criterion.demand() {
                Some(demand) if demand.contradicts(&demands, background) => {
                    let reason = "as it was read, no patient could meet it and those before it";
                    criterion.draft.decline(Declined::whole(reason));
                    criterion.query = None;
                }
                demand => demands.extend(demand),
            }
            criteria.push(criterion);
            // The reasoner says no when it is stopped, and that must not pass for a check.
            progress.check()?;
        }

        let query = match &criteria[..] {
            [only @ Criterion { section: None, .. }] => only.query.clone(),
            _ if demands.is_empty() => None,
            _ => Drafted::new(debugger, "eligible", &DraftFormula::all(demands)).ok(),
        };
        Ok(Screening { criteria, query })
    }

    /// Screens the patients at `at`, or else at the last time in the records.
    pub fn run(
        &self,
        debugger: &Debugger,
        at: Option<Time>,
        progress: &Progress,
    ) -> Result<Screened, Unanswered> {
        let at = at.or_else(|| last_recorded(debugger));
        let mut patients: Vec<Candidate> = criteria::patients(debugger.kb(), &debugger.axioms())
            .into_iter()
            .map(|patient| Candidate {
                patient,
                failed: Vec::new(),
                undecided: Vec::new(),
                eligible: Intervals::always(),
            })
            .collect();

        for (position, criterion) in self.criteria.iter().enumerate() {
            let Some(query) = &criterion.query else {
                for candidate in &mut patients {
                    candidate.undecided.push(position);
                }
                continue;
            };
            let answers = Answers::new(debugger, &query.parsed, progress)?;
            // A missing answer would pass for a patient who is not as described.
            if !answers.is_complete {
                return Err(Unanswered::Stopped);
            }
            let matches: FxHashMap<Name, &Intervals> = answers
                .rows
                .iter()
                .map(|Answer { bindings, times }| (bindings[0], times))
                .collect();

            for candidate in &mut patients {
                let described = matches
                    .get(&candidate.patient)
                    .copied()
                    .cloned()
                    .unwrap_or_default();
                let passes = match criterion.section {
                    Some(Section::Exclusion) => described.complement(),
                    _ => described,
                };
                let is_passed = at.map_or(passes.is_always(), |at| passes.contains(at));
                match criterion.outcome(is_passed) {
                    Outcome::Met => {}
                    Outcome::Undecided => candidate.undecided.push(position),
                    Outcome::Failed => candidate.failed.push(position),
                }
                if criterion.can_turn_away() {
                    candidate.eligible = candidate.eligible.intersection(&passes);
                }
            }
        }
        Ok(Screened { at, patients })
    }
}

impl Criterion {
    fn new(debugger: &Debugger, background: Background<'_>, entry: &CriterionText) -> Criterion {
        let mut draft = Draft::new(background, entry);
        let mut query = None;
        if let Ok(formula) = &draft.formula {
            match Drafted::new(debugger, "q", formula) {
                Ok(drafted) => query = Some(drafted),
                Err(declined) => draft.decline(declined),
            }
        }
        Criterion {
            line: entry.line,
            section: entry.section,
            draft,
            query,
        }
    }

    /// Whether it has a query that only those fail who do not qualify. Only then is it part of the
    /// query for all criteria.
    pub fn can_turn_away(&self) -> bool {
        let is_too_narrow = self.section.is_none() && self.draft.fit == Fit::Narrower;
        self.query.is_some() && !is_too_narrow
    }

    /// What every eligible patient matches.
    fn demand(&self) -> Option<DraftFormula> {
        if !self.can_turn_away() {
            return None;
        }
        let formula = self.draft.formula.clone().ok()?;
        Some(match self.section {
            Some(Section::Exclusion) => formula.negated(),
            _ => formula,
        })
    }

    /// Of a patient who passes its query, or does not. An inexact query is sure of just one of these.
    fn outcome(&self, is_passed: bool) -> Outcome {
        match (is_passed, self.can_turn_away()) {
            (true, true) if self.draft.fit != Fit::Exact => Outcome::Undecided,
            (true, _) => Outcome::Met,
            (false, true) => Outcome::Failed,
            (false, false) => Outcome::Undecided,
        }
    }
}

impl Drafted {
    /// Only the parser can tell whether each length of time suits the clock of the knowledge base.
    fn new(debugger: &Debugger, name: &str, formula: &DraftFormula) -> Result<Drafted, Declined> {
        let text = formula.query(name, &debugger.renderer(debugger.kb(), Style::default()));
        let mut kb = Kb::clone(debugger.kb());
        let mut new_names: Vec<String> = Vec::new();
        for (new, kind) in formula.new_names() {
            let entity = kb.names.intern(new);
            kb.declare(entity, kind);
            if !new_names.iter().any(|known| known == new) {
                new_names.push(new.to_owned());
            }
        }
        let query = language::parse_query(&mut kb, debugger.lookup(), &text)
            .map_err(|flaw| Declined::whole(flaw.message))?;
        let parsed = ParsedQuery {
            kb: Arc::new(kb),
            query: Arc::new(query),
        };
        Ok(Drafted {
            text,
            parsed,
            new_names,
        })
    }
}

fn vocabulary<'a>(debugger: &'a Debugger, progress: &Progress) -> Result<&'a Vocabulary, Stopped> {
    cached(&debugger.caches.vocabulary, || {
        let kb = debugger.kb();
        let classes = debugger.classes(progress)?;
        // Without `Link:` statements, the types of the individuals show how records use the ontology.
        let mut types: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
        if kb.records.links.is_empty() && !debugger.individuals().is_empty() {
            for profile in individuals::profiles(debugger, None, progress)? {
                let own = individuals::named_classes(kb, &profile).into_iter();
                types.insert(profile.individual, own.map(|(class, _)| class).collect());
            }
        }
        progress.begin("Indexing labels", 0);
        Ok(Vocabulary::new(kb, classes, &debugger.axioms(), &types))
    })
}

fn last_recorded(debugger: &Debugger) -> Option<Time> {
    let kb = debugger.kb();
    if !kb.has_timed_facts() {
        return None;
    }
    let when = |axiom| match kb[axiom] {
        Axiom::Fact { when, .. } => Some(when),
        _ => None,
    };
    let distinct: FxHashSet<_> = debugger.axioms().into_iter().filter_map(when).collect();
    distinct
        .into_iter()
        .flat_map(|when| kb[when].iter())
        .flat_map(|interval| [interval.start, interval.end])
        .filter(|end| end.finite().is_some())
        .max()
}
