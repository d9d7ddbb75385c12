//! `timeline`: when each fact holds or, in branching time, the tree of moments of a class.

mod text;

use clap::Args;

use crate::cli::args::{FileArgs, TimeLimit};
use crate::cli::json::{MomentsReport, TimelineReport};
use crate::cli::printout::Printout;
use crate::cli::values::TableFormat;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{Debugger, Timeline, individuals, moment_tree, timeline};
use crate::kb::{Kind, Name};
use crate::load::Diagnostic;
use crate::present::moments;
use crate::progress::{Progress, Stopped};

/// Whose timeline to draw, or the moments of which class.
#[derive(Debug, Args)]
pub struct TimelineArgs {
    #[command(flatten)]
    input: FileArgs,
    /// Only this individual
    #[arg(long, value_name = "I")]
    individual: Option<String>,
    /// In branching time, draw the tree of moments of this class
    #[arg(long, value_name = "EXPR", conflicts_with_all = ["individual", "steps"])]
    class: Option<String>,
    /// Also give each step of the inference
    #[arg(long)]
    steps: bool,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
    #[command(flatten)]
    time: TimeLimit,
}

pub(super) fn run(args: &TimelineArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let debugger = invocation.open(&args.input.files)?;
    let progress = invocation.limited(&args.time);
    match &args.class {
        Some(class) => print_moments(
            &mut invocation.out,
            &debugger,
            class,
            args.format,
            &progress,
        ),
        None => print_timelines(args, invocation, &debugger, &progress),
    }
}

fn print_timelines(
    args: &TimelineArgs,
    invocation: &mut Invocation<'_>,
    debugger: &Debugger,
    progress: &Progress,
) -> Result<Status, Failure> {
    Timeline::admit(debugger)
        .map_err(|refusal| Diagnostic::from(refusal).hint("choose one with `--class`"))?;
    let only = match &args.individual {
        Some(text) => Some(debugger.name(text, Some(Kind::Individual))?),
        None => None,
    };
    let consistent = invocation.check_consistency(debugger, progress)?;
    // Everything follows from a contradiction, so only the picture is of use then.
    let profiles = || {
        if consistent {
            individuals::profiles(debugger, only, progress)
        } else {
            Ok(Vec::new())
        }
    };

    let out = &mut invocation.out;
    match args.format {
        TableFormat::Text => {
            text::print(args, out, debugger, &timelines(debugger, only, progress)?);
        }
        TableFormat::Csv => out.facts_as_csv(debugger.kb(), &profiles()?),
        TableFormat::Json => {
            let timelines = if args.steps {
                timelines(debugger, only, progress)?
            } else {
                Vec::new()
            };
            out.json(&TimelineReport::new(
                debugger,
                debugger.consistency(progress)?,
                &timeline::representatives(debugger, only),
                &profiles()?,
                &timelines,
            ));
        }
    }
    Ok(Status::of(consistent))
}

/// Of `only` one individual, or of all.
fn timelines(
    debugger: &Debugger,
    only: Option<Name>,
    progress: &Progress,
) -> Result<Vec<Timeline>, Stopped> {
    let individuals = match only {
        Some(individual) => vec![individual],
        None => debugger.individuals(),
    };
    Timeline::of_each(debugger, &individuals, progress)
}

fn print_moments(
    out: &mut Printout,
    debugger: &Debugger,
    class: &str,
    format: TableFormat,
    progress: &Progress,
) -> Result<Status, Failure> {
    let (kb, class) = moment_tree::class(debugger, class)?;
    let tree = moment_tree::of(debugger, &kb, class, progress)?.ok_or_else(|| {
        Diagnostic::error("`--class` draws a tree of moments, which needs `Time: branching`")
            .hint("`elucid instances --class` says who is in a class, and when")
    })?;
    match format {
        TableFormat::Text => out.lines(debugger, &kb, &moments::tree(class, &tree, out.glyphs)),
        TableFormat::Json => out.json(&MomentsReport::new(debugger, &kb, &tree)),
        TableFormat::Csv => {
            let error = Diagnostic::error("a tree of moments is no table");
            return Err(error.hint("use text or json").into());
        }
    }
    Ok(Status::Yes)
}
