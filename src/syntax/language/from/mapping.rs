//! From the template of a fact to a [`Mapping`], for a table that is read elsewhere.
//!
//! The statement is parsed with a mark in each hole, so names are put together by the same code as
//! for a row. The marks then show where the cells go.

use super::{ColumnUse, Template};
use crate::kb::Kind;
use crate::kb::mapping::{Amount, ClassPattern, Mapping, NamePattern, Piece};
use crate::syntax::language::ast::{NameRef, ParsedClass, ParsedProperty, ParsedValue, Quantifier};
use crate::syntax::language::cursor::Content;
use crate::syntax::language::lower::Lowering;
use crate::syntax::{Flaw, WrittenName};

/// It stands on both sides of the position of a hole.
const MARK: char = '\u{ffff}';

/// Adds the mapping of `template`, which states facts, and declares the names that are fixed in it.
pub fn add(lowering: &mut Lowering<'_>, template: &Template<'_>) -> Result<(), Flaw> {
    let marks: Vec<String> = (0..template.form.holes.len())
        .map(|position| format!("{MARK}{position}{MARK}"))
        .collect();
    let marks: Vec<&str> = marks.iter().map(String::as_str).collect();
    let subject = template.fill_subject(&marks)?;
    let class = template.fill_class(&marks)?;

    let mut patterns = Patterns { lowering, template };
    let subject_pattern = patterns.name(&subject, Kind::Individual)?;
    let class = patterns.class(&class)?;
    patterns.settle_clock()?;

    let mapping = Mapping {
        table: template.table.clone(),
        origin: template.origin.clone(),
        selection: template.form.selection.clone(),
        class: subject_pattern.as_ref().and(class),
        subject: subject_pattern
            .unwrap_or_else(|| NamePattern::Word(patterns.pieces(&subject.written.to_string()))),
    };
    lowering.kb.mappings.push(mapping);
    Ok(())
}

/// Each method gives None for what no pattern can say.
struct Patterns<'a, 'k, 't> {
    lowering: &'a mut Lowering<'k>,
    template: &'a Template<'t>,
}

