//! Descriptions against their plain meaning, written out in Rust, on all short words.

use std::collections::BTreeSet;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::automata::testing::{TestRng, for_seeds, short_words};
use crate::automata::{Alphabet, Symbol, Word};
use crate::language::open::AnyLanguage;

type Meaning = fn(&str) -> bool;

fn bits() -> Alphabet {
    "01".chars().map(Symbol::Char).collect()
}

fn texts(longest: usize) -> Vec<String> {
    short_words(&bits(), longest).iter().map(Word::text).collect()
}

fn over_bits() -> Workspace {
    let mut workspace = Workspace::default();
    run(&mut workspace, "alphabet 0 1\nEven = /((0+1)(0+1))*/\nOnes = /01*/");
    workspace
}

#[track_caller]
fn answered(workspace: &mut Workspace, expression: &str) -> Answer {
    let Outcome::Answered(answer, _) = last(workspace, expression) else { panic!("{expression}") };
    answer
}

#[track_caller]
fn language_of(workspace: &mut Workspace, expression: &str) -> AnyLanguage {
    match answered(workspace, expression).value {
        Value::Open(language) => AnyLanguage::Open(language),
        other => AnyLanguage::Regular(other.language().unwrap().clone()),
    }
}

/// Checks membership, and the words of each length, against `meaning`.
#[track_caller]
fn assert_means(
    language: &AnyLanguage,
    source: &str,
    longest: usize,
    meaning: impl Fn(&str) -> bool,
) {
    let budget = &Budget::default();
    let mut members = Vec::new();
    for text in texts(longest) {
        let holds = language.accepts(&Word::of_chars(&text), budget).unwrap();
        assert_eq!(holds, meaning(&text), "{source} on {text:?}");
        members.extend(holds.then_some(text));
    }
    let tested = language.tested(budget).unwrap();
    let listed = tested.search(usize::MAX, longest, budget).unwrap().words;
    assert_eq!(listed.iter().map(Word::text).collect::<Vec<_>>(), members, "{source}");
}

fn count(w: &str, part: &str) -> i64 {
    (0..w.len()).filter(|&at| w[at..].starts_with(part)).count() as i64
}

fn value(w: &str, base: i64) -> i64 {
    w.bytes().fold(0, |value, digit| value * base + i64::from(digit - b'0'))
}

fn reverse(w: &str) -> String {
    w.chars().rev().collect()
}

/// Whether `w` is 0ⁿ1ᵐ with `holds(n, m)`.
fn blocks(w: &str, holds: impl Fn(i64, i64) -> bool) -> bool {
    !w.contains("10") && holds(count(w, "0"), count(w, "1"))
}

fn cuts(w: &str) -> impl Iterator<Item = (&str, &str)> {
    (0..=w.len()).map(|at| w.split_at(at))
}

