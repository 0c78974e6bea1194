//! A monoid as a value: its text, its JSON, its files and its trace.

use serde_json::json;

use super::traces::trace_of;
use super::*;
use crate::explain::render::{self, Plain};

fn exported(script: &str) -> String {
    let Outcome::Export { bytes, .. } = last(&mut Workspace::default(), script) else { panic!() };
    String::from_utf8(bytes).unwrap()
}

#[test]
fn a_monoid_is_named_measured_and_follows_its_language() {
    let workspace = &mut Workspace::default();
    assert_eq!(
        run(workspace, "monoid = /(ab)*/\nM = monoid(monoid)\nM\nsize(M)"),
        "{ε, a, b, aa, ab, ba}; a monoid of 6 elements, with 4 idempotents and 3 D-classes\n6"
    );
    assert_eq!(run(workspace, "monoid = /(aaa)*/\nsize(M)\nsize({ab, b})"), "3\n3");
    assert!(refusal(workspace, "star(M)").1.contains("a monoid"));
    assert!(refusal(workspace, "export M \"m.jff\"").1.contains(".csv"));
    assert_eq!(answer("size(monoid({}))\nsize(monoid({ε}))"), "1\n1");
}

#[test]
fn a_class_is_one_letter_and_is_written_as_a_member() {
    let trace =
        trace_of(&mut Workspace::default(), r#"monoid(posix("[^a]*a[0-9]"))"#).unwrap().trace;
    let caption = trace.frame(0).caption;
    assert!(caption.contains("0 stands for [0-9]; A stands for [^"), "{caption}");
    assert_eq!(answer("size(monoid(posix(\"[a-z]+[0-9]\"))) == size(monoid(/aa*b/))"), "true");
    assert_eq!(answer("size(monoid(posix(\"(..)*\")))"), "3");
}

#[test]
fn a_long_word_is_named_by_its_start_and_exported_whole() {
    assert!(exported("export monoid(/(a^30)*/) \"m.md\"").contains("aaaaaaaa…"));
    assert!(exported("export monoid(/(a^30)*/) \"m.csv\"").contains(&"a".repeat(29)));
}

#[test]
fn json_has_the_counts_and_each_element() {
    let Outcome::Answered(answer, _) = last(&mut Workspace::default(), "monoid(/(aa)*/)") else {
        panic!()
    };
    let value = &answer.json()["value"];
    assert_eq!([&value["size"], &value["idempotents"], &value["classes"]["D"]], [2, 1, 1]);
    let [even, odd] = [&value["states"][0], &value["states"][1]];
    let classes = json!({"R": 1, "L": 1, "H": 1, "D": 1});
    assert_eq!(
        value["elements"][1],
        json!({"word": "a", "map": [odd, even], "accepted": false,
            "idempotent": false, "classes": classes})
    );
}

#[test]
fn the_files_and_the_trace_of_a_small_monoid() {
    let files =
        ["csv", "md"].map(|ending| exported(&format!("export monoid(/(ab)*/) \"m.{ending}\"")));
    insta::assert_snapshot!("files", files.join("\n").trim_start_matches('\u{feff}'));
    assert_eq!(exported("export monoid(/(ab)*/) \"m.tex\"").matches("\\begin{tabular}").count(), 6);
    let trace = trace_of(&mut Workspace::default(), "monoid(/(ab)*/)").unwrap().trace;
    let solution = render::solution(&trace, "monoid(/(ab)*/)", &Plain, &Budget::default());
    insta::assert_snapshot!("trace", solution.unwrap());
}

#[test]
fn a_trace_that_is_too_large_offers_the_plain_call() {
    let (_, message) = refusal(&mut Workspace::default(), "trace monoid(random_dfa(12))");
    assert!(message.contains("elements in a traced monoid") && message.contains("monoid(random"));
}
