//! Random descriptions with nested quantifiers, against their meaning worked out by brute force.

use std::ops::Range;
use std::rc::Rc;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::automata::testing::{TestRng, for_seeds, fuzz_cases};

/// The values of the word variables, the outermost first. A letter is 0, 1 or 2.
type Words = Vec<Vec<u8>>;
/// A condition's text, with `§0` for a letter, and its meaning.
type Drawn = (String, Rc<dyn Fn(&Words) -> bool>);

const NAMES: [&str; 4] = ["w", "x", "y", "z"];

/// L has the words with an even number of 2s, and M those that end in 2. Only the last lettering
/// has a class, which holds 0 and 1.
const LETTERINGS: [(&str, [&str; 3]); 3] = [
    ("0 1 2", ["0", "1", "2"]),
    ("ka kb kc", ["<ka>", "<kb>", "<kc>"]),
    (r"[\x{30}-1] 2", ["0", "1", "2"]),
];

fn is_in_l(word: &[u8]) -> bool {
    word.iter().filter(|&&letter| letter == 2).count() % 2 == 0
}

fn all_words(lengths: Range<u32>) -> Words {
    let of_length = |n| {
        (0..3u32.pow(n)).map(move |at| (0..n).rev().map(|i| (at / 3u32.pow(i) % 3) as u8).collect())
    };
    lengths.flat_map(of_length).collect()
}

fn parts(kind: &str, word: &[u8]) -> Words {
    let n = word.len();
    let slices =
        |ranges: Vec<Range<usize>>| ranges.into_iter().map(|own| word[own].to_vec()).collect();
    match kind {
        "prefix" => slices((0..=n).map(|end| 0..end).collect()),
        "proper prefix" => slices((0..n).map(|end| 0..end).collect()),
        "suffix" => slices((0..=n).map(|start| start..n).collect()),
        "proper suffix" => slices((1..=n).map(|start| start..n).collect()),
        "substring" => {
            slices((0..=n).flat_map(|start| (start..=n).map(move |end| start..end)).collect())
        }
        "run" => word.chunk_by(u8::eq).map(<[u8]>::to_vec).collect(),
        _ => (0..1 << n)
            .map(|kept| (0..n).filter(|at| kept >> at & 1 == 1).map(|at| word[at]).collect())
            .collect(),
    }
}

fn count(word: &[u8], letter: u8) -> usize {
    word.iter().filter(|&&own| own == letter).count()
}

fn test(rng: &mut TestRng, variables: usize) -> Drawn {
    // The innermost variable is the likeliest to matter.
    let [u, v] = [variables - 1, rng.random_range(0..variables)];
    let [u, v] = if rng.random_bool(0.8) { [u, v] } else { [v, u] };
    let (x, y) = (NAMES[u], NAMES[v]);
    let (a, k) = (rng.random_range(0..3), rng.random_range(0..3));
    let drawn = |text: String, meaning: Rc<dyn Fn(&Words) -> bool>| (text, meaning);
    match rng.random_range(0..11) {
        0 => drawn(format!("{x} in L"), Rc::new(move |w| is_in_l(&w[u]))),
        1 => drawn(
            format!("{x} \"§{a}\" {y} in L"),
            Rc::new(move |w| is_in_l(&[&w[u][..], &[a], &w[v]].concat())),
        ),
        2 => drawn(
            format!("{y} {x}^R in M"),
            Rc::new(move |w| w[u].first().or(w[v].last()) == Some(&2)),
        ),
        3 => drawn(format!("length({x}) <= {k}"), Rc::new(move |w| w[u].len() <= k)),
        4 => drawn(format!("count({x}, \"§{a}\") == {k}"), Rc::new(move |w| count(&w[u], a) == k)),
        5 => drawn(
            format!("(length({x}) + count({y}, \"§{a}\")) % 2 == 0"),
            Rc::new(move |w| (w[u].len() + count(&w[v], a)).is_multiple_of(2)),
        ),
        6 => drawn(format!("starts({x}, \"§{a}\")"), Rc::new(move |w| w[u].first() == Some(&a))),
        7 => drawn(format!("{x} == \"§{a}§2\""), Rc::new(move |w| w[u] == [a, 2])),
        8 => drawn(
            format!("letter({x}, 1) == letter({y}, -1)"),
            Rc::new(move |w| !w[u].is_empty() && w[u].first() == w[v].last()),
        ),
        9 => drawn(
            format!("(some position i of {x}: i % 2 == 1 and letter({x}, i + {k}) == \"§{a}\")"),
            Rc::new(move |w| (0..w[u].len()).step_by(2).any(|i| w[u].get(i + k) == Some(&a))),
        ),
        _ => drawn(
            format!("(some word v: length(v) == length({x}) and {x} v in M)"),
            Rc::new(move |w| !w[u].is_empty()),
        ),
    }
}