const CLOSED: &[(&str, Meaning)] = &[
    (r#"{w | count(w, "0") % 2 == 0 and not contains(w, "11")}"#, |w| {
        count(w, "0") % 2 == 0 && !w.contains("11")
    }),
    (r#"{w | value(w, 2) % 3 == 0 or letter(w, -2) == "1"}"#, |w| {
        value(w, 2) % 3 == 0 || w.ends_with("10") || w.ends_with("11")
    }),
    ("{0^n 1^m | n % 2 == 0 and m >= 2}", |w| blocks(w, |n, m| n % 2 == 0 && m >= 2)),
    ("{0^n1^m : n, m >= 1, 2n + m <= 7}", |w| blocks(w, |n, m| n >= 1 && m >= 1 && 2 * n + m <= 7)),
    ("{0ⁿ1ᵐ | 2 <= n * m < 7}", |w| blocks(w, |n, m| (2..7).contains(&(n * m)))),
    ("{0^(2n + 1) 1^{m+k} | k == 2}", |w| blocks(w, |n, m| n % 2 == 1 && m >= 2)),
    ("{0^n 0^m | not (n == 1 or m == 1) and n + m == 2}", |w| w == "00"),
    ("{(0^2 1)^n 1 | n mod 2 == 1}", |w| w == "0011"),
    (r#"{w | count(w, "00") == 2}"#, |w| count(w, "00") == 2),
    (r#"{word | |word| > 2 and letter(word, 3) != "0"}"#, |w| w.get(2..3) == Some("1")),
    (r#"{w | letter(w, 3) != "0"}"#, |w| w.get(2..3) == Some("1")),
    (r#"{w | w == "ε" or "01" == w or w != ε and false}"#, |w| w.is_empty() || w == "01"),
    ("{w | w in Even and reverse(w) not in Ones | {00}}", |w| {
        w.len() % 2 == 0 && w != "00" && !(w.ends_with('0') && count(w, "0") == 1)
    }),
    ("{w ∈ {0}^* | length(w) >= 2}", |w| w.len() >= 2 && !w.contains('1')),
    ("{w^R | value(w, 2) % 5 == 1}", |w| value(&reverse(w), 2) % 5 == 1),
    (r#"{x 1 y | x in Ones and not ends(y, "0")}"#, |w| {
        cuts(w).any(|(x, y)| {
            x.starts_with('0') && count(x, "0") == 1 && y.starts_with('1') && !y.ends_with('0')
        })
    }),
    ("{w1 w2 | length(w1) == 2}", |w| w.len() >= 2),
    ("{0w1 | true}", |w| w.starts_with('0') && w.ends_with('1')),
    ("{ε | true}", str::is_empty),
    (r#"{w | abs(count(w, "0") - count(w, "1")) % 2 == 1}"#, |w| w.len() % 2 == 1),
    (r#"{w | if |w| <= 3 then ends(w, "1") else ends(w, "0")}"#, |w| {
        w.ends_with(if w.len() <= 3 { '1' } else { '0' })
    }),
    (r#"{w | some position i of w: letter(w, i - 2) == "1"}"#, |w| {
        w.find('1').is_some_and(|at| at + 2 < w.len())
    }),
    ("{w | every run x of w: x in {u | length(u) < 3}}", |w| {
        !w.contains("000") && !w.contains("111")
    }),
    ("{x y | length(x) == 3 and contains(y, x)}", |w| w.len() >= 3 && w[3..].contains(&w[..3])),
    (r#"{w | count(w, "01") == count(w, "10")}"#, |w| count(w, "01") == count(w, "10")),
    ("{w | letter(w, 1) == letter(w, -1)}", |w| !w.is_empty() && w[..1] == w[w.len() - 1..]),
    ("{0^n 1^n | n ≤ 3}", |w| blocks(w, |n, m| n == m && n <= 3)),
    ("{0^n 1^m | m == n % 3}", |w| blocks(w, |n, m| m == n % 3)),
    (r#"{w ∈ Σ* | |w| mod 2 ≠ 0 and count(w, "0") ≥ 2}"#, |w| {
        w.len() % 2 == 1 && count(w, "0") >= 2
    }),
    ("{xy | x 1 y ∈ Ones}", |w| blocks(w, |n, _| n == 1)),
    ("{w | w w^R in Even and x w 1^n in Ones}", |w| blocks(w, |n, _| n <= 1)),
    ("{w | w y in Ones, length(y) == 2 * length(w)}", |w| {
        !w.is_empty() && blocks(w, |n, _| n == 1)
    }),
];

const OPEN: &[(&str, Meaning)] = &[
    ("{0^n 1^m | n < m}", |w| blocks(w, |n, m| n < m)),
    ("{0^n 1^n | n >= 0}", |w| blocks(w, |n, m| n == m)),
    ("{0^n 1^m | m == 2 * n + 1}", |w| blocks(w, |n, m| m == 2 * n + 1)),
    ("{0^n 1^m | n - m == 1}", |w| blocks(w, |n, m| n - m == 1)),
    ("{0^n 1^(n + m) | m < 2}", |w| blocks(w, |n, m| m == n || m == n + 1)),
    ("{1^(n^2) | n >= 1}", |w| blocks(w, |n, m| n == 0 && [1, 4].contains(&m))),
    ("{1^(2^n) | true}", |w| blocks(w, |n, m| n == 0 && [1, 2, 4, 8].contains(&m))),
    ("{w | w == reverse(w)}", |w| w == reverse(w)),
    ("{ww | length(w) > 0}", |w| cuts(w).any(|(x, y)| x == y && !x.is_empty())),
    ("{w 1 w^R | true}", |w| w == reverse(w) && w.len() % 2 == 1 && &w[w.len() / 2..][..1] == "1"),
    ("{reverse(w) w^2 | w in Ones}", |w| w == "000" || w == "100101"),
    ("({0^n 1^n | true} . {1})^R", |w| blocks(&reverse(w), |n, m| m == n + 1)),
    ("{0^n 1^n | n > 1}*", |w| ["", "0011", "000111", "00001111", "00110011"].contains(&w)),
    ("{w | every position i of w: letter(w, i) == letter(w, -i)}", |w| w == reverse(w)),
    ("{w | count(w, letter(w, 1)) % 2 == 0}", |w| !w.is_empty() && count(w, &w[..1]) % 2 == 0),
    ("{1^n | is_prime(n)}", |w| blocks(w, |n, m| n == 0 && [2, 3, 5, 7].contains(&m))),
    (r#"{w | every prefix x of w: count(x, "0") >= count(x, "1")}"#, |w| {
        cuts(w).all(|(x, _)| count(x, "0") >= count(x, "1"))
    }),
    ("{x y | length(x) >= 3 and contains(y, x)}", |w| w.len() >= 3 && w[3..].contains(&w[..3])),
    ("{w | w in {0^n 1^n | n > 0} or w in Even}", |w| w.len() % 2 == 0),
    (r#"{w | count(w, "0") == count(w, "1")} & /0*1*/"#, |w| blocks(w, |n, m| n == m)),
    ("Ones | ~{w | w == reverse(w)}", |w| w != reverse(w) || w == "0"),
    ("Even - {ww | true}", |w| w.len() % 2 == 0 && !cuts(w).any(|(x, y)| x == y)),
    ("symmetric_difference({0^n 1^n | true}, /0*/)", |w| blocks(w, |n, m| (n == m) != (m == 0))),
];

#[test]
fn each_description_has_its_plain_meaning_and_is_closed_or_open_by_the_rule() {
    let workspace = &mut over_bits();
    for (all, is_closed) in [(CLOSED, true), (OPEN, false)] {
        for (source, meaning) in all {
            let language = language_of(workspace, source);
            assert_eq!(language.regular().is_some(), is_closed, "{source}");
            assert_means(&language, source, 8, meaning);
        }
    }
}

/// The text of a part of a condition, and its value for the words x and y and the number n.
type Drawn<T> = (String, Box<dyn Fn(&str, &str, i64) -> T>);

type Arithmetic = fn(i64, i64) -> i64;
type Order = fn(&i64, &i64) -> bool;
type WordTest = Box<dyn Fn(&str) -> bool>;

fn random_word(rng: &mut TestRng, variables: usize) -> Drawn<String> {
    match (rng.random_range(0..variables.min(2)), rng.random_bool(0.3)) {
        (0, false) => ("x".into(), Box::new(|x, _, _| x.into())),
        (0, true) => ("reverse(x)".into(), Box::new(|x, _, _| reverse(x))),
        (_, false) => ("y".into(), Box::new(|_, y, _| y.into())),
        (_, true) => ("y^R".into(), Box::new(|_, y, _| reverse(y))),
    }
}

fn random_part(rng: &mut TestRng) -> &'static str {
    ["0", "1", "00", "01", "011", "010"].choose(rng).unwrap()
}

