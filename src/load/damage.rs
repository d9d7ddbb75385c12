//! Tells what a text is that is not what it should be, where a parser could only be puzzled.

use super::{Cause, Diagnostic, Location, Severity};
use crate::syntax::blanks::is_blank;
use crate::syntax::{Flaw, Format, Span, conflict};

/// What stands in the place of a file's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    MergeConflict,
    LfsPointer,
    WebPage,
    /// Such as `404: Not Found`.
    ServerError,
    /// The line that opens a block of code in Markdown.
    CodeFence,
    /// A CSV or TSV file, given as an ontology.
    Table,
}

impl Damage {
    pub(super) fn at(self, file: &str, text: &str, span: Span) -> Diagnostic {
        let location = Location::in_text(file, text, Some(span));
        Diagnostic::new(Severity::Error, Cause::Damaged(self), location)
    }
}

/// Refuses what no reader should see, since some would take it for content.
pub fn check(file: &str, text: &str) -> Result<(), Diagnostic> {
    let start = text.len() - text.trim_start().len();
    if let Some(damage) = stand_in(&text[start..]) {
        return Err(damage.at(file, text, line_around(text, start)));
    }
    match conflict::find(text) {
        Some(marker) => Err(Damage::MergeConflict.at(file, text, marker)),
        None => Ok(()),
    }
}

/// What a failed checkout, download or paste leaves in the place of a file.
fn stand_in(text: &str) -> Option<Damage> {
    let opens = |start: &str| {
        text.get(..start.len())
            .is_some_and(|own| own.eq_ignore_ascii_case(start))
    };
    let is_status = matches!(
        text.as_bytes(),
        [b'4' | b'5', b'0'..=b'9', b'0'..=b'9', b':', b' ', ..]
    );

    if opens("version https://git-lfs.") {
        Some(Damage::LfsPointer)
    } else if ["<!doctype html", "<html>", "<html "]
        .into_iter()
        .any(opens)
    {
        Some(Damage::WebPage)
    } else if opens("```") {
        Some(Damage::CodeFence)
    } else if is_status && text.trim_end().lines().nth(1).is_none() {
        Some(Damage::ServerError)
    } else {
        None
    }
}

/// The format of `text`. A table with three columns could pass for statements of the `.kb` language.
pub fn detect_format(file: &str, text: &str) -> Result<Format, Diagnostic> {
    let format = Format::detect(text);
    let name = file.trim_end_matches(".gz").to_ascii_lowercase();
    let is_named_a_table = name.ends_with(".csv") || name.ends_with(".tsv");
    if format == Format::Kb && is_named_a_table && column_titles(text).is_some() {
        return Err(Damage::Table.at(file, text, line_around(text, 0)));
    }
    Ok(format)
}

/// The error for `flaw`, or for the damage that is behind it.
pub fn explain(file: &str, text: &str, format: Format, mut flaw: Flaw) -> Diagnostic {
    let Some(span) = &flaw.span else {
        return Diagnostic::located(Severity::Error, file, text, flaw);
    };
    let place = line_around(text, span.start);
    let line = &text[place.clone()];

    if conflict::is_marker(line) {
        return Damage::MergeConflict.at(file, text, place);
    }
    // A statement has blanks between its commas, and a header seldom has.
    if format == Format::Kb
        && place.start == 0
        && column_titles(text).is_some_and(|titles| !titles[0].contains(' '))
    {
        return Damage::Table.at(file, text, place);
    }

    let at_fault = text.get(span.start..span.end.max(span.start + 1).min(place.end));
    let at_fault = at_fault.unwrap_or(line);
    if let Some(blank) = at_fault.chars().find(|&c| !c.is_ascii() && is_blank(c)) {
        let code = u32::from(blank);
        flaw = flaw.hint(format!(
            "U+{code:04X} stands here, which only looks like a space"
        ));
    }
    Diagnostic::located(Severity::Error, file, text, flaw)
}

/// The fields of the first line, if a separator splits it, and the next line into no fewer.
fn column_titles(text: &str) -> Option<Vec<&str>> {
    let mut lines = text.lines();
    let header = lines.next()?;
    let row = lines.next().unwrap_or(header);
    [',', ';', '\t'].into_iter().find_map(|separator| {
        let titles: Vec<&str> = header.split(separator).collect();
        (titles.len() > 1 && row.split(separator).count() >= titles.len()).then_some(titles)
    })
}

/// Without its line break.
fn line_around(text: &str, offset: usize) -> Span {
    let offset = text.floor_char_boundary(offset);
    let start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let length = text[start..].find('\n').unwrap_or(text.len() - start);
    start..start + length
}
