use std::fs;
use std::time::Duration;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};

use super::*;

const ENDS_IN_A: &str = "D = table\na b\n-> p q p\n* q q p\nend";

fn plain_settings(recovery_folder: Option<&Path>) -> Settings {
    Settings {
        ascii: false,
        colour: true,
        budget_factor: 1,
        recovery_folder: recovery_folder.map(Into::into),
    }
}

#[test]
fn a_typed_table_is_minimised_named_and_its_solution_exported() {
    let (folder, mut driver) = (tempfile::tempdir().unwrap(), Driver::new(80, 24));
    let path = folder.path().join("solution.md");
    driver.enter(ENDS_IN_A).press("Esc m").shows("step 1/6").press("End n Enter").shows("▸Min");
    driver.press("Tab x").enter(path.to_str().unwrap()).shows("wrote");
    assert!(
        fs::read_to_string(&path)
            .unwrap()
            .contains("distinguishes each final state, {q}, from each of the others")
    );
    fs::write(&path, "mine").unwrap();
    driver.press("x").enter(path.to_str().unwrap()).shows("Replace it?").press("n");
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
}

#[test]
fn the_cursor_explains_any_pair_and_space_plays() {
    let mut driver = chessboard(80, 24);
    driver
        .press("Enter")
        .says("Still to come: Round 2")
        .press("↓ ↓ ↓ → → →")
        .says("(D, E) is never marked");
    driver.press("Esc Space").shows("playing, step 2/25");
    driver.app.tick(Instant::now() + Duration::from_secs(2));
    driver.press("Space").shows("step 3/25").lacks("playing");
    assert_eq!(driver.app.deadline(), None, "an idle explorer must not wake up");
}

#[test]
fn a_move_of_a_file_is_corrected_in_place_and_written_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("homework.jff");
    const ORIGINAL: &str = r#"<structure><type>fa</type><automaton>
        <state id="3" name="p"><x>171</x><y>173</y><initial/></state>
        <state id="7" name="q"><x>38</x><y>254</y><final/></state>
        <transition><from>3</from><to>7</to><read>a</read></transition>
        <transition><from>7</from><to>7</to><read>[a-b]</read></transition>
        </automaton></structure>"#;
    fs::write(&path, ORIGINAL).unwrap();
    let mut driver = Driver::with(80, 24, plain_settings(None), Some(&path));
    driver
        .press("Esc a")
        .enter("ab")
        .press("End")
        .says("Answer: true")
        .press("w Enter")
        .enter("*q")
        .shows("starts with a mark")
        .press("Ctrl-U")
        .enter("-");
    driver.press("x Enter").shows("Replace it?").press("y i");
    let positions = |text: &str| -> Vec<f64> {
        text.split("<x>")
            .skip(1)
            .map(|rest| rest.split('<').next().unwrap().parse().unwrap())
            .collect()
    };
    assert_eq!(positions(&fs::read_to_string(&path).unwrap()), positions(ORIGINAL));
    driver
        .enter(&format!("accepts(load({:?}), \"ab\") == accepts(homework, \"ab\")", path))
        .shows("true");
    driver.enter("accepts(homework, \"ab\")").shows("\"ab\")   false");
}

#[test]
fn changing_a_move_of_a_result_says_that_it_is_cut_off() {
    let mut driver = Driver::new(80, 24);
    driver
        .enter("M = minimize(/a*b/)")
        .press("Esc Enter")
        .enter("1, 2")
        .shows("{1,2}")
        .shows("no longer minimize(/a*b/)");
}

#[test]
fn the_palette_writes_a_statement_from_picked_operands() {
    let mut driver = Driver::new(80, 24);
    driver
        .enter("N = {aaa, aba}")
        .press("Ctrl-P")
        .write("full quotient")
        .press("Enter")
        .enter("a+ab")
        .press("Enter Enter");
    driver.shows("R = left_full_quotient(/a+ab/, N)").enter("R == {a, aa}").shows("{a, aa}   true");
}

#[test]
fn the_palette_lists_groups_until_something_is_typed() {
    let mut driver = Driver::new(80, 24);
    driver.press("Ctrl-P").shows("▸ Conversions").shows("union, intersect");
    driver.press("↓ Enter").shows("choose from Questions").shows("▸ accepts");
    driver.press("Enter").shows("For L in accepts").press("Esc").shows("▸ accepts");
    driver.press("Esc").shows("▸ Questions").press("Enter").write("kleene star").shows("▸ star");
}

#[test]
fn a_trace_is_never_headed_by_another_languages_alphabet() {
    let mut driver = Driver::new(80, 24);
    driver.enter("L = /x*/").shows("alphabet {x}");
    driver.enter("trace derivative(/ab/, \"a\")").shows("step 1/").shows("alphabet auto");
}

