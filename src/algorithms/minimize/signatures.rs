//! Refinement by hashing: Moore's rounds on signatures, with no table between rounds.
//!
//! A signature depends only on the state's language, so equivalent states always share one. The
//! resulting partition is checked for stability, which makes the answer exact whatever the hashes
//! do; Hopcroft's algorithm finishes it if need be, and bounds the worst case.
//!
//! Once most states are alone in their classes, Hopcroft's algorithm on the rest finishes the work.
//!
//! Round r also looks 2ʳ letters ahead along the first letter, so long chains and cycles settle in
//! a logarithmic number of rounds. Where the dead states are known, that letter is the first that
//! leads to a live one.
//!
//! The time goes into cache misses. So the loops avoid branches on what they load, which lets the
//! processor wait for many loads at once.

use super::{Dead, Partition, crowded, hopcroft};
use crate::algorithms::Silent;
use crate::algorithms::intern::{EMPTY, scramble};
use crate::automata::{Dfa, StateId};
use crate::budget::threads::in_halves;
use crate::budget::{Bounded, Budget};

/// Classes watched for a split in each round; the watch stays in cache.
const WATCHED_CLASSES: usize = 1 << 12;
const SMALL: usize = 16 * WATCHED_CLASSES;
/// The rounds after which a small DFA is looked through along other letters.
const TURNS: [usize; 3] = [4, 8, 12];
/// Times that the signatures are turned into a partition before Hopcroft takes over.
const ATTEMPTS: usize = 2;
/// Slots that are fetched together.
const BATCH: usize = 32;

/// Each state has one word: its signature above `shift` bits that hold the state 2ʳ letters ahead.
struct Signatures<'a> {
    dfa: &'a Dfa,
    weights: Vec<u64>,
    shift: u32,
    current: Vec<u64>,
    previous: Vec<u64>,
}

pub(super) fn classes(dfa: &Dfa, dead: Dead, budget: &Budget) -> Bounded<Partition> {
    let mut signatures = Signatures::new(dfa, dead);
    let rounds = 2 * dfa.len().ilog2() as usize + 4;
    let mut rounds_left = rounds;
    let mut attempts_left = ATTEMPTS;
    let mut may_thin_out = true;
    loop {
        budget.spend((dfa.len() + dfa.stored()) / 4)?;
        signatures.round();
        rounds_left -= 1;
        let done = rounds - rounds_left;
        if let Dead::OnlySink = dead
            && TURNS.contains(&done)
            && dfa.len() <= SMALL
        {
            signatures.turn(done / TURNS[0] % 2 == 1);
        }
        // A sample of a small DFA costs half a round, and it is seldom the last.
        if dfa.len() <= SMALL && rounds_left % 2 == 1 {
            continue;
        }
        let Sample { saw_split, is_thin } = signatures.sample();
        if saw_split && rounds_left > 0 {
            if is_thin
                && std::mem::take(&mut may_thin_out)
                && let Some(classes) =
                    crowded::classes(dfa, &signatures.partition(budget)?, budget)?
            {
                return Ok(classes);
            }
            continue;
        }
        let partition = signatures.partition(budget)?;
        attempts_left -= 1;
        if is_stable(dfa, &partition, budget)? {
            return Ok(partition);
        } else if let Some(classes) = crowded::classes(dfa, &partition, budget)? {
            return Ok(classes);
        } else if attempts_left == 0 || rounds_left == 0 {
            drop(signatures);
            return hopcroft::refine(dfa, &partition, budget, &mut Silent);
        }
    }
}

/// What the watched classes say of a round.
struct Sample {
    saw_split: bool,
    /// Whether nearly all states are alone in their classes, so that full rounds are wasted on them.
    is_thin: bool,
}

/// Fills `next` from `own`, the words of the same states, and `moves`, the sums over their moves.
#[inline]
fn advance(
    next: &mut [u64],
    own: &[u64],
    moves: impl Iterator<Item = u64>,
    all: &[u64],
    ahead: u64,
) {
    for ((new, &own), moves) in next.iter_mut().zip(own).zip(moves) {
        let far = all[(own & ahead) as usize];
        let sum = (own & !ahead).wrapping_add((far & !ahead).rotate_left(17)) ^ moves;
        // The low bits are dropped, so half of `scramble` mixes enough.
        *new = (sum ^ sum >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) & !ahead | far & ahead;
    }
}

