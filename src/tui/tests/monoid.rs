//! The views of a monoid.

use insta::assert_snapshot;

use super::*;

#[test]
fn each_view_explains_its_cursor_which_stays_on_the_element() {
    let mut driver = Driver::new(80, 24);
    driver.enter("monoid(/(ab)*/)").shows("kept as M").press("Esc Enter");
    assert_snapshot!("elements", driver.press("1 ↓ ↓ ↓ ↓").screen());
    assert_snapshot!("egg_boxes", driver.press("2").screen());
    assert_snapshot!("products", driver.press("← 3 → →").screen());
    driver.press("t").shows("Trace: M");
}

#[test]
fn the_cursor_reaches_every_corner_of_large_boxes_at_any_size() {
    const ALL_MAPS: &str = "D = table\na b c\n->* p q q q\nq r p q\nr s r r\ns t s s\nt p t t\nend";
    for (width, height) in [(80, 24), (40, 12), (160, 50)] {
        let mut driver = Driver::new(width, height);
        driver.enter(ALL_MAPS).enter("M = monoid(D)").press("Esc Enter End");
        driver.shows("element 3,125 of 3,125").press("3 → → 2 End").shows("D-class 5 of 5");
        for key in ["↑", "→", "→", "→", "→", "→", "→", "→", "→", "→", "PgUp", "←", "PgUp", "Home"]
        {
            let screen = driver.press(key).screen();
            assert_eq!(screen.matches("]│").count(), 1, "{screen}");
        }
        driver.press("End i").enter("M = monoid(/a*/)").press("Esc Enter").shows("D-class 1 of 1");
    }
}
