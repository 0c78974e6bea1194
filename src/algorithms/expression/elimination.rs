//! Automaton to expression by state elimination on a generalised automaton, whose moves are
//! labelled with expressions. Its states are the automaton's, then a new start and a new end.
//!
//! Source: Brzozowski and McCluskey (1963).

use std::collections::{BTreeMap, BTreeSet};

use super::growing::GrowingLabel;
use super::{admitted, label_regex, simplify};
use crate::algorithms::forms::tidy::for_each_move;
use crate::algorithms::graph::reach;
use crate::algorithms::{Observer, Silent};
use crate::automata::{Automaton, Regex, StateId};
use crate::budget::{Bounded, Budget};

/// With this many states or fewer, every order of elimination is tried.
const SEARCHED_STATES: usize = 6;

/// One change to the generalised automaton.
#[derive(Clone, Debug)]
pub(crate) enum EliminationStep {
    /// A move of the generalised automaton as first built.
    Label {
        from: StateId,
        to: StateId,
        regex: Regex,
    },
    /// A state is chosen to go.
    Chosen(StateId),
    /// The way through the chosen state is added to a label: `parts` are the old label, the way in,
    /// the loop and the way out.
    Bypassed {
        from: StateId,
        to: StateId,
        parts: [Regex; 4],
        regex: Regex,
    },
    Removed(StateId),
}

/// An automaton whose moves are labelled with expressions, at most one for each pair of states.
#[derive(Clone)]
struct Generalised {
    out: Vec<BTreeMap<StateId, GrowingLabel>>,
    sources: Vec<BTreeSet<StateId>>,
    /// The length of all labels into each state, and out of it, loops included.
    entering_length: Vec<usize>,
    leaving_length: Vec<usize>,
}

pub(crate) fn eliminate(
    automaton: &Automaton,
    budget: &Budget,
    observer: &mut impl Observer<EliminationStep>,
) -> Bounded<Regex> {
    eliminate_in_order(automaton, &[], budget, observer)
}

/// The states of `first`, none of them twice, go in that order, and the others after them.
pub(crate) fn eliminate_in_order(
    automaton: &Automaton,
    first: &[StateId],
    budget: &Budget,
    observer: &mut impl Observer<EliminationStep>,
) -> Bounded<Regex> {
    let mut graph = Generalised::new(automaton, budget)?;
    for (from, row) in StateId::range(graph.out.len()).zip(&graph.out) {
        for (&to, label) in row.iter() {
            observer.see(|| EliminationStep::Label { from, to, regex: label.regex() })
        }
    }
    for &state in first {
        graph.remove(state, budget, observer)?;
    }
    let is_gone = reach::flags(automaton.len(), first);
    let others: Vec<StateId> = automaton.states().filter(|&state| !is_gone[state]).collect();
    if others.len() <= SEARCHED_STATES {
        for state in graph.best_order(&others, budget)?.1 {
            graph.remove(state, budget, observer)?;
        }
        return Ok(graph.result());
    }
    let mut weight: Vec<usize> = automaton.states().map(|state| graph.weight(state)).collect();
    let mut queue: BTreeSet<(usize, StateId)> =
        others.into_iter().map(|state| (weight[state], state)).collect();
    while let Some((_, state)) = queue.pop_first() {
        let neighbours: Vec<StateId> =
            graph.sources[state].iter().chain(graph.out[state].keys()).copied().collect();
        graph.remove(state, budget, observer)?;
        for other in neighbours.into_iter().filter(|other| other.index() < automaton.len()) {
            if queue.remove(&(weight[other], other)) {
                budget.spend(40)?;
                weight[other] = graph.weight(other);
                queue.insert((weight[other], other));
            }
        }
    }
    Ok(graph.result())
}

