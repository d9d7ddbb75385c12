//! What the words of a criterion can name in one knowledge base, and how records lead there.
//!
//! Forkel fixes a property for each of a few branches of SNOMED CT, such as `diagnosedWith` for
//! findings and `takes` for products (section 6.2.1). Here the knowledge base states them, or else
//! the [`usage`] of its records shows them.
//!
//! Words find terms in the [`lexicon`], if need be through [`paraphrases`], and [`senses`] chooses
//! among the classes that have them. Where there is none, the [`nearest`] are offered. [`sites`]
//! knows where the ontology places findings.

mod lexicon;
mod nearest;
mod paraphrases;
mod senses;
mod sites;
mod usage;

use rustc_hash::{FxHashMap, FxHashSet};

use self::lexicon::Lexicon;
pub use self::lexicon::WordOrder;
pub use self::senses::{Breadth, Sense};
pub use self::sites::Site;
use self::sites::Sites;
pub use self::usage::patients;
use super::formula::{DraftFormula, Limit, ValueProperty};
use super::quantities::Sign;
use super::words::{self, Word};
use crate::kb::{AxiomId, Expr, Kb, Kind, Name};
use crate::reason::Taxonomy;

/// The property for diagnoses where nothing says otherwise.
pub const DIAGNOSED_WITH: &str = "diagnosedWith";

const DISORDER_TERMS: [&str; 4] = [
    "disease",
    "finding",
    "clinical finding",
    "phenotypic abnormality",
];
const BIRTH_DATE_TERMS: [&str; 5] = ["birth date", "birthdate", "birthday", "dob", "born"];

/// How a record says that a patient has something of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Via {
    Property(Name),
    /// It is a class of the patient.
    Type,
    /// By `diagnosedWith`, which the knowledge base does not have.
    Default,
}

/// What a class is to a patient, which decides the words that may go with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Person,
    Finding,
    /// A drug, a procedure, or whatever else records link a patient to.
    Treatment,
}

/// The value that tells how old a patient is.
#[derive(Clone, Debug)]
pub enum AgeSource {
    BirthDate(ValueProperty),
    Years(Name),
}

/// As trials and records tell it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sex {
    Female,
    Male,
}

/// All that drafting needs to know of one state of a knowledge base.
#[derive(Debug)]
pub struct Vocabulary {
    lexicon: Lexicon,
    /// By the representative of the class at the top of a branch.
    branches: FxHashMap<Name, Via>,
    /// The ways that lead to diagnoses.
    to_findings: FxHashSet<Via>,
    pub(super) sites: Sites,
    /// None if the records do not tell.
    pub(super) age: Option<AgeSource>,
    /// There are no records yet. Once there are, a made-up name would match none, and so turn
    /// everyone away.
    is_without_records: bool,
    has_values: bool,
}

impl Vocabulary {
    /// `types` has the classes of each individual. It is needed only if `kb` states no links.
    pub fn new(
        kb: &Kb,
        taxonomy: &Taxonomy,
        axioms: &[AxiomId],
        types: &FxHashMap<Name, Vec<Name>>,
    ) -> Vocabulary {
        let has_any = |kind| kb.names.of_kind(kind).next().is_some();
        let mut vocabulary = Vocabulary {
            lexicon: Lexicon::new(kb),
            branches: FxHashMap::default(),
            to_findings: FxHashSet::default(),
            sites: Sites::default(),
            age: None,
            is_without_records: !has_any(Kind::Individual),
            has_values: has_any(Kind::DataProperty),
        };

        let disorders = vocabulary.named(kb, &DISORDER_TERMS, Kind::Class);
        for link in &kb.records.links {
            let via = link.property.map_or(Via::Type, Via::Property);
            let branch = taxonomy.representative(link.branch);
            vocabulary.branches.insert(branch, via);
        }
        if vocabulary.branches.is_empty() {
            let uses = usage::count_uses(kb, axioms, types);
            vocabulary.branches = usage::commonest_by_branch(taxonomy, uses);
            vocabulary.add_disorders(kb, taxonomy, &disorders);
        }

        let ways = disorders
            .iter()
            .map(|&class| vocabulary.via(taxonomy, class));
        vocabulary.to_findings = ways.flatten().collect();
        vocabulary.to_findings.insert(Via::Default);
        vocabulary.to_findings.extend(diagnosed_with(kb));
        let is_recordable = |class| vocabulary.via(taxonomy, class).is_some();
        vocabulary.sites = Sites::new(kb, taxonomy, axioms, is_recordable);
        vocabulary.age = vocabulary.age_source(kb);
        vocabulary
    }

