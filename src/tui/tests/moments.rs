//! The fifth tab in branching time.

use insta::assert_snapshot;

use super::{sample, text};

#[test]
fn tab_5_draws_the_moments_of_the_class_under_the_cursor() {
    let mut driver = sample("transfusion");
    driver.press("4 5").shows("Press / to choose a class");
    assert_snapshot!(
        driver
            .press("1 /")
            .enter("HaemophiliaPatient")
            .press("5")
            .screen()
    );
    driver
        .press("/")
        .enter("MayNeedONegativeBlood")
        .shows("x ══ hasBloodType ══▶ y1");
    driver.press("[").shows("Moments of HaemophiliaPatient");
}

#[test]
fn the_moments_follow_a_rigid_line_that_is_switched_off() {
    let mut driver = text("Time: branching\nRigid: r\nA EquivalentTo EX (r some B)");
    driver
        .press("/")
        .enter("A")
        .press("5")
        .shows("x ══ r ══▶ y1");
    driver
        .press("a")
        .enter("Rigid: r")
        .press("Tab x 5")
        .shows("x ── r ──▶ y1")
        .lacks("rigid");
}

#[test]
fn tab_5_draws_the_moments_of_the_class_that_is_being_explained() {
    sample("transfusion")
        .press("a")
        .enter("HaemophiliaPatient SubClassOf NeverOutOfDanger")
        .press("5")
        .shows("Moments of HaemophiliaPatient");
}
