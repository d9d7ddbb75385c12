//! `check`: all that is wrong with a knowledge base, and whether it passes.

mod findings;
mod github;
mod policy;

use clap::Args;

pub use self::findings::{Finding, Rule};
use self::policy::Policy;
use crate::cli::args::{FileArgs, TimeLimit};
use crate::cli::json::{CheckReport, SarifLog};
use crate::cli::values::{CheckFormat, Offence, ReportFormat};
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{Baseline, Debugger, NoBaseline, Problems, Redundancy, Suspects};
use crate::load::Diagnostic;
use crate::present::problems::{Length, Report};
use crate::present::{Line, caveats, history};
use crate::progress::Progress;

/// What to check, and how to report it.
#[derive(Debug, Args)]
pub struct CheckArgs {
    #[command(flatten)]
    input: FileArgs,
    #[command(flatten)]
    policy: Policy,
    /// Fail only on what is new since this git revision, and suspect the changed axioms first
    #[arg(long, value_name = "REV")]
    since: Option<String>,
    /// Give the commit behind each suspect, and suspect the newest more
    #[arg(long)]
    blame: bool,
    /// List everything, however long that gets
    #[arg(long)]
    all: bool,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: CheckFormat,
    #[command(flatten)]
    time: TimeLimit,
}

pub(super) fn run(args: &CheckArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    // The warnings are part of the report.
    let debugger = invocation.load_silently(&args.input.files)?;
    let baseline = match &args.since {
        Some(revision) => baseline(invocation, &debugger, revision)?,
        None => None,
    };

    let progress = invocation.limited(&args.time);
    let mut all = findings_of(args, invocation, &debugger, &progress)?;
    let mut new = match &baseline {
        Some(baseline) => Some(since(&all, args, &debugger, baseline, &progress)?),
        None => None,
    };
    let judged = new.as_mut().unwrap_or(&mut all);
    judged.suspects = suspects(args, invocation, &debugger, &judged.problems, &progress)?;

    let judged = new.as_ref().unwrap_or(&all);
    let reasons = args.policy.reasons_to_fail(judged);
    let verdict = verdict(args, &reasons, &all);
    let findings = || findings::all(&debugger, judged, &args.policy);
    match args.format {
        CheckFormat::Text | CheckFormat::Markdown => {
            print(args, invocation, &debugger, judged, verdict);
        }
        CheckFormat::Json => {
            let report = CheckReport::new(&debugger, &all, new.as_ref(), reasons.is_empty());
            invocation.out.json(&report);
        }
        CheckFormat::Github => github::write(&mut invocation.out, &findings(), &verdict),
        CheckFormat::Sarif => invocation.out.json(&SarifLog::new(&findings())),
    }
    Ok(Status::of(reasons.is_empty()))
}

/// None if the files could not be loaded then. The change that mends them must be able to pass.
fn baseline(
    invocation: &Invocation<'_>,
    debugger: &Debugger,
    revision: &str,
) -> Result<Option<Baseline>, Diagnostic> {
    match Baseline::at(debugger, revision, &invocation.progress) {
        Ok(baseline) => Ok(Some(baseline)),
        Err(NoBaseline::Git(error)) => Err(error.into()),
        Err(why) => {
            let warning = history::no_baseline(why, revision);
            let warning = warning.hint("every problem counts as new");
            invocation.console.warn(warning);
            Ok(None)
        }
    }
}

/// All but the suspects.
fn findings_of(
    args: &CheckArgs,
    invocation: &Invocation<'_>,
    debugger: &Debugger,
    progress: &Progress,
) -> Result<Report, Failure> {
    let mut report = Report {
        problems: Problems::find(debugger, progress)?,
        warnings: caveats::warnings(debugger),
        ..Report::default()
    };
    if args.policy.fails_on(Offence::Redundant)
        && let Some(found) = Redundancy::find(debugger, progress)?
    {
        invocation.console.warn_of_unreduced(&found);
        report.redundant = found.axioms;
    }
    Ok(report)
}

/// What of `all` was not there in `baseline`.
fn since(
    all: &Report,
    args: &CheckArgs,
    debugger: &Debugger,
    baseline: &Baseline,
    progress: &Progress,
) -> Result<Report, Failure> {
    let earlier = &baseline.state;
    let mut new = Report {
        problems: all.problems.since(debugger, baseline, progress)?,
        ..all.clone()
    };

    // A warning may have moved to another line, so each old one excuses one that says the same.
    let mut excuses = caveats::warnings(earlier);
    new.warnings.retain(|warning| {
        let excuse = excuses.iter().position(|old| old.cause == warning.cause);
        excuse.map(|position| excuses.remove(position)).is_none()
    });

    if args.policy.fails_on(Offence::Redundant)
        && let Some(found) = Redundancy::find(earlier, progress)?
    {
        let were_redundant = found.ids();
        new.redundant.retain(|redundant| {
            let then = earlier.find_axiom(debugger.kb(), redundant.axiom);
            then.is_none_or(|axiom| were_redundant.binary_search(&axiom).is_err())
        });
    }
    Ok(new)
}

fn suspects(
    args: &CheckArgs,
    invocation: &Invocation<'_>,
    debugger: &Debugger,
    problems: &Problems,
    progress: &Progress,
) -> Result<Suspects, Failure> {
    let mut faults = problems.faults(debugger);
    let forbidden = args.policy.forbidden_equivalences(problems);
    faults.extend(forbidden.map(|equivalence| equivalence.fault(debugger)));

    let mut suspects = Suspects::find(debugger, faults, progress)?;
    if args.blame
        && let Some(failure) = suspects.weigh_age(debugger, progress)?
    {
        invocation.console.warn(failure.into());
    }
    Ok(suspects)
}

fn verdict(args: &CheckArgs, reasons_to_fail: &[String], all: &Report) -> String {
    let doubts = &all.problems.caveats;
    let reasons = reasons_to_fail.join(", ");
    match &args.since {
        None if !reasons.is_empty() => format!("Failed: {reasons}"),
        None if !doubts.is_empty() => {
            format!("Passed, as far as can be told: {}", caveats::list(doubts))
        }
        None => "Passed: consistent, and every class is satisfiable".into(),
        Some(revision) if !reasons.is_empty() => {
            format!("Failed: new since {revision}: {reasons}")
        }
        Some(revision) => {
            let mut verdict = format!("Passed: no new error since {revision}");
            if !doubts.is_empty() {
                verdict += ", as far as can be told";
            }
            let old = args.policy.reasons_to_fail(all);
            if !old.is_empty() {
                verdict += &format!("; still there: {}", old.join(", "));
            }
            verdict
        }
    }
}

fn print(
    args: &CheckArgs,
    invocation: &mut Invocation<'_>,
    debugger: &Debugger,
    report: &Report,
    verdict: String,
) {
    let (format, length) = match args.format {
        CheckFormat::Markdown => (ReportFormat::Markdown, Length::Page),
        _ => (ReportFormat::Text, Length::Screen),
    };
    let abridged = report.document(debugger, if args.all { Length::Whole } else { length });
    let document = abridged.document;

    let mut lines = vec![Line::heading(verdict)];
    if !document.lines.is_empty() {
        lines.push(Line::blank());
    }
    lines.extend(document.lines);
    if !abridged.is_whole {
        lines.extend([Line::blank(), Line::faint("--all lists the rest.")]);
    }
    let out = &mut invocation.out;
    out.lines_as(format, debugger, &document.kb, &lines);
}
