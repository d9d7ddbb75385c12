//! The views of classes and of time, screen by screen.

use insta::assert_snapshot;
use ratatui::style::Modifier;

use super::{endocarditis, sample};

#[test]
fn hierarchy() {
    assert_snapshot!(endocarditis().screen());
}

#[test]
fn explanation_in_all_its_forms() {
    let mut driver = endocarditis();
    assert_snapshot!("axioms", driver.press("e").screen());
    assert_snapshot!("proof", driver.press("→").screen());
    driver
        .lacks("so it is a Disease")
        .press("↓ ↓ Space")
        .shows("so it is a Disease");
    assert_snapshot!("search_tree", driver.press("→ n n n n n n").screen());
    driver
        .press("p")
        .shows("6 nodes")
        .press("r")
        .shows("2 justifications, 6 repairs, complete");
    assert_snapshot!("repairs", driver.press("→").screen());
}

#[test]
fn parts_that_play_no_role_are_dimmed() {
    let mut driver = endocarditis();
    driver.press("e");
    for superfluous in ["actsOn", "HeartWall", "BodyValve"] {
        assert!(
            driver.is_styled(superfluous, Modifier::DIM),
            "{superfluous}"
        );
    }
    assert!(!driver.is_styled("HeartValve", Modifier::DIM));
}

#[test]
fn why_not() {
    assert_snapshot!(
        sample("medical")
            .press("a")
            .enter("Appendicitis SubClassOf HeartDisease")
            .screen()
    );
}

#[test]
fn module() {
    let mut driver = sample("medical");
    assert_snapshot!(
        driver
            .press("/")
            .enter("Appendicitis")
            .press("m ↓ ↓ ↓")
            .screen()
    );
    driver
        .press("A")
        .enter("Disease")
        .press("b")
        .shows("2 seeds")
        .shows("Star module");
    driver
        .press("N")
        .shows("in the module")
        .lacks("Endocarditis")
        .press("N")
        .shows("Endocarditis");
}

#[test]
fn problems_open_first() {
    let mut driver = sample("two-roots");
    assert_snapshot!(driver.screen());
    driver
        .press("↓ Enter")
        .shows("Why is Insulin unsatisfiable?");
}

#[test]
fn timeline() {
    let mut driver = sample("arthritis");
    assert_snapshot!("timeline_step", driver.press("5 → → → → r").screen());
    driver
        .press("e")
        .shows("Why p1 Type FlareUpPatient at 6?")
        .press("[ p p p")
        .shows("Step 0");
    assert_snapshot!(
        "timeline_to_scale",
        sample("clinical-history").press("5 z").screen()
    );
    sample("arthritis")
        .press("/")
        .enter("FlareUpPatient")
        .shows("3-convex");
}
