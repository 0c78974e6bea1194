//! Functions, claims and rules in the explorer.

use super::described::reopened;
use super::*;

#[test]
fn a_function_is_shown_saved_renamed_and_undone() {
    let mut driver = Driver::new(80, 24);
    driver.enter("Last(n) = /(a+b)*a/ . {a, b}^(n - 1)");
    insta::assert_snapshot!("function", driver.screen());
    driver.enter("K = complexity(Last(5))\nrename Last Tail").shows("32").shows("Tail");
    driver.enter("Tail(n) = {a}^n\nK + 100").shows("107");
    driver.press("Esc u i").enter("K + 200").shows("232");
    reopened(&mut driver).enter("complexity(Tail(3)) + 300").shows("308");
}

#[test]
fn enter_puts_the_case_of_a_false_claim_into_the_workspace() {
    let mut driver = Driver::new(80, 24);
    driver.enter("example slip").shows("\"1001\" is in the first only");
    driver.press("Esc Enter Enter").shows("Left: NFA, 4 states").shows("Target Right");
    driver.shows("1001          reject  FAIL");
}
