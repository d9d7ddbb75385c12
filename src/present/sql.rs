//! The comment at the head of a script, and why there may be no script.

use super::caveats;
use crate::debugger::{
    Debugger, Dialect, Division, MAX_ANSWERS, MAX_SQL_STEPS, ParsedQuery, QuotedAxiom, SqlScript,
    TableName, Untranslatable, sql_comment,
};
use crate::load::Diagnostic;
use crate::present::grouped;
use crate::syntax::Style;
use crate::time::{Clock, Unit};

const COMPLETED: &str =
    "--completed has elucid read the tables and complete the facts, and puts those into the script";

/// The whole text. `tables` are those that the `From` statements stand for.
pub fn script(
    debugger: &Debugger,
    parsed: &ParsedQuery,
    script: &SqlScript,
    tables: &[TableName],
) -> String {
    let renderer = debugger.renderer(&parsed.kb, Style::default());
    let mut lines = vec![
        renderer.query(&parsed.query).to_string(),
        String::new(),
        format!(
            "Written by elucid for {}. {}",
            script.dialect.name(),
            footprint(script.dialect)
        ),
        division(script.division).into(),
        format!(
            "A row holds from `lo` to `hi`, which {}. An open end is 8e18.",
            counting(script.clock)
        ),
    ];
    for TableName { file, table } in tables {
        let line = format!("The rows of \"{file}\" are those of the table {table}.");
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    if !tables.is_empty() {
        lines.push("Bad rows are skipped, and codes that no axiom knows are in no other class, both without a report.".into());
    }
    if !script.caveats.is_empty() {
        lines.push(String::new());
        lines.push("Answers may be missing or, under `not`, wrong:".into());
        lines.extend(
            caveats::sentences(&script.caveats)
                .iter()
                .map(|own| format!("- {own}")),
        );
    }

    let head: String = lines.iter().map(|line| sql_comment(line)).collect();
    head + &script.statements
}

fn footprint(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::DuckDb | Dialect::PostgreSql => {
            "It makes only temporary tables, whose names start with elucid_."
        }
        Dialect::Spark => "It is one statement, which only reads.",
    }
}

fn division(division: Division) -> &'static str {
    match division {
        Division::Completes => "The database completes the facts and answers the query.",
        Division::Answers => {
            "It carries the completed facts, on which the database answers the query."
        }
        Division::Lists => {
            "It carries the answers themselves, since this query cannot be rewritten."
        }
    }
}

fn counting(clock: Clock) -> String {
    match clock {
        Clock::Calendar(unit @ (Unit::Month | Unit::Year)) => {
            format!("count {}s from the year 0", unit.word())
        }
        Clock::Calendar(unit) => format!("count {}s from 1970", unit.word()),
        _ => "are integers".into(),
    }
}

fn cited(QuotedAxiom { text, file, line }: &QuotedAxiom) -> String {
    format!("`{text}` ({file}:{line})")
}

impl From<Untranslatable> for Diagnostic {
    fn from(cause: Untranslatable) -> Diagnostic {
        let reason = match cause {
            Untranslatable::Cycle(Some(axiom)) => {
                format!(
                    "facts about named individuals feed each other in a cycle, through {}",
                    cited(&axiom)
                )
            }
            Untranslatable::Cycle(None) => {
                "facts about named individuals feed each other in a cycle".into()
            }
            Untranslatable::Equality(axiom) => {
                format!("{} may make two individuals the same", cited(&axiom))
            }
            Untranslatable::PointedAt { individual } => {
                format!(
                    "an anonymous element is related to `{individual}`, on which a table may have a bearing"
                )
            }
            Untranslatable::BeyondEl(axiom) => {
                let message = format!(
                    "{} is beyond EL, which is all that a database completes",
                    cited(&axiom)
                );
                return Diagnostic::error(message)
                    .hint(format!("--logic el reasons in EL alone, and {COMPLETED}"));
            }
            Untranslatable::MayBeUndefined { property, axiom } => format!(
                "{} may carry anonymous elements into `{property}`, and only the facts tell whether it does",
                cited(&axiom)
            ),
            Untranslatable::UnknownCodes { property } => {
                format!(
                    "successors by `{property}` would have to be compared by codes that no file mentions"
                )
            }
            Untranslatable::ValueInAxiom { property } => {
                format!("an axiom depends on a value of `{property}`, which comes from a table")
            }
            Untranslatable::Mapping { place } => format!(
                "the `From` statement at {place} has no form in SQL: it may have a column in a property, \
                 two within one existential, or a comparison with a zoned time"
            ),
            Untranslatable::NoRewriting(refusal) => Diagnostic::from(*refusal).message(),
            Untranslatable::TooManySteps => {
                format!("that would take more than {} steps", grouped(MAX_SQL_STEPS))
            }
            Untranslatable::TooManyAnswers => {
                let limit = grouped(MAX_ANSWERS);
                return Diagnostic::error(format!(
                    "this query has no rewriting, and more than {limit} answers"
                ));
            }
            Untranslatable::Identifier(name) => {
                return Diagnostic::error(format!(
                    "the name {name:?} cannot be quoted in this dialect"
                ))
                .hint("rename the column, or give the table another name with --table");
            }
            Untranslatable::OutOfRange => {
                return Diagnostic::error(
                    "a time or a length is too large for the integers of SQL",
                )
                .hint("times must be within 4e18 of zero, and all lengths add up to at most 1e18");
            }
        };
        Diagnostic::error(format!("the database cannot complete the facts: {reason}"))
            .hint(COMPLETED)
    }
}
