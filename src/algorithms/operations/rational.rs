//! Concatenation, star, plus, power and reversal, by adding or turning moves. All linear.

use crate::algorithms::forms::tidy::{copy_into, for_each_move, single_state};
use crate::algorithms::{Observer, Silent};
use crate::automata::{Automaton, Move, Nfa, NfaBuilder, StateId, StateNames};
use crate::budget::{Bounded, Budget};

/// Operands with more states than this are renumbered when they are put side by side.
const NAMED_STATES: usize = 200;

/// Names for `left`'s states followed by `right`'s, the latter primed if the two share a name.
pub(crate) fn side_by_side_names(left: &Automaton, right: &Automaton) -> StateNames {
    let left_states = left.len();
    let right_states = right.len();
    if left_states + right_states > NAMED_STATES {
        return StateNames::default();
    }
    let primes = std::sync::OnceLock::new();
    StateNames::derived([left.names(), right.names()], move |[left, right], state| {
        let Some(nth) = state.index().checked_sub(left_states) else { return left.get(state) };
        let primes = primes.get_or_init(|| {
            let taken: Vec<String> =
                StateId::range(left_states).map(|state| left.get(state)).collect();
            let mut primes = String::new();
            while StateId::range(right_states)
                .any(|state| taken.contains(&(right.get(state) + &primes)))
            {
                primes.push('\'');
            }
            primes
        });
        right.get(StateId::new(nth)) + primes
    })
}

/// Empty moves from each of `sources` to each of `targets`.
fn link(
    nfa: &mut NfaBuilder,
    sources: impl Iterator<Item = StateId>,
    targets: &[StateId],
    budget: &Budget,
    observer: &mut impl Observer<Move>,
) -> Bounded<()> {
    for from in sources {
        budget.spend(targets.len())?;
        budget.admit(0, 2 * nfa.stored())?;
        for &to in targets {
            nfa.add_move(from, None, to);
            observer.see(|| Move { from, label: None, to });
        }
    }
    Ok(())
}

/// The states of `left` and then of `right`. The observer sees each added move.
pub(crate) fn concat(
    left: &Automaton,
    right: &Automaton,
    budget: &Budget,
    observer: &mut impl Observer<Move>,
) -> Bounded<Nfa> {
    let alphabet = left.alphabet().union(right.alphabet());
    let mut nfa = NfaBuilder::default();
    let first = copy_into(&mut nfa, left, &alphabet, budget)?;
    let second = copy_into(&mut nfa, right, &alphabet, budget)?;
    for start in left.starts() {
        nfa.add_start(first(start));
    }
    for state in left.finals() {
        nfa.set_accepting(first(state), false);
    }
    let entries: Vec<StateId> = right.starts().into_iter().map(second).collect();
    link(&mut nfa, left.finals().map(first), &entries, budget, observer)?;
    Ok(nfa.finish(&alphabet).with_names(side_by_side_names(left, right)))
}

/// The states of `left`, those of `right`, and a new start. The observer sees each added move.
pub(crate) fn union(
    left: &Automaton,
    right: &Automaton,
    budget: &Budget,
    observer: &mut impl Observer<Move>,
) -> Bounded<Nfa> {
    let alphabet = left.alphabet().union(right.alphabet());
    let mut nfa = NfaBuilder::default();
    let mut entries = Vec::new();
    for operand in [left, right] {
        let copy = copy_into(&mut nfa, operand, &alphabet, budget)?;
        entries.extend(operand.starts().into_iter().map(copy));
    }
    let start = nfa.add_state(false);
    nfa.add_start(start);
    link(&mut nfa, [start].into_iter(), &entries, budget, observer)?;
    let names = side_by_side_names(left, right).extended(start.index(), 1, "s");
    Ok(nfa.finish(&alphabet).with_names(names))
}

/// L* or L⁺.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Iteration {
    Star,
    Plus,
}

/// For the star, the empty word gets a new start state, last, since the old one may have moves into
/// it. The observer sees each added move.
pub(crate) fn iterate(
    automaton: &Automaton,
    iteration: Iteration,
    budget: &Budget,
    observer: &mut impl Observer<Move>,
) -> Bounded<Nfa> {
    let mut nfa = NfaBuilder::default();
    let copy = copy_into(&mut nfa, automaton, automaton.alphabet(), budget)?;
    let mut starts = automaton.starts();
    if iteration == Iteration::Star {
        let start = nfa.add_state(true);
        link(&mut nfa, [start].into_iter(), &starts, budget, observer)?;
        starts = vec![start];
    }
    for &start in starts.iter() {
        nfa.add_start(start);
    }
    link(&mut nfa, automaton.finals().map(copy), &starts, budget, observer)?;
    Ok(nfa.finish(automaton.alphabet()).with_names(automaton.names().extended(
        automaton.len(),
        1,
        "s",
    )))
}

/// `times` copies in a row.
pub(crate) fn power(automaton: &Automaton, times: usize, budget: &Budget) -> Bounded<Automaton> {
    if times == 0 {
        return Ok(single_state(automaton.alphabet(), true).into());
    }
    budget.admit(
        automaton.len().max(1).saturating_mul(times),
        automaton.stored().saturating_mul(times),
    )?;
    let mut nfa = NfaBuilder::default();
    let mut exits: Option<Vec<StateId>> = None;
    for _ in 0..times {
        let copy = copy_into(&mut nfa, automaton, automaton.alphabet(), budget)?;
        let entries: Vec<StateId> = automaton.starts().into_iter().map(copy).collect();
        match exits.replace(automaton.finals().map(copy).collect()) {
            None => {
                for &start in entries.iter() {
                    nfa.add_start(start);
                }
            }
            Some(exits) => {
                for &state in exits.iter() {
                    nfa.set_accepting(state, false);
                }
                link(&mut nfa, exits.into_iter(), &entries, budget, &mut Silent)?;
            }
        }
    }
    Ok(nfa.finish(automaton.alphabet()).into())
}

/// Turns every move round, and exchanges start and final states. The observer sees each new move.
pub(crate) fn reverse(
    automaton: &Automaton,
    budget: &Budget,
    observer: &mut impl Observer<Move>,
) -> Bounded<Nfa> {
    let mut nfa = NfaBuilder::default();
    for state in automaton.states() {
        nfa.add_state(automaton.is_start(state));
    }
    for state in automaton.finals() {
        nfa.add_start(state);
    }
    for_each_move(automaton, budget, |Move { from, label, to }| {
        nfa.add_move(to, label, from);
        observer.see(|| Move { from: to, label, to: from });
    })?;
    Ok(nfa.finish(automaton.alphabet()).with_names(automaton.names().clone()))
}
