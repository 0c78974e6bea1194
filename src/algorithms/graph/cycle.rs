//! A cycle that reads a letter, on the way from a start state to a goal. It exists exactly when
//! infinitely many words reach a goal. Linear, by strongly connected components.

use super::components::components;
use super::reach::{flags, predecessors, reachable_from};
use super::search::{Path, first_path_in};
use crate::algorithms::{Observer, Silent};
use crate::automata::{Automaton, StateId};
use crate::budget::{Bounded, Budget};

/// The paths of an infinite family x y* z.
#[derive(Clone, Debug)]
pub(crate) struct Lasso {
    pub stem: Path<StateId>,
    pub cycle: Path<StateId>,
    pub tail: Path<StateId>,
}

/// The states left after each pass that comes before the search for a cycle.
#[derive(Clone, Debug)]
pub(crate) enum CycleStep {
    /// The states reached from the start, in the order met.
    Reached(Vec<StateId>),
    /// Those of them that also lead to a goal.
    Kept(Vec<StateId>),
}

/// What is searched for: a way to a `goal` that enters no `barred` state.
pub(crate) struct Route<'a> {
    pub barred: &'a dyn Fn(StateId) -> bool,
    pub goal: &'a dyn Fn(StateId) -> bool,
}

pub(crate) fn find_lasso(
    automaton: &Automaton,
    route: &Route,
    budget: &Budget,
    observer: &mut impl Observer<CycleStep>,
) -> Bounded<Option<Lasso>> {
    let states = automaton.len();
    let open = |state: &StateId| !(route.barred)(*state);
    let starts = automaton.starts().into_iter().filter(open);
    let mut order =
        reachable_from(states, starts, |q| automaton.arcs(q).map(|m| m.1).filter(open), budget)?;
    observer.see(|| CycleStep::Reached(order.clone()));

    let before = predecessors(automaton, budget)?;
    let goals = order.iter().copied().filter(|&state| (route.goal)(state));
    let leading = reachable_from(
        states,
        goals,
        |q| before.row(q.index()).iter().copied().filter(open),
        budget,
    )?;
    let leading = flags(states, &leading);
    order.retain(|&state| leading[state]);
    observer.see(|| CycleStep::Kept(order.clone()));

    let kept = flags(states, &order);
    let next = |from| {
        automaton.arcs(StateId::new(from)).filter(|arc| kept[arc.1]).map(|arc| arc.1.index())
    };
    let component = components(states, next, budget)?.of;
    let closes_cycle = |&from: &StateId| {
        let inner = automaton
            .arcs(from)
            .filter(|&(label, to)| label.is_some() && component[to] == component[from]);
        inner.min_by_key(|&(label, to)| (to != from, label)).map(|arc| (from, arc))
    };
    let Some((pivot, arc)) = order.iter().find_map(closes_cycle) else { return Ok(None) };

    let path = |starts: Vec<StateId>, goal: &dyn Fn(StateId) -> bool| {
        let path =
            first_path_in(automaton, starts, |state| !kept[state], goal, budget, &mut Silent)?;
        Ok(path.expect("kept states lie between a start and a goal"))
    };
    let mut cycle = path(vec![arc.1], &|state| state == pivot)?;
    cycle.moves.insert(0, arc);
    cycle.first = pivot;
    let stem = path(automaton.starts(), &|state| state == pivot)?;
    Ok(Some(Lasso { stem, cycle, tail: path(vec![pivot], route.goal)? }))
}
