//! The image of a language under a map with memory, and its inverse image: the product of the map's
//! automaton with that of the language.
//!
//! Source: Berstel (1979), chapter III.

use std::sync::Arc;

use super::product::pair_names;
use crate::algorithms::explore::{Expanded, explore_nfa};
use crate::algorithms::forms::subsets::determinize_lean;
use crate::algorithms::forms::thompson::thompson;
use crate::algorithms::graph::reach;
use crate::algorithms::intern::PairInterner;
use crate::algorithms::{Observer, Silent, minimize};
use crate::automata::{
    Action, Alphabet, Dfa, Letter, Move, Nfa, StateId, StateNames, Symbol, Transducer,
};
use crate::budget::{Bounded, Budget};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    /// The language has what the map reads.
    Image,
    /// It has what the map writes.
    Inverse,
}

/// A move is added. The map does `action`; without one, the language's automaton takes an ε-move.
#[derive(Clone, Copy)]
pub(crate) struct Transduced {
    pub added: Move,
    pub action: Option<(Action, Letter)>,
}

/// The map's minimal DFA. Its letter 3i + k stands for the action k on the letter i of `alphabet`.
fn actions(map: &Transducer, alphabet: &Alphabet, budget: &Budget) -> Bounded<Dfa> {
    let marked = alphabet.union(&Action::ALL.map(Action::mark).into_iter().collect());
    let nfa = thompson(&map.regex, &marked, budget, &mut Silent)?;
    let numbered =
        (0..3 * alphabet.len()).map(|number| Symbol::new(&format!("{number:010}"))).collect();
    let mut found = PairInterner::new(nfa.len(), 3);
    let copying = StateId::new(Action::Copy as usize);
    let starts: Vec<StateId> =
        nfa.starts().iter().map(|&state| found.intern((state, copying))).collect();
    let relabelled = explore_nfa(&numbered, starts, budget, |from, moves| {
        let (state, action) = found.pairs[from];
        for (label, to) in nfa.labelled_moves(state) {
            let symbol = label.map(|letter| marked.symbol(letter));
            let next = Action::ALL
                .iter()
                .position(|own| Some(&own.mark()) == symbol)
                .map_or(action, StateId::new);
            let letter = symbol.and_then(|own| alphabet.letter(&own.representative()));
            moves.push((
                letter.map(|own| Letter::new(3 * own.index() + action.index())),
                found.intern((to, next)),
            ));
        }
        budget.spend(16 * moves.len())?;
        Bounded::Ok(Expanded {
            is_final: nfa.is_accepting(state),
            found: found.pairs.len(),
            stored: 0,
        })
    })?;
    let dfa = determinize_lean(&relabelled, budget)?;
    minimize::minimal(&dfa, budget)
}

/// The alphabet of `language` refines that of `map`, and has all its letters.
pub(crate) fn transduce(
    map: &Transducer,
    language: &Nfa,
    direction: Direction,
    budget: &Budget,
    observer: &mut impl Observer<Transduced>,
) -> Bounded<Nfa> {
    let machine = actions(map, language.alphabet(), budget)?;
    let is_live = reach::live(&machine.clone().into(), budget)?;
    let consumed = if direction == Direction::Image { Action::Read } else { Action::Write };
    let mut found = PairInterner::new(machine.len(), language.len());
    let starts: Vec<StateId> =
        language.starts().iter().map(|&state| found.intern((machine.start(), state))).collect();
    let nfa = explore_nfa(language.alphabet(), starts, budget, |from, moves| {
        let (p, q) = found.pairs[from];
        let mut add = |label, pair, action| {
            let to = found.intern(pair);
            observer.see(|| Transduced { added: Move { from, label, to }, action });
            moves.push((label, to));
        };
        language.empty_moves(q).iter().for_each(|&to| add(None, (p, to), None));
        budget.spend(machine.alphabet().len())?;
        for (number, next) in machine.moves(p).filter(|(_, to)| is_live[*to]) {
            let (letter, action) =
                (Letter::new(number.index() / 3), Action::ALL[number.index() % 3]);
            let (label, done) = ((action != consumed).then_some(letter), Some((action, letter)));
            match action == consumed || action == Action::Copy {
                true => language.targets(q, letter).for_each(|to| add(label, (next, to), done)),
                false => add(label, (next, q), done),
            }
        }
        let is_final = machine.is_accepting(p) && language.is_accepting(q);
        Bounded::Ok(Expanded { is_final, found: found.pairs.len(), stored: 0 })
    })?;
    Ok(nfa.with_names(pair_names(
        &StateNames::stemmed('m'),
        language.names(),
        Arc::new(found.pairs),
    )))
}
