//! `every`, `some` and `no`, and experiments with the user's own bound.

use rand::Rng;
use serde_json::json;

use super::*;
use crate::automata::testing::for_seeds;

#[track_caller]
fn json_of(workspace: &mut Workspace, script: &str) -> serde_json::Value {
    let Outcome::Answered(answer, _) = last(workspace, script) else { panic!("{script}") };
    answer.json().into()
}

#[test]
fn the_first_case_in_order_decides_on_any_number_of_threads() {
    let workspace = &mut Workspace::default();
    for_seeds(20, |rng| {
        let (modulus, rest) = (rng.random_range(2..400), rng.random_range(0..40));
        let cases = (1..=30).flat_map(|n| (n..=40).map(move |m| (n, m)));
        let first = cases.clone().zip(1..).find(|((n, m), _)| (n * m + n) % modulus == rest);
        for (quantifier, sign, if_found) in
            [("some", "==", true), ("no", "==", false), ("every", "!=", false)]
        {
            let claim = format!(
                "{quantifier} n in 1..30, m in n..40: (n * m + n) % {modulus} {sign} {rest}"
            );
            let found = json_of(workspace, &claim);
            assert_eq!(found["value"], first.is_some() == if_found, "{claim}");
            assert_eq!(found["cases"], first.map_or(cases.clone().count(), |own| own.1), "{claim}");
            let bindings = first.map(|((n, m), _)| json!({"n": n.to_string(), "m": m.to_string()}));
            assert_eq!(found.get("bindings"), bindings.as_ref(), "{claim}");
        }
    });
}

#[test]
fn the_bindings_of_a_false_claim_evaluate_to_a_case_that_its_witness_shows() {
    let workspace = &mut Workspace::default();
    let found = json_of(
        workspace,
        "every L in all_dfas(1..3), M in all_finite(1..2), w in {a, ab}: \
         (L & M)* . w == (L* & M*) . w",
    );
    for name in ["L", "M", "w"] {
        run(workspace, &format!("{name} = {}", found["bindings"][name].as_str().unwrap()));
    }
    let again = json_of(workspace, "(L & M)* . w == (L* & M*) . w");
    assert_eq!((&again["value"], &again["witness"]), (&json!(false), &found["witness"]));
}

#[test]
fn a_true_claim_says_that_it_covers_only_its_cases() {
    assert_eq!(
        answer("every n in 1..10: n > 0"),
        "true: it holds in 10 cases; this covers only these cases"
    );
    assert_eq!(answer("every n in []: false"), "true: there is no case to try");
}

#[test]
fn each_outermost_case_has_an_allowance_and_an_inner_claim_shares_it() {
    let is_answered = |claim: &str| {
        outcomes(&mut Workspace::default(), claim, &Budget::default().limited_to(100_000)).is_ok()
    };
    assert!(is_answered("every n in 1..20, m in 1..1000: n + m > 0"));
    assert!(is_answered("every n in 1..20: every m in 1..1000: n + m > 0"));
    assert!(!is_answered("[(every m in 1..100000: n + m > 0) for n in 1..2]"));
}

#[test]
fn a_claim_about_all_words_is_exact_if_it_compiles_and_never_a_guess() {
    let workspace = &mut Workspace::default();
    run(workspace, "alphabet 0 1\nL = /0(0+1)*0/");
    assert_eq!(json_of(workspace, "every y in L: length(y) >= 2")["value"], true);
    assert_eq!(json_of(workspace, "every x in /0*/: x in {0^n | n >= 0}")["value"], true);
    assert_eq!(run(workspace, "every word x: x not in L"), "false: for x = \"00\", x is in L");
    let refuted = json_of(workspace, "every y in L: y == reverse(y)");
    assert_eq!((&refuted["value"], &refuted["bindings"]["y"]), (&json!(false), &json!("\"0010\"")));
    let brief = &Budget::default().limited_to(2_000_000);
    let searched =
        outcomes(workspace, "[(every word y: size(y) >= 0) for n in [1]]", brief).unwrap();
    assert!(matches!(&searched[0].outcome, Outcome::Answered(own, _) if own.text() == "[unknown]"));
}

#[test]
fn an_experiment_takes_the_users_bound_unless_that_name_is_a_variable() {
    let own = answer("experiment({a}^n, n = 1..3, bound = n + 1)");
    assert!(own.contains("bound n + 1 (your own); EXCEEDED at size 1"), "{own}");
    let rows = json_of(&mut Workspace::default(), "experiment({a}^bound, bound = 1..3)");
    assert_eq!(rows["value"][2]["max"], 5);
}
