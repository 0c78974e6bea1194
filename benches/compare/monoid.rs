//! The monoid of all maps of seven states, with Green's relations.

use std::path::Path;

use super::RUNS;
use super::process::{NERODE, Run, median, run};

/// A cycle, a swap and a merge, which make all nⁿ maps of n states.
fn all_maps(states: u32) -> String {
    let row = |state: u32| {
        let marks = if state == 0 { "->* " } else { "" };
        let swapped = if state < 2 { 1 - state } else { state };
        format!("{marks}q{state} q{} q{swapped} q{}\n", (state + 1) % states, state.max(1))
    };
    format!("table\na b c\n{}end", (0..states).map(row).collect::<String>())
}

pub fn measure(folder: &Path) {
    for states in [6, 7] {
        let script = format!("D = {}\nmonoid(D)", all_maps(states));
        let runs: Vec<Run> =
            (0..RUNS).map(|_| run(NERODE, &["run", "--json", "-e", &script], folder)).collect();
        let answer = runs[0].out.lines().last().unwrap();
        let monoid = &serde_json::from_str::<serde_json::Value>(answer).unwrap()["value"];
        // There is a D-class for each size of image.
        assert_eq!([&monoid["size"], &monoid["classes"]["D"]], [states.pow(states), states]);
        let (seconds, megabytes) = median(&runs).unwrap();
        println!(
            "- the monoid of all {} maps of {states} states: {seconds:.2} s, {megabytes:.0} MB",
            monoid["size"]
        );
    }
}
