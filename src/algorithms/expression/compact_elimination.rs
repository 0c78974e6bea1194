//! State elimination with [`Compact`] labels, removing first the state that adds the least text
//! (Delgado and Morais, 2004).

use std::collections::{BTreeMap, BTreeSet};

use super::compact::Compact;
use crate::automata::{Automaton, CharSet};
use crate::budget::{Bounded, Budget, Limit};

/// Python refuses a pattern nested much deeper.
const DEEPEST: usize = 300;

struct GeneralisedNfa<'a> {
    out: Vec<BTreeMap<usize, Compact>>,
    sources: Vec<BTreeSet<usize>>,
    budget: &'a Budget,
}

impl GeneralisedNfa<'_> {
    fn add(&mut self, from: usize, label: Compact, to: usize) -> Bounded<()> {
        let label = match self.out[from].remove(&to) {
            Some(old) => Compact::choice([old, label]),
            None => label,
        };
        self.budget.spend(64 + 4 * label.cost())?;
        self.budget.check(Limit::RegexLength, label.cost())?;
        self.budget
            .check(Limit::Nesting, label.depth() * Limit::Nesting.standard() as usize / DEEPEST)?;
        self.out[from].insert(to, label);
        self.sources[to].insert(from);
        Ok(())
    }

    /// The text that removing `state` would add.
    fn weight(&self, state: usize) -> usize {
        let entering = self.sources[state]
            .iter()
            .filter(|&&from| from != state)
            .map(|&from| self.out[from][&state].cost());
        let leaving =
            self.out[state].iter().filter(|(to, _)| **to != state).map(|(_, label)| label.cost());
        let ins = entering.clone().count();
        let outs = leaving.clone().count();
        let looping = self.out[state].get(&state).map_or(0, Compact::cost);
        entering.sum::<usize>() * outs.saturating_sub(1)
            + leaving.sum::<usize>() * ins.saturating_sub(1)
            + looping * (ins * outs).saturating_sub(1)
    }

    /// Returns its neighbours.
    fn remove(&mut self, state: usize) -> Bounded<Vec<usize>> {
        let mut out = std::mem::take(&mut self.out[state]);
        let mut sources = std::mem::take(&mut self.sources[state]);
        sources.remove(&state);
        let looping =
            out.remove(&state).map_or_else(Compact::empty_word, |label| label.repeat(0, None));
        for &to in out.keys() {
            self.sources[to].remove(&state);
        }
        for &from in &sources {
            let Some(entering) = self.out[from].remove(&state) else { continue };
            for (&to, leaving) in &out {
                self.add(
                    from,
                    Compact::concat([entering.clone(), looping.clone(), leaving.clone()]),
                    to,
                )?;
            }
        }
        Ok(sources.into_iter().chain(out.into_keys()).collect())
    }
}

/// `automaton` is trimmed, and has no move on a long letter.
pub(crate) fn eliminate(automaton: &Automaton, budget: &Budget) -> Bounded<Compact> {
    let start = automaton.len();
    let end = start + 1;
    let mut nfa = GeneralisedNfa {
        out: vec![BTreeMap::new(); end + 1],
        sources: vec![BTreeSet::new(); end + 1],
        budget,
    };
    for from in automaton.states() {
        let mut sets = BTreeMap::<usize, Vec<CharSet>>::new();
        for (label, to) in automaton.moves(from) {
            budget.spend(8)?;
            match label {
                Some(letter) => sets
                    .entry(to.index())
                    .or_default()
                    .extend(automaton.alphabet().symbol(letter).set()),
                None => nfa.add(from.index(), Compact::empty_word(), to.index())?,
            }
        }
        for (to, sets) in sets {
            nfa.add(from.index(), Compact::set(sets.into_iter().collect()), to)?;
        }
        if automaton.is_start(from) {
            nfa.add(start, Compact::empty_word(), from.index())?;
        }
        if automaton.is_accepting(from) {
            nfa.add(from.index(), Compact::empty_word(), end)?;
        }
    }
    let mut weights: Vec<usize> = (0..start).map(|state| nfa.weight(state)).collect();
    let mut queue: BTreeSet<(usize, usize)> = weights.iter().copied().zip(0..).collect();
    while let Some((_, state)) = queue.pop_first() {
        for neighbour in nfa.remove(state)?.into_iter().filter(|&neighbour| neighbour < start) {
            budget.spend(nfa.out[neighbour].len() + nfa.sources[neighbour].len())?;
            queue.remove(&(weights[neighbour], neighbour));
            weights[neighbour] = nfa.weight(neighbour);
            queue.insert((weights[neighbour], neighbour));
        }
    }
    Ok(nfa.out[start].remove(&end).unwrap_or_else(Compact::nothing))
}
