//! The clauses that map to annotations. Loading passes over them, so this is for a second reading.

use super::clause::OboClause;
use super::frame::OboFrame;
use super::reader::OboReader;
use crate::kb::{Name, vocabulary};
use crate::syntax::owl::{self, AnnotationValue};

/// The tags whose property has their own name.
const PLAIN_TAGS: [&str; 4] = ["namespace", "subset", "created_by", "creation_date"];

impl<'a> OboReader<'_, 'a> {
    /// Hands over the annotations of `frame`. Loading has warned of any flaws in them.
    pub fn metadata(&mut self, subject: Name, frame: &OboFrame<'a>) {
        for clause in frame.clauses(self.reading.text) {
            match clause.tag {
                "comment" => self.annotate(subject, vocabulary::COMMENT, &clause.text()),
                "xref" => self.annotate(subject, vocabulary::CROSS_REFERENCE, &clause.text()),
                "alt_id" => self.annotate(subject, vocabulary::ALTERNATIVE_ID, &clause.text()),
                "def" => self.definition_sources(subject, &clause),
                "property_value" => self.property_value(subject, &clause),
                "relationship" if self.relation(clause.first_word()).is_metadata => {
                    self.property_value(subject, &clause);
                }
                tag if PLAIN_TAGS.contains(&tag) => {
                    let property = [vocabulary::OBO_IN_OWL, tag].concat();
                    self.annotate(subject, &property, &clause.text());
                }
                _ => {}
            }
        }
    }

    /// The list after the text, as in `def: "…" [PMID:1, GOC:ab]`.
    fn definition_sources(&mut self, subject: Name, clause: &OboClause<'_>) {
        if let Ok((_, rest)) = clause.quoted()
            && let Some((_, list)) = rest.split_once('[')
            && let Some((sources, _)) = list.rsplit_once(']')
        {
            self.annotate(subject, vocabulary::DEFINITION_SOURCE, sources.trim());
        }
    }

    /// `relation "text" xsd:string`, or `relation id`.
    fn property_value(&mut self, subject: Name, clause: &OboClause<'a>) {
        let relation = clause.first_word();
        let Some(rest) = clause.raw_value().strip_prefix(relation) else {
            return;
        };
        let value = OboClause {
            value: Some(rest.trim_start()),
            ..clause.clone()
        };
        let text = match value.quoted() {
            Ok((text, _)) => text,
            Err(_) => value.first_word().into(),
        };
        let property = self.relation(relation).name;
        self.note(subject, property, &text);
    }

    fn annotate(&mut self, subject: Name, property: &str, text: &str) {
        let property = self.reading.name(property);
        self.note(subject, property, text);
    }

    fn note(&mut self, subject: Name, property: Name, text: &str) {
        owl::note(
            self.reading,
            subject,
            property,
            AnnotationValue::plain(text),
        );
    }
}
