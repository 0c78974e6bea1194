//! One word's way through an automaton.

use crate::algorithms::Observer;
use crate::algorithms::graph::stepper::Stepper;
use crate::automata::{Automaton, Dfa, Letter, StateId, Word};
use crate::budget::{Bounded, Budget};

/// Follows the set of current states, so nothing is determinised. The observer sees the ε-closed
/// set before the first letter and after each; the run stops when the set is empty.
pub(crate) fn accepts(
    automaton: &Automaton,
    word: &Word,
    budget: &Budget,
    observer: &mut impl Observer<Vec<StateId>>,
) -> Bounded<bool> {
    let mut stepper = Stepper::new(automaton, budget);
    let mut current = stepper.start()?;
    observer.see(|| current.clone());
    for symbol in word.symbols() {
        current = match automaton.alphabet().letter(symbol) {
            Some(letter) => stepper.step(&current, letter)?,
            None => Vec::new(),
        };
        observer.see(|| current.clone());
        if current.is_empty() {
            break;
        }
    }
    Ok(stepper.accepts(&current))
}

/// The first two lengths at which a complete DFA, reading `word`, is in the same state. The
/// observer sees each state up to the repeat.
pub(crate) fn first_repeat(
    dfa: &Dfa,
    word: &[Letter],
    observer: &mut impl Observer<StateId>,
) -> Option<(usize, usize)> {
    let mut seen_at = vec![None; dfa.len()];
    let mut state = dfa.start();
    for read in 0..=word.len() {
        observer.see(|| state);
        if let Some(earlier) = seen_at[state].replace(read) {
            return Some((earlier, read));
        }
        state = dfa.next(state, *word.get(read)?);
    }
    None
}
