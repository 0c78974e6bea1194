//! The methods on expressions as statements, and their exercises.

use rand::seq::IndexedRandom;

use super::traces::trace_of;
use super::*;
use crate::automata::testing::{for_seeds, letters};
use crate::explain::Scene;
use crate::explain::render::grid_lines;
use crate::lab::practice::{Practice, Progress};
use crate::language::tests::random_regex;

const THIRDS: &str = "D = table\n 1 0\n -> * p q p\n q p r\n r r q\n dead p p\nend\n";
const JUMPS: &str = "N = table\n a ε\n -> p - q\n q r -\n r - s\n * s - -\nend\n";

fn workspace(script: &str) -> Workspace {
    let mut workspace = Workspace::default();
    run(&mut workspace, script);
    workspace
}

#[test]
fn the_books_examples_come_out_as_in_the_books() {
    assert_eq!(answer("derivative(/(a+b)*abb/, \"ab\")"), "(a+b)*abb+b");
    assert_eq!(answer("derivative(/a*/, \"c\")"), "∅");
    assert!(answer("reverse(/01*+10*/, method = expression)").starts_with("/1*0 ∪ 0*1/"));
    let image = answer("image(map {0 -> ab, 1 -> ε}, /01*+10*/, method = expression)");
    assert!(image.starts_with("/ab ∪ (ab)*/"), "{image}");
    for (call, size) in [
        ("nfa(R, method = glushkov)", "NFA with 6 states"),
        ("nfa(R, method = antimirov)", "NFA with 4 states"),
        ("determinize(R, method = derivatives)", "DFA with 4 states"),
    ] {
        let result = answer(&format!("R = /(a+b)*abb/\n{call}"));
        assert!(result.starts_with(size), "{call}: {result}");
    }
}

#[test]
fn the_image_of_an_expression_is_that_of_its_automaton() {
    for_seeds(60, |rng| {
        let regex = random_regex(rng, &letters(2), 3);
        let map = ["a -> ab, b -> ε", "a -> b, b -> aab", "a -> ε, b -> ε"].choose(rng).unwrap();
        answer(&format!(
            "h = map {{{map}}}\nR = /{regex}/\nassert image(h, R, method = expression) == \
             image(h, R)"
        ));
    });
}

#[test]
fn every_method_takes_letters_that_are_classes() {
    answer(
        r#"R = posix("[^a]*(ab|.c)+")
        assert nfa(R, method = glushkov) == R
        assert nfa(R, method = antimirov) == R
        assert determinize(R, method = derivatives) == R
        assert derivative(R, "éa") == left_quotient({éa}, R)
        assert regex(minimize(R), method = arden) == R
        assert reverse(R, method = expression) == reverse(R)"#,
    );
}

