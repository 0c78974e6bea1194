//! Pictures are tested by reading them back.

mod edits;
mod fitting;
mod pictures;
mod reader;

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::algorithms::Silent;
use crate::algorithms::forms::thompson::thompson;
use crate::automata::testing::TestRng;
use crate::automata::{Alphabet, Automaton, Dfa, StateId, StateNames, Symbol};
use crate::budget::Budget;
use crate::syntax::{ExprKind, parse_expression};

/// The automaton of a table, or Thompson's for an expression.
pub(crate) fn parsed(source: &str) -> Automaton {
    let budget = &Budget::default();
    match parse_expression(source, None, budget).unwrap().kind {
        ExprKind::Table(automaton) => automaton,
        ExprKind::Regex(written) => {
            thompson(&written.regex, &written.regex.letters(), budget, &mut Silent).unwrap().into()
        }
        other => panic!("{other:?} is no automaton"),
    }
}

/// `automaton` with names that are markup, wide or long. Some repeat.
pub(crate) fn awkwardly_named(rng: &mut TestRng, automaton: Automaton) -> Automaton {
    let names =
        ["<q>", "a&b", "\"x\"", "it's", "q_0", "\\end", "p|q", "日本", "{1,3,5}", "é", "=1"];
    let names = automaton.states().map(|_| names.choose(rng).unwrap().to_string()).collect();
    automaton.with_names(StateNames::given(names))
}

pub(crate) fn alphabet(names: &[&str]) -> Alphabet {
    names.iter().map(|name| Symbol::new(name)).collect()
}

pub(crate) fn complete_dfa(rng: &mut TestRng, states: usize, alphabet: &Alphabet) -> Automaton {
    let slots = 0..states * alphabet.len();
    let table = slots.map(|_| StateId::new(rng.random_range(0..states))).collect();
    let accepting = (0..states).map(|_| rng.random()).collect();
    Dfa::from_table(alphabet.clone(), table, accepting, StateId::new(0)).into()
}

pub(crate) fn random_thompson(rng: &mut TestRng, letters: usize) -> Automaton {
    fn expression(rng: &mut TestRng, letters: usize) -> String {
        let star = if rng.random_bool(0.3) { "*" } else { "" };
        if letters == 1 {
            return format!("{}{star}", ["a", "b"].choose(rng).unwrap());
        }
        let first = rng.random_range(1..letters);
        let sign = ["", "+"].choose(rng).unwrap();
        format!("({}{sign}{}){star}", expression(rng, first), expression(rng, letters - first))
    }
    parsed(&format!("/{}/", expression(rng, letters)))
}
