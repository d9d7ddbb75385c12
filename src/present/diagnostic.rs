//! The words and the layout of errors and warnings. No control character of a file gets through.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::rows::{self, row_fault, table_fault, table_hint};
use crate::load::decode::{Undecodable, Unencodable};
use crate::load::{
    Cause, Damage, Diagnostic, ImportDoubt, Location, Namesake, Severity, Unreadable,
};
use crate::syntax::{MAX_DEPTH, printable};

impl Diagnostic {
    /// What is wrong, in one line. It names the file unless an excerpt does.
    pub fn message(&self) -> String {
        let what = sentence(&self.cause);
        let message = match &self.location {
            Location::Unstated | Location::Excerpt(_) => what,
            Location::File { name, line } => match line {
                Some(line) => format!("{name}:{line}: {what}"),
                None => format!("{name}: {what}"),
            },
        };
        printable(&message).into_owned()
    }

    /// What to do about it.
    pub fn help(&self) -> Option<String> {
        let hint = self.custom_hint.clone().or_else(|| hint(&self.cause))?;
        Some(printable(&hint).into_owned())
    }

    /// `file:line: message`, for lists.
    pub fn summary(&self) -> String {
        match self.excerpt() {
            Some(excerpt) => format!("{}:{}: {}", excerpt.file, excerpt.line, self.message()),
            None => self.message(),
        }
    }

    /// The message, the marked line and the help, laid out as a compiler would.
    pub fn render(&self, coloured: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(self.message()));
        if let Some(excerpt) = self.excerpt() {
            let snippet = Snippet::source(&excerpt.source)
                .path(&excerpt.file)
                .line_start(excerpt.line)
                .annotation(AnnotationKind::Primary.span(excerpt.marked.clone()));
            group = group.element(snippet);
        }
        if let Some(help) = self.help() {
            group = group.element(Level::HELP.message(help));
        }

        let renderer = if coloured {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}

fn sentence(cause: &Cause) -> String {
    match cause {
        Cause::Syntax { message, .. } | Cause::Usage { message } => message.clone(),
        Cause::RefusedAxiom { reason } => reason.clone(),
        Cause::Stopped => "loading was stopped".into(),
        Cause::Unreadable { file, reason } => cannot_read(file, reason),
        Cause::Undecodable { file, reason } => format!("{file} {reason}"),
        Cause::Damaged(damage) => damage_in_words(*damage).into(),
        Cause::GuessedEncoding => "this is not UTF-8, and is read as Windows-1252".into(),
        Cause::NoRelease { name } => {
            format!("{name} holds no RF2 snapshot with an OWL reference set")
        }
        Cause::MissingImport { target, namesake } => missing_import(target, namesake.as_ref()),
        Cause::DoubtfulImport {
            target,
            taken,
            doubt,
        } => {
            let taken = taken.display();
            format!(
                "{taken} is read for the import `{target}`, though {}",
                import_doubt(doubt)
            )
        }
        Cause::ImportsTooDeep => format!("imports are nested more than {MAX_DEPTH} levels deep"),
        Cause::UnusedLabelProperty { property } => format!("nothing is labelled by `{property}`"),
        Cause::LabelsUnread { file } => {
            format!("{file} cannot be read twice, so some of its labels are missing")
        }
        Cause::MoreWarnings { count } => format!("{count} more warnings are not shown"),
        Cause::UnusableTable { table, fault } => table_fault(table, fault),
        Cause::SkippedRow(fault) => format!("this row is skipped: {}", row_fault(fault)),
        Cause::MoreSkippedRows { count } => format!("{count} more rows are skipped"),
        Cause::DoubtfulCell { cell, doubt } => rows::doubt(cell, *doubt),
        Cause::JoinedRows { lines } => {
            format!("quotes make one row of {lines} lines that each look like a row")
        }
        Cause::AbsentPath { path } => format!("no line has a value at `{path}`"),
    }
}

fn hint(cause: &Cause) -> Option<String> {
    let hint = match cause {
        Cause::Syntax { hint, .. } => return hint.clone(),
        Cause::UnusableTable { fault, .. } => return table_hint(fault),
        Cause::Damaged(damage) => remedy(*damage),
        Cause::DoubtfulImport { .. } => "list the right file in catalog-v001.xml",
        Cause::UnusedLabelProperty { .. } => "give the full IRI of an annotation property",
        Cause::LabelsUnread { .. } => "save it as a file, and name that",
        Cause::GuessedEncoding => "if this character is wrong, save the file as UTF-8",
        Cause::NoRelease { .. } => {
            "name an ontology file, or a SNOMED CT release that has \
             sct2_sRefset_OWLExpressionSnapshot_….txt"
        }
        Cause::MissingImport { .. } => {
            "put the file beside this one, list it in catalog-v001.xml, \
             or name it as a further input"
        }
        Cause::DoubtfulCell { doubt, .. } => rows::doubt_hint(*doubt),
        Cause::JoinedRows { .. } => {
            "if the quotes are part of the text, double them and quote the field"
        }
        Cause::AbsentPath { .. } => {
            "its cells are all empty; if that is a surprise, check its spelling"
        }
        Cause::Usage { .. }
        | Cause::RefusedAxiom { .. }
        | Cause::Stopped
        | Cause::Unreadable { .. }
        | Cause::Undecodable { .. }
        | Cause::ImportsTooDeep
        | Cause::MoreWarnings { .. }
        | Cause::SkippedRow(_)
        | Cause::MoreSkippedRows { .. } => return None,
    };
    Some(hint.into())
}

fn damage_in_words(damage: Damage) -> &'static str {
    match damage {
        Damage::MergeConflict => "this file has an unresolved merge conflict",
        Damage::LfsPointer => "this is a Git LFS pointer, not the large file that it stands for",
        Damage::WebPage => "this is a web page, not the file itself",
        Damage::ServerError => "this is a server's error message, not the file itself",
        Damage::CodeFence => "this is a Markdown code fence",
        Damage::Table => "this is a table, not an ontology",
    }
}

