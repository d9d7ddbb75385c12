//! The result of a command, gathered whole before any of it is written.
//!
//! Text from a user's file stays text in every form: it cannot drive the terminal, become
//! Markdown, or run as a formula in a spreadsheet.

mod chart;
mod escapes;
mod markdown;
mod table;
mod text;

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::mem;

use serde::Serialize;
use serde_json::Serializer;

use self::escapes::{PrintableJson, masked};

use super::args::GlobalArgs;
use super::values::ReportFormat;
use crate::debugger::Debugger;
use crate::edit::Destination;
use crate::kb::Kb;
use crate::present::picture::Glyphs;
use crate::present::{Line, Target, history, place};
use crate::syntax::{Style, printable};

/// Deeper lines are not indented further, or a long chain would print the square of its length.
pub const DEEPEST: usize = 40;
/// How many of the places that state an axiom are given.
const PLACES_SHOWN: usize = 3;

/// The bytes for standard output or `--output`, and the style in which lines are added to them.
pub struct Printout {
    /// What comes before `bytes`, as it was handed over.
    blocks: Vec<Vec<u8>>,
    bytes: Vec<u8>,
    sink: Sink,
    coloured: bool,
    pub glyphs: Glyphs,
    /// Some characters of a file were replaced, for want of an escape.
    pub is_masked: bool,
}

/// Where a printout goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sink {
    Terminal,
    /// A pipe or a redirection, which may well end in a terminal.
    Stream,
    /// One that `--output` names.
    File,
}

impl Sink {
    fn of(global: &GlobalArgs) -> Sink {
        let destination = global.output_file().map(Destination::of);
        match destination.unwrap_or(Destination::StandardOutput) {
            Destination::File(_) => Sink::File,
            Destination::StandardOutput if io::stdout().is_terminal() => Sink::Terminal,
            Destination::StandardError if io::stderr().is_terminal() => Sink::Terminal,
            _ => Sink::Stream,
        }
    }
}

impl Printout {
    pub fn new(global: &GlobalArgs) -> Printout {
        let is_terminal = global.output.is_none() && io::stdout().is_terminal();
        Printout {
            blocks: Vec::new(),
            bytes: Vec::new(),
            sink: Sink::of(global),
            coloured: global.wants_colour(is_terminal),
            glyphs: global.glyphs(),
            is_masked: false,
        }
    }

    /// An empty printout in the same style, for a part that is written on another thread.
    pub fn part(&self) -> Printout {
        Printout {
            blocks: Vec::new(),
            bytes: Vec::new(),
            ..*self
        }
    }

    /// All of it, in order.
    pub fn blocks(&self) -> impl Iterator<Item = &[u8]> {
        self.blocks.iter().chain([&self.bytes]).map(Vec::as_slice)
    }

    pub fn joined(&self) -> Cow<'_, [u8]> {
        if self.blocks.is_empty() {
            Cow::Borrowed(&self.bytes)
        } else {
            self.blocks().collect::<Vec<_>>().concat().into()
        }
    }

    pub fn bytes_mut(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    /// Adds `bytes` as they are. They may be a whole ontology, so they are moved if they can be.
    pub fn verbatim(&mut self, bytes: impl Into<Vec<u8>>) {
        let mut bytes = bytes.into();
        if self.bytes.is_empty() {
            self.bytes = bytes;
        } else {
            self.bytes.append(&mut bytes);
        }
    }

    /// The same, for a large result that several threads have written. It is not copied.
    pub fn add_blocks(&mut self, blocks: impl IntoIterator<Item: Into<Vec<u8>>>) {
        self.blocks.push(mem::take(&mut self.bytes));
        self.blocks.extend(blocks.into_iter().map(Into::into));
    }

    /// Adds an ontology. Functional syntax has no escapes, so only a file gets it unmasked.
    pub fn ontology(&mut self, text: String) {
        if self.sink != Sink::File
            && let Cow::Owned(masked) = masked(&text)
        {
            self.is_masked = true;
            return self.verbatim(masked);
        }
        self.verbatim(text);
    }

    /// Adds a diff or a patched file. A program needs every byte, so only a terminal has it masked.
    pub fn patched(&mut self, bytes: Vec<u8>) {
        if self.sink != Sink::Terminal {
            return self.verbatim(bytes);
        }
        let text = String::from_utf8_lossy(&bytes);
        let shown = masked(&text).into_owned();
        self.is_masked = shown.as_bytes() != bytes;
        self.verbatim(shown);
    }

    pub fn append(&mut self, part: Printout) {
        if !part.blocks.is_empty() {
            self.add_blocks(part.blocks);
        }
        self.verbatim(part.bytes);
    }

    /// Adds `text` without its trailing blanks, and ends the line.
    pub fn line(&mut self, text: impl AsRef<str>) {
        self.bytes
            .extend(text.as_ref().trim_end_matches(' ').as_bytes());
        self.end_line();
    }

    pub fn end_line(&mut self) {
        self.bytes.push(b'\n');
    }

    /// Adds `report` on one line.
    pub fn json(&mut self, report: &impl Serialize) {
        report
            .serialize(&mut Serializer::with_formatter(
                &mut self.bytes,
                PrintableJson,
            ))
            .expect("reports have string keys, and memory takes any write");
        self.end_line();
    }

    /// Adds `lines`, whose expressions are in `kb`, as text.
    pub fn lines(&mut self, debugger: &Debugger, kb: &Kb, lines: &[Line]) {
        self.lines_as(ReportFormat::Text, debugger, kb, lines);
    }

    /// Adds `lines` as Markdown if that is the format, and otherwise as text.
    pub fn lines_as(&mut self, format: ReportFormat, debugger: &Debugger, kb: &Kb, lines: &[Line]) {
        let renderer = debugger.renderer(kb, Style::default());
        for paragraph in lines.split_inclusive(Line::is_blank) {
            if format == ReportFormat::Markdown {
                markdown::write(self, debugger, &renderer, paragraph);
            } else {
                text::write(self, debugger, &renderer, paragraph);
            }
        }
    }
}

/// The note of `line`, and then where its axiom is stated and, if git was asked, since when.
fn note(debugger: &Debugger, kb: &Kb, line: &Line) -> String {
    let mut notes = vec![printable(&line.note).into_owned()];
    if let Target::Written(axiom) = line.target {
        let origins = kb.origins(axiom).take(PLACES_SHOWN);
        notes.extend(origins.map(|origin| place(kb, origin)));
        notes.extend(debugger.authorship(axiom).as_ref().map(history::authorship));
    }
    notes.retain(|note| !note.is_empty());
    notes.join(", ")
}
