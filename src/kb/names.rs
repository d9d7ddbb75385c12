//! The names of entities, with their kinds and the words people know them by.

use std::num::NonZeroU8;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::arena::{Id, Interner, Layered, id_type};
use super::{ExprId, WordIndex, vocabulary};
use crate::prefetch;

id_type! {
    /// An IRI, or a bare name such as `Heart` in a `.kb` file, interned in [`Names`].
    ///
    /// A name is not yet a class or a property. It may have no [`Kind`], or several.
    Name
}

impl Name {
    pub const THING: Name = Name(0);
    pub const NOTHING: Name = Name(1);

    /// Whether this is owl:Thing or owl:Nothing.
    pub fn is_built_in(self) -> bool {
        self <= Name::NOTHING
    }
}

/// What a name is declared or used as. It may be several at once, which OWL calls punning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Class,
    /// An object property.
    Property,
    Individual,
    DataProperty,
    AnnotationProperty,
    Datatype,
}

impl Kind {
    /// The kinds that axioms speak about.
    pub const LOGICAL: [Kind; 4] = [
        Kind::Class,
        Kind::Property,
        Kind::Individual,
        Kind::DataProperty,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Kind::Class => "class",
            Kind::Property => "property",
            Kind::Individual => "individual",
            Kind::DataProperty => "data property",
            Kind::AnnotationProperty => "annotation property",
            Kind::Datatype => "datatype",
        }
    }

    pub fn with_article(self) -> String {
        let article = match self {
            Kind::Individual | Kind::AnnotationProperty => "an",
            _ => "a",
        };
        format!("{article} {}", self.word())
    }

    fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// What is known of one name, beside its IRI.
#[derive(Clone, Debug, Default)]
struct NameInfo {
    /// A set of [`Kind::bit`]s.
    kinds: u8,
    /// Those of the kinds that a file declares, rather than only uses.
    declared: u8,
    /// A position in [`Names::namespaces`], from 1.
    namespace: Option<NonZeroU8>,
    /// The label is in a language other than English, and gives way to one that is not.
    label_is_foreign: bool,
    /// Meaningful when the name is a class.
    class: ExprId,
    label: Option<Box<str>>,
    notes: Option<Box<Notes>>,
}

/// Boxed, so that the many names without any take little room.
#[derive(Clone, Debug, Default)]
struct Notes {
    definition: Option<Box<str>>,
    synonyms: Vec<Box<str>>,
    shorthand: Option<Box<str>>,
    usual_label: Option<Box<str>>,
}

/// The table of all names. It always has owl:Thing and owl:Nothing, as its first two.
///
/// Labels, synonyms and definitions are for people and have no bearing on reasoning.
#[derive(Clone, Debug)]
pub struct Names {
    iris: Interner<Name, Box<str>>,
    infos: Layered<NameInfo>,
    /// Replaces the entries of frozen names that this copy has changed.
    amended: FxHashMap<Name, NameInfo>,
    /// The values of OBO's `namespace`, such as `biological_process`.
    namespaces: Vec<Box<str>>,
    /// The set of [`Kind::bit`]s that any name has.
    kinds: u8,
    /// Of the frozen names as they were then. All copies share it, and the first that asks makes it.
    frozen_words: Arc<OnceLock<WordIndex>>,
}

impl Default for Names {
    fn default() -> Names {
        let mut names = Names {
            iris: Interner::default(),
            infos: Layered::default(),
            amended: FxHashMap::default(),
            namespaces: Vec::new(),
            kinds: 0,
            frozen_words: Arc::default(),
        };
        for (iri, class) in [
            (vocabulary::THING, ExprId::TOP),
            (vocabulary::NOTHING, ExprId::BOTTOM),
        ] {
            let name = names.intern(iri);
            names.set_class(name, class);
        }
        names
    }
}

impl Names {
    pub fn intern(&mut self, iri: &str) -> Name {
        let name = self.iris.intern_borrowed(iri);
        if name.index() == self.infos.len() {
            self.infos.push(NameInfo::default());
        }
        name
    }

    /// A name that no file uses, for a hypothetical class or individual.
    pub fn fresh(&mut self, stem: &str) -> Name {
        let mut text = stem.to_owned();
        while self.find(&text).is_some() {
            text.push('_');
        }
        self.intern(&text)
    }

    pub fn find(&self, iri: &str) -> Option<Name> {
        self.iris.find(iri)
    }

    pub fn count(&self) -> usize {
        self.iris.len()
    }

    pub fn all(&self) -> impl Iterator<Item = Name> + use<> {
        (0..self.count()).map(Name::new)
    }

