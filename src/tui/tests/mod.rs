//! The real application on a screen in memory, driven by keys.
//!
//! A test reads as what the user does and sees: `.press("/").enter("heart").shows("┌ Heart")`.
//! Whole screens are compared with the files in `snapshots/`.

mod browsing;
mod criteria;
mod editing;
mod explaining;
mod history;
mod interaction;
mod lists;
mod manual;
mod moments;
mod monkey;
mod on_disk;
mod queries;
mod screens;
mod unsaved;

use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Cell;
use ratatui::layout::Position;
use ratatui::style::Modifier;
use unicode_width::UnicodeWidthStr;

use super::Settings;
use super::driver::Driver;
use crate::debugger::samples::Sample;
use crate::load::Input;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

fn sample(name: &str) -> Driver {
    sample_with(name, Driver::settings())
}

fn sample_with(name: &str, settings: Settings) -> Driver {
    Driver::open(vec![Sample::find(name).unwrap().input()], settings)
}

/// The medical sample, with the cursor on a class that has two justifications.
fn endocarditis() -> Driver {
    let mut driver = sample("medical");
    driver.press("/").enter("endocarditis");
    driver
}

fn text(text: &str) -> Driver {
    let input = Input::Text {
        name: "test.kb".into(),
        text: text.into(),
    };
    Driver::open(vec![input], Driver::settings())
}

fn mouse(kind: MouseEventKind, column: u16, row: u16) -> Event {
    Event::Mouse(MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    })
}

impl Driver {
    fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let rows = buffer.content.chunks(buffer.area.width.into());
        rows.map(row_as_text).collect()
    }

    #[track_caller]
    fn shows(&mut self, wanted: &str) -> &mut Driver {
        let screen = self.screen();
        assert!(screen.contains(wanted), "`{wanted}` is not on\n{screen}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, unwanted: &str) -> &mut Driver {
        let screen = self.screen();
        assert!(!screen.contains(unwanted), "`{unwanted}` is on\n{screen}");
        self
    }

    /// For what comes without a key, or while a job runs on.
    #[track_caller]
    fn comes_to_show(&mut self, wanted: &str) -> &mut Driver {
        let start = Instant::now();
        while !self.screen().contains(wanted) && start.elapsed() < PATIENCE {
            thread::sleep(Duration::from_millis(20));
            self.draw();
        }
        self.shows(wanted)
    }

    /// Where `wanted` first starts.
    fn locate(&self, wanted: &str) -> Position {
        let screen = self.screen();
        for (line, y) in screen.lines().zip(0..) {
            if let Some(start) = line.find(wanted) {
                return Position::new(line[..start].width() as u16, y);
            }
        }
        panic!("`{wanted}` is not on\n{screen}")
    }

    fn is_styled(&self, wanted: &str, modifier: Modifier) -> bool {
        let cell = &self.terminal.backend().buffer()[self.locate(wanted)];
        cell.modifier.contains(modifier)
    }

    fn click(&mut self, wanted: &str) -> &mut Driver {
        let Position { x, y } = self.locate(wanted);
        self.send(mouse(MouseEventKind::Down(MouseButton::Left), x, y));
        self.settle();
        self
    }
}

fn row_as_text(cells: &[Cell]) -> String {
    let mut line = String::new();
    for (x, cell) in cells.iter().enumerate() {
        // A wide character covers the cell after it.
        if line.width() <= x {
            line += cell.symbol();
        }
    }
    format!("{}\n", line.trim_end())
}
