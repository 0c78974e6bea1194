use super::*;

#[test]
fn a_round_of_pairs_is_marked_in_any_order_with_reasons_for_wrong_moves() {
    let mut driver = chessboard(80, 24);
    driver.press("PgDn p").shows("10/20, 0 wrong").says("Round 1: mark");
    driver
        .press("Enter")
        .says("No. (A, B) goes on b to (C, E), not marked yet; on r to (B, D), not marked yet.");
    driver.press("↓ ↓ ↓ ↓ ↓ Enter").says("(A, G) is marked already");
    driver.press("→ → → → → Space").says("Right. On b, (F, G) goes to (C, G)");
    driver
        .press("↑ ↑ ↑ ← ← Enter ↑ Enter")
        .says("Right. On b, (A, C)")
        .press("→ Enter ↓ Enter ↓ Enter");
    driver.press("↑ → Enter").says("(F, G), marked only in this round").shows("16/20, 3 wrong");
    driver
        .press("h")
        .says("Hint: in the column of A, see where b leads")
        .press("h Enter")
        .says("That ends the round. Round 2:");
    driver.press("Esc").shows("step 11/25").press("p").shows("17/20");
    driver.press("h h Enter h h Enter h h Enter").says("The table is finished, with 3 wrong");
}

#[test]
fn subsets_are_typed_in_any_order_and_the_progress_is_saved() {
    let (folder, mut driver) = (tempfile::tempdir().unwrap(), chessboard(80, 24));
    driver
        .press("i")
        .enter("practice determinize(Board)")
        .says("{1} on b")
        .press("↓")
        .says("{1} on r");
    driver
        .enter("2")
        .says("4 is missing: 1 moves to it on r.")
        .enter(",4,5")
        .says("5 does not belong");
    driver
        .press("Ctrl-U")
        .enter("x")
        .says("No state is named x")
        .press("Ctrl-U")
        .enter("{4, 2}")
        .says("Right. {2,4} is new");
    driver
        .press("Ctrl-G")
        .says("You should get 1 state")
        .enter("5")
        .enter("1379")
        .says("Right. {1,3,7,9}");
    let path = folder.path().join("s.ron");
    driver.press("Ctrl-S");
    driver.enter(path.to_str().unwrap());
    let settings = Settings { ascii: false, colour: true, budget_factor: 1, recovery_folder: None };
    Driver::with(80, 24, settings, Some(&path)).shows("3/8, 3 wrong").says("{5} on r");
}

#[test]
fn an_exercise_that_was_left_for_the_trace_is_saved_too() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    let mut driver = chessboard(80, 24);
    driver.press("PgDn p Enter h h Enter").shows("11/20, 1 wrong");
    driver.press("Esc Ctrl-S").enter(path.to_str().unwrap());
    let settings = Settings { ascii: false, colour: true, budget_factor: 1, recovery_folder: None };
    Driver::with(80, 24, settings, Some(&path)).press("p").shows("11/20, 1 wrong");
}

#[test]
fn a_missed_empty_move_is_named() {
    Driver::new(80, 24)
        .enter("practice determinize(/ab/)\n1")
        .says("2 is missing: an ε-move leads to it from 1.");
}

#[test]
fn the_pumping_game_is_played_through_the_keys() {
    let mut driver = Driver::new(80, 24);
    driver
        .enter("game \"0^n1^n\"\n0^p 1^p")
        .shows("splits it")
        .enter("1")
        .says("still in the language")
        .enter("2")
        .says("you win");
    driver
        .press("Esc")
        .enter("game /a(bb)*/\nswap\n1")
        .shows("picks w = \"a\"")
        .enter("0 1")
        .says("nerode wins");
}
