//! The Changes view: the edits so far, what they lead to, and the patch that would save them.

use super::{Direction, MOVES_SHOWN, edited_axioms, extent};
use crate::debugger::{Changes, Debugger, EditedAxioms};
use crate::edit::Patch;
use crate::kb::Kb;
use crate::load::Diagnostic;
use crate::present::document::{paragraphs, section};
use crate::present::{Document, Line, Part, Target, Tone, count, place};

/// How a state differs from an earlier one.
#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    /// None where the files are the same.
    pub edited: Option<&'a EditedAxioms>,
    pub gained: &'a Changes,
    pub lost: &'a Changes,
}

/// The edits that led to `debugger`, their consequences, and the patch that would save them. Then
/// the same for what is in the files and not committed.
///
/// It has no lines if nothing has changed.
pub fn edits(
    debugger: &Debugger,
    latest: Option<Comparison<'_>>,
    uncommitted: Option<Comparison<'_>>,
) -> Document {
    let mut kb = Kb::clone(debugger.kb());
    let mut sections = vec![
        section(
            "Switched off",
            debugger.removed().into_iter().map(Line::written),
        ),
        section(
            "Trial axioms",
            debugger.added().into_iter().map(Line::written),
        ),
    ];
    if let Some(latest) = latest {
        sections.extend(latest.sections(&mut kb, "in the last reload"));
    }
    sections.extend(patch_sections(debugger));
    if let Some(uncommitted) = uncommitted {
        sections.extend(uncommitted.sections(&mut kb, "since the last commit"));
    }

    Document {
        lines: paragraphs(sections),
        kb: kb.into(),
    }
}

impl Comparison<'_> {
    fn sections(self, kb: &mut Kb, when: &str) -> Vec<Vec<Line>> {
        let mut sections = Vec::new();
        if let Some(edited) = self.edited {
            sections.extend(edited_axioms(kb, edited, when));
        }
        let both = [
            (Direction::Gained, self.gained),
            (Direction::Lost, self.lost),
        ];
        for (direction, changes) in both {
            sections.push(extent(kb, changes, direction, MOVES_SHOWN));
        }
        for (direction, changes) in both {
            sections.extend(consequence_sections(kb, direction, changes));
        }
        if self.lost.individuals_skipped {
            let why =
                "Facts about individuals, since there are so many. `elucid diff` compares them.";
            sections.push(section("Not compared", [Line::faint(why)]));
        }
        sections
    }
}

/// Unsatisfiable classes are listed apart from the other entailments, whose expressions are added
/// to `kb`.
fn consequence_sections(kb: &mut Kb, direction: Direction, changes: &Changes) -> Vec<Vec<Line>> {
    let mut entailments = Vec::new();
    let mut classes = Vec::new();
    for axiom in &changes.axioms {
        let axiom = kb.adopt(&changes.kb, axiom);
        match axiom.empties() {
            Some(class) => {
                classes.push(Line::new([Part::Class(class)]).target(Target::Statement(axiom)));
            }
            None => entailments.push(Line::statement(axiom)),
        }
    }
    let now = direction.satisfiability();
    vec![
        section(
            direction.heading(entailments.len(), "direct entailment"),
            entailments,
        ),
        section(
            format!("{} now {now}", count(classes.len(), "class")),
            classes,
        ),
    ]
}

fn patch_sections(debugger: &Debugger) -> Vec<Vec<Line>> {
    let patch = match Patch::new(debugger) {
        Ok(patch) => patch,
        Err(error) => {
            let reason = Line::words(Diagnostic::from(error).summary()).tone(Tone::Bad);
            return vec![section("No patch can be made", [reason])];
        }
    };
    let mut by_hand = Vec::new();
    for (axiom, origin) in &patch.unremoved {
        let place = place(debugger.kb(), origin);
        by_hand.push(Line::written(*axiom).after(format!("remove from {place}: ")));
    }
    for &axiom in &patch.unadded {
        by_hand.push(Line::written(axiom).after("add: "));
    }
    vec![
        section(
            "The patch that w writes",
            patch.preview().lines().map(patch_line),
        ),
        section("To do by hand", by_hand),
    ]
}

fn patch_line(text: &str) -> Line {
    let tone = match text.chars().next() {
        Some('+') => Tone::Good,
        Some('-') => Tone::Bad,
        _ => Tone::Faint,
    };
    Line::words(text.to_owned()).tone(tone)
}
