//! `nerode grade` on an assignment, and `nerode handout`.

use std::fs;

use serde_json::{Value as Json, json};

use super::*;

const ONE: &str = "alphabet 0 1\nSecret = /0*1/\nP1 = problem(dfa, Secret, points = 10)\n";
const RIGHT: &str = "    0 1\n->s s f\n *f - -\n";

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn rows(folder: &Path, more: &[&str]) -> Vec<Json> {
    let ran = nerode_in(folder, &[&["grade", "hw.nrd", "class", "--json"], more].concat());
    assert!(ran.status < 2, "{ran:?}");
    ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// `student: verdict score` with each problem, and `?` for a review.
fn outline(rows: &[Json]) -> Vec<String> {
    let mark = |own: &Json| {
        format!(
            " {} {}{}",
            own["verdict"].as_str().unwrap(),
            own["score"],
            if own["review"] == true { "?" } else { "" }
        )
    };
    let row = |own: &Json| {
        format!(
            "{}:{}",
            own["student"].as_str().unwrap(),
            own["problems"].as_array().unwrap().iter().map(mark).collect::<String>()
        )
    };
    rows.iter().map(row).collect()
}

#[test]
fn the_bundled_class_is_graded_as_its_session_says() {
    let example = &project("sessions/assignment");
    let ran = nerode_in(example, &["grade", "hw.nrd", "class", "--csv"]);
    assert_eq!(ran.status, 1);
    assert!(
        ran.out.starts_with("student,P1,P2,P3,P4,total\nstudent01,10.00,10.00,5.00,15.00,40.00\n")
    );
    assert!(ran.err.contains("student03/problem4.txt answers no problem"));
    let fresh = Json::from(rows(example, &[]));
    let kept = nerode(&["run", "--json", "-e", "example assignment", "-e", "Class"]);
    assert_eq!(serde_json::from_str::<Json>(&kept.out).unwrap()["value"], fresh);
}

#[test]
fn each_website_names_its_students_in_its_own_way() {
    let receipt = "Name: A (a_1)\nAssignment: HW\n\nSubmission Field:\nP1: 0*1\n\nComments:\n";
    let metadata = "submission_7:\n  :submitters:\n  - :name: Gs One\n  :results:\n    :name: x\n";
    let folder = folder_with(&[
        ("hw.nrd", ONE),
        ("class/lee_LATE_12_340_p1.table", "    0 1\n->*s s s\n"),
        ("class/lee_LATE_12_341_p1-1.table", RIGHT),
        ("class/lee_13_350_notes_1_2.txt", "hello"),
        ("class/LATE_anon_x7Yz_360_P1.table", RIGHT),
        ("class/Mo One_17_assignsubmission_file_/p1.table", RIGHT),
        ("class/Mo Two_18_assignsubmission_file_hw_p1.table", RIGHT),
        ("class/Mo Two_18_assignsubmission_onlinetext/onlinetext.html", ""),
        ("class/HW P1_a_1_attempt_2026-01-31-23-59-00.txt", receipt),
        ("class/HW P1_b_attempt_2026-01-30-10-00-00_p1.table", RIGHT),
        ("class/HW P1_b_attempt_2026-01-31-10-00-00_p1.table", "    0 1\n->s s s\n"),
        ("class/HW P1_c_attempt_2026-01-31-10-00-00_P10.table", RIGHT),
        ("class/submission_7/P1/mine.table", RIGHT),
        ("class/submission_metadata.yml", metadata),
    ]);
    let rows = rows(folder.path(), &[]);
    assert_eq!(
        outline(&rows),
        [
            "Gs One: correct 10.0",
            "Mo One: correct 10.0",
            "Mo Two: correct 10.0?",
            "a_1: wrong form 5.0",
            "anon_x7Yz: correct 10.0",
            "b: wrong 0.0?",
            "c: missing 0.0",
            "lee (12): correct 10.0?",
            "lee (13): missing 0.0",
        ]
    );
    assert_eq!([&rows[7]["late"], &rows[8]["late"]], [true, false]);
    assert_eq!(rows[8]["unmatched"], json!(["lee_13_350_notes_1_2.txt"]));
}

#[test]
fn every_form_is_checked_and_credit_follows_the_rules() {
    let assignment = "alphabet a b
        A = problem(dfa, /a*b/, points = 10, complete = true)
        B = problem(nfa, /a*b/, points = 10, max_states = 2, credit = none)
        C = problem(pattern, /a(a+b)*/, points = 10)
        D = problem(grammar, /a*/, points = 10)
        E = problem(fooling, {a^n b^n | n >= 0}, points = 10)
        F = problem(any, {a^n b^n | n >= 0}, points = 10)
        G = problem(dfa, /(a+b)*ab/, points = 10)";
    let folder = folder_with(&[
        ("hw.nrd", assignment),
        ("class/x/a.table", "    a b\n->s s f\n *f - -\n"),
        ("class/x/b.table", "    a b\n->s s,t f\n t - f\n *f - -\n"),
        ("class/x/c.txt", "a.*"),
        ("class/x/rest.nrd", "D = grammar\nS -> aS | ε\nend\nE(i) = word(a^i)\nF = /a*b*/"),
        ("class/x/g.table", "    a b\n->s t s\n t t f\n f t s\n"),
        ("class/y/a.re", "a*b"),
        ("class/y/b.table", "    a b\n->s s f\n *f f -\n"),
        ("class/y/c.re", "a+b*"),
        ("class/y/rest.nrd", "D = /a*/\nE(i) = word(b^i)\nF = /(a+b)*/"),
        ("class/y/g.table", "    a b\n->*s t s\n t t f\n *f t s\n"),
    ]);
    let rows = rows(folder.path(), &[]);
    assert_eq!(
        outline(&rows),
        [
            "x: wrong form 5.0 wrong form 5.0 correct 10.0 correct 10.0 correct 10.0 \
             wrong 6.1 wrong 0.0?",
            "y: wrong form 5.0 wrong 0.0 wrong 5.0 wrong form 5.0 wrong 0.0? wrong 0.0 wrong 6.0"
        ]
    );
    assert!(rows[0]["problems"][5]["note"].as_str().unwrap().contains("up to a length"));
}

#[test]
fn a_submission_sees_and_costs_only_its_own() {
    let endless = "P1 = automaton\nstart 0\nn, a -> n + 1\nend";
    let folder = folder_with(
        &[
            ("hw.nrd", ONE),
            ("solution.table", RIGHT),
            ("class/a/mine.table", RIGHT),
            (
                "class/a/hw.nrd",
                "export /a/ \"written.re\"\nsave \"written.ron\"\n?!\nP1 = load(\"./mine.table\")",
            ),
            ("class/b/hw.nrd", "P1 = load(\"../a/mine.table\")"),
            ("class/c.nrd", "F(x) = load(x)\nP1 = F(\"../solution.table\")"),
            (
                "class/d.ron",
                "(version: 2, definitions: [(name: \"P1\", is: \"load(\\\"solution.table\\\")\")])",
            ),
            ("class/e.nrd", "open \"hw.nrd\"\nP1 = Secret"),
            ("class/f.nrd", "R = minimize(/0*1/)\nP1 = R"),
            ("class/g.nrd", "alphabet 0 1\nP1 = {0^n 1 | n >= 0}"),
            ("class/h.nrd", &format!("alphabet 0 1\n{endless}")),
            ("class/i.nrd", "P1 = grade(/a/, \".\")"),
            ("class/=j<i>&.ron", "Session(version: 2, definitions: [("),
            ("class/k/p1.table", "    0 1\n->\"<script>\" f f\n *f - -\n"),
        ]
        .map(|(name, text)| {
            (if cfg!(windows) && name.contains('<') { "class/=j&.ron" } else { name }, text)
        }),
    );
    #[cfg(unix)]
    std::os::unix::fs::symlink("../../solution.table", folder.path().join("class/b/p1.table"))
        .unwrap();
    let rows = rows(folder.path(), &["--feedback", "pages"]);
    let verdicts = rows.iter().map(|row| row["problems"][0]["verdict"].as_str().unwrap());
    let expected = [
        "unreadable",
        "correct",
        "unreadable",
        "unreadable",
        "unreadable",
        "unreadable",
        "wrong form",
        "wrong form",
        "unreadable",
        "unreadable",
        "wrong",
    ];
    assert_eq!(Vec::from_iter(verdicts), expected);
    assert!(rows[2..10].iter().all(|row| row["score"] == 0.0));
    let files =
        walkdir::WalkDir::new(folder.path()).into_iter().map(|own| own.unwrap().into_path());
    let (pages, others): (Vec<_>, Vec<_>) =
        files.partition(|own| own.extension().is_some_and(|own| own == "html"));
    assert!(
        pages.len() == rows.len() && others.iter().all(|own| own.file_stem().unwrap() != "written")
    );
    for page in pages.iter().map(|own| fs::read_to_string(own).unwrap()) {
        assert!(
            !page.contains("<script") && !page.contains("<i>") && !page.contains("0*1"),
            "{page}"
        );
    }
    fs::remove_file(folder.path().join("class/h.nrd")).unwrap();
    assert!(nerode_in(folder.path(), &["grade", "hw.nrd", "class", "--csv"]).out.contains("\n'=j"));
}

#[test]
fn an_expression_that_nerode_wrote_is_marked_for_review() {
    let folder = folder_with(&[
        ("hw.nrd", "alphabet 0 1\nP1 = problem(regex, /0*1/)"),
        ("class/a.nrd", "P1 = /0*1/"),
        ("class/b.nrd", "alphabet 0 1\nP1 = regex({0^n 1 | n >= 0})"),
    ]);
    let rows = rows(folder.path(), &[]);
    let [own, made] = [0, 1].map(|at| &rows[at]["problems"][0]);
    assert!(own["review"] == false && made["review"] == true && made["score"] == own["score"]);
    assert_eq!(made["note"], "it was made by the built-in operation regex");
}

#[test]
fn a_page_shows_an_automaton_as_the_student_drew_it() {
    let folder = folder_with(&[("hw.nrd", ONE), ("class/ann/notes.png", "")]);
    let draw = "new D 0 1\nedit D place q0 0 0\nedit D state q1 at 0 200\n\
                export D \"class/ann/P1.jff\"";
    assert_eq!(nerode_in(folder.path(), &["run", "-e", draw]).status, 0);
    nerode_in(folder.path(), &["grade", "hw.nrd", "class", "--feedback", "pages"]);
    let page = std::fs::read_to_string(folder.path().join("pages/ann.html")).unwrap();
    let across: Vec<&str> =
        page.split("<ellipse cx=").skip(1).filter_map(|own| own.split(' ').next()).collect();
    assert!(across.len() == 2 && across[0] == across[1], "{across:?}");
}

#[test]
fn a_handout_is_answered_saved_and_graded() {
    let assignment = fs::read_to_string(project("sessions/assignment/hw.nrd")).unwrap();
    let more = "P5 = problem(grammar, P2)\nP6 = problem(pattern, /0*/)\nP7 = problem(fooling, P1)";
    let folder = folder_with(&[("hw.nrd", &format!("{assignment}{more}")), ("class/.keep", "")]);
    let run = |arguments: &[&str]| nerode_in(folder.path(), arguments);
    let answer = "edit P1 move q0 0 q1\nedit P1 move q1 0 q0\nedit P1 move q0 1 q0\nedit \
         P1 move q1 1 q1\nedit P1 final q0\nP3 = /1*/\ntest P1\ntest P2\ntest P3\ntest P4";
    for (name, flags, told) in [
        ("with", &["--targets"][..], ["true", "false", "false", "false"]),
        ("without", &[], ["unknown", "false", "unknown", "false"]),
    ] {
        assert_eq!(run(&[&["handout", "hw.nrd", "hw.ron"], flags].concat()).status, 0);
        let handout = fs::read_to_string(folder.path().join("hw.ron")).unwrap();
        assert!(
            ["DeleteZero", "count(", "(0+1)*01"]
                .iter()
                .all(|own| handout.contains(own) == (name == "with"))
        );
        let ran =
            run(&["run", "hw.ron", "-e", answer, "-e", &format!("save \"class/{name}.ron\"")]);
        assert_eq!(
            Vec::from_iter(ran.out.lines().map(|line| line.split(':').next().unwrap())),
            told,
            "{ran:?}"
        );
        assert_eq!(ran.err, "");
    }
    let marks =
        " correct 10.0 missing 0.0 wrong 0.26 missing 0.0 missing 0.0 missing 0.0 missing 0.0";
    assert_eq!(
        outline(&rows(folder.path(), &[])),
        [format!("with:{marks}"), format!("without:{marks}")]
    );
    assert_eq!(run(&["handout", "hw.ron", "hw.ron"]).status, 2);
}

#[test]
fn a_session_keeps_results_and_changes_when_the_folder_is_gone() {
    let folder =
        folder_with(&[("hw.nrd", ONE), ("class/a/p1.table", RIGHT), ("class/b/p1.re", "1")]);
    let run = |script: &str| nerode_in(folder.path(), &["run", "graded.ron", "-e", script]);
    rows(folder.path(), &["--session", "graded.ron"]);
    assert_eq!(
        nerode_in(folder.path(), &["grade", "hw.nrd", "class", "--session", "graded.ron"]).status,
        2
    );
    let changes = "G = grade(Secret, \"class\")\nmark Class P1 score 7.5 for \"b\"\nmark \
         Class P1 comment \"<b>Good\" for \"a\" \"b\"\nsave \"graded.ron\"\nG\nClass";
    let before = run(changes).out;
    assert!(before.contains("7.50*"), "{before}");
    let again =
        nerode_in(folder.path(), &["grade", "graded.ron", "class", "--csv", "--feedback", "pages"]);
    assert_eq!(again.out, "student,P1,total\na,10.00,10.00\nb,7.50,7.50\n");
    assert!(
        fs::read_to_string(folder.path().join("pages/b.html")).unwrap().contains("&lt;b&gt;Good")
    );
    assert!(run("Secret = /1/\nClass").out.contains("7.50?"));
    fs::remove_dir_all(folder.path().join("class")).unwrap();
    assert_eq!(run("G\nClass\nexport Class \"pages.zip\"").out, before);
    let zipped = nerode_in(folder.path(), &["grade", "/a/", "pages.zip"]).out;
    assert!(zipped.contains("a.html") && zipped.contains("b.html"));
    assert!(run("mark Class P1 score 1 for \"c\"").err.contains("no student named c"));
    assert_eq!(run("mark = {0}\nmark . mark == {00}").out, "true\n");
}

#[cfg(unix)]
#[test]
fn the_manuals_autograder_writes_what_gradescope_reads() {
    let page = fs::read_to_string(project("docs/assignments.md")).unwrap();
    let script = page.split("```sh\n").last().unwrap().split("```").next().unwrap();
    let folder = folder_with(&[
        ("run_autograder", script),
        ("source/hw.nrd", &format!("{ONE}P2 = problem(regex, /1/)")),
        ("submission/p1.table", RIGHT),
        ("submission/p2.re", "1*"),
        ("submission/<b>.txt", ""),
        ("results/stdout", ""),
    ]);
    let path = format!("{}:/usr/bin:/bin", Path::new(NERODE).parent().unwrap().display());
    let ran = Command::new("sh")
        .arg("run_autograder")
        .current_dir(&folder)
        .env("PATH", path)
        .output()
        .unwrap();
    assert!(ran.status.success());
    let results: Json =
        serde_json::from_slice(&fs::read(folder.path().join("results/results.json")).unwrap())
            .unwrap();
    let tests = results["tests"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(tests.iter().map(|own| json!([
            own["name"],
            own["status"],
            own["max_score"]
        ]))),
        [json!(["P1", "passed", 10.0]), json!(["P2", "failed", 1.0])]
    );
    assert_eq!(results["score"].as_f64(), tests.iter().map(|own| own["score"].as_f64()).sum());
    assert!(
        results["output_format"] == "text"
            && results["output"].as_str().unwrap().contains("<b>.txt")
    );
    assert!(tests[1]["output"].as_str().unwrap().contains("ε is wrongly accepted"));
}
