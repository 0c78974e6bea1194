//! Minimisation. The refinement methods take a complete DFA and give its classes of equivalent
//! states, unreachable ones included; [`Partition::quotient`] then builds the minimal DFA.

pub mod brzozowski;
pub mod hopcroft;
pub mod moore;
mod partition;
pub mod revuz;
mod signatures;
pub mod sorted_words;
pub mod table;

pub use partition::Partition;

use super::Silent;
use crate::automata::{Bounded, Budget, Dfa};

/// The quickest way to the classes: linear without cycles, and O(m log n) at worst.
pub fn classes(dfa: &Dfa, budget: &Budget) -> Bounded<Partition> {
    match revuz::classes(dfa, budget, &mut Silent)? {
        Some(partition) => Ok(partition),
        None => signatures::classes(dfa, budget),
    }
}
