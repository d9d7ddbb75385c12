//! What the tests of every reader look at.

use super::{Lookup, NameStyle, Renderer, Style};
use crate::testing::{kb, try_load};

/// The axioms of `text` in the `.kb` language, in the order read.
pub fn axioms(text: &str) -> Vec<String> {
    let kb = kb(text);
    let style = Style { names: NameStyle::Ids, ..Style::default() };
    let renderer = Renderer { kb: &kb, lookup: &Lookup::new(&kb), style };
    kb.axiom_ids().map(|axiom| renderer.axiom(&kb[axiom]).to_string()).collect()
}

pub fn lines(text: &str) -> Vec<u32> {
    let kb = kb(text);
    kb.axiom_ids().map(|axiom| kb.origin(axiom).line).collect()
}

pub fn warnings(text: &str) -> Vec<String> {
    try_load(text).expect("loads").warnings.iter().map(|warning| warning.summary()).collect()
}

pub fn error(text: &str) -> String {
    try_load(text).map(drop).expect_err("is refused").summary()
}
