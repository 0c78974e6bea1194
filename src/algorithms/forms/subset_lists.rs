//! Subsets of a large NFA as lists in one arena. The lists are never sorted: the hash ignores
//! order, and two lists are compared by marking the members of one.

use std::ops::Range;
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
/// So many moves are worked out ahead, so that their lookups wait for memory together.
const AHEAD: usize = 96;

/// The first targets of one state on one letter. Copying them all and keeping `count` takes no
/// branch, where a loop over so few would be mispredicted.
#[derive(Clone, Copy, Default)]
struct Short {
    targets: [StateId; SHORT],
    count: u32,
}

/// A move whose target is known as a set, but has no number yet.
struct Pending {
    letter: Letter,
    hash: u64,
    members: Range<usize>,
}

/// The rows of the states from `first` on: their moves, and whether they accept.
#[derive(Default)]
struct Ahead {
    first: usize,
    rows: Vec<(Range<usize>, bool)>,
    moves: Vec<Pending>,
    members: Vec<StateId>,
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
    ahead: Ahead,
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
            ahead: Ahead::default(),
        };
        let mut start = nfa.starts().to_vec();
        budget.spend(space.close(&mut start))?;
        intern(&mut space.sets, &mut space.table, &mut space.marks, &start, hash(&start));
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

    /// Works out the rows from `first` on, and starts fetching what their lookups will read.
    fn prepare(&mut self, first: usize, budget: &Budget) -> Bounded<()> {
        self.ahead.members.clear();
        self.ahead.moves.clear();
        self.ahead.rows.clear();
        self.ahead.first = first;
        for state in (first..self.sets.len()).map(StateId::new) {
            let start = self.ahead.moves.len();
            let members = self.sets.row(state.index());
            let accepting =
                members.iter().fold(false, |any, &member| any | self.nfa.is_accepting(member));
            self.gather(state);
            let mut work = 0;
            for at in 0..self.letters.len() {
                let letter = self.letters[at];
                let mut set = std::mem::take(&mut self.targets[letter]);
                work += self.close(&mut set) + 4;
                if !set.is_empty() {
                    let members = self.ahead.members.len()..self.ahead.members.len() + set.len();
                    self.ahead.members.extend_from_slice(&set);
                    self.ahead.moves.push(Pending { letter, hash: hash(&set), members });
                }
                set.clear();
                self.targets[letter] = set;
            }
            budget.spend(work)?;
            self.ahead.rows.push((start..self.ahead.moves.len(), accepting));
            if self.ahead.moves.len() + self.ahead.rows.len() >= AHEAD {
                break;
            }
        }
        let hashes = self.ahead.moves.iter().map(|pending| pending.hash);
        hashes.clone().for_each(|hash| self.table.warm(hash));
        let likely = hashes.map(|hash| self.sets.row(self.table.likely(hash).index()));
        std::hint::black_box(likely.fold(0, |any, set| any | set.first().map_or(0, |s| s.index())));
        Ok(())
    }
}

/// Ignores the order of the members.
#[inline]
fn hash(set: &[StateId]) -> u64 {
    set.iter().fold(0, |sum, state| sum.wrapping_add(scramble(state.index() as u64 + 1)))
}

#[inline]
fn intern(
    sets: &mut Jagged<StateId>,
    table: &mut IdTable,
    marks: &mut Marks,
    set: &[StateId],
    hash: u64,
) -> StateId {
    let fresh = StateId::new(sets.len());
    let id = table.find_or(hash, fresh, |id| {
        let known = sets.row(id.index());
        marks.clear();
        for &state in set {
            marks.insert(state);
        }
        known.len() == set.len() && known.iter().all(|&state| marks.contains(state))
    });
    if id == fresh {
        sets.push_slice(set);
    }
    id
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
        if state.index() >= self.ahead.first + self.ahead.rows.len() {
            self.prepare(state.index(), budget)?;
        }
        let Self { sets, table, marks, ahead, .. } = self;
        let (moves, accepting) = ahead.rows[state.index() - ahead.first].clone();
        for Pending { letter, hash, members } in &ahead.moves[moves] {
            row.push((*letter, intern(sets, table, marks, &ahead.members[members.clone()], *hash)));
        }
        Ok(accepting)
    }

    fn sink(&mut self) -> StateId {
        intern(&mut self.sets, &mut self.table, &mut self.marks, &[], hash(&[]))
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
