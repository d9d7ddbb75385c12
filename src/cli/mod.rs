//! The command line: arguments in, a result and an exit status out.
//!
//! Commands, flags, exit statuses and JSON keys are a contract with scripts, and all four are
//! spelt out in this folder: in `args` and `values`, in [`Status`], and in `json`. No other
//! folder knows of clap.
//!
//! Each file of `commands` asks the debugger, has `present` word the answer, and writes it to a
//! `Printout`. That is delivered only once the command has succeeded, so a result is whole or
//! absent. Warnings and progress go to the [`Console`] at once.

mod args;
mod commands;
mod console;
mod files;
mod help;
mod invocation;
mod json;
mod printout;
mod values;
mod watchdog;

pub use self::args::Cli;
use self::args::{Command, GlobalArgs};
pub use self::console::Console;
pub use self::files::inputs;
use self::invocation::Invocation;
#[cfg(fuzzing)]
pub use self::values::input_format;
use crate::debugger::Refusal;
use crate::edit::EditError;
use crate::load::Diagnostic;
use crate::memory;
use crate::progress::Stopped;

/// The exit status. Where a command answers several questions, the greatest stands for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Done, and the answer is yes.
    Yes = 0,
    /// The answer is no, or a problem or a change was found.
    No = 1,
    BadInput = 2,
    /// Time or memory ran out.
    CutShort = memory::STATUS as isize,
}

impl Status {
    fn of(yes: bool) -> Status {
        if yes { Status::Yes } else { Status::No }
    }
}

/// Why a command has no result.
enum Failure {
    Input(Diagnostic),
    Stopped,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Input(diagnostic)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        Failure::Input(refusal.into())
    }
}

impl From<EditError> for Failure {
    fn from(error: EditError) -> Failure {
        Failure::Input(error.into())
    }
}

impl From<Stopped> for Failure {
    fn from(_: Stopped) -> Failure {
        Failure::Stopped
    }
}

/// Runs `command`, and delivers its result or says why there is none.
pub fn run(command: &Command, global: &GlobalArgs) -> Status {
    let mut invocation = Invocation::new(global);
    let result = commands::run(command, &mut invocation);
    invocation.watchdog.dismiss();
    invocation.console.stop_watching();

    let console = &invocation.console;
    match result {
        Ok(status) => match invocation.deliver() {
            Ok(()) => status,
            Err(error) => console.fail(&error),
        },
        Err(Failure::Input(error)) => console.fail(&error),
        Err(Failure::Stopped) => {
            console.fail(&watchdog::out_of_time());
            Status::CutShort
        }
    }
}
