//! `sql`: a script that answers a query inside a database.

use std::path::Path;

use clap::Args;

use super::query::QueryChoice;
use super::unless_inconsistent;
use crate::cli::args::{FileArgs, TimeLimit};
use crate::cli::values::SqlDialect;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{SqlScript, TableName};
use crate::kb::Kb;
use crate::load::{Diagnostic, FactRows};
use crate::present;

/// The query, the engine, and where the facts are.
#[derive(Debug, Args)]
pub struct SqlArgs {
    #[command(flatten)]
    input: FileArgs,
    #[command(flatten)]
    query: QueryChoice,
    /// The engine that is to run the script
    #[arg(long, value_enum)]
    dialect: SqlDialect,
    /// Read the rows of this file from this table [default: the one named like the file, in lower
    /// case and without endings]
    #[arg(long, value_name = "FILE=NAME", value_parser = table_name)]
    table: Vec<TableName>,
    /// Read the files of facts and complete them here, and put the result into the script
    #[arg(long, conflicts_with = "table")]
    completed: bool,
    #[command(flatten)]
    time: TimeLimit,
}

pub(super) fn run(args: &SqlArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let facts = if args.completed {
        FactRows::Built
    } else {
        FactRows::Unread
    };
    let debugger = invocation.load_with(&args.input.files, facts)?;
    let parsed = args.query.parse(&debugger)?;
    let tables = tables(debugger.kb(), &args.table)?;

    let progress = invocation.limited(&args.time);
    let dialect = args.dialect.into();
    let script = if args.completed {
        SqlScript::completed(&debugger, &parsed, dialect, &progress)
    } else {
        SqlScript::over_tables(&debugger, &parsed, dialect, tables.clone(), &progress)
    };
    let script = unless_inconsistent(script)?;
    let is_consistent = invocation.check_consistency(&debugger, &progress)?;

    if let Some(script) = script {
        invocation.console.warn_doubtful_answers(&script.caveats);
        let text = present::sql::script(&debugger, &parsed, &script, &tables);
        invocation.out.verbatim(text);
    }
    Ok(Status::of(is_consistent))
}

fn table_name(text: &str) -> Result<TableName, String> {
    match text.rsplit_once('=') {
        Some((file, table)) if !file.is_empty() && !table.is_empty() => Ok(TableName {
            file: file.into(),
            table: table.into(),
        }),
        _ => Err("expected FILE=NAME, as in visits.csv=cdm.visit_occurrence".into()),
    }
}

/// The table for each mapping. A file is `given` by its path as written, or by its last part.
fn tables(kb: &Kb, given: &[TableName]) -> Result<Vec<TableName>, Diagnostic> {
    let names = |given: &TableName, file: &str| Path::new(file).ends_with(&given.file);
    let mut files: Vec<&str> = kb.mappings.iter().map(|own| own.table.as_str()).collect();

    let table = |&file: &&str| match given.iter().rfind(|given| names(given, file)) {
        Some(given) => TableName {
            file: file.into(),
            table: given.table.clone(),
        },
        None => TableName::like(file),
    };
    let tables: Vec<TableName> = files.iter().map(table).collect();

    files.sort_unstable();
    files.dedup();
    if let Some(stray) = given
        .iter()
        .find(|own| !files.iter().any(|file| names(own, file)))
    {
        let error = Diagnostic::error(format!(
            "--table: no `From` takes facts from {}",
            stray.file
        ));
        return Err(match files[..] {
            [] => error,
            _ => error.hint(format!("facts are taken from {}", files.join(", "))),
        });
    }

    // Two files would otherwise both be given the rows of one.
    let is_default = |own: &&TableName| !given.iter().any(|given| names(given, &own.file));
    let defaults: Vec<&TableName> = tables.iter().filter(is_default).collect();
    for one in &defaults {
        let is_namesake = |other: &&&TableName| other.table == one.table && other.file != one.file;
        if let Some(other) = defaults.iter().find(is_namesake) {
            let message = format!(
                "{} and {} would both be the table {}",
                one.file, other.file, one.table
            );
            return Err(Diagnostic::error(message).hint("name their tables with --table FILE=NAME"));
        }
    }
    Ok(tables)
}
