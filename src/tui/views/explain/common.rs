//! What the justifications have in common, and the choice of those with or without an axiom.

use super::stream::{Arrived, Stream};
use crate::debugger::Narrowing;
use crate::kb::AxiomId;
use crate::present::overview::{self, Counted};
use crate::present::{Document, Line, section};
use crate::tui::views::ViewContext;
use crate::tui::widgets::DocumentPane;

/// The axioms in all justifications, and then the others by frequency.
#[derive(Default)]
pub struct CommonPage {
    pub pane: DocumentPane,
    /// How far the search was when the document was made.
    made_at: Option<SearchState>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct SearchState {
    count: usize,
    knows_necessary: bool,
    is_running: bool,
}

impl CommonPage {
    /// Makes the document again if the search has got further.
    pub fn tick(&mut self, context: &ViewContext, stream: &Stream) {
        let is_running = stream.is_running();
        let arrived = stream.arrived();
        let state = SearchState {
            count: arrived.sets.len(),
            knows_necessary: arrived.necessary.is_some(),
            is_running,
        };
        if state.count > 0 && self.made_at.replace(state) != Some(state) {
            self.pane.update(Document {
                kb: context.kb().clone(),
                lines: lines(context, stream, &arrived),
            });
        }
    }
}

fn lines(context: &ViewContext, stream: &Stream, arrived: &Arrived) -> Vec<Line> {
    let narrowings = stream.narrowings();
    let in_all = in_all(stream, arrived);
    let mut lines = match &in_all {
        None if stream.is_running() => vec![Line::faint("Working out what all of them share…")],
        None => vec![Line::faint(
            "The search was stopped before it knew what all share.",
        )],
        Some(axioms) if narrowings.is_empty() => overview::in_all(axioms),
        Some(axioms) => chosen(narrowings, axioms),
    };

    let others = arrived.tally.ranked(&in_all.unwrap_or_default());
    if !others.is_empty() {
        let counted = if stream.is_complete() {
            Counted::All
        } else {
            Counted::Some("found so far")
        };
        lines.push(Line::blank());
        lines.extend(arrived.tally.ranking(&others, counted, context.glyphs));
    }
    lines
}

/// What the user has narrowed by, and what else is in all the justifications that are left.
fn chosen(narrowings: &[Narrowing], in_all: &[AxiomId]) -> Vec<Line> {
    let choices = narrowings.iter().map(|narrowing| match *narrowing {
        Narrowing::With(axiom) => Line::written(axiom).after("with "),
        Narrowing::Without(axiom) => Line::written(axiom).after("without "),
    });
    let mut lines = section("Only the justifications", choices);

    let others = in_all
        .iter()
        .filter(|&&axiom| !narrowings.contains(&Narrowing::With(axiom)));
    let others = others.map(|&axiom| Line::written(axiom));
    lines.extend(section("In every one of those", others));
    lines
}

/// The axioms that are known to be in every justification, sorted.
pub fn in_all(stream: &Stream, arrived: &Arrived) -> Option<Vec<AxiomId>> {
    if !stream.is_complete() {
        return arrived.necessary.clone();
    }
    let mut axioms = arrived.sets.first()?.clone();
    axioms.retain(|&axiom| arrived.tally.is_in_all(axiom));
    Some(axioms)
}
