//! A DFA that is built cell by cell from a work list: subsets, pairs or suffix chains.

use super::{Ink, Scene, prose};
use crate::algorithms::explore::Filled;
use crate::automata::{Automaton, Dfa, Move, StateId};

/// A DFA with the order in which its table was filled, so that any stage can be shown.
pub(crate) struct Growth {
    pub automaton: Automaton,
    /// Every cell, row by row.
    pub cells: Vec<Filled>,
    /// For each state, the number of filled cells with which it is known.
    known_from: Vec<usize>,
}

impl Growth {
    pub(crate) fn new(dfa: Dfa, cells: Vec<Filled>) -> Self {
        let mut known_from = vec![0; dfa.len()];
        for (at, cell) in cells.iter().enumerate().rev().filter(|m| m.1.to != dfa.start()) {
            known_from[cell.to] = at + 1;
        }
        Self { automaton: dfa.into(), cells, known_from }
    }

    pub(crate) fn row_length(&self) -> usize {
        self.automaton.alphabet().len()
    }

    /// Whether `cell` is the first to lead to its state.
    pub(crate) fn finds_state(&self, cell: usize) -> bool {
        self.known_from[self.cells[cell].to] == cell + 1
    }

    /// The table once `filled` cells are filled, with the last of them lit.
    pub(crate) fn scene(&self, filled: usize) -> Scene<'_> {
        let scene = self.unlit(filled);
        match filled.checked_sub(1).map(|last| self.cells[last]) {
            Some(Filled { from, letter, to }) => {
                scene.following(Move { from, label: Some(letter), to })
            }
            None => scene.states([StateId::new(0)], Ink::Current),
        }
    }

    pub(crate) fn unlit(&self, filled: usize) -> Scene<'_> {
        let width = self.row_length();
        Scene::new(&self.automaton)
            .only_states(move |state| self.known_from[state] <= filled)
            .pending(move |state, label| {
                label.is_some_and(|letter| state.index() * width + letter.index() >= filled)
            })
    }

    /// The known states whose rows are not finished.
    pub(crate) fn work_list(&self, filled: usize) -> String {
        let rows = self.automaton.states().skip(filled / self.row_length().max(1));
        let waiting: Vec<StateId> =
            rows.filter(|&state| self.known_from[state] <= filled).collect();
        let names = waiting.iter().map(|&state| prose::name(self.automaton.names(), state));
        let list = if waiting.is_empty() { "empty".into() } else { prose::some(names, "  ") };
        format!("work list: {list}")
    }
}