#[test]
fn an_order_is_followed_and_a_faulty_one_is_refused() {
    let workspace = &mut workspace(THIRDS);
    let trace = trace_of(workspace, r#"regex(D, order = ["dead", "p", "r"])"#).unwrap().trace;
    let titles: Vec<&str> = trace.sections().map(|section| section.0).collect();
    assert_eq!(titles, ["Start", "Without p", "Without r", "Without q", "Result"]);
    assert_eq!(run(workspace, r#"regex(D, order = ["r", "q"])"#), "(0+1(01*0)*1)*");
    run(workspace, r#"assert regex(determinize(/ab/), order = ["{1,2}"]) == /ab/"#);
    for (call, message) in [
        (r#"regex(D, order = ["x"])"#, "no state named x; there are p, q, r and dead"),
        (r#"regex(D, order = ["q", "q"])"#, "names q twice"),
        (r#"regex(D, order = "q")"#, "expected a list of states' names"),
        (r#"regex(D, order = ["q"], method = rij)"#, "an order is for elimination and arden"),
        ("nfa(D, method = glushkov)", "method = glushkov needs a regular expression"),
        ("derivative(D, \"0\")", "a derivative needs a regular expression"),
    ] {
        let refused = refusal(workspace, call).1;
        assert!(refused.contains(message), "{call}: {refused}");
    }
}

#[test]
fn a_typed_table_keeps_its_columns_and_its_answers() {
    let workspace = &mut workspace("T = table\n r ε b\n -> p q - s\n * q - - -\n * s - - -\nend");
    let Outcome::Shown(language, _) = last(workspace, "show T") else { panic!() };
    let automaton = language.automaton(&Budget::default()).unwrap();
    let lines = grid_lines(&Scene::new(&automaton).grid_as_typed());
    let squeezed: Vec<String> = lines[..2].iter().map(|line| line.replace(' ', "")).collect();
    assert_eq!(squeezed, ["rεb", "→pq-s"]);
    assert_eq!(run(workspace, "shortest(T)"), "\"b\"");
}

#[test]
fn facts_give_the_costs_of_conversion_and_the_quotients_bound() {
    assert!(answer("facts(/a*b/)").contains("to an ε-NFA O(n); n = 3 symbols"));
    assert!(answer("facts(nfa(/ab/))").contains("to a DFA O(n^3 2^n); n = 4 states"));
    assert!(answer("facts(minimize(/ab/))").contains("to a regex O(n^3 4^n); n = 4 states"));
    let facts = answer("Q = left_full_quotient(/a(ba)*/, /a(a+b)*/)\nfacts(Q)");
    assert!(facts.contains("≤ |Q_M|·|Q_N| = 3·3 = 9 pairs"), "{facts}");
}

fn practice(workspace: &mut Workspace, call: &str) -> Practice {
    let (exercise, _) = trace_of(workspace, call).unwrap().trace.exercise(0).unwrap();
    Practice::new(exercise, &Progress::default())
}

/// Each typed answer gets a caption that starts as given.
#[track_caller]
fn assert_dialogue(practice: &mut Practice, turns: &[(&str, &str)]) {
    for (typed, reply) in turns {
        let is_right = practice.play(typed);
        let caption = practice.frame().caption;
        assert!(caption.starts_with(reply), "{typed}: {caption}");
        assert_eq!(is_right, reply.starts_with("Right"));
    }
}

#[test]
fn closures_and_moves_are_typed_and_either_convention_is_taken() {
    assert_dialogue(
        &mut practice(&mut workspace(JUMPS), "remove_epsilon(N)"),
        &[
            ("q", "No. p is missing: a state reaches itself"),
            ("p", "No. q is missing: an ε-move leads to it from p."),
            ("p,q,r", "No. r does not belong"),
            ("{q, p}", "Right."),
            ("-", "No. r is missing: q is in the ε-closure, and moves to it on a."),
            ("r,s", "Right. On a, p now moves to {r}; its ε-closure {r,s} is also right."),
            ("yes", "No. The ε-closure of p, {p,q}, contains no final state."),
            ("n", "Right."),
        ],
    );
}

#[test]
fn any_expression_for_a_label_is_taken_and_a_wrong_one_gets_a_word() {
    let practice = &mut practice(&mut workspace(THIRDS), r#"regex(D, order = ["r", "q"])"#);
    assert_dialogue(
        practice,
        &[
            ("0(", "No. That is not an expression"),
            ("00", "No. Your expression lacks \"010\", which uses the loop of r"),
            ("0*1*0", "No. Your expression has \"0\", but no path from q to q reads that"),
            ("00 + 011*0", "Right. The label is 01*0, and r is gone."),
            (
                "1(01*0)*1",
                "No. Your expression lacks \"0\", which the old label from p to p reads.",
            ),
            ("/0+1(01*0)*1/", "Right."),
            ("(1(01*0)*1+0)*", "Right."),
        ],
    );
    assert!(practice.is_done());
}

#[test]
fn a_wrong_verdict_on_a_word_gets_its_reason() {
    assert_dialogue(
        &mut practice(&mut workspace("R = /(ab)*a(a+c)/"), "accepts(R, {abac, abb, ab})"),
        &[
            (
                "no",
                "No. \"abac\" matches: (ab)* reads \"ab\", then a reads \"a\", then c reads \"c\".",
            ),
            ("yes", "Right."),
            ("yes", "No. No word of R begins with \"abb\"."),
            ("no", "Right."),
            (
                "yes",
                "No. \"ab\" stops too soon: the shortest word of R that begins with it is \
                 \"abaa\".",
            ),
        ],
    );
}

#[test]
fn what_the_second_hint_tells_is_always_right() {
    for_seeds(15, |rng| {
        let regex = random_regex(rng, &letters(2), 2);
        let workspace = &mut workspace(&format!("alphabet a b\nR = /{regex}/"));
        for call in ["remove_epsilon(R)", "regex(R)", "accepts(R, /(a+b){0,2}/)"] {
            let mut practice = practice(workspace, call);
            while !practice.is_done() {
                practice.hint();
                practice.hint();
                let caption = practice.frame().caption;
                let told = caption.trim_start_matches("Hint: ").trim_start_matches("it is ");
                assert!(practice.play(told.split_once(". ").unwrap().0), "{call}: {caption}");
            }
        }
    });
}
