//! Lines as Markdown: headings, and nested lists with the axioms as code.

use super::{DEEPEST, Printout, note};
use crate::debugger::Debugger;
use crate::present::{Line, Part, Tone};
use crate::syntax::Renderer;

/// What has a meaning in Markdown, or in the comments of a forge.
const SPECIAL: &str = "\\`*_[]<>|#~&!@$";

pub fn write(out: &mut Printout, debugger: &Debugger, renderer: &Renderer<'_>, paragraph: &[Line]) {
    let items = paragraph
        .iter()
        .filter(|line| line.tone != Tone::Heading && !line.is_blank());
    let top = items.map(|line| line.depth).min().unwrap_or(0);
    let mut nesting = 0;
    for line in paragraph {
        // An item that skipped a level would be read as a block of code.
        nesting = line.depth.saturating_sub(top).min(nesting + 1).min(DEEPEST);
        write_line(out, debugger, renderer, line, nesting);
    }
}

fn write_line(
    out: &mut Printout,
    debugger: &Debugger,
    renderer: &Renderer<'_>,
    line: &Line,
    nesting: usize,
) {
    let mut text: String = line
        .parts
        .iter()
        .map(|part| inline(renderer, part))
        .collect();
    if text.is_empty() {
        return end_paragraph(out);
    }
    let note = note(debugger, renderer.kb, line);
    if !note.is_empty() {
        text += &format!(" ({})", escape(&note));
    }

    let indent = "  ".repeat(nesting);
    if line.tone == Tone::Heading {
        end_paragraph(out);
        out.line(format!("### {text}\n"));
    } else if line.lead.is_empty() {
        out.line(format!("{indent}- {text}"));
    } else {
        out.line(format!("{indent}- **{}** {text}", escape(line.lead.trim())));
    }
}

fn end_paragraph(out: &mut Printout) {
    if !out.bytes.is_empty() && !out.bytes.ends_with(b"\n\n") {
        out.end_line();
    }
}

fn inline(renderer: &Renderer<'_>, part: &Part) -> String {
    let text = part.text(renderer).to_string();
    match part {
        Part::Words(_) | Part::Title(_) => escape(&text),
        _ => code_span(&text),
    }
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if SPECIAL.contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// The fence is longer than any run of backticks inside.
fn code_span(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    let padding = if longest > 0 { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}
