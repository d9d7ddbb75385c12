//! Splits an OBO file into its header and its frames.

use std::collections::hash_map::Entry;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::clause::{OboClause, clauses};
use super::tags;
use crate::kb::Omission;
use crate::syntax::{Flaw, Reading, Span, blanks};

/// In bytes.
const USUAL_STANZA: usize = 600;

/// What a heading says that its stanza describes: a class, a relation or an individual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StanzaKind {
    Term,
    Typedef,
    Instance,
}

/// All the stanzas of one kind that have the same id. They say as much as one stanza would.
pub struct OboFrame<'a> {
    pub kind: StanzaKind,
    pub id: &'a str,
    /// Each stanza below its heading. There is at least one.
    pub bodies: SmallVec<[Span; 1]>,
}

impl<'a> OboFrame<'a> {
    pub fn clauses(&self, text: &'a str) -> impl Iterator<Item = OboClause<'a>> {
        self.bodies
            .iter()
            .flat_map(move |body| clauses(text, body.clone()))
    }

    /// The first word of each clause that has `tag`.
    pub fn values(&self, text: &'a str, tag: &str) -> impl Iterator<Item = &'a str> {
        let tagged = self.clauses(text).filter(move |clause| clause.tag == tag);
        tagged.map(|clause| clause.first_word())
    }

    pub fn has_in_one_stanza(&self, span: &Span) -> bool {
        self.bodies
            .iter()
            .any(|body| body.start <= span.start && span.end <= body.end)
    }
}

/// All that comes before the first stanza.
pub fn header(text: &str) -> Span {
    0..stanza_starts(text).next().unwrap_or(text.len())
}

/// In the order of their first stanzas.
pub fn frames<'a>(reading: &mut Reading<'a>) -> Result<Vec<OboFrame<'a>>, Flaw> {
    let text = reading.text;
    let expected = text.len() / USUAL_STANZA;
    let mut frames: Vec<OboFrame<'a>> = Vec::with_capacity(expected);
    let mut positions = FxHashMap::with_capacity_and_hasher(expected, FxBuildHasher);

    let mut starts = stanza_starts(text).peekable();
    while let Some(start) = starts.next() {
        let end = starts.peek().copied().unwrap_or(text.len());
        let line_break = text[start..end].bytes().position(|byte| byte == b'\n');
        let heading = start..line_break.map_or(end, |length| start + length);
        let body = heading.end..end;
        let Some(kind) = stanza_kind(reading, heading.clone(), &body)? else {
            continue;
        };
        let Some(id) = stanza_id(text, body.clone())? else {
            let flaw = Flaw::new(heading, "this stanza has no `id`");
            return Err(flaw.hint("add one, or check whether the file is cut off"));
        };

        match positions.entry((kind, id)) {
            Entry::Vacant(position) => {
                position.insert(frames.len());
                let bodies = smallvec![body];
                frames.push(OboFrame { kind, id, bodies });
            }
            Entry::Occupied(position) => frames[*position.get()].bodies.push(body),
        }
    }
    Ok(frames)
}

/// Where a line starts with `[`.
fn stanza_starts(text: &str) -> impl Iterator<Item = usize> {
    let first = text.starts_with('[').then_some(0);
    let later = memchr::memmem::find_iter(text.as_bytes(), b"\n[").map(|newline| newline + 1);
    first
        .into_iter()
        .chain(later.filter(|&start| !continues_line(text, start)))
}

/// Whether the `[` at `start` opens the xrefs of the line above, which ends in a backslash.
fn continues_line(text: &str, start: usize) -> bool {
    let before = &text.as_bytes()[..start];
    matches!(before, [.., b'\\', b'\n'] | [.., b'\\', b'\r', b'\n'])
        && !["[Term]", "[Typedef]", "[Instance]"]
            .iter()
            .any(|heading| text[start..].starts_with(heading))
}

/// None, with a warning, for a kind that OBO does not define.
fn stanza_kind(
    reading: &mut Reading<'_>,
    heading: Span,
    body: &Span,
) -> Result<Option<StanzaKind>, Flaw> {
    let line = &reading.text[heading.clone()];
    let Some(close) = line.bytes().position(|byte| byte == b']') else {
        return Err(Flaw::new(heading, "this `[` is never closed").hint("the file may be cut off"));
    };
    match blanks::trim(&line[1..close]) {
        "Term" => Ok(Some(StanzaKind::Term)),
        "Typedef" => Ok(Some(StanzaKind::Typedef)),
        "Instance" => Ok(Some(StanzaKind::Instance)),
        other => {
            let message = format!("a `[{other}]` stanza has no meaning in OWL and is skipped");
            let hint = "the stanzas are [Term], [Typedef] and [Instance]";
            let flaw = Flaw::new(heading, message).hint(hint);
            if clauses(reading.text, body.clone()).any(|clause| tags::is_logical(clause.tag)) {
                reading.omit(Omission::Stanza, flaw);
            } else {
                reading.warnings.push(flaw);
            }
            Ok(None)
        }
    }
}

fn stanza_id(text: &str, body: Span) -> Result<Option<&str>, Flaw> {
    let Some(clause) = clauses(text, body).find(|clause| clause.tag == "id") else {
        return Ok(None);
    };
    match *clause.qualified_ids()?.ids {
        [] => Ok(None),
        [id] => Ok(Some(id)),
        _ => Err(clause.flaw("an id has no spaces in it")),
    }
}
