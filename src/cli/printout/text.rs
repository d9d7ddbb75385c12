//! Lines as plain or coloured text.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::{DEEPEST, Printout, note};
use crate::debugger::Debugger;
use crate::present::{Line, Tone};
use crate::syntax::{Piece, PieceKind, Renderer};

const PLAIN: Style = Style::new();
const FAINT: Style = Style::new().dimmed();

/// The leads of a paragraph stand in one column.
pub fn write(out: &mut Printout, debugger: &Debugger, renderer: &Renderer<'_>, paragraph: &[Line]) {
    let lead_width = paragraph
        .iter()
        .map(|line| line.lead.width())
        .max()
        .unwrap_or(0);
    for line in paragraph {
        let mut text = String::new();
        if lead_width > 0 && line.tone != Tone::Heading {
            let lead = format!("{:>lead_width$}", line.lead);
            text = format!("  {} ", paint(out, &lead, lead_style(line.tone)));
        }
        if line.connectors.is_empty() {
            text += &"  ".repeat(line.depth.min(DEEPEST));
        } else {
            text += &paint(out, &line.connectors, FAINT);
        }
        for piece in line.text(renderer).pieces() {
            text += &paint(out, &piece.text, piece_style(piece, line.tone));
        }

        let note = note(debugger, renderer.kb, line);
        if !note.is_empty() {
            // As a comment, so that the line still reads back as an axiom.
            text += &paint(out, &format!("  # {note}"), FAINT);
        }
        out.line(text);
    }
}

fn paint(out: &Printout, text: &str, style: Style) -> String {
    if out.coloured && !text.is_empty() {
        format!("{style}{text}{style:#}")
    } else {
        text.into()
    }
}

fn lead_style(tone: Tone) -> Style {
    match tone {
        Tone::Plain | Tone::Faint => FAINT,
        Tone::Heading => PLAIN,
        Tone::Good => AnsiColor::Green.on_default(),
        Tone::Bad => AnsiColor::Red.on_default(),
    }
}

fn piece_style(piece: &Piece, tone: Tone) -> Style {
    let base = match tone {
        Tone::Heading => PLAIN.bold(),
        Tone::Faint => FAINT,
        Tone::Plain | Tone::Good | Tone::Bad => PLAIN,
    };
    if piece.idle {
        base.dimmed()
    } else if matches!(piece.kind, PieceKind::Keyword | PieceKind::Conjunction) {
        base.fg_color(Some(AnsiColor::Cyan.into()))
    } else {
        base
    }
}
