//! From the choice of a file, through loading it, to the workspace.

use std::path::Path;
use std::time::Duration;

use crossterm::event::{Event, KeyEventKind};
use ratatui::Frame;

use super::effects::Request;
use super::jobs::{Job, Workers};
use super::picker::{Picked, Picker};
use super::snapshot::Snapshot;
use super::widgets::{centred, put};
use super::workspace::{UnsavedWork, Workspace};
use super::{keys, theme};
use crate::debugger::{Debugger, Logic};
use crate::load::{Diagnostic, Input, Options};
use crate::present::picture::Glyphs;

/// What the command line says about the debugger, apart from its files.
#[derive(Clone, Debug)]
pub struct Settings {
    pub options: Options,
    pub logic: Logic,
    /// The question to open on.
    pub axiom: Option<String>,
    /// The query to open on, unless there is a question.
    pub query: Option<String>,
    pub coloured: bool,
    pub glyphs: Glyphs,
}

/// The whole interface, less the terminal. Its owner calls [`tick`](App::tick),
/// [`draw`](App::draw) and [`handle`](App::handle) in turn.
pub struct App {
    settings: Settings,
    workers: Workers,
    /// There is one if no file was named; a file that fails to load then leads back to it.
    picker: Option<Picker>,
    phase: AppPhase,
}

enum AppPhase {
    Picking,
    Loading(Job<Result<Snapshot, Diagnostic>>),
    Ready(Box<Workspace>),
    Failed(Diagnostic),
}

impl App {
    /// Starts to load `inputs`. Without any, it offers a choice.
    pub fn new(inputs: Vec<Input>, settings: Settings) -> App {
        let mut app = App {
            settings,
            workers: Workers::default(),
            picker: None,
            phase: AppPhase::Picking,
        };
        if inputs.is_empty() {
            app.picker = Some(Picker::new(Path::new(".")));
        } else {
            app.load(inputs);
        }
        app
    }

    fn load(&mut self, inputs: Vec<Input>) {
        let options = self.settings.options.clone();
        let logic = self.settings.logic;
        self.phase = AppPhase::Loading(self.workers.spawn(move |progress| {
            match Debugger::open_to_follow(&inputs, &options, progress) {
                Ok(debugger) => Snapshot::new(debugger.in_logic(logic), None, progress).map(Ok),
                Err(refusal) => Ok(Err(refusal.into())),
            }
        }));
    }

    fn finish_loading(&mut self, loaded: Result<Snapshot, Diagnostic>) {
        let opened = loaded
            .and_then(|snapshot| Workspace::new(snapshot, self.workers.clone(), &self.settings));
        self.phase = match (opened, &mut self.picker) {
            (Ok(workspace), _) => AppPhase::Ready(Box::new(workspace)),
            (Err(error), None) => AppPhase::Failed(error),
            (Err(error), Some(picker)) => {
                picker.report(error);
                AppPhase::Picking
            }
        };
    }

    pub fn workers(&self) -> &Workers {
        &self.workers
    }

    /// Why the files that were named could not be opened.
    pub fn failure(&self) -> Option<Diagnostic> {
        match &self.phase {
            AppPhase::Failed(error) => Some(error.clone()),
            _ => None,
        }
    }

    pub fn unsaved(&self) -> Option<UnsavedWork> {
        match &self.phase {
            AppPhase::Ready(workspace) => Some(workspace.unsaved()),
            _ => None,
        }
    }

    pub fn say(&mut self, message: String) {
        if let AppPhase::Ready(workspace) = &mut self.phase {
            workspace.say(message);
        }
    }

    /// Takes in the results of finished jobs, and starts those that follow. Returns whether more
    /// is to come.
    pub fn tick(&mut self) -> bool {
        if let AppPhase::Loading(job) = &mut self.phase
            && let Some(loaded) = job.take()
        {
            self.finish_loading(loaded);
        }

        let is_waiting = match &mut self.phase {
            AppPhase::Loading(_) => true,
            AppPhase::Ready(workspace) => workspace.tick(),
            AppPhase::Picking | AppPhase::Failed(_) => false,
        };
        is_waiting || self.workers.is_busy()
    }

    /// Like [`tick`](App::tick), but a job that ends meanwhile counts as more to come, since its
    /// result may not have been taken in.
    pub fn advance(&mut self) -> bool {
        let ended = self.workers.ended();
        self.tick() || self.workers.ended() != ended
    }

    /// Waits until nothing is being worked out.
    pub fn settle(&mut self) -> Result<(), Diagnostic> {
        while self.advance() {
            self.workers.wait(Duration::from_millis(20));
        }
        self.failure().map_or(Ok(()), Err)
    }

    pub fn handle(&mut self, event: Event) -> Option<Request> {
        let key = match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => return None,
            Event::Key(key) => keys::name(key),
            _ => None,
        };
        match (&mut self.phase, key.as_deref()) {
            (AppPhase::Ready(workspace), Some("Ctrl-c")) => workspace.interrupt(),
            (_, Some("Ctrl-c")) => Some(Request::Quit),
            (_, Some("Ctrl-z")) => Some(Request::Suspend),
            (AppPhase::Ready(workspace), _) => workspace.handle(&event),
            (AppPhase::Picking, _) => self.pick(&event),
            (_, Some("Esc")) if self.picker.is_some() => {
                self.phase = AppPhase::Picking;
                None
            }
            (_, Some("Esc" | "q")) => Some(Request::Quit),
            _ => None,
        }
    }

    fn pick(&mut self, event: &Event) -> Option<Request> {
        match self.picker.as_mut()?.handle(event)? {
            Picked::Open(input) => {
                self.load(vec![input]);
                None
            }
            Picked::Quit => Some(Request::Quit),
        }
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        let area = frame.area();
        let buffer = frame.buffer_mut();
        match (&mut self.phase, &mut self.picker) {
            (AppPhase::Ready(workspace), _) => workspace.draw(buffer, area),
            (AppPhase::Picking, Some(picker)) => picker.draw(buffer, area),
            (AppPhase::Loading(job), _) => {
                put(buffer, area, 1, 0, "elucid", theme::KEY);
                centred(buffer, area, &[&job.status(), "", "Esc cancels"]);
            }
            _ => {}
        }

        if !self.settings.coloured {
            theme::remove_colour(buffer);
        }
        if self.settings.glyphs == Glyphs::Ascii {
            theme::remove_line_drawing(buffer);
        }
    }
}
