//! Patterns that come from other programs, and limits that two features could get round together.

use super::*;
use crate::automata::testing::for_seeds;

#[test]
fn a_javascript_literal_is_read_with_its_flags() {
    for (literal, plain) in [
        ("/^[a-z]+$/i", "[a-zA-Z]+"),
        (r"/^a\/b$/gu", "a/b"),
        ("/^a.b$/s", r"a[\s\S]b"),
        ("/^a[^]$/", r"a[\s\S]"),
    ] {
        assert_eq!(answer(&format!("posix(r\"{literal}\") == posix(r\"{plain}\")")), "true");
    }
    assert!(answer("posix(\"/^[a-z]+$/i\") == posix(\"/^[0-9]+$/\")").starts_with("false"));
    assert!(answer(r#"accepts(posix(r"/a\$/"), "/a$/")"#).starts_with("true\nthe slashes"));
    let (_, message) = refusal(&mut Workspace::default(), "posix(\"/^a$/q\")");
    assert_eq!(message, "q is not a flag, at character 6 of the pattern");
}

#[test]
fn a_raw_string_keeps_its_backslashes() {
    assert_eq!(answer(r#"shortest(posix(r"C:\\dir"))"#), r#""C:\\dir""#);
    assert_eq!(answer(r##"shortest(posix(pattern = r#"a"b"#))"##), r#""a\"b""#);
    assert!(answer(r#"shortest(posix("C:\\dir"))"#).starts_with("\"C:0ir\"\n\\\\ in these quotes"));
    assert_eq!(answer("r = {a}\ncount(r)"), "1");
}

#[test]
fn a_shape_from_another_program_gets_the_spelling_to_use() {
    for (pattern, advice) in [
        ("[a-z&&[^aeiou]]", "(?![aeiou])[a-z]"),
        ("[a-d[m-p]]", "[a-dm-p]"),
        (r"\p{Punct}", "[[:punct:]]"),
        (r"\(ab\)\{2\}", "write (a|b)"),
        (r"a\{2\}", "write a{2}"),
        (r"\<ab\>", r"write \b"),
        ("[[=a=]]", "list the characters"),
        ("[:alpha:]", "[[:alpha:]]"),
        ("[^]a[b]", r"[\s\S]"),
        (r"(?u)\w", r"[\p{L}\p{N}_]"),
        ("a{1, 2}", "a{1,2}"),
        ("/ab/i", "/^…$/"),
        ("/^ab/", "only one end"),
        ("a^b", "matches no word"),
        ("(?=a)b", "matches no word"),
    ] {
        let said = answer(&format!("P = posix(r\"{pattern}\")"));
        assert!(said.contains(advice), "{pattern}: {said}");
    }
    for pattern in
        [r"\(\d{3}\)", "[]a]", "[^]]", "[a&]", "[[:alpha:]]", r"[\[\]]", r"\w{1,2}", "/usr/bin"]
    {
        assert_eq!(answer(&format!("P = posix(r\"{pattern}\")")), "", "{pattern}");
    }
    for (pattern, advice) in [("[^]", r"[\s\S]"), (r"\p{Alnum}", "[[:alnum:]]")] {
        let (_, message) = refusal(&mut Workspace::default(), &format!("posix(r\"{pattern}\")"));
        assert!(message.contains(advice), "{pattern}: {message}");
    }
    assert!(answer("G = grade({}, \"words.txt\")").contains("the reference matches no word"));
}

fn exported(script: &str) -> (String, String) {
    let last = outcomes(&mut Workspace::default(), script, &Budget::default()).unwrap().pop();
    let Some(Executed { outcome: Outcome::Export { bytes, .. }, warnings, .. }) = last else {
        panic!()
    };
    (String::from_utf8(bytes).unwrap(), warnings.iter().map(ToString::to_string).collect())
}

#[test]
fn exports_say_what_other_programs_will_not_take() {
    let (text, _) = exported("export load(\"../cases/bits.mata\") \"f.mata\"");
    assert!(text.starts_with("@NFA-bits") && !text.contains("%Alphabet"), "{text}");
    assert_eq!(exported("export trim(minimize(/a^499/)) \"f.mmd\"").1, "");
    assert!(exported("export trim(minimize(/a^500/)) \"f.mmd\"").1.contains("501 edges"));
}

#[test]
fn a_pattern_file_keeps_the_characters_that_composing_would_change() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f.pattern");
    let file = crate::text::quote(&path.to_string_lossy());
    for class in [r"\p{Greek}", r"\p{Zs}", r"e\p{M}"] {
        std::fs::write(&path, exported(&format!("export posix(r\"{class}\") {file}")).0).unwrap();
        assert_eq!(answer(&format!("load({file}) == posix(r\"{class}\")")), "true", "{class}");
    }
    for (stored, meant) in [("[\u{2126}é]", r"[\u2126é]"), ("e\u{301}", "é"), (" \nab\n  \n", "ab")]
    {
        std::fs::write(&path, stored).unwrap();
        assert_eq!(answer(&format!("load({file}) == posix(r\"{meant}\")")), "true", "{stored}");
    }
}

#[test]
fn a_refusal_names_the_limit_that_was_met() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f.tex");
    let names: Vec<String> = ('a'..='l').map(|c| format!("\\m{c}")).collect();
    let nested: String =
        names.windows(2).map(|two| format!("\\def{}{{{}}}\n", two[0], two[1].repeat(99))).collect();
    std::fs::write(
        &path,
        format!(
            "{nested}\\def\\ml{{x}}\\begin{{tikzpicture}}\\node[state] (p) \
             {{\\ma}};\\end{{tikzpicture}}"
        ),
    )
    .unwrap();
    for (script, limit) in [
        (format!("A = [1]{}", "\nA = [A, A]".repeat(32)), "the list size limit"),
        (format!("A = [1]{}", "\nA = [A]".repeat(1001)), "the nesting limit"),
        ("9^9^9".into(), "the number size limit"),
        (
            format!("load({})", crate::text::quote(&path.to_string_lossy())),
            "once its macros and loops are expanded",
        ),
    ] {
        let (_, message) = refusal(&mut Workspace::default(), &script);
        assert!(message.contains(limit), "{message}");
    }
}

/// The steps of work that `script` takes.
fn work(script: &str) -> u64 {
    let budget = Budget::default();
    let (source, workspace) = (script.into(), &mut Workspace::default());
    let setting = Setting { folder: Path::new(""), files: &[], embeds: false };
    let mut offset = 0;
    while let Some(statement) = parse_statement(&source, offset, None, &budget).unwrap() {
        let statement = workspace.prepare(statement, setting);
        offset = workspace.execute(statement, setting, &budget).unwrap().span.offsets.end;
    }
    budget.checkpoint().unwrap();
    crate::budget::Limit::Work.standard() - budget.remaining()
}

#[test]
fn a_run_of_edits_costs_about_as_much_as_its_table() {
    let chain = |length: usize| {
        let edits = (0..length).map(|at| format!("\nedit D move q{at} a q{}", at + 1));
        work(&format!("new D{}", edits.collect::<String>()))
    };
    assert!(chain(1000) < 20 * chain(100), "{} and {}", chain(100), chain(1000));
}

#[test]
fn a_run_of_edits_does_what_they_do_one_by_one_and_stops_at_the_first_that_fails() {
    use rand::seq::IndexedRandom;
    let edits = [
        "move q0 a p",
        "move p b q0, r",
        "final p",
        "remove r",
        "start r",
        "letter c",
        "drop c",
        "rename p r",
    ];
    for_seeds(60, |rng| {
        let lines: Vec<String> =
            (0..6).map(|_| format!("edit D {}", edits.choose(rng).unwrap())).collect();
        let [together, apart] = ["\n", "\nstates(D)\n"].map(|between| {
            let workspace = &mut Workspace::default();
            let failure =
                outcomes(workspace, &format!("new D\n{}", lines.join(between)), &Budget::default())
                    .err();
            (
                workspace.get("D").unwrap().formula().source().to_owned(),
                failure.map(|own| own.fault.to_string()),
            )
        });
        assert_eq!(together, apart, "{lines:?}");
    });
}

#[test]
fn the_trace_of_a_right_quotient_says_which_one_it_is() {
    for (operation, kind) in [
        ("right_full_quotient", "right full quotient"),
        ("right_nonfull_quotient", "right non-full quotient"),
    ] {
        let trace =
            traces::trace_of(&mut Workspace::default(), &format!("{operation}(/ab*/, /b*/)"))
                .unwrap()
                .trace;
        assert!(trace.frame(trace.len() - 1).caption.contains(&format!("this is the {kind} of")));
    }
}

#[test]
fn an_experiments_variable_is_visible_inside_a_description() {
    let said = answer("experiment({0^n | true}, n = 1..4)");
    let maxima: Vec<&str> =
        said.lines().skip(1).filter_map(|row| row.split_whitespace().nth(2)).collect();
    assert_eq!(maxima, ["3", "4", "5", "6"]);
}
