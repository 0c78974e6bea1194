//! Linear changes to an automaton that keep its words.

use super::alike;
use crate::algorithms::graph::reach;
use crate::automata::StateNames;
use crate::automata::{Alphabet, Automaton, Dfa, DfaBuilder, Move, Nfa, NfaBuilder, StateId};
use crate::budget::{Bounded, Budget};

/// Above this many moves, those into a rejecting sink are left out of an NFA: they add no word.
const SPELLED_OUT_MOVES: usize = 1 << 12;

/// Adds a rejecting sink if a move is missing.
pub(crate) fn complete(dfa: &Dfa, budget: &Budget) -> Bounded<Dfa> {
    if dfa.is_complete() {
        return Ok(dfa.clone());
    }
    budget.admit(dfa.len() + 1, 0)?;
    let mut completed = DfaBuilder::new(dfa.alphabet());
    for state in dfa.states() {
        completed.push_row(dfa.listed(state), dfa.is_accepting(state));
        budget.spend(1)?;
    }
    completed.close_row(false);
    let names = dfa.names().extended(dfa.len(), 1, "sink");
    Ok(completed.finish(dfa.start(), Some(StateId::new(dfa.len()))).with_names(names))
}

/// The same words over `wider`, which holds or refines the DFA's letters. New letters have no moves, or lead
/// to a rejecting sink.
pub(crate) fn widen_dfa(dfa: &Dfa, wider: &Alphabet, budget: &Budget) -> Bounded<Dfa> {
    if dfa.alphabet() == wider {
        return Ok(dfa.clone());
    }
    let sink = dfa.sink().filter(|&sink| !dfa.is_accepting(sink));
    if dfa.alphabet().has_classes() || wider.has_classes() {
        return alike::relettered_dfa(dfa, wider, &dfa.alphabet().parts_in(wider), sink, budget);
    }
    let position = dfa.alphabet().positions_in(wider);
    let mut widened = DfaBuilder::new(wider);
    for state in dfa.states() {
        let before = widened.stored();
        let renamed = |(letter, to)| (position[letter], to);
        if sink.is_some() {
            widened.push_row(dfa.listed(state).map(renamed), dfa.is_accepting(state));
        } else {
            widened.push_row(dfa.moves(state).map(renamed), dfa.is_accepting(state));
        }
        budget.spend(1 + widened.stored() - before)?;
        budget.admit(widened.len(), widened.stored())?;
    }
    Ok(widened.finish(dfa.start(), sink).with_names(dfa.names().clone()))
}

/// Calls `visit` with each move that can matter to the language, as a copy into an NFA needs them.
pub(crate) fn for_each_move(
    automaton: &Automaton,
    budget: &Budget,
    mut visit: impl FnMut(Move),
) -> Bounded<()> {
    let all = automaton.len().saturating_mul(automaton.alphabet().len());
    let listed_only = match automaton {
        Automaton::Dfa(dfa) => match dfa.sink() {
            Some(sink) if all > SPELLED_OUT_MOVES && !dfa.is_accepting(sink) => Some(dfa),
            // An NFA's move takes three times the room of a DFA's while it is built.
            Some(_) => budget.admit(0, all.saturating_mul(2)).map(|()| None)?,
            None => None,
        },
        Automaton::Nfa(_) => None,
    };
    for from in automaton.states() {
        let mut count = 1;
        let mut counted = |(label, to)| {
            count += 1;
            visit(Move { from, label, to });
        };
        match listed_only {
            Some(dfa) => dfa.listed(from).for_each(|(letter, to)| counted((Some(letter), to))),
            None => automaton.moves(from).for_each(counted),
        }
        budget.spend(count)?;
    }
    Ok(())
}

