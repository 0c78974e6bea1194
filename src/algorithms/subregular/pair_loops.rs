//! Words that loop at two states at once: cycles in the graph of pairs. Depth first, O(n²k).

use super::SPARE_WORK;
use super::machine::{Machine, Pair};
use crate::algorithms::intern::PairInterner;
use crate::automata::{Letter, StateId};
use crate::budget::{Bounded, Budget};

/// A word other than ε that loops at two different states.
#[derive(Clone, Debug)]
pub(super) struct PairLoop {
    pub states: Pair,
    pub word: Vec<Letter>,
}

pub(super) enum Walks {
    Endless(PairLoop),
    /// The most pairs on one walk.
    AtMost(usize),
}

/// Each two of `states`, once.
pub(super) fn pairs_of(states: &[StateId]) -> impl Iterator<Item = Pair> {
    (0..states.len()).flat_map(move |at| states[..at].iter().map(move |&p| [p, states[at]]))
}

/// A pair on the path, with the letters that it has tried and its longest walk so far.
struct Visit {
    pair: Pair,
    id: StateId,
    tried: usize,
    longest: u32,
}

/// The walks from `roots` that keep to pairs of different states which `allows` takes.
pub(super) fn walks(
    machine: &Machine,
    roots: impl Iterator<Item = Pair>,
    allows: impl Fn(Pair) -> bool,
    budget: &Budget,
) -> Bounded<Walks> {
    const ON_PATH: u32 = 0;
    let mut ids = PairInterner::new(machine.dfa.len(), machine.dfa.len());
    let mut longest: Vec<u32> = Vec::new();
    let mut path: Vec<Visit> = Vec::new();
    for root in roots {
        let mut next = Some(root);
        loop {
            budget.spend(2)?;
            if let Some(pair) = next.take().filter(|&pair| pair[0] != pair[1] && allows(pair)) {
                let id = ids.intern(pair.into());
                if id.index() == longest.len() {
                    longest.push(ON_PATH);
                    budget.admit(longest.len(), 0)?;
                    path.push(Visit { pair, id, tried: 0, longest: 1 });
                } else if longest[id] == ON_PATH {
                    path.drain(..path.iter().take_while(|visit| visit.id != id).count());
                    return shortened(machine, &path, budget).map(Walks::Endless);
                } else if let Some(last) = path.last_mut() {
                    last.longest = last.longest.max(longest[id] + 1);
                }
            }
            let Some(last) = path.last_mut() else { break };
            if let Some(&letter) = machine.letters.get(last.tried) {
                last.tried += 1;
                next = Some(machine.step(last.pair, letter));
            } else {
                // Met again as a finished pair, it hands its length to the one before it.
                longest[last.id] = last.longest;
                next = Some(last.pair);
                path.pop();
            }
        }
    }
    Ok(Walks::AtMost(longest.into_iter().max().unwrap_or(0) as usize))
}

/// The shortest loop at the earliest pair of `cycle`, or else the cycle's own word.
fn shortened(machine: &Machine, cycle: &[Visit], budget: &Budget) -> Bounded<PairLoop> {
    let earliest = (0..cycle.len()).min_by_key(|&at| cycle[at].pair.into_iter().max());
    let (before, after) = cycle.split_at(earliest.unwrap_or(0));
    let mut states = after[0].pair;
    states.sort_unstable();
    let shortest = budget.attempt(SPARE_WORK, |spare| machine.common_loop(states, spare))?;
    let own = || after.iter().chain(before).map(|visit| machine.letters[visit.tried - 1]).collect();
    Ok(PairLoop { states, word: shortest.flatten().unwrap_or_else(own) })
}
