//! Words in order.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::algorithms::graph::reach::{distances_to_final, live};
use crate::algorithms::graph::stepper::Stepper;
use crate::automata::{Automaton, Dfa, Jagged, Letter, StateId, Symbol, Word, WordList};
use crate::budget::{Bounded, Budget};

/// Letters of words that follow each other in letter order, and lead to the same subset.
#[derive(Clone)]
struct Branch {
    letter: Letter,
    /// Characters of the letter, if it is a class.
    chars: Option<RangeInclusive<char>>,
    to: usize,
}

/// The subset construction, carried out only as far as words are asked for.
struct LazySubsets<'a> {
    automaton: &'a Automaton,
    stepper: Stepper<'a>,
    distance: Vec<Option<u32>>,
    subsets: IndexSet<Vec<StateId>, FxBuildHasher>,
    /// For each subset, the length of its shortest word and, once they are known, its branches.
    nearest: Vec<usize>,
    branches: Vec<Option<Rc<[Branch]>>>,
    stored: usize,
    budget: &'a Budget,
}

impl LazySubsets<'_> {
    /// `None` if the subset accepts nothing.
    fn number(&mut self, mut subset: Vec<StateId>) -> Bounded<Option<usize>> {
        let Some(nearest) = subset.iter().filter_map(|&state| self.distance[state]).min() else {
            return Ok(None);
        };
        subset.sort_unstable();
        let size = 16 + subset.len();
        let (number, is_new) = self.subsets.insert_full(subset);
        if is_new {
            self.nearest.push(nearest as usize);
            self.branches.push(None);
            self.stored += size;
            self.budget.admit(0, self.stored)?;
        }
        Ok(Some(number))
    }

    fn branches(&mut self, number: usize) -> Bounded<Rc<[Branch]>> {
        if let Some(known) = &self.branches[number] {
            return Ok(known.clone());
        }
        let subset = self.subsets[number].clone();
        let alphabet = self.automaton.alphabet();
        let moves = subset.iter().flat_map(|&state| self.automaton.moves(state));
        let mut letters: Vec<Letter> =
            moves.filter(|m| self.distance[m.1].is_some()).filter_map(|m| m.0).collect();
        letters.sort_unstable();
        letters.dedup();
        let mut ranked = Vec::new();
        for letter in letters {
            let next = self.stepper.step(&subset, letter)?;
            let Some(to) = self.number(next)? else { continue };
            match alphabet.symbol(letter).set().filter(|_| alphabet.has_classes()) {
                Some(set) => ranked.extend(set.preferred_ranges().map(|(rank, chars)| {
                    ((rank, *chars.start()), Branch { letter, chars: Some(chars), to })
                })),
                None => ranked.push(((usize::MAX, char::MAX), Branch { letter, chars: None, to })),
            }
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        self.budget.spend(8 * (1 + ranked.len()))?;
        self.stored += 6 * ranked.len();
        let branches: Rc<[Branch]> = ranked.into_iter().map(|(_, branch)| branch).collect();
        Ok(self.branches[number].insert(branches).clone())
    }
}

/// A place in the depth-first search: the branch that is being taken, and its characters still to come.
struct Fork {
    branches: Rc<[Branch]>,
    next: usize,
    chars: Option<RangeInclusive<char>>,
}

/// The first `most` words by length and then letter order.
///
/// Each pass is a depth-first search for one length. It enters only prefixes of words that are at
/// most that long, and of a class that leads to no word of the length it tries one character. So the
/// work is bounded by the output, once for each length.
pub(crate) fn first_words(
    automaton: &Automaton,
    most: usize,
    budget: &Budget,
) -> Bounded<Vec<Word>> {
    let mut lazy = LazySubsets {
        automaton,
        stepper: Stepper::new(automaton, budget),
        distance: distances_to_final(automaton, budget)?,
        subsets: IndexSet::default(),
        nearest: Vec::new(),
        branches: Vec::new(),
        stored: 0,
        budget,
    };
    let start = lazy.stepper.start()?;
    let Some(start) = lazy.number(start)? else { return Ok(Vec::new()) };
    let mut words: Vec<Word> = Vec::new();
    let mut letters = 0;
    let mut next_length = Some(lazy.nearest[start]);
    while let Some(length) = next_length.take() {
        let mut word: Vec<Symbol> = Vec::new();
        // Each fork, with the number of words found when its last branch was entered.
        let mut stack: Vec<(Fork, usize)> = Vec::new();
        let mut entered = Some(start);
        while words.len() < most {
            budget.spend(2)?;
            if let Some(subset) = entered.take() {
                if word.len() == length {
                    letters += length;
                    budget.spend(length)?;
                    budget.admit(words.len(), 4 * letters)?;
                    words.push(word.iter().cloned().collect());
                }
                stack.push((Fork { branches: lazy.branches(subset)?, next: 0, chars: None }, 0));
            }
            let Some((fork, found)) = stack.last_mut() else { break };
            if let Some(c) =
                fork.chars.as_mut().filter(|_| *found < words.len()).and_then(Iterator::next)
            {
                word.push(Symbol::Char(c));
                entered = Some(fork.branches[fork.next - 1].to);
                continue;
            }
            let Some(Branch { letter, chars, to }) = fork.branches.get(fork.next) else {
                stack.pop();
                word.pop();
                continue;
            };
            fork.next += 1;
            fork.chars = None;
            let shortest = word.len() + 1 + lazy.nearest[*to];
            if shortest > length {
                next_length = Some(next_length.map_or(shortest, |known| known.min(shortest)));
                continue;
            }
            fork.chars = chars.clone();
            *found = words.len();
            word.push(fork.chars.as_mut().and_then(Iterator::next).map_or_else(
                || automaton.alphabet().symbol(*letter).representative(),
                Symbol::Char,
            ));
            entered = Some(*to);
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
