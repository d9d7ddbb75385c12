//! Reads keys without ever being stuck in the reading.
//!
//! Once the terminal is gone, crossterm's `poll` retries its read for ever. So it runs on a thread
//! that can be left behind. That thread reads only when asked, and so takes no keys from an editor.

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use crossterm::event::{self, Event};

use super::job_control;
use super::signals::Signals;
use crate::memory;

/// How long an answer may be overdue before the reason is looked for.
const PATIENCE: Duration = Duration::from_millis(200);

/// The handle of the reading thread. It is of no further use after an error.
pub struct EventReader {
    waits: Sender<Duration>,
    answers: Receiver<io::Result<Option<Event>>>,
}

impl EventReader {
    pub fn start() -> EventReader {
        let (waits, asked) = channel();
        let (answer, answers) = channel();
        memory::spawn(move || {
            for wait in asked {
                _ = answer.send(read(wait));
            }
        });
        EventReader { waits, answers }
    }

    /// None if no event comes within `wait`, or if the program must end.
    pub fn next(&self, wait: Duration, signals: &Signals) -> io::Result<Option<Event>> {
        if signals.must_end() {
            return Ok(None);
        }
        self.waits.send(wait).map_err(io::Error::other)?;
        loop {
            match self.answers.recv_timeout(wait + PATIENCE) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Timeout) if signals.must_end() => return Ok(None),
                // As when the script that started the program is killed.
                Err(RecvTimeoutError::Timeout) if job_control::is_in_background() => {
                    return Err(io::Error::other("another program has taken it over"));
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(error) => return Err(io::Error::other(error)),
            }
        }
    }
}

fn read(wait: Duration) -> io::Result<Option<Event>> {
    if event::poll(wait)? {
        event::read().map(Some)
    } else {
        Ok(None)
    }
}