    /// Lets disorders be diagnoses, whether or not a record has any.
    fn add_disorders(&mut self, kb: &Kb, taxonomy: &Taxonomy, disorders: &[Name]) {
        let commonest = self.branches.remove(&Name::THING);
        let via = diagnosed_with(kb).or(commonest).unwrap_or(Via::Default);

        // Where an ontology sets its disorders apart, no organ or gene is taken for a diagnosis.
        if disorders.is_empty() {
            self.branches.insert(Name::THING, via);
        }
        for &branch in disorders {
            let branch = taxonomy.representative(branch);
            self.branches.entry(branch).or_insert(via);
        }
    }

    fn age_source(&self, kb: &Kb) -> Option<AgeSource> {
        let value = |terms: &[&str]| self.named(kb, terms, Kind::DataProperty).first().copied();
        if let Some(date) = kb.records.birth_date.or_else(|| value(&BIRTH_DATE_TERMS)) {
            Some(AgeSource::BirthDate(ValueProperty::Known(date)))
        } else if let Some(years) = value(&["age"]) {
            Some(AgeSource::Years(years))
        } else if self.is_without_records {
            Some(AgeSource::BirthDate(ValueProperty::New("birthDate".into())))
        } else {
            None
        }
    }

    /// The names of one `kind` that any of `terms` finds.
    fn named(&self, kb: &Kb, terms: &[&str], kind: Kind) -> Vec<Name> {
        terms
            .iter()
            .flat_map(|term| self.lexicon.find(&words::split(term), WordOrder::Any))
            .map(|namesake| namesake.name)
            .filter(|&name| kb.names.is(name, kind))
            .collect()
    }

    /// The nearest branch above `class` decides. None if records cannot hold the class.
    fn via(&self, taxonomy: &Taxonomy, class: Name) -> Option<Via> {
        let mut branches: Vec<Name> = upwards(taxonomy, class).collect();
        branches.sort_by_key(|&branch| branch == Name::THING);
        branches
            .iter()
            .find_map(|branch| self.branches.get(branch).copied())
    }

    fn category(&self, via: Via) -> Category {
        match via {
            Via::Type => Category::Person,
            _ if self.to_findings.contains(&via) => Category::Finding,
            _ => Category::Treatment,
        }
    }

    /// The known stem that `stem` is a slip for, if it is unknown and there is just one.
    pub(super) fn mended(&self, stem: &str) -> Option<&str> {
        if paraphrases::has_stem(stem) {
            return None;
        }
        self.lexicon.mended(stem)
    }

    /// Whether a measurement that the knowledge base lacks may get a name from its words.
    pub(super) fn may_name_values(&self) -> bool {
        self.is_without_records && !self.has_values
    }

    /// The data property that `words` or a paraphrase of them name.
    pub(super) fn data_property(&self, kb: &Kb, words: &[Word]) -> Option<Name> {
        let named = |words: &[Word]| {
            let namesakes = self.lexicon.find(words, WordOrder::Any).into_iter();
            let mut names = namesakes.map(|namesake| namesake.name);
            names.find(|&name| kb.names.is(name, Kind::DataProperty))
        };
        named(words).or_else(|| paraphrases::of(words).iter().find_map(|other| named(other)))
    }

    /// That the patient has `sex`, where no class of patients says it.
    pub(super) fn sex(&self, kb: &Kb, sex: Sex) -> Option<DraftFormula> {
        let (class, spellings) = match sex {
            Sex::Female => ("Woman", ["female", "f", "woman"]),
            Sex::Male => ("Man", ["male", "m", "man"]),
        };
        let properties = self.named(kb, &["sex", "gender"], Kind::DataProperty);
        if properties.is_empty() {
            let mut namesakes = self.named(kb, &[class], Kind::Class).into_iter();
            let is_taken = namesakes
                .any(|own| kb.names.label(own).unwrap_or(kb.names.local_name(own)) == class);
            let is_new = self.is_without_records && !is_taken;
            return is_new.then_some(DraftFormula::IsNew(class));
        }

        let mut choices = Vec::new();
        for expr in kb.exprs() {
            if let Expr::HasData(property, literal) = *expr
                && properties.contains(&property)
                && spellings.contains(&&*kb[literal].text.to_lowercase())
            {
                let text = Limit::Literal(format!("\"{}\"", kb[literal].text));
                let property = ValueProperty::Known(property);
                choices.push(DraftFormula::Value(property, vec![(Sign::Equal, text)]));
            }
        }
        (!choices.is_empty()).then(|| DraftFormula::any(choices))
    }
}

/// The representative of `class`, and those above it, the nearest first.
fn upwards(taxonomy: &Taxonomy, class: Name) -> impl Iterator<Item = Name> {
    std::iter::once(taxonomy.representative(class)).chain(taxonomy.ancestors(class))
}

fn diagnosed_with(kb: &Kb) -> Option<Via> {
    let mut properties = kb.names.of_kind(Kind::Property);
    let own = properties.find(|&name| kb.names.local_name(name) == DIAGNOSED_WITH)?;
    Some(Via::Property(own))
}