    /// Without owl:Thing and owl:Nothing.
    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = Name> {
        let count = if self.kinds & kind.bit() == 0 {
            0
        } else {
            self.count()
        };
        (0..count)
            .map(Name::new)
            .filter(move |&name| !name.is_built_in() && self.is(name, kind))
    }

    /// The full IRI, or the bare name.
    pub fn iri(&self, name: Name) -> &str {
        self.iris.get(name)
    }

    /// The IRIs of `names`. Reading many costs less this way than one by one.
    pub fn iris(&self, names: &[Name]) -> Vec<&str> {
        for &name in names {
            self.iris.prefetch(name);
        }
        let iris = names.iter().map(|&name| self.iri(name));
        iris.inspect(|iri| prefetch::start(iri.as_bytes()))
            .collect()
    }

    /// Whether the name was introduced without a namespace.
    pub fn is_bare(&self, name: Name) -> bool {
        !self.iri(name).bytes().any(|byte| byte == b':')
    }

    /// What follows the IRI's last `#`, `/` or `:`.
    pub fn local_name(&self, name: Name) -> &str {
        let iri = self.iri(name);
        let last = iri
            .bytes()
            .rposition(|byte| matches!(byte, b'#' | b'/' | b':'));
        match last {
            Some(last) if !self.is_bare(name) => &iri[last + 1..],
            _ => iri,
        }
    }

    /// What the IRIs of one ontology's names begin with: up to the `GO_` of an OBO id, or else up
    /// to the local name.
    pub fn id_space(&self, name: Name) -> &str {
        let iri = self.iri(name);
        let end = match iri.rfind('_') {
            Some(underscore) if iri.starts_with(vocabulary::OBO) && !iri.contains('#') => {
                underscore + 1
            }
            _ => iri.len() - self.local_name(name).len(),
        };
        &iri[..end]
    }

    /// The branch of its ontology that an OBO file assigns the name to.
    pub fn namespace(&self, name: Name) -> Option<&str> {
        let position = usize::from(self.info(name).namespace?.get());
        Some(&self.namespaces[position - 1])
    }

    /// Only the first 255 different namespaces are kept, which is far more than ontologies have.
    pub fn set_namespace(&mut self, name: Name, namespace: &str) {
        let known = self.namespaces.iter().position(|own| **own == *namespace);
        let position = known.unwrap_or(self.namespaces.len());
        if let Ok(number) = u8::try_from(position + 1) {
            if known.is_none() {
                self.namespaces.push(namespace.into());
            }
            self.info_mut(name).namespace = NonZeroU8::new(number);
        }
    }

    pub fn is(&self, name: Name, kind: Kind) -> bool {
        self.info(name).kinds & kind.bit() != 0
    }

    /// Whether a file declares the name, or has a frame for it.
    pub fn is_declared(&self, name: Name) -> bool {
        self.info(name).declared != 0
    }

    pub fn is_declared_as(&self, name: Name, kind: Kind) -> bool {
        self.info(name).declared & kind.bit() != 0
    }

    /// The first of [`Kind::LOGICAL`] that the name has.
    pub fn kind(&self, name: Name) -> Option<Kind> {
        Kind::LOGICAL.into_iter().find(|&kind| self.is(name, kind))
    }

    /// The expression for the class of this name, if it is one.
    pub fn class(&self, name: Name) -> Option<ExprId> {
        self.is(name, Kind::Class).then(|| self.info(name).class)
    }

    pub fn label(&self, name: Name) -> Option<&str> {
        self.info(name).label.as_deref()
    }

    pub fn definition(&self, name: Name) -> Option<&str> {
        self.info(name).notes.as_ref()?.definition.as_deref()
    }

    pub fn synonyms(&self, name: Name) -> impl Iterator<Item = &str> {
        let synonyms = match &self.info(name).notes {
            Some(notes) => notes.synonyms.as_slice(),
            None => &[],
        };
        synonyms.iter().map(|synonym| &**synonym)
    }

    /// The id, such as `part_of`, by which OBO files know a property.
    pub fn shorthand(&self, name: Name) -> Option<&str> {
        self.info(name).notes.as_ref()?.shorthand.as_deref()
    }

    /// The label that `name` had before it was [relabelled](Names::relabel).
    pub fn usual_label(&self, name: Name) -> Option<&str> {
        self.info(name).notes.as_ref()?.usual_label.as_deref()
    }

