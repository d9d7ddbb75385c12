//! `instances`: who is in a class, or the most specific types of everyone.

use clap::Args;

use crate::cli::args::{FileArgs, TimeLimit};
use crate::cli::json::{InstancesReport, TypesReport};

use crate::cli::values::TableFormat;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{Debugger, Profile, Row, individuals};
use crate::kb::{Kb, Name};
use crate::present::{Line, at_times};
use crate::progress::{Progress, Stopped};
use crate::time::Intervals;

/// The class to list, if any.
#[derive(Debug, Args)]
pub struct InstancesArgs {
    #[command(flatten)]
    input: FileArgs,
    /// The class expression whose instances are wanted
    #[arg(long, value_name = "EXPR")]
    class: Option<String>,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
    #[command(flatten)]
    time: TimeLimit,
}

pub(super) fn run(
    args: &InstancesArgs,
    invocation: &mut Invocation<'_>,
) -> Result<Status, Failure> {
    let debugger = invocation.load(&args.input.files)?;
    let progress = invocation.limited(&args.time);
    match &args.class {
        Some(class) => list_instances(invocation, &debugger, class, args.format, &progress),
        None => list_types(invocation, &debugger, args.format, &progress),
    }
}

fn list_instances(
    invocation: &mut Invocation<'_>,
    debugger: &Debugger,
    class: &str,
    format: TableFormat,
    progress: &Progress,
) -> Result<Status, Failure> {
    let (kb, class) = individuals::class_expression(debugger, class)?;
    let consistent = invocation.check_consistency(debugger, progress)?;
    let instances = if consistent {
        individuals::instances(debugger, &kb, class, progress)?
    } else {
        Vec::new()
    };

    let caveats = individuals::caveats_of_instances(debugger, &kb, class);
    invocation.console.warn_incomplete(&caveats);

    let kb = debugger.kb();
    let out = &mut invocation.out;
    match format {
        TableFormat::Json => out.json(&InstancesReport::new(
            debugger, &instances, consistent, caveats,
        )),
        TableFormat::Csv => {
            out.spreadsheet(
                kb.clock,
                &["individual"],
                &instances,
                |table, (name, times)| {
                    table.add(&[kb.names.iri(*name)], times);
                },
            );
        }
        TableFormat::Text => {
            let lines: Vec<Line> = instances
                .iter()
                .map(|(name, times)| Line::name(*name).then(at_times(kb.clock, times)))
                .collect();
            out.lines(debugger, kb, &lines);
        }
    }
    Ok(Status::of(consistent))
}

fn list_types(
    invocation: &mut Invocation<'_>,
    debugger: &Debugger,
    format: TableFormat,
    progress: &Progress,
) -> Result<Status, Failure> {
    invocation.console.warn_incomplete(&debugger.caveats());
    let consistent = invocation.check_consistency(debugger, progress)?;
    let mut kb = Kb::clone(debugger.kb());
    let types = if consistent {
        most_specific_types(debugger, &mut kb, progress)?
    } else {
        Vec::new()
    };

    let out = &mut invocation.out;
    match format {
        TableFormat::Json => out.json(&TypesReport::new(debugger, &kb, &types, consistent)),
        TableFormat::Csv => out.facts_as_csv(&kb, &types),
        TableFormat::Text => {
            let mut lines = Vec::new();
            for profile in types {
                for (row, times) in profile.rows {
                    lines.push(Line::statement(row.fact(
                        &mut kb,
                        profile.individual,
                        times,
                    )));
                }
            }
            out.lines(debugger, &kb, &lines);
        }
    }
    Ok(Status::of(consistent))
}

/// An individual of no class is listed as a `Thing`. The expressions are added to `kb`.
fn most_specific_types(
    debugger: &Debugger,
    kb: &mut Kb,
    progress: &Progress,
) -> Result<Vec<Profile>, Stopped> {
    let mut profiles = individuals::profiles(debugger, None, progress)?;
    for profile in &mut profiles {
        let mut types = individuals::most_specific(debugger, profile, progress)?;
        if types.is_empty() {
            types.push((Name::THING, Intervals::always()));
        }
        profile.rows = types
            .into_iter()
            .map(|(class, times)| (Row::Class(kb.class(class)), times))
            .collect();
    }
    Ok(profiles)
}
