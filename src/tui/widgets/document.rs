//! A pane over a whole [`Document`], whose deeper lines can be folded away.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use rustc_hash::FxHashSet;

use super::{Pane, centred, footnote};
use crate::kb::{AxiomId, Kb};
use crate::present::{Document, Line, Target, place};
use crate::tui::actions::Action;
use crate::tui::effects::Effect;
use crate::tui::jobs::Job;
use crate::tui::views::{Selection, ViewContext};

/// The cursor starts on a line that stands for something, if one is among so many first lines.
const OPENING_LINES: usize = 12;
/// How many of the places of an axiom the border names.
const MOST_PLACES: usize = 3;

/// A document with a cursor, or the progress of the job that is making one.
///
/// A view fills it in [`View::tick`](crate::tui::views::View::tick) when it
/// [`is_blank`](Self::is_blank), so to [`clear`](Self::clear) it is to have it made again.
#[derive(Default)]
pub struct DocumentPane {
    pane: Pane,
    content: PaneContent,
    folding: Folding,
}

#[derive(Default)]
enum PaneContent {
    #[default]
    Blank,
    /// Also after the job was stopped, so that it is not started again.
    Awaited(Job<Document>),
    Shown(FoldedDocument),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Folding {
    #[default]
    Never,
    /// A line can hide the deeper ones that follow it.
    ByDepth,
}

/// A document with some of its lines hidden. A *position* counts all lines, and a *row* only the
/// visible ones.
struct FoldedDocument {
    document: Document,
    folding: Folding,
    /// The positions of the lines whose children are hidden.
    folded: FxHashSet<usize>,
    /// The position of each row.
    rows: Vec<usize>,
}

impl DocumentPane {
    pub fn foldable() -> DocumentPane {
        DocumentPane {
            folding: Folding::ByDepth,
            ..DocumentPane::default()
        }
    }

    /// Shows something else, from its first line that stands for anything.
    pub fn show(&mut self, document: Document) {
        self.pane = Pane::default();
        self.update(document);
    }

    /// Shows a newer version, keeping the cursor's place.
    pub fn update(&mut self, document: Document) {
        let shown = FoldedDocument::new(document, self.folding);
        let mut cursor = self.pane.cursor();
        if cursor == 0 {
            let mut opening = (0..OPENING_LINES).map_while(|row| shown.line(row));
            cursor = opening
                .position(|line| line.target != Target::None)
                .unwrap_or(0);
        }
        self.pane
            .select(cursor.min(shown.rows.len().saturating_sub(1)));
        self.content = PaneContent::Shown(shown);
    }

    /// Shows a version whose lines may have moved. A cursor that the user has moved follows its line.
    pub fn revise(&mut self, document: Document) {
        let cursor = self.pane.cursor();
        let mut followed = None;
        if let PaneContent::Shown(shown) = &self.content
            && (0..cursor).any(|row| shown.is_stop(row))
            && let Some(selected) = shown.line(cursor)
        {
            let lines = document.lines.iter().enumerate();
            let alike = lines.filter(|(_, line)| line.target == selected.target);
            followed = alike
                .map(|(row, _)| row)
                .min_by_key(|row| row.abs_diff(cursor));
        }
        self.pane.select(followed.unwrap_or(0));
        self.update(document);
    }

    /// Shows the job's progress, and then its result as [`show`](Self::show) does.
    pub fn await_new(&mut self, job: Job<Document>) {
        self.pane = Pane::default();
        self.await_update(job);
    }

    /// Shows the job's progress, and then its result as [`update`](Self::update) does.
    pub fn await_update(&mut self, job: Job<Document>) {
        self.content = PaneContent::Awaited(job);
    }

    /// Drops the document or its job, but keeps the cursor's place.
    pub fn clear(&mut self) {
        self.content = PaneContent::Blank;
    }

    /// Nothing is shown, and nothing is on its way.
    pub fn is_blank(&self) -> bool {
        matches!(self.content, PaneContent::Blank)
    }

    /// Takes in the result of the job, if there is one by now.
    pub fn tick(&mut self) {
        if let PaneContent::Awaited(job) = &mut self.content
            && let Some(document) = job.take()
        {
            self.update(document);
        }
    }

    pub fn is_running(&self) -> bool {
        matches!(&self.content, PaneContent::Awaited(job) if job.is_running())
    }

    pub fn stop(&self) {
        if let PaneContent::Awaited(job) = &self.content {
            job.cancel();
        }
    }

    pub fn selection(&self) -> Option<Selection> {
        let PaneContent::Shown(shown) = &self.content else {
            return None;
        };
        Some(Selection {
            kb: shown.document.kb.clone(),
            line: shown.line(self.pane.cursor())?.clone(),
        })
    }

