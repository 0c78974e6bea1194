//! JFLAP's grammar files.

use std::path::Path;

use crate::budget::Budget;
use crate::formats::{self, Loaded, ReadError, ReadOptions, Writing};
use crate::language::Language;
use crate::syntax::write;

fn read(text: &str) -> Result<Loaded, ReadError> {
    formats::read(text, "g.jff", &ReadOptions::default(), &Budget::default())
}

/// A file with each rule on a line of its own, from line 2.
fn file(rules: &[(&str, &str)]) -> String {
    let production = |(left, right): &(&str, &str)| {
        format!("<production><left>{left}</left><right>{right}</right></production>\n")
    };
    format!(
        "<structure><type>grammar</type>\n{}</structure>",
        rules.iter().map(production).collect::<String>()
    )
}

fn language(text: &str) -> Language {
    read(text).unwrap().content.into_language(&Budget::default()).unwrap()
}

#[test]
fn a_linear_grammar_is_read_and_written_as_a_grammar() {
    let language =
        &language(&file(&[("S", "Ab"), ("A", "A&lt;"), ("A", ""), ("S", "λ"), ("", "")]));
    let rules = "grammar\n  S -> Ab | ε\n  A -> A\"<\" | ε\nend";
    assert_eq!(write::literal(language), rules);
    let path = Path::new("g.jff");
    let budget = &Budget::default();
    let writing = Writing::new(language, "G", path, budget);
    let written = super::super::jflap::write(&writing).unwrap();
    assert_eq!(write::literal(&self::language(&written)), rules);
}

#[test]
fn a_refusal_names_the_rule_and_its_line() {
    for (rule, cause) in [
        (("S", "aSb"), "the rule S → aSb has letters on both sides"),
        (("S", "AB"), "the rule S → AB has more than one variable"),
        (("S", "Sb"), "the rule S → Sb is left-linear, but S → aS is right-linear"),
        (("aS", "b"), "the rule aS → b must have one variable alone"),
    ] {
        let error = read(&file(&[("S", "aS"), rule])).unwrap_err();
        assert!(error.line == Some(3) && error.cause.to_string().starts_with(cause), "{error}");
    }
}

#[test]
fn a_doubtful_reading_gets_a_notice() {
    for (rules, notice) in [
        (&[("S", "aS|b")][..], "| was read as a choice"),
        (&[("S", "a S")], "a space in a rule"),
        (&[("S", "aB")], "the variable B has no rule"),
        (&[("A", "a"), ("S", "aA")], "the start variable is A"),
    ] {
        let notices = read(&file(rules)).unwrap().notices;
        assert!(notices.len() == 1 && notices[0].text.starts_with(notice), "{notices:?}");
    }
}
