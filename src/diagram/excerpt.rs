//! Which states to draw when not all of them are wanted.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::automata::{Automaton, StateId};

/// The most states that are worth drawing all at once.
pub(crate) const WHOLE_UP_TO: usize = 40;

/// The stored moves searched for predecessors at each distance past the first.
const NEARBY_MOVES: usize = 20_000;

/// Finds moves by their target, which no automaton indexes, in a pass over the rows.
pub(super) struct IncomingMoves<'a> {
    automaton: &'a Automaton,
    /// One bit a state, so that the lookups stay in the cache. All clear between passes.
    wanted: Vec<u64>,
}

impl<'a> IncomingMoves<'a> {
    pub(super) fn new(automaton: &'a Automaton) -> Self {
        Self { automaton, wanted: vec![0; automaton.len().div_ceil(64)] }
    }

    /// Reports the ends of the arcs that lead from `sources` into `targets`.
    pub(super) fn visit(
        &mut self,
        targets: &[StateId],
        sources: Range<usize>,
        mut found: impl FnMut(StateId, StateId),
    ) {
        if targets.is_empty() {
            return;
        }
        for q in targets.iter() {
            self.wanted[q.index() / 64] |= 1 << (q.index() % 64);
        }
        let wanted = |q: StateId| {
            self.wanted.get(q.index() / 64).is_some_and(|word| word >> (q.index() % 64) & 1 == 1)
        };
        let table = match self.automaton {
            Automaton::Dfa(dfa) => dfa.table().map(|table| (table, dfa.sink())),
            Automaton::Nfa(_) => None,
        };
        if let Some((table, sink)) = table {
            let width = self.automaton.alphabet().len();
            let first = sources.start * width;
            let implied = sink.unwrap_or(StateId::NONE);
            for (slot, to) in (first..).zip(&table[first..sources.end * width]) {
                let to = to.some().unwrap_or(implied);
                if wanted(to) {
                    found(StateId::new(slot / width), to);
                }
            }
        } else {
            for from in sources.map(StateId::new) {
                let arcs = self.automaton.arcs(from);
                arcs.filter(|arc| wanted(arc.1)).for_each(|(_, to)| found(from, to));
            }
        }
        for q in targets.iter() {
            self.wanted[q.index() / 64] = 0;
        }
    }
}

fn only_loops(automaton: &Automaton, state: StateId) -> bool {
    automaton.arcs(state).all(|(_, to)| to == state)
}

/// The states that reject, are no start and lead to no other state.
pub(crate) fn dead_ends(automaton: &Automaton) -> Vec<StateId> {
    let dead = |&state: &StateId| {
        !automaton.is_accepting(state) && !automaton.is_start(state) && only_loops(automaton, state)
    };
    automaton.states().filter(dead).collect()
}

/// `centre`, then its successors and predecessors, nearest first: at most `most` states, with at
/// most three arrows for each state allowed.
///
/// It costs one pass over the stored moves, for the predecessors of `centre`. In a large automaton
/// those of other states are sought only among the states numbered close to it. A state that only
/// loops brings in no predecessors unless it is the centre, as a sink is next to nearly everything.
pub(crate) fn neighbourhood(automaton: &Automaton, centre: StateId, most: usize) -> Vec<StateId> {
    let most = most.min(automaton.len());
    let reach = 1 + NEARBY_MOVES / (1 + automaton.stored() / automaton.len().max(1));
    let nearby =
        centre.index().saturating_sub(reach)..automaton.len().min(centre.index() + reach + 1);
    let mut arrivals = IncomingMoves::new(automaton);
    let mut chosen: Vec<StateId> = Vec::new();
    let mut successors: Vec<FxHashSet<StateId>> = Vec::new();
    let mut met = FxHashSet::from_iter([centre]);
    let mut arrows = 0;
    let mut ring = vec![centre];
    while !ring.is_empty() {
        for &state in &ring {
            let targets: FxHashSet<StateId> = automaton.arcs(state).map(|arc| arc.1).collect();
            arrows += chosen.iter().filter(|other| targets.contains(other)).count();
            arrows += successors.iter().filter(|others| others.contains(&state)).count();
            if chosen.len() == most || arrows > 3 * most {
                return chosen;
            }
            chosen.push(state);
            successors.push(targets);
        }
        let room = most - chosen.len();
        let targets = ring.iter().flat_map(|&state| automaton.arcs(state)).map(|arc| arc.1);
        let mut seen = FxHashSet::default();
        let after: Vec<StateId> =
            targets.filter(|&to| !met.contains(&to) && seen.insert(to)).take(room).collect();
        let sources = if chosen.len() == 1 { 0..automaton.len() } else { nearby.clone() };
        ring.retain(|&state| state == centre || !only_loops(automaton, state));
        let mut before = Vec::new();
        arrivals.visit(&ring, sources, |from, _| {
            if before.len() < room && !met.contains(&from) && before.last() != Some(&from) {
                before.push(from);
            }
        });
        // The two kinds take turns, so that neither crowds the other out.
        let turns = (0..room).flat_map(|at| [after.get(at), before.get(at)]);
        ring = turns.flatten().copied().filter(|&state| met.insert(state)).collect();
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{for_seeds, letters, random_automaton};
    use crate::automata::{Dfa, StateId};
    use crate::diagram::Graph;

    fn dfa(width: usize, table: impl Iterator<Item = usize>, accepting: Vec<bool>) -> Automaton {
        let table = table.map(StateId::new).collect();
        Dfa::from_table(letters(width), table, accepting, StateId::new(0)).into()
    }

    #[test]
    fn a_long_cycle_is_shown_on_both_sides_of_the_centre() {
        let cycle = dfa(1, (1..100_000).chain([0]), vec![false; 100_000]);
        let around = |centre, most| neighbourhood(&cycle, StateId::new(centre), most);
        assert_eq!(around(500, 5), [500, 501, 499, 502, 498].map(StateId::new));
        assert_eq!(around(0, 3), [0, 1, 99_999].map(StateId::new));
        assert_eq!(around(0, 0), []);
    }

    #[test]
    fn a_neighbourhood_hangs_together_and_has_few_arrows() {
        for_seeds(100, |rng| {
            let automaton = random_automaton(rng, 30, &letters(9));
            let states = neighbourhood(&automaton, StateId::new(0), 12);
            let edges = Graph::of(&automaton, &states).edges;
            assert!(states.len() <= 12 && states[0] == StateId::new(0));
            assert!(edges.iter().filter(|edge| edge.from != edge.to).count() <= 36);
            for node in 1..states.len() {
                assert!(edges.iter().any(|e| e.from != e.to && e.from.max(e.to) == node));
            }
        });
    }

    #[test]
    fn dead_ends_are_neither_start_nor_final() {
        let automaton = dfa(1, [0, 1, 2, 2].into_iter(), vec![false, true, false, false]);
        assert_eq!(dead_ends(&automaton), [StateId::new(2)]);
    }
}
