//! Handing the terminal to the shell or to an editor, and taking it back. `set -m` gives a script
//! the job control of an interactive shell.

use crate::pty::Terminal;

const CTRL_Z: &str = "\x1a";

#[test]
fn suspending_stops_a_wrapper_script_too() {
    let mut terminal = Terminal::script(
        r#"set -m
        sh -c '"$ELUCID" sample:medical; echo "wrapper ends with $?"'
        echo "back in the shell"; read line; fg"#,
    );
    terminal
        .wait_for("Inferred classes")
        .press(CTRL_Z)
        .wait_for("back in the shell")
        .wait_until_restored()
        .press("\n")
        .wait_for("Inferred classes")
        .press("q")
        .wait_for("wrapper ends with 0");
    assert!(terminal.finish().success());
}

#[test]
fn it_can_be_terminated_while_suspended() {
    // The first `bg` must leave it stopped, since it cannot draw from the background.
    for before in ["", "bg; wait %1"] {
        let mut terminal = Terminal::script(&format!(
            r#"set -m
            "$ELUCID" sample:medical
            {before}
            kill %1; bg; wait %1; echo "ended with $?.""#
        ));
        terminal
            .wait_for("Inferred classes")
            .press(CTRL_Z)
            .wait_for("ended with");
        terminal.finish();
        terminal.wait_for("ended with 0.");
    }
}

/// Presses `o` on the axiom in line 2 of a file. The editor is a script with a blank in its name.
fn edit_with(editor: &str) -> Terminal {
    let mut terminal = Terminal::script(&format!(
        r#"printf '# first\nA SubClassOf B\n' > a.kb
        echo '{editor}' > 'my editor'
        EDITOR="sh 'my editor' \"an option\"" exec "$ELUCID" a.kb --axiom 'A SubClassOf B'"#
    ));
    terminal.wait_for("o edit").press("o");
    terminal
}

#[test]
fn the_editor_may_be_quoted_and_gets_the_keys() {
    let mut terminal = edit_with(r#"echo "[$1] [$2]"; read line; echo "$line" >> "$3""#);
    terminal
        .wait_for("[an option] [+2]")
        .wait_until_restored()
        .press("B SubClassOf C\n")
        .wait_for("Reloaded: 2 subsumptions gained");
    assert!(terminal.press("q").finish().success());
}

#[test]
fn an_interrupt_in_the_editor_is_not_for_the_debugger() {
    let mut terminal = edit_with("echo editing; read line");
    terminal
        .wait_for("editing")
        .press("\x03")
        .wait_for("1 justification");
    assert!(terminal.press("q").finish().success());
}

#[test]
fn a_termination_during_the_editor_takes_effect_after_it() {
    let mut terminal = edit_with("echo editing; read line");
    terminal.wait_for("editing").signal("TERM").press("\n");
    assert!(terminal.finish().success());
}
