//! The classes of languages, as statements.

use serde_json::{Value as Json, json};

use super::*;

fn json_of(script: &str, budget: &Budget) -> Json {
    let mut all = outcomes(&mut Workspace::default(), script, budget).unwrap();
    let Outcome::Answered(answer, _) = all.pop().unwrap().outcome else { panic!("{script}") };
    answer.json().into()
}

fn rows(language: &str, budget: &Budget) -> Vec<Json> {
    json_of(&format!("classify({language})"), budget)["value"].as_array().unwrap().clone()
}

/// A sign for each class, in the order of the tree.
fn signs(language: &str, budget: &Budget) -> String {
    let sign =
        |row: &Json| row["value"].as_bool().map_or('?', |holds| if holds { '+' } else { '-' });
    rows(language, budget).iter().map(sign).collect()
}

#[test]
fn textbook_languages_are_classified_with_words_that_accepts_confirms() {
    let budget = &Budget::default();
    for (language, expected) in [
        ("/(a+b)*/", "+++++++++"),
        ("/∅/", "+++++++++"),
        ("/ε/", "+++++++++"),
        ("{ab, b}", "++++++---"),
        ("/(a+b)*ab/", "+++++----"),
        ("/(ab)*/", "++++-----"),
        ("/a*b*/", "++++-++--"),
        ("/(a+b)*aa(a+b)*/", "+++------"),
        ("/a*ba*/", "++---+-+-"),
        ("/a*ba*ca*/", "+----+---"),
        ("/(a+b+c)*ac*/", "+--------"),
        ("/(b+ab*a)*/", "-------++"),
        (r#"posix("[a-z]+@[a-z]+")"#, "++---+---"),
        (r#"posix("([^x][^x])*")"#, "-------+-"),
    ] {
        assert_eq!(signs(language, budget), expected, "{language}");
        for row in rows(language, budget) {
            for (side, holds) in [("accepted", true), ("rejected", false)] {
                for word in row["witness"][side].as_array().into_iter().flatten() {
                    let asked = json_of(&format!("accepts({language}, {word})"), budget);
                    assert_eq!(asked["value"], holds, "{language}: {row}");
                }
            }
        }
    }
}

#[test]
fn witnesses_and_widths_are_in_the_json() {
    let budget = &Budget::default();
    let witness = |script| json_of(script, budget)["witness"].clone();
    assert_eq!(witness("is_star_free(/b(aa)*c/)"), json!({"x": "b", "y": "a", "z": "c"}));
    let families = json!({
        "accepted": [[["a"], "b", ["a"]]],
        "rejected": [[["a"], "b", ["a"], "b", ["a"]]],
    });
    assert_eq!(
        witness("is_locally_testable(/a*ba*/)"),
        json!({"accepted": ["aba"], "rejected": ["ababa"], "n": 1, "families": families})
    );
    assert_eq!(json_of("is_definite(/(a+b)*ab/)", budget)["width"], 2);
}

#[test]
fn a_class_past_the_budget_leaves_the_others_decided() {
    // Star-free with a neutral letter, so only its monoid can tell.
    let language = "shuffle(/(a+b)*a/ . power({a, b}, 4) . /c(a+b)*a/ . power({a, b}, 4), /d*/)";
    assert_eq!(signs(language, &Budget::default()), "+--------");
    assert_eq!(signs(language, &Budget::default().limited_to(30_000)), "?--------");
}
