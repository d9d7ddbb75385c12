//! Taking the terminal over, and giving it back.

use std::io::{self, Stdout, stdout};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

/// It is global so that [`leave`] can follow a panic, which the [`Screen`] does not outlive.
static IS_ENTERED: AtomicBool = AtomicBool::new(false);

/// The alternate screen. It may be drawn on between [`enter`](Screen::enter) and [`leave`].
pub struct Screen {
    /// Dropping it would panic once the terminal is closed, and [`leave`] does all that it would.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<Stdout>>>,
}

impl Screen {
    pub fn new() -> io::Result<Screen> {
        let terminal = Terminal::new(CrosstermBackend::new(stdout()))?;
        Ok(Screen {
            terminal: ManuallyDrop::new(terminal),
        })
    }

    pub fn enter(&mut self) -> io::Result<()> {
        enable_raw_mode()?;
        IS_ENTERED.store(true, Ordering::Relaxed);
        // Only what differs from the last frame is drawn, and that frame is gone.
        self.terminal.swap_buffers();
        execute!(
            stdout(),
            EnterAlternateScreen,
            Clear(ClearType::All),
            EnableMouseCapture
        )?;
        // The older console of Windows lacks this, and pastes as if typing.
        _ = execute!(stdout(), EnableBracketedPaste);
        Ok(())
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        self.terminal.draw(draw)?;
        Ok(())
    }
}

/// Goes on after a failure, to restore as much as it can.
pub fn leave() {
    // Leaving twice would move the cursor of whoever has the terminal now.
    if !IS_ENTERED.swap(false, Ordering::Relaxed) {
        return;
    }
    _ = execute!(
        stdout(),
        DisableBracketedPaste,
        DisableMouseCapture,
        LeaveAlternateScreen,
        cursor::Show
    );
    _ = disable_raw_mode();
}

/// The terminal does the copying (OSC 52), so it works over SSH.
pub fn copy(text: &str) -> io::Result<()> {
    execute!(stdout(), CopyToClipboard::to_clipboard_from(text))
}
