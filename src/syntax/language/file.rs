//! Reads a whole `.kb` file.

use super::ast::{Directive, NameRef, NoteKind, ParsedAxiom, ParsedStatement, Scalar};
use super::cursor::{Cursor, Dialect};
use super::from;
use super::lower::Lowering;
use super::names::Resolver;
use super::pieces::{ParsedFile, PlacedStatement};
use super::{parser, slips};
use crate::kb::{Axiom, Kb, Kind, Origin, RecordLink};
use crate::syntax::{Flaw, Import, Reading, Span};
use crate::time::{Clock, Unit};

/// Takes in the `Time:` and `Import:` lines, which must be known before any file is read.
pub fn read_header(reading: &mut Reading<'_>) -> Result<(), Flaw> {
    let text = reading.text;
    let later_lines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|newline| newline + 1);
    for line_start in std::iter::once(0).chain(later_lines) {
        let mut cursor = Cursor::for_file(text, line_start, Dialect::Linear);
        match parser::directive(&mut cursor)? {
            Some(Directive::Import(target)) => {
                let span = cursor.since(line_start);
                reading.imports.push(Import { target, span });
            }
            Some(Directive::Time(word)) => set_clock(reading.kb, &word)?,
            Some(Directive::Prefix { .. }) | None => {}
        }
    }
    Ok(())
}

fn set_clock(kb: &mut Kb, word: &Scalar) -> Result<(), Flaw> {
    let clock = match word.text.as_str() {
        "branching" => Clock::Branching,
        "integer" => Clock::Integer,
        other if let Some(unit) = Unit::from_word(other) => Clock::Calendar(unit),
        other => {
            let message = format!("`{other}` is not a kind of time");
            let hint = "write second, minute, hour, day, week, month, year, integer or branching";
            return Err(Flaw::new(word.span.clone(), message).hint(hint));
        }
    };

    if kb.clock != Clock::Unset && kb.clock != clock {
        let flaw = Flaw::new(word.span.clone(), "another kind of time is already in use");
        return Err(flaw.hint("a knowledge base has one kind of time, in all its files"));
    }
    kb.clock = clock;
    Ok(())
}

/// Takes in everything but the header and the queries. Each pass over the statements uses what
/// the passes before it found anywhere in the file, so the order of lines does not matter.
pub fn read(reading: &mut Reading<'_>) -> Result<(), Flaw> {
    let file = ParsedFile::parse(reading)?;
    let templates = &file.templates;
    let origins = file.origins(reading);
    reading.kb.expect_text(2 * reading.text.len());
    let resolver = Resolver::for_file(reading.kb);
    let mut lowering = Lowering::new(reading.kb, resolver);

    for placed in file.statements() {
        note_prefix(&mut lowering, &placed.statement);
    }
    for placed in file.statements() {
        describe_names(&mut lowering, &placed.statement)?;
    }
    for placed in file.statements() {
        declare_defined_datatype(&mut lowering, &placed.statement)?;
    }

    let written = file.statements().map(|placed| &placed.statement);
    let repeated = templates.iter().map(|template| &template.statement);
    let axioms = written
        .chain(repeated)
        .filter_map(ParsedStatement::as_axiom);
    lowering.resolver.survey(lowering.kb, axioms);

    if let Some(first) = templates.first() {
        let Some(tables) = reading.tables.as_deref_mut() else {
            return Err(Flaw::new(first.span.clone(), "no table can be read here"));
        };
        from::read_tables(&mut lowering, templates, tables)?;
        // Cells are data and come in series that differ by a letter, so they are no slips.
        let introduced = &mut lowering.resolver.introduced;
        introduced.retain(|_, name| !reading.text[name.span.clone()].contains('{'));
    }

    for (placed, origin) in file.statements().zip(origins) {
        add_axiom(&mut lowering, placed, origin, &mut reading.warnings)?;
    }
    for placed in file.statements() {
        describe_records(&mut lowering, &placed.statement)?;
    }

    let slips = slips::find(lowering.kb, &lowering.resolver.introduced);
    reading.warnings.extend(slips);
    Ok(())
}

fn note_prefix(lowering: &mut Lowering<'_>, statement: &ParsedStatement) {
    if let ParsedStatement::Directive(Directive::Prefix { prefix, iri }) = statement {
        lowering.kb.add_prefix(prefix, iri);
        lowering
            .resolver
            .prefixes
            .insert(prefix.clone(), iri.clone());
    }
}

