//! What every command works with: its inputs, its two streams and its progress.

use std::io::{self, ErrorKind, Write};
use std::mem;
use std::path::{Path, PathBuf};

use super::args::{GlobalArgs, TimeLimit};
use super::console::Console;
use super::files::{self, ListedItem};
use super::printout::Printout;
use super::watchdog::Watchdog;
use crate::debugger::{Debugger, Records};
use crate::edit::{ending, is_same_file, write_atomically};
use crate::kb::AxiomId;
use crate::load::{Diagnostic, FactRows, Options};
use crate::present::caveats;
use crate::progress::{Progress, Stopped};

/// One run of one command. Every file is read through it, so that `--output` replaces none of them.
pub struct Invocation<'a> {
    pub global: &'a GlobalArgs,
    pub console: Console,
    pub out: Printout,
    /// It has no time limit; see [`Invocation::limited`].
    pub progress: Progress,
    pub watchdog: Watchdog,
    files_read: Vec<PathBuf>,
}

impl<'a> Invocation<'a> {
    pub fn new(global: &'a GlobalArgs) -> Invocation<'a> {
        let progress = Progress::default();
        let console = Console::new(global).watching(&progress);
        Invocation {
            global,
            watchdog: Watchdog::start(console.clone(), progress.clone()),
            console,
            out: Printout::new(global),
            progress,
            files_read: Vec::new(),
        }
    }

    /// A progress that stops once `limit` has passed, counting from now.
    pub fn limited(&self, limit: &TimeLimit) -> Progress {
        if let Some(time) = limit.timeout {
            self.watchdog.allow(time);
        }
        self.progress.with_timeout(limit.timeout)
    }

    /// Loads the files, prints their warnings, and says if answers may be incomplete.
    pub fn open(&mut self, paths: &[PathBuf]) -> Result<Debugger, Diagnostic> {
        let debugger = self.load(paths)?;
        self.console.warn_incomplete(&debugger.caveats());
        Ok(debugger)
    }

    /// Loads the files and prints their warnings.
    pub fn load(&mut self, paths: &[PathBuf]) -> Result<Debugger, Diagnostic> {
        self.load_with(paths, FactRows::default())
    }

    pub fn load_with(
        &mut self,
        paths: &[PathBuf],
        facts: FactRows,
    ) -> Result<Debugger, Diagnostic> {
        let debugger = self.read_inputs(paths, facts)?;
        self.console.warn_all(&caveats::warnings(&debugger));
        Ok(debugger)
    }

    pub fn load_silently(&mut self, paths: &[PathBuf]) -> Result<Debugger, Diagnostic> {
        self.read_inputs(paths, FactRows::default())
    }

    fn read_inputs(&mut self, paths: &[PathBuf], facts: FactRows) -> Result<Debugger, Diagnostic> {
        let inputs = files::inputs(paths)?;
        let options = Options {
            facts,
            ..self.global.load_options()
        };
        let debugger = Debugger::open(&inputs, &options, &self.progress)?;
        let debugger = debugger.in_logic(self.global.logic.into());
        self.keep(&debugger);
        Ok(debugger)
    }

    /// Loads the files for one query, and prints their warnings.
    pub fn load_records(&mut self, paths: &[PathBuf]) -> Result<Records, Diagnostic> {
        let inputs = files::inputs(paths)?;
        let options = self.global.load_options();
        let records = Records::open(&inputs, &options, self.global.logic.into(), &self.progress)?;
        self.keep(records.without_rows());
        self.console
            .warn_all(&caveats::warnings(records.without_rows()));
        Ok(records)
    }

    fn keep(&mut self, debugger: &Debugger) {
        let loaded = debugger.kb().files.iter();
        self.files_read
            .extend(loaded.filter_map(|file| file.path.clone()));
        // The process ends with the command, and freeing a large ontology would only delay that.
        mem::forget(debugger.clone());
    }

    /// The content of a file that is no ontology; `-` is standard input.
    pub fn read_text(&mut self, path: &Path) -> Result<String, Diagnostic> {
        let text = files::read_text(path)?;
        self.files_read.push(path.to_owned());
        Ok(text)
    }

    /// The items of a file that has one on each line.
    pub fn read_list<'p>(&mut self, path: &'p Path) -> Result<Vec<ListedItem<'p>>, Diagnostic> {
        Ok(ListedItem::all(path, &self.read_text(path)?))
    }

    pub fn has_read(&self, path: &Path) -> bool {
        self.files_read.iter().any(|read| is_same_file(read, path))
    }

    /// Lets `--output` replace `path` although it was read.
    pub fn allow_overwriting(&mut self, path: &Path) {
        self.files_read.retain(|read| !is_same_file(read, path));
    }

    /// Whether the knowledge base is consistent. If it is not, a warning says for whom and when.
    pub fn check_consistency(
        &self,
        debugger: &Debugger,
        progress: &Progress,
    ) -> Result<bool, Stopped> {
        let consistency = debugger.consistency(progress)?;
        if !consistency.holds() {
            self.console.warn_inconsistent(debugger, consistency);
        }
        Ok(consistency.holds())
    }

    /// Asks git about `axioms`, so that they are printed with their commits. Where it cannot tell,
    /// a warning says why.
    pub fn blame(&self, debugger: &Debugger, axioms: &[AxiomId]) {
        if let Err(error) = debugger.blame(axioms, &self.progress) {
            self.console.warn(error.into());
        }
    }

    /// Writes the result to `--output`, or else to standard output.
    pub fn deliver(&self) -> Result<(), Diagnostic> {
        if self.out.is_masked {
            let message = "characters that are not safe to print are shown as U+FFFD";
            let hint = "--output writes them to a file as they are";
            self.console.warn(Diagnostic::error(message).hint(hint));
        }
        let Some(path) = self.global.output_file() else {
            return print(&self.out);
        };
        if self.has_read(path) {
            let message = format!(
                "{} is one of the inputs, so it was not overwritten",
                path.display()
            );
            return Err(Diagnostic::error(message).hint("name another file"));
        }
        let bytes = self.out.joined();
        Ok(write_atomically(path, &ending::packed_for(path, &bytes))?)
    }
}

/// A reader that has seen enough, as `head` has, is no error.
fn print(out: &Printout) -> Result<(), Diagnostic> {
    let write = || {
        let mut stdout = io::stdout();
        for block in out.blocks() {
            stdout.write_all(block)?;
        }
        stdout.flush()
    };
    match write() {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Diagnostic::error(format!(
            "cannot write the result: {error}"
        ))),
        _ => Ok(()),
    }
}
