//! Phrases that give the grade on a named scale, as `NYHA class III or IV` does.

use super::{Chunker, Phrase, PhraseKind};
use crate::criteria::formula::{DraftFormula, ValueProperty};
use crate::criteria::quantities::{self, Scanner, Worse};
use crate::criteria::words;

struct Scale {
    /// For the value, where the knowledge base has none.
    new_name: &'static str,
    /// With `|` between them, the longer before those they start with.
    names: &'static str,
    worse: Worse,
}

const SCALES: [Scale; 7] = [
    Scale {
        new_name: "ecog",
        names: "ecog|eastern cooperative oncology group|zubrod|who performance status",
        worse: Worse::Higher,
    },
    Scale {
        new_name: "karnofsky",
        names: "karnofsky|kps",
        worse: Worse::Lower,
    },
    Scale {
        new_name: "nyha",
        names: "nyha|new york heart association",
        worse: Worse::Higher,
    },
    Scale {
        new_name: "asa",
        names: "asa|american society of anesthesiologists|american society of anesthesiology",
        worse: Worse::Higher,
    },
    Scale {
        new_name: "childPugh",
        names: "child pugh|child turcotte pugh",
        worse: Worse::Higher,
    },
    Scale {
        new_name: "mmse",
        names: "mmse|mini mental state examination|mini mental status examination",
        worse: Worse::Lower,
    },
    Scale {
        new_name: "rankin",
        names: "modified rankin|rankin|mrs",
        worse: Worse::Higher,
    },
];

/// What may follow the name of a scale, in the criterion and in the name of its value.
const SUFFIXES: &str = "\
    performance status|physical status|functional class|performance|functional|status|ps|score|\
    scale|index|classification|class|grade";

impl Chunker<'_> {
    /// The name of a scale that starts at `at`, together with its grades.
    pub(super) fn scale(&self, at: usize) -> Option<Phrase> {
        let mut scanner = Scanner::new(&self.words[at..]);
        scanner.eat("performance status");
        let scale = SCALES.iter().find(|scale| scanner.eat(scale.names))?;
        while scanner.eat(SUFFIXES) || scanner.eat("of|is|must be|:") {}

        let (ranges, length) = quantities::grades(scanner.rest(), scale.worse)?;
        let end = at + scanner.position() + length;
        // As in `ASA > 100 mg`, which is aspirin.
        let measurement = quantities::measurement(scanner.rest());
        let unit = measurement.and_then(|measurement| measurement.unit);
        if unit.is_some_and(|unit| scanner.rest()[unit.start].text == "mg") {
            return None;
        }

        let formula = DraftFormula::value(&self.property_of_scale(scale)?, &ranges);
        let kind = PhraseKind::Value(formula, quantities::describe(&ranges));
        Some(self.phrase(at..end, kind))
    }

    fn property_of_scale(&self, scale: &Scale) -> Option<ValueProperty> {
        let vocabulary = self.background.vocabulary;
        for name in scale.names.split('|') {
            for suffix in std::iter::once("").chain(SUFFIXES.split('|')) {
                let words = words::split(&format!("{name} {suffix}"));
                if let Some(known) = vocabulary.data_property(self.background.kb, &words) {
                    return Some(ValueProperty::Known(known));
                }
            }
        }
        let new = ValueProperty::New(scale.new_name.into());
        vocabulary.may_name_values().then_some(new)
    }
}
