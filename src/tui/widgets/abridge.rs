//! Shortens text that must stay on one row.
//!
//! Siblings in an ontology are named alike, so a label is cut where it is like those around it:
//!
//! ```text
//! negative regulation of cell growth      negative reg… growth
//! negative regulation of cell migration   negative … migration
//! positive regulation of cell growth      positive reg… growth
//! ```

use std::cmp::Reverse;
use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::wrap::width_of;
use crate::kb::{Kb, vocabulary};
use crate::present::picture::{Glyphs, fit};
use crate::syntax::{Piece, PieceKind, Text};

/// A label keeps this many cells even if the text then stays too wide.
const MINIMUM_KEPT: usize = 6;
/// How many characters of a word are kept before the one that tells it from another, and how many
/// from that one on.
const BEFORE_DIFFERENCE: usize = 8;
const FROM_DIFFERENCE: usize = 14;

/// The piece that gives way: the first name, or without one the longest piece.
fn main_piece(pieces: &[Piece]) -> Option<usize> {
    let is_name = |piece: &Piece| matches!(piece.kind, PieceKind::Name(_));
    let longest = || (0..pieces.len()).max_by_key(|&position| pieces[position].text.width());
    pieces.iter().position(is_name).or_else(longest)
}

/// What the siblings of `text` are to be told from.
pub fn label_of(text: &Text) -> String {
    let pieces = text.pieces();
    main_piece(pieces).map_or_else(String::new, |main| pieces[main].text.clone())
}

/// `text` in at most `width` cells. What follows its label is cut before the label is.
pub fn abridge(text: Text, width: usize, siblings: &[&str]) -> Text {
    let pieces = text.pieces();
    let Some(main) = main_piece(pieces) else {
        return text;
    };
    if width_of(pieces) <= width {
        return text;
    }

    let mut abridged = Text::default();
    let mut room = width;
    for (position, piece) in pieces.iter().enumerate() {
        let is_last = position + 1 == pieces.len();
        let is_cut = piece.text.width() + usize::from(!is_last) > room;
        let kept = if position == main {
            shorten(&piece.text, room.max(MINIMUM_KEPT), siblings)
        } else if is_cut {
            fit(&format!("{} ", piece.text), room, Glyphs::Unicode)
        } else {
            piece.text.clone()
        };
        room = room.saturating_sub(kept.width());
        abridged.push(&kept, piece.kind, piece.idle);
        if is_cut {
            break;
        }
    }
    abridged
}

/// `text` without the semantic tag of its label, such as ` (disorder)`, if that is of SNOMED CT and
/// no sibling differs by the tag alone.
pub fn without_tag(text: Text, kb: &Kb, siblings: &[&str]) -> Text {
    let pieces = text.pieces();
    let Some(main) = main_piece(pieces) else {
        return text;
    };
    let Piece {
        text: label, kind, ..
    } = &pieces[main];
    let is_tagged = matches!(*kind, PieceKind::Name(name) if kb.names.iri(name).starts_with(vocabulary::SNOMED));
    let is_needed = |other: &&str| other != label && untagged(other) == untagged(label);
    if !is_tagged || siblings.iter().any(is_needed) {
        return text;
    }

    let mut shorter = Text::default();
    for (position, piece) in pieces.iter().enumerate() {
        let kept = if position == main {
            untagged(label)
        } else {
            &piece.text
        };
        shorter.push(kept, piece.kind, piece.idle);
    }
    shorter
}

fn untagged(label: &str) -> &str {
    let split = label
        .strip_suffix(')')
        .and_then(|open| open.rsplit_once(" ("));
    match split {
        Some((term, tag)) if tag.starts_with(char::is_lowercase) && !tag.contains(')') => term,
        _ => label,
    }
}

/// `label` in at most `width` cells, with what tells it from its `siblings` kept if that fits.
pub fn shorten(label: &str, width: usize, siblings: &[&str]) -> String {
    if label.width() <= width {
        return label.into();
    }
    let letters: Vec<char> = label.chars().collect();
    let is_telling = telling(&letters, siblings);
    let ending = fit(label, width, Glyphs::Unicode);
    let mut lost = is_telling
        .iter()
        .skip(ending.chars().count().saturating_sub(1));
    if !lost.any(|&is_telling| is_telling) {
        return ending.trim_end().into();
    }

    let mut excess = label.width() - width;
    let mut is_cut = vec![false; letters.len()];
    for stretch in expendable(&letters, &is_telling) {
        // The ellipsis takes one of the cells that are won.
        let mut won = 0;
        for position in stretch.rev() {
            if excess == 0 || won > excess {
                break;
            }
            is_cut[position] = true;
            won += letters[position].width().unwrap_or(0);
        }
        excess = excess.saturating_sub(won.saturating_sub(1));
    }

    let mut short = String::new();
    for (position, &letter) in letters.iter().enumerate() {
        if !is_cut[position] {
            short.push(letter);
        } else if position == 0 || !is_cut[position - 1] {
            short.push('…');
        }
    }
    if short.width() > width {
        return without_middle(&short, width);
    }
    short
}

