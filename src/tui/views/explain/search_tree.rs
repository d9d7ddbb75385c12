//! The hitting-set tree, grown by the key press or left running.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::grown_tree::GrownTree;
use super::stream::{self, Arrived, Stream};
use super::tree_lines::TreeLines;
use crate::debugger::{HittingSetTree, HstLabel};
use crate::present::Line;
use crate::progress::{Progress, Stopped};
use crate::tui::actions::Action;
use crate::tui::jobs::{Job, lock};
use crate::tui::views::{Selection, ViewContext};
use crate::tui::widgets::{Pane, bordered, footnote};

/// A running tree starts slowly enough to follow, and gathers speed.
const FIRST_PAUSE: Duration = Duration::from_millis(80);
const PAUSE_FACTOR: f32 = 0.95;

/// A hitting-set tree that jobs grow while it is drawn. The search and the rows have a lock each,
/// so that drawing never waits for a node to be found.
///
/// It takes its justifications from the list where it can, and adds to the list those that it has to
/// find. So the root is the first of the list, and both number them alike.
pub struct SearchTreePage {
    /// Made when it is first needed.
    search: Option<Arc<Mutex<HittingSetTree>>>,
    grown: Arc<Mutex<GrownTree>>,
    /// One for each key press whose node may still be on its way.
    single_steps: Vec<Job<bool>>,
    run: Option<Job<()>>,
    pane: Pane,
}

impl Default for SearchTreePage {
    fn default() -> SearchTreePage {
        SearchTreePage {
            search: None,
            grown: Arc::default(),
            single_steps: Vec::new(),
            run: None,
            pane: Pane::clipped(),
        }
    }
}

/// What a job needs to grow the tree of a [`SearchTreePage`].
struct Grower {
    search: Arc<Mutex<HittingSetTree>>,
    grown: Arc<Mutex<GrownTree>>,
    list: Arc<Mutex<Arrived>>,
}

impl Grower {
    /// Shows one more node. Returns whether there was one.
    fn grow(&self, progress: &Progress) -> Result<bool, Stopped> {
        // Held to the end, so that jobs take turns.
        let mut search = lock(&self.search);
        if lock(&self.grown).is_full() {
            return Ok(false);
        }
        let must_search = lock(&self.grown).shows_all_found();
        if must_search && let Some(node) = search.grow(progress)? {
            if let HstLabel::New(number) = node.outcome {
                lock(&self.list).insert(&search.justification(number));
            }
            lock(&self.grown).record(node, &search);
        }
        Ok(lock(&self.grown).show_next())
    }

    fn run(&self, progress: &Progress) -> Result<(), Stopped> {
        let mut pause = FIRST_PAUSE;
        while self.grow(progress)? {
            std::thread::sleep(pause);
            pause = pause.mul_f32(PAUSE_FACTOR);
            progress.check()?;
        }
        Ok(())
    }
}

impl SearchTreePage {
    /// Plants the root once the list has a justification for it, and follows the newest node.
    pub fn tick(&mut self, context: &ViewContext, stream: &Stream) {
        if self.search.is_none() && stream.count() > 0 && stream.narrowings().is_empty() {
            self.act(Action::GrowTree, context, stream);
        }
        if let Some(row) = lock(&self.grown).take_newest_row() {
            self.pane.select(row);
        }
    }

    pub fn actions(&self, stream: &Stream) -> Vec<Action> {
        let mut actions = vec![Action::GrowTree];
        if self.selected_justification(stream).is_some() {
            actions.push(Action::OpenJustification);
        }
        actions.extend([Action::RunTree, Action::ShrinkTree]);
        actions
    }

    /// The position in the list of the justification under the cursor.
    pub fn selected_justification(&self, stream: &Stream) -> Option<usize> {
        let grown = lock(&self.grown);
        let row = self.pane.cursor();
        if row < grown.len()
            && let HstLabel::New(number) | HstLabel::Reused(number) = grown.label(row)
        {
            return stream.arrived().position(grown.justification(number));
        }
        None
    }

    pub fn is_running(&self) -> bool {
        self.run.as_ref().is_some_and(Job::is_running)
    }

    pub fn pause(&mut self) {
        self.run = None;
        self.single_steps.clear();
    }

    /// Returns whether `action` grows or shrinks the tree, or is a move.
    pub fn act(&mut self, action: Action, context: &ViewContext, stream: &Stream) -> bool {
        match action {
            Action::GrowTree if let Some(grower) = self.grower(stream) => {
                let job = context.workers.spawn(move |progress| grower.grow(progress));
                self.single_steps.retain(Job::is_running);
                self.single_steps.push(job);
            }
            Action::RunTree if self.is_running() => self.pause(),
            Action::RunTree if let Some(grower) = self.grower(stream) => {
                self.run = Some(context.workers.spawn(move |progress| grower.run(progress)));
            }
            Action::ShrinkTree => {
                self.pause();
                lock(&self.grown).take_back();
            }
            _ => return self.pane.step(action, lock(&self.grown).len(), |_| true),
        }
        true
    }

    /// None until the question is decided.
    fn grower(&mut self, stream: &Stream) -> Option<Grower> {
        let entailment = stream.explanation()?;
        let search = self.search.get_or_insert_with(|| {
            let listed = &stream.arrived().sets;
            let first = &listed[..listed.len().min(stream::FIRST_PAUSE)];
            Arc::new(Mutex::new(entailment.search_tree().preferring(first)))
        });
        Some(Grower {
            search: search.clone(),
            grown: self.grown.clone(),
            list: stream.shared_list(),
        })
    }

    /// Returns whether it is a second click on the node.
    pub fn click(&mut self, position: Position) -> bool {
        self.pane.click(position).is_some()
    }

    pub fn selection(&self, context: &ViewContext, stream: &Stream) -> Option<Selection> {
        Some(Selection {
            kb: context.kb().clone(),
            line: self.describe_selected(context, stream, |lines, row| lines.line(row))?,
        })
    }

    /// What `describe` makes of the row under the cursor. None while the tree has no root.
    fn describe_selected<T>(
        &self,
        context: &ViewContext,
        stream: &Stream,
        describe: impl FnOnce(&TreeLines<'_>, usize) -> T,
    ) -> Option<T> {
        let lines = TreeLines {
            grown: &lock(&self.grown),
            list: &stream.arrived(),
            glyphs: context.glyphs,
        };
        let row = self.pane.cursor();
        (row < lines.grown.len()).then(|| describe(&lines, row))
    }

    /// The rows go into `area`, and their summary on the `border` around it.
    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        border: Rect,
        area: Rect,
        context: &ViewContext,
        stream: &Stream,
    ) {
        let grown = lock(&self.grown);
        let lines = TreeLines {
            grown: &grown,
            list: &stream.arrived(),
            glyphs: context.glyphs,
        };
        let ink = context.ink(context.kb());
        let line = |row: usize| lines.line(row);
        self.pane.draw(buffer, area, &ink, true, grown.len(), line);
        footnote(buffer, border, &grown.summary());
    }

    /// The node under the cursor, in words.
    pub fn draw_account(
        &self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        stream: &Stream,
    ) {
        let inner = bordered(buffer, area, "This node", false);
        let account = self.describe_selected(context, stream, |lines, row| lines.account(row));
        let lines: Vec<Line> = account.unwrap_or_default();

        let ink = context.ink(context.kb());
        Pane::show(buffer, inner, &ink, &lines);
        let is_cut_off = Pane::height(inner, &ink, &lines) > inner.height;
        if is_cut_off && self.selected_justification(stream).is_some() {
            footnote(buffer, area, "Enter shows all its axioms");
        }
    }
}
