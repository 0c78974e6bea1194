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

/// Moore's rounds from `partition` on, over only the states that still share a block. Gives up once
/// that has cost as much as one round over all states.
pub(crate) fn finish(
    dfa: &Dfa,
    partition: &Partition,
    budget: &Budget,
) -> Bounded<Option<Partition>> {
    let mut label: Vec<StateId> = dfa.states().map(|state| partition.block(state)).collect();
    let mut crowded = dfa.states().collect::<Vec<_>>();
    let mut sizes = vec![0u32; partition.count()];
    let mut first_label = 0;
    let mut allowance = dfa.len();
    let mut key = Vec::new();
    loop {
        // The crowded states have the labels from `first_label` on, one for each of `sizes`.
        for &state in crowded.iter() {
            sizes[label[state].index() - first_label] += 1;
        }
        crowded.retain(|&state| sizes[label[state].index() - first_label] > 1);
        let Some(left) = allowance.checked_sub(crowded.len()) else { return Ok(None) };
        let blocks = sizes.iter().filter(|&&size| size > 1).count();
        let sink = dfa.sink().map(|sink| label[sink]);
        let mut rows = SliceInterner::new();
        let mut parts = Vec::with_capacity(crowded.len());
        for &state in &crowded {
            key.clear();
            key.push((Letter::default(), label[state]));
            key.extend(
                dfa.listed(state)
                    .map(|(letter, to)| (letter, label[to]))
                    .filter(|m| Some(m.1) != sink),
            );
            budget.spend(key.len() + 4)?;
            parts.push(rows.intern(&key));
        }
        first_label += sizes.len();
        if rows.keys.len() == blocks {
            return Ok(Some(Partition::from_labels(label, first_label)));
        }
        for (&state, part) in crowded.iter().zip(parts) {
            label[state] = StateId::new(first_label + part.index());
        }
        sizes = vec![0; rows.keys.len()];
        allowance = left;
    }
}
