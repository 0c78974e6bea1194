use super::*;

/// A module imports only from itself and from rows below its own.
const ROWS: [&[&str]; 12] = [
    &["cli", "tui"],
    &["session"],
    &["workspace"],
    &["lab"],
    &["explain"],
    &["formats"],
    &["syntax", "diagram"],
    &["language"],
    &["algorithms"],
    &["automata"],
    &["budget"],
    &["text"],
];

#[test]
fn modules_import_only_from_lower_layers() {
    let row = |module: &str| {
        ROWS.iter()
            .position(|row| row.contains(&module))
            .unwrap_or_else(|| panic!("{module} is in no layer"))
    };
    let mut imports = 0;
    for file in walkdir::WalkDir::new(project("src"))
        .min_depth(2)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
    {
        let module =
            file.strip_prefix(project("src")).unwrap().iter().next().unwrap().to_str().unwrap();
        let source = if file.extension().is_some_and(|ending| ending == "rs") {
            std::fs::read_to_string(&file).unwrap()
        } else {
            continue;
        };
        for used in source
            .split("crate::")
            .skip(1)
            .filter_map(|rest| rest.split(|c: char| !c.is_alphabetic()).next())
        {
            // A test may write its inputs in the statement language.
            let is_test_input =
                matches!((module, used), ("diagram", "syntax") | ("lab", "workspace"))
                    && file.with_extension("").iter().any(|part| part == "tests");
            assert!(
                is_test_input || used == module || row(used) > row(module),
                "{} imports {used}",
                file.display()
            );
            imports += 1;
        }
    }
    assert!(imports > 100);
}