/// Adds the states and moves of `automaton`, but no start, to an NFA over `wider`. Returns the map
/// from its states to their copies.
pub(crate) fn copy_into(
    nfa: &mut NfaBuilder,
    automaton: &Automaton,
    wider: &Alphabet,
    budget: &Budget,
) -> Bounded<impl Fn(StateId) -> StateId + Copy + use<>> {
    let offset = nfa.len();
    let copy = move |state: StateId| StateId::new(offset + state.index());
    budget.admit(offset + automaton.len(), 2 * (nfa.stored() + automaton.stored()))?;
    for state in automaton.states() {
        nfa.add_state(automaton.is_accepting(state));
    }
    let parts = automaton.alphabet().parts_in(wider);
    let most = parts.rows().map(<[_]>::len).max().unwrap_or(1);
    if most > 1 {
        let moves: usize =
            automaton.all_moves().map(|m| m.label.map_or(1, |a| parts.row(a.index()).len())).sum();
        budget.admit(0, 2 * moves)?;
    }
    for_each_move(automaton, budget, |m| match m.label {
        Some(letter) => {
            for &part in parts.row(letter.index()) {
                nfa.add_move(copy(m.from), Some(part), copy(m.to));
            }
        }
        None => nfa.add_move(copy(m.from), None, copy(m.to)),
    })?;
    Ok(copy)
}

/// The same states and words as an NFA over `wider`.
pub(crate) fn as_nfa(automaton: &Automaton, wider: &Alphabet, budget: &Budget) -> Bounded<Nfa> {
    match automaton {
        Automaton::Nfa(nfa) if nfa.alphabet() == wider => Ok(nfa.clone()),
        _ => with_ends(
            automaton,
            wider,
            automaton.starts(),
            |state| automaton.is_accepting(state),
            budget,
        ),
    }
}

/// The same moves, over `wider`, between other start and final states.
pub(crate) fn with_ends(
    automaton: &Automaton,
    wider: &Alphabet,
    starts: impl IntoIterator<Item = StateId>,
    accepting: impl Fn(StateId) -> bool,
    budget: &Budget,
) -> Bounded<Nfa> {
    let mut nfa = NfaBuilder::default();
    let copy = copy_into(&mut nfa, automaton, wider, budget)?;
    for state in starts {
        nfa.add_start(copy(state));
    }
    for state in automaton.states() {
        nfa.set_accepting(copy(state), accepting(state));
    }
    Ok(nfa.finish(wider).with_names(automaton.names().clone()))
}

pub(crate) fn widen(
    automaton: &Automaton,
    wider: &Alphabet,
    budget: &Budget,
) -> Bounded<Automaton> {
    match automaton {
        Automaton::Dfa(dfa) => widen_dfa(dfa, wider, budget).map(Into::into),
        Automaton::Nfa(_) => as_nfa(automaton, wider, budget).map(Into::into),
    }
}

/// For each of `states` states, its place in `kept`, or [`StateId::NONE`].
fn places(states: usize, kept: &[StateId]) -> Vec<StateId> {
    let mut place = vec![StateId::NONE; states];
    for (at, &state) in kept.iter().enumerate() {
        place[state] = StateId::new(at);
    }
    place
}

/// Only the `kept` states, which include the start, in that order.
pub(crate) fn restrict_dfa(dfa: &Dfa, kept: Vec<StateId>, budget: &Budget) -> Bounded<Dfa> {
    let place = places(dfa.len(), &kept);
    let sink = dfa.sink().and_then(|sink| place[sink].some());
    // A dropped move must not turn into an implied one.
    let drops_move = |&state: &StateId| dfa.listed(state).any(|(_, to)| place[to].some().is_none());
    let spell_out = sink.is_some() && kept.iter().any(drops_move);
    let mut restricted = DfaBuilder::new(dfa.alphabet());
    for &state in &kept {
        let renamed = |(letter, to): (_, StateId)| Some((letter, place[to].some()?));
        if spell_out {
            restricted.push_row(dfa.moves(state).filter_map(renamed), dfa.is_accepting(state));
        } else {
            restricted.push_row(dfa.listed(state).filter_map(renamed), dfa.is_accepting(state));
        }
        budget.spend(2)?;
        budget.admit(restricted.len(), restricted.stored())?;
    }
    let restricted = restricted.finish(place[dfa.start()], sink.filter(|_| !spell_out));
    Ok(restricted.with_names(dfa.names().selected(kept)))
}

