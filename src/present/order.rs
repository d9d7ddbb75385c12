//! The order in which names are listed.

use super::raw_title;
use crate::kb::{Kb, Name};

/// Case is ignored, and runs of digits count as numbers, so that p2 comes before p10.
pub fn sort_by_title(kb: &Kb, names: &mut [Name]) {
    names.sort_by_cached_key(|&name| natural_key(raw_title(kb, name)));
}

/// Puts its length before each run of digits, so that the shorter number sorts first.
fn natural_key(title: &str) -> Vec<u8> {
    let title = title.to_lowercase().into_bytes();
    let mut key = Vec::with_capacity(title.len() + 2);
    for run in title.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.push(b'0' + run.len().min(16) as u8);
        }
        key.extend(run);
    }
    key
}
