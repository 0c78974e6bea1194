//! Definite and strictly local languages: those whose long words forget the state that they began in.
//!
//! A language is definite of width k if every word of k letters takes all states to one, and
//! strictly local of width k + 1 if that is so with the dead state left out. O(n²k).
//!
//! Sources: Perles, Rabin and Shamir (1963); Caron (2000).

use super::machine::{Machine, Pair};
use super::pair_loops::{PairLoop, Walks, pairs_of, walks};
use super::witness::{Contrast, joined, once, repeated};
use super::{SPARE_WORK, Verdict};
use crate::algorithms::graph::reach::flags;
use crate::algorithms::intern::SliceInterner;
use crate::automata::StateId;
use crate::budget::{Bounded, Budget};

/// How many letters it takes to forget a state.
pub(super) enum Memory {
    Bounded(usize),
    /// A block for each state. Long words merge two states only if their blocks agree.
    Unbounded(Vec<StateId>),
}

impl Memory {
    /// After round i, a block holds the states that every word of i letters merges.
    pub(super) fn of(machine: &Machine, budget: &Budget) -> Bounded<Self> {
        let Machine { dfa, letters, .. } = machine;
        if machine.cyclic.len() == 1 {
            return longest_way_to_the_sink(machine, budget).map(Self::Bounded);
        }
        let mut block: Vec<StateId> = dfa.states().collect();
        let mut count = dfa.len();
        let mut rounds = 0;
        let mut row = Vec::new();
        while count > 1 {
            let mut rows = SliceInterner::new();
            let mut coarser = Vec::with_capacity(dfa.len());
            for state in dfa.states() {
                budget.spend(letters.len() + 2)?;
                row.clear();
                row.extend(letters.iter().map(|&letter| block[dfa.next(state, letter)]));
                coarser.push(rows.intern(&row));
            }
            if rows.keys.len() == count {
                return Ok(Self::Unbounded(block));
            }
            block = coarser;
            count = rows.keys.len();
            rounds += 1;
        }
        Ok(Self::Bounded(rounds))
    }
}

/// The rounds that a finite or cofinite language would take, in linear time.
fn longest_way_to_the_sink(machine: &Machine, budget: &Budget) -> Bounded<usize> {
    let mut longest = vec![0; machine.dfa.len()];
    for &state in &machine.members.items()[1..] {
        budget.spend(machine.letters.len())?;
        let after = machine.letters.iter().map(|&letter| longest[machine.dfa.next(state, letter)]);
        longest[state] = 1 + after.max().unwrap_or(0);
    }
    Ok(longest[machine.dfa.start()])
}

pub(super) fn definite(machine: &Machine, budget: &Budget) -> Bounded<Verdict> {
    let block = match Memory::of(machine, budget)? {
        Memory::Bounded(width) => return Ok(Verdict::Member { width: Some(width) }),
        Memory::Unbounded(block) => block,
    };
    let states: Vec<StateId> = machine.dfa.states().collect();
    match walks(machine, pairs_of(&states), |[p, q]| block[p] != block[q], budget)? {
        Walks::Endless(found) => same_ending(machine, &found, budget).map(Verdict::Separates),
        Walks::AtMost(_) => unreachable!("some letter keeps any two blocks apart"),
    }
}

/// x yⁿ z and x′ yⁿ z, where y loops at the states of x and x′.
fn same_ending(machine: &Machine, found: &PairLoop, budget: &Budget) -> Bounded<Contrast> {
    let [first, second] = found.states.map(|state| machine.access(state, budget));
    let families = [first?, second?].map(|x| vec![once(&x), repeated(&found.word)]);
    Contrast::between(machine, families, budget)
}

pub(super) fn strictly_local(machine: &Machine, budget: &Budget) -> Bounded<Verdict> {
    if machine.dead.is_none()
        && let Memory::Bounded(width) = Memory::of(machine, budget)?
    {
        return Ok(Verdict::Member { width: Some(width + 1) });
    }
    let among = |states: &[StateId], budget: &Budget| {
        let live: Vec<StateId> =
            states.iter().copied().filter(|&state| Some(state) != machine.dead).collect();
        let is_taken = flags(machine.dfa.len(), &live);
        walks(machine, pairs_of(&live), |[p, q]: Pair| is_taken[p] && is_taken[q], budget)
    };
    if let Walks::Endless(found) = among(&machine.cyclic, budget)? {
        return spliced(machine, &found, budget).map(Verdict::Separates);
    }
    let width = match budget.attempt(SPARE_WORK, |spare| among(machine.members.items(), spare))? {
        Some(Walks::AtMost(pairs)) => Some(pairs + 1),
        _ => None,
    };
    Ok(Verdict::Member { width })
}

/// x yⁿ z and x′ yⁿ z′ are accepted, but x′ yⁿ z is not.
fn spliced(machine: &Machine, found: &PairLoop, budget: &Budget) -> Bounded<Contrast> {
    let mut contrast = same_ending(machine, found, budget)?;
    let [p, q] = found.states;
    let z = machine.separator(found.states, budget)?;
    let refusing = if machine.dfa.is_accepting(machine.run(p, &z)) { q } else { p };
    let x = machine.access(refusing, budget)?;
    let ending = machine.word_to([refusing], |[state]| machine.dfa.is_accepting(state), budget)?;
    contrast.accepted.push(joined([once(&x), repeated(&found.word), once(&ending)]));
    Ok(contrast)
}
