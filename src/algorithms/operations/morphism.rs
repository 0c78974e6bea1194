//! Images and inverse images under a homomorphism.
//!
//! Source: Hopcroft and Ullman (1979), section 3.2.

use crate::algorithms::Observer;
use crate::algorithms::forms::tidy::for_each_move;
use crate::algorithms::graph::stepper::Stepper;
use crate::automata::{
    Alphabet, Automaton, Draft, DraftLetter, Homomorphism, Letter, Move, Nfa, NfaBuilder, StateId,
};
use crate::budget::{Bounded, Budget};

/// A move of the operand gives way to a path that spells its letter's image.
#[derive(Clone, Debug)]
pub(crate) struct ImageStep {
    pub old: Move,
    pub path: Vec<Move>,
}

/// `images` has the image of each of the automaton's letters, over `range`.
pub(crate) fn image(
    automaton: &Automaton,
    images: &[Vec<Letter>],
    range: &Alphabet,
    budget: &Budget,
    observer: &mut impl Observer<ImageStep>,
) -> Bounded<Nfa> {
    let image_of = |m: Move| m.label.map_or(&[][..], |letter| &images[letter]);
    let mut inner_states = 0usize;
    for_each_move(automaton, budget, |m| inner_states += image_of(m).len().saturating_sub(1))?;
    budget.admit(automaton.len() + inner_states, 0)?;
    let mut nfa = NfaBuilder::default();
    for state in automaton.states() {
        nfa.add_state(automaton.is_accepting(state));
    }
    for start in automaton.starts() {
        nfa.add_start(start);
    }
    let mut path = Vec::new();
    for_each_move(automaton, budget, |old| {
        let (last, before) =
            image_of(old).split_last().map_or((None, &[][..]), |(last, rest)| (Some(*last), rest));
        let mut from = old.from;
        path.clear();
        for &letter in before {
            let to = nfa.add_state(false);
            path.push(Move { from, label: Some(letter), to });
            from = to;
        }
        path.push(Move { from, label: last, to: old.to });
        for m in path.iter() {
            nfa.add_move(m.from, m.label, m.to);
        }
        observer.see(|| ImageStep { old, path: path.clone() });
    })?;
    Ok(nfa.finish(range).with_names(automaton.names().extended(automaton.len(), inner_states, "m")))
}

/// The new moves of one state on one letter of the domain.
#[derive(Clone, Debug)]
pub(crate) struct InverseImageStep {
    pub from: StateId,
    pub letter: Letter,
    pub targets: Vec<StateId>,
}

/// The same states, where a letter now does what its image did. A DFA stays one.
pub(crate) fn inverse_image(
    automaton: &Automaton,
    map: &Homomorphism,
    budget: &Budget,
    observer: &mut impl Observer<InverseImageStep>,
) -> Bounded<Automaton> {
    let mut draft = Draft::default();
    let labels: Vec<DraftLetter> =
        map.domain().symbols().iter().map(|symbol| draft.letter(symbol.clone())).collect();
    let images: Vec<Option<Vec<Letter>>> =
        map.images().map(|word| automaton.alphabet().encode(word).ok()).collect();
    let mut stepper = Stepper::new(automaton, budget);
    let mut moves = 0;
    for from in automaton.states() {
        let closure = stepper.closure([from])?;
        draft.add_state();
        draft.set_accepting(from, stepper.accepts(&closure));
        for (letter, image) in Letter::range(labels.len()).zip(&images) {
            let targets = match image {
                Some(image) => {
                    image.iter().try_fold(closure.clone(), |set, &next| stepper.step(&set, next))?
                }
                None => Vec::new(),
            };
            moves += targets.len();
            budget.spend(1 + targets.len())?;
            budget.admit(0, 2 * moves)?;
            for &to in targets.iter() {
                draft.add_move(from, labels[letter], to);
            }
            observer.see(|| InverseImageStep { from, letter, targets });
        }
    }
    for start in automaton.starts() {
        draft.add_start(start);
    }
    draft.finish(automaton.names().clone(), budget)
}
