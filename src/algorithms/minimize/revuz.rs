//! Revuz's linear minimisation, for a DFA whose only cycles are traps: states that loop on every
//! letter. States are taken by height, so a state's targets have their classes before it does.
//!
//! Source: Revuz (1992).

use super::Partition;
use crate::algorithms::Observer;
use crate::algorithms::intern::SliceInterner;
use crate::automata::{Dfa, Jagged, Letter, StateId};
use crate::budget::{Bounded, Budget};

/// A state has its class. Its height is the length of its longest path to a trap.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Classified {
    pub state: StateId,
    pub height: u32,
    pub class: StateId,
}

/// Whether every move of `state`, in a complete DFA, loops.
pub(crate) fn is_trap(dfa: &Dfa, state: StateId) -> bool {
    dfa.listed(state).all(|m| m.1 == state)
        && (dfa.sink() == Some(state) || dfa.first_unlisted(state).is_none())
}

/// Whether one short walk, which shuns the sink, comes back on itself. It spares most cyclic DFAs the
/// full pass.
fn has_short_cycle(dfa: &Dfa) -> bool {
    const STEPS: usize = 1 << 10;
    let onward = |&state: &StateId| dfa.listed(state).map(|m| m.1).find(|&to| !is_trap(dfa, to));
    let mut walk: Vec<StateId> =
        std::iter::successors(Some(dfa.start()), onward).take(STEPS.min(dfa.len() + 1)).collect();
    walk.pop().is_some_and(|last| walk.contains(&last))
}

/// Each state's height; `None` if there is a cycle that is not a trap.
fn heights(dfa: &Dfa, budget: &Budget) -> Bounded<Option<Vec<u32>>> {
    if dfa.sink().is_none() && !dfa.states().any(|state| is_trap(dfa, state)) {
        return Ok(None);
    }
    if has_short_cycle(dfa) {
        return Ok(None);
    }
    let onward = |state: StateId| {
        let is_trap = is_trap(dfa, state);
        dfa.listed(state).map(|m| m.1).filter(move |_| !is_trap)
    };
    let mut entering = vec![0u32; dfa.len()];
    dfa.states().flat_map(onward).for_each(|to| entering[to] += 1);
    let mut order: Vec<StateId> = dfa.states().filter(|&state| entering[state] == 0).collect();
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        budget.spend(2)?;
        for to in onward(state) {
            entering[to] -= 1;
            if entering[to] == 0 {
                order.push(to);
            }
        }
        done += 1;
    }
    if order.len() < dfa.len() {
        return Ok(None);
    }
    let mut height = vec![0; dfa.len()];
    for &state in order.iter().rev().filter(|&&state| !is_trap(dfa, state)) {
        height[state] = 1 + onward(state).map(|to| height[to]).max().unwrap_or(0);
    }
    Ok(Some(height))
}

/// `None` if there is a cycle that is not a trap.
pub(crate) fn classes(
    dfa: &Dfa,
    budget: &Budget,
    observer: &mut impl Observer<Classified>,
) -> Bounded<Option<Partition>> {
    let Some(height) = heights(dfa, budget)? else { return Ok(None) };
    let levels = height.iter().max().map_or(0, |&top| top as usize + 1);
    let by_height =
        Jagged::grouped(levels, dfa.states().map(|state| (height[state] as usize, state)));

    // A key is a state's finality, then its moves outside the sink's class. Classes 0 and 1 are the
    // rejecting and the accepting traps, which any state with the same key joins.
    let trap_class = |accepting: bool| StateId::new(accepting.into());
    let sink_class = dfa.sink().map(|sink| trap_class(dfa.is_accepting(sink)));
    let mut register = SliceInterner::new();
    let mut key = Vec::new();
    for trap in [false, true].map(trap_class) {
        key.clear();
        key.push((Letter::default(), trap));
        key.extend(
            dfa.alphabet()
                .letters()
                .map(|letter| (letter, trap))
                .filter(|m| Some(m.1) != sink_class),
        );
        register.intern(&key);
    }
    let mut class = vec![StateId::NONE; dfa.len()];
    for &state in by_height.items() {
        let finality = trap_class(dfa.is_accepting(state));
        key.clear();
        key.push((Letter::default(), finality));
        key.extend(
            dfa.listed(state)
                .map(|(letter, to)| (letter, class[to]))
                .filter(|m| Some(m.1) != sink_class),
        );
        budget.spend(key.len() + 4)?;
        class[state] = if height[state] == 0 { finality } else { register.intern(&key) };
        observer.see(|| Classified { state, height: height[state], class: class[state] });
    }
    Ok(Some(Partition::from_labels(class, register.keys.len())))
}
