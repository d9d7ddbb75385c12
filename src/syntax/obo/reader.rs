//! Goes through the header and the frames of a file.

use super::clause::{OboClause, clauses};
use super::entries::{ClassId, FrameBatch, FrameEntry, FrameSorter, SortedFrame};
use super::frame::{self, OboFrame, StanzaKind};
use super::ids::{IdTranslator, OboRelation};
use super::strays::lost_heading;
use super::term::DefinitionOperands;
use crate::kb::{Axiom, Expr, ExprId, Keyword, Kind, Name, Term};
use crate::prefetch;
use crate::syntax::{Flaw, Reading, owl, pipeline};

/// Reads a whole OBO file.
pub fn read(reading: &mut Reading<'_>) -> Result<(), Flaw> {
    let text = reading.text;
    reading.kb.expect_text(text.len() / 2);
    let mut reader = OboReader {
        reading,
        ids: IdTranslator::new(),
        view_relation: None,
        classes: Vec::new(),
    };
    for clause in clauses(text, frame::header(text)) {
        reader.header_clause(&clause)?;
    }

    // Typedefs mostly stand at the end, but say what the ids of relations mean everywhere.
    let frames = frame::frames(reader.reading)?;
    for frame in &frames {
        if frame.kind == StanzaKind::Typedef {
            reader
                .ids
                .add_typedef(&mut reader.reading.kb.names, frame, text);
        }
    }

    if reader.reading.assertions.is_some() {
        for frame in &frames {
            reader.reading.reach(frame.bodies[0].start)?;
            let (subject, _) = reader.subject(frame);
            reader.metadata(subject, frame);
        }
        return Ok(());
    }

    let mut sorter = FrameSorter::new(text, &frames, reader.ids.plain_relations());
    pipeline::run(
        move |batch| Ok(sorter.fill(batch)),
        |batch| reader.batch(batch),
    )?;
    reader.reading.check_last_line();
    Ok(())
}

/// One file while it is read. What each clause means is in the module of its kind of frame.
pub(super) struct OboReader<'r, 'a> {
    pub reading: &'r mut Reading<'a>,
    pub ids: IdTranslator<'a>,
    /// The id in the header's `logical-definition-view-relation`.
    pub view_relation: Option<&'a str>,
    /// By the numbers of their ids, as far as they were met.
    classes: Vec<Option<(Name, ExprId)>>,
}