impl Generalised {
    fn new(automaton: &Automaton, budget: &Budget) -> Bounded<Self> {
        // A labelled move takes some twenty times the room of a plain one.
        budget.admit(automaton.len(), 20 * (automaton.len() + automaton.stored()))?;
        let start = StateId::new(automaton.len());
        let end = StateId::new(automaton.len() + 1);
        let mut parallel: BTreeMap<(StateId, StateId), Vec<Regex>> = BTreeMap::new();
        let mut add = |from, label, to| {
            parallel.entry((from, to)).or_default().push(label_regex(automaton, label))
        };
        for state in automaton.starts() {
            add(start, None, state);
        }
        for state in automaton.finals() {
            add(state, None, end);
        }
        for_each_move(automaton, budget, |m| add(m.from, m.label, m.to))?;
        let states = automaton.len() + 2;
        let mut graph = Self {
            out: vec![BTreeMap::new(); states],
            sources: vec![BTreeSet::new(); states],
            entering_length: vec![0; states],
            leaving_length: vec![0; states],
        };
        for ((from, to), labels) in parallel {
            graph.put(from, to, GrowingLabel::new(admitted(simplify::union(&labels), budget)?));
        }
        Ok(graph)
    }

    fn label(&self, from: StateId, to: StateId) -> Regex {
        self.out[from].get(&to).map_or_else(Regex::nothing, GrowingLabel::regex)
    }

    /// There is no move from `from` to `to` yet.
    fn put(&mut self, from: StateId, to: StateId, label: GrowingLabel) {
        self.leaving_length[from] += label.length();
        self.entering_length[to] += label.length();
        self.out[from].insert(to, label);
        self.sources[to].insert(from);
    }

    fn take(&mut self, from: StateId, to: StateId) -> GrowingLabel {
        let Some(label) = self.out[from].remove(&to) else {
            return GrowingLabel::new(Regex::nothing());
        };
        self.leaving_length[from] -= label.length();
        self.entering_length[to] -= label.length();
        self.sources[to].remove(&from);
        label
    }

    fn result(&self) -> Regex {
        self.label(StateId::new(self.out.len() - 2), StateId::new(self.out.len() - 1))
    }

    /// The length of the labels that removing `state` would write (after Delgado and Morais, 2004).
    /// Counting the moves it replaces too makes a long chain fold in halves, not one by one.
    fn weight(&self, state: StateId) -> usize {
        let has_loop = self.out[state].contains_key(&state);
        let looping = self.out[state].get(&state).map_or(0, GrowingLabel::length);
        let ins = self.sources[state].len() - usize::from(has_loop);
        let outs = self.out[state].len() - usize::from(has_loop);
        (self.entering_length[state] - looping) * outs
            + (self.leaving_length[state] - looping) * ins
            + looping * ins * outs
    }

    /// The length of the shortest result, and an order of `states` that gives it.
    fn best_order(&self, states: &[StateId], budget: &Budget) -> Bounded<(usize, Vec<StateId>)> {
        let mut best: Option<(usize, Vec<StateId>)> = None;
        for (at, &state) in states.iter().enumerate().rev() {
            let mut smaller = self.clone();
            smaller.remove(state, budget, &mut Silent)?;
            let (length, mut order) =
                smaller.best_order(&[&states[..at], &states[at + 1..]].concat(), budget)?;
            if best.as_ref().is_none_or(|best| length < best.0) {
                order.insert(0, state);
                best = Some((length, order));
            }
        }
        Ok(best.unwrap_or_else(|| (self.result().length(), Vec::new())))
    }

    fn remove<O: Observer<EliminationStep>>(
        &mut self,
        state: StateId,
        budget: &Budget,
        observer: &mut O,
    ) -> Bounded<()> {
        observer.see(|| EliminationStep::Chosen(state));
        let looping = self.take(state, state).regex();
        let repeated = simplify::star(&looping);
        let targets: Vec<StateId> = self.out[state].keys().copied().collect();
        let leaving: Vec<(StateId, Regex)> =
            targets.into_iter().map(|to| (to, self.take(state, to).regex())).collect();
        for from in self.sources[state].clone() {
            let entering = self.take(from, state).regex();
            for &(to, ref onward) in &leaving {
                // The maps of labels are slow once they outgrow the cache.
                budget.spend(200)?;
                let mut label = self.take(from, to);
                let old = O::LISTENS.then(|| label.regex());
                let through =
                    simplify::concat(&[entering.clone(), repeated.clone(), onward.clone()]);
                label.add(through, budget)?;
                if let Some(old) = old {
                    let parts = [old, entering.clone(), looping.clone(), onward.clone()];
                    observer.see(|| EliminationStep::Bypassed {
                        from,
                        to,
                        parts,
                        regex: label.regex(),
                    });
                }
                self.put(from, to, label);
            }
        }
        observer.see(|| EliminationStep::Removed(state));
        Ok(())
    }
}
