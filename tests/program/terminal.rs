use std::io::Read;
use std::time::Duration;

use rustix::process::{Pid, Signal, WaitOptions, kill_process, waitpid};

use super::pty::Pty;
use super::*;

const RIGHT: &str = "\x1b[C";
const CHESS: &str =
    "Chess = table\rr b\r-> A B C\rB D E\rC D F\rD D G\rE D G\r* F D C\r* G D G\rend\r";

fn explorer(folder: &Path, arguments: &[&str]) -> Pty {
    let mut pty = Pty::start(&[&[NERODE], arguments].concat(), folder, (80, 24));
    pty.shows("Input");
    pty
}

fn pid(pty: &Pty) -> Pid {
    Pid::from_raw(pty.child.process_id().unwrap() as i32).unwrap()
}

fn signal(pty: &Pty, signal: Signal) {
    kill_process(pid(pty), signal).unwrap();
}

fn is_restored(screen: &vt100::Screen) -> bool {
    let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
    !(screen.alternate_screen() || screen.bracketed_paste() || screen.hide_cursor() || has_mouse)
}

#[track_caller]
fn eventually(mut holds: impl FnMut() -> bool) {
    assert!((0..6_000).any(|_| holds() || {
        std::thread::sleep(Duration::from_millis(10));
        false
    }));
}

#[test]
fn a_typed_dfa_is_stepped_saved_and_found_at_the_same_step() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = explorer(folder.path(), &[]);
    first
        .send(CHESS)
        .shows("▸Chess")
        .send("trace minimize(Chess)\r")
        .shows("step 1/25")
        .send(&RIGHT.repeat(12))
        .shows("step 13/25");
    first
        .send("\x13")
        .shows("Save the session as")
        .send("chess\r")
        .shows("saved chess.ron")
        .send("q")
        .until(is_restored);
    assert!(first.child.wait().unwrap().success());
    explorer(folder.path(), &["chess.ron"])
        .shows("step 13/25")
        .shows("(A, D) goes to (C, G)")
        .send(RIGHT)
        .shows("step 14/25");
}

#[test]
fn multiples_of_three_are_built_by_keys_tested_mended_saved_and_reopened() {
    const DOWN: &str = "\x1b[B";
    const LEFT: &str = "\x1b[D";
    let folder = tempfile::tempdir().unwrap();
    let mut first = explorer(folder.path(), &[]);
    // All at once, and with a slip in the last move.
    first.send(&format!(
        "alphabet 0 1\rnew \
         D\rf\rq0\r{RIGHT}\rq1\r{DOWN}\rq0\r{LEFT}\rq2\r{DOWN}\rq1\r{RIGHT}\rq0\r\
         w110\r!10\r10101\r"
    ));
    first.shows("2 of 3 pass").shows("accept  FAIL").send("\x1b").shows("f final");
    first
        .send("=(0+1(01*0)*1)*\r")
        .shows("wrong: \"101\"")
        .send("h")
        .shows("h tells more")
        .send("hh")
        .shows("Hint: on 1, move from q2");
    first.send("\r\x15q2\r").shows("3 of 3 pass").shows("correct");
    first.send("\x13three\r").shows("saved three.ron").send("q").until(is_restored);
    assert!(first.child.wait().unwrap().success());
    explorer(folder.path(), &["three.ron"]).shows("3 of 3 pass").shows("10101").shows("correct");
    let words: Vec<String> = (0..32).map(|number| format!("\"{number:b}\"")).collect();
    let question = format!("accepts(D, [{}])", words.join(", "));
    let ran = nerode_in(folder.path(), &["run", "three.ron", "-e", &question, "--json"]);
    let answer: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    let expected: Vec<bool> = (0..32).map(|number| number % 3 == 0).collect();
    assert_eq!(answer["value"], serde_json::json!(expected));
}

#[test]
fn outside_a_utf8_locale_the_screen_is_ascii() {
    let folder = tempfile::tempdir().unwrap();
    Pty::start(&["env", "LC_ALL=C", NERODE], folder.path(), (80, 24))
        .shows("Input")
        .send("new D\r")
        .shows("-> q0")
        .until(|screen| screen.contents().is_ascii());
}

#[test]
fn work_survives_a_kill_and_a_running_copy_keeps_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let kept = |name: &str| {
        let files = folder
            .path()
            .join("nerode")
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let mut files = files.filter(|path| path.extension().is_some_and(|ending| ending == "ron"));
        files.any(|path| std::fs::read_to_string(path).is_ok_and(|text| text.contains(name)))
    };
    let mut running = explorer(folder.path(), &[]);
    running.send("Alive = /b/\r");
    eventually(|| kept("Alive"));
    let mut killed = explorer(folder.path(), &[]);
    killed.send("Doomed = /a/\r").shows("▸Doomed");
    eventually(|| kept("Doomed"));
    signal(&killed, Signal::KILL);
    killed.child.wait().unwrap();
    explorer(folder.path(), &[]).shows("Recover it?").send("y").shows("▸Doomed");
    assert!(kept("Alive"));
}

#[test]
fn the_terminal_is_restored_on_ctrl_z_and_on_sigterm() {
    let folder = tempfile::tempdir().unwrap();
    let mut pty = explorer(folder.path(), &[]);
    pty.send("L = /a/\r").shows("▸L").send("\x1a").until(is_restored);
    let (_, status) = waitpid(Some(pid(&pty)), WaitOptions::UNTRACED).unwrap().unwrap();
    assert!(status.stopped());
    signal(&pty, Signal::CONT);
    signal(pty.shows("▸L"), Signal::TERM);
    assert!(!pty.until(is_restored).child.wait().unwrap().success());
    explorer(folder.path(), &[]).shows("Recover it?");
}

#[test]
fn a_closed_terminal_ends_the_process() {
    let folder = tempfile::tempdir().unwrap();
    for is_controlling in [true, false] {
        let pair =
            portable_pty::native_pty_system().openpty(portable_pty::PtySize::default()).unwrap();
        let mut command = portable_pty::CommandBuilder::new(NERODE);
        command.env("XDG_STATE_HOME", folder.path());
        command.set_controlling_tty(is_controlling);
        let mut child = pair.slave.spawn_command(command).unwrap();
        pair.master.try_clone_reader().unwrap().read_exact(&mut [0; 200]).unwrap();
        drop(pair);
        eventually(|| child.try_wait().unwrap().is_some());
    }
}

#[test]
fn long_work_shows_progress_and_is_cancelled() {
    const ENDLESS: &str = "experiment(star(L), L = all_dfas(2..4, letters = 3))";
    let folder = tempfile::tempdir().unwrap();
    explorer(folder.path(), &[])
        .send(&format!("{ENDLESS}\r"))
        .shows("size 4")
        .shows("Esc cancels")
        .send("\x1b")
        .shows("(stopped)");
    let mut batch = Pty::start(&[NERODE, "run", "-e", ENDLESS], folder.path(), (80, 24));
    batch.shows("size 4").send("\x03").shows("(stopped)").shows("cancelled");
}
