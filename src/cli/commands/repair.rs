//! `repair`: the minimal sets of axioms whose removal ends some entailments, and removing one.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};

use super::distinct;
use super::removal::{self, Delivery};
use crate::cli::args::{FileArgs, SearchArgs};
use crate::cli::json::RepairReport;
use crate::cli::values::ReportFormat;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{
    Cutoff, Debugger, Edit, Explanation, Found, Question, Repair, RepairRequest,
};
use crate::edit::{Patch, is_same_file};
use crate::kb::{AxiomId, FileId, Id, Kb};
use crate::load::Diagnostic;
use crate::present::{Line, count, repairs};
use crate::progress::Progress;

/// What is to go, what must stay, and where an applied repair is written.
#[derive(Debug, Args)]
pub struct RepairArgs {
    #[command(flatten)]
    input: FileArgs,
    /// An entailment to end, in the .kb language; may be repeated
    #[arg(long, required = true)]
    axiom: Vec<String>,
    /// An entailment that must still hold; may be repeated
    #[arg(long, value_name = "AXIOM")]
    keep: Vec<String>,
    /// A file whose axioms must stay; it is loaded if it is not yet. May be repeated
    #[arg(long, value_name = "FILE")]
    protect: Vec<PathBuf>,
    /// A stated axiom that must stay, or its [name]; may be repeated
    #[arg(long, value_name = "AXIOM")]
    protect_axiom: Vec<String>,
    #[command(flatten)]
    search: SearchArgs,
    /// Apply the repair with this number: as a --patch, as a new --output file, or --in-place
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    apply: Option<u32>,
    /// Print the applied repair as a unified diff
    #[arg(long, requires = "apply")]
    patch: bool,
    /// Overwrite the loaded files, unless one has changed since it was read
    #[arg(long, requires = "apply", conflicts_with_all = ["patch", "output"])]
    in_place: bool,
    /// Give the commit behind each axiom
    #[arg(long)]
    blame: bool,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

pub(super) fn run(args: &RepairArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let debugger = open_with_protected(args, invocation)?;
    let progress = invocation.limited(&args.search.time);
    let request = request(args, &debugger, &progress)?;
    let entailed = request
        .unwanted
        .iter()
        .any(|unwanted| unwanted.verdict.entailed);

    let caveats = distinct(
        request
            .unwanted
            .iter()
            .flat_map(|unwanted| &unwanted.verdict.caveats),
    );
    invocation.console.warn_incomplete(&caveats);

    progress.begin("Searching for repairs", 0);
    let (repairs, found) = if entailed {
        request.search(&debugger, args.search.limits(), &progress)
    } else {
        (Vec::new(), Found::default())
    };
    if found.cutoff == Some(Cutoff::Memory) {
        invocation.console.warn_of_memory_limit();
    }
    if let Some(number) = args.apply {
        let repair = numbered(&repairs, number, entailed)?;
        return apply(args, invocation, &debugger, repair);
    }

    if args.blame {
        invocation.blame(&debugger, &found.sets.concat());
    }
    let out = &mut invocation.out;
    if args.format == ReportFormat::Json {
        out.json(&RepairReport::new(
            &debugger, &repairs, &found, entailed, caveats,
        ));
    } else if entailed {
        let document = repairs::document(debugger.kb(), &repairs, Some(&found));
        out.lines_as(args.format, &debugger, &document.kb, &document.lines);
    } else {
        out.line("There is nothing to repair: it is not entailed.");
    }
    Ok(match found.cutoff {
        Some(_) => Status::CutShort,
        None => Status::of(entailed),
    })
}

/// Only loading shows whether a protected file is imported anyway, so this may load twice.
fn open_with_protected(
    args: &RepairArgs,
    invocation: &mut Invocation<'_>,
) -> Result<Debugger, Diagnostic> {
    let given = &args.input.files;
    let mut debugger = invocation.load(given)?;
    let unread = args
        .protect
        .iter()
        .filter(|path| !invocation.has_read(path));
    let all: Vec<PathBuf> = given.iter().chain(unread).cloned().collect();
    if all.len() > given.len() {
        debugger = invocation.load(&all)?;
    }
    Ok(debugger)
}

fn request(
    args: &RepairArgs,
    debugger: &Debugger,
    progress: &Progress,
) -> Result<RepairRequest, Failure> {
    let keep = explain_all(debugger, &args.keep, progress)?;
    for (text, kept) in args.keep.iter().zip(&keep) {
        if !kept.verdict.entailed {
            let message = format!("`{text}` cannot be kept, because it is not entailed");
            return Err(Diagnostic::error(message).into());
        }
    }
    let protected_axioms = args
        .protect_axiom
        .iter()
        .map(|text| stated_axiom(debugger, text));
    Ok(RepairRequest {
        unwanted: explain_all(debugger, &args.axiom, progress)?,
        keep,
        protected_axioms: protected_axioms.collect::<Result<_, _>>()?,
        protected_files: file_ids(debugger.kb(), &args.protect),
    })
}

fn explain_all(
    debugger: &Debugger,
    axioms: &[String],
    progress: &Progress,
) -> Result<Vec<Explanation>, Failure> {
    let mut explanations = Vec::new();
    for text in axioms {
        let question = Question::parse(debugger, text)?;
        explanations.push(Explanation::new(debugger, &question, progress)?);
    }
    Ok(explanations)
}

/// The axiom that `text` names or spells out.
fn stated_axiom(debugger: &Debugger, text: &str) -> Result<AxiomId, Diagnostic> {
    let kb = debugger.kb();
    let tag = text.trim_matches(['[', ']']);
    if let Some(tagged) = kb.axiom_ids().find(|&axiom| kb.tag(axiom) == Some(tag)) {
        return Ok(tagged);
    }
    let question = Question::parse(debugger, text)?;
    question.kb.find_axiom(&question.axiom).ok_or_else(|| {
        Diagnostic::error(format!("`{text}` is not a stated axiom"))
            .hint("--keep preserves an entailment")
    })
}

fn file_ids(kb: &Kb, paths: &[PathBuf]) -> Vec<FileId> {
    let is_given = |loaded: &Path| paths.iter().any(|path| is_same_file(loaded, path));
    (0..kb.files.len())
        .map(FileId::new)
        .filter(|&file| kb[file].path.as_deref().is_some_and(is_given))
        .collect()
}

/// `number` counts from 1.
fn numbered(repairs: &[Repair], number: u32, entailed: bool) -> Result<&Repair, Diagnostic> {
    repairs.get(number as usize - 1).ok_or_else(|| {
        let found = count(repairs.len(), "repair");
        let hint = if entailed {
            "list them without --apply; --limit and --all find more"
        } else {
            "the axiom is not entailed"
        };
        Diagnostic::error(format!("there is no repair {number}: {found} found")).hint(hint)
    })
}

fn apply(
    args: &RepairArgs,
    invocation: &mut Invocation<'_>,
    debugger: &Debugger,
    repair: &Repair,
) -> Result<Status, Failure> {
    let (repaired, _) = debugger.unclassified(&Edit::Remove(repair.axioms.clone()));
    let patch = Patch::new(&repaired)?;
    if !patch.is_whole() {
        let error = removal::cannot_cut_out(debugger.kb(), &patch);
        if !args.patch || invocation.global.output.is_some() {
            return Err(error.into());
        }
        // The axioms stand in for the patch that cannot be made.
        let lines: Vec<Line> = repair.axioms.iter().copied().map(Line::written).collect();
        invocation.out.lines(debugger, debugger.kb(), &lines);
        return Ok(invocation.console.fail(&error));
    }
    let delivery = Delivery {
        patch: args.patch,
        in_place: args.in_place,
    };
    removal::deliver(invocation, &patch, delivery)?;
    Ok(Status::Yes)
}
