//! Subsets of a large NFA as lists in one arena. The lists are never sorted: the hash ignores
//! order, and two lists are compared by marking one.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::subsets::{Members, Recorded, SubsetSpace};
use crate::algorithms::explore::StateSpace;
use crate::algorithms::graph::reach::flags;
use crate::algorithms::graph::stepper::Marks;
use crate::algorithms::intern::{IdTable, scramble};
use crate::automata::{Bounded, Budget, Jagged, Letter, Nfa, StateId};

/// Rows are worked out ahead until they have this many members, so that their lookups wait for
/// memory together.
const AHEAD: usize = 256;

/// A move whose target is still to be looked up.
struct Pending {
    from: StateId,
    letter: Letter,
    hash: u64,
    /// In `pending_members`.
    members: Range<usize>,
}

fn hash(set: &[StateId]) -> u64 {
    set.iter().fold(0u64, |sum, state| sum.wrapping_add(scramble(state.index() as u64 + 1)))
}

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
    pending: VecDeque<Pending>,
    pending_members: Vec<StateId>,
    /// The states whose rows are worked out.
    prepared: usize,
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
            pending: VecDeque::new(),
            pending_members: Vec::new(),
            prepared: 0,
        };
        let mut start = nfa.starts().to_vec();
        budget.spend(space.close(&mut start))?;
        space.pending_members = start;
        space.intern(hash(&space.pending_members), 0..space.pending_members.len());
        Ok(space)
    }

    /// Turns `set` into the recorded part of its ε-closure. Returns the work done.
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
            *set = vec![first];
        }
        work
    }

    #[inline]
    fn intern(&mut self, hash: u64, members: Range<usize>) -> StateId {
        let (set, fresh) = (&self.pending_members[members], StateId::new(self.sets.len()));
        let id = self.table.find_or(hash, fresh, |id| {
            let known = self.sets.row(id.index());
            known.len() == set.len()
                && (known == set || {
                    self.marks.clear();
                    set.iter().for_each(|&state| _ = self.marks.insert(state));
                    known.iter().all(|&state| self.marks.contains(state))
                })
        });
        if id == fresh {
            self.sets.push_row(set.iter().copied());
        }
        id
    }

    /// Works out the next row.
    fn prepare(&mut self, budget: &Budget) -> Bounded<()> {
        let from = StateId::new(self.prepared);
        self.prepared += 1;
        self.letters.clear();
        for &member in self.sets.row(from.index()) {
            for &(letter, to) in self.nfa.moves(member) {
                if self.targets[letter].is_empty() {
                    self.letters.push(letter);
                }
                self.targets[letter].push(to);
            }
        }
        self.letters.sort_unstable();
        for at in 0..self.letters.len() {
            let (letter, first) = (self.letters[at], self.pending_members.len());
            let mut set = std::mem::take(&mut self.targets[letter]);
            budget.spend(self.close(&mut set) + 4)?;
            if !set.is_empty() {
                self.pending.push_back(Pending {
                    from,
                    letter,
                    hash: hash(&set),
                    members: first..first + set.len(),
                });
            }
            self.pending_members.append(&mut set);
            self.targets[letter] = set;
        }
        budget.admit(0, self.pending_members.len())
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
        if state.index() == self.prepared {
            self.pending_members.clear();
            while self.prepared < self.sets.len() && self.pending_members.len() < AHEAD {
                self.prepare(budget)?;
            }
            self.pending.iter().for_each(|pending| self.table.warm(pending.hash));
        }
        while self.pending.front().is_some_and(|pending| pending.from == state)
            && let Some(Pending { letter, hash, members, .. }) = self.pending.pop_front()
        {
            row.push((letter, self.intern(hash, members)));
        }
        Ok(self.sets.row(state.index()).iter().any(|&member| self.nfa.is_accepting(member)))
    }

    fn sink(&mut self) -> StateId {
        self.intern(hash(&[]), 0..0)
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
