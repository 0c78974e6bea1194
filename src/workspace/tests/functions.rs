//! The user's own functions, as definitions, and the errors inside them.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::automata::testing::{for_seeds, fuzz_cases};
use crate::budget::threads::deep_stack;

const LAST: &str = "alphabet a b\nLast(n) = /(a+b)*a/ . {a, b}^(n - 1)";

/// Runs `test` on a stack as deep as the program's own.
fn with_deep_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| deep_stack().spawn_scoped(scope, test).unwrap().join().unwrap());
}

fn with(script: &str) -> Workspace {
    let mut workspace = Workspace::default();
    run(&mut workspace, script);
    workspace
}

#[test]
fn arithmetic_is_on_whole_numbers_of_any_size() {
    for (expression, value) in [
        ("2^100 - 2^99 * 2", "0"),
        ("9223372036854775807 + 1", "9223372036854775808"),
        ("(0 - 7) % 3", "2"),
        ("[div(7, 2), abs(2 - 5), gcd(12, 18), min(3, 1), max([4, 9])]", "[3, 3, 6, 1, 9]"),
        ("[n for n in 1..20 if is_prime(n)]", "[2, 3, 5, 7, 11, 13, 17, 19]"),
        ("set([3, 1, 3])", "[1, 3]"),
        ("if 1 > 2 then 1 % 0 else 5", "5"),
    ] {
        assert_eq!(answer(expression), value, "{expression}");
    }
}

#[test]
fn what_uses_a_function_follows_it_and_its_name() {
    let workspace = &mut with(&format!("{LAST}\nTwice(n) = Last(2 * n)\nK = complexity(Twice(2))"));
    assert_eq!(run(workspace, "K"), "16");
    assert!(run(workspace, "Last(n) = {a}^n\nK").ends_with('6'));
    run(workspace, "rename Last Block");
    assert_eq!(workspace.get("Twice").unwrap().formula().source(), "(n) = Block(2 * n)");
    assert!(refusal(workspace, "delete Block").1.contains("used by Twice"));
}

#[test]
fn a_parameter_hides_a_definition_and_is_not_renamed_with_it() {
    let workspace = &mut with("A = {a}\nSquare(A) = A . A\nrename A B");
    assert_eq!(run(workspace, "Square({b}) == {bb}"), "true");
    assert_eq!(workspace.get("Square").unwrap().formula().source(), "(A) = A . A");
}

#[test]
fn a_function_hides_an_operation_with_a_warning_and_the_operator_keeps_its_meaning() {
    let workspace = &mut Workspace::default();
    assert!(run(workspace, "reverse(L) = L").contains("hides the built-in operation"));
    assert_eq!(run(workspace, "reverse({ab}) == {ab} and {ab}^R == {ba}"), "true");
}

#[test]
fn the_new_words_still_work_as_names() {
    let script = "every = {a}\nautomaton = {b}\nword = every . automaton\nif = word\nif == {ab}";
    assert_eq!(answer(script), "true");
}

#[test]
fn a_fault_inside_shows_each_body_and_its_variables() {
    let workspace = &mut with(&format!("{LAST}\nSize(k) = complexity(Last(k - 2))"));
    let (place, message) = refusal(workspace, "1 + Size(1)");
    assert_eq!(place, "Size(1)");
    for part in
        ["n must be from 0", "of Last, where n = -1", "{a, b}^(n - 1)", "of Size, where k = 1"]
    {
        assert!(message.contains(part), "{part}: {message}");
    }
    assert!(refusal(workspace, "Last(\"a\")").1.starts_with("expected a number"));
    assert!(refusal(workspace, "Last(1, 2)").1.contains("write Last(n)"));
}

#[test]
fn deep_recursion_is_answered_and_endless_recursion_is_refused_by_name() {
    with_deep_stack(|| {
        let workspace = &mut with("Sum(n) = if n == 0 then 0 else n + Sum(n - 1)");
        assert_eq!(run(workspace, "Sum(1000)"), "500500");
        assert!(refusal(workspace, "Sum(0 - 1)").1.starts_with("Sum keeps calling itself"));
    });
}

#[test]
fn a_parameter_is_visible_inside_a_description() {
    let script = "alphabet 0 1\nZeros(n) = {w | count(w, \"0\") == n}\ncomplexity(Zeros(5))";
    assert_eq!(answer(script), "7");
}

/// The statements of the case scripts, with a token dropped, doubled or replaced by another.
#[test]
fn no_mutation_of_the_new_forms_panics_and_every_error_has_a_place() {
    let script = [
        include_str!("../../../tests/cases/claims.nrd"),
        include_str!("../../../tests/cases/constructions.nrd"),
        include_str!("../../../tests/cases/descriptions.nrd"),
        include_str!("../../../tests/cases/fooling.nrd"),
    ]
    .concat();
    let start = with("alphabet 0 1\nL = minimize(/(0+1)*01/)\nK = /0*/\nZeros(i) = word(0^i)");
    let (source, budget) = (&script.as_str().into(), &Budget::default());
    let (mut statements, mut offset) = (Vec::new(), 0);
    while let Some(statement) =
        parse_statement(source, offset, start.alphabet.as_ref(), budget).unwrap()
    {
        offset = statement.span.offsets.end;
        statements.push(&script[statement.span.offsets]);
    }
    statements
        .retain(|own| !own.contains("table") && !own.contains("count(D") && !own.contains("^4/"));
    let tokens = |text: &str| -> Vec<String> {
        text.split_inclusive(|c: char| !c.is_alphanumeric()).map(String::from).collect()
    };
    let all: Vec<String> = statements.iter().flat_map(|own| tokens(own)).collect();

    let mut accepted = 0;
    with_deep_stack(|| {
        for_seeds(fuzz_cases(1_500), |rng| {
            let mut own = tokens(statements.choose(rng).unwrap());
            let at = rng.random_range(0..own.len());
            match rng.random_range(0..3) {
                0 => drop(own.remove(at)),
                1 => own.insert(at, all.choose(rng).unwrap().clone()),
                _ => own[at] = all.choose(rng).unwrap().clone(),
            }
            let mut script = own.concat();
            // A function's body runs only when it is called.
            if let Some((head, _)) = script.split_once(") = ") {
                script = format!("{script}\n{})", head.replace(['n', 'm', 'i', 'j'], "2"));
            }
            match outcomes(&mut start.clone(), &script, &Budget::default().limited_to(50_000)) {
                Ok(_) => accepted += 1,
                Err(error) => assert!(error.span.is_some(), "{script}"),
            }
        })
    });
    assert!(accepted > 30, "only {accepted} statements were accepted");
}
