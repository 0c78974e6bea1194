//! The subset construction, on the reachable subsets only.
//!
//! Source: Rabin and Scott (1959).

use std::sync::Arc;

use super::alike::Compression;
use super::subset_bits::BitSubsets;
use super::subset_lists::ListSubsets;
use crate::algorithms::explore::{Exploration, Filled, StateSpace};
use crate::algorithms::graph::reach;
use crate::algorithms::minimize::simulation;
use crate::algorithms::{Observer, Silent};
use crate::automata::{Dfa, Nfa, StateId, StateNames};
use crate::budget::{Bounded, Budget};

/// The sorted members of each state of a DFA of subsets.
pub(crate) type Members = Arc<dyn Fn(StateId) -> Vec<StateId> + Send + Sync>;

/// The DFA, and the subset that each of its states stands for.
pub(crate) struct Determinized {
    /// Complete; ∅ is a state if it is reached.
    pub dfa: Dfa,
    pub members: Members,
}

/// Which states of an NFA its subsets record.
#[derive(Clone)]
pub(super) struct Recorded {
    pub kept: Vec<bool>,
    /// States that accept every word. All subsets that hold one are the same state.
    pub universal: Vec<StateId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// The states must be subsets of this NFA.
    Subsets,
    /// They may be those of a smaller NFA for the same words.
    Words,
}

/// A way to store the subsets during the construction.
pub(super) trait SubsetSpace: StateSpace {
    fn into_members(self) -> Members;
}

/// The textbook construction: every state is an ε-closed set, and is named after it.
pub(crate) fn determinize(
    nfa: &Nfa,
    budget: &Budget,
    observer: &mut impl Observer<Filled>,
) -> Bounded<Determinized> {
    let everything = Recorded { kept: vec![true; nfa.len()], universal: Vec::new() };
    let Determinized { dfa, members } =
        construct(nfa, everything, Purpose::Subsets, budget, observer)?;
    let named = members.clone();
    let names = StateNames::compound([nfa.names()], move |[names], state| names.set(named(state)));
    Ok(Determinized { dfa: dfa.with_names(names), members })
}

/// A DFA for the same words, from subsets that record only what bears on them. Its sink is the only
/// state that accepts no word.
pub(crate) fn determinize_lean(nfa: &Nfa, budget: &Budget) -> Bounded<Dfa> {
    Ok(lean(nfa, Purpose::Words, budget)?.dfa)
}

fn lean(nfa: &Nfa, purpose: Purpose, budget: &Budget) -> Bounded<Determinized> {
    let mut kept = reach::live(&nfa.clone().into(), budget)?;
    for state in nfa.states() {
        kept[state] &= matters(nfa, state);
    }
    let universal = nfa.states().filter(|&state| is_universal(nfa, state)).collect();
    construct(nfa, Recorded { kept, universal }, purpose, budget, &mut Silent)
}

/// Whether an ε-closed set could tell that it holds `state`.
pub(crate) fn matters(nfa: &Nfa, state: StateId) -> bool {
    nfa.is_accepting(state) || !nfa.moves(state).is_empty()
}

/// Whether `state` accepts and loops on every letter.
pub(crate) fn is_universal(nfa: &Nfa, state: StateId) -> bool {
    nfa.is_accepting(state)
        && nfa.moves(state).iter().filter(|m| m.1 == state).count() == nfa.alphabet().len()
}

/// So many subsets are found in less time than any other method takes to begin.
const FEW_SUBSETS: usize = 1 << 10;
/// Bit sets win while a state's moves on all letters fit in a few cache lines.
const BIT_ROW_WORDS: usize = 64;

/// Letters that behave alike are one, unless an observer is to see each.
fn construct<O: Observer<Filled>>(
    nfa: &Nfa,
    recorded: Recorded,
    purpose: Purpose,
    budget: &Budget,
    observer: &mut O,
) -> Bounded<Determinized> {
    if !O::LISTENS
        && let Some(fewer) = Compression::of(&[&nfa.clone().into()], budget)?
    {
        let Determinized { dfa, members } =
            by_size(&fewer.nfa(nfa, budget)?, recorded, purpose, budget, observer)?;
        return Ok(Determinized { dfa: fewer.expanded(&dfa, budget)?, members });
    }
    by_size(nfa, recorded, purpose, budget, observer)
}