/// The name of a file in at most `width` cells. If it is too long, it starts at the part that sets
/// it apart from the most alike of the `others`, since the files of a project tend to begin alike.
pub fn shorten_file_name(name: &str, width: usize, others: &[&str]) -> String {
    if name.width() <= width {
        return name.into();
    }
    let shared_with = |other: &&str| {
        let mut pairs = name.char_indices().zip(other.chars());
        let ((offset, _), _) = pairs.find(|&((_, own), other)| own != other)?;
        Some(offset)
    };
    let shared = others.iter().filter_map(shared_with).max().unwrap_or(0);
    let rest = match name[..shared].rfind(['-', '_', '.']) {
        Some(separator) => format!("…{}", &name[separator + 1..]),
        None => name.into(),
    };
    fit(&rest, width, Glyphs::Unicode).trim_end().into()
}

/// For each character of `label`, whether it is in the first word that differs from some sibling.
fn telling(label: &[char], siblings: &[&str]) -> Vec<bool> {
    let mut is_telling = vec![false; label.len()];
    for sibling in siblings {
        let pairs = label.iter().zip(sibling.chars());
        let shared = pairs.take_while(|&(&own, other)| own == other).count();
        if shared < label.len() || sibling.chars().count() > shared {
            is_telling[word_around(label, shared.min(label.len() - 1))].fill(true);
        }
    }
    is_telling
}

/// The stretches that are not telling, in the order in which they may go: first those that are
/// shared with a sibling, then the end.
fn expendable(label: &[char], is_telling: &[bool]) -> Vec<Range<usize>> {
    let mut stretches = Vec::new();
    let mut start = 0;
    for run in is_telling.chunk_by(|a, b| a == b) {
        let mut stretch = start..start + run.len();
        start = stretch.end;
        // The blank before a telling word stays with it.
        if stretch.end < label.len() && label[stretch.end - 1] == ' ' {
            stretch.end -= 1;
        }
        if !run[0] && stretch.len() > 1 {
            stretches.push(stretch);
        }
    }
    stretches.sort_by_key(|stretch| (stretch.end == label.len(), Reverse(stretch.len())));
    stretches
}

/// The word at `position` or, from a blank, the next; of a very long one, only the part nearby.
fn word_around(label: &[char], position: usize) -> Range<usize> {
    let starts_word = |&at: &usize| {
        !label[at - 1].is_alphanumeric()
            || (label[at - 1].is_lowercase() && label[at].is_uppercase())
    };
    let position = (position + usize::from(label[position] == ' ')).min(label.len() - 1);

    let earliest = position.saturating_sub(BEFORE_DIFFERENCE);
    let start = (earliest + 1..=position).rfind(starts_word);
    let latest = (position + FROM_DIFFERENCE).min(label.len());
    let end = (position + 1..latest).find(starts_word);
    start.unwrap_or(earliest)..end.unwrap_or(latest)
}

/// `text`, which is wider, in `width` cells.
fn without_middle(text: &str, width: usize) -> String {
    let kept = width.saturating_sub(1);
    let head_width = kept * 2 / 5;
    let head = &text[..bytes_within(text.chars(), head_width)];
    let tail = &text[text.len() - bytes_within(text.chars().rev(), kept - head_width)..];
    format!(
        "{}…{}",
        head.trim_end_matches('…'),
        tail.trim_start_matches('…')
    )
}

/// The length in bytes of as many of `chars` as fit into `width` cells.
fn bytes_within(chars: impl Iterator<Item = char>, width: usize) -> usize {
    let mut cells = 0;
    let mut bytes = 0;
    for c in chars {
        cells += c.width().unwrap_or(0);
        if cells > width {
            break;
        }
        bytes += c.len_utf8();
    }
    bytes
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn shortened(labels: &[&str], width: usize) -> Vec<String> {
        let short = |label: &&str| shorten(label, width, labels);
        labels.iter().map(short).collect()
    }

    #[test]
    fn a_label_is_cut_where_it_is_like_its_siblings() {
        let labels = [
            "negative regulation of cell growth",
            "negative regulation of cell migration",
            "positive regulation of cell growth",
            "positive regulation of cell migration",
        ];
        let expected = [
            "negative reg… growth",
            "negative … migration",
            "positive reg… growth",
            "positive … migration",
        ];
        assert_eq!(shortened(&labels, 20), expected);

        let labels = ["FractureOfLeftUpperArmBone", "FractureOfRightUpperArmBone"];
        assert_eq!(
            shortened(&labels, 18),
            ["FractureOfLeftUpp…", "FractureOfRightUp…"]
        );
        assert_eq!(shortened(&labels, 9), ["…LeftUpp…", "…RightUp…"]);
        assert_eq!(
            shortened(&["quite alone in its list"], 12),
            ["quite alone…"]
        );
    }

    #[test]
    fn a_long_file_name_starts_where_it_differs() {
        let files = [
            "tab_set_OWLAxiomSnapshot_2019.txt",
            "tab_set_OWLOntologySnapshot_2019.txt",
            "words_of_all_the_concepts.txt",
            "tab_set_short.txt",
        ];
        let expected = [
            "…OWLAxiomSnapshot…",
            "…OWLOntologySnaps…",
            "words_of_all_the_…",
            "tab_set_short.txt",
        ];
        assert_eq!(
            files.map(|file| shorten_file_name(file, 18, &files)),
            expected
        );
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_label_always_fits(
            labels in prop::collection::vec("[aB 心\u{301}]{0,30}", 1..5),
            width in 1..20_usize,
        ) {
            let labels: Vec<&str> = labels.iter().map(String::as_str).collect();
            for short in shortened(&labels, width) {
                prop_assert!(short.width() <= width, "{short}");
            }
        }
    }
}
