//! The methods on expressions against their definitions.

use rand::seq::{IndexedRandom, SliceRandom};

use super::*;
use crate::algorithms::Recorder;
use crate::algorithms::expression::derivative::matching;
use crate::algorithms::expression::elimination::{EliminationStep, eliminate_in_order};
use crate::automata::StateId;

fn for_expressions(mut property: impl FnMut(&mut TestRng, &Regex, &Language, &Budget)) {
    for_seeds(120, |rng| {
        let alphabet = letters(rng.random_range(1..=2));
        let regex = random_regex(rng, &alphabet, 3);
        let budget = &Budget::default();
        let language = Language::from_regex(regex.clone(), alphabet, budget).unwrap();
        property(rng, &regex, &language, budget);
    });
}

fn by(method: Method, budget: &Budget) -> Plan<'_> {
    Plan { method: Some(method), ..Plan::new(budget) }
}

/// With each repeat written out.
fn letters_written(regex: &Regex) -> u64 {
    match regex.kind() {
        RegexKind::Letter(_) | RegexKind::Class(_) => 1,
        RegexKind::Repeat { inner, min, max } => {
            max.unwrap_or(*min.max(&1)) * letters_written(inner)
        }
        other => other.children().iter().map(letters_written).sum(),
    }
}

#[test]
fn glushkov_has_a_state_for_each_letter_and_antimirov_no_more() {
    for_expressions(|_, regex, language, budget| {
        let [positions, partial] = [Method::Glushkov, Method::Antimirov]
            .map(|method| expression::nfa(language, &by(method, budget)).unwrap());
        for nfa in [&positions, &partial] {
            assert_words(nfa, |word| regex_matches(regex, word));
            assert!(!nfa.automaton(budget).unwrap().has_empty_moves());
        }
        assert_eq!(positions.states() as u64, 1 + letters_written(regex), "{regex}");
        assert!(partial.states() <= positions.states(), "{regex}");
    });
}

#[test]
fn a_derivative_has_what_is_left_after_its_word() {
    for_expressions(|rng, regex, language, budget| {
        let cut = short_words(&letters(2), 2).choose(rng).unwrap().clone();
        let left = expression::derivative(language, &cut, budget).unwrap();
        let is_known = language.alphabet().encode(&cut).is_ok();
        for word in short_words(language.alphabet(), 4) {
            let whole = [cut.symbols(), word.symbols()].concat();
            assert_eq!(holds(&left, word.symbols()), is_known && regex_matches(regex, &whole));
        }
    });
}

#[test]
fn the_derivatives_are_a_complete_dfa() {
    for_expressions(|_, regex, language, budget| {
        let dfa = expression::dfa_of_derivatives(language, budget).unwrap();
        assert_words(&dfa, |word| regex_matches(regex, word));
        assert!(matches!(dfa.form(), Form::Automaton(Automaton::Dfa(dfa)) if dfa.is_complete()));
    });
}

#[test]
fn the_pieces_of_a_match_spell_the_word_and_each_part_reads_its_own() {
    for_expressions(|_, regex, language, budget| {
        for word in short_words(language.alphabet(), 3) {
            let pieces = matching(regex, language.alphabet(), word.symbols(), budget).unwrap();
            assert_eq!(pieces.is_some(), regex_matches(regex, word.symbols()));
            if let Some(pieces) = pieces {
                assert!(pieces.iter().all(|(part, piece)| regex_matches(part, piece)));
                assert!(pieces.iter().flat_map(|piece| piece.1).eq(word.symbols()));
            }
        }
    });
}

#[test]
fn a_reversed_expression_has_the_words_read_backwards() {
    for_expressions(|_, regex, language, budget| {
        let reversed = expression::reverse(language, budget).unwrap();
        assert_words(&reversed, |word| {
            regex_matches(regex, &word.iter().rev().cloned().collect::<Vec<_>>())
        });
        assert_eq!(expression::given(&reversed, None).unwrap().length(), regex.length());
    });
}

#[test]
fn equations_and_every_order_keep_the_words() {
    for_seeds(100, |rng| {
        let budget = &Budget::default();
        let automaton = random_automaton(rng, 4, &letters(2));
        let language = Language::from_automaton(automaton.clone());
        let mut order: Vec<StateId> = automaton.states().collect();
        order.shuffle(rng);
        order.truncate(rng.random_range(0..=order.len()));
        for (method, order) in [
            (Method::Arden, None),
            (Method::Arden, Some(&order[..])),
            (Method::Elimination, Some(&order[..])),
        ] {
            let result = expression::regex(&language, order, &by(method, budget)).unwrap();
            let as_nfa = Language::from_automaton(result.automaton(budget).unwrap());
            assert_words(&as_nfa, |word| naive_accepts(&automaton, word));
        }
    });
}

#[test]
fn the_states_of_an_order_go_first_and_then_each_other_one() {
    for_seeds(60, |rng| {
        let budget = &Budget::default();
        let automaton = random_automaton(rng, 9, &letters(1));
        let mut order: Vec<StateId> = automaton.states().collect();
        order.shuffle(rng);
        order.truncate(rng.random_range(0..=order.len()));
        let (_, steps) =
            Recorder::record(|steps| eliminate_in_order(&automaton, &order, budget, steps))
                .unwrap();
        let removed = |step: &EliminationStep| match step {
            EliminationStep::Removed(state) => Some(*state),
            _ => None,
        };
        let mut gone: Vec<StateId> = steps.iter().filter_map(removed).collect();
        assert!(gone.starts_with(&order));
        gone.sort_unstable();
        assert!(gone.into_iter().eq(automaton.states()));
    });
}
