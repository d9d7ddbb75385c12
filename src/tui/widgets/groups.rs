//! Sets the role groups of SNOMED CT apart, with each restriction on a row of its own:
//!
//! ```text
//! Appendicitis EquivalentTo Disease
//!     and 'Role group' some (
//!       morphology some Inflammation
//!       and site some Appendix)
//! ```

use super::wrap::RowBreak;
use crate::kb::{Kb, vocabulary};
use crate::syntax::{PieceKind, Text};

/// How far each bracket indents what is inside it.
const STEP: usize = 2;

/// Where `text` must start a new row: nowhere, unless it has a role group.
pub fn breaks(text: &Text, kb: &Kb) -> Vec<RowBreak> {
    let is_group = |name| kb.names.iri(name) == vocabulary::ROLE_GROUP;
    let mut breaks = Vec::new();
    let mut depth: usize = 0;
    let mut has_group = false;
    let mut follows_group = false;
    for (position, piece) in text.pieces().iter().enumerate() {
        let mut break_before = |piece, depth| {
            let indent = STEP * depth;
            breaks.push(RowBreak { piece, indent });
        };
        match (piece.kind, piece.text.as_str()) {
            (PieceKind::Name(name), _) => follows_group = is_group(name),
            (PieceKind::Conjunction, _) => break_before(position, depth),
            (PieceKind::Plain, "(") => {
                depth += 1;
                if std::mem::take(&mut follows_group) {
                    has_group = true;
                    break_before(position + 1, depth);
                }
            }
            (PieceKind::Plain, ")") => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    if has_group { breaks } else { Vec::new() }
}
