//! Finds the labels and synonyms that a pattern would match but for a slip of the fingers.

use super::matcher::{Alias, Spelling};
use crate::kb::{Kb, Name};
use crate::present::raw_title;
use crate::progress::{Progress, Stopped};

/// A shorter word is a slip away from too many others.
const SHORTEST_WORD: usize = 4;
/// From this length on, a word may have two slips.
const LONG_WORD: usize = 9;

/// How far a text is from what was typed. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    /// The words of the text beyond those typed.
    other_words: usize,
    slips: usize,
}

/// The aliases that have every word of `pattern`, at least one of them only nearly. The best first.
pub fn near_misses(kb: &Kb, pattern: &str, progress: &Progress) -> Result<Vec<Alias>, Stopped> {
    let pattern = pattern.to_lowercase();
    let typed: Vec<&str> = words(&pattern).collect();
    if !typed.iter().any(|word| allowed_slips(word) > 0) {
        return Ok(Vec::new());
    }

    let names = &kb.names;
    let mut found = Vec::new();
    let is_entity = |&name: &Name| !name.is_built_in() && names.kind(name).is_some();
    for name in names.all().filter(is_entity) {
        progress.check()?;
        let mut consider = |text, spelling| {
            if let Some(distance) = distance(&typed, text) {
                found.push((distance, Alias { name, spelling }));
            }
        };
        consider(raw_title(kb, name), Spelling::Own);
        for (position, synonym) in names.synonyms(name).enumerate() {
            consider(synonym, Spelling::Synonym(position));
        }
    }

    found.sort_by_key(|&(distance, alias)| (distance, alias.spelling != Spelling::Own));
    Ok(found.into_iter().map(|(_, alias)| alias).collect())
}

fn distance(typed: &[&str], text: &str) -> Option<Distance> {
    let mut slips = 0;
    for word in typed {
        slips += words(text)
            .filter_map(|own| slips_between(word, own))
            .min()?;
    }
    let other_words = words(text).count().saturating_sub(typed.len());
    (slips > 0).then_some(Distance { other_words, slips })
}

/// None if `typed`, which is in lower case, has more than it may.
fn slips_between(typed: &str, word: &str) -> Option<usize> {
    let allowed = allowed_slips(typed);
    // Few slips touch both of the first two letters, and this spares most comparisons.
    let start = &typed.as_bytes()[..typed.len().min(2)];
    let starts_alike = word
        .bytes()
        .take(2)
        .any(|byte| start.contains(&byte.to_ascii_lowercase()));
    if !starts_alike || word.len().abs_diff(typed.len()) > allowed {
        return None;
    }
    let slips = strsim::osa_distance(typed, &word.to_lowercase());
    (slips <= allowed).then_some(slips)
}

/// An id with a slip in it is another id, so a word with digits may have none.
fn allowed_slips(word: &str) -> usize {
    match word.chars().count() {
        _ if word.contains(|c: char| c.is_ascii_digit()) => 0,
        ..SHORTEST_WORD => 0,
        SHORTEST_WORD..LONG_WORD => 1,
        _ => 2,
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty())
}
