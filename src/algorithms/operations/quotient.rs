//! Left quotients of N by M (Knapik and Payet, 1998).
//!
//! A is the reachable product of the two complete DFAs, final where N is. B starts from every pair
//! at which a word of M ends, and accepts M\N. C drops the moves into those pairs, so that no longer
//! word of M is passed, and accepts the full quotient.

use super::product::{Product, Rule, product};
use crate::algorithms::Observer;
use crate::algorithms::explore::Filled;
use crate::algorithms::forms::tidy::for_each_move;
use crate::algorithms::intern::PairInterner;
use crate::automata::{Automaton, Dfa, Move, Nfa, NfaBuilder, StateId, StateNames};
use crate::budget::{Bounded, Budget};

/// Which prefixes in the divisor are cut off: the plain, full and non-full quotient.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// Any prefix in M.
    Any,
    /// The longest prefix in M.
    Longest,
    /// A prefix in M that is not the longest.
    NotLongest,
}

/// A start state of B is found, or a move into one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum QuotientStep {
    /// A pair whose first state is final becomes a start state.
    Start(StateId),
    /// A move of A enters such a pair. It is dropped, or led into the second copy of A.
    Entering(Move),
}

/// Automaton A. It has at most |Q_M|·|Q_N| states, and each is visited once.
pub(crate) fn joint_run(
    m: &Dfa,
    n: &Dfa,
    budget: &Budget,
    observer: &mut impl Observer<Filled>,
) -> Bounded<Product> {
    product(m, n, Rule::Second, budget, observer)
}

/// The quotient on the states of `joint`. For [`Cut::NotLongest`] a primed copy follows, which is
/// entered on passing a longer word of M and alone has final states.
pub(crate) fn from_joint_run(
    m: &Dfa,
    joint: &Product,
    cut: Cut,
    budget: &Budget,
    observer: &mut impl Observer<QuotientStep>,
) -> Bounded<Nfa> {
    let a = &joint.dfa;
    let ends_m = |state: StateId| m.is_accepting(joint.pairs[state].0);
    let states = a.len();
    let primed = move |state: StateId| StateId::new(states + state.index());
    let mut nfa = NfaBuilder::default();
    for state in a.states() {
        nfa.add_state(a.is_accepting(state) && cut != Cut::NotLongest);
    }
    for state in a.states().filter(|_| cut == Cut::NotLongest) {
        nfa.add_state(a.is_accepting(state));
    }
    for state in a.states().filter(|&state| ends_m(state)) {
        nfa.add_start(state);
        observer.see(|| QuotientStep::Start(state));
    }
    for_each_move(&Automaton::from(a.clone()), budget, |step @ Move { from, label, to }| {
        let entering = cut != Cut::Any && ends_m(to);
        if entering {
            observer.see(|| QuotientStep::Entering(step));
        } else {
            nfa.add_move(from, label, to);
        }
        if cut == Cut::NotLongest {
            nfa.add_move(primed(from), label, primed(to));
            if entering {
                nfa.add_move(from, label, primed(to));
            }
        }
    })?;
    let names = StateNames::derived([a.names()], move |[names], state| {
        match state.index().checked_sub(states) {
            Some(nth) => names.get(StateId::new(nth)) + "'",
            None => names.get(state),
        }
    });
    Ok(nfa.finish(a.alphabet()).with_names(names))
}

/// The states of `n` that a word of `m` leads to: the start states of M\N. Neither NFA is
/// determinised. Both have the same alphabet.
pub(crate) fn states_after(m: &Nfa, n: &Nfa, budget: &Budget) -> Bounded<Vec<bool>> {
    let mut found = PairInterner::new(m.len(), n.len());
    budget.admit(m.starts().len() * n.starts().len(), 0)?;
    for &p in m.starts() {
        for &q in n.starts() {
            found.intern((p, q));
        }
    }
    let mut after = vec![false; n.len()];
    let mut done = 0;
    while let Some(&(p, q)) = found.pairs.get(done) {
        after[q] |= m.is_accepting(p);
        let by_m = m.empty_moves(p).iter().map(|&to| (to, q));
        let by_n = n.empty_moves(q).iter().map(|&to| (p, to));
        let by_both = m
            .moves(p)
            .iter()
            .flat_map(|&(letter, to)| n.targets(q, letter).map(move |other| (to, other)));
        for pair in by_m.chain(by_n).chain(by_both) {
            budget.spend(4)?;
            found.intern(pair);
        }
        budget.admit(found.pairs.len(), 0)?;
        done += 1;
    }
    Ok(after)
}
