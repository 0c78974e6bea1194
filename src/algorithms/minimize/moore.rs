//! Moore's refinement: each round splits every block by where its states' moves lead. O(m·n).
//!
//! Source: Moore (1956).

use super::Partition;
use crate::algorithms::Observer;
use crate::algorithms::intern::SliceInterner;
use crate::automata::{Dfa, Letter, StateId};
use crate::budget::{Bounded, Budget};

/// The observer sees the partition of each round, the first and the stable one included.
pub(crate) fn classes(
    dfa: &Dfa,
    budget: &Budget,
    observer: &mut impl Observer<Partition>,
) -> Bounded<Partition> {
    let mut partition = Partition::by_finality(dfa);
    loop {
        observer.see(|| partition.clone());
        let (block, count) = round(dfa, &partition, dfa.states(), budget)?;
        if count == partition.count() {
            return Ok(partition);
        }
        partition = Partition::numbered(block, count);
    }
}

/// One round on `states`: the new block of each, numbered by first members, and how many there are.
pub(super) fn round(
    dfa: &Dfa,
    partition: &Partition,
    states: impl ExactSizeIterator<Item = StateId>,
    budget: &Budget,
) -> Bounded<(Vec<StateId>, usize)> {
    let (mut rows, mut key) = (SliceInterner::new(), Vec::new());
    let mut block = Vec::with_capacity(states.len());
    for state in states {
        key.clear();
        key.push((Letter::default(), partition.block(state)));
        key.extend(partition.row(dfa, state));
        budget.spend(key.len() + 4)?;
        block.push(rows.intern(&key));
    }
    Ok((block, rows.keys.len()))
}
