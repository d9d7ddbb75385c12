//! The annotations that loading passes over, got by reading the files once more.
//!
//! They are most of a large ontology and few runs show any, so no load pays for them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::imports::document_iri;
use super::{Cause, Diagnostic, Loaded, Severity, Source};
use crate::kb::{FileId, Id, Kb, Name, vocabulary};
use crate::progress::{Progress, Stopped};
use crate::syntax::owl::{Assertion, Labelling, OwnedValue};
use crate::syntax::{Format, Readers, Reading};

/// What the files say of each entity beyond its label, definition, synonyms and obsolescence.
#[derive(Debug, Default)]
pub struct Annotations {
    by_subject: FxHashMap<Name, Vec<Annotation>>,
    /// The files that have changed since they were loaded, or cannot be read twice.
    pub unread: Vec<FileId>,
}

/// One thing that is said of an entity. Any name in it is one of the loaded knowledge base.
#[derive(Debug)]
pub struct Annotation {
    pub topic: Topic,
    pub value: OwnedValue,
}

/// What the property of an [`Annotation`] is for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    Comment,
    CrossReference,
    /// By the words for the property.
    Other(Arc<str>),
}

impl Annotations {
    pub fn read(loaded: &Loaded, progress: &Progress) -> Result<Annotations, Stopped> {
        let mut annotations = Annotations::default();
        for source in loaded.sources.iter().filter(|source| may_have(source)) {
            let mut kb = loaded.kb.clone();
            match read_again(&mut kb, source, None, progress) {
                Some(assertions) => annotations.add(&kb, &loaded.kb, assertions),
                None => annotations.unread.push(source.file),
            }
            progress.check()?;
        }
        Ok(annotations)
    }

    /// Whether any of the files is in a format that has such annotations.
    pub fn may_be_in(loaded: &Loaded) -> bool {
        loaded.sources.iter().any(may_have)
    }

    /// In the order read.
    pub fn of(&self, name: Name) -> &[Annotation] {
        self.by_subject.get(&name).map_or(&[], Vec::as_slice)
    }

    /// The names of `assertions` are those of `kb`, a copy of `loaded` that may have more.
    fn add(&mut self, kb: &Kb, loaded: &Kb, assertions: Vec<Assertion>) {
        let mut topics: FxHashMap<Name, Topic> = FxHashMap::default();
        for assertion in assertions {
            let property = assertion.property;
            let topic = topics
                .entry(property)
                .or_insert_with(|| Topic::of(kb, property));
            let value = match assertion.value {
                OwnedValue::Iri(name) if name.index() >= loaded.names.count() => {
                    OwnedValue::Text(kb.names.iri(name).into())
                }
                value => value,
            };
            let topic = topic.clone();
            let known = self.by_subject.entry(assertion.subject).or_default();
            known.push(Annotation { topic, value });
        }
    }
}

impl Topic {
    fn of(kb: &Kb, property: Name) -> Topic {
        let names = &kb.names;
        let words = match names.iri(property) {
            vocabulary::COMMENT => return Topic::Comment,
            vocabulary::CROSS_REFERENCE => return Topic::CrossReference,
            vocabulary::ALTERNATIVE_ID => "alternative ID",
            vocabulary::DEFINITION_SOURCE => "definition source",
            _ => names.label(property).unwrap_or(names.local_name(property)),
        };
        Topic::Other(words.replace('_', " ").into())
    }
}

/// All that the other formats say of an entity is kept when they are loaded.
fn may_have(source: &Source) -> bool {
    !matches!(source.format, Format::Kb | Format::Krss | Format::Rf2)
}

/// Gives the entities the labels that `labelling` prefers, once it has seen all that there are.
pub(super) fn settle_labels(loaded: &mut Loaded, mut labelling: Labelling, progress: &Progress) {
    let prefers_property = !labelling.preferences().properties.is_empty();
    let has_missed_labels = labelling.has_missed_labels();
    let mut causes = Vec::new();
    let mut copy = None;
    for source in loaded.sources.iter().filter(|source| may_have(source)) {
        // The reader of OBO does not look at `property_value` the first time.
        let is_due = has_missed_labels || (prefers_property && source.format == Format::Obo);
        if is_due {
            let kb = copy.get_or_insert_with(|| loaded.kb.clone());
            if read_again(kb, source, Some(&mut labelling), progress).is_none() {
                let file = kb[source.file].name.clone();
                causes.push(Cause::LabelsUnread { file });
            }
        }
    }
    for property in labelling.unused_properties() {
        causes.push(Cause::UnusedLabelProperty { property });
    }

    labelling.settle(&mut loaded.kb.names);
    for cause in causes {
        loaded.warnings.push(Diagnostic {
            severity: Severity::Warning,
            ..cause.into()
        });
    }
}

/// `kb` is a copy of the one that `source` was loaded into, so its names keep their ids.
fn read_again(
    kb: &mut Kb,
    source: &Source,
    labelling: Option<&mut Labelling>,
    progress: &Progress,
) -> Option<Vec<Assertion>> {
    let path = kb[source.file].path.clone();
    let text = source.text_for_once(path.as_deref())?;
    let base = path.as_deref().map(document_iri);

    let mut reading = Reading::new(kb, source.file, &text).watched(progress);
    reading.base = base.as_ref();
    reading.labelling = labelling;
    reading.assertions = Some(Vec::new());
    let mut readers = Readers::default();
    if let Some(remainder) = readers.begin(source.format, &mut reading).ok()? {
        readers.finish(remainder, &mut reading).ok()?;
    }
    reading.assertions
}
