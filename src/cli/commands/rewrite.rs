//! `rewrite`: a query as one over the named individuals alone.

use clap::Args;

use super::query::QueryChoice;
use super::unless_inconsistent;
use crate::cli::args::{FileArgs, TimeLimit};
use crate::cli::json::RewriteReport;
use crate::cli::values::PlainFormat;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::Rewritten;
use crate::present::{Document, answers, rewriting};

/// The query to rewrite.
#[derive(Debug, Args)]
pub struct RewriteArgs {
    #[command(flatten)]
    input: FileArgs,
    #[command(flatten)]
    query: QueryChoice,
    #[command(flatten)]
    time: TimeLimit,
    /// The form of the result; only JSON lists every case
    #[arg(long, value_enum, default_value_t)]
    format: PlainFormat,
}

pub(super) fn run(args: &RewriteArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let debugger = invocation.load(&args.input.files)?;
    let parsed = args.query.parse(&debugger)?;

    let progress = invocation.limited(&args.time);
    let is_consistent = invocation.check_consistency(&debugger, &progress)?;
    let rewritten = unless_inconsistent(Rewritten::new(&debugger, &parsed, &progress))?;
    if let Some(rewritten) = &rewritten {
        invocation.console.warn_doubtful_answers(&rewritten.caveats);
    }

    let out = &mut invocation.out;
    match (args.format, &rewritten) {
        (PlainFormat::Json, _) => out.json(&RewriteReport::new(&debugger, rewritten.as_ref())),
        (PlainFormat::Text, None) => out.line(answers::NO_MODEL),
        (PlainFormat::Text, Some(rewritten)) => {
            let Document { kb, lines } = rewriting::document(rewritten);
            out.lines(&debugger, &kb, &lines);
        }
    }
    Ok(Status::of(is_consistent))
}
