//! What every reader is handed, and the limits that all of them keep.

use std::borrow::Cow;
use std::ops::Range;

use oxiri::Iri;

use super::language::Tables;
use super::lines::LineCounter;
use super::owl::{Assertion, Labelling};
use super::{Flaw, bare, blanks};
use crate::kb::{Axiom, AxiomId, FileId, Id, Kb, Name, Omission, Omissions, Origin, vocabulary};
use crate::progress::Progress;

/// Bytes of the text being read.
pub type Span = Range<usize>;

/// How deep expressions may nest. It keeps every recursion over them far from the stack's end.
pub const MAX_DEPTH: usize = 200;

/// In bytes. Every name repeats its namespace, so a huge one would multiply the file.
const MAX_NAMESPACE: usize = 1024;

pub fn check_namespace(iri: &str, span: Span) -> Result<(), Flaw> {
    if iri.len() > MAX_NAMESPACE {
        return Err(Flaw::new(
            span,
            format!("this namespace is longer than the limit of {MAX_NAMESPACE} bytes"),
        ));
    }
    Ok(())
}

/// Whether `iri` starts with a scheme, or with what is meant as one, such as `my_scheme:`.
#[inline]
pub fn is_absolute(iri: &str) -> bool {
    let first_delimiter = iri.bytes().find(|byte| matches!(byte, b':' | b'/' | b'#'));
    first_delimiter == Some(b':')
}

/// An ontology that a file asks for: an IRI, or a path in a `.kb` file.
#[derive(Clone, Debug)]
pub struct Import {
    pub target: String,
    pub span: Span,
}

/// One file on its way into a knowledge base.
///
/// A reader takes its text from here and adds axioms through here, which gives them their
/// origins. What else it finds, it leaves in the public lists for the loader to collect.
pub struct Reading<'a> {
    pub kb: &'a mut Kb,
    pub text: &'a str,
    /// The document's own location. Without one, a relative IRI stays as it is written.
    pub base: Option<&'a Iri<String>>,
    pub warnings: Vec<Flaw>,
    pub omissions: Omissions,
    pub imports: Vec<Import>,
    /// The IRIs under which other files may import this one.
    pub ontology_iris: Vec<String>,
    /// Whether a statement can be cut out of this format by its span.
    pub(super) keeps_spans: bool,
    /// Where `From` statements get their rows.
    pub tables: Option<&'a mut dyn Tables>,
    /// Is shown every annotation that might be a label.
    pub labelling: Option<&'a mut Labelling>,
    /// Set for a second reading, which is only for the annotations that the first did not keep.
    pub assertions: Option<Vec<Assertion>>,
    file: FileId,
    progress: Progress,
    /// How many bytes `progress` has been told of.
    reported: usize,
    /// The origin of everything in a text that is embedded in another.
    pinned: Option<Origin>,
    lines: LineCounter,
    has_warned_of_padding: bool,
}

