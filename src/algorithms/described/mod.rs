//! Described languages: the automaton of a closed description, and for any description its
//! membership test, the words of its shape, and a bounded Myhill-Nerode table.
//!
//! To compile a condition on the variables x, y and z, we build a DFA that reads their values one
//! after another, as the *tape* `x#y#z`. A number is written as any word of that length. `and` is then
//! a product, `not` a complement, and "for some y" removes y's segment by a subset construction.
//! `tape` has those machines, `words` and `counting` the tests, `parts` the quantifiers over the parts
//! of a word, and `compile` puts them together.

pub(crate) mod account;
pub(crate) mod compile;
mod counting;
mod guesses;
pub(crate) mod matching;
pub(crate) mod nerode_table;
pub(crate) mod of_length;
mod parts;
mod quantifiers;
mod shape;
mod tape;
mod words;

use crate::automata::description::{Description, Matched};
use crate::automata::{Alphabet, Dfa, Symbol};
use crate::budget::Budget;

/// A language after `in`.
pub(crate) trait Operand: std::fmt::Debug + Send + Sync {
    /// Its complete DFA, if it is known to be regular.
    fn dfa(&self) -> Option<&Dfa>;

    fn holds(&self, word: &[Symbol], budget: &Budget) -> Matched<bool>;
}

impl Operand for Dfa {
    fn dfa(&self) -> Option<&Dfa> {
        Some(self)
    }

    fn holds(&self, word: &[Symbol], _: &Budget) -> Matched<bool> {
        let next = |state, symbol| self.step(state, self.alphabet().letter(symbol)?);
        Ok(word.iter().try_fold(self.start(), next).is_some_and(|state| self.is_accepting(state)))
    }
}

/// A description with all that gives it a meaning.
#[derive(Debug)]
pub(crate) struct Stated {
    pub description: Description,
    /// It has each letter that is written in the description, and refines the operands' alphabets.
    pub alphabet: Alphabet,
    pub operands: Vec<Box<dyn Operand>>,
}
