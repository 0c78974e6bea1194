//! Removes empty moves: each state takes over the moves and the finality of its ε-closure.
//!
//! Source: Hopcroft and Ullman (1979), section 2.4.

use crate::algorithms::Observer;
use crate::algorithms::graph::stepper::Stepper;
use crate::automata::{Automaton, Nfa, NfaBuilder, StateId};
use crate::budget::{Bounded, Budget};

/// A state's new row is complete.
#[derive(Clone, Debug)]
pub(crate) struct ClosureStep {
    pub state: StateId,
    pub closure: Vec<StateId>,
}

pub(crate) fn remove_epsilon(
    nfa: &Nfa,
    budget: &Budget,
    observer: &mut impl Observer<ClosureStep>,
) -> Bounded<Nfa> {
    let automaton = Automaton::from(nfa.clone());
    let mut stepper = Stepper::new(&automaton, budget);
    let mut plain = NfaBuilder::default();
    for state in nfa.states() {
        let closure = stepper.closure([state])?;
        plain.add_state(stepper.accepts(&closure));
        for &member in &closure {
            for &(letter, to) in nfa.moves(member) {
                plain.add_move(state, Some(letter), to);
            }
            budget.spend(nfa.moves(member).len())?;
        }
        budget.admit(plain.len(), 2 * plain.stored())?;
        observer.see(|| ClosureStep { state, closure });
    }
    for &start in nfa.starts() {
        plain.add_start(start);
    }
    Ok(plain.finish(nfa.alphabet()).with_names(nfa.names().clone()))
}
