//! The states before and after the current one.

use std::collections::VecDeque;

/// Older states are let go, since each may hold large automata alive.
const KEPT: usize = 100;

pub(crate) struct Undo<T> {
    past: VecDeque<T>,
    future: Vec<T>,
}

impl<T> Default for Undo<T> {
    fn default() -> Self {
        Self { past: VecDeque::new(), future: Vec::new() }
    }
}

impl<T> Undo<T> {
    /// Notes the state that a change is about to replace.
    pub(crate) fn record(&mut self, old: T) {
        self.past.push_back(old);
        if self.past.len() > KEPT {
            self.past.pop_front();
        }
        self.future.clear();
    }

    /// The state to go back to, if there is one. `current` is kept for [`Self::redo`].
    pub(crate) fn undo(&mut self, current: T) -> Option<T> {
        self.past.pop_back().inspect(|_| self.future.push(current))
    }

    pub(crate) fn redo(&mut self, current: T) -> Option<T> {
        self.future.pop().inspect(|_| self.past.push_back(current))
    }
}
