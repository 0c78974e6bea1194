//! Tables that number keys in the order they are first met.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::automata::{Jagged, StateId};

/// A bijection that spreads every input bit over the output.
#[inline]
pub(super) fn scramble(value: u64) -> u64 {
    let value = (value ^ (value >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ (value >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// Finds ids by hash while the caller keeps the keys: open addressing, at most five eighths full. A
/// slot holds 32 bits of hash above its id, so a miss costs one cache line and growing reads no key.
pub(super) struct IdTable {
    slots: Vec<u64>,
    used: usize,
}

/// An unused slot. It is not 0, since a zeroed page that is read before it is written faults twice.
pub(super) const EMPTY: u64 = u64::MAX;

impl Default for IdTable {
    fn default() -> Self {
        Self { slots: vec![EMPTY; 32], used: 0 }
    }
}

impl IdTable {
    /// Slots are in the order of their hashes, so that growing is a sequential pass.
    #[inline]
    fn home(&self, hash: u64) -> usize {
        (((hash >> 32) * self.slots.len() as u64) >> 32) as usize
    }

    /// Starts fetching the slot of `hash`, so that several cache misses overlap.
    #[inline]
    pub(super) fn warm(&self, hash: u64) {
        std::hint::black_box(self.slots[self.home(hash)]);
    }

    /// The id in the first slot of `hash` if the hashes agree, and else 0. It takes no branch.
    #[inline]
    pub(super) fn likely(&self, hash: u64) -> StateId {
        let slot = self.slots[self.home(hash)];
        let agrees = (slot >> 32 == hash >> 32) & (slot != EMPTY);
        StateId::new(slot as u32 as usize * usize::from(agrees))
    }

    /// The first slot for `hash` that is empty or `is_wanted`.
    #[inline]
    fn probe(&self, hash: u64, mut is_wanted: impl FnMut(u64) -> bool) -> usize {
        let mut at = self.home(hash);
        while self.slots[at] != EMPTY && !is_wanted(self.slots[at]) {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    /// The id whose key `matches`, or else `fresh`, which is then entered. The high half of `hash` is used.
    #[inline]
    pub(super) fn find_or(
        &mut self,
        hash: u64,
        fresh: StateId,
        mut matches: impl FnMut(StateId) -> bool,
    ) -> StateId {
        let id = |slot: u64| StateId::new(slot as u32 as usize);
        let at = self.probe(hash, |slot| slot >> 32 == hash >> 32 && matches(id(slot)));
        if self.slots[at] != EMPTY {
            return id(self.slots[at]);
        }
        self.slots[at] = hash >> 32 << 32 | fresh.index() as u64;
        self.used += 1;
        if 8 * self.used > 5 * self.slots.len() {
            self.grow();
        }
        fresh
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![EMPTY; 2 * self.slots.len()];
        for slot in
            std::mem::replace(&mut self.slots, larger).into_iter().filter(|&slot| slot != EMPTY)
        {
            let at = self.probe(slot, |_| false);
            self.slots[at] = slot;
        }
    }
}

/// Numbers slices, and keeps them in one arena.
pub(super) struct SliceInterner<T> {
    pub keys: Jagged<T>,
    table: IdTable,
}

impl<T: Copy + Eq + Hash> SliceInterner<T> {
    pub(super) fn new() -> Self {
        Self { keys: Jagged::default(), table: IdTable::default() }
    }

    #[inline]
    pub(super) fn intern(&mut self, key: &[T]) -> StateId {
        let fresh = StateId::new(self.keys.len());
        let hash = scramble(FxBuildHasher.hash_one(key));
        let id = self.table.find_or(hash, fresh, |id| self.keys.row(id.index()) == key);
        if id == fresh {
            self.keys.push_slice(key);
        }
        id
    }

    /// The id of `key`, if it has been met.
    pub(super) fn find(&self, key: &[T]) -> Option<StateId> {
        let hash = scramble(FxBuildHasher.hash_one(key));
        let at = self.table.probe(hash, |slot| self.keys.row(slot as u32 as usize) == key);
        let slot = self.table.slots[at];
        (slot != EMPTY).then(|| StateId::new(slot as u32 as usize))
    }
}

pub(super) type Pair = (StateId, StateId);

/// Up to this many possible pairs, each has its own slot.
const DIRECT_PAIRS: usize = 1 << 23;

/// The ids of pairs: an array indexed by the pair, or a hash table.
enum PairSlots {
    /// Holds id + 1, so that the pages never touched are never mapped.
    Direct {
        slots: Vec<u32>,
        width: usize,
    },
    Hashed(IdTable),
}

/// Numbers pairs of states.
pub(super) struct PairInterner {
    pub pairs: Vec<Pair>,
    slots: PairSlots,
}

impl PairInterner {
    pub(super) fn new(left_states: usize, right_states: usize) -> Self {
        let slots = match left_states.checked_mul(right_states) {
            Some(all @ ..=DIRECT_PAIRS) => {
                PairSlots::Direct { slots: vec![0; all], width: right_states }
            }
            _ => PairSlots::Hashed(IdTable::default()),
        };
        Self { pairs: Vec::new(), slots }
    }

    #[inline]
    pub(super) fn intern(&mut self, pair: Pair) -> StateId {
        let fresh = StateId::new(self.pairs.len());
        let id = match &mut self.slots {
            PairSlots::Direct { slots, width } => {
                let slot = &mut slots[pair.0.index() * *width + pair.1.index()];
                if *slot == 0 {
                    *slot = fresh.index() as u32 + 1;
                }
                StateId::new(*slot as usize - 1)
            }
            PairSlots::Hashed(table) => {
                let hash = scramble((pair.0.index() as u64) << 32 | pair.1.index() as u64);
                table.find_or(hash, fresh, |id| self.pairs[id] == pair)
            }
        };
        if id == fresh {
            self.pairs.push(pair);
        }
        id
    }

    /// Whether `pair` is met for the first time.
    #[inline]
    pub(super) fn insert(&mut self, pair: Pair) -> bool {
        let known = self.pairs.len();
        self.intern(pair).index() == known
    }
}
