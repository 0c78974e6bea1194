//! Minimisation. The refinement methods take a complete DFA and give its classes of equivalent
//! states, unreachable ones included; [`Partition::quotient`] then builds the minimal DFA.

pub(crate) mod brzozowski;
mod crowded;
pub(crate) mod hopcroft;
pub(crate) mod moore;
mod partition;
pub(crate) mod revuz;
mod signatures;
pub(crate) mod simulation;
pub(crate) mod sorted_words;
pub(crate) mod table;

pub(crate) use partition::Partition;

use super::Silent;
use super::forms::alike::Compression;
use super::forms::subsets::determinize_lean;
use super::graph::reach;
use crate::automata::{Dfa, Nfa};
use crate::budget::threads::{WORTH_A_THREAD, both};
use crate::budget::{Bounded, Budget};

/// Which states of a DFA accept no word.
#[derive(Clone, Copy)]
enum Dead {
    Unknown,
    /// Its sink if it has one, and no other. No move into that is listed.
    OnlySink,
}

/// The quickest way to the classes: linear without cycles, and O(m log n) at worst.
pub(crate) fn classes(dfa: &Dfa, budget: &Budget) -> Bounded<Partition> {
    classes_knowing(dfa, Dead::Unknown, budget)
}

/// The DFA of the subsets of `nfa`, with its classes.
pub(crate) fn subsets_and_classes(nfa: &Nfa, budget: &Budget) -> Bounded<(Dfa, Partition)> {
    // Its subsets record only live states.
    let dfa = determinize_lean(nfa, budget)?;
    classes_knowing(&dfa, Dead::OnlySink, budget).map(|classes| (dfa, classes))
}

fn classes_knowing(dfa: &Dfa, dead: Dead, budget: &Budget) -> Bounded<Partition> {
    match revuz::classes(dfa, budget, &mut Silent)? {
        Some(partition) => Ok(partition),
        None => match Compression::of(&[&dfa.clone().into()], budget)? {
            Some(fewer) => signatures::classes(&fewer.dfa(dfa, budget)?, dead, budget),
            None => signatures::classes(dfa, dead, budget),
        },
    }
}

/// `dfa` with each of its [`classes`] as one state.
pub(crate) fn minimal(dfa: &Dfa, budget: &Budget) -> Bounded<Dfa> {
    classes(dfa, budget)?.quotient(dfa, budget)
}

/// The minimal DFA for the words of `nfa`.
pub(crate) fn of_nfa(nfa: &Nfa, budget: &Budget) -> Bounded<Dfa> {
    let (dfa, classes) = subsets_and_classes(nfa, budget)?;
    classes.quotient(&dfa, budget)
}

/// The number of classes that have a reachable state.
pub(crate) fn complexity(dfa: &Dfa, budget: &Budget) -> Bounded<usize> {
    let reach = |budget: &Budget| reach::from_start(&dfa.clone().into(), budget);
    let (classes, reached) =
        both(dfa.len() >= WORTH_A_THREAD, budget, |budget| classes(dfa, budget), reach);
    let classes = classes?;
    let reached = reached?;
    if reached.len() == dfa.len() {
        return Ok(classes.count());
    }
    let mut is_met = vec![false; classes.count()];
    Ok(reached
        .iter()
        .filter(|&&state| !std::mem::replace(&mut is_met[classes.block(state)], true))
        .count())
}
