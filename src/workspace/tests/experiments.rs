use std::sync::Arc;

use super::*;
use crate::budget::{Monitor, Stop};
use crate::lab::experiment::{self, Design, Experiment, Operand, Population, Row, Source};

fn experiment(arguments: &str) -> Arc<Experiment> {
    match last(&mut Workspace::default(), &format!("experiment({arguments})")) {
        Outcome::Answered(Answer { value: Value::Experiment(experiment), .. }, _) => experiment,
        _ => panic!("no experiment"),
    }
}

fn column<T>(experiment: &Experiment, of: impl Fn(&Row) -> T) -> Vec<T> {
    experiment.rows.iter().map(of).collect()
}

#[test]
fn the_worst_cases_are_the_known_ones_and_meet_their_bounds() {
    let pair = "M = all_dfas(2), N = all_dfas(2, letters = 2)";
    for (arguments, worst) in [
        ("star(L), L = all_dfas(2..4)".to_owned(), vec![3, 6, 12]),
        ("reverse(L), L = all_dfas(2..4)".to_owned(), vec![4, 8, 16]),
        (format!("M | N, {pair}"), vec![4]),
        (format!("concat(M, N), {pair}"), vec![6]),
        (format!("left_quotient(M, N), {pair}"), vec![3]),
    ] {
        let found = experiment(&arguments);
        assert_eq!(column(&found, Row::max), worst, "{arguments}");
        assert_eq!(column(&found, |row| row.bound.unwrap()), worst, "{arguments}");
    }
    let full = experiment(&format!("left_full_quotient(M, N), {pair}"));
    assert_eq!((full.rows[0].cases(), full.rows[0].max()), (24 * 24, 5));
}

#[test]
fn a_seed_fixes_the_result_and_the_worst_operands_reproduce_it() {
    let arguments = |sizes, seed| {
        format!(
            "concat(X, L), X = random_cofinite({sizes}), L = random_dfa(4), samples = 30, seed = \
             {seed}"
        )
    };
    let found = experiment(&arguments("8..10", 1));
    assert_eq!(found, experiment(&arguments("8..10", 1)));
    assert_eq!(found.rows[2], experiment(&arguments("10", 1)).rows[0]);
    assert_ne!(found, experiment(&arguments("8..10", 2)));
    for row in &found.rows {
        assert_eq!(row.cases(), 30);
        answer(&format!(
            "alphabet a b\nX = {}\nL = {}\nassert complexity(X . L) == {}",
            row.worst[0],
            row.worst[1],
            row.max()
        ));
    }
    assert!(found.csv().starts_with("size_X,size_L,cases,max,mean,bound,worst_X,worst_L\n8,4,30,"));
}

#[test]
fn a_cancelled_experiment_keeps_its_rows() {
    let monitor = Arc::<Monitor>::default();
    let alphabet = crate::automata::testing::letters(2);
    let source = Source { population: Population::AllDfas, sizes: 1..=4, alphabet };
    let design =
        Design { variables: vec![("L".into(), source)], samples: 1, seed: 1, bounds: Vec::new() };
    let measure = |operands: &[Operand], _: &Budget| {
        if matches!(&operands[0], Operand::Language(language) if language.states() == 3) {
            monitor.cancel();
        }
        Ok::<_, Stop>(experiment::Measured::Number(1))
    };
    let found = experiment::run(
        &design,
        &measure,
        |_| None,
        |_| Ok(None),
        &Budget::new(1, monitor.clone()),
    )
    .unwrap();
    assert!(!found.complete && found.rows.len() == 3 && found.rows[2].cases() < 1028);
    assert_eq!(column(&found, Row::cases)[..2], [2, 24]);
}

#[test]
fn a_number_is_a_variable() {
    let family = experiment("/(a+b)*a/ . power({a, b}, n), n = 0..5");
    assert_eq!(column(&family, Row::max), [2, 4, 8, 16, 32, 64]);
    assert_eq!(column(&family, Row::cases), [1; 6]);
    assert_eq!(family.rows[3].worst, ["3"]);
    let pairs = experiment("size(power({a}, m) . power({bb}, n)), m = 1..2, n = 3..4");
    assert_eq!(column(&pairs, Row::max), [7, 9, 8, 10]);
    for variables in ["n = 1..2, F = all_finite(2)", "F = all_finite(2), n = 1..2"] {
        let mixed = experiment(&format!("count(F, n), {variables}"));
        assert_eq!(column(&mixed, Row::cases), [10, 10]);
        assert_eq!(column(&mixed, Row::max), [2, 1]);
    }
    for (range, complaint) in
        [("1..99999999999", "a variable"), ("0..4000000000", "experiment size")]
    {
        let (_, message) =
            refusal(&mut Workspace::default(), &format!("experiment(n, n = {range})"));
        assert!(message.contains(complaint), "{message}");
    }
}

