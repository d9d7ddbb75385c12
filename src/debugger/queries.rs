//! Who matches a query, when, and why.

use std::sync::Arc;

use super::{Caveat, Debugger, Refusal, moment_tree, tables, typed};
use crate::kb::query::{Condition, Query};
use crate::kb::{Kb, Name};
use crate::load::Diagnostic;
use crate::progress::{Progress, Stopped};
use crate::query::memory::{Evaluator, PhysicalPlan};
use crate::query::{Answer, DoubtKind, Plan, Remainder, Undefined, Why};
use crate::reason::canonical::{CanonicalModel, PropertyHierarchy};
use crate::syntax::{Style, language};
use crate::time::Time;

/// A query, with the copy of the knowledge base that holds its values.
#[derive(Clone, Debug)]
pub struct ParsedQuery {
    pub kb: Arc<Kb>,
    pub query: Arc<Query>,
}

/// The minimal-world answers to one query, with the model that can account for them.
/// A clone is cheap.
#[derive(Clone, Debug)]
pub struct Answers {
    /// Its knowledge base also has the classes that an account may speak of.
    pub parsed: ParsedQuery,
    /// In the order the individuals were loaded.
    pub rows: Arc<[Answer]>,
    /// False if matching was stopped, or there were too many.
    pub is_complete: bool,
    /// Why more may follow than was found. Under `not`, that makes answers doubtful too.
    pub caveats: Vec<Caveat>,
    pub(super) evaluator: Arc<Evaluator>,
}

/// How the conjuncts of a query, one after the other, narrow down who matches.
#[derive(Clone, Debug)]
pub struct Attrition {
    /// How many a head variable ranges over.
    pub individuals: usize,
    /// The last has the answers.
    pub remainders: Vec<Remainder>,
}

/// Why there are no [`Answers`], not even an empty list of them.
#[derive(Clone, Debug)]
pub enum Unanswered {
    Stopped,
    /// There is no model, so no minimal one.
    Inconsistent,
    Refused(Refusal),
}

impl From<Stopped> for Unanswered {
    fn from(_: Stopped) -> Unanswered {
        Unanswered::Stopped
    }
}

impl ParsedQuery {
    /// The queries that the files define.
    pub fn saved(debugger: &Debugger) -> Vec<ParsedQuery> {
        let kb = debugger.kb();
        let with_kb = |query: &Arc<Query>| ParsedQuery {
            kb: kb.clone(),
            query: query.clone(),
        };
        kb.queries.iter().map(with_kb).collect()
    }

    /// The saved query of this name, or the one that `text` spells out.
    pub fn parse(debugger: &Debugger, text: &str) -> Result<ParsedQuery, Refusal> {
        let saved = ParsedQuery::saved(debugger);
        let name = text.trim().trim_matches('\'');
        if let Some(found) = saved.iter().find(|saved| saved.query.name == name) {
            return Ok(found.clone());
        }

        let names = saved.iter().map(|saved| saved.query.name.clone());
        let looks_like_a_name = !name.is_empty() && !name.contains(['{', '(', '[', ' ']);
        let mut kb = Kb::clone(debugger.kb());
        match language::parse_query(&mut kb, debugger.lookup(), text) {
            Ok(query) => Ok(ParsedQuery {
                kb: Arc::new(kb),
                query: Arc::new(query),
            }),
            Err(_) if looks_like_a_name => Err(Refusal::UnknownQuery {
                text: text.into(),
                name: name.into(),
                nearest: language::nearest_names(names, name),
            }),
            Err(flaw) => Err(typed(text, flaw).into()),
        }
    }
}

