//! The commands, and the flags that several of them share.
//!
//! The comments on `Cli`, on fields and on variants are the text of `--help`.

use std::env;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand, value_parser};

use super::commands::{
    CheckArgs, ClassifyArgs, CompletionsArgs, ConvertArgs, CriteriaArgs, DiffArgs, ExplainArgs,
    InstancesArgs, ModuleArgs, QueryArgs, ReduceArgs, RepairArgs, RewriteArgs, SqlArgs,
    TimelineArgs,
};
use super::values::{InputFormat, LogicName, ReportFormat, SearchAlgorithm};
use crate::debugger::Limits;
use crate::edit::{EditError, Ending};
use crate::load::{Diagnostic, Options};
use crate::present::picture::Glyphs;
use crate::syntax::owl::LabelPreferences;

const AFTER_HELP: &str = "\
Examples:
  elucid                      pick a built-in sample or an ontology in this folder
  elucid go.obo               open the debugger
  elucid explain sample:medical --axiom 'Endocarditis SubClassOf HeartDisease'

A name is a label in single quotes, a CURIE, a full IRI, or a bare local name or one-word label.

Exit status:
  0  done; the answer is yes
  1  the answer is no, or a problem or a change was found
  2  bad usage or input
  3  time or memory ran out";

/// A debugger for OWL EL ontologies: see what follows, why, and what to change
#[derive(Debug, Parser)]
#[command(name = "elucid", version, after_help = AFTER_HELP, max_term_width = 100)]
#[command(
    override_usage = "elucid [OPTIONS] [FILE]...\n       elucid <COMMAND> [OPTIONS] <FILE>..."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub debugger: DebuggerArgs,
    #[command(flatten)]
    pub global: GlobalArgs,
}

/// What the terminal interface opens on, when no command is given.
#[derive(Debug, Args)]
pub struct DebuggerArgs {
    /// Ontologies to open in the debugger, merged
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Open on the explanation of this axiom
    #[arg(long, requires = "files")]
    pub axiom: Option<String>,
    /// Open on the answers to this query
    #[arg(
        long,
        value_name = "NAME_OR_TEXT",
        requires = "files",
        conflicts_with = "axiom"
    )]
    pub query: Option<String>,
}

/// The flags that may stand before or after any command.
#[derive(Debug, Args)]
#[command(next_help_heading = "Options for every command")]
pub struct GlobalArgs {
    /// Write the result to this file, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Resolve imports through this XML catalog, before any beside the files
    #[arg(long, global = true, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    /// Look for the tables of `From` statements in this folder, instead of beside their file
    #[arg(long, global = true, value_name = "FOLDER")]
    pub data: Option<PathBuf>,
    /// Read the files as this format, instead of telling it from their content
    #[arg(long, global = true, value_name = "FORMAT")]
    pub input_format: Option<InputFormat>,
    /// Show labels in these languages, the best first, and else the local name
    #[arg(long, global = true, value_name = "TAGS", value_delimiter = ',', value_parser = language)]
    pub lang: Vec<String>,
    /// Take labels from this annotation property before rdfs:label; may be repeated
    #[arg(long, global = true, value_name = "IRI")]
    pub label_property: Vec<String>,
    /// How much of OWL to reason with
    #[arg(long, global = true, env = "ELUCID_LOGIC", default_value = "full")]
    pub logic: LogicName,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN")]
    #[arg(default_value = "auto", num_args = 0..=1, default_missing_value = "always")]
    pub color: ColorChoice,
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    pub ascii: bool,
    /// Print no warnings and no progress
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

/// Each has a file in `commands`, and an example that the tests run.
#[derive(Debug, Subcommand)]
pub enum Command {
    /// Print the inferred hierarchy
    #[command(after_help = "Example:\n  elucid classify sample:medical --root Disease")]
    Classify(ClassifyArgs),
    /// Say whether an axiom follows
    #[command(
        after_help = "Example:\n  elucid entails sample:medical --axiom 'Pancarditis SubClassOf hasLocation some Heart'"
    )]
    Entails(QuestionArgs),
    /// List the instances of a class, or everyone's most specific types
    #[command(
        after_help = "Example:\n  elucid instances sample:arthritis --class ArthritisPatient"
    )]
    Instances(InstancesArgs),
    /// List the minimal sets of axioms from which an axiom follows
    #[command(
        after_help = "Example:\n  elucid explain sample:medical --axiom 'Endocarditis SubClassOf HeartDisease' --proof"
    )]
    Explain(ExplainArgs),
    /// Extract the axioms that matter for some terms
    #[command(
        after_help = "Example:\n  elucid module sample:medical --term Appendicitis --format ofn"
    )]
    Module(ModuleArgs),
    /// Report what is wrong, and the likeliest axiom to blame
    #[command(after_help = "Example:\n  elucid check sample:two-roots --format markdown")]
    Check(CheckArgs),
    /// List what to remove to end an entailment, and remove it
    #[command(
        after_help = "Example:\n  elucid repair sample:amputation --axiom 'AmputationOfFinger SubClassOf AmputationOfHand' --apply 1 --patch"
    )]
    Repair(RepairArgs),
    /// List the stated axioms that follow from the rest, and remove them
    #[command(after_help = "Example:\n  elucid reduce sample:medical")]
    Reduce(ReduceArgs),
    /// Show what is missing for an axiom to follow
    #[command(
        after_help = "Example:\n  elucid why-not sample:medical --axiom 'Appendicitis SubClassOf HeartDisease'"
    )]
    WhyNot(QuestionArgs),
    /// List the entailments gained and lost between two versions
    #[command(after_help = "Example:\n  elucid diff sample:amputation sample:amputation-mended")]
    Diff(DiffArgs),
    /// Show when each fact holds
    #[command(after_help = "Example:\n  elucid timeline sample:arthritis --individual p1 --steps")]
    Timeline(TimelineArgs),
    /// List who matches a query, and when
    #[command(
        after_help = "Example:\n  elucid query sample:arthritis-criterion --query longStanding --why p1"
    )]
    Query(QueryArgs),
    /// Show the first-order rewriting of a query
    #[command(
        after_help = "Example:\n  elucid rewrite sample:cancer-patients --query breastNotSkin"
    )]
    Rewrite(RewriteArgs),
    /// Print a script that answers a query inside a database
    #[command(
        after_help = "Example:\n  elucid sql sample:screening --query recentInfarction --dialect duckdb"
    )]
    Sql(SqlArgs),
    /// Write the loaded axioms and labels in another syntax
    #[command(after_help = "Example:\n  elucid convert sample:medical --format ofn")]
    Convert(ConvertArgs),
    /// Draft a query from eligibility criteria in English
    #[command(
        after_help = "Example:\n  elucid criteria sample:trial --text 'history of lung disease other than asthma' --run"
    )]
    Criteria(CriteriaArgs),
    /// Print completions for a shell
    #[command(after_help = "Example:\n  elucid completions bash")]
    Completions(CompletionsArgs),
    /// Print the manual page
    #[command(after_help = "Example:\n  elucid man")]
    Man,
}