fn random_number(rng: &mut TestRng, variables: usize, depth: usize) -> Drawn<i64> {
    let (name, word) = random_word(rng, variables);
    let constant = rng.random_range(0..4);
    if depth == 0 {
        let part = random_part(rng);
        let base = rng.random_range(2..4);
        return match rng.random_range(0..5) {
            0 => (constant.to_string(), Box::new(move |_, _, _| constant)),
            1 => (format!("length({name})"), Box::new(move |x, y, n| word(x, y, n).len() as i64)),
            2 => (
                format!("value({name}, {base})"),
                Box::new(move |x, y, n| value(&word(x, y, n), base)),
            ),
            3 if variables == 3 => ("n".into(), Box::new(|_, _, n| n)),
            _ => (
                format!("count({name}, \"{part}\")"),
                Box::new(move |x, y, n| count(&word(x, y, n), part)),
            ),
        };
    }
    let (left_text, left) = random_number(rng, variables, depth - 1);
    let (right_text, right) = random_number(rng, variables, 0);
    let operators: [(_, Arithmetic); 3] =
        [("+", |a, b| a + b), ("-", |a, b| a - b), ("*", |a, b| a * b)];
    match operators.get(rng.random_range(0..5)).copied() {
        Some((sign, apply)) => (
            format!("({left_text} {sign} {right_text})"),
            Box::new(move |x, y, n| apply(left(x, y, n), right(x, y, n))),
        ),
        None => (
            format!("{left_text} % {}", constant + 1),
            Box::new(move |x, y, n| left(x, y, n).rem_euclid(constant + 1)),
        ),
    }
}

