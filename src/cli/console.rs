//! Standard error: warnings, errors, and progress on a terminal.

use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use rustc_hash::FxHashSet;

use super::Status;
use super::args::GlobalArgs;
use crate::debugger::{Caveat, Consistency, Debugger, MEMORY_LIMIT, Redundancy};
use crate::kb::Kb;
use crate::load::{Diagnostic, Severity};
use crate::memory::OutOfMemory;
use crate::present::changes::VersionCaveat;
use crate::present::{caveats, count, problems, redundancy};
use crate::progress::Progress;
use crate::syntax::Style;

/// Repeats, or more warnings than this, would bury the result; `check` lists them all.
const WARNINGS_SHOWN: usize = 5;
/// How many contradictions the warning of an inconsistency names.
const CLASHES_SHOWN: usize = 3;
/// A run that is over sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
const MORE_MAY_FOLLOW: &str = "more may follow than is reported";

/// Prints messages at once, and clear of the progress line. `--quiet` leaves only the errors.
#[derive(Clone)]
pub struct Console {
    coloured: bool,
    quiet: bool,
    spinner: ProgressBar,
}

impl Console {
    pub fn new(global: &GlobalArgs) -> Console {
        Console {
            coloured: global.wants_colour(io::stderr().is_terminal()),
            quiet: global.quiet,
            spinner: ProgressBar::hidden(),
        }
    }

    /// Keeps a line on the terminal that says how far `progress` has come.
    pub(super) fn watching(mut self, progress: &Progress) -> Console {
        if self.quiet || !io::stderr().is_terminal() {
            return self;
        }
        let progress = progress.clone();
        let stage = move |state: &ProgressState, out: &mut dyn fmt::Write| {
            let elapsed = state.elapsed();
            if elapsed > PATIENCE {
                _ = write!(out, "{} ({} s)", progress.describe(), elapsed.as_secs());
            }
        };
        let style = ProgressStyle::with_template("{stage}").expect("a valid template");
        self.spinner = ProgressBar::new_spinner().with_style(style.with_key("stage", stage));
        self.spinner.enable_steady_tick(REDRAW_INTERVAL);
        self
    }

    pub(super) fn stop_watching(&self) {
        self.spinner.finish_and_clear();
    }

    /// Prints an error, and gives the status that goes with it.
    pub fn fail(&self, error: &Diagnostic) -> Status {
        self.print(error);
        Status::BadInput
    }

    pub fn run_out_of_memory(&self, lack: OutOfMemory) {
        self.stop_watching();
        let hint = "ask about less, or about a part that `elucid module` cuts out";
        self.print(&Diagnostic::error(lack.to_string()).hint(hint));
    }

    /// Prints `diagnostic` as a warning, whatever its own severity.
    pub(super) fn warn(&self, diagnostic: Diagnostic) {
        if !self.quiet {
            self.print(&Diagnostic {
                severity: Severity::Warning,
                ..diagnostic
            });
        }
    }

    pub(super) fn warn_all(&self, warnings: &[Diagnostic]) {
        let mut shown = FxHashSet::default();
        for warning in warnings {
            if shown.len() < WARNINGS_SHOWN && shown.insert(warning.message()) {
                self.warn(warning.clone());
            }
        }
        let left_out = warnings.len() - shown.len();
        if left_out > 0 {
            let more = format!("and {}", count(left_out, "more warning"));
            self.warn(Diagnostic::error(more).hint("`elucid check --all` lists them"));
        }
    }

    pub(super) fn warn_incomplete(&self, caveats: &[Caveat]) {
        self.warn_of_caveats(MORE_MAY_FOLLOW, &caveats::sentences(caveats));
    }

    pub(super) fn warn_incomplete_versions(&self, caveats: &[VersionCaveat]) {
        let sentences: Vec<String> = caveats.iter().map(VersionCaveat::to_string).collect();
        self.warn_of_caveats(MORE_MAY_FOLLOW, &sentences);
    }

    /// A query may negate, so what is missed can also give it answers that it should not have.
    pub(super) fn warn_doubtful_answers(&self, caveats: &[Caveat]) {
        let risk = "answers may be missing or, under `not`, wrong";
        self.warn_of_caveats(risk, &caveats::sentences(caveats));
    }

    fn warn_of_caveats(&self, risk: &str, sentences: &[String]) {
        if !sentences.is_empty() {
            let message = format!("{risk}: {}", sentences.join(", "));
            self.warn(Diagnostic::error(message).hint("`elucid check` says what and where"));
        }
    }

    pub(super) fn warn_inconsistent(&self, debugger: &Debugger, consistency: &Consistency) {
        let mut kb = Kb::clone(debugger.kb());
        let lines = problems::inconsistency(&mut kb, consistency);
        let renderer = debugger.renderer(&kb, Style::default());
        let shown = lines.iter().take(CLASHES_SHOWN);
        let mut causes: Vec<String> = shown.map(|line| line.plain(&renderer)).collect();
        if lines.len() > CLASHES_SHOWN {
            causes.push(format!("and {} more", lines.len() - CLASHES_SHOWN));
        }

        let message = format!(
            "the knowledge base is inconsistent, so everything follows from it: {}",
            causes.join("; ")
        );
        self.warn(Diagnostic::error(message).hint("`elucid explain --inconsistency` says why"));
    }

    pub(super) fn warn_of_unreduced(&self, found: &Redundancy) {
        let omissions = redundancy::omissions(found);
        if !omissions.is_empty() {
            let message = format!("more may be redundant: {}", omissions.join(", "));
            self.warn(Diagnostic::error(message));
        }
    }

    pub(super) fn warn_of_memory_limit(&self) {
        let mebibytes = MEMORY_LIMIT >> 20;
        let message = format!("the search stopped at its memory limit of {mebibytes} MiB");
        let hint = "there may be astronomically many; ask for a number with --limit";
        self.warn(Diagnostic::error(message).hint(hint));
    }

    fn print(&self, diagnostic: &Diagnostic) {
        let text = diagnostic.render(self.coloured);
        // If standard error is closed there is nobody left to tell.
        self.spinner
            .suspend(|| _ = writeln!(io::stderr(), "{text}"));
    }
}
