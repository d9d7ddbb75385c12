//! One file for each command, with its arguments and its `run`.
//!
//! The comments on the fields of an `…Args` are the text of `--help`. A command reads what was
//! typed before it reasons, so that a slip is reported at once.

mod check;
mod classify;
mod completions;
mod convert;
mod criteria;
mod diff;
mod entails;
mod explain;
mod instances;
mod man;
mod module;
mod query;
mod reduce;
mod removal;
mod repair;
mod rewrite;
mod sql;
mod timeline;
mod why_not;

pub use self::check::{CheckArgs, Finding, Rule};
pub use self::classify::{ClassifyArgs, Subhierarchy};
pub use self::completions::CompletionsArgs;
pub use self::convert::ConvertArgs;
pub use self::criteria::CriteriaArgs;
pub use self::diff::DiffArgs;
pub use self::explain::ExplainArgs;
pub use self::instances::InstancesArgs;
pub use self::module::ModuleArgs;
pub use self::query::{HeadAccount, QueryArgs, QueryResult};
pub use self::reduce::ReduceArgs;
pub use self::repair::RepairArgs;
pub use self::rewrite::RewriteArgs;
pub use self::sql::SqlArgs;
pub use self::timeline::TimelineArgs;
use super::args::Command;
use super::{Failure, Invocation, Status};
use crate::debugger::Caveat;
use crate::debugger::Unanswered;
use crate::load::Diagnostic;
use crate::time::{Clock, Time};

pub(super) fn run(command: &Command, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    match command {
        Command::Classify(args) => classify::run(args, invocation),
        Command::Entails(args) => entails::run(args, invocation),
        Command::Instances(args) => instances::run(args, invocation),
        Command::Explain(args) => explain::run(args, invocation),
        Command::Module(args) => module::run(args, invocation),
        Command::Check(args) => check::run(args, invocation),
        Command::Repair(args) => repair::run(args, invocation),
        Command::Reduce(args) => reduce::run(args, invocation),
        Command::WhyNot(args) => why_not::run(args, invocation),
        Command::Diff(args) => diff::run(args, invocation),
        Command::Timeline(args) => timeline::run(args, invocation),
        Command::Query(args) => query::run(args, invocation),
        Command::Rewrite(args) => rewrite::run(args, invocation),
        Command::Sql(args) => sql::run(args, invocation),
        Command::Convert(args) => convert::run(args, invocation),
        Command::Criteria(args) => criteria::run(args, invocation),
        Command::Completions(args) => Ok(completions::run(args, invocation)),
        Command::Man => man::run(invocation),
    }
}

/// Reads the value of `--at`, if there is one.
fn read_time(clock: &mut Clock, text: Option<&str>) -> Result<Option<Time>, Diagnostic> {
    let time = text.map(|text| clock.read(text)).transpose();
    time.map_err(|error| Diagnostic::error(format!("--at: {error}")))
}

/// An inconsistent knowledge base has no answers, which a command reports rather than fails on.
fn unless_inconsistent<T>(answered: Result<T, Unanswered>) -> Result<Option<T>, Failure> {
    match answered {
        Ok(answers) => Ok(Some(answers)),
        Err(Unanswered::Inconsistent) => Ok(None),
        Err(Unanswered::Stopped) => Err(Failure::Stopped),
        Err(Unanswered::Refused(refusal)) => Err(refusal.into()),
    }
}

/// The caveats of several answers, each once.
fn distinct<'a>(caveats: impl Iterator<Item = &'a Caveat>) -> Vec<Caveat> {
    let mut distinct = Vec::new();
    for caveat in caveats {
        if !distinct.contains(caveat) {
            distinct.push(caveat.clone());
        }
    }
    distinct
}
