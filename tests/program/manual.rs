//! Each `nrd` block of the manual runs after those above it, and prints the `text` block that follows it.

use std::fs;

use super::*;

#[test]
fn the_examples_in_the_manual_run_and_print_what_it_says() {
    let pages = fs::read_dir(project("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([project("README.md")]);
    let mut examples = 0;
    for page in pages {
        let (text, folder) =
            (fs::read_to_string(&page).unwrap().replace('\r', ""), tempfile::tempdir().unwrap());
        let blocks: Vec<(&str, &str)> = text
            .split("```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.split_once('\n'))
            .collect();
        let (mut script, mut printed) = (String::new(), 0);
        for (at, (kind, code)) in blocks.iter().enumerate() {
            let file = match *kind {
                "nrd" => "page.nrd",
                "ron" => "page.ron",
                _ => continue,
            };
            script += if *kind == "nrd" { code } else { "" };
            fs::write(folder.path().join(file), if *kind == "nrd" { &script } else { *code })
                .unwrap();
            let ran = nerode_in(folder.path(), &["run", file]);
            assert_eq!((ran.status, &*ran.err), (0, ""), "{}:\n{code}", page.display());
            if let Some(("text", expected)) = blocks.get(at + 1) {
                assert_eq!(&ran.out[printed..], *expected, "{}", page.display());
            }
            (printed, examples) =
                (if *kind == "nrd" { ran.out.len() } else { printed }, examples + 1);
        }
    }
    assert!(examples >= 10);
}
