//! Subsets of a small NFA as a few machine words each.

use std::sync::Arc;

use super::subsets::{Members, Recorded, SubsetSpace};
use crate::algorithms::explore::StateSpace;
use crate::algorithms::graph::stepper::Stepper;
use crate::algorithms::intern::{IdTable, scramble};
use crate::automata::{Automaton, Bounded, Budget, Letter, Nfa, StateId};

type Bits<const W: usize> = [u64; W];

pub(super) struct BitSubsets<const W: usize> {
    /// The NFA state behind each bit.
    states: Vec<StateId>,
    /// For each bit and letter, the ε-closed set of targets.
    targets: Vec<Bits<W>>,
    accepting: Bits<W>,
    universal: Bits<W>,
    sets: Vec<Bits<W>>,
    table: IdTable,
    /// One set for each letter, while a row is built.
    row: Vec<Bits<W>>,
}

#[inline]
fn for_each_bit<const W: usize>(set: Bits<W>, mut visit: impl FnMut(usize)) {
    for (at, mut word) in set.into_iter().enumerate() {
        while word != 0 {
            visit(64 * at + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

#[inline]
fn meet<const W: usize>(a: &Bits<W>, b: &Bits<W>) -> bool {
    a.iter().zip(b).fold(0, |any, (a, b)| any | (a & b)) != 0
}

impl<const W: usize> BitSubsets<W> {
    /// At most 64·W states are recorded.
    pub fn new(nfa: &Nfa, recorded: &Recorded, budget: &Budget) -> Bounded<Self> {
        let states: Vec<StateId> = nfa.states().filter(|&state| recorded.kept[state]).collect();
        let bits = |members: &[StateId]| {
            let mut set = [0; W];
            for bit in members.iter().filter_map(|member| states.binary_search(member).ok()) {
                set[bit / 64] |= 1 << (bit % 64);
            }
            set
        };
        let automaton = Automaton::from(nfa.clone());
        let mut stepper = Stepper::new(&automaton, budget);
        let mut targets = Vec::with_capacity(states.len() * nfa.alphabet().len());
        for &state in &states {
            for letter in nfa.alphabet().letters() {
                targets.push(bits(&stepper.step(&[state], letter)?));
            }
        }
        let start = bits(&stepper.start()?);
        let (accepting, universal) =
            (bits(&automaton.finals().collect::<Vec<_>>()), bits(&recorded.universal));
        let row = vec![[0; W]; nfa.alphabet().len()];
        let mut space = Self {
            states,
            targets,
            accepting,
            universal,
            sets: Vec::new(),
            table: IdTable::default(),
            row,
        };
        space.intern(start);
        Ok(space)
    }

    #[inline]
    fn intern(&mut self, set: Bits<W>) -> StateId {
        let set = if meet(&set, &self.universal) { self.universal } else { set };
        let hash = set.iter().fold(0, |hash, &word| scramble(hash ^ word));
        let fresh = StateId::new(self.sets.len());
        let id = self.table.find_or(hash, fresh, |id| self.sets[id] == set);
        if id == fresh {
            self.sets.push(set);
        }
        id
    }
}

impl<const W: usize> StateSpace for BitSubsets<W> {
    fn found(&self) -> usize {
        self.sets.len()
    }

    fn stored(&self) -> usize {
        self.sets.len() * W
    }

    #[inline]
    fn expand(
        &mut self,
        state: StateId,
        row: &mut Vec<(Letter, StateId)>,
        budget: &Budget,
    ) -> Bounded<bool> {
        let set = self.sets[state];
        let letters = self.row.len();
        self.row.fill([0; W]);
        let mut members = 0;
        for_each_bit(set, |bit| {
            members += 1;
            for (union, more) in self.row.iter_mut().zip(&self.targets[bit * letters..]) {
                union.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
            }
        });
        budget.spend(members * (letters * W).div_ceil(8) + 4 * letters)?;
        for letter in Letter::range(letters) {
            if self.row[letter] != [0; W] {
                row.push((letter, self.intern(self.row[letter])));
            }
        }
        Ok(meet(&set, &self.accepting))
    }

    fn sink(&mut self) -> StateId {
        self.intern([0; W])
    }
}

impl<const W: usize> SubsetSpace for BitSubsets<W> {
    fn into_members(self) -> Members {
        let Self { states, sets, .. } = self;
        Arc::new(move |state| {
            let mut members = Vec::new();
            for_each_bit(sets[state], |bit| members.push(states[bit]));
            members
        })
    }
}
