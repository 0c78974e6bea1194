//! Subsets of a large NFA as lists in one arena. The lists are never sorted: the hash ignores
//! order, and a candidate is compared through the marks that building it left.

use std::sync::Arc;

use super::subsets::{Members, Recorded, SubsetSpace};
use crate::algorithms::explore::StateSpace;
use crate::algorithms::graph::reach::flags;
use crate::algorithms::graph::stepper::Marks;
use crate::algorithms::intern::{IdTable, scramble};
use crate::automata::{Jagged, Letter, Nfa, StateId};
use crate::budget::{Bounded, Budget};

/// Up to this many letters, targets are gathered one letter at a time from [`Short`] lists.
const FEW_LETTERS: usize = 4;
const SHORT: usize = 3;

/// The first targets of one state on one letter. Copying them all and keeping `count` takes no
/// branch, where a loop over so few would be mispredicted.
#[derive(Clone, Copy, Default)]
struct Short {
    targets: [StateId; SHORT],
    count: u32,
}

/// The subsets found so far, each as a list of states.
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
    /// By state and letter; empty if the letters are many.
    short: Vec<Short>,
}

impl<'a> ListSubsets<'a> {
    pub(super) fn new(nfa: &'a Nfa, recorded: Recorded, budget: &Budget) -> Bounded<Self> {
        let short = |(state, letter)| {
            let mut short =
                Short { count: nfa.targets(state, letter).count() as u32, ..Short::default() };
            short
                .targets
                .iter_mut()
                .zip(nfa.targets(state, letter))
                .for_each(|(slot, to)| *slot = to);
            short
        };
        let states = nfa.states().filter(|_| nfa.alphabet().len() <= FEW_LETTERS);
        let mut space = Self {
            short: states
                .flat_map(|state| nfa.alphabet().letters().map(move |letter| (state, letter)))
                .map(short)
                .collect(),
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

    /// Fills `targets` and `letters` for the subset `state`.
    #[inline]
    fn gather(&mut self, state: StateId) {
        let members = self.sets.row(state.index());
        let width = self.targets.len();
        self.letters.clear();
        if self.short.is_empty() {
            for &(letter, to) in members.iter().flat_map(|&member| self.nfa.moves(member)) {
                if self.targets[letter].is_empty() {
                    self.letters.push(letter);
                }
                self.targets[letter].push(to);
            }
            return self.letters.sort_unstable();
        }
        for (letter, targets) in Letter::range(width).zip(&mut self.targets) {
            for &member in members {
                let Short { targets: first, count } =
                    self.short[member.index() * width + letter.index()];
                if count as usize <= SHORT {
                    targets.extend_from_slice(&first);
                    targets.truncate(targets.len() - SHORT + count as usize);
                } else {
                    targets.extend(self.nfa.targets(member, letter));
                }
            }
            self.letters.push(letter);
        }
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
            self.sets.push_slice(set);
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
        let accepting = self
            .sets
            .row(state.index())
            .iter()
            .fold(false, |any, &member| any | self.nfa.is_accepting(member));
        self.gather(state);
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
