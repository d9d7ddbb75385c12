//! CURIEs: from a prefix and a local part to an IRI, and back.

use super::language::is_heading;
use crate::kb::Kb;
use crate::kb::vocabulary::{OBO, STANDARD_PREFIXES};

fn declared(kb: &Kb) -> impl Iterator<Item = (&str, &str)> {
    kb.prefixes
        .iter()
        .map(|(prefix, iri)| (prefix.as_str(), iri.as_str()))
        .chain(STANDARD_PREFIXES)
}

/// The IRI of a declared or standard prefix.
pub fn namespace<'a>(kb: &'a Kb, prefix: &str) -> Option<&'a str> {
    declared(kb)
        .find(|(known, _)| *known == prefix)
        .map(|(_, iri)| iri)
}

/// The IRI that OBO gives `prefix:local`.
pub fn obo_iri(prefix: &str, local: &str) -> String {
    [OBO, prefix, "_", local].concat()
}

/// The IRI that an id in running text stands for: an IRI itself, or a CURIE with a declared or an
/// OBO prefix. None for any other text.
pub fn iri_of_id(kb: &Kb, id: &str) -> Option<String> {
    let (prefix, local) = id.split_once(':')?;
    if !is_word(prefix) || local.is_empty() || local.contains(char::is_whitespace) {
        return None;
    }
    if prefix == "urn" || local.starts_with("//") {
        return Some(id.into());
    }
    Some(match namespace(kb, prefix) {
        Some(namespace) => [namespace, local].concat(),
        None => obo_iri(prefix, local),
    })
}

/// Whether `c` may stand in a bare name, a prefix or the local part of a CURIE.
#[inline]
pub fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '\u{300}'..='\u{36f}')
}

/// The name characters that `text` starts with.
#[inline]
pub fn leading_word(text: &str) -> &str {
    /// Whether a byte is a name character of ASCII. Comparing would take branches that are hard to foresee.
    const IS_PLAIN: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0u8;
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
            byte += 1;
        }
        table
    };

    let plain = text
        .bytes()
        .take_while(|&byte| IS_PLAIN[usize::from(byte)])
        .count();
    if text.as_bytes().get(plain).is_none_or(u8::is_ascii) {
        return &text[..plain];
    }
    &text[..text.find(|c| !is_name_char(c)).unwrap_or(text.len())]
}

pub fn is_word(text: &str) -> bool {
    text.starts_with(|c| c != '-') && text.chars().all(is_name_char)
}

/// The prefix and the local part of an OBO id, unless that prefix is declared as something else.
pub fn obo_id<'i>(kb: &Kb, iri: &'i str) -> Option<(&'i str, &'i str)> {
    let (prefix, local) = iri.strip_prefix(OBO)?.rsplit_once('_')?;
    let is_same = |namespace: &str| iri.strip_prefix(namespace) == Some(local);
    let expands_again = is_writable_prefix(prefix) && namespace(kb, prefix).is_none_or(is_same);
    (is_word(prefix) && is_word(local) && expands_again).then_some((prefix, local))
}

/// `_:a` is anonymous, and a line that starts with `Class:1` is a declaration.
fn is_writable_prefix(prefix: &str) -> bool {
    prefix.chars().all(is_name_char) && prefix != "_" && !is_heading(prefix)
}

/// A CURIE that expands to `iri` again.
pub fn abbreviate(kb: &Kb, iri: &str) -> Option<String> {
    let longest_declared = || {
        declared(kb)
            .filter_map(|(prefix, namespace)| {
                Some((prefix, namespace, iri.strip_prefix(namespace)?))
            })
            .filter(|&(prefix, own, local)| {
                is_word(local) && is_writable_prefix(prefix) && namespace(kb, prefix) == Some(own)
            })
            .min_by_key(|(_, _, local)| local.len())
            .map(|(prefix, _, local)| (prefix, local))
    };
    obo_id(kb, iri)
        .or_else(longest_declared)
        .map(|(prefix, local)| format!("{prefix}:{local}"))
}
