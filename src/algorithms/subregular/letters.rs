//! Commutative and group languages, which show in the maps of single letters. O(nk²) and O(nk).

use super::machine::Machine;
use super::witness::{Contrast, once, repeated};
use crate::algorithms::graph::reach::flags;
use crate::automata::StateId;
use crate::budget::{Bounded, Budget};

/// x ab z and x ba z, unless every two letters commute at every state.
pub(super) fn commute(machine: &Machine, budget: &Budget) -> Bounded<Option<Contrast>> {
    for state in machine.dfa.states() {
        for (at, &a) in machine.letters.iter().enumerate() {
            budget.spend(4 * (machine.letters.len() - at))?;
            for &b in &machine.letters[at + 1..] {
                if machine.run(state, &[a, b]) != machine.run(state, &[b, a]) {
                    let x = machine.access(state, budget)?;
                    let families = [[a, b], [b, a]].map(|two| vec![once(&x), once(&two)]);
                    return Contrast::between(machine, families, budget).map(Some);
                }
            }
        }
    }
    Ok(None)
}

/// xz and x yⁿ z, unless every letter permutes the states.
pub(super) fn permute(machine: &Machine, budget: &Budget) -> Bounded<Option<Contrast>> {
    let dfa = &machine.dfa;
    for &letter in &machine.letters {
        budget.spend(dfa.len())?;
        let image: Vec<StateId> = dfa.states().map(|state| dfa.next(state, letter)).collect();
        let is_entered = flags(dfa.len(), &image);
        let Some(left) = dfa.states().find(|&state| !is_entered[state]) else { continue };
        // The letter takes `left` into a cycle, and y goes once round it.
        let on_cycle = dfa.states().fold(left, |state, _| image[state]);
        let onwards = std::iter::successors(Some(image[on_cycle]), |&state| Some(image[state]));
        let y = vec![letter; 1 + onwards.take_while(|&state| state != on_cycle).count()];
        let x = machine.access(left, budget)?;
        let families = [vec![once(&x)], vec![once(&x), repeated(&y)]];
        return Contrast::between(machine, families, budget).map(Some);
    }
    Ok(None)
}
