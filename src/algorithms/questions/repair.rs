//! The fewest changes that make a DFA accept a given language.
//!
//! Any repair must alter the run on a word that the DFA gets wrong: a move that it takes, or the mark
//! of the state in which it ends. So the search branches on those alone, to a growing depth. With n
//! states and wrong words of length l, depth d takes O((l·n)^d) searches of the product.

use rustc_hash::FxHashSet;

use crate::algorithms::graph::breadth_first::BreadthFirst;
use crate::automata::{Dfa, Letter, StateId};
use crate::budget::{Bounded, Budget};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// `None` removes the move.
    Move {
        from: StateId,
        letter: Letter,
        to: Option<StateId>,
    },
    Final {
        state: StateId,
        is_final: bool,
    },
}

/// A DFA that can be changed in place.
struct Candidate<'a> {
    moves: Vec<Option<StateId>>,
    accepting: Vec<bool>,
    start: StateId,
    target: &'a Dfa,
    budget: &'a Budget,
}

/// The fewest changes, up to `most`, after which `dfa` has the words of `target`, which is complete,
/// minimal and over the same alphabet.
pub(crate) fn repair(
    dfa: &Dfa,
    target: &Dfa,
    most: usize,
    budget: &Budget,
) -> Bounded<Option<Vec<Change>>> {
    // Missing moves stand for one state more.
    if target.len() > dfa.len() + 1 {
        return Ok(None);
    }
    budget.admit(dfa.len(), dfa.len().saturating_mul(dfa.alphabet().len()))?;
    let row = |state| dfa.alphabet().letters().map(move |letter| dfa.step(state, letter));
    let mut candidate = Candidate {
        moves: dfa.states().flat_map(row).collect(),
        accepting: dfa.states().map(|state| dfa.is_accepting(state)).collect(),
        start: dfa.start(),
        target,
        budget,
    };
    for depth in 0..=most {
        if let Some(changes) = candidate.search(depth)? {
            return Ok(Some(changes));
        }
    }
    Ok(None)
}

impl Candidate<'_> {
    fn slot(&self, state: StateId, letter: Letter) -> usize {
        state.index() * self.target.alphabet().len() + letter.index()
    }

    /// Makes the change, and returns the one that undoes it.
    fn apply(&mut self, change: Change) -> Change {
        match change {
            Change::Move { from, letter, to } => {
                let slot = self.slot(from, letter);
                Change::Move { from, letter, to: std::mem::replace(&mut self.moves[slot], to) }
            }
            Change::Final { state, is_final } => Change::Final {
                state,
                is_final: std::mem::replace(&mut self.accepting[state], is_final),
            },
        }
    }

    fn search(&mut self, depth: usize) -> Bounded<Option<Vec<Change>>> {
        let Some(word) = self.wrong_word()? else { return Ok(Some(Vec::new())) };
        if depth == 0 {
            return Ok(None);
        }
        for change in self.changes_on(&word)? {
            let undo = self.apply(change);
            let rest = self.search(depth - 1)?;
            self.apply(undo);
            if let Some(rest) = rest {
                return Ok(Some([vec![change], rest].concat()));
            }
        }
        Ok(None)
    }

    /// The changes that alter the run on `word`: the last mark, then each move from the first.
    fn changes_on(&self, word: &[Letter]) -> Bounded<Vec<Change>> {
        let mut changes = Vec::new();
        let mut taken = FxHashSet::default();
        let mut state = Some(self.start);
        for &letter in word {
            let Some(from) = state else { break };
            state = self.moves[self.slot(from, letter)];
            if taken.insert((from, letter)) {
                self.budget.spend(8 * self.accepting.len())?;
                let targets = StateId::range(self.accepting.len()).map(Some).chain([None]);
                changes.extend(targets.filter(|&to| to != state).map(|to| Change::Move {
                    from,
                    letter,
                    to,
                }));
            }
        }
        if let Some(state) = state {
            changes.insert(0, Change::Final { state, is_final: !self.accepting[state] });
        }
        Ok(changes)
    }

    /// A shortest word on which the two differ, by breadth-first search of the product.
    fn wrong_word(&self) -> Bounded<Option<Vec<Letter>>> {
        let mut search = BreadthFirst::new((Some(self.start), self.target.start()));
        while let Some((own, wanted)) = search.next_node() {
            if own.is_some_and(|own| self.accepting[own]) != self.target.is_accepting(wanted) {
                return Ok(Some(search.steps()));
            }
            for letter in self.target.alphabet().letters() {
                let own = own.and_then(|own| self.moves[self.slot(own, letter)]);
                search.reach(letter, (own, self.target.next(wanted, letter)), self.budget)?;
            }
        }
        Ok(None)
    }
}
