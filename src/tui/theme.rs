//! Styles. Only the terminal's own colours are used, so they suit dark and light backgrounds.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::present::Tone;
use crate::present::picture::Mark;

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().add_modifier(Modifier::BOLD);
pub const FAINT: Style = Style::new().add_modifier(Modifier::DIM);
pub const ACCENT: Style = Style::new().fg(Color::Cyan);
pub const KEY: Style = ACCENT.add_modifier(Modifier::BOLD);
pub const VALUE: Style = Style::new().fg(Color::Magenta);
pub const GOOD: Style = Style::new().fg(Color::Green);
pub const BAD: Style = Style::new().fg(Color::Red);
pub const ERROR: Style = BAD.add_modifier(Modifier::BOLD);
pub const SELECTED: Style = Style::new()
    .fg(Color::Reset)
    .add_modifier(Modifier::REVERSED);
pub const OFF: Style = FAINT.add_modifier(Modifier::CROSSED_OUT);
pub const OBSOLETE: Style = Style::new().add_modifier(Modifier::CROSSED_OUT);

pub fn tone(tone: Tone) -> Style {
    match tone {
        Tone::Plain => PLAIN,
        Tone::Heading => STRONG,
        Tone::Faint => FAINT,
        Tone::Good => GOOD,
        Tone::Bad => BAD,
    }
}

pub fn mark(mark: Mark) -> Style {
    match mark {
        Mark::Absent => FAINT,
        Mark::Inferred => ACCENT,
        Mark::Stated => STRONG,
        Mark::Fresh => VALUE.add_modifier(Modifier::BOLD),
        Mark::Premise | Mark::Match => GOOD,
    }
}

/// Takes colour out of a finished frame, so that no view has to think of it.
pub fn remove_colour(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        cell.set_fg(Color::Reset).set_bg(Color::Reset);
    }
}

/// Replaces the lines and arrows of a finished frame with ASCII.
pub fn remove_line_drawing(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        let plain = match cell.symbol() {
            "─" | "▾" | "−" | "·" => "-",
            "│" | "┃" => "|",
            "┌" | "┐" | "└" | "┘" | "├" | "▸" => "+",
            "▶" | "→" | "›" => ">",
            "←" => "<",
            "↑" => "^",
            "↓" => "v",
            "…" => "~",
            "≡" => "=",
            "•" => "*",
            _ => continue,
        };
        cell.set_symbol(plain);
    }
}
