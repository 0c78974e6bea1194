//! All interleavings of two languages: a product in which one side moves at a time.

use std::sync::Arc;

use super::product::pair_names;
use crate::algorithms::explore::{Expanded, explore_nfa};
use crate::algorithms::intern::PairInterner;
use crate::automata::Nfa;
use crate::budget::{Bounded, Budget};

/// Both NFAs have the same alphabet.
pub(crate) fn shuffle(left: &Nfa, right: &Nfa, budget: &Budget) -> Bounded<Nfa> {
    let mut found = PairInterner::new(left.len(), right.len());
    budget.admit(left.starts().len() * right.starts().len(), 0)?;
    let pairs = left.starts().iter().flat_map(|&p| right.starts().iter().map(move |&q| (p, q)));
    let starts: Vec<_> = pairs.map(|pair| found.intern(pair)).collect();
    let nfa = explore_nfa(left.alphabet(), starts, budget, |from, moves| {
        let (p, q) = found.pairs[from];
        let by_left = left.labelled_moves(p).map(|(label, to)| (label, (to, q)));
        let by_right = right.labelled_moves(q).map(|(label, to)| (label, (p, to)));
        moves.extend(by_left.chain(by_right).map(|(label, pair)| (label, found.intern(pair))));
        let is_final = left.is_accepting(p) && right.is_accepting(q);
        budget.spend(3 * moves.len()).map(|()| Expanded {
            is_final,
            found: found.pairs.len(),
            stored: 0,
        })
    })?;
    Ok(nfa.with_names(pair_names(left.names(), right.names(), Arc::new(found.pairs))))
}
