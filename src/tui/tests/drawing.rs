//! The mouse in a diagram, places, and the ways out of dead ends.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use rand::Rng;

use super::*;
use crate::automata::testing::{for_seeds, fuzz_cases};
use crate::automata::{Place, Places};
use crate::budget::Budget;

type Cell = (u16, u16);

impl Driver {
    fn mouse(&mut self, kind: MouseEventKind, (column, row): Cell) -> &mut Self {
        self.send(Input::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    fn drag_with(&mut self, button: MouseButton, from: Cell, to: Cell) -> &mut Self {
        self.mouse(MouseEventKind::Down(button), from).mouse(MouseEventKind::Drag(button), to);
        self.mouse(MouseEventKind::Up(button), to)
    }

    fn drag(&mut self, from: Cell, to: Cell) -> &mut Self {
        self.drag_with(MouseButton::Left, from, to)
    }

    /// Its events come at once, however slow the machine is.
    fn double_click(&mut self, (column, row): Cell) -> &mut Self {
        for kind in [MouseEventKind::Down, MouseEventKind::Up].repeat(2) {
            let event = MouseEvent {
                kind: kind(MouseButton::Left),
                column,
                row,
                modifiers: KeyModifiers::NONE,
            };
            self.app.receive(Event::Input(Input::Mouse(event)));
        }
        self.settle()
    }

    /// The first cell of the first `text` on the screen.
    #[track_caller]
    fn cell_of(&self, text: &str) -> Cell {
        let found = |(row, line): (usize, &str)| {
            Some((line[..line.find(text)?].width() as u16, row as u16))
        };
        let screen = self.screen();
        screen.lines().enumerate().find_map(found).unwrap_or_else(|| panic!("no {text}:\n{screen}"))
    }

    fn places(&self, name: &str) -> Places {
        let language = self.app.workspace().get(name).unwrap().language().unwrap();
        Places::of(&language.automaton(&Budget::default()).unwrap())
    }
}

fn blank_diagram() -> Driver {
    let mut driver = Driver::new(80, 24);
    driver.enter("new D 0 1").press("d");
    driver
}

#[test]
fn each_gesture_is_one_statement_and_one_undo_step() {
    let mut driver = blank_diagram();
    let (x, y) = driver.cell_of("q0");
    driver.double_click((42, y)).shows("edit D state q1 at");
    assert_eq!([driver.cell_of("q0"), driver.cell_of("q1")], [(x, y), (41, y)]);
    driver.mouse(MouseEventKind::Down(MouseButton::Left), (x + 4, y));
    driver.mouse(MouseEventKind::Drag(MouseButton::Left), (35, y)).shows("•••►");
    driver.mouse(MouseEventKind::Up(MouseButton::Left), (42, y)).enter("01").shows("put commas");
    driver.press("Ctrl-U").enter("0, 1").shows("edit D arrow q0 q1 0 1");
    let label = driver.cell_of("0,1");
    driver.double_click(label).enter("1").shows("edit D arrow q0 q1 1");
    driver.drag_with(MouseButton::Right, (42, y), (41, y)).enter("eps").shows("arrow q1 q1 ε");
    driver.double_click((42, y)).shows("edit D final q1");
    driver.drag((x, y), (x - 14, y + 4)).shows("edit D place q0");
    assert_eq!([driver.cell_of("q0"), driver.cell_of("q1")], [(x - 14, y + 4), (41, y)]);
    assert_eq!(driver.press("u").cell_of("q0"), (x, y));
    driver.press("u u u u").shows("│ q1").press("u").lacks("│ q1");
}

#[test]
fn keys_move_a_state_and_one_key_lays_out_afresh() {
    let mut driver = blank_diagram();
    driver.press("Enter").enter("q1");
    let (before, other) = (driver.cell_of("q0"), driver.cell_of("q1"));
    driver.press("M ↓ ↓ ↓ ↓ ← Esc").lacks("place");
    driver.press("M ↓ ↓ ↓ ↓ ← Enter").shows("edit D place q0");
    assert_eq!([driver.cell_of("q0"), driver.cell_of("q1")], [(before.0 - 2, before.1 + 4), other]);
    driver.press("R").enter("start");
    assert_eq!(Vec::from_iter(driver.places("D").0.into_keys()), ["q1", "start"]);
    assert_eq!(driver.press("F").places("D"), Places::default());
}

#[test]
fn the_menu_has_the_keys_and_adds_a_state_where_it_was_opened() {
    let mut driver = blank_diagram();
    driver.drag_with(MouseButton::Right, (8, 4), (8, 4)).shows("Make it the start state      >");
    let entry = driver.cell_of("Add a state");
    assert_eq!(driver.drag(entry, entry).lacks("Add a state").cell_of("q1"), (7, 4));
    driver.drag_with(MouseButton::Right, (8, 4), (8, 4)).press("f").shows("edit D final q1");
}

#[test]
fn a_result_stays_a_result_when_it_is_arranged_or_not_changed() {
    let mut driver = Driver::new(80, 24);
    driver.enter("A = /a*b/\nM = minimize(A)").press("Esc Enter Enter").shows("nothing changed");
    driver.press("d M ↑ ↑ ↑ Enter").shows("edit M place 0");
    let places = driver.places("M");
    driver.press("i").enter("A = /a*bb/\ncomplexity(M) == 4").shows("true");
    assert_eq!(driver.places("M").0["0"], places.0["0"]);
}

#[test]
fn a_trace_and_a_dependent_keep_the_places() {
    let mut driver = Driver::new(100, 30);
    driver.enter("D = table\na\n-> p q\n* q p\nend\nedit D place q 0 0\nedit D place p 0 90");
    driver.enter("C = complement(D)");
    assert_eq!(driver.places("C").0["p"], Place { x: 0, y: 90 });
    driver.enter("trace accepts(D, \"a\")");
    let (upper, lower) = (driver.cell_of("║ q"), driver.cell_of("▸p"));
    assert!(upper.1 < lower.1 && upper.0.abs_diff(lower.0) < 3, "{}", driver.screen());
}

#[test]
fn random_gestures_never_break_the_diagram() {
    for_seeds(fuzz_cases(4), |rng| {
        let mut driver = blank_diagram();
        for _ in 0..40 {
            let [from, to] = [(); 2].map(|()| (rng.random_range(1..48), rng.random_range(2..17)));
            match rng.random_range(0..4) {
                0 => driver.double_click(from),
                1 => driver.drag_with(MouseButton::Right, from, to),
                _ => driver.drag(from, to),
            };
            if driver.screen().contains("on the letters") {
                driver.enter(["0", "1", "eps"][rng.random_range(0..3)]);
            }
            let states = driver.app.workspace().get("D").unwrap().language().unwrap().states();
            assert!(states == 1 || driver.lacks("error").places("D").0.len() == states);
        }
    });
}

#[test]
fn the_letters_are_offered_and_changed_in_one_step() {
    let mut driver = Driver::new(80, 24);
    driver.write("new D").shows("as in: new D 0 1").press("Enter Enter").enter("q0");
    driver.press("A").enter("0 1").shows("alphabet {0, 1}").shows("q0  q0   -");
}

#[test]
fn words_are_tried_as_they_are_typed_and_kept_one_by_one() {
    let mut driver = Driver::new(100, 30);
    driver.enter("D = /1(0+1)*/").press("Esc w").write("100 0100, eps");
    driver.shows("\"100\" is accepted").shows("\"0100\" is rejected").shows("ε is rejected");
    driver.press("Enter").shows("1 of 3 pass").enter("11 !0").shows("3 of 5 pass");
    driver.press("Esc u").shows("1 of 3 pass").press("=").shows("over {0, 1}").shows("{w | length");
    for example in ["↓", "↓ ↓", "↓ ↓ ↓"] {
        driver.press(example).press("Enter").shows("wrong: ").press("=");
    }
    driver.press("Esc i").shows("Esc, then h gives a hint");
}

#[test]
fn practice_alone_offers_exercises_that_all_start() {
    for row in 0..9 {
        let mut driver = Driver::new(80, 24);
        driver.enter("practice").shows("Choose an exercise");
        (0..row).for_each(|_| _ = driver.press("↓"));
        driver.press("Enter").lacks("Choose an exercise");
        let has_begun = driver.app.panes().in_progress().activity.is_some();
        assert!(has_begun || driver.app.workspace().get("Answer").is_some(), "{}", driver.screen());
    }
}

#[test]
fn escape_goes_one_step_out_and_keys_at_the_end_of_a_trace_act_on_its_result() {
    let (folder, mut driver) = (tempfile::tempdir().unwrap(), Driver::new(80, 24));
    let path = folder.path().join("result.svg");
    driver.enter("A = /a/\nB = /b/").press("Esc").shows("f final").press("Esc").shows("Enter view");
    driver
        .press("i")
        .enter("trace determinize(/a*b/)")
        .press("End x")
        .enter(path.to_str().unwrap());
    assert!(std::fs::read_to_string(path).unwrap().contains("<ellipse"));
    driver.press("x").enter("no.such").shows("press i to type");
    driver.press("m").shows("Trace: minimize(determinize(").press("p Esc Esc").shows("unfinished");
    driver.press("w i").enter("trace nfa(A)").press("Esc").lacks("Trace: ");
}

#[test]
fn an_old_error_and_its_statement_give_way_to_a_new_answer() {
    let mut driver = Driver::new(80, 24);
    driver.enter("A = /a/\nis_empty(B)").shows("no definition named B");
    driver.press("Ctrl-P").enter("is_finite\n\n").shows("true").lacks("no definition named B");
    driver.enter("complexity(A)").shows("complexity(A)   3");
}

#[test]
fn an_arrow_is_chosen_by_its_line_and_removed_without_its_states() {
    let mut driver = blank_diagram();
    let (x, y) = driver.cell_of("q0");
    driver.double_click((42, y)).drag((x + 4, y), (42, y)).enter("0");
    let line = (x + 7, y);
    driver.drag_with(MouseButton::Right, line, line).shows("The arrow from q0 to q1");
    driver.press("Enter").enter("1").shows("edit D arrow q0 q1 1");
    driver.drag(line, line).shows("Del removes it").press("Del").shows("edit D arrow q0 q1 -");
    assert_eq!([driver.cell_of("q0"), driver.cell_of("q1")], [(x, y), (41, y)]);
}

#[test]
fn the_first_edit_of_a_drawing_moves_no_other_state() {
    let mut driver = Driver::new(80, 24);
    driver.enter("D = table\na\n-> p q\n* q p\nend").press("Esc d");
    let (p, q) = (driver.cell_of("▸p"), driver.cell_of("║ q"));
    driver.drag((q.0 + 2, q.1), (q.0 + 20, q.1)).shows("edit D place q").lacks("Tests");
    assert_eq!(driver.cell_of("│ p"), (p.0 - 1, p.1));
}

#[test]
fn places_are_saved_after_a_redefinition_from_itself() {
    let (folder, mut driver) = (tempfile::tempdir().unwrap(), Driver::new(100, 30));
    let path = folder.path().join("s.ron");
    let path = path.to_str().unwrap();
    driver.enter("new D").press("i").enter("edit D place q0 500 500");
    let places = driver.places("D");
    assert_eq!(places.0["q0"], Place { x: 500, y: 500 });
    driver.enter(&format!("D = ~D\nsave \"{path}\""));
    driver
        .enter("example eight")
        .shows("s.ron is closed now")
        .press("i")
        .enter(&format!("open \"{path}\""));
    assert_eq!(driver.places("D").0["q0"], places.0["q0"]);
}

#[test]
fn an_offered_file_name_can_be_edited_and_help_begins_with_what_was_asked() {
    let mut driver = Driver::new(80, 24);
    driver.enter("D = /a/").press("Esc x Ctrl-H Ctrl-H Ctrl-H").write("no").shows("D.no");
    driver.press("Enter Ctrl-C Esc x").shows("> D.jff").press("Esc F1");
    driver.write("construction").shows("Write your own");
}