impl<'a> OboReader<'_, 'a> {
    fn batch(&mut self, batch: &mut FrameBatch<'_, 'a>) -> Result<(), Flaw> {
        let mut entries = batch.entries.drain(..);
        for (position, sorted) in batch.frames.iter().enumerate() {
            if let Some(next) = batch.frames.get(position + 1) {
                prefetch::all(&self.reading.text.as_bytes()[next.frame.bodies[0].clone()]);
            }
            self.frame(sorted, entries.by_ref().take(sorted.entry_count))?;
        }
        Ok(())
    }

    fn frame(
        &mut self,
        &SortedFrame { frame, class, .. }: &SortedFrame<'_, 'a>,
        entries: impl Iterator<Item = FrameEntry<'a>>,
    ) -> Result<(), Flaw> {
        self.reading.reach(frame.bodies[0].start)?;
        let (subject, kind) = match class {
            Some(id) => (self.class(id).0, Kind::Class),
            None => self.subject(frame),
        };
        self.reading.kb.add_declaration(subject, kind);

        let mut intersection = DefinitionOperands::default();
        let mut union = DefinitionOperands::default();
        for entry in entries {
            let names = &mut self.reading.kb.names;
            match entry {
                FrameEntry::Label(text) => names.add_label(subject, &text, None),
                FrameEntry::Definition(text) => names.add_definition(subject, &text),
                FrameEntry::Synonym(text) => names.add_synonym(subject, &text),
                FrameEntry::Namespace(namespace) => names.set_namespace(subject, namespace),
                FrameEntry::Obsolete => self.reading.kb.obsolescence.set_obsolete(subject),
                FrameEntry::AlternativeId(id) => {
                    let id = self.name(id);
                    self.reading.kb.obsolescence.add_alternative_id(subject, id);
                }
                FrameEntry::Replacement(id) => {
                    let id = self.name(id);
                    self.reading.kb.obsolescence.add_replacement(subject, id);
                }
                FrameEntry::ToConsider(id) => {
                    let id = self.name(id);
                    self.reading.kb.obsolescence.add_to_consider(subject, id);
                }
                FrameEntry::FlawedMetadata(flaw) => self.tolerate(*flaw)?,
                FrameEntry::Parent {
                    relation,
                    class,
                    span,
                } => {
                    let axiom = self.subsumption(subject, relation, class);
                    self.reading.add_axiom(axiom, span);
                }
                FrameEntry::Other(clause) => match (kind, clause.tag) {
                    (_, "id") if *clause.qualified_ids()?.ids == [frame.id] => {}
                    (_, "id") => return Err(lost_heading(&clause)),
                    (Kind::Class, "intersection_of") => self.operand(&mut intersection, &clause)?,
                    (Kind::Class, "union_of") => self.operand(&mut union, &clause)?,
                    (Kind::Class, _) => self.term_clause(subject, &clause)?,
                    (Kind::Property, _) => self.typedef_clause(subject, &clause)?,
                    (Kind::Individual, _) => self.instance_clause(subject, &clause)?,
                    // Nothing that is said of an annotation property bears on reasoning.
                    _ => {}
                },
            }
        }
        self.define(frame, subject, Keyword::ObjectIntersectionOf, intersection)?;
        self.define(frame, subject, Keyword::ObjectUnionOf, union)
    }

    /// `sub SubClassOf sup`, or `sub SubClassOf relation some sup`.
    fn subsumption(&mut self, sub: Name, relation: Option<Name>, sup: ClassId<'_>) -> Axiom {
        let (_, mut sup) = self.class(sup);
        let kb = &mut *self.reading.kb;
        if let Some(relation) = relation {
            let role = kb.property(relation);
            sup = kb.expr(Expr::Some(role, sup));
        }
        Axiom::SubClass(kb.class(sub), sup)
    }

    fn class(&mut self, id: ClassId<'_>) -> (Name, ExprId) {
        if self.classes.len() <= id.number {
            self.classes.resize(id.number + 1, None);
        }
        *self.classes[id.number].get_or_insert_with(|| {
            let kb = &mut *self.reading.kb;
            let name = self.ids.name(&mut kb.names, id.text);
            (name, kb.class(name))
        })
    }

    /// The entity that `frame` describes.
    fn subject(&mut self, frame: &OboFrame<'a>) -> (Name, Kind) {
        match frame.kind {
            StanzaKind::Term => (self.name(frame.id), Kind::Class),
            StanzaKind::Instance => (self.name(frame.id), Kind::Individual),
            StanzaKind::Typedef => {
                let relation = self.relation(frame.id);
                if relation.is_metadata {
                    (relation.name, Kind::AnnotationProperty)
                } else {
                    (relation.name, Kind::Property)
                }
            }
        }
    }

    /// Makes `flaw` a warning, unless the file stops in the middle of it.
    pub fn tolerate(&mut self, flaw: Flaw) -> Result<(), Flaw> {
        let end_of_file = self.reading.text.len();
        if flaw
            .span
            .as_ref()
            .is_some_and(|span| span.end == end_of_file)
        {
            return Err(flaw.hint("the file ends here, and may be cut off"));
        }
        self.reading.warnings.push(flaw);
        Ok(())
    }

    /// Adds the axiom `keyword(arguments)`, which `clause` states.
    pub fn state(
        &mut self,
        clause: &OboClause<'_>,
        keyword: Keyword,
        arguments: &[Term],
    ) -> Result<(), Flaw> {
        owl::statement(self.reading, keyword, arguments, clause.span.clone())
    }

    fn name(&mut self, id: &str) -> Name {
        self.ids.name(&mut self.reading.kb.names, id)
    }

    pub fn relation(&mut self, id: &str) -> OboRelation {
        self.ids.relation(&mut self.reading.kb.names, id)
    }

    /// A class or an individual.
    pub fn entity(&mut self, id: &str) -> Term {
        Term::Name(self.name(id))
    }

    pub fn property(&mut self, id: &str) -> Term {
        Term::Name(self.relation(id).name)
    }
}
