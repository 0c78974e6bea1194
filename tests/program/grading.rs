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
    assert_eq!((csv.status, &*csv.err), (2, "error: gone.jff: there is no such file or folder\n"));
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
