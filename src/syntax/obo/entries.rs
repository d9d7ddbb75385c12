//! Sorts the clauses of frames, and reads those that are only metadata.
//!
//! None of this needs the knowledge base, so it runs ahead on another core.

use std::borrow::Cow;

use super::clause::OboClause;
use super::frame::{OboFrame, StanzaKind};
use crate::syntax::Flaw;
use crate::syntax::pipeline::BATCH_SIZE;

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
    /// It may state an axiom.
    Other(OboClause<'a>),
}

/// Some consecutive frames, and their entries in one list.
#[derive(Default)]
pub struct FrameBatch<'f, 'a> {
    /// Each with the number of its entries.
    pub frames: Vec<(&'f OboFrame<'a>, usize)>,
    pub entries: Vec<FrameEntry<'a>>,
}

impl<'f, 'a> FrameBatch<'f, 'a> {
    /// Takes the next of `frames` in place of its own. Returns whether more may follow.
    pub fn fill(
        &mut self,
        frames: &mut impl Iterator<Item = &'f OboFrame<'a>>,
        text: &'a str,
    ) -> bool {
        self.frames.clear();
        self.entries.clear();

        let mut size = 0;
        while size < BATCH_SIZE {
            let Some(frame) = frames.next() else {
                return false;
            };
            let first_entry = self.entries.len();
            for clause in frame.clauses(text) {
                if let Err(flaw) = self.add(frame, clause) {
                    self.entries
                        .push(FrameEntry::FlawedMetadata(Box::new(flaw)));
                }
            }
            self.frames.push((frame, self.entries.len() - first_entry));
            size += frame.bodies[0].len();
        }
        true
    }

    #[inline]
    fn add(&mut self, frame: &OboFrame<'a>, clause: OboClause<'a>) -> Result<(), Flaw> {
        match clause.tag {
            "id" if clause.raw_value() == frame.id => {}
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
