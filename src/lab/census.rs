//! Every language of a given state complexity, once each, in constant memory.
//!
//! An accessible DFA numbered breadth first has exactly one table: each entry is at most one more
//! than all before it, and a state appears before its row does. The minimal ones are the languages.

use crate::algorithms::minimize;
use crate::automata::{Alphabet, Dfa, StateId};
use crate::budget::{Bounded, Budget};

/// More states could never be enumerated, and their final sets would not fit a machine word.
const MOST_STATES: usize = 40;

/// The breadth-first tables of `states` states, in order.
pub(crate) struct Tables {
    states: usize,
    letters: usize,
    next: Option<Vec<usize>>,
}

impl Tables {
    /// Both sizes are at least 1.
    pub(crate) fn new(states: usize, letters: usize) -> Self {
        let mut tables = Self { states, letters, next: None };
        tables.next = Some(tables.completed(Vec::new()));
        tables
    }

    /// The least table that begins with `table`: a new state only where the next row needs it.
    fn completed(&self, mut table: Vec<usize>) -> Vec<usize> {
        let mut found = table.iter().max().map_or(1, |last| last + 1);
        while table.len() < self.states * self.letters {
            let is_forced = found < self.states && table.len() + 1 == found * self.letters;
            table.push(if is_forced { found } else { 0 });
            found += usize::from(is_forced);
        }
        table
    }
}

impl Iterator for Tables {
    type Item = Vec<StateId>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut table = self.next.take()?;
        let current = table.iter().copied().map(StateId::new).collect();
        while let Some(entry) = table.pop() {
            let found = table.iter().max().map_or(1, |last| last + 1);
            if entry < found.min(self.states - 1) {
                table.push(entry + 1);
                self.next = Some(self.completed(table));
                break;
            }
        }
        Some(current)
    }
}

/// The minimal DFAs with this table.
pub(crate) fn minimal_dfas<'a>(
    table: Vec<StateId>,
    alphabet: &Alphabet,
    budget: &'a Budget,
) -> impl Iterator<Item = Bounded<Dfa>> + use<'a> {
    let states = table.len() / alphabet.len();
    let moves = Dfa::from_table(alphabet.clone(), table, vec![false; states], StateId::new(0));
    (0..1u64 << states).filter_map(move |finals| {
        let dfa = moves.with_accepting(|state| finals >> state.index() & 1 == 1);
        let is_minimal =
            minimize::classes(&dfa, &budget.renewed()).map(|classes| classes.count() == states);
        is_minimal.map(|is_minimal| is_minimal.then_some(dfa)).transpose()
    })
}

/// How many DFAs the enumeration looks at, minimal or not.
pub(crate) fn candidates(states: usize, letters: usize) -> f64 {
    if states > MOST_STATES {
        return f64::INFINITY;
    }
    // The beginnings of tables, by the number of states that they have found.
    let mut ways = vec![0.0; states + 1];
    ways[1] = 1.0;
    for slot in 0..states * letters {
        ways[slot / letters] = 0.0;
        for found in (1..=states).rev() {
            ways[found] = ways[found] * found as f64 + ways[found - 1];
        }
    }
    ways[states] * (1u64 << states) as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::letters;

    #[test]
    fn the_known_counts_come_out() {
        let budget = Budget::default();
        let alphabet = letters(2);
        let languages = |states| {
            Tables::new(states, 2).flat_map(|table| minimal_dfas(table, &alphabet, &budget)).count()
        };
        assert_eq!([1, 2, 3, 4].map(languages), [2, 24, 1028, 56014]);
        for (states, letters) in [(1, 1), (5, 1), (4, 2), (3, 3)] {
            assert_eq!(
                candidates(states, letters),
                (Tables::new(states, letters).count() << states) as f64
            );
        }
    }
}
