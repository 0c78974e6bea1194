//! nerode against foma and Mata, whole process against whole process, and the explorer's latency.
//!
//! `cargo bench` runs everything; `cargo bench -- words explorer` runs the named parts.
//! docs/performance.md says what it needs.

mod bits;
#[cfg(target_os = "linux")]
mod explorer;
mod grading;
mod homework;
mod inputs;
mod mata;
mod monoid;
mod patterns;
mod process;
#[cfg(target_os = "linux")]
#[path = "../../tests/program/pty.rs"]
mod pty;
mod workloads;

use std::path::Path;

use process::{NERODE, Run, median, run};
use workloads::Workload;

/// Runs of each program, turn about. A run this slow is not repeated.
const RUNS: usize = 7;
const SLOW_SECONDS: f64 = 15.0;
/// Short runs vary most, so a workload is repeated until it has had this much time.
const LEAST_SECONDS: f64 = 5.0;

fn main() {
    let asked: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let is_asked = |name: &str| asked.is_empty() || asked.iter().any(|part| name.contains(part));
    let folder = tempfile::tempdir().unwrap();
    let (full, tenth) = (folder.path().join("full"), folder.path().join("tenth"));
    inputs::make(&full, 1);
    inputs::make(&tenth, 10);

    println!(
        "| workload | states | nerode | foma | × speed | share of memory | nerode at a tenth \
         |\n|---|---|---|---|---|---|---|"
    );
    for workload in workloads::all(&full).into_iter().filter(|workload| is_asked(&workload.name)) {
        compare(&workload, &full, &tenth);
    }
    println!();
    if is_asked("inclusion") {
        mata::inclusion(&full);
    }
    if is_asked("boolean") {
        mata::boolean(&full);
    }
    if is_asked("patterns") {
        patterns::measure(&full);
    }
    if is_asked("monoid") {
        monoid::measure(&full);
    }
    if is_asked("claims") {
        homework::claims(&full);
    }
    if is_asked("descriptions") {
        homework::descriptions(&full);
    }
    if is_asked("experiment") {
        experiment(&full);
    }
    if is_asked("grade") {
        grading::files(&full);
        grading::class(&full);
    }
    #[cfg(target_os = "linux")]
    if is_asked("explorer pictures") {
        explorer::measure_pictures(&full);
    }
    #[cfg(target_os = "linux")]
    if is_asked("explorer") {
        explorer::measure(&full);
    }
}

fn compare(Workload { name, statements, foma, is_scaled }: &Workload, full: &Path, tenth: &Path) {
    let nerode = |folder: &Path, statements: &str| run(NERODE, &["run", "-e", statements], folder);
    let peer: Vec<&str> = foma
        .iter()
        .flat_map(|command| ["-e", command])
        .chain(["-e", "print size", "-q", "-s"])
        .collect();
    let (mut ours, mut theirs, mut small) = (Vec::new(), Vec::<Run>::new(), Vec::new());
    while ours.len() < RUNS
        || ours.iter().chain(&theirs).map(|run| run.seconds).sum::<f64>() < LEAST_SECONDS
    {
        ours.push(nerode(full, statements));
        if !foma.is_empty() && theirs.iter().all(|run| run.seconds < SLOW_SECONDS) {
            theirs.push(run("foma", &peer, full));
        }
        small.extend(is_scaled.then(|| nerode(tenth, statements)));
    }
    let states: u64 = ours[0]
        .out
        .trim()
        .parse()
        .unwrap_or_else(|_| panic!("{name}: nerode printed {:?}", ours[0].out));
    match theirs.first() {
        // foma counts no sink.
        Some(run) => {
            let count = run
                .out
                .rsplit_once(" state")
                .and_then(|(head, _)| head.rsplit(' ').next()?.parse::<u64>().ok());
            assert!(
                count.is_some_and(|count| count == states || count + 1 == states),
                "{name}: {states} against {}",
                run.out
            );
        }
        None => assert_eq!(
            nerode(full, &statements.replace("dynamic", "subsets")).out,
            ours[0].out,
            "{name}"
        ),
    }
    let (ours, theirs, small) = (median(&ours).unwrap(), median(&theirs), median(&small));
    let shown = |figures: Option<(f64, f64)>| {
        figures
            .map_or("-".into(), |(seconds, megabytes)| format!("{seconds:.3} s, {megabytes:.0} MB"))
    };
    let ratios = theirs.map_or("- | -".into(), |theirs| {
        format!("{:.1} | {:.2}", theirs.0 / ours.0, ours.1 / theirs.1)
    });
    println!(
        "| {name} | {states} | {} | {} | {ratios} | {} |",
        shown(Some(ours)),
        shown(theirs),
        shown(small)
    );
}

fn experiment(folder: &Path) {
    for (states, worst) in [(4, 12), (5, 24)] {
        let ran = run(
            NERODE,
            &["run", "--json", "-e", &format!("experiment(star(L), L = all_dfas({states}))")],
            folder,
        );
        let row = &serde_json::from_str::<serde_json::Value>(&ran.out).unwrap()["value"][0];
        assert_eq!(row["max"], worst);
        println!(
            "- the star of all {} languages of {states} states: {:.1} s, {:.0} MB",
            row["cases"], ran.seconds, ran.megabytes
        );
    }
}
