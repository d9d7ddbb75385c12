//! Which label an entity is shown by, where the user or the ontology asks for more than the first
//! English `rdfs:label`.
//!
//! The readers give every name its usual label, whatever is preferred. The choice is made when they
//! are done, and the usual label still finds its entity, so no preference changes what a text means.

use rustc_hash::{FxHashMap, FxHashSet};

use super::annotations::{Purport, Words};
use crate::kb::{Kb, Name, Names};
use crate::syntax::prefixes;

/// What the user wants labels to be. The default asks for nothing.
#[derive(Clone, Debug, Default)]
pub struct LabelPreferences {
    /// Language tags, the best first. `de` takes `de-CH` too.
    pub languages: Vec<String>,
    /// The IRIs or CURIEs of annotation properties that go before `rdfs:label`, the best first.
    pub properties: Vec<String>,
}

/// The best label so far of each name that has a choice. Most loads leave it empty.
#[derive(Default)]
pub struct Labelling {
    preferences: LabelPreferences,
    best: FxHashMap<Name, Candidate>,
    /// The usual labels that are in none of the languages asked for.
    unwanted: FxHashMap<Name, Box<str>>,
    /// Each property that has had a text for a value, with its place among the preferred ones.
    met: FxHashMap<Name, Option<usize>>,
    /// The annotation properties directly below each.
    below: FxHashMap<Name, Vec<Name>>,
    /// The properties that are below a label property, however far.
    derived: FxHashSet<Name>,
    has_missed_labels: bool,
}

struct Candidate {
    rank: LabelRank,
    text: Box<str>,
}

/// The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LabelRank {
    property: LabelProperty,
    language: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LabelProperty {
    /// At this place among the user's.
    Preferred(usize),
    Standard,
    /// A sub-property of a standard one.
    Derived,
}

impl LabelPreferences {
    /// The place of `language` among those asked for, where a text without one comes last. If none
    /// is asked for, all will do and English is best.
    pub fn rank(&self, language: Option<&str>) -> Option<usize> {
        let Some(tag) = language else {
            return Some(self.languages.len());
        };
        if self.languages.is_empty() {
            return Some(usize::from(!is_within(tag, "en")));
        }
        let mut wanted = self.languages.iter();
        wanted.position(|wanted| is_within(tag, wanted))
    }

    fn place_of(&self, kb: &Kb, property: Name) -> Option<usize> {
        let iri = kb.names.iri(property);
        self.properties.iter().position(|written| {
            let id = written.trim_matches(['<', '>']);
            id == iri || prefixes::iri_of_id(kb, id).is_some_and(|meant| meant == iri)
        })
    }
}

/// Whether `tag` is `language`, or a dialect of it.
fn is_within(tag: &str, language: &str) -> bool {
    let Some((start, rest)) = tag.split_at_checked(language.len()) else {
        return false;
    };
    start.eq_ignore_ascii_case(language) && (rest.is_empty() || rest.starts_with('-'))
}

impl Labelling {
    pub fn new(preferences: LabelPreferences) -> Labelling {
        Labelling {
            preferences,
            ..Labelling::default()
        }
    }

    pub fn preferences(&self) -> &LabelPreferences {
        &self.preferences
    }

    /// Whether any label may be other than the usual one.
    pub fn has_choices(&self) -> bool {
        let LabelPreferences {
            languages,
            properties,
        } = &self.preferences;
        !(languages.is_empty() && properties.is_empty() && self.derived.is_empty())
    }

    /// Takes in an annotation, after the reader has kept what it usually does.
    pub(super) fn consider(&mut self, kb: &Kb, subject: Name, property: Name, value: Words<'_>) {
        let preferences = &self.preferences;
        let met = self.met.entry(property);
        let place = *met.or_insert_with(|| preferences.place_of(kb, property));

        let property = match place {
            Some(place) => LabelProperty::Preferred(place),
            None if self.derived.contains(&property) => LabelProperty::Derived,
            None if !preferences.languages.is_empty() && is_standard(&kb.names, property) => {
                LabelProperty::Standard
            }
            None => return,
        };
        match preferences.rank(value.language) {
            Some(language) => self.offer(subject, LabelRank { property, language }, value.text),
            None if kb.names.label(subject) == Some(value.text) => {
                self.unwanted.insert(subject, value.text.into());
            }
            None => {}
        }
    }

    /// Takes in a label whose language has this [`rank`](LabelPreferences::rank).
    pub fn add_translation(&mut self, subject: Name, language: usize, text: &str) {
        let property = LabelProperty::Standard;
        self.offer(subject, LabelRank { property, language }, text);
    }

    /// Among equals, the first stays.
    fn offer(&mut self, subject: Name, rank: LabelRank, text: &str) {
        if !text.is_empty() && self.best.get(&subject).is_none_or(|best| rank < best.rank) {
            let text = text.into();
            self.best.insert(subject, Candidate { rank, text });
        }
    }

    /// Takes in that the annotation property `sub` is below `sup`.
    pub(super) fn add_sub_property(&mut self, names: &Names, sub: Name, sup: Name) {
        if !is_standard(names, sup) && !self.derived.contains(&sup) {
            self.below.entry(sup).or_default().push(sub);
            return;
        }
        let mut open = vec![sub];
        while let Some(property) = open.pop() {
            // SKOS puts its synonyms and misspellings below rdfs:label too.
            let has_other_use = Purport::of(names, property).is_some()
                || names.local_name(property) == "hiddenLabel";
            if !has_other_use && self.derived.insert(property) {
                self.has_missed_labels |= self.met.contains_key(&property);
                open.extend(self.below.remove(&property).unwrap_or_default());
            }
        }
    }

    /// Whether a property turned out to give labels after some of its values had gone by.
    pub fn has_missed_labels(&self) -> bool {
        self.has_missed_labels
    }

    /// The preferred properties that nothing is annotated with, as the user wrote them.
    pub fn unused_properties(&self) -> Vec<String> {
        let mut unused = Vec::new();
        for (place, written) in self.preferences.properties.iter().enumerate() {
            if !self.met.values().any(|&met| met == Some(place)) {
                unused.push(written.clone());
            }
        }
        unused
    }

    /// Gives each name its best label, or none if it has only unwanted ones.
    pub fn settle(self, names: &mut Names) {
        let has_wanted_label = |names: &Names, name| {
            let unwanted = self.unwanted.get(&name).map(|text| &**text);
            names.label(name).is_some() && names.label(name) != unwanted
        };
        for (&name, best) in &self.best {
            if best.rank.property != LabelProperty::Derived || !has_wanted_label(names, name) {
                names.relabel(name, Some(&best.text));
            }
        }
        for &name in self.unwanted.keys() {
            if !self.best.contains_key(&name) && !has_wanted_label(names, name) {
                names.relabel(name, None);
            }
        }
    }
}

fn is_standard(names: &Names, property: Name) -> bool {
    Purport::of(names, property) == Some(Purport::Label)
}
