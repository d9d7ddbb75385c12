//! Prints data ranges, and data properties where an object property could stand too.

use super::expressions::ExprPrecedence;
use super::printer::{COMMA, Printer};
use crate::kb::{DataRange, DataRangeId, Facet, Kind, Name, vocabulary};
use crate::syntax::text::bracketed;
use crate::syntax::{PieceKind, owl, prefixes};

/// After a name that would otherwise be read as an object property or a class.
const DATA_MARK: &str = "[]";

impl Printer<'_> {
    /// A data property or a datatype, spelt so that no entity of another kind is found instead.
    pub fn data_name(&mut self, name: Name) {
        let names = &self.renderer.kb.names;
        self.name_of_any_kind(name);
        if names.is(name, Kind::Property) || names.is(name, Kind::Class) {
            self.plain(DATA_MARK);
        }
    }

    fn name_of_any_kind(&mut self, name: Name) {
        self.push(&self.renderer.spell(name, None), PieceKind::Name(name));
    }

    /// Never in brackets.
    pub fn data_range(&mut self, range: DataRangeId) {
        let kb = self.renderer.kb;
        match kb[range] {
            DataRange::Datatype(name) => self.datatype(name),
            DataRange::Restriction(name, ref facets) => {
                self.name_of_any_kind(name);
                self.plain("[");
                self.list(facets.iter().copied(), COMMA, Self::facet);
                self.plain("]");
            }
            DataRange::OneOf(ref values) => {
                self.plain("{");
                self.list(values, COMMA, |printer, &value| printer.literal(&kb[value]));
                self.plain("}");
            }
            DataRange::And(ref parts) => {
                self.data_parts(parts, self.pick(" and ", " ⊓ "), ExprPrecedence::Unary);
            }
            DataRange::Or(ref parts) => {
                self.data_parts(parts, self.pick(" or ", " ⊔ "), ExprPrecedence::Unary);
            }
            DataRange::Not(operand) => {
                self.keyword(self.pick("not ", "¬"));
                self.data_part(operand, ExprPrecedence::Atomic);
            }
        }
    }

    /// In brackets if it holds together less tightly than `needed`.
    pub fn data_part(&mut self, range: DataRangeId, needed: ExprPrecedence) {
        let own = match self.renderer.kb[range] {
            DataRange::Or(_) => ExprPrecedence::Or,
            DataRange::And(_) => ExprPrecedence::And,
            DataRange::Not(_) => ExprPrecedence::Unary,
            _ => ExprPrecedence::Atomic,
        };
        if own < needed {
            self.in_brackets(|printer| printer.data_range(range));
        } else {
            self.data_range(range);
        }
    }

    fn data_parts(&mut self, parts: &[DataRangeId], separator: &str, needed: ExprPrecedence) {
        self.list(parts, separator, |printer, &part| {
            printer.data_part(part, needed);
        });
    }

    /// A file declares nothing of OWL's own, so a name such as `rdf:HTML` needs the mark.
    fn datatype(&mut self, name: Name) {
        let iri = self.renderer.kb.names.iri(name);
        if vocabulary::is_reserved(iri) && !owl::is_built_in_datatype(iri) {
            self.name_of_any_kind(name);
            self.plain(DATA_MARK);
        } else {
            self.data_name(name);
        }
    }

    fn facet(&mut self, facet: Facet) {
        let kb = self.renderer.kb;
        let iri = kb.names.iri(facet.name);
        match owl::facet_word(iri) {
            Some(word) => self.keyword(word),
            None => self.keyword(&prefixes::abbreviate(kb, iri).unwrap_or_else(|| bracketed(iri))),
        }
        self.plain(" ");
        self.literal(&kb[facet.value]);
    }
}
