//! The pictures in `assets/` are what the binary shows.
//! `ELUCID_BLESS=1 cargo test --test terminal` redraws them.

use std::time::Duration;
use std::{env, fs};

use crate::pty::Terminal;
use crate::svg;

/// The screen must come to be the picture of this name. Then the program is quit.
fn assert_looks_like(terminal: &mut Terminal, name: &str) {
    let path = format!("{}/assets/{name}.svg", env!("CARGO_MANIFEST_DIR"));
    if env::var_os("ELUCID_BLESS").is_some() {
        terminal.watch(Duration::from_secs(1));
        fs::write(&path, svg::draw(terminal.screen())).unwrap();
    }

    let picture = fs::read_to_string(&path).unwrap();
    let what = format!("the picture in {path} (ELUCID_BLESS=1 redraws it)");
    terminal.until(&what, |screen| svg::draw(screen) == picture);
    assert!(terminal.press("q").finish().success());
}

#[test]
fn from_the_picker_to_an_explanation_and_out_again() {
    let mut terminal = Terminal::start(&[], 100, 22);
    terminal
        .wait_for("medical.kb")
        .press("\r")
        .wait_for("Inferred classes")
        .press("/endocarditis\r")
        .wait_for("┌ Endocarditis")
        .press("e")
        .wait_for("Why is Endocarditis a kind of HeartDisease?")
        .wait_for("2 justifications, complete")
        .press("l")
        .wait_for("it is a Disease");
    assert_looks_like(&mut terminal, "explain");
}

#[test]
fn the_timeline_looks_as_in_the_manual() {
    let mut terminal = Terminal::start(&["sample:arthritis"], 100, 16);
    terminal
        .wait_for("Inferred classes")
        .press("5")
        .wait_for("This cell")
        .press("llllr")
        .wait_for("less than 3 apart");
    assert_looks_like(&mut terminal, "timeline");
}

#[test]
fn the_problems_look_as_in_the_manual() {
    let mut terminal = Terminal::start(&["sample:two-roots"], 100, 24);
    terminal.wait_for("from 2 roots");
    assert_looks_like(&mut terminal, "problems");
}

#[test]
fn the_linux_console_gets_characters_that_it_can_draw() {
    let mut terminal = Terminal::script(r#"TERM=linux "$ELUCID" sample:arthritis"#);
    terminal
        .wait_for("+ Inferred classes -")
        .press("5")
        .wait_for("o stated  = inferred");
    assert!(terminal.press("q").finish().success());
}
