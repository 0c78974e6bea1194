//! Programmers' patterns, as whole processes.

use std::path::Path;

use super::RUNS;
use super::process::{NERODE, Run, median, run};

/// What is measured, its statement, and how the answer starts.
const QUESTIONS: [(&str, &str, &str); 5] = [
    ("no work, for the cost of a process", "complexity(/a/)", "3"),
    (
        "two e-mail patterns compared",
        r#"posix("[^@\s]+@[^@\s]+\.[^@\s]+") == posix("[\w.+-]+@[a-z0-9-]+(\.[a-z0-9-]+)+")"#,
        "false",
    ),
    (
        "two password rules with look-aheads compared",
        r#"posix("(?=.*\d)(?=.*[a-z])(?=.*[A-Z]).{8,20}") <= posix("(?=.*[A-Za-z])(?=.*\d).{6,}")"#,
        "true",
    ),
    (
        "the 17th character from the end is a capital, among capitals and Greek",
        r#"complexity(posix("[\p{Lu}\p{Greek}]*\p{Lu}[\p{Lu}\p{Greek}]{16}"))"#,
        "131072",
    ),
    ("the same over two letters", r#"complexity(posix("[ab]*a[ab]{16}"))"#, "131072"),
];

pub fn measure(folder: &Path) {
    for (what, statement, answer) in QUESTIONS {
        let runs: Vec<Run> =
            (0..RUNS).map(|_| run(NERODE, &["run", "-e", statement], folder)).collect();
        assert!(runs[0].out.starts_with(answer), "{what}: nerode printed {}", runs[0].out);
        println!("- {what}: {:.1} ms", 1e3 * median(&runs).unwrap().0);
    }
}
