//! The classes that look at subsequences.
//!
//! A language is piecewise testable exactly when the only cycles of its minimal DFA are loops, and
//! from each state any two letters lead to just one state where both loop: O(nk²). It is strictly
//! piecewise exactly when it holds all subsequences of its words: O(n²k).
//!
//! Sources: Simon (1975); Klíma and Polák (2013); Rogers and others (2010).

use rustc_hash::FxHashSet;

use super::machine::{Machine, Pair};
use super::witness::{Contrast, once, repeated};
use super::{SPARE_WORK, Verdict};
use crate::automata::{Letter, StateId};
use crate::budget::{Bounded, Budget};

/// Two families with the same subsequences of up to n letters, unless it is piecewise testable.
pub(super) fn testable(machine: &Machine, budget: &Budget) -> Bounded<Option<Contrast>> {
    if let Some(contrast) = round_a_cycle(machine, budget)? {
        return Ok(Some(contrast));
    }
    for (at, &a) in machine.letters.iter().enumerate() {
        for &b in &machine.letters[at + 1..] {
            if let Some(contrast) = to_two_ends(machine, [a, b], budget)? {
                return Ok(Some(contrast));
            }
        }
    }
    Ok(None)
}

/// x (av)ⁿ z and x (av)ⁿ a z, for a cycle av that is no loop.
fn round_a_cycle(machine: &Machine, budget: &Budget) -> Bounded<Option<Contrast>> {
    for &state in &machine.cyclic {
        budget.spend(machine.letters.len())?;
        for &a in &machine.letters {
            let next = machine.dfa.next(state, a);
            if next != state && machine.are_connected(state, next) {
                let x = machine.access(state, budget)?;
                let cycle = [vec![a], machine.route(next, state, budget)?].concat();
                let whole = vec![once(&x), repeated(&cycle)];
                let longer = [whole.clone(), vec![once(&[a])]].concat();
                return Contrast::between(machine, [whole, longer], budget).map(Some);
            }
        }
    }
    Ok(None)
}

/// x (ab)ⁿ z and x (ba)ⁿ z, where x leads to a last state at which the first letter matters.
fn to_two_ends(
    machine: &Machine,
    [a, b]: [Letter; 2],
    budget: &Budget,
) -> Bounded<Option<Contrast>> {
    budget.spend(2 * machine.dfa.len())?;
    let mut end: Vec<StateId> = machine.dfa.states().collect();
    for &state in machine.members.items() {
        let [by_a, by_b] = [a, b].map(|letter| machine.dfa.next(state, letter));
        if by_a != state && by_b != state && end[by_a] != end[by_b] {
            let x = machine.access(state, budget)?;
            let families = [[a, b], [b, a]].map(|two| vec![once(&x), repeated(&two)]);
            return Contrast::between(machine, families, budget).map(Some);
        }
        end[state] = end[if by_a == state { by_b } else { by_a }];
    }
    Ok(None)
}

/// If it is not strictly piecewise, the words are xaz and xz.
pub(super) fn strictly(machine: &Machine, budget: &Budget) -> Bounded<Verdict> {
    let Machine { dfa, letters, .. } = machine;
    let may_part = |[with, without]: Pair| with != without && Some(with) != machine.dead;
    let parts = |[with, without]: Pair| dfa.is_accepting(with) && !dfa.is_accepting(without);
    budget.spend(dfa.len() * letters.len())?;
    let starts = dfa.states().flat_map(|q| letters.iter().map(move |&a| [dfa.next(q, a), q]));
    let starts = starts.filter(|&pair| may_part(pair));
    let Some(path) = machine.search(starts, |_, to| may_part(to), parts, budget)? else {
        let width = budget.attempt(SPARE_WORK, |spare| longest_forbidden(machine, spare))?;
        return Ok(Verdict::Member { width });
    };
    let [with, without] = path.first;
    let x = once(&machine.access(without, budget)?);
    let a = once(&machine.route(without, with, budget)?);
    let z = once(&path.word());
    let families = [vec![x.clone(), a, z.clone()], vec![x, z]];
    Contrast::between(machine, families, budget).map(Verdict::Separates)
}

/// The length of the longest rejected word that is accepted with any one letter left out, or 1.
/// A word is kept as its state and the states of those shorter words, so it may take exponential time.
fn longest_forbidden(machine: &Machine, budget: &Budget) -> Bounded<usize> {
    let dfa = &machine.dfa;
    let mut words = FxHashSet::from_iter([(dfa.start(), Vec::<StateId>::new())]);
    let mut length = 0;
    let mut longest = 1;
    while !words.is_empty() {
        length += 1;
        for (state, shorter) in std::mem::take(&mut words) {
            for &letter in &machine.letters {
                budget.spend(8 + 2 * shorter.len())?;
                let next = dfa.next(state, letter);
                let mut others: Vec<StateId> =
                    shorter.iter().map(|&other| dfa.next(other, letter)).chain([state]).collect();
                if others.iter().any(|&other| other == next || !dfa.is_accepting(other)) {
                    continue;
                }
                if dfa.is_accepting(next) {
                    others.sort_unstable();
                    others.dedup();
                    words.insert((next, others));
                } else {
                    longest = length;
                }
            }
        }
    }
    Ok(longest)
}
