//! Measures one [`Line`] for a pane of some width, and paints it.
//!
//! ```text
//! ▶ 2/3   Pericarditis SubClassOf Inflammation     heart.kb:4
//!             and hasLocation some Pericardium
//! ^ ^     ^ text, indented by its depth            ^ note
//! | lead
//! gutter
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::abridge::{abridge, shorten_file_name, without_tag};
use super::wrap::{Margins, RowBreak, width_of, wrap};
use super::{FilterPort, groups, part, put, put_right};
use crate::debugger::Debugger;
use crate::kb::{AxiomId, Name};
use crate::present::{Line, Target, Tone, place, tree};
use crate::syntax::{Piece, PieceKind, Renderer, Text};
use crate::tui::theme;

/// For the cursor's mark.
const GUTTER: usize = 2;
/// How far the later rows of an axiom are indented.
const HANG: usize = 4;
/// A width at which nothing wraps.
const UNBOUNDED: usize = u16::MAX as usize;
/// From this width on, there is room to name the file of an axiom even if it is the only one.
const ROOMY: usize = 100;
/// The name of a file gets a quarter of the width, but at least this.
const SHORTEST_FILE_NAME: usize = 18;
const MOST_FILES_COMPARED: usize = 50;

/// What it takes to turn the ids in a line into text. They must be valid in the renderer's `kb`.
#[derive(Clone, Copy)]
pub struct Ink<'a> {
    pub renderer: Renderer<'a>,
    /// Knows which axioms are switched off, and which have changed.
    pub debugger: Option<&'a Debugger>,
    /// For the list that has the focus.
    pub filter: Option<&'a FilterPort>,
}

impl<'a> Ink<'a> {
    /// The port for a list that is drawn with or without the focus.
    pub(super) fn port(&self, focused: bool) -> Option<&'a FilterPort> {
        if focused { self.filter } else { None }
    }

    fn is_off(&self, axiom: AxiomId) -> bool {
        self.debugger.is_some_and(|debugger| debugger.is_off(axiom))
    }
}

/// What becomes of a line that is wider than its pane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Overflow {
    #[default]
    Wrap,
    /// It is abridged to one row, beside its note.
    Clip,
    /// The same, but it loses its note before any of its name.
    KeepName,
}

/// What all the lines of one pane are set with, so that they line up.
pub struct Typesetter<'a> {
    pub ink: Ink<'a>,
    pub width: usize,
    /// That of the widest lead.
    pub lead_width: usize,
    pub overflow: Overflow,
}

/// A line as text, with its measures. They hold for the width that it was set to.
pub struct TypesetLine {
    line: Line,
    text: Text,
    note: String,
    breaks: Vec<RowBreak>,
    is_off: bool,
    /// The names in it that are obsolete.
    obsolete: Vec<Name>,
    overflow: Overflow,
    /// The column at which the text starts.
    indent: usize,
    /// The inset is the room for the note, and 0 if that is on the last row.
    margins: Margins,
    pub height: usize,
}

/// Where a name was painted, or a part of one that is wrapped.
pub struct PaintedName {
    pub area: Rect,
    pub name: Name,
}

