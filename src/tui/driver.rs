//! Runs the real application on a screen in memory, for tests and benchmarks.

use crossterm::event::Event;
use ratatui::Terminal;
use ratatui::backend::TestBackend;

use super::effects::Request;
use super::{App, Settings, keys};
use crate::debugger::Logic;
use crate::load::{Input, Options};
use crate::present::picture::Glyphs;

/// Stands in for the terminal and for the person at it.
pub struct Driver {
    pub app: App,
    pub terminal: Terminal<TestBackend>,
    /// What the terminal was asked to do.
    pub requests: Vec<Request>,
}

/// A key by its name in the table of actions.
pub fn key(name: &str) -> Event {
    Event::Key(keys::parse(name).unwrap_or_else(|| panic!("no key is named {name}")))
}

impl Driver {
    pub fn settings() -> Settings {
        Settings {
            logic: Logic::default(),
            options: Options::default(),
            axiom: None,
            query: None,
            coloured: true,
            glyphs: Glyphs::Unicode,
        }
    }

    /// At 80 by 24, once everything is loaded.
    pub fn open(inputs: Vec<Input>, settings: Settings) -> Driver {
        let Ok(terminal) = Terminal::new(TestBackend::new(80, 24));
        let mut driver = Driver {
            app: App::new(inputs, settings),
            terminal,
            requests: Vec::new(),
        };
        driver.settle();
        driver
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Driver {
        self.terminal.backend_mut().resize(width, height);
        self.draw();
        self
    }

    pub fn draw(&mut self) {
        self.app.tick();
        let Ok(_) = self.terminal.draw(|frame| self.app.draw(frame));
    }

    /// Waits for all jobs, and draws.
    pub fn settle(&mut self) {
        self.app.settle().unwrap_or_else(|error| panic!("{error}"));
        self.draw();
    }

    /// Handles `event` and draws, without waiting for what it starts.
    pub fn send(&mut self, event: Event) {
        if let Some(request) = self.app.handle(event) {
            self.requests.push(request);
        }
        self.draw();
    }

    /// Presses the keys named in `keys`, separated by blanks, waiting for the result of each.
    pub fn press(&mut self, keys: &str) -> &mut Driver {
        for name in keys.split_whitespace() {
            self.send(key(name));
            self.settle();
        }
        self
    }

    #[cfg(feature = "bench")]
    pub fn has_on_screen(&self, text: &str) -> bool {
        let cells = self.terminal.backend().buffer().content.iter();
        cells
            .map(|cell| cell.symbol())
            .collect::<String>()
            .contains(text)
    }

    /// Types `text`, then Enter.
    pub fn enter(&mut self, text: &str) -> &mut Driver {
        self.send(Event::Paste(text.into()));
        self.press("Enter")
    }
}