fn random_condition(rng: &mut TestRng, variables: usize, depth: usize) -> Drawn<bool> {
    if depth > 0 {
        let (first_text, first) = random_condition(rng, variables, depth - 1);
        let (second_text, second) = random_condition(rng, variables, 0);
        return match rng.random_range(0..3) {
            0 => (format!("not ({first_text})"), Box::new(move |x, y, n| !first(x, y, n))),
            1 => (
                format!("({first_text}) and {second_text}"),
                Box::new(move |x, y, n| first(x, y, n) && second(x, y, n)),
            ),
            _ => (
                format!("{first_text} or {second_text}"),
                Box::new(move |x, y, n| first(x, y, n) || second(x, y, n)),
            ),
        };
    }
    let (name, word) = random_word(rng, variables);
    let part = random_part(rng);
    let place = rng.random_range(1..4);
    let (text, test): (String, WordTest) = match rng.random_range(0..12) {
        0 => (format!("starts({name}, \"{part}\")"), Box::new(move |w| w.starts_with(part))),
        1 => (format!("ends({name}, \"{part}\")"), Box::new(move |w| w.ends_with(part))),
        2 => (format!("contains({name}, \"{part}\")"), Box::new(move |w| w.contains(part))),
        3 => (
            format!("letter({name}, {place}) == \"1\""),
            Box::new(move |w| w.chars().nth(place - 1) == Some('1')),
        ),
        4 => (
            format!("letter({name}, -{place}) == \"0\""),
            Box::new(move |w| w.chars().rev().nth(place - 1) == Some('0')),
        ),
        5 => (format!("{name} in Ones"), Box::new(|w| w.starts_with('0') && count(w, "0") == 1)),
        _ => {
            let depth = rng.random_range(0..3);
            let (text, number) = random_number(rng, variables, depth);
            let bound = rng.random_range(-1..5);
            let signs: [(_, Order); 6] = [
                ("==", i64::eq),
                ("!=", i64::ne),
                ("<", i64::lt),
                ("<=", i64::le),
                (">", i64::gt),
                (">=", i64::ge),
            ];
            let (sign, holds) = *signs.choose(rng).unwrap();
            return if rng.random() {
                (
                    format!("{text} {sign} {bound}"),
                    Box::new(move |x, y, n| holds(&number(x, y, n), &bound)),
                )
            } else {
                (
                    format!("{bound} {sign} {text}"),
                    Box::new(move |x, y, n| holds(&bound, &number(x, y, n))),
                )
            };
        }
    };
    (text, Box::new(move |x, y, n| test(&word(x, y, n))))
}

#[test]
fn an_open_description_says_why_its_words_cannot_be_listed() {
    let shown = answer("{0^n 1^m | n % m == 0 and m >= 1}");
    assert!(shown.contains("cannot be listed: in ‘n % m == 0’, this divides by 0"), "{shown}");
}

