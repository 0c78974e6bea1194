//! Claims and automata by rules beside automata-lib, and the descriptions of the case script.

use std::path::Path;

use super::RUNS;
use super::process::{NERODE, Run, attempt, median, percentile, run};

const REVERSAL: &str = "alphabet 0 1
MyReverse(M) = automaton
  start q for q in finals(M)
  q, a -> p for p in state_set(M) if delta(M, p, a) == q
  final q if q == start(M)
end
every M in all_dfas(1..4): MyReverse(M) == reverse(M)";

const MULTIPLES: &str = "alphabet 0 1
Multiples(m) = automaton
  start 0
  r, a -> (2 * r + value(a, 2)) % m
  final 0
end
complexity(Multiples(1000003))";

const DESCRIPTIONS: &str = include_str!("../../tests/cases/descriptions.nrd");

/// automata-lib runs if `NERODE_PYTHON` names a Python that has it.
pub fn claims(folder: &Path) {
    let peer = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/compare/homework.py");
    for (name, script, key, expected) in
        [("reversal", REVERSAL, "cases", 57_068), ("multiples", MULTIPLES, "value", 1_000_003)]
    {
        let runs: Vec<Run> =
            (0..RUNS).map(|_| run(NERODE, &["run", "--json", "-e", script], folder)).collect();
        let answer: serde_json::Value = serde_json::from_str(&runs[0].out).unwrap();
        assert!(answer[key] == expected && answer["value"] != false, "{answer}");
        let (seconds, megabytes) = median(&runs).unwrap();
        print!("- {name}: {seconds:.2} s, {megabytes:.0} MB");
        if let Ok(python) = std::env::var("NERODE_PYTHON") {
            let ran = run(&python, &[peer, name], folder);
            let (count, theirs) = ran.out.trim().split_once(' ').unwrap();
            assert_eq!(count, expected.to_string());
            let theirs: f64 = theirs.parse().unwrap();
            print!(
                "; automata-lib {theirs:.1} s, {:.0} MB; × {:.0}",
                ran.megabytes,
                theirs / seconds
            );
        }
        println!();
    }
}

/// Each function of the script on random DFAs of growing size, and each of its languages.
pub fn descriptions(folder: &Path) {
    const SIZES: [u32; 4] = [3, 5, 7, 10];
    // Milliseconds and the answer, which is empty if a limit refused it.
    let timed = |script: &str| {
        let ran = attempt(NERODE, &["run", "-e", &format!("alphabet 0 1\n{script}")], folder);
        ran.map_or((f64::INFINITY, String::new()), |ran| {
            (1000.0 * ran.seconds, ran.out.trim().to_owned())
        })
    };
    let typical = |script: &str| percentile((0..RUNS).map(|_| timed(script).0), 0.5).unwrap();
    println!("\n| operation | {} |", SIZES.map(|size| format!("{size} states")).join(" | "));
    for (head, body) in DESCRIPTIONS.lines().filter_map(|line| line.split_once(" = ")) {
        let call = match head {
            _ if body.starts_with("map") => format!("image({head}, L) | inverse_image({head}, L)"),
            _ if head.ends_with(')') => head.into(),
            _ => continue,
        };
        let slowest = SIZES.map(|size| {
            let runs = (0..5).map(|seed| {
                timed(&format!(
                    "L = random_dfa({size}, seed = {seed})\n\
                     K = random_dfa({size}, seed = 9{seed})\n\
                     {head} = {body}\ncomplexity({call})"
                ))
            });
            match runs.max_by(|one, other| one.0.total_cmp(&other.0)).unwrap() {
                (_, states) if states.is_empty() => "refused".into(),
                (time, states) => format!("{time:.0} ms ({states})"),
            }
        });
        println!("| {head} | {} |", slowest.join(" | "));
    }
    let languages = DESCRIPTIONS.lines().filter_map(|line| line.strip_prefix("D = "));
    let times = languages.map(|own| typical(&format!("complexity({own})")));
    println!("- the slowest description of a language: {:.1} ms", times.fold(0.0, f64::max));
    println!("- a process that does no work: {:.1} ms", typical("1"));
}