impl<'a> Signatures<'a> {
    fn new(dfa: &'a Dfa, dead: Dead) -> Self {
        let shift = dfa.len().ilog2() + 1;
        let words = [1, 2].map(|finality| scramble(finality) << shift);
        let word = |state| words[usize::from(dfa.is_accepting(state))] | state.index() as u64;
        let weights =
            (1..=dfa.alphabet().len() as u64).map(|letter| scramble(letter) | 1).collect();
        let current = dfa.states().map(word).collect();
        let mut signatures = Self { dfa, weights, shift, current, previous: vec![0; dfa.len()] };
        match (dead, dfa.alphabet().letters().next()) {
            (Dead::OnlySink, _) => signatures.turn(false),
            (Dead::Unknown, Some(first)) => {
                signatures.aim(dfa.states().map(|state| dfa.next(state, first)))
            }
            (Dead::Unknown, None) => {}
        }
        signatures
    }

    /// Lets the states look ahead to `next`, which has a state for each of them.
    #[inline]
    fn aim(&mut self, next: impl Iterator<Item = StateId>) {
        let ahead = (1 << self.shift) - 1;
        for (word, next) in self.current.iter_mut().zip(next) {
            *word = *word & !ahead | next.index() as u64;
        }
    }

    /// Looks ahead afresh, along the first or the last letter that leads to a live state. Those are
    /// the listed moves.
    fn turn(&mut self, to_last: bool) {
        let (dfa, sink) = (self.dfa, self.dfa.sink().unwrap_or_default());
        match (dfa.table(), self.weights.len()) {
            (Some(table), 2) => self.aim(table.as_chunks().0.iter().map(|&[p, q]| {
                let (best, other) = if to_last { (q, p) } else { (p, q) };
                best.some().or(other.some()).unwrap_or(sink)
            })),
            _ => self.aim(dfa.states().map(|state| {
                let mut listed = dfa.listed(state).map(|own| own.1);
                if to_last { listed.last() } else { listed.next() }.unwrap_or(sink)
            })),
        }
    }

    fn round(&mut self) {
        let &mut Self { dfa, shift, ref weights, ref current, .. } = self;
        let (current, ahead) = (&current[..], (1 << shift) - 1);
        let sink = dfa.sink().unwrap_or_default();
        let slot = move |weight: u64, to: StateId| {
            weight.wrapping_mul(current[to.some().unwrap_or(sink)] & !ahead)
        };
        in_halves(&mut self.previous, move |first, next| {
            let own = &current[first..];
            let rows = dfa.table().map(|table| &table[first * weights.len()..]);
            // The commonest widths get loops of their own, which are twice as fast.
            match (rows, &weights[..]) {
                (Some(rows), &[a]) => {
                    advance(next, own, rows.iter().map(|&to| slot(a, to)), current, ahead)
                }
                (Some(rows), &[a, b]) => {
                    let sums = rows
                        .as_chunks()
                        .0
                        .iter()
                        .map(|&[p, q]| slot(a, p).wrapping_add(slot(b, q)));
                    advance(next, own, sums, current, ahead);
                }
                (Some(rows), [_, ..]) => {
                    let sum = |row: &[StateId]| {
                        row.iter()
                            .zip(weights)
                            .fold(0u64, |sum, (&to, &weight)| sum.wrapping_add(slot(weight, to)))
                    };
                    advance(next, own, rows.chunks_exact(weights.len()).map(sum), current, ahead);
                }
                _ => {
                    // Measured against the sink, an implied move adds nothing, like any move to its class.
                    let base = current[sink] & !ahead;
                    let sum = |state| {
                        dfa.listed(state).fold(0u64, |sum, (letter, to)| {
                            let term = (current[to] & !ahead).wrapping_sub(base);
                            sum.wrapping_add(weights[letter].wrapping_mul(term))
                        })
                    };
                    advance(next, own, dfa.states().skip(first).map(sum), current, ahead);
                }
            }
        });
        std::mem::swap(&mut self.current, &mut self.previous);
    }