fn remedy(damage: Damage) -> &'static str {
    match damage {
        Damage::MergeConflict => "keep one side of each conflict, and delete the lines of markers",
        Damage::LfsPointer => "run `git lfs pull`",
        Damage::WebPage => "download the raw file",
        Damage::ServerError => "check the address, and download it again",
        Damage::CodeFence => "delete this line, and the one that closes the block",
        Damage::Table => "a .kb file reads a table, as in `From \"table.csv\": {ID} Type Patient`",
    }
}

fn missing_import(target: &str, namesake: Option<&Namesake>) -> String {
    let missing = format!("the import `{target}` is not found, so answers may be incomplete");
    match namesake {
        Some(Namesake { path, declared }) => {
            format!(
                "{missing}; {} is another ontology, `{declared}`",
                path.display()
            )
        }
        None => missing,
    }
}

fn import_doubt(doubt: &ImportDoubt) -> String {
    match doubt {
        ImportDoubt::OtherIri { declared } => format!("its own IRI is `{declared}`"),
        ImportDoubt::Rival { rival } => format!("{} has that IRI too", rival.display()),
        ImportDoubt::ListedElsewhere { location } => {
            format!("the catalog has `{location}`, where there is no file")
        }
    }
}

pub(super) fn cannot_read(file: &str, reason: &Unreadable) -> String {
    let reason = match reason {
        Unreadable::System(error) => error,
        Unreadable::TooLarge => &format!("it {}", Undecodable::TooLarge),
        Unreadable::NoFolder => "the statement is not in a file of its own",
        Unreadable::NoMatch => "no file matches this pattern",
    };
    format!("cannot read {file}: {reason}")
}

/// Continues a sentence that starts with the file's name.
impl fmt::Display for Undecodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Undecodable::Empty => write!(f, "is empty"),
            Undecodable::Binary => write!(f, "is a binary file, not an ontology"),
            Undecodable::Damaged(error) => write!(f, "is damaged or cut off: {error}"),
            Undecodable::Malformed(charset) => {
                write!(
                    f,
                    "is damaged or cut off: it is not valid {}",
                    charset.name()
                )
            }
            Undecodable::Charset(name) => {
                write!(f, "is in {name}, which is not read: save it as UTF-8")
            }
            Undecodable::Compression(name) => write!(
                f,
                "is compressed with {name}, which is not read: unpack it, or use gzip"
            ),
            Undecodable::TooLarge => write!(f, "is larger than the limit of 4 GiB"),
            Undecodable::Bomb { max_ratio } => write!(
                f,
                "unpacks to over {max_ratio} times its size, which is the limit: \
                 if you trust it, unpack it first"
            ),
        }
    }
}

impl fmt::Display for Unencodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unencodable::Charset(charset) => write!(
                f,
                "the file is in {}, which cannot hold every character of the new text",
                charset.name()
            ),
            Unencodable::Mixed => {
                f.write_str("the file mixes UTF-8 with another encoding: save it as UTF-8 first")
            }
        }
    }
}
