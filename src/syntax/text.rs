//! Rendered text that still knows what its pieces are, so that a screen can style and follow them.
//! Also the quoting and escaping that readers and writers share.

use std::borrow::Cow;
use std::fmt;

use crate::kb::Name;

/// What a piece of text is, which decides its colour and whether it can be followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Plain,
    Keyword,
    /// The `and` between conjuncts, where a long line breaks best.
    Conjunction,
    Name(Name),
    /// A literal, a time or a length.
    Value,
}

/// A run of text of one kind. The blanks around a keyword are part of its piece.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub text: String,
    pub kind: PieceKind,
    /// Plays no role in the justification being shown.
    pub idle: bool,
}

/// A line of pieces. It is free of control characters, whatever the files held.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Vec<Piece>);

impl Text {
    /// A text of one piece.
    pub fn piece(content: &str, kind: PieceKind) -> Text {
        let mut text = Text::default();
        text.push(content, kind, false);
        text
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }

    pub fn push(&mut self, text: &str, kind: PieceKind, idle: bool) {
        self.0.push(Piece {
            text: printable(text).into_owned(),
            kind,
            idle,
        });
    }

    /// This text followed by `more`.
    pub fn then(mut self, more: impl Into<Text>) -> Text {
        self.0.extend(more.into().0);
        self
    }

    pub fn join(parts: impl IntoIterator<Item = Text>, separator: &str) -> Text {
        parts
            .into_iter()
            .reduce(|all, part| all.then(separator).then(part))
            .unwrap_or_default()
    }

    /// The entities mentioned, in order and with repeats.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.0.iter().filter_map(|piece| match piece.kind {
            PieceKind::Name(name) => Some(name),
            _ => None,
        })
    }
}

impl From<&str> for Text {
    fn from(plain: &str) -> Text {
        Text::piece(plain, PieceKind::Plain)
    }
}

impl From<String> for Text {
    fn from(plain: String) -> Text {
        plain.as_str().into()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for piece in &self.0 {
            f.write_str(&piece.text)?;
        }
        Ok(())
    }
}

/// Characters that would drive a terminal or reorder what it shows.
pub fn is_unprintable(c: char) -> bool {
    let is_direction_mark = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}');
    c.is_control()
        || is_direction_mark
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with line breaks and tabs as spaces, and other control characters replaced.
pub fn printable(text: &str) -> Cow<'_, str> {
    if is_printable_ascii(text.as_bytes()) {
        return text.into();
    }
    text.chars().map(printable_char).collect()
}

/// Eight bytes at a time, since every name that is printed comes by here.
fn is_printable_ascii(bytes: &[u8]) -> bool {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // The high bit of a byte gets set if it is below a blank, and if it is above `~`.
    let is_printable = |word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        (word.wrapping_sub(0x20 * ONES) | word.wrapping_add(ONES) | word) & (ONES << 7) == 0
    };
    match bytes.last_chunk() {
        Some(last) => is_printable(last) && bytes.as_chunks().0.iter().all(is_printable),
        None => bytes.iter().all(|byte| matches!(byte, b' '..=b'~')),
    }
}

fn printable_char(c: char) -> char {
    if !is_unprintable(c) {
        c
    } else if c.is_whitespace() {
        ' '
    } else {
        char::REPLACEMENT_CHARACTER
    }
}

/// `text` between `quote`s, escaped the way the `.kb` language reads it.
pub(super) fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if is_unprintable(c) => out.extend(c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}

/// `iri` between angle brackets, escaped the way the `.kb` language reads it.
pub(super) fn bracketed(iri: &str) -> String {
    let mut out = String::from('<');
    for c in iri.chars() {
        if c == '>' || c == '\\' || c.is_whitespace() || is_unprintable(c) {
            out.extend(c.escape_unicode());
        } else {
            out.push(c);
        }
    }
    out.push('>');
    out
}

/// Where the quote that `bytes` start with is closed. A backslash escapes the byte after it.
pub(super) fn closing_quote(bytes: &[u8]) -> Option<usize> {
    let quote = *bytes.first()?;
    let mut at = 1;
    loop {
        at += memchr::memchr2(quote, b'\\', bytes.get(at..)?)?;
        if bytes[at] == quote {
            return Some(at);
        }
        at += 2;
    }
}

/// The content of a string in functional or Manchester syntax.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if memchr::memchr2(b'\\', b'\r', text.as_bytes()).is_none() {
        return text.into();
    }
    let mut out = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\\' => {
                let escaped = chars.next_if(|next| matches!(next, '"' | '\\'));
                out.push(escaped.unwrap_or(c));
            }
            '\r' if chars.peek() == Some(&'\n') => {}
            _ => out.push(c),
        }
    }
    out.into()
}

#[cfg(test)]
mod tests {
    use super::printable;

    #[test]
    fn a_control_character_is_replaced_wherever_it_stands() {
        for length in 1..20 {
            for position in 0..length {
                for control in ["\0", "\u{1f}", "\u{7f}", "\u{9b}"] {
                    let mut text = " ~".repeat(10)[..length].to_owned();
                    assert_eq!(printable(&text), text);
                    text.replace_range(position..=position, control);
                    assert!(!printable(&text).contains(control));
                }
            }
        }
    }
}