impl<'a> Typesetter<'a> {
    /// For lines that wrap and have no leads.
    pub fn plain(ink: Ink<'a>, width: usize) -> Typesetter<'a> {
        Typesetter {
            ink,
            width,
            lead_width: 0,
            overflow: Overflow::Wrap,
        }
    }

    /// If the line must be abridged, it is kept apart from the labels of its `siblings`.
    pub fn set(&self, line: Line, siblings: &[&str]) -> TypesetLine {
        let kb = self.ink.renderer.kb;
        let indent = self.indent(&line);
        let mut note = self.note(&line);
        let mut margins = Margins {
            width: self.width.saturating_sub(indent + 1),
            inset: if note.is_empty() { 0 } else { note.width() + 2 },
            hang: hang(&line),
        };

        let mut text = line.text(&self.ink.renderer);
        let mut breaks = Vec::new();
        let mut height = 1;
        if self.overflow == Overflow::Wrap {
            breaks = groups::breaks(&text, kb);
            let mut note_after = None;
            if is_squeezed(&text, margins) {
                note_after = Some(std::mem::take(&mut margins.inset));
            }
            height = rows_needed(&text, margins, &breaks, note_after);
        } else {
            if !fits(&text, margins) {
                text = without_tag(text, kb, siblings);
            }
            let note_yields =
                self.overflow == Overflow::KeepName || margins.inset > margins.width * 2 / 3;
            if note_yields && !fits(&text, margins) {
                note.clear();
                margins.inset = 0;
            }
            text = abridge(text, margins.width.saturating_sub(margins.inset), siblings);
        }

        let obsolete = text
            .names()
            .filter(|&name| kb.obsolescence.is_obsolete(name));
        TypesetLine {
            is_off: matches!(line.target, Target::Written(axiom) if self.ink.is_off(axiom)),
            obsolete: obsolete.collect(),
            line,
            text,
            breaks,
            note,
            overflow: self.overflow,
            indent,
            margins,
            height,
        }
    }

    fn indent(&self, line: &Line) -> usize {
        let has_lead = line.tone != Tone::Heading && self.lead_width > 0 && !line.lead.is_empty();
        let lead = if has_lead { self.lead_width + 1 } else { 0 };
        if !line.connectors.is_empty() {
            return GUTTER + lead + line.connectors.width();
        }
        let deepest = match self.overflow {
            Overflow::Wrap => self.width / 3,
            Overflow::Clip | Overflow::KeepName => self.width,
        };
        GUTTER + lead + (2 * line.depth).min(deepest)
    }

    /// The line's own note, and for a written axiom whether it is off or changed, and where it stands.
    fn note(&self, line: &Line) -> String {
        let Target::Written(axiom) = line.target else {
            return line.note.to_string();
        };
        let state = match self.ink.debugger {
            Some(debugger) if debugger.is_off(axiom) => "off",
            Some(debugger) if debugger.has_changed(axiom) => "changed",
            _ => "",
        };
        let place = self.short_place(axiom);

        let mut parts = vec![&*line.note, state, &place];
        parts.retain(|part| !part.is_empty());
        parts.join("  ")
    }

    /// Without folders, and without the file's name where there is only one and room is short.
    fn short_place(&self, axiom: AxiomId) -> String {
        let kb = self.ink.renderer.kb;
        let origin = kb.origin(axiom);
        if kb.files.len() == 1 && self.width < ROOMY && origin.line > 0 {
            return format!(":{}", origin.line);
        }
        let place = place(kb, origin);
        let place = place.rsplit(['/', '\\']).next().unwrap_or_default();
        let (file, line) = place.split_at(place.rfind(':').unwrap_or(place.len()));

        let files = kb.files.iter().take(MOST_FILES_COMPARED);
        let others: Vec<&str> = files
            .filter_map(|file| file.name.rsplit(['/', '\\']).next())
            .collect();
        let room = (self.width / 4).max(SHORTEST_FILE_NAME);
        shorten_file_name(file, room, &others) + line
    }
}

/// Prose wraps flush; an axiom hangs.
fn hang(line: &Line) -> usize {
    let is_prose = line.target == Target::None && line.lead.is_empty();
    if is_prose { 0 } else { HANG }
}

fn fits(text: &Text, margins: Margins) -> bool {
    width_of(text.pieces()) + margins.inset <= margins.width
}

/// Whether the note is so long that it had better go after the last row than beside the first.
fn is_squeezed(text: &Text, margins: Margins) -> bool {
    !fits(text, margins) && margins.inset > margins.width / 3
}

/// The rows of `text`, and of a note of width `note_after` that follows it.
fn rows_needed(
    text: &Text,
    margins: Margins,
    breaks: &[RowBreak],
    note_after: Option<usize>,
) -> usize {
    let Some(last) = wrap(text, margins, breaks).pop() else {
        return 1;
    };
    let end = last.x + last.text.width();
    if note_after.is_some_and(|note_width| end + note_width > margins.width) {
        last.row + 2
    } else {
        last.row + 1
    }
}

impl TypesetLine {
    /// `area` may have fewer rows than the line. Returns where its names went.
    pub fn paint(&self, buffer: &mut Buffer, area: Rect) -> Vec<PaintedName> {
        let lead_style = match self.line.tone {
            Tone::Plain => theme::FAINT,
            tone => theme::tone(tone),
        };
        put(buffer, area, GUTTER, 0, &self.line.lead, lead_style);

        self.paint_connectors(buffer, area);
        let names = self.paint_text(buffer, area);
        self.paint_note(buffer, area);
        names
    }

    fn paint_connectors(&self, buffer: &mut Buffer, area: Rect) {
        let connectors = &self.line.connectors;
        let x = self.indent - connectors.width();
        put(buffer, area, x, 0, connectors, theme::FAINT);

        let continued = tree::continued(connectors);
        for row in 1..self.height {
            put(buffer, area, x, row, &continued, theme::FAINT);
        }
    }

    fn paint_text(&self, buffer: &mut Buffer, area: Rect) -> Vec<PaintedName> {
        let mut margins = self.margins;
        let mut width = margins.width;
        if self.overflow != Overflow::Wrap {
            // What is still too long after abridging is cut where the note begins.
            width = width.saturating_sub(margins.inset);
            margins.width = UNBOUNDED;
        }
        let body = part(area, self.indent, 0, width, self.height);

        let mut names = Vec::new();
        for fragment in wrap(&self.text, margins, &self.breaks) {
            let style = self.style(fragment.piece);
            let text = fragment.text.trim_end();
            put(buffer, body, fragment.x, fragment.row, text, style);
            if let PieceKind::Name(name) = fragment.piece.kind {
                let area = part(body, fragment.x, fragment.row, fragment.text.width(), 1);
                names.push(PaintedName { area, name });
            }
        }
        names
    }

    fn paint_note(&self, buffer: &mut Buffer, area: Rect) {
        // That row may be cut off, and the note with it.
        let last_row = self.height - 1;
        let row = if self.margins.inset == 0 { last_row } else { 0 };
        let width = usize::from(area.width).saturating_sub(1);
        let notes = part(area, 0, 0, width, self.height);
        put_right(buffer, notes, GUTTER, row, &self.note, theme::FAINT);
    }

    fn style(&self, piece: &Piece) -> Style {
        if self.is_off {
            return theme::OFF;
        }
        if piece.idle {
            return theme::FAINT;
        }
        // Where there is a lead, it carries the colour alone.
        let base = if self.line.lead.width() > 0 && self.line.tone != Tone::Faint {
            theme::PLAIN
        } else {
            theme::tone(self.line.tone)
        };
        match piece.kind {
            PieceKind::Keyword | PieceKind::Conjunction => base.patch(theme::ACCENT),
            PieceKind::Value => base.patch(theme::VALUE),
            PieceKind::Name(name) if self.obsolete.contains(&name) => base.patch(theme::OBSOLETE),
            PieceKind::Plain | PieceKind::Name(_) => base,
        }
    }
}