#[test]
fn random_descriptions_mean_what_they_say_whether_compiled_or_matched() {
    let workspace = &mut over_bits();
    let mut compiled = [0, 0];
    for_seeds(150, |rng| {
        let variables = *[1, 1, 3].choose(rng).unwrap();
        let depth = rng.random_range(0..if variables == 1 { 3 } else { 2 });
        let (condition, holds) = random_condition(rng, variables, depth);
        let shape = if variables == 1 { "x" } else { "x (01)^n y^R" };
        let meaning = |w: &str| match variables {
            1 => holds(w, "", 0),
            _ => cuts(w).any(|(x, rest)| {
                (0..4).any(|n| {
                    rest.strip_prefix(&"01".repeat(n))
                        .is_some_and(|y| holds(x, &reverse(y), n as i64))
                })
            }),
        };
        // A test that only the evaluator can run makes it open, and so has it matched.
        for (extra, compiled) in ["", ", size(x) >= 0"].iter().zip(&mut compiled) {
            let source = format!("{{{shape} | {condition}{extra}}}");
            let language = language_of(workspace, &source);
            *compiled += usize::from(language.regular().is_some());
            assert_means(&language, &source, 6, meaning);
        }
    });
    assert!(compiled[0] > 130 && compiled[1] < 30, "{compiled:?}");
}

#[test]
fn whatever_reads_as_a_set_stays_one() {
    for (literal, words) in [("{w|a}", 1), ("{a:b, c|d}", 2), ("{a|, |}", 2), ("{0^n|n}", 1)] {
        assert_eq!(answer(&format!("count({literal})")), words.to_string());
    }
    assert!(answer("count({a^n|n>2})").starts_with("1\nthis was read as a set"));
    assert!(refusal(&mut Workspace::default(), "{a b}").1.starts_with("expected a comma or }"));
    let unfinished =
        parse_statement(&"A = {w | length(w) > 2 and\n".into(), 0, None, &Budget::default());
    assert!(unfinished.is_err_and(|error| error.is_unfinished()));
}

#[test]
fn a_refusal_names_the_place_and_the_cause() {
    let workspace = &mut over_bits();
    run(workspace, "D = {0^n 1^m | n < m}");
    for (statement, place, cause) in [
        ("{w | #0(w) == 2}", "#0", "write count(w, \"a\")"),
        ("{w | length(w) is even}", "is", "length(w) % 2 == 0"),
        ("{w | length(w)}", "length(w)", "expected a condition, but this is a number"),
        ("{w | length(w) = 2}", "=", "write =="),
        ("{w | count(w, 0) == 2}", "0", "expected a word in quotes"),
        ("{w | count(w, \"\") == 2}", "\"\"", "occurs everywhere"),
        ("{w | ends(w, \"0a\")}", "\"0a\"", "not in the declared alphabet"),
        ("{w | length(w) % 0 == 0}", "0", "constant of 1 or more"),
        ("{w | value(w, 1) == 0}", "1", "from 2 to 36"),
        ("{w | letter(w, 0) == \"1\"}", "0", "1 is the first letter"),
        ("{w | letter(w, 1) == \"11\"}", "\"11\"", "one letter"),
        ("{w | w < \"1\"}", "<", "== or != only"),
        ("{w | w in Evn}", "Evn", "did you mean Even?"),
        ("{0^n 1^2n | n > 0}", "n", "write ^(2n)"),
        ("{0^(n*m) | n > 0}", "n*m", "must grow"),
        ("{w^n | length(w) > n}", "w", "stands for a word"),
        ("{a^n | n > 0}", "a", "not in the declared alphabet"),
        ("minimize(D)", "D", "no automaton, since ‘n < m’ needs a count that has no bound"),
        ("is_finite(~D)", "~D", "an open description, which has no automaton"),
        ("count(D)", "count", "write count(L, n)"),
        ("classes(D)", "classes", "write classes(L, length)"),
        ("count({w | w == reverse(w)}, 60)", "count", "work limit"),
        ("{0^4000000000 | true}", "{0^4000000000 | true}", "state limit"),
        ("alphabet 0 1 2\n{w | value(w, 2) == 0}", "2", "2 is no digit in base 2"),
        ("alphabet auto\n{w | length(w) == 2}", "{w | length(w) == 2}", "names no letter"),
        ("D & posix(\".\")", "&", "too many letters"),
    ] {
        let (marked, message) = refusal(workspace, statement);
        assert!(marked == place && message.contains(cause), "{statement}: {marked}: {message}");
    }
}

