//! How well a class fits under a parent, by all that is known of the two besides their axioms' logic.
//!
//! A class that belongs where it stands looks like its neighbours there: it has their namespace,
//! their words and their relations more often than a class from anywhere does. It also tends to be
//! named and defined after its parent. The weights are those of a logistic regression that told
//! true parents from planted ones in the Gene Ontology, the Cell Ontology and Uberon, rounded.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clues, Sign};
use crate::debugger::{Debugger, Taxonomy};
use crate::kb::{Axiom, Expr, Kb, Name, RoleId};

/// So many classes, evenly spread, stand for the whole ontology.
const BACKGROUND: usize = 2000;
/// With fewer classes than this, frequencies say nothing.
const FEWEST_CLASSES: usize = 50;
const NEIGHBOURS: usize = 60;
/// How many axioms of a class are read for its relations.
const AXIOMS_READ: usize = 40;
/// A definition names its genus within so many words.
const OPENING_WORDS: usize = 14;
/// More siblings than this add no trust.
const MANY_SIBLINGS: usize = 30;

/// Something that a class has or lacks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Feature<'a> {
    /// As an OBO file states it.
    Namespace(&'a str),
    /// What its IRI begins with.
    IdSpace(&'a str),
    Word(String),
    SubjectOf(RoleId),
    FillerOf(RoleId),
}

/// A class near a parent. Those that are reached through a more distant ancestor count less.
struct Neighbour<'a> {
    features: FxHashSet<Feature<'a>>,
    closeness: f64,
}

/// How common each feature is among the classes of one state.
pub struct Lexicon<'a> {
    debugger: &'a Debugger,
    classes: &'a Taxonomy,
    counts: FxHashMap<Feature<'a>, usize>,
    sample_size: usize,
}

