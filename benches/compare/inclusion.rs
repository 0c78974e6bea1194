//! Inclusion between NFAs, against Mata.
//!
//! `NERODE_INCLUSION` names a folder of pairs `NAME-lhs.mata` and `NAME-rhs.mata` over bits, where
//! each name starts with its answer. `NERODE_MATA` names the program built from `mata.cc`.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::process::{NERODE, Run, median, run};

const RUNS: usize = 3;

/// The same automaton with a name for each formula, which is right if each fixes every bit.
fn explicit(text: &str, letters: &mut HashMap<String, usize>) -> String {
    let mut converted = String::from("@NFA-explicit\n%Alphabet-auto\n");
    for line in text.lines().map(str::trim).filter(|line| !line.starts_with('@')) {
        let parts =
            line.split_once(' ').and_then(|(from, rest)| Some((from, rest.rsplit_once(' ')?)));
        match parts {
            Some((from, (formula, to))) if !line.starts_with('%') => {
                let fresh = letters.len();
                let letter = letters.entry(formula.into()).or_insert(fresh);
                converted += &format!("{from} s{letter} {to}\n");
            }
            _ => converted += &format!("{line}\n"),
        }
    }
    converted
}

/// The median time of a program whose output must start with `answer`.
fn seconds(program: &str, arguments: &[&str], answer: &str, folder: &Path) -> f64 {
    let runs: Vec<Run> = (0..RUNS).map(|_| run(program, arguments, folder)).collect();
    assert!(runs[0].out.starts_with(answer), "{program} {arguments:?} printed {}", runs[0].out);
    median(&runs).unwrap().0
}

pub fn measure(folder: &Path) {
    let (Ok(problems), Ok(mata)) =
        (std::env::var("NERODE_INCLUSION"), std::env::var("NERODE_MATA"))
    else {
        return println!("- inclusion: not run, since NERODE_INCLUSION or NERODE_MATA is not set");
    };
    let problems = Path::new(&problems).canonicalize().unwrap();
    let names = problems.read_dir().unwrap().filter_map(|entry| {
        entry.unwrap().file_name().to_str()?.strip_suffix("-lhs.mata").map(String::from)
    });
    // For each problem: nerode on the files as published, nerode on the converted ones, and Mata.
    let mut times: Vec<[f64; 3]> = Vec::new();
    for name in names {
        let answer = name.split('-').next().unwrap();
        let published = ["lhs", "rhs"].map(|side| problems.join(format!("{name}-{side}.mata")));
        let converted = ["lhs.mata", "rhs.mata"];
        let mut letters = HashMap::new();
        for (source, target) in published.iter().zip(converted) {
            let text = fs::read_to_string(source).unwrap();
            fs::write(folder.join(target), explicit(&text, &mut letters)).unwrap();
        }
        let nerode = |[left, right]: &[PathBuf; 2]| {
            let question = format!("subset(load({left:?}), load({right:?}))");
            seconds(NERODE, &["run", "-e", &question], answer, folder)
        };
        times.push([
            nerode(&published),
            nerode(&converted.map(PathBuf::from)),
            seconds(&mata, &["subset", converted[0], converted[1]], answer, folder),
        ]);
    }
    println!(
        "\n| {} inclusion problems | in all | the slowest | × speed |\n|---|---|---|---|",
        times.len()
    );
    let column = |at: usize| times.iter().map(move |row| row[at]);
    for (at, who) in
        ["nerode, as published", "nerode, converted", "Mata, converted"].iter().enumerate()
    {
        let total: f64 = column(at).sum();
        let slowest = column(at).fold(0.0, f64::max);
        let ratio = column(2).sum::<f64>() / total;
        println!("| {who} | {total:.2} s | {slowest:.3} s | {ratio:.1} |");
    }
    println!();
}