    /// Shows `name` by `label`, or by none. The one that it had becomes a synonym.
    pub fn relabel(&mut self, name: Name, label: Option<&str>) {
        if self.label(name) == label {
            return;
        }
        let info = self.info_mut(name);
        info.label_is_foreign = false;
        if let Some(usual) = std::mem::replace(&mut info.label, label.map(Box::from)) {
            let notes = self.notes_mut(name);
            notes.synonyms.retain(|synonym| Some(&**synonym) != label);
            notes.synonyms.insert(0, usual.clone());
            notes.usual_label = Some(usual);
        }
    }

    /// The first English or untagged label is the one shown; the others become synonyms.
    pub fn add_label(&mut self, name: Name, label: &str, language: Option<&str>) {
        let foreign = language.is_some_and(|tag| tag != "en" && !tag.starts_with("en-"));
        let info = self.info_mut(name);
        if label.is_empty() || info.label.as_deref() == Some(label) {
            return;
        }

        let is_better = info.label.is_none() || (info.label_is_foreign && !foreign);
        if !is_better {
            self.add_synonym(name, label);
            return;
        }

        info.label_is_foreign = foreign;
        if let Some(displaced) = info.label.replace(label.into()) {
            self.add_synonym(name, &displaced);
        }
    }

    pub fn add_synonym(&mut self, name: Name, synonym: &str) {
        /// Bounds the search for a repeat, which would be quadratic on a hostile file.
        const COMPARED: usize = 256;

        let synonyms = &mut self.notes_mut(name).synonyms;
        let is_repeat = synonyms
            .iter()
            .take(COMPARED)
            .any(|known| **known == *synonym);
        if !is_repeat {
            synonyms.push(synonym.into());
        }
    }

    /// The first definition stays.
    pub fn add_definition(&mut self, name: Name, text: &str) {
        self.notes_mut(name)
            .definition
            .get_or_insert_with(|| text.into());
    }

    /// The first shorthand stays.
    pub fn add_shorthand(&mut self, name: Name, id: &str) {
        self.notes_mut(name)
            .shorthand
            .get_or_insert_with(|| id.into());
    }

    pub(super) fn declare(&mut self, name: Name, kind: Kind) {
        if !self.is(name, kind) {
            self.kinds |= kind.bit();
            self.info_mut(name).kinds |= kind.bit();
        }
    }

    pub(super) fn note_declaration(&mut self, name: Name, kind: Kind) {
        self.info_mut(name).declared |= kind.bit();
    }

    pub(super) fn set_class(&mut self, name: Name, class: ExprId) {
        self.declare(name, Kind::Class);
        self.info_mut(name).class = class;
    }

    pub(super) fn shared_with(&self, other: &Names) -> usize {
        self.iris.shared_with(&other.iris)
    }

    pub(super) fn reserve(&mut self, more: usize) {
        self.iris.reserve_items(more);
        self.infos.reserve(more);
    }

    pub(super) fn thaw(&mut self) {
        self.iris.thaw();
        self.infos.thaw();
        for (name, info) in std::mem::take(&mut self.amended) {
            *self.info_mut(name) = info;
        }
    }

    pub(super) fn freeze(&mut self) {
        self.iris.freeze();
        if self.infos.freeze() {
            self.frozen_words = Arc::default();
        }
    }

    /// How many names, from the first on, this table shares with its copies.
    pub fn frozen_count(&self) -> usize {
        self.infos.frozen_len()
    }

    /// The frozen names of which this copy knows more.
    pub fn amended(&self) -> impl Iterator<Item = Name> {
        self.amended.keys().copied()
    }

    /// An index of the frozen names, without what was [amended](Names::amended).
    pub fn frozen_words(&self) -> &WordIndex {
        self.frozen_words.get_or_init(|| {
            let unamended = Names {
                amended: FxHashMap::default(),
                ..self.clone()
            };
            let mut index = WordIndex::default();
            index.add(&unamended, (0..self.frozen_count()).map(Name::new));
            index
        })
    }

    #[inline]
    fn info(&self, name: Name) -> &NameInfo {
        self.amended
            .get(&name)
            .unwrap_or_else(|| self.infos.get(name.index()))
    }

    fn notes_mut(&mut self, name: Name) -> &mut Notes {
        self.info_mut(name).notes.get_or_insert_default()
    }

    /// Copies the entry of a frozen name before it is changed.
    fn info_mut(&mut self, name: Name) -> &mut NameInfo {
        let is_frozen = self.infos.get_mut(name.index()).is_none();
        if is_frozen {
            return self
                .amended
                .entry(name)
                .or_insert_with(|| self.infos.get(name.index()).clone());
        }
        self.infos.get_mut(name.index()).expect("it is not frozen")
    }
}