impl Answers {
    /// `parsed` must have been made by this state.
    pub fn new(
        debugger: &Debugger,
        parsed: &ParsedQuery,
        progress: &Progress,
    ) -> Result<Answers, Unanswered> {
        admit(debugger, &parsed.kb, &parsed.query).map_err(Unanswered::Refused)?;
        // Completing the individuals finds the contradictions that EL can see, but no others.
        if !debugger.calculus.are_facts_el() && !debugger.consistency(progress)?.holds() {
            return Err(Unanswered::Inconsistent);
        }
        let theory = debugger.calculus.theory_of_facts(&parsed.kb, progress)?;
        let mut kb = Kb::clone(theory.kb());
        let properties = PropertyHierarchy::new(&kb, debugger.axioms().into_iter());
        let plan = Plan::new(&mut kb, &properties, parsed.query.clone());

        let everyone = debugger.individuals();
        let signature = plan.signature();
        let model = CanonicalModel::new(&theory, &kb, &everyone, &signature, progress)?;
        let named = model.named_part(progress)?;
        // Everyone has just been completed, so this spares doing it again.
        let cache = &debugger.caches.consistency;
        if !cache.get_or_init(|| model.consistency(&named)).holds() {
            return Err(Unanswered::Inconsistent);
        }

        let plan = Arc::new(PhysicalPlan::new(plan));
        let evaluator = Evaluator::new(plan, model.anonymous_part(), named);
        if let Some(undefined) = evaluator.undefined() {
            return Err(Unanswered::Refused(no_minimal_model(debugger, undefined)));
        }
        let answers = evaluator.answers(progress);
        Ok(Answers {
            caveats: caveats(debugger, &kb, &parsed.query, &evaluator),
            parsed: ParsedQuery {
                kb: Arc::new(kb),
                query: parsed.query.clone(),
            },
            rows: answers.rows.into(),
            is_complete: answers.is_complete,
            evaluator: Arc::new(evaluator),
        })
    }

    /// When each part holds of `head`, which need not be an answer.
    pub fn why(&self, head: &[Name], progress: &Progress) -> Result<Why, Stopped> {
        self.evaluator.why(head, progress)
    }

    /// How many are left after each conjunct: `at` that time, or else at any one time.
    pub fn attrition(&self, at: Option<Time>, progress: &Progress) -> Result<Attrition, Stopped> {
        Ok(Attrition {
            individuals: self.evaluator.individual_count(),
            remainders: self.evaluator.attrition(at, progress)?,
        })
    }
}

impl Attrition {
    /// For each remainder, how many its conjunct drops. Tuples of several individuals are not
    /// counted before the first.
    pub fn dropped(&self, arity: usize) -> impl Iterator<Item = Option<usize>> {
        let start = (arity == 1).then_some(self.individuals);
        let left = self.remainders.iter().map(|remainder| remainder.left);
        let before = std::iter::once(start).chain(left.clone().map(Some));
        before
            .zip(left)
            .map(|(before, left)| Some(before?.saturating_sub(left)))
    }
}

/// Those of the knowledge base and its tables, and those of the atoms that do not suit the facts.
fn caveats(debugger: &Debugger, kb: &Kb, query: &Query, evaluator: &Evaluator) -> Vec<Caveat> {
    let mut caveats = debugger.caveats_of_queries();
    caveats.extend(tables::caveats(debugger, kb, query));
    for doubt in evaluator.doubts() {
        let renderer = debugger.renderer(kb, Style::default());
        let positive = Condition {
            negated: false,
            ..doubt.condition
        };
        let atom = renderer.condition(&doubt.query, &positive).to_string();
        let caveat = match doubt.kind {
            DoubtKind::Incomparable(value) => Caveat::Incomparable {
                atom,
                example: value.map(|value| renderer.literal(&kb[value]).to_string()),
            },
            DoubtKind::SavedAtAnonymous => Caveat::SavedAtAnonymous { atom },
        };
        if !caveats.contains(&caveat) {
            caveats.push(caveat);
        }
    }
    caveats
}

/// Refuses what cannot be answered whatever the facts are.
pub(super) fn admit(debugger: &Debugger, kb: &Kb, query: &Query) -> Result<(), Refusal> {
    if moment_tree::is_available(debugger) {
        return Err(Refusal::QueryWithoutTimeline);
    }
    // A fact that was added since the query was read may have brought time in.
    for query in query.with_saved() {
        for pattern in query.patterns() {
            if let Some((_, flaw)) = language::unconnected(kb, query, pattern) {
                let hint = flaw.hint.unwrap_or_default();
                return Err(Diagnostic::error(flaw.message).hint(hint).into());
            }
        }
    }
    Ok(())
}

fn no_minimal_model(debugger: &Debugger, Undefined { property, axiom }: Undefined) -> Refusal {
    let kb = debugger.kb();
    let renderer = debugger.renderer(kb, Style::default());
    let origin = kb.origin(axiom);
    Refusal::NoMinimalModel {
        property: renderer.role(property).to_string(),
        axiom: renderer.axiom(&kb[axiom]).to_string(),
        place: format!("{}:{}", kb[origin.file].name, origin.line),
    }
}
