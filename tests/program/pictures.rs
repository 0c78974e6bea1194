//! The explorer on terminals that answer as those with graphics do, and on one that never answers.

use base64::prelude::{BASE64_STANDARD, Engine};
use tiny_skia::Pixmap;

use super::pty::Pty;
use super::*;

const ST: &str = "\x1b\\";
const FRAME_END: &str = "\x1b[?2026l";
const DARK_10_BY_20: &str = "\x1b]11;rgb:1010/2020/3030\x1b\\\x1b[6;20;10t";
const KITTY: &str = "\x1b_Gi=31;OK\x1b\\\x1b[?62c";
const RIGHT: &str = "\x1b[C";
/// A state in the cell diagram.
const FINAL_STATE: &str = "╔";

/// Its first frame comes before any answer.
fn explorer(folder: &Path, arguments: &[&str]) -> Pty {
    let mut pty = Pty::start(&[&[NERODE], arguments].concat(), folder, (80, 24));
    pty.shows("Input");
    pty
}

/// Opens the Diagram view, with `answers` arriving in the middle of the typing.
fn diagram(folder: &Path, arguments: &[&str], answers: &str) -> Pty {
    let mut pty = explorer(folder, arguments);
    pty.send("L = mini").send(DARK_10_BY_20).send("mize(/a").send(answers).send("b*/)\r");
    pty.shows("▸L").send("\x1b[Z2");
    pty
}

fn has_written(pty: &Pty, text: &str) -> bool {
    String::from_utf8_lossy(&pty.written).contains(text)
}

fn decoded(base64: &str) -> Pixmap {
    Pixmap::decode_png(&BASE64_STANDARD.decode(base64).unwrap()).unwrap()
}

/// Its id, and its pixels.
fn kitty_picture(pty: &mut Pty) -> (String, Pixmap) {
    let commands = pty.sequence("\x1b_Ga=t,f=100,i=", "\x1b_Ga=p");
    let chunks = commands.split(ST).filter(|command| command.contains("m="));
    let base64: String = chunks.map(|command| command.split_once(';').unwrap().1).collect();
    (commands.split(',').next().unwrap().into(), decoded(&base64))
}

#[track_caller]
fn assert_light_on_dark(picture: &Pixmap) {
    assert_eq!(picture.data()[..3], [0x10, 0x20, 0x30]);
    assert!(picture.data().chunks(4).any(|pixel| pixel.iter().all(|&channel| channel > 200)));
    assert_eq!((picture.width() % 10, picture.height() % 20), (0, 0));
}

#[test]
fn kitty_gets_a_picture_that_follows_the_cursor_and_gives_way() {
    let folder = tempfile::tempdir().unwrap();
    let mut pty = diagram(folder.path(), &[], KITTY);
    let (first_id, first) = kitty_picture(&mut pty);
    assert_light_on_dark(&first);
    pty.send("]").sequence(&format!("a=d,d=I,i={first_id},"), ST);
    let (id, second) = kitty_picture(&mut pty);
    assert!(
        (first.width(), first.height()) == (second.width(), second.height()) && first != second
    );

    let copied = pty.send("y").sequence("\x1b]52;c;", "\x07");
    assert!(
        String::from_utf8(BASE64_STANDARD.decode(copied).unwrap()).unwrap().contains(FINAL_STATE)
    );
    assert!(!has_written(&pty, "\x1b_G"), "a picture that stands still is not sent again");

    let removal = format!("a=d,d=I,i={id},");
    pty.send("\x1bOP").sequence(&removal, ST);
    pty.send("\x1b");
    assert_eq!(kitty_picture(&mut pty).0, id);
    pty.resize((60, 24)).sequence(&removal, ST);
    let (id, narrow) = kitty_picture(&mut pty);
    assert!(narrow.width() <= 600);
    pty.send("1").sequence(&format!("a=d,d=I,i={id},"), ST);
}

#[test]
fn iterm2_gets_a_png_of_a_trace_at_each_step() {
    let folder = tempfile::tempdir().unwrap();
    let mut pty = explorer(folder.path(), &[]);
    pty.send(&format!("\x1bP>|iTerm2 3.5.0{ST}{DARK_10_BY_20}\x1b[?64;4c"));
    pty.send("trace accepts(minimize(/ab*/), \"ab\")\r").shows("step 1/").send("d");
    let picture =
        |pty: &mut Pty| decoded(pty.sequence("\x1b]1337;File=", "\x07").split_once(':').unwrap().1);
    let first = picture(&mut pty);
    assert_light_on_dark(&first);
    assert!(picture(pty.send(RIGHT)) != first);
}

#[test]
fn sixel_keeps_to_sixteen_colours_and_to_its_cells() {
    let folder = tempfile::tempdir().unwrap();
    let picture = diagram(folder.path(), &[], "\x1b[?63;4c").sequence("\x1bP", FRAME_END);
    let picture = picture.split(ST).next().unwrap();
    assert!((2..=16).contains(&picture.matches(";2;").count()), "{picture}");
    assert!(picture.contains(";2;6;13;19#"), "the paper is the background");
    let size: Vec<usize> = (picture.split(['"', '#']).nth(1).unwrap().split(';').skip(2))
        .map(|number| number.parse().unwrap())
        .collect();
    assert!(size[0] <= 780 && size[1] <= 400 && size[1].is_multiple_of(6), "{size:?}");
}

#[test]
fn a_silent_terminal_gets_cells_until_it_answers() {
    let folder = tempfile::tempdir().unwrap();
    let mut pty = diagram(folder.path(), &[], "");
    pty.shows(FINAL_STATE).send(KITTY);
    assert_light_on_dark(&kitty_picture(&mut pty).1);
    pty.until(|screen| !screen.contents().contains(FINAL_STATE));
}

#[test]
fn the_flags_override_the_terminal() {
    let folder = || tempfile::tempdir().unwrap();
    kitty_picture(&mut diagram(folder().path(), &["--graphics", "kitty"], "\x1b[?63;4c"));
    let state = folder();
    let mut none = diagram(state.path(), &["--graphics", "none"], KITTY);
    assert!(!has_written(none.shows(FINAL_STATE), "\x1b_G"));
    let state = folder();
    let mut ascii = explorer(state.path(), &["--ascii", "--graphics", "kitty"]);
    ascii.send("L = minimize(/ab*/)\r").shows(">L").send("\x1b[Z2").shows("->#");
    assert!(!has_written(&ascii, "\x1b_G"));
}

#[test]
fn a_name_that_the_font_lacks_is_left_to_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let mut pty = explorer(folder.path(), &["--graphics", "kitty"]);
    pty.send("L = minimize(/日*/)\r").shows("▸L").send("\x1b[Z2").shows(FINAL_STATE);
}
