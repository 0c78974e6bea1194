//! All interleavings of two languages: a product in which one side moves at a time.

use std::sync::Arc;

use super::product::pair_names;
use crate::algorithms::intern::PairInterner;
use crate::automata::{Nfa, NfaBuilder};
use crate::budget::{Bounded, Budget};

/// Both NFAs have the same alphabet.
pub(crate) fn shuffle(left: &Nfa, right: &Nfa, budget: &Budget) -> Bounded<Nfa> {
    let mut found = PairInterner::new(left.len(), right.len());
    let mut nfa = NfaBuilder::default();
    budget.admit(left.starts().len() * right.starts().len(), 0)?;
    for &p in left.starts() {
        for &q in right.starts() {
            nfa.add_start(found.intern((p, q)));
        }
    }
    while let Some(&(p, q)) = found.pairs.get(nfa.len()) {
        let from = nfa.add_state(left.is_accepting(p) && right.is_accepting(q));
        let by_left = left.labelled_moves(p).map(|(label, to)| (label, (to, q)));
        for (label, pair) in
            by_left.chain(right.labelled_moves(q).map(|(label, to)| (label, (p, to))))
        {
            budget.spend(4)?;
            nfa.add_move(from, label, found.intern(pair));
        }
        budget.admit(found.pairs.len(), 2 * nfa.stored())?;
    }
    Ok(nfa.finish(left.alphabet()).with_names(pair_names(
        left.names(),
        right.names(),
        Arc::new(found.pairs),
    )))
}
