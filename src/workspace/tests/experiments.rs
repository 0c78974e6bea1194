use std::sync::Arc;

use super::*;
use crate::budget::{Monitor, Stop};
use crate::lab::experiment::{self, Design, Experiment, Population, Row, Source};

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
            "concat(X, L), X = random_cofinite({sizes}), L = random_dfa(4), samples = 30, seed = {seed}"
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
    let design = Design { variables: vec![("L".into(), source)], samples: 1, seed: 1, bound: None };
    let measure = |operands: &[crate::language::Language], _: &Budget| {
        if operands[0].states() == 3 {
            monitor.cancel();
        }
        Ok::<_, Stop>(1)
    };
    let found = experiment::run(&design, &measure, &Budget::new(1, monitor.clone())).unwrap();
    assert!(!found.complete && found.rows.len() == 3 && found.rows[2].cases() < 1028);
    assert_eq!(column(&found, Row::cases)[..2], [2, 24]);
}
