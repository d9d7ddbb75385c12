//! The words of the language, shared by what reads it and what writes it.

use crate::kb::{Bound, Characteristic, Kind};
use crate::time::Diamond;

/// The words that join the two sides of a statement.
pub const VERBS: [&str; 13] = [
    "SubClassOf",
    "EquivalentTo",
    "DisjointWith",
    "DisjointUnionOf",
    "SubPropertyOf",
    "Domain",
    "Range",
    "Type",
    "SameAs",
    "DifferentFrom",
    "Label",
    "Synonym",
    "Definition",
];

/// The verbs that can also be names.
pub const UNRESERVED_VERBS: [&str; 2] = ["InverseOf", "HasKey"];

const OPERATORS: [&str; 8] = [
    "and", "or", "not", "some", "past", "future", "ever", "between",
];

/// Words that are special only in some places, where a name could not stand.
const CONTEXTUAL: [&str; 10] = [
    "at", "o", "value", "Self", "From", "EX", "EF", "AG", "only", "that",
];

/// The headings that declare names, as in `Class: A, B`.
pub const DECLARATIONS: [(&str, Kind); 4] = [
    ("Class", Kind::Class),
    ("Property", Kind::Property),
    ("Individual", Kind::Individual),
    ("DataProperty", Kind::DataProperty),
];

/// The heading that declares a datatype.
pub const DATATYPE_HEADING: &str = "Datatype";

/// The word of a number restriction, as in `r min 2 C`.
pub fn bound_word(bound: Bound) -> &'static str {
    match bound {
        Bound::Min => "min",
        Bound::Max => "max",
        Bound::Exactly => "exactly",
    }
}

/// Its symbol, as in `≥2 r.C`.
pub fn bound_symbol(bound: Bound) -> &'static str {
    match bound {
        Bound::Min => "≥",
        Bound::Max => "≤",
        Bound::Exactly => "=",
    }
}

/// The heading before a property, as in `Symmetric: r`.
pub fn characteristic_heading(characteristic: Characteristic) -> &'static str {
    match characteristic {
        Characteristic::Functional => "Functional",
        Characteristic::InverseFunctional => "InverseFunctional",
        Characteristic::Symmetric => "Symmetric",
        Characteristic::Asymmetric => "Asymmetric",
        Characteristic::Irreflexive => "Irreflexive",
    }
}

/// The diamonds that take no length.
pub const PLAIN_DIAMONDS: [Diamond; 4] = [
    Diamond::Past,
    Diamond::Future,
    Diamond::Ever,
    Diamond::Between,
];

/// The word before an operand, as in `past A`.
pub fn diamond_word(diamond: Diamond) -> &'static str {
    match diamond {
        Diamond::Past => "past",
        Diamond::Future => "future",
        Diamond::Ever => "ever",
        Diamond::Between | Diamond::Within(_) => "between",
    }
}

/// The heading of the short form for `◇A ⊑ A`, as in `Rigid: A`.
pub fn closure_heading(diamond: Diamond) -> &'static str {
    match diamond {
        Diamond::Past => "Expanding",
        Diamond::Future => "Shrinking",
        Diamond::Ever => "Rigid",
        Diamond::Between | Diamond::Within(_) => "Convex",
    }
}

/// The headings besides the declarations and the short forms that need no blank after their colon.
const OTHER_HEADINGS: [&str; 12] = [
    "Prefix",
    "Import",
    "Time",
    "Link",
    "BirthDate",
    "Transitive",
    "Reflexive",
    "EquivalentClasses",
    "DisjointClasses",
    "EquivalentProperties",
    "SameIndividual",
    "DifferentIndividuals",
];

/// Whether `word:a` at the start of a statement is a heading and a name, and so no CURIE.
pub fn is_heading(word: &str) -> bool {
    OTHER_HEADINGS.contains(&word)
        || DECLARATIONS.iter().any(|&(heading, _)| heading == word)
        || PLAIN_DIAMONDS.map(closure_heading).contains(&word)
}

/// Whether a name spelt like this must be in quotes.
pub fn is_reserved(word: &str) -> bool {
    OPERATORS.contains(&word) || VERBS.contains(&word)
}

/// Whether `word` may be something other than a name where an expression or a statement starts.
pub fn may_open_expression(word: &str) -> bool {
    is_reserved(word) || matches!(word, "inverse" | "From" | "EX" | "EF" | "AG")
}

/// Whether a name spelt like this is safer in quotes.
pub fn is_keyword(word: &str) -> bool {
    OPERATORS.contains(&word)
        || CONTEXTUAL.contains(&word)
        || UNRESERVED_VERBS.contains(&word)
        || verb_near(word).is_some()
}

/// The verb that `word` is, or is probably a slip for.
pub fn verb_near(word: &str) -> Option<&'static str> {
    VERBS
        .into_iter()
        .find(|&verb| verb == word || is_slip_for(verb, word))
}

fn is_slip_for(verb: &str, word: &str) -> bool {
    const MAX_EDITS: usize = 2;

    // Only for compounds such as `SubClassOf`. A word near `Range` or `Definition` may be a name.
    let is_compound = verb.len() >= 10 && verb.ends_with(['f', 'o', 'h', 'm']);
    is_compound
        && word.len().abs_diff(verb.len()) <= MAX_EDITS
        && strsim::osa_distance(&verb.to_lowercase(), &word.to_lowercase()) <= MAX_EDITS
}