/// The inputs of a command, of which there is at least one.
#[derive(Debug, Args)]
pub struct FileArgs {
    /// Ontologies to merge; `-` is standard input and `sample:NAME` a built-in sample
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
}

/// The arguments of a command that asks about one axiom.
#[derive(Debug, Args)]
pub struct QuestionArgs {
    #[command(flatten)]
    pub input: FileArgs,
    /// The axiom, in the .kb language
    #[arg(long)]
    pub axiom: String,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
    #[command(flatten)]
    pub time: TimeLimit,
}

/// How far a search for justifications or repairs goes.
#[derive(Debug, Args)]
pub struct SearchArgs {
    /// Stop after this many
    #[arg(long, value_name = "N", default_value_t = 10)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub limit: u32,
    /// Find them all
    #[arg(long, conflicts_with = "limit")]
    pub all: bool,
    #[command(flatten)]
    pub time: TimeLimit,
    /// How to search
    #[arg(long, value_enum, default_value_t)]
    pub algorithm: SearchAlgorithm,
}

/// A limit on reasoning. The time that loading takes does not count.
#[derive(Debug, Args)]
pub struct TimeLimit {
    /// Stop reasoning after this many seconds, and exit with status 3
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

impl Cli {
    /// Reads the arguments of this process, which ends here on `--help` or bad usage.
    pub fn from_process() -> Cli {
        let matches = super::help::grouped(Cli::command()).get_matches();
        Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }
}

impl DebuggerArgs {
    /// Whatever is no command is taken for a file, which makes a poor message for a slip.
    pub fn refuse_misspelt_command(&self) -> Result<(), Diagnostic> {
        let missing = self.files.first().filter(|path| !path.exists());
        let Some(word) = missing.and_then(|path| path.to_str()) else {
            return Ok(());
        };
        for command in Cli::command().get_subcommands() {
            let name = command.get_name();
            if strsim::osa_distance(name, word) <= word.len() / 3 {
                let error = Diagnostic::error(format!("`{word}` is neither a command nor a file"));
                return Err(error.hint(format!("did you mean `elucid {name}`?")));
            }
        }
        Ok(())
    }
}

impl GlobalArgs {
    pub fn load_options(&self) -> Options {
        Options {
            format: self.input_format.map(Into::into),
            catalog: self.catalog.clone(),
            data: self.data.clone(),
            labels: LabelPreferences {
                languages: self.lang.clone(),
                properties: self.label_property.clone(),
            },
            ..Options::default()
        }
    }

    /// Whether to colour what goes to a stream.
    pub fn wants_colour(&self, is_terminal: bool) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => is_terminal && !environment_forbids_colour(),
        }
    }

    /// What `--output` names, unless that is `-`.
    pub fn output_file(&self) -> Option<&Path> {
        let output = self.output.as_deref();
        output.filter(|path| !super::files::is_standard_stream(path))
    }

    /// Fails if the name of `--output` promises something other than `content`.
    pub fn require_ending(&self, content: Ending) -> Result<(), EditError> {
        match self.output_file() {
            Some(path) => Ending::require(path, content),
            None => Ok(()),
        }
    }

    pub fn glyphs(&self) -> Glyphs {
        if self.ascii || (io::stdout().is_terminal() && terminal_lacks_glyphs()) {
            Glyphs::Ascii
        } else {
            Glyphs::Unicode
        }
    }
}

impl SearchArgs {
    pub fn limits(&self) -> Limits {
        Limits {
            count: (!self.all).then_some(self.limit as usize),
            algorithm: self.algorithm.into(),
        }
    }
}

fn environment_forbids_colour() -> bool {
    env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|term| term == "dumb")
}

/// The font of the Linux console has few of the marks and arrows, and DEC terminals have none.
fn terminal_lacks_glyphs() -> bool {
    let term = env::var("TERM").unwrap_or_default();
    term.starts_with("linux") || term.starts_with("vt")
}

fn language(text: &str) -> Result<String, &'static str> {
    let tag = text.trim();
    let is_subtag =
        |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if tag.split('-').all(is_subtag) {
        Ok(tag.into())
    } else {
        Err("expected language tags, such as de,en or pt-BR")
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, such as 2.5")
}
