//! The names of keys, as the table of actions and the manual write them: `x`, `PgUp`, `Ctrl-r`.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

const CONTROL: &str = "Ctrl-";

/// The keys that are written as words or arrows.
const NAMED: [(&str, KeyCode); 16] = [
    ("Space", KeyCode::Char(' ')),
    ("↑", KeyCode::Up),
    ("↓", KeyCode::Down),
    ("←", KeyCode::Left),
    ("→", KeyCode::Right),
    ("PgUp", KeyCode::PageUp),
    ("PgDn", KeyCode::PageDown),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("Tab", KeyCode::Tab),
    ("BackTab", KeyCode::BackTab),
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("F1", KeyCode::F(1)),
];

/// None for a key that nothing can be bound to.
pub fn name(key: KeyEvent) -> Option<String> {
    let name = match NAMED.iter().find(|(_, code)| *code == key.code) {
        Some((name, _)) => name.to_string(),
        None => key.code.as_char()?.to_string(),
    };
    // Windows reports AltGr, which many keyboards need for `[` or `@`, as Ctrl and Alt together.
    let is_alt_gr = key.modifiers.contains(KeyModifiers::ALT)
        && key.code.as_char().is_some_and(|c| !c.is_ascii_alphabetic());
    if key.modifiers.contains(KeyModifiers::CONTROL) && !is_alt_gr {
        Some(format!("{CONTROL}{name}"))
    } else {
        Some(name)
    }
}

/// The inverse of [`name`].
#[cfg(any(test, feature = "bench"))]
pub fn parse(name: &str) -> Option<KeyEvent> {
    if let Some(plain) = name.strip_prefix(CONTROL) {
        return Some(KeyEvent::new(parse(plain)?.code, KeyModifiers::CONTROL));
    }
    let code = match NAMED.iter().find(|(known, _)| *known == name) {
        Some(&(_, code)) => code,
        None => KeyCode::Char(name.parse().ok()?),
    };
    Some(code.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_typed_with_alt_gr_is_that_character() {
        let both = KeyModifiers::CONTROL | KeyModifiers::ALT;
        let typed = |c| name(KeyEvent::new(KeyCode::Char(c), both)).unwrap();
        assert_eq!([typed('['), typed('r')], ["[", "Ctrl-r"]);
    }
}
