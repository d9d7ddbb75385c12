//! Reads a whole `.kb` file.

use super::ast::{Directive, NameRef, NoteKind, ParsedAxiom, ParsedStatement, Scalar};
use super::cursor::{Cursor, Dialect};
use super::from;
use super::lower::Lowering;
use super::names::Resolver;
use super::pieces::{Form, ParsedFile, PlacedStatement};
use super::plain::{PlainStatement, Spellings, Tokens};
use super::sorts::Survey;
use super::{parser, slips};
use crate::kb::{Axiom, Kb, Kind, Name, Origin, RecordLink};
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
    let (file, mut spellings) = ParsedFile::parse(reading)?;
    let templates = &file.templates;
    let axioms = || file.statements().filter(PlacedStatement::is_axiom);
    let origins: Vec<Origin> = axioms().map(|placed| reading.origin(placed.span)).collect();
    reading.kb.expect_text(2 * reading.text.len());
    let resolver = Resolver::for_file(reading.kb);
    let mut lowering = Lowering::new(reading.kb, resolver);

    for statement in file.parsed() {
        note_prefix(&mut lowering, statement);
    }
    for placed in file.statements() {
        match placed.form {
            Form::Parsed(statement) => describe_names(&mut lowering, statement)?,
            Form::Plain(plain, tokens) => {
                describe_plainly(&mut lowering, &mut spellings, plain, tokens)?;
            }
        }
    }
    declare_defined_datatypes(&mut lowering, &file, &mut spellings)?;
    survey_properties(&mut lowering, &file, &mut spellings)?;

    if let Some(first) = templates.first() {
        let Some(tables) = reading.tables.as_deref_mut() else {
            return Err(Flaw::new(first.span.clone(), "no table can be read here"));
        };
        from::read_tables(&mut lowering, templates, tables)?;
        // Cells are data and come in series that differ by a letter, so they are no slips.
        let introduced = &mut lowering.resolver.introduced;
        introduced.retain(|_, name| !reading.text[name.span.clone()].contains('{'));
    }

    for (placed, origin) in axioms().zip(origins) {
        let axiom = lower(&mut lowering, &file, &mut spellings, &placed)?;
        reading
            .warnings
            .extend(class_used_as_individual(lowering.kb, &axiom, &placed.span));
        let id = lowering.kb.add_axiom(axiom, origin);
        if let Form::Parsed(ParsedStatement::Axiom { tag: Some(tag), .. }) = placed.form {
            lowering.kb.set_tag(id, tag);
        }
    }
    for statement in file.parsed() {
        describe_records(&mut lowering, statement)?;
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

fn declare_defined_datatypes(
    lowering: &mut Lowering<'_>,
    file: &ParsedFile<'_>,
    spellings: &mut Spellings<'_>,
) -> Result<(), Flaw> {
    for placed in file.statements() {
        let axiom = match placed.form {
            Form::Parsed(ParsedStatement::Axiom { axiom, .. }) => axiom,
            Form::Plain(PlainStatement::Axiom(plain), tokens)
                if spellings.defines_datatype(lowering, tokens, plain) =>
            {
                &file.parse_axiom(&placed.span)?
            }
            _ => continue,
        };
        if let ParsedAxiom::Equivalent(sides) = axiom
            && let Some((name, _)) = lowering.resolver.as_datatype_definition(lowering.kb, sides)
        {
            lowering.name(name, Kind::Datatype)?;
        }
    }
    Ok(())
}

fn survey_properties(
    lowering: &mut Lowering<'_>,
    file: &ParsedFile<'_>,
    spellings: &mut Spellings<'_>,
) -> Result<(), Flaw> {
    let mut survey = Survey::new(&mut lowering.resolver, lowering.kb);
    for placed in file.statements() {
        match placed.form {
            Form::Parsed(ParsedStatement::Axiom { axiom, .. }) => survey.axiom(axiom),
            Form::Plain(PlainStatement::Axiom(plain), tokens)
                if !spellings.has_only_object_properties(survey.resolver, tokens, plain) =>
            {
                survey.axiom(&file.parse_axiom(&placed.span)?);
            }
            _ => {}
        }
    }
    for template in &file.templates {
        if let Some(axiom) = template.statement.as_axiom() {
            survey.axiom(axiom);
        }
    }
    survey.finish();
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
            add_note(lowering, entity, *kind, text);
        }
        _ => {}
    }
    Ok(())
}

/// The same, for a plain statement.
fn describe_plainly(
    lowering: &mut Lowering<'_>,
    spellings: &mut Spellings<'_>,
    statement: PlainStatement,
    tokens: &Tokens,
) -> Result<(), Flaw> {
    match statement {
        PlainStatement::Declaration { class } => {
            let entity = spellings.entity(lowering, tokens, class, Some(Kind::Class))?;
            lowering.kb.add_declaration(entity, Kind::Class);
        }
        PlainStatement::Note {
            subject,
            kind,
            text,
        } => {
            let entity = spellings.entity(lowering, tokens, subject, None)?;
            add_note(lowering, entity, kind, spellings.text(text));
        }
        PlainStatement::Axiom(_) => {}
    }
    Ok(())
}

fn add_note(lowering: &mut Lowering<'_>, entity: Name, kind: NoteKind, text: &str) {
    match kind {
        NoteKind::Label => lowering.resolver.add_label(lowering.kb, entity, text),
        NoteKind::Synonym => lowering.kb.names.add_synonym(entity, text),
        NoteKind::Definition => lowering.kb.names.add_definition(entity, text),
        NoteKind::Shorthand => lowering.resolver.add_shorthand(lowering.kb, entity, text),
    }
}

/// `placed` must be an axiom.
fn lower(
    lowering: &mut Lowering<'_>,
    file: &ParsedFile<'_>,
    spellings: &mut Spellings<'_>,
    placed: &PlacedStatement<'_>,
) -> Result<Axiom, Flaw> {
    match placed.form {
        Form::Parsed(ParsedStatement::Axiom { axiom, .. }) => lowering.axiom(axiom, &placed.span),
        Form::Plain(PlainStatement::Axiom(plain), tokens)
            if spellings.has_only_object_properties(&lowering.resolver, tokens, plain)
                && !spellings.defines_datatype(lowering, tokens, plain) =>
        {
            spellings.axiom(lowering, tokens, plain)
        }
        _ => lowering.axiom(&file.parse_axiom(&placed.span)?, &placed.span),
    }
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
