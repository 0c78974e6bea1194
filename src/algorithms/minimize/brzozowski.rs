//! Brzozowski's minimisation: reverse and determinise, twice. Exponential at worst.
//!
//! Source: Brzozowski (1962).

use crate::algorithms::forms::subsets::determinize;
use crate::algorithms::operations::rational::reverse;
use crate::algorithms::{Observer, Silent};
use crate::automata::{Automaton, Dfa, StateNames};
use crate::budget::{Bounded, Budget};

/// The observer sees the automaton after each of the four stages.
pub(crate) fn minimize(
    automaton: &Automaton,
    budget: &Budget,
    observer: &mut impl Observer<Automaton>,
) -> Bounded<Dfa> {
    let mut twice = |automaton: &Automaton| {
        let reversed = reverse(automaton, budget, &mut Silent)?;
        observer.see(|| reversed.clone().into());
        let dfa = determinize(&reversed, budget, &mut Silent)?.dfa;
        observer.see(|| dfa.clone().into());
        Ok(dfa)
    };
    // Sets of sets would be unreadable, so the second half starts from fresh names.
    let mirror = twice(automaton)?.with_names(StateNames::lettered());
    twice(&mirror.into())
}
