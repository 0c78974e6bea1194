use std::fs;

use super::*;

fn class() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("in/late")).unwrap();
    for (name, text) in [
        ("late/guess.att", "0 0 a\n0 0 b\n0 1 a\n1 2 b\n2\n"),
        ("exact.jff", include_str!("../files/ends-in-ab.jff")),
        ("=lax.att", "0 0 a\n0 0 b\n0\n"),
        ("strict.att", "0 1 a\n1 2 b\n3 3 a\n2\n"),
        ("cut.jff", "<structure><type>fa"),
        (".DS_Store", "\0"),
    ] {
        fs::write(folder.path().join("in").join(name), text).unwrap();
    }
    folder
}

#[test]
fn each_file_gets_a_row_whatever_the_others_hold() {
    let folder = class();
    let grade = |options: &[&str]| {
        nerode_in(
            &folder.path().join("in"),
            &[
                &["grade", "/(a+b)*ab/", "=lax.att", "late", "strict.att", "cut.jff", "gone.jff"],
                options,
            ]
            .concat(),
        )
    };
    let csv = grade(&["--csv"]);
    let rows: Vec<&str> = csv.out.lines().collect();
    assert_eq!(csv.status, 2);
    assert_eq!(
        csv.err.lines().collect::<Vec<_>>(),
        [
            "note: the reference was read as the expression (a ∪ b)*ab, over {a, b}",
            "error: gone.jff: there is no such file or folder"
        ]
    );
    assert_eq!(
        rows[..2],
        [
            "file,verdict,witness,wrongly,deterministic,minimal,note",
            "'=lax.att,wrong,ε,accepted,yes,yes,"
        ]
    );
    assert!(
        rows[2].starts_with("cut.jff,unreadable,,,,,") && rows[2].contains("line 1"),
        "{}",
        rows[2]
    );
    assert_eq!(
        rows[3..],
        [
            "gone.jff,unreadable,,,,,there is no such file",
            "late/guess.att,correct,,,no,no,",
            "strict.att,wrong,aab,rejected,yes,no,"
        ]
    );
    let first = r#"{"file":"=lax.att","verdict":"wrong","witness":"","wrongly":"accepted","deterministic":true,"minimal":true,"note":null}"#;
    assert_eq!(grade(&["--json"]).out.lines().next(), Some(first));
    let whole = nerode_in(folder.path(), &["grade", "/a/", "in"]);
    assert_eq!((whole.status, whole.out.lines().count()), (1, 6));
}

#[test]
fn the_reference_may_be_a_file_and_a_bad_one_is_an_error() {
    let folder = class();
    assert_eq!(nerode_in(folder.path(), &["grade", "in/exact.jff", "in/late"]).status, 0);
    for reference in ["in/cut.jff", "absent.jff", "/a(/"] {
        let ran = nerode_in(folder.path(), &["grade", reference, "in"]);
        assert!(
            ran.status == 2 && ran.out.is_empty() && ran.err.contains("the reference"),
            "{ran:?}"
        );
    }
}

fn folder_of(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

#[test]
fn expression_files_are_graded_and_an_empty_folder_gets_a_row() {
    let folder = folder_of(&[
        ("key.txt", b"(a+b)*ab\n"),
        ("in/1/answer.txt", br"R = $\Sigma^* ab$"),
        ("in/2/.DS_Store", b"\0"),
        ("in/3/answer.re", b"(0+1)*01"),
    ]);
    let ran = nerode_in(folder.path(), &["grade", "key.txt", "in", "--csv"]);
    let rows: Vec<&str> = ran.out.lines().collect();
    assert!(ran.err.contains("was read as the expression (a ∪ b)*ab"), "{ran:?}");
    assert!(rows[1].contains(",correct,") && rows[1].contains("`--format words`"), "{ran:?}");
    assert!(rows[2].ends_with("2,unreadable,,,,,it holds no file"), "{ran:?}");
    assert!(rows[3].contains("its letters are {0, 1}, but the reference's are {a, b}"), "{ran:?}");
}

#[test]
fn advice_is_true_for_the_reference_and_in_a_statement_and_harms_no_other_file() {
    let dot = "digraph { q [shape=doublecircle]; p -> q [label=\"č\"]; q -> p [label=\"č\"] }";
    let cases: [(&[u8], &str, &str, &str, &str); 3] = [
        (b"a*", "format", "words", "words", r"a\*"),
        (b"\xe8", "encoding", "latin2", "\"latin2\"", "č"),
        (dot.as_bytes(), "start", "p", "\"p\"", "č(čč)*"),
    ];
    for (bytes, option, value, written, meant) in cases {
        let folder = folder_of(&[("in/f.txt", bytes), ("in/g.re", meant.as_bytes())]);
        let run = |arguments: &[&str]| nerode_in(folder.path(), arguments);
        let flag = format!("--{option}");
        assert!(run(&["grade", "in/f.txt", "in/g.re"]).err.contains(&flag), "{flag}");
        assert!(run(&["grade", "in/g.re", "in"]).out.contains(&flag), "{flag}");
        assert_eq!(run(&["grade", "in/f.txt", "in", &flag, value]).status, 0, "{flag}");
        let grade =
            |more: &str| run(&["run", "-e", &format!("grade(/{meant}/, \"in\"{more})")]).out;
        assert!(grade("").contains(&format!("`grade(…, {option} = ")), "{flag}");
        assert_eq!(grade(&format!(", {option} = {written}")).matches("correct").count(), 2);
    }
}

#[test]
fn a_description_is_a_reference_and_an_open_one_is_compared_up_to_a_length() {
    let folder = class();
    let grade = |reference| {
        nerode_in(
            &folder.path().join("in"),
            &["grade", reference, "exact.jff", "strict.att", "--csv"],
        )
    };
    let graded = grade("{w in {a, b}* | ends(w, \"ab\")}");
    let rows: Vec<&str> = graded.out.lines().collect();
    assert!(rows[1].starts_with("exact.jff,correct"), "{rows:?}");
    assert!(rows[2].starts_with("strict.att,wrong,aab,rejected"), "{rows:?}");
    let open = grade("{w in {a, b}* | ends(w, \"ab\") and size(w) > 0}");
    let rows: Vec<&str> = open.out.lines().collect();
    assert!(rows[1].contains("agrees up to length"), "{rows:?}");
    assert!(rows[2].starts_with("strict.att,wrong,aab,rejected"), "{rows:?}");
}
