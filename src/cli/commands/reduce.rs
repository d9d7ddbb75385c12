//! `reduce`: the stated axioms that follow from the rest, and removing them.

use clap::Args;

use super::removal::{self, Delivery};
use crate::cli::args::{FileArgs, TimeLimit};
use crate::cli::json::ReduceReport;
use crate::cli::values::ReportFormat;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{Debugger, Edit, Redundancy};
use crate::edit::{Ending, Patch};
use crate::load::Diagnostic;
use crate::present::{count, redundancy};

/// What to reduce, and whether to list or to remove.
#[derive(Debug, Args)]
pub struct ReduceArgs {
    #[command(flatten)]
    input: FileArgs,
    /// Print their removal as a unified diff
    #[arg(long)]
    patch: bool,
    /// Remove them from the loaded files, unless one has changed since it was read
    #[arg(long, conflicts_with_all = ["patch", "output"])]
    in_place: bool,
    /// The form of the list
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    #[command(flatten)]
    time: TimeLimit,
}

pub(super) fn run(args: &ReduceArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let debugger = invocation.open(&args.input.files)?;
    let progress = invocation.limited(&args.time);
    let Some(found) = Redundancy::find(&debugger, &progress)? else {
        invocation.check_consistency(&debugger, &progress)?;
        if args.format == ReportFormat::Json {
            invocation.out.json(&ReduceReport::new(&debugger, None));
        }
        return Ok(Status::No);
    };
    invocation.console.warn_of_unreduced(&found);

    let ending = invocation.global.output_file().map(Ending::of);
    let wants_file = matches!(
        ending,
        Some(Ending::Ontology(_) | Ending::Owl | Ending::Diff)
    );
    if args.patch || args.in_place || wants_file {
        return remove(args, invocation, &debugger, &found);
    }

    let out = &mut invocation.out;
    if args.format == ReportFormat::Json {
        out.json(&ReduceReport::new(&debugger, Some(&found)));
    } else if found.axioms.is_empty() {
        out.line("No redundant axiom was found.");
    } else {
        let lines = redundancy::section(&found.axioms);
        out.lines_as(args.format, &debugger, debugger.kb(), &lines);
    }
    Ok(Status::Yes)
}

fn remove(
    args: &ReduceArgs,
    invocation: &mut Invocation<'_>,
    debugger: &Debugger,
    found: &Redundancy,
) -> Result<Status, Failure> {
    let (reduced, _) = debugger.unclassified(&Edit::Remove(found.ids()));
    let patch = Patch::new(&reduced)?;
    if !patch.is_whole() {
        if patch.files.is_empty() {
            return Err(removal::cannot_cut_out(debugger.kb(), &patch).into());
        }
        // Leaving some of them in changes no entailment either.
        let left = count(patch.unremoved.len(), "statement");
        let warning = Diagnostic::error(format!("{left} cannot be cut out, and will stay"));
        invocation.console.warn(warning);
    }
    let delivery = Delivery {
        patch: args.patch,
        in_place: args.in_place,
    };
    removal::deliver(invocation, &patch, delivery)?;
    Ok(Status::Yes)
}
