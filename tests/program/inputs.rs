//! Small files in the shapes that people write, each held to its row of tests/inputs/expected.tsv.

use super::*;

/// Loading as the row's language always passes. Otherwise `tell` passes with a notice or a refusal
/// that names the cause, and `refuse` with such a refusal.
#[test]
fn each_file_is_read_as_meant_or_its_cause_is_told() {
    let folder = project("tests/inputs");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len() + 1, folder.read_dir().unwrap().count());
    let mut wrong = Vec::new();
    for row in rows {
        let [file, must, language, causes] = row[..] else { panic!("{row:?}") };
        let question =
            if language.is_empty() { "states(L)".into() } else { format!("L == /{language}/") };
        let ran =
            nerode_in(&folder, &["run", "-e", &format!("L = load({file:?})"), "-e", &question]);
        let message = ran.err.replace(file, "").to_lowercase();
        let is_told = causes.split('|').any(|cause| message.contains(cause))
            && !message.contains("nerode script");
        let passes = match must {
            _ if ran.out == "true\n" => true,
            "tell" => is_told,
            "refuse" => is_told && ran.status == 2,
            _ => false,
        };
        if !passes {
            wrong.push(format!("{file}: {}{}", ran.err, ran.out));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
