//! The explorer in a 120×40 pseudo-terminal. A time runs from the key to the emulated screen.

use std::path::Path;
use std::time::{Duration, Instant};

use super::process::{NERODE, percentile};
use super::pty::Pty;

const KEYS: usize = 1_000;
/// As from a key that is held down, so that pictures are finished and written between the keys.
const KEY_REPEAT: Duration = Duration::from_millis(30);
const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const HOME: &str = "\x1b[H";
const END: &str = "\x1b[F";
const PAGE_UP: &str = "\x1b[5~";
const PAGE_DOWN: &str = "\x1b[6~";
const SHIFT_TAB: &str = "\x1b[Z";

fn start(folder: &Path) -> Pty {
    let state = tempfile::tempdir_in(folder).unwrap().keep();
    let mut pty = Pty::start(&[NERODE], &state, (120, 40));
    pty.shows("F1 help");
    pty
}

fn milliseconds<T>(action: impl FnOnce() -> T) -> (f64, T) {
    let started = Instant::now();
    let outcome = action();
    (started.elapsed().as_secs_f64() * 1e3, outcome)
}

/// Presses the `keys` in turn, each of which changes the number after `label`.
/// It waits for `pause` before each.
fn latency(what: &str, pty: &mut Pty, label: &str, keys: &[&str], pause: Duration) {
    let number = |screen: &vt100::Screen| {
        screen.contents().split(label).nth(1)?.split([' ', '/']).next().map(String::from)
    };
    let shown = std::cell::RefCell::new(None);
    let mut changes = |key: &str| {
        let before = shown.take();
        pty.send(key).until(|screen| {
            shown.replace(number(screen));
            *shown.borrow() != before
        });
    };
    changes("");
    let times: Vec<f64> = keys
        .iter()
        .cycle()
        .take(KEYS)
        .map(|key| {
            std::thread::sleep(pause);
            milliseconds(|| changes(key)).0
        })
        .collect();
    let [middle, worst] =
        [0.5, 0.99].map(|share| percentile(times.iter().copied(), share).unwrap());
    println!("- key to frame {what}: median {middle:.1} ms, 99th percentile {worst:.1} ms");
}

/// The processor time that the explorer takes in `period`, in ticks of 10 ms.
fn ticks_in(pty: &Pty, period: Duration) -> u64 {
    let ticks = || {
        let stat =
            std::fs::read_to_string(format!("/proc/{}/stat", pty.child.process_id().unwrap()))
                .unwrap();
        stat.split(' ').skip(13).take(2).map(|field| field.parse::<u64>().unwrap()).sum::<u64>()
    };
    let before = ticks();
    std::thread::sleep(period);
    ticks() - before
}

/// Steps through a trace in diagrams, on a terminal that gives these `answers` about itself. A
/// picture of its protocol starts with `opening`.
fn with_pictures(folder: &Path, protocol: &str, answers: &str, opening: &str) {
    const FRAME_END: &str = "\x1b[?2026l";
    let mut pty = start(folder);
    pty.send(answers)
        .resize((160, 48))
        .until(|screen| screen.cell(1, 159).is_some_and(vt100::Cell::has_contents));
    pty.send("trace determinize(/(a+b)*a(a+b)(a+b)/)\r").shows("step 1/").written.clear();
    pty.send("d");
    pty.sequence(opening, FRAME_END);
    let keys = [[RIGHT; 15], [LEFT; 15]].concat();
    latency(&format!("with {protocol} pictures"), &mut pty, "step ", &keys, KEY_REPEAT);
    std::thread::sleep(Duration::from_secs(1));
    println!(
        "- then, processor time in an idle second: {} ms",
        10 * ticks_in(&pty, Duration::from_secs(1))
    );
}

pub fn measure_pictures(folder: &Path) {
    let cell = "\x1b[6;20;10t";
    with_pictures(folder, "kitty", &format!("\x1b_Gi=31;OK\x1b\\{cell}\x1b[?62c"), "\x1b_Ga=t");
    with_pictures(
        folder,
        "iTerm2",
        &format!("\x1bP>|iTerm2 3.5\x1b\\{cell}\x1b[?62c"),
        "\x1b]1337;",
    );
    with_pictures(folder, "sixel", &format!("{cell}\x1b[?62;4c"), "\x1bP");
}

pub fn measure(folder: &Path) {
    let starts = (0..21).map(|_| milliseconds(|| start(folder)).0);
    println!("- first frame: median {:.1} ms", percentile(starts, 0.5).unwrap());

    let mut pty = start(folder);
    pty.send("L = load(\"../random.att\")\r")
        .shows("row 1 of 1,000,000")
        .send(SHIFT_TAB)
        .shows("Enter move");
    latency(
        "in a table of a million states",
        &mut pty,
        ", row ",
        &[DOWN, PAGE_DOWN, END, UP, PAGE_UP, HOME],
        Duration::ZERO,
    );
    pty.send("itrace minimize(random_dfa(1000))\r").shows("step 1/");
    latency(
        "seeking in the minimisation table of 1,000 states",
        &mut pty,
        "step ",
        &[PAGE_DOWN, RIGHT, PAGE_DOWN, END, PAGE_UP, PAGE_UP, PAGE_UP, PAGE_UP, LEFT, HOME],
        Duration::ZERO,
    );
    std::thread::sleep(Duration::from_secs(1));
    println!(
        "- processor time in 3 idle seconds: {} ms",
        10 * ticks_in(&pty, Duration::from_secs(3))
    );

    for statement in [
        "complexity(/(a+b)*a(a+b)^40/)",
        "minimize(load(\"../random.att\"), method = brzozowski)",
        "complexity(star(~load(\"../english.txt\"), method = general))",
        "minimize(load(\"../cycle.att\"), method = moore)",
    ] {
        let mut pty = start(folder);
        pty.send(&format!("{statement}\r")).shows("Esc cancels");
        let (stopped, _) = milliseconds(|| _ = pty.send("\x1b").shows("nothing was changed"));
        println!(
            "- Esc during `{statement}`: {stopped:.1} ms, then {} ms of work",
            10 * ticks_in(&pty, Duration::from_secs(1))
        );
    }
}
