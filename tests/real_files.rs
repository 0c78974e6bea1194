//! Checks a folder of real automaton files against its expected.tsv. The files belong to others, so
//! this runs only when asked: `NERODE_FILES=FOLDER cargo test --test real_files`.

use std::path::Path;
use std::process::Command;

#[test]
fn every_file_reads_or_is_refused_as_expected() {
    let folder = std::env::var("NERODE_FILES").expect("NERODE_FILES names the folder");
    let table = std::fs::read_to_string(Path::new(&folder).join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> =
        table.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    let is_as_expected = |row: &&Vec<&str>| {
        let script = format!("L = load({:?})\ncomplexity(L)\ncount(L, 3)\ncount(L, 8)", row[0]);
        let output = Command::new(env!("CARGO_BIN_EXE_nerode"))
            .args(["run", "-e", &script])
            .current_dir(&folder)
            .output()
            .unwrap();
        let [out, err] = [&output.stdout, &output.stderr]
            .map(|bytes| String::from_utf8_lossy(bytes).to_lowercase());
        // The file's name may hold the cause too, and must not count as naming it.
        let message = err.lines().next().unwrap_or("").replace(&row[0].to_lowercase(), "");
        match (row[1], row[1].strip_prefix("refused: ")) {
            ("reads", _) => output.status.success() && out.lines().eq(row[2..5].iter().copied()),
            // The table has no counts for these, since it expects no reader of formulas.
            (_, Some("@NFA-bits")) => output.status.success(),
            (_, Some(cause)) => {
                output.status.code() == Some(2)
                    && cause
                        .trim_start_matches('@')
                        .to_lowercase()
                        .split(" or ")
                        .any(|one| message.contains(one))
            }
            _ => !message.is_empty() && matches!(output.status.code(), Some(0 | 2)),
        }
    };
    let wrong: Vec<&str> =
        rows.iter().filter(|row| !is_as_expected(row)).map(|row| row[0]).collect();
    assert!(
        !rows.is_empty() && wrong.is_empty(),
        "of {} files, these differ: {wrong:#?}",
        rows.len()
    );
}