fn quantified(rng: &mut TestRng, variables: usize, depth: usize) -> Drawn {
    let (name, whole) = (NAMES[variables], rng.random_range(0..variables));
    let (body, holds) = condition(rng, variables + 1, depth - 1);
    let quantifier = *["every", "some", "no"].choose(rng).unwrap();
    let kinds = [
        "prefix",
        "proper prefix",
        "suffix",
        "proper suffix",
        "substring",
        "subsequence",
        "run",
        "word",
        "in",
    ];
    let kind = *kinds.choose(rng).unwrap();
    // Brute force needs a bound on a word that is no part of another.
    let guard = if quantifier == "every" { "implies" } else { "and" };
    let text = match kind {
        "word" => format!("word {name}: length({name}) < 3 {guard} ({body})"),
        "in" => format!("{name} in L: length({name}) < 3 {guard} ({body})"),
        _ => format!("{kind} {name} of {}: {body}", NAMES[whole]),
    };
    let meaning = move |words: &Words| {
        let mut range = if matches!(kind, "word" | "in") {
            all_words(0..3)
        } else {
            parts(kind, &words[whole])
        };
        range.retain(|own| kind != "in" || is_in_l(own));
        let mut verdicts = range.into_iter().map(|own| holds(&[words.clone(), vec![own]].concat()));
        match quantifier {
            "every" => verdicts.all(|holds| holds),
            _ => verdicts.any(|holds| holds) == (quantifier == "some"),
        }
    };
    (format!("({quantifier} {text})"), Rc::new(meaning))
}

fn condition(rng: &mut TestRng, variables: usize, depth: usize) -> Drawn {
    let (first_text, first) =
        if depth == 0 { test(rng, variables) } else { quantified(rng, variables, depth) };
    let (second_text, second) = test(rng, variables);
    match rng.random_range(0..4) {
        0 => (format!("{first_text} and {second_text}"), Rc::new(move |w| first(w) && second(w))),
        1 => (format!("{second_text} or {first_text}"), Rc::new(move |w| first(w) || second(w))),
        2 => (
            format!("{first_text} implies {second_text}"),
            Rc::new(move |w| !first(w) || second(w)),
        ),
        _ => (first_text, first),
    }
}

#[test]
fn nested_quantifiers_mean_what_they_say_whether_compiled_or_matched() {
    let (words, mut matched) = (all_words(0..5), 0);
    for (header, letters) in LETTERINGS {
        let workspace = &mut Workspace::default();
        let rest = |state: &str| format!("{state} ").repeat(header.split(' ').count() - 1);
        let (p, q) = (rest("p"), rest("q"));
        run(
            workspace,
            &format!(
                "L = table\n{header}\n-> * p {p} q\nq {q} p\nend\n\
                 M = table\n{header}\n-> p {p} q\n* q {p} q\nend"
            ),
        );
        let spelled =
            |word: &[u8]| word.iter().map(|&own| letters[usize::from(own)]).collect::<String>();
        for_seeds(fuzz_cases(40), |rng| {
            let depth = *[1, 1, 2, 2, 3].choose(rng).unwrap();
            let (text, holds) = condition(rng, 1, depth);
            let text = (0..3).fold(text, |text, at| text.replace(&format!("§{at}"), letters[at]));
            let sample: Words = words.choose_multiple(rng, 8).cloned().collect();
            // `size` is left to the evaluator, so the second description is open.
            for (extra, words) in [("", &words), (", size(w) >= 0", &sample)] {
                let source = format!("{{w in (L | ~L) | {text}{extra}}}");
                run(workspace, &format!("D = {source}"));
                let is_closed = workspace.get("D").unwrap().language().is_some();
                assert!(is_closed || !extra.is_empty(), "{source}");
                matched += usize::from(!is_closed);
                let asked: Vec<String> =
                    words.iter().map(|own| format!("\"{}\"", spelled(own))).collect();
                let Outcome::Answered(found, _) =
                    last(workspace, &format!("accepts(D, [{}])", asked.join(", ")))
                else {
                    panic!()
                };
                for (word, verdict) in words.iter().zip(found.json()["value"].as_array().unwrap()) {
                    assert_eq!(*verdict, holds(&vec![word.clone()]), "{source} on {word:?}");
                }
            }
        });
    }
    assert!(matched > 80, "only {matched} were open");
}