impl Patterns<'_, '_, '_> {
    fn class(&mut self, class: &ParsedClass) -> Result<Option<ClassPattern>, Flaw> {
        if !has_mark(class) {
            let fixed = self.lowering.asserted_class(class)?;
            return Ok(Some(ClassPattern::Fixed(fixed)));
        }

        Ok(match class {
            ParsedClass::Name(name) => self.name(name, Kind::Class)?.map(ClassPattern::Named),
            ParsedClass::And(parts) => {
                let parts = parts.iter().map(|part| self.class(part));
                parts
                    .collect::<Result<Option<_>, _>>()?
                    .map(ClassPattern::And)
            }
            ParsedClass::Restriction(Quantifier::Some, property, Some(filler))
                if !has_cell(&property.name) && !self.is_about_data(property, filler) =>
            {
                let role = self.lowering.asserted_role(property)?;
                self.class(filler)?
                    .map(|filler| ClassPattern::Some(role, Box::new(filler)))
            }
            ParsedClass::HasValue(property, object) if !has_cell(&property.name) => {
                let role = self.lowering.asserted_role(property)?;
                self.name(object, Kind::Individual)?
                    .map(|object| ClassPattern::Related(role, object))
            }
            ParsedClass::HasData(property, value) if !has_cell(property) => {
                self.value(property, value)?
            }
            _ => None,
        })
    }

    fn is_about_data(&self, property: &ParsedProperty, filler: &ParsedClass) -> bool {
        let Lowering { kb, resolver, .. } = &*self.lowering;
        resolver.restricts_data(kb, property, Some(filler))
    }

    fn value(
        &mut self,
        property: &NameRef,
        value: &ParsedValue,
    ) -> Result<Option<ClassPattern>, Flaw> {
        let property = self.lowering.name(property, Kind::DataProperty)?;
        let ParsedValue::Quoted {
            text,
            datatype: None,
            language: None,
        } = value
        else {
            return Ok(None);
        };

        let first_hole = text.split(MARK).nth(1).and_then(|mark| self.hole(mark));
        Ok(Some(match first_hole {
            Some(hole) if hole.content == Content::Value => {
                ClassPattern::Value(property, hole.column)
            }
            _ => ClassPattern::Text(property, self.pieces(text)),
        }))
    }

    fn name(&mut self, name: &NameRef, kind: Kind) -> Result<Option<NamePattern>, Flaw> {
        if !has_cell(name) {
            return Ok(Some(NamePattern::Fixed(self.lowering.name(name, kind)?)));
        }

        let Lowering { kb, resolver, .. } = &*self.lowering;
        Ok(match &name.written {
            WrittenName::Word(word) => Some(NamePattern::Word(self.pieces(word))),
            WrittenName::Curie { prefix, .. } if prefix.contains(MARK) => None,
            written => {
                resolver.check_prefix(kb, name)?;
                Some(NamePattern::Iri(self.pieces(&resolver.iri(kb, written))))
            }
        })
    }

    fn pieces(&self, text: &str) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (position, part) in text.split(MARK).enumerate() {
            match self.hole(part) {
                Some(hole) if position % 2 == 1 => pieces.push(Piece::Cell(hole.column)),
                _ if part.is_empty() => {}
                _ => pieces.push(Piece::Fixed(part.into())),
            }
        }
        pieces
    }

    fn hole(&self, position: &str) -> Option<ColumnUse> {
        let position: usize = position.parse().ok()?;
        self.template.form.holes.get(position).copied()
    }

    /// Lets the knowledge base know what the statement shows of time, as a row of it would.
    fn settle_clock(&mut self) -> Result<(), Flaw> {
        let periods = &self.template.form.selection.periods;
        if periods.is_empty() {
            return Ok(());
        }
        let kb = &mut *self.lowering.kb;
        kb.note_timed_fact();

        let flaw = |error: String| Flaw::new(self.template.span.clone(), error);
        for period in periods {
            for choice in period.start.iter().chain(&period.end) {
                if let Piece::Fixed(time) = &choice.base {
                    let time = kb.clock.read(time);
                    time.map_err(|error| flaw(error.to_string()))?;
                }
                for shift in &choice.shifts {
                    let amount = match shift.amount {
                        Amount::Fixed(amount) => amount,
                        Amount::Cell(_) => 0,
                    };
                    if let Some(unit) = shift.unit {
                        let length = kb.clock.length(amount, unit);
                        length.map_err(|error| flaw(error.to_string()))?;
                    }
                }
            }
        }
        Ok(())
    }
}

fn has_cell(name: &NameRef) -> bool {
    name.written.to_string().contains(MARK)
}

fn value_has_mark(value: &ParsedValue) -> bool {
    match value {
        ParsedValue::Bare(scalar) => scalar.text.contains(MARK),
        ParsedValue::Quoted {
            text,
            datatype,
            language,
        } => {
            text.contains(MARK)
                || datatype.as_ref().is_some_and(has_cell)
                || language.as_ref().is_some_and(|tag| tag.contains(MARK))
        }
    }
}

fn has_mark(class: &ParsedClass) -> bool {
    match class {
        ParsedClass::Name(name) => has_cell(name),
        ParsedClass::And(parts) | ParsedClass::Or(parts) => parts.iter().any(has_mark),
        ParsedClass::Not(operand)
        | ParsedClass::Diamond { operand, .. }
        | ParsedClass::Modal(_, operand) => has_mark(operand),
        ParsedClass::OneOf(members) => members.iter().any(has_cell),
        ParsedClass::Restriction(_, property, filler) => {
            has_cell(&property.name) || filler.as_deref().is_some_and(has_mark)
        }
        ParsedClass::HasValue(property, object) => has_cell(&property.name) || has_cell(object),
        ParsedClass::HasSelf(property) | ParsedClass::Inverse(property) => has_cell(&property.name),
        ParsedClass::HasData(property, value) => has_cell(property) || value_has_mark(value),
        ParsedClass::Faceted(name, facets) => {
            has_cell(name) || facets.iter().any(|facet| value_has_mark(&facet.value))
        }
        ParsedClass::Values(values, _) => values.iter().any(value_has_mark),
    }
}
