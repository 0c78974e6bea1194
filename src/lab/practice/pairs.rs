//! Marking the pairs of each round of the minimisation table.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{HintLevel, Rules, TableCell};
use crate::automata::StateId;
use crate::explain::traces::PairFilling;
use crate::explain::{Frame, prose};

type Pair = (StateId, StateId);

/// The table-filling exercise.
pub(super) struct PairExercise {
    filling: Arc<PairFilling>,
    /// The trace's first `settled` marks are all made.
    settled: usize,
    /// The marks made beyond those.
    ahead: FxHashSet<TableCell>,
}

fn pair((row, column): TableCell) -> Pair {
    PairFilling::pair_at(row, column)
}

impl PairExercise {
    pub(super) fn new(filling: Arc<PairFilling>, given: usize) -> Self {
        Self { settled: given.min(filling.marks.len()), filling, ahead: FxHashSet::default() }
    }

    fn is_marked(&self, pair: Pair) -> bool {
        pair.0 != pair.1
            && (self.filling.is_marked(pair, self.settled)
                || self.ahead.contains(&PairFilling::cell_of(pair)))
    }

    fn round_of(&self, (p, q): Pair) -> Option<u32> {
        self.filling.table.round(p, q)
    }

    fn round(&self) -> Option<u32> {
        self.round_of(pair(self.next_open()?))
    }

    fn rows(&self) -> usize {
        self.filling.dfa().len() - 1
    }
}

impl Rules for PairExercise {
    fn is_open(&self, place @ (row, column): TableCell) -> bool {
        let is_cell = column <= row && row < self.rows();
        is_cell
            && !self.is_marked(pair(place))
            && self.round().is_some()
            && self.round_of(pair(place)) == self.round()
    }

    fn next_open(&self) -> Option<TableCell> {
        self.filling
            .marks
            .get(self.settled)
            .map(|mark| PairFilling::cell_of((mark.first, mark.second)))
    }

    fn fill(&mut self, place: TableCell) -> String {
        let round = self.round();
        self.ahead.insert(place);
        while self.next_open().is_some_and(|next| self.ahead.remove(&next)) {
            self.settled += 1;
        }
        let end = prose::either(self.round() == round, "", " That ends the round.");
        self.filling.why(pair(place)) + end
    }

    fn objection(&self, place: TableCell, _: &str) -> Option<String> {
        let filling = &self.filling;
        let chosen = pair(place);
        let dfa = filling.dfa();
        let named = filling.pair(chosen);
        if self.is_open(place) {
            return None;
        } else if self.is_marked(chosen) {
            return Some(format!("{named} is marked already."));
        } else if self.round() == Some(0) {
            let both = prose::either(dfa.is_accepting(chosen.0), "Both states", "Neither state");
            return Some(format!(
                "{both} of {named} {} final.",
                prose::either(dfa.is_accepting(chosen.0), "are", "is")
            ));
        }
        let way = |letter| {
            let next = filling.after(chosen, letter);
            let state = match next {
                _ if next.0 == next.1 => "one state",
                _ if self.is_marked(next) => "marked only in this round",
                _ => "not marked yet",
            };
            format!("on {} to {}, {state}", dfa.alphabet().shown(Some(letter)), filling.pair(next))
        };
        let ways: Vec<String> = dfa.alphabet().letters().map(way).collect();
        Some(format!("{named} goes {}.", prose::some(ways.into_iter(), "; ")))
    }

    fn hint(&self, place: TableCell, level: HintLevel) -> String {
        let filling = &self.filling;
        let (p, q) = pair(place);
        let name = filling.dfa().names().get(p);
        match filling.deciding_letter((p, q)) {
            _ if level == HintLevel::Answer => {
                format!("mark {}. {}", filling.pair((p, q)), filling.why((p, q)))
            }
            None => {
                format!("in the column of {name}, look for pairs in which only one state is final.")
            }
            Some(letter) => format!(
                "in the column of {name}, see where {} leads.",
                filling.dfa().alphabet().shown(Some(letter))
            ),
        }
    }

    fn task(&self, _: TableCell) -> String {
        match self.round().unwrap_or(0) {
            0 => "Round 0: mark each pair of a final state and one that is not.".into(),
            round => format!(
                "Round {round}: mark each pair that a letter takes to a pair of round {}.",
                round - 1
            ),
        }
    }

    fn moved(&self, (row, column): TableCell, down: isize, right: isize) -> TableCell {
        let row = row.saturating_add_signed(down).min(self.rows().saturating_sub(1));
        (row, column.saturating_add_signed(right).min(row))
    }

    fn frame(&self, caption: String, cursor: TableCell) -> Frame<'_> {
        let current = Some(pair(cursor)).filter(|_| self.rows() > 0);
        Frame::new(caption)
            .input(self.filling.title(), self.filling.scene(current, None))
            .work("", self.filling.grid(|pair| self.is_marked(pair), current, None))
    }

    fn progress(&self) -> (usize, usize) {
        (self.settled + self.ahead.len(), self.filling.marks.len())
    }
}