#[test]
fn a_trace_keeps_the_columns_of_a_typed_table() {
    let mut driver = Driver::new(80, 24);
    driver.enter("N = table\nr b\n-> p {p,q} p\n* q - -\nend\ntrace determinize(N)").press("End");
    let screen = driver.screen();
    let words: Vec<&str> = screen.split_whitespace().collect();
    assert!(words.windows(2).any(|pair| pair == ["r", "b"]), "{screen}");
    assert!(!words.windows(2).any(|pair| pair == ["b", "r"]), "{screen}");
    assert!(words.windows(3).any(|row| row == ["{p}", "{p,q}", "{p}"]), "{screen}");
}

#[test]
fn a_folder_is_graded_from_the_palette() {
    let (folder, mut driver) = (tempfile::tempdir().unwrap(), Driver::new(120, 40));
    fs::write(folder.path().join("a.att"), "0 1 a\n1\n").unwrap();
    driver
        .press("Ctrl-P")
        .enter("grade\n/a*/")
        .enter(&format!("{}/", folder.path().display()))
        .press("Enter");
    driver.shows("a.att  wrong    ε        rejected");
}

#[test]
fn undo_and_redo_carry_the_open_trace_along() {
    let mut driver = Driver::new(120, 40);
    driver
        .enter("L = {a}\ntrace trie(L)")
        .shows("step 1/2")
        .press("i")
        .enter("L = {a, b}")
        .shows("step 1/3");
    driver.press("Esc u").shows("step 1/2").press("Ctrl-R").shows("step 1/3");
    driver
        .press("r")
        .enter("M")
        .shows("trie(M)")
        .press("Shift-Tab Del")
        .shows("Welcome")
        .press("u")
        .shows("▸M set");
}

#[test]
fn an_error_keeps_the_text_from_the_failed_statement_on() {
    let mut driver = Driver::new(80, 24);
    driver
        .send(Input::Paste("A = /a/\r\nB = A | Z\r\nC = B".into()))
        .press("Enter")
        .shows("▸A regex")
        .shows("> B = A | Z")
        .shows("          ^");
    driver.press("Del").write("A").press("Enter").shows("▸C");
}

#[test]
fn tab_completes_and_the_arrows_walk_the_history() {
    let mut driver = Driver::new(80, 24);
    driver
        .enter("Long = /a/")
        .write("is_")
        .press("Tab")
        .shows("is_cofinite  is_commutative")
        .write("e")
        .press("Tab")
        .write("L")
        .press("Tab");
    driver
        .enter(")")
        .shows("is_empty(Long)   false")
        .write("draft")
        .press("↑ ↑")
        .shows("> Long = /a/")
        .press("↓ ↓")
        .shows("> draft");
}

#[test]
fn escape_cancels_running_work_and_leaves_the_workspace_as_it_was() {
    let mut driver = Driver::new(80, 24);
    driver.enter("A = /a/").write("A = minimize(/(a+b)*a(a+b)^40/)");
    driver.app.receive(Event::Input(Input::Key(key("Enter"))));
    driver.app.tick(Instant::now());
    driver.app.receive(Event::Input(Input::Key(key("Esc"))));
    driver.app.tick(Instant::now() + Duration::from_secs(1));
    assert!(!driver.app.is_running());
    driver.settle().shows("cancelled").shows("▸A regex").shows("> A = minimize(");
}

#[test]
fn a_result_that_is_too_large_to_build_says_so_and_still_answers() {
    let mut driver = Driver::new(100, 30);
    driver.enter("A = /(a+b)*a(a+b)^9/\nB = A & /b(a+b)*/").shows("DFA").lacks("not built yet");
    driver.enter("C = /(a+b)*a(a+b)^3000/ & B").shows("too large to build").shows("not built yet");
    driver.enter("is_empty(C - B)").shows("true");
    driver.enter("accepts(C, \"ba\")").shows("false");
}

#[test]
fn quitting_and_opening_ask_only_about_unsaved_work() {
    let (folder, mut driver) = (tempfile::tempdir().unwrap(), chessboard(80, 24));
    let path = folder.path().join("s.ron");
    assert!(driver.press("→ q").has_quit());
    driver
        .press("i")
        .enter("A = {a}\nexample eight")
        .shows("unsaved work")
        .press("Esc")
        .shows("▸A");
    assert!(
        !driver
            .press("Ctrl-C")
            .write("an")
            .press("Ctrl-U Ctrl-Q")
            .shows("before quitting?")
            .has_quit()
    );
    assert!(driver.press("y").enter(path.to_str().unwrap()).has_quit());
    fs::write(&path, "(version: 1)").unwrap();
    driver.press("Ctrl-S").shows("someone").press("n");
    assert_eq!(fs::read_to_string(&path).unwrap(), "(version: 1)");
}

