//! Closures and extremal words under the prefix order. The suffix forms are their mirror images.

use crate::algorithms::forms::tidy::with_ends;
use crate::algorithms::graph::reach;
use crate::automata::{Automaton, Dfa, DfaBuilder};
use crate::budget::{Bounded, Budget};

/// The part of a word that a closure keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordPart {
    Prefix,
    Suffix,
    Factor,
}

/// Lets words stop early, begin late, or both.
pub(crate) fn pieces(
    automaton: &Automaton,
    piece: WordPart,
    budget: &Budget,
) -> Bounded<Automaton> {
    let any_start = piece != WordPart::Prefix;
    let any_end = piece != WordPart::Suffix;
    let useful = reach::useful(automaton, budget)?;
    let accepting = |state| automaton.is_accepting(state) || (any_end && useful[state]);
    let starts = automaton
        .states()
        .filter(|&state| automaton.is_start(state) || (any_start && useful[state]));
    Ok(match automaton {
        Automaton::Dfa(dfa) if !any_start => dfa.with_accepting(accepting).into(),
        _ => with_ends(automaton, automaton.alphabet(), starts, accepting, budget)?.into(),
    })
}

/// The words with no proper prefix in the language: final states lose their moves.
pub(crate) fn prefix_minimal(dfa: &Dfa, budget: &Budget) -> Bounded<Dfa> {
    let accepting_sink = dfa.sink().is_some_and(|sink| dfa.is_accepting(sink));
    let mut minimal = DfaBuilder::new(dfa.alphabet());
    for state in dfa.states() {
        if dfa.is_accepting(state) {
            minimal.close_row(true);
        } else if accepting_sink {
            minimal.push_row(dfa.moves(state), false);
        } else {
            minimal.push_row(dfa.listed(state), false);
        }
        budget.spend(2)?;
        budget.admit(minimal.len(), minimal.stored())?;
    }
    Ok(minimal
        .finish(dfa.start(), dfa.sink().filter(|_| !accepting_sink))
        .with_names(dfa.names().clone()))
}

/// The words that are no proper prefix of another: a state stays final if no move leads on to one.
pub(crate) fn prefix_maximal(dfa: &Dfa, budget: &Budget) -> Bounded<Dfa> {
    let automaton = Automaton::from(dfa.clone());
    let live = reach::live(&automaton, budget)?;
    Ok(dfa.with_accepting(|state| {
        dfa.is_accepting(state) && !automaton.arcs(state).any(|(_, to)| live[to])
    }))
}
