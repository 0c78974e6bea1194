//! The image under a substitution: each move gives way to a copy of its letter's automaton.
//!
//! Source: Hopcroft and Ullman (1979), section 3.2, there on expressions. The size is at most the
//! product of the moves and the largest image.

use crate::algorithms::Observer;
use crate::algorithms::forms::tidy::for_each_move;
use crate::algorithms::operations::morphism::ImageStep;
use crate::automata::{Alphabet, Automaton, Move, Nfa, NfaBuilder, StateId};
use crate::budget::{Bounded, Budget};

/// Where a state of an image's automaton lies in a copy.
#[derive(Clone, Copy)]
enum CopyState {
    /// A start that no move enters is the source of the replaced move.
    Source,
    /// A final state that no move leaves is its target.
    Target,
    Own,
}

fn places(image: &Nfa) -> Vec<CopyState> {
    let mut is_entered = vec![false; image.len()];
    for (_, to) in image.states().flat_map(|state| image.labelled_moves(state)) {
        is_entered[to] = true;
    }
    let place = |state| {
        if image.starts().contains(&state) && !is_entered[state] {
            CopyState::Source
        } else if image.is_accepting(state) && image.labelled_moves(state).next().is_none() {
            CopyState::Target
        } else {
            CopyState::Own
        }
    };
    image.states().map(place).collect()
}

/// `images` has an automaton over `range` for each of the automaton's letters.
pub(crate) fn substitute(
    automaton: &Automaton,
    images: &[Nfa],
    range: &Alphabet,
    budget: &Budget,
    observer: &mut impl Observer<ImageStep>,
) -> Bounded<Nfa> {
    let places: Vec<Vec<CopyState>> = images.iter().map(places).collect();
    let mut moves = Vec::new();
    for_each_move(automaton, budget, |old| moves.push(old))?;
    let mut nfa = NfaBuilder::default();
    for state in automaton.states() {
        nfa.add_state(automaton.is_accepting(state));
    }
    for start in automaton.starts() {
        nfa.add_start(start);
    }
    for old in moves {
        let path = match old.label {
            Some(letter) => copy(&images[letter], &places[letter], old, &mut nfa),
            None => vec![old],
        };
        for new in &path {
            nfa.add_move(new.from, new.label, new.to);
        }
        budget.spend(1 + path.len())?;
        budget.admit(nfa.len(), 2 * nfa.stored())?;
        observer.see(|| ImageStep { old, path });
    }
    let names = automaton.names().extended(automaton.len(), nfa.len() - automaton.len(), "m");
    Ok(nfa.finish(range).with_names(names))
}

/// Adds the states of a copy of `image` that stands for `old`, and returns its moves.
fn copy(image: &Nfa, places: &[CopyState], old: Move, nfa: &mut NfaBuilder) -> Vec<Move> {
    let state_at = |place: &CopyState| match place {
        CopyState::Source => old.from,
        CopyState::Target => old.to,
        CopyState::Own => nfa.add_state(false),
    };
    let copies: Vec<StateId> = places.iter().map(state_at).collect();
    let mut moves = Vec::new();
    for &start in image.starts().iter().filter(|&&start| copies[start] != old.from) {
        moves.push(Move { from: old.from, label: None, to: copies[start] });
    }
    for state in image.states() {
        let from = copies[state];
        let own = image.labelled_moves(state);
        moves.extend(own.map(|(label, to)| Move { from, label, to: copies[to] }));
        if image.is_accepting(state) && from != old.to {
            moves.push(Move { from, label: None, to: old.to });
        }
    }
    moves
}
