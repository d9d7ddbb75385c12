//! A loaded knowledge base on screen: the views, what is open over them, and where keys go.
//!
//! An event goes to the open overlay, if there is one. Otherwise it is read as one of the actions
//! that are [`available`], and offered in turn to the current view, to the [`commands`] that work
//! everywhere, and to those for the [`selection`].
//!
//! All views show the same state. Only [`Workspace::install`] changes it, when [`revisions`] has
//! the next one ready.

mod available;
mod commands;
mod dialogs;
mod drawing;
mod filtering;
mod history;
mod navigation;
mod revisions;
mod selection;
mod states;
mod tabs;
mod trail;
mod unsaved;
mod watcher;

use std::mem;
use std::sync::Arc;

use crossterm::event::Event;
use ratatui::layout::{Position, Rect};
use rustc_hash::{FxHashMap, FxHashSet};

use self::history::Inquiries;
use self::navigation::JumpTarget;
use self::revisions::Revisions;
use self::states::Revised;
use self::tabs::Views;
use self::trail::Trail;
pub use self::unsaved::UnsavedWork;
use super::chrome::Button;
use super::effects::{Effect, Prompting, Request};
use super::jobs::Workers;
use super::overlays::{Menu, NameMatcher, Overlay, Recipient};
use super::snapshot::Snapshot;
use super::views::{Tab, View, ViewContext};
use super::widgets::{FilterPort, FilterReport, Gesture};
use super::{Settings, saving};
use crate::debugger::samples::Sample;
use crate::debugger::{Question, Rereading};
use crate::load::Diagnostic;
use crate::syntax::Style;

/// How many rows one notch of the wheel moves.
const WHEEL_ROWS: usize = 3;

/// All that the user sees and has done since the files were opened.
pub struct Workspace {
    context: ViewContext,
    revisions: Revisions,
    inquiries: Inquiries,
    views: Views,
    tab: Tab,
    /// Where the jumps came from.
    jumps: Trail<JumpTarget>,
    overlay: Option<Overlay>,
    names: NameMatcher,
    /// What was entered at each kind of prompt, oldest first.
    entered: FxHashMap<Prompting, Vec<String>>,
    /// The texts of the typed queries that are in a file, or came from the command line.
    saved_queries: FxHashSet<String>,
    /// Shown until the next key.
    message: Option<String>,
    /// The last key asked to quit, and was answered with a warning.
    warned_of_loss: bool,
    /// What the event being handled asks of the terminal.
    request: Option<Request>,
    /// From the last drawing, as are the two below.
    buttons: Vec<Button>,
    /// Where the view is.
    body: Rect,
    /// None if no list has the focus.
    filter: Option<FilterReport>,
}

impl Workspace {
    /// Fails if `settings` has a question or a query that cannot be read.
    pub fn new(
        snapshot: Snapshot,
        workers: Workers,
        settings: &Settings,
    ) -> Result<Workspace, Diagnostic> {
        let tab = if snapshot.has_errors() {
            Tab::Problems
        } else {
            Tab::Hierarchy
        };
        let context = ViewContext {
            snapshot,
            last_commit: None,
            style: Style::default(),
            glyphs: settings.glyphs,
            workers,
            filter: FilterPort::default(),
        };
        let mut workspace = Workspace {
            revisions: Revisions::new(context.debugger()),
            inquiries: Inquiries::default(),
            views: Views::new(&context),
            tab,
            jumps: Trail::default(),
            overlay: None,
            names: NameMatcher::new(&context),
            entered: FxHashMap::default(),
            saved_queries: FxHashSet::default(),
            message: None,
            warned_of_loss: false,
            request: None,
            buttons: Vec::new(),
            body: Rect::default(),
            filter: None,
            context,
        };
        workspace
            .inquiries
            .compare_with_last_commit(&workspace.context);
        workspace.open_as_asked(settings)?;
        Ok(workspace)
    }

    fn open_as_asked(&mut self, settings: &Settings) -> Result<(), Diagnostic> {
        if let Some(axiom) = &settings.axiom {
            let question = Question::parse(self.context.debugger(), axiom)?;
            self.apply(Effect::Explain(question));
        } else if let Some(query) = &settings.query {
            self.views.query.show(&self.context, query)?;
            self.saved_queries.extend(self.views.query.written());
            self.tab = Tab::Query;
        } else if let Some(comment) = self.sample_comment()
            && let Some(advice) = comment.find("Try")
        {
            self.say(&comment[advice..]);
        }
        Ok(())
    }

    /// The opening comment, which says what to try, if a sample is loaded.
    fn sample_comment(&self) -> Option<String> {
        let file = self.context.kb().files.first()?;
        if file.path.is_some() {
            return None;
        }
        let lines: Vec<&str> = Sample::find(&file.name)?.comment().collect();
        Some(lines.join(" "))
    }

