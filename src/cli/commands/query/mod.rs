//! `query`: who matches a query and when, and why.

mod text;

use std::mem;
use std::sync::Arc;

use clap::Args;

use super::{read_time, unless_inconsistent};
use crate::cli::args::{FileArgs, TimeLimit};
use crate::cli::json::{AttritionJson, QueryReport};
use crate::cli::printout::Printout;
use crate::cli::values::TableFormat;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{
    Account, Answer, Answers, Attrition, Caveat, Cited, Debugger, MAX_ANSWERS, ParsedQuery, Why,
};
use crate::kb::query::{Formula, Query};
use crate::kb::{Kind, Name};
use crate::load::Diagnostic;
use crate::present::{self, Document, count, grouped};
use crate::progress::Stopped;
use crate::time::{Clock, Time};

/// How many answers are accounted for when `--why` leaves head variables open.
const ACCOUNTED: usize = 5;

/// The query, and which of its answers to list or account for.
#[derive(Debug, Args)]
pub struct QueryArgs {
    #[command(flatten)]
    input: FileArgs,
    #[command(flatten)]
    query: QueryChoice,
    /// Only the answers that hold at this time
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    at: Option<String>,
    /// Say why this individual matches, or which part fails; once for each head variable
    #[arg(long, value_name = "INDIVIDUAL", num_args = 0..=1)]
    why: Option<Vec<String>>,
    /// Count how many are left after each conjunct, in place of listing the answers
    #[arg(long, conflicts_with = "why")]
    attrition: bool,
    #[command(flatten)]
    time: TimeLimit,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
}

/// Which query a command is about.
#[derive(Debug, Args)]
pub struct QueryChoice {
    /// The name of a saved query, or a query such as 'q(?x) := { Patient(?x) }' [default: the only
    /// saved one]
    #[arg(long, value_name = "NAME_OR_TEXT")]
    query: Option<String>,
}

impl QueryChoice {
    pub fn parse(&self, debugger: &Debugger) -> Result<ParsedQuery, Diagnostic> {
        match &self.query {
            Some(text) => Ok(ParsedQuery::parse(debugger, text)?),
            None => only_saved_query(debugger),
        }
    }
}

/// What is printed, in whichever format.
pub struct QueryResult<'a> {
    pub parsed: &'a ParsedQuery,
    /// The answers that `--at` and `--why` leave.
    pub rows: Vec<&'a Answer>,
    pub accounts: Vec<HeadAccount>,
    /// With the query as its conjuncts speak of it. Only if it was asked for.
    pub attrition: Option<(&'a ParsedQuery, Attrition)>,
    pub caveats: Vec<Caveat>,
    pub is_consistent: bool,
    pub is_complete: bool,
    at: Option<Time>,
    /// That of the knowledge base, unless it was `--at` that brought in dates.
    clock: Clock,
}

/// Why one tuple of individuals matches at one time, or why not.
pub struct HeadAccount {
    pub why: Arc<Why>,
    pub at: Time,
    /// Whether that time was chosen as the one at which a query that never holds comes closest.
    pub is_nearest_miss: bool,
    pub document: Document,
}

pub(super) fn run(args: &QueryArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let records = invocation.load_records(&args.input.files)?;
    let parsed = args.query.parse(records.without_rows())?;
    let mut clock = parsed.kb.clock;
    let at = read_time(&mut clock, args.at.as_deref())?;
    let asked = asked_about(args, records.without_rows(), &parsed)?;

    let cited = cited(args, &parsed.query, asked.as_deref());
    let progress = invocation.limited(&args.time);
    let (debugger, parsed) = records.for_query(&parsed, cited, &progress)?;
    mem::forget(debugger.clone());

    let answers = unless_inconsistent(Answers::new(&debugger, &parsed, &progress))?;
    // The process ends with the command, and freeing the model would only delay that.
    mem::forget(answers.clone());
    let mut result = QueryResult {
        parsed: &parsed,
        rows: Vec::new(),
        accounts: Vec::new(),
        attrition: None,
        caveats: match &answers {
            Some(answers) => answers.caveats.clone(),
            None => debugger.caveats_of_queries(),
        },
        is_consistent: invocation.check_consistency(&debugger, &progress)?,
        is_complete: answers.as_ref().is_none_or(|answers| answers.is_complete),
        at,
        clock,
    };
    invocation.console.warn_doubtful_answers(&result.caveats);

    if let Some(answers) = &answers {
        if !answers.is_complete {
            invocation.console.warn(cut_off(answers));
        }
        let holds_then = |row: &&Answer| at.is_none_or(|at| row.times.contains(at));
        result.rows = answers.rows.iter().filter(holds_then).collect();
        if let Some(asked) = &asked {
            result.account_for(asked, &debugger, answers, invocation)?;
        }
        if args.attrition {
            result.attrition = Some((&answers.parsed, answers.attrition(at, &progress)?));
        }
    }

    let out = &mut invocation.out;
    match args.format {
        TableFormat::Text => text::print(out, &debugger, &result),
        TableFormat::Json => out.json(&QueryReport::new(&debugger, &result)),
        TableFormat::Csv => match &result.attrition {
            Some((parsed, attrition)) => print_attrition_csv(out, &debugger, parsed, attrition),
            None => print_csv(out, &result),
        },
    }
    if !result.is_complete {
        return Ok(Status::CutShort);
    }
    Ok(Status::of(result.is_consistent))
}

