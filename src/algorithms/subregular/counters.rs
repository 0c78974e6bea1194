//! Counters: words that take a state round a cycle of two or more. A language is star-free exactly
//! when its minimal DFA has none.
//!
//! Sources: Schützenberger (1965); McNaughton and Papert (1971).

use std::collections::VecDeque;

use super::machine::Machine;
use super::witness::Counter;
use crate::algorithms::Silent;
use crate::algorithms::algebra::monoid::Monoid;
use crate::automata::{Letter, StateId};
use crate::budget::{Bounded, Budget};

/// Tries only the first few words. Most languages that count do so with one of them, whatever the
/// size of their monoid.
pub(super) fn short(machine: &Machine, budget: &Budget) -> Bounded<Option<Counter>> {
    const TRIED: usize = 100;
    let mut words: VecDeque<Vec<Letter>> = machine.letters.iter().map(|&a| vec![a]).collect();
    let mut spare = TRIED;
    while let Some(word) = words.pop_front() {
        budget.spend(machine.dfa.len() * (word.len() + 1))?;
        let map: Vec<StateId> = machine.dfa.states().map(|q| machine.run(q, &word)).collect();
        if let Some(state) = on_a_cycle(&map) {
            return counter(machine, word, &map, state, budget).map(Some);
        }
        for &letter in machine.letters.iter().take(spare) {
            words.push_back([&word[..], &[letter]].concat());
            spare -= 1;
        }
    }
    Ok(None)
}

/// Tries every map that a word makes.
pub(super) fn in_monoid(machine: &Machine, budget: &Budget) -> Bounded<Option<Counter>> {
    let monoid = Monoid::of(&machine.dfa, budget, &mut Silent)?;
    for element in monoid.elements() {
        let map = monoid.map(element);
        budget.spend(map.len())?;
        if let Some(state) = on_a_cycle(map) {
            return counter(machine, monoid.word(element), map, state, budget).map(Some);
        }
    }
    Ok(None)
}

/// A state that `map` moves, and brings back after some turns. Linear.
fn on_a_cycle(map: &[StateId]) -> Option<StateId> {
    let mut reached_from = vec![StateId::NONE; map.len()];
    StateId::range(map.len()).find_map(|first| {
        let mut state = first;
        while reached_from[state] == StateId::NONE {
            reached_from[state] = first;
            state = map[state];
        }
        (reached_from[state] == first && map[state] != state).then_some(state)
    })
}

fn counter(
    machine: &Machine,
    y: Vec<Letter>,
    map: &[StateId],
    state: StateId,
    budget: &Budget,
) -> Bounded<Counter> {
    let onwards = std::iter::successors(Some(map[state]), |&other| Some(map[other]));
    let period = 1 + onwards.take_while(|&other| other != state).count();
    let z = machine.separator([state, map[state]], budget)?;
    let holds_at_zero = machine.dfa.is_accepting(machine.run(state, &z));
    Ok(Counter { x: machine.access(state, budget)?, y, z, period, holds_at_zero })
}
