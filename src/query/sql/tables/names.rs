//! From the names that the files know back to the cells that would give them.

use crate::kb::mapping::{NamePattern, Piece};
use crate::kb::{Kb, Kind, Name};
use crate::syntax::Lookup;

/// A way for a row to name something that is known.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Spelling {
    /// What the [`Frame::code`] must come to.
    pub code: String,
    /// None if the name is ambiguous, so that the row is skipped.
    pub entity: Option<Name>,
}

/// A name with columns in it, as its fixed ends and what lies between them.
pub struct Frame<'a> {
    pub prefix: &'a str,
    /// Mostly a single cell.
    pub code: &'a [Piece],
    pub suffix: &'a str,
}

impl<'a> Frame<'a> {
    /// A fixed name has no code.
    pub fn of(pattern: &'a NamePattern) -> Frame<'a> {
        let mut frame = Frame {
            prefix: "",
            code: match pattern {
                NamePattern::Iri(pieces) | NamePattern::Word(pieces) => pieces,
                NamePattern::Fixed(_) => &[],
            },
            suffix: "",
        };
        if let [Piece::Fixed(prefix), rest @ ..] = frame.code {
            frame.prefix = prefix;
            frame.code = rest;
        }
        if let [rest @ .., Piece::Fixed(suffix)] = frame.code {
            frame.suffix = suffix;
            frame.code = rest;
        }
        frame
    }

    pub fn code_in<'t>(&self, text: &'t str) -> Option<&'t str> {
        let code = text.strip_prefix(self.prefix)?.strip_suffix(self.suffix)?;
        (!code.is_empty()).then_some(code)
    }
}

/// All ways for `pattern` to name one of `entities` where `kind` is expected, sorted by code.
pub fn spellings(
    kb: &Kb,
    lookup: &Lookup,
    pattern: &NamePattern,
    kind: Kind,
    entities: impl Iterator<Item = Name>,
) -> Vec<Spelling> {
    let names = &kb.names;
    let frame = Frame::of(pattern);
    let mut found = Vec::new();
    let mut add = |code: &str, entity| {
        let code = code.into();
        found.push(Spelling { code, entity });
    };

    for name in entities {
        match pattern {
            NamePattern::Iri(_) if let Some(code) = frame.code_in(names.iri(name)) => {
                add(code, Some(name));
            }
            NamePattern::Word(_) if !name.is_built_in() => {
                let own = [names.iri(name), names.local_name(name)].into_iter();
                for word in own.chain(names.label(name)).chain(names.shorthand(name)) {
                    let Some(code) = frame.code_in(word) else {
                        continue;
                    };
                    match lookup.candidates(kb, word, Some(kind))[..] {
                        [only] if only == name => add(code, Some(name)),
                        [_, _, ..] => add(code, None),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
