//! Queries drafted from English.

use insta::assert_snapshot;

use super::sample;

#[test]
fn a_criterion_is_drafted_checked_and_run() {
    let mut driver = sample("trial");
    assert_snapshot!(
        driver
            .press("6 C")
            .enter("history of severe lung disease other than asthma")
            .screen()
    );
    driver
        .press("E")
        .shows("q(?x) := sometime[-inf,0] { diagnosedWith(?x, ?y)")
        .press("Esc")
        .shows("Draft");
    driver
        .press("r")
        .lacks("Draft")
        .shows("1 answer")
        .shows("p2");
}

#[test]
fn a_declined_criterion_can_be_reworded_but_not_run() {
    let mut driver = sample("trial");
    driver
        .press("6 C")
        .enter("no asthma and stroke")
        .shows("Declined at “no”")
        .lacks("r run");
    driver
        .press("C")
        .shows("› no asthma and stroke")
        .press("Esc Esc")
        .lacks("Declined");
}

#[test]
fn a_key_picks_one_of_the_nearest_classes_and_the_draft_follows() {
    let mut driver = sample("trial");
    driver
        .press("6 C")
        .enter("no hepatitis flare in the past year")
        .lacks("r run")
        .shows("Enter pick");
    assert_snapshot!(driver.screen());

    driver
        .press("↓ Enter")
        .shows("[no] [hepatitis flare] [in the past year]")
        .shows("HepatitisC(?y)");
    // The other stays on offer.
    driver
        .press("↓ Enter")
        .shows("HepatitisB(?y)")
        .press("r")
        .shows("6 answers");
}