#[test]
fn lists_have_their_size_and_come_with_the_empty_word_and_without() {
    for source in ["all_finite", "all_cofinite"] {
        let sizes = experiment(&format!("size(X), X = {source}(0..4)"));
        let histograms = column(&sizes, |row| Vec::from_iter(row.histogram.clone()));
        assert_eq!(histograms, [[(0, 2)], [(1, 4)], [(2, 10)], [(3, 32)], [(4, 84)]]);
        assert_eq!(experiment(&format!("accepts(X, \"\"), X = {source}(4)")).rows[0].mean(), 0.5);
        let too_many = format!("experiment(X, X = {source}(1..9000, letters = 26))");
        assert!(refusal(&mut Workspace::default(), &too_many).1.contains("experiment size"));
    }
    assert_eq!(experiment("is_finite(F), F = all_finite(3)").rows[0].mean(), 1.0);
    assert_eq!(experiment("is_cofinite(X), X = all_cofinite(3)").rows[0].mean(), 1.0);
    answer("assert random_finite(12, seed = 3) == ~random_cofinite(12, seed = 3)");
}

#[test]
fn tries_and_quotients_keep_to_their_bounds() {
    let dfas = "M = all_dfas(2), N = all_dfas(1..2)";
    for (arguments, worst, bounds) in [
        ("trie(X), X = all_cofinite(3..4)", [5, 6], [5, 6]),
        ("states(trie(X)), X = all_cofinite(3..4)", [5, 6], [5, 6]),
        ("reverse(F), F = all_finite(3..4)", [5, 6], [5, 6]),
        ("left_quotient({a}, X), X = all_cofinite(3..4)", [4, 5], [5, 6]),
        ("right_quotient(X, \"ab\"), X = all_cofinite(3..4)", [3, 4], [5, 6]),
        ("left_quotient({a}, L), L = all_dfas(1..2)", [1, 2], [1, 2]),
        (&format!("states(left_full_quotient(M, N)), {dfas}"), [2, 4], [2, 4]),
        (&format!("left_full_quotient(M, N), {dfas}"), [3, 5], [4, 16]),
    ] {
        let found = experiment(arguments);
        assert_eq!(column(&found, Row::max), worst, "{arguments}");
        assert_eq!(column(&found, |row| row.bound.unwrap()), bounds, "{arguments}");
    }
    for arguments in [
        "right_full_quotient(N, M), M = random_dfa(1..3), N = random_dfa(1..3)",
        "states(right_full_quotient(N, M)), M = random_dfa(1..3), N = random_dfa(1..3)",
        "states(left_full_quotient(nfa(/a*b+ab/), N)), N = random_dfa(1..3)",
        "left_quotient(L, X), L = random_dfa(3), X = random_cofinite(1..6)",
    ] {
        let found = experiment(&format!("{arguments}, samples = 30"));
        assert!(found.rows.iter().all(|row| row.max() <= row.bound.unwrap()), "{arguments}");
    }
    // Over more letters X is not cofinite, and star(X) has no one size.
    for arguments in ["X | {c}", "reverse(star(X))", "states(reverse(X))"] {
        assert_eq!(experiment(&format!("{arguments}, X = all_cofinite(2)")).bound, None);
    }
}

#[test]
fn a_caveat_goes_wherever_its_bound_does() {
    let dfas = "M = all_dfas(1), N = all_dfas(1)";
    for (arguments, caveat, is_proven) in [
        ("X . Y, X = all_cofinite(1), Y = all_cofinite(1)", "published; false in general", false),
        (&format!("left_full_quotient(M, N), {dfas}"), "count the minimal DFA's states", true),
        (&format!("states(left_full_quotient(M, N)), {dfas}"), "count the construction's", true),
    ] {
        let found = experiment(arguments);
        let answer = Answer::from(Value::Experiment(found.clone()));
        let json = answer.json();
        assert_eq!(json["bound_proven"], is_proven);
        for shown in [answer.text(), found.csv(), json["value"][0]["bound_note"].to_string()] {
            assert!(shown.contains(caveat), "{shown}");
        }
    }
    let mut found = Experiment::clone(&experiment("X . X, X = all_cofinite(1)"));
    assert!(!found.legend().unwrap().contains("EXCEEDED"));
    found.rows[0].histogram.insert(6, 1);
    assert!(found.legend().unwrap().ends_with("EXCEEDED at size 1"));
}

#[test]
fn the_worst_case_of_a_family_is_its_member() {
    let mut workspace = Workspace::default();
    run(
        &mut workspace,
        "E = experiment((F | K) . power({a}, n), n = 1..3, F = all_finite(1), K = {bb})\nAgain = E",
    );
    let statements = workspace.keeping_worst_case("Again", 2, &Budget::default()).unwrap();
    assert!(statements.contains("Worst = (WorstF | ({bb})) . power({a}, 3)"), "{statements}");
    run(&mut workspace, &statements);
    let most = experiment("(F | {bb}) . {aaa}, F = all_finite(1)").rows[0].max();
    run(&mut workspace, &format!("assert complexity(Worst) == {most}"));
}
