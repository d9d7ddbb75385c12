//! However the program is ended, it does end, and leaves the terminal as it was found.

use crate::pty::Terminal;

#[test]
fn a_bad_file_is_reported_on_the_restored_screen() {
    let mut terminal = Terminal::start(&["missing.obo"], 80, 24);
    assert_eq!(terminal.finish().exit_code(), 2);
    terminal.wait_for("cannot read missing.obo");
}

#[test]
fn a_signal_ends_it() {
    for signal in ["TERM", "INT", "HUP"] {
        let mut terminal = Terminal::start(&["sample:medical"], 80, 24);
        let status = terminal
            .wait_for("Inferred classes")
            .signal(signal)
            .finish();
        assert_eq!(status.success(), signal != "HUP", "{signal}");
        assert!(terminal.program().files("").is_empty());
    }
}

#[test]
fn closing_the_terminal_ends_it() {
    let mut terminal = Terminal::start(&["sample:medical"], 80, 24);
    terminal.wait_for("Inferred classes");
    assert!(terminal.close().wait().signal().is_some());
}

#[test]
fn closing_the_terminal_ends_it_even_if_no_signal_comes() {
    // Only the shell is told of the hang-up, and it passes nothing on.
    let mut terminal = Terminal::script(r#"trap '' HUP; "$ELUCID" sample:medical; exit $?"#);
    terminal.wait_for("Inferred classes");
    assert_eq!(terminal.close().wait().exit_code(), 129);
}

/// Only Linux holds a process to `ulimit -v`.
#[cfg(target_os = "linux")]
mod refused_memory {
    use crate::pty::Terminal;

    const LIMITED: &str = r#"ulimit -v 2000000; exec "$ELUCID" --threads 2"#;
    /// The file is all holes, so it takes no room on the disk.
    const OUTGROW: &str = "truncate -s 3G a.kb";

    #[test]
    fn it_ends_a_command_with_a_message() {
        let mut terminal = Terminal::script(&format!("{OUTGROW}; {LIMITED} classify a.kb"));
        assert_eq!(terminal.finish().exit_code(), 3);
        terminal
            .wait_for("refused more memory")
            .wait_for("ask about less");
    }

    #[test]
    fn it_ends_the_debugger_and_the_work_is_kept() {
        let mut terminal = Terminal::script(&format!("echo A SubClassOf B > a.kb; {LIMITED} a.kb"));
        terminal
            .wait_for("Inferred classes")
            .press("+B SubClassOf C\r")
            .wait_for("Added 1 trial axiom");
        terminal.program().run_beside(OUTGROW);

        assert_eq!(terminal.finish().exit_code(), 3);
        terminal.wait_for("refused more memory");
        assert_eq!(
            terminal.program().files("elucid-unsaved-"),
            ["B SubClassOf C\n"]
        );
    }
}
