use std::fs;
use std::io::{BufRead, BufReader};

use super::*;

fn script(text: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.nrd"), text).unwrap();
    nerode_in(folder.path(), &["run", "s.nrd"])
}

#[test]
fn every_assertion_of_the_case_scripts_holds() {
    for name in [
        "textbook",
        "corners",
        "operations",
        "cofinite",
        "letters",
        "claims",
        "constructions",
        "descriptions",
        "fooling",
    ] {
        let ran = nerode(&["run", &format!("tests/cases/{name}.nrd")]);
        assert!(
            ran.status == 0 && (name == "letters" || (ran.out + &ran.err).is_empty()),
            "{name}"
        );
    }
}

#[test]
fn answers_go_to_standard_output_as_text_or_json() {
    let questions = ["run", "-e", "equivalent(/a*b*/, /(a+b)*/)", "-e", "complexity(/a*b*/)"];
    assert_eq!(nerode(&questions).out, "false: \"ba\" is in the second only\n3\n");
    assert_eq!(
        nerode(&[&questions[..], &["--json"]].concat()).out,
        "{\"statement\":\"equivalent(/a*b*/, \
         /(a+b)*/)\",\"value\":false,\"witness\":\"ba\",\"side\":\"second\"}\n{\"statement\":\"\
         complexity(/a*b*/)\",\"value\":3}\n"
    );
}

#[test]
fn a_failed_assertion_goes_on_and_an_error_stops() {
    let failed = script("assert /a/ == /b/\n1");
    assert_eq!((failed.status, &*failed.out), (1, "1\n"));
    assert_eq!(
        failed.err,
        "assertion failed: s.nrd:1: assert /a/ == /b/: \"a\" is in the first only\n"
    );
    let broken = script("1\r\nstar(Nope)\r\n2");
    assert_eq!((broken.status, &*broken.out), (2, "1\n"));
    assert_eq!(
        broken.err,
        "error: s.nrd:2:6: there is no definition named Nope\n  star(Nope)\n       ^^^^\n"
    );
}

#[test]
fn paths_are_relative_to_the_script_and_a_saved_session_runs() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("in")).unwrap();
    fs::write(folder.path().join("in/w.txt"), "cafe\u{301}\n").unwrap();
    fs::write(folder.path().join("in/s.nrd"), "W = load(“w.txt”)\nsave \"s.ron\"").unwrap();
    assert_eq!(nerode_in(folder.path(), &["run", "in/s.nrd"]).status, 0);
    fs::remove_file(folder.path().join("in/w.txt")).unwrap();
    assert_eq!(
        nerode_in(folder.path(), &["run", "in/s.ron", "-e", "accepts(W, \"café\")"]).out,
        "true\n"
    );
}

#[test]
fn an_automaton_file_is_defined_under_its_own_name_or_refused_by_its_own_line() {
    assert_eq!(
        nerode(&["run", "tests/files/ends-in-ab.att", "-e", "complexity(ends_in_ab)"]).out,
        "3\n"
    );
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("f.att"), "0 1 a\n1 2 a b\n").unwrap();
    let ran = nerode_in(folder.path(), &["run", "f.att"]);
    assert!(
        ran.status == 2 && ran.err.starts_with("error: f.att, line 2: this is a transducer"),
        "{ran:?}"
    );
}

#[test]
fn absurd_sizes_are_refused_by_the_name_of_a_limit() {
    let nested = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(100_000), close.repeat(100_000))
    };
    for (text, limit) in [
        (nested("(", "/a/", ")"), "nesting"),
        (nested("star(", "/a/", ")"), "nesting"),
        (format!("/{}/", nested("(", "a", ")")), "nesting"),
        ("/((a^1000)^1000)^1000/".into(), "state"),
        ("power(/ab/, 4000000000)".into(), "state"),
        ("count(/(a+b)*/, 1000000000000)".into(), "work"),
        ("regex(random_dfa(1000), method = rij)".into(), "work"),
        ("trace minimize(random_dfa(2001))".into(), "trace size"),
    ] {
        let ran = script(&text);
        assert!(
            ran.status == 2 && ran.err.contains(&format!("the {limit} limit")),
            "{limit}: {ran:?}"
        );
    }
}

#[test]
fn the_deepest_nesting_and_a_word_of_a_million_letters_are_answered() {
    assert_eq!(
        script(&format!("complexity({}/a/{})", "star(reverse(".repeat(495), ")".repeat(990))).out,
        "1\n"
    );
    assert_eq!(script(&format!("accepts(/(aa)*/, \"{}\")", "a".repeat(1_000_000))).out, "true\n");
}