#[test]
fn variables_may_stand_in_any_order_after_the_bar() {
    let workspace = &mut Workspace::default();
    for_seeds(fuzz_cases(25), |rng| {
        let parts = ["x", "y", "z", "x^R", "y^R", "z^R", "0", "1^n"];
        let term: Vec<&str> =
            (0..rng.random_range(2..5)).map(|_| *parts.choose(rng).unwrap()).collect();
        let description = format!("{{x y 1^n z | {} in L and length(y) != 1", term.join(" "));
        let seed: u32 = rng.random();
        // `size` makes the second one open, so that each word is cut in every way.
        run(
            workspace,
            &format!(
                "alphabet 0 1\nL = random_dfa(2, seed = {seed})\nD = {description}}}\n\
                 Open = {description}, size(y) >= 0}}"
            ),
        );
        assert!(workspace.get("D").unwrap().language().is_some(), "{description}");
        run(workspace, "assert accepts(D, /(Σ?)^4/) == accepts(Open, /(Σ?)^4/)");
    });
}

#[test]
fn an_answer_explains_itself_in_the_terms_of_the_description() {
    let workspace = &mut Workspace::default();
    run(workspace, "alphabet 0 1\nL = {001}\nD = {x y | x 0 y in L, length(x) == 1}");
    let reason = "\"01\" is in it, with x = \"0\" and y = \"1\", because \"001\" is in L";
    assert!(run(workspace, "accepts(D, \"01\")").starts_with(&format!("true: {reason}")));
    let tested = run(workspace, "new A\ntarget A D\ntest A");
    assert!(tested.contains("with x = \"0\" and y = \"1\""), "{tested}");
    let open = run(workspace, "{0^n 1^n | n > 0}");
    assert!(
        open.ends_with("this description is open, since n is written twice in the word"),
        "{open}"
    );
}

#[test]
fn a_map_with_memory_gives_what_its_function_gives() {
    type Function = fn(&str) -> String;
    let maps: [(&str, Function); 3] = [
        ("(Σ:ε Σ:ε Σ)* (Σ:ε)? (Σ:ε)?", |w| w.chars().skip(2).step_by(3).collect()),
        ("(Σ (0:1 + 1:0))* Σ?", |w| {
            w.bytes().zip(0..).map(|(own, at)| char::from(own ^ (at % 2))).collect()
        }),
        ("(0:(00) + 1:ε)*", |w| w.replace('1', "").replace('0', "00")),
    ];
    let words: Vec<String> = all_words(0..6)
        .iter()
        .filter(|own| !own.contains(&2))
        .map(|own| own.iter().map(u8::to_string).collect())
        .collect();
    let set = |words: &[String]| {
        format!(
            "{{{}}}",
            words
                .iter()
                .map(|own| if own.is_empty() { "ε" } else { own })
                .collect::<Vec<_>>()
                .join(", ")
        )
    };
    let workspace = &mut Workspace::default();
    for (map, function) in maps {
        for_seeds(10, |rng| {
            let given: Vec<String> = words[..15].choose_multiple(rng, 4).cloned().collect();
            let image: Vec<String> = given.iter().map(|own| function(own)).collect();
            let sources: Vec<String> =
                words.iter().filter(|own| given.contains(&function(own))).cloned().collect();
            run(
                workspace,
                &format!(
                    "alphabet 0 1\nh = map /{map}/\nL = {}\nassert image(h, L) == {}\n\
                     assert inverse_image(h, L) & /(Σ?)^5/ == {}",
                    set(&given),
                    set(&image),
                    set(&sources)
                ),
            );
        });
    }
}

#[test]
fn a_fooling_set_is_checked_on_its_first_members_and_a_failure_names_its_pair() {
    let workspace = &mut Workspace::default();
    run(workspace, "alphabet 0 1\nZeros(i) = word(0^i)\nOnes(i, j) = word(1^i)");
    let held = run(workspace, "fooling({0^n 1^n | n >= 0}, Zeros, Ones, 4)");
    assert!(
        held.starts_with("true") && held.contains("not a proof") && held.ends_with("1  11"),
        "{held}"
    );
    let Outcome::Answered(failed, _) =
        last(workspace, "fooling({w | count(w, \"0\") % 3 == 0}, Zeros)")
    else {
        panic!()
    };
    assert_eq!(failed.json()["bindings"], serde_json::json!({"i": "0", "j": "3"}));
}
