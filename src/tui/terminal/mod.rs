//! Runs the [`App`] on the real terminal, and gives that back as it was on every way out: quitting,
//! an error, a signal, a full memory, or a panic on any thread.

mod editor;
mod events;
mod job_control;
mod panics;
mod rescue;
mod screen;
mod signals;

use std::io::{self, IsTerminal, Write, stderr, stdout};
use std::time::Duration;
use std::{mem, process};

use crossterm::event::Event;

use self::events::EventReader;
use self::rescue::Rescue;
use self::screen::Screen;
use self::signals::Signals;
use super::effects::Request;
use super::{App, Settings};
use crate::load::{Diagnostic, Input};
use crate::memory::{self, Gauge, OutOfMemory};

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
}

/// Returns when the user quits. The program must end then, for nothing is freed.
///
/// If memory runs out, `tell_of_lack` is the last thing that the program does.
pub fn run(
    inputs: Vec<Input>,
    settings: Settings,
    tell_of_lack: impl FnOnce(OutOfMemory) + Send + 'static,
) -> Result<(), Diagnostic> {
    let rescue = Rescue::default();
    let last_rescue = rescue.clone();
    memory::prepare(move |lack| {
        // The loop goes on meanwhile, and must draw no more.
        mem::forget(stdout().lock());
        screen::leave();
        panics::survive(|| last_rescue.write());
        tell_of_lack(lack);
    });

    let mut app = App::new(inputs, settings);
    if !stdout().is_terminal() {
        // A bad file is the more useful thing to report.
        app.settle()?;
        let error = Diagnostic::error("the debugger needs a terminal")
            .hint("for a script, use a command; `elucid --help` lists them");
        return Err(error);
    }

    let signals = Signals::catch().map_err(terminal_failed)?;
    panics::hold_reports();
    let ending =
        panics::survive(|| interact(&mut app, &signals, &rescue)).unwrap_or(Ok(LoopEnd::Forced));
    screen::leave();

    if !matches!(ending, Ok(LoopEnd::Quit)) {
        panics::survive(|| rescue.write());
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
    ending.map_err(terminal_failed)?;
    failure.map_or(Ok(()), Err)
}

fn terminal_failed(error: io::Error) -> Diagnostic {
    Diagnostic::error(format!("the terminal failed: {error}"))
}

fn interact(app: &mut App, signals: &Signals, rescue: &Rescue) -> io::Result<LoopEnd> {
    let events = EventReader::start();
    let mut screen = Screen::new()?;
    take_over(&mut screen, signals)?;

    let mut gauge = Gauge::new();
    while !signals.must_end() && app.failure().is_none() && panics::report().is_none() {
        if app.workers().is_busy()
            && let Some(lack) = gauge.as_mut().and_then(Gauge::exhaustion)
        {
            memory::give_up(lack);
        }
        let mut wait = draw_frame(app, &mut screen)?;
        rescue.note(app.unsaved());
        while let Some(event) = next_event(app, &events, wait, signals)? {
            wait = Duration::ZERO;
            let request = app.handle(event);
            // Before the tick, which starts what the key has asked for.
            rescue.note(app.unsaved());
            match request {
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
