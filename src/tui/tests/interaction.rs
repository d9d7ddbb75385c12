//! What works in every view: prompts, the finder, jumps, the mouse, and styles.

use ratatui::style::{Color, Modifier};

use super::{endocarditis, sample, sample_with, text};
use crate::present::picture::Glyphs;
use crate::tui::Settings;
use crate::tui::driver::Driver;
use crate::tui::effects::Request;

#[test]
fn a_prompt_completes_names_recalls_entries_and_underlines_errors() {
    let mut driver = sample("medical");
    driver
        .press("a P a n c Tab s u b Tab")
        .shows("› Pancarditis SubClassOf")
        .enter("Haert")
        .shows("the nearest name is Heart");
    assert!(driver.is_styled("Haert", Modifier::UNDERLINED));
    driver
        .press("Ctrl-w")
        .enter("Disease")
        .shows("Why is Pancarditis a kind of Disease?");
    driver
        .press("a ↑")
        .shows("› Pancarditis SubClassOf Disease");
}

#[test]
fn names_can_be_followed_and_jumps_retraced() {
    let mut driver = endocarditis();
    driver
        .press("e g")
        .enter("endocardium")
        .shows("┌ Endocardium")
        .press("[")
        .shows("Why is Endocarditis")
        .press("]")
        .shows("┌ Endocardium");
    driver.press(":").enter("stated").shows("Stated classes");
}

#[test]
fn the_finder_puts_an_exact_label_first_and_knows_synonyms_and_ids() {
    let mut driver = text(
        r#"Class: CL:1, CL:2, CL:3
CL:1 Label "cell t"
CL:2 Label "other"
CL:2 Synonym "t cell"
CL:3 Label "T cell""#,
    );
    driver
        .press("/")
        .enter("t cell")
        .shows("┌ T cell")
        .press("/")
        .enter("CL:2")
        .shows("┌ other");
    driver.press("/ t Space c").shows("other  (also: t cell)");
}

#[test]
fn the_mouse_selects_follows_and_switches_tabs() {
    let mut driver = endocarditis();
    driver.click("Pancarditis").shows("┌ Pancarditis");
    driver
        .click("hasExactLocation")
        .click("hasExactLocation")
        .shows("Inferred properties");
    driver.click("Problems").shows("It is consistent");
}

#[test]
fn labels_and_notation_flip_and_lines_are_copied() {
    let mut driver = text(
        "GO:1 Label \"心臓 valve\"\nGO:2 Label \"evil\\u{1b}[2J\"\nGO:1 SubClassOf GO:2 and r some GO:2",
    );
    driver
        .resize(160, 30)
        .press("/")
        .enter("心臓")
        .press("e")
        .shows("'心臓 valve' SubClassOf 'evil\\u{1b}[2J' and r some");
    driver.press("i d y").shows("GO:1 ⊑ GO:2 ⊓ ∃r.GO:2");
    assert_eq!(
        driver.requests,
        [Request::Copy("GO:1 ⊑ GO:2 ⊓ ∃r.GO:2".into())]
    );
    assert!(!driver.press("i 1").screen().contains('\x1b'));
}

#[test]
fn ascii_and_no_colour_hold_in_every_view() {
    let settings = Settings {
        coloured: false,
        glyphs: Glyphs::Ascii,
        ..Driver::settings()
    };
    let mut driver = sample_with("arthritis", settings);
    for keys in [
        "1", "↓ e", "→", "→ n", "→", "1 m", "4", "5 n n", "z", "6", "?", "Esc :", "Esc /", "Esc a",
    ] {
        let screen = driver.press(keys).screen();
        assert!(screen.is_ascii(), "{screen}");
        let cells = &driver.terminal.backend().buffer().content;
        assert!(cells.iter().all(|cell| cell.fg == Color::Reset));
    }
}

#[test]
fn the_bottom_line_says_when_results_may_be_incomplete() {
    text("A SubClassOf B")
        .shows("consistent")
        .press("+")
        .enter("A SubClassOf B or C")
        .shows("incomplete: see 4");
}