fn restrict_nfa(nfa: &Nfa, kept: Vec<StateId>, budget: &Budget) -> Bounded<Nfa> {
    let place = places(nfa.len(), &kept);
    let mut restricted = NfaBuilder::default();
    for &state in &kept {
        let from = restricted.add_state(nfa.is_accepting(state));
        for (label, to) in nfa.labelled_moves(state).filter(|m| place[m.1].some().is_some()) {
            restricted.add_move(from, label, place[to]);
        }
        budget.spend(1 + nfa.moves(state).len())?;
    }
    for start in nfa.starts().iter().filter_map(|&start| place[start].some()) {
        restricted.add_start(start);
    }
    Ok(restricted.finish(nfa.alphabet()).with_names(nfa.names().selected(kept)))
}

fn restrict(automaton: &Automaton, keep: &[bool], budget: &Budget) -> Bounded<Automaton> {
    let kept: Vec<StateId> = automaton.states().filter(|&state| keep[state]).collect();
    match automaton {
        _ if kept.len() == automaton.len() => Ok(automaton.clone()),
        Automaton::Dfa(dfa) => restrict_dfa(dfa, kept, budget).map(Into::into),
        Automaton::Nfa(nfa) => restrict_nfa(nfa, kept, budget).map(Into::into),
    }
}

/// Drops the states that no word reaches.
pub(crate) fn reachable(automaton: &Automaton, budget: &Budget) -> Bounded<Automaton> {
    restrict(
        automaton,
        &reach::flags(automaton.len(), &reach::from_start(automaton, budget)?),
        budget,
    )
}

/// The states as q0, q1, … in the order that a breadth-first search reaches them, letter by letter.
/// Those that it does not reach come last.
pub(crate) fn renumber(automaton: &Automaton, budget: &Budget) -> Bounded<Automaton> {
    let successors = |state| automaton.moves(state).map(|(_, to)| to);
    let mut order = reach::reachable_from(automaton.len(), automaton.starts(), successors, budget)?;
    let is_reached = reach::flags(automaton.len(), &order);
    order.extend(automaton.states().filter(|&state| !is_reached[state]));
    let renumbered: Automaton = match automaton {
        Automaton::Dfa(dfa) => restrict_dfa(dfa, order, budget)?.into(),
        Automaton::Nfa(nfa) => restrict_nfa(nfa, order, budget)?.into(),
    };
    Ok(renumbered.with_names(StateNames::stemmed('q')))
}

/// Drops the states that no accepted word passes. The empty language keeps a bare start state.
pub(crate) fn trim(automaton: &Automaton, budget: &Budget) -> Bounded<Automaton> {
    let useful = reach::useful(automaton, budget)?;
    if useful.contains(&true) {
        return restrict(automaton, &useful, budget);
    }
    let names = automaton.starts().first().map(|&start| automaton.names().selected(vec![start]));
    Ok(single_state(automaton.alphabet(), false).with_names(names.unwrap_or_default()).into())
}

/// One state and no move: {ε} if it accepts, else the empty language.
pub(crate) fn single_state(alphabet: &Alphabet, accepting: bool) -> Dfa {
    let mut dfa = DfaBuilder::new(alphabet);
    dfa.close_row(accepting);
    dfa.finish(StateId::new(0), None)
}

/// Every word over `alphabet`.
pub(crate) fn universal(alphabet: &Alphabet) -> Dfa {
    let mut dfa = DfaBuilder::new(alphabet);
    dfa.close_row(true);
    dfa.finish(StateId::new(0), Some(StateId::new(0)))
}
