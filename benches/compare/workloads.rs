//! The same questions in nerode's language and in foma's.

use std::path::Path;

use super::process::{NERODE, run};

pub struct Workload {
    pub name: String,
    pub statements: String,
    /// Empty if foma does not finish; a second algorithm then checks the answer.
    pub foma: Vec<String>,
    /// Whether there is an input a tenth the size.
    pub is_scaled: bool,
}

fn workload(name: &str, statements: &str, foma: &str) -> Workload {
    let foma = foma.lines().map(String::from).collect();
    Workload { name: name.into(), statements: statements.into(), foma, is_scaled: true }
}

/// One for each .mata file in the folder that `NERODE_NFAS` names. foma gets it as AT&T text.
fn real_nfas(folder: &Path) -> Vec<Workload> {
    let entries = std::env::var("NERODE_NFAS")
        .into_iter()
        .flat_map(|nfas| Path::new(&nfas).read_dir().unwrap());
    let mut files: Vec<_> =
        entries.map(|entry| entry.unwrap().path().canonicalize().unwrap()).collect();
    files.retain(|file| file.extension().is_some_and(|ending| ending == "mata"));
    files.sort();
    let converted = |file: &std::path::PathBuf| {
        let name = file.file_stem().unwrap().to_string_lossy();
        run(NERODE, &["run", "-e", &format!("export load({file:?}) \"{name}.att\"")], folder);
        let foma = format!("read att {name}.att\ndeterminize net\nminimize net");
        Workload {
            is_scaled: false,
            ..workload(&name, &format!("complexity(load({file:?}))"), &foma)
        }
    };
    files.iter().map(converted).collect()
}

pub fn all(folder: &Path) -> Vec<Workload> {
    const COFINITE_CONCAT: &str = "W = load(\"english.txt\") | {ε}\nV = load(\"french.txt\") | \
                                   {ε}\nX = ~over(W, V)\nY = ~over(V, W)\ncomplexity(X . Y)";
    let mut all = vec![
        workload("words", "complexity(load(\"english.txt\"))", "read text english.txt"),
        workload(
            "words, shuffled",
            "complexity(load(\"shuffled-english.txt\"))",
            "read text shuffled-english.txt",
        ),
        workload(
            "blow-up",
            "complexity(load(\"blow-up.att\"))",
            "read att blow-up.att\ndeterminize net\nminimize net",
        ),
        workload(
            "minimise",
            "complexity(load(\"random.att\"))",
            "read att random.att\nminimize net",
        ),
        workload("cycle", "complexity(load(\"cycle.att\"))", "read att cycle.att\nminimize net"),
        workload(
            "product",
            "complexity(load(\"left.att\") & load(\"right.att\"))",
            "read att left.att\nread att right.att\nintersect net",
        ),
    ];
    all.push(Workload {
        is_scaled: false,
        ..workload(
            "filters",
            "complexity(load(\"filters.att\"))",
            "read att filters.att\ndeterminize net\nminimize net",
        )
    });
    all.extend(real_nfas(folder));
    all.push(workload(
        "cofinite concat",
        COFINITE_CONCAT,
        "read text english.txt\ndefine A;\nread text french.txt\ndefine B;\nregex ~[~[A|0] \
         ~[B|0]];",
    ));
    all.push(workload(
        "cofinite star",
        "complexity(star(~load(\"english.txt\"), method = dynamic))",
        "",
    ));
    all
}