    /// Compares the last two rounds on the whole classes of evenly spaced states.
    fn sample(&self) -> Sample {
        let states = self.dfa.len();
        let shift = self.shift;
        let slots = WATCHED_CLASSES.min(4 * states.next_power_of_two());
        let signatures = || {
            self.previous.iter().zip(&self.current).map(|(old, new)| (old >> shift, new >> shift))
        };
        // The old signature, the new one, and how many states have both.
        let mut watched = vec![(EMPTY, EMPTY, 0u32); slots];
        for (old, new) in signatures().step_by(states.div_ceil(slots)) {
            watched[old as usize & (slots - 1)] = (old, new, 0);
        }
        let few = watched.iter().filter(|slot| slot.0 != EMPTY).count() / 12;
        let mut saw_split = false;
        let mut crowded = 0;
        for (old, new) in signatures() {
            let slot = &mut watched[old as usize & (slots - 1)];
            if slot.0 == old {
                saw_split |= slot.1 != new;
                slot.2 += u32::from(slot.1 == new);
                crowded += usize::from(slot.1 == new && slot.2 == 2);
                if saw_split && crowded > few {
                    break;
                }
            }
        }
        Sample { saw_split, is_thin: states > WATCHED_CLASSES && crowded <= few }
    }

    /// Groups the states by finality and their last two signatures, which together have enough bits.
    fn partition(&self, budget: &Budget) -> Bounded<Partition> {
        let dfa = self.dfa;
        let shift = self.shift;
        // Open addressing. A slot holds the low bits of a key, finality lowest, above a block's number.
        let mut slots = vec![EMPTY; dfa.len() + dfa.len() / 3 + 1];
        let capacity = slots.len();
        let number = (1 << shift) - 1;
        let home = |key: u64| (((key >> 32) * capacity as u64) >> 32) as usize;
        let key = |state: usize| {
            let mixed = scramble(self.current[state] >> shift ^ self.previous[state] & !number);
            mixed & !1 | u64::from(dfa.is_accepting(StateId::new(state)))
        };
        let mut block = Vec::with_capacity(dfa.len());
        let mut count = 0;
        for first in (0..dfa.len()).step_by(BATCH) {
            budget.spend(2 * BATCH)?;
            let batch = first..dfa.len().min(first + BATCH);
            std::hint::black_box(batch.clone().fold(0, |any, state| any | slots[home(key(state))]));
            for key in batch.map(key) {
                let mut at = home(key);
                while slots[at] != EMPTY && slots[at] & !number != key << shift {
                    at = if at + 1 == capacity { 0 } else { at + 1 };
                }
                if slots[at] == EMPTY {
                    slots[at] = key << shift | count;
                    count += 1;
                }
                block.push(StateId::new((slots[at] & number) as usize));
            }
        }
        Ok(Partition::numbered(block, count as usize))
    }
}

/// Whether all states of each block move to the same blocks.
fn is_stable(dfa: &Dfa, partition: &Partition, budget: &Budget) -> Bounded<bool> {
    if partition.count() == dfa.len() {
        return Ok(true);
    }
    budget.spend(dfa.len() + dfa.stored())?;
    let leaders = partition.leaders();
    let width = dfa.alphabet().len();
    let leader = |state: StateId| leaders[partition.block(state)];
    let Some(table) = dfa.table() else {
        return Ok(dfa.states().all(|state| {
            leader(state) == state
                || partition.row(dfa, state).eq(partition.row(dfa, leader(state)))
        }));
    };
    let sink = dfa.sink().unwrap_or_default();
    let mut blocks = table.to_vec();
    in_halves(&mut blocks, |_, targets| {
        targets.iter_mut().for_each(|to| *to = partition.block(to.some().unwrap_or(sink)))
    });
    let row = |state: StateId| &blocks[state.index() * width..][..width];
    let differences = |state| {
        row(state)
            .iter()
            .zip(row(leader(state)))
            .fold(0, |any, (own, led)| any | (own.index() ^ led.index()))
    };
    Ok(dfa.states().fold(0, |any, state| any | differences(state)) == 0)
}
