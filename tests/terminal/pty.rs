//! A pseudo-terminal with the binary in it, and an emulator that keeps its screen.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::process::Command;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};
use std::{fs, thread};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};
use tempfile::TempDir;
use vt100::{MouseProtocolMode, Parser, Screen};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

const ELUCID: &str = env!("CARGO_BIN_EXE_elucid");

/// A running elucid, as the person at the terminal meets it. It runs in an empty folder, which
/// also takes its temporary files.
pub struct Terminal {
    program: Program,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    emulator: Parser,
    _master: Box<dyn MasterPty + Send>,
}

/// The process that was started in a [`Terminal`]. A test that fails does not leave it running.
pub struct Program {
    child: Box<dyn Child + Send + Sync>,
    folder: TempDir,
}

impl Terminal {
    pub fn start(arguments: &[&str], cols: u16, rows: u16) -> Terminal {
        let mut command = CommandBuilder::new(ELUCID);
        command.args(arguments);
        Terminal::run(command, cols, rows)
    }

    /// Runs a shell script, which finds the binary in `$ELUCID`.
    pub fn script(script: &str) -> Terminal {
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", script]);
        command.env("ELUCID", ELUCID);
        Terminal::run(command, 80, 24)
    }

    fn run(mut command: CommandBuilder, cols: u16, rows: u16) -> Terminal {
        let folder = tempfile::tempdir().unwrap();
        command.cwd(folder.path());
        command.env("TERM", "xterm-256color");
        command.env("TMPDIR", folder.path());
        command.env_remove("NO_COLOR");
        command.env_remove("VISUAL");

        let size = PtySize {
            rows,
            cols,
            ..PtySize::default()
        };
        let pty = native_pty_system().openpty(size).unwrap();
        let child = pty.slave.spawn_command(command).unwrap();
        let reader = pty.master.try_clone_reader().unwrap();
        let (sender, output) = channel();
        thread::spawn(move || forward(reader, &sender));

        let length = |cells| NonZeroU16::new(cells).unwrap();
        Terminal {
            program: Program { child, folder },
            keys: pty.master.take_writer().unwrap(),
            output,
            emulator: Parser::new(length(rows), length(cols), 0),
            _master: pty.master,
        }
    }

    pub fn screen(&self) -> &Screen {
        self.emulator.screen()
    }

    pub fn until(&mut self, what: &str, is_there: impl Fn(&Screen) -> bool) -> &mut Terminal {
        let deadline = Instant::now() + PATIENCE;
        while !is_there(self.screen()) {
            let has_more = self.receive(deadline);
            assert!(has_more, "{what} never came:\n{}", self.screen().contents());
        }
        self
    }

    pub fn wait_for(&mut self, text: &str) -> &mut Terminal {
        self.until(text, |screen| screen.contents().contains(text))
    }

    /// Takes in all that is written within `time`, or until the program ends.
    pub fn watch(&mut self, time: Duration) {
        let deadline = Instant::now() + time;
        while self.receive(deadline) {}
    }

    /// Returns whether anything was written before `deadline`.
    fn receive(&mut self, deadline: Instant) -> bool {
        let Some(left) = deadline.checked_duration_since(Instant::now()) else {
            return false;
        };
        let Ok(chunk) = self.output.recv_timeout(left) else {
            return false;
        };
        self.emulator.process(&chunk);
        true
    }

    pub fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// `name` is as for `kill`, such as `TERM`.
    pub fn signal(&mut self, name: &str) -> &mut Terminal {
        let process = self.program.child.process_id().unwrap();
        self.program.run_beside(&format!("kill -{name} {process}"));
        self
    }

    /// Waits until the screen is as a shell needs it.
    pub fn wait_until_restored(&mut self) -> &mut Terminal {
        self.until("the restored screen", |screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste()
                && screen.mouse_protocol_mode() == MouseProtocolMode::None
        })
    }

    /// Waits for the end, after which the terminal must be as it was found.
    pub fn finish(&mut self) -> ExitStatus {
        self.watch(PATIENCE);
        self.wait_until_restored().program.wait()
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// As when its window is closed. The reading thread lets go with the next frame.
    pub fn close(self) -> Program {
        self.program
    }
}

impl Program {
    pub fn wait(&mut self) -> ExitStatus {
        let deadline = Instant::now() + PATIENCE;
        loop {
            if let Some(status) = self.child.try_wait().unwrap() {
                return status;
            }
            assert!(Instant::now() < deadline, "the program never ended");
            thread::sleep(Duration::from_millis(20));
        }
    }

    /// Runs a shell script in its folder.
    pub fn run_beside(&self, script: &str) {
        let mut shell = Command::new("sh");
        shell.current_dir(&self.folder).args(["-c", script]);
        assert!(shell.status().unwrap().success());
    }

    /// The texts of the files in its folder whose names start with `prefix`.
    pub fn files(&self, prefix: &str) -> Vec<String> {
        let mut texts = Vec::new();
        for entry in self.folder.path().read_dir().unwrap().flatten() {
            if entry.file_name().to_string_lossy().starts_with(prefix) {
                texts.push(fs::read_to_string(entry.path()).unwrap());
            }
        }
        texts
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            _ = self.child.kill();
        }
    }
}

fn forward(mut reader: impl Read, sender: &Sender<Vec<u8>>) {
    let mut chunk = [0; 1 << 16];
    while let Ok(length @ 1..) = reader.read(&mut chunk) {
        if sender.send(chunk[..length].to_vec()).is_err() {
            return;
        }
    }
}