#[test]
fn a_script_writes_nothing_unasked() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("s.nrd"),
        "L = /a/\nexport L \"one.att\"\nsave \"two.ron\"\nexport L \"three.att\"",
    )
    .unwrap();
    let mut driver =
        Driver::with(200, 24, plain_settings(None), Some(&folder.path().join("s.nrd")));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    driver.shows("one.att").press("y").shows("two.ron").press("Esc").lacks("The script asks");
    assert!(
        folder.path().join("one.att").exists() && folder.path().read_dir().unwrap().count() == 2
    );
}

#[test]
fn unsaved_work_is_offered_again_until_it_is_given_up() {
    let folder = tempfile::tempdir().unwrap();
    let start = || Driver::with(80, 24, plain_settings(Some(folder.path())), None);
    start().enter("Kept = /a/\nD = table\na b").app.finish();
    start().shows("Recover it?").write("D = ").shows("> D =").press("Ctrl-U").app.finish();
    start().press("y").shows("▸Kept").shows("> D = table").app.finish();
    start().press("y").shows("▸Kept").press("Ctrl-Q n").app.finish();
    start().lacks("Recover it?");
}

#[test]
fn a_panic_leaves_the_recovery_file() {
    let folder = tempfile::tempdir().unwrap();
    let start = || Driver::with(80, 24, plain_settings(Some(folder.path())), None);
    let crashed = std::panic::catch_unwind(|| {
        let mut driver = start();
        driver.enter("Kept = /a/");
        std::panic::resume_unwind(Box::new(()));
    });
    assert!(crashed.is_err());
    start().press("y").shows("▸Kept");
}

#[test]
fn a_draft_of_one_line_outlives_a_crash_but_not_a_quit() {
    let folder = tempfile::tempdir().unwrap();
    let start = || Driver::with(80, 24, plain_settings(Some(folder.path())), None);
    start().write("L = /half typ");
    let mut driver = start();
    assert!(driver.press("y").shows("L = /half typ").press("Ctrl-Q n").has_quit());
    driver.app.finish();
    let mut driver = start();
    assert!(driver.lacks("Recover").write("x").press("Ctrl-Q").has_quit());
    driver.app.finish();
    start().lacks("Recover");
}

#[test]
fn an_opened_jflap_file_is_saved_under_its_own_name_as_jflap() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("hw.jff");
    fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/ends-in-ab.jff"), &path).unwrap();
    let mut driver = Driver::with(120, 30, plain_settings(None), Some(&path));
    driver.shows("─►").press("Esc i").enter("edit hw state extra");
    driver
        .press("Ctrl-S")
        .shows("hw.jff")
        .press("Enter")
        .shows("Replace it?")
        .press("y")
        .shows("wrote hw");
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains("<structure>") && text.contains("extra"), "{text}");
    assert!(driver.press("Ctrl-Q").has_quit());
}

#[test]
fn enter_edits_the_column_of_a_class() {
    let mut driver = Driver::new(80, 24);
    driver.enter("D = minimize(posix(\"[^a]\"))").press("Esc 1 Enter").enter("new1");
    driver.press("i").enter("edit D final new1").shows("* new1");
}

#[test]
fn a_worst_case_goes_into_the_workspace() {
    let mut driver = Driver::new(80, 24);
    driver
        .enter("experiment(reverse(L), L = all_dfas(2..3))")
        .press("Esc ↓ Enter i")
        .enter("complexity(reverse(WorstL))")
        .shows("(WorstL))   8");
}

#[test]
fn the_table_and_the_diagram_share_their_selection_and_either_is_copied() {
    let mut driver = chessboard(80, 24);
    driver.press("w ↓ ↓ 2").shows("▸C").press("] 1 y").shows("▸  D");
    assert!(matches!(&driver.app.take_effects()[..], [Effect::Copy(text)]
            if text.contains("→ A  B   C")));
    let click = MouseEvent {
        kind: MouseEventKind::Down(MouseButton::Left),
        column: 3,
        row: 2,
        modifiers: KeyModifiers::NONE,
    };
    driver.send(Input::Mouse(click)).shows("▸Board");
}

#[test]
fn a_definition_is_loaded_for_editing_under_its_own_alphabet() {
    let mut driver = Driver::new(80, 24);
    driver.enter("alphabet a b\nL = /a/\nalphabet auto").press("Esc e");
    assert_eq!(
        driver.app.panes().in_progress().draft.text(),
        "alphabet a b\nL = /a/\nalphabet auto"
    );
}
