//! The strokes that tie the lines of a tree together.
//!
//! ```text
//! root
//! ├─ a child
//! │ └─ its last child
//! └─ the last child
//! ```

use super::picture::Glyphs;

/// Where a node stands among the children of its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sibling {
    Earlier,
    Last,
}

/// The strokes before a node, from how it and then each of its ancestors stand; the root has no
/// standing. Only the nearest `most_levels` are drawn, so that a deep tree leaves room for its text.
pub fn stem(
    mut upward: impl Iterator<Item = Sibling>,
    most_levels: usize,
    glyphs: Glyphs,
) -> String {
    let mut strokes = match upward.next() {
        None => return String::new(),
        Some(Sibling::Earlier) => vec![glyphs.pick("├─", "|-")],
        Some(Sibling::Last) => vec![glyphs.pick("└─", "`-")],
    };
    for ancestor in upward {
        if strokes.len() >= most_levels {
            strokes.push(glyphs.pick("… ", "~ "));
            break;
        }
        strokes.push(match ancestor {
            Sibling::Earlier => glyphs.pick("│ ", "| "),
            Sibling::Last => "  ",
        });
    }
    strokes.reverse();
    strokes.concat()
}

/// What goes below `connectors` where their line wraps: the strokes that lead on downwards.
pub fn continued(connectors: &str) -> String {
    let below = |stroke| match stroke {
        '│' | '├' | '┬' | '▾' => '│',
        '|' | 'v' => '|',
        _ => ' ',
    };
    connectors.chars().map(below).collect()
}
