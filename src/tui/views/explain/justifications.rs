//! The list of justifications, and the one under its cursor as axioms and as a proof.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::proof::ProofPane;
use super::stream::{Arrived, Stream};
use crate::debugger::Justification;
use crate::kb::{AxiomId, Kb, Name};
use crate::present::overview::{self, Difference, justification_name};
use crate::present::proof::ProofTree;
use crate::present::{Document, Line, Part, Tone, count, explanation, grouped};
use crate::tui::jobs::Job;
use crate::tui::views::ViewContext;
use crate::tui::widgets::{DocumentPane, Pane, bordered, footnote};

/// The panes of the Axioms and Proof pages. They keep showing the justification before until the
/// one under the cursor is read, so that moving through the list does not flicker.
pub struct JustificationPanes {
    pub list: Pane,
    pub axioms: DocumentPane,
    pub proof: ProofPane,
    /// The one that the panes show.
    shown: Choice,
    reading: Option<JustificationJob>,
}

/// A justification, and how it stands in the list.
#[derive(Clone, Default, PartialEq, Eq)]
struct Choice {
    set: Vec<AxiomId>,
    position: usize,
    difference: Difference,
}

/// A choice, and the job that finds its proof and its idle parts.
struct JustificationJob {
    choice: Choice,
    job: Job<Justification>,
}

impl Default for JustificationPanes {
    fn default() -> JustificationPanes {
        JustificationPanes {
            list: Pane::clipped(),
            axioms: DocumentPane::default(),
            proof: ProofPane::default(),
            shown: Choice::default(),
            reading: None,
        }
    }
}

impl Choice {
    fn at(position: usize, arrived: &Arrived) -> Option<Choice> {
        Some(Choice {
            set: arrived.sets.get(position)?.clone(),
            position,
            difference: Difference::at(&arrived.sets, position),
        })
    }
}

impl JustificationPanes {
    /// Starts to read the justification under the cursor, and shows it once it is read.
    pub fn tick(&mut self, context: &ViewContext, stream: &Stream) {
        let Some(explanation) = stream.explanation() else {
            return;
        };
        let Some(choice) = Choice::at(self.list.cursor(), &stream.arrived()) else {
            return;
        };

        self.reading.take_if(|reading| reading.choice != choice);
        let reading = self.reading.get_or_insert_with(|| {
            let explanation = explanation.clone();
            let set = choice.set.clone();
            JustificationJob {
                choice: choice.clone(),
                job: context.workers.spawn(move |_| Ok(explanation.read(&set))),
            }
        });
        if let Some(justification) = reading.job.take() {
            self.show(context, &justification, choice);
        }
    }

    fn show(&mut self, context: &ViewContext, justification: &Justification, choice: Choice) {
        let mut lines = explanation::axioms(justification);
        if let Some(before) = choice.position.checked_sub(1) {
            let before = justification_name(before);
            lines.push(Line::blank());
            lines.push(Line::heading(format!("Unlike {before}, it does without")));
            for &axiom in &choice.difference.dropped {
                lines.push(Line::written(axiom).tone(Tone::Faint));
            }
        }
        self.axioms.show(Document {
            kb: justification.kb.clone(),
            lines,
        });
        self.proof = ProofPane::new(ProofTree::new(justification, context.glyphs));
        self.shown = choice;
    }

    /// Which justification is shown. None while there is no other.
    pub fn caption(&self, arrived: &Arrived) -> Option<Line> {
        let total = arrived.sets.len();
        if total < 2 || self.axioms.is_blank() {
            return None;
        }
        Some(Line::faint(format!(
            "{} of {}: {}",
            justification_name(self.shown.position),
            grouped(total),
            count(self.shown.set.len(), "axiom")
        )))
    }

    /// The caption, with a legend for what leads each axiom.
    pub fn caption_of_axioms(&self, arrived: &Arrived) -> Option<Line> {
        let mut caption = self.caption(arrived)?;
        if let Some(before) = self.shown.position.checked_sub(1) {
            caption = caption.then(format!(", + if not in {}", justification_name(before)));
        }
        Some(caption.note(format!(
            "{}: how many justifications use it",
            arrived.tally.unit()
        )))
    }

    pub fn draw_list(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        focused: bool,
        arrived: &Arrived,
    ) {
        let inner = bordered(buffer, area, "Justifications", focused);
        footnote(buffer, area, "+ and - against the one before");
        let ink = context.ink(context.kb());
        let sets = &arrived.sets;
        let line = |row: usize| list_line(context.kb(), sets, row);
        self.list
            .draw(buffer, inner, &ink, focused, sets.len(), line);
    }

    /// Each axiom is led by its share of all justifications, which changes as more arrive.
    pub fn draw_axioms(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        focused: bool,
        arrived: &Arrived,
    ) {
        let difference = &self.shown.difference;
        let with_share = |line: Line| match arrived.sets.len() {
            0 | 1 => line,
            _ => overview::marked(line, &arrived.tally, difference),
        };
        self.axioms
            .draw_marked(buffer, area, context, focused, with_share);
    }
}

/// `J2  7 axioms  +2 -1  via HeartWall`
fn list_line(kb: &Kb, sets: &[Vec<AxiomId>], position: usize) -> Line {
    let name = justification_name(position);
    let width = justification_name(sets.len() - 1).len();
    let size = count(sets[position].len(), "axiom");
    let line = Line::words(format!("{name:width$}  {size}"));
    if position == 0 {
        return line;
    }

    let difference = Difference::at(sets, position);
    let Difference { added, dropped } = &difference;
    let line = line.then(format!("  +{} -{}", added.len(), dropped.len()));
    match detour(kb, &difference) {
        Some(name) => line.then("  via ").then(Part::Title(name)),
        None => line,
    }
}

/// The name that best tells the added axioms from the dropped ones: a subject that only the former
/// have, or else any name that only they have.
fn detour(kb: &Kb, difference: &Difference) -> Option<Name> {
    let names_by_axiom = |axioms: &[AxiomId]| {
        let mut lists = Vec::new();
        for &axiom in axioms {
            let mut names = Vec::new();
            kb.axiom_names(&kb[axiom], &mut |name| names.push(name));
            lists.push(names);
        }
        lists
    };
    let added = names_by_axiom(&difference.added);
    let dropped = names_by_axiom(&difference.dropped).concat();

    let subjects = added.iter().filter_map(|names| names.first());
    let mut candidates = subjects.chain(added.iter().flatten());
    candidates.find(|name| !dropped.contains(name)).copied()
}
