//! Each `nrd` block of the manual runs after those above it, and prints the `text` block that follows it.

use std::fs;

use super::*;

/// A statement that prints itself.
const END_OF_BLOCK: &str = "909090909\n";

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
        let run = |file, code: &str| {
            fs::write(folder.path().join(file), code).unwrap();
            let ran = nerode_in(folder.path(), &["run", file]);
            assert_eq!((ran.status, &*ran.err), (0, ""), "{}", page.display());
            ran.out
        };
        let scripts = blocks.iter().filter(|block| block.0 == "nrd");
        let script: String = scripts.map(|block| format!("{}{END_OF_BLOCK}", block.1)).collect();
        let printed = run("page.nrd", &script);
        let mut printed = printed.split(END_OF_BLOCK);
        for (at, &(kind, code)) in blocks.iter().enumerate() {
            let out = match kind {
                "nrd" => printed.next().unwrap().into(),
                "ron" => run("page.ron", code),
                _ => continue,
            };
            if let Some(("text", expected)) = blocks.get(at + 1) {
                assert_eq!(out, *expected, "{}:\n{code}", page.display());
            }
            examples += 1;
        }
    }
    assert!(examples >= 10);
}
