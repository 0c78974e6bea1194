//! Words in order.

use std::collections::VecDeque;

use crate::algorithms::graph::reach::{distances_to_final, live};
use crate::algorithms::graph::stepper::Stepper;
use crate::automata::{Automaton, Dfa, Jagged, Letter, StateId, WordList};
use crate::budget::{Bounded, Budget};

/// The first `most` words by length and then letter order, without determinising.
///
/// Each pass is a depth-first search for one length. It enters only prefixes of words that are at
/// most that long, so the work is bounded by the output, once for each length.
pub(crate) fn first_words(
    automaton: &Automaton,
    most: usize,
    budget: &Budget,
) -> Bounded<Jagged<Letter>> {
    let distance = distances_to_final(automaton, budget)?;
    let nearest =
        |set: &[StateId]| set.iter().filter_map(|&state| distance[state]).min().map(|d| d as usize);
    let letters_from = |set: &[StateId]| {
        let live_moves = set
            .iter()
            .flat_map(|&state| automaton.moves(state))
            .filter(|m| distance[m.1].is_some());
        let mut letters: Vec<Letter> = live_moves.filter_map(|m| m.0).collect();
        letters.sort_unstable_by(|a, b| b.cmp(a));
        letters.dedup();
        letters
    };
    let mut stepper = Stepper::new(automaton, budget);
    let start = stepper.start()?;
    let mut words = Jagged::default();
    let mut next_length = nearest(&start);
    while let Some(length) = next_length.take() {
        let mut word = Vec::new();
        let mut stack: Vec<(Vec<StateId>, Vec<Letter>)> = Vec::new();
        let mut entered = Some(start.clone());
        while words.len() < most {
            if let Some(set) = entered.take() {
                if word.len() == length {
                    budget.spend(length)?;
                    budget.admit(words.len(), 4 * words.items().len())?;
                    words.push_row(word.iter().copied());
                }
                let letters = letters_from(&set);
                budget.spend(letters.len() + 8)?;
                stack.push((set, letters));
            }
            let Some((set, letters)) = stack.last_mut() else { break };
            let Some(letter) = letters.pop() else {
                stack.pop();
                word.pop();
                continue;
            };
            let next = stepper.step(set, letter)?;
            match nearest(&next).map(|rest| word.len() + 1 + rest) {
                Some(shortest) if shortest <= length => {
                    word.push(letter);
                    entered = Some(next);
                }
                longer => next_length = next_length.into_iter().chain(longer).min(),
            }
        }
    }
    Ok(words)
}

/// Every word of a DFA whose language is finite.
pub(crate) fn all_words(dfa: &Dfa, budget: &Budget) -> Bounded<WordList> {
    let live = live(&dfa.clone().into(), budget)?;
    let mut words = Jagged::default();
    let mut word = Vec::new();
    let mut pending = vec![(dfa.start(), 0, None)];
    while let Some((state, depth, letter)) = pending.pop() {
        word.truncate(depth);
        word.extend(letter);
        budget.spend(2)?;
        if dfa.is_accepting(state) {
            words.push_row(word.iter().copied());
        }
        let first = pending.len();
        pending.extend(
            dfa.listed(state)
                .filter(|m| live[m.1])
                .map(|(letter, to)| (to, word.len(), Some(letter))),
        );
        pending[first..].reverse();
    }
    Ok(WordList::from_sorted(dfa.alphabet().clone(), words))
}

/// The first word that leads to each reachable state, in the order of those words.
pub(crate) fn access_words(dfa: &Dfa, budget: &Budget) -> Bounded<Jagged<Letter>> {
    let automaton = Automaton::from(dfa.clone());
    let mut seen = vec![false; dfa.len()];
    seen[dfa.start()] = true;
    let mut queue = VecDeque::from([(dfa.start(), Vec::new())]);
    let mut words = Jagged::default();
    while let Some((state, word)) = queue.pop_front() {
        let mut arcs: Vec<_> = automaton.arcs(state).collect();
        arcs.sort_unstable();
        for (label, to) in arcs {
            if !std::mem::replace(&mut seen[to], true) {
                queue.push_back((to, word.iter().copied().chain(label).collect()));
            }
        }
        budget.spend(word.len() + 8)?;
        budget.admit(0, 4 * words.items().len())?;
        words.push_row(word);
    }
    Ok(words)
}
