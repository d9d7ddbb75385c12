//! The first screen when no file is named: the ontologies in this folder, and the samples.

use std::fs;
use std::path::{Path, PathBuf};

use crossterm::event::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::actions::Action;
use super::overlays::error_lines;
use super::theme;
use super::widgets::{Gesture, Ink, Pane, bordered, hints, put};
use crate::debugger::samples::{self, Sample};
use crate::kb::Kb;
use crate::load::{Diagnostic, Input};
use crate::present::Line;
use crate::syntax::{Lookup, Renderer, Style};

const ENDINGS: [&str; 13] = [
    "kb", "obo", "owl", "ofn", "owx", "omn", "ttl", "nt", "rdf", "json", "cel", "krss", "zip",
];

/// A list of things to open, above a few words on the one under the cursor.
pub struct Picker {
    rows: Vec<PickerRow>,
    list: Pane,
    /// Why the last choice could not be opened. It is shown until the next key.
    error: Option<Diagnostic>,
}

enum PickerRow {
    Heading(&'static str),
    File(PathBuf),
    Sample(&'static Sample),
}

/// How the user leaves the [`Picker`].
pub enum Picked {
    Open(Input),
    Quit,
}

impl Picker {
    pub fn new(folder: &Path) -> Picker {
        let mut rows = Vec::new();
        let files = ontologies_in(folder);
        if !files.is_empty() {
            rows.push(PickerRow::Heading("In this folder"));
            rows.extend(files.into_iter().map(PickerRow::File));
        }
        rows.push(PickerRow::Heading("Samples"));
        rows.extend(samples::ALL.iter().map(PickerRow::Sample));

        let mut list = Pane::default();
        // The first row is a heading.
        list.select(1);
        Picker {
            rows,
            list,
            error: None,
        }
    }

    pub fn report(&mut self, error: Diagnostic) {
        self.error = Some(error);
    }

    pub fn handle(&mut self, event: &Event) -> Option<Picked> {
        let mut available = vec![Action::Open, Action::Quit, Action::Stop];
        available.extend(Pane::MOVES);
        let gesture = Gesture::of(event, &available)?;

        self.error = None;
        match gesture {
            Gesture::Act(Action::Quit | Action::Stop) => Some(Picked::Quit),
            Gesture::Act(Action::Open) => self.open(),
            Gesture::Click(position) => {
                // The first click only selects.
                self.list.click(position)?;
                self.open()
            }
            Gesture::Act(action) | Gesture::Wheel(_, action) => {
                let can_open = |row| !matches!(self.rows[row], PickerRow::Heading(_));
                self.list.step(action, self.rows.len(), can_open);
                None
            }
        }
    }

    fn open(&self) -> Option<Picked> {
        match self.rows.get(self.list.cursor())? {
            PickerRow::Heading(_) => None,
            PickerRow::File(path) => Some(Picked::Open(Input::Path(path.clone()))),
            PickerRow::Sample(sample) => Some(Picked::Open(sample.input())),
        }
    }

    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect) {
        let [top, list, about, bottom] =
            Layout::vertical([1.into(), Constraint::Fill(1), 6.into(), 1.into()]).areas(area);
        // Nothing is loaded yet, and these lines name no entity.
        let ink = Ink {
            renderer: Renderer {
                kb: &Kb::default(),
                lookup: &Lookup::default(),
                style: Style::default(),
            },
            debugger: None,
            filter: None,
        };

        let x = put(buffer, top, 1, 0, "elucid", theme::KEY) + 2;
        put(
            buffer,
            top,
            x,
            0,
            "a debugger for OWL EL ontologies",
            theme::FAINT,
        );

        let inner = bordered(buffer, list, "Open", true);
        let line = |row: usize| self.rows[row].line();
        self.list
            .draw(buffer, inner, &ink, true, self.rows.len(), line);

        let (title, lines) = match &self.error {
            Some(error) => ("Cannot open it", error_lines(error.summary(), error)),
            None => ("About", vec![self.about()]),
        };
        let inner = bordered(buffer, about, title, false);
        Pane::show(buffer, inner, &ink, &lines);

        let keys = [("↑/↓", "choose"), ("Enter", "open")];
        hints(buffer, bottom, &keys, &[("q", "quit")]);
    }

    fn about(&self) -> Line {
        match self.rows.get(self.list.cursor()) {
            Some(PickerRow::Sample(sample)) => {
                Line::words(sample.comment().collect::<Vec<_>>().join(" "))
            }
            _ => Line::faint("To merge several files, name them: elucid a.owl b.obo"),
        }
    }
}

impl PickerRow {
    fn line(&self) -> Line {
        match self {
            PickerRow::Heading(words) => Line::heading(*words),
            PickerRow::File(path) => Line::words(path.display().to_string()).at(1),
            PickerRow::Sample(sample) => Line::words(sample.name).at(1).note(sample.topic),
        }
    }
}

/// Sorted. A folder that cannot be read has none.
fn ontologies_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else {
        return Vec::new();
    };
    let mut files = Vec::new();
    for entry in entries.flatten() {
        let path = entry.path();
        if has_ontology_ending(&path) {
            files.push(path.strip_prefix(".").unwrap_or(&path).to_owned());
        }
    }
    files.sort();
    files
}

fn has_ontology_ending(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz")
        .rsplit_once('.')
        .is_some_and(|(_, ending)| ENDINGS.contains(&ending))
}