fn declare_defined_datatype(
    lowering: &mut Lowering<'_>,
    statement: &ParsedStatement,
) -> Result<(), Flaw> {
    if let Some(ParsedAxiom::Equivalent(sides)) = statement.as_axiom()
        && let Some((name, _)) = lowering.resolver.as_datatype_definition(lowering.kb, sides)
    {
        lowering.name(name, Kind::Datatype)?;
    }
    Ok(())
}

/// Takes in a declaration, a label, a synonym or a definition, and passes over anything else.
pub fn describe_names(
    lowering: &mut Lowering<'_>,
    statement: &ParsedStatement,
) -> Result<(), Flaw> {
    match statement {
        ParsedStatement::Declaration(kind, names) => {
            for name in names {
                let entity = lowering.name(name, *kind)?;
                lowering.kb.add_declaration(entity, *kind);
            }
        }
        ParsedStatement::Note {
            subject,
            kind,
            text,
        } => {
            let entity = lowering.resolver.resolve(lowering.kb, subject, None)?;
            match kind {
                NoteKind::Label => lowering.resolver.add_label(lowering.kb, entity, text),
                NoteKind::Synonym => lowering.kb.names.add_synonym(entity, text),
                NoteKind::Definition => lowering.kb.names.add_definition(entity, text),
                NoteKind::Shorthand => lowering.resolver.add_shorthand(lowering.kb, entity, text),
            }
        }
        _ => {}
    }
    Ok(())
}

fn add_axiom(
    lowering: &mut Lowering<'_>,
    placed: &PlacedStatement,
    origin: Origin,
    warnings: &mut Vec<Flaw>,
) -> Result<(), Flaw> {
    let ParsedStatement::Axiom { tag, axiom } = &placed.statement else {
        return Ok(());
    };
    let axiom = lowering.axiom(axiom, &placed.span)?;
    if let Some(warning) = class_used_as_individual(lowering.kb, &axiom, &placed.span) {
        warnings.push(warning);
    }

    let id = lowering.kb.add_axiom(axiom, origin);
    if let Some(tag) = tag {
        lowering.kb.set_tag(id, tag);
    }
    Ok(())
}

/// Any three words read as a fact, so `Heart isA Organ` would otherwise pass in silence.
fn class_used_as_individual(kb: &Kb, axiom: &Axiom, span: &Span) -> Option<Flaw> {
    let &Axiom::Fact {
        individual, class, ..
    } = axiom
    else {
        return None;
    };
    let punned = match kb.as_has_value(class) {
        _ if kb.names.is(individual, Kind::Class) => individual,
        Some((_, object)) if kb.names.is(object, Kind::Class) => object,
        _ => return None,
    };

    let name = kb.names.local_name(punned);
    let message = format!("`{name}` is a class, and this makes it an individual too");
    let hint = "classes are related by `SubClassOf`, and through `some`";
    Some(Flaw::new(span.clone(), message).hint(hint))
}

fn describe_records(lowering: &mut Lowering<'_>, statement: &ParsedStatement) -> Result<(), Flaw> {
    match statement {
        ParsedStatement::Link { property, branches } => {
            add_links(lowering, property.as_ref(), branches)
        }
        ParsedStatement::BirthDate(name) => set_birth_date(lowering, name),
        _ => Ok(()),
    }
}

fn add_links(
    lowering: &mut Lowering<'_>,
    property: Option<&NameRef>,
    branches: &[NameRef],
) -> Result<(), Flaw> {
    let property = match property {
        Some(name) => Some(lowering.name(name, Kind::Property)?),
        None => None,
    };
    for branch in branches {
        let branch = lowering.name(branch, Kind::Class)?;
        let link = RecordLink { property, branch };
        lowering.kb.records.links.push(link);
    }
    Ok(())
}

fn set_birth_date(lowering: &mut Lowering<'_>, name: &NameRef) -> Result<(), Flaw> {
    let property = lowering.name(name, Kind::DataProperty)?;
    let earlier = lowering.kb.records.birth_date.replace(property);
    if earlier.is_some_and(|earlier| earlier != property) {
        let message = "another value is already named as the birth date";
        return Err(Flaw::new(name.span.clone(), message));
    }
    Ok(())
}
