//! The small words that make a name fit into an English sentence.
//!
//! They are guessed from its spelling. A wrong guess reads oddly, and changes no meaning.

/// A property that ends in one of these is a state, as `part of` and `diagnosedWith` are.
const PREPOSITIONS: [&str; 11] = [
    "of", "in", "by", "to", "with", "from", "on", "at", "for", "into", "during",
];

/// `a ` or `an `, to go before `noun`.
pub fn article(noun: &str) -> &'static str {
    let first_word = noun.split([' ', '-', '_']).next().unwrap_or_default();
    let is_spelt_out = first_word.len() <= 4 && !first_word.contains(char::is_lowercase);
    let lowered = first_word.to_lowercase();
    let begins_with = |starts: &[&str]| starts.iter().any(|start| lowered.starts_with(start));

    let sounds_like_vowel = if is_spelt_out {
        lowered.starts_with(|letter| "aefhilmnorsx".contains(letter))
    } else {
        begins_with(&["a", "e", "i", "o", "u"])
            && !begins_with(&["eu", "one", "uni", "ure", "uri", "use", "ute"])
    };
    if sounds_like_vowel { "an " } else { "a " }
}

/// What goes between a subject and a restriction on `property`: `is `, `has `, or nothing if the
/// property is a verb itself.
pub fn verb_before(property: &str) -> &'static str {
    let words = words(property);
    // An adverb may come first, as in `negatively regulates`.
    let head = words.iter().find(|word| !word.ends_with("ly"));
    if head.is_some_and(|head| is_verb(head)) {
        ""
    } else if words
        .last()
        .is_some_and(|last| PREPOSITIONS.contains(&last.as_str()))
    {
        "is "
    } else {
        "has "
    }
}

fn is_verb(word: &str) -> bool {
    let is_noun = ["ss", "us", "sis"].iter().any(|end| word.ends_with(end));
    matches!(word, "had" | "may" | "can") || word.len() > 1 && word.ends_with('s') && !is_noun
}

/// In lower case, split at blanks, at underscores and where a capital follows a small letter.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_small = false;
    for letter in name.chars() {
        if follows_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        follows_small = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    spaced.split([' ', '_', '-']).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_article_goes_by_sound() {
        for noun in ["Artery", "organ", "ulcer", "RNA process", "X"] {
            assert_eq!(article(noun), "an ", "{noun}");
        }
        for noun in [
            "Vein",
            "uterus",
            "eukaryote",
            "DNA",
            "NAMEDPart",
            "U",
            "心臓",
            "",
        ] {
            assert_eq!(article(noun), "a ", "{noun}");
        }
    }

    #[test]
    fn a_property_gets_a_verb_unless_it_is_one() {
        for verb in [
            "hasLocation",
            "IsDivisionOf",
            "negatively_regulates",
            "occurs in",
        ] {
            assert_eq!(verb_before(verb), "", "{verb}");
        }
        for state in ["partOf", "part of", "diagnosedWith"] {
            assert_eq!(verb_before(state), "is ", "{state}");
        }
        for noun in ["Finding site", "diagnosis", "status", "s", ""] {
            assert_eq!(verb_before(noun), "has ", "{noun}");
        }
    }
}
