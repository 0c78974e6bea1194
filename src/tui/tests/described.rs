use super::*;

pub(super) fn reopened(driver: &mut Driver) -> Driver {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    driver.press("Ctrl-S").enter(path.to_str().unwrap());
    let settings = Settings { ascii: false, colour: true, budget_factor: 1, recovery_folder: None };
    Driver::with(80, 24, settings, Some(&path))
}

#[test]
fn an_open_description_shows_why_it_is_open_and_its_words_by_length() {
    let mut driver = Driver::new(80, 24);
    driver.enter("D = {0^n 1^m | n < m}");
    insta::assert_snapshot!("open_description", driver.screen());
    reopened(&mut driver)
        .shows("011 111")
        .press("i")
        .enter("D = {0^n 1^n | n > 1}")
        .shows("000111");
}

#[test]
fn the_bundled_attempt_is_one_move_from_its_description() {
    let mut driver = Driver::new(80, 24);
    driver.enter("example described").shows("wrong: \"010\"");
    driver.enter("edit Mine move od1 0 ev").shows("correct on every word");
}

#[test]
fn the_hints_win_the_game_on_an_open_description_and_it_is_saved() {
    let mut driver = Driver::new(80, 24);
    driver.enter("game {0^n 1^m | n < m}\n1^p\n2").says("a bounded search finds no better i");
    driver.press("Ctrl-G").says("try 00111").enter("0^p 1^(p+1)").shows("\"00000111111\"");
    let mut driver = reopened(&mut driver);
    driver.press("Ctrl-G").says("try i = 2").enter("2").says("you win. That beats one split");
    driver.enter("swap\n2").shows("picks w = \"011\"").enter("0 1").says("nerode wins");
}

#[test]
fn a_design_exercise_shows_its_wording_and_the_reason_and_is_saved() {
    let mut driver = Driver::new(80, 24);
    driver.enter("practice design(dfa, seed = 2)");
    insta::assert_snapshot!("design", driver.screen());
    reopened(&mut driver).shows("Give a DFA").shows("since");
}
