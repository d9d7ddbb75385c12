//! Sorts the clauses of frames, and reads the metadata and the plainest axioms.
//!
//! None of this needs the knowledge base, so it runs ahead on another core.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::clause::OboClause;
use super::frame::{OboFrame, StanzaKind};
use crate::kb::Name;
use crate::syntax::pipeline::BATCH_SIZE;
use crate::syntax::{Flaw, Span};
use crate::text_map::TextMap;

/// What is left to do about a clause. Metadata that is not kept gives no entry.
pub enum FrameEntry<'a> {
    Label(Cow<'a, str>),
    Definition(Cow<'a, str>),
    Synonym(Cow<'a, str>),
    Namespace(&'a str),
    Obsolete,
    AlternativeId(&'a str),
    Replacement(&'a str),
    ToConsider(&'a str),
    FlawedMetadata(Box<Flaw>),
    /// An `is_a` or a `relationship` of a term, without qualifiers.
    Parent {
        relation: Option<Name>,
        class: ClassId<'a>,
        span: Span,
    },
    /// It may state an axiom.
    Other(OboClause<'a>),
}

/// The id of a class. All that are spelt alike have one number, so each is translated only once.
#[derive(Clone, Copy)]
pub struct ClassId<'a> {
    pub text: &'a str,
    pub number: usize,
}

/// Some consecutive frames, and their entries in one list.
#[derive(Default)]
pub struct FrameBatch<'f, 'a> {
    pub frames: Vec<SortedFrame<'f, 'a>>,
    pub entries: Vec<FrameEntry<'a>>,
}

pub struct SortedFrame<'f, 'a> {
    pub frame: &'f OboFrame<'a>,
    /// None unless it is a term.
    pub class: Option<ClassId<'a>>,
    pub entry_count: usize,
}

/// Goes through the frames of a file.
pub struct FrameSorter<'f, 'a> {
    text: &'a str,
    unread: &'f [OboFrame<'a>],
    /// The object properties that a `relationship` makes an existential of, by their ids.
    relations: FxHashMap<&'a str, Name>,
    numbers: TextMap<u32>,
    /// Those of the batch that is being filled.
    entries: Vec<FrameEntry<'a>>,
}

impl<'f, 'a> FrameSorter<'f, 'a> {
    pub fn new(
        text: &'a str,
        frames: &'f [OboFrame<'a>],
        relations: FxHashMap<&'a str, Name>,
    ) -> Self {
        FrameSorter {
            text,
            unread: frames,
            relations,
            numbers: TextMap::default(),
            entries: Vec::new(),
        }
    }

    /// Fills `batch` anew. Returns whether more frames follow.
    pub fn fill(&mut self, batch: &mut FrameBatch<'f, 'a>) -> bool {
        batch.frames.clear();
        batch.entries.clear();

        let mut size = 0;
        while size < BATCH_SIZE
            && let Some(frame) = self.unread.split_off_first()
        {
            let first_entry = self.entries.len();
            for clause in frame.clauses(self.text) {
                if let Err(flaw) = self.add(frame, clause) {
                    self.entries
                        .push(FrameEntry::FlawedMetadata(Box::new(flaw)));
                }
            }
            batch.frames.push(SortedFrame {
                frame,
                class: (frame.kind == StanzaKind::Term).then(|| self.class_id(frame.id)),
                entry_count: self.entries.len() - first_entry,
            });
            size += frame.bodies[0].len();
        }
        std::mem::swap(&mut batch.entries, &mut self.entries);
        !self.unread.is_empty()
    }

    fn class_id(&mut self, text: &'a str) -> ClassId<'a> {
        let number = self.numbers.number(text.as_bytes(), 0..text.len()) as usize;
        ClassId { text, number }
    }

    /// None if `clause` has more to it, or a flaw.
    fn parent(&mut self, clause: &OboClause<'a>) -> Option<FrameEntry<'a>> {
        let value = clause.qualified_ids().ok()?;
        let (relation, class) = match (clause.tag, &*value.ids) {
            _ if value.qualifier_names().next().is_some() => return None,
            ("is_a", &[class]) => (None, class),
            ("relationship", &[relation, class]) => (Some(*self.relations.get(relation)?), class),
            _ => return None,
        };
        Some(FrameEntry::Parent {
            relation,
            class: self.class_id(class),
            span: clause.span.clone(),
        })
    }

    #[inline]
    fn add(&mut self, frame: &OboFrame<'a>, clause: OboClause<'a>) -> Result<(), Flaw> {
        match clause.tag {
            "id" if clause.raw_value() == frame.id => {}
            "is_a" | "relationship"
                if frame.kind == StanzaKind::Term
                    && let Some(parent) = self.parent(&clause) =>
            {
                self.entries.push(parent);
            }
            "property_value" if frame.kind != StanzaKind::Instance => {}
            "namespace" => self.add_id(&clause, FrameEntry::Namespace),
            "xref" | "subset" | "created_by" | "comment" => {}
            "is_obsolete" if clause.first_word() == "true" => {
                self.entries.push(FrameEntry::Obsolete);
            }
            "is_obsolete" => {}
            "alt_id" => self.add_id(&clause, FrameEntry::AlternativeId),
            "replaced_by" => self.add_id(&clause, FrameEntry::Replacement),
            "consider" => self.add_id(&clause, FrameEntry::ToConsider),
            "creation_date" => check_date(&clause)?,
            "name" => self.entries.push(FrameEntry::Label(clause.text())),
            "def" => {
                let (text, rest) = clause.quoted()?;
                self.entries.push(FrameEntry::Definition(text));
                check_xrefs(&clause, rest)?;
            }
            "synonym" | "exact_synonym" | "narrow_synonym" | "broad_synonym"
            | "related_synonym" => {
                let (text, rest) = clause.quoted()?;
                self.entries.push(FrameEntry::Synonym(text));
                check_xrefs(&clause, rest)?;
            }
            _ => self.entries.push(FrameEntry::Other(clause)),
        }
        Ok(())
    }

    fn add_id(&mut self, clause: &OboClause<'a>, entry: fn(&'a str) -> FrameEntry<'a>) {
        let id = clause.first_word();
        if !id.is_empty() {
            self.entries.push(entry(id));
        }
    }
}

/// `rest` follows the quoted text of `clause`.
#[inline]
fn check_xrefs(clause: &OboClause<'_>, rest: &str) -> Result<(), Flaw> {
    // The first test only spares most clauses the two searches.
    if !rest.ends_with(']') && rest.contains('[') && !rest.contains(']') {
        return Err(clause.flaw("this list of xrefs is never closed"));
    }
    Ok(())
}

fn check_date(clause: &OboClause<'_>) -> Result<(), Flaw> {
    let day = clause.raw_value().get(.."2024-01-31".len());
    if day.is_some_and(|day| day.parse::<jiff::civil::Date>().is_ok()) {
        Ok(())
    } else {
        Err(clause.flaw("this is not an ISO 8601 date"))
    }
}
