//! `explain`: the justifications of some axioms. The axioms are explained in parallel.

mod dot;
mod text;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use rayon::prelude::*;

use super::distinct;
use crate::cli::args::{FileArgs, SearchArgs};
use crate::cli::json::ExplainReport;
use crate::cli::printout::Printout;
use crate::cli::values::ReportFormat;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{
    Caveat, Cutoff, Debugger, Explanation, Found, Limits, Problems, Question,
    UnsatisfiableProperty, Verdict,
};
use crate::kb::{AxiomId, Name};
use crate::load::Diagnostic;
use crate::progress::{Progress, Stopped};

/// What to explain, and how fully.
#[derive(Debug, Args)]
pub struct ExplainArgs {
    #[command(flatten)]
    input: FileArgs,
    #[command(flatten)]
    goals: GoalArgs,
    #[command(flatten)]
    search: SearchArgs,
    /// Show the steps of a proof from each justification
    #[arg(long)]
    proof: bool,
    /// Give the commit behind each axiom
    #[arg(long)]
    blame: bool,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: ExplainFormat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
enum ExplainFormat {
    #[default]
    Text,
    Markdown,
    Json,
    /// The proofs as a graph, for Graphviz
    Dot,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = true)]
struct GoalArgs {
    /// The axiom to explain, in the .kb language; may be repeated
    #[arg(long)]
    axiom: Vec<String>,
    /// Explain the axioms in this file, one a line
    #[arg(long, value_name = "FILE")]
    axioms_from: Option<PathBuf>,
    /// Explain the unsatisfiable classes and properties
    #[arg(long, value_name = "WHICH")]
    unsatisfiable: Option<Unsatisfiable>,
    /// Explain why the knowledge base is inconsistent
    #[arg(long)]
    inconsistency: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Unsatisfiable {
    All,
    Root,
}

/// The justifications of one question.
struct Justified<'a> {
    debugger: &'a Debugger,
    question: &'a Question,
    /// None if the time ran out before it was known whether the axiom follows.
    explanation: Option<Explanation>,
    found: Found,
}

/// What all justifications share is worth most when there were too many to list in time. So it may
/// take this much longer than `--timeout`.
const GRACE: Duration = Duration::from_millis(500);

/// Many questions may each have a caveat of their own, and the warning is one line.
const MOST_CAVEATS: usize = 4;

/// All that is kept of a question once it is answered, since its evidence may be large.
struct PrintedAnswer {
    out: Printout,
    status: Status,
    cutoff: Option<Cutoff>,
    caveats: Vec<Caveat>,
}

pub(super) fn run(args: &ExplainArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let debugger = invocation.load(&args.input.files)?;
    let progress = invocation.limited(&args.search.time);
    let graced = progress.with_timeout(
        args.search
            .time
            .timeout
            .map(|limit| limit.saturating_add(GRACE)),
    );
    let questions = questions(&args.goals, invocation, &debugger, &progress)?;

    // What is shared is built first, so that no thread waits for another to build it.
    // If the time runs out here, each answer says so.
    _ = debugger.prepare(&progress);
    let answers: Vec<PrintedAnswer> = questions
        .par_iter()
        .with_max_len(1)
        .enumerate()
        .map(|(position, question)| {
            let justified = Justified::search(&debugger, question, args.search.limits(), &progress);
            if args.blame {
                invocation.blame(&debugger, &justified.found.sets.concat());
            }
            justified.print(args, position, &graced, invocation.out.part())
        })
        .collect();
    if answers
        .iter()
        .any(|answer| answer.cutoff == Some(Cutoff::Memory))
    {
        invocation.console.warn_of_memory_limit();
    }

    let mut caveats = distinct(answers.iter().flat_map(|answer| &answer.caveats));
    caveats.truncate(MOST_CAVEATS);
    invocation.console.warn_incomplete(&caveats);

    let status = answers.iter().map(|answer| answer.status).max();
    join(answers, args.format, &mut invocation.out);
    Ok(status.unwrap_or(Status::Yes))
}

fn join(answers: Vec<PrintedAnswer>, format: ExplainFormat, out: &mut Printout) {
    if format == ExplainFormat::Dot {
        out.line(dot::OPENING);
    }
    for (position, answer) in answers.into_iter().enumerate() {
        if position > 0 && format != ExplainFormat::Json {
            out.end_line();
        }
        out.append(answer.out);
    }
    if format == ExplainFormat::Dot {
        out.line(dot::CLOSING);
    }
}