#[test]
fn with_no_declared_alphabet_it_has_the_letters_that_it_names_or_those_of_what_it_is_a_target_of() {
    assert_eq!(answer("count({w | value(w, 3) >= 0}, 2)"), "9");
    assert_eq!(answer("count({w in {a, b, c}* | ends(w, \"a\")}, 3)"), "9");
    assert_eq!(answer("count({w | w in posix(\".*\") and starts(w, \"a\")}, 2)"), "1112063");
    assert!(answer("count({w | ends(w, \"0\")}, 2)").starts_with("1\nno alphabet is declared"));
    assert!(answer("count({a^n b y | n > 0}, 2)").starts_with("1\ny was read as any word"));
    let workspace = &mut Workspace::default();
    run(workspace, "R = /(0+1)*0/\ntarget R {w | ends(w, \"0\")}");
    let Outcome::Tested(answer) = last(workspace, "test R") else { panic!() };
    assert_eq!(answer.text(), "true: it equals its target");
}

#[test]
fn a_description_follows_the_language_that_it_names() {
    let workspace = &mut over_bits();
    run(workspace, "A = {w | w in Ones and length(w) == 2}\nB = {w w | w in A}\nOnes = /10*/");
    assert_eq!(
        run(workspace, "rename Ones Zeros\nwords(A, 2)\nwords(B, 1)"),
        "[\"10\"]\n[\"1010\"]"
    );
    assert_eq!(
        workspace.get("A").unwrap().formula().source(),
        "{w | w in Zeros and length(w) == 2}"
    );
    assert!(refusal(workspace, "delete Zeros").1.contains("used by A"));
}

#[test]
fn a_comparison_with_an_open_description_is_refuted_or_left_unknown() {
    let workspace = &mut over_bits();
    run(workspace, "D = {0^n 1^m | n < m}\nSame = {0^n 1^(n + k) | k > 0}");
    for (comparison, line) in [
        ("D == /0*11*/", "false: \"01\" is in the second only"),
        ("D >= /0*11*/", "false: \"01\" is in the second only"),
        ("subset(D, /1*/)", "false: \"011\" is in the first only"),
        ("disjoint(D, Even)", "false: \"11\" is in both"),
        ("D != /1*/", "true: ε is in the second only"),
    ] {
        assert_eq!(run(workspace, comparison), line);
    }
    run(workspace, "E = {0^n 1^n | n > 0}");
    for comparison in ["D == Same", "E != E", "E < Even", "not E <= Even", "disjoint(E, /1*/)"] {
        let answer = answered(workspace, comparison);
        assert!(answer.text().ends_with("none found up to length 100"), "{}", answer.text());
        assert!(answer.json()["value"].is_null() && answer.json()["searched_to"] == 100);
    }
    for assertion in ["assert E <= Even", "assert not E <= Even"] {
        assert!(matches!(last(workspace, assertion), Outcome::Asserted(false, _)));
    }
}

#[test]
fn a_shape_is_searched_far_beyond_all_words() {
    let workspace = &mut over_bits();
    assert_eq!(run(workspace, "count({0^n 1^m | n < m}, 301)"), "151");
    assert_eq!(run(workspace, "count({w | count(w, \"0\") == count(w, \"1\")} & /0*1*/, 80)"), "1");
    assert_eq!(run(workspace, "missing({w w | true}, 3)"), "[\"0\", \"1\", \"01\"]");
}

#[test]
fn the_table_has_the_classes_that_short_words_and_suffixes_show() {
    let workspace = &mut over_bits();
    for (source, meaning) in OPEN.iter().chain(CLOSED) {
        let firsts = |length| {
            let words = texts(length);
            let mut rows = BTreeSet::new();
            let row =
                |w: &String| words.iter().map(|z| meaning(&format!("{w}{z}"))).collect::<Vec<_>>();
            words.iter().filter(|w| rows.insert(row(w))).cloned().collect::<Vec<_>>()
        };
        let json = answered(workspace, &format!("classes({source}, 3)")).json();
        let rows = firsts(3);
        assert_eq!(json["value"], serde_json::json!(rows), "{source}");
        assert_eq!(
            json["counts"],
            serde_json::json!([0, 1, 2, 3].map(|length| firsts(length).len()))
        );
        let suffixes = json["suffixes"].as_array().unwrap();
        let shown =
            |w| suffixes.iter().map(|z| meaning(&format!("{w}{}", z.as_str().unwrap()))).collect();
        assert_eq!(rows.iter().map(shown).collect::<BTreeSet<Vec<bool>>>().len(), rows.len());
    }
}

