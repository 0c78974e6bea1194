//! Removes empty moves: each state takes over the moves and the finality of its ε-closure.

use crate::algorithms::Observer;
use crate::algorithms::graph::stepper::Stepper;
use crate::automata::{Automaton, Nfa, NfaBuilder, StateId};
use crate::budget::{Bounded, Budget};

/// A state's new row is complete.
#[derive(Clone, Debug)]
pub(crate) struct Closed {
    pub state: StateId,
    pub closure: Vec<StateId>,
}

pub(crate) fn remove_epsilon(
    nfa: &Nfa,
    budget: &Budget,
    observer: &mut impl Observer<Closed>,
) -> Bounded<Nfa> {
    let automaton = Automaton::from(nfa.clone());
    let mut stepper = Stepper::new(&automaton, budget);
    let mut plain = NfaBuilder::default();
    for state in nfa.states() {
        let closure = stepper.closure([state])?;
        plain.add_state(stepper.accepts(&closure));
        for &member in &closure {
            nfa.moves(member)
                .iter()
                .for_each(|&(letter, to)| plain.add_move(state, Some(letter), to));
            budget.spend(nfa.moves(member).len())?;
        }
        budget.admit(plain.len(), 2 * plain.stored())?;
        observer.see(|| Closed { state, closure });
    }
    nfa.starts().iter().for_each(|&start| plain.add_start(start));
    Ok(plain.finish(nfa.alphabet()).with_names(nfa.names().clone()))
}
