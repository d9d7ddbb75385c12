//! The class that some words are taken to name.

use super::lexicon::{Namesake, TermKind, WordOrder};
use super::{Category, Via, paraphrases};
use crate::criteria::Background;
use crate::criteria::cues;
use crate::criteria::formula::{DraftFormula, Occurrence};
use crate::criteria::words::{self, Word};
use crate::kb::{Kind, Name};

const GENERIC_STEMS: &str = "\
    disease finding syndrome lesion symptom sign abnormality event complication allergy \
    hypersensitivity sensitivity intolerance reaction drug medication product substance \
    treatment therapy procedure test result outcome";
const BROAD_STEMS: &str = "\
    infection injury neoplasm cancer hemorrhage pain inflammation failure deficiency dysfunction \
    dependence addiction mass toxicity surgery";

/// `allergy to peanuts` is a peanut allergy.
const RELATIONAL_STEMS: &str = "allergy hypersensitivity intolerance infection addiction";

/// What may follow a drug or a procedure and add nothing, as in `insulin therapy`.
const TREATMENT_STEMS: &str =
    "medication medicine drug agent therapy treatment procedure regimen use usage user intake";

/// How a label says that its class, and all below it, are no longer in use.
const OUTDATED_WORDS: [&str; 4] = ["antiquated", "obsolete", "retired", "deprecated"];

/// The class that words are taken to name. Records can hold it.
#[derive(Clone, Debug)]
pub struct Sense {
    pub class: Name,
    pub via: Via,
    pub category: Category,
    pub breadth: Breadth,
    /// Classes that the words name just as well, and that count too.
    pub peers: Vec<Name>,
    /// The X of `non-X`.
    pub except: Option<Name>,
    /// What else the words could name, the closest first.
    pub others: Vec<Name>,
    /// What was assumed in choosing it, as said of the words.
    pub note: Option<String>,
}

/// How much a name says once the words around it are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breadth {
    Specific,
    /// As `infection`, which is too wide for `dental infection` but will do for `severe infection`.
    Broad,
    /// As `disease` or `allergy`, which will do for nothing but itself.
    Generic,
}

impl Sense {
    /// That the patient has something of the class.
    pub fn formula(&self) -> DraftFormula {
        let classes = std::iter::once(&self.class).chain(&self.peers);
        let each = classes.map(|&class| {
            DraftFormula::Has(Occurrence {
                via: self.via,
                class,
                except: Vec::from_iter(self.except),
                site: None,
            })
        });
        DraftFormula::any(each.collect())
    }
}