fn by_size(
    nfa: &Nfa,
    recorded: Recorded,
    purpose: Purpose,
    budget: &Budget,
    observer: &mut impl Observer<Filled>,
) -> Bounded<Determinized> {
    let words = recorded.kept.iter().filter(|&&kept| kept).count().div_ceil(64);
    match words {
        _ if words * nfa.alphabet().len() > BIT_ROW_WORDS => {
            run(nfa, ListSubsets::new(nfa, recorded, budget)?, purpose, budget, observer)
        }
        0..=1 => run(nfa, BitSubsets::<1>::new(nfa, &recorded, budget)?, purpose, budget, observer),
        2 => run(nfa, BitSubsets::<2>::new(nfa, &recorded, budget)?, purpose, budget, observer),
        3..=4 => run(nfa, BitSubsets::<4>::new(nfa, &recorded, budget)?, purpose, budget, observer),
        5..=6 => run(nfa, BitSubsets::<6>::new(nfa, &recorded, budget)?, purpose, budget, observer),
        7..=8 => run(nfa, BitSubsets::<8>::new(nfa, &recorded, budget)?, purpose, budget, observer),
        _ => run(nfa, ListSubsets::new(nfa, recorded, budget)?, purpose, budget, observer),
    }
}

/// Reducing an NFA with n states usually takes less time than finding n²/8 subsets. So it is tried
/// after so many, when it adds little to the time even if it saves nothing.
fn run(
    nfa: &Nfa,
    mut space: impl SubsetSpace,
    purpose: Purpose,
    budget: &Budget,
    observer: &mut impl Observer<Filled>,
) -> Bounded<Determinized> {
    let mut exploration = Exploration::new(nfa.alphabet());
    let mut rows = match purpose == Purpose::Words && !nfa.has_empty_moves() {
        true => (nfa.len().saturating_pow(2) / 8).max(FEW_SUBSETS),
        false => usize::MAX,
    };
    while !exploration.advance(&mut space, rows, budget, observer)? {
        if let Some(smaller) = much_smaller(nfa, budget)? {
            drop((space, exploration));
            return lean(&smaller, Purpose::Subsets, budget);
        }
        rows = usize::MAX;
    }
    Ok(Determinized { dfa: exploration.finish(), members: space.into_members() })
}

/// `nfa` reduced by simulation, if that is cheap and saves a quarter of the states.
fn much_smaller(nfa: &Nfa, budget: &Budget) -> Bounded<Option<Nfa>> {
    let work = (4 * nfa.len() * nfa.stored()) as u64;
    let reduced = budget.attempt(work, |budget| simulation::reduce(nfa, budget))?;
    Ok(reduced.filter(|own| 4 * own.len() <= 3 * nfa.len()))
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::algorithms::minimize;
    use crate::automata::testing::{for_seeds, letters};
    use crate::automata::{Automaton, Letter, NfaBuilder};

    /// Two copies of "the 7th letter from the end" are equivalent, but each has its own first letter.
    #[test]
    fn an_nfa_is_reduced_on_the_way_and_its_minimal_dfa_stays_the_same() {
        for_seeds(8, |rng| {
            let (alphabet, budget) = (letters(3), &Budget::default());
            let mut nfa = NfaBuilder::default();
            let start = nfa.add_state(false);
            nfa.add_start(start);
            alphabet.letters().for_each(|letter| nfa.add_move(start, Some(letter), start));
            let is_final: Vec<bool> = (0..7).map(|at| at == 6 || rng.random_bool(0.2)).collect();
            for first in Letter::range(2) {
                let chain: Vec<_> = is_final.iter().map(|&own| nfa.add_state(own)).collect();
                nfa.add_move(start, Some(first), chain[0]);
                for (pair, letter) in
                    chain.windows(2).flat_map(|pair| alphabet.letters().map(move |a| (pair, a)))
                {
                    nfa.add_move(pair[0], Some(letter), pair[1]);
                }
            }
            let nfa = nfa.finish(&alphabet);
            let textbook = determinize(&nfa, budget, &mut Silent).unwrap().dfa;
            let lean = determinize_lean(&nfa, budget).unwrap();
            assert_eq!((textbook.len(), lean.len()), (3usize.pow(7), 1 << 7));
            let [expected, found] =
                [minimize::minimal(&textbook, budget), minimize::of_nfa(&nfa, budget)]
                    .map(|dfa| Automaton::from(dfa.unwrap()));
            assert!(
                found.all_moves().eq(expected.all_moves()) && found.finals().eq(expected.finals())
            );
        });
    }
}
