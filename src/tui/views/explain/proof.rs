//! A proof that opens folded, as far as its pane has room, and unfolds step by step.

use std::collections::VecDeque;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use rustc_hash::FxHashSet;

use crate::debugger::ProofEntry;
use crate::present::Line;
use crate::present::proof::{Fold, NO_STEPS, ProofTree};
use crate::tui::actions::Action;
use crate::tui::effects::Effect;
use crate::tui::views::{Selection, ViewContext};
use crate::tui::widgets::{Ink, Pane, centred};

/// Connectors take two cells a level, and at most a third of the pane.
const CELLS_FOR_A_LEVEL: usize = 6;

/// The proof of one justification, with a cursor.
#[derive(Default)]
pub enum ProofPane {
    #[default]
    Unread,
    NoSteps,
    Shown(Box<FoldedProof>),
}

/// A *position* is that of a node in the outline, and a *row* counts only the visible ones.
pub struct FoldedProof {
    tree: ProofTree,
    pane: Pane,
    /// The positions whose children are shown, if they are themselves.
    open: FxHashSet<usize>,
    /// The position of each row.
    rows: Vec<usize>,
    /// Whether it has been unfolded to fit its pane, whose size is not known until it is drawn.
    is_fitted: bool,
    most_levels: usize,
}

impl ProofPane {
    pub fn new(tree: Option<ProofTree>) -> ProofPane {
        let Some(tree) = tree else {
            return ProofPane::NoSteps;
        };
        ProofPane::Shown(Box::new(FoldedProof {
            tree,
            pane: Pane::default(),
            open: FxHashSet::default(),
            rows: vec![0],
            is_fitted: false,
            most_levels: 1,
        }))
    }

    pub fn actions(&self) -> Vec<Action> {
        let ProofPane::Shown(proof) = self else {
            return Vec::new();
        };
        match proof.selected() {
            Some(position) if proof.tree.outline.has_children(position) => {
                vec![Action::Fold, Action::FoldAll]
            }
            _ => vec![Action::FoldAll],
        }
    }

    pub fn is_on_folded_step(&self) -> bool {
        let ProofPane::Shown(proof) = self else {
            return false;
        };
        // The goal is unfolded as soon as it is drawn.
        proof.is_fitted
            && proof.selected().is_some_and(|position| {
                proof.tree.outline.has_children(position) && !proof.open.contains(&position)
            })
    }

    /// Returns whether `action` is a move, or folds or unfolds something.
    pub fn act(&mut self, action: Action) -> bool {
        match self {
            ProofPane::Shown(proof) => proof.act(action),
            _ => Pane::MOVES.contains(&action),
        }
    }

    pub fn click(&mut self, position: Position) -> Option<Effect> {
        let ProofPane::Shown(proof) = self else {
            return None;
        };
        Some(proof.pane.click(position)?.effect())
    }

    pub fn selection(&self) -> Option<Selection> {
        let ProofPane::Shown(proof) = self else {
            return None;
        };
        Some(Selection {
            kb: proof.tree.kb.clone(),
            line: proof.line(proof.selected()?),
        })
    }

    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext, focused: bool) {
        match self {
            ProofPane::Unread => {}
            ProofPane::NoSteps => centred(buffer, area, &[NO_STEPS]),
            ProofPane::Shown(proof) => proof.draw(buffer, area, context, focused),
        }
    }
}

impl FoldedProof {
    fn selected(&self) -> Option<usize> {
        self.rows.get(self.pane.cursor()).copied()
    }

    fn line(&self, position: usize) -> Line {
        let fold = if self.open.contains(&position) {
            Fold::Open
        } else {
            Fold::Closed
        };
        let line = self.tree.line(position, fold, self.most_levels);
        if self.refers_into_fold(position) {
            return line.note("in a fold above");
        }
        line
    }

    /// The position of the earlier proof of the step at `position`, if that only repeats one.
    fn proof_above(&self, position: usize) -> Option<usize> {
        let outline = &self.tree.outline;
        match outline.nodes[position].entry {
            ProofEntry::Repeat(step) => outline.proof_of(step),
            _ => None,
        }
    }

    fn refers_into_fold(&self, position: usize) -> bool {
        let is_hidden = |above| self.rows.binary_search(&above).is_err();
        self.has_folds() && self.proof_above(position).is_some_and(is_hidden)
    }

    fn has_folds(&self) -> bool {
        self.rows.len() < self.tree.outline.nodes.len()
    }

    fn act(&mut self, action: Action) -> bool {
        let Some(position) = self.selected() else {
            return Pane::MOVES.contains(&action);
        };
        let outline = &self.tree.outline;
        match action {
            Action::Fold | Action::Open if outline.has_children(position) => {
                if !self.open.remove(&position) {
                    self.open.insert(position);
                }
                let count = self.rows.len();
                self.reveal(position);
                let unfolded = self.rows.len().saturating_sub(count);
                self.pane.scroll_to_unfolded(unfolded);
            }
            Action::Open if let Some(above) = self.proof_above(position) => self.reveal(above),
            Action::FoldAll if self.has_folds() => {
                self.open = (0..outline.nodes.len()).collect();
                self.reveal(position);
            }
            Action::FoldAll => {
                self.open.retain(|&position| position == 0);
                self.reveal(0);
            }
            _ => return self.pane.step(action, self.rows.len(), |_| true),
        }
        true
    }

    /// Unfolds what hides the node at `position`, and puts the cursor on it.
    fn reveal(&mut self, position: usize) {
        self.pane.unfilter();
        self.open
            .extend(self.tree.outline.ancestry(position).skip(1));
        self.list_rows();
        self.pane
            .select(self.rows.partition_point(|&row| row < position));
    }

    fn list_rows(&mut self) {
        self.rows.clear();
        let mut position = 0;
        while let Some(node) = self.tree.outline.nodes.get(position) {
            self.rows.push(position);
            position = if self.open.contains(&position) {
                position + 1
            } else {
                node.end
            };
        }
    }

    /// Unfolds the goal, and then level by level the steps with reasoning of their own, as long as
    /// all fits into `area`.
    fn unfold_to_fit(&mut self, area: Rect, ink: &Ink<'_>) {
        self.open.insert(0);
        let mut waiting = VecDeque::new();
        if self.fits(area, ink) {
            waiting.extend(self.tree.outline.children(0));
        }
        while let Some(position) = waiting.pop_front() {
            if !self.tree.has_reasoning_below(position) {
                continue;
            }
            self.open.insert(position);
            if self.fits(area, ink) {
                waiting.extend(self.tree.outline.children(position));
            } else {
                self.open.remove(&position);
            }
        }
        self.list_rows();
    }

    fn fits(&mut self, area: Rect, ink: &Ink<'_>) -> bool {
        self.list_rows();
        if self.rows.len() > area.height.into() {
            return false;
        }
        let lines: Vec<Line> = self.rows.iter().map(|&row| self.line(row)).collect();
        Pane::height(area, ink, &lines) <= area.height
    }

    fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext, focused: bool) {
        let kb = self.tree.kb.clone();
        let ink = context.ink(&kb);
        self.most_levels = usize::from(area.width) / CELLS_FOR_A_LEVEL;
        if !self.is_fitted {
            self.is_fitted = true;
            self.unfold_to_fit(area, &ink);
        }

        // Taken out, so that the lines can be made from the rest while it draws.
        let mut pane = std::mem::take(&mut self.pane);
        let line = |row: usize| self.line(self.rows[row]);
        pane.draw(buffer, area, &ink, focused, self.rows.len(), line);
        self.pane = pane;
    }
}
