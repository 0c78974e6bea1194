//! The least pumping length of a language, from its minimal DFA.
//!
//! The lemma holds for p if every word of p letters or more has a split x y z with |xy| ≤ p and
//! y ≠ ε, all of whose x yⁱ z are in the language. It then holds for p + 1 too. A word fails for p
//! only if its first p letters repeat no state, so p is at most the number of live states. The
//! search goes through those beginnings, and is exponential at worst.

use crate::algorithms::forms::alike::LetterGroups;
use crate::algorithms::graph::breadth_first::BreadthFirst;
use crate::algorithms::graph::reach;
use crate::automata::{Automaton, Dfa, Letter, StateId};
use crate::budget::{Bounded, Budget};

/// A word that has been read in part, with the splits that may still pump.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Reading {
    state: StateId,
    /// For each split, the states other than `state` in which its pumped words are. Sorted.
    splits: Vec<Vec<StateId>>,
}

/// What making, sorting, hashing and freeing one split costs besides its states, in steps of work.
const SPLIT_WORK: usize = 24;

struct Search<'a> {
    dfa: &'a Dfa,
    is_live: Vec<bool>,
    /// The first of each group that the DFA treats alike.
    letters: Vec<Letter>,
    budget: &'a Budget,
}

impl Search<'_> {
    /// `None` if the word cannot be accepted any more, or if some split pumps however it goes on.
    fn reading(
        &self,
        state: StateId,
        splits: impl Iterator<Item = Vec<StateId>>,
    ) -> Bounded<Option<Reading>> {
        if !self.is_live[state] {
            return Ok(None);
        }
        let mut open = Vec::new();
        for mut states in splits {
            self.budget.spend(SPLIT_WORK + 3 * states.len())?;
            states.retain(|&other| other != state);
            if states.is_empty() {
                return Ok(None);
            }
            if states.iter().all(|&other| self.is_live[other]) {
                states.sort_unstable();
                states.dedup();
                open.push(states);
            }
        }
        open.sort_unstable();
        open.dedup();
        Ok(Some(Reading { state, splits: open }))
    }

    fn moved(&self, reading: &Reading, letter: Letter) -> impl Iterator<Item = Vec<StateId>> {
        let step = move |&state: &StateId| self.dfa.next(state, letter);
        reading.splits.iter().map(move |states| states.iter().map(step).collect())
    }

    /// The states that y⁰, y¹, y², … lead to from `from`.
    fn orbit(&self, from: StateId, y: &[Letter]) -> Bounded<Vec<StateId>> {
        let mut states = Vec::new();
        let mut state = from;
        while !states.contains(&state) {
            self.budget.spend(y.len() + states.len())?;
            states.push(state);
            state = y.iter().fold(state, |state, &letter| self.dfa.next(state, letter));
        }
        Ok(states)
    }

    /// The first ending with which the word is accepted, and some pumped word of each split is not.
    fn failing_ending(&self, start: &Reading) -> Bounded<Option<Vec<Letter>>> {
        let mut search = BreadthFirst::new(start.clone());
        let mut stored = 0;
        while let Some(reading) = search.next_node() {
            let fails = |states: &Vec<StateId>| states.iter().any(|&q| !self.dfa.is_accepting(q));
            if self.dfa.is_accepting(reading.state) && reading.splits.iter().all(fails) {
                return Ok(Some(search.steps()));
            }
            for &letter in &self.letters {
                self.budget.spend(16)?;
                let state = self.dfa.next(reading.state, letter);
                let Some(next) = self.reading(state, self.moved(&reading, letter))? else {
                    continue;
                };
                let size = 32 + next.splits.iter().map(|states| 16 + states.len()).sum::<usize>();
                if search.reach(letter, next, self.budget)? {
                    stored += size;
                    self.budget.admit(0, stored)?;
                }
            }
        }
        Ok(None)
    }
}

/// The least p ≥ 1 for which the lemma holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PumpingLength {
    pub length: usize,
    /// The first word for which it fails with p − 1, unless that is 0.
    pub witness: Option<Vec<Letter>>,
    /// The states from which some word is accepted.
    pub live_states: usize,
}

/// `dfa` is complete and minimal.
pub(crate) fn pumping_length(dfa: &Dfa, budget: &Budget) -> Bounded<PumpingLength> {
    let automaton = Automaton::from(dfa.clone());
    let groups = LetterGroups::of(&[&automaton], budget)?.members();
    let mut letters: Vec<Letter> = groups.rows().map(|group| group[0]).collect();
    letters.sort_unstable();
    let is_live = reach::live(&automaton, budget)?;
    let live_states = is_live.iter().filter(|&&live| live).count();
    let search = Search { dfa, is_live, letters, budget };
    let mut best = PumpingLength { length: 1, witness: None, live_states };
    // Depth first through the beginnings of words that fail; each level has its next letter to try.
    let mut levels = vec![(Reading { state: dfa.start(), splits: Vec::new() }, 0)];
    let mut beginning = Vec::new();
    while let Some((_, tried)) = levels.last_mut() {
        let Some(&letter) = search.letters.get(*tried) else {
            levels.pop();
            beginning.pop();
            continue;
        };
        *tried += 1;
        let reading = &levels[beginning.len()].0;
        let state = dfa.next(reading.state, letter);
        budget.spend(4)?;
        if !search.is_live[state] {
            continue;
        }
        beginning.push(letter);
        let mut splits: Vec<Vec<StateId>> = search.moved(reading, letter).collect();
        for (cut, (before, _)) in levels.iter().enumerate() {
            splits.push(search.orbit(before.state, &beginning[cut..])?);
        }
        if let Some(next) = search.reading(state, splits.into_iter())?
            && let Some(ending) = search.failing_ending(&next)?
        {
            let word = [&beginning[..], &ending].concat();
            let is_shorter = best.witness.as_ref().is_some_and(|old| word.len() < old.len());
            if beginning.len() + 1 > best.length || beginning.len() + 1 == best.length && is_shorter
            {
                best.length = beginning.len() + 1;
                best.witness = Some(word);
            }
            levels.push((next, 0));
        } else {
            beginning.pop();
        }
    }
    Ok(best)
}

/// The least i for which the complete `dfa` rejects x yⁱ z, if there is one.
pub(crate) fn failing_power(dfa: &Dfa, [x, y, z]: [&[Letter]; 3]) -> Option<usize> {
    let after_each_power = std::iter::successors(dfa.run(dfa.start(), x), |&q| dfa.run(q, y));
    let rejects = |state| dfa.run(state, z).is_some_and(|end| !dfa.is_accepting(end));
    after_each_power.take(dfa.len()).position(rejects)
}
