//! `module`: the axioms that matter for some terms.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};

use crate::cli::args::{FileArgs, TimeLimit};
use crate::cli::json::ModuleReport;
use crate::cli::values::ModuleMethod;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::Debugger;
use crate::edit::{EditError, Ending, ending, export};
use crate::kb::{AxiomId, Name};
use crate::load::Diagnostic;
use crate::present::{Line, count, grouped};
use crate::syntax::Syntax;

/// The terms, of which at least one must be given, and the kind of module.
#[derive(Debug, Args)]
#[command(group = ArgGroup::new("terms").required(true).multiple(true))]
pub struct ModuleArgs {
    #[command(flatten)]
    input: FileArgs,
    /// A class, property or individual to start from; may be repeated
    #[arg(long, value_name = "T", group = "terms")]
    term: Vec<String>,
    /// A file of terms, one a line; `#` after a blank starts a comment
    #[arg(long, value_name = "FILE", group = "terms")]
    term_file: Vec<PathBuf>,
    /// Which module
    #[arg(long, value_enum, default_value_t)]
    method: ModuleMethod,
    /// The form of the result; ofn and kb are ontologies, with labels [default: by the ending of
    /// --output, else text]
    #[arg(long, value_enum)]
    format: Option<ModuleFormat>,
    #[command(flatten)]
    time: TimeLimit,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ModuleFormat {
    Text,
    Ofn,
    Kb,
    Json,
}

impl ModuleFormat {
    fn for_file(path: &Path) -> Result<ModuleFormat, EditError> {
        Ok(match Ending::of(path) {
            Ending::Unknown => ModuleFormat::Text,
            Ending::Json => ModuleFormat::Json,
            _ => match ending::syntax_for(path)? {
                Syntax::Functional => ModuleFormat::Ofn,
                Syntax::Kb => ModuleFormat::Kb,
            },
        })
    }

    fn ending(self) -> Ending {
        match self {
            ModuleFormat::Text => Ending::Unknown,
            ModuleFormat::Ofn => Syntax::Functional.into(),
            ModuleFormat::Kb => Syntax::Kb.into(),
            ModuleFormat::Json => Ending::Json,
        }
    }
}

pub(super) fn run(args: &ModuleArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let format = match (args.format, invocation.global.output_file()) {
        (Some(format), _) => format,
        (None, Some(path)) => ModuleFormat::for_file(path)?,
        (None, None) => ModuleFormat::Text,
    };
    invocation.global.require_ending(format.ending())?;

    let debugger = invocation.open(&args.input.files)?;
    let progress = invocation.limited(&args.time);
    let seeds = seeds(args, invocation, &debugger)?;
    let axioms: Vec<AxiomId> = debugger
        .module_with_assertions(&seeds, args.method.into())
        .axioms()
        .collect();
    progress.check()?;

    let ontology = |syntax| export::part(&debugger, &axioms, &seeds, syntax);
    let out = &mut invocation.out;
    match format {
        ModuleFormat::Text => out.lines(&debugger, debugger.kb(), &listing(&debugger, &axioms)),
        ModuleFormat::Ofn => out.ontology(ontology(Syntax::Functional)?),
        ModuleFormat::Kb => out.ontology(ontology(Syntax::Kb)?),
        ModuleFormat::Json => out.json(&ModuleReport::new(&debugger, &axioms)),
    }
    Ok(Status::Yes)
}

fn seeds(
    args: &ModuleArgs,
    invocation: &mut Invocation<'_>,
    debugger: &Debugger,
) -> Result<Vec<Name>, Diagnostic> {
    let mut seeds = Vec::new();
    for term in &args.term {
        seeds.push(debugger.name(term, None)?);
    }
    for path in &args.term_file {
        for item in invocation.read_list(path)? {
            seeds.push(listed_term(debugger, &item.text).map_err(|error| item.locate(error))?);
        }
    }
    Ok(seeds)
}

/// A label may have a `#` in it, so the whole line is tried before a comment is cut off.
fn listed_term(debugger: &Debugger, line: &str) -> Result<Name, Diagnostic> {
    debugger
        .name(line, None)
        .or_else(|error| match line.split_once(" #") {
            Some((term, _comment)) => debugger.name(term, None).or(Err(error)),
            None => Err(error),
        })
}

fn listing(debugger: &Debugger, axioms: &[AxiomId]) -> Vec<Line> {
    let all = count(debugger.kb().axiom_ids().len(), "axiom");
    let mut lines = vec![Line::heading(format!(
        "# {} of {all}",
        grouped(axioms.len())
    ))];
    lines.extend(axioms.iter().copied().map(Line::written));
    lines
}
