//! A smaller NFA by forward simulation (Ilie, Navarro and Yu, 2004; Bustan and Grumberg, 2003).
//!
//! q simulates p if it is final when p is, and answers each move of p by a move on the same letter to a
//! state that simulates the target. States that simulate each other are merged, and a move is dropped
//! where another on its letter leads to a state that simulates its target. The relation takes n² bits.

use std::collections::VecDeque;

use crate::automata::{Jagged, Letter, Nfa, NfaBuilder, StateId};
use crate::budget::{Bounded, Budget};

/// For each state, the states that simulate it, as a row of bits.
struct Simulation {
    bits: Vec<u64>,
    width: usize,
}

fn insert(row: &mut [u64], state: StateId) {
    row[state.index() / 64] |= 1 << (state.index() % 64);
}

impl Simulation {
    fn row(&self, state: StateId) -> &[u64] {
        &self.bits[state.index() * self.width..][..self.width]
    }

    fn simulates(&self, large: StateId, small: StateId) -> bool {
        self.row(small)[large.index() / 64] >> (large.index() % 64) & 1 == 1
    }

    fn above(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.row(state).iter().enumerate().flat_map(|(place, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| StateId::new(64 * place + rest.trailing_zeros() as usize))
        })
    }

    /// Keeps only `allowed` in the row of `state`, and says whether that changed it.
    fn restrict(&mut self, state: StateId, allowed: &[u64]) -> bool {
        let mut lost = 0;
        for (word, allowed) in self.bits[state.index() * self.width..].iter_mut().zip(allowed) {
            lost |= *word & !allowed;
            *word &= allowed;
        }
        lost != 0
    }

    /// The greatest one. Whenever the row of r shrinks, each p with a move on a to r keeps only the
    /// states that have a move on a into that row.
    fn of(nfa: &Nfa, budget: &Budget) -> Bounded<Self> {
        let width = nfa.len().div_ceil(64);
        budget.admit(nfa.len(), 2 * width.saturating_mul(nfa.len() + nfa.alphabet().len()))?;
        let mut finals = vec![0; width];
        let mut all = vec![0; width];
        let mut movers = vec![vec![0; width]; nfa.alphabet().len()];
        for state in nfa.states() {
            insert(&mut all, state);
            if nfa.is_accepting(state) {
                insert(&mut finals, state);
            }
            for &(letter, _) in nfa.moves(state) {
                insert(&mut movers[letter], state);
            }
        }
        let bits = nfa
            .states()
            .flat_map(|state| if nfa.is_accepting(state) { &finals } else { &all })
            .copied()
            .collect();
        let mut simulation = Self { bits, width };
        for state in nfa.states() {
            for same in nfa.moves(state).chunk_by(|first, second| first.0 == second.0) {
                budget.spend(1 + width / 8)?;
                simulation.restrict(state, &movers[same[0].0]);
            }
        }

        let entering = nfa.states().flat_map(|from| {
            nfa.moves(from).iter().map(move |&(letter, to)| (to.index(), (letter, from)))
        });
        let entering: Jagged<(Letter, StateId)> = Jagged::grouped(nfa.len(), entering).into_sets();
        let mut answers = movers;
        let mut queue: VecDeque<StateId> = nfa.states().rev().collect();
        let mut is_queued = vec![true; nfa.len()];
        while let Some(target) = queue.pop_front() {
            is_queued[target] = false;
            let moves = entering.row(target.index());
            for same in moves.chunk_by(|first, second| first.0 == second.0) {
                answers[same[0].0].fill(0);
            }
            let mut work = (1 + moves.len()) * (1 + width / 8);
            simulation.above(target).for_each(|above| {
                let moves = entering.row(above.index());
                work += moves.len();
                // This also fills the rows of other letters, which are cleared before they are read.
                moves.iter().for_each(|&(letter, from)| insert(&mut answers[letter], from));
            });
            budget.spend(work / 2)?;
            for &(letter, from) in moves {
                if simulation.restrict(from, &answers[letter])
                    && !std::mem::replace(&mut is_queued[from], true)
                {
                    queue.push_back(from);
                }
            }
        }
        Ok(simulation)
    }
}

/// `nfa` has no empty moves. Each class keeps the name of its first state; some may be unreachable.
pub(crate) fn reduce(nfa: &Nfa, budget: &Budget) -> Bounded<Nfa> {
    let simulation = Simulation::of(nfa, budget)?;
    let first_alike = |state| {
        simulation.above(state).find(|&other| simulation.simulates(state, other)).unwrap_or(state)
    };
    let firsts: Vec<StateId> = nfa.states().map(first_alike).collect();
    let kept: Vec<StateId> = nfa.states().filter(|&state| firsts[state] == state).collect();
    let greatest = |states: &mut dyn Iterator<Item = StateId>| -> Bounded<Vec<StateId>> {
        let mut classes: Vec<StateId> = states.map(|state| firsts[state]).collect();
        classes.sort_unstable();
        classes.dedup();
        budget.spend(classes.len().saturating_mul(classes.len()) / 2 + 1)?;
        let is_greatest = |&&class: &&StateId| {
            !classes.iter().any(|&other| other != class && simulation.simulates(other, class))
        };
        Ok(classes
            .iter()
            .filter(is_greatest)
            .map(|class| StateId::new(kept.partition_point(|other| other < class)))
            .collect())
    };
    let mut reduced = NfaBuilder::default();
    for &state in &kept {
        let from = reduced.add_state(nfa.is_accepting(state));
        for same in nfa.moves(state).chunk_by(|first, second| first.0 == second.0) {
            for to in greatest(&mut same.iter().map(|m| m.1))? {
                reduced.add_move(from, Some(same[0].0), to);
            }
        }
    }
    for start in greatest(&mut nfa.starts().iter().copied())? {
        reduced.add_start(start);
    }
    Ok(reduced.finish(nfa.alphabet()).with_names(nfa.names().selected(kept)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::Silent;
    use crate::algorithms::forms::epsilon::remove_epsilon;
    use crate::automata::testing::{for_seeds, letters, random_nfa};

    #[test]
    fn the_relation_is_the_greatest_simulation() {
        for_seeds(300, |rng| {
            let budget = &Budget::default();
            let given = random_nfa(rng, 7, &letters(2));
            let nfa = remove_epsilon(&given, budget, &mut Silent).unwrap();
            let mut pairs: Vec<(StateId, StateId)> =
                nfa.states().flat_map(|p| nfa.states().map(move |q| (p, q))).collect();
            for _ in 0..pairs.len() {
                let known = pairs.clone();
                let answers = |q, &(letter, to): &(Letter, StateId)| {
                    nfa.targets(q, letter).any(|other| known.contains(&(to, other)))
                };
                pairs.retain(|&(p, q)| {
                    nfa.is_accepting(p) <= nfa.is_accepting(q)
                        && nfa.moves(p).iter().all(|m| answers(q, m))
                });
            }
            let simulation = Simulation::of(&nfa, budget).unwrap();
            assert!(nfa.states().flat_map(|p| simulation.above(p).map(move |q| (p, q))).eq(pairs));
        });
    }
}
