//! A kept formula means the same when a key submits it again.

use std::fs;

use super::*;
use crate::formats::written_endings;

/// The explorer on `week2/s.nrd`, beside which lies a `w.txt` that the working folder lacks.
fn on_script(script: &str) -> (tempfile::TempDir, Driver) {
    let folder = tempfile::tempdir().unwrap();
    let week = folder.path().join("week2");
    fs::create_dir(&week).unwrap();
    fs::write(week.join("w.txt"), "ab\nba\n").unwrap();
    fs::write(week.join("s.nrd"), script).unwrap();
    let settings = Settings { ascii: false, colour: true, budget_factor: 1, recovery_folder: None };
    (folder, Driver::with(120, 40, settings, Some(&week.join("s.nrd"))))
}

#[test]
fn editing_keeps_the_alphabet_of_a_formula_that_starts_like_a_table() {
    let mut driver = Driver::new(80, 24);
    driver.enter("alphabet a b c\ntable1 = /a/\nC = table1 | ~/a/\nalphabet auto");
    driver.press("Esc e Enter").enter("accepts(C, \"c\")").shows("\"c\")   true");
}

#[test]
fn editing_loads_the_file_beside_the_script_again() {
    let (folder, mut driver) = on_script("W = load(\"w.txt\")");
    fs::write(folder.path().join("week2/w.txt"), "bbb\n").unwrap();
    driver.press("Esc e").shows("week2").press("Enter");
    driver.enter("W == {bbb}").shows("{bbb}   true");
}

#[test]
fn a_trace_is_advised_only_where_there_is_one() {
    let mut driver = Driver::new(120, 40);
    driver.enter("minimize(/a/) < /b/").shows("false").lacks("shows why");
    driver.enter("prefixes(/a/) == /b/").shows("shows why");
    driver.enter("trace prefixes(/a/) == /b/").shows("step 1/");
}

#[test]
fn an_unnamed_result_keeps_its_alphabet_when_it_is_traced_and_named() {
    for keys in ["Esc n", "Esc m End n"] {
        let mut driver = Driver::new(80, 24);
        driver.enter("alphabet a b c\n~/a/\nalphabet auto").press(keys).enter("N");
        driver.press("i").enter("accepts(N, \"c\")").shows("\"c\")   true").lacks("declared");
    }
}

#[test]
fn a_scripts_trace_keeps_its_paths_when_it_is_exported_and_named() {
    let (folder, mut driver) = on_script("trace minimize(load(\"w.txt\"))");
    let solution = folder.path().join("solution.md");
    driver.press("x").enter(solution.to_str().unwrap());
    assert!(solution.exists(), "{}", driver.screen());
    driver.press("End n Enter i").enter("Min == {ab, ba}").shows("ba}   true");
}

#[test]
fn the_export_prompt_shows_every_ending_however_narrow_the_window() {
    for width in [40, 80] {
        let mut driver = Driver::new(width, 24);
        driver.enter("L = /a/").press("Esc x");
        for ending in written_endings() {
            driver.shows(&format!(".{ending} "));
        }
    }
}
