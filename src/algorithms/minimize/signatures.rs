//! Refinement by hashing: Moore's rounds on 64-bit signatures, with no table between rounds.
//!
//! A signature depends only on the state's language, so equivalent states always share one. The
//! resulting partition is checked for stability, which makes the answer exact whatever the hashes
//! do; Hopcroft's algorithm finishes it if need be, and bounds the worst case.
//!
//! Round r also looks 2ʳ letters ahead along the first letter, so long chains and cycles settle in
//! a logarithmic number of rounds.

use super::{Partition, hopcroft};
use crate::algorithms::Silent;
use crate::algorithms::intern::scramble;
use crate::automata::{Bounded, Budget, Dfa, Letter, StateId};

/// From this many states on, a round is worth two threads.
const PARALLEL_STATES: usize = 1 << 16;
/// Classes watched for a split in each round; the watch stays in cache.
const WATCHED_CLASSES: usize = 1 << 12;
/// Times that the signatures are turned into a partition before Hopcroft takes over.
const ATTEMPTS: usize = 2;

struct Signatures<'a> {
    dfa: &'a Dfa,
    weights: Vec<u64>,
    current: Vec<u64>,
    next: Vec<u64>,
    leap: Vec<StateId>,
    next_leap: Vec<StateId>,
}

pub fn classes(dfa: &Dfa, budget: &Budget) -> Bounded<Partition> {
    let mut signatures = Signatures::new(dfa);
    let mut rounds_left = 2 * dfa.len().ilog2() + 4;
    let mut attempts_left = ATTEMPTS;
    loop {
        attempts_left -= 1;
        while rounds_left > 0 {
            rounds_left -= 1;
            budget.spend((dfa.len() + dfa.stored()) / 4)?;
            if !signatures.round() {
                break;
            }
        }
        let partition = signatures.partition(budget)?;
        if is_stable(dfa, &partition, budget)? {
            return Ok(partition);
        }
        if attempts_left == 0 || rounds_left == 0 {
            drop(signatures);
            return hopcroft::refine(dfa, &partition, budget, &mut Silent);
        }
    }
}

impl<'a> Signatures<'a> {
    fn new(dfa: &'a Dfa) -> Self {
        let first_letter =
            |state| if dfa.alphabet().is_empty() { state } else { dfa.next(state, Letter::new(0)) };
        Self {
            dfa,
            weights: (1..=dfa.alphabet().len() as u64).map(|letter| scramble(letter) | 1).collect(),
            current: dfa
                .states()
                .map(|state| scramble(1 + u64::from(dfa.is_accepting(state))))
                .collect(),
            next: vec![0; dfa.len()],
            leap: dfa.states().map(first_letter).collect(),
            next_leap: vec![StateId::default(); dfa.len()],
        }
    }

    /// Whether a watched class split.
    fn round(&mut self) -> bool {
        let (mut next, mut next_leap) =
            (std::mem::take(&mut self.next), std::mem::take(&mut self.next_leap));
        if self.dfa.len() < PARALLEL_STATES {
            self.advance(0, &mut next, &mut next_leap);
        } else {
            let half = self.dfa.len() / 2;
            let ((low, high), (low_leap, high_leap)) =
                (next.split_at_mut(half), next_leap.split_at_mut(half));
            std::thread::scope(|scope| {
                scope.spawn(|| self.advance(half, high, high_leap));
                self.advance(0, low, low_leap);
            });
        }
        self.next = std::mem::replace(&mut self.current, next);
        self.next_leap = std::mem::replace(&mut self.leap, next_leap);
        self.saw_split()
    }

    /// Fills in the next round for the states from `first` on.
    fn advance(&self, first: usize, next: &mut [u64], next_leap: &mut [StateId]) {
        let Self { dfa, weights, current, leap, .. } = self;
        // Measured against the sink, an implied move adds nothing, like any move to its class.
        let sink = dfa.sink().map_or(0, |sink| current[sink]);
        let weigh = |sum: u64, weight: u64, to: StateId| {
            sum.wrapping_add(weight.wrapping_mul(current[to].wrapping_sub(sink)))
        };
        let full_table = dfa.table().filter(|_| dfa.sink().is_none());
        for (at, (signature, leap_twice)) in (first..).zip(next.iter_mut().zip(next_leap)) {
            let state = StateId::new(at);
            let moves = match full_table {
                Some(table) => weights
                    .iter()
                    .zip(&table[at * weights.len()..])
                    .fold(0, |sum, (&w, &to)| weigh(sum, w, to)),
                None => {
                    dfa.listed(state).fold(0, |sum, (letter, to)| weigh(sum, weights[letter], to))
                }
            };
            *signature =
                scramble(current[state].wrapping_add(current[leap[state]].rotate_left(23)) ^ moves);
            *leap_twice = leap[leap[state]];
        }
    }

    /// Compares the last two rounds on a sample of whole classes.
    fn saw_split(&self) -> bool {
        let slots = WATCHED_CLASSES.min(4 * self.dfa.len().next_power_of_two());
        let mut watched = vec![(0, 0); slots];
        self.next.iter().zip(&self.current).any(|(&old, &new)| {
            let slot = &mut watched[(old >> 32) as usize & (slots - 1)];
            if *slot == (0, 0) {
                *slot = (old, new);
            }
            slot.0 == old && slot.1 != new
        })
    }

    /// Groups the states by finality and signature.
    fn partition(&mut self, budget: &Budget) -> Bounded<Partition> {
        let dfa = self.dfa;
        // Open addressing on the spare round's memory: two 32-bit slots for each state.
        let slots = &mut self.next;
        slots.fill(0);
        let capacity = 2 * slots.len();
        let mut block: Vec<StateId> = Vec::with_capacity(dfa.len());
        let mut count = 0;
        for (state, &signature) in dfa.states().zip(&self.current) {
            budget.spend(2)?;
            let mut at = (((signature >> 32) * capacity as u64) >> 32) as usize;
            let found = loop {
                let shift = 32 * (at % 2);
                let Some(leader) = ((slots[at / 2] >> shift) as u32).checked_sub(1) else {
                    slots[at / 2] |= (state.index() as u64 + 1) << shift;
                    count += 1;
                    break StateId::new(count - 1);
                };
                let leader = StateId::new(leader as usize);
                if self.current[leader] == signature
                    && dfa.is_accepting(leader) == dfa.is_accepting(state)
                {
                    break block[leader];
                }
                at = if at + 1 == capacity { 0 } else { at + 1 };
            };
            block.push(found);
        }
        Ok(Partition::numbered(block, count))
    }
}

/// Whether all states of each block move to the same blocks.
fn is_stable(dfa: &Dfa, partition: &Partition, budget: &Budget) -> Bounded<bool> {
    if partition.count() == dfa.len() {
        return Ok(true);
    }
    let leaders = partition.leaders();
    for state in dfa.states() {
        budget.spend(2)?;
        let leader = leaders[partition.block(state)];
        if leader != state && !partition.row(dfa, state).eq(partition.row(dfa, leader)) {
            return Ok(false);
        }
    }
    Ok(true)
}
