//! Moore's refinement: each round splits every block by where its states' moves lead. O(m·n).
//!
//! Source: Moore (1956).

use super::Partition;
use crate::algorithms::Observer;
use crate::algorithms::intern::SliceInterner;
use crate::automata::{Dfa, Letter};
use crate::budget::{Bounded, Budget};

/// The observer sees the partition of each round, the first and the stable one included.
pub(crate) fn classes(
    dfa: &Dfa,
    budget: &Budget,
    observer: &mut impl Observer<Partition>,
) -> Bounded<Partition> {
    let mut partition = Partition::by_finality(dfa);
    let mut key = Vec::new();
    loop {
        observer.see(|| partition.clone());
        let mut rows = SliceInterner::new();
        let mut block = Vec::with_capacity(dfa.len());
        for state in dfa.states() {
            key.clear();
            key.push((Letter::default(), partition.block(state)));
            key.extend(partition.row(dfa, state));
            budget.spend(key.len() + 4)?;
            block.push(rows.intern(&key));
        }
        if rows.keys.len() == partition.count() {
            return Ok(partition);
        }
        partition = Partition::numbered(block, rows.keys.len());
    }
}