impl<'a> Lexicon<'a> {
    pub fn new(debugger: &'a Debugger, classes: &'a Taxonomy) -> Lexicon<'a> {
        let mut lexicon = Lexicon {
            debugger,
            classes,
            counts: FxHashMap::default(),
            sample_size: 0,
        };
        let stride = classes.names().count().div_ceil(BACKGROUND).max(1);
        for class in classes.names().step_by(stride) {
            lexicon.sample_size += 1;
            for feature in lexicon.features(class) {
                *lexicon.counts.entry(feature).or_default() += 1;
            }
        }
        lexicon
    }

    /// None where there is nothing to compare `class` with.
    pub fn fit(&self, class: Name, parent: Name) -> Option<Clues> {
        let classes = self.classes;
        if parent.is_built_in() || !classes.contains(parent) || classes.is_unsatisfiable(parent) {
            return None;
        }
        let is_large = self.sample_size >= FEWEST_CLASSES;
        let mut clues = Clues::default();
        for (sign, weight) in self.compare_words(class, parent) {
            // A small ontology is seldom systematic in its names, so only a likeness counts there.
            if is_large || weight < 0.0 {
                clues.add(sign, weight);
            }
        }

        let own = self.features(class);
        let neighbours = self.neighbours(parent, class);
        let likeness = |is_wanted: fn(&Feature<'_>) -> bool| {
            let wanted = own.iter().filter(|feature| is_wanted(feature));
            self.likeness(wanted, &neighbours)
        };
        let namespace = likeness(|feature| matches!(feature, Feature::Namespace(_)));
        let id_space = likeness(|feature| matches!(feature, Feature::IdSpace(_)));
        clues.add(Sign::Namespace, -0.8 * namespace - 0.3 * id_space);
        if !is_large {
            return Some(clues);
        }

        let words = likeness(|feature| matches!(feature, Feature::Word(_)));
        let relations =
            likeness(|feature| matches!(feature, Feature::SubjectOf(_) | Feature::FillerOf(_)));
        clues.add(Sign::Words, -0.3 * (words + 1.0));
        clues.add(Sign::Relations, -0.2 * relations);

        let children = classes.children(parent).iter();
        let siblings = children.filter(|&&child| child != class).count();
        let trust = (1.0 + siblings.min(MANY_SIBLINGS) as f64).ln();
        clues.add(Sign::Siblings(siblings), 0.9 * (1.2 - trust));
        Some(clues)
    }

    fn compare_words(&self, class: Name, parent: Name) -> Vec<(Sign, f64)> {
        let kb = self.debugger.kb();
        let own = words(title(kb, class));
        let parents = words(title(kb, parent));
        // In English the last word says what kind of thing is meant.
        let head = if own.last() == parents.last() {
            -0.55
        } else {
            0.3
        };
        let shared = self.share_among(&parents, &own);
        let mut weights = vec![(Sign::Label, head + 1.2 * (0.25 - shared))];

        if let Some(definition) = kb.names.definition(class) {
            let mut opening = words(definition);
            opening.truncate(OPENING_WORDS);
            let shared = self.share_among(&parents, &opening);
            weights.push((Sign::TextDefinition, 2.2 * (0.3 - shared)));
        }
        weights
    }

    /// How much of `wanted` is among `given`, from 0 to 1. A rare word counts for more.
    fn share_among(&self, wanted: &[String], given: &[String]) -> f64 {
        let rarity = |word: &String| 0.01 - self.frequency(&Feature::Word(word.clone())).ln();
        let found = wanted.iter().filter(|word| given.contains(word));
        let total: f64 = wanted.iter().map(rarity).sum();
        if total > 0.0 {
            found.map(rarity).sum::<f64>() / total
        } else {
            0.0
        }
    }

    /// The logarithm of how much likelier `features` are among the neighbours than anywhere. The
    /// features of one class go together, so many count as the root of their number.
    fn likeness<'f>(
        &self,
        features: impl Iterator<Item = &'f Feature<'a>>,
        neighbours: &[Neighbour<'a>],
    ) -> f64
    where
        'a: 'f,
    {
        let all: f64 = neighbours.iter().map(|neighbour| neighbour.closeness).sum();
        let mut sum = 0.0;
        let mut count = 0.0;
        for feature in features {
            let alike = neighbours
                .iter()
                .filter(|neighbour| neighbour.features.contains(feature));
            let near: f64 = alike.map(|neighbour| neighbour.closeness).sum();
            // One imagined neighbour from anywhere keeps a small neighbourhood from proving much.
            let anywhere = self.frequency(feature);
            sum += ((near + anywhere) / (all + 1.0) / anywhere).ln();
            count += 1.0;
        }
        sum / f64::max(count, 1.0).sqrt()
    }

    /// Above 0, and at most 1.
    fn frequency(&self, feature: &Feature<'a>) -> f64 {
        let count = self.counts.get(feature).copied().unwrap_or_default();
        (count + 1) as f64 / (self.sample_size + 1) as f64
    }

    /// `parent` and what is under it, then what is under its own parents, and so on up.
    fn neighbours(&self, parent: Name, stranger: Name) -> Vec<Neighbour<'a>> {
        let mut neighbours = Vec::new();
        let mut seen = FxHashSet::from_iter([stranger]);
        let mut level = vec![self.classes.representative(parent)];
        let mut closeness = 1.0;
        while !level.is_empty() && neighbours.len() < NEIGHBOURS {
            let mut open = VecDeque::from(level.clone());
            while let Some(class) = open.pop_front()
                && neighbours.len() < NEIGHBOURS
            {
                if seen.insert(class) {
                    neighbours.push(Neighbour {
                        features: self.features(class),
                        closeness,
                    });
                    open.extend(self.classes.children(class).iter().take(NEIGHBOURS));
                }
            }

            let above = level.iter().flat_map(|&class| self.classes.parents(class));
            level = above.copied().filter(|own| !own.is_built_in()).collect();
            level.sort_unstable();
            level.dedup();
            closeness /= 2.0;
        }
        neighbours
    }

    fn features(&self, class: Name) -> FxHashSet<Feature<'a>> {
        let kb: &'a Kb = self.debugger.kb();
        let words = words(title(kb, class)).into_iter();
        let mut features: FxHashSet<Feature<'a>> = words.map(Feature::Word).collect();
        features.insert(Feature::IdSpace(kb.names.id_space(class)));
        if let Some(namespace) = kb.names.namespace(class) {
            features.insert(Feature::Namespace(namespace));
        }

        let own = kb.names.class(class);
        for axiom in self
            .debugger
            .mentioning(class)
            .into_iter()
            .take(AXIOMS_READ)
        {
            let (subject, description) = match kb[axiom] {
                Axiom::SubClass(sub, sup) => (sub, sup),
                Axiom::Equivalent(ref sides) if let [one, other] = sides[..] => (one, other),
                _ => continue,
            };
            for conjunct in kb.conjuncts(description) {
                match kb[conjunct] {
                    Expr::Some(role, _) if Some(subject) == own => {
                        features.insert(Feature::SubjectOf(role));
                    }
                    Expr::Some(role, filler) if Some(filler) == own => {
                        features.insert(Feature::FillerOf(role));
                    }
                    _ => {}
                }
            }
        }
        features
    }
}

fn title(kb: &Kb, class: Name) -> &str {
    let label = kb.names.label(class);
    label.unwrap_or_else(|| kb.names.local_name(class))
}

/// In lower case and in the singular, roughly. `HeartValves` is `heart` and `valve`.
fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for run in text.split(|letter: char| !letter.is_alphanumeric()) {
        let letters: Vec<char> = run.chars().collect();
        for word in letters.chunk_by(|a, b| !(a.is_lowercase() && b.is_uppercase())) {
            let mut word = String::from_iter(word).to_lowercase();
            if word.len() > 3 && word.ends_with('s') {
                word.pop();
            }
            words.push(word);
        }
    }
    words
}
