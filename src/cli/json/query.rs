//! The report of `query`.

use serde::Serialize;

use super::{AxiomJson, IntervalsJson, LineJson, TimeJson, iris};
use crate::cli::commands::{HeadAccount, QueryResult};
use crate::debugger::{Attrition, Caveat, Debugger, ParsedQuery};
use crate::present::{Document, Target, attrition};
use crate::syntax::Style;

/// Who matches a query, and when. An inconsistent knowledge base has no answers.
#[derive(Serialize)]
pub struct QueryReport<'a> {
    /// Those of the head, without their `?`.
    variables: &'a [String],
    answers: Vec<AnswerJson<'a>>,
    query: String,
    consistent: bool,
    /// False if a limit cut the answers off.
    complete: bool,
    caveats: Vec<Caveat>,
    /// Empty without `--why`.
    why: Vec<AccountJson<'a>>,
    /// Empty without `--attrition`.
    attrition: Vec<AttritionJson<'a>>,
}

/// A row of the attrition table.
#[derive(Serialize)]
pub struct AttritionJson<'a> {
    /// A conjunct, or in the first row all individuals.
    pub after: String,
    pub left: usize,
    /// Null in the first row.
    pub dropped: Option<usize>,
    /// The bindings of one that is dropped here.
    example: Option<Vec<&'a str>>,
}

/// An individual for each variable, and when they match.
#[derive(Serialize)]
struct AnswerJson<'a> {
    bindings: Vec<&'a str>,
    intervals: IntervalsJson,
}

/// Why the bindings match at one time, or why not.
#[derive(Serialize)]
struct AccountJson<'a> {
    bindings: Vec<&'a str>,
    at: TimeJson,
    matches: bool,
    /// The query as a tree, in pre-order.
    parts: Vec<SubformulaJson>,
    account: Vec<LineJson>,
    /// The stated facts that the account cites, each once.
    facts: Vec<AxiomJson<'a>>,
}

/// A part of the query, and when it holds of the bindings.
#[derive(Serialize)]
struct SubformulaJson {
    depth: usize,
    text: String,
    intervals: IntervalsJson,
}

impl<'a> QueryReport<'a> {
    pub fn new(debugger: &'a Debugger, result: &'a QueryResult<'_>) -> QueryReport<'a> {
        let kb = &result.parsed.kb;
        let query = &result.parsed.query;
        let answers = result.rows.iter().map(|row| AnswerJson {
            bindings: iris(kb, &row.bindings),
            intervals: IntervalsJson::new(kb.clock, &row.times),
        });
        let accounts = result
            .accounts
            .iter()
            .map(|account| AccountJson::new(debugger, account));
        QueryReport {
            variables: &query.variables[..query.arity],
            answers: answers.collect(),
            query: debugger
                .renderer(kb, Style::default())
                .query(query)
                .to_string(),
            consistent: result.is_consistent,
            complete: result.is_complete,
            caveats: result.caveats.clone(),
            why: accounts.collect(),
            attrition: match &result.attrition {
                Some((parsed, attrition)) => AttritionJson::all(debugger, parsed, attrition),
                None => Vec::new(),
            },
        }
    }
}

impl<'a> AttritionJson<'a> {
    pub fn all(
        debugger: &Debugger,
        parsed: &'a ParsedQuery,
        counts: &Attrition,
    ) -> Vec<AttritionJson<'a>> {
        let ParsedQuery { kb, query } = parsed;
        let renderer = debugger.renderer(kb, Style::default());
        let mut rows = Vec::new();
        if query.arity == 1 {
            rows.push(AttritionJson {
                after: attrition::EVERYONE.into(),
                left: counts.individuals,
                dropped: None,
                example: None,
            });
        }
        for (remainder, dropped) in counts.remainders.iter().zip(counts.dropped(query.arity)) {
            let conjunct = attrition::conjunct(query, remainder.conjunct);
            rows.push(AttritionJson {
                after: conjunct.text(&renderer).to_string(),
                left: remainder.left,
                dropped,
                example: remainder.example.as_ref().map(|names| iris(kb, names)),
            });
        }
        rows
    }
}

impl<'a> AccountJson<'a> {
    fn new(debugger: &'a Debugger, account: &'a HeadAccount) -> AccountJson<'a> {
        let HeadAccount { why, at, .. } = account;
        let Document { kb, lines } = &account.document;
        let query = &why.query;
        let mut facts = Vec::new();
        for line in lines {
            if let Target::Written(fact) = line.target
                && !facts.contains(&fact)
            {
                facts.push(fact);
            }
        }

        let renderer = debugger.renderer(kb, Style::default());
        let parts = query
            .outline()
            .into_iter()
            .map(|(formula, depth)| SubformulaJson {
                depth,
                text: renderer.formula(query, formula).to_string(),
                intervals: IntervalsJson::new(kb.clock, why.times(formula)),
            });
        AccountJson {
            bindings: iris(kb, &why.head),
            at: TimeJson::new(kb.clock, *at),
            matches: why.times(query.root()).contains(*at),
            parts: parts.collect(),
            account: LineJson::all(&renderer, lines),
            facts: AxiomJson::all(debugger, &facts),
        }
    }
}