#[test]
fn without_a_length_the_trace_of_classes_goes_on_until_it_has_them_all() {
    let trace = traces::trace_of(&mut over_bits(), "classes(/(0+1)*011/)").unwrap().trace;
    assert!(trace.frame(trace.len() - 1).caption.starts_with("/(0+1)*011/ has 4 classes."));
}

/// What the wording of an exercise over a and b asks of `w`, read as a student would.
fn meets(demand: &str, w: &str) -> bool {
    let words: Vec<&str> = demand.split(' ').collect();
    let bare = |quoted: &str| quoted.trim_end_matches('s').trim_matches('"').to_owned();
    let amount = |noun: &str| {
        if noun.starts_with("letter") { w.len() as i64 } else { count(w, &bare(noun)) }
    };
    match words[..] {
        ["do", "not", ..] => !meets(&words[2..].join(" "), w),
        ["start", "with", part] => w.starts_with(&bare(part)),
        ["end", "in", part] => w.ends_with(&bare(part)),
        ["contain", part] => w.contains(&bare(part)),
        ["have", "an", parity, "number", "of", noun] => {
            (amount(noun) % 2 == 0) == (parity == "even")
        }
        ["have", "a", "multiple", "of", "3", noun] => amount(noun) % 3 == 0,
        ["have", "at", "least", bound, noun] => amount(noun) >= bound.parse().unwrap(),
        ["have", "at", "most", bound, noun] => amount(noun) <= bound.parse().unwrap(),
        ["have", "exactly", bound, noun] => amount(noun) == bound.parse::<i64>().unwrap(),
        ["have", letter, place, "from", "the", "end"] => {
            reverse(w).get(if place == "second" { 1..2 } else { 2..3 }) == Some(&bare(letter))
        }
        _ => panic!("{demand}"),
    }
}

#[test]
fn a_drawn_exercise_is_the_language_of_its_wording() {
    let workspace = &mut Workspace::default();
    let budget = &Budget::default();
    let mut wordings = BTreeSet::new();
    for seed in 0..45 {
        let form = ["dfa", "nfa", "regex"][seed % 3];
        let call = format!("design({form}, {seed}, {})", 1 + seed / 3 % 3);
        let Value::Problem(problem) = answered(workspace, &call).value else { panic!() };
        let task = problem.drawn.as_ref().unwrap();
        let wording = task.wording();
        let demands = wording.split_once(" that ").unwrap().1.trim_end_matches('.');
        let listed = demands.replace(" and ", ", ").replace(" or ", ", ");
        for word in short_words(task.language.alphabet(), 6) {
            let mut met = listed.split(", ").map(|demand| meets(demand, &word.text()));
            let meant = if demands.contains(" or ") { met.any(|is| is) } else { met.all(|is| is) };
            assert_eq!(
                crate::language::tests::holds(&task.language, word.symbols()),
                meant,
                "{wording}"
            );
            assert!(task.reason(&word, budget).unwrap().len() > "it ".len());
        }
        wordings.insert(wording);
    }
    assert!(wordings.len() > 40);
}

#[test]
fn a_wrong_design_gets_its_reason() {
    let workspace = &mut Workspace::default();
    let mut tested = |script: &str| match last(workspace, &format!("{script}\ntest Answer")) {
        Outcome::Tested(answer) => answer.text(),
        _ => panic!("{script}"),
    };
    assert_eq!(
        tested("practice design(dfa, 2)"),
        "false: ε should be accepted, since it has no \"b\""
    );
    assert!(tested("Answer = minimize(design(dfa, 2))").starts_with("true"));
    assert_eq!(
        tested("Answer = regex(design(dfa, 2))"),
        "false: a DFA is wanted, but this is an expression"
    );
    assert_eq!(
        tested("new Answer\nedit Answer move q0 a q0, q1"),
        "false: a DFA is wanted, but q0 has 2 moves on a"
    );
}
