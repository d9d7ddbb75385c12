//! What the files say of an entity in words, and of its obsolescence.

use indexmap::IndexMap;

use super::document::section;
use super::{Line, Part, Tone};
use crate::debugger::Debugger;
use crate::kb::{Kb, Name};
use crate::load::{Annotation, Annotations, Topic};
use crate::syntax::owl::OwnedValue;

/// What to use in the place of `name`, if it is obsolete.
pub fn obsolescence(kb: &Kb, name: Name) -> Vec<Line> {
    let known = &kb.obsolescence;
    if !known.is_obsolete(name) {
        return Vec::new();
    }
    let successor = |words, name| Line::name(name).after(words).at(1);

    let mut lines = vec![Line::words("Obsolete").tone(Tone::Bad)];
    let absorber = known.merged_into(name);
    if let Some(absorber) = absorber {
        lines.push(successor("Merged into ", absorber));
    }
    for &replacement in known.replacements(name) {
        if Some(replacement) != absorber {
            lines.push(successor("Replaced by ", replacement));
        }
    }
    for &candidate in known.to_consider(name) {
        lines.push(successor("Consider ", candidate));
    }
    if lines.len() == 1 {
        lines.push(Line::words("No replacement is named").at(1));
    }
    lines
}

pub fn comments(annotations: Option<&Annotations>, name: Name) -> Vec<Line> {
    let all = annotations.map_or(&[][..], |annotations| annotations.of(name));
    let comments = all.iter().filter(|found| found.topic == Topic::Comment);
    section(
        "Comments",
        comments.map(|comment| Line::words(value(comment))),
    )
}

/// The cross-references and all other annotations, or why they are not there.
pub fn others(debugger: &Debugger, annotations: Option<&Annotations>, name: Name) -> Vec<Line> {
    let Some(annotations) = annotations else {
        if !Annotations::may_be_in(debugger.loaded()) {
            return Vec::new();
        }
        return section("Annotations", [Line::faint("Reading them from the files…")]);
    };

    let mut references = Line::blank();
    let mut by_property: IndexMap<&str, Line> = IndexMap::new();
    for annotation in annotations.of(name) {
        let (line, opening) = match &annotation.topic {
            Topic::Comment => continue,
            Topic::CrossReference => (&mut references, String::new()),
            Topic::Other(words) => (by_property.entry(words).or_default(), format!("{words}: ")),
        };
        let before = if line.is_blank() {
            opening
        } else {
            "; ".into()
        };
        line.parts.extend([before.into(), value(annotation)]);
    }

    let mut rest: Vec<Line> = by_property.into_values().collect();
    for &file in &annotations.unread {
        let file = &debugger.kb()[file].name;
        rest.push(Line::faint(format!(
            "Those in {file} are not shown: it has changed, or cannot be read twice."
        )));
    }
    let mut lines = Vec::new();
    if !references.is_blank() {
        lines = section("Cross-references", [references]);
    }
    lines.extend(section("Annotations", rest));
    lines
}

fn value(annotation: &Annotation) -> Part {
    match annotation.value {
        OwnedValue::Text(ref text) => text.to_string().into(),
        OwnedValue::Iri(name) => Part::Title(name),
    }
}
