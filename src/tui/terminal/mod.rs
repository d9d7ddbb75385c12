//! Runs the [`App`] on the real terminal, and gives that back as it was on every way out: quitting,
//! an error, a signal, a full memory, or a panic on any thread.

mod editor;
mod events;
mod job_control;
mod panics;
mod screen;
mod signals;

use std::io::{self, IsTerminal, Write, stderr, stdout};
use std::path::PathBuf;
use std::time::Duration;
use std::{mem, process};

use crossterm::event::Event;

use self::events::EventReader;
use self::screen::Screen;
use self::signals::Signals;
use super::App;
use super::effects::Request;
use crate::load::Diagnostic;
use crate::memory::{Gauge, OutOfMemory};

/// How often the screen is redrawn while something is being worked out, and while nothing is.
const BUSY_FRAME: Duration = Duration::from_millis(20);
const IDLE_FRAME: Duration = Duration::from_millis(200);
/// Most jobs end within this, and waiting for them spares a flicker.
const GRACE: Duration = Duration::from_millis(6);
/// That of any Rust program.
const STATUS_OF_PANIC: i32 = 101;

/// Why the loop has ended.
enum LoopEnd {
    /// The user asked for it, and was warned of any loss.
    Quit,
    /// By a signal, a panic, or files that do not load.
    Forced,
    Memory(OutOfMemory),
}

/// Why the debugger could not go on.
pub enum Failure {
    Error(Diagnostic),
    Memory(OutOfMemory),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::Error(error)
    }
}

/// Returns when the user quits. The program must end then, for `app` is not freed.
pub fn run(mut app: App) -> Result<(), Failure> {
    if !stdout().is_terminal() {
        // A bad file is the more useful thing to report.
        app.settle()?;
        let error = Diagnostic::error("the debugger needs a terminal")
            .hint("for a script, use a command; `elucid --help` lists them");
        return Err(error.into());
    }

    let signals = Signals::catch().map_err(terminal_failed)?;
    panics::hold_reports();
    let ending = panics::survive(|| interact(&mut app, &signals)).unwrap_or(Ok(LoopEnd::Forced));
    screen::leave();

    if !matches!(ending, Ok(LoopEnd::Quit)) {
        panics::survive(|| rescue(&app));
    }
    if let Some(report) = panics::report() {
        _ = writeln!(stderr(), "{report}");
        process::exit(STATUS_OF_PANIC);
    }
    if signals.is_hung_up() {
        signals::hang_up();
    }

    let failure = app.failure();
    // Freeing a large knowledge base would only delay the prompt.
    mem::forget(app);
    match (ending.map_err(terminal_failed)?, failure) {
        (LoopEnd::Memory(lack), _) => Err(Failure::Memory(lack)),
        (_, Some(error)) => Err(error.into()),
        (_, None) => Ok(()),
    }
}

fn terminal_failed(error: io::Error) -> Diagnostic {
    Diagnostic::error(format!("the terminal failed: {error}"))
}

fn interact(app: &mut App, signals: &Signals) -> io::Result<LoopEnd> {
    let events = EventReader::start()?;
    let mut screen = Screen::new()?;
    take_over(&mut screen, signals)?;

    let mut gauge = Gauge::new();
    while !signals.must_end() && app.failure().is_none() && panics::report().is_none() {
        if app.workers().is_busy()
            && let Some(lack) = gauge.as_mut().and_then(Gauge::exhaustion)
        {
            return Ok(LoopEnd::Memory(lack));
        }
        let mut wait = draw_frame(app, &mut screen)?;
        while let Some(event) = next_event(app, &events, wait, signals)? {
            wait = Duration::ZERO;
            match app.handle(event) {
                None => {}
                Some(Request::Quit) => return Ok(LoopEnd::Quit),
                Some(Request::Copy(text)) => {
                    if let Err(error) = screen::copy(&text) {
                        app.say(format!("Cannot copy: {error}"));
                    }
                }
                Some(Request::Suspend) => {
                    screen::leave();
                    job_control::suspend()?;
                    take_over(&mut screen, signals)?;
                }
                Some(Request::Editor { path, line }) => {
                    screen::leave();
                    if let Err(error) = editor::open(&path, line) {
                        app.say(error.to_string());
                    }
                    // Ctrl-C in the editor reaches this process too.
                    signals.forget_interrupt();
                    take_over(&mut screen, signals)?;
                }
            }
            // A key typed ahead should meet what the key before it brings up.
            app.tick();
        }
    }
    Ok(LoopEnd::Forced)
}

/// None if no event comes within `wait`, or once there is work to show, as when a file is saved.
fn next_event(
    app: &mut App,
    events: &EventReader,
    mut wait: Duration,
    signals: &Signals,
) -> io::Result<Option<Event>> {
    loop {
        let event = events.next(wait.min(BUSY_FRAME), signals)?;
        wait = wait.saturating_sub(BUSY_FRAME);
        if event.is_some() || wait.is_zero() || app.advance() {
            return Ok(event);
        }
    }
}

/// Enters the screen once the program is in the foreground, unless it must end before that.
///
/// Entering from the background would stop the process too, but in the middle of a system call
/// that is begun again after each signal, so that `kill %1` could never end it.
fn take_over(screen: &mut Screen, signals: &Signals) -> io::Result<()> {
    while !signals.must_end() {
        if !job_control::stop_if_in_background()? {
            return screen.enter();
        }
    }
    Ok(())
}

/// Returns how long the frame may stand if no key comes.
fn draw_frame(app: &mut App, screen: &mut Screen) -> io::Result<Duration> {
    // Twice, since the result of one job often starts another.
    for _ in 0..2 {
        app.tick();
        app.workers().wait(GRACE);
    }
    let is_busy = app.advance();
    screen.draw(|frame| app.draw(frame))?;
    Ok(if is_busy { BUSY_FRAME } else { IDLE_FRAME })
}

/// Leaves any unsaved work in a new file in the folder for temporary files, and says where.
fn rescue(app: &App) {
    let Some(text) = app.unsaved_as_file() else {
        return;
    };
    // Nobody may be left to read this, and that is no reason to panic.
    _ = match keep(&text) {
        Ok(path) => writeln!(stderr(), "Your unsaved work is in {}", path.display()),
        Err(error) => writeln!(
            stderr(),
            "Your unsaved work could not be kept ({error}):\n{text}"
        ),
    };
}

fn keep(text: &str) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new()
        .prefix("elucid-unsaved-")
        .suffix(".kb")
        .tempfile()?;
    file.write_all(text.as_bytes())?;
    let (_, path) = file.keep()?;
    Ok(path)
}