fn questions(
    goals: &GoalArgs,
    invocation: &mut Invocation<'_>,
    debugger: &Debugger,
    progress: &Progress,
) -> Result<Vec<Question>, Failure> {
    let mut questions = Vec::new();
    for text in &goals.axiom {
        questions.push(Question::parse(debugger, text)?);
    }
    if let Some(path) = &goals.axioms_from {
        for item in invocation.read_list(path)? {
            let question = Question::parse(debugger, &item.text);
            questions.push(question.map_err(|error| item.locate(error))?);
        }
    }

    let mut asks_inconsistency = goals.inconsistency;
    if let Some(which) = goals.unsatisfiable {
        if invocation.check_consistency(debugger, progress)? {
            let found = unsatisfiable(which, debugger, progress)?;
            if found.is_empty() {
                invocation
                    .console
                    .warn(Diagnostic::error("no class is unsatisfiable"));
            }
            questions.extend(found);
        } else {
            // Every class is unsatisfiable, for one and the same reason.
            asks_inconsistency = true;
        }
    }
    if asks_inconsistency {
        questions.push(Question::inconsistency(debugger));
    }
    Ok(questions)
}

/// A property may be unsatisfiable only because a class is, so it counts as a root if no class is.
fn unsatisfiable(
    which: Unsatisfiable,
    debugger: &Debugger,
    progress: &Progress,
) -> Result<Vec<Question>, Stopped> {
    let mut questions = Vec::new();
    for class in unsatisfiable_classes(which, debugger, progress)? {
        questions.push(Question::subsumption(debugger, class, Name::NOTHING));
    }
    if matches!(which, Unsatisfiable::All) || questions.is_empty() {
        for property in UnsatisfiableProperty::all(debugger, progress)? {
            questions.push(property.question(debugger));
        }
    }
    Ok(questions)
}

fn unsatisfiable_classes(
    which: Unsatisfiable,
    debugger: &Debugger,
    progress: &Progress,
) -> Result<Vec<Name>, Stopped> {
    Ok(match which {
        Unsatisfiable::All => debugger.classes(progress)?.unsatisfiable().to_vec(),
        Unsatisfiable::Root => {
            let groups = Problems::roots(debugger, progress)?;
            groups.into_iter().flat_map(|group| group.classes).collect()
        }
    })
}

impl<'a> Justified<'a> {
    fn search(
        debugger: &'a Debugger,
        question: &'a Question,
        limits: Limits,
        progress: &Progress,
    ) -> Justified<'a> {
        let explanation = Explanation::new(debugger, question, progress).ok();
        progress.begin("Searching for justifications", 0);
        let found = match &explanation {
            Some(explanation) => explanation.justifications(limits, progress),
            None => Found {
                cutoff: Some(Cutoff::Stopped),
                ..Found::default()
            },
        };
        Justified {
            debugger,
            question,
            explanation,
            found,
        }
    }

    /// The axioms in every justification. None if the time runs out before that is known.
    fn necessary(&self, progress: &Progress) -> Option<Vec<AxiomId>> {
        let explanation = self.explanation.as_ref()?;
        explanation.necessary(&self.found, progress).ok()
    }

    fn verdict(&self) -> Option<&Verdict> {
        self.explanation
            .as_ref()
            .map(|explanation| &explanation.verdict)
    }

    /// `position` is that of the question among those asked.
    fn print(
        &self,
        args: &ExplainArgs,
        position: usize,
        progress: &Progress,
        mut out: Printout,
    ) -> PrintedAnswer {
        match args.format {
            ExplainFormat::Text => text::print(self, args, ReportFormat::Text, progress, &mut out),
            ExplainFormat::Markdown => {
                text::print(self, args, ReportFormat::Markdown, progress, &mut out);
            }
            ExplainFormat::Json => out.json(&self.report(args, progress)),
            ExplainFormat::Dot => dot::print(self, position, &mut out),
        }
        let cutoff = self.found.cutoff;
        let status = match cutoff {
            Some(_) => Status::CutShort,
            None => Status::of(self.verdict().is_some_and(|verdict| verdict.entailed)),
        };
        PrintedAnswer {
            out,
            status,
            cutoff,
            caveats: self
                .verdict()
                .map_or_else(Vec::new, |verdict| verdict.caveats.clone()),
        }
    }

    fn report(&self, args: &ExplainArgs, progress: &Progress) -> ExplainReport<'a> {
        let mut report = ExplainReport::new(
            self.debugger,
            self.question,
            self.verdict(),
            &self.found,
            self.necessary(progress).as_deref(),
        );
        if args.proof
            && let Some(explanation) = &self.explanation
        {
            report.add_proofs(self.debugger, explanation, &self.found);
        }
        report
    }
}
