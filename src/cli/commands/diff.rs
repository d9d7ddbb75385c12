//! `diff`: the entailments gained and lost between two versions.

use std::path::PathBuf;
use std::slice;

use clap::Args;

use crate::cli::args::TimeLimit;
use crate::cli::json::DiffReport;
use crate::cli::values::ReportFormat;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{Baseline, Changes, Debugger, EditedAxioms, Scope};
use crate::kb::{AxiomId, Kb};
use crate::load::Diagnostic;
use crate::present::changes::{self, Difference, Direction, VersionCaveat};
use crate::present::{Line, history, paragraphs};
use crate::progress::{Progress, Stopped};

/// The two versions: two files, or some files and a revision.
#[derive(Debug, Args)]
pub struct DiffArgs {
    /// The earlier and the later version; with --since, the files to merge
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Compare the files and their imports with what they were at this git revision
    #[arg(long, value_name = "REV")]
    since: Option<String>,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    #[command(flatten)]
    time: TimeLimit,
}

pub(super) fn run(args: &DiffArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let (Baseline { state: old, edited }, new) = versions(args, invocation)?;
    let progress = invocation.limited(&args.time);
    let caveats = VersionCaveat::all(&old, &new);
    invocation.console.warn_incomplete_versions(&caveats);

    let gained = difference(&new, &old, &edited.added, &progress)?;
    let lost = difference(&old, &new, &edited.removed, &progress)?;
    let is_unchanged = gained.is_empty() && lost.is_empty();

    let out = &mut invocation.out;
    if args.format == ReportFormat::Json {
        out.json(&DiffReport::new(&edited, &gained, &lost, &caveats));
        return Ok(Status::of(is_unchanged));
    }

    let mut kb = Kb::clone(new.kb());
    let mut sections = changes::edited_axioms(&mut kb, &edited, "");
    let left = new.classes(&progress)?.unsatisfiable().len();
    if let Some(errors) = changes::errors(&gained.changes, &lost.changes, left) {
        sections.push(vec![Line::heading(format!(
            "Unsatisfiable classes: {errors}"
        ))]);
    }
    sections.push(gained.extent(&mut kb, Direction::Gained));
    sections.push(lost.extent(&mut kb, Direction::Lost));
    out.lines_as(args.format, &new, &kb, &paragraphs(sections));
    if is_unchanged {
        out.line(changes::NO_DIFFERENCE);
    } else {
        for (difference, direction) in [(gained, Direction::Gained), (lost, Direction::Lost)] {
            let lines = difference.lines(direction);
            out.lines_as(
                args.format,
                difference.version,
                &difference.changes.kb,
                &lines,
            );
        }
    }
    Ok(Status::of(is_unchanged))
}

/// The earlier and the later.
fn versions(
    args: &DiffArgs,
    invocation: &mut Invocation<'_>,
) -> Result<(Baseline, Debugger), Diagnostic> {
    match (&args.since, &args.files[..]) {
        (Some(revision), files) => {
            let new = invocation.load(files)?;
            let baseline = Baseline::at(&new, revision, &invocation.progress);
            let baseline = baseline.map_err(|why| history::no_baseline(why, revision))?;
            Ok((baseline, new))
        }
        (None, [old, new]) => {
            let state = invocation.load(slice::from_ref(old))?;
            let new = invocation.load(slice::from_ref(new))?;
            let edited = EditedAxioms::between(&state, &new);
            Ok((Baseline { state, edited }, new))
        }
        (None, _) => {
            let error = Diagnostic::error("two versions are needed");
            Err(error.hint("write `elucid diff OLD NEW`, or `elucid diff FILE... --since REV`"))
        }
    }
}

/// What follows in `version` and not in `other`, which lacks the axioms `edited`.
fn difference<'a>(
    version: &'a Debugger,
    other: &Debugger,
    edited: &[AxiomId],
    progress: &Progress,
) -> Result<Difference<'a>, Stopped> {
    let changes = Changes::between(version, other, Scope::Full, progress)?;
    let causes = changes.causes(version, edited, progress)?;
    Ok(Difference {
        version,
        changes,
        causes,
    })
}
