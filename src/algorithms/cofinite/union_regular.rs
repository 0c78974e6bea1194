//! The union of a cofinite language with any regular one.
//!
//! This is the product of T_X with the other automaton, with all pairs of the sink merged. Each
//! other state of T_X is reached by one word, so it stands in one pair, and the product is T_X with
//! more final states: the missing words that the other language has. Linear in the list for a DFA,
//! and an NFA is never determinised.
//!
//! Source: Bassino, Giambruno and Nicaud (2010).

use crate::algorithms::Observer;
use crate::algorithms::forms::trie::shared_prefix;
use crate::algorithms::graph::stepper::Stepper;
use crate::automata::{Automaton, Jagged, Letter, StateId, WordList};
use crate::budget::{Bounded, Budget};

/// A word of the list leads the other automaton to `states`.
#[derive(Clone, Debug)]
pub(crate) struct MembershipStep {
    pub word: usize,
    pub states: Vec<StateId>,
    pub accepted: bool,
}

/// The words of `missing` that `other`, over the same alphabet, lacks too.
pub(crate) fn still_missing(
    missing: &WordList,
    other: &Automaton,
    budget: &Budget,
    observer: &mut impl Observer<MembershipStep>,
) -> Bounded<WordList> {
    let mut stepper = Stepper::new(other, budget);
    let mut path = vec![stepper.start()?];
    let mut previous: &[Letter] = &[];
    let mut words = Jagged::default();
    for (index, word) in missing.iter().enumerate() {
        let shared = shared_prefix(previous, word);
        path.truncate(shared + 1);
        for (depth, &letter) in word.iter().enumerate().skip(shared) {
            path.push(stepper.step(&path[depth], letter)?);
        }
        let accepted = stepper.accepts(&path[word.len()]);
        observer.see(|| MembershipStep { word: index, states: path[word.len()].clone(), accepted });
        if !accepted {
            words.push_row(word.iter().copied());
        }
        previous = word;
    }
    Ok(WordList::from_sorted(missing.alphabet().clone(), words))
}