/// Whose rows the output may speak of, beyond what the answers need.
fn cited<'a>(args: &QueryArgs, query: &Query, asked: Option<&'a [Name]>) -> Cited<'a> {
    // The atoms of a single pattern are counted one by one, and the first may match any row.
    let is_one_pattern = matches!(query[query.unwrapped(query.root())], Formula::Pattern(_));
    match asked {
        _ if args.attrition && is_one_pattern => Cited::Everyone,
        None => Cited::Of(&[]),
        Some(head) if !head.is_empty() && head.len() == query.arity => Cited::Of(head),
        Some(_) => Cited::Everyone,
    }
}

fn only_saved_query(debugger: &Debugger) -> Result<ParsedQuery, Diagnostic> {
    let hint = match &ParsedQuery::saved(debugger)[..] {
        [only] => return Ok(only.clone()),
        [] => "none is saved: write one out, as in --query 'q(?x) := { Patient(?x) }'".into(),
        several => {
            let names: Vec<&str> = several
                .iter()
                .map(|saved| saved.query.name.as_str())
                .collect();
            format!("the saved ones are {}", names.join(", "))
        }
    };
    Err(Diagnostic::error("--query must say which query to answer").hint(hint))
}

/// The individuals that `--why` gives for the first variables of the head.
fn asked_about(
    args: &QueryArgs,
    debugger: &Debugger,
    parsed: &ParsedQuery,
) -> Result<Option<Vec<Name>>, Diagnostic> {
    let Some(texts) = &args.why else {
        return Ok(None);
    };
    if args.format == TableFormat::Csv {
        return Err(Diagnostic::error("--why has no form as CSV").hint("use --format text or json"));
    }
    let arity = parsed.query.arity;
    if texts.len() > arity {
        let message = format!("the query has {} in its head", count(arity, "variable"));
        return Err(Diagnostic::error(message).hint("give --why one individual for each"));
    }
    let names = texts
        .iter()
        .map(|text| debugger.name(text, Some(Kind::Individual)));
    Ok(Some(names.collect::<Result<_, _>>()?))
}

fn cut_off(answers: &Answers) -> Diagnostic {
    Diagnostic::error(match answers.rows.len() {
        MAX_ANSWERS => format!(
            "the answers are cut off at the limit of {}",
            grouped(MAX_ANSWERS)
        ),
        found => format!("the time ran out after {}", count(found, "answer")),
    })
}

impl QueryResult<'_> {
    /// Keeps the answers that start with `asked`, and accounts for the first few.
    /// A whole head is accounted for even if it is no answer.
    fn account_for(
        &mut self,
        asked: &[Name],
        debugger: &Debugger,
        answers: &Answers,
        invocation: &Invocation<'_>,
    ) -> Result<(), Stopped> {
        self.rows.retain(|row| row.bindings.starts_with(asked));
        let query = &answers.parsed.query;
        let heads: Vec<&[Name]> = if asked.len() == query.arity {
            vec![asked]
        } else {
            self.rows
                .iter()
                .take(ACCOUNTED)
                .map(|row| &row.bindings[..])
                .collect()
        };

        // `--timeout` is for the answers: those that were found in time are still accounted for.
        let progress = &invocation.progress;
        for head in heads {
            let why = Arc::new(answers.why(head, progress)?);
            let telling_time = why.telling_time();
            let at = self.at.or(telling_time).unwrap_or(Time::ZERO);
            let account = Account::new(debugger, answers, why.clone(), query.root(), at, progress)?;
            self.accounts.push(HeadAccount {
                at,
                is_nearest_miss: telling_time == Some(at) && why.times(query.root()).is_empty(),
                document: present::answers::account(&account, invocation.out.glyphs),
                why,
            });
        }
        Ok(())
    }
}

fn print_attrition_csv(
    out: &mut Printout,
    debugger: &Debugger,
    parsed: &ParsedQuery,
    attrition: &Attrition,
) {
    let rows = AttritionJson::all(debugger, parsed, attrition).into_iter();
    out.csv(
        ["after", "left", "dropped"],
        rows.map(|row| {
            let dropped = row.dropped.map(|count| count.to_string());
            [row.after, row.left.to_string(), dropped.unwrap_or_default()]
        }),
    );
}

fn print_csv(out: &mut Printout, result: &QueryResult<'_>) {
    let ParsedQuery { kb, query } = result.parsed;
    let variables: Vec<&str> = query.variables[..query.arity]
        .iter()
        .map(String::as_str)
        .collect();
    out.spreadsheet(kb.clock, &variables, &result.rows, |table, row| {
        let iris: Vec<&str> = row
            .bindings
            .iter()
            .map(|&name| kb.names.iri(name))
            .collect();
        table.add(&iris, &row.times);
    });
}