    /// What the line under the cursor stands for.
    pub fn target(&self) -> Option<Target> {
        self.selection().map(|selection| selection.line.target)
    }

    pub fn can_fold(&self) -> bool {
        matches!(&self.content, PaneContent::Shown(shown) if shown.can_fold(self.pane.cursor()))
    }

    /// Moves or folds. Returns whether `action` was one of those.
    pub fn act(&mut self, action: Action) -> bool {
        let PaneContent::Shown(shown) = &mut self.content else {
            return Pane::MOVES.contains(&action);
        };
        let cursor = self.pane.cursor();
        let count = shown.rows.len();
        if action == Action::Fold && shown.can_fold(cursor) {
            // A filter would hide what the fold does.
            self.pane.unfilter();
            shown.flip(cursor);
            let unfolded = shown.rows.len().saturating_sub(count);
            self.pane.scroll_to_unfolded(unfolded);
            return true;
        }
        self.pane.step(action, count, |row| shown.is_stop(row))
    }

    pub fn contains(&self, position: Position) -> bool {
        self.pane.contains(position)
    }

    pub fn click(&mut self, position: Position) -> Option<Effect> {
        Some(self.pane.click(position)?.effect())
    }

    /// `area` is inside a border, on which the selected axiom's file is named.
    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext, focused: bool) {
        self.draw_marked(buffer, area, context, focused, |line| line);
    }

    /// `mark` may change each line as it is drawn.
    pub fn draw_marked(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        focused: bool,
        mark: impl Fn(Line) -> Line,
    ) {
        let shown = match &self.content {
            PaneContent::Blank => return,
            PaneContent::Awaited(job) => return centred(buffer, area, &[&job.status()]),
            PaneContent::Shown(shown) => shown,
        };
        let kb = &shown.document.kb;
        let ink = context.ink(kb);
        let count = shown.rows.len();
        self.pane.draw(buffer, area, &ink, focused, count, |row| {
            let line = mark(shown.document.lines[shown.rows[row]].clone());
            match shown.fold_marker(row) {
                Some(marker) => line.after(marker),
                None => line,
            }
        });

        if let Some(line) = shown.line(self.pane.cursor())
            && let Target::Written(axiom) = line.target
        {
            draw_places(buffer, area, kb, axiom);
        }
    }
}

/// Says where `axiom` is written, on the border below `area`.
fn draw_places(buffer: &mut Buffer, area: Rect, kb: &Kb, axiom: AxiomId) {
    let origins = kb.origins(axiom).take(MOST_PLACES);
    let places: Vec<String> = origins.map(|origin| place(kb, origin)).collect();
    let border = Rect {
        x: area.x.saturating_sub(1),
        y: area.y,
        width: area.width + 2,
        height: area.height + 1,
    };
    footnote(buffer, border.intersection(buffer.area), &places.join(", "));
}

impl FoldedDocument {
    fn new(document: Document, folding: Folding) -> FoldedDocument {
        let lines = document.lines.iter().enumerate();
        let folded = lines.filter(|(_, line)| line.starts_folded && folding == Folding::ByDepth);
        let mut shown = FoldedDocument {
            rows: Vec::new(),
            folded: folded.map(|(position, _)| position).collect(),
            document,
            folding,
        };
        shown.lay_out();
        shown
    }

    fn line(&self, row: usize) -> Option<&Line> {
        Some(&self.document.lines[*self.rows.get(row)?])
    }

    fn can_fold(&self, row: usize) -> bool {
        let Some(&position) = self.rows.get(row) else {
            return false;
        };
        let lines = &self.document.lines;
        let next = lines.get(position + 1);
        self.folding == Folding::ByDepth
            && next.is_some_and(|next| next.depth > lines[position].depth)
    }

    /// Whether any key but a move works on the row.
    fn is_stop(&self, row: usize) -> bool {
        self.can_fold(row)
            || self
                .line(row)
                .is_some_and(|line| line.target != Target::None)
    }

    fn fold_marker(&self, row: usize) -> Option<&'static str> {
        if !self.can_fold(row) {
            None
        } else if self.folded.contains(&self.rows[row]) {
            Some("▸ ")
        } else {
            Some("▾ ")
        }
    }

    /// Folds the row, or unfolds it.
    fn flip(&mut self, row: usize) {
        let position = self.rows[row];
        if !self.folded.remove(&position) {
            self.folded.insert(position);
        }

        self.lay_out();
    }

    fn lay_out(&mut self) {
        self.rows.clear();
        let mut deepest_visible = usize::MAX;
        for (position, line) in self.document.lines.iter().enumerate() {
            if line.depth > deepest_visible {
                continue;
            }
            self.rows.push(position);
            let is_folded = self.folded.contains(&position);
            deepest_visible = if is_folded { line.depth } else { usize::MAX };
        }
    }
}
