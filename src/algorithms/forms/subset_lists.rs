//! Subsets of a large NFA as lists in one arena. The lists are never sorted: the hash ignores
//! order, and a candidate is compared through the marks that building it left.

use std::sync::Arc;

use super::subsets::{Members, Recorded, SubsetSpace};
use crate::algorithms::explore::StateSpace;
use crate::algorithms::graph::reach::flags;
use crate::algorithms::graph::stepper::Marks;
use crate::algorithms::intern::{IdTable, scramble};
use crate::automata::{Bounded, Budget, Jagged, Letter, Nfa, StateId};

pub(super) struct ListSubsets<'a> {
    nfa: &'a Nfa,
    recorded: Recorded,
    is_universal: Vec<bool>,
    sets: Jagged<StateId>,
    table: IdTable,
    marks: Marks,
    /// For each letter, the targets of the row being built; and the letters that have some.
    targets: Vec<Vec<StateId>>,
    letters: Vec<Letter>,
}

impl<'a> ListSubsets<'a> {
    pub fn new(nfa: &'a Nfa, recorded: Recorded, budget: &Budget) -> Bounded<Self> {
        let mut space = Self {
            nfa,
            is_universal: flags(nfa.len(), &recorded.universal),
            recorded,
            sets: Jagged::default(),
            table: IdTable::default(),
            marks: Marks::new(nfa.len()),
            targets: vec![Vec::new(); nfa.alphabet().len()],
            letters: Vec::new(),
        };
        let mut start = nfa.starts().to_vec();
        budget.spend(space.close(&mut start))?;
        space.intern(&start);
        Ok(space)
    }

    /// Turns `set` into the recorded part of its ε-closure and marks it. Returns the work done.
    #[inline]
    fn close(&mut self, set: &mut Vec<StateId>) -> usize {
        let mut work = set.len();
        self.marks.clear();
        if !self.nfa.has_empty_moves() && self.recorded.universal.is_empty() {
            // One pass with no branch, which small sets would mispredict.
            let mut kept = 0;
            for at in 0..set.len() {
                let state = set[at];
                set[kept] = state;
                kept += usize::from(self.marks.insert(state) & self.recorded.kept[state]);
            }
            set.truncate(kept);
            return work;
        }
        set.retain(|&state| self.marks.insert(state));
        let mut done = 0;
        while let Some(&state) = set.get(done) {
            let next = self.nfa.empty_moves(state);
            set.extend(next.iter().filter(|&&to| self.marks.insert(to)));
            work += next.len();
            done += 1;
        }
        set.retain(|&state| self.recorded.kept[state]);
        if let Some(&first) = self.recorded.universal.first()
            && set.iter().any(|&state| self.is_universal[state])
        {
            self.marks.clear();
            self.marks.insert(first);
            *set = vec![first];
        }
        work
    }

    /// `set` is the one just closed, or empty.
    #[inline]
    fn intern(&mut self, set: &[StateId]) -> StateId {
        let hash = set
            .iter()
            .fold(0u64, |sum, state| sum.wrapping_add(scramble(state.index() as u64 + 1)));
        let fresh = StateId::new(self.sets.len());
        let id = self.table.find_or(hash, fresh, |id| {
            let known = self.sets.row(id.index());
            known.len() == set.len() && known.iter().all(|&state| self.marks.contains(state))
        });
        if id == fresh {
            self.sets.push_row(set.iter().copied());
        }
        id
    }
}

impl StateSpace for ListSubsets<'_> {
    fn found(&self) -> usize {
        self.sets.len()
    }

    fn stored(&self) -> usize {
        self.sets.items().len()
    }

    fn expand(
        &mut self,
        state: StateId,
        row: &mut Vec<(Letter, StateId)>,
        budget: &Budget,
    ) -> Bounded<bool> {
        let mut accepting = false;
        self.letters.clear();
        for &member in self.sets.row(state.index()) {
            accepting |= self.nfa.is_accepting(member);
            for &(letter, to) in self.nfa.moves(member) {
                if self.targets[letter].is_empty() {
                    self.letters.push(letter);
                }
                self.targets[letter].push(to);
            }
        }
        self.letters.sort_unstable();
        for at in 0..self.letters.len() {
            let letter = self.letters[at];
            let mut set = std::mem::take(&mut self.targets[letter]);
            budget.spend(self.close(&mut set) + 4)?;
            if !set.is_empty() {
                row.push((letter, self.intern(&set)));
            }
            set.clear();
            self.targets[letter] = set;
        }
        Ok(accepting)
    }

    fn sink(&mut self) -> StateId {
        self.intern(&[])
    }
}

impl SubsetSpace for ListSubsets<'_> {
    fn into_members(self) -> Members {
        let sets = self.sets;
        Arc::new(move |state| {
            let mut members = sets.row(state.index()).to_vec();
            members.sort_unstable();
            members
        })
    }
}
