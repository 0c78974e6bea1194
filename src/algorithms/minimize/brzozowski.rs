//! Brzozowski's minimisation: reverse and determinise, twice. Exponential at worst.
//!
//! Source: Brzozowski (1962).

use crate::algorithms::forms::subsets::determinize;
use crate::algorithms::operations::rational::reverse;
use crate::algorithms::{Observer, Silent};
use crate::automata::{Automaton, Dfa, Nfa, StateNames};
use crate::budget::{Bounded, Budget};

/// The observer sees each reversal, which is then determinised.
pub(crate) fn minimize(
    automaton: &Automaton,
    budget: &Budget,
    observer: &mut impl Observer<Nfa>,
) -> Bounded<Dfa> {
    let mut twice = |automaton: &Automaton| {
        let reversed = reverse(automaton, budget, &mut Silent)?;
        observer.see(|| reversed.clone());
        Ok(determinize(&reversed, budget, &mut Silent)?.dfa)
    };
    // Sets of sets would be unreadable, so the second half starts from fresh names.
    let mirror = twice(automaton)?.with_names(StateNames::lettered());
    twice(&mirror.into())
}
