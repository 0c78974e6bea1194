//! Automaton to expression by state elimination, as a textbook does it.

use std::collections::BTreeMap;

pub(crate) use super::generalised::EliminationStep;
use super::generalised::{Generalised, MoveLabel};
use super::growing::GrowingLabel;
use super::{admitted, label_regex, simplify};
use crate::algorithms::forms::tidy::for_each_move;
use crate::algorithms::graph::reach;
use crate::algorithms::{Observer, Silent};
use crate::automata::{Automaton, Regex, StateId};
use crate::budget::{Bounded, Budget};

/// With this many states or fewer, every order of elimination is tried.
const SEARCHED_STATES: usize = 6;

type Graph = Generalised<GrowingLabel>;

impl MoveLabel for GrowingLabel {
    type Expression = Regex;

    const WEIGHS_GROWTH_ONLY: bool = false;

    fn nothing() -> Self {
        Self::new(Regex::nothing())
    }

    fn length(&self) -> usize {
        self.length()
    }

    fn expression(&self) -> Regex {
        self.regex()
    }

    fn star(looping: &Regex) -> Regex {
        simplify::star(looping)
    }

    fn add_path(&mut self, factors: [Regex; 3], budget: &Budget) -> Bounded<()> {
        // The maps of labels are slow once they outgrow the cache.
        budget.spend(200)?;
        self.add(simplify::concat(&factors), budget)
    }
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
    let mut graph = generalised(automaton, budget)?;
    for (from, to, label) in graph.moves() {
        observer.see(|| EliminationStep::Label { from, to, regex: label.regex() });
    }
    for &state in first {
        graph.remove(state, budget, observer)?;
    }
    let is_gone = reach::flags(automaton.len(), first);
    let others: Vec<StateId> = automaton.states().filter(|&state| !is_gone[state]).collect();
    if others.len() <= SEARCHED_STATES {
        for state in best_order(&graph, &others, budget)?.1 {
            graph.remove(state, budget, observer)?;
        }
    } else {
        graph.remove_lightest_first(others.into_iter(), budget, observer)?;
    }
    Ok(graph.result())
}

fn generalised(automaton: &Automaton, budget: &Budget) -> Bounded<Graph> {
    // A labelled move takes some twenty times the room of a plain one.
    budget.admit(automaton.len(), 20 * (automaton.len() + automaton.stored()))?;
    let mut graph = Graph::new(automaton.len());
    let [start, end] = graph.ends();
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
    for ((from, to), labels) in parallel {
        graph.put(from, to, GrowingLabel::new(admitted(simplify::union(&labels), budget)?));
    }
    Ok(graph)
}

/// The length of the shortest result, and an order of `states` that gives it.
fn best_order(
    graph: &Graph,
    states: &[StateId],
    budget: &Budget,
) -> Bounded<(usize, Vec<StateId>)> {
    let mut best: Option<(usize, Vec<StateId>)> = None;
    for (at, &state) in states.iter().enumerate().rev() {
        let mut smaller = graph.clone();
        smaller.remove(state, budget, &mut Silent)?;
        let (length, mut order) =
            best_order(&smaller, &[&states[..at], &states[at + 1..]].concat(), budget)?;
        if best.as_ref().is_none_or(|best| length < best.0) {
            order.insert(0, state);
            best = Some((length, order));
        }
    }
    Ok(best.unwrap_or_else(|| (graph.result().length(), Vec::new())))
}