    /// The view on screen, with what it needs for any call.
    fn view(&mut self) -> (&mut dyn View, &ViewContext) {
        (self.views.get(self.tab), &self.context)
    }

    pub fn say(&mut self, message: impl Into<String>) {
        self.message = Some(message.into());
    }

    /// Returns whether names are still being matched, which no job accounts for.
    pub fn tick(&mut self) -> bool {
        while let Some(revised) = self.revisions.advance(&self.context) {
            self.install(revised);
        }
        if let Some(baseline) = self.inquiries.take_baseline() {
            self.context.last_commit = Some(baseline);
            self.views.refresh_history(&self.context);
        }
        if let Some(message) = self.inquiries.take_message() {
            self.say(message);
        }

        let (view, context) = self.view();
        view.tick(context);
        match self.overlay {
            Some(Overlay::Finder(_) | Overlay::Prompt(_)) => self.names.tick(),
            _ => false,
        }
    }

    /// Puts another state on screen.
    fn install(&mut self, Revised { snapshot, message }: Revised) {
        let old = mem::replace(&mut self.context.snapshot, snapshot).debugger;
        if !old.has_same_load(self.context.debugger()) {
            self.context.last_commit = None;
            self.inquiries.compare_with_last_commit(&self.context);
        }
        self.views.refresh(&self.context, old.kb());
        if !self.warned_of_loss {
            self.say(message);
        }

        if !Arc::ptr_eq(old.kb(), self.context.kb()) {
            let outdated = mem::replace(&mut self.names, NameMatcher::new(&self.context));
            // Freeing the names of a large ontology takes several frames.
            rayon::spawn(move || drop(outdated));
            // Their rows name entities of the old state.
            if matches!(self.overlay, Some(Overlay::Menu(_) | Overlay::Finder(_))) {
                self.overlay = None;
            }
        }
    }

    pub fn handle(&mut self, event: &Event) -> Option<Request> {
        let had_warned = self.warned_of_loss;
        if event.is_key() {
            self.message = None;
        }

        if let Some(overlay) = self.overlay.take() {
            self.handle_in_overlay(overlay, event);
        } else if let Some(gesture) = Gesture::of(event, &self.available()) {
            self.handle_gesture(gesture);
        }

        if had_warned && event.is_key() {
            self.warned_of_loss = false;
        }
        self.request.take()
    }

    fn handle_gesture(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Act(action) => self.act(action),
            Gesture::Click(position) => self.click(position),
            Gesture::Wheel(position, action) => {
                let (view, _) = self.view();
                view.focus_at(position);
                for _ in 0..WHEEL_ROWS {
                    self.act(action);
                }
            }
        }
    }

    fn click(&mut self, position: Position) {
        if let Some(button) = self
            .buttons
            .iter()
            .find(|button| button.area.contains(position))
        {
            return self.act(button.action);
        }
        let (view, context) = self.view();
        view.focus_at(position);
        if let Some(effect) = view.click(position, context) {
            self.apply(effect);
        }
    }

    fn apply(&mut self, effect: Effect) {
        match effect {
            Effect::Act(action) => self.act(action),
            Effect::Reveal(name) => self.jump_to(Tab::Hierarchy, &[name]),
            Effect::Module(name) => self.jump_to(Tab::Module, &[name]),
            Effect::Timeline(name) => self.jump_to(Tab::Timeline, &[name]),
            Effect::Explain(question) => self.jump(JumpTarget::Question(question)),
            Effect::Query(query, individual) => {
                self.jump_to(Tab::Query, &[]);
                if self.views.query.show(&self.context, &query).is_ok() {
                    self.views.query.pick(individual, &self.context);
                }
            }
            Effect::Narrow(names) => {
                self.jump_to(Tab::Hierarchy, &[]);
                self.views.hierarchy.narrow(&self.context, Some(names));
            }
            Effect::Expression(text) => self.jump(JumpTarget::Expression(text)),
            Effect::Browse(property) => self.views.hierarchy.browse_by(&self.context, property),
            Effect::Choose(title, items) => {
                self.overlay = Some(Overlay::Menu(Menu::new(title, items)));
            }
            Effect::Edit(edit) => self.revisions.edit(edit, &self.context),
            Effect::Prompt(purpose, text) => self.open_prompt(purpose, text),
            Effect::Pick => self.open_finder(Recipient::CurrentView),
            Effect::Overwrite => self.overwrite(),
            Effect::Say(message) => self.say(message),
        }
    }

    fn overwrite(&mut self) {
        match saving::overwrite(self.context.debugger()) {
            Ok(coverage) => {
                self.revisions.note_written(coverage);
                self.revisions.reload(Rereading::Changed);
            }
            Err(error) => self.say(error.summary()),
        }
    }
}