impl Background<'_> {
    /// `class` as the sense of any words. None if records cannot hold it.
    pub(in crate::criteria) fn sense_of(self, class: Name) -> Option<Sense> {
        if !self.kb.names.is(class, Kind::Class) {
            return None;
        }
        let via = self.vocabulary.via(self.taxonomy, class)?;
        Some(Sense {
            class,
            via,
            category: self.vocabulary.category(via),
            breadth: Breadth::Specific,
            peers: Vec::new(),
            except: None,
            others: Vec::new(),
            note: None,
        })
    }

    /// What all of `words` name together.
    pub(in crate::criteria) fn sense(self, words: &[Word], order: WordOrder) -> Option<Sense> {
        let mut sense = self
            .worded(words, order)
            .or_else(|| self.with_complement_first(words))
            .or_else(|| self.with_redundant_head(words, order))
            .or_else(|| self.complement_of_kind(words))?;
        // A thesaurus may have `respiratory` as a synonym of all respiratory findings.
        if sense.category == Category::Finding && words.len() <= 2 && self.site(words).is_some() {
            return None;
        }
        sense.breadth = breadth(words);
        Some(sense)
    }

    /// By a term that is `words` or a paraphrase of them.
    fn worded(self, words: &[Word], order: WordOrder) -> Option<Sense> {
        let reworded = |other: &[Word]| {
            let mut sense = self.termed(other, order)?;
            let texts: Vec<&str> = other.iter().map(|word| &*word.text).collect();
            let note = format!("is read as “{}”", texts.join(" "));
            sense.note.get_or_insert(note);
            Some(sense)
        };

        let plain = self.termed(words, order);
        if let Some(mut expanded) = paraphrases::expansion(words).and_then(reworded) {
            if let Some(plain) = plain {
                if plain.class == expanded.class {
                    expanded.note = None;
                }
                let namesakes = std::iter::once(plain.class).chain(plain.others);
                expanded.others = namesakes.filter(|&own| own != expanded.class).collect();
            }
            return Some(expanded);
        }
        plain.or_else(|| paraphrases::of(words).iter().find_map(|own| reworded(own)))
    }

    /// By a term that is `words`. An infection also goes by the name of its virus.
    fn termed(self, words: &[Word], order: WordOrder) -> Option<Sense> {
        let lexicon = &self.vocabulary.lexicon;
        self.choose(lexicon.find(words, order)).or_else(|| {
            let stem = &words.last()?.stem;
            if stem != "virus" && !(stem.len() == 3 && stem.ends_with('v')) {
                return None;
            }
            let infection = words::split("infection");
            self.choose(lexicon.find(words.iter().chain(&infection), WordOrder::Any))
        })
    }

    /// `infection with HIV` as `HIV infection`.
    fn with_complement_first(self, words: &[Word]) -> Option<Sense> {
        let [head, link, complement @ ..] = words else {
            return None;
        };
        let is_link = ["to", "with", "by"].contains(&&*link.text);
        if !is_link || complement.is_empty() || !is_among(head, RELATIONAL_STEMS) {
            return None;
        }
        let turned = [complement, std::slice::from_ref(head)].concat();
        self.worded(&turned, WordOrder::Any)
            .or_else(|| self.with_redundant_head(&turned, WordOrder::Any))
    }

    /// In `tuberculosis infection` and `anticoagulant medication`, the first word says it all.
    fn with_redundant_head(self, words: &[Word], order: WordOrder) -> Option<Sense> {
        let (head, rest) = words.split_last()?;
        let is_treatment = is_among(head, TREATMENT_STEMS);
        if !is_treatment && !is_among(head, GENERIC_STEMS) && !is_among(head, BROAD_STEMS) {
            return None;
        }
        let sense = self.worded(rest, order)?;

        let is_kind_of_head = || {
            let kind = self.termed(std::slice::from_ref(head), order);
            kind.is_some_and(|kind| self.taxonomy.subsumes(kind.class, sense.class))
        };
        let is_redundant = match sense.category {
            Category::Treatment => is_treatment || is_kind_of_head(),
            Category::Finding => head.stem == "disease" || is_kind_of_head(),
            Category::Person => false,
        };
        is_redundant.then_some(sense)
    }

    /// `non-X Y` is a Y that is no X, where the ontology has `X Y`, or an X that can be a Y.
    fn complement_of_kind(self, words: &[Word]) -> Option<Sense> {
        let (first, rest) = words.split_first()?;
        if first.text != "non" {
            return None;
        }
        (1..rest.len()).find_map(|split| {
            let (kind, head) = rest.split_at(split);
            let mut sense = self.worded(head, WordOrder::Any)?;
            let tails = (0..head.len()).map(|start| [kind, &head[start..]].concat());
            let excepted = tails
                .chain([kind.to_vec()])
                .filter_map(|name| self.worded(&name, WordOrder::Any))
                .find(|excepted| self.cuts_into(excepted.class, sense.class))?;
            sense.except = Some(excepted.class);
            Some(sense)
        })
    }

    /// Whether some but not all of `whole` is `part`, as far as named classes show.
    pub(in crate::criteria) fn cuts_into(self, part: Name, whole: Name) -> bool {
        let taxonomy = self.taxonomy;
        if taxonomy.subsumes(part, whole) {
            return false;
        }
        let mut below = taxonomy.descendants(part);
        below.push(taxonomy.representative(part));
        let mut inside = taxonomy.descendants(whole);
        inside.sort_unstable();
        below.iter().any(|own| inside.binary_search(own).is_ok())
    }

    /// The closest that is in use, or else a more general one that has the same words.
    fn choose(self, mut namesakes: Vec<Namesake>) -> Option<Sense> {
        namesakes.retain(|namesake| self.sense_of(namesake.name).is_some());
        namesakes.sort_by_cached_key(|namesake| self.is_outdated(namesake.name));
        let closest = *namesakes.first()?;
        let is_above = |upper: Name, lower: Name| self.taxonomy.subsumes(upper, lower);
        let is_own_label =
            closest.distance.kind == TermKind::Label && !closest.distance.is_respelled;

        let mut chosen = vec![closest.name];
        for other in &namesakes[1..] {
            let is_rival = !other.distance.is_remainder && !self.is_outdated(other.name);
            if is_own_label || !is_rival || chosen.iter().any(|&own| is_above(own, other.name)) {
                continue;
            }
            let count = chosen.len();
            chosen.retain(|&own| !is_above(other.name, own));
            let is_peer = other.distance == closest.distance && !closest.is_abbreviation;
            if chosen.len() < count || is_peer {
                chosen.push(other.name);
            }
        }

        let mut sense = self.sense_of(chosen.remove(0))?;
        chosen.retain(|&peer| self.vocabulary.via(self.taxonomy, peer) == Some(sense.via));
        sense.others = namesakes.iter().map(|namesake| namesake.name).collect();
        sense.others.retain(|&other| other != sense.class);
        sense.peers = chosen;

        let mut others = sense.others.iter();
        let note = if self.is_outdated(sense.class) {
            Some("names only a class that is no longer in use")
        } else if !sense.peers.is_empty() {
            Some("names several classes alike, and any of them counts")
        } else if closest.is_abbreviation && others.any(|&other| !is_above(sense.class, other)) {
            Some("has other meanings too")
        } else {
            None
        };
        sense.note = note.map(String::from);
        Some(sense)
    }

    pub(super) fn is_outdated(self, class: Name) -> bool {
        let is_marked = |name: Name| {
            let label = self.kb.names.label(name).unwrap_or_default().to_lowercase();
            OUTDATED_WORDS.iter().any(|word| label.contains(word))
        };
        // A class that is also below one in use is merely listed in an old scheme.
        let parents = self.taxonomy.parents(class);
        is_marked(class) || !parents.is_empty() && parents.iter().all(|&own| is_marked(own))
    }
}

fn is_among(word: &Word, stems: &str) -> bool {
    stems.split(' ').any(|stem| stem == word.stem)
}

fn breadth(words: &[Word]) -> Breadth {
    let mut telling = words.iter().filter(|word| cues::of(word).is_none());
    if telling.clone().all(|word| is_among(word, GENERIC_STEMS)) {
        Breadth::Generic
    } else if telling.all(|word| is_among(word, GENERIC_STEMS) || is_among(word, BROAD_STEMS)) {
        Breadth::Broad
    } else {
        Breadth::Specific
    }
}
