//! Automaton to expression by Kleene's induction. R_ij^(k) is the set of words that lead from state
//! i to state j through the first k states only. It builds n³ expressions.
//!
//! Source: Kleene (1956), in the form of McNaughton and Yamada (1960).

use super::{admitted, label_regex, simplify};
use crate::algorithms::Observer;
use crate::automata::{Automaton, Regex};
use crate::budget::{Bounded, Budget, Limit};

/// The least work that one entry costs.
const ENTRY_WORK: usize = 100;

/// The observer sees every entry: by k from 0, then by row, then by column.
pub(crate) fn rij(
    automaton: &Automaton,
    budget: &Budget,
    observer: &mut impl Observer<Regex>,
) -> Bounded<Regex> {
    let n = automaton.len();
    budget.check(Limit::Work, n.saturating_pow(3).saturating_mul(ENTRY_WORK))?;
    let mut matrix = Vec::with_capacity(n * n);
    for from in automaton.states() {
        let mut labels = vec![Vec::new(); n];
        labels[from].push(Regex::epsilon());
        for (label, to) in automaton.moves(from) {
            labels[to].push(label_regex(automaton, label));
        }
        for direct in labels {
            let entry = admitted(simplify::union(&direct), budget)?;
            observer.see(|| entry.clone());
            matrix.push(entry);
        }
    }
    for k in 0..n {
        let looping = simplify::star(&matrix[k * n + k]);
        let mut next = Vec::with_capacity(n * n);
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            // A path that starts or ends at k has the old entry among its ways through k.
            let entry = match (i == k, j == k) {
                (true, true) => looping.clone(),
                (true, false) => simplify::concat(&[looping.clone(), matrix[k * n + j].clone()]),
                (false, true) => simplify::concat(&[matrix[i * n + k].clone(), looping.clone()]),
                (false, false) => {
                    let through =
                        [matrix[i * n + k].clone(), looping.clone(), matrix[k * n + j].clone()];
                    simplify::union(&[matrix[i * n + j].clone(), simplify::concat(&through)])
                }
            };
            let entry = admitted(entry, budget)?;
            observer.see(|| entry.clone());
            next.push(entry);
        }
        matrix = next;
    }
    let starts = automaton.starts();
    let ways = starts
        .iter()
        .flat_map(|i| automaton.finals().map(|j| matrix[i.index() * n + j.index()].clone()));
    admitted(simplify::union(&ways.collect::<Vec<_>>()), budget)
}