#[test]
fn control_characters_never_come_out_raw() {
    let statements = [
        "-e",
        r#"L = {"\u{1b}[2J\u{9b}"}"#,
        "-e",
        "show L",
        "-e",
        "words(L, 1)",
        "-e",
        "trace trie(L)",
        "-e",
        "\u{1b}\u{9b}",
    ];
    for format in ["--json", "--budget=1"] {
        let ran = nerode(&[&["run", format], &statements[..]].concat());
        assert!(
            ran.out.contains("[2J")
                && !(ran.out + &ran.err).contains(|c: char| c.is_control() && c != '\n')
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let arguments = ["run", "-e", "show minimize(/(a+b)*a(a+b)^14/)"];
    let mut child = Command::new(NERODE)
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
}

#[test]
fn without_a_terminal_it_points_to_run() {
    let ran = nerode(&[]);
    assert!(ran.status == 2 && ran.err.contains("nerode run"), "{ran:?}");
}

#[test]
fn it_documents_itself() {
    assert!(nerode(&["--help"]).out.contains("Examples:"));
    assert!(nerode(&["completions", "bash"]).out.contains("--budget"));
    assert!(nerode(&["man"]).out.contains(".SH \"NERODE GRADE\""));
}

#[test]
fn a_file_that_load_reads_is_not_run_as_a_script() {
    let folder = tempfile::tempdir().unwrap();
    let fado = fs::read(project("tests/files/ends-in-ab.fa")).unwrap();
    let table = fs::read(project("tests/files/ends-in-ab.md")).unwrap();
    let script = b"alphabet a b\nx = complement(~/(a+b)*ab/)".to_vec();
    for (file, bytes) in
        [("x.fado", &fado), ("x", &fado), ("x.markdown", &table), ("s.md", &script)]
    {
        fs::write(folder.path().join(file), bytes).unwrap();
        let ran = nerode_in(folder.path(), &["run", file, "-e", "x == /(a+b)*ab/"]);
        assert_eq!((ran.status, &*ran.out), (0, "true\n"), "{file}: {}", ran.err);
    }
}

#[test]
fn brackets_round_a_question_do_not_change_what_it_prints() {
    let ran = script("regex(minimize(/ab*/))\n(regex(minimize(/ab*/)))\n ( regex({a}) ) # why");
    assert_eq!(ran.out, "ab*\nab*\na\n");
}

#[test]
fn an_export_over_the_script_or_a_loaded_file_is_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let script = "count(load(\"w.txt\"))\nexport {a} \"./w.txt\"\nexport {a} \"new.txt\"\nexport \
                  {a} \"s.nrd\"";
    std::fs::write(folder.path().join("s.nrd"), script).unwrap();
    std::fs::write(folder.path().join("w.txt"), "one").unwrap();
    let ran = nerode_in(folder.path(), &["run", "s.nrd"]);
    let warnings: Vec<&str> = ran.err.lines().collect();
    assert_eq!((ran.status, warnings.len()), (0, 2), "{ran:?}");
    assert!(warnings[0].ends_with("w.txt, which this run loaded"));
    assert!(warnings[1].ends_with("s.nrd, the script that is running"));
}

#[test]
fn a_line_that_is_a_statement_runs_and_any_other_expression_is_loaded() {
    let folder = tempfile::tempdir().unwrap();
    for (text, name) in [("R = /a*/", "R"), ("R = (a|a)*", "f"), ("(a+a)*", "f"), ("0*", "f")] {
        std::fs::write(folder.path().join("f.txt"), text).unwrap();
        let ran = nerode_in(folder.path(), &["run", "f.txt", "-e", &format!("count({name})")]);
        assert!(ran.out.starts_with("infinite"), "{text}: {ran:?}");
    }
}

/// Here a backslash is a character of the file's name.
#[cfg(unix)]
#[test]
fn a_windows_path_keeps_its_backslashes_in_every_statement() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"export /ab/ "C:\Users\tom\new.jff"
        L = load("C:\Users\tom\new.jff")
        save "C:\temp\new.ron"
        open "C:\temp\new.ron"
        assert L == load("C:\\Users\\tom\\new.jff")
        grade(L, "C:\Users\tom\new.jff")
        load("hw\new.jff")"#;
    let ran = nerode_in(folder.path(), &["run", "-e", script]);
    assert!(ran.out.contains("correct") && ran.err.contains("between folders"), "{ran:?}");
    assert!(folder.path().join(r"C:\temp\new.ron").exists());
}
