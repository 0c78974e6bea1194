//! Tables that number keys in the order they are first met.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::automata::{Jagged, StateId};

/// A bijection that spreads every input bit over the output.
#[inline]
pub fn scramble(value: u64) -> u64 {
    let value = (value ^ (value >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ (value >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// Finds ids by hash while the caller keeps the keys. Each slot holds half of its hash, so growing
/// the table reads no key.
#[derive(Default)]
pub struct IdTable(HashTable<(u32, StateId)>);

impl IdTable {
    /// The id whose key `matches`, or else `fresh`, which is then entered.
    #[inline]
    pub fn find_or(
        &mut self,
        hash: u64,
        fresh: StateId,
        mut matches: impl FnMut(StateId) -> bool,
    ) -> StateId {
        let widen = |half: u32| u64::from(half).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
        let half = (hash >> 32) as u32 ^ hash as u32;
        match self.0.entry(widen(half), |&(h, id)| h == half && matches(id), |&(h, _)| widen(h)) {
            Entry::Occupied(slot) => slot.get().1,
            Entry::Vacant(slot) => slot.insert((half, fresh)).get().1,
        }
    }
}

/// Numbers slices, and keeps them in one arena.
pub struct SliceInterner<T> {
    pub keys: Jagged<T>,
    table: IdTable,
}

impl<T: Copy + Eq + Hash> SliceInterner<T> {
    pub fn new() -> Self {
        Self { keys: Jagged::default(), table: IdTable::default() }
    }

    #[inline]
    pub fn intern(&mut self, key: &[T]) -> StateId {
        let fresh = StateId::new(self.keys.len());
        let hash = FxBuildHasher.hash_one(key);
        let id = self.table.find_or(hash, fresh, |id| self.keys.row(id.index()) == key);
        if id == fresh {
            self.keys.push_row(key.iter().copied());
        }
        id
    }
}

pub type Pair = (StateId, StateId);

/// Up to this many possible pairs, each has its own slot.
const DIRECT_PAIRS: usize = 1 << 23;

enum PairSlots {
    /// Holds id + 1, so that the pages never touched are never mapped.
    Direct {
        slots: Vec<u32>,
        width: usize,
    },
    Hashed(FxHashMap<Pair, u32>),
}

/// Numbers pairs of states.
pub struct PairInterner {
    pub pairs: Vec<Pair>,
    slots: PairSlots,
}

impl PairInterner {
    pub fn new(left_states: usize, right_states: usize) -> Self {
        let slots = match left_states.checked_mul(right_states) {
            Some(all @ ..=DIRECT_PAIRS) => {
                PairSlots::Direct { slots: vec![0; all], width: right_states }
            }
            _ => PairSlots::Hashed(FxHashMap::default()),
        };
        Self { pairs: Vec::new(), slots }
    }

    #[inline]
    pub fn intern(&mut self, pair: Pair) -> StateId {
        let slot = match &mut self.slots {
            PairSlots::Direct { slots, width } => {
                &mut slots[pair.0.index() * *width + pair.1.index()]
            }
            PairSlots::Hashed(slots) => slots.entry(pair).or_default(),
        };
        if *slot == 0 {
            self.pairs.push(pair);
            *slot = self.pairs.len() as u32;
        }
        StateId::new(*slot as usize - 1)
    }

    /// Whether `pair` is met for the first time.
    #[inline]
    pub fn insert(&mut self, pair: Pair) -> bool {
        let known = self.pairs.len();
        self.intern(pair).index() == known
    }
}