impl<'a> Reading<'a> {
    pub fn new(kb: &'a mut Kb, file: FileId, text: &'a str) -> Reading<'a> {
        Reading {
            kb,
            text,
            base: None,
            warnings: Vec::new(),
            omissions: Omissions::default(),
            imports: Vec::new(),
            ontology_iris: Vec::new(),
            keeps_spans: true,
            tables: None,
            labelling: None,
            assertions: None,
            file,
            progress: Progress::default(),
            reported: 0,
            pinned: None,
            lines: LineCounter::default(),
            has_warned_of_padding: false,
        }
    }

    /// Reports to `progress`, in bytes, and stops when it says so.
    pub fn watched(self, progress: &Progress) -> Reading<'a> {
        Reading {
            progress: progress.clone(),
            ..self
        }
    }

    /// Tells that the text before `offset` is read. Fails if loading was cancelled.
    #[inline]
    pub fn reach(&mut self, offset: usize) -> Result<(), Flaw> {
        const STEP: usize = 1 << 16;
        if offset < self.reported + STEP {
            return Ok(());
        }
        self.progress.advance(offset - self.reported);
        self.reported = offset;
        self.progress.check().map_err(|_| Flaw::stopped())
    }

    /// Reads `text`, which was unescaped from `place`. Its axioms and flaws all get that place.
    pub fn embedded(
        &mut self,
        text: &str,
        place: Span,
        read: fn(&mut Reading<'_>) -> Result<(), Flaw>,
    ) -> Result<(), Flaw> {
        let origin = self.origin(place.start..place.start);
        let mut inner = Reading::new(self.kb, self.file, text);
        inner.pinned = Some(origin);
        inner.base = self.base;
        inner.labelling = self.labelling.as_deref_mut();
        inner.assertions = self.assertions.take();

        let moved = |flaw| Flaw {
            span: Some(place.clone()),
            ..flaw
        };
        read(&mut inner).map_err(moved)?;
        self.warnings.extend(inner.warnings.into_iter().map(moved));
        self.omissions.merge(&inner.omissions);
        self.assertions = inner.assertions;
        for Import { target, .. } in inner.imports {
            let span = place.clone();
            self.imports.push(Import { target, span });
        }
        Ok(())
    }

    /// Warns of logical content that becomes no axiom, and counts it.
    pub fn omit(&mut self, kind: Omission, flaw: Flaw) {
        self.omissions.add(kind, 1);
        self.warnings.push(flaw);
    }

    /// Notes the ontology's IRI, or after that its version IRI.
    pub fn name_ontology(&mut self, iri: &str) {
        if self.pinned.is_none() {
            self.kb.ontology_iri.get_or_insert_with(|| iri.into());
            self.ontology_iris.push(iri.into());
        }
    }

    /// The same, for an IRI that is interned already.
    pub fn name_ontology_by(&mut self, name: Name) {
        let iri = self.kb.names.iri(name).to_owned();
        self.name_ontology(&iri);
    }

    /// The origin of a statement that takes up `span`. An empty span gives only a line.
    pub fn origin(&mut self, span: Span) -> Origin {
        let line = self.lines.line(self.text, span.start);
        self.origin_on(line, span)
    }

    /// The same, where the line is known.
    pub fn origin_on(&self, line: usize, span: Span) -> Origin {
        if let Some(pinned) = &self.pinned {
            return pinned.clone();
        }
        let end = if self.keeps_spans {
            span.end
        } else {
            span.start
        };
        Origin {
            file: self.file,
            line: line as u32,
            span: span.start as u32..end as u32,
        }
    }

    /// The name that an IRI in an OWL file stands for.
    #[inline]
    pub fn name(&mut self, iri: &str) -> Name {
        self.kb.names.intern(&bare::from_iri(iri))
    }

    /// The same, for an IRI as a document writes it: perhaps relative, or with blanks around it.
    #[inline]
    pub fn resolved_name(&mut self, reference: &str) -> Name {
        let unpadded = self.unpadded(reference);
        let iri = self.resolve(unpadded);
        self.name(&iri)
    }

    /// `reference`, made absolute by the location of the document.
    #[inline]
    pub fn resolve<'r>(&self, reference: &'r str) -> Cow<'r, str> {
        match self.base {
            Some(base) if !is_absolute(reference) => {
                base.resolve_unchecked(reference).into_inner().into()
            }
            _ => reference.into(),
        }
    }

    /// `iri` without the blanks around it, which would make it a second name that looks the same.
    #[inline]
    pub fn unpadded<'r>(&mut self, iri: &'r str) -> &'r str {
        let trimmed = blanks::trim(iri);
        if trimmed.len() < iri.len() && !self.has_warned_of_padding {
            self.warn_of_padding(iri);
        }
        trimmed
    }

    #[cold]
    fn warn_of_padding(&mut self, iri: &str) {
        self.has_warned_of_padding = true;
        let trimmed = blanks::trim(iri);
        let message = format!("`{trimmed}` is written with white space around it, which is cut");
        self.warnings.push(Flaw {
            span: self.place_of(iri),
            message,
            hint: Some("other tools take it for another name; a file gets one such warning".into()),
        });
    }

    /// Where `iri` first stands, in full or else by its last part. This searches the whole text.
    pub fn place_of(&self, iri: &str) -> Option<Span> {
        let local = iri.rsplit(['#', '/']).next().unwrap_or(iri);
        [iri, local].into_iter().find_map(|spelling| {
            let mut spans = self
                .text
                .match_indices(spelling)
                .map(|(start, _)| start..start + spelling.len());
            spans.find(|span| {
                !self.text[..span.start].ends_with(char::is_alphanumeric)
                    && !self.text[span.end..].starts_with(char::is_alphanumeric)
            })
        })
    }

    /// Warns of a last line without a break. In a format that has no end mark, nothing else shows
    /// a cut that leaves the line well-formed.
    pub fn check_last_line(&mut self) {
        let start = self.text.rfind('\n').map_or(0, |newline| newline + 1);
        if !self.text[start..].trim().is_empty() {
            let message = "the last line has no line break: the file may be cut off";
            self.warnings
                .push(Flaw::new(start..self.text.len(), message));
        }
    }

    /// Keeps a prefix for display and for prompts.
    pub fn add_prefix(&mut self, prefix: &str, iri: &str) {
        /// Each name that is shown is tried against every prefix.
        const KEPT: usize = 1000;
        if iri != vocabulary::BARE && self.kb.prefixes.len() < KEPT {
            let namespace = self.resolve(iri);
            self.kb.add_prefix(prefix, &namespace);
        }
    }

    /// The anonymous individual `_:label`, which belongs to this file alone.
    pub fn anonymous(&mut self, label: &str) -> Name {
        match self.file.index() {
            0 => self.kb.names.intern(&format!("_:{label}")),
            file => self.kb.names.intern(&format!("_:{label}-in-{file}")),
        }
    }

    pub fn add_axiom(&mut self, axiom: Axiom, span: Span) -> AxiomId {
        let origin = self.origin(span);
        self.kb.add_axiom(axiom, origin)
    }

    /// Empties `axioms`. Adding many costs less this way than one by one.
    pub fn add_axioms(&mut self, axioms: &mut Vec<(Axiom, Origin)>) {
        self.kb
            .prefetch_axioms(axioms.iter().map(|(axiom, _)| axiom));
        for (axiom, origin) in axioms.drain(..) {
            self.kb.add_axiom(axiom, origin);
        }
    }
}
